//! Moments in time, and their calendar dates in TDB and in UTC.
//!
//! The bodies move by TDB, which ticks evenly. UTC is about 69 s behind it, and falls further behind at each leap second.

use super::leap_seconds::{UtcReading, tai_of, utc_of};
use crate::error::{Error, Result};
use crate::text::choice;
use hifitime::{Duration, Epoch, TimeScale, Unit};
use std::fmt;
use std::str::FromStr;

/// The clock that dates are given by.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TimeSystem {
    /// Barycentric Dynamical Time, that of the ephemeris.
    #[default]
    Tdb,
    /// Coordinated Universal Time, with the leap seconds up to that of 2016.
    Utc,
}

impl TimeSystem {
    pub(crate) const NAMED: [(&str, Self); 2] = [("tdb", Self::Tdb), ("utc", Self::Utc)];
}

impl FromStr for TimeSystem {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        choice("time-system", text, &Self::NAMED)
    }
}

impl fmt::Display for TimeSystem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(if *self == Self::Tdb { "TDB" } else { "UTC" })
    }
}

/// A moment, by its TDB since noon of 2000-01-01.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub(crate) struct Date(Duration);

/// A reading of a calendar with no leap seconds. TAI's serves for any clock.
pub(super) fn calendar_j2000() -> Epoch {
    Epoch::from_gregorian_at_noon(2000, 1, 1, TimeScale::TAI)
}

impl Date {
    /// The moment at which a clock shows a `reading`.
    pub(super) fn at(reading: Epoch, system: TimeSystem) -> Self {
        match system {
            TimeSystem::Tdb => Self(reading - calendar_j2000()),
            TimeSystem::Utc => Self(tai_of(reading).to_tdb_duration()),
        }
    }

    /// Its centuries and nanoseconds, which lose nothing.
    pub fn to_parts(self) -> (i16, u64) {
        self.0.to_parts()
    }

    pub fn from_parts((centuries, nanoseconds): (i16, u64)) -> Self {
        Self(Duration::from_parts(centuries, nanoseconds))
    }

    pub fn seconds(self) -> f64 {
        self.0.to_seconds()
    }

    /// The moment at which an atomic clock shows a `reading`, if it is so many seconds ahead of TAI.
    pub(super) fn by_atomic_clock(reading: Epoch, ahead: f64) -> Self {
        Self((reading - Unit::Second * ahead).to_tdb_duration())
    }

    pub fn seconds_since(self, earlier: Self) -> f64 {
        (self.0 - earlier.0).to_seconds()
    }

    /// So many seconds later, to the microsecond.
    pub fn after(self, seconds: f64) -> Self {
        let micros = (seconds.fract() * 1e6).round() as i64;
        Self(self.0 + Unit::Second * (seconds as i64) + Unit::Microsecond * micros)
    }

    /// As in `2030-01-01T00:00:00.000000`. Readers built on Python's dates take no more digits, and a craft moves a millimeter in one.
    pub fn spell(self, system: TimeSystem) -> String {
        let rounded = self.0 + Unit::Nanosecond * 500;
        let UtcReading { reading, is_leap_second } = match system {
            TimeSystem::Tdb => UtcReading { reading: calendar_j2000() + rounded, is_leap_second: false },
            TimeSystem::Utc => utc_of(Epoch::from_tdb_duration(rounded).to_time_scale(TimeScale::TAI)),
        };
        let (year, month, day, hour, minute, second, nanos) = reading.to_gregorian_tai();
        let second = second + u8::from(is_leap_second);
        format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}.{:06}", nanos / 1000)
    }

    /// As in `2030-01-01 00:00`.
    pub fn spell_minute(self, system: TimeSystem) -> String {
        self.spell(system)[..16].replace('T', " ")
    }

    /// As in `2030-01-01`: a fraction of a second that is zero is left out, and so is a time of day that is.
    pub fn spell_briefly(self, system: TimeSystem) -> String {
        let whole = self.spell(system);
        let brief = whole.trim_end_matches(".000000").trim_end_matches("T00:00:00");
        // A leap second is read again only if it says that it is UTC.
        if brief.contains(":60") { format!("{brief}Z") } else { brief.into() }
    }

    /// A computer's time, in seconds since 1970, as UTC to the second.
    pub fn spell_unix(seconds: i64) -> String {
        let reading = Epoch::from_gregorian_at_midnight(1970, 1, 1, TimeScale::TAI) + Unit::Second * seconds;
        Self::at(reading, TimeSystem::Tdb).spell(TimeSystem::Tdb).trim_end_matches(".000000").into()
    }
}
