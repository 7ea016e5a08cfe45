//! A first guess at a transfer: a half flown from each orbit, which nearly meet.

use super::chain::{ArcChain, Node, reversed_burn, reversed_nodes};
use super::cutting::along_arc;
use super::end::End;
use super::local::{velocity_of, with_burn};
use super::precision::Precision;
use super::problem::Problem;
use crate::connection::Side;
use crate::orbit::Ray;
use nalgebra::Vector3;

/// A flight away from one end, in that end's direction of time.
#[derive(Debug, Clone, Copy)]
pub(super) struct Half {
    pub ray: Ray,
    /// How long it drifts along the tube. On the orbit itself that is 0.
    pub drift: f64,
    /// The burn after that, and how long it coasts then.
    pub throw: Option<(Vector3<f64>, f64)>,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Guess {
    pub halves: [Half; 2],
    /// Whether a burn takes up the difference of the velocities where they meet.
    pub burns_between: bool,
}

impl Half {
    /// How a chain leaves an end: as far as its first burn from there, and that burn.
    pub fn of(chain: &ArcChain, side: Side) -> Option<Self> {
        let (time, node) =
            if side == Side::Departure { chain.burns().next()? } else { chain.burns().last()? };
        let burn = node.burn?;
        let (drift, burn) = match side {
            Side::Departure => (time, burn),
            Side::Arrival => (chain.time_of_flight() - time, reversed_burn(burn)),
        };
        Some(Self { ray: chain.rays[side as usize], drift, throw: Some((burn, 0.0)) })
    }

    /// Whether its burn is no larger than a size.
    pub fn is_within(&self, size: f64) -> bool {
        self.throw.is_none_or(|(burn, _)| burn.norm() <= size)
    }

    /// The last is where it ends. `None` if it crashes.
    pub fn nodes(&self, problem: &Problem, end: &End) -> Option<Vec<Node>> {
        let gate = end.gate(self.ray, Precision::Rough).state;
        let (mut nodes, mut state) = if self.ray.is_on_orbit() {
            (Vec::new(), gate)
        } else {
            along_arc(problem, Node::coasting(gate, self.drift))?
        };
        if let Some((burn, duration)) = self.throw {
            let (coast, last) =
                along_arc(problem, Node { state: with_burn(&state, &burn), burn: Some(burn), duration })?;
            nodes.extend(coast);
            state = last;
        }
        nodes.push(Node::coasting(state, 0.0));
        Some(nodes)
    }
}

impl Guess {
    pub fn chain(&self, problem: &Problem) -> Option<ArcChain> {
        let mut nodes = self.halves[0].nodes(problem, &problem.ends[0])?;
        let mut arriving = reversed_nodes(&self.halves[1].nodes(problem, &problem.ends[1])?);
        let met = nodes.pop()?;
        if self.burns_between {
            arriving[0].burn = Some(velocity_of(&arriving[0].state) - velocity_of(&met.state));
        }
        nodes.extend(arriving);
        Some(ArcChain { rays: self.halves.map(|half| half.ray), nodes })
    }
}
