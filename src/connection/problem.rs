//! The equations of a connection at one energy, and the ways to solve them: guesses go in, and connections come out.
//!
//! A problem is what is asked of the legs, together with the formulation that ties them to their ends. All that
//! traces, samples or selects connections goes through here, and so works with either.

use super::formulation::{Care, Evaluation, Failure, Formulation, SavedEnds, Want};
use super::guess::{Effort, Guess};
use super::legs::Legs;
use super::newton::{self, Converged, Refined};
use super::side::Side;
use super::solution::Solution;
use super::unknowns::Unknowns;
use crate::error::Result;
use crate::orbit::{Tori, Torus};
use crate::progress::{BATCH, Batch, Progress, Stage};
use crate::series::Coordinates;
use rayon::prelude::*;
use std::sync::Arc;

#[derive(Clone)]
pub(crate) struct Problem {
    pub legs: Legs,
    pub formulation: Arc<dyn Formulation>,
}

impl Problem {
    pub fn with_crossings(&self, crossings: u32) -> Self {
        Self { legs: Legs { crossings, ..self.legs }, ..self.clone() }
    }

    /// This problem for planar trajectories only.
    pub fn in_plane(&self) -> Self {
        Self { formulation: self.formulation.clone().in_plane(), legs: self.legs }
    }

    /// This problem with so many of the highest orders left out of its series.
    pub fn truncated(&self, dropped_orders: usize) -> Self {
        Self { formulation: self.formulation.clone().truncated(dropped_orders), legs: self.legs }
    }

    /// Whether a connection stays outside the keep-out sphere.
    pub fn allows(&self, solution: &Solution) -> bool {
        solution.min_distance >= self.legs.flow.keep_out
    }

    /// The equations at up to a batch of unknowns, without derivatives.
    pub(super) fn evaluate(&self, at: &[Unknowns], target: f64) -> Batch<Result<Evaluation, Failure>> {
        self.formulation.evaluate(&self.legs, at, Want { derivatives: false, target, times: &[] })
    }

    /// Refines up to a batch of guesses, and calls `receive` once with the index and the result of each.
    pub(super) fn refine(
        &self,
        guesses: impl IntoIterator<Item = Guess>,
        effort: Effort,
        mut receive: impl FnMut(usize, Refined),
    ) {
        newton::refine(&*self.formulation, &self.legs, &mut guesses.into_iter(), effort, &mut receive);
    }

    /// Corrects one guess, keeping its derivatives.
    pub(super) fn converge(&self, guess: Guess) -> Option<Converged> {
        let mut found = None;
        self.refine([guess], Effort::CORRECT, |_, result| found = result.ok());
        found
    }

    /// Corrects guesses on all threads, keeping their derivatives and the reasons for failure.
    pub(super) fn converge_all(&self, guesses: &[Guess], progress: &Progress) -> Result<Vec<Refined>> {
        progress.quiet().map_batches(Stage::Trace, guesses, Err(Failure::Diverged), |batch, results| {
            self.refine(batch.iter().cloned(), Effort::CORRECT, |i, result| results[i] = result);
        })
    }

    /// Refines the guess that `guess` makes of each input, on all threads.
    pub(super) fn refine_all<I: Sync>(
        &self,
        inputs: &[I],
        guess: impl Fn(&I) -> Guess + Sync,
        effort: Effort,
        stage: Stage,
        progress: &Progress,
    ) -> Result<Vec<Option<Solution>>> {
        progress.map_batches(stage, inputs, None, |batch, solutions| {
            self.refine(batch.iter().map(&guess), effort, |i, result| {
                solutions[i] = result.ok().map(|found| found.solution)
            });
        })
    }

    /// The torus that one side's leg of each connection shadows, among that end's `tori`.
    pub fn tori_of(
        &self,
        tori: &Tori,
        side: Side,
        of: &[Solution],
        care: Care,
        progress: &Progress,
    ) -> Result<Vec<Option<Torus>>> {
        progress.map_batches(Stage::Orbits, of, None, |batch, found| {
            found.copy_from_slice(&tori.through(&self.formulation.bases(&self.legs, side, batch, care)))
        })
    }

    /// Where to draw each connection at the departure and at the arrival.
    pub fn drawn_coordinates(&self, of: &[Solution]) -> Vec<[Coordinates; 2]> {
        let both_ends = |batch: &[Solution]| {
            let [leaving, reaching] =
                Side::BOTH.map(|side| self.formulation.drawn_coordinates(&self.legs, side, batch));
            leaving.into_iter().zip(reaching).map(<[Coordinates; 2]>::from)
        };
        of.par_chunks(BATCH).flat_map_iter(both_ends).collect()
    }

    /// The connection at or next to each that a result has kept, or that another formulation has found.
    pub fn recover(&self, saved: &[SavedEnds], progress: &Progress) -> Result<Vec<Option<Solution>>> {
        progress.map_batches(Stage::Refine, saved, None, |batch, solutions| {
            let guesses = self.formulation.recover(&self.legs, batch);
            // At the very limit of the integrator, noise spoils about one try in five hundred. Those get a second, which asks for less.
            for effort in [self.formulation.tuning().recovery, Effort::TIGHT] {
                let open: Batch<usize> =
                    (0..batch.len()).filter(|&i| guesses[i].is_some() && solutions[i].is_none()).collect();
                self.refine(open.iter().filter_map(|&i| guesses[i].clone()), effort, |i, result| {
                    solutions[open[i]] = result.ok().map(|found| found.solution)
                });
            }
        })
    }
}
