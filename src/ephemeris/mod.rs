//! The real Sun, Earth and Moon, and how a route of the circular problem is carried among them.
//!
//! [`table`] says where the bodies are at a [`date`], and [`sky`] how they pull, as three point masses. [`frame`] stretches
//! and turns the ideal route to fit the real bodies, which gives a guess. [`carry`] corrects that into one ballistic
//! trajectory, with the plain integrator, and checks that it is still the same route.

mod carry;
mod date;
mod frame;
mod sky;
pub(crate) mod table;
mod typed_date;

#[cfg(test)]
mod tests;

pub(crate) use carry::{Carried, IdealRoute, Mishap, carry};
pub(crate) use date::Date;
pub use date::TimeSystem;
pub(crate) use sky::{Bodies, GM_EARTH, GM_MOON, GM_SUN, Sky};
pub(crate) use typed_date::TypedDate;
