//! Every kind of flight in every format, as the release 0af2d40 wrote it into `tests/data/0af2d40`. Each is written again and
//! compared whole.
//!
//! The tables give each sample with the command that wrote it, in that folder. Do not write the samples again to follow a change.

use crate::command_line::run;
use crate::compare::Comparison;
use crate::fates::Oracle;
use crate::respaced::at_times_of;
use crate::support::{scenario, study};
use heteroclinic::{ConnectionSet, Export, Frame, Journey, JourneyQuery, Progress, Study, Transfers};
use nalgebra::Vector6;
use serde_json::Value;
use std::fs;
use tempfile::TempDir;

/// Where a set is sampled is no part of the promise, so these are only opened.
const SETS: [(&str, &str); 3] = [
    ("set.json", "connections --jacobi 3.15 --order 20 --count 3"),
    ("sun-earth-set.json", "connections --system sun-earth --energy -1.50039 --order 20 --count 3"),
    ("interior-set.json", "connections --jacobi 3.15 --via interior --count 3 --units km"),
];

const LISTS: [(&str, &str); 2] = [
    (
        "transfers.json",
        "transfer --departure L2:northern-halo:15250 --arrival L1:northern-halo:20000 --longest-flight 25",
    ),
    (
        "transfers.csv",
        "transfer --departure L2:northern-halo:15250 --arrival L1:northern-halo:20000 --longest-flight 25 --frame jpl --units km",
    ),
];

/// A flight magnifies the rounding of a search, so each is flown from a saved set or list.
const FLIGHTS: [(&str, &str); 12] = [
    ("route.json", "trajectory set.json --frame jpl --units km"),
    ("route.csv", "trajectory sun-earth-set.json"),
    (
        "route.oem",
        "trajectory set.json --select planar --epoch 2030-01-31T12:00 --time-system utc --oem-version 1.0",
    ),
    ("legs.json", "trajectory transfers.json --frame jpl"),
    ("legs.csv", "trajectory transfers.json --select 2 --units km"),
    ("legs.oem", "trajectory transfers.json --select 3 --epoch 2030-01-31"),
    ("real-route.json", "trajectory sun-earth-set.json --model ephemeris --epoch 2003-06-01 --turns 0"),
    (
        "real-route.csv",
        "trajectory set.json --select planar --model ephemeris --epoch 2016-12-25 --time-system utc --turns 0",
    ),
    ("real-route.oem", "trajectory set.json --model ephemeris --epoch 2030-01-31 --turns 1"),
    (
        "real-transfer.json",
        "trajectory transfers.json --select 2 --model ephemeris --epoch 2030-01-31T06:00 --time-system utc --turns 1",
    ),
    (
        "real-transfer.csv",
        "trajectory transfers.json --select 2 --model ephemeris --epoch 2010-10-22 --turns 0",
    ),
    (
        "real-transfer.oem",
        "trajectory transfers.json --select 3 --model ephemeris --epoch 2030-01-31 --time-system utc --oem-version 1.0 --turns 0",
    ),
];

const JOURNEYS: [(&str, &str); 3] = [
    ("journey.json", "journey --jacobi 3.15 --turns 0,1"),
    ("journey.csv", "journey --jacobi 3.15 --turns 0,1 --frame jpl --units km"),
    ("journey.oem", "journey --jacobi 3.15 --turns 0,1 --epoch 2030-01-31 --time-system utc"),
];

const TOLERANCE: f64 = 1e-9;
/// One rounding of a halo's amplitude moves the times and the phases of its transfers by up to 2·10⁻⁹.
const LIST_TOLERANCE: f64 = 3e-8;
/// At a minimum the cost is flat, so two descents agree on its place only to about the root of their error in it.
const PLACE_TOLERANCE: f64 = 1e-4;
/// Without series a route's time of flight is bisected to about 10⁻⁴, so one rounding moves a journey's times as far.
const JOURNEY_TOLERANCE: f64 = 1e-4;

