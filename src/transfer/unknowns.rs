//! The numbers that set a chain, as one list: those of the gate at each end, and each node's burn, state and duration.
//!
//! Each has a scale, so that the length of a step says how far it bends the transfer. A step goes in, and the moved chain comes out.

use super::chain::{ArcChain, Node, low_over};
use super::gate::GATE_NUMBERS;
use super::local::{changed_on_energy, split_along_flow, with_burn};
use super::parking_gate;
use super::precision::Precision;
use super::problem::Problem;
use crate::connection::Side;
use crate::flow::{Flight, Tangents};
use crate::model::{Scales, State};
use nalgebra::Vector3;

/// A change of this much in a duration counts like a move of a state by its whole scale.
pub(super) const DURATION_SCALE: f64 = 0.5;
/// A node within this many radians of a low pass is put right at it.
const NEAR_PASS: f64 = 0.3;
/// In a step this short the ends move in straight lines. A new gate would bring new noise, of some 1e-11.
const STRAIGHT: f64 = 1e-6;

/// An unknown's place in the list. What cannot change has none, such as z in the plane.
pub(super) type Slot = Option<usize>;

pub(super) struct NodeSlots {
    pub burn: [Slot; 3],
    pub state: [Slot; 6],
    pub duration: Slot,
}

pub(super) struct Unknowns {
    /// At each end. The first is the phase.
    pub gates: [[Slot; GATE_NUMBERS]; 2],
    pub nodes: Vec<NodeSlots>,
    pub scales: Vec<f64>,
}

impl Unknowns {
    /// No burn has a smaller scale than `least_burn`.
    pub fn of(problem: &Problem, chain: &ArcChain, least_burn: f64) -> Self {
        let mut scales = Vec::new();
        let mut slot = |scale: f64| {
            scales.push(scale);
            scales.len() - 1
        };
        let last = chain.nodes.len() - 1;
        let gate_scales = |end: usize| problem.ends[end].gate_scales(chain.rays[end], problem.is_planar());
        let axes = problem.axes();
        let departure = gate_scales(0).map(|scale| scale.map(&mut slot));
        let mut nodes = Vec::with_capacity(last + 1);
        for (index, node) in chain.nodes.iter().enumerate() {
            let local = Scales::at(&problem.field, &node.state);
            // A burn is measured against itself, so that closing the gaps leaves a small one small.
            let burn_scale = node.burn.map(|burn| local.speed().min(burn.norm() + least_burn));
            let state_scales = local.of_state();
            nodes.push(NodeSlots {
                burn: [0, 1, 2].map(|axis| burn_scale.filter(|_| axes.contains(&axis)).map(&mut slot)),
                state: std::array::from_fn(|axis| axes.contains(&axis).then(|| slot(state_scales[axis]))),
                duration: (index < last).then(|| slot(DURATION_SCALE)),
            });
        }
        let arrival = gate_scales(1).map(|scale| scale.map(&mut slot));
        Self { gates: [departure, arrival], nodes, scales }
    }

    /// Slopes by some unknowns, as slopes by their scaled ones.
    pub fn scaled(&self, terms: impl IntoIterator<Item = (Slot, f64)>) -> impl Iterator<Item = (usize, f64)> {
        terms.into_iter().filter_map(|(slot, slope)| slot.map(|index| (index, slope * self.scales[index])))
    }

    /// How much a step changes one of them.
    fn change(&self, slot: Slot, step: &[f64]) -> f64 {
        slot.map_or(0.0, |index| step[index] * self.scales[index])
    }

    fn state_change(&self, node: usize, step: &[f64]) -> State {
        State::from(self.nodes[node].state.map(|slot| self.change(slot, step)))
    }

    pub fn burn_after(&self, chain: &ArcChain, node: usize, step: &[f64]) -> Option<Vector3<f64>> {
        let burn = chain.nodes[node].burn?;
        Some(burn + Vector3::from(self.nodes[node].burn.map(|slot| self.change(slot, step))))
    }

    /// A chain after a step. Nodes do not move in straight lines, but keep to their energies and follow the flow, which leaves far
    /// smaller gaps.
    pub fn moved(&self, problem: &Problem, chain: &ArcChain, step: &[f64], precision: Precision) -> ArcChain {
        let field = &problem.field;
        let last = chain.nodes.len() - 1;
        let mut nodes = chain.nodes.clone();
        for (index, (node, slots)) in nodes.iter_mut().zip(&self.nodes).enumerate() {
            node.burn = self.burn_after(chain, index, step);
            node.duration += self.change(slots.duration, step);
        }
        let mut slides: Vec<Flight> = Vec::with_capacity(last);
        for index in 1..last {
            let Node { state, burn, .. } = nodes[index];
            let (time, rest) = split_along_flow(field, &state, &self.state_change(index, step));
            let state = changed_on_energy(field, &state, &rest);
            let slide = time_to_near_pass(problem, &state).filter(|_| burn.is_none()).unwrap_or(time);
            nodes[index - 1].duration += slide - time;
            nodes[index].duration -= slide - time;
            slides.push(precision.flight(state, slide));
        }
        problem.lenient_flow().fly(&mut slides, Tangents::None);
        for (node, slide) in nodes[1..].iter_mut().zip(slides) {
            node.state = slide.state;
        }

        let mut rays = chain.rays;
        for (side, node, arc) in [(Side::Departure, 0, 0), (Side::Arrival, last, last.saturating_sub(1))] {
            let changes = self.gates[side as usize].map(|slot| self.change(slot, step));
            if let Some(parking) = problem.ends[side as usize].parking() {
                let old = (chain.end_state(side), chain.nodes[node].burn);
                let burn_change = Vector3::from(self.nodes[node].burn.map(|slot| self.change(slot, step)));
                let (on_gate, burn) = parking_gate::moved(field, (parking, side), old, changes, burn_change);
                nodes[node].burn = burn;
                nodes[node].state =
                    with_burn(&on_gate, &burn.filter(|_| side == Side::Departure).unwrap_or_default());
                continue;
            }
            let (ray, later) = (&mut rays[side as usize], changes[0]);
            ray.phase += later;
            ray.across += changes[1];
            // On a tube, the gate also moves along the flight, which is that much shorter.
            let shorter = if ray.is_on_orbit() { 0.0 } else { later };
            nodes[arc].duration -= shorter;
            let burn = nodes[node].burn.filter(|_| side == Side::Departure).unwrap_or_default();
            nodes[node].state = if step.iter().all(|part| part.abs() < STRAIGHT) {
                let onward = if side == Side::Departure { shorter } else { -shorter };
                nodes[node].state + self.state_change(node, step) + field.rate(&nodes[node].state) * onward
            } else {
                with_burn(&problem.gate(side, *ray, precision).state, &burn)
            };
        }
        ArcChain { rays, nodes }
    }
}

fn time_to_near_pass(problem: &Problem, state: &State) -> Option<f64> {
    let time = low_over(problem, state)?.time_to_pass(&problem.field, state)?;
    (time.abs() * Scales::at(&problem.field, state).turning < NEAR_PASS).then_some(time)
}
