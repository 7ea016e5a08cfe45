//! A leg's way from the section to where its fate is decided.
//!
//! Near the small body that is the section itself. Around the large body it is half a lap away, and a trajectory that misses
//! the neck just flies on. So there a leg is first flown to the neck's mouth, the sphere through its exit. From there on it
//! passes or turns back like any other, and trials need not fly the lap again.

use crate::connection::legs::Legs;
use crate::connection::side::Side;
use crate::flow::{Flight, Flow, Outcome, Step, Tangents};
use crate::model::State;
use crate::orbit::Neck;
use crate::progress::Batch;
use crate::series::univariate::bisect;

/// So many halvings of a step place the mouth to rounding.
const HALVINGS: usize = 52;

/// The five components of a state that are free on the section.
pub(super) fn free_components(legs: &Legs) -> [usize; 5] {
    std::array::from_fn(|i| if i < legs.flow.section_axis { i } else { i + 1 })
}

/// The crossings of the plane through the small body that a leg has yet to make after its approach.
pub(super) fn crossings_left(legs: &Legs, side: Side) -> u32 {
    if legs.flow.via.is_near() { legs.crossings_of(side) - 1 } else { 0 }
}

/// Up to a batch of states where the legs meet, flown along one side's approach with time running into the neck. The outcome is
/// `Elapsed` if they get there. Tangents, if wanted, tell how the end moves with the [`free_components`].
pub(super) fn approaches(
    legs: &Legs,
    neck: &Neck,
    side: Side,
    meetings: &[State],
    with_tangents: bool,
) -> Batch<Flight> {
    let at_rest = |state: &State| {
        let mut flight = Flight::new(side.inward(state), 0.0);
        for (tangent, component) in flight.tangents.iter_mut().zip(free_components(legs)) {
            *tangent = State::ith(component, 1.0);
        }
        flight
    };
    let mut flights: Batch<Flight> = meetings.iter().map(at_rest).collect();
    if legs.flow.via.is_near() {
        return flights;
    }
    let entries = to_mouth(legs, neck, &flights, legs.crossings_of(side) - 1, legs.time_limit(side).abs());
    if !with_tangents {
        return entries;
    }
    for (flight, entry) in flights.iter_mut().zip(&entries) {
        flight.end_time = if entry.outcome == Outcome::Elapsed { entry.time } else { 0.0 };
    }
    legs.inner_flow().fly(&mut flights, Tangents::Rough(5));
    let on_mouth = |(flight, entry): (&Flight, &Flight)| {
        // A neighbor enters a little sooner or later.
        let outward = entry.state.xyz();
        let rate = legs.flow.field.rate(&entry.state);
        let slid = |tangent: State| tangent - rate * (outward.dot(&tangent.xyz()) / outward.dot(&rate.xyz()));
        let Flight { tangents, max_z, min_distance, .. } = *flight;
        Flight { tangents: tangents.map(slid), max_z, min_distance, ..*entry }
    };
    flights.iter().zip(&entries).map(on_mouth).collect()
}

/// Flies on around the large body, through so many crossings and then into the mouth. The outcome is `Elapsed` for those that
/// enter it before they cross again, and `Section` for those that miss it.
pub(crate) fn to_mouth(
    legs: &Legs,
    neck: &Neck,
    starts: &[Flight],
    crossings: u32,
    end_time: f64,
) -> Batch<Flight> {
    let radius = neck.flow.escape_radius;
    let onward =
        |start: &Flight| Flight { time: start.time, ..Flight::to_crossing(start.state, crossings, end_time) };
    let mut flights: Batch<Flight> = starts.iter().map(onward).collect();
    if crossings > 0 {
        legs.inner_flow().fly(&mut flights, Tangents::None);
    }
    let going: Batch<usize> =
        (0..flights.len()).filter(|&i| crossings == 0 || flights[i].outcome == Outcome::Section).collect();
    for flight in flights.iter_mut().filter(|flight| flight.outcome == Outcome::Elapsed) {
        flight.outcome = Outcome::Escape;
    }

    let mut last_legs: Batch<Flight> = going
        .iter()
        .map(|&i| Flight { final_crossing: Some(crossings + 1), min_distance: f64::INFINITY, ..flights[i] })
        .collect();
    let mut last_steps: Vec<Option<Step>> = vec![None; going.len()];
    Flow { keep_out: radius, ..legs.flow }
        .fly_observed(&mut last_legs, &mut |i, step| last_steps[i] = Some(step.clone()));
    for ((&i, last_leg), last_step) in going.iter().zip(last_legs).zip(last_steps) {
        flights[i] = match (last_leg.outcome, last_step) {
            (Outcome::Collision, Some(step)) if last_leg.state.xyz().norm() < radius => {
                let is_inside = |time| step.position_at(time).norm() < radius;
                let [_, time] = bisect([step.start, step.start + step.length], HALVINGS, is_inside);
                Flight::between(step.state_at(time), [time, time])
            }
            // It only brushes the mouth, or never comes round.
            (Outcome::Collision, _) if last_leg.min_distance < radius => {
                Flight { outcome: Outcome::Section, ..last_leg }
            }
            (Outcome::Elapsed, _) => Flight { outcome: Outcome::Section, ..last_leg },
            _ => last_leg,
        };
    }
    flights
}
