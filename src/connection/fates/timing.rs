//! Where a leg that was found without series reaches its fiber, |s₅| = δ.
//!
//! A leg never quite arrives, so its time of flight is counted up to where it is δ from the orbit that it shadows. In the
//! series' style, that distance is by how much the leg's linear hyperbolic coordinate exceeds the orbit's. It needs no
//! series: deep in the neck, the orbit is the nearest state that would never have left it in the past.

use super::distance::BorderDistance;
use crate::flow::{DenseFlight, Flight, Leeway, Tangents};
use crate::manifold::FIBER_OFFSET;
use crate::model::{State, reversed};
use crate::orbit::{Bracket, Neck, SearchLine};
use crate::progress::Batch;

/// The share of its stay in the neck after which a leg is about as near as it comes to the center manifold. It nears and
/// leaves at the same rate, so that is halfway, and a little more for the way there.
const DEEPEST: f64 = 0.55;
/// A leg's distance to its orbit at its deepest is bisected to this share of itself. The time is good to about as much.
const RESOLUTION: f64 = 1e-4;
/// A step of a trial may be wrong by this share of that distance.
const STEP_ERROR: f64 = 1e-6;
/// Beside the small body the distance does not grow steadily, so it is looked at this often before it is bisected.
const LOOK_INTERVAL: f64 = 0.125;
/// So many halvings bring [`LOOK_INTERVAL`] well below [`RESOLUTION`].
const HALVINGS: i32 = 14;

/// Where a leg is on its fiber.
#[derive(Debug, Clone, Copy)]
pub(super) struct FiberTime {
    /// The time since the section.
    pub time: f64,
    /// Where the orbit that the leg shadows is then.
    pub base: State,
}

/// Times up to a batch of legs that lie on the neck's border.
pub(super) fn fiber_times(neck: &Neck, legs: &[BorderDistance]) -> Batch<Option<FiberTime>> {
    let deep = fly_deep(neck, legs);
    let orbits = find_shadowed_orbits(neck, legs, &deep);

    // Leg and orbit fly back together, which is forward for their images under time reversal.
    let mut pairs: Vec<Flight> = Vec::new();
    for (flight, orbit) in deep.iter().zip(&orbits) {
        if let Some(orbit) = *orbit {
            let back = |state| Flight { is_watched: false, ..Flight::new(state, flight.time) };
            pairs.extend([back(reversed(&flight.state)), back(orbit)]);
        }
    }
    let flown = neck.flow.fly_dense(&mut pairs);
    let mut flown = flown.as_chunks().0.iter();
    let fiber_time = |((flight, orbit), distance): ((&Flight, &Option<State>), &BorderDistance)| {
        let [leg, orbit] = orbit.and_then(|_| flown.next())?;
        let back = time_at_offset(neck, leg, orbit, flight.time)?;
        let time = distance.approach.time + flight.time - back;
        Some(FiberTime { time, base: reversed(&orbit.state_at(back)) })
    };
    deep.iter().zip(&orbits).zip(legs).map(fiber_time).collect()
}

/// Each leg where it is nearest to the center manifold.
fn fly_deep(neck: &Neck, legs: &[BorderDistance]) -> Batch<Flight> {
    let to_last_crossing = |BorderDistance { line, exit_time, .. }: &BorderDistance| {
        Flight::to_crossing(line.state, line.crossings, if line.crossings > 0 { *exit_time } else { 0.0 })
    };
    let mut flights: Batch<Flight> = legs.iter().map(to_last_crossing).collect();
    neck.flow.fly(&mut flights, Tangents::None);
    for (flight, leg) in flights.iter_mut().zip(legs) {
        flight.end_time = flight.time + DEEPEST * (leg.exit_time - flight.time);
        flight.final_crossing = None;
    }
    neck.flow.fly(&mut flights, Tangents::None);
    flights
}

/// The state next to each `deep` one that has been in the neck for ever, with time reversed.
fn find_shadowed_orbits(neck: &Neck, legs: &[BorderDistance], deep: &[Flight]) -> Batch<Option<State>> {
    let line = |(flight, leg): (&Flight, &BorderDistance)| {
        let reach = 0.1 * leg.growth.powf(-DEEPEST);
        let leeway = Leeway::new(STEP_ERROR * reach, 0.0, neck.basis.exponent);
        SearchLine { leeway, ..neck.unstable_line(reversed(&flight.state), reach) }
    };
    let lines: Batch<SearchLine> = deep.iter().zip(legs).map(line).collect();
    let brackets = neck.brackets(&lines, |bracket| bracket.width() <= RESOLUTION * bracket.bound());
    let on_border = |(line, bracket): (&SearchLine, Option<Bracket>)| {
        Some(line.state + line.direction * bracket?.middle())
    };
    lines.iter().zip(brackets).map(on_border).collect()
}

/// When a leg and its orbit, flown back together for `duration`, are first δ apart.
fn time_at_offset(neck: &Neck, leg: &DenseFlight, orbit: &DenseFlight, duration: f64) -> Option<f64> {
    let is_past =
        |time: f64| neck.outward(&(orbit.state_at(time) - leg.state_at(time))).abs() >= FIBER_OFFSET;
    let mut looks = (1..=(duration / LOOK_INTERVAL) as usize).map(|look| look as f64 * LOOK_INTERVAL);
    let mut time = looks.find(|&time| is_past(time))?;
    for halving in 1..=HALVINGS {
        let sooner = time - LOOK_INTERVAL * 0.5_f64.powi(halving);
        if is_past(sooner) {
            time = sooner;
        }
    }
    Some(time)
}

/// Each leg flown from the section to its fiber, for its extrema. Those of the `times` that are not given are sought.
/// `None` where that fails.
pub(super) fn fly_to_fibers(
    neck: &Neck,
    legs: &[BorderDistance],
    mut times: Batch<Option<f64>>,
) -> Batch<Option<Flight>> {
    let untimed: Batch<usize> = (0..legs.len()).filter(|&i| times[i].is_none()).collect();
    let sought: Batch<BorderDistance> = untimed.iter().map(|&i| legs[i]).collect();
    for (&i, fiber) in untimed.iter().zip(fiber_times(neck, &sought)) {
        times[i] = fiber.map(|fiber| fiber.time);
    }
    let onward =
        |(leg, time): (&BorderDistance, &Option<f64>)| Some(Flight { end_time: (*time)?, ..leg.approach });
    let mut flights: Batch<Flight> = legs.iter().zip(&times).filter_map(onward).collect();
    neck.flow.fly(&mut flights, Tangents::None);
    let mut flights = flights.into_iter();
    times.iter().map(|time| time.and_then(|_| flights.next())).collect()
}
