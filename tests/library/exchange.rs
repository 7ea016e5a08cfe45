//! Files out and in: sets, trajectories and JPL's orbits, clean and as people save them.

use crate::support::{answer, assert_close, distance, scenario, seeded, study};
use heteroclinic::{
    Answer, ConnectionSet, Export, Frame, OrbitCatalog, OrbitFamily, PeriodicFamily, Point, Progress,
    Selector,
};
use proptest::prelude::*;
use std::sync::LazyLock;

static SMALL: LazyLock<Answer> = LazyLock::new(|| {
    let mut answer = answer(&scenario("energy -1.585 count 8 frame jpl"));
    answer.label(&Progress::default()).unwrap();
    answer
});

fn export(settings: &str) -> Export {
    let mut export = Export::default();
    settings.split(' ').collect::<Vec<_>>().chunks(2).for_each(|pair| export.set(pair[0], pair[1]).unwrap());
    export
}

fn text(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn saved(settings: &str) -> String {
    text(|bytes| export(settings).write_set(SMALL.set(), bytes))
}

/// A table as spreadsheets and editors save it. No cell of it may hold a comma or a quote.
fn retyped(table: &str) -> Vec<Vec<u8>> {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let lines = |change: &dyn Fn(&str) -> String| table.lines().map(change).collect::<Vec<_>>().join("\n");
    let european =
        |cell: &str| if cell.parse::<f64>().is_ok() { cell.replace('.', ",") } else { cell.into() };
    let (header, body) = table.split_once('\n').unwrap();
    let texts = [
        format!("\u{feff}{table}"),
        table.replace(',', "\t").replace('\n', "\r\n"),
        table.replace('\n', "\r"),
        lines(&|line| line.split(',').map(european).collect::<Vec<_>>().join(";")),
        lines(&|line| {
            line.split(',').map(|cell| format!("\"{}\"", european(cell))).collect::<Vec<_>>().join(",")
        }),
        lines(&|line| line.split(',').rev().collect::<Vec<_>>().join(",")),
        format!("{}\n{body}", header.to_uppercase()),
        format!("Orbits for Tuesday, second try\n\n{header}\n\n,,,\n{body}\n\n"),
    ];
    let wide = [utf16(&format!("\u{feff}{table}"), u16::to_le_bytes), utf16(table, u16::to_be_bytes)];
    texts.into_iter().map(String::into_bytes).chain(wide).collect()
}

#[test]
fn a_saved_set_reads_back_exactly_however_it_was_saved() {
    let set = SMALL.set();
    for units in ["nondimensional", "km"] {
        assert_eq!(
            &ConnectionSet::read(saved(&format!("format json units {units}")).as_bytes()).unwrap(),
            set
        );
        for bytes in retyped(&saved(&format!("format csv units {units}"))) {
            let read = ConnectionSet::read(&bytes).unwrap();
            assert_eq!(
                (&read.connections, &read.scenario, read.status),
                (&set.connections, &set.scenario, set.status)
            );
        }
    }
    assert_eq!(
        &ConnectionSet::read(format!("\u{feff}// For Tuesday\n{}", saved("format json")).as_bytes()).unwrap(),
        set
    );
    let json: serde_json::Value = serde_json::from_str(&saved("units km")).unwrap();
    assert_eq!(
        [&json["origin"], &json["link"], &json["state"][3]],
        ["barycenter", "index.html#energy=-1.585&count=8&frame=jpl", "vx"]
    );
    // The reference's closest approach, 0.013785, in JPL's unit of length.
    assert_close(
        json["connections"][1]["min_distance_km"]
            .as_f64()
            .unwrap()
            .min(json["connections"][0]["min_distance_km"].as_f64().unwrap()),
        5372.0,
        1.0,
    );
}

#[test]
fn a_reopened_set_gives_the_same_trajectories_in_either_frame() {
    let reopen = |set| study().reopen(set, &Progress::default()).unwrap();
    let flown =
        |answer: &Answer, selector| answer.trajectory(&answer.select(selector).unwrap()).unwrap().transfer;
    let read = ConnectionSet::read(saved("format csv").as_bytes()).unwrap();
    for selector in [Selector::Highest, Selector::Planar(1), Selector::Index(6)] {
        let (fresh, again) =
            (flown(&SMALL, selector), flown(&reopen(read.clone().in_frame(Frame::Paper)), selector));
        assert_eq!(fresh.len(), again.len());
        for ((_, jpl), (_, [x, y, z, px, py, pz])) in fresh.into_iter().zip(again) {
            assert_close(distance(&jpl, &[-x, -y, z, -(px + y), -(py - x), pz]), 0.0, 1e-9);
        }
    }
    assert!(reopen(read).select(Selector::Index(8)).unwrap_err().to_string().contains("from 1 to 8"));
}

#[test]
fn a_trajectory_reads_back_exactly_and_its_link_selects_it() {
    let (set, connection) = (SMALL.set(), &SMALL.set().connections[5]);
    let trajectory = SMALL.trajectory(connection).unwrap();
    let expected: Vec<Vec<f64>> =
        trajectory.transfer.iter().map(|(time, state)| [&[*time], &state[..]].concat()).collect();
    let file =
        |settings| text(|bytes| export(settings).write_trajectory(set, connection, &trajectory, bytes));
    let json: serde_json::Value = serde_json::from_str(&file("format json")).unwrap();
    assert_eq!(serde_json::from_value::<Vec<Vec<f64>>>(json["states"].clone()).unwrap(), expected);
    let cells = |line: &str| line.split(',').take(7).map(|cell| cell.parse().unwrap()).collect();
    assert_eq!(file("format csv").lines().skip(1).map(cells).collect::<Vec<Vec<f64>>>(), expected);

    let selector = json["link"].as_str().unwrap().split_once("select=").unwrap().1.parse().unwrap();
    assert_close(
        distance(&SMALL.select(selector).unwrap().last_crossing, &connection.last_crossing),
        0.0,
        1e-12,
    );
    for epoch in ["tomorrow", "2030-02-30", "2016-12-31T23:59:60", "2030-01-01T00:00:00\nCOMMENT"] {
        assert!(Export::default().set("epoch", epoch).is_err(), "{epoch}");
    }
}

#[test]
fn a_table_that_a_spreadsheet_rounded_is_refined_onto_the_set() {
    let rounded = |table: &str, decimals: usize| {
        let cell =
            |cell: &str| cell.parse::<f64>().map_or(cell.into(), |value| format!("{value:.decimals$}"));
        table
            .lines()
            .map(|line| line.split(',').map(cell).collect::<Vec<_>>().join(",") + "\n")
            .collect::<String>()
    };
    for settings in
        ["energy -1.585 count 8", "energy -1.575 count 8 polish true frame jpl", "energy -1.562 count 8"]
    {
        let set = answer(&scenario(settings)).into_set();
        let table = text(|bytes| export("format csv").write_set(&set, bytes));
        let read = ConnectionSet::read(rounded(&table, 9).as_bytes()).unwrap();
        assert!(read.connections.iter().all(|one| one.error_estimate.is_infinite()));
        // An unknown error is null in a file, and reads back as unknown.
        let json = text(|bytes| read.write_json(bytes));
        assert!(json.contains("\"error_estimate\":null"));
        assert_eq!(ConnectionSet::read(json.as_bytes()).unwrap().connections, read.connections);

        let refined = study().reopen(read, &Progress::default()).unwrap().into_set();
        assert_eq!((refined.mass_ratio, refined.connections.len()), (set.mass_ratio, set.connections.len()));
        for (after, before) in refined.connections.iter().zip(&set.connections) {
            assert!(
                after.residual <= 1e-10 && after.planar == before.planar && after.polished == before.polished
            );
            assert_close(distance(&after.last_crossing, &before.last_crossing), 0.0, 1e-6);
            assert!(after.error_estimate < 10.0 * before.error_estimate);
        }
        assert!(
            ConnectionSet::read(rounded(&table, 4).as_bytes())
                .unwrap_err()
                .to_string()
                .contains("need at least 7")
        );
    }
}

#[test]
fn in_json_a_whole_number_may_have_a_point() {
    let pointed = [
        ("\"format_version\": 1", ".0"),
        ("\"crossings\": 5", ".0"),
        ("\"count\":8", ".0"),
        ("\"order\":30", "e0"),
    ]
    .iter()
    .fold(saved("format json"), |file, (field, end)| {
        assert!(file.contains(field));
        file.replace(field, &format!("{field}{end}"))
    });
    assert_eq!(&ConnectionSet::read(pointed.as_bytes()).unwrap(), SMALL.set());
    assert!(ConnectionSet::read(pointed.replace("5.0,", "5.5,").as_bytes()).is_err());
}

#[test]
fn an_oem_file_keeps_to_the_standards_limits() {
    let units = "length-km 384400.00000000006 time-s 375190.26000000007 radius-km 1737.1000000000001 keep-out 1.9999999999999998";
    let answer = answer(&scenario(&format!(
        "mass-ratio 0.020000000000000004 energy -1.6100000000000003 method fates count 3 {units}"
    )));
    let connection = answer.select(Selector::Highest).unwrap();
    let file = |settings| {
        text(|bytes| {
            export(settings).write_trajectory(
                answer.set(),
                &connection,
                &answer.trajectory(&connection).unwrap(),
                bytes,
            )
        })
    };
    let oem = file("format oem");
    assert_eq!(oem.lines().map(str::len).max(), Some(254));
    assert!(
        oem.contains("CENTER_NAME = MOON")
            && oem.contains("only a stand-in")
            && !oem.contains("CREATION_DATE = 1970")
    );
    for line in oem.lines().filter(|line| line.starts_with("2000-")) {
        let (date, numbers) = line.split_once(' ').unwrap();
        assert_eq!(date.len(), "2000-01-01T12:00:00.000000".len());
        assert!(
            numbers.split(' ').all(|number| number
                .split('e')
                .next()
                .unwrap()
                .matches(char::is_numeric)
                .count()
                == 16)
        );
    }
    assert!(file("format oem center-name Charon").contains("CENTER_NAME = CHARON\n"));
    assert!(Export::default().set("center-name", "MOON\nREF_FRAME = X").is_err());
}

/// Our own L1 halo at C = 3.16; JPL's first, which lies below L2's energy; and an orbit that circles the Moon.
static ORBITS: LazyLock<[[f64; 8]; 3]> = LazyLock::new(|| {
    let center =
        study().center_manifold(&scenario("jacobi 3.16 frame jpl"), Point::L1, &Progress::default()).unwrap();
    let halo = center
        .periodic_orbits()
        .into_iter()
        .find(|orbit| orbit.family == PeriodicFamily::NorthernHalo)
        .unwrap();
    let ([x, y, z, vx, vy, vz], mu) = (halo.state, 0.012_150_585_609_624_04);
    let circling = (1.0 - mu + 0.02_f64).powi(2) + 2.0 * (1.0 - mu) / 1.02 + 2.0 * mu / 0.02 - 0.64;
    [
        [x, y, z, vx, vy, vz, 3.16, halo.period],
        [
            0.823_390_819_836_514_9,
            0.0,
            9.894_136_623_591e-4,
            0.0,
            0.126_342_729_838_817_97,
            0.0,
            3.174_343_519_330_12,
            2.743_000_798_124_153,
        ],
        [1.0 - mu + 0.02, 0.0, 0.0, 0.0, -0.8, 0.0, circling, 0.157],
    ]
});

fn catalog_csv(orbits: &[[f64; 8]]) -> String {
    let header = "Id ,x0 (LU) ,y0 (LU) ,z0 (LU) ,vx0 (LU/TU) ,vy0 (LU/TU) ,vz0 (LU/TU) ,Jacobi constant (LU2/TU2) ,Period (TU) ,Period (days) ,Mass ratio\n";
    let row = |(id, orbit): (usize, &[f64; 8])| {
        format!("{id},{},12.5,1.215058560962404E-2\n", orbit.map(|value| format!("{value:.16E}")).join(","))
    };
    orbits.iter().enumerate().map(row).fold(header.into(), |table, row| table + &row)
}

fn catalog_json(orbits: &[[f64; 8]]) -> String {
    let cell = |(index, value): (usize, &f64)| {
        if index == 6 { serde_json::json!(value) } else { format!(" {value:e}").into() }
    };
    let data: Vec<Vec<_>> = orbits.iter().map(|orbit| orbit.iter().enumerate().map(cell).collect()).collect();
    let fields = ["x", "y", "z", "vx", "vy", "vz", "jacobi", "period"];
    serde_json::json!({ "system": { "mass_ratio": "1.215058560962404e-02" }, "fields": fields, "data": data })
        .to_string()
}

fn catalog(bytes: &[u8]) -> Result<OrbitCatalog, heteroclinic::Error> {
    OrbitCatalog::read(bytes, &Progress::default())
}

#[test]
fn jpls_orbits_are_listed_with_what_puts_them_out_of_reach() {
    let clean = catalog(catalog_csv(&*ORBITS).as_bytes()).unwrap();
    retyped(&catalog_csv(&*ORBITS)).iter().for_each(|bytes| assert_eq!(catalog(bytes).unwrap(), clean));
    assert!(clean.choose(2).unwrap_err().to_string().contains("below L2's own"));
    assert!(clean.choose(3).unwrap_err().to_string().contains("circles or hugs"));
    assert!(clean.choose(4).unwrap_err().to_string().contains("from 1 to 3"));

    let (halo, asked) = clean.choose(1).unwrap();
    assert_eq!((halo.point, asked.link()), (Some(Point::L1), "#jacobi=3.16".into()));
    let mut all = answer(&asked);
    let nearest = all.nearest_to(halo, &Progress::default()).unwrap().connections;
    all.label(&Progress::default()).unwrap();
    // Of all the tori reached, the smallest around the northern halo are nearest to it.
    let around = |orbit: &heteroclinic::EndOrbit| orbit.family == OrbitFamily::NorthernQuasiHalo;
    let heights = all
        .set()
        .connections
        .iter()
        .filter_map(|one| one.arrival_orbit)
        .filter(around)
        .map(|orbit| orbit.amplitudes[2]);
    let first = nearest.iter().find(|one| !one.exact).unwrap().arrival_orbit.filter(around).unwrap();
    assert_close(first.amplitudes[2] / heights.fold(1.0, f64::min), 1.0, 0.03);
}

#[test]
fn what_is_ambiguous_is_named_with_its_line() {
    let table = catalog_csv(&*ORBITS);
    for (changed, cause) in [
        (
            table.replace("12.5,", "12,5,").replace("Mass ratio\n", "Mass ratio\r\n\r\n"),
            "line 3: it has 12 cells and the header 11",
        ),
        (table.replace("Period (days)", "period"), "line 1: columns 9 and 10 are both period"),
        (table.replace("x0 (LU) ,y0", "x0 (km) ,y0"), "line 1: column \"x0 (km)\" has a physical unit"),
        (
            table.replacen("3.1743", "3,174.3", 1).replacen(",3,174.3", ",\"3,174.3", 1).replacen(
                "E0,2.743",
                "E0\",2.743",
                1,
            ),
            "line 3: \"3,174.3",
        ),
        (table[..table.len() - 9].into(), "line 4: \"1.2150585609\" in column 11"),
    ] {
        let message = catalog(changed.as_bytes()).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    let mut contradictory = ORBITS[0];
    contradictory[6] += 1e-3 + 1e-9;
    let orbit = &catalog(catalog_csv(&[contradictory]).as_bytes()).unwrap().orbits[0];
    assert!(orbit.reason.is_none() && orbit.warnings[0].contains("not the one listed"));
    let later = saved("format json").replace("\"format_version\": 1", "\"format_version\": 2");
    assert!(ConnectionSet::read(later.as_bytes()).unwrap_err().to_string().contains("format version 2"));
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn any_orbits_read_back_the_same(orbits in prop::collection::vec(prop::array::uniform8(prop::num::f64::NORMAL | prop::num::f64::ZERO), 1..4)) {
        for file in [catalog_csv(&orbits), catalog_json(&orbits)] {
            let read = catalog(file.as_bytes()).unwrap().orbits;
            prop_assert!(read.iter().map(|orbit| [&orbit.state[..], &[orbit.jacobi, orbit.period]].concat()).eq(orbits.iter().map(|orbit| orbit.to_vec())));
        }
    }

    #[test]
    fn any_values_of_a_set_read_back_the_same(values in prop::array::uniform5(prop::num::f64::NORMAL | prop::num::f64::SUBNORMAL), format in "json|csv") {
        let mut set = SMALL.set().clone();
        let one = &mut set.connections[3];
        [one.time_of_flight, one.min_distance, one.max_z, one.residual, one.error_estimate] = values;
        let file = text(|bytes| export(&format!("format {format}")).write_set(&set, bytes));
        prop_assert_eq!(ConnectionSet::read(file.as_bytes()).unwrap().connections, set.connections);
    }

    /// A table that is cut between two rows is a shorter table.
    #[test]
    fn a_file_that_is_cut_off_is_an_error(place: prop::sample::Index) {
        let cut = |file: &str| file.as_bytes()[..place.index(file.trim_end().len())].to_vec();
        let is_between_rows = |file: &str| { let end = place.index(file.trim_end().len()); file[end.saturating_sub(1)..=end].contains('\n') };
        prop_assert!(ConnectionSet::read(&cut(&saved("format json"))).is_err() && catalog(&cut(&catalog_json(&*ORBITS))).is_err());
        prop_assert!(is_between_rows(&saved("format csv")) || ConnectionSet::read(&cut(&saved("format csv"))).is_err());
    }

    #[test]
    fn a_state_that_is_altered_is_an_error(row in 0..8_usize, component in 0..6_usize, change in 1e-2..1.0) {
        let mut set = SMALL.set().clone();
        let value = &mut set.connections[row].last_crossing[component];
        *value += change * value.signum();
        prop_assert!(ConnectionSet::read(text(|bytes| set.write_json(bytes)).as_bytes()).is_err());
    }

    #[test]
    fn any_damage_is_read_or_refused_in_one_short_line(place: prop::sample::Index, junk in prop::collection::vec(any::<u8>(), 0..6), lost in 0..40_usize) {
        for file in [saved("format json"), saved("format csv"), catalog_csv(&*ORBITS), catalog_json(&*ORBITS)] {
            let (mut bytes, start) = (file.clone().into_bytes(), place.index(file.len()));
            bytes.splice(start..(start + lost).min(file.len()), junk.clone());
            for error in [ConnectionSet::read(&bytes).err(), catalog(&bytes).err()].into_iter().flatten() {
                prop_assert!(error.to_string().len() < 700 && !error.to_string().contains('\n'), "{error}");
            }
        }
    }
}
