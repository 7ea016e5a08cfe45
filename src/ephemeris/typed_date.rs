//! Dates as people type them: `2030-01-31`, `31 Jan 2030 12:00`, `January 31st, 2030`, `2030-031`, `JD 2462532.5`.
//!
//! A date that could be read in two ways is refused, with both readings.

use super::date::{Date, TimeSystem, calendar_j2000};
use super::leap_seconds;
use crate::error::{Error, Result};
use crate::text::quoted;
use hifitime::{Epoch, TimeScale, Unit};

const MONTHS: &str = "January February March April May June July August September October November December";

/// A year has four digits in an OEM file, and a flight may take centuries.
const YEARS: std::ops::RangeInclusive<i32> = 1000..=9000;
const JULIAN_J2000: f64 = 2_451_545.0;
const MODIFIED_JULIAN_J2000: f64 = 51_544.5;

#[derive(Debug, Clone, Copy)]
pub(crate) struct TypedDate {
    /// For a leap second, that of one second earlier.
    reading: Epoch,
    is_leap_second: bool,
    /// The clock, if the text names one or gives an offset.
    system: Option<TimeSystem>,
    ends_in_z: bool,
}

/// Why a text is no date.
enum Fault {
    Unreadable,
    Ambiguous(String),
    NoLeapSecond,
}

impl TypedDate {
    pub fn read(text: &str) -> Result<Self> {
        let why = match parse(text) {
            Ok(date) if YEARS.contains(&date.reading.to_gregorian_tai().0) => return Ok(date),
            Ok(_) | Err(Fault::Unreadable) => "is not a date from the year 1000 to 9000".into(),
            Err(Fault::Ambiguous(why)) => format!("is ambiguous, since {why}"),
            Err(Fault::NoLeapSecond) => {
                "has a 60th second, which must be a leap second and end in UTC or Z".into()
            }
        };
        Err(Error::Input(format!(
            "epoch {} {why}: give one such as 2030-01-31 or 2030-01-31T12:00:00",
            quoted(text)
        )))
    }

    /// The moment, by the `usual` clock unless the text names another. A closing Z names UTC.
    pub fn real(self, usual: TimeSystem) -> Date {
        self.label(if self.ends_in_z { TimeSystem::Utc } else { usual })
    }

    /// The moment for a date that only labels an idealized flight. A closing Z is passed over.
    pub fn label(self, usual: TimeSystem) -> Date {
        Date::at(self.reading, self.system.unwrap_or(usual)).after(u8::from(self.is_leap_second).into())
    }

    /// The moment by an atomic clock that is so many seconds ahead of TAI.
    pub fn by_atomic_clock(self, ahead: f64) -> Date {
        Date::by_atomic_clock(self.reading, ahead)
    }

    /// The date that is so many days later, at this one's time of day.
    pub fn days_later(self, days: i64) -> Self {
        Self { reading: self.reading + Unit::Day * days, ..self }
    }

    /// Its day of the month, and how many days that month has.
    #[cfg(target_arch = "wasm32")]
    pub fn day_of_month(self) -> (i64, i64) {
        let day = |date: Self| i64::from(date.reading.to_gregorian_tai().2);
        let own = day(self);
        (own, (28..31).find(|&last| day(self.days_later(last + 1 - own)) == 1).unwrap_or(31))
    }
}

