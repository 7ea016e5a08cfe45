//! The cheapest transfers with up to three burns: against other people's searches, the problem's symmetries, a separate integrator,
//! and the primer vector.

use crate::command_line::{assert_refused, run};
use crate::fates::Oracle;
use crate::support::{assert_close, distance, scenario, seeded};
use heteroclinic::{
    Burn, EphemerisFlight, EphemerisQuery, Limit, Progress, Study, System, Transfer, TransferQuery, Transfers,
};
use nalgebra::{Matrix6, Vector3, Vector6};
use proptest::prelude::*;
use tempfile::TempDir;

/// `limits` are keys and their values, with spaces between.
fn search(settings: &str, [departure, arrival]: [&str; 2], limits: &str) -> Transfers {
    let mut query = TransferQuery::default();
    let words: Vec<&str> =
        ["departure", departure, "arrival", arrival].into_iter().chain(limits.split_whitespace()).collect();
    for pair in words.chunks(2) {
        query.set(pair[0], pair[1]).unwrap();
    }
    Study::default().transfers(&scenario(settings), &query, &Progress::default()).unwrap()
}

fn least_m_s(ends: [&str; 2], limits: &str) -> f64 {
    search("count 1", ends, limits).transfers[0].delta_v_m_s.unwrap()
}

/// Each is the least that the release 0af2d40 found in either direction.
#[test]
fn one_burn_costs_the_same_both_ways_and_no_more_than_was_ever_found() {
    for (from, to, days, most) in [
        ("L2:northern-halo:46443", "L2:planar-lyapunov:C=3.1080", 45, 154.172),
        ("L1:planar-lyapunov:C=3.1338", "L2:planar-lyapunov:C=3.1626", 45, 12.342),
        ("L2:planar-lyapunov:C=3.1413", "L1:planar-lyapunov:C=3.1296", 45, 6.666),
        ("L2:northern-halo:15250", "L1:northern-halo:20000", 25, 83.25),
    ] {
        let [there, back] =
            [[from, to], [to, from]].map(|ends| least_m_s(ends, &format!("longest-flight {days}")));
        assert!(there <= most && (there - back).abs() < 1e-5, "{from}: {there} and {back}");
    }
}

#[test]
fn a_nearly_free_route_is_one_row_wherever_it_burns() {
    let list = search("count 1", ["L1:planar-lyapunov:C=3.14148", "L2:planar-lyapunov:C=3.14149"], "");
    let first = &list.transfers[0];
    assert!(first.delta_v_m_s.unwrap() <= 0.007, "{}", list.message);
    let is_copy = |one: &&Transfer| {
        (one.time_of_flight - first.time_of_flight).abs() < 0.01
            && (one.departure_phase - first.departure_phase).abs() < 0.01
    };
    assert_eq!(list.transfers.iter().filter(is_copy).count(), 1);
}

/// A separate search found these with a burn on each orbit. The trade holds each of them, or a cheaper and quicker one.
#[test]
fn two_burns_match_a_separate_search() {
    for (from, to, days, m_s) in [
        ("L2:southern-halo:15250", "gateway", 30, 323.402),
        ("gateway", "dro:70000", 40, 388.353),
        ("dro:30000", "dro:70000", 20, 121.173),
        ("L1:northern-halo:20000", "L1:northern-halo:closest=16000", 30, 268.698),
    ] {
        let list =
            search("count 1", [from, to], &format!("burns 2 least-altitude 100 longest-flight {days}"));
        assert!(list.transfers[0].delta_v_m_s.unwrap() < m_s + 0.001, "{from}: {}", list.message);
        assert!(
            list.message.contains("The cheapest found")
                && list.trade.len() >= 8
                && list.trade[0].time_of_flight < 0.46
        );
        assert!(list.trade.is_sorted_by(|a, b| a.time_of_flight < b.time_of_flight && a.delta_v > b.delta_v));
    }
}

/// The orbits are those of `five_planar_orbits.csv`.
const LISTED: &str = "system earth-moon mass-ratio 0.012150584270572";
const LYAPUNOV: &str = "0.8115256290557147_0_0_0_0.2561843220006502_0_2.946253150022597";

