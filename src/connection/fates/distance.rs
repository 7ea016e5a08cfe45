//! How far a state on the section is from the border of a neck's fates, and in which direction.
//!
//! The state is flown until its fate is known. Its tangents along the way show the direction in which the fate changes
//! fastest, and a bisection along that direction finds the border. All is done within the energy level, since near the
//! small body the border is almost parallel to it.

use super::approach::{approaches, crossings_left, free_components};
use super::unknowns::neck_time;
use crate::connection::formulation::Failure;
use crate::connection::legs::Legs;
use crate::connection::side::Side;
use crate::flow::{Flight, Leeway, Outcome, Tangents};
use crate::model::State;
use crate::orbit::{Bracket, Neck, SearchLine};
use crate::progress::Batch;

/// The derivatives are taken this long before a trajectory's fate is known, while it is still near the border. At the
/// saddles' rates, from 2 to 3, it is then about [`LAST_DISTANCE`] away.
const LAG: f64 = 1.5;
const LAST_DISTANCE: f64 = 0.03;
/// Trials start from where the state is about this far from the border, if it is no farther than the second. Their distances from
/// it are then linear to about the resolution.
const LINEAR_DISTANCE: f64 = 1e-4;
const MOST_LINEAR_DISTANCE: f64 = 1e-3;
/// Derivatives are never taken after more growth than this. Rounding then decides the way out, so they would be another trajectory's.
const MOST_GROWTH: f64 = 3e10;
/// Distances are bisected to this share of themselves, which is what a step of Newton's method then gains. The
/// direction is good to about as much, so more would be wasted.
const RESOLUTION: f64 = 1e-3;
/// A step of a trial may be wrong by this share of the distance: a thousandth of the resolution.
const STEP_ERROR: f64 = 1e-6;
/// A leg's last flyby is over this long before its neck's coordinates are taken. From then on its distance only grows.
const HEAD_START: f64 = 1.0;

/// How far a state is from one neck's border.
#[derive(Clone, Copy)]
pub(super) struct BorderDistance {
    /// The border's unit normal within the section and the energy level, with time running into the neck.
    pub normal: State,
    /// The state's approach to the neck. All other times here count from its end.
    pub approach: Flight,
    /// From that end, along what has become of the normal.
    pub line: SearchLine,
    /// Where on that line the border is.
    pub bracket: Result<Bracket, Failure>,
    /// When the state's fate is known, and how much it has been stretched [`LAG`] before.
    pub exit_time: f64,
    pub growth: f64,
    /// Whether it stays so long that its growth was not followed to there.
    pub outlasts_growth: bool,
    /// With its tangents, at the time when the neck's coordinates are taken.
    pub in_neck: Flight,
}

