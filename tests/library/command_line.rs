//! The `heteroclinic` program.

use heteroclinic::{ConnectionSet, Frame, Status};
use std::fs;
use std::path::Path;
use std::process::Command;
use tempfile::TempDir;

pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

/// The program, in a folder that is also its cache.
pub fn command(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_heteroclinic"));
    command.current_dir(folder).env("HETEROCLINIC_CACHE", "cache").args(arguments.split(' '));
    command
}

pub fn run(folder: &Path, arguments: &str) -> Run {
    let output = command(folder, arguments).output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(!stderr.contains("panicked"), "{stderr}");
    Run { code: output.status.code().unwrap(), stdout, stderr }
}

#[track_caller]
pub fn assert_refused(folder: &Path, arguments: &str, cause: &str) {
    let run = run(folder, arguments);
    assert!(
        run.code == 2 && run.stdout.is_empty() && run.stderr.contains(cause),
        "`{arguments}` gave {}: {}",
        run.code,
        run.stderr
    );
}

const QUICK: &str = "connections --energy -1.585 --order 18 --count 20";

#[test]
fn it_writes_a_summary_or_the_result_file() {
    let folder = TempDir::new().unwrap();
    let summary = run(folder.path(), QUICK);
    assert_eq!((summary.code, summary.stderr.as_str()), (0, ""));
    assert!(summary.stdout.contains("closed") && summary.stdout.contains("20, of which 2 planar"));

    let printed = run(folder.path(), &format!("{QUICK} --format json --threads 1")).stdout;
    assert_eq!(run(folder.path(), &format!("{QUICK} --output set.json")).stdout, "");
    assert_eq!(fs::read_to_string(folder.path().join("set.json")).unwrap(), printed);
    let paper: ConnectionSet = serde_json::from_str(&printed).unwrap();
    let mut answer = crate::support::answer(&crate::support::scenario("energy -1.585 order 18 count 20"));
    answer.label(&Default::default()).unwrap();
    assert_eq!(&paper, answer.set());

    let jpl = run(folder.path(), "connections --jacobi 3.17 --order 18 --count 20 --frame jpl --format json")
        .stdout;
    let jpl: ConnectionSet = serde_json::from_str(&jpl).unwrap();
    assert_eq!((jpl.status, jpl.energy, jpl.frame), (Status::Closed, -1.585, Frame::Jpl));
    let [x, y, z, px, py, pz] = paper.connections[9].last_crossing;
    assert_eq!(jpl.connections[9].last_crossing, [-x, -y, z, -(px + y), -(py - x), pz]);
}

