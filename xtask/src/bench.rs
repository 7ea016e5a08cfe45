//! The benchmarks. `benches/compare.js` runs the contestants in turn and prints the tables.

use crate::shell::{cargo, output_of, run, say};
use crate::{checks, setup};
use anyhow::{Context, Result};

pub fn run_parts(parts: &[String]) -> Result<()> {
    say("Building the benchmarks");
    let (native, meshing) = (executable("native")?, executable("meshing")?);
    let mut node = checks::node()?;
    node.env("NATIVE", native).env("MESHING", meshing).env("PYTHON", setup::python_with(&["heyoka"])?);
    run(node.arg("benches/compare.js").args(parts))
}

fn executable(bench: &str) -> Result<String> {
    let messages = output_of(cargo().args([
        "build",
        "--release",
        "--locked",
        "--message-format=json",
        "--bench",
        bench,
    ]));
    let artifacts = messages
        .iter()
        .flat_map(|text| text.lines())
        .filter_map(|line| serde_json::from_str::<serde_json::Value>(line).ok());
    let mut own = artifacts.filter(|artifact| artifact["target"]["name"] == bench);
    own.find_map(|artifact| artifact["executable"].as_str().map(String::from))
        .with_context(|| format!("the benchmark {bench} did not build"))
}
