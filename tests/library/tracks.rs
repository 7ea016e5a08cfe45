//! Flown paths: every form of file gives the same path, and what is said of it is what was flown.

use crate::command_line::{assert_refused, run};
use crate::support::{assert_close, days_since_2000, distance, json, seeded, settings};
use heteroclinic::{Axes, Command, Error, Export, Frame, Itinerary, Progress, ShadowKind, Study, Track};
use proptest::prelude::*;
use std::sync::LazyLock;
use tempfile::TempDir;

type Row = (f64, [f64; 6]);

const AU_KM: f64 = 149_597_870.7;

fn fly(command: Command, keys: &str) -> Itinerary {
    Study::default().fly(&settings(command, keys), &Progress::default()).unwrap()
}

fn open(file: &[u8], keys: &str) -> Result<Itinerary, Error> {
    Track::read(file)?.itinerary(&settings(Command::Track, keys), &Progress::default())
}

fn written(flight: &Itinerary, keys: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    settings(Command::Trajectory, keys).export().write_itinerary(flight, &mut bytes).unwrap();
    bytes
}

/// A flight's states at even steps, as a tracking station would give them.
fn stepped(flight: &Itinerary, step: f64, count: usize) -> Vec<Row> {
    let times = (0..count).map(|index| index as f64 * step).take_while(|&time| time <= flight.span()[1]);
    times.map(|time| (time, flight.state_at(time, Axes::Inertial).unwrap())).collect()
}

/// All flights here leave on 2030-03-01, and their files end within that year.
static GATEWAY: LazyLock<Itinerary> = LazyLock::new(|| {
    fly(Command::Orbit, "place=gateway&model=ephemeris&epoch=2030-03-01&forces=full&area-to-mass=0.03")
});

/// The month from 1, the day, and the time of day.
fn calendar(seconds: f64) -> (usize, i64, String) {
    let days = days_since_2000(2030, 3, 1) + seconds.div_euclid(86_400.0) as i64;
    let month = (1..=12).rfind(|&month| days_since_2000(2030, month, 1) <= days).unwrap();
    let rest = seconds.rem_euclid(86_400.0);
    let time = format!("{:02}:{:02}:{:07.4}", (rest / 3600.0) as u32, (rest / 60.0) as u32 % 60, rest % 60.0);
    (month, days - days_since_2000(2030, month, 1) + 1, time)
}

#[derive(Debug, Clone, Copy)]
enum Layout {
    Labeled,
    Bare,
    Csv,
}

fn horizons(rows: &[Row], layout: Layout, units: &str, is_ecliptic: bool) -> String {
    let [km, seconds] =
        [if units == "AU-D" { AU_KM } else { 1.0 }, if units == "KM-S" { 1.0 } else { 86_400.0 }];
    let (sin, cos) = if is_ecliptic { (23.439_291_111_111_f64).to_radians().sin_cos() } else { (0.0, 1.0) };
    let record = |&(time, [x, y, z, vx, vy, vz]): &Row| {
        let (month, day, clock) = calendar(time);
        let date = format!(
            "A.D. 2030-{}-{day:02} {clock}",
            &"JanFebMarAprMayJunJulAugSepOctNovDec"[3 * month - 3..][..3]
        );
        let julian = format!("{:.9}", 2_451_544.5 + days_since_2000(2030, 3, 1) as f64 + time / 86_400.0);
        let [x, y, z] =
            [x, cos * y + sin * z, cos * z - sin * y].map(|value| format!("{:22.15E}", value / km));
        let [vx, vy, vz] = [vx, cos * vy + sin * vz, cos * vz - sin * vy]
            .map(|value| format!("{:.15E}", value * seconds / km));
        match layout {
            Layout::Labeled => format!(
                "{julian} = {date} TDB \n X ={x} Y ={y} Z ={z}\n VX={vx} VY={vy} VZ={vz}\n LT= 1.0E-01 RG= 2.0E+04 RR=-3.0E-01\n"
            ),
            Layout::Bare => {
                format!("{julian} = {date} TDB \n {x} {y} {z}\n {vx} {vy} {vz}\n 1.0E-01 2.0E+04 -3.0E-01\n")
            }
            Layout::Csv => format!("{julian}, {date}, {x}, {y}, {z}, {vx}, {vy}, {vz},\n"),
        }
    };
    let columns = match layout {
        Layout::Csv => "  JDTDB,  Calendar Date (TDB),  X,  Y,  Z,  VX,  VY,  VZ,",
        _ => "JDTDB\n   X     Y     Z\n   VX    VY    VZ\n   LT    RG    RR",
    };
    format!(
        "******\nTarget body name: Probe <b> (spacecraft) (-5)  {{source: made up}}\nCenter body name: Moon (301)  {{source: DE441}}\n\
         Center-site name: BODY CENTER\n******\nOutput units    : {units}\nOutput type     : GEOMETRIC cartesian states\n\
         Reference frame : {}\n******\n{columns}\n******\n$$SOE\n{}$$EOE\n******\n",
        if is_ecliptic { "Ecliptic of J2000.0" } else { "ICRF" },
        rows.iter().map(record).collect::<String>()
    )
}

