//! What the tour's diagrams show beside the scene: the tubes' curves on the section, rings of routes, and maps over a portrait.
//!
//! All are arrays of numbers, which the page places and colors.

use super::boundary::Floats;
use super::picture::{Curve, curves, marks};
use crate::connection::surface::drawn;
use crate::connection::{Problem, Side, Solution, Tube, paths, planar};
use crate::error::{Error, Result};
use crate::model::{State, to_velocities};
use crate::progress::Progress;
use crate::scenario::Request;
use crate::study::answer::{SolvedSet, problem_without_series};
use crate::study::maps::CellMap;
use crate::study::sweep::landmarks::boundary;
use serde::Serialize;
use std::f64::consts::PI;
use tsify::Tsify;

/// From pole to pole. An odd number puts one on the equator.
const RINGS: usize = 17;
/// The places on a tube's curve. Chosen by eye, to look smooth in a close-up.
pub(super) const TUBE_PLACES: usize = 192;

/// The planar problem of a request, up to the first crossing of the section. It needs no series.
pub(super) fn direct_problem(request: &Request) -> Result<Problem> {
    request.check_necks()?;
    Ok(problem_without_series(request, request.legs())?.with_crossings(1).in_plane())
}

/// Both planar tubes of a problem, and the routes in which they meet.
pub(super) struct FlatTubes<'a> {
    problem: &'a Problem,
    pub tubes: [Tube<'a>; 2],
    pub routes: Vec<Solution>,
}

impl<'a> FlatTubes<'a> {
    pub fn new(problem: &'a Problem) -> Result<Self> {
        let tube = |side| Tube::new(problem, side, TUBE_PLACES);
        let tubes = [tube(Side::Departure)?, tube(Side::Arrival)?];
        Ok(Self { problem, tubes, routes: planar::connections(problem, &Progress::default())? })
    }
}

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
    pub fn new(request: &Request, FlatTubes { problem, tubes, routes }: &FlatTubes) -> Self {
        let system = &request.system;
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

    /// For each ring from a pole to the equator, the planar tubes of about the energy that its vertical motion leaves over. That
    /// motion's energy is taken to grow as the square of the ring's radius on a round sphere, until the tubes only touch. So these
    /// illustrate the rings, and are not their own tubes. There are none for a set with more than one crossing.
    pub fn left_over(solved: &SolvedSet, progress: &Progress) -> Result<Vec<Self>> {
        if solved.set.crossings != 1 {
            return Ok(Vec::new());
        }
        let request = &solved.request;
        let meet = |energy: f64| {
            Ok(!planar::connections(&direct_problem(&request.at(energy))?, &progress.quiet())?.is_empty())
        };
        let birth = boundary(&request.system, [request.opening(), request.energy], meet)?;
        let view = |ring: usize| {
            let share = (PI * ring as f64 / (RINGS - 1) as f64).cos().powi(2);
            let lower = request.at(birth + share * (request.energy - birth));
            Ok(Self::new(&lower, &FlatTubes::new(&direct_problem(&lower)?)?))
        };
        (0..=RINGS / 2).map(view).collect()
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
