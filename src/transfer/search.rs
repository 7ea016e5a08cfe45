//! The search for transfers, from top to bottom: those with one burn, then with two, then with three.
//!
//! Each number of burns has its own guesses, and all are improved alike. What fewer burns gave is kept, so more never cost more.

use super::flown::FlownTransfer;
use super::ladder::{deadlines, hurry_all};
use super::one_burn::{self, TubeSearch};
use super::pool::Pool;
use super::problem::Problem;
use super::several_burns::Thrower;
use crate::error::Result;
use crate::progress::{Progress, Stage};

/// What is to be searched, and how hard.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Scope {
    /// The fewest and the most burns whose own guesses are tried. One burn takes a tube at both ends.
    pub fewest_burns: usize,
    pub most_burns: usize,
    /// A multiple of the usual number of samples.
    pub density: f64,
}

#[derive(Default)]
pub(crate) struct Findings {
    /// The least cost for each time of flight, the quickest first.
    pub trade: Vec<FlownTransfer>,
    /// If only one burn is allowed, the local minima of the cost, the cheapest first. One at a limit comes before them if it is
    /// cheaper than all.
    pub minima: Vec<FlownTransfer>,
    /// How far the search with one burn looked.
    pub tubes: TubeSearch,
    /// For several burns, how many flights were thrown from the ends.
    pub throws: usize,
}

/// While several burns are sought, `improved` gets the trade so far.
pub(crate) fn search(
    problem: &Problem,
    Scope { fewest_burns: fewest, most_burns: most, density }: Scope,
    improved: Option<&dyn Fn(&Findings)>,
    progress: &Progress,
) -> Result<Findings> {
    let mut pool = Pool::default();
    let mut findings = Findings::default();
    if fewest == 1 {
        findings.tubes = one_burn::search(problem, density, &mut pool, progress)?;
        hurry_all(problem, &mut pool, density, progress)?;
    }
    let deadlines = deadlines(problem.longest_flight);
    for burns in fewest.max(2)..=most {
        let mut thrower = Thrower::new(problem, burns, density);
        for (index, &deadline) in deadlines.iter().enumerate() {
            if let Some(improved) = improved.filter(|_| index.is_multiple_of(2)) {
                // On a copy, so that the answer is the same whether or not anyone listens.
                improved(&Findings { trade: pool.clone().trade(problem, progress)?, ..Findings::default() });
            }
            // The late deadlines take the longest.
            let done = (burns - 2) as f64 + (index as f64 / deadlines.len() as f64).powi(3);
            progress.report(Stage::Refine, done / (most - 1) as f64)?;
            findings.throws += thrower.search(deadline, &mut pool, &progress.quiet())?;
        }
        hurry_all(problem, &mut pool, density, progress)?;
    }
    if most == 1 {
        findings.minima = pool.local_minima(problem, progress)?;
    }
    findings.trade = pool.trade(problem, progress)?;
    Ok(findings)
}