/// Its `clock` is so many seconds behind TDB, to two milliseconds. Rows from `split` on are a second segment, which repeats a state.
fn oem(rows: &[Row], is_xml: bool, (clock, behind): (&str, f64), split: usize) -> String {
    let fields =
        [("OBJECT_NAME", "PROBE"), ("CENTER_NAME", "Moon"), ("REF_FRAME", "ICRF"), ("TIME_SYSTEM", clock)];
    let state = |&(time, state): &Row| {
        let (month, day, time) = calendar(time - behind);
        let date = format!("2030-{month:02}-{day:02}T{time}");
        let names = ["X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"];
        let elements: String =
            names.iter().zip(state).map(|(name, value)| format!("<{name}>{value}</{name}>")).collect();
        match is_xml {
            true => format!("<stateVector><EPOCH>{date}</EPOCH>{elements}</stateVector>\n"),
            false => format!("{date} {}\n", state.map(|value| value.to_string()).join("  ")),
        }
    };
    let segment = |rows: &[Row]| {
        let states: String = rows.iter().map(state).collect();
        match is_xml {
            true => format!(
                "<segment><metadata>{}</metadata><data>{states}<covarianceMatrix><EPOCH>2030</EPOCH></covarianceMatrix></data></segment>",
                fields.map(|(key, value)| format!("<{key}>{value}</{key}>")).concat()
            ),
            false => format!(
                "META_START\n{}META_STOP\nCOMMENT none\n{states}COVARIANCE_START\nEPOCH = 2030\n1.0\nCOVARIANCE_STOP\n",
                fields.map(|(key, value)| format!("{key} = {value}\n")).concat()
            ),
        }
    };
    let body = segment(&rows[..=split]) + &segment(&rows[split..]);
    match is_xml {
        true => format!(
            "<?xml version=\"1.0\"?>\n<oem id=\"CCSDS_OEM_VERS\" version=\"2.0\"><header/><body>{body}</body></oem>"
        ),
        false => format!("CCSDS_OEM_VERS = 2.0\n{body}"),
    }
}

/// As an editor or a spreadsheet would save it.
fn retyped(text: &str, way: usize) -> Vec<u8> {
    match way {
        0 => text.into(),
        1 => format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        2 => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        3 => text.replace('\n', " \n\n").into(),
        _ if text.contains("Calendar Date") => text.replace(',', ";").replace("E-", "D-").into(),
        _ if text.contains("$$SOE") => {
            serde_json::json!({ "signature": {}, "result": text }).to_string().into()
        }
        _ => text.replace("  ", "\t").into(),
    }
}

/// The file's first date may be so many `seconds` off.
fn assert_is_path(file: &[u8], rows: &[Row], seconds: f64) {
    let track = open(file, "system=earth-moon").unwrap();
    assert_eq!((track.coasts().len(), track.coasts()[0].len()), (1, rows.len()));
    for ((time, state), (own_time, own)) in track.coasts()[0].iter().zip(rows) {
        assert!((time - own_time).abs() < 1e-3 && distance(state, own) < 1e-6, "{state:?} is not {own:?}");
    }
    let epoch = json(&track)["epoch"].as_str().unwrap().to_owned();
    let late: f64 = epoch[17..].parse().unwrap();
    assert!(
        epoch.starts_with("2030-03-01T00:00:0") && late <= seconds
            || epoch.starts_with("2030-02-28T23:59:5") && 60.0 - late <= seconds,
        "{epoch}"
    );
}

