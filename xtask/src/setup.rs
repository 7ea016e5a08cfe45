//! Finds or installs what a build needs: a toolchain that can rebuild the standard library, Node's
//! packages and, for the tests, browsers and Python's packages.
//!
//! Each function looks first, installs only what is missing, and returns where the thing is. Where it may not
//! install, its error says what to install.

use crate::shell::{self, is_stale, output_of, program, run, say};
use anyhow::{Result, bail};
use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, PoisonError};

/// What to give `apt-get install` for a toolchain. The linker `rust-lld` is a link from `rust-web-llvm` into
/// `lld-22`.
const DEBIAN_RUST: [&str; 7] =
    ["rustc-web", "cargo-web", "rust-web-src", "rust-web-clippy", "rustfmt-web", "rust-web-llvm", "lld-22"];

/// A toolchain with the standard library's source, which threads need rebuilt with atomics.
pub struct Toolchain {
    bin: PathBuf,
}

impl Toolchain {
    fn of(rustc: &str) -> Option<Self> {
        let sysroot = PathBuf::from(output_of(Command::new(rustc).args(["--print", "sysroot"]))?);
        let libraries = PathBuf::from(output_of(Command::new(rustc).args(["--print", "target-libdir"]))?);
        let linker = format!("rust-lld{}", env::consts::EXE_SUFFIX);
        let has_linker = [libraries.with_file_name("bin"), sysroot.join("bin")]
            .iter()
            .any(|bin| bin.join(&linker).exists());
        let source = sysroot.join("lib/rustlib/src/rust/library/std/Cargo.toml");
        (source.exists() && has_linker).then(|| Self { bin: sysroot.join("bin") })
    }

    fn installed() -> Option<Self> {
        Self::of("rustc").or_else(|| Self::of("/usr/bin/rustc"))
    }

    /// This toolchain's cargo, free of the one that started the task, and allowed `-Z build-std`.
    pub fn cargo(&self) -> Result<Command> {
        let inherited = env::var_os("PATH").unwrap_or_default();
        let path = env::join_paths([self.bin.clone()].into_iter().chain(env::split_paths(&inherited)))?;
        let mut cargo = Command::new(self.bin.join("cargo"));
        cargo.env("PATH", path).env("CARGO", self.bin.join("cargo")).env("RUSTC", self.bin.join("rustc"));
        cargo.env("RUSTC_BOOTSTRAP", "1");
        for inherited in ["RUSTUP_TOOLCHAIN", "CARGO_ENCODED_RUSTFLAGS", "LD_LIBRARY_PATH"] {
            cargo.env_remove(inherited);
        }
        Ok(cargo)
    }
}

pub fn wasm_toolchain() -> Result<Toolchain> {
    if let Some(toolchain) = Toolchain::installed() {
        return Ok(toolchain);
    }
    say("Threads need the source of Rust's standard library, which is not installed");
    if !install_from_debian(&DEBIAN_RUST) {
        say("Adding rust-src with rustup");
        // Without rustup this fails, and the message below says what is left to try.
        let _ = run(program("rustup").args(["component", "add", "rust-src"]));
    }
    match Toolchain::installed() {
        Some(toolchain) => Ok(toolchain),
        None => bail!(
            "no toolchain has the standard library's source: run `rustup component add rust-src`, \
             or on Debian `apt-get install {}`",
            DEBIAN_RUST.join(" ")
        ),
    }
}

/// Brings `node_modules` up to date with the lock file.
pub fn node_packages() -> Result<()> {
    require(&["npm"], &["nodejs", "npm"], "Node.js 20.19 or later, with npm")?;
    if is_stale("node_modules/.package-lock.json", "package-lock.json") {
        say("Installing the npm packages");
        run(program("npm").args(["ci", "--no-audit", "--no-fund"]))?;
    }
    Ok(())
}

/// The path of Chromium or Chrome. The variable `CHROMIUM` overrides the search.
pub fn chromium() -> Result<PathBuf> {
    if let Some(path) = env::var_os("CHROMIUM") {
        return Ok(path.into());
    }
    let names = [
        "chromium",
        "chromium-browser",
        "google-chrome",
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    ];
    require(&names, &["chromium", "fonts-dejavu-core"], "Chromium or Chrome (or set CHROMIUM to its path)")
}

/// The path of Firefox. The variable `FIREFOX` overrides the search.
pub fn firefox() -> Result<PathBuf> {
    let names = ["firefox", "firefox-esr", "/Applications/Firefox.app/Contents/MacOS/firefox"];
    let search = || require(&names, &["firefox-esr"], "Firefox (or set FIREFOX to its path)");
    env::var_os("FIREFOX").map_or_else(search, |path| Ok(path.into()))
}