#[test]
fn an_orbit_around_the_large_body_and_one_with_complex_multipliers_are_reached() {
    let resonant =
        search(LISTED, [LYAPUNOV, "0.86975081578361_0_0_0_-0.2703857273991174_0_7.138022234549252"], "");
    assert!(resonant.transfers[0].delta_v_m_s.unwrap() < 5.4, "{}", resonant.message);
    assert_flies(&resonant, &resonant.transfers[0]);
    // A northern L1 halo from JPL's catalog, beside a Moon that is small enough for it.
    let complex = "0.7071992993552857_0_0.687977147308974_0_0.2867160242915473_0_2.9702896700664483";
    let spiral = search("radius-km 100", ["L1:northern-halo:20000", complex], "longest-flight 10");
    assert!(spiral.arrival_orbit.stability_index > 1.0 && spiral.transfers[0].burns.len() == 2);
    assert_flies(&spiral, &spiral.transfers[0]);
}

fn change(burn: &Burn) -> Vector3<f64> {
    (Vector6::from(burn.after) - Vector6::from(burn.before)).fixed_rows::<3>(3).into()
}

/// By the separate integrator, it goes from burn to burn within its limits, and each end is on its orbit or at the fiber beside it.
fn assert_flies(list: &Transfers, one: &Transfer) {
    let oracle = Oracle { mu: list.mass_ratio };
    let scale = (list.mass_ratio / System::EARTH_MOON.mass_ratio()).cbrt();
    let fly = |state: [f64; 6], time: f64| {
        let is_clear = |state: &Vector6<f64>| {
            (state.xyz() - Vector3::x() * (oracle.mu - 1.0)).norm() > list.least_distance
        };
        <[f64; 6]>::from(
            oracle.fly(state.into(), time, |state| is_clear(state) || panic!("too low: {one:?}")),
        )
    };
    for pair in one.burns.windows(2) {
        assert!(
            distance(&fly(pair[0].after, pair[1].time - pair[0].time), &pair[1].before) < 1e-6 * scale,
            "{one:?}"
        );
    }
    assert_close(one.burns.iter().map(|burn| change(burn).norm()).sum(), one.delta_v, 1e-12);
    assert!(one.time_of_flight <= list.longest_flight);
    let last = one.burns.last().unwrap();
    for (state, drift, orbit, phase) in [
        (one.burn.before, -one.burn.time, &list.departure_orbit, one.departure_phase),
        (last.after, one.time_of_flight - last.time, &list.arrival_orbit, one.arrival_phase),
    ] {
        let off = distance(&fly(state, drift)[..3], &oracle.after(orbit.state, phase)[..3]) / scale;
        assert!(if drift == 0.0 { off < 1e-6 } else { (1e-5..5e-3).contains(&off) }, "{off}: {one:?}");
    }
}

/// Lawden's conditions. The primer vector is the costate of the velocity, and points along each burn. At a burn that is free to move,
/// its length is at a turn, and the costate of the position goes on unbroken. Returns how many burns were such.
fn assert_primer_conditions(list: &Transfers, one: &Transfer) -> usize {
    let oracle = Oracle { mu: list.mass_ratio };
    let step = 1e-7 * (list.mass_ratio / System::EARTH_MOON.mass_ratio()).cbrt();
    let mut costates = vec![Vec::new(); one.burns.len()];
    for (index, pair) in one.burns.windows(2).enumerate() {
        let fly = |offset: Vector6<f64>| {
            oracle.fly(Vector6::from(pair[0].after) + offset, pair[1].time - pair[0].time, |_| true)
        };
        let columns: [_; 6] = std::array::from_fn(|i| {
            (fly(Vector6::ith(i, step)) - fly(Vector6::ith(i, -step))) / (2.0 * step)
        });
        let back = Matrix6::from_columns(&columns).transpose();
        let block = |row: usize, column: usize| back.fixed_view::<3, 3>(row, column).into_owned();
        let [first, second] = [0, 1].map(|burn| change(&pair[burn]).normalize());
        let at_second = block(3, 0).lu().solve(&(first - block(3, 3) * second)).unwrap();
        costates[index].push(block(0, 0) * at_second + block(0, 3) * second);
        costates[index + 1].push(at_second);
    }
    let is_inner = |(burn, sides): &(&Burn, Vec<Vector3<f64>>)| {
        0.0 < burn.time && burn.time < one.time_of_flight && !sides.is_empty()
    };
    let inner: Vec<_> = one.burns.iter().zip(costates).filter(is_inner).collect();
    for (burn, sides) in &inner {
        let tolerance = 2e-3 * (1.0 + sides[0].norm());
        assert!(sides[0].dot(&change(burn).normalize()).abs() < tolerance, "{sides:?}: {one:?}");
        assert!((sides[0] - sides[sides.len() - 1]).norm() < tolerance, "{sides:?}: {one:?}");
    }
    inner.len()
}

