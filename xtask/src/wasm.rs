//! The two WebAssembly builds: one with threads, and one for pages that get no shared memory.

use crate::setup::Toolchain;
use crate::shell::{copy_files, is_stale, npm_tool, remove_folder, run, say, target_dir};
use anyhow::Result;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};
use wasm_bindgen_cli_support::Bindgen;

/// A batch of trajectories lies on the stack, and would not leave much of the usual megabyte.
const STACK_BYTES: usize = 4 << 20;

pub struct Build {
    /// Its folder in `pkg/`.
    pub name: &'static str,
    features: &'static str,
    target_features: &'static str,
    link_arguments: &'static [&'static str],
}

pub const THREADS: Build = Build {
    name: "threads",
    features: "threads",
    target_features: "+atomics,+bulk-memory,+simd128",
    link_arguments: &[
        "--shared-memory",
        "--max-memory=1073741824",
        "--import-memory",
        "--export=__wasm_init_tls",
        "--export=__tls_size",
        "--export=__tls_align",
        "--export=__tls_base",
        "--export=__heap_base",
    ],
};

pub const SINGLE: Build =
    Build { name: "single", features: "", target_features: "+bulk-memory,+simd128", link_arguments: &[] };

impl Build {
    /// `cargo <subcommand>` on the library, set up for this build.
    pub fn cargo(&self, toolchain: &Toolchain, subcommand: &str) -> Result<Command> {
        let mut flags = vec![format!("-Ctarget-feature={}", self.target_features)];
        flags.extend(self.link_arguments.iter().map(|argument| format!("-Clink-arg={argument}")));
        flags.push(format!("-Clink-arg=-zstack-size={STACK_BYTES}"));
        // Panic messages name source files, and the published module should not name the builder's.
        flags.extend(env::home_dir().map(|home| format!("--remap-path-prefix={}=~", home.display())));
        let mut cargo = toolchain.cargo()?;
        cargo.env("CARGO_ENCODED_RUSTFLAGS", flags.join("\x1f"));
        cargo.args([subcommand, "--lib", "--locked", "--profile=wasm", "--target=wasm32-unknown-unknown"]);
        cargo.args(["-Zbuild-std=std,panic_abort", "--no-default-features", "--features", self.features]);
        cargo.arg("--target-dir").arg(self.target_dir());
        Ok(cargo)
    }

    /// Each build has its own, since a change of flags would rebuild everything.
    fn target_dir(&self) -> PathBuf {
        target_dir().join(format!("wasm-{}", self.name))
    }

    pub fn make(&self, toolchain: &Toolchain) -> Result<()> {
        say(&format!("Building the WebAssembly module ({})", self.name));
        run(self.cargo(toolchain, "rustc")?.arg("--crate-type=cdylib"))?;
        let compiled = self.target_dir().join("wasm32-unknown-unknown/wasm/heteroclinic.wasm");
        let package = Path::new("pkg").join(self.name);
        if !is_stale(package.join("heteroclinic_bg.wasm"), &compiled) {
            return Ok(());
        }
        let draft = self.target_dir().join("bindings");
        remove_folder(&draft)?;
        Bindgen::new()
            .input_path(&compiled)
            .web(true)?
            .typescript(true)
            .omit_default_module_path(false)
            .generate(&draft)?;
        let module = draft.join("heteroclinic_bg.wasm");
        run(npm_tool("wasm-opt").args(["-Os", "--strip-debug"]).arg(&module).arg("-o").arg(&module))?;
        let glue = draft.join("heteroclinic.js");
        run(npm_tool("esbuild")
            .arg(&glue)
            .args(["--minify", "--allow-overwrite", "--log-level=warning"])
            .arg(format!("--outfile={}", glue.display())))?;
        remove_folder(&package)?;
        copy_files(&draft, &package, |_| true)?;
        Ok(fs::remove_dir_all(draft)?)
    }
}
