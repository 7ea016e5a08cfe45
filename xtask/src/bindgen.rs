//! Writes a compiled module with the JavaScript that calls it, for pages with shared memory and for those without:
//! `bindgen MODULE FOLDER [--strip]`. They go in `threads/` and `single/` there. `--strip` leaves out the functions' names.
//!
//! WebAssembly allows atomic instructions on memory that is not shared, and without a pool of workers rayon computes on the calling
//! thread. So the second module is the first with another declaration of its memory, and the crate is compiled only once.
//!
//! wasm-bindgen takes longer to compile than all the rest of xtask. As a program of its own, it does so while the module does.

use anyhow::{Context, Result, bail, ensure};
use std::path::Path;
use std::{env, fs};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [module, folder, flags @ ..] = &arguments[..] else { bail!("give a module and a folder") };
    let strips = flags == ["--strip"];
    let mut output = Bindgen::new()
        .input_path(module)
        .web(true)?
        .typescript(true)
        .omit_default_module_path(false)
        .remove_name_section(strips)
        .generate_output()?;
    output.emit(Path::new(folder).join("threads"))?;

    for memory in output.wasm_mut().memories.iter_mut() {
        memory.shared = false;
        memory.maximum = None;
    }
    let single = Path::new(folder).join("single");
    output.emit(&single)?;
    fs::remove_dir_all(single.join("snippets"))?;
    fs::write(single.join("heteroclinic.js"), without_workers(output.js())?)?;
    Ok(())
}

/// The bindings without the script that starts workers, which Node and bundlers would trip over, and with plain memory.
fn without_workers(bindings: &str) -> Result<String> {
    let import = bindings.lines().find(|line| line.starts_with("import { startWorkers }"));
    let import = import.context("the bindings no longer import startWorkers")?;
    let (before, rest) =
        bindings.split_once(",maximum:").context("the bindings no longer make their memory")?;
    let (_, after) = rest.split_once(",shared:true").context("the bindings' memory is no longer shared")?;
    ensure!(!after.contains("shared:true"), "the bindings make more than one memory");
    Ok([before, after].concat().replacen(import, "const startWorkers = undefined;", 1))
}
