use super::*;
use crate::flow::{Columns, StepLimits, integrate};
use crate::model::State;
use nalgebra::Vector3;

/// From jplephem and DE421: TDB seconds since J2000, the Moon from the Earth, and the Sun from their barycenter. The first two
/// are the ends of the span, and the rest are drawn with NumPy's seed 421.
#[test]
fn the_table_is_de421() {
    let text = std::fs::read_to_string("tests/data/de421.json").unwrap();
    let rows: Vec<[f64; 7]> = serde_json::from_str(&text).unwrap();
    assert_eq!([rows[0][0], rows[1][0]], [*table::SPAN.start(), *table::SPAN.end()]);
    for row in rows {
        let table::MoonAndSun { moon, sun } = table::loaded().unwrap().positions(row[0], 0.0);
        assert!((moon - Vector3::from_column_slice(&row[1..4])).norm() < 1e-3, "{row:?}");
        assert!((sun - Vector3::from_column_slice(&row[4..])).norm() < 0.1, "{row:?}");
    }
}

#[test]
fn a_damaged_table_is_refused() {
    let mut bytes = include_bytes!("de421.bin").to_vec();
    assert!(table::load(&bytes[..1000]).is_err() && table::load(&[]).is_err());
    bytes[5000] ^= 1;
    assert!(table::load(&bytes).is_err());
}

#[test]
fn a_kepler_ellipse_closes() {
    let rate = |_, state: &Columns<1>| {
        let pull = -state.xyz() / state.xyz().norm().powi(3);
        State::new(state[3], state[4], state[5], pull.x, pull.y, pull.z)
    };
    // At the periapsis of an ellipse with a = 1 and e = 0.8.
    let start = State::new(0.2, 0.0, 0.0, 0.0, 3.0, 0.0);
    assert!(
        (integrate(
            rate,
            |_, _| StepLimits { coarseness: 1.0, longest: f64::INFINITY },
            start,
            [0.0, std::f64::consts::TAU]
        )
        .unwrap()
            - start)
            .norm()
            < 1e-9
    );
}

#[test]
fn the_transition_matrix_is_the_derivative() {
    let sky =
        Sky::new(Bodies::EarthMoon, TypedDate::read("2030-01-01").unwrap().real(TimeSystem::Tdb)).unwrap();
    let start = State::new(0.05, -0.08, 0.02, 0.2, 0.1, -0.1);
    let (_, transition) = sky.coast_with_transition(start, [0.0, 0.4]).unwrap();
    for i in 0..6 {
        let end = |change: f64| sky.coast(start + State::ith(i, change), [0.0, 0.4]).unwrap();
        assert!(((end(1e-6) - end(-1e-6)) / 2e-6 - transition.column(i)).norm() < 1e-5);
    }
}

#[test]
fn with_full_forces_a_low_orbit_has_its_derivative_and_is_flown_back() {
    let epoch = TypedDate::read("2030-01-01").unwrap().real(TimeSystem::Tdb);
    let sky = Sky::new(Bodies::EarthMoon, epoch).unwrap().with_forces(Forces::Full, 0.02);
    let (start, times) = (sky.state_of_km([1850.0, 0.0, 0.0, 0.0, 1.2, 1.1]), [0.0, 7000.0 / sky.seconds]);
    let (end, transition) = sky.coast_with_transition(start, times).unwrap();
    assert!((sky.coast(end, [times[1], times[0]]).unwrap() - start).norm() < 1e-8);
    for i in 0..6 {
        let step = if i < 3 { 1e-7 } else { 3e-5 };
        let end = |change: f64| sky.coast(start + State::ith(i, change), times).unwrap();
        let slope = (end(step) - end(-step)) / (2.0 * step);
        assert!((slope - transition.column(i)).norm() < 2e-5 * slope.norm(), "{i}");
    }
}

#[test]
fn a_low_orbit_that_skims_the_moons_shadow_is_flown_with_few_steps() {
    let epoch = TypedDate::read("2030-01-01").unwrap().real(TimeSystem::Tdb);
    let sky = Sky::new(Bodies::EarthMoon, epoch).unwrap().with_forces(Forces::Full, 0.02);
    let sun = sky.places(0.0).sun.normalize();
    let across = sun.cross(&Vector3::z()).normalize();
    // 100 km up, it first meets the shadow with its pole 19° from the Sun.
    for tilt in (170..210).map(|tenths| (f64::from(tenths) / 10.0).to_radians()) {
        let place = (across * tilt.cos() - sun * tilt.sin()) * 1837.4;
        let velocity = sun.cross(&across) * 1.6335;
        let start = sky.state_of_km([place.x, place.y, place.z, velocity.x, velocity.y, velocity.z]);
        assert!(sky.coast(start, [0.0, 14_000.0 / sky.seconds]).is_some(), "{tilt}");
    }
}

