//! The real Sun, Earth and Moon.
//!
//! [`table`] says where the bodies are at a [`date`], and [`sky`] how they pull: as three point masses, or with further [`forces`].
//! [`disks`] says how they shade a craft, and [`centers`] moves a state from one to another. In the [`frame`] that
//! turns with two of them, a real flight can be compared with one of the circular problem.

mod centers;
mod date;
pub(crate) mod disks;
pub(crate) mod forces;
mod frame;
mod leap_seconds;
mod month;
mod poles;
mod setting;
mod shadow_limit;
pub(crate) mod shapes;
mod sky;
pub(crate) mod table;
mod typed_date;

#[cfg(test)]
mod tests;

pub(crate) use centers::Center;
pub(crate) use date::Date;
pub use date::TimeSystem;
pub use forces::Forces;
pub(crate) use frame::TurningFrame;
pub(crate) use month::{SYNODIC_DAYS, SYNODIC_MONTH, months_since_full_moon};
pub(crate) use sky::{Bodies, Sky};
pub(crate) use typed_date::TypedDate;
