//! People's own tables of orbits, in `tests/data/tables` and as they might be retyped.

use crate::command_line::{assert_refused, run};
use crate::fates::Oracle;
use crate::support::{assert_close, distance, seeded};
use heteroclinic::{Error, Frame, OrbitCatalog, Point, Progress, System, TableOptions};
use proptest::prelude::*;
use tempfile::TempDir;

/// Two L2 halos by symmetric shooting, at C = 3.15 and 3.12: x, z, vy and the period.
pub const HALOS: [[f64; 4]; 2] = [
    [1.1185625635164647, -0.015825741649475915, 0.1813251735611079, 3.4115589868152574],
    [1.0936218252610994, -0.05644159447234473, 0.25118954244248726, 3.3473094287257275],
];
const DE430: f64 = 0.012150584269940356;

pub fn path(name: &str) -> String {
    format!("{}/tests/data/tables/{name}", env!("CARGO_MANIFEST_DIR"))
}

pub fn read(text: &str, settings: &[(&str, &str)]) -> Result<OrbitCatalog, Error> {
    let mut options = TableOptions::default();
    for (key, value) in settings {
        options.set(key, value)?;
    }
    OrbitCatalog::read_with(text.as_bytes(), &options, &Progress::default())
}

pub fn sample(name: &str, settings: &[(&str, &str)]) -> OrbitCatalog {
    read(&std::fs::read_to_string(path(name)).unwrap(), settings).unwrap()
}

#[track_caller]
pub fn assert_halos(catalog: &OrbitCatalog) {
    assert_eq!((catalog.scenario.system().unwrap(), catalog.orbits.len()), (System::EARTH_MOON, 2));
    for ((orbit, [x, z, vy, period]), jacobi) in catalog.orbits.iter().zip(HALOS).zip([3.15, 3.12]) {
        assert_eq!((orbit.point, &orbit.reason), (Some(Point::L2), &None));
        assert_close(distance(&orbit.state, &[x, 0.0, z, 0.0, vy, 0.0]), 0.0, 1e-9);
        assert_close(distance(&[orbit.jacobi, orbit.period], &[jacobi, period]), 0.0, 1e-8);
    }
}

/// The two halos in a row's pattern, where X, Z, V, T and C stand for their values.
pub fn rows(pattern: &str) -> String {
    let row = |(halo, jacobi): (&[f64; 4], f64)| {
        let values = halo.iter().chain([&jacobi]);
        "XZVTC"
            .chars()
            .zip(values)
            .fold(pattern.to_owned(), |row, (key, value)| row.replace(key, &value.to_string()))
            + "\n"
    };
    HALOS.iter().zip([3.15, 3.12]).map(row).collect()
}

#[test]
fn columns_are_known_by_any_usual_name_or_by_their_number() {
    assert_halos(&sample("symmetric_columns.txt", &[]));
    assert_halos(&sample("no_header.txt", &[]));
    for (above, pattern) in [
        ("Rx,Ry,Rz,Vx,Vy,Vz,JC,Period", "X,0,Z,0,V,0,C,T"),
        ("x0;z0;yDot0;JacobiValue;MassParameter", "X;Z;V;C;0.01215058560962404"),
        ("# Made on 2024-03-01, run 7\n# 1.0 2.0 3.0\n# x, z, vy, T", "X Z V T"),
        (
            "Halos; x and vy at the crossing\ntolerance 1e-12 1e-13 1e-14\n\nName  x (LU)  z (LU)  dy/dt (LU/TU)  Jacobi constant",
            "big halo  X  Z  V  C",
        ),
        ("x,z,vy,period,jacobi,id\nLU,LU,LU/TU,TU,-,", "X,Z,V,T,,"),
        ("x,z,vy,period\n[nd],[nd],[nd],days", "X,Z,V,14.9"),
        ("| ẏ | x | z |\n|---|---|---|", "| V | X | Z |"),
        ("t,x,y,z,vx,vy,vz", "0,X,0,Z,0,V,0"),
        ("Two halos", "X\t0\tZ\t0\tV\t0"),
    ] {
        let text = format!("{above}\n{}", rows(pattern));
        assert_halos(&read(&text, &[]).unwrap_or_else(|error| panic!("{text}: {error}")));
    }
    assert_halos(&read(&rows("X Z V T").replace('.', ","), &[("columns", "x,z,vy,period")]).unwrap());
    assert_halos(&read(&format!("a,b,c,d\n{}", rows("7,X,Z,V")), &[("columns", "skip, x, z, vy")]).unwrap());
}

