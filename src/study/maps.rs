//! Quantities over the portrait of one end: how far the series stray, and how near its mesh comes to the other end's.
//!
//! Each is a grid of square cells in s₁ and s₂, in the system's units. The paper's figures and the page's tour both draw them.

use super::answer::SolvedSet;
use super::center::CenterManifold;
use crate::connection::Side;
use crate::connection::series::Meshes;
use crate::error::Result;
use crate::manifold::Branch;
use crate::progress::Progress;
use crate::series::Coordinates;
use crate::slice::{CenterFlow, Mesher};
use std::collections::BTreeMap;

/// Cells from the middle of a map of errors to its edge.
const ERROR_MAP_REACH: i32 = 22;

pub(crate) struct CellMap {
    /// The length of a cell's side.
    pub side: f64,
    /// Each cell's center, and the common logarithm of its value.
    pub cells: Vec<([f64; 2], f64)>,
    /// The planar Lyapunov orbit, which bounds them.
    pub rim: Vec<[f64; 2]>,
}

fn rim(flow: &CenterFlow, scale: f64) -> Vec<[f64; 2]> {
    flow.rim().into_iter().map(|s| [s[0] * scale, s[1] * scale]).collect()
}

/// The paper's error in the orbit, on the plane s₄ = 0 of a slice.
pub(crate) fn errors(center: &CenterManifold, branch: Branch, progress: &Progress) -> Result<CellMap> {
    let slice = &center.flow.slice;
    let scale = center.scale();
    let spacing = slice.bounds.planar_radius / f64::from(ERROR_MAP_REACH);
    let steps = || (-ERROR_MAP_REACH..=ERROR_MAP_REACH).map(|i| f64::from(i) * spacing);
    let places: Vec<[f64; 2]> = steps().flat_map(|s1| steps().map(move |s2| [s1, s2])).collect();
    let points: Vec<Coordinates> =
        Mesher::new(slice).rising_through(&places).into_iter().flatten().map(|s| s * scale).collect();
    let on_branch: Vec<_> = points.iter().map(|s| branch.coordinates(s).into()).collect();
    let errors = center.orbit_errors(&on_branch, progress)?;
    let cells = points.iter().zip(errors).map(|(s, error)| ([s[0], s[1]], error.log10())).collect();
    Ok(CellMap { side: spacing * scale, cells, rim: rim(&center.flow, scale) })
}

/// For both ends, with meshes of so many points: the distance on the section to the other mesh, the least over s₃ and s₄.
pub(crate) fn distances(solved: &SolvedSet, points: usize, progress: &Progress) -> Result<[CellMap; 2]> {
    let series = solved.require_series("this figure")?;
    let scale = solved.request.system.scale();
    let meshes = Meshes::new(series, &solved.problem.legs, points, progress)?;
    Ok(Side::BOTH.map(|side| {
        let mesh = &meshes.sides[side as usize];
        let mut least: BTreeMap<[i32; 2], f64> = BTreeMap::new();
        for (&[i, j, _], neighbor) in mesh.nodes.iter().zip(&mesh.neighbors) {
            let cell = least.entry([i, j]).or_insert(neighbor.distance);
            *cell = cell.min(neighbor.distance);
        }
        let length = mesh.spacing * scale;
        let cells = least
            .into_iter()
            .map(|(node, distance)| (node.map(|i| f64::from(i) * length), (distance * scale).log10()))
            .collect();
        CellMap { side: length, cells, rim: rim(&CenterFlow::new(&series.end(side).slice), scale) }
    }))
}
