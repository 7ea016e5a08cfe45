//! Makes the static site, and the full build that `cargo xtask build` publishes.
//!
//! The full build writes the WebAssembly modules and the Earth–Moon expansions to `pkg/`, which is the npm package.
//! `assemble` joins such a package with `index.html` and `www/` into a folder that any host can serve.
//!
//! In that folder, everything but `index.html`, its preview and the service worker lies in one subfolder named after its
//! contents. So browsers may cache it for ever, and a page can never load files of two different builds.

use crate::parts::Part;
use crate::setup;
use crate::shell::{
    cargo_release, copy_files, files_below, is_stale, npm_tool, program, remove_folder, run, say, target_dir,
};
use crate::wasm::{self, MODULE, PUBLISHED, SINGLE, THREADS};
use anyhow::Result;
use flate2::{Compression, write::GzEncoder};
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const PACKAGE: &str = "pkg";
/// The folder of a package that holds the expansions.
pub const EXPANSIONS: &str = "expansions";
/// The points whose expansions the site comes with.
pub const POINTS: [&str; 2] = ["L1", "L2"];
/// Where the Sun and the Moon are. The page and the npm package load it when they first need it.
const EPHEMERIS: &str = "de421.bin";
/// The picture that a shared link is shown with.
const PREVIEW: &str = "preview.png";
/// The start of the name of the folder whose files never change.
pub const IMMUTABLE: &str = "app-";

// The parts of the full build that others wait for.
pub const NPM_PACKAGES: &str = "npm's packages";
pub const TOOLCHAIN: &str = "The WebAssembly toolchain";
pub const COMMAND_LINE: &str = "The command line";
pub const SITE: &str = "The site and the npm package";

/// What writes the npm package to `pkg/` and the site to `dist/`. Both builds have long steps that keep only one core busy.
pub fn parts() -> Vec<Part<'static>> {
    const COMPILED: &str = "The WebAssembly module";
    const BINDGEN: &str = "wasm-bindgen";
    vec![
        Part::new(NPM_PACKAGES, setup::node_packages),
        Part::new(TOOLCHAIN, || setup::wasm_toolchain().map(drop)),
        Part::new(COMPILED, || PUBLISHED.compile()).needs(&[TOOLCHAIN]),
        Part::new(COMMAND_LINE, || run(cargo_release("build").arg("--bins"))),
        Part::new(BINDGEN, || run(&mut wasm::bindgen("build"))).after(&[COMMAND_LINE]),
        Part::new(SITE, write_package_and_site).needs(&[NPM_PACKAGES, COMPILED, COMMAND_LINE, BINDGEN]),
    ]
}

fn write_package_and_site() -> Result<()> {
    let package = Path::new(PACKAGE);
    PUBLISHED.package(package)?;
    write_expansions(package)?;
    write_keys(&package.join(THREADS))?;
    copy_licenses(package)?;
    copy_ephemeris(package)?;
    assemble(package, Compression::best(), Path::new("dist"))
}

/// Where the release build of the command line is.
pub fn command_line() -> PathBuf {
    target_dir().join(format!("release/heteroclinic{}", std::env::consts::EXE_SUFFIX))
}

/// Where a package keeps a point's expansion.
pub fn expansion_file(package: &Path, point: &str) -> PathBuf {
    package.join(EXPANSIONS).join(format!("earth-moon-{point}.hcx"))
}

fn write_expansions(package: &Path) -> Result<()> {
    if POINTS.iter().any(|point| is_stale(expansion_file(package, point), command_line())) {
        say("Computing the Earth–Moon expansions");
        run(Command::new(command_line()).args(["expand", "--output"]).arg(package.join(EXPANSIONS)))?;
    }
    Ok(())
}

/// Writes what the page and the packages know of the keys, by asking the threaded module in a folder.
pub fn write_keys(module: &Path) -> Result<()> {
    run(program("node").arg("xtask/keys.js").arg(module))
}

