//! The connections that leave or reach one periodic orbit, with the other end open.
//!
//! The orbit's tube is a ring of trajectories. Some pass through the other neck and some turn back, and on each border
//! between the two kinds lies one that does neither: it stays in the neck for ever. Bisection finds those borders.

use super::approach::to_mouth;
use crate::connection::formulation::SavedEnds;
use crate::connection::legs::Legs;
use crate::connection::problem::Problem;
use crate::connection::side::Side;
use crate::connection::solution::{Solution, merge_duplicates};
use crate::error::Result;
use crate::flow::{Flight, Outcome, Tangents};
use crate::model::State;
use crate::orbit::{Neck, OrbitTube, Ray};
use crate::progress::{Batch, Progress, Stage};

/// Trajectories on each side of the tube. A pair of routes is missed while it is closer than this divides a turn, which it is
/// only just after its birth or after many crossings.
const RAYS: usize = 1536;
/// So many halvings bring the gap between two rays down to the tube's noise.
const HALVINGS: usize = 30;
/// A border is a connection if the equations of one hold this near it. Where fates part at a graze, they hold nowhere near.
const SAME_CROSSING: f64 = 1e-6;

/// The connections with the fewest of these crossings that has any, and that number; or else the last that was tried.
///
/// `tube` runs away from the orbit at `side`, so an arrival's is that of the reversed orbit. `neck` is the other side's.
pub(crate) fn connections(
    problem: &Problem,
    (side, tube): (Side, &OrbitTube),
    neck: &Neck,
    crossings: &[u32],
    progress: &Progress,
) -> Result<(u32, Vec<Solution>)> {
    let rays = tube.rays(RAYS);
    let mut trials: Vec<Flight> = rays.iter().map(|&ray| trial(tube, ray, 0)).collect();
    for &count in crossings {
        let problem = problem.with_crossings(count);
        let legs = &problem.legs;
        let passes: Vec<bool> = if legs.flow.via.is_near() {
            trials = fly_on(neck, &trials, count, progress)?;
            trials.iter().map(|trial| neck.has_passed(trial) && trial.crossings == count).collect()
        } else {
            let fly =
                |rays: &[Ray], passes: &mut [bool]| passes.copy_from_slice(&fates(legs, tube, neck, rays));
            progress.map_batches(Stage::Propagate, &rays, false, fly)?
        };
        let borders: Vec<[Ray; 2]> = (1..rays.len())
            .filter(|&i| rays[i - 1].side == rays[i].side && passes[i - 1] != passes[i])
            .map(|i| if passes[i] { [rays[i], rays[i - 1]] } else { [rays[i - 1], rays[i]] })
            .collect();
        let last_crossings =
            progress.map_batches(Stage::Refine, &borders, State::zeros(), |batch, states| {
                states.copy_from_slice(&last_crossings(legs, side, tube, &bisect(legs, tube, neck, batch)));
            })?;
        let found = solutions_at(&problem, &last_crossings, progress)?;
        if !found.is_empty() {
            return Ok((count, found));
        }
    }
    Ok((crossings[crossings.len() - 1], Vec::new()))
}

/// A flight that ends when it is known whether it passes after so many crossings.
fn trial(tube: &OrbitTube, ray: Ray, crossings: u32) -> Flight {
    let Flight { state, time, .. } = tube.flight(ray, 0.0);
    Flight { time, ..Neck::trial(state, crossings) }
}

/// Sends on those trials that have neither left nor crashed, until their fate after so many crossings is known.
fn fly_on(neck: &Neck, trials: &[Flight], crossings: u32, progress: &Progress) -> Result<Vec<Flight>> {
    progress.map_batches(Stage::Propagate, trials, trials[0], |batch, flown| {
        flown.copy_from_slice(batch);
        let goes_on = |trial: &Flight| {
            trial.time < 0.0 && trial.outcome == Outcome::Elapsed || trial.outcome == Outcome::Section
        };
        let going: Batch<usize> = (0..batch.len()).filter(|&i| goes_on(&batch[i])).collect();
        let mut flights: Batch<Flight> =
            going.iter().map(|&i| Flight { final_crossing: Some(crossings + 1), ..batch[i] }).collect();
        neck.flow.fly(&mut flights, Tangents::None);
        for (i, flight) in going.into_iter().zip(flights) {
            flown[i] = flight;
        }
    })
}

