//! Where a leg that was found without series reaches its fiber, |s₅| = δ.
//!
//! In the series' style, s₅ is by how much a state's linear hyperbolic coordinate exceeds that of the orbit on the
//! center manifold that it shadows. That needs no series: deep in the neck, the orbit is the nearest state that would
//! never have left it in the past.

use super::fates::Verdict;
use super::newton::TOLERANCE;
use super::{Problem, Side, Solution};
use crate::flow::{Flight, Tangents};
use crate::manifold::FIBER_OFFSET;
use crate::model::{State, reversed};
use crate::progress::BATCH;
use crate::slice::{Neck, Nudge};
use arrayvec::ArrayVec;

/// The share of its stay in the neck after which a leg is about as near as it comes to the center manifold.
const DEEPEST: f64 = 0.55;
/// The distance to the orbit there is bisected to this share of itself. The time is good to about as much.
const RESOLUTION: f64 = 1e-4;
/// Beside the small body the distance does not grow steadily, so it is looked at this often before it is bisected.
const LOOK_INTERVAL: f64 = 0.125;
const HALVINGS: i32 = 14;

/// A leg between the section and its fiber.
#[derive(Debug, Clone, Copy)]
pub(super) struct Timed {
    pub time: f64,
    /// Where the orbit that it shadows is then.
    pub base: State,
    pub min_distance: f64,
    pub max_z: f64,
}

impl Problem {
    /// For up to [`BATCH`] connections, the state of the orbit that one side's leg shadows when it reaches its fiber,
    /// with time running into the `neck`.
    pub fn bases(&self, neck: &Neck, side: Side, solutions: &[Solution]) -> Vec<State> {
        let places: Vec<_> = solutions.iter().map(|solution| solution.unknowns).collect();
        let verdicts = self.verdicts(neck, side, &places, TOLERANCE / self.defect_weight);
        let base =
            |(leg, verdict): (Option<Timed>, &Verdict)| leg.map_or(verdict.nudge.state, |leg| leg.base);
        legs(neck, &verdicts).into_iter().zip(&verdicts).map(base).collect()
    }
}

/// Times up to [`BATCH`] legs that lie on the neck's border.
pub(super) fn legs(neck: &Neck, verdicts: &[Verdict]) -> ArrayVec<Option<Timed>, BATCH> {
    let fly = |mut flights: ArrayVec<Flight, BATCH>| {
        neck.flow.fly(&mut flights, Tangents::None);
        flights
    };
    let to_last_crossing = |Verdict { nudge, exit_time, .. }: &Verdict| {
        Flight::to_crossing(nudge.state, nudge.crossings, if nudge.crossings > 0 { *exit_time } else { 0.0 })
    };
    let onward = |(flight, verdict): (Flight, &Verdict)| Flight {
        end_time: flight.time + DEEPEST * (verdict.exit_time - flight.time),
        final_crossing: None,
        ..flight
    };
    let crossed = fly(verdicts.iter().map(to_last_crossing).collect());
    let deep = fly(crossed.into_iter().zip(verdicts).map(onward).collect());

    let back = |(flight, verdict): (&Flight, &Verdict)| {
        neck.nudge(reversed(&flight.state), 0.1 * verdict.growth.powf(-DEEPEST))
    };
    let nudges: ArrayVec<Nudge, BATCH> = deep.iter().zip(verdicts).map(back).collect();
    let straddles = neck.straddles(&nudges, |straddle| straddle.width() <= RESOLUTION * straddle.bound());

    // Leg and orbit fly back together until they are first δ apart.
    let pair = |i: usize| {
        let (nudge, straddle) = (&nudges[i], straddles[i]?);
        let starts = [nudge.state, nudge.state + nudge.direction * straddle.middle()];
        Some(starts.map(|state| Flight { is_watched: false, ..Flight::new(state, deep[i].time) }))
    };
    let mut pairs: Vec<Flight> = (0..verdicts.len()).filter_map(pair).flatten().collect();
    let trajectories = neck.flow.trajectories(&mut pairs);
    let mut trajectories = trajectories.as_chunks().0.iter();
    let on_fiber = |i: usize| {
        let [leg, orbit] = straddles[i].and_then(|_| trajectories.next())?;
        let is_past = |time: f64| neck.outward(&(orbit.state_at(time) - leg.state_at(time))) >= FIBER_OFFSET;
        let mut looks = (1..=(deep[i].time / LOOK_INTERVAL) as usize).map(|look| look as f64 * LOOK_INTERVAL);
        let past = looks.find(|&time| is_past(time))?;
        let halved = |time: f64, halving| {
            Some(time - LOOK_INTERVAL * 0.5_f64.powi(halving))
                .filter(|&sooner| is_past(sooner))
                .unwrap_or(time)
        };
        let time = (1..=HALVINGS).fold(past, halved);
        Some((deep[i].time - time, reversed(&orbit.state_at(time))))
    };
    let fibers: ArrayVec<Option<(f64, State)>, BATCH> = (0..verdicts.len()).map(on_fiber).collect();

    let whole = |(verdict, fiber): (&Verdict, &Option<(f64, _)>)| {
        Flight::new(verdict.nudge.state, fiber.map_or(0.0, |(time, _)| time))
    };
    let timed = |(Flight { min_distance, max_z, .. }, fiber): (Flight, &Option<_>)| {
        fiber.map(|(time, base)| Timed { time, base, min_distance, max_z })
    };
    fly(verdicts.iter().zip(&fibers).map(whole).collect()).into_iter().zip(&fibers).map(timed).collect()
}
