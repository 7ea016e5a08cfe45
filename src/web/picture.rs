//! A set of connections as arrays to draw.
//!
//! The page gets curves for the scene, marks and triangles for the two ends, and the range of each property for the
//! legend. It only projects and colors them.

use super::boundary::{Floats, Indices};
use crate::connection::surface::Ribs;
use crate::connection::surface::drawn::off_ribs;
use crate::connection::{Path, Solution, paths};
use crate::error::Result;
use crate::model::System;
use crate::progress::Progress;
use crate::scenario::{Connection, ConnectionSet, EndOrbit, Property, extent};
use crate::series::Coordinates;
use crate::study::answer::SolvedSet;
use rayon::prelude::*;
use serde::Serialize;
use tsify::Tsify;

/// The first so many connections are given as marks. They cover the set.
pub(super) const MARKS: usize = 4000;
/// The first so many connections are drawn wherever the set has no ribs. They cover the set.
const CURVES: usize = 120;

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Picture {
    /// Without its connections.
    set: ConnectionSet,
    count: usize,
    /// Eleven numbers for each of the first connections: s₁…s₄ at both ends, then the three properties in
    /// physical units where the system has them. Without series, linear coordinates stand in for s.
    marks: Floats,
    /// A mark for each vertex of the surfaces' nets, and the indices of three vertices for each triangle.
    vertices: Floats,
    triangles: Indices,
    curves: Vec<Curve>,
    properties: Vec<PropertyRange>,
}

/// A route of the scene.
#[derive(Serialize, Tsify)]
pub(super) struct Curve {
    /// x, y and z along it.
    pub positions: Floats,
    /// Its three properties, as in a mark.
    pub values: [f64; 3],
}

#[derive(Serialize, Tsify)]
pub(super) struct PropertyRange {
    name: Property,
    label: &'static str,
    unit: &'static str,
    range: [f64; 2],
}

impl Picture {
    pub(super) fn new(answer: &SolvedSet) -> Result<Self> {
        let SolvedSet { surfaces, set, .. } = answer;
        let mut before = 0;
        let triangles = surfaces.iter().flat_map(|surface| {
            let offset = before;
            before += surface.vertices.len();
            surface.triangles.as_flattened().iter().map(move |corner| corner + offset)
        });
        let system = &answer.request.system;
        let values: Vec<[f64; 3]> =
            set.connections.iter().map(|connection| values_of(connection, system)).collect();
        Ok(Self {
            set: set.without_connections(),
            count: set.connections.len(),
            marks: marks(answer, &answer.listed(MARKS, &Progress::default())?),
            vertices: marks(answer, &answer.net()),
            triangles: triangles.collect(),
            curves: curves(answer, &drawn(answer)?),
            properties: ranges(&values, system),
        })
    }
}

/// The connections that the scene shows of a set: those on its ribs, which a forecast shows too, and others where no rib goes.
pub(super) fn drawn(answer: &SolvedSet) -> Result<Vec<Solution>> {
    let progress = Progress::default();
    let mut shown = Vec::new();
    for one in answer.on_ribs().iter().flatten() {
        shown.push(*one);
        if !one.is_planar() {
            shown.push(one.mirrored());
        }
    }
    let pieces: Vec<&Ribs> = answer.surfaces.iter().map(|surface| &surface.ribs).collect();
    shown.extend(off_ribs(&pieces, &answer.listed(CURVES, &progress)?));
    Ok(shown)
}

/// A time of flight, a closest approach and a largest |z|, from local units to those that the page shows.
pub(super) fn in_units([time, distance, height]: [f64; 3], system: &System) -> [f64; 3] {
    let length = system.scale() * system.length_km().unwrap_or(1.0);
    [time * system.time_days().unwrap_or(1.0), distance * length, height * length]
}

fn values_of(connection: &Connection, system: &System) -> [f64; 3] {
    Property::NAMED
        .map(|(_, property)| property.of(connection) * property.unit(system).1.map_or(1.0, |(_, size)| size))
}

/// The range of each of the three properties.
pub(super) fn ranges(values: &[[f64; 3]], system: &System) -> Vec<PropertyRange> {
    let range = |(index, (_, name)): (usize, (&str, Property))| {
        let (label, unit) = name.unit(system);
        let range = extent(values.iter().map(|three| three[index])).unwrap_or_default();
        PropertyRange { name, label, unit: unit.map_or("", |(symbol, _)| symbol), range }
    };
    Property::NAMED.into_iter().enumerate().map(range).collect()
}

pub(super) fn curves(answer: &SolvedSet, solutions: &[Solution]) -> Vec<Curve> {
    let positions = |path: Path| {
        path.samples(3).into_iter().flat_map(|(_, state)| [state.x, state.y, state.z]).collect::<Vec<f64>>()
    };
    let problem = &answer.problem;
    let all: Vec<Vec<f64>> =
        solutions.par_chunks(16).flat_map_iter(|some| paths(problem, some).map(positions)).collect();
    let curve = |(positions, solution): (Vec<f64>, &Solution)| Curve {
        positions: Floats::from_iter(positions),
        values: values_of(&answer.describe_briefly(solution), &answer.request.system),
    };
    all.into_iter().zip(solutions).map(curve).collect()
}

/// Eleven numbers for each connection, laid out as [`Picture::marks`].
pub(super) fn marks(answer: &SolvedSet, solutions: &[Solution]) -> Floats {
    let system = &answer.request.system;
    let mark = |(solution, ends): (&Solution, [Coordinates; 2])| {
        let properties = values_of(&answer.describe_briefly(solution), system);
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