#[test]
fn bad_input_is_named_before_anything_is_computed() {
    let folder = TempDir::new().unwrap();
    for (flags, cause) in [
        (
            "--energy -1.59",
            "energy -1.59 is below L2's own, -1.586080, so the neck at L2 is closed: try -1.585",
        ),
        ("--jacobi 3.18", "Jacobi constant 3.18 is above L2's own, 3.172160"),
        ("--energy NaN", "energy \"NaN\" is not a finite number"),
        ("--energy low", "energy \"low\" is not a finite number"),
        ("--energy 3.17", "energy 3.17 looks like a Jacobi constant: use --jacobi 3.17"),
        ("--jacobi -1.585", "use --energy -1.585"),
        ("--energy -1.585 --jacobi 3.17", "give only one"),
        ("--count 5", "no energy is given"),
        ("--energy -1.585 --crossings 4", "crossings 4 is even"),
        ("--energy -1.585 --crossings 17", "from 1 to 15"),
        ("--energy -1.585 --order 41", "from 2 to 40"),
        ("--energy -1.585 --count 5000001", "from 1 to 5,000,000"),
        ("--energy -1.585 --count -3", "count \"-3\""),
        ("--energy -1.585 --mesh-points 1e8", "to 10,000,000"),
        ("--energy -1.585 --match-tolerance 0", "above 0"),
        ("--energy -1.585 --keep-out -1", "keep-out -1"),
        ("--energy -1.585 --mass-ratio 0.5", "below 0.5"),
        ("--energy -1.585 --method guess", "one of surface, mesh"),
        ("--energy -1.585 --output nowhere/set.json", "cannot write nowhere/set.json"),
    ] {
        assert_refused(folder.path(), &format!("connections {flags}"), cause);
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
fn an_energy_out_of_reach_leaves_the_output_file_as_it_was() {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("set.json"), "earlier").unwrap();
    assert_refused(
        folder.path(),
        "connections --energy -1.2 --order 12 --output set.json",
        "beyond the reach",
    );
    assert_eq!(fs::read_to_string(folder.path().join("set.json")).unwrap(), "earlier");
}

#[test]
fn a_damaged_expansion_is_named_in_a_given_folder_and_rebuilt_in_the_cache() {
    let folder = TempDir::new().unwrap();
    let (given, file) =
        (format!("{QUICK} --expansions cache"), folder.path().join("cache/earth-moon-L1.hcx"));
    assert_refused(folder.path(), &given, "missing");
    assert_eq!(run(folder.path(), "expand --order 18 --output cache").code, 0);
    let (sound, expected) = (fs::read(&file).unwrap(), run(folder.path(), &given).stdout);

    let mut altered = sound.clone();
    altered[sound.len() - 100] ^= 1;
    for (damaged, cause) in [
        (&sound[..sound.len() / 2], "cut off: it ends after order 15 of 18"),
        (&altered, "the checksum of order 18"),
    ] {
        fs::write(&file, damaged).unwrap();
        assert_refused(folder.path(), &given, cause);
        assert_eq!(run(folder.path(), QUICK).stdout, expected);
        assert!(fs::read(&file).unwrap() == sound);
    }
}

#[test]
fn a_saved_set_feeds_trajectories_and_figures() {
    let folder = TempDir::new().unwrap();
    let succeeds = |arguments: &str| {
        Some(run(folder.path(), arguments)).filter(|run| run.code == 0).expect(arguments).stdout
    };
    succeeds(&format!("{QUICK} --output set.csv"));
    assert!(
        succeeds("trajectory set.csv --select 7 --frame jpl --units km")
            .starts_with("t_days,x_km,y_km,z_km,vx_km_s")
    );
    assert!(
        succeeds("trajectory --input set.csv --format oem --epoch 2030-01-01")
            .contains("START_TIME = 2030-01-01T00:00:00")
    );
    for figure in ["portrait", "grid", "sphere", "closest", "tubes", "amplitudes"] {
        succeeds(&format!("figure {figure} --input set.csv --output a.svg"));
    }
    // A connection that touches the keep-out sphere must survive a shorter unit of length.
    succeeds("connections --energy -1.579 --order 22 --count 5 --output cut.json");
    let other = succeeds(
        "trajectory cut.json --select closest --system earth-moon --length-km 384,400 --format json",
    );
    let orbit = &serde_json::from_str::<serde_json::Value>(&other).unwrap()["connection"]["arrival_orbit"];
    assert_eq!(orbit["amplitudes_km"][1], orbit["amplitudes"][1].as_f64().unwrap() * 384_400.0);
    assert!(succeeds("completions bash").contains("--mass-ratio"));
    for (arguments, cause) in [
        ("trajectory set.csv --energy -1.58", "has its own scenario"),
        ("trajectory set.csv --select 21", "from 1 to 20"),
        ("trajectory set.csv --select best", "it must be highest"),
        ("trajectory nowhere.json", "nowhere.json: cannot read it"),
        ("import set.csv", "set.csv: the file is a saved set"),
        ("trajectory --system hill --energy -2 --format oem", "give length-km and time-s"),
        ("connections --energy -1.585 --format oem", "holds one trajectory"),
        ("atlas --energy -1.585", "takes none"),
    ] {
        assert_refused(folder.path(), arguments, cause);
    }
}
