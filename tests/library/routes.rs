//! The orbits at the ends of connections, and routes between chosen ones.

use crate::support::{answer, assert_close, distance, scenario, study};
use heteroclinic::{Answer, Connection, EndOrbit, OrbitFamily, Point, Progress, RouteQuery, Routes, Status};
use std::sync::LazyLock;

const KM: f64 = 389_703.264_829_278;

static AT_3_15: LazyLock<Answer> = LazyLock::new(|| answer(&scenario("jacobi 3.15 count 60")));

fn routes(settings: &str) -> Result<Routes, heteroclinic::Error> {
    let mut query = RouteQuery::default();
    settings.split(' ').collect::<Vec<_>>().chunks(2).try_for_each(|pair| query.set(pair[0], pair[1]))?;
    AT_3_15.routes(&query, &Progress::default())
}

/// The amplitudes of a connection's two orbits, each followed for two hundred turns along its center manifold, and
/// how much higher it goes above the plane than below.
fn followed(connection: &Connection) -> [([f64; 3], f64); 2] {
    let trajectory = AT_3_15.trajectory(connection).unwrap();
    [(Point::L2, trajectory.departure_orbit), (Point::L1, trajectory.arrival_orbit)].map(|(point, start)| {
        // The portrait's coordinates at a rising crossing are found from the orbit's own x and y there.
        let center = study().center_manifold(&scenario("jacobi 3.15"), point, &Progress::default()).unwrap();
        let [before, after] = start
            .windows(2)
            .map(|pair| [pair[0].1, pair[1].1])
            .find(|[a, b]| a[2] <= 0.0 && b[2] > 0.0)
            .unwrap();
        let oracle = crate::fates::Oracle { mu: AT_3_15.set().mass_ratio };
        let mut crossing = oracle.after(before, 0.04 * before[2] / (before[2] - after[2]));
        for _ in 0..3 {
            crossing = oracle.after(crossing, -crossing[2] / crossing[5]);
        }
        let place =
            |s: [f64; 2]| nalgebra::Vector2::from_column_slice(&center.orbit(s, 0.01).unwrap()[0].1[..2]);
        let mut s = nalgebra::Vector2::zeros();
        for _ in 0..12 {
            let slope =
                |i: usize| (place((s - nalgebra::Vector2::ith(i, 1e-7)).into()) - place(s.into())) / -1e-7;
            let miss = nalgebra::Vector2::new(crossing[0], crossing[1]) - place(s.into());
            let step = nalgebra::Matrix2::from_columns(&[slope(0), slope(1)]).try_inverse().unwrap() * miss;
            s += step * if step.norm() > 5e-3 { 0.6 } else { 1.0 };
        }
        let orbit = center.orbit(s.into(), 600.0).unwrap();
        let most = |axis: usize, sign: f64| {
            orbit.iter().map(|(_, state)| sign * state[axis]).fold(f64::MIN, f64::max)
        };
        let amplitudes = [
            0.5 * (most(0, 1.0) + most(0, -1.0)),
            most(1, 1.0).max(most(1, -1.0)),
            most(2, 1.0).max(most(2, -1.0)),
        ];
        (amplitudes, most(2, 1.0) / most(2, -1.0) - 1.0)
    })
}

fn assert_on(orbit: EndOrbit, (amplitudes, lean): ([f64; 3], f64)) {
    for (ours, theirs) in orbit.amplitudes.into_iter().zip(amplitudes) {
        assert_close(ours / theirs, 1.0, 5e-3);
    }
    match orbit.family {
        OrbitFamily::Lissajous => assert_close(lean, 0.0, 0.01),
        OrbitFamily::NorthernQuasiHalo => assert!(lean > 0.03),
        OrbitFamily::SouthernQuasiHalo => assert!(lean < -0.03),
        other => panic!("{other}"),
    }
}

