//! The shooting equations (the paper's equation 22): fly both legs from their fibers, and see by how much they miss.
//!
//! ```text
//!   fiber ──── node ──── node ────▶ ┃ ◀──── node ──── node ──── fiber
//!          the departure's leg   section   the arrival's leg
//! ```
//!
//! Six equations say that the legs end at the same state, one that this lies on the section, and one that it has the
//! energy. From a poor guess a whole leg is too sensitive to fly, so it may be broken at `NODES` free states, each with
//! six more equations that close the gap there. A change of the leg's five unknowns is carried from node to node as
//! tangent vectors, which leaves eight equations in ten unknowns whatever the number of nodes.

use super::end::SeriesEnd;
use crate::connection::formulation::{Evaluation, Failure, Measures};
use crate::connection::legs::Legs;
use crate::connection::side::Side;
use crate::connection::solution::TOLERANCE;
use crate::connection::unknowns::{Defect, Jacobian, Unknowns, half};
use crate::flow::{Flight, Outcome, Tangents};
use crate::model::{State, to_velocities};
use crate::progress::Batch;
use nalgebra::Matrix6;

/// A leg's first four tangents belong to s₁…s₄. These two are for its time, and for the gaps at its nodes so far.
const TIME_TANGENT: usize = 4;
const GAP_TANGENT: usize = 5;

/// An iterate this many times a slice's size away from its middle is far outside the series' domain.
const LEEWAY: f64 = 4.0;

/// All the unknowns of the system.
#[derive(Debug, Clone, Copy)]
pub(super) struct Iterate<const NODES: usize> {
    pub unknowns: Unknowns,
    /// Of each leg, equally spaced in time.
    pub nodes: [[State; NODES]; 2],
}

/// The system evaluated at an iterate.
#[derive(Debug, Clone, Copy)]
pub(super) struct Shot<const NODES: usize> {
    /// With derivatives, its defect includes what closing the gaps at the nodes will add.
    pub evaluation: Evaluation,
    /// For each node: five columns that turn its leg's corrections into its own, and a constant one.
    pub node_maps: [[Matrix6<f64>; NODES]; 2],
}

/// A leg flown to its end.
struct FlownLeg<const NODES: usize> {
    flight: Flight,
    time: f64,
    node_maps: [Matrix6<f64>; NODES],
    largest_gap: f64,
    failure: Option<Failure>,
}

/// False for an iterate that has strayed so far that it is not coming back.
pub(super) fn is_in_range(ends: &[SeriesEnd; 2], legs: &Legs, unknowns: &Unknowns) -> bool {
    ends.iter().zip(Side::BOTH).all(|(end, side)| {
        let leg = end.leg(&half(unknowns, side));
        (0.0..=1.0).contains(&(leg.time / legs.time_limit(side)))
            && leg.s.norm() <= LEEWAY * end.slice.bounds.vertical_radius
    })
}

/// Evaluates the system at up to a batch of iterates, and calls `receive` for each in turn.
#[inline(never)]
pub(super) fn shoot<const NODES: usize>(
    ends: &[SeriesEnd; 2],
    legs: &Legs,
    iterates: &[Iterate<NODES>],
    with_derivatives: bool,
    receive: &mut dyn FnMut(Result<Shot<NODES>, Failure>),
) {
    let [leaving, arriving] =
        Side::BOTH.map(|side| fly_legs(&ends[side as usize], legs, side, iterates, with_derivatives));
    for (departure, arrival) in leaving.iter().zip(&arriving) {
        receive(join(legs, [departure, arrival], with_derivatives));
    }
}

