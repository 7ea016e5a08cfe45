//! The dates of a file's rows, by any clock that such files use. There may be millions, so each day is read only once.

use crate::ephemeris::{Date, TimeSystem, TypedDate};
use crate::exchange::table::bare;
use crate::text::quoted;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Clock {
    Usual(TimeSystem),
    /// It is so many seconds ahead of TAI.
    Atomic(f64),
}

impl Clock {
    pub fn named(name: &str) -> Result<Self, String> {
        match bare(name).as_str() {
            // Older tables from Horizons call it coordinate time.
            "tdb" | "ct" => Ok(Self::Usual(TimeSystem::Tdb)),
            "utc" | "ut" => Ok(Self::Usual(TimeSystem::Utc)),
            "tt" | "tdt" => Ok(Self::Atomic(32.184)),
            "tai" => Ok(Self::Atomic(0.0)),
            "gps" => Ok(Self::Atomic(-19.0)),
            _ => Err(format!("the clock {} is unknown: it must be TDB, UTC, TT, TAI or GPS", quoted(name))),
        }
    }

    fn moment(self, reading: TypedDate) -> Date {
        match self {
            Self::Usual(system) => reading.label(system),
            Self::Atomic(ahead) => reading.by_atomic_clock(ahead),
        }
    }
}

pub(super) struct Calendar {
    clock: Clock,
    /// The last day that was read, and its start.
    day: Option<(String, Date)>,
}

impl Calendar {
    pub fn new(clock: Clock) -> Self {
        Self { clock, day: None }
    }

    /// Such as `2030-01-31T12:00:00Z`, `2030-031T12:00:00` or `2030-Jan-31 12:00:00.0000`.
    pub fn read(&mut self, text: &str) -> Result<Date, String> {
        let unreadable = || format!("{} is not a date such as 2030-01-31T12:00:00", quoted(text));
        let stamp = text.trim().trim_end_matches(['Z', 'z']);
        let (day, time) = match stamp.find(':') {
            Some(colon) => stamp[..colon]
                .rfind(['T', 't', ' '])
                .map(|at| (&stamp[..at], &stamp[at + 1..]))
                .ok_or_else(unreadable)?,
            None => (stamp, "0:0"),
        };
        let seconds = self.seconds_of_day(time).ok_or_else(unreadable)?;
        Ok(self.start_of(day).ok_or_else(unreadable)?.after(seconds))
    }

    /// Its whole days and its fraction are read apart, since a double would round their sum to 40 microseconds.
    pub fn read_julian(&mut self, text: &str) -> Result<Date, String> {
        let unreadable = || format!("{} is not a Julian date such as 2462532.5", quoted(text));
        let (whole, fraction) = text.trim().split_once(['.', ',']).unwrap_or((text.trim(), "0"));
        let noon: u32 = whole.parse().map_err(|_| unreadable())?;
        let is_plain = fraction.bytes().all(|digit| digit.is_ascii_digit());
        let fraction: f64 =
            format!("0.{fraction}").parse().ok().filter(|_| is_plain).ok_or_else(unreadable)?;
        let (midnight, share) = if fraction < 0.5 {
            (f64::from(noon) - 0.5, fraction + 0.5)
        } else {
            (f64::from(noon) + 0.5, fraction - 0.5)
        };
        Ok(self.start_of(&format!("JD {midnight}")).ok_or_else(unreadable)?.after(86_400.0 * share))
    }

    fn start_of(&mut self, day: &str) -> Option<Date> {
        if self.day.as_ref().is_none_or(|(known, _)| known != day) {
            self.day = Some((day.into(), self.clock.moment(TypedDate::read(day).ok()?)));
        }
        self.day.as_ref().map(|&(_, start)| start)
    }

    fn seconds_of_day(&self, time: &str) -> Option<f64> {
        let mut parts = time.split(':');
        let hour: u8 = parts.next()?.parse().ok().filter(|&hour| hour < 24)?;
        let minute: u8 = parts.next()?.parse().ok().filter(|&minute| minute < 60)?;
        let may_leap = self.clock == Clock::Usual(TimeSystem::Utc) && (hour, minute) == (23, 59);
        let seconds: f64 = parts.next().map_or(Some(0.0), |text| text.replace(',', ".").parse().ok())?;
        let is_sound = (0.0..if may_leap { 61.0 } else { 60.0 }).contains(&seconds) && parts.next().is_none();
        is_sound.then(|| 3600.0 * f64::from(hour) + 60.0 * f64::from(minute) + seconds)
    }
}
