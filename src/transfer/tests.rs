//! The models of a chain against dense algebra and finite differences.

use super::banded::{Equations, Free};
use super::chain::ArcChain;
use super::descent::Descent;
use super::guess::{Guess, Half};
use super::linear::Linear;
use super::precision::Precision;
use super::quadratic::Quadratic;
use super::{End, KeepOut, Problem, Scope, search};
use crate::model::{Point, Scales, System};
use crate::orbit::{Family, FamilyName, Measure, OrbitFamily, OrbitTube, Ray};
use crate::progress::Progress;
use crate::testing::{assert_close, seeded};
use nalgebra::{DMatrix, DVector, Vector3};
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn banded_equations_are_solved_as_dense_ones_are(entries in prop::collection::vec(0.1..1.0_f64, 14 * 18), values in prop::collection::vec(-1.0..1.0_f64, 18)) {
        // Blocks of two equations, each with seven unknowns.
        let has = |row: usize, column: usize| (row / 2 * 2..row / 2 * 2 + 7).contains(&column);
        let matrix = DMatrix::from_fn(14, 18, |row, column| if has(row, column) { entries[18 * row + column] } else { 0.0 });
        let mut equations = Equations::new(18);
        for row in 0..14 {
            equations.push((0..18).filter(|&column| has(row, column)).map(|column| (column, matrix[(row, column)])));
        }
        let factored = equations.factor().unwrap();
        let normal = (&matrix * matrix.transpose()).lu();

        let shortest = -matrix.tr_mul(&normal.solve(&DVector::from_column_slice(&values[..14])).unwrap());
        assert!((DVector::from_vec(factored.shortest_step(&values[..14])) - shortest).norm() < 1e-7);
        let multipliers = normal.solve(&(&matrix * DVector::from_column_slice(&values))).unwrap();
        assert!((DVector::from_vec(factored.multipliers(values)) - multipliers).norm() < 1e-7);
        let moves = factored.free_directions();
        let free = DMatrix::from_fn(18, factored.freedom(), |row, column| moves[row][column]);
        assert!((&matrix * &free).norm() < 1e-13 && (free.tr_mul(&free) - DMatrix::identity(4, 4)).norm() < 1e-13);
    }
}

fn between_halos(longest_flight: f64) -> Problem {
    let field = System::EARTH_MOON.field();
    let halo = |point| {
        let family =
            Family::follow(&System::EARTH_MOON, FamilyName::at(point, OrbitFamily::NorthernHalo)).unwrap();
        family.fitting(Measure::Height, 0.05)[0].closed()
    };
    let ends = [halo(Point::L2), halo(Point::L1).reversed()]
        .map(|orbit| End::periodic(field, orbit, OrbitTube::new(field, orbit).ok()));
    Problem { ends, field, keep_outs: vec![KeepOut { x: 0.0, radius: 0.005 }], longest_flight }
}

fn closed(descent: &Descent, mut chain: ArcChain) -> Linear {
    for _ in 0..30 {
        chain = descent.linear(chain).unwrap().partly_corrected(descent.problem);
    }
    descent.linear(chain).unwrap()
}

/// The chain leaves along a tube, burns three times, and ends on the other orbit. It is at no minimum.
#[test]
fn the_slopes_and_the_curvatures_of_the_cost_match_finite_differences() {
    const STEP: f64 = 2e-3;
    let problem = between_halos(10.0);
    let descent = Descent { problem: &problem, deadline: 10.0, precision: Precision::Exact };
    let half = |ray: Ray, drift: f64, push: f64| Half {
        ray,
        drift,
        throw: Some((Vector3::new(push, 0.02, -0.03), 0.5)),
    };
    let halves =
        [half(Ray { side: 1.0, phase: 0.7, across: 0.0 }, 0.8, 0.25), half(Ray::on_orbit(1.0), 0.0, -0.2)];
    let here = closed(&descent, Guess { halves, burns_between: true }.chain(&problem).unwrap());
    let model = Quadratic::of(&problem, &here).unwrap();
    assert!(here.equations.freedom() == 8 && here.reached.is_empty() && here.largest_gap < 1e-11);
    for seed in 1..=6 {
        let direction =
            Free::from_fn(|axis, _| if axis < 8 { ((seed * (axis + 2)) as f64).sin() } else { 0.0 })
                .normalize();
        let [ahead, behind] = [STEP, -STEP]
            .map(|step| closed(&descent, here.moved(&problem, &here.step(&(direction * step)))).cost());
        assert_close((ahead - behind) / (2.0 * STEP), model.gradient.dot(&direction), 1e-5);
        // Nodes follow the flow rather than straight lines, which at a slope adds a little curvature of its own.
        let curvature = direction.dot(&(model.hessian * direction));
        assert_close(
            (ahead + behind - 2.0 * here.cost()) / (STEP * STEP),
            curvature,
            0.3 * model.gradient.norm(),
        );
    }
}

#[test]
fn a_listener_hears_ever_cheaper_transfers_and_changes_nothing() {
    let (problem, heard) = (between_halos(2.0), std::cell::RefCell::new(Vec::new()));
    let listen =
        |findings: &super::Findings| heard.borrow_mut().extend(findings.trade.last().map(|one| one.cost));
    let costs = |improved| {
        let found = search(
            &problem,
            Scope { fewest_burns: 2, most_burns: 2, density: 0.5 },
            improved,
            &Progress::default(),
        )
        .unwrap();
        found.trade.iter().map(|one| one.cost).collect::<Vec<f64>>()
    };
    assert_eq!(costs(Some(&listen)), costs(None));
    assert!(heard.borrow().len() > 2 && heard.borrow().is_sorted_by(|a, b| a + 1e-9 >= *b));
}

/// A fiber with too little energy would circle the body hundreds of times, and fill the memory with its mesh.
#[test]
fn fibers_have_their_orbits_energy_even_where_it_grazes_the_body() {
    for (system, closest) in [("sun-earth", 4.9e-5), ("earth-moon", 5.6e-3)] {
        let system = System::named(system).unwrap();
        let field = system.field();
        let family =
            Family::follow(&system, FamilyName::at(Point::L2, OrbitFamily::NorthernButterfly)).unwrap();
        let orbit = family.fitting(Measure::Closest, closest / system.scale())[0].closed();
        let end = End::periodic(field, orbit, OrbitTube::new(field, orbit).ok());
        let mut phase = 0.0;
        while phase < orbit.period {
            let fiber = end.gate(end.ray_beside(1.0, Ray::on_orbit(phase)), Precision::Rough).state;
            assert_close(field.energy(&fiber), field.energy(&orbit.state), 1e-6);
            phase += 0.2 / Scales::at(&field, &end.state_at(Ray::on_orbit(phase))).turning;
        }
    }
}
