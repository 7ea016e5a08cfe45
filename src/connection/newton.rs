//! Newton's method, for a batch of guesses at once.
//!
//! Each round evaluates the equations for all the guesses that are still open, so that the integrator's lanes stay full.
//! A guess ends as a connection when its residual is within the tolerance and its conditions hold. It fails when its
//! trajectories collide or escape, when it strays out of range, or when its iterations run out.

use super::formulation::{Evaluation, Failure, Formulation, Measures, Want};
use super::guess::{Effort, Guess};
use super::legs::Legs;
use super::min_norm::kernel;
use super::solution::{Solution, TOLERANCE};
use super::unknowns::{Jacobian, Unknowns};
use crate::progress::Batch;

/// After a step shorter than this, the last derivatives serve again. They are then off by about as much, so the next
/// step still gains the five digits that are left.
const STEP_THAT_KEEPS_DERIVATIVES: f64 = 2e-5;
/// A residual that keeps more than this share of the last one has met the rounding: Newton's steps gain far more.
const STALLED: f64 = 0.2;

/// A solution, and the last derivatives that were computed on the way to it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Converged {
    pub solution: Solution,
    pub jacobian: Option<Jacobian>,
}

/// What became of a guess.
pub(super) type Refined = Result<Converged, Failure>;

impl Converged {
    /// Two orthonormal directions along the surface of connections.
    pub fn tangent_plane(&self) -> Option<[Unknowns; 2]> {
        Some(kernel(self.jacobian?.row_iter().map(|row| row.transpose())))
    }
}

/// Refines up to a batch of guesses, and calls `receive` once with the index and the result of each.
// Inlined into rayon's recursion, its large frame would be on the stack many times over.
#[inline(never)]
pub(super) fn refine(
    formulation: &dyn Formulation,
    legs: &Legs,
    guesses: &mut dyn Iterator<Item = Guess>,
    effort: Effort,
    receive: &mut dyn FnMut(usize, Refined),
) {
    let mut attempts: Batch<Refinement> = guesses.map(|guess| Refinement::new(guess, effort)).collect();
    for iteration in 1..=effort.iterations {
        let is_last = iteration == effort.iterations;
        let groups = [true, false].map(|derivatives| {
            let belongs = |&i: &usize| attempts[i].is_open && attempts[i].wants_derivatives == derivatives;
            (derivatives, (0..attempts.len()).filter(belongs).collect::<Batch<_>>())
        });
        for (derivatives, group) in groups.into_iter().filter(|(_, group)| !group.is_empty()) {
            let places: Batch<Unknowns> = group.iter().map(|&i| attempts[i].guess.unknowns).collect();
            let times: Batch<_> = group.iter().map(|&i| attempts[i].guess.times).collect();
            let want = Want { derivatives, target: effort.target, times: &times };
            for (&i, evaluation) in group.iter().zip(&formulation.evaluate(legs, &places, want)) {
                let attempt = &mut attempts[i];
                let mut result = match evaluation {
                    Ok(evaluation) => attempt.settle_or_step(evaluation, effort.target, is_last),
                    Err(failure) => Some(Err(*failure)),
                };
                if result.is_none() && (is_last || !formulation.is_in_range(legs, &attempt.guess.unknowns)) {
                    result = Some(Err(Failure::Diverged));
                }
                if let Some(result) = result {
                    attempt.is_open = false;
                    receive(i, result);
                }
            }
        }
    }
}

/// A guess being worked on.
struct Refinement {
    guess: Guess,
    jacobian: Option<Jacobian>,
    wants_derivatives: bool,
    last_residual: f64,
    is_open: bool,
}

impl Refinement {
    fn new(guess: Guess, effort: Effort) -> Self {
        let wants_derivatives = !effort.expects_success;
        Self { guess, jacobian: None, wants_derivatives, last_residual: f64::INFINITY, is_open: true }
    }

    /// The attempt's result, if this evaluation ends it. Otherwise it takes a step.
    fn settle_or_step(&mut self, evaluation: &Evaluation, target: f64, is_last: bool) -> Option<Refined> {
        let &Evaluation { residual, last_crossing, .. } = evaluation;
        self.jacobian = evaluation.jacobian.or(self.jacobian);
        let has_stalled = is_last || residual > STALLED * self.last_residual;
        self.last_residual = residual;

        let enough = if has_stalled { TOLERANCE } else { target };
        if let Some(measures) = evaluation.measures
            && residual <= enough
            && self.guess.meets_conditions()
        {
            let unknowns = self.guess.unknowns;
            return Some(measures.map(|Measures { times, min_distance, max_z }| Converged {
                solution: Solution { unknowns, times, last_crossing, min_distance, max_z, residual },
                jacobian: self.jacobian,
            }));
        }
        self.wants_derivatives = match &self.jacobian {
            Some(jacobian) => self.guess.advance(&evaluation.defect, jacobian) > STEP_THAT_KEEPS_DERIVATIVES,
            None => true,
        };
        None
    }
}
