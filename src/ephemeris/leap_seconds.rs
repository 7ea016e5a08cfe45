//! UTC from TAI and back. Both are readings of a calendar in which every day has 86,400 seconds.
//!
//! hifitime supplies the list of leap seconds. Its own conversion looks a TAI up in that list, whose dates are UTC, and so is a
//! second early just before each (its bugs 255 and 417).

use hifitime::leap_seconds::LatestLeapSeconds;
use hifitime::{Duration, Epoch, Unit};

/// How far UTC was behind TAI when leap seconds began, in 1972. It is taken to have been so before.
const FIRST_OFFSET_S: i64 = 10;

/// The midnights that follow a leap second, each with how far UTC is behind from then on. The latest comes first.
fn midnights() -> impl Iterator<Item = (Epoch, Duration)> {
    let leaps = LatestLeapSeconds::default().rev().filter(|leap| leap.delta_at > FIRST_OFFSET_S as f64);
    leaps.map(|leap| {
        (
            Epoch::from_tai_duration(Unit::Second * leap.timestamp_tai_s as i64),
            Unit::Second * leap.delta_at as i64,
        )
    })
}

pub(super) fn tai_of(utc: Epoch) -> Epoch {
    let offset = midnights().find(|&(midnight, _)| utc >= midnight).map(|(_, offset)| offset);
    utc + offset.unwrap_or(Unit::Second * FIRST_OFFSET_S)
}

/// What a UTC clock shows.
pub(super) struct UtcReading {
    /// During a leap second, that of one second earlier.
    pub reading: Epoch,
    pub is_leap_second: bool,
}

pub(super) fn utc_of(tai: Epoch) -> UtcReading {
    match midnights().find(|&(midnight, offset)| tai - offset >= midnight - Unit::Second) {
        Some((midnight, offset)) => {
            UtcReading { reading: tai - offset, is_leap_second: tai - offset < midnight }
        }
        None => UtcReading { reading: tai - Unit::Second * FIRST_OFFSET_S, is_leap_second: false },
    }
}

/// Whether the second that a UTC reading lies in is followed by a leap second.
pub(super) fn precedes_one(utc: Epoch) -> bool {
    utc_of(tai_of(utc) + Unit::Second).is_leap_second
}
