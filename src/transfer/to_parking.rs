//! The search with a parking orbit at one end or both, one deadline at a time: throw from the other end, price the approaches, and race
//! the best of them.

use super::approaches::{Approach, Underway, Way, fly_on};
use super::flown::FREE;
use super::guess::Half;
use super::homing;
use super::ladder::{DEADLINE_RATIO, leads};
use super::pool::Pool;
use super::precision::Precision;
use super::problem::Problem;
use super::race::{Start, on_each, race};
use super::throws::{Aim, Throws, direction, spread};
use crate::connection::Side;
use crate::error::Result;
use crate::model::{Body, Point};
use crate::orbit::{Parking, Ray};
use crate::progress::Progress;
use nalgebra::Vector3;
use rayon::prelude::*;
use std::f64::consts::{PI, TAU};

// These were set by trial, on `benches/missions.rs`.
/// For a deadline with the full effort: the throws, the flights along the tube, the burns at flybys, and the approaches that are raced.
const THROWS: f64 = 2000.0;
const DRIFTS: f64 = 600.0;
const FLYBY_BURNS: f64 = 2000.0;
const RACED: f64 = 24.0;
/// So many guesses that come from known transfers are raced with them.
const MOST_LEADS: f64 = 12.0;
/// Past this deadline flights take longer to fly, and get less effort in proportion.
const FULL_EFFORT_TIME: f64 = 7.0;
/// So many of the best transfers lend their burns to the next throws.
const FAVORITES: usize = 30;
/// Mending a miss is taken to cost this many times its size.
const MISS_PRICE: f64 = 1.3;
/// Approaches may take from this share of the last deadline to this share of their own.
const TIME_SHARES: [f64; 2] = [0.95, 1.05];
/// Two approaches are alike if they leave within this share of a turn, and take the same time to this share.
const ALIKE: f64 = 0.04;
/// A burn at a close pass leaves the small body with up to this many times the least speed that reaches the parking orbit.
const MOST_HASTE: f64 = 1.5;

pub(super) struct ParkingSearch<'a> {
    problem: &'a Problem,
    /// The end that throws, and the other.
    from: Side,
    parking: Parking,
    /// The most, less the one onto the parking orbit.
    spare_burns: usize,
    burns: usize,
    density: f64,
    /// Where in their sequence the next throws begin.
    next_throw: usize,
    /// Those that took too long for the last deadline.
    later: Vec<Approach>,
}

impl<'a> ParkingSearch<'a> {
    /// `None` if neither end is a parking orbit.
    pub fn new(problem: &'a Problem, burns: usize, density: f64) -> Option<Self> {
        // Of two, the target is an entry, or else the large body's, or else the lower.
        let rank = |parking: &Parking| (parking.is_entry, !parking.body.is_small(), -parking.radius);
        let (from, parking) = match problem.ends.each_ref().map(|end| end.parking()) {
            [Some(departure), Some(arrival)] if rank(departure) > rank(arrival) => {
                (Side::Arrival, *departure)
            }
            [_, Some(arrival)] => (Side::Departure, *arrival),
            [departure, None] => (Side::Arrival, *departure?),
        };
        let spare_burns = burns.checked_sub(usize::from(!parking.is_entry))?;
        Some(Self {
            problem,
            from,
            parking,
            spare_burns,
            burns,
            density,
            next_throw: burns << 22,
            later: Vec::new(),
        })
    }