/// The distances of up to a batch of states from the border of one side's neck. One that is known to be within `target`
/// is bisected no further.
pub(super) fn distances(
    legs: &Legs,
    neck: &Neck,
    side: Side,
    meetings: &[State],
    target: f64,
) -> Batch<BorderDistance> {
    let approaches = approaches(legs, neck, side, meetings, true);
    let crossings = crossings_left(legs, side);
    let leeway = |error: f64| Leeway::new(error, neck_time(legs, side) - HEAD_START, neck.basis.exponent);
    let trial = |start: &Flight| Flight { leeway: leeway(0.0), ..Neck::trial(start.state, crossings) };
    let mut trials: Batch<Flight> = approaches.iter().map(trial).collect();
    neck.flow.fly(&mut trials, Tangents::None);

    let with_tangents = |start: &Flight| Flight {
        tangents: start.tangents,
        is_watched: false,
        ..Flight::new(start.state, neck_time(legs, side))
    };
    let mut in_neck: Batch<Flight> = approaches.iter().map(with_tangents).collect();
    neck.flow.fly(&mut in_neck, Tangents::Rough(5));
    let latest = neck_time(legs, side) + MOST_GROWTH.ln() / neck.basis.exponent;
    let flown_on = |flights: &Batch<Flight>, before_exit: f64| {
        let mut flights = flights.clone();
        for (flight, trial) in flights.iter_mut().zip(&trials) {
            flight.end_time = (trial.time - LAG).min(latest) - before_exit;
            flight.end_time = flight.end_time.max(flight.time);
            flight.leeway = trial.leeway.with_tangents();
        }
        neck.flow.fly(&mut flights, Tangents::Rough(5));
        flights
    };
    let shortcuts = flown_on(&in_neck, (LAST_DISTANCE / LINEAR_DISTANCE).ln() / neck.basis.exponent);
    let stretched = flown_on(&shortcuts, 0.0);

    let gradient = |(meeting, flight)| fate_gradient(legs, neck, &side.inward(meeting), flight);
    let gradients: Batch<State> = meetings.iter().zip(&stretched).map(gradient).collect();
    let normal = |i: usize| gradients[i] / gradients[i].norm();
    let line = |i: usize| SearchLine {
        state: approaches[i].state,
        direction: carried(legs, &approaches[i], &normal(i)),
        crossings,
        reach: (LAST_DISTANCE / gradients[i].norm()).max(0.5 * target),
        passes: Some(neck.has_passed(&trials[i])),
        energy: Some(legs.energy),
        leeway: leeway(STEP_ERROR * LAST_DISTANCE / gradients[i].norm()),
    };
    let lines: Batch<SearchLine> = (0..meetings.len()).map(line).collect();
    // Up to where the border is still near, all trials differ as the tangents say, so they may start from there.
    let shortened = |(i, line): (usize, &SearchLine)| {
        let Flight { state, time, crossings: made, .. } = shortcuts[i];
        let direction = carried(legs, &shortcuts[i], &normal(i));
        let distance = direction.norm() * line.reach;
        if distance > MOST_LINEAR_DISTANCE || made != crossings || time >= trials[i].time {
            return *line;
        }
        let leeway = Leeway::new(STEP_ERROR * distance, 0.0, neck.basis.exponent);
        SearchLine { state, direction, crossings: 0, energy: None, leeway, ..*line }
    };
    let shortened: Batch<SearchLine> = lines.iter().enumerate().map(shortened).collect();
    let brackets = neck.brackets(&shortened, |bracket| {
        bracket.bound() <= target || bracket.width() <= (RESOLUTION * bracket.bound()).max(0.25 * target)
    });
    let distance = |i: usize| {
        let has_crashed =
            [&approaches[i], &trials[i]].iter().any(|flight| flight.outcome == Outcome::Collision);
        let failure = if has_crashed { Failure::Collision } else { Failure::Diverged };
        BorderDistance {
            normal: normal(i),
            approach: approaches[i],
            line: lines[i],
            bracket: brackets[i].filter(|_| approaches[i].outcome == Outcome::Elapsed).ok_or(failure),
            exit_time: trials[i].time,
            growth: gradients[i].norm(),
            outlasts_growth: trials[i].time - LAG > latest,
            in_neck: in_neck[i],
        }
    };
    (0..meetings.len()).map(distance).collect()
}

/// What a change on the section has become at the end of a flight with tangents.
pub(super) fn carried(legs: &Legs, flight: &Flight, change: &State) -> State {
    let tangents = flight.tangents.iter().zip(free_components(legs));
    tangents.map(|(tangent, component)| tangent * change[component]).sum()
}

/// How a change of `start`, within the section and the energy level, moves its flight toward the neck's exit.
fn fate_gradient(legs: &Legs, neck: &Neck, start: &State, flight: &Flight) -> State {
    // After so long, all tangents point one way, and their lengths that way are the leading singular vector.
    let tangents = &flight.tangents[..5];
    let longest = tangents.iter().fold(&tangents[0], |a, b| if b.norm() > a.norm() { b } else { a });
    let along = longest.normalize() * neck.outward(longest).signum();
    let mut gradient = State::zeros();
    for (tangent, component) in tangents.iter().zip(free_components(legs)) {
        gradient[component] = tangent.dot(&along);
    }
    let mut uphill = neck.flow.field.energy_gradient(start);
    uphill[legs.flow.section_axis] = 0.0;
    gradient - uphill * (uphill.dot(&gradient) / uphill.norm_squared())
}
