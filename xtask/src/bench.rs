//! `cargo xtask bench`: builds the contestants, and has `benches/compare.js` run them in turn and print the tables.
//!
//! The contestants are the native programs of `benches/`, heyoka, the published page, and a WebAssembly module
//! that is optimized like the published one but also has the benchmarks' workloads.

use crate::shell::{cargo_release, copy_files, output_of, run, say};
use crate::wasm::BENCH;
use crate::{checks, parts, setup, site};
use anyhow::{Context, Result};
use std::fs;
use std::path::{Path, PathBuf};

pub fn run_parts(tables: &[String]) -> Result<()> {
    parts::run_all(&site::parts())?;
    say("Building the benchmarks");
    let mut node = checks::node()?;
    node.env("NATIVE", executable("native")?);
    for table in ["meshing", "sweep", "sky", "transfers", "missions", "tracks", "tori", "whole"] {
        node.env(table.to_uppercase(), executable(table)?);
    }
    node.env("WASM_PACKAGE", package_with_workloads()?);
    node.env("PYTHON", setup::python_with(&["heyoka"])?);
    run(node.arg("benches/compare.js").args(tables))
}

/// A folder laid out like `pkg/`, whose module has the workloads.
fn package_with_workloads() -> Result<PathBuf> {
    let package = BENCH.target_dir().join("package");
    BENCH.compile()?;
    BENCH.package(&package)?;
    let published = Path::new(site::PACKAGE);
    fs::copy(published.join("loader.js"), package.join("loader.js"))?;
    site::copy_ephemeris(&package)?;
    copy_files(&published.join(site::EXPANSIONS), &package.join(site::EXPANSIONS), |_| true)?;
    Ok(package)
}

/// Builds one of the programs in `benches/`, and returns its path.
fn executable(bench: &str) -> Result<String> {
    let messages = output_of(cargo_release("build").args(["--message-format=json", "--bench", bench]));
    let artifacts = messages
        .iter()
        .flat_map(|text| text.lines())
        .filter_map(|line| serde_json::from_str::<serde_json::Value>(line).ok());
    let mut own = artifacts.filter(|artifact| artifact["target"]["name"] == bench);
    own.find_map(|artifact| artifact["executable"].as_str().map(String::from))
        .with_context(|| format!("the benchmark {bench} did not build"))
}
