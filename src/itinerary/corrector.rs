//! A trajectory of any length as a chain of arcs, and the corrector that closes the gaps between them.
//!
//! Each arc starts at a node, a time and a state, and should end at the next one. Newton's method moves all the nodes and
//! burns at once, by the shortest step that closes the gaps. Times stay fixed and both ends are free, so the chain stays as
//! near to the guess as it can. The equations of motion may be any.
//!
//! Steps are damped as in D. W. Marquardt, "An algorithm for least-squares estimation of nonlinear parameters", J. SIAM 11 (1963).

use crate::model::State;
use nalgebra::{Matrix6, Vector3};
use rayon::prelude::*;
use std::fmt;

/// Arcs meet this closely in every component: 4 mm and 0.01 µm/s at the Moon.
const TOLERANCE: f64 = 1e-11;
// The damping is a factor times the squared size of the gaps. Its three constants were set by trial, on `benches/sky.rs`.
/// After a step that is taken, the factor falls by this ratio.
const FACTOR_FALL: f64 = 0.3;
/// The factor falls no lower than this.
const LEAST_FACTOR: f64 = 0.03;
/// After a step that is refused, the factor rises by this ratio.
const FACTOR_RISE: f64 = 4.0;
/// Damped so much, a step goes nowhere.
const MOST_DAMPING: f64 = 1e6;

/// A long first step or two may crash on any route. If more do, a body is in the way.
const FEW_CRASHES: usize = 4;

/// How long the corrector goes on, and how boldly.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Patience {
    most_steps: usize,
    /// A step is taken even if it widens the gaps up to this much.
    most_widening: f64,
}

impl Patience {
    /// One flyby takes about six steps, and several about twenty. Those make a narrow, bent valley, which a step that may only go
    /// downhill creeps along: of 36 routes with five crossings none then closed in a hundred steps.
    pub const FOR_ROUTES: Self = Self { most_steps: 60, most_widening: 100.0 };
    /// Many turns on a stable orbit make a valley that is narrower still.
    pub const FOR_TURNS: Self = Self { most_steps: 100, most_widening: 1e4 };
    /// After a step from a trajectory that had no gaps, a shorter step is quicker than a long correction.
    pub const FOR_STEPS: Self = Self { most_steps: 10, most_widening: 3.0 };
}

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
    /// The change of velocity here. The corrector may alter it, but not move it to another node.
    pub burn: Option<Vector3<f64>>,
}

impl Node {
    pub fn state_before(&self) -> State {
        let burn = self.burn.unwrap_or_default();
        self.state - State::new(0.0, 0.0, 0.0, burn.x, burn.y, burn.z)
    }
}

/// How readily a node moves: the inverse of its weight in the length of a step.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Give {
    pub state: Matrix6<f64>,
    pub burn: f64,
}

impl Give {
    pub fn alike(count: usize) -> Vec<Self> {
        vec![Self { state: Matrix6::identity(), burn: 1.0 }; count]
    }
}

/// Nodes whose arcs meet.
pub(crate) struct ClosedArcs {
    pub nodes: Vec<Node>,
    /// The largest gap that is left in position.
    pub position_defect: f64,
    /// The largest gap that is left in velocity.
    pub velocity_defect: f64,
}

/// Why the gaps could not be closed. A `gap` is the largest component of any that was left.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum CorrectionFailure {
    /// An arc of the guess itself runs into a body.
    Crash,
    /// The steps that would close them run into a body.
    Blocked { gap: f64 },
    /// The equations of a step have no solution.
    Singular { gap: f64 },
    /// No step narrows the gaps, or the steps ran out.
    Stalled { gap: f64 },
}

impl fmt::Display for CorrectionFailure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Crash => write!(formatter, "the first guess comes too near a body"),
            Self::Blocked { gap } => write!(formatter, "a body blocks the correction at a gap of {gap:.0e}"),
            Self::Singular { gap } => write!(formatter, "the correction broke down at a gap of {gap:.0e}"),
            Self::Stalled { gap } => write!(formatter, "the correction stalled at a gap of {gap:.0e}"),
        }
    }
}

/// How one arc misses the next node.
pub(super) struct ArcMiss {
    pub gap: State,
    /// The derivative of the arc's end by its start.
    pub transition: Matrix6<f64>,
}

/// It stops when every gap is within [`TOLERANCE`], when the damping passes [`MOST_DAMPING`], or when the patience runs out.
pub(crate) fn close(
    nodes: Vec<Node>,
    dynamics: &impl Dynamics,
    patience: Patience,
) -> Result<ClosedArcs, CorrectionFailure> {
    let gives = Give::alike(nodes.len());
    close_giving(nodes, dynamics, &gives, patience)
}

