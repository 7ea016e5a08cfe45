//! Routes around the large body, and journeys, against proved orbits and an integrator that is not the library's.

use crate::fates::Oracle;
use crate::support::{answer, assert_close, attempt, distance, scenario};
use heteroclinic::{
    Answer, Connection, ConnectionSet, Export, Format, Frame, JourneyQuery, OrbitFamily, Point, Progress,
    Resonance, RouteQuery, Scenario, Selector, Status, Study, System, Via,
};
use nalgebra::{Vector3, Vector6};
use std::sync::LazyLock;

const OTERMA: &str = "system sun-jupiter jacobi 3.03 jacobi-convention koon";

static INTERIOR: LazyLock<Answer> =
    LazyLock::new(|| answer(&scenario(&format!("{OTERMA} via interior count 40"))));
static EXTERIOR: LazyLock<Answer> =
    LazyLock::new(|| answer(&scenario(&format!("{OTERMA} via exterior resonance 2:3 count 40"))));
static AROUND_EARTH: LazyLock<Answer> =
    LazyLock::new(|| answer(&scenario("jacobi 3.15 via interior count 40")));

/// x, vx and the sign of vy, in the `jpl` frame.
fn proved(name: &str) -> [f64; 3] {
    let data: serde_json::Value = serde_json::from_str(include_str!("../data/resonances.json")).unwrap();
    ["x", "vx", "vy_sign"].map(|key| data["on_y_0"][name][key].as_f64().unwrap())
}

fn miss(paper_state: [f64; 6], proved: [f64; 3]) -> f64 {
    let [x, _, _, vx, vy, _] = Frame::Jpl.of_paper_state(paper_state);
    distance(&[x, vx, vy.signum()], &proved)
}

#[test]
fn the_proved_orbits_around_the_sun_are_found_with_spatial_ones_beside_them() {
    for (answer, name) in [(&*INTERIOR, "interior 3:2"), (&*EXTERIOR, "exterior 2:3")] {
        let set = answer.set();
        let found = set
            .connections
            .iter()
            .find(|one| one.planar && miss(one.last_crossing, proved(name)) < 1e-7)
            .unwrap();
        assert_eq!(found.large_body_orbit.unwrap().resonance.to_string(), name[9..]);
        assert_eq!((set.status, set.crossings, set.pieces.len()), (Status::Closed, 1, 1));
        let [x, _, px, _] = found.key(set.frame);
        let beside = answer.nearest([x, 2e-3, px, 0.0]).unwrap();
        assert!(!beside.planar && distance(&beside.last_crossing, &found.last_crossing) < 5e-3, "{beside:?}");
    }
    assert_eq!(EXTERIOR.set().resonances, [Resonance::new(1, 2), Resonance::new(2, 3)]);
}

/// Whether a trajectory that comes to a neck within `duration` goes on through it, to the small body's own x.
fn passes_inward(oracle: &Oracle, state: Vector6<f64>, duration: f64, point_x: f64) -> bool {
    let small = Vector3::x() * (oracle.mu - 1.0);
    let is_in_neck = |state: &Vector6<f64>| (state.xyz() - small).norm() < 2.3 * point_x.abs();
    let is_before_body = |state: &Vector6<f64>| (state.x - small.x) / point_x > 0.0;
    let in_neck = oracle.fly(state, duration, |_| true);
    assert!(is_in_neck(&in_neck) && is_before_body(&in_neck));
    let end =
        oracle.fly(in_neck, 20.0_f64.copysign(duration), |state| is_in_neck(state) && is_before_body(state));
    !is_before_body(&end)
}

/// Nudged by 1e-7 in the direction that counts most, it must pass one way and turn back the other, at both ends.
fn assert_separates_fates(answer: &Answer, connection: &Connection) {
    let set = answer.set();
    let (oracle, state) = (Oracle { mu: set.mass_ratio }, Vector6::from(connection.last_crossing));
    let points = System::with_mass_ratio(set.mass_ratio).unwrap().libration_points();
    let point_x = points[usize::from(set.to == Point::L2)][0] - set.mass_ratio + 1.0;
    let flight = answer.trajectory(connection).unwrap().transfer;
    let gap = |sample: &(f64, [f64; 6])| distance(&sample.1, &connection.last_crossing);
    let (crossing, _) = flight.iter().min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap();
    for duration in [connection.time_of_flight - crossing - 1.0, 1.0 - crossing] {
        let direction = oracle.most_sensitive_direction(state, duration, 1e-9);
        let fates =
            [1e-7, -1e-7].map(|size| passes_inward(&oracle, state + direction * size, duration, point_x));
        assert_ne!(fates[0], fates[1], "{connection:?}");
    }
}

