use super::corrector::{CorrectionFailure, Dynamics, Give, Node, Patience, close, misses_of, stepped};
use super::real_sky::carry;
use super::*;
use crate::ephemeris::{Bodies, Sky, TimeSystem, TurningFrame, TypedDate};
use crate::model::{Frame, State, System, from_velocities};
use crate::scenario::{Export, Format};
use nalgebra::{DMatrix, DVector, Matrix6, Vector3};

fn sky(bodies: Bodies) -> Sky {
    Sky::new(bodies, TypedDate::read("2030-01-01").unwrap().real(TimeSystem::Tdb)).unwrap()
}

fn ideal(system: System, coasts: &[Vec<(f64, State)>]) -> Itinerary {
    let coasts = coasts.iter().map(|coast| system.all_in_frame(Frame::Jpl, coast)).collect();
    Itinerary::circular(system, Frame::Jpl, "flight", coasts, Description::default())
}

/// From a position and a velocity by the Moon, coasts of one length with these changes of vy between them.
fn flown(start: State, duration: f64, burns: &[f64]) -> Itinerary {
    let mut itinerary = ideal(System::EARTH_MOON, &[vec![(0.0, from_velocities(&start))]]);
    let mut last = itinerary.coasts.remove(0)[0];
    for burn in [0.0].iter().chain(burns) {
        last.1[4] += burn;
        let times = (0..=40).map(|i| last.0 + duration * f64::from(i) / 40.0);
        let coast: Vec<_> = times.map(|time| (time, itinerary.model.coast(last, time).unwrap())).collect();
        last = coast[40];
        itinerary.coasts.push(coast);
    }
    itinerary
}

const BY_L1: State = State::new(0.14, 0.0, 0.02, 0.0, 0.05, 0.0);

/// Against dense algebra, on a Jacobian from differences.
#[test]
fn the_corrector_takes_the_shortest_damped_step() {
    let sky = sky(Bodies::EarthMoon);
    let node =
        |i: usize| Node { time: 0.2 * i as f64, state: BY_L1, burn: (i % 2 == 1).then(Vector3::zeros) };
    let nodes: Vec<Node> = (0..5).map(node).collect();
    // Each node's state and its burn, which counts only where there is one.
    let unknowns = |nodes: &[Node]| {
        DVector::from_fn(45, |i, _| {
            let Node { state, burn, .. } = nodes[i / 9];
            *state.iter().chain(&burn.unwrap_or_default()).nth(i % 9).unwrap()
        })
    };
    let gaps = |unknown: usize, change: f64| {
        let mut nodes = nodes.clone();
        let Node { state, burn, .. } = &mut nodes[unknown / 9];
        if let Some(value) = state.iter_mut().chain(burn.iter_mut().flatten()).nth(unknown % 9) {
            *value += change;
        }
        DVector::from_iterator(
            24,
            misses_of(&nodes, &sky).unwrap().iter().flat_map(|miss| <[f64; 6]>::from(miss.gap)),
        )
    };
    let columns: Vec<_> = (0..45).map(|i| (gaps(i, 1e-6) - gaps(i, -1e-6)) / 2e-6).collect();
    let jacobian = DMatrix::from_columns(&columns);
    for damping in [0.0, 0.5] {
        let normal = &jacobian * jacobian.transpose() + DMatrix::identity(24, 24) * damping;
        let expected = -jacobian.tr_mul(&normal.lu().solve(&gaps(0, 0.0)).unwrap());
        let moved = stepped(&nodes, &misses_of(&nodes, &sky).unwrap(), &Give::alike(5), damping).unwrap();
        assert!(expected.norm() > 0.01 && (unknowns(&moved) - unknowns(&nodes) - expected).norm() < 1e-7);
    }
}