pub fn sample(name: &str) -> String {
    fs::read_to_string(format!("{}/tests/data/0af2d40/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// Holds the saved sets and the saved list.
fn folder() -> TempDir {
    let folder = TempDir::new().unwrap();
    for name in ["set.json", "sun-earth-set.json", "transfers.json"] {
        fs::write(folder.path().join(name), sample(name)).unwrap();
    }
    folder
}

fn written(folder: &TempDir, name: &str, command: &str) -> String {
    let run = run(folder.path(), &format!("{command} --output new-{name}"));
    assert_eq!(run.code, 0, "{name}: {}", run.stderr);
    fs::read_to_string(folder.path().join(format!("new-{name}"))).unwrap()
}

fn text_of(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// As a sample's name and the flags of its command ask.
fn export_for(name: &str, command: &str) -> Export {
    let mut export = Export::default();
    export.set("format", name.rsplit('.').next().unwrap()).unwrap();
    for pair in command.split(' ').collect::<Vec<_>>().windows(2) {
        if ["--units", "--epoch", "--time-system"].contains(&pair[0]) {
            export.set(&pair[0][2..], pair[1]).unwrap();
        }
    }
    export
}

#[test]
fn routes_and_transfers_are_written_again_in_both_models() {
    let folder = folder();
    for (name, command) in FLIGHTS.into_iter().filter(|(name, _)| !name.starts_with("real-transfer")) {
        // The release wrote version 1.0 along the axes that now only 2.0 has. `listed_states.rs` holds the one to the other.
        let then = sample(name).replace("CCSDS_OEM_VERS = 1.0", "CCSDS_OEM_VERS = 2.0");
        let mut now = written(&folder, name, &command.replace(" --oem-version 1.0", ""));
        if !name.starts_with("real") {
            now = at_times_of(name, &then, &now);
        }
        Comparison { name, tolerance: TOLERANCE }.files(&then, &now);
    }
}

/// The release let a burn absorb the correction, so its numbers are another trajectory's.
#[test]
fn real_transfers_keep_their_files_and_their_dates() {
    let folder = folder();
    for (name, command) in FLIGHTS.into_iter().filter(|(name, _)| name.starts_with("real-transfer")) {
        let then = sample(name).replace("CCSDS_OEM_VERS = 1.0", "CCSDS_OEM_VERS = 2.0");
        let now = written(&folder, name, &command.replace(" --oem-version 1.0", ""));
        if name.ends_with("json") {
            let [then, now] = [then, now].map(|text| serde_json::from_str::<Value>(&text).unwrap());
            for (key, old) in then.as_object().unwrap() {
                let is_kept = if old.is_string() && key != "message" {
                    now[key] == *old
                } else {
                    now.get(key).is_some()
                };
                assert!(is_kept, "{key}");
            }
            let [old, new] = [then, now].map(|flight| flight["delta_v_m_s"].as_f64().unwrap());
            assert!((new / old - 1.0).abs() < 0.15, "{old} is {new}");
        } else {
            let is_heading = |line: &&str| {
                !line.starts_with(['2', 'C']) || line.starts_with("CENTER") || line.contains("Link")
            };
            assert_eq!(
                then.lines().filter(is_heading).collect::<Vec<_>>(),
                now.lines().filter(is_heading).collect::<Vec<_>>()
            );
        }
    }
}

/// The release missed the cheapest, which it found the other way. Its local minima keep their rows.
#[test]
fn the_list_of_transfers_is_found_again() {
    let folder = folder();
    let [(json, for_json), (csv, for_csv)] = LISTS;
    let [mut then, mut now] = [sample(json), written(&folder, json, for_json)]
        .map(|text| serde_json::from_str::<Value>(&text).unwrap());
    let [mut old_rows, mut new_rows] = [&mut then, &mut now].map(|list| {
        list["message"].take();
        list["transfers"].take()
    });
    Comparison { name: json, tolerance: LIST_TOLERANCE }.json("", &then, &now);
    assert!(new_rows[0]["delta_v"].as_f64() < old_rows[0]["delta_v"].as_f64());
    for row in 1..5 {
        // The release measured these two along the orbits beyond the fibers as well.
        let [[old_height, old_distance], [height, distance]] = [&mut old_rows, &mut new_rows]
            .map(|rows| ["max_z", "min_distance"].map(|key| rows[row][key].take().as_f64().unwrap()));
        assert!(height < old_height + 1e-6 && distance > old_distance - 1e-6);
        Comparison { name: json, tolerance: TOLERANCE }.json(
            "",
            &old_rows[row]["delta_v"],
            &new_rows[row]["delta_v"],
        );
        Comparison { name: json, tolerance: PLACE_TOLERANCE }.json("", &old_rows[row], &new_rows[row]);
    }
    let [then, now] = [sample(csv), written(&folder, csv, for_csv)];
    assert_eq!((then.lines().next(), then.lines().count()), (now.lines().next(), now.lines().count()));
}

#[test]
fn the_saved_sets_and_the_saved_list_open_and_lose_nothing() {
    for (name, command) in SETS {
        let set = ConnectionSet::read(sample(name).as_bytes()).unwrap();
        let again = text_of(|bytes| export_for(name, command).write_set(&set, bytes));
        Comparison { name, tolerance: 1e-15 }.files(&sample(name), &again);
        let answer = study().reopen(set, &Progress::default()).unwrap();
        let last = answer.set().connections.last().unwrap();
        let (end, _) = *answer.trajectory(last).unwrap().transfer.last().unwrap();
        assert!((end - last.time_of_flight).abs() < 1e-3, "{name}");
    }
    let list = Transfers::read(sample("transfers.json").as_bytes()).unwrap();
    let (name, command) = LISTS[0];
    let again = text_of(|bytes| export_for(name, command).write_transfers(&list, bytes));
    Comparison { name, tolerance: 1e-15 }.files(&sample(name), &again);
}

/// The samples' journey, in the frame that a command asks for.
fn journey_for(command: &str) -> Journey {
    let mut query = JourneyQuery::default();
    query.turns = [0, 1];
    let frame = if command.contains("--frame jpl") { "jpl" } else { "paper" };
    let scenario = scenario(&format!("jacobi 3.15 frame {frame}"));
    Study::default().journey(&scenario, &query, &Progress::default()).unwrap()
}

/// A journey's file, and its rows taken out of it.
fn split_journey(text: &str) -> (Value, Vec<[f64; 8]>) {
    let mut head: Value = serde_json::from_str(text).unwrap();
    let rows = serde_json::from_value(head["states"].take()).unwrap();
    (head, rows)
}

fn state_in(row: &[f64; 8]) -> [f64; 6] {
    row[1..7].try_into().unwrap()
}

/// A journey cannot be opened, and rounding moves its rows along its path. So this test holds the path, and the next the files.
#[test]
fn the_journey_is_found_again() {
    let (name, command) = JOURNEYS[0];
    let [(old_head, old_rows), (new_head, new_rows)] =
        [sample(name), written(&folder(), name, command)].map(|text| split_journey(&text));
    Comparison { name, tolerance: JOURNEY_TOLERANCE }.json("", &old_head, &new_head);

    let oracle = Oracle { mu: old_head["mass_ratio"].as_f64().unwrap() };
    let duration = old_rows.last().unwrap()[0];
    for old in &old_rows {
        let new = &new_rows[new_rows.partition_point(|new| new[0] <= old[0]) - 1];
        let wanted = Vector6::from(state_in(old));
        let (mut state, rate) =
            (Vector6::from(oracle.after(state_in(new), old[0] - new[0])), oracle.rate(&wanted));
        let delay = (wanted - state).dot(&rate) / rate.norm_squared();
        state = oracle.fly(state, delay, |_| true);
        // Its two ends are free, so rounding moves it there by some 10⁻⁵, and between them by a tenth of that.
        let bound = if (3.0..duration - 3.0).contains(&old[0]) { 2e-5 } else { 2e-4 };
        assert!(delay.abs() < 1e-3 && (state - wanted).norm() < bound, "{old:?} is {state:?}, {delay} later");
    }
    // Vis-viva, around the large body.
    for &[_, x, y, _, px, py, _, axis] in &new_rows {
        let (mu, speed) = (oracle.mu, px.hypot(py - oracle.mu));
        assert!((2.0 / (x - mu).hypot(y) - speed * speed / (1.0 - mu) - 1.0 / axis).abs() < 1e-12, "{axis}");
    }
}

#[test]
fn the_journey_is_written_again_from_the_numbers_of_its_sample() {
    let (folder, (head, rows)) = (folder(), split_journey(&sample("journey.json")));
    let number = |value: &Value| value.as_f64().unwrap();
    for (name, command) in JOURNEYS {
        let (found, export) = (journey_for(command), export_for(name, command));
        let write = |journey: &Journey| text_of(|bytes| export.write_journey(journey, bytes));
        // The command line writes what the library does.
        Comparison { name, tolerance: 0.0 }.files(&write(&found), &written(&folder, name, command));

        let (frame, mut saved) = (found.frame, found.in_frame(Frame::Paper));
        saved.states = rows.iter().map(|row| (row[0], state_in(row))).collect();
        saved.semimajor_axes = rows.iter().map(|row| row[7]).collect();
        saved.min_distance = number(&head["min_distance"]);
        for (part, old) in saved.parts.iter_mut().zip(head["parts"].as_array().unwrap()) {
            part.times = [0, 1].map(|end| number(&old["times"][end]));
            part.large_body_orbit = serde_json::from_value(old["large_body_orbit"].clone()).unwrap();
        }
        Comparison { name, tolerance: TOLERANCE }.files(&sample(name), &write(&saved.in_frame(frame)));
    }
}
