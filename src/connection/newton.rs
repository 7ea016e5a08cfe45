//! Newton's method on the shooting system, for a batch of guesses at once.

use super::min_norm::Equation;
use super::problem::{VERTICAL, mirror};
use super::shooting::{Iterate, Jacobian, Shot};
use super::{Problem, Side, Unknowns};
use crate::error::Result;
use crate::flow::{Outcome, Tangents};
use crate::model::{State, mirrored};
use crate::progress::{BATCH, Progress, Stage};
use arrayvec::ArrayVec;

/// The paper's: no connection is reported with a larger defect in any equation.
pub(super) const TOLERANCE: f64 = 1e-10;

/// A longer step is cut to this length, half a slice's radius: the linearization means nothing beyond.
const LONGEST_STEP: f64 = 0.5;
/// After a step shorter than this, the last derivatives serve again.
const STEP_THAT_KEEPS_DERIVATIVES: f64 = 2e-5;
/// An iterate this many times a slice's size away from the origin is not coming back.
const LEEWAY: f64 = 4.0;

/// A connection, in local units.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Solution {
    pub unknowns: Unknowns,
    /// Of each leg, from its fiber to the section. The arrival's is negative.
    pub times: [f64; 2],
    pub last_crossing: State,
    pub min_distance: f64,
    pub max_z: f64,
    pub residual: f64,
}

impl Solution {
    /// Its image under the z symmetry, which the arithmetic respects to the last bit.
    pub fn mirrored(&self) -> Self {
        Self { unknowns: mirror(&self.unknowns), last_crossing: mirrored(&self.last_crossing), ..*self }
    }

    pub fn is_planar(&self) -> bool {
        VERTICAL.into_iter().all(|i| self.unknowns[i] == 0.0)
    }

    pub fn time_of_flight(&self) -> f64 {
        self.times[0] - self.times[1]
    }

    /// Whether the two differ by no more than the tolerance allows.
    pub fn is_same_as(&self, other: &Self) -> bool {
        (self.unknowns - other.unknowns).norm() < 1e-6
    }
}

/// Why a guess gave no connection.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Failure {
    /// The iteration did not settle, or its trajectories escaped.
    Diverged,
    /// It ran deep into the keep-out sphere.
    Collision,
    /// It settled on a connection with another number of crossings.
    OtherCrossings,
}

/// A start for Newton's method, and what the solution must satisfy besides the shooting equations.
#[derive(Debug, Clone)]
pub(super) struct Guess<const NODES: usize = 0> {
    pub iterate: Iterate<NODES>,
    conditions: ArrayVec<Equation, 4>,
    /// A bit for each unknown that is held fixed: the ten, then the nodes' components.
    held: u64,
}

impl Guess {
    pub fn new(unknowns: Unknowns) -> Self {
        Self { iterate: Iterate { unknowns, nodes: [[]; 2] }, conditions: ArrayVec::new(), held: 0 }
    }

    pub fn planar(unknowns: Unknowns) -> Self {
        Self::new((unknowns + mirror(&unknowns)) * 0.5).holding(VERTICAL)
    }
}

impl<const NODES: usize> Guess<NODES> {
    /// Holds unknowns at their present values; six at most, though only two can be chosen freely.
    pub fn holding(mut self, indices: impl IntoIterator<Item = usize>) -> Self {
        indices.into_iter().for_each(|index| self.held |= 1 << index);
        self
    }

    /// Adds the condition row · unknowns = value.
    pub fn with_condition(mut self, row: Unknowns, value: f64) -> Self {
        self.conditions.push(Equation { row, value });
        self
    }

    /// Keeps the unknowns from moving along `direction`.
    pub fn across(self, direction: Unknowns) -> Self {
        let value = direction.dot(&self.iterate.unknowns);
        self.with_condition(direction, value)
    }

    fn unmet_conditions(&self) -> impl Iterator<Item = Equation> {
        self.conditions
            .iter()
            .map(|&Equation { row, value }| Equation { row, value: value - row.dot(&self.iterate.unknowns) })
    }

