//! Periodic orbits by their names: against other people's orbits, a separate integrator, and the problem's symmetries.

use crate::command_line::{assert_refused, run};
use crate::fates::Oracle;
use crate::support::{assert_close, days_since_2000, distance, scenario, seeded};
use heteroclinic::{
    Bifurcation, Command, DescribedOrbit, Error, Frame, Itinerary, OrbitCatalog, OrbitFamily, Orbits,
    Progress, Settings, Study, System,
};
use nalgebra::{Matrix6, Vector6};
use proptest::prelude::*;
use serde_json::Value;
use tempfile::TempDir;

const FAMILIES: [&str; 11] = [
    "L1:planar-lyapunov",
    "L2:planar-lyapunov",
    "L1:vertical-lyapunov",
    "L2:vertical-lyapunov",
    "L1:northern-halo",
    "L2:southern-halo",
    "L1:axial",
    "L2:axial",
    "L2:southern-butterfly",
    "dro",
    "dpo",
];

fn ask(settings: &str, place: &str) -> Result<Orbits, Error> {
    Study::default().orbits(&scenario(settings), place.parse()?, &Progress::default())
}

fn one(settings: &str, place: &str) -> DescribedOrbit {
    let mut found = ask(settings, place).unwrap().orbits;
    assert_eq!(found.len(), 1, "{place}");
    found.remove(0)
}

fn text_of(numbers: &[f64]) -> String {
    numbers.iter().map(f64::to_string).collect::<Vec<_>>().join("_")
}

fn flown(place: &str, epoch: &str, turns: usize) -> Result<Itinerary, Error> {
    let keys = [("place", place), ("model", "ephemeris"), ("epoch", epoch), ("turns", &turns.to_string())];
    Study::default().fly(&Settings::read(Command::Orbit, keys)?, &Progress::default())
}

/// The seconds from its epoch and the km from the center of each closest approach, by the listed states.
fn passes(flight: &Itinerary) -> Vec<(f64, f64)> {
    let heights: Vec<(f64, f64)> =
        flight.coasts()[0].iter().map(|(time, state)| (*time, distance(&state[..3], &[0.0; 3]))).collect();
    heights.windows(3).filter(|three| three[1].1 < three[0].1.min(three[2].1)).map(|three| three[1]).collect()
}

#[test]
fn the_orbits_of_missions_are_those_of_a_separate_program() {
    let reference: Value = serde_json::from_str(include_str!("../data/orbits.json")).unwrap();
    let km = System::EARTH_MOON.length_km().unwrap();
    for theirs in reference["orbits"].as_array().unwrap() {
        let ours = one("frame jpl", theirs["name"].as_str().unwrap());
        let number = |name: &str| theirs[name].as_f64().unwrap();
        let state: [f64; 6] = serde_json::from_value(theirs["jpl_state"].clone()).unwrap();
        assert!(distance(&ours.state, &state) < 1e-8, "{ours:?}");
        assert_close(ours.period, number("period"), 1e-8);
        assert_close(ours.jacobi, number("jacobi"), 1e-8);
        assert_close(ours.stability_index / number("stability_index"), 1.0, 1e-7);
        assert_close(ours.amplitudes[2], number("z_amplitude_km") / km, 1e-8);
        assert_close(ours.min_distance, number("closest_km") / km, 1e-8);
    }
    assert_eq!(one("frame jpl", "NRHO"), one("frame jpl", "L2 : Southern Halo : resonance = 18:4"));
}

