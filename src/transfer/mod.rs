//! Transfers with up to three burns between two periodic orbits, tori or parking orbits.
//!
//! A [`problem`] goes into the [`search`], and the least cost for each time of flight comes out. The search has three layers.
//!
//! Guesses come from three places. For [`one_burn`], a [`mesh`] covers each orbit's tube, and [`meetings`] finds where those cut each
//! other. For [`several_burns`], there are many [`throws`] from each end, and [`matches`] pairs those that nearly meet. On the way
//! [`to_parking`] orbits, all throws come from the other end, and [`homing`] aims the best of their [`approaches`].
//!
//! Any guess becomes a [`chain`] of short arcs, which one [`descent`] moves to its least cost. That takes the chain's [`linear`] and
//! [`quadratic`] models, and a step within its [`limits`] that those can be [trusted](trust) for.
//!
//! The guesses for each deadline of a [`ladder`] run a [`race`], and the winners go into a [`pool`], whose best are [`flown`] exactly.

mod approaches;
mod banded;
mod chain;
mod cutting;
mod descent;
mod end;
mod flown;
mod gate;
mod guess;
mod homing;
mod ladder;
mod limits;
mod linear;
mod local;
mod matches;
mod meetings;
mod mesh;
mod one_burn;
mod parking_gate;
mod pool;
mod precision;
mod problem;
mod quadratic;
mod race;
mod sampling;
mod search;
mod several_burns;
mod throws;
mod to_parking;
mod triangles;
mod trust;
mod unknowns;
mod variants;

#[cfg(test)]
mod tests;

pub(crate) use end::End;
pub(crate) use flown::{FlownBurn, FlownTransfer};
pub use limits::Limit;
pub(crate) use local::KeepOut;
pub(crate) use problem::Problem;
pub(crate) use search::{Findings, Scope, search};
