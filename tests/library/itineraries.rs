//! Every kind of flight as an itinerary, asked for by keys.

use crate::support::{assert_close, distance, json, scenario, settings, study};
use heteroclinic::{Axes, Command, Frame, Itinerary, Progress, RouteQuery, Settings};

fn fly(command: Command, keys: &str) -> Itinerary {
    study().fly(&settings(command, keys), &Progress::default()).unwrap()
}

const TRANSFER: &str = "departure=L2:northern-halo:15250&arrival=L1:northern-halo:20000&longest-flight=25";
const REAL: &str = "model=ephemeris&epoch=2030-01-31";

/// The Jacobi constant of a state in the `jpl` frame.
fn jacobi([x, y, z, vx, vy, vz]: [f64; 6]) -> f64 {
    let mu = heteroclinic::System::EARTH_MOON.mass_ratio();
    let pull = (1.0 - mu) / distance(&[x, y, z], &[-mu, 0.0, 0.0])
        + mu / distance(&[x, y, z], &[1.0 - mu, 0.0, 0.0]);
    x * x + y * y + 2.0 * pull - (vx * vx + vy * vy + vz * vz)
}

#[test]
fn every_kind_has_its_states_burns_and_parts() {
    for (command, keys, burns, parts) in [
        (Command::Trajectory, "jacobi=3.15&count=3".into(), 0, "route"),
        (Command::Transfer, TRANSFER.into(), 1, "transfer"),
        (Command::Journey, "jacobi=3.15&turns=0".into(), 0, "exterior neck near neck interior"),
        (Command::Trajectory, format!("jacobi=3.15&count=3&{REAL}"), 0, "departure route arrival"),
        (Command::Transfer, format!("{TRANSFER}&{REAL}&turns=0"), 1, "transfer"),
    ] {
        let flight = fly(command, &keys);
        let file = json(&flight);
        let names: Vec<&str> = flight.parts().iter().map(|part| part.name.as_str()).collect();
        assert_eq!((flight.burns().len(), names.join(" ").as_str()), (burns, parts));
        assert_eq!((file["burns"].as_array().unwrap().len(), flight.coasts().len()), (burns, burns + 1));
        assert!(flight.parts().windows(2).all(|pair| pair[0].times[1] == pair[1].times[0]), "{keys}");
        for burn in file["burns"].as_array().unwrap() {
            let rows = file["states"].as_array().unwrap().iter().filter(|row| row[0] == burn["time"]);
            assert!(
                rows.count() == 2 && (60.0..200.0).contains(&file["delta_v_m_s"].as_f64().unwrap()),
                "{file}"
            );
        }

        // Between the listed states too, and along any axes, the velocity is the rate of the position.
        let [start, end] = flight.span();
        let step = 1e-7 * (end - start);
        for time in [0.13, 0.47, 0.91].map(|share| start + share * (end - start)) {
            let state = |time| flight.state_at(time, Axes::Inertial).unwrap();
            let rate: Vec<f64> =
                (0..3).map(|i| (state(time + step)[i] - state(time - step)[i]) / (2.0 * step)).collect();
            assert!(distance(&rate, &state(time)[3..]) < 1e-6, "{keys} at {time}");
        }
        assert!(
            flight.state_at(end + step, Axes::Inertial).unwrap_err().to_string().contains("out of range")
        );
    }
}

#[test]
fn a_real_flight_is_measured_against_the_ideal_one_all_along() {
    // With five crossings, so that most of the difference lies in the flybys.
    let keys = "energy=-1.585&count=3&select=closest";
    let ideal = fly(Command::Trajectory, keys);
    let real = fly(Command::Trajectory, &format!("{keys}&{REAL}&turns=0"));
    let turning = |flight: &Itinerary, time| flight.state_at(time, Axes::Turning(Frame::Jpl)).unwrap();
    assert_close(jacobi(turning(&ideal, 1.234)), 3.17, 1e-10);
    assert_close(jacobi(turning(&real, 1e5)), 3.17, 0.02);

    // The turning frame's clock, by the bodies' present distance: dτ = dt √(GM/r³).
    let (mut clock, mut farthest) = (0.0, 0.0_f64);
    let bodies_apart = |&(time, state): &(f64, [f64; 6])| {
        let moon = [1.0 - heteroclinic::System::EARTH_MOON.mass_ratio(), 0.0, 0.0];
        distance(&state[..3], &[0.0; 3]) / distance(&turning(&real, time)[..3], &moon)
    };
    let rate = |sample| (403_503.236 / bodies_apart(sample).powi(3)).sqrt();
    for pair in real.coasts()[0].windows(2) {
        clock += (pair[1].0 - pair[0].0) * 0.5 * (rate(&pair[0]) + rate(&pair[1]));
        let then = turning(&ideal, clock.min(ideal.span()[1]));
        farthest =
            farthest.max(distance(&turning(&real, pair[1].0)[..3], &then[..3]) * bodies_apart(&pair[1]));
    }
    assert_close(json(&real)["moved_km"].as_f64().unwrap() / farthest, 1.0, 0.03);
}

#[test]
fn each_default_in_the_table_is_what_holds_without_the_key() {
    let mut checked = 0;
    for key in Settings::keys().iter().filter(|key| key.name != "system") {
        let Some(default) = key.default.filter(|default| !default.contains(' ')) else { continue };
        let read = |pairs: &[(&str, &str)]| {
            format!("{:?}", Settings::read(key.commands[0], pairs.to_vec()).unwrap())
        };
        assert_eq!(read(&[(key.name, default)]), read(&[]), "{}", key.name);
        checked += 1;
    }
    assert!(checked >= 14, "{checked}");
}

#[test]
fn each_key_is_declared_once_and_is_refused_by_a_command_that_has_no_such_key() {
    let keys = Settings::keys();
    assert!(keys.iter().all(|key| keys.iter().filter(|other| other.name == key.name).count() == 1));
    let refusal = |command, pair| Settings::read(command, [pair]).unwrap_err().to_string();
    assert_eq!(refusal(Command::Connections, ("exterior", "2:3")), "\"exterior\" is not a setting");
    assert_eq!(
        refusal(Command::Expand, ("order", "41")),
        "order 41 is out of range: it must be from 2 to 40"
    );
    assert_eq!(settings(Command::Transfer, "count=5&keep-out=3").unused().len(), 1);
}

#[test]
fn a_scenarios_longest_flight_limits_its_routes() {
    let mut query = RouteQuery::default();
    query.set("departure", "northern-halo").unwrap();
    let times = |settings: &str| -> Vec<f64> {
        let routes = study().routes(&scenario(settings), &query, &Progress::default()).unwrap();
        let days = heteroclinic::System::EARTH_MOON.time_days().unwrap();
        routes.set.connections.iter().map(|one| one.time_of_flight * days).collect()
    };
    let all = times("jacobi 3.12");
    assert_eq!(times(&format!("jacobi 3.12 longest-flight {}", 0.5 * (all[0] + all[1]))), all[..1]);
}