#[test]
fn a_third_burn_saves_and_meets_the_primer_conditions_unless_a_pass_holds_it() {
    let ends = ["gateway", "dro:70000"];
    let list = search("count 1", ends, "burns 3 least-altitude 100 longest-flight 14");
    assert!(
        list.transfers[0].delta_v_m_s.unwrap()
            < least_m_s(ends, "least-altitude 100 longest-flight 14") - 1.0
    );
    let (held, free): (Vec<_>, Vec<_>) =
        list.trade.iter().partition(|one| one.limit == Some(Limit::LeastAltitude));
    assert!(free.iter().map(|one| assert_primer_conditions(&list, one)).sum::<usize>() >= 1);
    for one in held {
        assert_close(one.min_distance, list.least_distance, 2e-7);
    }
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn more_burns_or_more_time_never_cost_more_and_all_can_be_flown(
        system in prop::sample::select(&["earth-moon", "sun-earth", "saturn-titan"][..]),
        families in prop::array::uniform2(prop::sample::select(&["L1:planar-lyapunov", "L2:vertical-lyapunov", "L1:northern-halo", "L2:southern-halo", "L2:axial", "dro", "dpo"][..])),
        rows in prop::array::uniform2(10..40_usize),
        time in 2.0..4.0_f64,
        longer in 1.02..1.4_f64,
    ) {
        let settings = format!("system {system}");
        let member = |end: usize| Study::default().orbits(&scenario(&settings), families[end].parse().unwrap(), &Progress::default()).unwrap().orbits.remove(rows[end]).place;
        let days = time * System::named(system).unwrap().time_days().unwrap();
        let [from, to] = [0, 1].map(member);
        let [two, later, three] = [(2, days), (2, longer * days), (3, days)].map(|(burns, days)| search(&settings, [&from, &to], &format!("burns {burns} longest-flight {days}")));
        for better in [&later, &three] {
            assert!(better.transfers[0].delta_v <= two.transfers[0].delta_v * (1.0 + 1e-4), "{}\n{}", two.message, better.message);
        }
        for one in &three.trade {
            assert_flies(&three, one);
            if one.limit != Some(Limit::LeastAltitude) {
                assert_primer_conditions(&three, one);
            }
        }
    }
}

#[test]
fn the_default_of_one_burn_says_when_two_do_much_better_and_they_do() {
    let ends = ["L2:southern-halo:15250", "gateway"];
    let one = search("count 1", ends, "longest-flight 30");
    assert!(
        one.message.contains("Two burns would be much cheaper") && one.message.ends_with("--burns 2."),
        "{}",
        one.message
    );
    assert!(least_m_s(ends, "longest-flight 30 burns 2") < 0.8 * one.transfers[0].delta_v_m_s.unwrap());
    assert!(!search("count 1", ends, "longest-flight 30 burns 1").message.contains("Two burns"));
    // The points of its trade can be selected too.
    assert!(
        one.trade.iter().all(|point| one.row(one.row_of(point).unwrap()) == Ok(point))
            && one.rows().count() > one.transfers.len()
    );
}

fn in_real_sky(list: &Transfers, row: usize, epoch: &str, turns: usize) -> EphemerisFlight {
    let mut query = EphemerisQuery::at(epoch);
    query.turns = turns;
    list.ephemeris_flight(&list.transfers[row], &query, &Progress::default()).unwrap()
}

