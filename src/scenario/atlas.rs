//! A system over its whole range of energies: where new orbits and connections appear, and how each family grows.
//!
//! A family is all the connections with one number of crossings. It is born at some energy as a tiny sphere, and
//! grows until it meets the keep-out sphere.

use super::result::{Property, extent};
use super::settings::Scenario;
use super::status::Status;
use crate::model::Point;
use serde::Serialize;

/// Where a family of connections begins: the lowest energy with planar connections outside the keep-out sphere.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Birth {
    /// The family's number of crossings.
    pub crossings: u32,
    /// h.
    pub energy: f64,
}

/// The energies at which something new appears.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Landmarks {
    /// Where the halo orbits branch off at each point.
    pub halos: Vec<(Point, f64)>,
    /// Of each family that is at some energy the one with the fewest crossings, by rising energy.
    pub births: Vec<Birth>,
}

/// The families of connections of one system and direction.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Atlas {
    /// μ.
    pub mass_ratio: f64,
    /// The point that the connections leave.
    pub from: Point,
    /// The point that they reach.
    pub to: Point,
    /// What was asked.
    pub scenario: Scenario,
    /// By rising energy of birth.
    pub families: Vec<AtlasFamily>,
}

/// The connections with one number of crossings.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct AtlasFamily {
    /// Its number of crossings of the section.
    pub crossings: u32,
    /// The energy h at which it is born.
    pub born: f64,
    /// The energy at which one of its planar connections meets the keep-out sphere, if that is within reach.
    pub meets_keep_out: Option<f64>,
    /// The family up to there, or on to the next one's birth, for as long as it can be traced whole.
    pub samples: Vec<AtlasSample>,
}

/// A family at one energy. Each range is a least and a greatest value, nondimensional.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct AtlasSample {
    /// h.
    pub energy: f64,
    /// `Closed` or `Cut`, as sixteen meridians show. The surface between them is not checked here.
    pub status: Status,
    /// The range of [`Connection::time_of_flight`](crate::Connection::time_of_flight).
    pub time_of_flight: [f64; 2],
    /// The range of the closest approach.
    pub min_distance: [f64; 2],
    /// The range of the z amplitude.
    pub max_z: [f64; 2],
}

impl AtlasSample {
    /// The range of a property.
    pub fn range(&self, property: Property) -> [f64; 2] {
        match property {
            Property::TimeOfFlight => self.time_of_flight,
            Property::ClosestApproach => self.min_distance,
            Property::ZAmplitude => self.max_z,
        }
    }
}

impl AtlasFamily {
    /// The range of a property over all its samples.
    pub fn range(&self, property: Property) -> Option<[f64; 2]> {
        extent(self.samples.iter().flat_map(|sample| sample.range(property)))
    }
}
