//! A transfer as a chain of short arcs, which is what a search improves.
//!
//! Each arc begins at a node and should end at the next, where there may be a burn. The first node is at a gate of the departure and
//! the last at one of the arrival. An end on the orbit itself has a burn there, and an end on a tube has none; nor has an entry.

use super::gate::Gate;
use super::local::{KeepOut, with_burn};
use super::parking_gate;
use super::precision::Precision;
use super::problem::Problem;
use crate::connection::Side;
use crate::model::{Scales, State, reversed};
use crate::orbit::Ray;
use nalgebra::Vector3;

/// A pass within this many times its least distance gets a node, at which it can be held.
const LOW_PASS: f64 = 2.0;
/// A node is at a pass if the craft climbs less steeply than this. It then sinks no more than a millionth lower.
pub(super) const LEVEL: f64 = 1e-3;

#[derive(Debug, Clone, Copy)]
pub(super) struct Node {
    /// After the burn, if there is one.
    pub state: State,
    pub burn: Option<Vector3<f64>>,
    /// Of the arc to the next node. The last node has none, and 0 here.
    pub duration: f64,
}

impl Node {
    pub fn coasting(state: State, duration: f64) -> Self {
        Self { state, burn: None, duration }
    }

    pub fn state_before(&self) -> State {
        with_burn(&self.state, &-self.burn.unwrap_or_default())
    }

    /// The body that it passes low, if the craft is lowest just here.
    pub fn passed_body<'a>(&self, problem: &'a Problem) -> Option<&'a KeepOut> {
        low_over(problem, &self.state).filter(|body| {
            body.steepness(&self.state_before()) < LEVEL && body.steepness(&self.state) > -LEVEL
        })
    }
}

/// The body that a state is low over, if any.
pub(super) fn low_over<'a>(problem: &'a Problem, state: &State) -> Option<&'a KeepOut> {
    problem.keep_outs.iter().find(|body| body.offset(state).norm() < LOW_PASS * body.radius)
}

#[derive(Debug, Clone)]
pub(super) struct ArcChain {
    pub rays: [Ray; 2],
    pub nodes: Vec<Node>,
}

impl ArcChain {
    pub fn cost(&self) -> f64 {
        // With no burn, a plain sum would be −0.
        self.nodes.iter().filter_map(|node| node.burn).fold(0.0, |sum, burn| sum + burn.norm())
    }

    pub fn time_of_flight(&self) -> f64 {
        self.nodes.iter().map(|node| node.duration).sum()
    }

    /// Of the burns that are on no parking orbit. Those are large, and change little.
    pub fn cost_on_the_way(&self, problem: &Problem) -> f64 {
        let parked = |end: usize| usize::from(problem.ends[end].parking().is_some());
        let on_the_way = &self.nodes[parked(0)..self.nodes.len() - parked(1)];
        on_the_way.iter().filter_map(|node| node.burn).map(|burn| burn.norm()).sum()
    }

    /// The gate that it leaves or reaches, in the true direction of time.
    pub fn gate(&self, problem: &Problem, side: Side, precision: Precision) -> Gate {
        match problem.ends[side as usize].parking() {
            Some(parking) => parking_gate::gate(parking, &self.end_state(side)),
            None => problem.gate(side, self.rays[side as usize], precision),
        }
    }

    /// Before any burn at the departure, or after any at the arrival.
    pub fn end_state(&self, side: Side) -> State {
        match side {
            Side::Departure => self.nodes[0].state_before(),
            Side::Arrival => self.nodes[self.nodes.len() - 1].state,
        }
    }

    /// The same flight backward and mirrored, so that what is done to a departure can be done to an arrival.
    pub fn turned_around(&self) -> Self {
        Self { rays: [self.rays[1], self.rays[0]], nodes: reversed_nodes(&self.nodes) }
    }

    /// The nodes that have a burn, each with its time.
    pub fn burns(&self) -> impl Iterator<Item = (f64, &Node)> {
        let timed = self.nodes.iter().scan(0.0, |time, node| {
            let start = *time;
            *time += node.duration;
            Some((start, node))
        });
        timed.filter(|(_, node)| node.burn.is_some())
    }

    /// The first and the last node of each coast.
    pub fn coasts(&self) -> Vec<[usize; 2]> {
        let last = self.nodes.len() - 1;
        let is_end = |&index: &usize| index == 0 || index == last || self.nodes[index].burn.is_some();
        let ends: Vec<usize> = (0..=last).filter(is_end).collect();
        ends.windows(2).map(|pair| [pair[0], pair[1]]).collect()
    }

    pub fn duration_of(&self, [first, last]: [usize; 2]) -> f64 {
        self.nodes[first..last].iter().map(|node| node.duration).sum()
    }

    /// Whether it takes as long as another and burns alike, to a share of the local scales.
    pub fn is_like(&self, other: &Self, problem: &Problem, share: f64) -> bool {
        let are_alike = |((own_time, own), (time, other)): ((f64, &Node), (f64, &Node))| {
            let scales = Scales::at(&problem.field, &own.state).of_state();
            (own_time - time).abs() < share && (own.state - other.state).component_div(&scales).norm() < share
        };
        (self.time_of_flight() - other.time_of_flight()).abs() < share
            && self.burns().count() == other.burns().count()
            && self.burns().zip(other.burns()).all(are_alike)
    }
}

/// The mirror image in y of some nodes, which runs backward.
pub(super) fn reversed_nodes(nodes: &[Node]) -> Vec<Node> {
    let node = |index: usize| Node {
        state: reversed(&nodes[index].state_before()),
        burn: nodes[index].burn.map(reversed_burn),
        duration: index.checked_sub(1).map_or(0.0, |before| nodes[before].duration),
    };
    (0..nodes.len()).rev().map(node).collect()
}

/// The burn of a mirror image in y, which runs backward.
pub(super) fn reversed_burn(burn: Vector3<f64>) -> Vector3<f64> {
    Vector3::new(burn.x, -burn.y, burn.z)
}
