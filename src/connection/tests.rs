use super::newton::{Effort, Guess};
use super::shooting::{Iterate, Shot};
use super::*;
use crate::flow::{Flight, Tangents};
use crate::progress::Progress;
use crate::study::{Answer, Scenario};
use crate::testing::{assert_close, study};
use nalgebra::{DMatrix, DVector};
use std::sync::LazyLock;

static ANSWER: LazyLock<Answer> =
    LazyLock::new(|| study().connections(&Scenario::at_energy(-1.585), &Progress::default()).unwrap());

fn shot<const NODES: usize>(iterate: Iterate<NODES>) -> Shot<NODES> {
    let mut shots = Vec::new();
    ANSWER.problem.shoot(&[iterate], true, &mut |_, shot| shots.push(shot));
    shots[0]
}

fn flattened(iterate: &Iterate<2>) -> DVector<f64> {
    DVector::from_iterator(
        34,
        iterate.unknowns.iter().chain(iterate.nodes.as_flattened().iter().flatten()).copied(),
    )
}

/// The 32 equations of multiple shooting with two nodes a leg, written out with no regard for their structure.
fn equations(unknowns: &DVector<f64>) -> DVector<f64> {
    let (problem, ten) = (&ANSWER.problem, Unknowns::from_column_slice(&unknowns.as_slice()[..10]));
    let mut defects = Vec::new();
    let [leaving, arriving] = Side::BOTH.map(|side| {
        let segment = |state| {
            let mut flight = [Flight::new(state, side.time(&ten) / 3.0)];
            problem.inner_flow().fly(&mut flight, Tangents::None);
            flight[0].state
        };
        let mut state = problem.on_fibers(side, [problem.coordinates(side, &ten)].into_iter())[0].state;
        for node in 0..2 {
            let next = unknowns.fixed_rows::<6>(10 + 12 * side as usize + 6 * node).into_owned();
            defects.extend((segment(state) - next).iter());
            state = next;
        }
        segment(state)
    });
    defects.extend((leaving - arriving).iter());
    defects.extend([leaving.x, problem.flow.field.energy(&leaving) - problem.ends[0].slice.energy]);
    defects.into()
}

fn finite_difference_jacobian(at: &DVector<f64>) -> DMatrix<f64> {
    let column = |i: usize| {
        let step = DVector::from_fn(34, |j, _| if i == j { 1e-6 } else { 0.0 });
        (equations(&(at + &step)) - equations(&(at - &step))) / 2e-6
    };
    DMatrix::from_columns(&(0..34).map(column).collect::<Vec<_>>())
}

/// A spatial connection with its nodes, every unknown then nudged by about `size`.
fn nudged(size: f64) -> Guess<2> {
    let mut guess = ANSWER.problem.with_nodes::<2>(&[ANSWER.solutions[40].unknowns])[0].clone();
    let Iterate { unknowns, nodes } = &mut guess.iterate;
    for (index, value) in unknowns.iter_mut().chain(nodes.as_flattened_mut().iter_mut().flatten()).enumerate()
    {
        *value += size * (3.7 * index as f64).sin();
    }
    guess
}

#[test]
fn the_jacobian_has_a_kernel_of_dimension_two() {
    let nullity = |jacobian: DMatrix<f64>| {
        let (columns, values) = (jacobian.ncols(), jacobian.singular_values());
        columns - values.iter().filter(|&&value| value > 1e-6 * values.max()).count()
    };
    assert_eq!(nullity(finite_difference_jacobian(&flattened(&nudged(0.0).iterate))), 2);
    for solution in ANSWER.solutions.iter().step_by(100) {
        let jacobian = shot(Guess::new(solution.unknowns).iterate).jacobian.unwrap();
        assert_eq!(nullity(DMatrix::from_column_slice(8, 10, jacobian.as_slice())), 2);
    }
}

#[test]
fn the_block_step_is_the_pseudo_inverse_of_the_whole_system() {
    let iterate = nudged(1e-5).iterate;
    let (at, shot) = (flattened(&iterate), shot(iterate));
    let dense = -finite_difference_jacobian(&at).pseudo_inverse(1e-9).unwrap() * equations(&at);
    let by_blocks = flattened(&shot.step(&shot.jacobian.unwrap(), std::iter::empty()));
    assert_close((by_blocks - &dense).norm(), 0.0, 1e-3 * dense.norm());
    assert_close(shot.residual, equations(&at).amax(), 1e-14);
}

#[test]
fn any_unknowns_can_be_held_fixed() {
    // Two coordinates; one of each end; a node's z and a time.
    for held in [[0, 3], [1, 7], [10 + 6 + 2, 4]] {
        let mut guess = nudged(1e-6).holding(held);
        let before = flattened(&guess.iterate);
        for _ in 0..5 {
            let shot = shot(guess.iterate);
            guess.advance(&shot, &shot.jacobian.unwrap());
        }
        let after = flattened(&guess.iterate);
        assert!(equations(&after).amax() <= 1e-10, "with {held:?} held");
        held.into_iter().for_each(|index| assert_close(after[index], before[index], 1e-15));
    }
}

#[test]
fn a_mirror_image_has_the_same_residual_to_the_bit() {
    for solution in ANSWER.solutions.iter().step_by(90) {
        let (image, shot) = (solution.mirrored(), shot(Guess::new(solution.mirrored().unknowns).iterate));
        assert_eq!(
            (shot.residual, shot.last_crossing, shot.max_z),
            (image.residual, image.last_crossing, image.max_z)
        );
    }
}

#[test]
fn a_hopeless_guess_is_no_connection() {
    let mut unknowns = ANSWER.solutions[40].unknowns;
    (unknowns[5], unknowns[6], unknowns[9]) = (-unknowns[5], -unknowns[6], -0.5);
    let mut results = Vec::new();
    ANSWER
        .problem
        .refine([Guess::new(unknowns)].into_iter(), Effort::SEARCH, |_, result| results.push(result.is_ok()));
    assert_eq!(results, [false]);
}

#[test]
fn a_closed_net_is_a_sphere_by_eulers_formula() {
    let Surface { vertices, triangles, .. } = &ANSWER.surfaces[0];
    let edges: std::collections::HashSet<[usize; 2]> =
        triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
    assert_eq!(edges.len(), 3 * triangles.len());
    assert!(edges.iter().all(|&[a, b]| edges.contains(&[b, a])));
    assert_eq!(vertices.len() + triangles.len() - edges.len() / 2, 2);
}

#[test]
fn a_spatial_connection_alone_seeds_its_whole_surface() {
    let (problem, mut surfaces) = (&ANSWER.problem, Vec::new());
    assert_eq!(
        trace_all(problem, &mut surfaces, &ANSWER.solutions[40..60], &Progress::default(), &mut |_| {})
            .unwrap(),
        0
    );
    assert_eq!(surfaces.len(), 1);
    assert_eq!(surfaces[0].closure, Closure::Closed);
    assert_close(surfaces[0].area() / ANSWER.surfaces[0].area(), 1.0, 0.02);
}

#[test]
fn a_place_in_a_triangle_gives_a_connection_there() {
    let surface = &ANSWER.surfaces[0];
    let found = surface.connection_at(&ANSWER.problem, 300, [0.2, 0.3, 0.5]).unwrap();
    let corners = surface.triangles[300].map(|corner| surface.vertices[corner].unknowns);
    assert!(
        (found.unknowns - surface.blend(&surface.triangles[300], [0.2, 0.3, 0.5])).norm()
            < 0.1 * (corners[0] - corners[1]).norm()
    );
    assert!(found.residual <= 1e-10);
}
