//! A transfer's burns, made least again in the real sky.
//!
//! Closing the gaps of a guess leaves many trajectories to choose from. The one wanted has the least sum of two things: its burns, and
//! the squares of how far it strays from the guess. Straying costs much on the orbits at its ends, so those stay what they are, and
//! little between them. Running ahead or behind costs far less. The burns keep their dates.
//!
//! Each step is one of Gauss and Newton's method with Marquardt's damping. A burn's size is replaced by the parabola that touches it
//! from above, as in iteratively reweighted least squares.

use super::corrector::{self, ClosedArcs, CorrectionFailure, Give, Node, Patience};
use crate::ephemeris::Sky;
use crate::model::State;
use nalgebra::{Matrix6, Vector3};

/// The weight of straying on each end's orbit, shared among its nodes. An orbit gives way by about the inverse of this to save a
/// burn: 0.001 in local units, less than the real bodies bend it anyway.
pub(super) const STAY_WEIGHT: f64 = 1000.0;
/// The weight of straying at each node between the ends.
pub(super) const WAY_WEIGHT: f64 = 0.3;
/// The share of a weight that is left for running ahead or behind. With less, running along the tangent would widen an orbit.
const ALONG_SHARE: f64 = 0.02;
/// The damping at first, which is about the curvature of a transfer's cost.
const FIRST_DAMPING: f64 = 3.0;
/// Most transfers take about half of these.
const MOST_STEPS: usize = 24;
/// A step that saves less than this share is the last.
const NEGLIGIBLE_SHARE: f64 = 2e-4;
/// A low pass is held this share above the least distance, and to half of that.
const CLEARANCE: f64 = 1e-3;

/// What a node should stay near, in the sky's units.
pub(super) struct Anchor {
    pub state: State,
    /// How that state changes with the phase along the ideal flight.
    pub onward: State,
    /// For each component, a change that counts as 1.
    pub scales: State,
    pub weight: f64,
}

impl Anchor {
    /// The matrix whose quadratic form is the square of a change, by its scales.
    fn metric(&self) -> Matrix6<f64> {
        Matrix6::from_diagonal(&self.scales.map(|scale| scale.powi(-2)))
    }

    fn stiffness(&self) -> Matrix6<f64> {
        let along = self.metric() * self.onward;
        let free = along * along.transpose() / (along.dot(&self.onward) + f64::MIN_POSITIVE);
        (self.metric() - free * (1.0 - ALONG_SHARE)) * self.weight
    }
}

/// Where an arc comes near the center.
#[derive(Clone, Copy)]
pub(super) struct LowPass {
    pub arc: usize,
    pub time: f64,
    /// Once it has been too low, it stays at the least distance.
    pub is_held: bool,
}

pub(super) struct Replanning<'a> {
    pub sky: &'a Sky,
    pub anchors: Vec<Anchor>,
    /// The least distance from the center.
    pub keep_out: f64,
}

/// A trajectory with no gaps, whose low passes keep the least distance.
struct Candidate {
    arcs: ClosedArcs,
    passes: Vec<LowPass>,
}

