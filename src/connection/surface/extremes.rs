//! The best connection on a surface, by any measure: the closest to the small body, the highest, or the nearest to a
//! given one. It is found on the surface itself, not among a sample, so it does not depend on how many were asked for.

use super::net::Surface;
use crate::connection::guess::{Effort, Guess};
use crate::connection::problem::Problem;
use crate::connection::solution::Solution;
use crate::progress::{Progress, Stage};
use nalgebra::{Matrix2, Matrix4x2, Vector2, Vector4};

/// Either search takes under ten iterations where the cost is smooth. The rest are for the edge of a surface.
const ITERATIONS: usize = 30;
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
    let start =
        minimize_allowed(surface, problem, &|solution| (solution.key() - target).norm().powi(2), 0.1)?;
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

/// As [`minimize`], outside the keep-out sphere.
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
    Some(minimize_from(
        surface.vertices[start],
        0.5 * surface.edge_lengths()[start],
        problem,
        cost,
        precision,
    ))
}

/// Fits a quadratic to nine connections around the best place so far, on a square that shrinks to `precision` times its
/// first `spacing`. Where no quadratic fits, as at the edge of the surface, it moves to the best of the nine.
pub(super) fn minimize_from(
    mut best: Solution,
    spacing: f64,
    problem: &Problem,
    cost: &dyn Fn(&Solution) -> f64,
    precision: f64,
) -> Solution {
    let plane = problem.converge(Guess::new(best.unknowns)).and_then(|found| found.tangent_plane());
    let Some([a, b]) = plane else { return best };

    let noise = problem.formulation.tuning().noise;
    let (mut center, mut radius) = (best.unknowns, spacing);
    for _ in 0..ITERATIONS {
        let places = [-1.0, 0.0, 1.0].map(|u| [-1.0, 0.0, 1.0].map(|v| center + (a * u + b * v) * radius));
        let guesses = places.as_flattened().iter().map(|&place| Guess::new(place).across(a).across(b));
        let mut square: [Option<Solution>; 9] = [None; 9];
        problem.refine(guesses, Effort::CORRECT, |i, result| {
            square[i] = result.ok().map(|found| found.solution)
        });

        let last_best = best.unknowns;
        for candidate in square.iter().flatten() {
            if cost(candidate) < cost(&best) - noise * cost(&best).abs() {
                best = *candidate;
            }
        }
        if radius <= precision * spacing {
            break;
        }
        let costs = square.map(|corner| corner.as_ref().map_or(f64::INFINITY, cost));
        if let (Some(middle), Some(step)) = (square[4], quadratic_minimum(costs)) {
            center = middle.unknowns + (a * step.x + b * step.y) * radius;
            radius *= (0.3 * step.norm()).clamp(0.04, 1.0);
        } else {
            center = best.unknowns;
            if best.unknowns == last_best {
                radius *= 0.4;
            }
        }
    }
    best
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
    let miss = |solution: &Solution| solution.key() - target;
    let beside = at(&[Vector2::x(), Vector2::y()].map(|axis| axis * DIFFERENCE_STEP))?;
    let rates = Matrix4x2::from_columns(
        &[beside[0]?, beside[1]?].map(|moved| (miss(&moved) - miss(last)) / DIFFERENCE_STEP),
    );
    let step = -(rates.tr_mul(&rates).try_inverse()? * rates.tr_mul(&miss(last))).cap_magnitude(LONGEST_STEP);
    let tried = at(&[1.0, 0.5, 0.2, 0.05].map(|share| step * share))?.into_iter().flatten();
    let best =
        tried.filter(|next| problem.allows(next)).min_by(|a, b| miss(a).norm().total_cmp(&miss(b).norm()))?;
    (miss(&best).norm() < (1.0 - 1e-6) * miss(last).norm() - 1e-12).then_some(best)
}

/// The minimum of the quadratic through a three-by-three square of values, if it has one within two steps.
fn quadratic_minimum(f: [f64; 9]) -> Option<Vector2<f64>> {
    let gradient = Vector2::new(f[7] - f[1], f[5] - f[3]) * 0.5;
    let mixed = 0.25 * (f[8] - f[6] - f[2] + f[0]);
    let hessian = Matrix2::new(f[7] - 2.0 * f[4] + f[1], mixed, mixed, f[5] - 2.0 * f[4] + f[3]);
    let step = -hessian.cholesky()?.solve(&gradient);
    (f.iter().all(|value| value.is_finite()) && step.norm() <= 2.0).then_some(step)
}