#[test]
fn spatial_routes_separate_the_fates_inside_and_outside_in_two_systems() {
    let outside_moon = answer(&scenario("jacobi 3.15 via exterior count 40"));
    for answer in [&*INTERIOR, &*EXTERIOR, &*AROUND_EARTH, &outside_moon] {
        for connection in answer.set().connections.iter().filter(|one| !one.planar).step_by(9) {
            assert_separates_fates(answer, connection);
        }
    }
}

/// The mean motion, the eccentricity and the inclination of the two-body orbit around the large body.
fn elements(mu: f64, [x, y, z, px, py, pz]: [f64; 6]) -> [f64; 3] {
    let (position, velocity, mass) = (Vector3::new(x - mu, y, z), Vector3::new(px, py - mu, pz), 1.0 - mu);
    let (size, spin) =
        (1.0 / (2.0 / position.norm() - velocity.norm_squared() / mass), position.cross(&velocity));
    [
        (mass / size.powi(3)).sqrt(),
        (1.0 - spin.norm_squared() / (mass * size)).sqrt(),
        (spin.z / spin.norm()).acos(),
    ]
}

#[test]
fn a_route_has_the_elements_of_its_resonance_and_keeps_them_in_files() {
    let mut answer = EXTERIOR.clone();
    answer.label(&Progress::default()).unwrap();
    let set = answer.set();
    for one in &set.connections {
        let ([motion, eccentricity, inclination], orbit) =
            (elements(set.mass_ratio, one.last_crossing), one.large_body_orbit.unwrap());
        assert_close(motion, 2.0 / 3.0, 0.015);
        assert_close(orbit.semimajor_axis, ((1.0 - set.mass_ratio) / (motion * motion)).cbrt(), 1e-12);
        assert_close(orbit.eccentricity, eccentricity, 1e-10);
        assert_close(orbit.inclination_deg, inclination.to_degrees(), 1e-5);
        assert_eq!(one.departure_orbit.unwrap().family == OrbitFamily::PlanarLyapunov, one.planar);
    }
    for format in [Format::Json, Format::Csv] {
        let (mut export, mut bytes) = (Export::default(), Vec::new());
        export.format = format;
        export.write_set(set, &mut bytes).unwrap();
        let opened = ConnectionSet::read(&bytes).unwrap();
        assert_eq!((&opened.connections, &opened.scenario), (&set.connections, &set.scenario));
        let reopened = Study::default().reopen(opened, &Progress::default()).unwrap();
        let highest = reopened.select(Selector::Highest).unwrap();
        assert_close(
            reopened.trajectory(&highest).unwrap().transfer.last().unwrap().0,
            highest.time_of_flight,
            1e-3,
        );
    }
}

#[test]
fn the_routes_of_a_chosen_orbit_go_around_too() {
    let (set, mut query) = (AROUND_EARTH.set(), RouteQuery::default());
    let mut labeled = AROUND_EARTH.clone();
    labeled.label(&Progress::default()).unwrap();
    let orbit = labeled.set().connections[11].departure_orbit.unwrap();
    query.set("departure", &format!("{}:{}", orbit.family, orbit.amplitudes_km.unwrap()[2])).unwrap();
    let routes = AROUND_EARTH.routes(&query, &Progress::default()).unwrap().set.connections;
    assert!(
        !routes.is_empty()
            && routes.iter().all(|one| one.large_body_orbit.unwrap().resonance == set.pieces[0].resonance)
    );

    query.set("departure", "northern-halo").unwrap();

    let exact = Study::default().routes(&set.scenario, &query, &Progress::default()).unwrap().set;
    let answer = Study::default().reopen(exact.clone(), &Progress::default()).unwrap();
    assert!(exact.connections[0].exact);
    assert_separates_fates(&answer, &exact.connections[0]);
}

