//! A chain to first order: the shortest step that closes its gaps and keeps its limits, and the directions that are then left free.
//!
//! This is multiple shooting with a free duration for each arc. A node that has no burn could slide along the flight and change
//! nothing, so one more equation holds it: at its low pass, or else where the step is shortest.

use super::banded::{Equations, Factored, Free};
use super::chain::ArcChain;
use super::gate::Gate;
use super::limits::{Held, Room, rooms};
use super::precision::Precision;
use super::problem::Problem;
use super::unknowns::{DURATION_SCALE, Slot, Unknowns};
use crate::connection::Side;
use crate::flow::{Flight, Outcome, Tangents};
use crate::model::{Scales, State};
use nalgebra::{Matrix6, Vector3};
use std::iter::once;

/// A limit that is nearer than the correction is long, and than this, is taken to be reached.
const NEAR_LIMIT: f64 = 0.02;
/// First order is trusted for a correction this long.
const LONGEST_CORRECTION: f64 = 1.0;

/// Where an arc ends, and how that changes with its start.
pub(super) struct ArcEnd {
    pub state: State,
    pub transition: Matrix6<f64>,
}

pub(super) struct Linear {
    pub chain: ArcChain,
    pub precision: Precision,
    pub gates: [Gate; 2],
    pub arcs: Vec<ArcEnd>,
    pub unknowns: Unknowns,
    pub equations: Factored,
    /// Where the equations of each node's gap begin, and last those of the arrival's gate.
    pub first_equations: Vec<usize>,
    /// At the end of an arc.
    pub largest_gap: f64,
    pub correction: Vec<f64>,
    /// The length of the correction, and how far it falls short of the limits.
    pub distance: f64,
    pub directions: Vec<Free>,
    /// As they are after the correction.
    pub rooms: Vec<Room>,
    /// Those that the correction uses up.
    pub reached: Vec<usize>,
}

/// Flies arcs from their starts for their durations. `None` if one crashes.
pub(super) fn fly_arcs(
    problem: &Problem,
    starts: impl Iterator<Item = (State, f64)>,
    precision: Precision,
) -> Option<Vec<ArcEnd>> {
    let axes = problem.axes();
    let flight = |(state, duration): (State, f64)| {
        let mut flight = precision.flight(state, duration);
        for (tangent, &axis) in flight.tangents.iter_mut().zip(axes) {
            tangent[axis] = 1.0;
        }
        flight
    };
    let mut flights: Vec<Flight> = starts.map(flight).collect();
    problem.lenient_flow().fly(&mut flights, Tangents::Rough(axes.len()));
    let end = |flight: &Flight| {
        let mut transition = Matrix6::zeros();
        for (tangent, &axis) in flight.tangents.iter().zip(axes) {
            transition.set_column(axis, tangent);
        }
        (flight.outcome == Outcome::Elapsed).then_some(ArcEnd { state: flight.state, transition })
    };
    flights.iter().map(end).collect()
}

impl Linear {
    /// `None` if an arc crashes, or the equations are singular.
    pub fn new(problem: &Problem, chain: ArcChain, deadline: f64, precision: Precision) -> Option<Self> {
        let last = chain.nodes.len() - 1;
        let gates = Side::BOTH.map(|side| chain.gate(problem, side, precision));
        let starts = chain.nodes[..last].iter().map(|node| (node.state, node.duration));
        let arcs = fly_arcs(problem, starts, precision)?;
        let arriving = once(gates[0].state).chain(arcs.iter().map(|arc| arc.state));
        let mut gaps: Vec<State> =
            arriving.zip(&chain.nodes).map(|(state, node)| state - node.state_before()).collect();
        gaps.push(chain.nodes[last].state - gates[1].state);
        let largest_gap = gaps[1..=last].iter().map(|gap| gap.amax()).fold(0.0, f64::max);

        // With a scale below the errors of the transition matrices, those would stand in for a burn in changing the energy.
        let least_burn = largest_gap + if precision == Precision::Exact { 1e-5 } else { 1e-3 };
        let unknowns = Unknowns::of(problem, &chain, least_burn);
        let mut gathered = Gathered::new(&unknowns);
        for (index, gap) in gaps[..=last].iter().enumerate() {
            gathered.close_gap(problem, index, gap, &gates[0], &arcs);
            if 0 < index && index < last && chain.nodes[index].burn.is_none() {
                gathered.hold_node(problem, &chain, index);
            }
        }
        gathered.reach_gate(problem, &gaps[last + 1], &gates[1]);
        let Gathered { equations, values, first_equations, .. } = gathered;
        let equations = equations.factor()?;

        let mut linear = Self {
            correction: equations.shortest_step(&values),
            directions: equations.free_directions(),
            rooms: rooms(problem, &chain, &unknowns, deadline),
            distance: 0.0,
            reached: Vec::new(),
            chain,
            precision,
            gates,
            arcs,
            unknowns,
            equations,
            first_equations,
            largest_gap,
        };
        linear.keep_limits();
        linear.distance.is_finite().then_some(linear)
    }

