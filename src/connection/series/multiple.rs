//! Multiple shooting, by which the mesh search refines its pairs.
//!
//! Two trajectories from meshes miss each other widely, and a small change at a fiber grows ten thousand times on the
//! way to the section. So each leg is broken at free states, the nodes, and Newton's method moves those along with the
//! ten unknowns. As in the paper, it takes the shortest step in all of them together (its equations 22 and 23).
//!
//! Each node's correction is a known linear function of its leg's five, plus a constant. So the shortest step in all
//! the unknowns is a weighted shortest step in the ten, and no large system is ever formed.

use super::end::SeriesEnd;
use super::shooting::{Iterate, Shot, is_in_range, shoot};
use crate::connection::guess::LONGEST_STEP;
use crate::connection::legs::Legs;
use crate::connection::min_norm::{Equation, linearized, shortest_solution};
use crate::connection::side::Side;
use crate::connection::unknowns::{Half, Unknowns, half, joined};
use crate::flow::Tangents;
use crate::model::State;
use crate::progress::Batch;
use nalgebra::{Cholesky, SMatrix};

/// Free states on each leg. With two, no segment magnifies an error more than about tenfold.
pub(super) const NODES: usize = 2;
/// Twice what a guess near a connection gets, since the first steps from a mesh are cut short.
const ITERATIONS: usize = 16;

/// Refines up to a batch of guesses, and gives the unknowns of those that converge. `watch` gets every iterate with its residual.
pub(super) fn refine(
    ends: &[SeriesEnd; 2],
    legs: &Legs,
    starts: &[Iterate<NODES>],
    watch: &mut dyn FnMut(&Iterate<NODES>, f64),
) -> Batch<Option<Unknowns>> {
    let mut converged: Batch<Option<Unknowns>> = starts.iter().map(|_| None).collect();
    let mut open: Batch<(usize, Iterate<NODES>)> = starts.iter().copied().enumerate().collect();
    for _ in 0..ITERATIONS {
        let iterates: Batch<Iterate<NODES>> = open.iter().map(|&(_, iterate)| iterate).collect();
        let mut waiting = open.take().into_iter();
        shoot(ends, legs, &iterates, true, &mut |shot| {
            let (Some((index, mut iterate)), Ok(shot)) = (waiting.next(), shot) else { return };
            watch(&iterate, shot.evaluation.residual);
            if let Some(measures) = shot.evaluation.measures {
                converged[index] = measures.is_ok().then_some(iterate.unknowns);
            } else if let Some(step) = shortest_step(&shot, std::iter::empty()) {
                advance(&mut iterate, &step);
                if is_in_range(ends, legs, &iterate.unknowns) {
                    open.push((index, iterate));
                }
            }
        });
        if open.is_empty() {
            break;
        }
    }
    converged
}

/// The iterates whose nodes lie along the legs that up to a batch of unknowns give.
pub(super) fn with_nodes(ends: &[SeriesEnd; 2], legs: &Legs, starts: &[Unknowns]) -> Batch<Iterate<NODES>> {
    let mut iterates: Batch<Iterate<NODES>> =
        starts.iter().map(|&unknowns| Iterate { unknowns, nodes: [[State::zeros(); NODES]; 2] }).collect();
    for side in Side::BOTH {
        let mut flights = ends[side as usize]
            .on_fibers(starts.iter().map(|unknowns| ends[side as usize].leg(&half(unknowns, side)).s));
        for node in 0..NODES {
            let share = (node + 1) as f64 / (NODES + 1) as f64;
            for (flight, unknowns) in flights.iter_mut().zip(starts) {
                flight.end_time = ends[side as usize].leg(&half(unknowns, side)).time * share;
            }
            legs.inner_flow().fly(&mut flights, Tangents::None);
            for (iterate, flight) in iterates.iter_mut().zip(&flights) {
                iterate.nodes[side as usize][node] = flight.state;
            }
        }
    }
    iterates
}

/// One leg of an iterate, flown from its fiber and from each node. Where the iterate is no connection, the pieces do not meet.
#[cfg(target_arch = "wasm32")]
pub(super) fn pieces(
    ends: &[SeriesEnd; 2],
    legs: &Legs,
    iterate: &Iterate<NODES>,
    side: Side,
) -> Vec<crate::flow::DenseFlight> {
    let leg = ends[side as usize].leg(&half(&iterate.unknowns, side));
    let starts =
        [ends[side as usize].on_fibers([leg.s])[0].state].into_iter().chain(iterate.nodes[side as usize]);
    let mut flights: Vec<_> =
        starts.map(|start| crate::flow::Flight::new(start, leg.time / (NODES + 1) as f64)).collect();
    legs.inner_flow().fly_dense(&mut flights)
}

pub(super) fn advance(iterate: &mut Iterate<NODES>, step: &Iterate<NODES>) {
    let damping = (LONGEST_STEP / step.unknowns.norm()).min(1.0);
    iterate.unknowns += step.unknowns * damping;
    for (node, correction) in iterate.nodes.as_flattened_mut().iter_mut().zip(step.nodes.as_flattened()) {
        *node += correction * damping;
    }
}

/// The correction of each component of each node, as row · step + value.
pub(super) fn node_corrections(shot: &Shot<NODES>) -> Vec<Equation> {
    let mut corrections = Vec::with_capacity(12 * NODES);
    for side in Side::BOTH {
        for map in &shot.node_maps[side as usize] {
            for component in map.row_iter() {
                let mut halves = [Half::zeros(); 2];
                halves[side as usize] = component.fixed_columns::<5>(0).transpose();
                corrections.push(Equation { row: joined(halves), value: component[5] });
            }
        }
    }
    corrections
}

/// The Newton step of least norm in all the unknowns, nodes included, that meets the `conditions` too.
pub(super) fn shortest_step(
    shot: &Shot<NODES>,
    conditions: impl Iterator<Item = Equation>,
) -> Option<Iterate<NODES>> {
    let jacobian = shot.evaluation.jacobian?;
    let corrections = node_corrections(shot);
    // With M = I + Σ row·rowᵀ = LLᵀ, the squared norm is |Lᵀ(step − center)|² and a constant.
    let metric =
        corrections.iter().fold(SMatrix::<f64, 10, 10>::identity(), |sum, c| sum + c.row * c.row.transpose());
    let metric = Cholesky::new_unchecked(metric);
    let center = -metric.solve(&corrections.iter().map(|c| c.row * c.value).sum::<Unknowns>());
    let lower = metric.l();
    let whitened =
        linearized(&jacobian, &shot.evaluation.defect).chain(conditions).map(|Equation { row, value }| {
            Equation { row: lower.solve_lower_triangular_unchecked(&row), value: value - row.dot(&center) }
        });
    let unknowns = center + lower.tr_solve_lower_triangular_unchecked(&shortest_solution(whitened));

    let mut nodes = [[State::zeros(); NODES]; 2];
    for (component, correction) in nodes.as_flattened_mut().iter_mut().flatten().zip(&corrections) {
        *component = correction.row.dot(&unknowns) + correction.value;
    }
    Some(Iterate { unknowns, nodes })
}
