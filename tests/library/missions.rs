//! Missions, flown again by a separate integrator. The packages' tests fly the presets in the real sky with another.

use crate::command_line::{assert_refused, run};
use crate::parking::{Seen, assert_flies};
use crate::support::{assert_close, distance, json, settings};
use heteroclinic::{Axes, Command, Frame, Itinerary, Progress, Study, System};
use serde_json::Value;
use std::f64::consts::TAU;
use tempfile::TempDir;

const EARTH_MOON: &System = &System::EARTH_MOON;
/// A transfer ends at its fiber, a little off the orbit. Joining that to a stay can cost so much.
const HALF_M_S: f64 = 5e-4;

fn fly(study: &mut Study, keys: &str) -> Itinerary {
    study.fly(&settings(Command::Mission, keys), &Progress::default()).unwrap()
}

/// A whole mission, whose parts and budget add up.
fn whole(study: &mut Study, keys: &str) -> Itinerary {
    let flight = fly(study, keys);
    let system = settings(Command::Mission, keys).scenario().system().unwrap();
    assert_eq!(flight.shortfall(), None);
    assert_flies(&system, &flight);
    assert!(
        flight.parts().windows(2).all(|pair| pair[0].times[1] == pair[1].times[0]),
        "{:?}",
        flight.parts()
    );
    let file = json(&flight);
    let sum =
        |key: &str| file["legs"].as_array().unwrap().iter().filter_map(|leg| leg[key].as_f64()).sum::<f64>();
    assert_close(sum("delta_v_m_s"), flight.delta_v_m_s().unwrap(), 1e-6);
    assert_close(sum("days") + sum("stay_days"), flight.span()[1] * system.time_days().unwrap(), 1e-6);
    flight
}

fn ends(flight: &Itinerary) -> [[f64; 6]; 2] {
    let rows = flight.coasts().concat();
    [rows[0].1, rows[rows.len() - 1].1]
}

fn ways(flight: &Itinerary) -> Vec<&str> {
    flight.legs().iter().map(|leg| leg.way.as_str()).collect()
}

/// Whether no burn lies from the end of its first leg to the start of another, or to the very end.
fn is_free_until(flight: &Itinerary, leg: usize) -> bool {
    let start = flight.legs()[0].times.unwrap()[1];
    let end = flight.legs().get(leg).map_or(f64::INFINITY, |leg| leg.times.unwrap()[0]);
    flight.burns().iter().all(|burn| burn.time <= start || burn.time >= end)
}

/// The planes of a real flight's parking orbits: each one's radius, and its inclinations to the bodies' plane and to its equator.
fn planes(real: &Itinerary) -> Vec<[f64; 3]> {
    let numbers = |plane: &Value| {
        ["radius_km", "inclination_deg", "equatorial_inclination_deg"].map(|key| plane[key].as_f64().unwrap())
    };
    json(real)["planes"].as_array().unwrap().iter().map(numbers).collect()
}

#[test]
fn artemis_crosses_to_l1_for_nothing_in_both_models() {
    let study = &mut Study::default();
    let ideal = whole(study, "stops=artemis");
    assert_eq!(ways(&ideal), ["transfer", "free route", "transfer"]);
    Seen::from(EARTH_MOON, true, ends(&ideal)[0]).assert_circle(6563.0);
    Seen::from(EARTH_MOON, false, ends(&ideal)[1]).assert_circle(1837.1);
    assert!(ideal.legs()[1].to.starts_with("L1:") && ideal.message().contains("like ARTEMIS"));

    let real = fly(study, "stops=artemis&model=ephemeris&epoch=2031-05-20");
    assert!(is_free_until(&ideal, 2) && is_free_until(&real, 2));
    assert_close(real.delta_v_m_s().unwrap() / ideal.delta_v_m_s().unwrap(), 1.0, 0.05);
    // The last row is a circle around the Moon, by Kepler's law.
    let [x, y, z, vx, vy, vz] = ends(&real)[1];
    assert_close(distance(&[x, y, z], &[0.0; 3]), 1837.1, 1e-3);
    assert_close(distance(&[vx, vy, vz], &[0.0; 3]), (4902.800076_f64 / 1837.1).sqrt(), 1e-6);
    assert_close(planes(&real)[0][0], 6563.0, 1e-3);
}

