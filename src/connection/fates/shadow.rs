//! A state on the orbit that a leg shadows, found by flying the leg on past its fiber.
//!
//! The leg nears that orbit until its own small error carries it off again. Each leg is given by its state after its approach,
//! with time running into the neck, and by its time from there to its fiber.

use crate::flow::{Flight, Tangents};
use crate::manifold::FIBER_OFFSET;
use crate::model::State;
use crate::orbit::Neck;
use crate::progress::Batch;

/// About how far from the center manifold a trajectory is when its fate is known.
const DISTANCE_AT_EXIT: f64 = 0.2;
/// A leg is held to the border from this long before its fiber, where its error is still tiny, and for this long, by
/// when it is within 1e-7 of its orbit.
const LEAD: f64 = 0.5;
const SETTLING: f64 = 4.5;

/// Each leg where it is nearest to its orbit: it nears and leaves at one rate, so halfway between being δ from it both times.
pub(super) fn nearest_to_orbits(neck: &Neck, crossings: u32, legs: &[(State, f64)]) -> Batch<State> {
    let mut trials: Batch<Flight> = legs.iter().map(|&(state, _)| Neck::trial(state, crossings)).collect();
    neck.flow.fly(&mut trials, Tangents::None);
    let way_out = (DISTANCE_AT_EXIT / FIBER_OFFSET).ln() / neck.basis.exponent;
    let halfway = |(&(state, fiber), trial): (&(State, f64), &Flight)| {
        (state, fiber.max(0.5 * (fiber + trial.time - way_out)))
    };
    flown(neck, legs.iter().zip(&trials).map(halfway))
}

pub(super) fn settled_on_orbits(neck: &Neck, legs: &[(State, f64)]) -> Batch<State> {
    neck.after(&flown(neck, legs.iter().map(|&(state, fiber)| (state, fiber - LEAD))), SETTLING)
}

fn flown(neck: &Neck, legs: impl Iterator<Item = (State, f64)>) -> Batch<State> {
    let mut flights: Batch<Flight> =
        legs.map(|(state, time)| Flight { is_watched: false, ..Flight::new(state, time) }).collect();
    neck.flow.fly(&mut flights, Tangents::None);
    flights.iter().map(|flight| flight.state).collect()
}
