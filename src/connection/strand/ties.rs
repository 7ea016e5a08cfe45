//! The equation that holds a strand's end on the border of its neck's fates.
//!
//! The end is in the neck, so the border is found along the linear unstable direction. Its normal is the direction that a flight
//! from there stretches most.

use crate::flow::{Flight, Leeway, Tangents};
use crate::model::State;
use crate::orbit::{Neck, SearchLine};
use crate::progress::Batch;

/// An offset is bisected to this share of itself, or to this width. The way to the section shrinks that a thousandfold.
const RESOLUTION: f64 = 2e-3;
const NARROWEST: f64 = 1e-8;
/// A step of a trial may be wrong by this share of the offset.
const STEP_ERROR: f64 = 1e-6;
/// The normal is taken when the flight is about this far from the border, and no later than after so much growth.
const LAST_DISTANCE: f64 = 0.02;
const MOST_GROWTH: f64 = 1e4;

/// normal · change = offset, with time running into the neck.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Tie {
    pub normal: State,
    pub offset: f64,
}

/// How far up to a batch of states are from the border. Each comes with a guess at that.
pub(super) fn offsets(neck: &Neck, ends: &[(State, f64)]) -> Batch<Option<f64>> {
    let line = |&(state, reach): &(State, f64)| SearchLine {
        leeway: Leeway::new(STEP_ERROR * reach, 0.0, neck.basis.exponent),
        ..neck.unstable_line(state, reach.max(NARROWEST))
    };
    let lines: Batch<SearchLine> = ends.iter().map(line).collect();
    let brackets =
        neck.brackets(&lines, |bracket| bracket.width() <= (RESOLUTION * bracket.bound()).max(NARROWEST));
    brackets.into_iter().map(|bracket| Some(bracket?.middle())).collect()
}

/// The border's normals beside up to a batch of states with their offsets.
pub(super) fn normals(neck: &Neck, ends: &[(State, f64)]) -> Batch<State> {
    let direction = neck.unstable_line(State::zeros(), 0.0).direction;
    let flight = |&(state, offset): &(State, f64)| {
        let growth = (LAST_DISTANCE / (RESOLUTION * offset.abs())).min(MOST_GROWTH);
        let flight = Flight::new(state + direction * offset, growth.ln() / neck.basis.exponent);
        let leeway = Leeway::new(STEP_ERROR / growth, 0.0, 0.0).with_tangents();
        Flight { leeway, is_watched: false, ..flight.with_transition_matrix() }
    };
    let mut flights: Batch<Flight> = ends.iter().map(flight).collect();
    neck.flow.fly(&mut flights, Tangents::Rough(6));
    let normal = |Flight { tangents, .. }: &Flight| {
        let stretched: State = tangents.iter().zip(&direction).map(|(tangent, part)| tangent * *part).sum();
        State::from_fn(|i, _| tangents[i].dot(&stretched)) / stretched.norm_squared()
    };
    flights.iter().map(normal).collect()
}
