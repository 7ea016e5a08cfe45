//! The table of tori against orbits that are followed in the full equations, and against exact identities.

use super::closed::StabilityIndices;
use super::dome::place_at;
use super::symmetric::{Mirror, SymmetricOrbit};
use super::zernike::DiskFunction;
use super::{ClosedOrbit, Neck, OrbitFamily, Tori, TorusMeasure, picking, portrait};
use crate::flow::{Flight, Flow, Tangents};
use crate::model::{Point, State, System};
use crate::progress::Progress;
use crate::testing::assert_close;
use nalgebra::{Vector1, Vector2};
use rayon::prelude::*;
use std::f64::consts::TAU;

fn tori_at(system: &System, point: Point, energy: f64) -> Tori {
    Tori::new(system.field(), point, energy, &Progress::default()).unwrap()
}

/// The local energy at a share of the way from where L2's neck opens to the highest within reach.
fn energy_at(system: &System, share: f64) -> f64 {
    let field = system.field();
    let opening = field.energy(&crate::model::Eigenbasis::new(&field, Point::L2).origin);
    opening + share * (Neck::ceiling(field) - opening)
}

fn amplitudes(orbit: &[(f64, State)]) -> [f64; 3] {
    let most =
        |along: fn(&State) -> f64| orbit.iter().map(|(_, state)| along(state)).fold(f64::MIN, f64::max);
    [0.5 * (most(|s| s.x) + most(|s| -s.x)), most(|s| s.y.abs()), most(|s| s.z.abs())]
}

#[test]
fn a_polynomial_on_the_disk_is_fitted_exactly() {
    let exact = |p: &Vector2<f64>| 1.0 - 2.0 * p.x.powi(5) * p.y + 3.0 * p.y.powi(3) + p.x * p.y;
    let point = |i: i32| place_at(1.5 * (f64::from(i) / 99.0).sqrt(), 2.4 * f64::from(i)).xy();
    let samples: Vec<_> = (0..100).map(|i| (point(i), Vector1::new(exact(&point(i))))).collect();
    let fit = DiskFunction::fit(6, &samples).unwrap();
    for other in [Vector2::zeros(), Vector2::new(0.3, -0.9), Vector2::new(-1.0, 0.0)] {
        assert_close(fit.at(&other)[0], exact(&other), 1e-10);
    }
}

#[test]
fn labels_are_those_of_the_orbits_followed_in_any_system() {
    let heavy = System::with_mass_ratio(0.4).unwrap();
    let hill = System::named("hill").unwrap();
    let cases = [(System::EARTH_MOON, 0.3), (System::EARTH_MOON, 0.99), (heavy, 0.5), (hill, 0.8)];
    for ((system, share), point) in cases.iter().flat_map(|case| Point::BOTH.map(|point| (case, point))) {
        let tori = tori_at(system, point, energy_at(system, *share));
        (1..=6).into_par_iter().for_each(|i| {
            let start = tori.map.state(&place_at(0.24 * f64::from(i), 2.4 * f64::from(i)));
            let label = tori.at_crossing(&start);
            let orbit = tori.neck().orbit(start, 700.0);
            let [first, second] = [&orbit[..orbit.len() / 2], &orbit[orbit.len() / 2..]].map(amplitudes);
            let is_regular = (0..3).all(|axis| (first[axis] / second[axis] - 1.0).abs() < 3e-3);
            assert!(label.family != OrbitFamily::Irregular || !is_regular);
            for (labeled, followed) in label.amplitudes.into_iter().zip(amplitudes(&orbit)) {
                assert_close(labeled / followed, 1.0, 0.01);
            }
            // A quasi-halo always rises on one side of y = 0, and the northern one goes farther up than down.
            let rising = orbit.windows(2).filter(|pair| pair[0].1.z < 0.0 && pair[1].1.z >= 0.0);
            let sides: Vec<bool> = rising.map(|pair| pair[0].1.y > 0.0).collect();
            let top = orbit.iter().map(|(_, state)| state.z).fold(0.0, f64::max);
            let family = match (sides.contains(&true) && sides.contains(&false), top == amplitudes(&orbit)[2])
            {
                (true, _) => OrbitFamily::Lissajous,
                (false, true) => OrbitFamily::NorthernQuasiHalo,
                (false, false) => OrbitFamily::SouthernQuasiHalo,
            };
            assert!(label.family == family || !is_regular);
        });
    }
}

