//! The best connection on a surface, by any measure: the closest to the small body, the highest, or the nearest to a
//! given one. It is found on the surface itself, not among a sample, so it does not depend on how many were asked for.

use super::descent::{ITERATIONS, minimize_from};
use super::net::Surface;
use crate::connection::guess::{Effort, Guess};
use crate::connection::problem::Problem;
use crate::connection::solution::Solution;
use crate::progress::{Progress, Stage};
use nalgebra::{Matrix4x2, Vector2, Vector4};

/// The extremes are placed to this share of the net's spacing. The cost is flat there, so its error is the square.
const PRECISION: f64 = 2e-3;

pub(crate) fn closest(surface: &Surface, problem: &Problem) -> Option<Solution> {
    minimize_allowed(surface, problem, &|solution| solution.min_distance, PRECISION)
}

pub(crate) fn highest(surface: &Surface, problem: &Problem) -> Option<Solution> {
    minimize_allowed(surface, problem, &|solution| -solution.max_z, PRECISION)
}

/// The connection whose [key](Solution::key) is nearest to the target.
pub(crate) fn nearest(surface: &Surface, problem: &Problem, target: Vector4<f64>) -> Option<Solution> {
    let squared_miss = |solution: &Solution| (solution.key(&problem.legs) - target).norm().powi(2);
    let start = minimize_allowed(surface, problem, &squared_miss, 0.1)?;
    // The set may be sheared a thousandfold on the section. Gauss–Newton steps do not mind.
    std::iter::successors(Some(start), |last| step_toward(problem, last, target)).take(ITERATIONS).last()
}

/// The connection at a place in a triangle, given by the weights of its corners.
#[cfg(any(test, target_arch = "wasm32"))]
pub(crate) fn in_triangle(
    surface: &Surface,
    problem: &Problem,
    triangle: usize,
    weights: [f64; 3],
) -> Option<Solution> {
    let found = problem.converge(Guess::new(surface.blend(surface.triangles.get(triangle)?, weights)))?;
    problem.allows(&found.solution).then_some(found.solution)
}

/// The connection outside the keep-out sphere at which `cost` is least, to `precision` times the net's spacing.
pub(crate) fn minimize_allowed(
    surface: &Surface,
    problem: &Problem,
    cost: &dyn Fn(&Solution) -> f64,
    precision: f64,
) -> Option<Solution> {
    let cost_if_allowed =
        |solution: &Solution| if problem.allows(solution) { cost(solution) } else { f64::INFINITY };
    minimize(surface, problem, &cost_if_allowed, precision)
}

/// The connection at which `cost` is least, sought from the best vertex to `precision` times the net's spacing.
pub(super) fn minimize(
    surface: &Surface,
    problem: &Problem,
    cost: &dyn Fn(&Solution) -> f64,
    precision: f64,
) -> Option<Solution> {
    let start = surface.best_vertex(cost)?;
    let spacing = 0.5 * surface.edge_lengths()[start];
    Some(minimize_from(surface.vertices[start], spacing, problem, cost, precision))
}

/// A connection nearer to the target than `last`, unless that is as near as can be told.
fn step_toward(problem: &Problem, last: &Solution, target: Vector4<f64>) -> Option<Solution> {
    /// About the root of the tolerance, which balances it against the curvature.
    const DIFFERENCE_STEP: f64 = 1e-5;
    /// About the spacing of a net.
    const LONGEST_STEP: f64 = 0.2;
    let [a, b] = problem.converge(Guess::new(last.unknowns))?.tangent_plane()?;
    let at = |steps: &[Vector2<f64>]| {
        let guess =
            |step: &Vector2<f64>| Guess::new(last.unknowns + a * step.x + b * step.y).across(a).across(b);
        problem.refine_all(steps, guess, Effort::TIGHT, Stage::Refine, &Progress::default()).ok()
    };
    let miss = |solution: &Solution| solution.key(&problem.legs) - target;
    let beside = at(&[Vector2::x(), Vector2::y()].map(|axis| axis * DIFFERENCE_STEP))?;
    let rates = [beside[0]?, beside[1]?].map(|moved| (miss(&moved) - miss(last)) / DIFFERENCE_STEP);
    let rates = Matrix4x2::from_columns(&rates);
    let step = -(rates.tr_mul(&rates).try_inverse()? * rates.tr_mul(&miss(last))).cap_magnitude(LONGEST_STEP);
    let tried = at(&[1.0, 0.5, 0.2, 0.05].map(|share| step * share))?.into_iter().flatten();
    let best =
        tried.filter(|next| problem.allows(next)).min_by(|a, b| miss(a).norm().total_cmp(&miss(b).norm()))?;
    (miss(&best).norm() < (1.0 - 1e-6) * miss(last).norm() - 1e-12).then_some(best)
}