#[test]
fn the_large_body_has_a_keep_out_sphere_and_the_inside_needs_only_its_own_neck() {
    // L2's neck is closed here.
    let whole = answer(&scenario("jacobi 3.18 via interior resonance 5:2 count 20"));
    let nearest = |answer: &Answer, one: &Connection| {
        let states = answer.trajectory(one).unwrap().transfer;
        states
            .iter()
            .map(|(_, state)| distance(&state[..3], &[answer.set().mass_ratio, 0.0, 0.0]))
            .fold(f64::MAX, f64::min)
    };
    let least = whole.set().connections.iter().map(|one| nearest(&whole, one)).fold(f64::MAX, f64::min);
    let radius = 6378.0 / System::EARTH_MOON.length_km().unwrap();
    let radii = 1.01 * least / radius;
    let cut = answer(&scenario(&format!("jacobi 3.18 via interior resonance 5:2 count 20 keep-out {radii}")));
    assert_eq!((whole.set().status, cut.set().status), (Status::Closed, Status::Cut));
    assert!(cut.set().connections.iter().all(|one| nearest(&cut, one) >= radii * radius));
}

#[test]
fn what_a_region_cannot_do_is_refused_with_the_reason() {
    for (settings, reason) in [
        ("jacobi 3.15 via interior to L2", "must both be L1"),
        ("jacobi 3.15 via exterior from L1 to L1", "must both be L2"),
        ("jacobi 3.18 via exterior", "neck at L2 is closed"),
        ("jacobi 3.15 via exterior crossings 5", "from 1 to 4"),
        ("jacobi 3.15 via exterior resonance 3:2", "such as 2:3"),
        ("jacobi 3.15 resonance 3:2", "add via interior"),
        ("jacobi 3.15 via interior method mesh", "stay near the small body"),
        ("system hill energy -2 via interior", "infinitely far"),
    ] {
        let message = attempt(&scenario(settings)).err().unwrap().to_string();
        assert!(message.contains(reason), "{settings}: {message}");
    }
    let (linked, _) = Scenario::from_link("to=L2&via=interior&resonance=6/4&energy=-1.58").unwrap();
    assert_eq!(
        (linked.from, linked.to, linked.resonance),
        (Point::L1, Point::L2, Some(Resonance::new(3, 2)))
    );
    let usual = Scenario::at_energy(-1.58).going(Via::Interior);
    assert_eq!(
        (usual.link(), Scenario::from_link(&usual.link()).unwrap().0),
        ("#energy=-1.58&via=interior".into(), usual)
    );
}

#[test]
fn a_journey_is_one_true_trajectory_with_two_resonances() {
    for (direction, turns, motions) in
        [("from L2 to L1", [1, 1], [2.0 / 3.0, 1.5]), ("from L1 to L2", [0, 7], [1.5, 2.0 / 3.0])]
    {
        let mut query = JourneyQuery::default();
        (query.exterior, query.interior, query.turns) =
            (Some(Resonance::new(2, 3)), Some(Resonance::new(3, 2)), turns);
        let journey = Study::default()
            .journey(&scenario(&format!("{OTERMA} {direction}")), &query, &Progress::default())
            .unwrap();
        let oracle = Oracle { mu: journey.mass_ratio };
        // Stretches of about half a time unit, each of which spans a joint between arcs.
        let knots: Vec<_> = journey.states.iter().step_by(17).collect();
        for pair in knots.windows(2) {
            assert_close(distance(&oracle.after(pair[0].1, pair[1].0 - pair[0].0), &pair[1].1), 0.0, 1e-9);
        }
        let state_at = |time: f64| journey.states.iter().find(|(then, _)| *then >= time).unwrap().1;
        for (part, motion) in [&journey.parts[0], &journey.parts[2]].into_iter().zip(motions) {
            let [found, ..] = elements(journey.mass_ratio, state_at(0.5 * (part.times[0] + part.times[1])));
            assert_close(found, motion, 0.02 * motion);
            let resonance = part.large_body_orbit.unwrap().resonance;
            assert_close(f64::from(resonance.craft) / f64::from(resonance.body), motion, 1e-15);
        }
        // The paper of the proofs gives the periods of the two Lyapunov orbits.
        let periods = if direction.starts_with("from L2") { [3.31067, 3.08212] } else { [3.08212, 3.31067] };
        for (neck, period) in periods.into_iter().enumerate() {
            let stay = journey.parts[neck + 1].times[0] - journey.parts[neck].times[1];
            assert_eq!((stay / period) as usize, turns[neck]);
        }
        let [x, y, _, px, py, _] = journey.states[100].1;
        let (mu, kinetic) = (journey.mass_ratio, 0.5 * (px * px + py * py));
        assert_close(
            kinetic - x * py + y * px - (1.0 - mu) / (x - mu).hypot(y) - mu / (x - mu + 1.0).hypot(y),
            journey.energy,
            1e-11,
        );
    }
}