#[test]
fn genesis_comes_home_by_way_of_l2_for_nothing_in_both_models() {
    let (study, system) = (&mut Study::default(), &System::named("sun-earth").unwrap());
    let ideal = whole(study, "stops=genesis");
    let real = fly(study, "stops=genesis&model=ephemeris&epoch=2001-08-08");
    for flight in [&ideal, &real] {
        assert!(is_free_until(flight, 2));
        let [start, end] = flight.legs()[1].times.unwrap();
        let beyond_earth = |step: u32| {
            let state =
                flight.state_at(start + (end - start) * f64::from(step) / 100.0, Axes::Turning(Frame::Jpl));
            (state.unwrap()[0] - 1.0) * system.length_km().unwrap()
        };
        assert!((0..100).map(beyond_earth).any(|km| km > 1.2e6));
    }
    let entry = Seen::from(system, false, ends(&ideal)[1]);
    assert_close(entry.radius_km, 6503.0, 1e-3);
    assert_close(entry.climb, 0.0, 1e-7);

    // The ICRF's pole is the Earth's of the year 2000.
    let [x, y, z, vx, vy, vz] = ends(&real)[0];
    let pole = nalgebra::Vector3::new(x, y, z).cross(&nalgebra::Vector3::new(vx, vy, vz));
    assert_close(pole.angle(&nalgebra::Vector3::z()).to_degrees(), planes(&real)[0][2], 0.02);
}

#[test]
fn each_leg_is_its_transfers_row_and_each_stay_waits_for_its_phase() {
    let (study, limits) = (&mut Study::default(), "longest-flight=8");
    let period = 2.0 / 9.0 * TAU * 29.530589 / 27.321661;
    let gateway =
        study.orbits(&Default::default(), "gateway".parse().unwrap(), &Progress::default()).unwrap();
    for (rows, turns) in [([1, 1], 1), ([3, 2], 4), ([2, 1], 0)] {
        let keys = format!("stops=gateway&{limits}&rows={},{}&turns={turns}", rows[0], rows[1]);
        let flight = whole(study, &keys);
        for (leg, row) in flight.legs().iter().zip(rows) {
            assert_close(leg.delta_v(), leg.rows[row - 1][0], HALF_M_S);
            assert!(leg.row == row && leg.duration * EARTH_MOON.time_days().unwrap() <= 8.0);
        }
        let [start, end] = flight.parts()[1].times;
        assert_eq!(((end - start) / period) as usize, turns);
        let jacobi = |[x, y, z, vx, vy, vz]: [f64; 6]| {
            let mu = EARTH_MOON.mass_ratio();
            let pull = |mass: f64, at: f64| 2.0 * mass / distance(&[x, y, z], &[at, 0.0, 0.0]);
            x * x + y * y + pull(1.0 - mu, -mu) + pull(mu, 1.0 - mu) - vx * vx - vy * vy - vz * vz
        };
        let on_stay = flight.state_at(0.5 * (start + end), Axes::Turning(Frame::Jpl)).unwrap();
        assert_close(jacobi(on_stay), gateway.orbits[0].jacobi, 1e-4);
    }
    let alone = settings(Command::Transfer, &format!("departure=earth:185&arrival=gateway&{limits}"));
    let alone = study.transfers(alone.scenario(), alone.transfer(), &Progress::default()).unwrap();
    let keys = format!("stops=gateway&{limits}");
    assert_close(fly(study, &keys).legs()[0].delta_v(), alone.transfers[0].delta_v, HALF_M_S);

    // The Moon's equator leans 6.7° to its orbit.
    let real = fly(study, &format!("{keys}&model=ephemeris&epoch=2029-07-01"));
    let [radius, inclination, equatorial] = planes(&real)[1];
    assert!(
        (radius - 1837.1).abs() < 1e-3
            && (inclination - 90.0).abs() < 1e-5
            && (equatorial - 90.0).abs() < 6.9
    );
    assert!(
        real.link().ends_with("view=mission&stops=gateway&model=ephemeris&epoch=2029-07-01"),
        "{}",
        real.link()
    );
}

#[test]
fn gateway_flies_from_circle_to_circle() {
    let [first, last] = ends(&whole(&mut Study::default(), "stops=gateway"));
    Seen::from(EARTH_MOON, true, first).assert_circle(6563.0);
    Seen::from(EARTH_MOON, false, last).assert_circle(1837.1);
    assert_close(Seen::from(EARTH_MOON, false, last).inclination_deg, 90.0, 1e-6);
}

#[test]
fn a_parking_orbit_between_two_legs_keeps_its_plane_and_its_height() {
    let flight = whole(
        &mut Study::default(),
        "stops=earth:185~moon:100:i=60~earth:entry&longest-flight=5&burns=2&turns=3",
    );
    let [start, end] = flight.parts()[1].times;
    let stay = flight.coasts().concat().into_iter().filter(|row| start < row.0 && row.0 < end);
    for seen in stay.map(|row| Seen::from(EARTH_MOON, false, row.1)) {
        assert!((seen.radius_km - 1837.1).abs() < 2.0 && (seen.inclination_deg - 60.0).abs() < 0.3);
    }
    assert!((end - start) * EARTH_MOON.time_days().unwrap() > 3.0 * 2.0 / 24.5);
}

