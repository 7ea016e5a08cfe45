//! The orbits that stay near a libration point: periodic ones, and the tori that the others wind around.
//!
//! Almost none of it needs series. Periodic orbits are corrected in the full equations, and any other orbit is kept in its
//! [`Neck`] by bisecting between the trajectories that pass through and those that turn back.
//!
//! A few hundred [`arcs`] of such orbits give the [`return_map`] of the plane z = 0, on the [`dome`]. On that map each torus
//! is a [`curve`], a [`family`] of them is a table, and [`Tori`] looks any orbit up.

mod arcs;
mod bracket;
mod closed;
pub(crate) mod corrector;
mod curve;
mod dome;
mod family;
pub(crate) mod halo;
mod lyapunov;
mod neck;
#[cfg(any(test, target_arch = "wasm32"))]
pub(crate) mod picking;
pub(crate) mod portrait;
pub(crate) mod recognize;
mod return_map;
pub(crate) mod series_orbits;
mod tori;
mod torus;
mod tube;
mod zernike;

#[cfg(test)]
mod tests;

pub(crate) use bracket::{Bracket, SearchLine};
pub(crate) use closed::{ClosedOrbit, Shape, Stability};
pub(crate) use lyapunov::{LyapunovFamily, TooHigh};
pub(crate) use neck::{Neck, ORBIT_INTERVAL};
pub(crate) use return_map::PLASTIC_STEPS;
pub(crate) use tori::Tori;
pub(crate) use torus::Torus;
pub use torus::{OrbitFamily, PeriodicFamily};
pub(crate) use tube::{OrbitTube, Ray};
