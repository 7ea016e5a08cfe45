//! The answer of the command `orbit`: one periodic orbit or a whole family, described. It is the contents of a file.

use super::settings::Scenario;
use crate::model::{Frame, Point};
use crate::orbit::{Bifurcation, OrbitFamily};
use serde::Serialize;

/// One periodic orbit, or members of a family from one end to the other. Units are nondimensional.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Orbits {
    /// The version of the file's format.
    pub format_version: u32,
    /// The frame of the states.
    pub frame: Frame,
    /// μ.
    pub mass_ratio: f64,
    /// The system, and the energy if the orbit was chosen by that.
    pub scenario: Scenario,
    /// The link that computes them again.
    pub link: String,
    /// What the orbit is, or where the family begins and ends.
    pub message: String,
    /// What the user should know, such as that other members have the same size.
    pub warnings: Vec<String>,
    /// Those other members, from the family's birth on.
    pub others: Vec<DescribedOrbit>,
    /// The one orbit; or the family from its birth on, with its bifurcations in their places.
    pub orbits: Vec<DescribedOrbit>,
}

impl Orbits {
    pub(crate) const FORMAT_VERSION: u32 = 1;
}

/// A periodic orbit or a torus, with its name and its measures.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct DescribedOrbit {
    /// What it is called, such as `L2 southern halo orbit`. One that is on no family is only a `periodic orbit`.
    pub name: String,
    /// The text that asks for it in any command.
    pub place: String,
    /// Its family, if it is a member of one.
    pub family: Option<OrbitFamily>,
    /// The point that its family belongs to, if any.
    pub point: Option<Point>,
    /// The state that was given; or else one at which it crosses y = 0 at right angles; or any one of a torus.
    pub state: [f64; 6],
    /// The time of one turn; on a torus, the mean time.
    pub period: f64,
    /// C.
    pub jacobi: f64,
    /// ½(|λ| + 1/|λ|) of its largest multiplier, as in JPL's catalog. It is 1 for a stable orbit.
    pub stability_index: f64,
    /// Half its extent in x, and its largest |y| and |z|.
    pub amplitudes: [f64; 3],
    /// Its least distance from the small body's center.
    pub min_distance: f64,
    /// Its greatest distance from the small body's center.
    pub max_distance: f64,
    /// In the list of a family, what happens to its multipliers at this member, if anything.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bifurcation: Option<Bifurcation>,
    /// If it is a torus, the angle in radians by which its upward crossings of z = 0 advance around their curve.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rotation_number: Option<f64>,
}
