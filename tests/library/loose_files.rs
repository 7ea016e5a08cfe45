//! Orbits that are in no table: pasted from code, or written as named values.

use crate::support::{assert_close, distance, seeded};
use crate::tables::{HALOS, assert_halos, read, rows, sample};
use heteroclinic::Transfers;
use proptest::prelude::*;

/// The two halos in a file of each kind, as text before, each row's pattern, and text after.
const FORMS: [[&str; 3]; 26] = [
    ["", "[X, 0.0, Z, 0.0, V, 0.0],  # a halo", ""],
    ["states = np.array([\n", "    [X, 0, Z, 0, V, 0, T],", "])"],
    ["orbits = [\n", "(np.float64(X), 0., np.float64(Z), 0., np.float64(V), 0.),", "]"],
    ["[", " [ X  0.  Z\n   0.  V  0. ]", "]"],
    ["mu = 0.01215058560962404;\ns = [", "X 0 Z 0 V 0; % a halo", "];"],
    ["s = [\n", "X 0 Z ...\n 0 V 0", "]"],
    ["", "s0 = [X; 0; Z; 0; V; 0];", ""],
    ["double s[2][6] = {\n", "  {X, 0, Z, 0, V, 0}, // a halo", "};"],
    ["# x, vx, y, vy, z, vz\n", "[X, 0, 0, V, Z, 0]", ""],
    ["", "X 0 Z 0 V 0  # a halo, 9 : 2", ""],
    [
        "{\"system\": {\"mu\": 0.01215058560962404, \"L2\": {\"x\": 1.15}},\n\"orbits\": [\n",
        "{\"state\": [X, 0, Z, 0, V, 0], \"period\": T},",
        "]}",
    ],
    ["[\n", "{'name': '\\ud83d\\ude80', 'position': {'x': X, 'z': Z}, 'velocity': [0, V, 0]},", "]"],
    ["orbits:\n", "  - x0: X\n    z0: Z\n    ydot0: V\n    size: {z: 0.5}", ""],
    ["", "---\nperiod: T\nic:\n  - X\n  - 0\n  - Z\n  - 0\n  - V\n  - 0", ""],
    ["", "x0 = X; z0 = Z; vy0 = V", ""],
    ["", "[[orbit]]\nr = [X, 0, Z]\nv = [0, V, 0]\nperiod = T", ""],
    ["ORBITS = {'all': [\n", "  {'x0': X, 'z0': Z, 'vy0': V},", "]}"],
    ["", "The halo: z0 = Z, x0 = X, vy0 = V.", ""],
    ["", "[halo]\nz0 = Z\nconst x0 = X;\nvy0 = V", ""],
    ["% mu = 0.0123\nmu = 0.01215058560962404;\n", "s = [X 0 Z 0 V 0];", ""],
    [
        "mu = 0.0123000371 / (1 + 0.0123000371)\n",
        "x0 = np.array([X, 0, Z, 0, V, 0])",
        "t = np.linspace(0, 1.5, 1000)",
    ],
    ["", "r0 = [X 0 Z]; v0 = [0 V 0]; x0 = [r0' v0'];", ""],
    [
        "sigma: [1.0e-5, 1.0e-5, 1.0e-5, 1.0e-6, 1.0e-6, 1.0e-6]\nends:\n",
        "  - any_name: [X, 0, Z, 0, V, 0]",
        "",
    ],
    ["", "orbit = dict(x0=X, z0=Z, vy0=V)", ""],
    ["", "x0: X\nz0: Z\nvy0: V\nnote: a halo: the first of two\n", ""],
    ["value;field;unit\n", "X;x0\nz0;Z;LU\nvy0;;V\nperiod;14.9;days", ""],
];

fn form([before, pattern, after]: [&str; 3]) -> String {
    format!("{before}{}{after}", rows(pattern))
}

