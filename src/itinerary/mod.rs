//! Anything that is flown, as one type.
//!
//! An [`Itinerary`] is coasts with burns between them, in a [`model`]: the circular problem or the real sky. Each search
//! makes its own, and from there on all are treated alike. The [`corrector`] closes the gaps of a guess at one, and
//! [`real_sky`] carries one among the real bodies.

pub(crate) mod circular;
pub(crate) mod corrector;
mod description;
mod flight;
mod model;
mod placement;
mod real_burns;
mod real_coasts;
mod real_nodes;
pub(crate) mod real_sky;
mod real_transfer;
mod real_turns;
mod spacing;

#[cfg(test)]
mod tests;

pub(crate) use description::{Column, Description, Stays, Turns};
pub use flight::{Burn, Itinerary, Part};
pub use model::Axes;
pub(crate) use model::{Model, TimedState};
pub(crate) use spacing::{INTERPOLATION_DEGREE, listed_states};