#[test]
fn each_route_stays_on_the_tori_that_were_asked_for() {
    for (departure, arrival, count) in [
        (("northern-quasi-halo", 10_400.0), ("southern-quasi-halo", 29_200.0), 4),
        (("northern-quasi-halo", 11_000.0), ("southern-quasi-halo", 29_500.0), 4),
        (("lissajous", 18_000.0), ("lissajous", 30_000.0), 8),
    ] {
        let found =
            routes(&format!("departure {}:{} arrival {}:{}", departure.0, departure.1, arrival.0, arrival.1))
                .unwrap();
        assert_eq!((found.set.connections.len(), found.nearest.is_none()), (count, true));
        for route in &found.set.connections {
            let ends = [route.departure_orbit.unwrap(), route.arrival_orbit.unwrap()];
            assert_eq!(
                ends.map(|end| end.family),
                [found.departure_orbit, found.arrival_orbit].map(|end| end.unwrap().family)
            );
            for ((orbit, seen), asked) in ends.into_iter().zip(followed(route)).zip([departure.1, arrival.1])
            {
                assert_close(orbit.amplitudes_km.unwrap()[2], asked, 0.1);
                assert_close(seen.0[2] * KM / asked, 1.0, 5e-3);
                assert_on(orbit, seen);
            }
            let [x, y, z, px, py, pz] = route.last_crossing;
            let has_mirror = found
                .set
                .connections
                .iter()
                .any(|other| distance(&other.last_crossing, &[x, y, -z, px, py, -pz]) < 1e-7);
            assert_eq!(has_mirror, departure.0 == "lissajous");
            assert!(route.residual <= 1e-10);
        }
    }
}

#[test]
fn one_torus_reaches_a_range_and_a_pair_outside_it_gets_the_nearest() {
    let open = routes("departure lissajous:15000").unwrap();
    assert!((200..900).contains(&open.set.connections.len()), "{}", open.set.message);
    let reached = open
        .arrivals
        .iter()
        .find(|range| range.family == OrbitFamily::Lissajous)
        .unwrap()
        .z_amplitude
        .map(|z| z * KM);
    let with_arrival = |z: f64| routes(&format!("departure lissajous:15000 arrival lissajous:{z}")).unwrap();
    assert!(!with_arrival(reached[1] - 10.0).set.connections.is_empty());

    let beyond = with_arrival(reached[1] + 500.0);
    let nearest = beyond.nearest.unwrap();
    let [leaves, reaches] = [nearest.departure_orbit, nearest.arrival_orbit]
        .map(|orbit| orbit.unwrap().amplitudes_km.unwrap()[2]);
    assert_eq!(beyond.set.status, Status::Empty);
    assert_close((leaves - 15_000.0).hypot(reaches - reached[1] - 500.0), 500.0, 5.0);
}

#[test]
fn limits_filter_routes_and_mistakes_are_named() {
    let between = "departure northern-quasi-halo:11000 arrival southern-quasi-halo:29500";
    let all = routes(between).unwrap().set.connections;
    let high = routes(&format!("{between} least-altitude 25,000")).unwrap().set.connections;
    let quick = routes(&format!("{between} longest-flight 20.5")).unwrap().set.connections;
    assert_eq!(
        high,
        all.iter().filter(|one| one.min_distance * KM - 1737.1 >= 25_000.0).cloned().collect::<Vec<_>>()
    );
    assert_eq!((quick.len(), &quick[..]), (2, &all[..2]));
    assert!(
        routes("departure planar-lyapunov")
            .unwrap()
            .set
            .connections
            .iter()
            .map(|one| one.planar)
            .eq([true, true])
    );
    let vertical = routes("departure vertical-lyapunov arrival lissajous:30000").unwrap();
    assert!(vertical.set.connections.is_empty() && vertical.set.message.contains("up to 15 crossings"));
    for (settings, cause) in [
        ("departure halo:5", "must be one of planar-lyapunov"),
        ("arrival lissajous", "lacks its z amplitude"),
        ("arrival irregular:5", "is unknown"),
        (
            "departure lissajous:90000",
            "90,000 km is out of range: the Lissajous orbits around L2 have from 12,",
        ),
        ("longest-flight -1", "0 or more"),
    ] {
        let message = routes(settings).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn labels_are_the_same_with_series_and_without() {
    let mut with = AT_3_15.clone();
    with.label(&Progress::default()).unwrap();
    let without = answer(&scenario("jacobi 3.15 count 3 method fates"));

    for connection in with.set().connections.iter().step_by(4) {
        let other = without.nearest([1, 2, 4, 5].map(|i| connection.last_crossing[i])).unwrap();
        for (ours, theirs) in [
            (connection.departure_orbit, other.departure_orbit),
            (connection.arrival_orbit, other.arrival_orbit),
        ] {
            let (ours, theirs) = (ours.unwrap(), theirs.unwrap());
            assert_eq!(ours.family, theirs.family);
            assert_close(distance(&theirs.amplitudes, &ours.amplitudes), 0.0, 1e-4);
        }
    }
}
