//! The connections of a surface that leave a given torus, reach one, or both.
//!
//! Each end's tori are told apart by one number, their level. One level cuts the surface in curves, and two in points.
//! Guesses come from the triangles of the net in which the levels are crossed, and are then [settled](crate::connection::levels)
//! on them.

use super::net::Surface;
use crate::connection::formulation::Care;
use crate::connection::levels::{Start, Target, distinct, excesses, settle};
use crate::connection::problem::Problem;
use crate::connection::solution::Solution;
use crate::error::Result;
use crate::progress::Progress;
use nalgebra::{Matrix2, Vector2};

/// A point this far outside a triangle, in its own coordinates, is still tried: levels are not linear on it.
const OVERLAP: f64 = 0.4;
/// The curves of one torus are sampled at no more places than this, or where connections are costly than this.
const SAMPLES: usize = 800;
const COSTLY_SAMPLES: usize = 160;

/// For two targets, every connection between them; for one, a connection wherever its curve crosses the net.
pub(crate) fn routes(
    surface: &Surface,
    problem: &Problem,
    targets: &[Target],
    progress: &Progress,
) -> Result<Vec<Solution>> {
    let mut net = surface.clone();
    if let Some(sphere) = &surface.sphere
        && let Some(finer) = sphere.doubled(problem, progress)?
    {
        (net.vertices, net.triangles) = finer.triangulated();
    }
    let excesses = excesses(problem, targets, &net.vertices, Care::Quick, progress)?;
    let levels: Vec<Vector2<f64>> = excesses.iter().map(|excess| excess.levels).collect();
    let mut starts =
        if targets.len() == 2 { where_both_cross(&net, &levels) } else { where_one_crosses(&net, &levels) };
    if targets.len() == 1 {
        let most = if problem.formulation.tuning().is_costly { COSTLY_SAMPLES } else { SAMPLES };
        starts = starts.iter().step_by(starts.len().div_ceil(most).max(1)).copied().collect();
    }
    for target in 0..targets.len() {
        starts.extend(around_peaks(&net, &levels.iter().map(|both| both[target]).collect::<Vec<_>>()));
    }

    Ok(distinct(problem, settle(problem, targets, starts, progress)?))
}

fn start_in(surface: &Surface, corners: &[usize; 3], weights: [f64; 3]) -> Start {
    let [a, b, c] = corners.map(|corner| surface.vertices[corner].unknowns);
    let reach = (b - a).norm().max((c - a).norm());
    Start { place: surface.blend(corners, weights), directions: [b - a, c - a], reach }
}

fn where_one_crosses(net: &Surface, levels: &[Vector2<f64>]) -> Vec<Start> {
    let mut starts = Vec::new();
    for &[a, b, c] in &net.triangles {
        // Each edge is taken from the triangle in which the level rises along it.
        for corners in [[a, b, c], [b, c, a], [c, a, b]] {
            let (from, to) = (levels[corners[0]].x, levels[corners[1]].x);
            if from < 0.0 && to > 0.0 {
                let share = from / (from - to);
                starts.push(start_in(net, &corners, [1.0 - share, share, 0.0]));
            }
        }
    }
    starts
}

fn where_both_cross(net: &Surface, levels: &[Vector2<f64>]) -> Vec<Start> {
    let mut starts = Vec::new();
    for corners in &net.triangles {
        let [a, b, c] = corners.map(|corner| levels[corner]);
        let (low, high) = (a.inf(&b).inf(&c), a.sup(&b).sup(&c));
        let margin = (high - low) * OVERLAP;
        if (low - margin).max() <= 0.0 && (high + margin).min() >= 0.0 {
            // Where the two levels run almost together, their linear crossing says little.
            let crossing = Matrix2::from_columns(&[b - a, c - a]).try_inverse().map(|inverse| inverse * -a);
            let near = crossing.filter(|w| w.min() >= -OVERLAP && w.sum() <= 1.0 + OVERLAP);
            let within = near.unwrap_or(Vector2::repeat(1.0 / 3.0));
            starts.push(start_in(net, corners, [1.0 - within.sum(), within.x, within.y]));
        }
    }
    starts
}

/// A torus close to a periodic orbit has its routes in a small loop around that orbit's own, which may lie between the
/// vertices. So guesses are also put around each vertex that comes nearer to the level than its neighbors, and near enough.
fn around_peaks(net: &Surface, levels: &[f64]) -> Vec<Start> {
    let (mut is_peak, mut slope) = (vec![true; levels.len()], vec![0.0_f64; levels.len()]);
    for &[a, b, c] in &net.triangles {
        for [here, there] in [[a, b], [b, a], [b, c], [c, b], [c, a], [a, c]] {
            is_peak[here] &= levels[here].abs() <= levels[there].abs() && levels[here] * levels[there] > 0.0;
            slope[here] = slope[here].max((levels[here] - levels[there]).abs());
        }
    }
    let is_near = |&corner: &usize| is_peak[corner] && levels[corner].abs() < 2.0 * slope[corner];
    let around = net.triangles.iter().filter(|corners| corners.iter().any(is_near));
    let within = [[0.6, 0.2, 0.2], [0.2, 0.6, 0.2], [0.2, 0.2, 0.6]];
    around.flat_map(|corners| within.map(|weights| start_in(net, corners, weights))).collect()
}
