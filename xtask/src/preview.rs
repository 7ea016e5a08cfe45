//! `cargo xtask serve`: a quick build of the page, served on loopback and rebuilt after each edit.
//!
//! It reads the same sources as the full build, but has the module compute
//! the expansions, so that no native program is needed. But for the files of the keys, all that it writes lies in `target/`.

use crate::shell::{is_stale, program, remove_folder, run, say, side_by_side};
use crate::wasm::{self, MODULE, SERVE, THREADS};
use crate::{server, setup, site};
use anyhow::Result;
use flate2::Compression;
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::thread;
use std::time::{Duration, Instant, SystemTime};
use walkdir::WalkDir;

/// The files and folders that the page is made from.
const SOURCES: [&str; 7] =
    ["src", "www", "index.html", "pkg/loader.js", "Cargo.toml", "Cargo.lock", "package-lock.json"];

/// How often the sources are looked at. It is short beside the quickest rebuild, which takes a second or two.
const WATCH_INTERVAL: Duration = Duration::from_millis(300);

/// When each source file was last changed.
type EditTimes = BTreeMap<PathBuf, SystemTime>;

/// Runs until the program is stopped, unless the first build fails.
pub fn serve(port: Option<u16>) -> Result<()> {
    // The port comes first, so that one which is taken is reported before the wait.
    let server = server::listen(port)?;
    let site = SERVE.target_dir().join("site");
    let built_from = edit_times();
    say("Building the page. The first time takes a few minutes");
    build(&site)?;
    thread::scope(|scope| {
        scope.spawn(|| rebuild_after_each_edit(&site, built_from));
        server::serve(&server, &site);
    });
    Ok(())
}

fn rebuild_after_each_edit(site: &Path, mut built_from: EditTimes) {
    loop {
        thread::sleep(WATCH_INTERVAL);
        let present = edit_times();
        if present == built_from {
            continue;
        }
        // These times are from before the build, so an edit made during it starts another.
        built_from = present;
        say("A source file has changed");
        let start = Instant::now();
        match build(site) {
            Ok(()) => say(&format!("Rebuilt in {} s: reload the page", start.elapsed().as_secs())),
            Err(error) => {
                say(&format!("{error:#}\n==> The build failed, so the last good one is still served"))
            }
        }
    }
}

/// Hidden files, such as an editor's own, do not count. Nor does a file that vanishes while it is looked at.
fn edit_times() -> EditTimes {
    let mut times = EditTimes::new();
    for entry in SOURCES.iter().flat_map(WalkDir::new).flatten() {
        let is_hidden = entry.file_name().to_string_lossy().starts_with('.');
        if is_hidden || !entry.file_type().is_file() {
            continue;
        }
        if let Ok(time) = fs::metadata(entry.path()).and_then(|file| file.modified()) {
            times.insert(entry.into_path(), time);
        }
    }
    times
}

/// Brings the folder `site` up to date. If a step fails, the folder stays as it was.
fn build(site: &Path) -> Result<()> {
    let package = SERVE.target_dir().join("package");
    fs::create_dir_all(&package)?;
    // Two servers of one checkout take turns. The lock ends with this function.
    let lock = File::create(SERVE.target_dir().join("lock"))?;
    lock.lock()?;

    let tools = || run(&mut wasm::bindgen("build")).and_then(|()| setup::node_packages());
    side_by_side(tools, || SERVE.compile())?;
    SERVE.package(&package)?;
    // Node must be told that the bindings are a module when `target/` lies outside the project.
    fs::write(package.join("package.json"), r#"{ "type": "module" }"#)?;
    write_expansions(&package)?;
    site::write_keys(&package.join(THREADS))?;

    say("Assembling the site");
    let draft = site.with_extension("draft");
    // On loopback, compression would cost more time than it saves.
    site::assemble(&package, Compression::none(), &draft)?;
    remove_folder(site)?;
    Ok(fs::rename(draft, site)?)
}

/// Runs the package's module in Node, once for each point. Any new module does it again, since that takes
/// only seconds, and so the expansions can never be older than the code.
fn write_expansions(package: &Path) -> Result<()> {
    let bindings = package.join(THREADS);
    let file_of = |point: &str| site::expansion_file(package, point);
    if !site::POINTS.iter().any(|point| is_stale(file_of(point), bindings.join(MODULE))) {
        return Ok(());
    }
    say("Computing the Earth–Moon expansions");
    fs::create_dir_all(package.join(site::EXPANSIONS))?;
    let expand = |point: &str| {
        run(program("node").arg("xtask/expand.js").arg(&bindings).arg(point).arg(file_of(point)))
    };
    let [first, second] = site::POINTS;
    side_by_side(|| expand(first), || expand(second))
}
