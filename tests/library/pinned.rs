//! Results of the first release, in `tests/data/v1`, which must open and must still be what is computed.

use crate::command_line::run;
use crate::compare::Comparison;
use crate::pieces::TANGLED;
use crate::respaced::at_times_of;
use crate::support::{answer, assert_close, distance, scenario, study};
use heteroclinic::{Answer, Connection, ConnectionSet, Progress, RouteQuery};
use serde_json::Value;
use tempfile::TempDir;

/// Each sample, and the command that wrote it.
const SAMPLES: [(&str, &str); 10] = [
    ("series.json", "connections --energy -1.585 --count 8"),
    ("without-series.json", "connections --energy -1.56 --count 8"),
    ("mesh.json", "connections --energy -1.5844 --method mesh --mesh-points 2000 --match-tolerance 0.0007"),
    ("polished.json", "connections --energy -1.575 --count 8 --polish"),
    ("cut.json", "connections --energy -1.578 --count 8"),
    ("partial.json", "connections --energy -1.575 --crossings 3 --count 8"),
    (
        "routes.json",
        "routes --jacobi 3.15 --departure northern-quasi-halo:11500 --arrival southern-quasi-halo:29500",
    ),
    ("trajectory.json", "trajectory --energy -1.575 --count 8"),
    ("trajectory.csv", "trajectory --energy -1.575 --count 8 --frame jpl --units km"),
    ("trajectory.oem", "trajectory --energy -1.575 --count 8 --epoch 2030-01-01"),
];

fn sample(name: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/data/v1/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// Every value of the sample is there, unchanged. Fields may have been added.
pub fn assert_kept(then: &Value, now: &Value, path: &str) {
    match then {
        Value::Object(fields) => {
            for (key, value) in fields {
                assert_kept(value, &now[key], &format!("{path}.{key}"));
            }
        }
        Value::Array(items) => {
            assert_eq!(Some(items.len()), now.as_array().map(Vec::len), "{path}");
            for (index, item) in items.iter().enumerate() {
                assert_kept(item, &now[index], &format!("{path}[{index}]"));
            }
        }
        _ => assert_eq!(then, now, "{path}"),
    }
}

/// The places at which a surface is sampled are no part of the promise, so each old connection is looked up on the new set.
#[test]
fn every_connection_of_the_samples_is_computed_again() {
    for name in ["series.json", "without-series.json", "mesh.json", "polished.json", "cut.json"] {
        let then = ConnectionSet::read(sample(name).as_bytes()).unwrap();
        let now = study().connections(&then.scenario, &Progress::default()).unwrap();
        assert_eq!((now.set().status, now.set().crossings), (then.status, then.crossings), "{name}");
        then.connections.iter().for_each(|old| assert_found_on(&now, old));
    }
}

/// Its status is not held: this set can now be traced to its end. Some of its connections take longer than the set's longest flight,
/// and are found by their keys.
#[test]
fn every_connection_of_the_partial_sample_is_computed_again() {
    let then = ConnectionSet::read(sample("partial.json").as_bytes()).unwrap();
    let mut asked = TANGLED.set().scenario.clone();
    asked.count = then.scenario.count;
    assert_eq!((asked, then.connections.len()), (then.scenario, 15));
    then.connections.iter().for_each(|old| assert_found_on(&TANGLED, old));
}

/// An orbit's amplitude is promised to 0.5%, and the first release fitted its tori in another way. So its routes are held exactly
/// as connections, and loosely as the routes of those two orbits. The release 0af2d40 ran the same command, and is held closely.
#[test]
fn the_sample_routes_are_found_again() {
    let mut query = RouteQuery::default();
    query.set("departure", "northern-quasi-halo:11500").unwrap();
    query.set("arrival", "southern-quasi-halo:29500").unwrap();
    let whole = answer(&scenario("jacobi 3.15"));
    let now = whole.routes(&query, &Progress::default()).unwrap();
    for (text, tolerance) in
        [(sample("routes.json"), 1e-3), (crate::flight_files::sample("routes.json"), 1e-5)]
    {
        let then = ConnectionSet::read(text.as_bytes()).unwrap();
        assert_eq!(
            (&now.set.scenario, now.set.status, now.set.crossings),
            (&then.scenario, then.status, then.crossings)
        );
        assert!(now.set.message.starts_with(then.message.trim_end_matches('.')), "{}", now.set.message);
        assert_eq!(now.set.connections.len(), then.connections.len());
        for (old, new) in then.connections.iter().zip(&now.set.connections) {
            assert_found_on(&whole, old);
            assert_close(distance(&old.last_crossing, &new.last_crossing), 0.0, tolerance);
        }
        let (then, now): (Value, Value) = (serde_json::from_str(&text).unwrap(), serde_json::json!(now));
        for key in ["departure_orbit", "arrival_orbit", "departures", "arrivals", "nearest"] {
            Comparison { name: "routes.json", tolerance }.json(key, &then[key], &now[key]);
        }
    }
}

fn assert_found_on(now: &Answer, old: &Connection) {
    let new = now.nearest(old.key(now.set().frame)).unwrap();
    // A polished connection is looked up on the series' surface, and polished anew.
    let bound = if old.polished { 1e-6 } else { 1e-8 };
    assert!(distance(&old.last_crossing, &new.last_crossing) <= bound, "{old:?} and {new:?}");
    assert_close(new.min_distance, old.min_distance, 1e-7);
    assert_close(new.time_of_flight, old.time_of_flight, 2e-4);
}

#[test]
fn the_sample_trajectories_are_written_again() {
    let folder = TempDir::new().unwrap();
    // The time and the state of each row.
    let parts = |text: &str| {
        let lines = text
            .lines()
            .filter(|line| line.starts_with(|c: char| c.is_ascii_digit()) || line.starts_with("    ["));
        let cells =
            lines.map(|line| line.split([',', ' ', '[', ']']).filter_map(|cell| cell.parse().ok()).take(7));
        cells.map(Iterator::collect).collect::<Vec<Vec<f64>>>()
    };
    for (name, command) in SAMPLES.into_iter().filter(|(name, _)| name.starts_with("trajectory")) {
        assert_eq!(run(folder.path(), &format!("{command} --output {name}")).code, 0);
        let [then, now] = [sample(name), std::fs::read_to_string(folder.path().join(name)).unwrap()];
        assert_eq!(then.lines().next(), now.lines().next());
        let [then, now] = [parts(&then), parts(&at_times_of(name, &then, &now))];
        assert!(then.len() > 100 && then.len() == now.len(), "{name}");
        for (then, now) in then.iter().zip(&now) {
            assert!(distance(then, now) <= 1e-9 * distance(then, &[0.0; 7]), "{name}: {then:?} and {now:?}");
        }
    }
}

#[test]
fn every_saved_set_opens_and_gives_its_trajectories() {
    for (name, _) in SAMPLES.into_iter().filter(|(name, _)| !name.starts_with("trajectory")) {
        let set = ConnectionSet::read(sample(name).as_bytes()).unwrap();
        assert!(set.connections.iter().all(|one| one.polished == set.scenario.polish), "{name}");
        let answer = study().reopen(set, &Progress::default()).unwrap();
        for connection in answer.set().connections.iter().rev().take(3) {
            let (end, _) = *answer.trajectory(connection).unwrap().transfer.last().unwrap();
            assert_close(end, connection.time_of_flight, 2e-4);
        }
    }
}
