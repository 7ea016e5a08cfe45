//! The project's chores, run as `cargo xtask <task>`. Each installs what it needs first.

mod bench;
mod checks;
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
    /// Build what is stale and serve the page on loopback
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
        /// Only these parts: peer, page, scaling, fates, paper, sweep, meshing
        parts: Vec<String>,
    },
}

fn main() -> Result<()> {
    let task = Task::parse();
    std::env::set_current_dir(shell::project_root())?;
    let toolchain = setup::wasm_toolchain()?;
    setup::node_packages()?;
    site::build(&toolchain)?;
    match task {
        Task::Serve { port } => server::serve(site::DIST.as_ref(), port),
        Task::Test => checks::run_all(&toolchain),
        Task::Build => Ok(()),
        Task::Bench { parts } => bench::run_parts(&parts),
    }
}