    /// Adds to the correction what it takes to keep the limits.
    fn keep_limits(&mut self) {
        for room in &mut self.rooms {
            for &(index, slope) in &room.terms {
                room.left += slope * self.correction[index];
                room.slopes += self.directions[index] * slope;
            }
        }
        let near = length(&self.correction).clamp(1e-9, NEAR_LIMIT);
        let mut held = Held::default();
        let mut shortfall = 0.0;
        loop {
            let unheld = (0..self.rooms.len()).filter(|index| !held.rooms.contains(index));
            let distances = unheld.map(|index| (self.rooms[index].distance_from(&held.nearest), index));
            let Some((distance, index)) = distances.min_by(|a, b| a.0.total_cmp(&b.0)) else { break };
            if distance > near || !held.add(&self.rooms, index) {
                shortfall = (-distance).clamp(0.0, 1.0);
                break;
            }
        }
        self.correction = self.step(&held.nearest);
        for room in &mut self.rooms {
            room.left += room.slopes.dot(&held.nearest);
        }
        self.distance = length(&self.correction) + shortfall;
        self.reached = held.rooms;
    }

    /// The correction, and then a step along the free directions.
    pub fn step(&self, free: &Free) -> Vec<f64> {
        self.correction.iter().zip(&self.directions).map(|(own, moves)| own + moves.dot(free)).collect()
    }

    pub fn moved(&self, problem: &Problem, step: &[f64]) -> ArcChain {
        self.unknowns.moved(problem, &self.chain, step, self.precision)
    }

    /// The chain after as much of the correction as first order can be trusted for.
    pub fn partly_corrected(&self, problem: &Problem) -> ArcChain {
        let share = (LONGEST_CORRECTION / self.distance).min(1.0);
        self.moved(problem, &self.correction.iter().map(|part| part * share).collect::<Vec<_>>())
    }

    /// Each burn as it is after the correction, with its node.
    pub fn burns(&self) -> impl Iterator<Item = (usize, Vector3<f64>)> {
        (0..self.chain.nodes.len())
            .filter_map(|node| Some((node, self.unknowns.burn_after(&self.chain, node, &self.correction)?)))
    }

    /// After the correction.
    pub fn cost(&self) -> f64 {
        self.burns().map(|(_, burn)| burn.norm()).sum()
    }
}

fn length(step: &[f64]) -> f64 {
    step.iter().map(|entry| entry * entry).sum::<f64>().sqrt()
}

/// The equations as they are gathered, with their values.
struct Gathered<'a> {
    unknowns: &'a Unknowns,
    equations: Equations,
    values: Vec<f64>,
    first_equations: Vec<usize>,
}

impl<'a> Gathered<'a> {
    fn new(unknowns: &'a Unknowns) -> Self {
        let equations = Equations::new(unknowns.scales.len());
        Self { unknowns, equations, values: Vec::new(), first_equations: Vec::new() }
    }

    fn push(&mut self, value: f64, terms: impl IntoIterator<Item = (Slot, f64)>) {
        self.equations.push(self.unknowns.scaled(terms));
        self.values.push(value);
    }

    /// What arrives at a node, and its burn, make its state.
    fn close_gap(&mut self, problem: &Problem, index: usize, gap: &State, gate: &Gate, arcs: &[ArcEnd]) {
        self.first_equations.push(self.values.len());
        let Unknowns { nodes, gates, .. } = self.unknowns;
        let own = |axis: usize| {
            let burn = axis.checked_sub(3).and_then(|axis| nodes[index].burn[axis]);
            [(burn, 1.0), (nodes[index].state[axis], -1.0)]
        };
        let Some(before) = index.checked_sub(1) else {
            for &axis in problem.axes() {
                let by_ray = gates[0].into_iter().zip(gate.slopes.map(|slope| slope[axis]));
                self.push(gap[axis], by_ray.chain(own(axis)));
            }
            return;
        };
        let ArcEnd { state, transition } = &arcs[before];
        let rate = problem.field.rate(state);
        for &axis in problem.axes() {
            let by_start = (0..6).map(|column| (nodes[before].state[column], transition[(axis, column)]));
            self.push(gap[axis], by_start.chain([(nodes[before].duration, rate[axis])]).chain(own(axis)));
        }
    }

    fn hold_node(&mut self, problem: &Problem, chain: &ArcChain, index: usize) {
        let (node, slots) = (&chain.nodes[index], &self.unknowns.nodes);
        let by_state = |slopes: State| (0..6).map(move |axis| (slots[index].state[axis], slopes[axis]));
        if let Some(body) = node.passed_body(problem) {
            return self.push(body.climb(&node.state), by_state(body.climb_gradient(&node.state)));
        }
        // The step is at right angles to the slide, which lengthens the arc before by what it takes from the arc after.
        let scales = Scales::at(&problem.field, &node.state).of_state();
        let slide = problem.field.rate(&node.state).component_div(&scales).component_div(&scales);
        let weight = DURATION_SCALE.powi(-2);
        self.push(
            0.0,
            by_state(slide).chain([(slots[index - 1].duration, weight), (slots[index].duration, -weight)]),
        );
    }

    fn reach_gate(&mut self, problem: &Problem, gap: &State, gate: &Gate) {
        self.first_equations.push(self.values.len());
        let Unknowns { nodes, gates, .. } = self.unknowns;
        for &axis in problem.axes() {
            let by_ray = gates[1].into_iter().zip(gate.slopes.map(|slope| -slope[axis]));
            self.push(gap[axis], once((nodes[nodes.len() - 1].state[axis], 1.0)).chain(by_ray));
        }
    }
}
