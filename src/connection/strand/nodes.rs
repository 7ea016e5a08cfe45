//! A strand's nodes, and where they are laid.

use crate::flow::{Flight, Flow};
use crate::model::{State, mirrored, reversed};

/// Near the small body nodes are at most this far apart in time, in which a neck magnifies an error some sevenfold.
const SPACING: f64 = 0.75;
/// Far from it there is no saddle, and they may be this far apart.
const WIDEST_SPACING: f64 = 3.0;
/// A node is put at whichever of these shares of the spacing the motion is calmest, and so not in a flyby.
const SHARES: [f64; 4] = [1.0, 0.8, 0.6, 0.4];

#[derive(Debug, Clone, Copy)]
pub(crate) struct Node {
    pub time: f64,
    pub state: State,
}

/// Nodes in the order of time, or a change of each.
#[derive(Debug, Clone)]
pub(crate) struct Strand(pub Vec<Node>);

impl Strand {
    /// Along a trajectory, from one time to another. `mouth` is the distance from the small body at which the necks end.
    pub fn along(flow: &Flow, mouth: f64, state_at: impl Fn(f64) -> State, [start, end]: [f64; 2]) -> Self {
        let node = |time: f64| Node { time, state: state_at(time) };
        let mut nodes = vec![node(start)];
        loop {
            let last = nodes[nodes.len() - 1];
            let to_mouth = (last.state.xyz().norm() - mouth) / flow.field.rate(&last.state).xyz().norm();
            let spacing = to_mouth.clamp(SPACING, WIDEST_SPACING);
            if last.time + 1.2 * spacing >= end {
                nodes.push(node(end));
                return Self(nodes);
            }
            let unrest = |share: f64| flow.field.rate(&state_at(last.time + share * spacing)).norm() / share;
            let tried = SHARES.map(|share| (share, unrest(share)));
            let (share, _) = tried.into_iter().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or(tried[0]);
            nodes.push(node(last.time + share * spacing));
        }
    }

    /// This one with a multiple of a change.
    pub fn plus(&self, change: &Self, factor: f64) -> Self {
        let moved = |(node, by): (&Node, &Node)| Node {
            time: node.time + factor * by.time,
            state: node.state + by.state * factor,
        };
        Self(self.0.iter().zip(&change.0).map(moved).collect())
    }

    /// Its mirror image in z.
    pub fn mirrored(&self) -> Self {
        Self(self.0.iter().map(|node| Node { state: mirrored(&node.state), ..*node }).collect())
    }

    /// Its image under time reversal, which begins at time 0.
    pub fn reversed(&self) -> Self {
        let end = self.ends()[1].time;
        Self(
            self.0
                .iter()
                .rev()
                .map(|node| Node { time: end - node.time, state: reversed(&node.state) })
                .collect(),
        )
    }

    /// The sum of the products of two changes' states.
    pub fn dot(&self, other: &Self) -> f64 {
        self.0.iter().zip(&other.0).map(|(a, b)| a.state.dot(&b.state)).sum()
    }

    /// From another with as many nodes.
    pub fn distance_to(&self, other: &Self) -> f64 {
        self.0.iter().zip(&other.0).map(|(a, b)| (a.state - b.state).norm_squared()).sum::<f64>().sqrt()
    }

    /// Its first node and its last.
    pub fn ends(&self) -> [Node; 2] {
        [self.0[0], self.0[self.0.len() - 1]]
    }

    /// From each node to the time of the next.
    pub fn flights(&self) -> impl Iterator<Item = Flight> {
        self.0.windows(2).map(|pair| Flight::between(pair[0].state, [pair[0].time, pair[1].time]))
    }
}
