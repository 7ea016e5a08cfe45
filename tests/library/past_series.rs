//! Sets traced without series, and polishing.

use crate::fates::{Oracle, assert_separates_fates};
use crate::reference;
use crate::support::{answer, assert_close, attempt, count_apart, distance, scenario};
use heteroclinic::{Connection, Error, Progress, Scenario, Status};

fn key(connection: &Connection) -> [f64; 4] {
    [1, 2, 4, 5].map(|i| connection.last_crossing[i])
}

#[test]
fn it_closes_and_matches_the_references_at_high_energies() {
    for reference in reference::group("high-energy") {
        let mut scenario = reference.scenario();
        scenario.polish = reference.energy == -1.57;
        let set = answer(&scenario).into_set();
        assert_eq!(set.status, Status::Closed);
        reference.assert_planar(&set, 1e-9);
        reference.shares_of_largest_z(&set).into_iter().for_each(|share| assert_close(share, 1.0, 0.01));
        assert!(
            set.connections
                .iter()
                .all(|one| one.departure.is_some() == scenario.polish && one.error_estimate < 1e-9)
        );
        set.connections.iter().step_by(333).for_each(|connection| assert_separates_fates(&set, connection));
    }
}

#[test]
fn the_keep_out_sphere_cuts_the_set_and_then_the_method_ends() {
    let set = answer(&scenario("energy -1.55 count 100")).into_set();
    assert_eq!((set.status, set.crossings), (Status::Cut, 1));
    assert!(set.message.contains("past the reach of the series"));
    assert_separates_fates(&set, &set.connections[50]);
    for energy in [-1.54, -1.4, 0.0, 1e300] {
        let Err(Error::OutOfReach(message)) = attempt(&Scenario::at_energy(energy)) else {
            panic!("at {energy}")
        };
        assert!(message.contains("outgrows its neck") && message.ends_with("to -1.546"), "{message}");
    }
    assert!(matches!(attempt(&scenario("energy -1.56 method mesh")), Err(Error::OutOfReach(_))));
}

#[test]
fn it_closes_right_up_to_the_keep_out_sphere_and_is_found_with_both_poles_inside() {
    assert_eq!(answer(&scenario("energy -1.5545 count 3")).set().status, Status::Closed);
    // The farther pole passes at 19.8 radii, and some spatial connections farther still.
    let set = answer(&scenario("energy -1.56 keep-out 20 count 20")).into_set();
    assert_eq!((set.status, set.crossings), (Status::Cut, 1));
    assert!(
        set.connections.len() >= 20
            && set.connections.iter().all(|one| !one.planar && one.min_distance >= 0.089)
    );
    assert_separates_fates(&set, &set.connections[9]);
}

#[test]
fn both_ways_agree_where_both_work() {
    // The last is the highest energy at which the series serve.
    for (energy, time_tolerance) in [(-1.585, 1e-4), (-1.575, 5e-4), (-1.568, 0.05)] {
        let with = answer(&scenario(&format!("energy {energy} count 12")));
        let without = answer(&scenario(&format!("energy {energy} count 12 method fates")));
        assert_eq!(with.set().crossings, without.set().crossings);
        for connection in &with.set().connections {
            let other = without.nearest(key(connection)).unwrap();
            assert!(connection.departure.is_some() && other.departure.is_none());
            assert_close(
                distance(&key(connection), &key(&other)),
                0.0,
                connection.error_estimate + other.error_estimate,
            );
            assert_close(other.time_of_flight, connection.time_of_flight, time_tolerance);
            assert_close(other.min_distance, connection.min_distance, 1e-5);
            assert_close(other.max_z, connection.max_z, 1e-5 + 0.1 * time_tolerance);
        }
    }
}

#[test]
fn as_many_distinct_connections_are_found_as_are_asked_for() {
    let set = answer(&scenario("energy -1.564 count 1400")).into_set();
    assert!(set.connections[set.closest().unwrap()].planar && count_apart(&set.connections, 1e-4) >= 1400);
}

#[test]
fn a_set_ends_where_its_trajectories_graze_the_section() {
    let set = answer(&scenario("system hill energy -1.17385 count 10")).into_set();
    assert!(set.status == Status::Cut && set.message.contains("graze the section"), "{}", set.message);
}

#[test]
fn polishing_brings_the_series_connections_to_the_references() {
    let reference = reference::group("paper").pop().unwrap();
    let mut asked = reference.scenario();
    asked.count = 30;
    let rough = answer(&asked).into_set();
    asked.polish = true;
    let polished = answer(&asked);
    reference.assert_planar(polished.set(), 2e-10);
    for (before, after) in rough.connections.iter().zip(&polished.set().connections) {
        assert!(after.residual < 1e-12 && after.error_estimate < 1e-10);
        assert_close(distance(&before.last_crossing, &after.last_crossing), 0.0, 3.0 * before.error_estimate);
    }
    let first = &polished.set().connections[0];
    let transfer = polished.trajectory(first).unwrap().transfer;
    let nearest = transfer.iter().map(|(_, state)| distance(state, &first.last_crossing)).fold(1.0, f64::min);
    assert_close(nearest, 0.0, 1e-11);
}

#[test]
fn a_lone_connection_on_either_side_of_the_plane_has_a_measured_error() {
    let polished = answer(&scenario("energy -1.575 count 4 polish true"));
    let [y, z, py, pz] = key(&polished.set().connections[3]);
    for sign in [1.0, -1.0] {
        let one = polished.nearest([y, sign * z, py, sign * pz]).unwrap();
        assert!(one.polished && one.error_estimate < 1e-10, "{one:?}");
    }
}

#[test]
fn a_trajectory_without_series_solves_the_equations_and_ends_on_its_orbits() {
    let mut sizes = Vec::new();
    let answer = crate::support::study()
        .connections_in_stages(&scenario("energy -1.564 count 20"), &Progress::default(), &mut |early| {
            sizes.push((early.set().status, early.set().connections.len()))
        })
        .unwrap();
    assert!(sizes[0].0 == Status::Partial && sizes[0].1 > 100, "{sizes:?}");

    let (set, connection) = (answer.set(), &answer.set().connections[11]);
    let (trajectory, oracle) = (answer.trajectory(connection).unwrap(), Oracle { mu: set.mass_ratio });
    for part in [&trajectory.transfer, &trajectory.departure_orbit, &trajectory.arrival_orbit] {
        assert!(part.len() > 100);
        for pair in part.windows(2) {
            assert_close(distance(&oracle.after(pair[0].1, pair[1].0 - pair[0].0), &pair[1].1), 0.0, 5e-8);
        }
    }
    let [(start, leaves), (end, arrives)] = [trajectory.transfer[0], *trajectory.transfer.last().unwrap()];
    assert_close(end - start, connection.time_of_flight, 2e-4);
    assert_close(distance(&leaves, &trajectory.departure_orbit.last().unwrap().1), 2e-3, 1.5e-3);
    assert_close(distance(&arrives, &trajectory.arrival_orbit[0].1), 2e-3, 1.5e-3);
}
