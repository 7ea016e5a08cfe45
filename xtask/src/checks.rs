//! `cargo xtask test`: every check and test, the quick ones first.
//!
//! It checks the format and the lints of the sources, makes the full build, and runs the Rust, Python, browser and package
//! tests on it. The first failure ends it.

use crate::setup::{self, Toolchain};
use crate::shell::{cargo, files_below, npm_tool, program, remove_folder, run, say, target_dir};
use crate::{site, wasm};
use anyhow::Result;
use std::path::Path;
use std::process::Command;

pub fn run_all(toolchain: &Toolchain) -> Result<()> {
    setup::rust_linters()?;
    setup::node_packages()?;
    say("rustfmt");
    run(cargo().args(["fmt", "--all", "--check"]))?;
    say("clippy");
    run(cargo().args([
        "clippy",
        "--workspace",
        "--all-targets",
        "--all-features",
        "--locked",
        "--",
        "-Dwarnings",
    ]))?;
    run(wasm::THREADS.cargo(toolchain, "clippy")?.args(["--", "-Dwarnings"]))?;
    run(wasm::THREADS.cargo(toolchain, "clippy")?.args(["--features=bench", "--", "-Dwarnings"]))?;
    say("Prettier and ESLint");
    run(npm_tool("prettier").args(["--check", "--log-level=warn", "."]))?;
    run(npm_tool("eslint").args(["--max-warnings=0", "."]))?;
    say("Ruff and mypy");
    let python = setup::python_with(&[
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
    ])?;
    for check in [
        ["ruff", "format", "--check"],
        ["ruff", "check", "--quiet"],
        ["mypy", "xtask", "python/heteroclinic"],
    ] {
        run(Command::new(&python).arg("-m").args(check))?;
    }
    // The type check of the page needs the bindings that this writes.
    site::build(toolchain)?;
    say("tsc");
    for project in [".", "www/offline"] {
        run(npm_tool("tsc").args(["--project", project]))?;
    }
    say("Rust tests");
    run(cargo().args(["test", "--release", "--locked"]))?;
    test_python_package(&python)?;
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
