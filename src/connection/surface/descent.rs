//! Walks downhill along a surface of connections, from one of them to where a cost is least.
//!
//! The cost has no derivatives, and the surface no coordinates but its tangent plane. So neighbors are tried in a small square.

use crate::connection::guess::{Effort, Guess};
use crate::connection::problem::Problem;
use crate::connection::solution::Solution;
use nalgebra::{Matrix2, Vector2};

/// A search takes under ten iterations where the cost is smooth. The rest are for the edge of a surface.
pub(super) const ITERATIONS: usize = 30;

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

/// The minimum of the quadratic through a three-by-three square of values, if it has one within two steps.
fn quadratic_minimum(f: [f64; 9]) -> Option<Vector2<f64>> {
    let gradient = Vector2::new(f[7] - f[1], f[5] - f[3]) * 0.5;
    let mixed = 0.25 * (f[8] - f[6] - f[2] + f[0]);
    let hessian = Matrix2::new(f[7] - 2.0 * f[4] + f[1], mixed, mixed, f[5] - 2.0 * f[4] + f[3]);
    let step = -hessian.cholesky()?.solve(&gradient);
    (f.iter().all(|value| value.is_finite()) && step.norm() <= 2.0).then_some(step)
}
