//! The parts of `cargo xtask test`, which runs every check and test, and of `cargo xtask check`, which runs the quick ones.

use crate::parts::Part;
use crate::shell::{cargo, cargo_release, files_below, npm_tool, program, remove_folder, run, target_dir};
use crate::site::{COMMAND_LINE, NPM_PACKAGES, SITE, TOOLCHAIN};
use crate::{setup, site, wasm};
use anyhow::{Result, ensure};
use std::fs;
use std::path::Path;
use std::process::Command;

const PYTHON: &str = "Python's packages";
const BROWSERS: &str = "The browsers";
const RUST_LINTERS: &str = "rustfmt";
const TEST_PROGRAMS: &str = "The Rust tests' build";
const CLIPPY: &str = "clippy";
const PYTHON_TESTS: &str = "The Python tests";
const WHEEL: &str = "The Python package's build";

/// The one file that the build writes and that is committed.
const PYTHON_KEYS: &str = "python/heteroclinic/_keys.py";

const PYTHON_PACKAGES: [&str; 13] = [
    "anise",
    "beyond",
    "matplotlib",
    "maturin",
    "mypy",
    "oem",
    "pandas",
    "pytest",
    "ruff",
    "scipy",
    "skyfield_data",
    "spiceypy",
    "tqdm",
];

/// The type checks read what the full build wrote, so that is made first if there is none.
pub fn quick() -> Vec<Part<'static>> {
    let mut parts = site::parts();
    if Path::new("dist/index.html").exists() {
        parts.retain(|part| [NPM_PACKAGES, TOOLCHAIN].contains(&part.name));
    }
    parts.extend(of_sources());
    parts.push(Part::new("The Rust unit tests", || run(cargo_release("test").args(["--quiet", "--lib"]))));
    parts
}

pub fn all() -> Vec<Part<'static>> {
    let committed_keys = fs::read(PYTHON_KEYS).unwrap_or_default();
    let keys_were_fresh = move || {
        ensure!(
            fs::read(PYTHON_KEYS)? == committed_keys,
            "{PYTHON_KEYS} was out of date, and is rewritten: commit it"
        );
        Ok(())
    };
    let mut parts = site::parts();
    parts.extend(of_sources());
    // Beside the browser's tests the rest take turns, since more work at once only makes all of it slower. The Rust tests come late,
    // as they can use whichever core is left.
    parts.extend([
        Part::new(BROWSERS, || setup::chromium().and(setup::firefox()).map(drop)).after(&[TOOLCHAIN]),
        Part::new("The browser tests", || node_tests("tests/browser")).needs(&[SITE, BROWSERS]),
        Part::new("Python's keys", keys_were_fresh).needs(&[SITE]),
        Part::new(TEST_PROGRAMS, || run(cargo_release("test").arg("--no-run")))
            .needs(&[COMMAND_LINE])
            .after(&[CLIPPY]),
        Part::new(WHEEL, install_wheel).needs(&[COMMAND_LINE, PYTHON]).after(&[TEST_PROGRAMS]),
        Part::new(PYTHON_TESTS, python_tests).needs(&[WHEEL]),
        Part::new("The tests of the packages and the manual", || node_tests("tests/packages"))
            .needs(&[SITE, BROWSERS, WHEEL, TEST_PROGRAMS])
            .after(&[PYTHON_TESTS]),
        Part::new("The Rust tests", rust_tests).needs(&[TEST_PROGRAMS]).after(&[PYTHON_TESTS]),
    ]);
    parts
}

/// The checks that run nothing of the product's but the page's reader of links.
fn of_sources() -> [Part<'static>; 7] {
    let format = || setup::rust_linters().and_then(|()| run(cargo().args(["fmt", "--all", "--check"])));
    [
        Part::new(PYTHON, || setup::python_with(&PYTHON_PACKAGES).map(drop)),
        Part::new(RUST_LINTERS, format),
        Part::new(CLIPPY, clippy).needs(&[TOOLCHAIN]).after(&[RUST_LINTERS, SITE]),
        Part::new("Prettier and ESLint", check_scripts).needs(&[NPM_PACKAGES]),
        Part::new("tsc", check_script_types).needs(&[NPM_PACKAGES, SITE]),
        Part::new("Ruff and mypy", check_python).needs(&[PYTHON]).after(&[SITE]),
        Part::new("The tests of the layout and of links", || node_tests("tests"))
            .needs(&[NPM_PACKAGES, SITE]),
    ]
}

