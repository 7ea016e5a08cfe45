//! A replanned flight to first order, and the step that closes its gaps, or also goes downhill.
//!
//! Each node has ten unknowns: its state, its date and its burn. It first goes where it would if it were alone, within its hold. The
//! gaps that are then left are closed as in the [corrector](crate::itinerary::corrector), by a system that is tridiagonal in blocks.
//! A burn's size is replaced by the parabola that touches it from above, as in iteratively reweighted least squares.

use super::waypoints::Site;
use super::world::{Laid, World};
use crate::itinerary::corrector::Node;
use crate::model::State;
use nalgebra::{Matrix6, SMatrix, SVector};
use rayon::prelude::*;

/// Where a node's date and its burn stand among its unknowns.
const DATE: usize = 6;
const BURN: usize = 7;
/// The weight of running early or late, at each node.
const DATE_WEIGHT: f64 = 1e-3;
/// This share of a block is added to its diagonal, so that rounding leaves it positive.
const ROUNDING: f64 = 1e-15;
/// An arc keeps this share of its duration, or of a short one's, so that whole seconds leave its ends in their order.
const LEAST_SHARE: f64 = 0.05;
const SHORT_ARC: f64 = 1e-3;
/// The slopes of a hold come from changes of this share of the scales.
const NUDGE: f64 = 1e-6;

/// One number for each of a node's unknowns, in units of their scales.
type Unknowns = SVector<f64, 10>;
/// How readily they move: the inverse of the objective's curvature.
type Give = SMatrix<f64, 10, 10>;
type Slopes = SMatrix<f64, 6, 10>;

/// With more `slack`, less of the gaps is closed.
#[derive(Clone, Copy)]
pub(super) enum Goal {
    Closing { slack: f64 },
    Downhill { slack: f64 },
}

/// How an arc misses the next node, as a share of that one's scales.
struct Gap {
    value: State,
    scales: State,
    by_start: Slopes,
    by_end: Slopes,
}

pub(super) struct Linearized {
    pub nodes: Vec<Node>,
    gaps: Vec<Gap>,
    /// For each node, what a unit of its burn costs.
    prices: Vec<f64>,
    /// Of the gaps and of the holds.
    pub largest_gap: f64,
    squared_gaps: f64,
    pub objective: f64,
}

fn scales_of(site: &Site) -> Unknowns {
    let burn = site.anchor.burn.map_or(0.0, |burn| site.scales[3].min(burn.norm() + 0.03));
    Unknowns::from_iterator(site.scales.iter().copied().chain([site.date_scale, burn, burn, burn]))
}

fn moved(site: &Site, node: &Node, step: &Unknowns) -> Node {
    let change = step.component_mul(&scales_of(site));
    Node {
        time: node.time + change[DATE],
        state: node.state + change.fixed_rows::<6>(0),
        burn: node.burn.map(|burn| burn + change.fixed_rows::<3>(BURN)),
    }
}

fn gap(world: &World, sites: &[Site], nodes: &[Node], laid: &[Laid]) -> Option<Gap> {
    let (start, end) = (&laid[0], &laid[1]);
    let usual = (sites[1].anchor.time - sites[0].anchor.time).min(SHORT_ARC);
    if nodes[1].time - nodes[0].time < LEAST_SHARE * usual {
        return None;
    }
    let (arrival, transition) = world.fly(start.states[1], [nodes[0].time, nodes[1].time])?;
    let (mut by_start, mut by_end) = (Slopes::zeros(), Slopes::zeros());
    by_start.fixed_columns_mut::<6>(0).copy_from(&(transition * start.by_state));
    by_start
        .set_column(DATE, &(transition * (start.by_date[1] - world.rate(nodes[0].time, &start.states[1]))));
    by_end.fixed_columns_mut::<6>(0).copy_from(&-end.by_state);
    by_end.set_column(DATE, &(world.rate(nodes[1].time, &arrival) - end.by_date[0]));
    by_end.fixed_columns_mut::<3>(BURN).copy_from(&end.by_state.fixed_columns::<3>(3));
    let scales = sites[1].scales;
    let scaled = |slopes: Slopes, site: &Site| {
        let own = scales_of(site);
        Slopes::from_fn(|row, column| slopes[(row, column)] * own[column] / scales[row])
    };
    let value = (arrival - end.states[0]).component_div(&scales);
    let gap = Gap { value, scales, by_start: scaled(by_start, &sites[0]), by_end: scaled(by_end, &sites[1]) };
    value.iter().all(|part| part.is_finite()).then_some(gap)
}