    /// Takes a Newton step and returns its full length.
    pub fn advance(&mut self, shot: &Shot<NODES>, jacobian: &Jacobian) -> f64 {
        let is_held = |index: &usize| self.held >> index & 1 == 1;
        let held = (0..10 + 12 * NODES).filter(is_held).map(|index| match index.checked_sub(10) {
            None => Equation { row: Unknowns::ith(index, 1.0), value: 0.0 },
            Some(component) => {
                let Equation { row, value } = shot.node_correction(component);
                Equation { row, value: -value }
            }
        });
        let mut step = shot.step(jacobian, self.unmet_conditions().chain(held));
        (0..10).filter(is_held).for_each(|index| step.unknowns[index] = 0.0);
        let length = step.unknowns.norm();
        let damping = (LONGEST_STEP / length).min(1.0);
        self.iterate.unknowns += step.unknowns * damping;
        for (node, correction) in
            self.iterate.nodes.as_flattened_mut().iter_mut().zip(step.nodes.as_flattened())
        {
            *node += correction * damping;
        }
        length
    }
}

/// How hard to try.
#[derive(Debug, Clone, Copy)]
pub(super) struct Effort {
    /// Iterate toward this residual; one within [`TOLERANCE`] is accepted once it stops falling.
    pub target: f64,
    pub iterations: usize,
    /// Whether guesses are likely to pass as they are, so that derivatives can wait until one does not.
    pub expects_success: bool,
}

impl Effort {
    /// For guesses near a connection.
    pub const CORRECT: Self = Self { target: TOLERANCE, iterations: 8, expects_success: false };
    /// For guesses that may be far from one.
    pub const SEARCH: Self = Self { iterations: 16, ..Self::CORRECT };
    /// For guesses that should already be connections.
    pub const CHECK: Self = Self { expects_success: true, ..Self::CORRECT };
    /// For points to interpolate between, whose errors the interpolation magnifies.
    pub const POLISH: Self = Self { target: 0.05 * TOLERANCE, ..Self::CORRECT };
    /// As far as the integrator allows.
    pub const EXACT: Self = Self { target: 2e-13, ..Self::CORRECT };
}

/// A solution, and the last derivatives that were computed on the way to it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Converged {
    pub solution: Solution,
    pub jacobian: Option<Jacobian>,
}

/// A guess being worked on.
struct Attempt<const NODES: usize> {
    guess: Guess<NODES>,
    jacobian: Option<Jacobian>,
    wants_derivatives: bool,
    last_residual: f64,
    is_open: bool,
}

impl Problem {
    /// Refines up to [`BATCH`] guesses, and calls `receive` once with the index and the result of each.
    // Inlined into rayon's recursion, its large frame would be on the stack many times over.
    #[inline(never)]
    pub(super) fn refine<const NODES: usize>(
        &self,
        guesses: impl Iterator<Item = Guess<NODES>>,
        effort: Effort,
        mut receive: impl FnMut(usize, Result<Converged, Failure>),
    ) {
        let wants_derivatives = !effort.expects_success;
        let start = |guess| Attempt {
            guess,
            jacobian: None,
            wants_derivatives,
            last_residual: f64::INFINITY,
            is_open: true,
        };
        let mut attempts: ArrayVec<Attempt<NODES>, BATCH> = guesses.map(start).collect();
        for iteration in 1..=effort.iterations {
            let group = |wanted| {
                (0..attempts.len())
                    .filter(|&i| attempts[i].is_open && attempts[i].wants_derivatives == wanted)
                    .collect()
            };
            let groups: [(bool, ArrayVec<usize, BATCH>); 2] =
                [true, false].map(|wanted| (wanted, group(wanted)));
            for (with_derivatives, group) in groups.into_iter().filter(|(_, group)| !group.is_empty()) {
                let iterates: ArrayVec<Iterate<NODES>, BATCH> =
                    group.iter().map(|&i| attempts[i].guess.iterate).collect();
                self.evaluate(&iterates, with_derivatives, effort.target, &mut |i, shot| {
                    let attempt = &mut attempts[group[i]];
                    if let Some(result) =
                        self.assess(attempt, &shot, effort.target, iteration == effort.iterations)
                    {
                        attempt.is_open = false;
                        receive(group[i], result);
                    }
                });
            }
        }
    }

