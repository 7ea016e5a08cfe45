use super::multiple::{advance, node_corrections, shortest_step, with_nodes};
use super::shooting::{Iterate, Shot, shoot};
use super::*;
use crate::connection::Side;
use crate::connection::guess::{Effort, Guess};
use crate::connection::min_norm::Equation;
use crate::connection::unknowns::Unknowns;
use crate::flow::{Flight, Tangents};
use crate::testing::{SET, assert_close};
use nalgebra::{DMatrix, DVector};

fn ends() -> &'static SeriesEnds {
    SET.series.as_ref().unwrap()
}

fn shot<const NODES: usize>(iterate: Iterate<NODES>) -> Shot<NODES> {
    let mut shots = Vec::new();
    shoot(&ends().0, &SET.problem.legs, &[iterate], true, &mut |shot| shots.push(shot.unwrap()));
    shots[0]
}

fn in_one_piece(unknowns: Unknowns) -> Iterate<0> {
    Iterate { unknowns, nodes: [[]; 2] }
}

fn flattened(iterate: &Iterate<2>) -> DVector<f64> {
    DVector::from_iterator(
        34,
        iterate.unknowns.iter().chain(iterate.nodes.as_flattened().iter().flatten()).copied(),
    )
}

/// The 32 equations of multiple shooting with two nodes a leg, written out with no regard for their structure.
fn equations(unknowns: &DVector<f64>) -> DVector<f64> {
    let legs = &SET.problem.legs;
    let ten = Unknowns::from_column_slice(&unknowns.as_slice()[..10]);
    let mut defects = Vec::new();
    let [leaving, arriving] = Side::BOTH.map(|side| {
        let segment = |state| {
            legs.inner_flow()
                .flown(Flight::new(state, ends().leg(side, &ten).time / 3.0), Tangents::None)
                .state
        };
        let mut state = ends().end(side).on_fibers([ends().leg(side, &ten).s])[0].state;
        for node in 0..2 {
            let next = unknowns.fixed_rows::<6>(10 + 12 * side as usize + 6 * node).into_owned();
            defects.extend((segment(state) - next).iter());
            state = next;
        }
        segment(state)
    });
    defects.extend((leaving - arriving).iter());
    defects.extend([leaving.x, legs.flow.field.energy(&leaving) - legs.energy]);
    defects.into()
}

fn finite_difference_jacobian(at: &DVector<f64>) -> DMatrix<f64> {
    let column = |i: usize| {
        let step = DVector::from_fn(34, |j, _| if i == j { 1e-6 } else { 0.0 });
        (equations(&(at + &step)) - equations(&(at - &step))) / 2e-6
    };
    DMatrix::from_columns(&(0..34).map(column).collect::<Vec<_>>())
}

/// A spatial connection with its nodes, every unknown then nudged by about `size`. Finite differences are poor beside the
/// Moon, so it is the one whose nodes keep farthest from there.
fn nudged(size: f64) -> Iterate<2> {
    let spatial = SET.solutions.iter().filter(|one| !one.is_planar()).step_by(10);
    let clearance = |one: &Iterate<2>| {
        one.nodes.as_flattened().iter().map(|node| node.xyz().norm()).fold(f64::MAX, f64::min)
    };
    let mut iterate = spatial
        .map(|one| with_nodes(&ends().0, &SET.problem.legs, &[one.unknowns])[0])
        .max_by(|a, b| clearance(a).total_cmp(&clearance(b)))
        .unwrap();
    let Iterate { unknowns, nodes } = &mut iterate;
    for (index, value) in unknowns.iter_mut().chain(nodes.as_flattened_mut().iter_mut().flatten()).enumerate()
    {
        *value += size * (3.7 * index as f64).sin();
    }
    iterate
}

#[test]
fn the_jacobian_has_a_kernel_of_dimension_two() {
    let nullity = |jacobian: DMatrix<f64>| {
        let columns = jacobian.ncols();
        let values = jacobian.singular_values();
        columns - values.iter().filter(|&&value| value > 1e-6 * values.max()).count()
    };
    assert_eq!(nullity(finite_difference_jacobian(&flattened(&nudged(0.0)))), 2);
    for solution in SET.solutions.iter().step_by(100) {
        let jacobian = shot(in_one_piece(solution.unknowns)).evaluation.jacobian.unwrap();
        assert_eq!(nullity(DMatrix::from_column_slice(8, 10, jacobian.as_slice())), 2);
    }
}

#[test]
fn the_block_step_is_the_pseudo_inverse_of_the_whole_system() {
    let iterate = nudged(1e-5);
    let at = flattened(&iterate);
    let shot = shot(iterate);
    let dense = -finite_difference_jacobian(&at).pseudo_inverse(1e-9).unwrap() * equations(&at);
    let by_blocks = flattened(&shortest_step(&shot, std::iter::empty()).unwrap());
    assert_close((by_blocks - &dense).norm(), 0.0, 1e-3 * dense.norm());
    assert_close(shot.evaluation.residual, equations(&at).amax(), 1e-14);
}

#[test]
fn any_unknowns_can_be_held_fixed() {
    // Two coordinates; one of each end; a node's z and a time.
    for held in [[0, 3], [1, 7], [10 + 6 + 2, 4]] {
        let mut iterate = nudged(1e-6);
        let before = flattened(&iterate);
        for _ in 0..5 {
            let shot = shot(iterate);
            let staying = held.map(|place| {
                if place < 10 {
                    Equation { row: Unknowns::ith(place, 1.0), value: 0.0 }
                } else {
                    let Equation { row, value } = node_corrections(&shot)[place - 10];
                    Equation { row, value: -value }
                }
            });
            advance(&mut iterate, &shortest_step(&shot, staying.into_iter()).unwrap());
        }
        let after = flattened(&iterate);
        assert!(equations(&after).amax() <= 1e-10, "with {held:?} held");
        held.into_iter().for_each(|index| assert_close(after[index], before[index], 1e-15));
    }
}

#[test]
fn a_mirror_image_has_the_same_residual_to_the_bit() {
    for solution in SET.solutions.iter().step_by(90) {
        let image = solution.mirrored();
        let shot = shot(in_one_piece(solution.mirrored().unknowns)).evaluation;
        assert_eq!(
            (shot.residual, shot.last_crossing, shot.measures.unwrap().unwrap().max_z),
            (image.residual, image.last_crossing, image.max_z)
        );
    }
}

#[test]
fn a_hopeless_guess_is_no_connection() {
    let mut unknowns = SET.solutions[SET.set.highest().unwrap()].unknowns;
    (unknowns[5], unknowns[6], unknowns[9]) = (-unknowns[5], -unknowns[6], -0.5);
    let mut results = Vec::new();
    SET.problem.refine([Guess::new(unknowns)], Effort { iterations: 16, ..Effort::CORRECT }, |_, result| {
        results.push(result.is_ok())
    });
    assert_eq!(results, [false]);
}