/// Runs them all, and then gives the first failure.
fn run_each<const N: usize>(commands: [&mut Command; N]) -> Result<()> {
    commands.map(run).into_iter().collect()
}

fn check_scripts() -> Result<()> {
    run_each([
        npm_tool("prettier").args(["--check", "--log-level=warn", "."]),
        npm_tool("eslint").args(["--max-warnings=0", "."]),
    ])
}

fn check_script_types() -> Result<()> {
    run_each([npm_tool("tsc").args(["--project", "."]), npm_tool("tsc").args(["--project", "www/offline"])])
}

fn python_module(name: &str) -> Command {
    let mut command = Command::new(setup::python());
    command.args(["-m", name]);
    command
}

fn check_python() -> Result<()> {
    run_each([
        python_module("ruff").args(["format", "--check"]),
        python_module("ruff").args(["check", "--quiet"]),
        python_module("mypy").args(["xtask", "python/heteroclinic"]),
    ])
}

fn clippy() -> Result<()> {
    // In the release profile it finds the macros compiled already.
    let native =
        ["clippy", "--quiet", "--release", "--locked", "--workspace", "--all-targets", "--all-features"];
    run_each([
        cargo().args(native).args(["--", "-Dwarnings"]),
        &mut wasm::PUBLISHED.clippy("")?,
        &mut wasm::PUBLISHED.clippy("bench")?,
    ])
}

/// Runs the Node tests that lie directly in a folder, one file at a time.
fn node_tests(folder: &str) -> Result<()> {
    let is_test =
        |file: &&Path| file.components().count() == 1 && file.to_string_lossy().ends_with(".test.js");
    let files = files_below(Path::new(folder))?;
    let mut node = if folder == "tests" { program("node") } else { node()? };
    if folder == "tests/browser" {
        node.env("FIREFOX", setup::firefox()?);
    }
    node.env("PYTHON", setup::python()).args(["--test", "--test-concurrency=1", "--test-reporter=spec"]);
    run(node.args(
        files.iter().map(|file| file.as_path()).filter(is_test).map(|file| Path::new(folder).join(file)),
    ))
}

/// The tests are of the wheel as installed. It is built with the command line's features, so that the library is not built again.
fn install_wheel() -> Result<()> {
    let wheels = target_dir().join("wheels");
    remove_folder(&wheels)?;
    let build = [
        "build",
        "--release",
        "--locked",
        "--manifest-path=python/Cargo.toml",
        "--features=heteroclinic/default",
    ];
    run(python_module("maturin").args(build).arg("--out").arg(&wheels))?;
    let install = ["install", "--quiet", "--force-reinstall", "--no-deps", "--no-index", "heteroclinic"];
    run(python_module("pip").args(install).arg("--find-links").arg(&wheels))
}

fn rust_tests() -> Result<()> {
    run_each([
        cargo_release("test").arg("--no-fail-fast"),
        cargo().args(["test", "--quiet", "--package=xtask", "--example=xtask"]),
    ])
}

fn python_tests() -> Result<()> {
    let arguments = ["--quiet", "-p", "no:cacheprovider", "python/tests"];
    let mut pytest = python_module("pytest");
    run(pytest
        .args(arguments)
        .env("HETEROCLINIC", site::command_line())
        .env("CARGO_TARGET_DIR", target_dir()))
}

/// Node, told where the browser and the command line are.
pub fn node() -> Result<Command> {
    let mut node = program("node");
    node.env("CHROMIUM", setup::chromium()?).env("HETEROCLINIC", site::command_line());
    Ok(node)
}
