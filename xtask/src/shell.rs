//! Running programs and handling files, for all the tasks.
//!
//! Paths are relative to the project's root, where `main` goes first. An error names the command or the file
//! that failed.

use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, panic, thread};

pub fn project_root() -> PathBuf {
    // Read at run time: the folder may have moved since this program was compiled.
    let xtask = env::var_os("CARGO_MANIFEST_DIR").unwrap_or_else(|| env!("CARGO_MANIFEST_DIR").into());
    Path::new(&xtask).join("..")
}

pub fn target_dir() -> PathBuf {
    env::var_os("CARGO_TARGET_DIR").map_or_else(|| "target".into(), PathBuf::from)
}

pub fn say(what: &str) {
    eprintln!("==> {what}");
}

/// A program found on PATH, under the extension that the system gives it.
pub fn program(name: &str) -> Command {
    Command::new(which::which(name).unwrap_or_else(|_| name.into()))
}

/// The cargo that started this task.
pub fn cargo() -> Command {
    Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
}

/// `cargo <subcommand>` on the optimized native build. With the Python crate among the packages, the dependencies get the features
/// that the wheel needs, so that one build of the library serves the command line, the tests and the wheel.
pub fn cargo_release(subcommand: &str) -> Command {
    let mut cargo = cargo();
    cargo.args([
        subcommand,
        "--release",
        "--locked",
        "--package=heteroclinic",
        "--package=heteroclinic-python",
    ]);
    cargo
}

/// A tool from the project's npm packages.
pub fn npm_tool(name: &str) -> Command {
    let mut command = program("npm");
    command.args(["exec", "--no", "--", name]);
    command
}

/// It gets no input, since a job in the background would be stopped for reading the terminal.
pub fn run(command: &mut Command) -> Result<()> {
    let status = command
        .stdin(Stdio::null())
        .status()
        .with_context(|| format!("could not start {:?}", command.get_program()))?;
    let words =
        || [command.get_program()].into_iter().chain(command.get_args()).map(|word| word.to_string_lossy());
    ensure!(status.success(), "`{}` failed", words().collect::<Vec<_>>().join(" "));
    Ok(())
}

/// What the command prints, if it can be run and succeeds.
pub fn output_of(command: &mut Command) -> Option<String> {
    let output = command.output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

/// Does two jobs at the same time. Both are finished before either's error is returned.
pub fn side_by_side(
    first: impl FnOnce() -> Result<()> + Send,
    second: impl FnOnce() -> Result<()>,
) -> Result<()> {
    thread::scope(|scope| {
        let other_thread = scope.spawn(first);
        let second_outcome = second();
        let first_outcome = other_thread.join().unwrap_or_else(|cause| panic::resume_unwind(cause));
        first_outcome.and(second_outcome)
    })
}

/// Whether `product` is missing or older than `source`.
pub fn is_stale(product: impl AsRef<Path>, source: impl AsRef<Path>) -> bool {
    let modified = |path: &Path| fs::metadata(path).and_then(|file| file.modified()).ok();
    modified(product.as_ref()).is_none_or(|made| modified(source.as_ref()).is_none_or(|edit| made < edit))
}

/// The files below a folder, relative to it, in a fixed order.
pub fn files_below(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in walkdir::WalkDir::new(folder).sort_by_file_name() {
        let entry = entry?;
        if entry.file_type().is_file() {
            files.push(entry.path().strip_prefix(folder)?.to_owned());
        }
    }
    Ok(files)
}

pub fn remove_folder(folder: &Path) -> Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder).with_context(|| format!("could not remove {}", folder.display()))?;
    }
    Ok(())
}

/// Copies the wanted files below `from` to the same places below `to`.
pub fn copy_files(from: &Path, to: &Path, wanted: impl Fn(&Path) -> bool) -> Result<()> {
    for file in files_below(from)?.iter().filter(|file| wanted(file)) {
        let copy = to.join(file);
        fs::create_dir_all(copy.parent().unwrap_or(to))?;
        fs::copy(from.join(file), &copy).with_context(|| format!("could not write {}", copy.display()))?;
    }
    Ok(())
}
