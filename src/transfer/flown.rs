//! A finished transfer, as it is reported: its burns, from which it can be flown again, and what a flight from them shows.

use super::descent::Descended;
use super::limits::Limit;
use super::problem::Problem;
use crate::connection::Side;
use crate::flow::{Flight, Tangents};
use crate::model::State;
use crate::orbit::Ray;

/// A burn smaller than this, in local units, is none: 0.1 mm/s at the Moon. It may then lie anywhere along its route.
pub(super) const FREE: f64 = 1e-7;
/// Flown from one burn, a transfer must come this near to the next, in local units: 80 m at the Moon. A coast that magnifies the
/// rounding of its start any more cannot be flown again from a file.
const WIDEST_MISS: f64 = 2e-7;

#[derive(Debug, Clone)]
pub(crate) struct FlownBurn {
    pub time: f64,
    /// Just before it and just after.
    pub states: [State; 2],
}

/// In local units.
#[derive(Debug, Clone)]
pub(crate) struct FlownTransfer {
    /// One with no burn has one of size 0 in its middle, to be flown from.
    pub burns: Vec<FlownBurn>,
    pub is_ballistic: bool,
    pub cost: f64,
    pub time_of_flight: f64,
    /// At each end, the place on its orbit that it is on or beside, in that end's direction of time.
    pub beside: [Ray; 2],
    /// Its first state and its last.
    pub end_states: [State; 2],
    pub min_distance: f64,
    pub max_z: f64,
    /// The farthest that a flight from one burn ends from the next.
    pub miss: f64,
    /// `None` at a local minimum.
    pub limit: Option<Limit>,
}

impl FlownTransfer {
    pub fn is_free(&self) -> bool {
        self.cost < FREE
    }

    /// `None` if its flight breaks a limit, or misses a burn.
    pub(super) fn of(problem: &Problem, exact: &Descended) -> Option<Self> {
        let chain = &exact.chain;
        let mut burns: Vec<FlownBurn> = chain
            .burns()
            .map(|(time, node)| FlownBurn { time, states: [node.state_before(), node.state] })
            .collect();
        let is_ballistic = burns.is_empty();
        if is_ballistic {
            let middle = chain.nodes.len() / 2;
            burns.push(FlownBurn {
                time: chain.duration_of([0, middle]),
                states: [chain.nodes[middle].state; 2],
            });
        }
        let end_states = Side::BOTH.map(|side| chain.end_state(side));
        let flow = problem.flow(0.0);
        let mut arcs: Vec<Flight> =
            chain.nodes.iter().map(|node| Flight::new(node.state, node.duration)).collect();
        flow.fly(&mut arcs, Tangents::None);
        let mut coasts: Vec<Flight> = burns
            .windows(2)
            .map(|pair| Flight::between(pair[0].states[1], [pair[0].time, pair[1].time]))
            .collect();
        flow.fly(&mut coasts, Tangents::None);
        let mut misses: Vec<f64> = coasts
            .iter()
            .zip(&burns[1..])
            .map(|(coast, next)| (coast.state - next.states[0]).xyz().norm())
            .collect();
        if let Some(last) = burns.last().filter(|_| problem.parkings().any(|parking| parking.is_entry)) {
            let coast = Flight::between(last.states[1], [last.time, chain.time_of_flight()]);
            misses.push((flow.flown(coast, Tangents::None).state - end_states[1]).xyz().norm());
        }

        let flown = Self {
            cost: exact.cost,
            time_of_flight: chain.time_of_flight(),
            beside: [0, 1].map(|end| problem.ends[end].beside(chain.rays[end])),
            min_distance: arcs.iter().map(|arc| arc.min_distance).fold(f64::INFINITY, f64::min),
            max_z: arcs.iter().map(|arc| arc.max_z).fold(0.0, f64::max),
            miss: misses.into_iter().fold(0.0, f64::max),
            limit: exact.limit.filter(|_| exact.cost >= FREE),
            burns,
            is_ballistic,
            end_states,
        };
        let keeps_limits =
            flown.min_distance >= problem.lowest() && flown.time_of_flight <= problem.longest_flight;
        (keeps_limits && flown.miss <= WIDEST_MISS).then_some(flown)
    }

    /// Whether both fly one path, and differ only in where along it they make a tiny burn, or by a slide along a flat valley.
    pub(super) fn is_near_copy(&self, other: &Self, problem: &Problem) -> bool {
        const NEAR: f64 = 0.02;
        let is_near_in_phase =
            |end: usize| problem.ends[end].apart(self.beside[end], other.beside[end]) < NEAR;
        let is_same_path = (self.max_z - other.max_z).abs() < 1e-3
            && (self.min_distance / other.min_distance - 1.0).abs() < NEAR;
        (self.time_of_flight - other.time_of_flight).abs() < NEAR
            && (0..2).all(is_near_in_phase)
            && is_same_path
    }
}