impl Replanning<'_> {
    pub fn least_burns(
        &self,
        guess: Vec<Node>,
        passes: Vec<LowPass>,
    ) -> Result<ClosedArcs, CorrectionFailure> {
        // At first all nodes give way alike, as a free route's do.
        let alike = |(node, anchor): (&Node, &Anchor)| Give {
            state: Matrix6::from_diagonal(&anchor.scales.map(|scale| scale * scale)),
            burn: node.burn.map_or(0.0, |burn| burn.norm()),
        };
        let gives: Vec<Give> = guess.iter().zip(&self.anchors).map(alike).collect();
        let mut best = self.closed(guess, passes, &gives, Patience::FOR_ROUTES)?;
        let mut damping = FIRST_DAMPING;
        for _ in 0..MOST_STEPS {
            let objective = self.objective(&best);
            let Some(better) = self.stepped(&best, damping).filter(|tried| self.objective(tried) < objective)
            else {
                damping *= 8.0;
                continue;
            };
            best = better;
            if objective - self.objective(&best) < NEGLIGIBLE_SHARE * objective {
                break;
            }
            damping *= 0.4;
        }
        Ok(best.arcs)
    }

    fn objective(&self, candidate: &Candidate) -> f64 {
        let of_node = |(node, anchor): (&Node, &Anchor)| {
            let off = node.state - anchor.state;
            node.burn.map_or(0.0, |burn| burn.norm()) + 0.5 * off.dot(&(anchor.stiffness() * off))
        };
        candidate.arcs.nodes.iter().zip(&self.anchors).map(of_node).sum()
    }

    /// Each node and burn first goes where it would if it were alone, and the gaps that this opens are then closed.
    fn stepped(&self, candidate: &Candidate, damping: f64) -> Option<Candidate> {
        let nodes = &candidate.arcs.nodes;
        let mut gives = Vec::new();
        for (node, anchor) in nodes.iter().zip(&self.anchors) {
            let size = node.burn.map_or(0.0, |burn| burn.norm());
            let state = (anchor.stiffness() + anchor.metric() * damping).cholesky()?.inverse();
            gives.push(Give { state, burn: size / (1.0 + damping * size) });
        }
        let mut held_gives = gives.clone();
        for pass in candidate.passes.iter().filter(|pass| pass.is_held) {
            let (_, slopes) = self.distance_at(nodes, &mut pass.clone())?;
            hold(&mut held_gives[pass.arc], &slopes);
        }
        let alone = |((node, anchor), give): ((&Node, &Anchor), &Give)| Node {
            state: node.state - give.state * anchor.stiffness() * (node.state - anchor.state),
            burn: node.burn.map(|burn| burn - burn.try_normalize(0.0).unwrap_or_default() * give.burn),
            ..*node
        };
        let wanted: Vec<Node> = nodes.iter().zip(&self.anchors).zip(&held_gives).map(alone).collect();
        let moved = corrector::nearest_closed(nodes, &wanted, self.sky, &held_gives)?;
        self.closed(moved, candidate.passes.clone(), &gives, Patience::FOR_STEPS).ok()
    }

    /// Lifts the passes that are too low and closes the gaps, in turn until both hold.
    fn closed(
        &self,
        mut nodes: Vec<Node>,
        mut passes: Vec<LowPass>,
        gives: &[Give],
        patience: Patience,
    ) -> Result<Candidate, CorrectionFailure> {
        const MOST_ROUNDS: usize = 6;
        let wanted = self.keep_out * (1.0 + CLEARANCE);
        let mut closed = None;
        for _ in 0..MOST_ROUNDS {
            let (mut gives, mut lifted) = (gives.to_vec(), nodes.clone());
            let mut all_hold = true;
            for pass in &mut passes {
                let (distance, slopes) = self.distance_at(&nodes, pass).ok_or(CorrectionFailure::Crash)?;
                pass.is_held |= distance < wanted;
                if pass.is_held {
                    all_hold &= (distance - wanted).abs() < 0.5 * CLEARANCE * self.keep_out;
                    let upward = gives[pass.arc].state * slopes;
                    lifted[pass.arc].state += upward * ((wanted - distance) / upward.dot(&slopes));
                    hold(&mut gives[pass.arc], &slopes);
                }
            }
            if let Some(arcs) = closed.filter(|_| all_hold) {
                return Ok(Candidate { arcs, passes });
            }
            let arcs = corrector::close_giving(lifted, self.sky, &gives, patience)?;
            nodes.clone_from(&arcs.nodes);
            closed = Some(arcs);
        }
        Err(CorrectionFailure::Blocked { gap: 0.0 })
    }

    /// Moves a pass to when its arc is nearest to the center. Returns that distance, and its slopes by the arc's start.
    fn distance_at(&self, nodes: &[Node], pass: &mut LowPass) -> Option<(f64, State)> {
        const MOST_TRIES: usize = 40;
        let start = &nodes[pass.arc];
        let (mut falling, mut rising) = (start.time, nodes[pass.arc + 1].time);
        for _ in 0..MOST_TRIES {
            let state = self.sky.coast(start.state, [start.time, pass.time])?;
            let (position, velocity): (Vector3<f64>, Vector3<f64>) =
                (state.xyz(), state.fixed_rows::<3>(3).into());
            let climb = position.dot(&velocity);
            if climb < 0.0 {
                falling = pass.time;
            } else {
                rising = pass.time;
            }
            // Where a straight line would pass, which from afar is about when a parabola does, and from near is halfway there.
            let time = (pass.time - climb / velocity.norm_squared()).clamp(falling, rising);
            if (time - pass.time).abs() * velocity.norm() < 2e-3 * position.norm() {
                break;
            }
            pass.time = time;
        }
        let (state, transition) = self.sky.coast_with_transition(start.state, [start.time, pass.time])?;
        Some((state.xyz().norm(), transition.fixed_rows::<3>(0).tr_mul(&state.xyz().normalize())))
    }
}

/// Keeps a node from giving way in what has these slopes. A trace of give is left, since a pass at a burn is held from both sides.
fn hold(give: &mut Give, slopes: &State) {
    let along = give.state * slopes;
    give.state -= along * along.transpose() * ((1.0 - 1e-6) / along.dot(slopes));
}