/// Each is x, z and vy on y = 0, the period and the stability index, from JPL's Three-Body Periodic Orbits catalog.
#[test]
fn jpls_orbits_are_found_by_their_periods_and_named_from_their_states() {
    let halo = "L1:northern-halo";
    for (system, family, [x, z, vy, period, index]) in [
        (
            "earth-moon",
            halo,
            [
                0.8233908198365149,
                0.0009894136623591,
                0.12634272983881797,
                2.743000798124153,
                1180.40653338576,
            ],
        ),
        (
            "earth-moon",
            halo,
            [0.838856914095035, 0.1542478649026502, 0.2597900064714536, 2.7220357761850353, 42.3747446668749],
        ),
        (
            "earth-moon",
            halo,
            [0.8726199862504923, 0.1904464943504755, 0.2362162813580601, 2.2212545616536374, 1.0],
        ),
        (
            "earth-moon",
            halo,
            [0.9334009238592789, 0.2475575514782195, 0.0903104750077051, 1.9245670210479795, 2.8700850899209],
        ),
        (
            "earth-moon",
            "L1:planar-lyapunov",
            [0.6447892149384851, 0.0, 0.7644263661452254, 6.552137785089717, 53.6813320056836],
        ),
        ("saturn-titan", "dro", [1.0368561479088847, 0.0, -0.1262031016144154, 2.236527442831182, 1.0]),
    ] {
        let settings = format!("system {system} frame jpl");
        let named = one(&settings, &text_of(&[x, 0.0, z, 0.0, vy, 0.0]));
        assert!(named.place.starts_with(family), "{named:?}");
        assert_close(named.period, period, 1e-8);

        let days = period * System::named(system).unwrap().time_days().unwrap();
        let Orbits { orbits, others, warnings, .. } =
            ask(&settings, &format!("{family}:period={days}")).unwrap();
        assert_eq!(warnings.len(), others.len());
        let ours = orbits.iter().chain(&others).find(|own| (own.jacobi - named.jacobi).abs() < 1e-8).unwrap();
        assert!(family == "dro" || distance(&ours.state, &[x, 0.0, z, 0.0, vy, 0.0]) < 1e-7, "{ours:?}");
        assert_close(ours.stability_index / index, 1.0, 1e-6);
    }
}

#[test]
fn an_orbit_is_named_by_its_family_and_not_by_its_looks() {
    let mu = "system earth-moon mass-ratio 0.012150584270572";
    for (settings, state, name) in [
        (mu, "1.060820806800189_0_0_0_0.4126719472859519_0", "distant prograde orbit"),
        (mu, "1.100554841329441_0_0_0_0.2702199577829618_0", "L2 planar Lyapunov orbit"),
        (mu, "0.86975081578361_0_0_0_-0.2703857273991174_0_7.138022234549252", "periodic orbit"),
        ("frame jpl", "1.0301513_0_0_0_0.7030025_0.1552945_4.312367", "L2 axial orbit"),
        ("frame jpl", "1.0301513_0_0_0_0.7030025_-0.1552945_4.312367", "L2 axial orbit"),
        ("frame jpl", "1.02134_0_0.18162_0_-0.10176_0_1.50206", "L2 northern halo orbit"),
    ] {
        assert_eq!(one(settings, state).name, name);
    }
    let query = "transfer --departure 1.0301513_0_0_0_0.7030025_0.1552945_4.312367 --arrival dpo:C=3.13 --longest-flight 1";
    let summary = run(TempDir::new().unwrap().path(), query).stdout;
    assert!(
        summary.contains("from  L2 axial orbit") && summary.contains("to    distant prograde orbit"),
        "{summary}"
    );
}

#[test]
fn a_size_that_two_members_have_gives_the_first_and_names_the_other() {
    for (size, index) in [("70778", 29.3), ("C=3.04719", 45.3)] {
        let found = ask("frame jpl", &format!("L2:southern-halo:{size}")).unwrap();
        assert_close(found.orbits[0].stability_index, index, 0.05);
        let [warning] = &found.warnings[..] else { panic!("{:?}", found.warnings) };
        let other = ask("frame jpl", warning.rsplit(' ').next().unwrap()).unwrap();
        assert!(warning.starts_with("A near-rectilinear") && other.warnings.is_empty());
        assert!(
            distance(&other.orbits[0].state, &found.others[0].state) < 1e-7
                && other.orbits[0].stability_index < 1.4
        );
    }
}

