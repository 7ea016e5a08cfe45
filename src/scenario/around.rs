//! What is said of routes around the large body: the ellipse that each flies, and the pieces of their set.
//!
//! Each piece holds the routes that make the same number of turns before they are back at their neck, so a resonance names it.

use super::status::Status;
use crate::model::{Resonance, State, System};
use serde::{Deserialize, Serialize};

/// The orbit of a route around the large body. Its elements are those of the two-body orbit that touches the route at its last
/// crossing of the section.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct KeplerOrbit {
    /// Its turns from neck to neck, against the small body's meanwhile.
    #[cfg_attr(target_arch = "wasm32", tsify(type = "string"))]
    pub resonance: Resonance,
    /// Nondimensional.
    pub semimajor_axis: f64,
    /// From 0 for a circle.
    pub eccentricity: f64,
    /// To the plane of the two bodies.
    pub inclination_deg: f64,
}

impl KeplerOrbit {
    /// At a local state.
    pub(crate) fn new(resonance: Resonance, state: &State, system: &System) -> Self {
        let ellipse = system.field().ellipse(state);
        Self {
            resonance,
            semimajor_axis: ellipse.semimajor_axis * system.scale(),
            eccentricity: ellipse.eccentricity,
            inclination_deg: ellipse.inclination.to_degrees(),
        }
    }
}

/// One traced surface of a set around the large body. Each range is from the least to the greatest value on its net.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Piece {
    /// The resonance of the connection from which it was traced.
    #[cfg_attr(target_arch = "wasm32", tsify(type = "string"))]
    pub resonance: Resonance,
    /// How much of it was traced.
    pub status: Status,
    /// The range of [`KeplerOrbit::semimajor_axis`].
    pub semimajor_axis: [f64; 2],
    /// The range of [`KeplerOrbit::eccentricity`].
    pub eccentricity: [f64; 2],
    /// The range of [`KeplerOrbit::inclination_deg`].
    pub inclination_deg: [f64; 2],
    /// From fiber to fiber.
    pub time_of_flight: [f64; 2],
}