fn parse(text: &str) -> Result<TypedDate, Fault> {
    let text: String =
        text.trim().to_uppercase().chars().map(|c| if "−–—‐".contains(c) { '-' } else { c }).collect();
    let clocks = [("UTC", TimeSystem::Utc), ("GMT", TimeSystem::Utc), ("TDB", TimeSystem::Tdb)];
    let named = clocks.into_iter().find_map(|(name, system)| Some((text.strip_suffix(name)?, Some(system))));
    let (rest, mut system) = named.unwrap_or((&text, None));
    let ends_in_z = rest.ends_with('Z');
    let rest = rest.trim_end_matches('Z').trim();

    for (prefix, j2000) in [("JD", JULIAN_J2000), ("MJD", MODIFIED_JULIAN_J2000)] {
        if let Some(days) = rest.strip_prefix(prefix) {
            let days: f64 =
                days.trim().parse().ok().filter(|days: &f64| days.abs() < 1e7).ok_or(Fault::Unreadable)?;
            // A Julian date's sixteen digits end at a twentieth of a millisecond.
            let reading = calendar_j2000() + Unit::Millisecond * ((days - j2000) * 86_400e3).round() as i64;
            return Ok(TypedDate { reading, is_leap_second: false, system, ends_in_z });
        }
    }

    // The time of day begins with the digits before the first colon.
    let (day, time) = match rest.find(':') {
        Some(colon) => rest.split_at(rest[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len()),
        None => (rest, "0:00"),
    };
    let day = day.strip_suffix('T').filter(|day| day.ends_with(|c: char| c.is_ascii_digit())).unwrap_or(day);
    let (time, offset) = time.split_at(time.find(['+', '-']).unwrap_or(time.len()));
    let is_leap_second = time.splitn(3, ':').nth(2).is_some_and(|seconds| seconds.starts_with("60"));
    let time = if is_leap_second { time.replacen(":59:60", ":59:59", 1) } else { time.into() };
    let mut reading = midnight(day)? + time_of_day(&time).ok_or(Fault::Unreadable)?;
    if !offset.is_empty() {
        reading -= zone_offset(offset).ok_or(Fault::Unreadable)?;
        system = Some(TimeSystem::Utc);
    }
    if is_leap_second {
        let is_utc = system.map_or(ends_in_z, |system| system == TimeSystem::Utc);
        if !is_utc || !leap_seconds::precedes_one(reading) {
            return Err(Fault::NoLeapSecond);
        }
        system = Some(TimeSystem::Utc);
    }
    Ok(TypedDate { reading, is_leap_second, system, ends_in_z })
}

fn time_of_day(text: &str) -> Option<hifitime::Duration> {
    let half = ["AM", "PM"].iter().position(|half| text.trim_end().ends_with(half));
    let mut parts = text.trim_end().trim_end_matches("AM").trim_end_matches("PM").trim().split(':');
    let hour: i64 = parts.next()?.parse().ok()?;
    let minute: i64 = parts.next()?.parse().ok()?;
    let seconds: f64 = parts.next().map_or(Some(0.0), |text| text.replace(',', ".").parse().ok())?;
    let hour = match half {
        Some(half) if (1..=12).contains(&hour) => hour % 12 + 12 * half as i64,
        None if hour < 24 => hour,
        _ => return None,
    };
    let is_sound = minute < 60 && (0.0..60.0).contains(&seconds) && parts.next().is_none();
    is_sound.then(|| {
        Unit::Hour * hour + Unit::Minute * minute + Unit::Nanosecond * (seconds * 1e9).round() as i64
    })
}

/// From `+02`, `+0200` or `-05:30`.
fn zone_offset(text: &str) -> Option<hifitime::Duration> {
    let digits = text[1..].replace(':', "");
    let number: i64 = digits.parse::<u16>().ok()?.into();
    let minutes = if digits.len() <= 2 { 60 * number } else { 60 * (number / 100) + number % 100 };
    (minutes <= 14 * 60).then(|| Unit::Minute * if text.starts_with('-') { -minutes } else { minutes })
}

/// The start of the day that a text names.
fn midnight(text: &str) -> Result<Epoch, Fault> {
    let words = text
        .split(|c: char| "-/.,".contains(c) || c.is_whitespace())
        .filter(|word| !["", "OF", "AT"].contains(word));
    let mut numbers = Vec::new();
    let mut month = None;
    for word in words {
        let digits =
            ["ST", "ND", "RD", "TH"].iter().find_map(|ending| word.strip_suffix(ending)).unwrap_or(word);
        let named =
            MONTHS.split(' ').position(|name| word.len() >= 3 && name.to_uppercase().starts_with(word));
        match (digits.parse::<u32>(), named) {
            (Ok(number), _) => numbers.push((number, digits.len())),
            (_, Some(index)) if month.is_none() => month = Some(index as u32 + 1),
            _ => return Err(Fault::Unreadable),
        }
    }
    match (month, &numbers[..]) {
        (Some(month), &[(year, 4), (day, 1..=2)] | &[(day, 1..=2), (year, 4)]) => day_start(year, month, day),
        (None, &[(year, 4), (month, 1..=2), (day, 1..=2)]) => day_start(year, month, day),
        (None, &[(compact, 8)]) => day_start(compact / 10_000, compact / 100 % 100, compact % 100),
        (None, &[(year, 4), (day @ 1.., 3)]) => {
            let start = day_start(year, 1, 1)? + Unit::Day * i64::from(day - 1);
            (start.to_gregorian_tai().0 == year as i32).then_some(start).ok_or(Fault::Unreadable)
        }
        (None, &[(a @ 1..=12, _), (b @ 1..=12, _), (year, 4)]) if a != b => {
            let name = |month: u32| MONTHS.split(' ').nth(month as usize - 1).unwrap_or_default();
            let [first, second] =
                [(a, b), (b, a)].map(|(day, month)| format!("{day} {} {year}", name(month)));
            Err(Fault::Ambiguous(format!("it may be {first} or {second}")))
        }
        (None, &[(a, _), (b, _), (year, 4)]) => day_start(year, a.min(b), a.max(b)),
        (None, &[(_, 1..=2), (_, 1..=2), (_, 1..=2)]) | (Some(_), &[(_, 1..=2), (_, 1..=2)]) => {
            Err(Fault::Ambiguous("no part of it is a year with four digits".into()))
        }
        _ => Err(Fault::Unreadable),
    }
}

fn day_start(year: u32, month: u32, day: u32) -> Result<Epoch, Fault> {
    let (Ok(month @ 1..=12), Ok(day @ 1..=31)) = (u8::try_from(month), u8::try_from(day)) else {
        return Err(Fault::Unreadable);
    };
    let start = Epoch::maybe_from_gregorian(year as i32, month, day, 0, 0, 0, 0, TimeScale::TAI).ok();
    start.filter(|start| start.to_gregorian_tai().2 == day).ok_or(Fault::Unreadable)
}
