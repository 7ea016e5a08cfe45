//! Writes the JavaScript that calls a WebAssembly module: `bindgen MODULE FOLDER`.
//!
//! wasm-bindgen takes longer to compile than all the rest of xtask. As a program of its own, it does so while the module does.

use anyhow::{Context, Result};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<()> {
    let mut paths = std::env::args_os().skip(1);
    let module = paths.next().context("no module is given")?;
    let folder = paths.next().context("no folder is given")?;
    Bindgen::new()
        .input_path(module)
        .web(true)?
        .typescript(true)
        .omit_default_module_path(false)
        .generate(folder)
}
