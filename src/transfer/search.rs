//! The search for transfers, from top to bottom: those with one burn, with two and with three.
//!
//! Each number of burns has its own guesses, and all are improved alike. What fewer burns gave is kept, so more never cost more.

use super::flown::FlownTransfer;
use super::ladder::{deadlines, hurry_all};
use super::one_burn::{self, TubeSearch};
use super::pool::Pool;
use super::problem::Problem;
use super::several_burns::Thrower;
use super::to_parking::ParkingSearch;
use crate::error::Result;
use crate::progress::{Progress, Stage};
use std::ops::Range;

/// Two burns are tried for so many deadlines before one burn is, as that gives first answers at once. No tube is left so soon.
const EARLY_DEADLINES: usize = 4;

/// What is to be searched, and how hard.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Scope {
    /// The fewest and the most burns whose own guesses are tried. One burn takes a tube at both ends, or at one and a parking orbit at the other.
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
    scope: Scope,
    improved: Option<&dyn Fn(&Findings)>,
    progress: &Progress,
) -> Result<Findings> {
    let mut search =
        Search { problem, scope, improved, progress, pool: Pool::default(), findings: Findings::default() };
    let deadlines = deadlines(problem.longest_flight).len();
    if problem.parkings().next().is_some() {
        return search.with_parking();
    }
    if scope.most_burns == 1 {
        search.with_one_burn()?;
        search.findings.minima = search.pool.local_minima(problem, progress)?;
    }
    for burns in 2..=scope.most_burns {
        let mut thrower = Thrower::new(problem, burns, scope.density);
        let early = EARLY_DEADLINES.min(deadlines);
        search.throw(&mut thrower, 0..early)?;
        if burns == 2 && scope.fewest_burns == 1 {
            search.with_one_burn()?;
            search.tell()?;
        }
        search.throw(&mut thrower, early..deadlines)?;
        hurry_all(problem, &mut search.pool, scope.density, progress)?;
    }
    Ok(Findings { trade: search.pool.trade(problem, progress)?, ..search.findings })
}

/// A search that is under way.
struct Search<'a> {
    problem: &'a Problem,
    scope: Scope,
    improved: Option<&'a dyn Fn(&Findings)>,
    progress: &'a Progress<'a>,
    pool: Pool,
    findings: Findings,
}

impl Search<'_> {
    /// In a pool of its own, so that it finds the same however many burns are allowed.
    fn with_one_burn(&mut self) -> Result<()> {
        let mut own = Pool::default();
        self.findings.tubes = one_burn::search(self.problem, self.scope.density, &mut own, self.progress)?;
        hurry_all(self.problem, &mut own, self.scope.density, self.progress)?;
        self.pool.join(own);
        Ok(())
    }

    /// With a parking orbit at an end, every number of burns has the same kind of guesses.
    fn with_parking(mut self) -> Result<Findings> {
        let Self { problem, scope, progress, .. } = self;
        let deadlines = deadlines(problem.longest_flight);
        let rounds = (scope.most_burns + 1 - scope.fewest_burns) as f64;
        for burns in scope.fewest_burns..=scope.most_burns {
            let Some(mut search) = ParkingSearch::new(problem, burns, scope.density) else { continue };
            for (place, &deadline) in deadlines.iter().enumerate() {
                let done =
                    (burns - scope.fewest_burns) as f64 + (place as f64 / deadlines.len() as f64).powi(2);
                progress.report(Stage::Refine, done / rounds)?;
                self.findings.throws += search.search(deadline, &mut self.pool, &progress.quiet())?;
                if place % 6 == 5 {
                    self.tell()?;
                }
            }
            hurry_all(problem, &mut self.pool, scope.density, progress)?;
        }
        if scope.most_burns == 1 {
            self.findings.minima = self.pool.local_minima(problem, progress)?;
        }
        Ok(Findings { trade: self.pool.trade(problem, progress)?, ..self.findings })
    }

    /// Searches at some of the deadlines, by their places among all.
    fn throw(&mut self, thrower: &mut Thrower, places: Range<usize>) -> Result<()> {
        let deadlines = deadlines(self.problem.longest_flight);
        for place in places {
            // The late deadlines take the longest.
            let done = (thrower.burns - 2) as f64 + (place as f64 / deadlines.len() as f64).powi(3);
            self.progress.report(Stage::Refine, done / (self.scope.most_burns - 1) as f64)?;
            self.findings.throws +=
                thrower.search(deadlines[place], &mut self.pool, &self.progress.quiet())?;
            if place % 2 == 1 && place + 1 < deadlines.len() {
                self.tell()?;
            }
        }
        Ok(())
    }

    fn tell(&self) -> Result<()> {
        let Some(improved) = self.improved else { return Ok(()) };
        // On a copy, so that the answer is the same whether or not anyone listens.
        let trade = self.pool.clone().trade(self.problem, self.progress)?;
        improved(&Findings { trade, ..Findings::default() });
        Ok(())
    }
}