/// Closes the gaps between nodes of which some give way more than others.
pub(super) fn close_giving(
    mut nodes: Vec<Node>,
    dynamics: &impl Dynamics,
    gives: &[Give],
    patience: Patience,
) -> Result<ClosedArcs, CorrectionFailure> {
    let squared_size = |misses: &[ArcMiss]| misses.iter().map(|miss| miss.gap.norm_squared()).sum::<f64>();
    let mut misses = misses_of(&nodes, dynamics).ok_or(CorrectionFailure::Crash)?;
    let mut factor = 1.0_f64;
    let mut crashes = 0;
    for _ in 0..patience.most_steps {
        if misses.iter().all(|miss| miss.gap.amax() <= TOLERANCE) {
            let position_defect = largest(&misses, |gap| gap.xyz().norm());
            let velocity_defect = largest(&misses, |gap| gap.fixed_rows::<3>(3).norm());
            return Ok(ClosedArcs { nodes, position_defect, velocity_defect });
        }
        let damping = factor * squared_size(&misses);
        let Some(moved) = stepped(&nodes, &misses, gives, damping) else {
            return Err(CorrectionFailure::Singular { gap: largest(&misses, State::amax) });
        };
        let tried = misses_of(&moved, dynamics);
        crashes += usize::from(tried.is_none());
        match tried {
            Some(new) if squared_size(&new) < patience.most_widening.powi(2) * squared_size(&misses) => {
                nodes = moved;
                misses = new;
                factor = LEAST_FACTOR.max(factor * FACTOR_FALL);
            }
            _ if damping < MOST_DAMPING => factor *= FACTOR_RISE,
            _ => break,
        }
    }
    let gap = largest(&misses, State::amax);
    Err(if crashes > FEW_CRASHES {
        CorrectionFailure::Blocked { gap }
    } else {
        CorrectionFailure::Stalled { gap }
    })
}

/// The nodes nearest to some `wanted` ones that have no gaps, to first order around some `nodes` that have next to none.
pub(super) fn nearest_closed(
    nodes: &[Node],
    wanted: &[Node],
    dynamics: &impl Dynamics,
    gives: &[Give],
) -> Option<Vec<Node>> {
    let mut misses = misses_of(nodes, dynamics)?;
    let shift = |node: usize| wanted[node].state - nodes[node].state;
    for (arc, miss) in misses.iter_mut().enumerate() {
        miss.gap += miss.transition * shift(arc) - shift(arc + 1);
        let mut velocity = miss.gap.fixed_rows_mut::<3>(3);
        velocity += wanted[arc + 1].burn.unwrap_or_default() - nodes[arc + 1].burn.unwrap_or_default();
    }
    stepped(wanted, &misses, gives, 0.0)
}

fn largest(misses: &[ArcMiss], size: fn(&State) -> f64) -> f64 {
    misses.iter().map(|miss| size(&miss.gap)).fold(0.0, f64::max)
}

/// `None` if an arc crashes.
pub(super) fn misses_of(nodes: &[Node], dynamics: &impl Dynamics) -> Option<Vec<ArcMiss>> {
    let miss = |ends: &[Node]| {
        let (mut state, transition) = dynamics.fly(ends[0].state, [ends[0].time, ends[1].time])?;
        let mut velocity = state.fixed_rows_mut::<3>(3);
        velocity += ends[1].burn.unwrap_or_default();
        Some(ArcMiss { gap: state - ends[1].state, transition })
    };
    nodes.par_windows(2).map(miss).collect()
}

/// The nodes after the step −G Jᵀ (J G Jᵀ + damping)⁻¹ gaps, where G holds the gives. Each gap depends on two nodes only, so
/// J G Jᵀ is tridiagonal in blocks, and is solved by one sweep down and one back up. `None` if it is singular.
pub(super) fn stepped(nodes: &[Node], misses: &[ArcMiss], gives: &[Give], damping: f64) -> Option<Vec<Node>> {
    let mut eliminated: Vec<(Matrix6<f64>, State)> = Vec::new();
    for (arc, ArcMiss { gap, transition }) in misses.iter().enumerate() {
        let (coupling, end) = (transition * gives[arc].state, gives[arc + 1]);
        let mut block = coupling * transition.transpose() + (end.state + Matrix6::identity() * damping);
        let mut right = *gap;
        if nodes[arc + 1].burn.is_some() {
            block += Matrix6::from_diagonal(&State::new(0.0, 0.0, 0.0, end.burn, end.burn, end.burn));
        }
        if let Some((inverse, last_right)) = eliminated.last() {
            block -= coupling * inverse * coupling.transpose();
            right += coupling * (inverse * last_right);
        }
        eliminated.push((block.cholesky()?.inverse(), right));
    }

    let mut moved = nodes.to_vec();
    let mut from_next = State::zeros();
    for (arc, (inverse, right)) in eliminated.iter().enumerate().rev() {
        let multiplier = inverse * (right + from_next);
        from_next = gives[arc].state * misses[arc].transition.tr_mul(&multiplier);
        moved[arc].state -= from_next;
        moved[arc + 1].state += gives[arc + 1].state * multiplier;
        if let Some(burn) = &mut moved[arc + 1].burn {
            *burn -= multiplier.fixed_rows::<3>(3) * gives[arc + 1].burn;
        }
    }
    Some(moved)
}