proptest! {
    #![proptest_config(seeded(14))]

    #[test]
    fn a_table_from_horizons_is_the_same_path_in_any_form(
        layout in prop::sample::select(&[Layout::Labeled, Layout::Bare, Layout::Csv][..]),
        units in prop::sample::select(&["KM-S", "KM-D", "AU-D"][..]),
        is_ecliptic: bool, way in 0..5_usize, step in 1..30_000_u32, count in 2..40_usize,
    ) {
        let rows = stepped(&GATEWAY, step.into(), count);
        assert_is_path(&retyped(&horizons(&rows, layout, units, is_ecliptic), way), &rows, 0.0);
    }

    #[test]
    fn an_oem_file_is_the_same_path_in_any_form(
        clock in prop::sample::select(&[("TDB", 0.0), ("TT", 0.0), ("TAI", 32.184), ("GPS", 51.184), ("UTC", 69.184)][..]),
        is_xml: bool, way in 0..5_usize, step in 1..30_000_u32, split in 1..18_usize,
    ) {
        let rows = stepped(&GATEWAY, step.into(), 20);
        assert_is_path(&retyped(&oem(&rows, is_xml, clock, split), way), &rows, 2e-3);
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn a_damaged_file_is_read_or_refused_and_a_cut_table_is_refused(kind in 0..6_usize, share in 0.0..1.0_f64, length in 0..40_usize, text in "[-0-9.,:=<>\"E é\n]{0,3}") {
        static FILES: LazyLock<[Vec<u8>; 6]> = LazyLock::new(|| {
            let (rows, ideal) = (stepped(&GATEWAY, 600.0, 4), fly(Command::Orbit, "place=L1:planar-lyapunov:C=3.18"));
            let [labeled, csv] = [Layout::Labeled, Layout::Csv].map(|layout| horizons(&rows, layout, "KM-S", false).into());
            let [xml, text] = [true, false].map(|is_xml| oem(&rows, is_xml, ("UTC", 0.0), 1).into());
            [labeled, csv, xml, text, written(&ideal, "format=csv")[..1500].into(), written(&ideal, "format=oem")[..2000].into()]
        });
        let file = &FILES[kind];
        let at = (share * (file.len() - 15) as f64) as usize;
        let _ = Track::read(&[&file[..at], text.as_bytes(), &file[(at + length).min(file.len())..]].concat());
        prop_assert!(kind > 2 || Track::read(&file[..at]).is_err());
    }
}

#[test]
fn a_table_that_cannot_be_used_is_refused_with_the_cause_and_what_to_ask_for() {
    let rows = stepped(&GATEWAY, 600.0, 4);
    let table = horizons(&rows, Layout::Labeled, "KM-S", false);
    for (from, to, cause) in [
        ("JDTDB\n", " Date__(UT)__HR:MN     R.A._____(ICRF)_____DEC\n", "an observer's table"),
        ("Moon (301)", "Mars (499)", "the center \"Mars (499)\" is unknown"),
        ("BODY CENTER", "Goldstone", "the site \"Goldstone\""),
        (": ICRF", ": FK4/B1950", "the frame \"FK4/B1950\" is unknown"),
        (
            ": ICRF",
            ": ICRF\nCoordinate systm: Moon Mean Equator and Node of Date",
            "the frame \"Moon Mean Equator",
        ),
        ("GEOMETRIC cartesian states", "GEOMETRIC osculating elements", "no states"),
        ("GEOMETRIC", "LT+S CORRECTED", "aberration"),
        ("   VX    VY    VZ\n", "", "no column VX"),
        ("2462561.500000000 = A.D. 2030", "A.D. 1994", "line 16: the date 1994-03-01 00:00 is out of range"),
    ] {
        let error = Track::read(table.replace(from, to).as_bytes()).unwrap_err().to_string();
        assert!(error.contains(cause) && error.contains("EPHEM_TYPE=VECTORS"), "{error}");
    }
    let message = oem(&rows, false, ("TDB", 0.0), 1);
    let reversed: Vec<Row> = rows.iter().rev().copied().collect();
    for (file, cause) in [
        (message.replace("ICRF", "ITRF2000"), "line 9: the frame \"ITRF2000\" is unknown"),
        (message.replace("Moon", "Mars"), "the center \"Mars\" is unknown"),
        (message.replace("= TDB", "= MET"), "the clock \"MET\" is unknown"),
        (oem(&rows, true, ("TDB", 0.0), 1).replace("<X>", "<X units=\"m\">"), "they must be km"),
        (horizons(&reversed, Layout::Csv, "KM-S", false), "times must rise"),
        (horizons(&rows[..1], Layout::Csv, "KM-S", false), "no two states"),
        (
            horizons(&[(0.0, [1.0; 6]), rows[1]], Layout::Csv, "KM-S", false),
            "state 1 lies deep inside a body",
        ),
        (table.replace("2462561.5000", "2462562.5000"), "its Julian date and its calendar date differ"),
        (
            format!("{message}{}", "2030-04-01T00:00 0\n".repeat(2_000_000)),
            "2,000,005 states, and a track may have at most 2,000,000",
        ),
    ] {
        let error = open(file.as_bytes(), "frame=jpl").unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn our_own_files_open_as_the_flights_that_they_hold() {
    let ends = "departure=L2:northern-halo:15250&arrival=L1:northern-halo:20000&longest-flight=17&select=1";
    let real =
        fly(Command::Transfer, &format!("{ends}&model=ephemeris&epoch=2016-12-20&time-system=utc&turns=0"));
    let of_real = open(&written(&real, "format=json"), "frame=jpl&time-system=utc").unwrap();
    let ideal = fly(Command::Transfer, &format!("{ends}&frame=jpl"));
    let other = fly(Command::Orbit, "place=L1:southern-halo:9000&system=saturn-titan");
    for (flight, formats) in [
        (&real, &["format=csv", "format=oem&oem-version=1.0"][..]),
        (&of_real, &["format=json&units=km", "format=csv", "format=oem"]),
        (&ideal, &["format=json", "format=csv&units=km", "format=oem&epoch=1900-01-01&center-name=earth"]),
        (&other, &["format=csv", "format=oem"]),
    ] {
        for format in formats {
            let track = open(&written(flight, format), "fly=true").unwrap();
            assert_eq!(
                track.coasts().iter().map(Vec::len).collect::<Vec<_>>(),
                flight.coasts().iter().map(Vec::len).collect::<Vec<_>>()
            );
            let last = |one: &Itinerary| one.state_at(one.span()[1], Axes::Turning(Frame::Jpl)).unwrap();
            assert!(distance(&last(&track), &last(flight)) < 1e-9, "{format}");
            assert_close(track.delta_v_m_s().unwrap(), flight.delta_v_m_s().unwrap(), 1e-6);
            assert!(json(&track)["largest_miss_km"].as_f64().unwrap() < 1.0, "{format}: {track}");
        }
    }
    for name in [
        "trajectory.csv",
        "trajectory.json",
        "trajectory.oem",
        "ephemeris.json",
        "journey.json",
        "mission.json",
        "track.json",
    ] {
        Track::read(&std::fs::read(format!("tests/data/v1/{name}")).unwrap()).unwrap();
    }
}

#[test]
fn burns_between_two_states_are_found_and_a_jump_is_no_burn() {
    let keys = "departure=gateway&arrival=L1:northern-halo:30000&burns=2&longest-flight=9&model=ephemeris&epoch=2030-03-01&forces=full&area-to-mass=0.02&turns=1";
    let flight = fly(Command::Transfer, keys);
    for step in [170.0, 3000.0, 50_000.0] {
        // The first burn may be right at time 0.
        let times = (0..)
            .map(|index| -86_000.0 + step * f64::from(index))
            .take_while(|&time| time < flight.span()[1]);
        let rows: Vec<Row> =
            times.map(|time| (time, flight.state_at(time, Axes::Inertial).unwrap())).collect();
        let track = open(horizons(&rows, Layout::Csv, "KM-S", false).as_bytes(), "frame=jpl").unwrap();
        assert_eq!(track.burns().len(), 2, "{track}");
        for (found, flown) in track.burns().iter().zip(flight.burns()) {
            assert_close(found.time - 86_000.0, flown.time, 10.0);
            assert_close(distance(&found.before, &found.after), distance(&flown.before, &flown.after), 1e-4);
        }
    }
    let mut rows = stepped(&GATEWAY, 3600.0, 60);
    let later = fly(Command::Orbit, "place=gateway&model=ephemeris&epoch=2030-03-01");
    rows.splice(
        30..,
        stepped(&later, 3600.0, 60).split_off(30).into_iter().map(|(time, mut state)| {
            state[0] += 20.0;
            state[4] += 1e-4;
            (time, state)
        }),
    );
    let track = open(horizons(&rows, Layout::Csv, "KM-S", false).as_bytes(), "frame=jpl").unwrap();
    assert!(track.burns().is_empty() && track.message().contains("1 jump that no burn explains"), "{track}");
}

#[test]
fn segments_a_moment_apart_have_a_burn_and_holes_and_overlaps_are_told() {
    let rows = stepped(&GATEWAY, 600.0, 30);
    let (time, mut state) = (rows[29].0 + 1e-3, GATEWAY.state_at(rows[29].0 + 1e-3, Axes::Inertial).unwrap());
    state[3] += 2e-3;
    let message = oem(&[&rows[..], &[(time, state)]].concat(), false, ("TDB", 0.0), 5);
    let burns = open(message.as_bytes(), "frame=jpl").unwrap().burns();
    assert_eq!((burns.len(), burns[0].time), (1, rows[29].0));
    assert_close(distance(&burns[0].before, &burns[0].after), 2e-3, 1e-9);

    let overlapping = oem(&rows, false, ("TDB", 0.0), 5) + &oem(&rows[10..20], false, ("TDB", 0.0), 5);
    assert!(open(overlapping.as_bytes(), "frame=jpl").unwrap().message().contains("leaves out 19 states"));

    let low = [1837.4, 0.0, 0.0, 0.0, 1.6335, 0.0];
    let track =
        open(horizons(&[(0.0, low), (4e5, low)], Layout::Csv, "KM-S", false).as_bytes(), "fly=true").unwrap();
    assert!(track.message().contains("1 gap too wide") && !json(&track)["last_miss_km"].is_null(), "{track}");
    assert!(track.shadows().is_empty());
}

#[test]
fn the_area_to_mass_is_fitted_and_said_to_be() {
    let table = horizons(&stepped(&GATEWAY, 1800.0, 400), Layout::Labeled, "KM-S", false);
    let fitted = open(table.as_bytes(), "fly=true&forces=full&area-to-mass=fit").unwrap();
    let file = json(&fitted);
    assert_eq!(file["flown_with"]["area_to_mass_m2_kg"], 0.03);
    assert!(
        file["largest_miss_km"].as_f64().unwrap() < 1e-3
            && fitted.message().contains("fitted to this same path")
    );
    assert_eq!(
        (&file["name"], &file["columns"][7], &file["columns"][8]),
        (&"Probe b".into(), &"jacobi".into(), &"distance_km".into())
    );
    assert!(fitted.message().contains("next to Gateway's orbit") && fitted.burns().is_empty());
    assert!(json(&open(table.as_bytes(), "fly=true").unwrap())["largest_miss_km"].as_f64().unwrap() > 10.0);
}

/// CAPSTONE's states of 2022-11-25 00:00 and 2022-12-01 12:00 TDB around the Moon are from
/// NASA/JPL's Horizons.
#[test]
fn capstone_is_followed_for_a_week_to_a_kilometer() {
    let file = "CCSDS_OEM_VERS = 2.0\nMETA_START\nCENTER_NAME = MOON\nREF_FRAME = ICRF\nTIME_SYSTEM = TDB\nMETA_STOP\n\
        2022-11-25T00:00:00 -16983.14075642353 21213.55842423040 -58035.63045379420 -0.04457645856905286 -0.05137482728591616 0.1416421540429468\n\
        2022-12-01T12:00:00 6130.628843185916 18582.22982260828 -60503.07947725966 -0.009475123996462520 -0.1211080632193254 0.1097915911108479";
    let miss = |keys| json(&open(file.as_bytes(), keys).unwrap())["last_miss_km"].as_f64().unwrap();
    assert_close(miss("fly=true"), 17.0, 0.5);
    assert!(miss("fly=true&forces=full&area-to-mass=0.028") < 1.2);
    assert!(open(file.as_bytes(), "frame=jpl").unwrap().message().contains("next to Gateway's orbit"));
}

#[test]
fn a_real_flight_is_named_as_the_orbit_that_it_was_made_from() {
    for (place, system, turns, family) in [
        ("L1:northern-halo:25000", "earth-moon", 3, "L1:northern-halo"),
        ("dro:50000", "earth-moon", 3, "dro"),
        ("L2:lissajous:18000:C=3.15", "earth-moon", 6, "L2:lissajous"),
        ("L2:southern-halo:400000", "sun-earth", 2, "L2:southern-"),
    ] {
        let flight = fly(
            Command::Orbit,
            &format!("place={place}&system={system}&turns={turns}&model=ephemeris&epoch=2030-03-01"),
        );
        // Without its link, the file does not tell its system.
        let file =
            String::from_utf8(written(&flight, "format=oem")).unwrap().replace("HETEROCLINIC", "OTHER");
        let file = json(&open(file.as_bytes(), "frame=jpl").unwrap());
        let found = file["nearest_orbit"]["place"].as_str().unwrap();
        assert!(
            found.starts_with(family) && file["nearest_orbit"]["is_next_to"] == true,
            "{place}: {}",
            file["message"]
        );
        assert_eq!(
            (file["system"].as_str(), &file["estimated_burns"]),
            (Some(system), &0.into()),
            "{}",
            file["message"]
        );
        Study::default()
            .orbits(
                settings(Command::Orbit, &format!("system={system}")).scenario(),
                found.parse().unwrap(),
                &Progress::default(),
            )
            .unwrap();
    }
}

#[test]
fn a_craft_by_the_moon_is_eclipsed_with_it() {
    // NASA's catalog has the Moon's total eclipse of 2029-06-26 at its greatest at 03:23 TDB.
    let flight = fly(Command::Orbit, "place=dro:2500&turns=8&model=ephemeris&epoch=2029-06-25T12:00");
    let eclipse = flight.shadows().iter().find(|shadow| shadow.kind == ShadowKind::EarthsShadow).unwrap();
    let [start, end] = eclipse.total.unwrap();
    assert_close(0.5 * (start + end), (15.0 * 60.0 + 23.0) * 60.0, 3600.0);
    assert!(eclipse.times[0] < start && eclipse.least_sunlight == Some(0.0));
    assert!(
        flight.message().contains("It is in the Earth's shadow once")
            && flight.message().contains("The Moon hides it from the Earth 8 times"),
        "{flight}"
    );
}

#[test]
fn the_command_line_opens_a_track_and_refuses_what_cannot_be() {
    let folder = TempDir::new().unwrap();
    let folder = folder.path();
    std::fs::write(
        folder.join("table.txt"),
        horizons(&stepped(&GATEWAY, 3600.0, 150), Layout::Csv, "KM-S", false),
    )
    .unwrap();
    assert!(
        run(folder, "track table.txt")
            .stdout
            .starts_with("Probe b, in the Earth–Moon system\n\nIt has 150 states, from 2030-03-01 00:00")
    );
    assert!(
        run(folder, "track table.txt --forces full --output t.bsp")
            .stderr
            .contains("--forces is ignored: it is used only with --fly")
    );
    assert!(std::fs::read(folder.join("t.bsp")).unwrap().starts_with(b"DAF/SPK "));
    assert_refused(folder, "track t.bsp", "t.bsp: the file is a SPICE kernel");
    assert_refused(folder, "track table.txt --system sun-mars", "must be earth-moon or sun-earth");
    assert_refused(folder, "orbit gateway --output g.bsp", "format spk needs real dates");
    assert_refused(folder, "connections --jacobi 3.15 --format spk", "format spk holds one trajectory");
    assert_refused(
        folder,
        "orbit gateway --area-to-mass 1.5",
        "area-to-mass 1.5 is out of range: it must be from 0 to 1",
    );
    assert_refused(folder, "orbit gateway --area-to-mass fit", "\"fit\" is not a finite number");
    assert_refused(folder, "orbit gateway --naif-id 301", "a negative whole number");
    assert!(
        GATEWAY.link().ends_with("&forces=full&area-to-mass=0.03") && Export::default().naif_id.is_none()
    );
}
