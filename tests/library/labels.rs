//! The orbits that connections are labeled with, against orbits that a separate program followed for 2,000 time units.

use crate::support::{answer, assert_close, distance, scenario};
use heteroclinic::{ConnectionSet, Export, Format, OrbitFamily, Progress, RouteQuery};
use serde::Deserialize;

#[derive(Deserialize)]
struct Followed {
    jacobi: f64,
    crossings: u32,
    last_crossing: [f64; 6],
    end: String,
    amplitudes: [f64; 3],
}

#[test]
fn amplitudes_are_the_references_with_series_and_without() {
    let references: Vec<Followed> = serde_json::from_str(include_str!("../data/amplitudes.json")).unwrap();
    for group in references.chunk_by(|a, b| a.jacobi == b.jacobi) {
        let answer = answer(&scenario(&format!(
            "jacobi {} crossings {} count 20",
            group[0].jacobi, group[0].crossings
        )));
        for reference in group {
            let found = answer.nearest([1, 2, 4, 5].map(|i| reference.last_crossing[i])).unwrap();
            assert_close(distance(&found.last_crossing, &reference.last_crossing), 0.0, 1e-4);
            let orbit =
                if reference.end == "departure" { found.departure_orbit } else { found.arrival_orbit }
                    .unwrap();
            for (ours, theirs) in orbit.amplitudes.into_iter().zip(reference.amplitudes) {
                assert_close(ours / theirs, 1.0, 5e-3);
            }
            assert!(reference.jacobi != 3.138 || orbit.family == OrbitFamily::Lissajous);
        }
    }
}

#[test]
fn past_the_series_each_connection_has_its_own_orbits_and_a_table_keeps_them() {
    let mut answer = answer(&scenario("energy -1.564 count 1400"));
    answer.label(&Progress::default()).unwrap();
    let set = answer.set();
    for listed in set.connections.iter().skip(4).step_by(150) {
        let own = answer.nearest([1, 2, 4, 5].map(|i| listed.last_crossing[i])).unwrap();
        for (a, b) in
            [(listed.departure_orbit, own.departure_orbit), (listed.arrival_orbit, own.arrival_orbit)]
        {
            let (a, b) = (a.unwrap(), b.unwrap());
            assert_eq!(a.family, b.family);
            assert_close(a.amplitudes[2] / b.amplitudes[2], 1.0, 2e-3);
            assert_close(a.rotation_number.unwrap_or(0.0), b.rotation_number.unwrap_or(0.0), 0.01);
        }
    }
    let orbits = set.connections.iter().flat_map(|one| [one.departure_orbit, one.arrival_orbit]);
    assert!(orbits.filter(|orbit| orbit.unwrap().family == OrbitFamily::Irregular).count() < 28);

    let (mut export, mut table) = (Export::default(), Vec::new());
    export.format = Format::Csv;
    export.write_set(set, &mut table).unwrap();
    assert!(ConnectionSet::read(&table).unwrap().connections == set.connections);
}

/// Each orbit is flown on from its route's fiber, in the full equations and without series. None is near a resonance, where it
/// would take thousands of turns to show its height.
#[test]
fn a_chosen_orbit_keeps_its_height_at_any_energy() {
    for (jacobi, chosen, km) in [
        (3.145510833394, "northern-quasi-halo", 16_000.0),
        (3.145, "northern-quasi-halo", 16_500.0),
        (3.138, "lissajous", 34_000.0),
        (3.12, "southern-quasi-halo", 45_000.0),
        (3.10, "northern-quasi-halo", 53_000.0),
    ] {
        let mut query = RouteQuery::default();
        query.set("departure", &format!("{chosen}:{km}")).unwrap();
        let answer = answer(&scenario(&format!("jacobi {jacobi} count 10")));
        let routes = answer.routes(&query, &Progress::default()).unwrap();
        assert!(routes.set.connections.len() >= 8 && routes.nearest.is_none(), "{jacobi}");
        for route in &routes.set.connections {
            assert_close(route.departure_orbit.unwrap().amplitudes_km.unwrap()[2], km, 0.1);
        }
        let height = crate::fates::height_around_l2(
            answer.set().mass_ratio,
            answer.trajectory(&routes.set.connections[0]).unwrap().departure_orbit.last().unwrap().1,
        );
        assert_close(height * answer.set().scenario.system().unwrap().length_km().unwrap() / km, 1.0, 5e-3);
    }
}

#[test]
fn the_quasi_halos_begin_at_the_halo() {
    let mut query = RouteQuery::default();
    query.set("departure", "northern-quasi-halo:12000").unwrap();
    let refusal =
        answer(&scenario("jacobi 3.145510833394 count 10")).routes(&query, &Progress::default()).unwrap_err();
    // By shooting, that halo is 15,250 km high.
    assert!(refusal.to_string().contains("have from 15,2"), "{refusal}");
}
