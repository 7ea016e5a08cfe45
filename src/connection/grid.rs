//! The paper's regular grid: the connections at equally spaced s₁ and s₄ of one end.

use super::newton::{Effort, Guess, merge_duplicates};
use super::{Problem, Side, Solution, Surface, Unknowns};
use crate::error::Result;
use crate::progress::{Progress, Stage};
use nalgebra::{Matrix2, Vector2};

/// A node this far outside a triangle, in its own coordinates, is still tried from it: the surface bulges
/// beyond its net.
const OVERLAP: f64 = 0.1;

impl Surface {
    /// The connections at which `side`'s s₁ and s₄ are multiples of `spacing`. Most such places have two,
    /// with different s₃.
    pub fn grid(
        &self,
        problem: &Problem,
        side: Side,
        spacing: f64,
        progress: &Progress,
    ) -> Result<Vec<Solution>> {
        let (held, step) = ([side.first(), side.first() + 3], spacing / problem.end(side).unit());
        let mut guesses: Vec<Unknowns> = Vec::new();
        for triangle in &self.triangles {
            let [a, b, c] =
                triangle.map(|corner| Vector2::from(held.map(|i| self.vertices[corner].unknowns[i] / step)));
            let Some(inverse) = Matrix2::from_columns(&[b - a, c - a]).try_inverse() else { continue };
            let (low, high) = (a.inf(&b).inf(&c), a.sup(&b).sup(&c));
            let range = |axis: usize| low[axis].floor() as i32..=high[axis].ceil() as i32;
            for node in range(0).flat_map(|i| range(1).map(move |j| Vector2::new(f64::from(i), f64::from(j))))
            {
                let within = inverse * (node - a);
                let weights = [1.0 - within.sum(), within.x, within.y];
                if weights.iter().all(|&weight| weight >= -OVERLAP) {
                    let mut guess = self.blend(triangle, weights);
                    (guess[held[0]], guess[held[1]]) = (node.x * step, node.y * step);
                    guesses.push(guess);
                }
            }
        }
        let refined = problem.refine_all(
            &guesses,
            |&guess| Guess::new(guess).holding(held),
            Effort::CORRECT,
            (Stage::Refine, progress),
        )?;
        let mut solutions =
            refined.into_iter().flatten().filter(|solution| problem.allows(solution)).collect();
        merge_duplicates(&mut solutions);
        Ok(solutions)
    }
}