fn fly_legs<const NODES: usize>(
    end: &SeriesEnd,
    legs: &Legs,
    side: Side,
    iterates: &[Iterate<NODES>],
    with_derivatives: bool,
) -> Batch<FlownLeg<NODES>> {
    let starts = || iterates.iter().map(|iterate| end.leg(&half(&iterate.unknowns, side)));
    let mut flights = end.on_fibers(starts().map(|leg| leg.s));
    if with_derivatives {
        end.tangents(starts().map(|leg| leg.s), |i, tangents| {
            flights[i].tangents[..4].copy_from_slice(&tangents)
        });
    }
    let mut flown: Batch<FlownLeg<NODES>> = (flights.iter().zip(starts()))
        .map(|(&flight, start)| FlownLeg {
            flight,
            time: start.time,
            node_maps: [Matrix6::zeros(); NODES],
            largest_gap: 0.0,
            failure: None,
        })
        .collect();

    let share = 1.0 / (NODES + 1) as f64;
    for segment in 0..=NODES {
        for (flight, leg) in flights.iter_mut().zip(&flown) {
            flight.time = 0.0;
            flight.end_time = leg.time * share;
        }
        // The tangents for the time and for the gaps are zero until the first node.
        let tangents = match (with_derivatives, segment) {
            (false, _) => Tangents::None,
            (true, 0) => Tangents::Rough(4),
            (true, _) => Tangents::Rough(6),
        };
        legs.inner_flow().fly(&mut flights, tangents);
        for ((flight, leg), iterate) in flights.iter_mut().zip(&mut flown).zip(iterates) {
            flight.tangents[TIME_TANGENT] += legs.flow.field.rate(&flight.state) * share;
            match flight.outcome {
                Outcome::Collision => leg.failure = Some(Failure::Collision),
                Outcome::Escape => leg.failure = Some(Failure::Diverged),
                Outcome::Elapsed | Outcome::Section => {}
            }
            if let Some(node) = iterate.nodes[side as usize].get(segment) {
                let gap = flight.state - node;
                flight.crossings += u32::from((flight.state.x > 0.0) != (node.x > 0.0));
                flight.state = *node;
                flight.tangents[GAP_TANGENT] += gap;
                leg.node_maps[segment] = Matrix6::from_columns(&flight.tangents);
                leg.largest_gap = leg.largest_gap.max(gap.amax());
            }
            leg.flight = *flight;
        }
    }
    flown
}

fn join<const NODES: usize>(
    legs: &Legs,
    [departure, arrival]: [&FlownLeg<NODES>; 2],
    with_derivatives: bool,
) -> Result<Shot<NODES>, Failure> {
    if let Some(failure) = departure.failure.or(arrival.failure) {
        return Err(failure);
    }
    let field = &legs.flow.field;
    let weight = legs.defect_weight;
    let (leaving, arriving) = (&departure.flight, &arrival.flight);
    let gradient = field.energy_gradient(&leaving.state);
    let equations =
        |gap: State, height: f64, energy: f64| -> Defect { gap.push(height).push(energy * weight) * weight };
    let of_departure = |tangent: &State| equations(*tangent, tangent.x, gradient.dot(tangent));
    let of_arrival = |tangent: &State| equations(-tangent, 0.0, 0.0);

    let excess = field.energy(&leaving.state) - legs.energy;
    let defect = equations(leaving.state - arriving.state, leaving.state.x, excess);
    let residual = defect.amax().max(weight * departure.largest_gap.max(arrival.largest_gap));
    let jacobian = with_derivatives.then(|| {
        let columns: arrayvec::ArrayVec<Defect, 10> =
            (leaving.tangents[..GAP_TANGENT].iter().map(of_departure))
                .chain(arriving.tangents[..GAP_TANGENT].iter().map(of_arrival))
                .collect();
        Jacobian::from_columns(&columns)
    });
    let (leaving_gaps, arriving_gaps) = (&leaving.tangents[GAP_TANGENT], &arriving.tangents[GAP_TANGENT]);
    let times = [departure.time, arrival.time];
    let evaluation = Evaluation {
        defect: defect + of_departure(leaving_gaps) + of_arrival(arriving_gaps),
        residual,
        jacobian,
        last_crossing: last_crossing(legs, arriving),
        measures: (residual <= TOLERANCE).then(|| measures(legs, [leaving, arriving], times)),
    };
    Ok(Shot { evaluation, node_maps: [departure.node_maps, arrival.node_maps] })
}

fn measures(legs: &Legs, [leaving, arriving]: [&Flight; 2], times: [f64; 2]) -> Result<Measures, Failure> {
    if [leaving, arriving].map(crossings_made) != Side::BOTH.map(|side| legs.crossings_of(side)) {
        return Err(Failure::OtherCrossings);
    }
    Ok(Measures::of_legs(times, leaving, arriving))
}

/// A leg ends on the section only to within the defect, so it may or may not have made that crossing. It counts anyway.
fn crossings_made(flight: &Flight) -> u32 {
    let has_passed = (flight.state.x > 0.0) == (to_velocities(&flight.state)[3] * flight.end_time > 0.0);
    flight.crossings + u32::from(!has_passed)
}

/// The connection's last crossing is the first of the arrival's leg, which is flown backward.
fn last_crossing(legs: &Legs, arriving: &Flight) -> State {
    if legs.crossings_of(Side::Arrival) > 1 {
        return arriving.first_crossing;
    }
    let rate = legs.flow.field.rate(&arriving.state);
    let mut on_section = arriving.state - rate * (arriving.state.x / rate.x);
    on_section.x = 0.0;
    on_section
}
