//! A chain's cost to second order, along the directions that keep its gaps closed.
//!
//! That takes the Hessian of the Lagrangian, and so the second derivatives of each arc, weighted by its gap's multipliers. In a
//! Hamiltonian flow one more flight gives them all: ω(Φ′(a) b, Φ c) is symmetric in a, b and c, where Φ is the transition matrix and ω
//! the symplectic form. The multipliers of the velocity are Lawden's primer vector.

use super::banded::{Free, MOST_FREEDOM};
use super::limits::Held;
use super::linear::{Linear, fly_arcs};
use super::local::rate_along;
use super::problem::Problem;
use super::unknowns::Slot;
use crate::model::{Scales, State};
use nalgebra::{Matrix3, Matrix6, SMatrix, Vector3};

/// Second derivatives come from a neighbor this far away, as a share of the local scales, which gives them four digits.
const NEIGHBOR_DISTANCE: f64 = 1e-5;

pub(super) type FreeMatrix = SMatrix<f64, MOST_FREEDOM, MOST_FREEDOM>;

pub(super) struct Quadratic {
    pub gradient: Free,
    pub hessian: FreeMatrix,
}

/// How the least cost would change with each constraint.
pub(super) struct Multipliers {
    /// Of the cost itself, along the free directions.
    pub gradient: Free,
    /// For each node's gap, and last for that at the arrival's gate.
    pub gaps: Vec<State>,
    /// The limits that hold the chain back, by their places among its rooms, and their prices.
    pub limits: Vec<(usize, f64)>,
}

impl Multipliers {
    pub fn of(problem: &Problem, linear: &Linear) -> Self {
        let mut slopes = vec![0.0; linear.unknowns.scales.len()];
        let mut gradient = Free::zeros();
        for (node, burn) in linear.burns() {
            let direction = burn.try_normalize(0.0).unwrap_or_default();
            let terms = (0..3).map(|axis| (linear.unknowns.nodes[node].burn[axis], direction[axis]));
            for (index, slope) in linear.unknowns.scaled(terms) {
                slopes[index] = slope;
                gradient += linear.directions[index] * slope;
            }
        }
        let prices = Held::of(&linear.rooms, linear.reached.iter().copied()).prices(&linear.rooms, gradient);
        let limits: Vec<(usize, f64)> =
            linear.reached.iter().copied().zip(prices).filter(|(_, price)| *price > 0.0).collect();
        for &(room, price) in &limits {
            for &(index, slope) in &linear.rooms[room].terms {
                slopes[index] -= price * slope;
            }
        }
        let all = linear.equations.multipliers(slopes);
        let of_gap = |&first: &usize| {
            let mut multipliers = State::zeros();
            for (&axis, &value) in problem.axes().iter().zip(&all[first..]) {
                multipliers[axis] = value;
            }
            multipliers
        };
        Self { gradient, gaps: linear.first_equations.iter().map(of_gap).collect(), limits }
    }

    /// The primer vector at a node. Where it is longer than 1, a burn along it would save more than it costs.
    pub fn primer(&self, node: usize) -> Vector3<f64> {
        self.gaps[node].fixed_rows::<3>(3).into()
    }
}

impl Quadratic {
    /// `None` if a neighbor of an arc crashes.
    pub fn of(problem: &Problem, linear: &Linear) -> Option<Self> {
        let multipliers = Multipliers::of(problem, linear);
        let Linear { unknowns, chain, gates, .. } = linear;
        let mut model = Self { gradient: multipliers.gradient, hessian: FreeMatrix::zeros() };
        for (node, burn) in linear.burns() {
            model.add(linear, unknowns.nodes[node].burn, &hessian_of_length(&burn));
        }
        for &(room, price) in &multipliers.limits {
            let Some(node) = linear.rooms[room].node else { continue };
            let offset = chain.nodes[node].passed_body(problem)?.offset(&chain.nodes[node].state);
            let [x, y, z, ..] = unknowns.nodes[node].state;
            model.add(linear, [x, y, z], &(hessian_of_length(&offset) * -price));
        }
        let at_gates = [-multipliers.gaps[0], multipliers.gaps[chain.nodes.len()]];
        for end in 0..2 {
            let weighted = gates[end].bends.map(|row| row.map(|bend| at_gates[end].dot(&bend)));
            model.add(linear, unknowns.gates[end], &weighted.into());
        }
        for (slots, hessian) in
            unknowns.nodes.iter().zip(arc_hessians(problem, linear, &multipliers.gaps[1..])?)
        {
            let [x, y, z, px, py, pz] = slots.state;
            model.add(linear, [x, y, z, px, py, pz, slots.duration], &-hessian);
        }
        model.hessian.iter().all(|entry| entry.is_finite()).then_some(model)
    }