#[test]
fn a_journey_of_the_first_format_is_still_written_alike() {
    let kept: serde_json::Value = serde_json::from_str(include_str!("../data/v1/journey.json")).unwrap();
    let journey = Study::default()
        .journey(&scenario("jacobi 3.15"), &JourneyQuery::default(), &Progress::default())
        .unwrap();
    let mut bytes = Vec::new();
    Export::default().write_journey(&journey, &mut bytes).unwrap();
    let written: serde_json::Value = serde_json::from_slice(&bytes).unwrap();
    for key in kept.as_object().unwrap().keys() {
        assert!(written.get(key).is_some(), "{key}");
    }
    assert_eq!((&written["columns"], &written["link"]), (&kept["columns"], &kept["link"]));
    assert_close(written["min_distance"].as_f64().unwrap(), kept["min_distance"].as_f64().unwrap(), 1e-6);
}

#[test]
fn a_journey_that_cannot_be_made_says_which_route_is_missing_or_that_they_do_not_join() {
    let missing = |route: &str, jacobi: &str| {
        format!("no planar {route} was found at Jacobi constant {jacobi}, so there is no such journey")
    };
    let unjoined = "the three routes could not be joined, since a body blocks the correction at a gap of";
    for (settings, [key, text], reason) in [
        ("jacobi 3.15", ["exterior", "4:5"], missing("exterior route in the 4:5 resonance", "3.15")),
        ("jacobi 3.15", ["interior", "5:1"], missing("interior route in the 5:1 resonance", "3.15")),
        // L2's orbit reaches into so large a sphere.
        ("jacobi 3.15 keep-out 30", ["turns", "1"], missing("exterior route", "3.15")),
        // Routes with one crossing are born at 3.152.
        ("jacobi 3.17 crossings 1", ["turns", "1"], missing("passage by the small body", "3.17")),
        // The passage clears this sphere by ten kilometers, which leaves the corrector no room.
        ("jacobi 3.15 keep-out 17.505", ["turns", "0"], unjoined.into()),
    ] {
        let mut query = JourneyQuery::default();
        query.set(key, text).unwrap();
        let outcome = Study::default().journey(&scenario(settings), &query, &Progress::default());
        let Err(heteroclinic::Error::OutOfReach(message)) = outcome else { panic!("{settings}") };
        assert!(message.starts_with(&reason), "{settings}: {message}");
    }
}

#[test]
fn a_small_mass_ratio_has_many_resonances_which_even_an_empty_set_lists() {
    let set = answer(&scenario("system sun-earth jacobi 3.0008 via exterior resonance 1:2")).into_set();
    let expected: Vec<_> = (11..=16).map(|craft| Resonance::new(craft, craft + 1)).collect();
    assert_eq!((set.status, set.resonances), (Status::Empty, expected));
}

#[test]
fn routes_around_the_large_body_fly_in_the_real_sky() {
    for (keys, laps, days) in [
        ("jacobi=3.15&via=interior&epoch=2030-01-01", 1, 35.0..45.0),
        ("jacobi=3.15&via=exterior&epoch=2031-08-20", 2, 90.0..110.0),
        ("system=sun-earth&jacobi=3.0008&via=exterior&resonance=12:13&epoch=2030-01-01", 1, 4900.0..5100.0),
    ] {
        let settings =
            crate::support::settings(heteroclinic::Command::Trajectory, &format!("{keys}&model=ephemeris"));
        let flight = Study::default().fly(&settings, &Progress::default()).unwrap();
        let file = crate::support::json(&flight);
        let [start, end] = flight.parts()[1].times;
        assert!(days.contains(&((end - start) / 86_400.0)) && flight.burns().is_empty(), "{keys}: {flight}");
        assert!(
            file["crossings"] == laps && file["position_defect_m"].as_f64().unwrap() < 100.0,
            "{keys}: {flight}"
        );
    }
}
