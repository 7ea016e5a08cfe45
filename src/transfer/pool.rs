//! All the transfers that a search has found roughly, and the lists that are drawn from them.
//!
//! Only those that get into a list are made exact. Where one cannot be, the next best takes its place.

use super::descent::Descended;
use super::flown::{FREE, FlownTransfer};
use super::problem::Problem;
use super::race::{on_each, polished};
use crate::error::Result;
use crate::progress::Progress;

/// A transfer is a point of the trade only if it is quicker by this share than the next cheaper one.
const QUICKER_SHARE: f64 = 0.02;
/// So many of the cheapest local minima are listed.
const MOST_MINIMA: usize = 100;

#[derive(Clone)]
struct Entry {
    rough: Descended,
    time: f64,
    exact: Exact,
}

#[derive(Clone)]
enum Exact {
    Untried,
    Failed,
    Flown(Box<FlownTransfer>),
}

#[derive(Clone, Default)]
pub(super) struct Pool {
    /// The cheapest first.
    entries: Vec<Entry>,
}

impl Pool {
    pub fn add(&mut self, found: Vec<Descended>) {
        let entry =
            |rough: Descended| Entry { time: rough.chain.time_of_flight(), rough, exact: Exact::Untried };
        self.join(Self { entries: found.into_iter().map(entry).collect() });
    }

    pub fn join(&mut self, other: Self) {
        self.entries.extend(other.entries);
        self.entries.sort_by(|a, b| a.rough.cost.total_cmp(&b.rough.cost));
    }

    /// Those that take no longer than a deadline, the cheapest first.
    pub fn within(&self, deadline: f64) -> impl Iterator<Item = &Descended> {
        self.entries.iter().filter(move |entry| entry.time <= deadline).map(|entry| &entry.rough)
    }

    pub fn least_cost(&self, deadline: f64) -> Option<f64> {
        self.within(deadline).next().map(|one| one.cost)
    }

    /// The least cost for each time of flight, the quickest first.
    pub fn trade(&mut self, problem: &Problem, progress: &Progress) -> Result<Vec<FlownTransfer>> {
        loop {
            let is_usable = |&index: &usize| {
                self.entries[index].time <= problem.longest_flight
                    && !matches!(self.entries[index].exact, Exact::Failed)
            };
            let front =
                ever_quicker((0..self.entries.len()).filter(is_usable), |&index| self.entries[index].time);
            if !self.make_exact(problem, front, progress)? {
                break;
            }
        }
        Ok(ever_quicker(self.flown().into_iter(), |one| one.time_of_flight)
            .into_iter()
            .rev()
            .cloned()
            .collect())
    }

    /// Those that no limit holds, the cheapest first, with near copies as one. The cheapest of all comes first even if it is held.
    pub fn local_minima(&mut self, problem: &Problem, progress: &Progress) -> Result<Vec<FlownTransfer>> {
        let unheld = (0..self.entries.len()).filter(|&index| self.entries[index].rough.limit.is_none());
        self.make_exact(problem, unheld.take(MOST_MINIMA).collect(), progress)?;
        self.trade(problem, progress)?;
        let mut minima: Vec<FlownTransfer> = Vec::new();
        for one in self.flown() {
            let is_wanted = one.limit.is_none() || minima.is_empty();
            if is_wanted && !minima.iter().any(|other| other.is_near_copy(one, problem)) {
                minima.push(one.clone());
            }
        }
        Ok(minima)
    }

    /// False if all of these entries have been tried before.
    fn make_exact(
        &mut self,
        problem: &Problem,
        mut indices: Vec<usize>,
        progress: &Progress,
    ) -> Result<bool> {
        indices.retain(|&index| matches!(self.entries[index].exact, Exact::Untried));
        let fly =
            |&index: &usize| FlownTransfer::of(problem, &polished(problem, &self.entries[index].rough)?);
        for (&index, flown) in indices.iter().zip(on_each(&indices, progress, &fly)?) {
            self.entries[index].exact = flown.map_or(Exact::Failed, |flown| Exact::Flown(Box::new(flown)));
        }
        Ok(!indices.is_empty())
    }

    /// The exact ones, the cheapest first. Among free routes, what tells costs apart is noise, so there the quickest is first.
    fn flown(&self) -> Vec<&FlownTransfer> {
        let mut flown = Vec::new();
        for entry in &self.entries {
            if let Exact::Flown(one) = &entry.exact {
                flown.push(&**one);
            }
        }
        flown.sort_by(|a, b| {
            a.cost.max(FREE).total_cmp(&b.cost.max(FREE)).then(a.time_of_flight.total_cmp(&b.time_of_flight))
        });
        flown
    }
}

/// Of transfers that come by rising cost, those that are quicker than all before them.
fn ever_quicker<T>(by_cost: impl Iterator<Item = T>, time_of: impl Fn(&T) -> f64) -> Vec<T> {
    let mut front: Vec<T> = Vec::new();
    for one in by_cost {
        if front.last().is_none_or(|last| time_of(&one) < (1.0 - QUICKER_SHARE) * time_of(last)) {
            front.push(one);
        }
    }
    front
}
