//! The program under limits, interruptions and failing disks.
#![cfg(target_os = "linux")]

use crate::command_line::{command, run};
use std::fs::{self, File};
use std::io::Read;
use std::path::Path;
use std::process::{Command, Output, Stdio};
use tempfile::TempDir;

const QUICK: &str = "connections --energy -1.585 --order 14";

/// The program after a shell has run `setting`.
fn under(setting: &str, folder: &Path, arguments: &str) -> Output {
    let script = format!("{setting}; exec \"$0\" {arguments} --threads 1");
    let output = Command::new("sh")
        .args(["-c", &script, env!("CARGO_BIN_EXE_heteroclinic")])
        .current_dir(folder)
        .env("HETEROCLINIC_CACHE", "cache")
        .output()
        .unwrap();
    assert!(!String::from_utf8_lossy(&output.stderr).contains("panicked"));
    output
}

fn names(folder: &Path) -> Vec<String> {
    let mut names: Vec<String> = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

#[test]
fn each_limit_is_refused_within_300_mb_and_a_second_of_processor_time() {
    let folder = TempDir::new().unwrap();
    File::create(folder.path().join("huge.csv")).unwrap().set_len(4_000_000_001).unwrap();
    for (arguments, limit) in [
        ("connections --energy -1.585 --order 1", "2 to 40"),
        ("atlas --order 41", "2 to 40"),
        ("expand --order 1e9", "2 to 40"),
        ("routes --energy -1.585 --crossings 17", "1 to 15"),
        ("trajectory --energy -1.585 --count 5000001", "5,000,000"),
        ("connections --energy -1.585 --method mesh --mesh-points 10000001", "10,000,000"),
        ("connections --energy -1.5 --mass-ratio 9e-10", "at least 1e-9"),
        ("atlas --mass-ratio 0.5", "below 0.5"),
        ("import huge.csv", "the limit is 4 GB"),
        ("trajectory huge.csv", "the limit is 4 GB"),
    ] {
        let output = under("ulimit -v 300000; ulimit -t 1", folder.path(), arguments);
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(2) && message.contains(limit), "{arguments}: {message}");
    }
}

#[test]
fn a_full_disk_leaves_the_file_as_it_was() {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("set.csv"), "earlier").unwrap();
    let output = under("trap '' XFSZ; ulimit -f 50", folder.path(), &format!("{QUICK} --output set.csv"));
    assert!(
        output.status.code() == Some(1) && String::from_utf8_lossy(&output.stderr).contains("cannot write")
    );
    assert_eq!(fs::read_to_string(folder.path().join("set.csv")).unwrap(), "earlier");
    assert_eq!(
        (names(folder.path()), names(&folder.path().join("cache")).len()),
        (vec!["cache".into(), "set.csv".into()], 0)
    );
    assert_eq!(
        under("true", folder.path(), &format!("{QUICK} --format json > /dev/full")).status.code(),
        Some(1)
    );
}

#[test]
fn a_closed_pipe_and_an_unwritable_cache_are_no_failure() {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("cache"), "a file where the folder should be").unwrap();
    for format in ["json", "csv"] {
        let mut child = command(folder.path(), &format!("{QUICK} --format {format}"))
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success() && !String::from_utf8_lossy(&output.stderr).contains("error"));
    }
}

#[test]
fn ctrl_c_while_writing_leaves_the_old_file_and_no_draft() {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("set.csv"), "earlier").unwrap();
    let mut child = command(folder.path(), &format!("{QUICK} --count 150000 --output set.csv"))
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let is_filling = |name: &String| {
        name.starts_with('.') && fs::metadata(folder.path().join(name)).is_ok_and(|draft| draft.len() > 0)
    };
    while !names(folder.path()).iter().any(is_filling) {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(names(folder.path()), ["cache", "set.csv"]);
    assert_eq!(fs::read_to_string(folder.path().join("set.csv")).unwrap(), "earlier");
}

#[test]
fn two_runs_at_once_share_a_cache_and_a_file() {
    let folder = TempDir::new().unwrap();
    let start = || {
        command(folder.path(), &format!("{QUICK} --output set.json")).stderr(Stdio::null()).spawn().unwrap()
    };
    assert!([start(), start()].into_iter().all(|mut child| child.wait().unwrap().success()));
    let alone = run(folder.path(), &format!("{QUICK} --expansions cache --format json"));
    assert_eq!(fs::read_to_string(folder.path().join("set.json")).unwrap(), alone.stdout);
    assert_eq!(names(&folder.path().join("cache")), ["earth-moon-L1.hcx", "earth-moon-L2.hcx"]);
}

#[test]
fn a_connection_that_is_polished_alone_has_a_known_error() {
    for energy in [-1.584, -1.573, -1.56] {
        let answer = crate::support::answer(&crate::support::scenario(&format!(
            "energy {energy} count 60 polish true"
        )));
        for one in &answer.set().connections {
            let alone = answer.nearest(one.key(answer.set().frame)).unwrap();
            assert!(alone.polished && alone.error_estimate < 1e-9, "{alone:?}");
        }
    }
}