/// A listing is a far denser search than the continuation's own steps.
#[test]
fn a_size_has_as_many_members_as_the_listing_shows_and_its_range_is_the_listings() {
    let km = System::EARTH_MOON.length_km().unwrap();
    let days = System::EARTH_MOON.time_days().unwrap();
    for family in ["L1:northern-halo", "L2:southern-halo", "L2:northern-butterfly"] {
        let rows = ask("frame jpl", family).unwrap().orbits;
        for (key, column) in [("", 0), ("closest=", 1), ("period=", 2), ("C=", 3)] {
            let size_of = |row: &DescribedOrbit| {
                [row.amplitudes[2] * km, row.min_distance * km, row.period * days, row.jacobi][column]
            };
            let sizes: Vec<f64> = rows.iter().map(size_of).collect();
            // Just short of each turn two members lie close together.
            let turns = sizes.windows(3).filter(|three| (three[1] - three[0]) * (three[2] - three[1]) < 0.0);
            for size in turns
                .map(|three| three[1] + 1e-3 * (three[0] - three[1]))
                .chain([0.5 * (sizes[40] + sizes[41])])
            {
                let crossings = sizes.windows(2).filter(|pair| (pair[0] < size) != (pair[1] < size)).count();
                assert_eq!(
                    ask("frame jpl", &format!("{family}:{key}{size}")).unwrap().others.len() + 1,
                    crossings,
                    "{family} {key}{size}"
                );
            }

            let refusal =
                ask("frame jpl", &format!("{family}:{key}1e7")).unwrap_err().to_string().replace(',', "");
            let range = refusal.split_once(" from ").unwrap().1.split(' ');
            let ends: Vec<f64> =
                range.filter_map(|word| word.trim_end_matches('.').parse().ok()).take(2).collect();
            let listed = [
                sizes.iter().copied().fold(f64::MAX, f64::min),
                sizes.iter().copied().fold(f64::MIN, f64::max),
            ];
            for (end, listed) in ends.into_iter().zip(listed) {
                assert!((end - listed).abs() < 0.01 * (sizes[60].abs() + listed), "{refusal}");
                assert!(end == 0.0 || ask("frame jpl", &format!("{family}:{key}{end}")).is_ok(), "{refusal}");
            }
        }
    }
}

#[test]
fn every_system_has_each_family_whole_or_says_why_not() {
    let mut missing = Vec::new();
    for system in System::NAMED.iter().chain([&System::HILL]) {
        let settings = format!("system {} frame jpl", system.key());
        for family in FAMILIES {
            let list = match ask(&settings, family) {
                Ok(list) => list,
                Err(error) => {
                    assert!(error.to_string().ends_with("pass through Phobos"), "{error}");
                    missing.push(family);
                    continue;
                }
            };
            assert!(
                list.orbits.len() >= 120 && !list.message.contains("could not"),
                "{settings}: {}",
                list.message
            );
            assert!(
                list.orbits
                    .iter()
                    .all(|row| row.min_distance > system.radius() && row.place.starts_with(family))
            );
            for row in [&list.orbits[20], &list.orbits[90]] {
                let again = one(&settings, &row.place);
                assert!(
                    distance(&again.state, &row.state) < 1e-6 * (1.0 + distance(&row.state, &[0.0; 6])),
                    "{settings}: {row:?}"
                );
            }
        }
    }
    assert_eq!(missing, ["L1:axial", "L2:axial", "dpo"]);
}

/// The listing finds a branch by the monodromy's traces, and a family its birth by one entry of half a turn's transition matrix.
#[test]
fn hills_families_begin_where_their_parents_branch_and_mirror_each_other() {
    let list = |family| ask("system hill", family).unwrap().orbits;
    let planar = list("L1:planar-lyapunov");
    let branches: Vec<f64> = planar
        .iter()
        .filter(|row| row.bifurcation == Some(Bifurcation::Branch))
        .map(|row| row.jacobi)
        .collect();
    let births = ["L1:northern-halo:0.0001", "L1:axial:0.0001"].map(|place| one("system hill", place).jacobi);
    assert!(branches.len() == 2 && distance(&branches, &births) < 1e-6, "{branches:?}");
    // Hénon's families g and g′ cross there.
    assert_close(list("dpo")[0].jacobi, 4.49999, 0.01);
    // Each point is the other's image, but their families are followed from opposite crossings.
    for family in ["northern-halo:period=2.5", "axial:period=4.2", "planar-lyapunov:C=0"] {
        let [first, second] = ["L1", "L2"].map(|point| one("system hill", &format!("{point}:{family}")));
        assert!(
            distance(&first.amplitudes, &second.amplitudes) < 1e-8
                && (first.jacobi - second.jacobi).abs() < 1e-9
        );
    }
}

