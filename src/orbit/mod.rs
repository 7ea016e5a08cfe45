//! Periodic orbits, and the tori that the other orbits near a libration point wind around.
//!
//! Almost none of it needs series. A [`family`] of periodic orbits is followed by one [`continuation`] from where [`births`] starts it,
//! and [`naming`] tells which one an orbit is on. Any other orbit is kept in its [`Neck`] by bisecting between the trajectories that
//! pass through and those that turn back.
//!
//! A few hundred [`arcs`] of such orbits give the [`return_map`] of the plane z = 0, on the [`dome`]. On that map each torus
//! is a [`curve`], a [`torus_family`] is a table of them, and [`Tori`] looks any orbit up. One torus that is chosen gets a
//! [`TorusTube`].

mod arcs;
pub(crate) mod bifurcations;
mod births;
mod bracket;
mod closed;
mod continuation;
mod corrector;
mod curve;
mod dome;
pub(crate) mod family;
mod fan;
mod fourier;
mod naming;
mod neck;
mod parking;
#[cfg(any(test, target_arch = "wasm32"))]
pub(crate) mod picking;
mod plane_crossing;
pub(crate) mod portrait;
pub(crate) mod recognize;
mod return_map;
pub(crate) mod series_orbits;
mod sizes;
mod steady_curve;
mod symmetric;
mod tori;
mod torus;
mod torus_family;
mod torus_tube;
mod tube;
mod zernike;

#[cfg(test)]
mod tests;

pub use bifurcations::Bifurcation;
pub(crate) use births::NotBorn;
pub(crate) use bracket::{Bracket, SearchLine};
pub(crate) use closed::{ClosedOrbit, Shape, Stability, StabilityIndices, lowest_between};
pub(crate) use family::{Family, FamilyName};
pub(crate) use fan::Fan;
pub(crate) use naming::Families;
pub(crate) use neck::{Neck, ORBIT_INTERVAL, TooHigh};
pub(crate) use parking::Parking;
pub(crate) use plane_crossing::{PlaneCrossing, unstable_directions};
pub(crate) use return_map::PLASTIC_STEPS;
pub(crate) use sizes::Measure;
pub(crate) use symmetric::SymmetricOrbit;
pub(crate) use tori::Tori;
pub use torus::{OrbitFamily, PeriodicFamily};
pub(crate) use torus::{Torus, TorusMeasure};
pub(crate) use torus_tube::TorusTube;
pub(crate) use tube::{FIBER_OFFSET, OrbitTube, Ray, time_to_leave};
