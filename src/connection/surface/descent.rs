//! Walks downhill along a surface of connections, from one of them to where a cost is least.
//!
//! The cost has no derivatives, and the surface no coordinates but its tangent plane. So neighbors are tried in a small square.

use crate::connection::guess::{Effort, Guess};
use crate::connection::problem::Problem;
use crate::connection::solution::Solution;
use nalgebra::{Matrix2, Matrix4x2, Vector2, Vector4};

/// A search takes under ten iterations where the cost is smooth. The rest are for the edge of a surface.
const ITERATIONS: usize = 30;

/// Finds the connections at places of a tangent plane. It is also given a connection that lies near them, with its own place.
pub(super) type Lookup<'a> = dyn Fn(&Solution, Vector2<f64>, &[Vector2<f64>]) -> Vec<Option<Solution>> + 'a;

/// As [`descend`], by the problem's own equations.
pub(super) fn minimize_from(
    start: Solution,
    spacing: f64,
    problem: &Problem,
    cost: &dyn Fn(&Solution) -> f64,
    precision: f64,
) -> Solution {
    let plane = problem.converge(Guess::new(start.unknowns)).and_then(|found| found.tangent_plane());
    let Some([a, b]) = plane else { return start };
    let look_up = |near: &Solution, own: Vector2<f64>, places: &[Vector2<f64>]| {
        let guess = |place: &Vector2<f64>| {
            Guess::new(near.unknowns + a * (place.x - own.x) + b * (place.y - own.y)).across(a).across(b)
        };
        let mut found = vec![None; places.len()];
        problem.refine(places.iter().map(guess), Effort::CORRECT, |i, result| {
            found[i] = result.ok().map(|found| found.solution)
        });
        found
    };
    descend(start, spacing, &look_up, cost, [precision, problem.formulation.tuning().noise])
}

/// Fits a quadratic to nine connections around the best place so far, on a square that shrinks to `precision` times its
/// first `spacing`. Where no quadratic fits, as at the edge of the surface, it moves to the best of the nine. Costs that differ
/// by less than the share `noise` count as one.
pub(super) fn descend(
    start: Solution,
    spacing: f64,
    look_up: &Lookup,
    cost: &dyn Fn(&Solution) -> f64,
    [precision, noise]: [f64; 2],
) -> Solution {
    let mut best = (start, Vector2::zeros());
    let (mut near, mut center, mut radius) = (best, Vector2::zeros(), spacing);
    for _ in 0..ITERATIONS {
        let places = [-1.0, 0.0, 1.0].map(|u| [-1.0, 0.0, 1.0].map(|v| center + Vector2::new(u, v) * radius));
        let places = places.as_flattened();
        let square = look_up(&near.0, near.1, places);

        let last_best = best.1;
        for (candidate, &place) in square.iter().zip(places) {
            if let Some(candidate) =
                candidate.filter(|one| cost(one) < cost(&best.0) - noise * cost(&best.0).abs())
            {
                best = (candidate, place);
            }
        }
        if radius <= precision * spacing {
            break;
        }
        let costs = std::array::from_fn(|i| square[i].as_ref().map_or(f64::INFINITY, cost));
        if let (Some(middle), Some(step)) = (square[4], quadratic_minimum(costs)) {
            near = (middle, center);
            center += step * radius;
            radius *= (0.3 * step.norm()).clamp(0.04, 1.0);
        } else {
            (near, center) = (best, best.1);
            if best.1 == last_best {
                radius *= 0.4;
            }
        }
    }
    best.0
}

/// The minimum of the quadratic through a three-by-three square of values, if it has one within two steps.
fn quadratic_minimum(f: [f64; 9]) -> Option<Vector2<f64>> {
    let gradient = Vector2::new(f[7] - f[1], f[5] - f[3]) * 0.5;
    let mixed = 0.25 * (f[8] - f[6] - f[2] + f[0]);
    let hessian = Matrix2::new(f[7] - 2.0 * f[4] + f[1], mixed, mixed, f[5] - 2.0 * f[4] + f[3]);
    let step = -hessian.cholesky()?.solve(&gradient);
    (f.iter().all(|value| value.is_finite()) && step.norm() <= 2.0).then_some(step)
}

/// The connections some steps from one, along two axes of its tangent plane.
type Beside<'a, T> = dyn Fn(&T, &[Vector2<f64>]) -> Option<Vec<Option<T>>> + 'a;

/// Gauss–Newton steps from a connection, for as long as they shorten its `miss`. That also tells whether one is allowed.
pub(super) fn approach<T>(start: T, beside: &Beside<T>, miss: &dyn Fn(&T) -> (Vector4<f64>, bool)) -> T {
    /// About the root of the tolerance, which balances it against the curvature.
    const DIFFERENCE_STEP: f64 = 1e-5;
    /// About the spacing of a net.
    const LONGEST_STEP: f64 = 0.2;
    let nearer = |last: &T| {
        let own = miss(last).0;
        let moved = beside(last, &[Vector2::x(), Vector2::y()].map(|axis| axis * DIFFERENCE_STEP))?;
        let rates = [moved[0].as_ref()?, moved[1].as_ref()?].map(|one| (miss(one).0 - own) / DIFFERENCE_STEP);
        let rates = Matrix4x2::from_columns(&rates);
        let step = -(rates.tr_mul(&rates).try_inverse()? * rates.tr_mul(&own)).cap_magnitude(LONGEST_STEP);
        let tried = beside(last, &[1.0, 0.5, 0.2, 0.05].map(|share| step * share))?.into_iter().flatten();
        let best =
            tried.filter(|next| miss(next).1).min_by(|a, b| miss(a).0.norm().total_cmp(&miss(b).0.norm()))?;
        (miss(&best).0.norm() < (1.0 - 1e-6) * own.norm() - 1e-12).then_some(best)
    };
    let mut last = start;
    for _ in 0..ITERATIONS {
        let Some(next) = nearer(&last) else { break };
        last = next;
    }
    last
}