impl Linearized {
    /// `None` if an arc crashes.
    pub fn new(world: &World, sites: &[Site], nodes: Vec<Node>) -> Option<Self> {
        let laid: Vec<Laid> =
            sites.iter().zip(&nodes).map(|(site, node)| world.lay(site, node)).collect::<Option<_>>()?;
        let of_arc = |arc: usize| gap(world, &sites[arc..], &nodes[arc..], &laid[arc..]);
        let gaps: Vec<Gap> = (0..nodes.len() - 1).into_par_iter().map(of_arc).collect::<Option<_>>()?;
        let prices: Vec<f64> = laid.iter().map(|one| one.by_state.column(5).norm()).collect();
        let mut largest_gap = gaps.iter().map(|gap| gap.value.amax()).fold(0.0, f64::max);
        let mut squared_gaps: f64 = gaps.iter().map(|gap| gap.value.norm_squared()).sum();
        let mut objective = 0.0;
        for ((site, node), price) in sites.iter().zip(&nodes).zip(&prices) {
            if let Some(hold) = site.hold {
                let misses = hold
                    .values(node)
                    .into_iter()
                    .map(|value| if hold.is_floor() { -value } else { value.abs() });
                for miss in misses.filter(|&miss| miss > 0.0) {
                    largest_gap = largest_gap.max(miss);
                    squared_gaps += miss * miss;
                }
            }
            objective += node.burn.map_or(0.0, |burn| price * burn.norm())
                + 0.5
                    * site.weight
                    * (node.state - site.anchor.state).component_div(&site.scales).norm_squared()
                + 0.5 * DATE_WEIGHT * (node.time - site.anchor.time).powi(2);
        }
        Some(Self { nodes, gaps, prices, largest_gap, squared_gaps, objective })
    }

    /// The objective, with a price on the gaps that is the lower the more `slack` there is.
    pub fn merit(&self, slack: f64) -> f64 {
        self.objective + 0.5 * self.squared_gaps / slack
    }

    /// The largest gap in position and in velocity, in the model's own units.
    pub fn defects(&self) -> [f64; 2] {
        [0, 3].map(|first| {
            let sizes =
                self.gaps.iter().map(|gap| gap.value.fixed_rows::<3>(first).norm() * gap.scales[first]);
            sizes.fold(0.0, f64::max)
        })
    }

    /// The nodes after a step. A low pass is held only if the step would take it too low. `None` if the equations are singular.
    pub fn stepped(&self, sites: &[Site], goal: Goal, damping: f64) -> Option<Vec<Node>> {
        let mut alone: Vec<(Unknowns, Give)> =
            (0..sites.len()).map(|index| self.alone(&sites[index], index, goal, damping)).collect();
        let mut floors = Vec::new();
        for (index, site) in sites.iter().enumerate() {
            let Some(hold) = site.hold else { continue };
            for condition in conditions(site, &self.nodes[index]) {
                if hold.is_floor() {
                    floors.push((index, condition));
                } else {
                    condition.impose(&mut alone[index]);
                }
            }
        }
        loop {
            let steps = self.closing(&alone, goal)?;
            let left = |place: &usize| floors[*place].1.after(&steps[floors[*place].0]);
            let lowest = (0..floors.len())
                .min_by(|a, b| left(a).total_cmp(&left(b)))
                .filter(|place| left(place) < 0.0);
            let Some(lowest) = lowest else {
                let each = sites.iter().zip(&self.nodes).zip(&steps);
                return Some(each.map(|((site, node), step)| moved(site, node, step)).collect());
            };
            let (index, condition) = floors.swap_remove(lowest);
            condition.impose(&mut alone[index]);
        }
    }

