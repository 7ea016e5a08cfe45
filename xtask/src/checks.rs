//! Every check and test, the quick ones first.

use crate::setup::{self, Toolchain};
use crate::shell::{cargo, files_below, npm_tool, program, run, say};
use crate::{site, wasm};
use anyhow::Result;
use std::path::Path;
use std::process::Command;

pub fn run_all(toolchain: &Toolchain) -> Result<()> {
    setup::rust_linters()?;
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
    say("Prettier and ESLint");
    run(npm_tool("prettier").args(["--check", "--log-level=warn", "."]))?;
    run(npm_tool("eslint").args(["--max-warnings=0", "."]))?;
    say("tsc");
    for project in [".", "www/offline"] {
        run(npm_tool("tsc").args(["--project", project]))?;
    }
    say("Rust tests");
    run(cargo().args(["test", "--release", "--locked"]))?;
    say("Browser and package tests");
    let folder = Path::new("tests");
    let tests = files_below(folder)?.into_iter().filter(|file| file.to_string_lossy().ends_with(".test.js"));
    run(node()?
        .env("FIREFOX", setup::firefox()?)
        .env("PYTHON", setup::python_with(&["oem", "pandas", "scipy"])?)
        .args(["--test", "--test-concurrency=1"])
        .args(tests.map(|file| folder.join(file))))
}

/// Node, told where the browser and the command line are.
pub fn node() -> Result<Command> {
    let mut node = program("node");
    node.env("CHROMIUM", setup::chromium()?).env("HETEROCLINIC", site::command_line());
    Ok(node)
}
