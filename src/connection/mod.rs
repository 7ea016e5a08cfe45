//! Connections between two center manifolds (the paper's sections 5 and 6).
//!
//! A connection is a trajectory that drifts away from an orbit around one libration point and settles onto an orbit
//! around another, with no fuel. It is found as two legs, one from each end, that meet on a plane through the small
//! body, the section. That makes eight equations in ten unknowns, so the solutions form a surface.
//!
//! The files here state that [`Problem`] and solve it by Newton's method, whichever [`Formulation`] ties the legs to
//! their ends. [`series`] and [`fates`] are the two formulations, and [`surface`] traces the whole set of solutions.
//! [`tori`] finds those between two tori without that. Where a whole leg is too sensitive to be flown, a [`strand`] stands in for it.

mod course;
mod estimate;
mod formulation;
mod guess;
mod legs;
mod levels;
mod min_norm;
mod neighbors;
mod newton;
mod path;
pub(crate) mod planar;
mod problem;
mod side;
mod solution;
mod strand;
mod tube;
mod unknowns;

pub(crate) mod series;

pub(crate) mod fates;

pub(crate) mod surface;

pub(crate) mod tori;

pub(crate) use estimate::ErrorModel;
pub(crate) use formulation::{Care, SavedEnds};
pub(crate) use legs::Legs;
pub(crate) use levels::Target;
pub(crate) use path::{Path, paths};
pub(crate) use problem::Problem;
pub(crate) use side::Side;
pub(crate) use solution::Solution;
pub(crate) use tube::Tube;
