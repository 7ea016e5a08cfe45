//! Assembles the static site.
//!
//! Everything but `index.html` and the service worker lies in one folder named after its contents. So
//! browsers may cache it for ever, and a page can never load files of two different builds.

use crate::setup::Toolchain;
use crate::shell::{cargo, copy_files, files_below, is_stale, npm_tool, remove_folder, run, say, target_dir};
use crate::wasm::{SINGLE, THREADS};
use anyhow::Result;
use flate2::{Compression, write::GzEncoder};
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

pub const DIST: &str = "dist";
/// The start of the name of the folder whose files never change.
pub const IMMUTABLE: &str = "app-";

pub fn build(toolchain: &Toolchain) -> Result<()> {
    // The last step of each keeps only one core busy.
    std::thread::scope(|scope| {
        let single = scope.spawn(|| SINGLE.make(toolchain));
        THREADS.make(toolchain).and(single.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })?;
    for license in ["LICENSE-MIT", "LICENSE-APACHE"] {
        fs::copy(license, Path::new("pkg").join(license))?;
    }
    expansions()?;
    assemble()
}

/// Where the release build of the command line is.
pub fn command_line() -> PathBuf {
    target_dir().join(format!("release/heteroclinic{}", std::env::consts::EXE_SUFFIX))
}

fn expansions() -> Result<()> {
    say("Building the command line");
    run(cargo().args(["build", "--release", "--locked"]))?;
    if ["L1", "L2"]
        .iter()
        .any(|point| is_stale(format!("pkg/expansions/earth-moon-{point}.hcx"), command_line()))
    {
        say("Computing the Earth–Moon expansions");
        run(std::process::Command::new(command_line()).args(["expand", "--output", "pkg/expansions"]))?;
    }
    Ok(())
}

fn assemble() -> Result<()> {
    say("Assembling the site in dist/");
    let dist = Path::new(DIST);
    let app = dist.join("app");
    remove_folder(dist)?;
    run(npm_tool("esbuild")
        .args(["main=www/main.js", "worker=www/worker/worker.js", "style=www/styles/page.css"])
        .args([
            "--bundle",
            "--splitting",
            "--format=esm",
            "--minify",
            "--target=es2022",
            "--log-level=warning",
        ])
        .arg("--external:node:*")
        .arg(format!("--outdir={}", app.display())))?;
    for folder in [THREADS.name, SINGLE.name, "expansions"] {
        let is_served = |file: &Path| file.extension().is_some_and(|extension| extension != "ts");
        copy_files(&Path::new("pkg").join(folder), &app.join(folder), is_served)?;
    }

    for build in [THREADS.name, SINGLE.name] {
        let module = app.join(build).join("heteroclinic_bg.wasm");
        let mut packer =
            GzEncoder::new(File::create(module.with_extension("wasm.gzip"))?, Compression::best());
        io::copy(&mut File::open(module)?, &mut packer)?;
        packer.finish()?;
    }

    let page = fs::read_to_string("index.html")?;
    let mut checksum = crc32fast::Hasher::new();
    checksum.update(page.as_bytes());
    for file in files_below(&app)? {
        checksum.update(&fs::read(app.join(file))?);
    }
    let folder = format!("{IMMUTABLE}{:08x}", checksum.finalize());
    fs::rename(&app, dist.join(&folder))?;
    fs::write(dist.join("index.html"), page.replace("\"app/", &format!("\"{folder}/")))?;

    let files = files_below(&dist.join(&folder))?;
    let files: Vec<String> = files.iter().map(|file| file.to_string_lossy().replace('\\', "/")).collect();
    run(npm_tool("esbuild")
        .args(["www/offline/service-worker.js", "--minify", "--log-level=warning"])
        .arg(format!("--define:BUILD={}", serde_json::json!({ "folder": folder, "files": files })))
        .arg(format!("--outfile={DIST}/service-worker.js")))
}
