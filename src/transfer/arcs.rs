//! A trajectory of any length as a chain of arcs, and the corrector that closes the gaps between them.
//!
//! Each arc starts at a node, a time and a state, and should end at the next one. Newton's method moves all the nodes at
//! once, by the shortest step that closes the gaps. Times stay fixed and both ends are free, so the chain stays as near to
//! the guess as it can. The equations of motion may be any.

use crate::model::State;
use nalgebra::{Matrix6, Vector3};
use rayon::prelude::*;

/// Arcs meet this closely in every component: 4 mm and 0.01 µm/s at the Moon.
const TOLERANCE: f64 = 1e-11;
/// A route with one flyby takes about six steps, and one with several about twenty.
const MAX_STEPS: usize = 60;
/// The damping is a factor times the squared size of the gaps. The factor falls by the first ratio after a step that is
/// taken, but not below the least, and rises by the second after one that is refused. Set by trial, on `benches/sky.rs`.
const DAMPING_RATIOS: [f64; 2] = [0.3, 4.0];
const LEAST_FACTOR: f64 = 0.03;
/// A step is taken even if it widens the gaps up to this much. Several flybys make a narrow, bent valley, which a step that may
/// only go downhill creeps along: of 36 routes with five crossings none then closed in a hundred steps.
const MOST_WIDENING: f64 = 100.0;
/// Damped so much, a step goes nowhere.
const MOST_DAMPING: f64 = 1e6;

/// Equations of motion, in units in which positions and velocities are alike in size.
pub(crate) trait Dynamics: Sync {
    /// The state at the second time, and its derivative by the state at the first. `None` if the flight crashes.
    fn fly(&self, state: State, times: [f64; 2]) -> Option<(State, Matrix6<f64>)>;
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Node {
    pub time: f64,
    /// At a burn, just after it.
    pub state: State,
}

/// A burn that the corrector may change, but not move to another node.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Impulse {
    pub node: usize,
    pub change: Vector3<f64>,
}

#[derive(Debug, Clone)]
pub(crate) struct Arcs {
    pub nodes: Vec<Node>,
    pub impulse: Option<Impulse>,
}

/// Arcs that meet.
pub(crate) struct Closed {
    pub arcs: Arcs,
    /// The largest gap in position and in velocity.
    pub defects: [f64; 2],
}

/// How one arc misses the next node.
struct Gap {
    miss: State,
    transition: Matrix6<f64>,
}

impl Arcs {
    /// `None` if the gaps cannot be closed. This is the method of Levenberg and Marquardt.
    pub fn close(mut self, dynamics: &impl Dynamics) -> Option<Closed> {
        let size = |gaps: &[Gap]| gaps.iter().map(|gap| gap.miss.norm_squared()).sum::<f64>();
        let (mut gaps, mut factor) = (self.gaps(dynamics)?, 1.0_f64);
        for _ in 0..MAX_STEPS {
            if gaps.iter().all(|gap| gap.miss.amax() <= TOLERANCE) {
                let largest = |first: usize| {
                    gaps.iter().map(|gap| gap.miss.fixed_rows::<3>(first).norm()).fold(0.0, f64::max)
                };
                return Some(Closed { defects: [largest(0), largest(3)], arcs: self });
            }
            let moved = self.stepped(&gaps, factor * size(&gaps))?;
            match moved.gaps(dynamics).filter(|new| size(new) < MOST_WIDENING.powi(2) * size(&gaps)) {
                Some(new) => {
                    (self, gaps, factor) = (moved, new, LEAST_FACTOR.max(factor * DAMPING_RATIOS[0]))
                }
                None if factor * size(&gaps) < MOST_DAMPING => factor *= DAMPING_RATIOS[1],
                None => return None,
            }
        }
        None
    }

    fn burn_before(&self, node: usize) -> Option<Vector3<f64>> {
        self.impulse.filter(|impulse| impulse.node == node).map(|impulse| impulse.change)
    }

    fn gaps(&self, dynamics: &impl Dynamics) -> Option<Vec<Gap>> {
        let gap = |(arc, ends): (usize, &[Node])| {
            let (mut state, transition) = dynamics.fly(ends[0].state, [ends[0].time, ends[1].time])?;
            let mut velocity = state.fixed_rows_mut::<3>(3);
            velocity += self.burn_before(arc + 1).unwrap_or_default();
            Some(Gap { miss: state - ends[1].state, transition })
        };
        self.nodes.par_windows(2).enumerate().map(gap).collect()
    }

    /// The nodes after the step −Jᵀ (J Jᵀ + damping)⁻¹ gaps. Each gap depends on two nodes only, so J Jᵀ is tridiagonal in
    /// blocks, and is solved by one sweep down and one back up.
    fn stepped(&self, gaps: &[Gap], damping: f64) -> Option<Self> {
        let mut eliminated: Vec<(Matrix6<f64>, State)> = Vec::new();
        for (arc, Gap { miss, transition }) in gaps.iter().enumerate() {
            let mut block = transition * transition.transpose() + Matrix6::identity() * (1.0 + damping);
            let mut right = *miss;
            if self.burn_before(arc + 1).is_some() {
                block += Matrix6::from_diagonal(&State::new(0.0, 0.0, 0.0, 1.0, 1.0, 1.0));
            }
            if let Some((inverse, last_right)) = eliminated.last() {
                block -= transition * inverse * transition.transpose();
                right += transition * (inverse * last_right);
            }
            eliminated.push((block.cholesky()?.inverse(), right));
        }
        let (mut moved, mut from_next) = (self.clone(), State::zeros());
        for (arc, (inverse, right)) in eliminated.iter().enumerate().rev() {
            let multiplier = inverse * (right + from_next);
            from_next = gaps[arc].transition.tr_mul(&multiplier);
            moved.nodes[arc].state -= from_next;
            moved.nodes[arc + 1].state += multiplier;
            if let Some(impulse) = moved.impulse.as_mut().filter(|impulse| impulse.node == arc + 1) {
                impulse.change -= multiplier.fixed_rows::<3>(3);
            }
        }
        Some(moved)
    }
}