#[test]
fn the_corrector_says_why_it_failed() {
    /// Each arc ends a unit from its start, and claims this derivative. One that starts at a smaller x than 0.14 crashes.
    struct Misleading(f64);
    impl Dynamics for Misleading {
        fn fly(&self, state: State, _: [f64; 2]) -> Option<(State, Matrix6<f64>)> {
            (state.x >= BY_L1.x).then(|| (state + State::x(), Matrix6::identity() * self.0))
        }
    }
    let failure = |state, slope| {
        close(vec![Node { time: 0.0, state, burn: None }; 2], &Misleading(slope), Patience::FOR_ROUTES).err()
    };
    assert_eq!(failure(State::zeros(), 1.0), Some(CorrectionFailure::Crash));
    assert!(matches!(failure(BY_L1, f64::NAN), Some(CorrectionFailure::Singular { gap }) if gap > 0.99));
    assert!(matches!(failure(BY_L1, 1.0), Some(CorrectionFailure::Blocked { gap }) if gap > 0.99));
    assert!(matches!(failure(State::x(), 1e3), Some(CorrectionFailure::Stalled { gap }) if gap > 0.9));
}

#[test]
fn any_number_of_burns_is_written_and_carried_into_the_real_sky() {
    let itinerary = flown(BY_L1, 0.3, &[0.02, -0.05, 0.03]);
    let mut json = Vec::new();
    Export { format: Format::Json, ..Export::default() }.write_itinerary(&itinerary, &mut json).unwrap();
    let json: serde_json::Value = serde_json::from_slice(&json).unwrap();
    let speed = System::EARTH_MOON.speed_m_s().unwrap();
    assert!(
        (json["delta_v_m_s"].as_f64().unwrap() - 0.1 * speed).abs() < 1e-9
            && json["burns"][2]["time"] == 0.3 + 0.3 + 0.3
    );

    let real = Itinerary { coasts: carry(&sky(Bodies::EarthMoon), &itinerary).unwrap().coasts, ..itinerary };
    assert_eq!(real.coasts.len(), 4);
    for (burn, size) in real.burns().iter().zip([0.02, 0.05, 0.03]) {
        assert!((State::from(burn.after) - State::from(burn.before)).xyz().norm() < 1e-5);
        assert!((1e3 * burn.size() / (size * speed) - 1.0).abs() < 0.3, "{burn:?}");
    }
}

/// Its other two reasons, the table's span and the keep-out sphere, are asserted from outside.
#[test]
fn the_real_sky_says_why_a_flight_cannot_be_flown() {
    let why = |bodies, itinerary: Itinerary| carry(&sky(bodies), &itinerary).err().unwrap().to_string();
    let low_orbit = flown(State::new(0.005, 0.0, 0.0, 0.0, 1.55, 0.0), 1.0, &[]);
    assert!(why(Bodies::EarthMoon, low_orbit).ends_with("since the first guess comes too near a body"));

    let hovering: Vec<_> =
        (0..40).map(|i| (0.1 * f64::from(i), from_velocities(&State::ith(2, 0.3)))).collect();
    assert!(why(Bodies::EarthMoon, ideal(System::EARTH_MOON, &[hovering])).contains("too far off"));

    let mut with_detour = flown(BY_L1, 0.3, &[]);
    with_detour.coasts[0][5].1[0] = 1.0;
    assert!(why(Bodies::EarthMoon, with_detour).contains("another number of crossings"));

    // From 3,000 km beside the Moon, for ten minutes.
    let around_earth = sky(Bodies::SunEarth);
    let place = around_earth.others(0.0).companion + Vector3::z() * (3000.0 / around_earth.km);
    let start = State::new(place.x, place.y, place.z, 0.0, 0.0, 0.0);
    let local = |time| {
        (
            time,
            TurningFrame::at(&around_earth, time).to_local(&around_earth.coast(start, [0.0, time]).unwrap()),
        )
    };
    let past_moon = ideal(System::SUN_EARTH, &[vec![local(0.0), local(1.2e-4)]]);
    assert!(why(Bodies::SunEarth, past_moon).contains("within two radii of the Moon"));
}