/// The time by which a ray has made its crossings, or never will.
fn time_limit(legs: &Legs) -> f64 {
    2.0 * (legs.time_limit(Side::Departure) - legs.time_limit(Side::Arrival))
}

/// Whether each of up to a batch of rays ends on the far side of the neck from the small body, after the legs' crossings.
fn fates(legs: &Legs, tube: &OrbitTube, neck: &Neck, rays: &[Ray]) -> Batch<bool> {
    let mut trials: Batch<Flight> = rays.iter().map(|&ray| trial(tube, ray, legs.crossings)).collect();
    let mut misses_neck: Batch<bool> = rays.iter().map(|_| false).collect();
    if !legs.flow.via.is_near() {
        let entries = to_mouth(legs, neck, &trials, legs.crossings, time_limit(legs));
        misses_neck = entries.iter().map(|entry| entry.outcome != Outcome::Elapsed).collect();
        trials = entries.iter().map(|entry| Neck::trial(entry.state, 0)).collect();
    }
    neck.flow.fly(&mut trials, Tangents::None);
    trials.iter().zip(misses_neck).map(|(trial, misses_neck)| misses_neck || neck.has_passed(trial)).collect()
}

/// For up to a batch of pairs of rays, of which the first passes and the second does not, the last that passes.
fn bisect(legs: &Legs, tube: &OrbitTube, neck: &Neck, pairs: &[[Ray; 2]]) -> Batch<Ray> {
    let mut pairs: Batch<[Ray; 2]> = pairs.iter().copied().collect();
    let middle = |[a, b]: &[Ray; 2]| Ray { phase: 0.5 * (a.phase + b.phase), ..*a };
    for _ in 0..HALVINGS {
        let middles: Batch<Ray> = pairs.iter().map(middle).collect();
        for (pair, passes) in pairs.iter_mut().zip(fates(legs, tube, neck, &middles)) {
            pair[usize::from(!passes)] = middle(pair);
        }
    }
    pairs.iter().map(|&[passing, _]| passing).collect()
}

/// A connection's last crossing is the first one of a leg that runs backward.
fn last_crossings(legs: &Legs, side: Side, tube: &OrbitTube, rays: &[Ray]) -> Batch<State> {
    let before = if side == Side::Departure { legs.crossings - 1 } else { 0 };
    let mut flights: Batch<Flight> =
        rays.iter().map(|&ray| Flight { end_time: time_limit(legs), ..trial(tube, ray, before) }).collect();
    legs.inner_flow().fly(&mut flights, Tangents::None);
    flights.iter().map(|flight| side.outward(&flight.state)).collect()
}

/// The states that are last crossings of connections, as those, by rising time of flight.
fn solutions_at(problem: &Problem, states: &[State], progress: &Progress) -> Result<Vec<Solution>> {
    let saved: Vec<SavedEnds> =
        states.iter().map(|&last_crossing| SavedEnds { coordinates: None, last_crossing }).collect();
    let is_true = |(found, state): (Option<Solution>, &State)| {
        found.filter(|found| (found.last_crossing - state).norm() < SAME_CROSSING && problem.allows(found))
    };
    let mut found: Vec<Solution> =
        problem.recover(&saved, progress)?.into_iter().zip(states).filter_map(is_true).collect();
    merge_duplicates(&mut found);
    found.sort_by(|a, b| a.time_of_flight().total_cmp(&b.time_of_flight()));
    Ok(found)
}
