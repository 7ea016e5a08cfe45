//! The paper's regular grid: the connections at equally spaced s₁ and s₄ of one end.
//!
//! The triangles of a traced surface go in. Each node of the grid that a triangle covers gives a guess, which is refined
//! with those two coordinates held.

use super::ends::SeriesEnds;
use crate::connection::guess::{Effort, Guess};
use crate::connection::problem::Problem;
use crate::connection::side::Side;
use crate::connection::solution::{Solution, merge_duplicates};
use crate::connection::unknowns::{Unknowns, start_of};
use crate::error::Result;
use crate::progress::{Progress, Stage};
use nalgebra::{Matrix2, Vector2};

/// A node this far outside a triangle, in its own coordinates, is still tried from it: the surface bulges beyond its
/// net. More overlap would only add duplicates.
const OVERLAP: f64 = 0.1;

/// The connections at which `side`'s s₁ and s₄ are multiples of `spacing`. Most such places have two, with different s₃.
pub(crate) fn grid(
    problem: &Problem,
    ends: &SeriesEnds,
    triangles: impl Iterator<Item = [Unknowns; 3]>,
    side: Side,
    spacing: f64,
    progress: &Progress,
) -> Result<Vec<Solution>> {
    let s1 = start_of(side);
    let s4 = start_of(side) + 3;
    let step = spacing / ends.end(side).unit();
    let mut guesses: Vec<Unknowns> = Vec::new();
    for corners in triangles {
        let [a, b, c] = corners.map(|corner| Vector2::new(corner[s1] / step, corner[s4] / step));
        let Some(inverse) = Matrix2::from_columns(&[b - a, c - a]).try_inverse() else { continue };
        let (low, high) = (a.inf(&b).inf(&c), a.sup(&b).sup(&c));
        for i in low.x.floor() as i32..=high.x.ceil() as i32 {
            for j in low.y.floor() as i32..=high.y.ceil() as i32 {
                let node = Vector2::new(f64::from(i), f64::from(j));
                let within = inverse * (node - a);
                let weights = [1.0 - within.sum(), within.x, within.y];
                if weights.iter().all(|&weight| weight >= -OVERLAP) {
                    let mut guess: Unknowns =
                        corners.iter().zip(weights).map(|(corner, weight)| corner * weight).sum();
                    (guess[s1], guess[s4]) = (node.x * step, node.y * step);
                    guesses.push(guess);
                }
            }
        }
    }
    let on_node = |&guess: &Unknowns| Guess::new(guess).holding([s1, s4]);
    let refined = problem.refine_all(&guesses, on_node, Effort::CORRECT, Stage::Refine, progress)?;
    let mut solutions = refined.into_iter().flatten().filter(|solution| problem.allows(solution)).collect();
    merge_duplicates(&mut solutions);
    Ok(solutions)
}