    /// Adds to the pool what it finds within the next deadline. Returns how many flights it threw.
    pub fn search(&mut self, deadline: f64, pool: &mut Pool, progress: &Progress) -> Result<usize> {
        if pool.least_cost(deadline).is_some_and(|cost| cost < FREE) {
            return Ok(0);
        }
        let effort = self.density * (FULL_EFFORT_TIME / deadline).min(1.0);
        let count = |usual: f64| (usual * effort).ceil() as usize;
        let longest = TIME_SHARES[1] * DEADLINE_RATIO * deadline;
        let throws =
            || if self.spare_burns > 0 { self.throws(deadline, count(THROWS), pool) } else { Vec::new() };
        let (mut starts, thrown) = rayon::join(|| self.drifts(deadline, count(DRIFTS)), throws);
        starts.extend(thrown);
        let mut seen = fly_on(self.problem, &self.parking, &starts, longest, progress)?;
        seen.flybys.retain(|flyby| {
            flyby.way.burns.len() < self.spare_burns.min(2) && flyby.way.duration() < deadline
        });
        let from_flybys = self.flyby_burns(&seen.flybys, deadline, count(FLYBY_BURNS));
        seen.approaches
            .extend(fly_on(self.problem, &self.parking, &from_flybys, longest, progress)?.approaches);
        self.next_throw += count(THROWS);

        seen.approaches.append(&mut self.later);
        let is_too_long = |one: &Approach| one.way.duration() > TIME_SHARES[1] * deadline;
        let (later, in_time) = seen.approaches.into_iter().partition(is_too_long);
        self.later = later;
        let best = self.most_promising(in_time, deadline, pool, count(RACED));
        let chain_of = |one: &Approach| {
            homing::chain(
                self.problem,
                (self.from, &self.parking),
                one,
                one.way.burns.len() < self.spare_burns,
            )
        };
        let mut guesses = leads(self.problem, pool, deadline, self.burns);
        guesses.truncate((MOST_LEADS * self.density) as usize);
        guesses.extend(on_each(&best, progress, &chain_of)?.into_iter().flatten().map(Start::Chain));
        pool.add(race(self.problem, &guesses, deadline, progress)?);
        Ok(starts.len() + from_flybys.len())
    }

    /// No two are alike.
    fn most_promising(
        &self,
        mut all: Vec<Approach>,
        deadline: f64,
        pool: &Pool,
        count: usize,
    ) -> Vec<Approach> {
        // Quicker ones have had their own deadline, if any has been searched.
        if pool.least_cost(deadline).is_some() {
            all.retain(|one| one.way.duration() > TIME_SHARES[0] * deadline / DEADLINE_RATIO);
        }
        let price = |one: &Approach| one.cost + MISS_PRICE * one.miss;
        all.sort_by(|a, b| price(a).total_cmp(&price(b)));
        let end = &self.problem.ends[self.from as usize];
        let are_alike = |a: &Way, b: &Way| {
            (a.ray.side == b.ray.side && a.burns.len() == b.burns.len())
                && end.apart(a.ray.later(a.drift), b.ray.later(b.drift)) < ALIKE * end.period()
                && (a.duration() - b.duration()).abs() < ALIKE * deadline
        };
        let mut kept: Vec<Approach> = Vec::new();
        for one in all {
            if kept.len() < count && !kept.iter().any(|other| are_alike(&one.way, &other.way)) {
                kept.push(one);
            }
        }
        kept
    }

    /// Trajectories of the tube, if there is one and there is time to leave along it.
    fn drifts(&self, deadline: f64, count: usize) -> Vec<Underway> {
        let end = &self.problem.ends[self.from as usize];
        if end.time_to_leave().is_none_or(|time| time > 2.0 * deadline) {
            return Vec::new();
        }
        let drift = |index: usize| {
            let [phase, across, ..] = spread(self.next_throw + index / 2);
            let side = if index.is_multiple_of(2) { 1.0 } else { -1.0 };
            let ray = Ray { side, phase: phase * end.period(), across: TAU * across };
            let way = Way { ray, drift: 0.0, burns: Default::default() };
            Underway { way, state: end.gate(ray, Precision::Rough).state }
        };
        (0..count).into_par_iter().map(drift).collect()
    }

    fn throws(&self, deadline: f64, count: usize, pool: &Pool) -> Vec<Underway> {
        if let Some(own) = self.problem.ends[self.from as usize].parking() {
            return (0..count)
                .map(|index| self.launch(own, deadline, spread(self.next_throw + index)))
                .collect();
        }
        let largest_burn = match pool.least_cost(deadline) {
            Some(to_beat) => (to_beat - self.least_insertion()).max(0.05 * to_beat),
            None => self.needed_speed(deadline),
        };
        let aim = Aim { deadline, largest_burn, count, first: self.next_throw };
        let best = pool.within(deadline).take(FAVORITES);
        let favorites: Vec<Half> = best
            .filter_map(|one| Half::of(&one.chain, self.from))
            .filter(|half| half.is_within(largest_burn))
            .collect();
        let throws = Throws::new(self.problem, self.from, aim, &favorites);
        let underway = |index: usize| {
            let (origin, burn) = throws.nth(index);
            let way = Way { ray: origin.ray, drift: origin.drift, burns: Default::default() };
            Underway { way, state: origin.state }.burning(burn)
        };
        (0..count).map(underway).collect()
    }

