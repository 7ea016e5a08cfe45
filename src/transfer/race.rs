//! Descends from many guesses at once, and spends the most steps on those that are doing best.
//!
//! This is successive halving: Jamieson and Talwalkar, "Non-stochastic best arm identification and hyperparameter optimization" (2016).

use super::chain::ArcChain;
use super::descent::{Descended, Descent};
use super::guess::Guess;
use super::precision::Precision;
use super::problem::Problem;
use super::variants::simpler;
use crate::error::Result;
use crate::progress::{Progress, Stage};

/// Two descents that are this alike will end at one transfer.
const ALIKE: f64 = 0.15;
/// A transfer may cost this share more for being simpler, which is within what a rough descent leaves.
const SIMPLER_SHARE: f64 = 1e-4;
/// The most steps of a descent to its end. Most take under twenty, but a long flat valley takes more.
const TO_THE_END: usize = 80;
/// All starts get so many steps. One in so many of them then gets so many more, and one in so many goes on to its end.
const FIRST_STEPS: usize = 3;
const SECOND_ROUND_ONE_IN: usize = 3;
const SECOND_STEPS: usize = 8;
const LAST_ROUND_ONE_IN: usize = 7;

/// What a descent begins with.
pub(super) enum Start {
    Guess(Guess),
    Chain(ArcChain),
}

/// Does the same to each of some things, on all threads, and keeps what comes of it.
pub(super) fn on_each<T: Sync, R: Send + Clone>(
    inputs: &[T],
    progress: &Progress,
    work: &(dyn Fn(&T) -> Option<R> + Sync),
) -> Result<Vec<Option<R>>> {
    progress.quiet().map_batches(Stage::Refine, inputs, None, |batch, outputs| {
        for (input, output) in batch.iter().zip(outputs) {
            *output = work(input);
        }
    })
}

/// The best few transfers within a deadline that the starts lead to, the cheapest first.
pub(super) fn race(
    problem: &Problem,
    starts: &[Start],
    deadline: f64,
    progress: &Progress,
) -> Result<Vec<Descended>> {
    let descent = Descent { problem, deadline, precision: Precision::Rough };
    let first_steps = |start: &Start| match start {
        Start::Guess(guess) => descent.run(guess.chain(problem)?, FIRST_STEPS),
        Start::Chain(chain) => descent.run(chain.clone(), FIRST_STEPS),
    };
    let running = on_each(starts, progress, &first_steps)?;

    let running = distinct(problem, running, ALIKE, starts.len().div_ceil(SECOND_ROUND_ONE_IN).max(4));
    let more_steps = |one: &Descended| {
        if one.is_converged { Some(one.clone()) } else { descent.run(one.chain.clone(), SECOND_STEPS) }
    };
    let running = on_each(&running, progress, &more_steps)?;

    let running = distinct(problem, running, ALIKE, starts.len().div_ceil(LAST_ROUND_ONE_IN).max(3));
    let finished = on_each(&running, progress, &|one| to_the_end(&descent, one.clone()))?;
    Ok(distinct(problem, finished, ALIKE, usize::MAX))
}

/// So many of the cheapest, of which no two are alike to a share of the local scales.
pub(super) fn distinct(
    problem: &Problem,
    all: Vec<Option<Descended>>,
    share: f64,
    count: usize,
) -> Vec<Descended> {
    let mut all: Vec<Descended> = all.into_iter().flatten().collect();
    all.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    let mut kept: Vec<Descended> = Vec::new();
    for one in all {
        if kept.len() < count && !kept.iter().any(|other| other.chain.is_like(&one.chain, problem, share)) {
            kept.push(one);
        }
    }
    kept
}

/// Goes on to the minimum, and drops on the way what shrinks to nothing.
fn to_the_end(descent: &Descent, mut found: Descended) -> Option<Descended> {
    if !found.is_converged {
        found = descent.run(found.chain, TO_THE_END / 2)?;
    }
    while let Some(chain) = simpler(descent.problem, &found.chain) {
        // A fiber lies a little off its orbit, which saves a little. That is no reason to begin or end there.
        let moves_to_orbit =
            (0..2).any(|end| chain.rays[end].is_on_orbit() != found.chain.rays[end].is_on_orbit());
        match descent.run(chain, TO_THE_END) {
            Some(simple) if moves_to_orbit || simple.cost < found.cost * (1.0 + SIMPLER_SHARE) => {
                found = simple
            }
            _ => break,
        }
    }
    Some(found)
}

/// The same transfer to the accuracy of the integrator, if it is a minimum.
pub(super) fn polished(problem: &Problem, rough: &Descended) -> Option<Descended> {
    let descent = Descent {
        problem,
        deadline: rough.deadline.min(problem.longest_flight),
        precision: Precision::Exact,
    };
    let exact = to_the_end(&descent, descent.run(rough.chain.clone(), TO_THE_END)?)?;
    exact.is_converged.then_some(exact)
}
