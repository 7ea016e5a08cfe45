//! Transfers with one burn, checked by an integrator that shares nothing with the library's.

use crate::command_line::{assert_refused, run};
use crate::fates::Oracle;
use crate::halos::reference;
use crate::support::{assert_close, distance, scenario};
use heteroclinic::{Error, Limit, Progress, Study, Transfer, TransferOrbit, TransferQuery, Transfers};
use nalgebra::{Matrix3, Vector3, Vector6};
use serde_json::Value;
use tempfile::TempDir;

type State = Vector6<f64>;

pub fn search(settings: &str, departure: &str, arrival: &str) -> Result<Transfers, Error> {
    let mut query = TransferQuery::default();
    query.set("departure", departure)?;
    query.set("arrival", arrival)?;
    Study::default().transfers(&scenario(settings), &query, &Progress::default())
}

fn as_text(orbit: &Value) -> String {
    let numbers = orbit["jpl_state"].as_array().unwrap().iter().chain([&orbit["period"]]);
    numbers.map(Value::to_string).collect::<Vec<_>>().join("_")
}

/// How far a state is from an orbit's point of a phase, after both have flown for a time.
fn offset(oracle: &Oracle, state: State, orbit: &TransferOrbit, phase: f64, time: f64) -> State {
    let on_orbit = oracle.fly(orbit.state.into(), (phase + time).rem_euclid(orbit.period), |_| true);
    oracle.fly(state, time, |_| true) - on_orbit
}

#[test]
fn the_cheapest_burn_beats_the_best_on_the_section_and_its_legs_settle_onto_their_orbits() {
    for case in reference("burns") {
        let list = search("count 1", &as_text(&case["departure"]), &as_text(&case["arrival"])).unwrap();
        assert!(list.transfers[0].delta_v <= case["delta_v_on_section"][0].as_f64().unwrap());
        assert!(list.transfers.is_sorted_by(|a, b| a.delta_v <= b.delta_v));
        let oracle = Oracle { mu: list.mass_ratio };
        for one in &list.transfers[..5] {
            let (before, after) = (one.burn.before, one.burn.after);
            assert!(distance(&before[..3], &after[..3]) <= 2e-9 && one.time_of_flight <= list.longest_flight);
            assert_close(distance(&before[3..], &after[3..]), one.delta_v, 1e-8);
            let start = oracle.fly(before.into(), -one.burn.time, |_| true);
            let end = oracle.fly(after.into(), one.time_of_flight - one.burn.time, |_| true);
            for (state, orbit, phase, onward) in [
                (start, &list.departure_orbit, one.departure_phase, -1.0),
                (end, &list.arrival_orbit, one.arrival_phase, 1.0),
            ] {
                let [at_fiber, later] =
                    [0.0, 2.0 * onward].map(|time| offset(&oracle, state, orbit, phase, time).norm());
                assert!(
                    (3e-4..3e-3).contains(&at_fiber) && later < 0.06 * at_fiber,
                    "{at_fiber} and {later}"
                );
            }
        }
    }
}

/// A neighbor on a tube starts a little nearer to the orbit, or farther. With the two times, that makes four unknowns. One is
/// moved, and the other three close the gap again.
#[test]
fn moving_a_burn_along_its_curve_costs_more() {
    let list = search("count 1", "L2:northern-halo:C=3.12", "L1:southern-halo:C=3.13").unwrap();
    // The default limit, as `docs/command-line.md` gives it.
    assert_close(list.longest_flight * list.scenario.system().unwrap().time_days().unwrap(), 40.0, 4.0);
    let oracle = Oracle { mu: list.mass_ratio };
    // A leg that lingers longer magnifies the rounding of this check's own flights past the gap that it must close.
    let is_brief = |one: &&Transfer| one.burn.time.max(one.time_of_flight - one.burn.time) < 5.5;
    let checked: Vec<_> =
        list.transfers.iter().filter(|one| one.limit.is_none()).filter(is_brief).take(3).collect();
    assert_eq!(checked.len(), 3);
    for one in checked {
        let legs = [
            (one.burn.before, one.burn.time, &list.departure_orbit, one.departure_phase),
            (one.burn.after, one.burn.time - one.time_of_flight, &list.arrival_orbit, one.arrival_phase),
        ];
        // Each leg is started where it is about a hundred times nearer to its orbit than at its fiber.
        let starts = legs.map(|(state, time, orbit, phase)| {
            let (fiber, earlier) = (oracle.fly(state.into(), -time, |_| true), -2.0 * time.signum());
            (
                oracle.fly(fiber, earlier, |_| true),
                offset(&oracle, fiber, orbit, phase, earlier),
                time - earlier,
            )
        });
        let jump = |unknowns: [f64; 4]| {
            let end = |leg: usize| {
                let (start, off, time) = starts[leg];
                oracle.fly(start + off * unknowns[2 * leg], time + unknowns[2 * leg + 1], |_| true)
            };
            end(1) - end(0)
        };
        let cost = |moved: f64| {
            let mut free = Vector3::zeros();
            let with = |free: Vector3<f64>| jump([free[0], moved, free[1], free[2]]);
            for _ in 0..5 {
                let gap = with(free).xyz();
                let slopes = [0, 1, 2].map(|i| (with(free + Vector3::ith(i, 1e-5)).xyz() - gap) / 1e-5);
                free -= Matrix3::from_columns(&slopes).lu().solve(&gap).unwrap();
            }
            assert!(with(free).xyz().norm() < 1e-8);
            with(free).norm()
        };
        let here = cost(0.0);
        assert_close(here, one.delta_v, 1e-6);
        assert!(cost(-0.01) > here && cost(0.01) > here);
    }
}