/// Where the project's own Python is, once [`python_with`] has made it.
pub fn python() -> PathBuf {
    shell::target_dir().join(if cfg!(windows) { "python/Scripts/python.exe" } else { "python/bin/python" })
}

/// Makes sure that the project's own Python exists, and has these packages.
pub fn python_with(packages: &[&str]) -> Result<PathBuf> {
    let folder = shell::target_dir().join("python");
    let python = python();
    if output_of(Command::new(&python).arg("-c").arg(format!("import {}", packages.join(", ")))).is_none() {
        say(&format!("Installing Python's {}", packages.join(", ")));
        let system = system_python()?;
        let create = || run(Command::new(&system).args(["-m", "venv"]).arg(&folder));
        create()
            .or_else(|error| if install_from_debian(&["python3-venv"]) { create() } else { Err(error) })?;
        run(Command::new(&python)
            .args(["-m", "pip", "install", "--quiet", "--prefer-binary", "--no-compile"])
            .args(packages))?;
    }
    Ok(python)
}

fn system_python() -> Result<PathBuf> {
    let find = || {
        let on_path = ["python3", "python", "py"].into_iter().filter_map(|name| which::which_all(name).ok());
        on_path.flatten().find(|python| is_usable_python(python))
    };
    find_or_install(find, &["python3-venv"], "Python 3.10 or later")
}

/// It is tried, since Windows has a `python3` that only opens its store.
fn is_usable_python(python: &Path) -> bool {
    let check = "import sys; print(sys.version_info >= (3, 10))";
    output_of(Command::new(python).args(["-c", check])).is_some_and(|answer| answer == "True")
}

/// Makes sure that `cargo fmt` and `cargo clippy` exist.
pub fn rust_linters() -> Result<()> {
    for (subcommand, component) in [("fmt", "rustfmt"), ("clippy", "clippy")] {
        if output_of(shell::cargo().args([subcommand, "--version"])).is_none() {
            say(&format!("Adding {component} with rustup"));
            run(program("rustup").args(["component", "add", component]))?;
        }
    }
    Ok(())
}

/// The first of the programs that exists, after installing `packages` if none does.
fn require(programs: &[&str], packages: &[&str], description: &str) -> Result<PathBuf> {
    find_or_install(|| programs.iter().find_map(|name| which::which(name).ok()), packages, description)
}

fn find_or_install(
    find: impl Fn() -> Option<PathBuf>,
    packages: &[&str],
    description: &str,
) -> Result<PathBuf> {
    match find().or_else(|| install_from_debian(packages).then(&find)?) {
        Some(path) => Ok(path),
        None => bail!("please install {description}; on Debian: apt-get install {}", packages.join(" ")),
    }
}

/// Installs system packages, but only as root on a system that offers them: containers and CI. Those that they
/// recommend, such as LLVM's headers, are left out.
fn install_from_debian(packages: &[&str]) -> bool {
    let is_root = output_of(program("id").arg("-u")).is_some_and(|user| user == "0");
    if !is_root || !Path::new("/etc/debian_version").exists() {
        return false;
    }
    // apt refuses to run beside itself.
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    say(&format!("Installing from Debian: apt-get install {}", packages.join(" ")));
    let apt =
        |arguments: &[&str]| run(program("apt-get").env("DEBIAN_FRONTEND", "noninteractive").args(arguments));
    apt(&["update", "-qq"])
        .and_then(|()| apt(&[&["install", "-qq", "-y", "--no-install-recommends"], packages].concat()))
        .is_ok()
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;
    use std::fs;
    use std::os::unix::fs::PermissionsExt;

    #[test]
    fn a_stub_or_an_old_python_is_passed_over() {
        let real = system_python().unwrap();
        let pretending = |version: &str| {
            format!("exec '{}' -c \"import sys; sys.version_info = {version}; $2\"", real.display())
        };
        let script = env::temp_dir().join(format!("heteroclinic-python-{}", std::process::id()));
        for (body, is_usable) in [
            ("echo 'Python was not found'; exit 49".into(), false),
            ("exit 0".into(), false),
            (pretending("(3, 9, 18)"), false),
            (pretending("(3, 10, 0)"), true),
        ] {
            fs::write(&script, format!("#!/bin/sh\n{body}\n")).unwrap();
            fs::set_permissions(&script, fs::Permissions::from_mode(0o755)).unwrap();
            assert_eq!(is_usable_python(&script), is_usable, "{body}");
        }
        fs::remove_file(script).unwrap();
    }
}