/// The halo is found by shooting in the full equations. Its monodromy's eigenvalues give the rotation number next to it.
#[test]
fn each_quasi_halo_family_begins_at_its_halo() {
    let system = System::EARTH_MOON;
    let field = system.field();
    let checked = |index: i32, point: Point| {
        let energy = energy_at(&system, (f64::from(index) + 0.6) / 30.0);
        let tori = tori_at(&system, point, energy);
        // The halos branch off where the planar orbit loses its vertical stability.
        let planar = StabilityIndices::of(&tori.neck().lyapunov.monodromy(field));
        assert_eq!(tori.islands.is_some(), planar.smaller > 1.0, "{point} at {energy}");
        let Some([least, _]) = tori.range(OrbitFamily::NorthernQuasiHalo, TorusMeasure::Height) else {
            return;
        };
        let flow = Flow::free(field, 1);
        let onward = |state| flow.flown(Flight::to_crossing(state, 1, 4.0), Tangents::None);
        let state = Mirror::Plane.nearest(&onward(portrait::fixed_points(&tori)[1].1).state);
        let guess = ClosedOrbit { state, period: 2.0 * onward(state).time };
        let halo = SymmetricOrbit::of_energy(field, guess, energy).unwrap();
        assert_close(least / halo.height, 1.0, 1e-3);
        let rotation = tori.with(OrbitFamily::NorthernQuasiHalo, TorusMeasure::Height, least * 1.0001)[0]
            .rotation
            .unwrap();
        assert_close(rotation / StabilityIndices::of(&halo.monodromy()).smaller.acos(), 1.0, 0.02);
    };
    (0..30).into_par_iter().for_each(|index| Point::BOTH.into_iter().for_each(|point| checked(index, point)));
}

#[test]
fn small_lissajous_tori_turn_as_the_linear_frequencies_say() {
    let tori = tori_at(&System::EARTH_MOON, Point::L2, energy_at(&System::EARTH_MOON, 1e-5));
    let basis = &tori.neck().basis;
    let [_, most] = tori.range(OrbitFamily::Lissajous, TorusMeasure::Height).unwrap();
    let rotation = tori.with(OrbitFamily::Lissajous, TorusMeasure::Height, 0.5 * most)[0].rotation.unwrap();
    assert_close(rotation, TAU * (basis.planar_frequency / basis.vertical_frequency - 1.0), 1e-4);
}

#[test]
fn a_click_on_a_chosen_orbits_loop_finds_that_orbit() {
    let tori = tori_at(&System::EARTH_MOON, Point::L2, energy_at(&System::EARTH_MOON, 0.65));
    let drawn = |state: State| tori.neck().center_coordinates(&state).xy();
    for family in [OrbitFamily::Lissajous, OrbitFamily::NorthernQuasiHalo, OrbitFamily::SouthernQuasiHalo] {
        let [least, most] = tori.range(family, TorusMeasure::Height).unwrap();
        let chosen = tori.with(family, TorusMeasure::Height, 0.5 * (least + most))[0];
        for state in picking::curve_of(&tori, &chosen, 7) {
            let found = tori.at_crossing(&picking::crossing_at(&tori, drawn, drawn(state)).unwrap());
            assert_eq!(found.family, family);
            assert_close(found.amplitudes[2] / chosen.amplitudes[2], 1.0, 1e-3);
        }
    }
    assert!(picking::crossing_at(&tori, drawn, 1.05 * drawn(portrait::rim(&tori)[9])).is_none());
}