    /// Ends an attempt with its result, or moves it on.
    fn assess<const NODES: usize>(
        &self,
        attempt: &mut Attempt<NODES>,
        shot: &Shot<NODES>,
        target: f64,
        is_last: bool,
    ) -> Option<Result<Converged, Failure>> {
        match shot.outcome {
            Outcome::Collision => return Some(Err(Failure::Collision)),
            Outcome::Escape => return Some(Err(Failure::Diverged)),
            Outcome::Elapsed | Outcome::Section => attempt.jacobian = shot.jacobian.or(attempt.jacobian),
        }
        let &Shot { times, last_crossing, min_distance, max_z, residual, .. } = shot;
        let has_stalled = is_last || residual > 0.2 * std::mem::replace(&mut attempt.last_residual, residual);
        let meets_conditions =
            attempt.guess.unmet_conditions().all(|condition| condition.value.abs() <= TOLERANCE);
        if meets_conditions && residual <= if has_stalled { TOLERANCE } else { target } {
            let solution = Solution {
                unknowns: attempt.guess.iterate.unknowns,
                times,
                last_crossing,
                min_distance,
                max_z,
                residual,
            };
            let converged = Converged { solution, jacobian: attempt.jacobian };
            return Some(if shot.has_wanted_crossings {
                Ok(converged)
            } else {
                Err(Failure::OtherCrossings)
            });
        }
        let step =
            attempt.jacobian.as_ref().map_or(f64::INFINITY, |jacobian| attempt.guess.advance(shot, jacobian));
        attempt.wants_derivatives = NODES > 0 || step > STEP_THAT_KEEPS_DERIVATIVES;
        (is_last || !self.is_in_range(&attempt.guess.iterate.unknowns)).then_some(Err(Failure::Diverged))
    }

    pub(super) fn is_in_range(&self, unknowns: &Unknowns) -> bool {
        if self.necks.is_some() {
            return unknowns.amax() <= 2.0 * LEEWAY;
        }
        Side::BOTH.into_iter().all(|side| {
            let share_of_limit = side.time(unknowns) / self.time_limit(side);
            let bound = LEEWAY * self.end(side).slice.bounds.vertical_radius;
            (0.0..=1.0).contains(&share_of_limit) && self.coordinates(side, unknowns).norm() <= bound
        })
    }

    /// Refines the guess that `guess` makes of each input, on all threads.
    pub(super) fn refine_all<I: Sync>(
        &self,
        inputs: &[I],
        guess: impl Fn(&I) -> Guess + Sync,
        effort: Effort,
        (stage, progress): (Stage, &Progress),
    ) -> Result<Vec<Option<Solution>>> {
        progress.map_batches(stage, inputs, None, |batch, solutions| {
            self.refine(batch.iter().map(&guess), effort, |i, result| {
                solutions[i] = result.ok().map(|found| found.solution)
            });
        })
    }

    /// Guesses for multiple shooting, with nodes along the legs that up to [`BATCH`] sets of unknowns give.
    pub(super) fn with_nodes<const NODES: usize>(
        &self,
        starts: &[Unknowns],
    ) -> ArrayVec<Guess<NODES>, BATCH> {
        let iterate = |unknowns| Iterate { unknowns, nodes: [[State::zeros(); NODES]; 2] };
        let mut guesses: ArrayVec<Guess<NODES>, BATCH> = starts
            .iter()
            .map(|&unknowns| Guess { iterate: iterate(unknowns), conditions: ArrayVec::new(), held: 0 })
            .collect();
        for side in Side::BOTH {
            let mut flights =
                self.on_fibers(side, starts.iter().map(|unknowns| self.coordinates(side, unknowns)));
            for node in 0..NODES {
                let share = (node + 1) as f64 / (NODES + 1) as f64;
                flights
                    .iter_mut()
                    .zip(starts)
                    .for_each(|(flight, unknowns)| flight.end_time = side.time(unknowns) * share);
                self.inner_flow().fly(&mut flights, Tangents::None);
                guesses
                    .iter_mut()
                    .zip(&flights)
                    .for_each(|(guess, flight)| guess.iterate.nodes[side as usize][node] = flight.state);
            }
        }
        guesses
    }

    /// Whether a connection stays outside the keep-out sphere.
    pub fn allows(&self, solution: &Solution) -> bool {
        solution.min_distance >= self.flow.keep_out
    }
}

/// Drops each connection that repeats an earlier one, and keeps the order of the rest.
pub(super) fn merge_duplicates(solutions: &mut Vec<Solution>) {
    // Equal solutions have nearly equal keys, so each need only be compared with a few neighbors by key.
    let key = |i: usize| solutions[i].unknowns.sum();
    let mut by_key: Vec<usize> = (0..solutions.len()).collect();
    by_key.sort_by(|&a, &b| key(a).total_cmp(&key(b)));
    let mut is_repeat = vec![false; solutions.len()];
    for (rank, &a) in by_key.iter().enumerate() {
        for &b in by_key[rank + 1..].iter().take_while(|&&b| key(b) - key(a) < 4e-6) {
            is_repeat[a.max(b)] |= solutions[a].is_same_as(&solutions[b]);
        }
    }
    let mut repeats = is_repeat.into_iter();
    solutions.retain(|_| repeats.next() == Some(false));
}
