//! A long ballistic flight of the circular problem: the nodes of a guess go in, and one trajectory of the same energy comes out.

use super::corrector::{self, CorrectionFailure, Dynamics, Give, Node, Patience};
use crate::flow::{DenseFlight, Flight, Flow, Outcome, Tangents};
use crate::model::State;
use nalgebra::Matrix6;

/// Nodes are about this far apart in time, in which a neck no more than doubles an error or so.
const NODE_INTERVAL: f64 = 0.3;

/// The nodes of a first guess, stretch by stretch, from time 0.
#[derive(Default)]
pub(crate) struct Guess {
    nodes: Vec<Node>,
    /// The time at which the next stretch begins.
    pub end: f64,
}

impl Guess {
    pub fn add(&mut self, duration: f64, state_at: impl Fn(f64) -> State) {
        let count = (duration / NODE_INTERVAL).ceil();
        for time in (0..count as usize).map(|i| duration * i as f64 / count) {
            self.nodes.push(Node { time: self.end + time, state: state_at(time), burn: None });
        }
        self.end += duration;
    }

    /// All its nodes, with a last one at its end.
    pub fn ending_at(mut self, state: State) -> Vec<Node> {
        self.nodes.push(Node { time: self.end, state, burn: None });
        self.nodes
    }
}

/// Arcs that meet.
pub(crate) struct ClosedFlight {
    pub arcs: Vec<DenseFlight>,
    /// Where each begins, and where the last ends.
    pub nodes: Vec<Node>,
    /// Each arc's closest approach to the small body.
    min_distances: Vec<f64>,
    /// The largest gap that is left.
    pub defect: f64,
}

impl ClosedFlight {
    pub fn state_at(&self, time: f64) -> State {
        self.arcs[self.arc_at(time)].state_at(time)
    }

    /// The least distance from the small body's center on the arcs from one time to another.
    pub fn closest_approach(&self, [start, end]: [f64; 2]) -> f64 {
        self.min_distances[self.arc_at(start)..=self.arc_at(end)]
            .iter()
            .copied()
            .fold(f64::INFINITY, f64::min)
    }

    fn arc_at(&self, time: f64) -> usize {
        self.nodes[1..self.arcs.len()].partition_point(|node| node.time <= time)
    }
}

/// The circular problem at one energy. Each arc is first moved onto that, so the corrector cannot drift to another.
pub(crate) struct EnergyLevel {
    flow: Flow,
    energy: f64,
}

impl EnergyLevel {
    pub fn new(flow: Flow, energy: f64) -> Self {
        Self { flow, energy }
    }

    pub fn close(&self, nodes: Vec<Node>, gives: &[Give]) -> Result<ClosedFlight, CorrectionFailure> {
        let closed = corrector::close_giving(nodes, self, gives, Patience::FOR_ROUTES)?;
        let arc =
            |ends: &[Node]| Flight::between(self.nearest(ends[0].state).0, [ends[0].time, ends[1].time]);
        let mut flights: Vec<Flight> = closed.nodes.windows(2).map(arc).collect();
        let arcs = self.flow.fly_dense(&mut flights);
        Ok(ClosedFlight {
            arcs,
            min_distances: flights.iter().map(|flight| flight.min_distance).collect(),
            defect: closed.position_defect.max(closed.velocity_defect),
            nodes: closed.nodes,
        })
    }

    /// The nearest state with the energy, to first order, and its derivative.
    fn nearest(&self, state: State) -> (State, Matrix6<f64>) {
        let uphill = self.flow.field.energy_gradient(&state);
        let step = uphill / uphill.norm_squared();
        let excess = self.flow.field.energy(&state) - self.energy;
        (state - step * excess, Matrix6::identity() - step * uphill.transpose())
    }
}

impl Dynamics for EnergyLevel {
    fn fly(&self, state: State, [start, end]: [f64; 2]) -> Option<(State, Matrix6<f64>)> {
        let (state, derivative) = self.nearest(state);
        let flight = Flight::new(state, end - start).with_transition_matrix();
        let Flight { state, tangents, outcome, .. } = self.flow.flown(flight, Tangents::Exact(6));
        (outcome == Outcome::Elapsed).then(|| (state, Matrix6::from_columns(&tangents) * derivative))
    }
}