#[test]
fn each_form_gives_the_same_orbits() {
    let [[x, z, vy, _], [x2, z2, vy2, _]] = HALOS;
    let others = [
        format!("x0 = [{x}, ...\n  {x2}];\nz0 = [{z},\n {z2}];\nvy0 = [{vy} {vy2}];"),
        format!("x0 = {x}; z0 = {z}; vy0 = {vy};\ntarget = [{x2} 0 {z2} 0 {vy2} 0];"),
        format!("a = [{x}, 0, {z}, 0, {vy}, 0]\nb = [{x2}, 0, {z2}, 0, {vy2}, 0, 3.3473094287257275]"),
        format!("x0: [{x}, 0, {z}, 0, {vy}, 0]\ntarget:\n  x0: [{x2}, 0, {z2}, 0, {vy2}, 0]"),
        format!("x,{x},{x2}\nz,{z},{z2}\nvy,{vy},{vy2}"),
        format!(
            r#"{{"x": {{"0": {x}, "1": {x2}}}, "z": {{"0": {z}, "1": {z2}}}, "vy": {{"0": {vy}, "1": {vy2}}}}}"#
        ),
        format!(r#"{{"columns": ["z", "x", "vy"], "data": [[{z}, {x}, {vy}], [{z2}, {x2}, {vy2}]]}}"#),
    ];
    for text in FORMS.map(form).into_iter().chain(others) {
        for text in [text.replace('\n', "\r\n"), text] {
            let catalog = read(&text, &[]).unwrap_or_else(|error| panic!("{text}: {error}"));
            println!("{text}");
            assert_halos(&catalog);
        }
    }
    assert_halos(&read(&rows("[X, Z, V]"), &[("columns", "x,z,vy")]).unwrap());
}

#[test]
fn the_samples_are_read() {
    assert_eq!(sample("bracketed_rows.txt", &[]).orbits, sample("nrho_no_period.txt", &[]).orbits);
    let orbits = sample("key_value.csv", &[]).orbits;
    assert_eq!((orbits.len(), orbits[0].correction, &orbits[0].reason), (1, None, &None));
    assert_close(orbits[0].jacobi, 3.141_218_9, 1e-7);
    assert_close(orbits[0].period, 3.394_396, 1e-6);
}

#[test]
fn a_z_that_is_missing_is_noted_and_not_taken_from_the_next_orbit() {
    let [x, z, vy, _] = HALOS[0];
    let catalog = read(
        &format!("[planar]\nx0 = 0.8213849\nvy0 = 0.1475143\n[halo]\nz0 = {z}\nx0 = {x}\nvy0 = {vy}"),
        &[],
    )
    .unwrap();
    assert_eq!([catalog.orbits[0].state[2], catalog.orbits[1].state[2]].map(|z| z < -0.01), [false, true]);
    assert!(catalog.notes.concat().contains("no value is named z"));
}

#[test]
fn damage_is_named_with_its_line_and_no_orbit_is_dropped() {
    let two = rows("[X, 0, Z, 0, V, 0],");
    for (text, cause) in [
        (format!("{two}[1 - mu, 0, 0.1, 0, np.sqrt(2), 0.0]"), "line 3: \"1 - mu\""),
        (format!("{two}[1.1, 0, 0.1, 0, 0.2]"), "line 3: its list has 5 values, and the first 6"),
        (format!("{two}[1.1, 0, 0.1, 0, 0.2"), "line 3: its bracket is not closed"),
        (format!("{two}1.1, 0, 0.1, 0, 0.2, 0"), "line 1"),
        (rows("[X, Z, V, T]"), "4 columns and no header"),
        ("x0,1.11\nz0,oops\nvy0,0.2".into(), "line 2: z0 is \"oops\""),
        ("x0,1.11\nz0,\nvy0,0.2".into(), "line 2: z0 is \"\""),
        ("x0 = 432000 km\nvy0 = 0.2 km/s".into(), "must be nondimensional"),
        ("- {x: 1.11, vy: 0.2}\n- {x: 1.12}".into(), "line 2: this orbit lacks x or vy"),
        (
            r#"[{"state": [0.82, 0, 0, 0.13]}, {"state": [1.1, 0, 0.1, 0, 0.2, 0]}]"#.into(),
            "this state has 4 numbers",
        ),
        ("x0 = 1 - mu\nvy0 = 0.2".into(), "line 1: x0 is \"1 - mu\""),
        (format!("mu = 0.01215\n{two}mu = 0.0009"), "a file holds one system"),
        ("a: {mu: 0.01}\nb: {mu: 0.02}\nc: {x: 1.11, vy: 0.2}".into(), "a file holds one system"),
        (r#"{"a": [1.1, 0, 0.1, 0, 0.2, 0], "b": [1.1, 0, 0"#.into(), "cut off"),
        (r#"{"name": "halo"}"#.into(), "has no state"),
        ("[".repeat(100_000), "holds no orbits"),
    ] {
        let message = read(&text, &[]).map(|catalog| catalog.orbits).unwrap_err().to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
}

#[test]
fn saved_transfers_open_with_a_point_in_every_number() {
    let text = include_str!("../data/v1/transfers.json");
    let retyped = text
        .replace("\"format_version\": 1,", "\"format_version\": 1.0,")
        .replace("\"order\":30", "\"order\":30.0");
    assert_eq!(retyped.len(), text.len() + 4);
    assert_eq!(Transfers::read(retyped.as_bytes()), Transfers::read(text.as_bytes()));
}

proptest! {
    #![proptest_config(seeded(150))]

    /// A file that has lost its end may have fewer orbits, or one with fewer digits. It never has another.
    #[test]
    fn a_file_that_is_cut_off_is_refused_or_has_no_other_orbit(kind in 0..FORMS.len(), place: prop::sample::Index) {
        let text = form(FORMS[kind]);
        let cut = &text[..place.index(text.len())];
        for (orbit, [x, z, vy, _]) in read(cut, &[("system", "earth-moon")]).iter().flat_map(|catalog| &catalog.orbits).zip(HALOS) {
            let is_near = distance(&orbit.state, &[x, 0.0, z, 0.0, vy, 0.0]) < if orbit.correction.is_some() { 1e-2 } else { 1e-8 };
            prop_assert!(is_near || orbit.reason.is_some(), "{cut}: {orbit:?}");
        }
    }
}