    /// A throw from another parking orbit, by six numbers between 0 and 1: down toward the same body, or else away from its own.
    fn launch(
        &self,
        own: &Parking,
        deadline: f64,
        [angle, node, tilt, size, turn, lean]: [f64; 6],
    ) -> Underway {
        let any = if self.problem.is_planar() { PI * tilt.round() } else { (1.0 - 2.0 * tilt).acos() };
        let state = own.state(TAU * angle, TAU * node, own.inclination.unwrap_or(any));
        let forward = own.body.sees(&state).velocity / own.speed();
        let burn = if own.body == self.parking.body {
            (direction(self.problem, turn, lean) * 0.5 - forward) * (own.speed() * size * size)
        } else {
            let left_over = size * self.needed_speed(deadline);
            forward * (left_over.hypot(2.0_f64.sqrt() * own.speed()) - own.speed())
        };
        let way = Way { ray: Ray::on_orbit(angle * own.period()), drift: 0.0, burns: Default::default() };
        Underway { way, state }.burning(burn)
    }

    /// So many burns at some flybys, nearly along the velocity. The cheapest flybys get the most.
    fn flyby_burns(&self, flybys: &[Underway], deadline: f64, count: usize) -> Vec<Underway> {
        let small = Body::small(&self.problem.field);
        let burn_to_leave = |flyby: &Underway, left_over: f64| {
            let pass = small.sees(&flyby.state);
            (left_over.powi(2) + 2.0 * small.mass / pass.position.norm()).sqrt() - pass.velocity.norm()
        };
        let price = |flyby: &Underway| flyby.way.cost() + burn_to_leave(flyby, self.speed_to_fall()).abs();
        let mut flybys: Vec<&Underway> = flybys.iter().collect();
        flybys.sort_by(|a, b| price(a).total_cmp(&price(b)));
        let burning = |index: usize| {
            let [which, haste, turn, tilt, lean, _] = spread(self.next_throw + index);
            let flyby = flybys[(which * which * flybys.len() as f64) as usize];
            let size =
                burn_to_leave(flyby, haste.sqrt() * self.needed_speed(deadline - flyby.way.duration()));
            let forward: Vector3<f64> = small.sees(&flyby.state).velocity.normalize();
            flyby.burning((forward + direction(self.problem, turn, tilt) * (0.4 * lean * lean)) * size)
        };
        (0..count.min(8 * flybys.len())).map(burning).collect()
    }

    /// The least speed with which a craft must leave the small body to fall to a parking orbit of the large one, as in Hohmann's transfer.
    fn speed_to_fall(&self) -> f64 {
        let distance = self.parking.body.x;
        distance * (1.0 - (2.0 * self.parking.radius / (distance + self.parking.radius)).sqrt())
    }

    /// About the most speed that it can take to get to the parking orbit in some time.
    fn needed_speed(&self, time: f64) -> f64 {
        let field = &self.problem.field;
        if self.parking.body.is_small() {
            return 0.5 + 2.0 * field.libration_x(Point::L1) / time;
        }
        (MOST_HASTE * self.speed_to_fall()).max(field.far_x / time.max(0.3))
    }

    /// The least burn onto the parking orbit, for a craft that has just the energy of L1.
    fn least_insertion(&self) -> f64 {
        if self.parking.is_entry {
            return 0.0;
        }
        let (field, parking) = (&self.problem.field, &self.parking);
        let at_rest = field.potential(&(Vector3::x() * field.libration_x(Point::L1)));
        let speed = (2.0 * (field.potential(&parking.state(0.0, 0.0, 0.0).xyz()) - at_rest)).sqrt();
        (speed - parking.radius - parking.speed()).max(0.0)
    }
}