/// The multipliers are taken from finite differences of the separate integrator.
#[test]
fn at_each_bifurcation_the_multipliers_do_what_its_name_says() {
    let oracle = Oracle { mu: System::EARTH_MOON.mass_ratio() };
    let mut kinds = Vec::new();
    for family in ["L2:southern-halo", "L2:southern-butterfly", "dro"] {
        for row in ask("frame paper", family).unwrap().orbits.iter().filter(|row| row.bifurcation.is_some()) {
            let fly =
                |offset: Vector6<f64>| oracle.fly(Vector6::from(row.state) + offset, row.period, |_| true);
            let columns: [_; 6] =
                std::array::from_fn(|i| (fly(Vector6::ith(i, 1e-6)) - fly(Vector6::ith(i, -1e-6))) / 2e-6);
            let monodromy = Matrix6::from_columns(&columns);
            // These are the sum and the product of the two values of λ + 1/λ.
            let sum = monodromy.trace() - 2.0;
            let product = 0.5 * (sum * sum - (monodromy * monodromy).trace() - 2.0);
            let miss = match row.bifurcation.unwrap() {
                Bifurcation::PeriodDoubling => product + 2.0 * sum + 4.0,
                Bifurcation::SecondaryHopf => sum * sum - 4.0 * product,
                _ => product - 2.0 * sum + 4.0,
            };
            assert!(miss.abs() < 0.01, "{row:?} misses by {miss}");
            kinds.push(row.bifurcation.unwrap().to_string());
        }
    }
    let of_halos = "period doubling, period doubling, fold, period doubling, period doubling";
    let of_butterflies = "period doubling, period doubling, fold, secondary Hopf";
    assert_eq!(kinds.join(", "), format!("{of_halos}, {of_butterflies}, branch"));
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn any_member_closes_has_its_measures_and_is_named_from_any_of_its_states(
        power in -5.0..-1.0_f64, family in 0..FAMILIES.len(), row in 0..110_usize, phase in 0.0..1.0_f64,
    ) {
        let oracle = Oracle { mu: 10_f64.powf(power) };
        let settings = format!("mass-ratio {}", oracle.mu);
        let member = &ask(&settings, FAMILIES[family]).unwrap().orbits[row];
        let from_body = |state: &Vector6<f64>| distance(&state.as_slice()[..3], &[oracle.mu - 1.0, 0.0, 0.0]);
        let (mut pass, mut farthest, mut widest) = (Vector6::from(member.state), 0.0_f64, 0.0_f64);
        let end = oracle.fly(member.state.into(), member.period, |state| {
            pass = if from_body(state) < from_body(&pass) { *state } else { pass };
            farthest = farthest.max(from_body(state));
            widest = widest.max(state.y.abs());
            true
        });
        assert!(distance(end.as_slice(), &member.state) < 1e-6, "{member:?}");
        // A quick pass is over within a few of the oracle's steps.
        let instant = 1e-3 * from_body(&pass) / oracle.rate(&pass).xyz().norm().max(0.1);
        let nearest = (-50..=50).map(|i| from_body(&oracle.fly(pass, f64::from(i) * instant, |_| true))).fold(f64::MAX, f64::min);
        for (theirs, ours) in [(nearest, member.min_distance), (farthest, member.max_distance), (widest, member.amplitudes[1])] {
            assert_close(theirs / ours, 1.0, 1e-5);
        }
        let later = Frame::Jpl.of_paper_state(oracle.fly(member.state.into(), phase * member.period, |_| true).into());
        let named = one(&settings, &text_of(&[&later[..], &[member.period]].concat()));
        assert_eq!(named.name, member.name);
        assert_close(named.stability_index / member.stability_index, 1.0, 1e-4);
    }
}

#[test]
fn a_familys_table_is_read_back_in_each_format_and_frame() {
    let folder = TempDir::new().unwrap();
    let read = |bytes: &[u8]| OrbitCatalog::read(bytes, &Progress::default()).unwrap();
    for (system, flags, file) in [
        ("earth-moon", "--frame paper", "a.csv"),
        ("saturn-titan", "--frame jpl --units km", "b.csv"),
        ("hill", "--frame paper", "c.json"),
    ] {
        let written =
            run(folder.path(), &format!("orbit L1:axial --system {system} {flags} --output {file}"));
        assert_eq!((written.code, written.stderr.as_str()), (0, ""));
        let table = read(&std::fs::read(folder.path().join(file)).unwrap());
        let listed = ask(&format!("system {system} frame jpl"), "L1:axial").unwrap().orbits;
        assert_eq!(
            (table.orbits.len(), table.scenario.system().unwrap().key().as_str()),
            (listed.len(), system)
        );
        for (row, ours) in table.orbits.iter().zip(&listed) {
            assert!(
                distance(&row.state, &ours.state) < 1e-9
                    && row.family == Some(OrbitFamily::Axial)
                    && row.warnings.is_empty()
            );
        }
    }
    assert!(
        run(folder.path(), "orbit b.csv:7")
            .stdout
            .starts_with("Saturn–Titan, mass ratio 0.0002366393158331484\nAn L1 axial")
    );
    for sample in [&include_bytes!("../data/v1/orbits.csv")[..], include_bytes!("../data/v1/orbits.json")] {
        assert!(distance(&read(sample).orbits[0].state, &one("frame jpl", "gateway").state) < 1e-9);
    }
}

