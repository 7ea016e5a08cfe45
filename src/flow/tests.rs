use super::*;
use crate::model::{Frame, State, System};
use crate::testing::{assert_close, seeded};
use proptest::prelude::*;

fn flow(system: &System, keep_out: f64) -> Flow {
    Flow::new(system.field(), keep_out)
}

/// Orbits around the Moon, well inside the necks and clear of its surface.
fn states() -> impl Strategy<Value = State> {
    (0.03..0.05, 0.0..6.3_f64, 0.9..1.1, -0.3..0.3).prop_map(
        |(radius, angle, speed, tilt): (f64, f64, f64, f64)| {
            let (sin, cos) = angle.sin_cos();
            let speed = speed * (0.01215 / radius).sqrt();
            State::new(
                radius * cos,
                radius * sin,
                0.1 * radius * tilt,
                -speed * sin,
                speed * cos,
                speed * tilt,
            )
        },
    )
}

#[test]
fn published_periodic_orbits_close() {
    let jupiter = System::with_mass_ratio(0.0009537).unwrap();
    // In JPL's frame: x, z, the Jacobi constant, the period. Two are from JPL's catalog; the last is Wilczak and
    // Zgliczyński's, with its period from CAPD to ten decimals.
    let orbits = [
        (
            System::EARTH_MOON,
            [1.142_229_951_219_43, 0.0, 3.168_677_906_759_25, 3.379_958_240_191_042_4],
            1e-9,
        ),
        (
            System::EARTH_MOON,
            [0.823_390_819_836_514_9, 9.894_136_623_591e-4, 3.174_343_519_330_12, 2.743_000_798_124_153],
            1e-9,
        ),
        (jupiter, [0.920_803_491_320_74, 0.0, 3.03 - 0.0009537 * (1.0 - 0.0009537), 3.082_119_126_4], 1e-9),
    ];
    for (system, [x, z, jacobi, period], tolerance) in orbits {
        let at_speed = |vy: f64| system.to_local(Frame::Jpl.to_paper_state([x, 0.0, z, 0.0, vy, 0.0]));
        let kinetic = -0.5 * jacobi - system.energy_from_local(system.field().energy(&at_speed(0.0)));
        let start = at_speed((2.0 * kinetic).sqrt());
        let end = flow(&system, 0.0).flown(Flight::new(start, period), Tangents::None);
        assert_close((end.state - start).amax() * system.scale(), 0.0, tolerance);
    }
}

#[test]
fn two_crossings_inside_one_step_are_both_found() {
    // At its turning point in x, this trajectory is a hair's breadth past the section.
    let flow = flow(&System::EARTH_MOON, 0.0);
    let turning = crate::model::from_velocities(&State::new(1e-9, 0.1, 0.0, 0.0, -0.2, 0.0));
    let start = flow.flown(Flight::new(turning, -0.05), Tangents::None).state;
    let whole = flow.flown(Flight::new(start, 0.1), Tangents::None);
    let [first, second] =
        [1, 2].map(|crossing| flow.flown(Flight::to_crossing(start, crossing, 0.1), Tangents::None));
    assert_eq!((whole.crossings, first.outcome, second.outcome), (2, Outcome::Section, Outcome::Section));
    // There ẍ = 2ẏ + Ωx, and x is a parabola in time.
    let acceleration = -0.4 + flow.field.potential_gradient(&turning.xyz()).x;
    assert_close(second.time - first.time, 2.0 * (-2e-9 / acceleration).sqrt(), 1e-9);
}

#[test]
fn flights_end_at_the_keep_out_sphere_and_the_escape_radius() {
    let flow = flow(&System::EARTH_MOON, 0.009);
    let outcome = |state: State| flow.flown(Flight::new(state, 10.0), Tangents::None).outcome;
    assert_eq!(outcome(State::ith(1, 0.05)), Outcome::Collision);
    assert_eq!(outcome(State::new(0.0, 0.1, 0.0, 0.0, 2.0, 0.0)), Outcome::Escape);
    assert_eq!(outcome(State::repeat(f64::NAN)), Outcome::Escape);
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn energy_is_kept(start in states(), time in -8.0..8.0) {
        let flow = flow(&System::EARTH_MOON, 0.0);
        assert_close(flow.field.energy(&flow.flown(Flight::new(start, time), Tangents::None).state), flow.field.energy(&start), 1e-12);
    }

    #[test]
    fn the_transition_matrix_matches_finite_differences(start in states(), time in -1.0..1.0) {
        let flow = flow(&System::EARTH_MOON, 0.0);
        let end = |state| flow.flown(Flight::new(state, time), Tangents::None).state;
        for (tangents, tolerance) in [(Tangents::Exact(6), 1e-7), (Tangents::Rough(6), 1e-5)] {
            let matrix = flow.flown(Flight::new(start, time).with_transition_matrix(), tangents).tangents;
            for (i, column) in matrix.iter().enumerate() {
                let difference = (end(start + State::ith(i, 1e-7)) - end(start - State::ith(i, 1e-7))) / 2e-7;
                assert_close((column - difference).norm(), 0.0, tolerance * (1.0 + column.norm()));
            }
        }
    }

    #[test]
    fn lanes_agree_with_single_flights_to_the_bit(starts in prop::collection::vec((states(), -2.0..2.0, 1..6_u32), 1..30)) {
        let flow = flow(&System::EARTH_MOON, 0.025);
        let fresh: Vec<Flight> = starts.iter().map(|&(state, time, n)| Flight::to_crossing(state, n, time).with_transition_matrix()).collect();
        let mut together = fresh.clone();
        flow.fly(&mut together, Tangents::Exact(6));
        for (flight, lane) in fresh.into_iter().zip(together) {
            prop_assert_eq!(format!("{:?}", flow.flown(flight, Tangents::Exact(6))), format!("{lane:?}"));
        }
    }

    #[test]
    fn events_agree_with_a_fine_scan_of_the_dense_output(start in states(), time in prop::sample::select(vec![-1.5, 1.5])) {
        let flow = flow(&System::EARTH_MOON, 0.0);
        let mut flight = [Flight::new(start, time)];
        let trajectory = &flow.fly_dense(&mut flight)[0];
        let scan: Vec<State> = (0..=50_000).map(|i| trajectory.state_at(time * f64::from(i) / 50_000.0)).collect();
        assert_close((scan[20_000] - flow.flown(Flight::new(start, 0.4 * time), Tangents::None).state).amax(), 0.0, 1e-12);
        assert_close(flight[0].min_distance, scan.iter().map(|state| state.xyz().norm()).fold(1.0, f64::min), 1e-8);
        assert_close(flight[0].max_z, scan.iter().map(|state| state.z.abs()).fold(0.0, f64::max), 1e-8);
        prop_assert_eq!(flight[0].crossings as usize, scan.windows(2).filter(|pair| pair[0].x * pair[1].x < 0.0).count());

        let stopped = flow.flown(Flight::to_crossing(start, 1, time), Tangents::None);
        assert_close((trajectory.state_at(stopped.time) - stopped.state).amax(), 0.0, 1e-14);
        assert_close((flight[0].first_crossing - stopped.state).amax(), 0.0, 1e-14);
    }
}
