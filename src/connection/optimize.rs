//! The best connection on a surface, by any measure.

use super::newton::{Effort, Guess};
use super::{Problem, Solution, Surface};
use crate::progress::{Progress, Stage};
use nalgebra::{Matrix2, Matrix4x2, Vector2, Vector4};

const ITERATIONS: usize = 30;
/// A gain below this share of the cost is rounding.
const NOISE: f64 = 1e-10;
/// Without series it is what bisection leaves.
const NOISE_WITHOUT_SERIES: f64 = 1e-7;

impl Surface {
    pub fn closest(&self, problem: &Problem) -> Option<Solution> {
        self.minimize_allowed(problem, &|solution| solution.min_distance, 2e-3)
    }

    pub fn highest(&self, problem: &Problem) -> Option<Solution> {
        self.minimize_allowed(problem, &|solution| -solution.max_z, 2e-3)
    }

    /// The connection whose y, z, py and pz at the last crossing are nearest to these.
    pub fn nearest(&self, problem: &Problem, target: [f64; 4]) -> Option<Solution> {
        let cost = |solution: &Solution| solution.offset_from(target).powi(2);
        let start = self.minimize_allowed(problem, &cost, 0.1)?;
        // The set may be sheared a thousandfold on the section. Gauss–Newton steps do not mind.
        let steps = std::iter::successors(Some(start), |last| step_toward(problem, last, target));
        steps.take(ITERATIONS).last()
    }

    pub fn minimize_allowed(
        &self,
        problem: &Problem,
        cost: &dyn Fn(&Solution) -> f64,
        precision: f64,
    ) -> Option<Solution> {
        self.minimize(
            problem,
            &|solution| if problem.allows(solution) { cost(solution) } else { f64::INFINITY },
            precision,
        )
    }

    /// Starts at the best vertex, and fits a quadratic to nine connections around the best place so far, on a
    /// square that shrinks to `precision` times the net's spacing. Where no quadratic fits, as at the edge of
    /// the surface, it moves to the best of the nine.
    pub(super) fn minimize(
        &self,
        problem: &Problem,
        cost: &dyn Fn(&Solution) -> f64,
        precision: f64,
    ) -> Option<Solution> {
        let start = self.best_vertex(cost)?;
        let (mut best, spacing) = (self.vertices[start], 0.5 * self.edge_lengths()[start]);
        let mut plane = None;
        problem.refine([Guess::new(best.unknowns)].into_iter(), Effort::CORRECT, |_, result| {
            plane = result.ok().and_then(|found| found.tangent_plane());
        });
        let Some([a, b]) = plane else { return Some(best) };

        let noise = if problem.necks.is_some() { NOISE_WITHOUT_SERIES } else { NOISE };
        let (mut center, mut radius) = (best.unknowns, spacing);
        for _ in 0..ITERATIONS {
            let corner =
                |i: usize| center + (a * ((i / 3) as f64 - 1.0) + b * ((i % 3) as f64 - 1.0)) * radius;
            let mut stencil: [Option<Solution>; 9] = [None; 9];
            problem.refine(
                (0..9).map(|i| Guess::new(corner(i)).across(a).across(b)),
                Effort::CORRECT,
                |i, result| {
                    stencil[i] = result.ok().map(|found| found.solution);
                },
            );
            let last_best = best.unknowns;
            for candidate in stencil.iter().flatten() {
                if cost(candidate) < cost(&best) - noise * cost(&best).abs() {
                    best = *candidate;
                }
            }
            if radius <= precision * spacing {
                break;
            }
            (center, radius) = match (
                stencil[4],
                quadratic_minimum(stencil.map(|s| s.as_ref().map_or(f64::INFINITY, cost))),
            ) {
                (Some(middle), Some(step)) => (
                    middle.unknowns + (a * step.x + b * step.y) * radius,
                    radius * (0.3 * step.norm()).clamp(0.04, 1.0),
                ),
                _ => (best.unknowns, if best.unknowns == last_best { 0.4 * radius } else { radius }),
            };
        }
        Some(best)
    }
}

/// A connection nearer to the target than `last`, unless that is as near as can be told.
fn step_toward(problem: &Problem, last: &Solution, target: [f64; 4]) -> Option<Solution> {
    const DIFFERENCE_STEP: f64 = 1e-5;
    const LONGEST_STEP: f64 = 0.2;
    let [a, b] = problem.converge_all(&[Guess::new(last.unknowns)], &Progress::default()).ok()?[0]
        .ok()?
        .tangent_plane()?;
    let at = |steps: &[Vector2<f64>]| {
        let guesses: Vec<Guess> = steps
            .iter()
            .map(|step| Guess::new(last.unknowns + a * step.x + b * step.y).across(a).across(b))
            .collect();
        problem.refine_all(&guesses, Guess::clone, Effort::POLISH, (Stage::Refine, &Progress::default())).ok()
    };
    let miss = |solution: &Solution| solution.key() - Vector4::from(target);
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

impl Solution {
    fn key(&self) -> Vector4<f64> {
        [1, 2, 4, 5].map(|i| self.last_crossing[i]).into()
    }

    /// The distance from a y, z, py and pz at the last crossing.
    pub fn offset_from(&self, target: [f64; 4]) -> f64 {
        (self.key() - Vector4::from(target)).norm()
    }
}

/// The minimum of the quadratic through a three-by-three square of values, if it has one within two steps.
fn quadratic_minimum(f: [f64; 9]) -> Option<Vector2<f64>> {
    let gradient = Vector2::new(f[7] - f[1], f[5] - f[3]) * 0.5;
    let mixed = 0.25 * (f[8] - f[6] - f[2] + f[0]);
    let hessian = Matrix2::new(f[7] - 2.0 * f[4] + f[1], mixed, mixed, f[5] - 2.0 * f[4] + f[3]);
    let step = -hessian.cholesky()?.solve(&gradient);
    (f.iter().all(|value| value.is_finite()) && step.norm() <= 2.0).then_some(step)
}
