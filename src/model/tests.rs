use super::*;
use crate::testing::{assert_close, seeded};
use nalgebra::Matrix6;
use proptest::prelude::*;

/// The paper's equation 2, as printed.
fn hamiltonian(mu: f64, [x, y, z, px, py, pz]: [f64; 6]) -> f64 {
    let distance = |dx: f64| (dx * dx + y * y + z * z).sqrt();
    0.5 * (px * px + py * py + pz * pz) - x * py + y * px
        - (1.0 - mu) / distance(x - mu)
        - mu / distance(x - mu + 1.0)
}

fn systems() -> impl Strategy<Value = System> {
    (-9.0..-0.31).prop_map(|exponent| System::with_mass_ratio(10_f64.powf(exponent)).unwrap())
}

fn states() -> impl Strategy<Value = State> {
    prop::array::uniform6(0.02..0.15).prop_map(State::from)
}

#[test]
fn eigenvalues_are_the_papers() {
    let published =
        [[2.334385885086, 2.268831094972, 2.93205593364], [1.862645862176513, 1.78617614289, 2.1586743203]];
    let last_digits = [[1e-12, 1e-12, 1e-11], [1e-14, 1e-11, 1e-10]];
    for ((point, published), last_digits) in Point::BOTH.into_iter().zip(published).zip(last_digits) {
        let basis = Eigenbasis::new(&System::EARTH_MOON.field(), point);
        for (i, ours) in
            [basis.planar_frequency, basis.vertical_frequency, basis.exponent].into_iter().enumerate()
        {
            assert_close(ours, published[i], last_digits[i]);
        }
    }
}

#[test]
fn libration_points_are_jpls() {
    let jpl = [
        [0.836915125772357, 0.0],
        [1.15568216544488, 0.0],
        [-1.00506264581028, 0.0],
        [0.487849414390376, 0.866025403784439],
        [0.487849414390376, -0.866025403784439],
    ];
    for (ours, jpl) in System::EARTH_MOON.libration_points().into_iter().zip(jpl) {
        assert_close(-ours[0], jpl[0], 1e-14);
        assert_close(-ours[1], jpl[1], 1e-14);
    }
}

#[test]
fn mass_ratios_past_the_limits_are_refused() {
    for mass_ratio in [0.0, 9e-10, 0.5, -0.1, f64::NAN] {
        assert!(System::with_mass_ratio(mass_ratio).unwrap_err().to_string().contains("below 0.5"));
    }
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn local_energy_is_the_hamiltonian(system in systems(), state in states()) {
        let ours = system.energy_from_local(system.field().energy(&state));
        assert_close(ours, hamiltonian(system.mass_ratio(), system.to_paper(&state)), 1e-12);
    }

    #[test]
    fn the_field_is_hamiltonian(system in systems(), state in states()) {
        let field = system.field();
        for i in 0..6 {
            let step = State::ith(i, 1e-6);
            let difference = (field.energy(&(state + step)) - field.energy(&(state - step))) / 2e-6;
            assert_close(field.energy_gradient(&state)[i], difference, 1e-6);
        }
    }

    #[test]
    fn both_symmetries_hold(system in systems(), state in states()) {
        let field = system.field();
        prop_assert_eq!(field.rate(&mirrored(&state)), mirrored(&field.rate(&state)));
        prop_assert_eq!(field.rate(&reversed(&state)), -reversed(&field.rate(&state)));
    }

    #[test]
    fn the_jpl_frame_keeps_the_jacobi_constant(state in states()) {
        let system = System::EARTH_MOON;
        let mu = System::EARTH_MOON.mass_ratio();
        let paper = system.to_paper(&state);
        let jpl @ [x, y, z, vx, vy, vz] = Frame::Jpl.of_paper_state(paper);
        let distance = |dx: f64| (dx * dx + y * y + z * z).sqrt();
        let jacobi = x * x + y * y + 2.0 * (1.0 - mu) / distance(x + mu) + 2.0 * mu / distance(x - 1.0 + mu) - vx * vx - vy * vy - vz * vz;
        assert_close(jacobi, -2.0 * hamiltonian(mu, paper), 1e-13);
        prop_assert!((system.to_local(Frame::Jpl.to_paper_state(jpl)) - state).amax() < 1e-15);
    }

    #[test]
    fn the_eigenbasis_is_symplectic_and_diagonalizes_the_flow(system in systems(), is_l1: bool) {
        let field = system.field();
        let basis = Eigenbasis::new(&field, if is_l1 { Point::L1 } else { Point::L2 });
        prop_assert!(field.rate(&basis.origin).amax() < 1e-12);
        prop_assert!((basis.inverse * basis.vectors - Matrix6::identity()).amax() < 1e-13);

        let form = Matrix6::from_fn(|i, j| f64::from(j == i + 3) - f64::from(i == j + 3));
        let products = basis.vectors.transpose() * form * basis.vectors;
        for (i, expected) in [(0, 4.0), (2, 4.0)] {
            assert_close(products[(i, i + 1)], expected, 1e-12);
        }
        assert_close(products[(4, 5)].abs(), 1.0, 1e-12);

        let linear = Matrix6::from_fn(|i, j| {
            let step = State::ith(j, 1e-6);
            (basis.inverse * (field.rate(&basis.state(&step)) - field.rate(&basis.state(&-step))))[i] / 2e-6
        });
        let mut expected = Matrix6::zeros();
        (expected.m12, expected.m21) = (basis.planar_frequency, -basis.planar_frequency);
        (expected.m34, expected.m43) = (basis.vertical_frequency, -basis.vertical_frequency);
        (expected.m55, expected.m66) = (basis.exponent, -basis.exponent);
        prop_assert!((linear - expected).amax() < 1e-6);
    }
}

