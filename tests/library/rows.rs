//! A state that closes is an orbit, whatever else its row says; and what keeps an orbit from serving.

use crate::command_line::{assert_refused, run};
use crate::fates::Oracle;
use crate::support::{assert_close, scenario, seeded};
use crate::tables::{HALOS, path, read, sample};
use crate::transfers::search;
use heteroclinic::{Frame, OrbitChoice, Progress, Study, TransferQuery};
use proptest::prelude::*;
use tempfile::TempDir;

const HALO: &str = "L2:northern-halo:15250";
/// From JPL's catalog, a southern L2 halo that passes 29 km from the Moon's center.
const THROUGH_THE_MOON: &str =
    "0.9891560871698523 0 -0.11092405206427565 0 -0.013160887715572393 0 0.7191707018171736";
/// Near Gateway's orbit, 3,200 km from the Moon's center at its closest.
const RECTILINEAR: &str = "1.02134_0_-0.18162_0_-0.10176_0_1.50206";

#[test]
fn columns_that_are_not_named_are_passed_over() {
    let catalog = sample("thirteen_columns.txt", &[("columns", "x,y,z,vx,vy,vz,period")]);
    assert_close(catalog.choose(1).unwrap().0.jacobi, 3.149_606, 1e-6);
    assert!(catalog.notes.concat().contains("leave out the last 6 columns"));
}

#[test]
fn the_period_is_the_least_and_any_other_earns_a_warning() {
    // These two states are 3e-3 off their family, so which member is next to them is settled only to about this.
    let orbits = sample("nrho_no_period.txt", &[]).orbits;
    assert_close(orbits[0].period, 1.461_211, 1e-4);
    assert_close(orbits[2].period, 1.544_363, 1e-4);

    let [x, z, vy, period] = HALOS[0];
    for (listed, warning) in [
        (2.0 * period, "which is 2 turns"),
        (3.0 * period, "which is 3 turns"),
        (0.5 * period, "which is half a turn"),
        (3.42, "not the one listed, 3.42"),
        (14.9, "not the one listed, 14.9"),
        (-1.0, "not the one listed, -1.0"),
        (500.0, "not the one listed, 500.0"),
    ] {
        let catalog = read(&format!("x,z,vy,period\n{x},{z},{vy},{listed:?}"), &[]).unwrap();
        let (orbit, _) = catalog.choose(1).unwrap();
        assert_close(orbit.period, period, 1e-9);
        assert!(orbit.warnings.concat().contains(warning), "{listed}: {:?}", orbit.warnings);
    }
    for right in ["3.4", "3.412", "0"] {
        assert!(
            read(&format!("x,z,vy,period\n{x},{z},{vy},{right}"), &[]).unwrap().orbits[0].warnings.is_empty()
        );
    }
}

#[test]
fn another_jacobi_constant_earns_a_warning() {
    let catalog = sample("other_jacobi.csv", &[]);
    assert_close(catalog.choose(1).unwrap().0.jacobi, 3.145_510_9, 1e-7);
    let folder = TempDir::new().unwrap();
    let routes =
        run(folder.path(), &format!("import {} --row 1 --count 20 --order 16", path("other_jacobi.csv")));
    assert!(
        routes.code == 0 && routes.stderr.contains("not the one listed, 3.15766152"),
        "{}",
        routes.stderr
    );
}

#[test]
fn the_sun_and_the_earth_are_known_with_the_moon_and_without() {
    let with = sample("sun_earth_two_points.txt", &[]);
    assert_close(with.scenario.system().unwrap().mass_ratio(), 3.040_42e-6, 1e-13);
    for row in [1, 2] {
        let (orbit, _) = with.choose(row).unwrap();
        assert_close(orbit.jacobi, 3.000_846_88, 1e-8);
        assert_close(orbit.period, 3.086_915, 1e-6);
    }
    let without = sample("earth_without_moon.csv", &[]).scenario.system().unwrap();
    assert_eq!(
        (without.title().as_str(), without.mass_ratio(), without.length_km()),
        ("Sun–Earth", 3.003_480_6e-6, Some(149_597_870.7))
    );
}

#[test]
fn a_planar_state_alone_fits_no_mass_ratio() {
    let catalog = read("x,z,vy\n0.8213849,0,0.1476143", &[]).unwrap();
    assert_eq!((&catalog.scenario, catalog.orbits[0].correction.is_some()), (&Default::default(), true));
}

/// Arenstorf's orbit. In systems near its own it starts deep inside the Moon.
#[test]
fn an_orbit_far_from_the_points_is_found_without_its_period() {
    let state = "x = 0.994\nvy = -2.00158510637908252240537862224";
    let catalog = read(state, &[("mass-ratio", "0.012277471")]).unwrap();
    assert_close(catalog.orbits[0].period, 17.065_216_560_157_96, 1e-8);
    assert!(read(state, &[]).unwrap_err().to_string().contains("give it with --mass-ratio"));
}

