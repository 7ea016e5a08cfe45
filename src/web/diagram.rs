//! What the tour's diagrams show beside the scene: the tubes' curves on the section, rings of routes, and maps over a portrait.
//!
//! All are arrays of numbers, which the page places and colors.

use super::boundary::Floats;
use super::picture::{Curve, curves, marks};
use crate::connection::surface::drawn;
use crate::connection::{Problem, Solution, Tube, paths};
use crate::error::{Error, Result};
use crate::model::{State, System, to_velocities};
use crate::progress::Progress;
use crate::study::answer::SolvedSet;
use crate::study::maps::CellMap;
use serde::Serialize;
use tsify::Tsify;

/// From pole to pole. An odd number puts one on the equator.
const RINGS: usize = 17;

/// Each place on the section is y and its rate of change, in local units.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub(super) struct SectionView {
    /// The places along each tube's curve, which are not a number where it is lost.
    curves: [Floats; 2],
    /// The places of the planar routes.
    meetings: Floats,
    /// The m/s of a local unit of speed, if the system has units.
    speed_unit: Option<f64>,
}

impl SectionView {
    pub fn new(system: &System, problem: &Problem, tubes: &[Tube; 2], routes: &[Solution]) -> Self {
        let place = |state: &State| [state.y, to_velocities(state)[4]];
        let curve = |tube: &Tube| {
            let hits = tube.samples.iter().map(|sample| sample.hit.map(|hit| place(&hit.state)));
            hits.flat_map(|hit| hit.unwrap_or([f64::NAN; 2])).collect()
        };
        Self {
            curves: tubes.each_ref().map(curve),
            meetings: paths(problem, routes).flat_map(|path| place(&path.state_at(path.meeting))).collect(),
            speed_unit: system.speed_m_s().map(|unit| unit * system.scale()),
        }
    }
}

/// The routes at one share of the way from pole to pole, in their order around the sphere. At a pole there is only one.
#[derive(Serialize, Tsify)]
pub(super) struct Ring {
    /// Laid out as a picture's marks.
    marks: Floats,
    curves: Vec<Curve>,
}

impl Ring {
    pub fn all_of(solved: &SolvedSet, progress: &Progress) -> Result<Vec<Self>> {
        let no_sphere = || Error::OutOfReach("the routes of this energy are no whole sphere".into());
        let ribs = &solved.surfaces.first().ok_or_else(no_sphere)?.ribs;
        let rings = drawn::rings(&solved.problem, ribs, RINGS, progress)?.ok_or_else(no_sphere)?;
        Ok(rings
            .iter()
            .map(|ring| Self { marks: marks(solved, ring), curves: curves(solved, ring) })
            .collect())
    }
}

#[derive(Serialize, Tsify)]
pub(super) struct MapView {
    /// s₁ and s₂ of each cell's center, and the common logarithm of its value.
    cells: Floats,
    side: f64,
    /// s₁ and s₂ along the planar Lyapunov orbit.
    rim: Floats,
}

impl From<CellMap> for MapView {
    fn from(CellMap { side, cells, rim }: CellMap) -> Self {
        Self {
            cells: cells.into_iter().flat_map(|([s1, s2], value)| [s1, s2, value]).collect(),
            side,
            rim: rim.into_iter().flatten().collect(),
        }
    }
}
