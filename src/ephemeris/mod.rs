//! The real Sun, Earth and Moon.
//!
//! [`table`] says where the bodies are at a [`date`], and [`sky`] how they pull, as three point masses. In the [`frame`] that
//! turns with two of them, a real flight can be compared with one of the circular problem.

mod date;
mod frame;
mod leap_seconds;
mod month;
mod poles;
mod sky;
pub(crate) mod table;
mod typed_date;

#[cfg(test)]
mod tests;

pub(crate) use date::Date;
pub use date::TimeSystem;
pub(crate) use frame::TurningFrame;
pub(crate) use month::{SYNODIC_DAYS, SYNODIC_MONTH, months_since_full_moon};
pub(crate) use sky::{Bodies, GM_EARTH, GM_MOON, GM_SUN, Sky};
pub(crate) use typed_date::TypedDate;
