//! `cargo xtask test`: every check and test.
//!
//! It checks the format of the sources, makes the full build, and runs the Rust, Python, browser and package tests on it. Steps
//! that leave a core idle run beside others. A failure ends it once the step beside it is done.

use crate::setup::{self, Toolchain};
use crate::shell::{
    cargo, files_below, npm_tool, program, remove_folder, run, say, side_by_side, target_dir,
};
use crate::{site, wasm};
use anyhow::Result;
use std::path::Path;
use std::process::Command;

const PYTHON_PACKAGES: [&str; 13] = [
    "anise",
    "beyond",
    "jplephem",
    "matplotlib",
    "maturin",
    "mypy",
    "oem",
    "pandas",
    "pytest",
    "ruff",
    "scipy",
    "skyfield_data",
    "tqdm",
];

pub fn run_all(toolchain: &Toolchain) -> Result<()> {
    setup::rust_linters()?;
    setup::node_packages()?;
    let python = setup::python_with(&PYTHON_PACKAGES)?;
    say("rustfmt");
    run(cargo().args(["fmt", "--all", "--check"]))?;
    side_by_side(|| check_scripts(&python), || site::build(toolchain))?;
    // The type check of the page needs the bindings that the build writes.
    side_by_side(check_page_types, || {
        say("Rust tests");
        run(cargo().args(["test", "--release", "--locked"]))
    })?;
    test_python_package(&python)?;
    side_by_side(|| clippy(toolchain), || test_from_outside(&python))
}

fn check_scripts(python: &Path) -> Result<()> {
    say("Prettier, ESLint, Ruff and mypy");
    run(npm_tool("prettier").args(["--check", "--log-level=warn", "."]))?;
    run(npm_tool("eslint").args(["--max-warnings=0", "."]))?;
    for check in [
        ["ruff", "format", "--check"],
        ["ruff", "check", "--quiet"],
        ["mypy", "xtask", "python/heteroclinic"],
    ] {
        run(Command::new(python).arg("-m").args(check))?;
    }
    Ok(())
}

fn check_page_types() -> Result<()> {
    say("tsc");
    [".", "www/offline"].into_iter().try_for_each(|project| run(npm_tool("tsc").args(["--project", project])))
}

/// It takes one core, and leaves the other to the browser.
fn clippy(toolchain: &Toolchain) -> Result<()> {
    say("clippy");
    let strictly = ["--quiet", "--jobs=1", "--", "-Dwarnings"];
    run(cargo()
        .args(["clippy", "--workspace", "--all-targets", "--all-features", "--locked"])
        .args(strictly))?;
    run(wasm::THREADS.cargo(toolchain, "clippy")?.args(strictly))?;
    run(wasm::THREADS.cargo(toolchain, "clippy")?.arg("--features=bench").args(strictly))
}

fn test_from_outside(python: &Path) -> Result<()> {
    say("Browser and package tests");
    let folder = Path::new("tests");
    let tests = files_below(folder)?.into_iter().filter(|file| file.to_string_lossy().ends_with(".test.js"));
    run(node()?
        .env("FIREFOX", setup::firefox()?)
        .env("PYTHON", python)
        .args(["--test", "--test-concurrency=1"])
        .args(tests.map(|file| folder.join(file))))
}

/// Builds a wheel, and tests it as installed.
fn test_python_package(python: &Path) -> Result<()> {
    say("The Python package");
    let wheels = target_dir().join("wheels");
    remove_folder(&wheels)?;
    let module = |name: &str| {
        let mut command = Command::new(python);
        command.args(["-m", name]);
        command
    };
    run(module("maturin")
        .args(["build", "--release", "--manifest-path=python/Cargo.toml", "--out"])
        .arg(&wheels))?;
    let install = [
        "install",
        "--quiet",
        "--force-reinstall",
        "--no-deps",
        "--no-index",
        "heteroclinic",
        "--find-links",
    ];
    run(module("pip").args(install).arg(&wheels))?;
    run(module("pytest")
        .args(["--quiet", "-p", "no:cacheprovider", "python/tests"])
        .env("HETEROCLINIC", site::command_line()))
}

/// Node, told where the browser and the command line are.
pub fn node() -> Result<Command> {
    let mut node = program("node");
    node.env("CHROMIUM", setup::chromium()?).env("HETEROCLINIC", site::command_line());
    Ok(node)
}
