//! Anything that is flown, as one type.
//!
//! An [`Itinerary`] is coasts with burns between them, in a [`model`]: the circular problem or the real sky. Each search
//! makes its own, and from there on all are treated alike. The [`corrector`] closes the gaps of a guess at one, and
//! [`real_sky`] carries one among the real bodies. For one with parking orbits or several [`legs`], [`replan`] does both.
//! There it meets [`shadows`].

pub(crate) mod circular;
pub(crate) mod corrector;
mod description;
mod flight;
mod legs;
mod model;
pub(crate) mod outline;
mod placement;
mod real_burns;
mod real_coasts;
mod real_course;
mod real_nodes;
pub(crate) mod real_sky;
mod real_transfer;
mod real_turns;
pub(crate) mod replan;
pub(crate) mod shadows;
mod spacing;

#[cfg(test)]
mod tests;

pub use description::MissionLeg;
pub(crate) use description::{Column, Course, Description, IdealOrbit, Parked, Stays, Tracked, Turns};
pub use flight::{Burn, Itinerary, Part};
pub(crate) use legs::shortfall;
#[cfg(target_arch = "wasm32")]
pub(crate) use legs::spell_leg;
pub use model::Axes;
pub(crate) use model::{Model, TimedState};
pub use real_course::RealPlane;
pub use shadows::{Shadow, ShadowKind};
pub(crate) use spacing::{INTERPOLATION_DEGREE, listed_states};