#[test]
fn a_free_transfer_stays_free_in_the_real_sky() {
    let listed = search(
        LISTED,
        [LYAPUNOV, "1.100554841329441_0_0_0_0.2702199577829618_0_3.476412471522109"],
        "longest-flight 30",
    );
    let of_sun = search("system sun-earth energy -1.50039", ["L2:planar-lyapunov", "L1:planar-lyapunov"], "");
    for list in [listed, of_sun] {
        let flight = in_real_sky(&list, 0, "2028-06-01", 2);
        assert!(flight.segments.len() == 1 && flight.burn.is_none() && flight.delta_v_m_s.is_none());
    }
}

#[test]
fn in_the_real_sky_the_burns_are_about_as_small_the_ends_stay_and_a_low_pass_is_held() {
    let list = search("count 1", ["gateway", "dro:70000"], "least-altitude 100 longest-flight 17");
    let km = System::EARTH_MOON.length_km().unwrap();
    for epoch in ["2030-01-01", "2030-01-10", "2041-07-19"] {
        let flight = in_real_sky(&list, 0, epoch, 2);
        assert_close(flight.delta_v_m_s.unwrap() / list.transfers[0].delta_v_m_s.unwrap(), 1.0, 0.15);
        let nearest = |coast: &[(f64, [f64; 6])]| {
            coast.iter().map(|(_, state)| distance(&state[..3], &[0.0; 3])).fold(f64::MAX, f64::min)
        };
        assert_close(nearest(&flight.segments[0]) / 3270.0, 1.0, 0.2);
        assert_close(nearest(&flight.segments[2]) / 70_000.0, 1.0, 0.15);
        assert!(flight.burn_dates.len() == 2 && flight.message().matches(" burns ").count() == 2);
    }
    // With no turns, it begins and ends with its burns.
    let bare = in_real_sky(&list, list.transfers.len() - 1, "2030-01-01", 0);
    assert!(bare.segments[0].len() == 1 && bare.segments[2].len() == 1 && bare.start == bare.burn_dates[0]);

    let low = search(
        "count 1",
        ["L2:planar-lyapunov:C=3.16", "L1:planar-lyapunov:C=3.13"],
        "least-altitude 16000 longest-flight 25",
    );
    assert_eq!(low.transfers[0].limit, Some(Limit::LeastAltitude));
    for day in [1, 8, 15, 22] {
        let flight = in_real_sky(&low, 0, &format!("2030-01-{day}"), 1);
        assert!(
            (1.0..1.2).contains(&(flight.min_distance_km / (low.least_distance * km))),
            "{}",
            flight.message()
        );
    }
}

#[test]
fn the_command_line_writes_every_burn_and_names_the_limits() {
    let folder = TempDir::new().unwrap();
    let both = "transfer --departure dro:30000 --arrival dro:70000 --longest-flight 9";
    let summary = run(folder.path(), both).stdout;
    assert!(summary.contains("121.2 m/s") && summary.contains("in the plane"), "{summary}");
    let csv = run(folder.path(), &format!("{both} --format csv --units km")).stdout;
    assert!(csv.contains("burn_2_delta_v_m_s,burn_2_time_days,burn_2_distance_km"));

    let saved = include_str!("../data/v1/two-burns.json");
    std::fs::write(folder.path().join("list.json"), saved).unwrap();
    let then = Transfers::read(saved.as_bytes()).unwrap();
    let flight: serde_json::Value =
        serde_json::from_str(&run(folder.path(), "trajectory list.json --format json").stdout).unwrap();
    assert_close(flight["delta_v_m_s"].as_f64().unwrap(), then.transfers[0].delta_v_m_s.unwrap(), 1e-9);
    let times: Vec<f64> =
        flight["states"].as_array().unwrap().iter().map(|row| row[0].as_f64().unwrap()).collect();
    assert!(times[..2] == [0.0; 2] && times[times.len() - 2..] == [then.transfers[0].time_of_flight; 2]);
    assert_eq!(
        run(folder.path(), "trajectory list.json --format oem").stdout.matches("META_START").count(),
        1
    );

    assert_refused(
        folder.path(),
        &format!("{both} --burns 4"),
        "burns 4 is out of range: it must be from 1 to 3",
    );
    assert_refused(folder.path(), &format!("{both} --burns 1"), "is stable");
}
