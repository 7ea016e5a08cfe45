//! Values as the literature gives them, and flags that have no effect.

use crate::command_line::{assert_refused, run};
use crate::support::{answer, assert_close, scenario};
use heteroclinic::{Scenario, System};
use tempfile::TempDir;

#[test]
fn a_jacobi_constant_may_include_the_mass_term() {
    let asked = scenario("system sun-jupiter jacobi 3.037 jacobi-convention koon order 20 count 3");
    let set = answer(&asked).into_set();
    assert_eq!((set.crossings, set.jacobi), (3, -2.0 * set.energy));
    assert_close(set.jacobi, 3.037 - 0.0009537 * (1.0 - 0.0009537), 1e-15);
    assert_eq!(Scenario::from_link(&asked.link()).unwrap().0, asked);

    let refusal = |settings| scenario(settings).check().unwrap_err().to_string();
    assert!(refusal("jacobi 3.18").ends_with("add --jacobi-convention koon"));
    assert!(!refusal("jacobi 3.19").contains("koon"));
    // L2's own in that convention, as the textbooks have it.
    assert!(refusal("jacobi 3.19 jacobi-convention koon").contains("above L2's own, 3.184163"));
}

#[test]
fn a_mass_ratio_may_be_a_fraction_and_the_summary_states_it() {
    assert_eq!(scenario("mass-ratio 1/82.3").system().unwrap(), System::with_mass_ratio(1.0 / 82.3).unwrap());
    let folder = TempDir::new().unwrap();
    let quick = "connections --energy -1.585 --order 16 --count 3";
    let summary = run(folder.path(), &format!("{quick} --system earth-moon --mass-ratio 1/82.3")).stdout;
    assert!(summary.contains("mass ratio 0.01215066828675577") && summary.contains(" km)"), "{summary}");
    assert_refused(folder.path(), &format!("{quick} --mass-ratio 1/0"), "such as 0.0009537 or 1/82.3");
    assert_refused(folder.path(), &format!("{quick} --system earth-moon --mass-ratio 0.02"), "more than 1%");
}

#[test]
fn each_flag_without_effect_gets_a_warning_and_the_command_still_works() {
    let folder = TempDir::new().unwrap();
    let (quick, table) = ("--energy -1.585 --order 18", crate::tables::path("no_header.txt"));
    for (command, ignored) in [
        (format!("connections {quick} --count 5 --frame jpl --format json"), ""),
        (
            format!(
                "connections {quick} --mesh-points 99 --match-tolerance 1 --units km --jacobi-convention koon"
            ),
            "mesh-points match-tolerance units jacobi-convention",
        ),
        (format!("connections {quick} --method fates --count 3 --expansions ."), "order expansions"),
        (format!("routes {quick} --departure planar-lyapunov:5000 --count 9"), "5000, count"),
        (
            "atlas --system mars-phobos --order 8 --crossings 1 --count 5 --polish --method mesh --units km"
                .into(),
            "count polish method units",
        ),
        (format!("trajectory {quick} --count 5 --epoch 2030-01-01"), "count epoch"),
        (format!("trajectory {quick} --format oem --frame jpl"), "frame"),
        (format!("import {table} --system earth-moon --energy -1.5 --crossings 3"), "energy crossings"),
        (
            "figure eigenvectors -o a.svg --energy -1.58 --color z-amplitude --format png".into(),
            "energy color format",
        ),
        ("figure --list --order 9".into(), "order"),
        ("expand --order 4 --time-s 5".into(), "time-s"),
        ("completions bash --threads 1".into(), "threads"),
    ] {
        let run = run(folder.path(), &command);
        let ignored: Vec<&str> = ignored.split_whitespace().collect();
        assert_eq!((run.code, run.stderr.lines().count()), (0, ignored.len()), "{command}: {}", run.stderr);
        assert!(
            ignored.iter().all(|key| run.stderr.contains(&format!("{key} is ignored"))),
            "{command}: {}",
            run.stderr
        );
    }
}

/// The flags of the release 0af2d40, each with a value that it took. Add to these; do not edit them to follow a change.
#[test]
fn every_released_flag_of_every_subcommand_is_still_accepted() {
    const ANYWHERE: &str = "--threads 1 --expansions folder";
    const SYSTEM: &str = "--system earth-moon --mass-ratio 1/82.3 --length-km 384400 --time-s 375190 --radius-km 1737 --order 20";
    const SET: &str = "--energy -1.585 --jacobi 3.15 --jacobi-convention koon --via interior --resonance 3:2 --from L1 \
        --to L1 --crossings 2 --method fates --count 3 --keep-out 2 --longest-flight 30 --mesh-points 100 \
        --match-tolerance 0.001 --polish --polish=false --frame jpl";
    const FILE: &str = "--format csv --output file.csv -o file.csv --units km";
    const LABELS: &str = "--oem-version 1.0 --time-system utc --epoch 2030-01-31 --center-name Moon";
    const SKY: &str = "--model ephemeris --turns 1";
    const ROUTES: &str = "--departure northern-halo --arrival lissajous:18000 --least-altitude 100";
    const FIGURE: &str = "--list --output a.png -o a.png --input set.json --format png --color z-amplitude";
    let transfer = "transfer --departure L2:northern-halo:15250 --arrival halos.csv:1";
    let subcommands: [(&str, &[&str]); 12] = [
        ("connections", &[SYSTEM, SET, FILE]),
        ("routes", &[SYSTEM, SET, FILE, ROUTES]),
        (
            transfer,
            &[SYSTEM, SET, FILE, LABELS, SKY, "--least-altitude 100 --columns x,z,vy,period --select 1"],
        ),
        ("journey", &[SYSTEM, SET, FILE, LABELS, "--exterior 2:3 --interior 3:2 --turns 1,2"]),
        ("atlas", &[SYSTEM, SET, FILE]),
        ("trajectory", &[SYSTEM, SET, FILE, LABELS, SKY, "--input set.json --select -0.06_0.01_-0.98_-0.05"]),
        ("trajectory set.json", &["--select closest"]),
        ("import halos.csv", &[SYSTEM, SET, FILE, "--row 1 --columns x,z,vy,period"]),
        ("figure", &[SYSTEM, SET, FIGURE]),
        ("figure portrait", &["--format svg"]),
        ("expand", &[SYSTEM, "--output folder -o folder"]),
        ("completions bash", &[]),
    ];
    // The parser reads from left to right, so it gets as far as `--help` only if it accepts all before that. Nothing is computed.
    let folder = TempDir::new().unwrap();
    let accepts = |words: &str| {
        let run = run(folder.path(), &format!("{words} --help"));
        run.code == 0 && run.stdout.contains("Usage: heteroclinic")
    };
    for refused in
        ["connections --row 1", "connections --polish=true extra", "connections --threads 0", "fly"]
    {
        assert!(!accepts(refused), "{refused}");
    }
    for (subcommand, groups) in subcommands {
        let words: Vec<&str> = groups.iter().chain([&ANYWHERE]).flat_map(|group| group.split(' ')).collect();
        let is_flag = |word: &str| word.starts_with("--") || word == "-o";
        for flag in words.chunk_by(|_, next| !is_flag(next)) {
            let command = format!("{subcommand} {}", flag.join(" "));
            assert!(accepts(&command), "{command}");
        }
    }
    for flag in ["--version", "-V", "-h", "help", "help journey", "connections -h"] {
        assert_eq!(run(folder.path(), flag).code, 0, "{flag}");
    }
}
