//! What concerns one libration point.

use crate::fates::Oracle;
use crate::reference;
use crate::support::{assert_close, distance, scenario, study};
use heteroclinic::{CenterManifold, PeriodicFamily, Point, Progress, System};

fn center(settings: &str, point: Point) -> CenterManifold {
    study().center_manifold(&scenario(settings), point, &Progress::default()).unwrap()
}

#[test]
fn planar_lyapunov_orbits_match_the_references() {
    for reference in reference::group("paper") {
        for (point, expected) in
            [(Point::L1, reference.lyapunov_l1.unwrap()), (Point::L2, reference.lyapunov_l2.unwrap())]
        {
            let orbit = &center(&format!("energy {}", reference.energy), point).periodic_orbits()[0];
            assert_eq!(orbit.family, PeriodicFamily::PlanarLyapunov);
            assert_close(orbit.state[0], expected.largest_x_on_axis, 1e-9);
            assert_close(orbit.period, expected.period, 1e-9);
        }
    }
}

#[test]
fn halo_orbits_match_jpls_catalog_below_l2s_energy_too() {
    // From JPL's Three-Body Periodic Orbits catalog: the Jacobi constant, x, z, the period and the stability index.
    let catalog: &[[f64; 5]] = &[
        [3.17434351933012, 0.8233908198365149, 0.0009894136623591, 2.743000798124153, 1180.40653338576],
        [3.17383953790071, 0.8233866376143394, 0.007717646124516114, 2.7434024865943005, 1170.25231051583],
        [3.17099542078878, 0.8233814040751007, 0.019836467992430204, 2.7456558984611243, 1114.26121975708],
        [3.16483724281094, 0.8234629231587546, 0.03369670833826777, 2.750449723186744, 1000.41525810853],
        [3.15627966443601, 0.823743878803113, 0.04699703539464784, 2.756884495929177, 857.971561272596],
        [3.14879119335547, 0.8241145083197208, 0.05646091266318783, 2.762253128601105, 747.18308599877],
    ];
    for &[jacobi, x, z, period, stability] in catalog {
        let orbits = center(&format!("jacobi {jacobi} frame jpl"), Point::L1).periodic_orbits();
        let halo = orbits.iter().find(|orbit| orbit.family == PeriodicFamily::NorthernHalo).unwrap();
        assert_close(distance(&[halo.state[0], halo.state[2], halo.period], &[x, z, period]), 0.0, 1e-8);
        assert_close(halo.stability[0] / stability, 1.0, 1e-6);
    }
}

#[test]
fn l2_gets_its_halos_between_two_of_the_papers_energies_and_every_orbit_closes() {
    for (energy, count) in [(-1.577, 2), (-1.5755, 4)] {
        let orbits = center(&format!("energy {energy}"), Point::L2).periodic_orbits();
        assert_eq!(orbits.len(), count);
        for orbit in orbits {
            let end = Oracle { mu: System::EARTH_MOON.mass_ratio() }.after(orbit.state, orbit.period);
            assert_close(distance(&end, &orbit.state), 0.0, 1e-8);
            // The planar orbit loses its vertical stability just where the halos branch off.
            assert_eq!(
                orbit.stability[1].abs() > 1.0,
                count == 4 && orbit.family == PeriodicFamily::PlanarLyapunov
            );
        }
    }
}

#[test]
fn a_point_of_the_portrait_gives_an_orbit_of_the_full_equations() {
    let (center, oracle) =
        (center("energy -1.58", Point::L1), Oracle { mu: System::EARTH_MOON.mass_ratio() });
    let curves = center.portrait(6, &Progress::default()).unwrap();
    // Two crossings on, the orbit rises through the plane again at the curve's next point but one.
    let [from, to] = [curves[9][0], curves[9][2]].map(|point| center.orbit(point, 4.0).unwrap());
    let (time, state) = *from[1..].iter().rfind(|(time, state)| *time < 3.2 && state[2] < 0.0).unwrap();
    assert_close(distance(&oracle.after(from[0].1, time), &state), 0.0, 1e-4);
    let on_plane = (0..4).fold(state, |state, _| oracle.after(state, -state[2] / state[5]));
    assert_close(distance(&on_plane, &to[0].1), 0.0, 1e-6);
    assert!(center.orbit([1.0, 0.0], 1.0).unwrap_err().to_string().contains("outside the portrait"));

    // A halo is a fixed point.
    let halo = center.periodic_orbits().pop().unwrap();
    let around = center.orbit(halo.fixed_point.unwrap(), halo.period).unwrap();
    assert_close(distance(&around[0].1, &around.last().unwrap().1), 0.0, 1e-6);
}

#[test]
fn a_small_slice_is_bounded_by_the_ellipsoid_of_lemma_1() {
    let excess = 1e-8;
    let center = center(&format!("energy {}", System::EARTH_MOON.energy_at(Point::L2) + excess), Point::L2);
    for ([s1, s2, s3, s4], _) in center.boundary().concat() {
        assert_close(
            2.0 * (1.862_645_862 * (s1 * s1 + s2 * s2) + 1.786_176_143 * s4 * s4) / excess,
            1.0,
            1e-3,
        );
        assert_close(s3, 0.0, 1e-7);
    }
}

#[test]
fn the_error_in_the_orbit_is_the_papers_at_l1_and_larger_at_l2() {
    let largest =
        |settings, point| center(settings, point).largest_orbit_error(&Progress::default()).unwrap();
    let [l1, l2] = [Point::L1, Point::L2].map(|point| largest("energy -1.575", point));
    // As `docs/validation.md` gives them.
    assert_eq!(format!("{l1:.1e} {l2:.1e}"), "4.7e-5 4.1e-4");
    // An independent computation over a dozen directions gave these lower bounds.
    assert!((2e-5..1e-4).contains(&l1) && l2 > 1e-4, "{l1:e} {l2:e}");
    assert!((2e-3..1e-2).contains(&largest("energy -1.585 order 10", Point::L1)));
    assert!((5e-7..5e-6).contains(&largest("energy -1.585 order 20", Point::L1)));
}

#[test]
fn landmarks_are_found_where_other_computations_put_them() {
    let landmarks = study().landmarks(&scenario("count 1"), &Progress::default()).unwrap();
    assert_eq!(landmarks.births.iter().map(|birth| birth.crossings).collect::<Vec<_>>(), [5, 3, 1]);
    // The births are from tubes computed without series, the halos extrapolated from JPL's catalog.
    let found = landmarks
        .births
        .iter()
        .map(|birth| birth.energy)
        .chain(landmarks.halos.iter().map(|&(_, energy)| energy));
    assert_close(
        distance(
            &found.collect::<Vec<_>>(),
            &[-1.586_068_8, -1.584_536_5, -1.576_003, -1.587_176, -1.576_059],
        ),
        0.0,
        2e-6,
    );
}
