//! Single paths through space: a connection's flight, and periodic orbits, our own or from a file.
//!
//! All are given as times and states, in the frame that was asked for unless they say otherwise.

use crate::model::Point;
use crate::orbit::{OrbitFamily, PeriodicFamily};
use serde::{Deserialize, Deserializer, Serialize};

/// A connection's whole flight, as times and states in the result's frame. Time 0 is on the departure's fiber.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Trajectory {
    /// From fiber to fiber.
    pub transfer: Vec<(f64, [f64; 6])>,
    /// The orbit on the center manifold that it leaves, up to time 0.
    pub departure_orbit: Vec<(f64, [f64; 6])>,
    /// The orbit that it reaches, from the end of the transfer on.
    pub arrival_orbit: Vec<(f64, [f64; 6])>,
}

/// A periodic orbit, corrected in the full equations.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct PeriodicOrbit {
    /// Which one it is.
    pub family: PeriodicFamily,
    /// Where it crosses y = 0 with the larger |z|; for a planar orbit, with the larger x of the `paper` frame.
    /// It is given in the scenario's frame.
    pub state: [f64; 6],
    /// Nondimensional.
    pub period: f64,
    /// ½(λ + 1/λ) for the two pairs of multipliers that are not 1. The first is JPL's stability index; the second
    /// lies between −1 and 1 if the orbit is stable within the center manifold.
    pub stability: [f64; 2],
    /// Its s₁ and s₂ in the portrait. The planar orbit has none: it is the rim.
    pub fixed_point: Option<[f64; 2]>,
}

/// A periodic orbit from a file.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct CatalogOrbit {
    /// Its place among the file's orbits, from 1.
    pub row: usize,
    /// The catalog's own number for it, which only CSV files have.
    pub id: Option<usize>,
    /// Position and velocity, in the `jpl` frame.
    pub state: [f64; 6],
    /// C.
    #[serde(deserialize_with = "nan_if_null")]
    pub jacobi: f64,
    /// Nondimensional. It is NaN if the file gives none and the state is on no periodic orbit.
    #[serde(deserialize_with = "nan_if_null")]
    pub period: f64,
    /// If the file's state did not close, the largest change to a component that made it. The state, the Jacobi constant and
    /// the period are then the corrected orbit's.
    pub correction: Option<f64>,
    /// What it is called, such as `L2 southern halo orbit`. One that is on no family is only a `periodic orbit`.
    #[serde(default)]
    pub name: Option<String>,
    /// Its family, if it is a member of one.
    #[serde(default)]
    pub family: Option<OrbitFamily>,
    /// The point in whose neck it stays, if it does.
    pub point: Option<Point>,
    /// Why no connections can be found for it. `None` if they can.
    pub reason: Option<String>,
    /// Why it cannot be an end of transfers. `None` if it can.
    pub transfer_reason: Option<String>,
    /// Where its row contradicts its state, which is what counts.
    pub warnings: Vec<String>,
}

fn nan_if_null<'de, D: Deserializer<'de>>(deserializer: D) -> Result<f64, D::Error> {
    Ok(Option::deserialize(deserializer)?.unwrap_or(f64::NAN))
}