#[test]
fn dates_are_read_as_people_type_them() {
    let spelled = |text: &str| {
        TypedDate::read(text).map(|date| date.real(TimeSystem::Tdb).spell_briefly(TimeSystem::Tdb))
    };
    for text in [
        "2030-01-31",
        " 2030/1/31 ",
        "2030.01.31",
        "20300131",
        "2030-031",
        "31 Jan 2030",
        "31. January 2030",
        "jan 31st, 2030",
        "2030-Jan-31 00:00",
        "31/01/2030",
        "1/31/2030",
        "31.1.2030",
        "2030–01–31T00:00:00.000",
        "JD 2462532.5",
        "mjd62532",
        "31 Jan 2030 12:00 AM TDB",
        "31st of January 2030 at 0:00",
    ] {
        assert_eq!(spelled(text).as_deref(), Ok("2030-01-31"), "{text}");
    }
    assert_eq!(spelled("5 August 2030 1:30 pm").as_deref(), Ok("2030-08-05T13:30:00"));
    assert_eq!(spelled("1200-02-29T01:02:03.5").as_deref(), Ok("1200-02-29T01:02:03.500000"));
    for (text, why) in [
        ("01/02/2030", "1 February 2030 or 2 January 2030"),
        ("10-11-12", "four digits"),
        ("3 Jan 30", "four digits"),
        ("2030-02-29", "not a date"),
        ("2030-366", "not a date"),
        ("2030-01-01 25:00", "not a date"),
        ("2030-01-01T00:00+99", "not a date"),
        ("JD NaN", "not a date"),
        ("2030", "not a date"),
        ("é:é", "not a date"),
        ("", "not a date"),
    ] {
        assert!(spelled(text).unwrap_err().to_string().contains(why), "{text}");
    }
}

/// TT is 32.184 s ahead of TAI, which was 32 s ahead of UTC in 2000 and has been 37 s since 2017. TDB is within 2 ms of TT.
#[test]
fn utc_has_its_leap_seconds() {
    let seconds = |text: &str| TypedDate::read(text).unwrap().real(TimeSystem::Tdb).seconds();
    for (utc, tdb, behind) in [
        ("2000-01-01T12:00:00Z", "2000-01-01T12:00:00", 64.184),
        ("2016-12-31 23:00 UTC", "2016-12-31T23:00", 68.184),
        ("2017-01-01T02:30+01:30", "2017-01-01T01:00", 69.184),
    ] {
        assert!((seconds(utc) - seconds(tdb) - behind).abs() < 2e-3, "{utc}");
    }
    let date = TypedDate::read("2030-07-01 06:00").unwrap().real(TimeSystem::Utc);
    assert_eq!(date.spell(TimeSystem::Utc), "2030-07-01T06:00:00.000000");
    assert_eq!(Date::spell_unix(1_700_000_000), "2023-11-14T22:13:20");
}

/// UTC fell to 37 s behind TAI as 2017 began, and to 32 s as 1999 did.
#[test]
fn utc_runs_evenly_through_a_leap_second() {
    for (eve, next, behind) in [("2016-12-31", "2017-01-01", 36.0), ("1998-12-31", "1999-01-01", 31.0)] {
        let read = |text: &str, clock| TypedDate::read(text).unwrap().real(clock);
        let start = format!("{eve}T23:59:00");
        let first = read(&start, TimeSystem::Utc);
        assert!((first.seconds() - read(&start, TimeSystem::Tdb).seconds() - behind - 32.184).abs() < 2e-3);
        for quarter in 0..400 {
            let seconds = f64::from(quarter) / 4.0;
            let shown = if seconds < 61.0 {
                format!("{eve}T23:59:{seconds:09.6}")
            } else {
                format!("{next}T00:00:{:09.6}", seconds - 61.0)
            };
            assert_eq!(first.after(seconds).spell(TimeSystem::Utc), shown);
            let brief = first.after(seconds).spell_briefly(TimeSystem::Utc);
            assert!(
                (read(&brief, TimeSystem::Utc).seconds() - first.seconds() - seconds).abs() < 1e-6,
                "{shown}"
            );
        }
    }
    assert!(TypedDate::read("2017-01-01T00:59:60+01:00").is_ok());
    for text in
        ["2017-12-31T23:59:60Z", "2016-12-31T22:59:60Z", "2016-12-31T23:59:60", "2016-12-31T23:59:60 TDB"]
    {
        assert!(TypedDate::read(text).unwrap_err().to_string().contains("leap second"), "{text}");
    }
}
