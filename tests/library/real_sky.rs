//! Routes in the real sky. That their files obey the real forces is checked with SciPy, in `tests/packages`.

use crate::command_line::{assert_refused, run};
use crate::support::{answer, assert_close, distance, scenario};
use crate::transfers::search;
use heteroclinic::{EphemerisQuery, Error, Progress, Selector};
use serde_json::Value;
use tempfile::TempDir;

#[test]
fn routes_stay_the_same_routes_with_any_number_of_turns() {
    for (settings, epoch, turns) in [
        ("jacobi 3.15", "1995-02-01", 0),
        ("jacobi 3.12", "2050-11-01", 2),
        ("energy -1.575", "2024-02-29 18:00", 30),
        ("energy -1.5844", "2030-01-07", 1),
        ("energy -1.585 from L1 to L2", "2010-10-22", 2),
        ("system sun-earth energy -1.50039 method fates", "2003-06-01", 2),
    ] {
        let answer = answer(&scenario(&format!("{settings} count 10")));
        let (connection, mut query) = (answer.select(Selector::Highest).unwrap(), EphemerisQuery::at(epoch));
        query.turns = turns;
        let flight = answer.ephemeris_flight(&connection, &query, &Progress::default()).unwrap();
        let system = answer.set().scenario.system().unwrap();
        assert!(flight.position_defect_m < 0.2 && flight.velocity_defect_mm_s < 1e-4, "{settings}");
        assert!(
            flight.crossings == answer.set().crossings as usize && flight.departure.starts_with(&epoch[..10])
        );
        let least = flight.segments[0]
            .iter()
            .map(|(_, state)| distance(&state[..3], &[0.0; 3]))
            .fold(f64::MAX, f64::min);
        assert!(flight.min_distance_km <= least && least < 1.001 * flight.min_distance_km);
        assert!(least > 2.0 * system.radius() * system.length_km().unwrap());
        // A turn takes 2.7 units of time at L1 and 3.4 at the Moon's L2.
        let units = (flight.segments[0].last().unwrap().0 - flight.segments[0][0].0)
            / 86_400.0
            / system.time_days().unwrap();
        assert_close(units / (connection.time_of_flight + 6.05 * turns as f64), 1.0, 0.1);
    }
}

#[test]
fn a_transfer_keeps_its_one_burn() {
    let list = search("longest-flight 25", "L2:northern-halo:15250", "L1:northern-halo:20000").unwrap();
    let flight = list
        .ephemeris_flight(&list.transfers[0], &EphemerisQuery::at("2030-01-01"), &Progress::default())
        .unwrap();
    let [first, second] = &flight.segments[..] else { panic!("{} segments", flight.segments.len()) };
    let ((ends, before), (begins, after)) = (first.last().unwrap(), second[0]);
    assert!(*ends == begins && distance(&before[..3], &after[..3]) < 1e-5);
    assert_close(1e3 * distance(&before[3..], &after[3..]), flight.delta_v_m_s.unwrap(), 1e-9);
    assert_close(flight.delta_v_m_s.unwrap() / list.transfers[0].delta_v_m_s.unwrap(), 1.0, 0.3);
}

#[test]
fn a_route_that_would_enter_the_keep_out_sphere_is_refused_with_a_date_that_works() {
    // The planar route passes at eleven radii, and the real Moon's distance changes by a tenth.
    let answer = answer(&scenario("jacobi 3.15 keep-out 11 count 10"));
    let connection = answer.select(Selector::Closest).unwrap();
    let fly =
        |epoch: &str| answer.ephemeris_flight(&connection, &EphemerisQuery::at(epoch), &Progress::default());
    let refusal = (1..=28).step_by(3).find_map(|day| fly(&format!("2030-01-{day}")).err()).unwrap();
    let Error::OutOfReach(message) = refusal else { panic!("{refusal}") };
    assert!(message.contains("must keep 19,108 km away"), "{message}");
    assert!(fly(message.split("that works is ").nth(1).unwrap()).unwrap().min_distance_km >= 19_108.0);
}

#[test]
fn the_command_line_writes_each_format_and_refuses_at_once_what_it_cannot_fly() {
    let folder = TempDir::new().unwrap();
    let real = "trajectory --jacobi 3.15 --method fates --count 3 --model ephemeris";
    let oem = run(
        folder.path(),
        &format!("{real} --epoch 31.1.2030 --time-system utc --oem-version 1.0 --format oem"),
    );
    assert!(
        oem.stdout.starts_with("CCSDS_OEM_VERS = 1.0")
            && oem.stdout.contains("TIME_SYSTEM = UTC")
            && oem.stdout.is_ascii()
    );
    assert!(oem.stderr.contains("It leaves on 2030-01-31 00:00") && oem.stdout.contains("Moon 4902.800076"));

    let then: Value = serde_json::from_str(include_str!("../data/v1/ephemeris.json")).unwrap();
    let now: Value = serde_json::from_str(
        &run(folder.path(), &format!("{real} --epoch 2030-01-31 --turns 0 --format json")).stdout,
    )
    .unwrap();
    assert!(
        then.as_object().unwrap().keys().all(|key| now.get(key).is_some())
            && then["columns"] == now["columns"]
    );
    assert_close(now["min_distance_km"].as_f64().unwrap(), then["min_distance_km"].as_f64().unwrap(), 50.0);
    assert!(run(folder.path(), &format!("{real} --epoch 2030-01-31")).stdout.starts_with("date,t_s,x_km"));

    for (flags, cause) in [
        ("--epoch 1994-12-31", "1995-01-01 to 2050-12-31"),
        ("--epoch 2050-12-20", "1995-01-01 to 2050-12-31"),
        ("--epoch 03/04/2030", "3 April 2030 or 4 March 2030"),
        ("--turns 2", "needs an epoch"),
        ("--epoch 2030-01-01 --turns 31", "from 0 to 30"),
        ("--epoch 2030-01-01 --time-system tai", "one of tdb, utc"),
        ("--epoch 2030-01-01 --oem-version 3.0", "one of 1.0, 2.0"),
    ] {
        assert_refused(folder.path(), &format!("{real} {flags}"), cause);
    }
    assert_refused(
        folder.path(),
        "trajectory --system sun-jupiter --energy -1.515 --model ephemeris --epoch 2030-01-01",
        "earth-moon or sun-earth",
    );
}