    /// Where a node would go if there were no gaps to mind, and how readily it gives way from there.
    fn alone(&self, site: &Site, index: usize, goal: Goal, damping: f64) -> (Unknowns, Give) {
        let (node, scales) = (&self.nodes[index], scales_of(site));
        let (mut slopes, mut curvatures) = (Unknowns::zeros(), Unknowns::repeat(damping));
        slopes
            .fixed_rows_mut::<6>(0)
            .copy_from(&((node.state - site.anchor.state).component_div(&site.scales) * site.weight));
        curvatures.fixed_rows_mut::<6>(0).add_scalar_mut(site.weight);
        slopes[DATE] = DATE_WEIGHT * (node.time - site.anchor.time) * scales[DATE];
        curvatures[DATE] += DATE_WEIGHT * scales[DATE].powi(2);
        if let Some(burn) = node.burn {
            // A burn that has vanished may still come back, to close a gap.
            let curvature = self.prices[index] / burn.norm().max(1e-5);
            slopes.fixed_rows_mut::<3>(BURN).copy_from(&(burn * (curvature * scales[BURN])));
            curvatures.fixed_rows_mut::<3>(BURN).add_scalar_mut(curvature * scales[BURN].powi(2));
        }
        let step = if matches!(goal, Goal::Downhill { .. }) {
            -slopes.component_div(&curvatures)
        } else {
            Unknowns::zeros()
        };
        (step, Give::from_diagonal(&curvatures.map(f64::recip)))
    }

    /// Each node's step, from where it would go alone: one sweep down, and one back up.
    fn closing(&self, alone: &[(Unknowns, Give)], goal: Goal) -> Option<Vec<Unknowns>> {
        let (Goal::Closing { slack } | Goal::Downhill { slack }) = goal;
        // Cholesky's method in blocks. Inverses of those would lose too many digits beside a body.
        let mut rows: Vec<FactoredRow> = Vec::new();
        for (arc, Gap { value, by_start, by_end, .. }) in self.gaps.iter().enumerate() {
            let ((start_step, start_give), (end_step, end_give)) = (&alone[arc], &alone[arc + 1]);
            let mut block =
                by_start * start_give * by_start.transpose() + by_end * end_give * by_end.transpose();
            block += Matrix6::identity() * (slack + ROUNDING * block.trace());
            let mut right = value + by_start * start_step + by_end * end_step;
            let mut coupling = Matrix6::zeros();
            if let Some(last) = rows.last() {
                coupling = last.diagonal.solve_lower_triangular(
                    &(self.gaps[arc - 1].by_end * start_give * by_start.transpose()),
                )?;
                block -= coupling.tr_mul(&coupling);
                right -= coupling.tr_mul(&last.right);
            }
            let diagonal = block.cholesky()?.l();
            rows.push(FactoredRow { right: diagonal.solve_lower_triangular(&right)?, diagonal, coupling });
        }
        let mut steps: Vec<Unknowns> = alone.iter().map(|(step, _)| *step).collect();
        let mut from_next = State::zeros();
        for (arc, row) in rows.iter().enumerate().rev() {
            let multiplier = row.diagonal.tr_solve_lower_triangular(&(row.right - from_next))?;
            steps[arc] -= alone[arc].1 * self.gaps[arc].by_start.tr_mul(&multiplier);
            steps[arc + 1] -= alone[arc + 1].1 * self.gaps[arc].by_end.tr_mul(&multiplier);
            from_next = row.coupling * multiplier;
        }
        Some(steps)
    }
}

/// One row of blocks of the lower factor, and its part of the solution on the way down.
struct FactoredRow {
    diagonal: Matrix6<f64>,
    /// The transpose of the block before the diagonal one.
    coupling: Matrix6<f64>,
    right: State,
}

/// One of a hold's values, to first order.
struct Condition {
    value: f64,
    slopes: Unknowns,
}

fn conditions(site: &Site, node: &Node) -> Vec<Condition> {
    let Some(hold) = site.hold else { return Vec::new() };
    let mut all: Vec<Condition> =
        hold.values(node).into_iter().map(|value| Condition { value, slopes: Unknowns::zeros() }).collect();
    for unknown in 0..Unknowns::zeros().len() {
        let [more, less] =
            [NUDGE, -NUDGE].map(|by| hold.values(&moved(site, node, &Unknowns::ith(unknown, by))));
        for (index, condition) in all.iter_mut().enumerate() {
            condition.slopes[unknown] = (more[index] - less[index]) / (2.0 * NUDGE);
        }
    }
    all
}

impl Condition {
    fn after(&self, step: &Unknowns) -> f64 {
        self.value + self.slopes.dot(step)
    }

    /// Makes a node's own step meet it, and keeps the node from giving way against it.
    fn impose(&self, (step, give): &mut (Unknowns, Give)) {
        let along = *give * self.slopes;
        let stiffness = along.dot(&self.slopes).recip();
        *step -= along * (self.after(step) * stiffness);
        *give -= along * along.transpose() * stiffness;
    }
}