#[test]
fn the_way_on_to_gateway_decides_the_plane_of_a_lunar_orbit_before_it() {
    let flight = whole(&mut Study::default(), "stops=earth:185~moon:100~gateway&longest-flight=5&burns=2");
    let arrival = Seen::from(EARTH_MOON, false, flight.burns()[1].after);
    assert!(
        (arrival.inclination_deg - 90.0).abs() < 15.0 && flight.delta_v_m_s().unwrap() < 4700.0,
        "{flight}"
    );
}

#[test]
fn a_change_of_plane_that_takes_no_time_is_a_leg_like_any_other() {
    let turn_m_s = |degrees: f64| 2e3 * (4902.8_f64 / 1837.1).sqrt() * (degrees / 2.0).to_radians().sin();
    let (study, alone) = (&mut Study::default(), "stops=moon:100:i=0~moon:100:i=90&longest-flight=1&burns=2");
    assert_close(whole(study, alone).delta_v_m_s().unwrap(), turn_m_s(90.0), 1.0);
    let real = fly(study, &format!("{alone}&model=ephemeris&epoch=2030-01-01"));
    assert_close(real.delta_v_m_s().unwrap(), turn_m_s(90.0), 1.0);

    let between =
        whole(study, "stops=earth:185~moon:100:i=80~moon:100:i=90&longest-flight=4&burns=2&turns=0");
    let mut bytes = Vec::new();
    settings(Command::Mission, "units=km").export().write_itinerary(&between, &mut bytes).unwrap();
    let file: Value = serde_json::from_slice(&bytes).unwrap();
    assert_close(file["legs"][1]["delta_v_m_s"].as_f64().unwrap(), turn_m_s(10.0), 3.0);
    assert_eq!(file["legs"][0]["times"], file["parts"][0]["times"]);
}

#[test]
fn orbits_of_one_energy_are_joined_by_a_route_or_a_chain() {
    let study = &mut Study::default();
    for (keys, expected) in [
        ("stops=L2:lissajous:5000:C=3.165~L2:lissajous:14000", vec!["chain"]),
        ("stops=L2:planar-lyapunov~L1:planar-lyapunov~L2&jacobi=3.15", vec!["free route"; 2]),
        ("stops=L2~L1:northern-halo:25000", vec!["free route"]),
    ] {
        let flight = whole(study, keys);
        assert_eq!((ways(&flight), flight.burns().len()), (expected, 0), "{keys}");
    }
}

#[test]
fn a_leg_that_cannot_be_built_is_named_and_the_others_are_kept() {
    let folder = TempDir::new().unwrap();
    let ran = run(folder.path(), "mission moon:100 gateway L1 --longest-flight 3 --output part.json");
    assert_eq!(ran.code, 2);
    assert!(ran.stderr.contains("error: leg 2, from gateway to L1, cannot be built: "), "{}", ran.stderr);
    let file: Value =
        serde_json::from_slice(&std::fs::read(folder.path().join("part.json")).unwrap()).unwrap();
    assert_eq!((&file["is_whole"], &file["legs"][0]["way"]), (&false.into(), &"transfer".into()));
    assert!(file["legs"][1]["failure"].is_string() && file["legs"][1]["delta_v"].is_null());
    assert_eq!(file["legs"][0]["delta_v_m_s"], file["delta_v_m_s"]);

    // A distant retrograde orbit has no tube, so the first leg takes two burns. The second is still flown.
    let flight = fly(&mut Study::default(), "stops=dro:20000~moon:100~earth:entry&longest-flight=5&burns=1");
    assert!(
        flight
            .shortfall()
            .unwrap()
            .starts_with("leg 1, from dro:20000 to moon:100, cannot be built: neither end has a tube")
    );
    assert_eq!((flight.burns().len(), flight.legs()[1].times.unwrap()[0]), (1, 0.0));
}

#[test]
fn bad_stops_are_refused_before_any_search() {
    let folder = TempDir::new().unwrap();
    for (arguments, cause) in [
        ("apollo", "from 2 to 8 stops"),
        ("L1 L2 L1 L2 L1 L2 L1 L2 L1", "names 9"),
        ("earth:185 gatway", "stop 2 \"gatway\" is no orbit"),
        ("earth:185 L1 moon:100", "none leads from a parking orbit"),
        ("gateway earth:entry moon:100", "it must be the last stop"),
        ("earth:185 gateway moon:-5", "stop 3 altitude -5 is out of range"),
        ("moon:100 gateway gateway", "stops 2 and 3 are both gateway"),
        ("L2 L1", "they need an energy"),
        ("gateway --rows 1,1,1", "it may name up to 2"),
        ("gateway --turns 31", "from 0 to 30"),
        ("gateway --longest-flight 500", "at most 177"),
        ("artemis --system sun-mars", "it must be around sun or mars"),
        ("gateway moon:100 --longest-flight 1 --rows 99", "rows 99 is out of range for leg 1"),
    ] {
        assert_refused(folder.path(), &format!("mission {arguments}"), cause);
    }
}