    /// Adds second derivatives by some unknowns.
    fn add<const N: usize>(&mut self, linear: &Linear, slots: [Slot; N], block: &SMatrix<f64, N, N>) {
        let moves = slots.map(|slot| {
            slot.map_or(Free::zeros(), |index| linear.directions[index] * linear.unknowns.scales[index])
        });
        for row in 0..N {
            let weighted: Free = (0..N).map(|column| moves[column] * block[(row, column)]).sum();
            for (direction, &weight) in moves[row].iter().take(linear.equations.freedom()).enumerate() {
                self.hessian.column_mut(direction).axpy(weight, &weighted, 1.0);
            }
        }
    }

    /// By how much a step should lower the cost.
    pub fn gain(&self, step: &Free) -> f64 {
        -step.dot(&(self.gradient + self.hessian * step * 0.5))
    }
}

fn hessian_of_length(vector: &Vector3<f64>) -> Matrix3<f64> {
    let length = vector.norm().max(1e-14);
    (Matrix3::identity() - vector * vector.transpose() / (length * length)) / length
}

/// J, for which ω(a, b) = aᵀ J b, times a vector.
fn turned(vector: &State) -> State {
    State::new(vector[3], vector[4], vector[5], -vector[0], -vector[1], -vector[2])
}

/// For each arc, the second derivatives of its weighted end, by its start and its duration.
fn arc_hessians(problem: &Problem, linear: &Linear, weights: &[State]) -> Option<Vec<SMatrix<f64, 7, 7>>> {
    let Linear { chain, arcs, .. } = linear;
    let field = &problem.field;
    // The weighted second derivatives are those along the direction that the arc carries to −J times the weights.
    let mut sizes = Vec::with_capacity(arcs.len());
    let neighbors = arcs.iter().zip(weights).zip(&chain.nodes).map(|((arc, weights), node)| {
        let direction = -turned(&arc.transition.tr_mul(weights));
        let scaled =
            |state: &State, change: &State| change.component_div(&Scales::at(field, state).of_state()).norm();
        let size = scaled(&node.state, &direction).max(scaled(&arc.state, &turned(weights))).max(1e-12)
            / NEIGHBOR_DISTANCE;
        sizes.push(size);
        (node.state + direction / size, node.duration)
    });
    let neighbors = fly_arcs(problem, neighbors, linear.precision)?;

    let hessian = |index: usize| {
        let (arc, weights) = (&arcs[index], &weights[index]);
        let change = (neighbors[index].transition - arc.transition) * sizes[index];
        let turned_transition = Matrix6::from_columns(
            &[0, 1, 2, 3, 4, 5].map(|axis| turned(&arc.transition.column(axis).into())),
        );
        let by_start = change.tr_mul(&turned_transition);
        // The gradient of the weighted vector field at the arc's end.
        let gradient = turned(&rate_along(field, &arc.state, &turned(weights)));
        let mixed = arc.transition.tr_mul(&gradient);
        SMatrix::from_fn(|row, column| match (row, column) {
            (6, 6) => gradient.dot(&field.rate(&arc.state)),
            (6, axis) | (axis, 6) => mixed[axis],
            _ => 0.5 * (by_start[(row, column)] + by_start[(column, row)]),
        })
    };
    Some((0..arcs.len()).map(hessian).collect())
}
