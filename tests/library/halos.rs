//! The exact routes of periodic orbits. `tests/data/halos.json` was computed by symmetric shooting, and by bisecting 1,500
//! phases of each tube in another integrator.

use crate::command_line::run;
use crate::support::{answer, assert_close, distance, scenario, study};
use heteroclinic::{ConnectionSet, Error, OrbitFamily, Progress, RouteQuery, Routes, Study};
use serde_json::{Value, from_value};
use tempfile::TempDir;

pub fn reference(group: &str) -> Vec<Value> {
    let all: Value = serde_json::from_str(include_str!("../data/halos.json")).unwrap();
    from_value(all[group].clone()).unwrap()
}

fn routes(settings: &str, ends: &[(&str, &str)]) -> Result<Routes, Error> {
    let mut query = RouteQuery::default();
    ends.iter().try_for_each(|(key, text)| query.set(key, text))?;
    Study::default().routes(&scenario(settings), &query, &Progress::default())
}

#[test]
fn the_free_routes_of_halos_are_the_references_both_ways() {
    for case in reference("free_routes") {
        let word = |value: &Value| value.as_str().unwrap().to_owned();
        let [system, family, own, other] =
            [&case["system"], &case["family"], &case["departure"]["point"], &case["to"]].map(word);
        let settings = format!("system {system} energy {} crossings 1", case["energy"]);
        let found = routes(&format!("{settings} from {own} to {other}"), &[("departure", &family)]).unwrap();
        assert_close(
            found.departure_orbit.unwrap().amplitudes[2],
            case["departure"]["z_amplitude"].as_f64().unwrap(),
            1e-9,
        );
        let back = routes(&format!("{settings} from {other} to {own}"), &[("arrival", &family)]).unwrap();
        let expected: Vec<[f64; 6]> = from_value(case["last_crossings"].clone()).unwrap();
        assert_eq!([found.set.connections.len(), back.set.connections.len()], [expected.len(); 2]);
        for state in expected {
            let has = |routes: &Routes, state: [f64; 6]| {
                routes
                    .set
                    .connections
                    .iter()
                    .any(|one| one.exact && distance(&one.last_crossing, &state) < 1e-7)
            };
            let [x, y, z, px, py, pz] = state;
            assert!(has(&found, state) && has(&back, [x, -y, z, -px, py, -pz]), "{settings}");
        }
    }
}

#[test]
fn an_amplitude_sets_the_energy_and_must_agree_with_one_that_is_given() {
    let found = routes("count 1", &[("departure", "southern-halo:8583.668")]).unwrap();
    assert_close(found.set.jacobi, 3.15, 1e-8);
    assert_eq!(found.set.connections[0].departure_orbit.unwrap().family, OrbitFamily::SouthernHalo);
    for (settings, end, cause) in [
        ("jacobi 3.15", "northern-halo:15250", "8,584 km"),
        ("jacobi 3.16", "northern-halo", "a Jacobi constant from 3.01518 to 3.15211"),
        ("count 1", "northern-halo:90000", "a z amplitude from 0 to 78,8"),
    ] {
        let error = routes(settings, &[("departure", end)]).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    let both =
        routes("jacobi 3.15", &[("departure", "northern-halo"), ("arrival", "northern-halo")]).unwrap();
    assert!(
        both.set.connections.is_empty()
            && both.nearest.is_some()
            && both.set.message.contains("takes a burn")
    );
}

#[test]
fn the_vertical_orbit_has_its_routes_in_mirror_pairs() {
    let found = routes("jacobi 3.12", &[("arrival", "vertical-lyapunov")]).unwrap().set;
    assert!(
        found.crossings == 3
            && found.message.contains("None was found with fewer")
            && !found.connections.is_empty()
    );
    for one in &found.connections {
        let [x, y, z, px, py, pz] = one.last_crossing;
        assert!(
            found
                .connections
                .iter()
                .any(|other| distance(&other.last_crossing, &[x, y, -z, px, py, -pz]) < 1e-7)
        );
    }
}

#[test]
fn the_planar_orbit_from_a_table_has_the_poles_for_its_exact_routes() {
    let catalog = heteroclinic::OrbitCatalog::read(
        include_bytes!("../data/tables/dotted_names.csv"),
        &Progress::default(),
    )
    .unwrap();
    let (orbit, scenario) = catalog.choose(1).unwrap();
    let whole = answer(&scenario);
    let nearest = whole.nearest_to(orbit, &Progress::default()).unwrap();
    let exact: Vec<_> = nearest.connections.iter().take_while(|one| one.exact).collect();
    let poles: Vec<_> = whole.set().connections.iter().filter(|one| one.planar).collect();
    assert_eq!(exact.len(), poles.len());
    for pole in poles {
        assert!(
            exact.iter().any(|one| one.planar && distance(&one.last_crossing, &pole.last_crossing) < 1e-6)
        );
    }
}

#[test]
fn import_gives_the_exact_routes_first_and_they_open_again() {
    let folder = TempDir::new().unwrap();
    let tables = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/tables");
    for (table, flags, crossings, file) in [
        ("l2_halo_wrong_amplitudes", "", 1, "set.csv"),
        ("l1_halo_needs_three_crossings", "", 3, "set.json"),
        ("l1_halo_closed_l2_neck", " --from L1 --to L1", 0, "set.json"),
    ] {
        std::fs::copy(format!("{tables}/{table}.csv"), folder.path().join("table.csv")).unwrap();
        assert_eq!(run(folder.path(), &format!("import table.csv --row 1 --output {file}{flags}")).code, 0);
        let set = ConnectionSet::read(&std::fs::read(folder.path().join(file)).unwrap()).unwrap();
        if crossings == 0 {
            assert!(set.crossings.is_multiple_of(2) && !set.connections.is_empty(), "{}", set.message);
            continue;
        }
        assert_eq!(set.crossings, crossings);
        assert_eq!(set.connections.iter().take_while(|one| one.exact).count(), 2, "{table}");
        // On a halo, an orbit rises and falls by the same amounts in every turn.
        let answer = study().reopen(set, &Progress::default()).unwrap();
        let first = &answer.set().connections[0];
        let flight = answer.trajectory(first).unwrap();
        let (orbit, label) = if crossings == 1 {
            (flight.departure_orbit, first.departure_orbit)
        } else {
            (flight.arrival_orbit, first.arrival_orbit)
        };
        for turn in orbit.chunks_exact(100) {
            assert_close(
                turn.iter().map(|(_, state)| state[2]).fold(0.0, f64::max),
                label.unwrap().amplitudes[2],
                1e-4,
            );
        }
    }
}
