//! Results of the first release, in `tests/data/v1`, which must open and must still be what is computed.

use crate::command_line::run;
use crate::support::{assert_close, study};
use heteroclinic::{ConnectionSet, Progress};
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
            // The first release measured the errors of polished connections only above the plane. Its labels were rougher, and
            // so were the routes that it found by them. It also gave up on sets that are now traced.
            let is_corrected = |key: &str| {
                let is_computed = path.contains(".json");
                (key == "error_estimate" && path.starts_with("polished"))
                    || (is_computed && key.ends_with("_orbit"))
            };
            for (key, value) in fields.iter().filter(|(key, _)| !is_corrected(key)) {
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

/// The last bit depends on fused multiply-adds and on the system's sines, so this holds where the samples were made.
#[test]
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
fn the_samples_are_computed_again_to_the_last_bit() {
    let folder = TempDir::new().unwrap();
    for (name, command) in
        SAMPLES.into_iter().filter(|(name, _)| !["routes.json", "partial.json"].contains(name))
    {
        assert_eq!(run(folder.path(), &format!("{command} --output {name}")).code, 0);
        let [then, now] = [sample(name), std::fs::read_to_string(folder.path().join(name)).unwrap()];
        if name.ends_with(".json") {
            assert_kept(&serde_json::from_str(&then).unwrap(), &serde_json::from_str(&now).unwrap(), name);
        } else if name.ends_with(".csv") {
            assert!(then == now, "{name}");
        } else {
            // The first release wrote one digit more than the standard allows.
            let numbers = |text: &str| -> Vec<f64> {
                text.lines()
                    .filter(|line| line.starts_with("2030"))
                    .flat_map(|line| line.split(' ').skip(1))
                    .map(|number| number.parse().unwrap())
                    .collect()
            };
            assert_eq!(numbers(&then).len(), numbers(&now).len());
            for (then, now) in numbers(&then).into_iter().zip(numbers(&now)) {
                assert_close(now, then, 1e-15 * then.abs());
            }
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
