//! The search with two or three burns, one deadline at a time: throw from both ends, match the throws, and race the matches.
//!
//! No burn is thrown that costs more than the best transfer so far, so the throws close in as the deadlines grow.

use super::flown::FREE;
use super::guess::Half;
use super::ladder::{DEADLINE_RATIO, leads};
use super::local::velocity_of;
use super::matches::{self, Wanted};
use super::pool::Pool;
use super::problem::Problem;
use super::race::{Start, race};
use super::throws::{Aim, Cloud};
use crate::connection::Side;
use crate::error::Result;
use crate::orbit::Ray;
use crate::progress::Progress;

// These were set by trial, on `benches/transfers.rs`.
/// For a deadline with the full effort, the throws from each end, and the matches that are raced.
const THROWS: f64 = 3000.0;
const MATCHES: f64 = 70.0;
/// So many guesses that come from known transfers are raced with them.
const MOST_LEADS: f64 = 40.0;
/// Shorter flights have fewer minima, and longer ones take longer to fly. Both get less effort, in proportion.
const FULL_EFFORT_TIMES: [f64; 2] = [6.0, 7.5];
const LEAST_EFFORT: f64 = 0.15;
/// So many of the best transfers lend their burns to the next throws.
const FAVORITES: usize = 70;
/// No burn is thrown that is larger than this share of the cost to beat.
const LARGEST_SHARE: f64 = 0.9;
/// Matches may take from this share of the last deadline to this share of their own.
const TIME_SHARES: [f64; 2] = [0.9, 1.05];

pub(super) struct Thrower<'a> {
    problem: &'a Problem,
    pub burns: usize,
    density: f64,
    /// Where in their sequence the next throws begin.
    next_throw: usize,
    /// Those of the last deadline, which serve the next one too.
    last_clouds: [Cloud; 2],
}

impl<'a> Thrower<'a> {
    pub fn new(problem: &'a Problem, burns: usize, density: f64) -> Self {
        Self { problem, burns, density, next_throw: burns << 22, last_clouds: Default::default() }
    }

    /// Adds to the pool what it finds within the next deadline. Returns how many flights it threw.
    pub fn search(&mut self, deadline: f64, pool: &mut Pool, progress: &Progress) -> Result<usize> {
        let problem = self.problem;
        let to_beat = pool.least_cost(deadline);
        if to_beat.is_some_and(|cost| cost < FREE) {
            return Ok(0);
        }
        let [easier, slower] = [deadline / FULL_EFFORT_TIMES[0], FULL_EFFORT_TIMES[1] / deadline];
        let effort = self.density * easier.min(slower).clamp(LEAST_EFFORT, 1.0);
        let largest_burn = LARGEST_SHARE * to_beat.unwrap_or_else(|| boldest_burn(problem, deadline));
        let aim =
            Aim { deadline, largest_burn, count: (THROWS * effort).ceil() as usize, first: self.next_throw };
        self.next_throw += aim.count;
        let cloud = |side: Side| {
            let best = pool.within(deadline).filter(|one| one.chain.burns().count() > 1).take(FAVORITES);
            let favorites: Vec<Half> = best.filter_map(|one| Half::of(&one.chain, side)).collect();
            Cloud::thrown(problem, side, aim, &favorites, progress)
        };
        let fresh = [cloud(Side::Departure)?, cloud(Side::Arrival)?];
        let mut clouds = std::mem::replace(&mut self.last_clouds, fresh);
        for (cloud, fresh) in clouds.iter_mut().zip(&self.last_clouds) {
            cloud.add(fresh);
        }

        let wanted = Wanted {
            times: TIME_SHARES[0] * deadline / DEADLINE_RATIO..TIME_SHARES[1] * deadline,
            burns_between: self.burns == 3,
            count: (MATCHES * effort).ceil() as usize,
        };
        let mut starts = leads(problem, pool, deadline, self.burns);
        starts.truncate((MOST_LEADS * self.density) as usize);
        starts.extend(matches::best(problem, clouds, &wanted).into_iter().map(Start::Guess));
        pool.add(race(problem, &starts, deadline, progress)?);
        Ok(2 * aim.count)
    }
}

/// With nothing to beat, a burn may have to turn the craft around and send it straight to the other orbit.
fn boldest_burn(problem: &Problem, deadline: f64) -> f64 {
    const LOOKS: u32 = 16;
    let around = |end: usize| {
        let end = &problem.ends[end];
        (0..LOOKS).map(|look| end.state_at(Ray::on_orbit(end.period() * f64::from(look) / f64::from(LOOKS))))
    };
    let speeds: f64 = (0..2).flat_map(around).map(|state| velocity_of(&state).norm()).sum();
    let distances =
        around(0).flat_map(|from| around(1).map(move |to| (Side::Arrival.outward(&to) - from).xyz().norm()));
    speeds / f64::from(LOOKS) + 1.5 * distances.fold(f64::INFINITY, f64::min) / deadline
}