#[test]
fn the_forbidden_region_ends_where_the_speed_is_zero_and_opens_at_the_necks() {
    let system = System::EARTH_MOON;
    let field = System::EARTH_MOON.field();
    for (energy, blocks_l2) in [(-1.587, true), (-1.585, false)] {
        let region = field.forbidden_region(system.local_energy(energy), 0.3, 200);
        for place in region.edge.as_flattened() {
            let at_rest = from_velocities(&State::new(place.x, place.y, 0.0, 0.0, 0.0, 0.0));
            assert_close(hamiltonian(system.mass_ratio(), system.to_paper(&at_rest)), energy, 3e-5);
        }
        assert_eq!(
            region.triangles.as_flattened().iter().any(|corner| corner.x < 0.0 && corner.y.abs() < 1e-9),
            blocks_l2
        );
    }
}

#[test]
fn the_forbidden_ring_goes_all_the_way_round() {
    let system = System::EARTH_MOON;
    let ring = system.field().forbidden_ring(system.local_energy(-1.585));
    for place in ring.edge.as_flattened() {
        let at_rest = from_velocities(&State::new(place.x, place.y, 0.0, 0.0, 0.0, 0.0));
        assert_close(hamiltonian(system.mass_ratio(), system.to_paper(&at_rest)), -1.585, 1e-3);
    }
    assert!(ring.edge.as_flattened().iter().any(|place| place.x > 2.0));
}

#[test]
fn an_ellipse_has_the_elements_that_it_was_made_from() {
    // At its perihelion, on the far side of the large body, tilted about the x axis.
    let field = System::EARTH_MOON.field();
    let size = 0.6;
    let eccentricity = 0.3;
    let tilt = 0.2_f64;
    let distance = size * (1.0 - eccentricity);
    let speed = (field.far_mass * (1.0 + eccentricity) / distance).sqrt();
    let state = State::new(1.0 + distance, 0.0, 0.0, 0.0, 1.0 + speed * tilt.cos(), speed * tilt.sin());
    let ellipse = field.ellipse(&state);
    assert_close(ellipse.semimajor_axis, size, 1e-14);
    assert_close(ellipse.eccentricity, eccentricity, 1e-14);
    assert_close(ellipse.inclination, tilt, 1e-14);
}
