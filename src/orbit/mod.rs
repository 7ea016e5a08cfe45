//! The orbits that stay near a libration point: periodic ones, and the tori that the others wind around.
//!
//! Most of it needs no series. Periodic orbits are corrected in the full equations, and any other orbit is kept in its
//! [`Neck`] by bisecting between the trajectories that pass through and those that turn back. Where there are series, they
//! supply the first guesses, and a table of all the [`Tori`] at once.

mod bracket;
pub(crate) mod closing;
mod integral;
mod neck;
mod periodic;
pub(crate) mod series_orbits;
mod sighting;
mod tori;
mod torus;

pub(crate) use bracket::{Bracket, SearchLine};
pub(crate) use neck::{Neck, ORBIT_INTERVAL};
pub use periodic::PeriodicFamily;
pub(crate) use periodic::{Periodic, TooHigh};
pub(crate) use sighting::sight_tori;
pub(crate) use tori::{Level, Tori};
pub use torus::OrbitFamily;
pub(crate) use torus::Torus;
