//! The project's chores, run as `cargo xtask <task>`. Each installs what it needs first.
//!
//! `serve` makes a quick build of the page for work on it (`preview`). The other tasks start from the full
//! build that is published (`site`).

mod bench;
mod checks;
mod parts;
mod preview;
mod server;
mod setup;
mod shell;
mod site;
mod wasm;

use anyhow::Result;
use clap::Parser;
use std::process::ExitCode;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Serve a quick build of the page on loopback, and rebuild it after each edit
    Serve {
        /// By default 8080, or any free port when that one is taken
        #[arg(long)]
        port: Option<u16>,
    },
    /// Run the formatters, linters, type checkers and quick tests, as before each commit
    Check,
    /// Run every check and test
    Test,
    /// Write the static site to dist/ and the WebAssembly builds to pkg/
    Build,
    /// Run the benchmarks, beside heyoka
    Bench {
        /// Only these parts: peer, page, slider, portraits, orbits, burns, transfers, legs, missions, chains, tori, flights, sky, dates, around, tangled, whole, scaling, fates, paper, meshing, sweep
        parts: Vec<String>,
    },
}

fn main() -> ExitCode {
    match run(Task::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        // The cause lies in what was run, so a backtrace of this program would only hide it.
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(task: Task) -> Result<()> {
    std::env::set_current_dir(shell::project_root())?;
    match task {
        Task::Serve { port } => preview::serve(port),
        Task::Check => parts::run_all(&checks::quick()),
        Task::Test => parts::run_all(&checks::all()),
        Task::Build => parts::run_all(&site::parts()),
        Task::Bench { parts } => bench::run_parts(&parts),
    }
}