#[test]
fn a_place_that_names_no_orbit_is_refused_with_what_there_is() {
    let folder = TempDir::new().unwrap();
    for (arguments, cause) in [
        ("dro:500", "a closest approach from 1,738 to 383,325 km"),
        ("dro:-5", "closest approach -5 is out of range"),
        ("L2:axial:wide=3", "size \"wide=3\" is unknown"),
        ("L2:southern-halo:resonance=9:0", "no ratio of whole numbers above 0"),
        ("L2:southern-halo:period=1e300", "a period from 6.0"),
        ("L1:planar-lyapunov:5000", "has no z amplitude"),
        ("L1:northern-butterfly", "Ask for L2:northern-butterfly"),
        ("L2:lissajous:5000", "needs an energy"),
        ("gateway --system sun-earth", "counts the Moon's synodic months"),
        ("gateway --turns 31", "turns 31 is out of range: it must be from 1 to 30"),
        ("dpo --turns 2", "is a whole family"),
        ("dro --jacobi 9", "a Jacobi constant from"),
        (
            "dro:2 --system hill --model ephemeris --epoch 2030-01-01",
            "has only the Sun, the Earth and the Moon",
        ),
    ] {
        assert_refused(folder.path(), &format!("orbit {arguments}"), cause);
    }
}

#[test]
fn gateway_makes_thirty_turns_from_each_month_and_the_date_sets_its_phase() {
    const TURN_S: f64 = 2.0 / 9.0 * 29.530589 * 86_400.0;
    for month in 1..=12 {
        let passes = passes(&flown("gateway", &format!("2030-{month:02}-01"), 30).unwrap());
        // A pass within hours of an end may fall on either side of it.
        assert!(
            (29..=31).contains(&passes.len()) && passes.iter().all(|(_, km)| (3100.0..3650.0).contains(km)),
            "{month}: {passes:?}"
        );
        // CAPSTONE flew this orbit, and by JPL's Horizons passed the Moon at JD 2459910.5667.
        let epoch_s = 86_400.0 * (days_since_2000(2030, month, 1) as f64 + 2_451_544.5 - 2_459_910.566_7);
        for (time, _) in passes {
            let turns = (epoch_s + time) / TURN_S;
            assert!(
                (turns - turns.round()).abs() < 0.05,
                "month {month} is {turns} turns after CAPSTONE's pass"
            );
        }
    }
}

#[test]
fn a_member_of_each_family_stays_itself_in_the_real_sky() {
    let km = System::EARTH_MOON.length_km().unwrap();
    for place in [
        "L1:planar-lyapunov:C=3.1",
        "L2:vertical-lyapunov:60000",
        "L1:northern-halo:closest=5000",
        "L2:southern-halo:15250",
        "L1:axial:40000",
        "L2:northern-butterfly:closest=6000",
        "dro:10000",
        "dro:70000",
        "dpo:C=3.13",
    ] {
        let (ideal, real) = (one("frame jpl", place), flown(place, "2041-07-19", 30).unwrap());
        let distances = || real.coasts()[0].iter().map(|(_, state)| distance(&state[..3], &[0.0; 3]) / km);
        assert_close(distances().fold(f64::MAX, f64::min) / ideal.min_distance, 1.0, 0.34);
        assert_close(distances().fold(0.0, f64::max) / ideal.max_distance, 1.0, 0.2);
        assert_close(
            real.span()[1] / 86_400.0 / (30.0 * ideal.period * 27.321661 / std::f64::consts::TAU),
            1.0,
            0.02,
        );
        assert!(real.burns().is_empty() && real.span()[0] == 0.0);
    }
}
