//! Many flights away from one end, each with one burn, as a cloud of the states that they pass.
//!
//! A throw burns on the orbit or somewhere along its tube, in any direction, with any size up to a bound. They are spread by a
//! Kronecker sequence, so a search is the same every time, and fills the space more evenly than chance would.

use super::guess::Half;
use super::local::{velocity_of, with_burn};
use super::precision::Precision;
use super::problem::Problem;
use super::sampling::fly_sampled;
use crate::connection::Side;
use crate::error::Result;
use crate::flow::{Flight, Leeway, Outcome, Tangents};
use crate::model::{Scales, State};
use crate::orbit::Ray;
use crate::progress::{Progress, Stage};
use nalgebra::Vector3;
use std::f64::consts::TAU;

/// A throw that stays bound to a body is followed for so many turns around it.
const MOST_TURNS: f64 = 5.0;
/// A throw coasts for this share of the deadline at most, since the other end's comes to meet it.
const COAST_SHARE: f64 = 0.72;
/// It may sink to this share of the least distance, since many of the best transfers pass right at that.
pub(super) const DEEPEST: f64 = 0.6;
/// The error of each of its steps. Matches are far less close than that.
pub(super) const THROW_ERROR: f64 = 2e-7;
/// Its states are kept this many radians of its motion apart. So are the places to throw from on an orbit, and on a tube.
const STATE_ANGLE: f64 = 0.9;
const ORBIT_ANGLE: f64 = 0.02;
const TUBE_ANGLE: f64 = 0.3;
// These were set by trial, on `benches/transfers.rs`.
/// This share of the throws is near a favorite. Half of the others start on the tube.
const FAVORITE_SHARE: f64 = 0.4;
/// Near a favorite, a throw starts up to this much sooner or later, turns up to so many radians, and has these shares of its size.
const MOST_SHIFT: f64 = 0.8;
const MOST_TURN: f64 = 0.5;
const SIZE_SHARES: [f64; 2] = [0.3, 1.1];
/// Elsewhere, a burn's part along the velocity is stretched by up to this many times itself.
const MOST_LEAN: f64 = 4.0;

/// A state that a throw passes, in the true direction of time.
#[derive(Clone, Copy)]
pub(super) struct Passed {
    pub position: Vector3<f32>,
    pub velocity: Vector3<f32>,
    /// Since its gate.
    pub time: f32,
    /// The size of its burn.
    pub cost: f32,
    /// Which of the cloud's throws it is.
    pub throw: u32,
    pub side: Side,
}

#[derive(Default)]
pub(super) struct Cloud {
    /// Each with the whole of its coast.
    pub throws: Vec<Half>,
    pub states: Vec<Passed>,
}

/// What throws are wanted.
#[derive(Clone, Copy)]
pub(super) struct Aim {
    pub deadline: f64,
    pub largest_burn: f64,
    pub count: usize,
    /// Where in the sequence they begin.
    pub first: usize,
}

/// A place to throw from, in its end's direction of time.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub ray: Ray,
    pub drift: f64,
    pub state: State,
    /// A burn that has served well near it.
    favorite: Option<Vector3<f64>>,
}

/// A point of the Kronecker sequence in the unit cube, whose steps are the square roots of primes.
pub(super) fn spread(index: usize) -> [f64; 6] {
    [2.0, 3.0, 5.0, 7.0, 11.0, 13.0].map(|prime: f64| (index as f64 * prime.sqrt()).fract())
}

/// A unit vector, by two numbers between 0 and 1. It lies in the plane if the problem does.
pub(super) fn direction(problem: &Problem, turn: f64, tilt: f64) -> Vector3<f64> {
    let height = if problem.is_planar() { 0.0 } else { 2.0 * tilt - 1.0 };
    let (sin, cos) = (TAU * turn).sin_cos();
    Vector3::new(cos, sin, 0.0) * (1.0 - height * height).sqrt() + Vector3::z() * height
}

