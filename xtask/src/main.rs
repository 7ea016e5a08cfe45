//! The project's chores, run as `cargo xtask <task>`. Each installs what it needs first.
//!
//! `serve` makes a quick build of the page for work on it (`preview`). The other tasks start from the full
//! build that is published (`site`).

mod bench;
mod checks;
mod preview;
mod server;
mod setup;
mod shell;
mod site;
mod wasm;

use anyhow::Result;
use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Serve a quick build of the page on loopback, and rebuild it after each edit
    Serve {
        /// By default 8080, or any free port when that one is taken
        #[arg(long)]
        port: Option<u16>,
    },
    /// Run every check and test
    Test,
    /// Write the static site to dist/ and the WebAssembly builds to pkg/
    Build,
    /// Run the benchmarks, beside heyoka
    Bench {
        /// Only these parts: peer, page, slider, portraits, flights, sky, around, scaling, fates, paper, meshing, sweep
        parts: Vec<String>,
    },
}

fn main() -> Result<()> {
    let task = Task::parse();
    std::env::set_current_dir(shell::project_root())?;
    let toolchain = setup::wasm_toolchain()?;
    setup::npm()?;
    match task {
        Task::Serve { port } => preview::serve(&toolchain, port),
        Task::Test => checks::run_all(&toolchain),
        Task::Build => site::build(&toolchain),
        Task::Bench { parts } => bench::run_parts(&toolchain, &parts),
    }
}