#[test]
fn the_listing_says_what_each_row_serves_for() {
    let folder = TempDir::new().unwrap();
    let listing = run(folder.path(), &format!("import {}", path("nrho_four_decimals.csv"))).stdout;
    assert!(
        listing.contains("1 of 1 orbits within reach of transfers, and none of free routes"),
        "{listing}"
    );
    assert!(listing.contains("transfers; no free routes, since it circles or hugs"), "{listing}");
}

#[test]
fn a_refusal_gives_the_cause_that_matters_most() {
    let folder = TempDir::new().unwrap();
    // A northern L1 halo from JPL's catalog, which has complex multipliers too.
    let complex = "0.7071992993552857 0 0.687977147308974 0 0.2867160242915473 0 2.9702896700664483";
    for (state, cause) in
        [(THROUGH_THE_MOON, "passes through the Moon, 29.07 km"), (complex, "passes through the Moon")]
    {
        std::fs::write(folder.path().join("row.txt"), state).unwrap();
        assert_refused(folder.path(), &format!("transfer --departure {HALO} --arrival row.txt:1"), cause);
        let orbit = &read(state, &[]).unwrap().orbits[0];
        assert!(
            [&orbit.reason, &orbit.transfer_reason].iter().all(|why| why.as_ref().unwrap().contains(cause))
        );
    }
    // Beside a smaller Moon it serves for two burns.
    let both = format!("transfer --departure {HALO} --arrival {} --radius-km 680", complex.replace(' ', "_"));
    assert_refused(folder.path(), &format!("{both} --burns 1"), "complex multipliers");
}

#[test]
fn an_end_is_too_low_only_for_a_limit_that_was_given() {
    let list = search("longest-flight 60", HALO, RECTILINEAR).unwrap();
    let radius = list.scenario.system().unwrap().radius();
    assert!((radius..2.0 * radius).contains(&list.least_distance) && !list.transfers.is_empty());
    assert!(search("keep-out 2.5", HALO, RECTILINEAR).unwrap_err().to_string().contains("itself passes 3,"));
}

#[test]
fn a_state_is_typed_in_any_way_with_or_without_its_period() {
    let state = "0.8213849_0.0_0.0_0.0_0.1475143_0.0";
    for text in [
        "0.8213849,0,0,0,0.1475143,0",
        "0.8213849 0 0 0 0.1475143 0",
        "[0.8213849, 0., 0., 0., 0.1475143, 0.]",
        "[0.8213849; 0; 0; 0; 0.1475143; 0];",
        "0,8213849 0 0 0 0,1475143 0",
    ] {
        assert_eq!(text.parse::<OrbitChoice>().unwrap().to_string(), state, "{text}");
    }
    for text in ["0.82,0,0,0,0.14", "0.82,0,0,0,0.14,0,2.7,3.1", "0.82,,0,0,0.14,0,2.7"] {
        assert!(text.parse::<OrbitChoice>().is_err(), "{text}");
    }
    let warnings = ["", "_5.526598"].map(|period| {
        let list = search("longest-flight 1", HALO, &format!("{state}{period}")).unwrap();
        assert_close(list.arrival_orbit.period, 2.763_299, 1e-6);
        list.warnings.concat()
    });
    assert!(!warnings[0].contains("period") && warnings[1].contains("which is 2 turns"));
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn any_mass_ratio_is_fitted_to_one_state(exponent in -7.0..-0.6_f64, point in "L[12]", height in 0.02..0.08, share in 0.0..0.5, decimals in 8..16_i32) {
        let mu = 10_f64.powf(exponent);
        let scale = (mu / 0.01215).cbrt();
        let mut query = TransferQuery::default();
        for key in ["departure", "arrival"] {
            query.set(key, &format!("{point}:northern-halo:{}", height * scale * (1.0 - mu))).unwrap();
        }
        let asked = scenario(&format!("mass-ratio {mu} longest-flight 0.01"));
        let halo = Study::default().transfers(&asked, &query, &Progress::default()).unwrap().departure_orbit;
        let state = Frame::Jpl.of_paper_state(Oracle { mu }.after(halo.state, share * halo.period));
        let catalog = read(&state.map(|value| format!("{value:.*}", decimals as usize)).join(" "), &[]).unwrap();
        assert_close(catalog.scenario.system().unwrap().mass_ratio() / mu, 1.0, 1e-7 + 100.0 * 10_f64.powi(-decimals) / scale);
        assert_close(catalog.orbits[0].period, halo.period, 1e-4);
    }
}