/// The sequence of throws from one end.
pub(super) struct Throws<'a> {
    problem: &'a Problem,
    aim: Aim,
    on_orbit: Vec<Origin>,
    on_tube: Vec<Origin>,
    favored: Vec<Origin>,
}

impl<'a> Throws<'a> {
    /// `favorites` are the throws of the best transfers so far. A burn that serves well once often does so again, so many throws are
    /// near those.
    pub fn new(problem: &'a Problem, side: Side, aim: Aim, favorites: &[Half]) -> Self {
        Self {
            problem,
            aim,
            on_orbit: on_orbit(problem, side),
            on_tube: on_tube(problem, side, aim),
            favored: near(problem, side, aim, favorites),
        }
    }

    /// Where it is thrown from, and its burn.
    pub fn nth(&self, index: usize) -> (Origin, Vector3<f64>) {
        let [kind, place, for_burn @ ..] = spread(self.aim.first + index);
        let among = if kind < FAVORITE_SHARE && !self.favored.is_empty() {
            &self.favored
        } else if index.is_multiple_of(2) && !self.on_tube.is_empty() {
            &self.on_tube
        } else {
            &self.on_orbit
        };
        let origin = among[(place * among.len() as f64) as usize];
        (origin, origin.burn(self.problem, self.aim, for_burn))
    }
}

impl Origin {
    /// A burn from here, by four numbers between 0 and 1.
    fn burn(&self, problem: &Problem, aim: Aim, [size, turn, tilt, lean]: [f64; 4]) -> Vector3<f64> {
        let anywhere = direction(problem, turn, tilt);
        if let Some(burn) = self.favorite {
            let [least, most] = SIZE_SHARES;
            return (burn + anywhere * (burn.norm() * MOST_TURN * lean)) * (least + (most - least) * size);
        }
        // Burns along the velocity or against it change the energy most, so they get more than their share.
        let forward = velocity_of(&self.state).try_normalize(0.0).unwrap_or_default();
        (anywhere + forward * (forward.dot(&anywhere) * MOST_LEAN * lean * lean)).normalize()
            * (aim.largest_burn * size)
    }
}

impl Cloud {
    pub fn add(&mut self, other: &Self) {
        let first = self.throws.len() as u32;
        self.throws.extend(&other.throws);
        self.states
            .extend(other.states.iter().map(|&passed| Passed { throw: first + passed.throw, ..passed }));
    }

    /// The states along the first so many [`Throws`] from an end.
    pub fn thrown(
        problem: &Problem,
        side: Side,
        aim: Aim,
        favorites: &[Half],
        progress: &Progress,
    ) -> Result<Self> {
        let sequence = Throws::new(problem, side, aim, favorites);
        let leeway = Leeway::new(THROW_ERROR, 0.0, 0.0);
        let throw = |index: usize| {
            let (origin, burn) = sequence.nth(index);
            let state = with_burn(&origin.state, &burn);
            let bound_coast = MOST_TURNS * problem.field.quickest_turn(&state);
            let coast = (aim.deadline - origin.drift).min(COAST_SHARE * aim.deadline).min(bound_coast);
            let half = Half { ray: origin.ray, drift: origin.drift, throw: Some((burn, coast)) };
            (half, Flight { leeway, ..Precision::Rough.flight(state, coast) })
        };
        let indices: Vec<usize> = (0..aim.count).collect();
        let flown = progress.map_batches(Stage::Propagate, &indices, None, |batch, flown| {
            let (throws, mut flights): (Vec<Half>, Vec<Flight>) =
                batch.iter().map(|&index| throw(index)).unzip();
            let mut states = Vec::new();
            fly_sampled(
                problem,
                problem.flow(DEEPEST),
                &mut flights,
                STATE_ANGLE,
                &mut |index, time, state| {
                    let (Half { drift, throw, .. }, state) = (throws[index], side.outward(state));
                    states.push(Passed {
                        position: state.xyz().cast(),
                        velocity: velocity_of(&state).cast(),
                        time: (drift + time) as f32,
                        cost: throw.map_or(0.0, |(burn, _)| burn.norm() as f32),
                        throw: batch[index] as u32,
                        side,
                    });
                },
            );
            // Lanes finish in an order that depends on the batch, and so on the number of threads.
            states.sort_by_key(|passed: &Passed| passed.throw);
            flown[0] = Some((throws, states));
        })?;
        let mut cloud = Self::default();
        for (throws, states) in flown.into_iter().flatten() {
            cloud.throws.extend(throws);
            cloud.states.extend(states);
        }
        Ok(cloud)
    }
}

