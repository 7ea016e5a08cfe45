//! A set of connections as arrays to draw.

use super::boundary::{Floats, Indices};
use crate::connection::{Side, Solution};
use crate::figure::sheet::extent;
use crate::study::{Answer, ConnectionSet, Property};
use rayon::prelude::*;
use serde::Serialize;
use tsify::Tsify;

/// The first so many connections are given as marks, and as curves. Either way they cover the set.
const MARKS: usize = 4000;
const CURVES: usize = 120;

#[derive(Serialize, Tsify)]
pub(super) struct Picture {
    /// Without its connections.
    set: ConnectionSet,
    count: usize,
    /// Eleven numbers for each of the first connections: s₁…s₄ at both ends, then the three properties.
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
    pub fn new(answer: &Answer) -> Self {
        let Answer { solutions, surfaces, set, problem, .. } = answer;
        let mut before = 0;
        let triangles = surfaces.iter().flat_map(|surface| {
            let offset = before;
            before += surface.vertices.len();
            surface.triangles.as_flattened().iter().map(move |corner| corner + offset)
        });
        let curve = |path: crate::connection::Path| {
            path.samples(3).flat_map(|(_, state)| [state.x, state.y, state.z]).collect::<Vec<f64>>()
        };
        let curves: Vec<Vec<f64>> = solutions[..solutions.len().min(CURVES)]
            .par_chunks(16)
            .flat_map_iter(|some| problem.paths(some).map(curve))
            .collect();
        let range = |(_, name): (&str, Property)| {
            let (label, unit) = name.unit(&answer.request.system);
            let (unit, size) = unit.unwrap_or(("", 1.0));
            PropertyRange {
                name,
                label,
                unit,
                range: extent(set.connections.iter().map(|connection| name.of(connection) * size))
                    .unwrap_or_default(),
            }
        };
        Self {
            set: set.without_connections(),
            count: solutions.len(),
            marks: marks(answer, solutions.iter().take(MARKS)),
            vertices: marks(answer, surfaces.iter().flat_map(|surface| &surface.vertices)),
            triangles: triangles.collect(),
            curves: curves.into_iter().map(Floats::from_iter).collect(),
            properties: Property::NAMED.map(range).into(),
        }
    }
}

/// As in [`Picture::marks`], with the properties in physical units where the system has them.
pub(super) fn marks<'a>(answer: &Answer, solutions: impl Iterator<Item = &'a Solution>) -> Floats {
    let (system, scale) = (&answer.request.system, answer.request.system.scale());
    let [time, distance, height] =
        Property::NAMED.map(|(_, property)| property.unit(system).1.map_or(1.0, |(_, size)| size));
    let mark = |solution: &Solution| {
        let ends = Side::BOTH
            .map(|side| <[f64; 4]>::from(answer.problem.coordinates(side, &solution.unknowns) * scale));
        let properties = [
            solution.time_of_flight() * time,
            solution.min_distance * scale * distance,
            solution.max_z * scale * height,
        ];
        ends.into_iter().flatten().chain(properties)
    };
    solutions.flat_map(mark).collect()
}