#[test]
fn two_planar_orbits_of_one_energy_are_joined_for_nothing() {
    for settings in [
        "energy -1.575",
        "energy -1.585",
        "system sun-jupiter energy -1.518023605",
        "system hill energy -2.0",
    ] {
        let list = search(settings, "L2:planar-lyapunov", "L1:planar-lyapunov").unwrap();
        assert!(list.transfers[..2].iter().all(|one| one.delta_v < 1e-7), "{settings}: {}", list.message);
    }
}

#[test]
fn limits_hold_and_a_transfer_that_rests_on_one_says_so() {
    let mut query = TransferQuery::default();
    for (key, text) in [
        ("departure", "L2:planar-lyapunov:C=3.16"),
        ("arrival", "L1:planar-lyapunov:C=3.13"),
        ("least-altitude", "16000"),
        ("longest-flight", "25"),
    ] {
        query.set(key, text).unwrap();
    }
    let list = Study::default().transfers(&scenario("count 1"), &query, &Progress::default()).unwrap();
    let system = list.scenario.system().unwrap();
    let altitude = |distance: f64| (distance - system.radius()) * system.length_km().unwrap();
    for one in &list.transfers {
        assert!(
            altitude(one.min_distance) >= 16_000.0
                && one.time_of_flight * system.time_days().unwrap() <= 25.0
        );
    }
    assert_eq!(list.transfers[0].limit, Some(Limit::LeastAltitude), "{}", list.message);
    assert_close(altitude(list.transfers[0].min_distance), 16_000.0, 0.1);
}

#[test]
fn the_command_line_takes_rows_writes_files_and_says_why_an_orbit_has_no_tube() {
    let folder = TempDir::new().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    write("halos.csv", include_str!("../data/tables/l1_halo_needs_three_crossings.csv"));
    let both = "transfer --departure L2:northern-halo:15250 --arrival halos.csv:1 --longest-flight 25";
    assert_eq!(run(folder.path(), &format!("{both} --frame jpl --output list.json")).code, 0);
    let list = Transfers::read(&std::fs::read(folder.path().join("list.json")).unwrap()).unwrap();
    assert_close(list.departure_orbit.amplitudes[2] * 389_703.264_829_278, 15_250.0, 1e-6);
    let oem = run(folder.path(), &format!("{both} --format oem")).stdout;
    assert_eq!(oem.matches("META_START").count(), 2);
    let data = |text: &str| text.lines().filter(|line| line.starts_with("2000")).count();
    assert_eq!(data(&oem), data(&run(folder.path(), "trajectory list.json --format oem").stdout));
    assert_eq!(
        run(folder.path(), &format!("{both} --format csv --units km")).stdout.lines().count(),
        list.transfers.len() + 1
    );

    write(
        "altered.json",
        &std::fs::read_to_string(folder.path().join("list.json")).unwrap().replacen(
            "\"delta_v\":0",
            "\"delta_v\":1",
            1,
        ),
    );
    assert_refused(folder.path(), "trajectory altered.json", "does not join its legs");
    assert_refused(folder.path(), "trajectory list.json --select 999", "from 1 to");
    for (arrival, cause) in [
        // A distant retrograde orbit, to the four decimals that papers print.
        ("1.0878_0_0_0_-0.4614_0_1.3905 --burns 1", "stable, with stability index 1"),
        ("halos.csv:7", "from 1 to 1"),
        ("L3:northern-halo:9000", "is no orbit"),
        ("L1:lissajous:9000", "needs an energy"),
        ("L1:northern-halo:-5", "above 0"),
        ("L1:northern-halo:99000", "a z amplitude from 0 to 97,"),
        ("L1:planar-lyapunov", "no energy is given"),
        ("0.5_0.5_0.5_1_1_1_3", "no periodic orbit"),
        ("L1:northern-halo:9000 --longest-flight 500", "at most 177"),
    ] {
        assert_refused(
            folder.path(),
            &format!("transfer --departure L2:northern-halo:15250 --arrival {arrival}"),
            cause,
        );
    }
}

#[test]
fn the_saved_sample_opens_and_is_found_again() {
    let then = Transfers::read(include_bytes!("../data/v1/transfers.json")).unwrap();
    let now = search("longest-flight 25", "L2:northern-halo:15250", "L1:northern-halo:20000").unwrap();
    // Its first row was not the cheapest.
    assert!(now.transfers[0].delta_v < then.transfers[0].delta_v);
    assert_close(now.transfers[1].delta_v, then.transfers[1].delta_v, 1e-9);
    let [first, second] = then.legs(&then.transfers[0]).unwrap();
    assert_close(second.last().unwrap().0 - first[0].0, then.transfers[0].time_of_flight, 1e-12);
}