fn on_orbit(problem: &Problem, side: Side) -> Vec<Origin> {
    let end = &problem.ends[side as usize];
    let mut origins = Vec::new();
    let mut phase = 0.0;
    while phase < end.period() {
        let ray = Ray { side: 0.0, phase, across: TAU * spread(origins.len())[1] };
        let state = end.state_at(ray);
        origins.push(Origin { ray, drift: 0.0, state, favorite: None });
        phase += ORBIT_ANGLE / Scales::at(&problem.field, &state).turning;
    }
    origins
}

/// Those that have left the orbit well enough to differ from it, and leave time for the rest.
fn on_tube(problem: &Problem, side: Side, aim: Aim) -> Vec<Origin> {
    let end = &problem.ends[side as usize];
    let Some(time_to_leave) = end.time_to_leave() else { return Vec::new() };
    let (earliest, latest) = (0.5 * time_to_leave, 0.9 * aim.deadline);
    if earliest > latest {
        return Vec::new();
    }
    let ray = |index: usize| {
        let [phase, across, ..] = spread(aim.first + index);
        Ray {
            side: if index.is_multiple_of(2) { 1.0 } else { -1.0 },
            phase: phase * end.period(),
            across: TAU * across,
        }
    };
    let rays: Vec<Ray> = (0..aim.count / 16).map(ray).collect();
    let mut flights: Vec<Flight> = rays
        .iter()
        .map(|&ray| Precision::Rough.flight(end.gate(ray, Precision::Rough).state, latest))
        .collect();
    let mut origins = vec![Vec::new(); rays.len()];
    fly_sampled(problem, problem.flow(1.0), &mut flights, TUBE_ANGLE, &mut |index, drift, &state| {
        if drift > earliest {
            origins[index].push(Origin { ray: rays[index], drift, state, favorite: None });
        }
    });
    origins.concat()
}

/// Places around those from which some favorites were thrown.
fn near(problem: &Problem, side: Side, aim: Aim, favorites: &[Half]) -> Vec<Origin> {
    let end = &problem.ends[side as usize];
    let shifted = |(index, favorite): (usize, &Half)| {
        let [nearer, later, aside, ..] =
            spread(aim.first + index).map(|share| MOST_SHIFT * (2.0 * share - 1.0).powi(3));
        let drift = if favorite.ray.is_on_orbit() {
            0.0
        } else {
            (favorite.drift + later - nearer).clamp(0.0, aim.deadline)
        };
        let ray = Ray { across: favorite.ray.across + aside, ..favorite.ray.later(nearer) };
        Origin {
            ray,
            drift,
            state: end.gate(ray, Precision::Rough).state,
            favorite: favorite.throw.map(|(burn, _)| burn),
        }
    };
    let origins: Vec<Origin> =
        favorites.iter().cycle().take(aim.count / 4).enumerate().map(shifted).collect();
    let mut flights: Vec<Flight> =
        origins.iter().map(|origin| Precision::Rough.flight(origin.state, origin.drift)).collect();
    problem.flow(1.0).fly(&mut flights, Tangents::None);
    let flown = origins.into_iter().zip(flights).filter(|(_, flight)| flight.outcome == Outcome::Elapsed);
    flown.map(|(origin, flight)| Origin { state: flight.state, ..origin }).collect()
}
