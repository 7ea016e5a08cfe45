//! Turns the crate into a WebAssembly module and the JavaScript that calls it.
//!
//! A `Build` says which module is wanted. `compile` runs cargo, and `package` has `bindgen.rs` write the bindings and puts the result
//! in the folders that the page's loader reads. One build is published, and `serve` and `bench` each have their own.

use crate::setup;
use crate::shell::{cargo, copy_files, is_stale, npm_tool, remove_folder, run, say, target_dir};
use anyhow::Result;
use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The name that wasm-bindgen gives the module.
pub const MODULE: &str = "heteroclinic_bg.wasm";

/// Where the loader looks for the module with threads, and for the one for pages that get no shared memory.
pub const THREADS: &str = "threads";
pub const SINGLE: &str = "single";

/// A batch of trajectories lies on the stack, and would not leave much of the usual megabyte.
const STACK_BYTES: usize = 4 << 20;

/// What the linker needs for workers to share one memory, of at most a gigabyte.
const SHARED_MEMORY: [&str; 8] = [
    "--shared-memory",
    "--max-memory=1073741824",
    "--import-memory",
    "--export=__wasm_init_tls",
    "--export=__tls_size",
    "--export=__tls_align",
    "--export=__tls_base",
    "--export=__heap_base",
];

#[derive(Clone, Copy, PartialEq)]
enum Optimization {
    /// As small and fast as it can be made: optimized as a whole, with no names of functions.
    Full,
    /// Nearly as fast, larger, and much sooner built.
    Quick,
}

pub struct Build {
    /// What messages and its folder in `target/` call it.
    name: &'static str,
    /// The crate's features, separated by commas.
    features: &'static str,
    optimization: Optimization,
}

pub const PUBLISHED: Build =
    Build { name: "published", features: "threads", optimization: Optimization::Full };
pub const SERVE: Build = Build { name: "serve", optimization: Optimization::Quick, ..PUBLISHED };
pub const BENCH: Build = Build { name: "bench", features: "threads,bench", ..PUBLISHED };

impl Build {
    /// Each build has its own, so that none waits for another or undoes its work.
    pub fn target_dir(&self) -> PathBuf {
        target_dir().join(format!("wasm-{}", self.name))
    }

    /// Its profile in `Cargo.toml`.
    fn profile(&self) -> &'static str {
        match self.optimization {
            Optimization::Full => "wasm",
            Optimization::Quick => "serve",
        }
    }

    fn compiler_flags(&self) -> Vec<String> {
        let mut flags = vec!["-Ctarget-feature=+atomics,+bulk-memory,+simd128".to_owned()];
        flags.extend(SHARED_MEMORY.map(|argument| format!("-Clink-arg={argument}")));
        flags.push(format!("-Clink-arg=-zstack-size={STACK_BYTES}"));
        // Panic messages name source files, and the published module should not name the builder's.
        if let Some(home) = env::home_dir() {
            flags.push(format!("--remap-path-prefix={}=~", home.display()));
        }
        flags
    }

    /// `cargo rustc` on the library, set up for this build.
    fn cargo(&self) -> Result<Command> {
        let mut cargo = setup::wasm_toolchain()?.cargo()?;
        cargo.env("CARGO_ENCODED_RUSTFLAGS", self.compiler_flags().join("\x1f"));
        cargo.args(["rustc", "--lib", "--locked", "--profile", self.profile()]);
        cargo.args(["--target=wasm32-unknown-unknown", "-Zbuild-std=std,panic_abort"]);
        // This leaves out the crates that print a backtrace, which WebAssembly does not give.
        cargo.arg("-Zbuild-std-features=");
        cargo.args(["--no-default-features", "--features", self.features]);
        cargo.arg("--target-dir").arg(self.target_dir());
        Ok(cargo)
    }

    /// Compiles whatever has changed. It does not need the npm packages.
    pub fn compile(&self) -> Result<()> {
        say(&format!("Compiling the WebAssembly module ({})", self.name));
        run(self.cargo()?.arg("--crate-type=cdylib"))
    }

    /// Lints the library with these further features. `cargo clippy` would first check the standard library and every dependency
    /// again, so its driver is given the ones that this build has compiled.
    pub fn clippy(&self, features: &str) -> Result<Command> {
        let mut cargo = self.cargo()?;
        cargo.env("RUSTC_WORKSPACE_WRAPPER", "clippy-driver").args(["--quiet", "--features", features]);
        cargo.args(["--", "-Zno-codegen", "-Dwarnings"]);
        Ok(cargo)
    }

    /// Writes the compiled module and its bindings to both their folders in `parent`, unless they are there already.
    pub fn package(&self, parent: &Path) -> Result<()> {
        let compiled =
            self.target_dir().join("wasm32-unknown-unknown").join(self.profile()).join("heteroclinic.wasm");
        if !is_stale(parent.join(THREADS).join(MODULE), &compiled) {
            return Ok(());
        }
        say(&format!("Writing the module's bindings ({})", self.name));
        let draft = self.target_dir().join("bindings");
        remove_folder(&draft)?;
        let is_full = self.optimization == Optimization::Full;
        run(bindgen("run").arg("--").arg(&compiled).arg(&draft).args(is_full.then_some("--strip")))?;
        // The one that is looked at above comes last, so that an interrupted run is done again.
        for folder in [SINGLE, THREADS] {
            if is_full {
                minify(&draft.join(folder).join("heteroclinic.js"))?;
            }
            remove_folder(&parent.join(folder))?;
            copy_files(&draft.join(folder), &parent.join(folder), |_| true)?;
        }
        remove_folder(&draft)
    }
}

/// `cargo <subcommand>` on the program that writes a module's bindings.
pub fn bindgen(subcommand: &str) -> Command {
    let mut cargo = cargo();
    cargo.args([
        subcommand,
        "--quiet",
        "--locked",
        "--package=xtask",
        "--example=bindgen",
        "--features=bindgen",
    ]);
    cargo
}

fn minify(bindings: &Path) -> Result<()> {
    run(npm_tool("esbuild")
        .arg(bindings)
        .args(["--minify", "--allow-overwrite", "--log-level=warning"])
        .arg(format!("--outfile={}", bindings.display())))
}