#[test]
fn what_cannot_be_told_is_asked_for() {
    for (text, settings, cause) in [
        (rows("X Z V T"), &[][..], "4 columns and no header: name them, as in --columns"),
        (format!("a,b,c,d,e,f\n{}", rows("Z,X,0,0,V,0")), &[], "not understood: name them"),
        (rows("X Z V T"), &[("columns", "x,y,z,vy,period")], "it has 4 columns, and 5 are named"),
        (rows("X Z V T"), &[("columns", "x,z,speed,period")], "column \"speed\" is unknown"),
        (format!("x,z,vy\nkm,km,km/s\n{}", rows("X,Z,V")), &[], "must be nondimensional"),
        (format!("x,z,vy,period\noops,oops,oops,3.4\n{}", rows("X,Z,V,T")), &[], "line 2: \"oops\""),
        (format!("x,z,vy\n#DIV/0!,0.1,0.2\n{}", rows("X,Z,V")), &[], "line 2: \"#DIV/0!\""),
        ("x,z,vy\n0.5,0.25,0.125".into(), &[], "give it with --mass-ratio or --system"),
        (format!("x,z,vy,mu\n{}", rows("X,Z,V,0.01215")), &[("mass-ratio", "0.1")], "not the file's own"),
        (
            r#"{"signature": {}, "count": "0", "warning": "No matching records"}"#.into(),
            &[],
            "says: No matching records",
        ),
    ] {
        let message = read(&text, settings).unwrap_err().to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
    let swapped = read(&rows("X 0 Z 0 V 0 C"), &[]).unwrap();
    assert!(swapped.orbits[0].warnings[0].contains("its period is 3.411559, not the one listed"));
}

#[test]
fn a_mass_ratio_near_a_named_one_is_kept_and_gets_its_names_and_units() {
    let noted =
        format!("Earth-Moon, mu = {DE430}\n{}", std::fs::read_to_string(path("dotted_names.csv")).unwrap());
    for catalog in [
        sample("de430_mass_ratio.csv", &[]),
        sample("de430_mass_ratio.csv", &[("system", "earth-moon")]),
        sample("no_mass_ratio.csv", &[("mass-ratio", "0.012150584269940356")]),
        sample("dotted_names.csv", &[]),
        read(&noted, &[]).unwrap(),
    ] {
        let (system, orbit) = (catalog.scenario.system().unwrap(), &catalog.orbits[0]);
        assert_close(system.mass_ratio(), DE430, 1e-11);
        assert_eq!(
            (system.title(), system.length_km()),
            ("Earth–Moon".into(), System::EARTH_MOON.length_km())
        );
        assert_eq!((orbit.point, orbit.correction, &orbit.reason), (Some(Point::L2), None, &None));
        assert_close(orbit.jacobi, 3.162_238_430_9, 1e-10);
    }
    assert_eq!(
        sample("no_mass_ratio.csv", &[("system", "earth-moon")]).scenario.system().unwrap(),
        System::EARTH_MOON
    );
}

#[test]
fn a_jacobi_column_may_include_the_mass_term() {
    let mu = System::EARTH_MOON.mass_ratio();
    let [x, z, vy, _] = HALOS[0];
    let catalog = read(&format!("x,z,vy,C\n{x},{z},{vy},{}", 3.15 + mu * (1.0 - mu)), &[]).unwrap();
    assert_close(catalog.choose(1).unwrap().0.jacobi, 3.15, 1e-9);
}

#[test]
fn the_command_shows_a_correction_and_needs_only_the_necks_that_it_uses() {
    let folder = TempDir::new().unwrap();
    let listing = run(folder.path(), &format!("import {}", path("four_decimals.csv"))).stdout;
    assert!(listing.contains("around L2; corrected by") && listing.contains("e-5"), "{listing}");
    assert_close(sample("four_decimals.csv", &[]).orbits[0].jacobi, 3.15, 1e-4);

    let closed = format!("import {} --row 1", path("l1_halo_closed_l2_neck.csv"));
    assert_refused(folder.path(), &closed, "below L2's own");
    assert!(
        run(folder.path(), &format!("{closed} --from L1 --to L1 --count 50"))
            .stdout
            .contains("The other 10 connections only come near it")
    );
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn a_rounded_state_anywhere_on_a_halo_is_corrected_by_about_its_rounding(halo in 0..2_usize, share in 0.0..1.0, decimals in 4..8_usize, has_period: bool) {
        let ([x, z, vy, period], oracle) = (HALOS[halo], Oracle { mu: System::EARTH_MOON.mass_ratio() });
        let start = Frame::Jpl.of_paper_state(oracle.after(Frame::Jpl.to_paper_state([x, 0.0, z, 0.0, vy, 0.0]), share * period));
        let cells: Vec<String> = start.iter().chain(has_period.then_some(&period)).map(|value| format!("{value:.decimals$}")).collect();
        let catalog = read(&cells.join(" "), &[]).unwrap();
        let orbit = catalog.choose(1).unwrap().0;
        prop_assert!(orbit.correction.unwrap() < 2.0 * 10_f64.powi(-(decimals as i32)));
        let paper = Frame::Jpl.to_paper_state(orbit.state);
        assert_close(distance(&oracle.after(paper, orbit.period), &paper), 0.0, 1e-8);
    }
}
