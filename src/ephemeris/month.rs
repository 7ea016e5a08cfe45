//! The Moon's mean months. The true Moon runs up to about half a day ahead of them or behind.

use super::date::Date;
use std::f64::consts::TAU;

/// From one new Moon to the next, and once around among the stars.
pub(crate) const SYNODIC_DAYS: f64 = 29.530_589;
const SIDEREAL_DAYS: f64 = 27.321_661;
/// The Earth's once around among the stars.
const YEAR_DAYS: f64 = 365.256_363;
const DAY_S: f64 = 86_400.0;
/// The first mean new Moon of 2000, in days from J2000: Meeus, "Astronomical Algorithms" (1998), equation 49.1.
const NEW_MOON_DAYS: f64 = 5.097_66;

/// In the circular problem's time, in which a sidereal month is 2π. It must not be converted through days, since JPL's unit of time
/// makes that month 27.85 of them.
pub(crate) const SYNODIC_MONTH: f64 = TAU * SYNODIC_DAYS / SIDEREAL_DAYS;
pub(super) const SIDEREAL_MONTH_S: f64 = SIDEREAL_DAYS * DAY_S;
pub(super) const SIDEREAL_YEAR_S: f64 = YEAR_DAYS * DAY_S;

/// The synodic months from the first mean full Moon of 2000 to a date.
pub(crate) fn months_since_full_moon(date: Date) -> f64 {
    (date.seconds() / DAY_S - NEW_MOON_DAYS) / SYNODIC_DAYS - 0.5
}
