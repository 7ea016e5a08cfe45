//! The deadlines at which the least cost is sought, and how transfers are carried from one to the next.
//!
//! The deadlines are the same whatever the longest flight is, and each is searched from what the shorter ones gave. So a search with a
//! longer limit repeats one with a shorter limit, and goes on. At the end the best transfers are carried back down.

use super::descent::Descended;
use super::pool::Pool;
use super::problem::Problem;
use super::race::{Start, race};
use super::variants::{along_tubes, with_another_burn};
use crate::error::Result;
use crate::progress::Progress;

/// The first deadline: two days at the Moon.
const FIRST_DEADLINE: f64 = 0.45;
/// Each deadline is this many times the one before, so four double the time.
pub(super) const DEADLINE_RATIO: f64 = 1.189_207_115_002_721;
/// So many of the best transfers are carried to the next deadline, are tried on the tubes, and are tried with another burn.
const CARRIED: usize = 8;
const TRIED_ON_TUBES: usize = 3;
const TRIED_WITH_BURN: usize = 5;

/// From the first, or from a shorter one if the longest flight is shorter still, to the first that is past the longest flight.
pub(super) fn deadlines(longest_flight: f64) -> Vec<f64> {
    let last = (longest_flight / FIRST_DEADLINE).log(DEADLINE_RATIO).ceil() as i32;
    (last.min(0)..=last).map(|index| FIRST_DEADLINE * DEADLINE_RATIO.powi(index)).collect()
}

/// What to try at a deadline from what is known already: the best with more time, on the tubes, or with another burn.
pub(super) fn leads(problem: &Problem, pool: &Pool, deadline: f64, most_burns: usize) -> Vec<Start> {
    let is_recent = |one: &&Descended| one.chain.time_of_flight() * DEADLINE_RATIO > 0.999 * deadline;
    let was_hurried =
        |one: &&Descended| one.deadline < deadline && one.chain.time_of_flight() > 0.999 * one.deadline;
    let hurried = pool.within(deadline).filter(is_recent).filter(was_hurried);
    let mut chains: Vec<_> = hurried.take(CARRIED).map(|one| one.chain.clone()).collect();
    if most_burns > 1 {
        for best in pool.within(deadline).take(TRIED_ON_TUBES) {
            let spare_time = deadline - best.chain.time_of_flight();
            chains.extend(along_tubes(problem, &best.chain, spare_time.max(0.1 * deadline)));
        }
        let with_fewer = pool.within(deadline).filter(|one| one.chain.burns().count() < most_burns);
        for one in with_fewer.filter(is_recent).take(TRIED_WITH_BURN) {
            chains.extend(with_another_burn(problem, one));
        }
    }
    chains.into_iter().map(Start::Chain).collect()
}

/// For the longest flight and each deadline below it, hurries the transfers that take a little too long, and are cheaper than any
/// that does not.
pub(super) fn hurry_all(problem: &Problem, pool: &mut Pool, density: f64, progress: &Progress) -> Result<()> {
    for deadline in deadlines(problem.longest_flight).into_iter().rev() {
        let deadline = deadline.min(problem.longest_flight);
        let to_beat = pool.least_cost(deadline).unwrap_or(f64::INFINITY);
        let cheaper = pool.within(1.001 * DEADLINE_RATIO * deadline).take_while(|one| one.cost < to_beat);
        let most = if deadline == problem.longest_flight { 3 * CARRIED } else { CARRIED };
        let starts: Vec<Start> = cheaper
            .take((most as f64 * density).ceil() as usize)
            .map(|one| Start::Chain(one.chain.clone()))
            .collect();
        pool.add(race(problem, &starts, deadline, progress)?);
    }
    Ok(())
}