/// Replaces the folder `site` by the page, with a package's expansions and modules.
pub fn assemble(package: &Path, compression: Compression, site: &Path) -> Result<()> {
    remove_folder(site)?;
    let app = site.join("app");
    bundle_scripts_and_styles(&app)?;
    copy_files(&package.join(EXPANSIONS), &app.join(EXPANSIONS), |_| true)?;
    copy_ephemeris(&app)?;
    for module in [THREADS, SINGLE] {
        let is_served = |file: &Path| file.extension().is_some_and(|extension| extension != "ts");
        let folder = app.join(module);
        copy_files(&package.join(module), &folder, is_served)?;
        write_gzip_copy(&folder.join(MODULE), compression)?;
    }

    let page = fs::read_to_string("index.html")?;
    let app_name = name_after_contents(&page, &app)?;
    fs::rename(&app, site.join(&app_name))?;
    // A link's preview needs the whole address of its picture, which only the publisher knows.
    let address = std::env::var("HETEROCLINIC_SITE")
        .map_or(String::new(), |site| format!("{}/", site.trim_end_matches('/')));
    let page =
        page.replace("\"app/", &format!("\"{app_name}/")).replace(PREVIEW, &format!("{address}{PREVIEW}"));
    fs::copy("docs/explorer.png", site.join(PREVIEW))?;
    copy_licenses(site)?;
    fs::write(site.join("index.html"), page)?;
    write_service_worker(site, &app_name)
}

/// Ours, and that of the font, which the module holds.
fn copy_licenses(folder: &Path) -> Result<()> {
    copy_files(Path::new("python/licenses"), folder, |_| true)
}

pub fn copy_ephemeris(folder: &Path) -> Result<()> {
    fs::copy(Path::new("src/ephemeris").join(EPHEMERIS), folder.join(EPHEMERIS))?;
    Ok(())
}

fn bundle_scripts_and_styles(app: &Path) -> Result<()> {
    run(npm_tool("esbuild")
        .args(["main=www/main.js", "worker=www/worker/worker.js", "style=www/styles/page.css"])
        .args(["--bundle", "--splitting", "--format=esm", "--minify", "--target=es2022"])
        .args(["--log-level=warning", "--external:node:*"])
        .arg(format!("--outdir={}", app.display())))
}

/// Many hosts do not compress WebAssembly, so the loader asks for this copy first.
fn write_gzip_copy(module: &Path, compression: Compression) -> Result<()> {
    let mut encoder = GzEncoder::new(File::create(module.with_extension("wasm.gzip"))?, compression);
    io::copy(&mut File::open(module)?, &mut encoder)?;
    encoder.finish()?;
    Ok(())
}

/// A name for the folder `app` that changes whenever the page or one of the folder's files does.
fn name_after_contents(page: &str, app: &Path) -> Result<String> {
    let mut checksum = crc32fast::Hasher::new();
    checksum.update(page.as_bytes());
    for file in files_below(app)? {
        checksum.update(&fs::read(app.join(file))?);
    }
    Ok(format!("{IMMUTABLE}{:08x}", checksum.finalize()))
}

/// The service worker is given the list of files to keep for use offline. The ephemeris is kept only once it is used.
fn write_service_worker(site: &Path, app_name: &str) -> Result<()> {
    let files = files_below(&site.join(app_name))?;
    let files: Vec<String> = files
        .iter()
        .filter(|file| !file.ends_with(EPHEMERIS))
        .map(|file| file.to_string_lossy().replace('\\', "/"))
        .collect();
    run(npm_tool("esbuild")
        .args(["www/offline/service-worker.js", "--minify", "--log-level=warning"])
        .arg(format!("--define:BUILD={}", serde_json::json!({ "folder": app_name, "files": files })))
        .arg(format!("--outfile={}", site.join("service-worker.js").display())))
}
