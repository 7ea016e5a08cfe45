//! A set of connections as arrays to draw.
//!
//! The page gets curves for the scene, marks and triangles for the two ends, and the range of each property for the
//! legend. It only projects and colors them.

use super::boundary::{Floats, Indices};
use crate::connection::{Path, Solution, paths};
use crate::error::Result;
use crate::progress::Progress;
use crate::scenario::{Connection, ConnectionSet, EndOrbit, Property, extent};
use crate::series::Coordinates;
use crate::study::answer::SolvedSet;
use rayon::prelude::*;
use serde::Serialize;
use tsify::Tsify;

/// The first so many connections are given as marks, and as curves. Either way they cover the set.
pub(super) const MARKS: usize = 4000;
const CURVES: usize = 120;

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub(super) struct Picture {
    /// Without its connections.
    set: ConnectionSet,
    count: usize,

    /// Eleven numbers for each of the first connections: s₁…s₄ at both ends, then the three properties in
    /// physical units where the system has them. Without series, linear coordinates stand in for s.
    marks: Floats,
    /// The same for the vertices of the surfaces' nets, and three of those for each triangle.
    vertices: Floats,
    triangles: Indices,
    /// x, y and z along the very first connections.
    curves: Vec<Floats>,
    properties: Vec<PropertyRange>,
}

#[derive(Serialize, Tsify)]
struct PropertyRange {
    name: Property,
    label: &'static str,
    unit: &'static str,
    range: [f64; 2],
}

impl Picture {
    pub fn new(answer: &SolvedSet) -> Result<Self> {
        let SolvedSet { surfaces, set, .. } = answer;
        let mut before = 0;
        let triangles = surfaces.iter().flat_map(|surface| {
            let offset = before;
            before += surface.vertices.len();
            surface.triangles.as_flattened().iter().map(move |corner| corner + offset)
        });
        let range = |(_, name): (&str, Property)| {
            let (label, unit) = name.unit(&answer.request.system);
            let (unit, size) = unit.unwrap_or(("", 1.0));
            let range = extent(set.connections.iter().map(|connection| name.of(connection) * size));
            PropertyRange { name, label, unit, range: range.unwrap_or_default() }
        };
        Ok(Self {
            set: set.without_connections(),
            count: set.connections.len(),

            marks: marks(answer, &answer.listed(MARKS, &Progress::default())?),
            vertices: marks(answer, &answer.net()),
            triangles: triangles.collect(),
            curves: curves(answer, &answer.listed(CURVES, &Progress::default())?),
            properties: Property::NAMED.map(range).into(),
        })
    }
}

/// x, y and z along the first connections.
pub(super) fn curves(answer: &SolvedSet, solutions: &[Solution]) -> Vec<Floats> {
    let curve = |path: Path| {
        path.samples(3).into_iter().flat_map(|(_, state)| [state.x, state.y, state.z]).collect::<Vec<f64>>()
    };
    let problem = &answer.problem;
    let curves: Vec<Vec<f64>> = solutions[..solutions.len().min(CURVES)]
        .par_chunks(16)
        .flat_map_iter(|some| paths(problem, some).map(curve))
        .collect();
    curves.into_iter().map(Floats::from_iter).collect()
}

/// As in [`Picture::marks`].
pub(super) fn marks(answer: &SolvedSet, solutions: &[Solution]) -> Floats {
    let system = &answer.request.system;
    let mark = |(solution, ends): (&Solution, [Coordinates; 2])| {
        let connection = answer.describe(solution);
        let properties = Property::NAMED.map(|(_, property)| {
            property.of(&connection) * property.unit(system).1.map_or(1.0, |(_, size)| size)
        });
        ends.into_iter().flat_map(|s| <[f64; 4]>::from(s * system.scale())).chain(properties)
    };
    solutions.iter().zip(answer.problem.drawn_coordinates(solutions)).flat_map(mark).collect()
}

/// The z amplitudes of the orbits at both ends of each of the first connections, in km if the system has a unit.
pub(super) fn amplitudes(connections: &[Connection]) -> Floats {
    let height = |orbit: Option<EndOrbit>| {
        orbit.map_or(f64::NAN, |orbit| orbit.amplitudes_km.unwrap_or(orbit.amplitudes)[2])
    };
    connections.iter().take(MARKS).flat_map(|connection| connection.orbits().map(height)).collect()
}
