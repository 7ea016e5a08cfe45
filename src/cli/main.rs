//! The `heteroclinic` program.

mod arguments;
mod cache;
mod commands;
mod figures;
mod input;
mod meter;
mod output;
mod summary;

use clap::Parser;
use heteroclinic::{Error, Progress};
use std::io::Write;
use std::process::ExitCode;

/// What every subcommand works with.
struct Context<'a> {
    source: cache::Source,
    progress: Progress<'a>,
    meter: &'a meter::Meter,
}

fn main() -> ExitCode {
    output::clean_up_on_interrupt();
    match commands::run(arguments::Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            tell("error", &error.to_string());
            ExitCode::from(if matches!(error, Error::Failed(_) | Error::Cancelled) { 1 } else { 2 })
        }
    }
}

/// Writes a line to standard error. If that is closed there is nobody left to tell.
fn tell(kind: &str, message: &str) {
    let _ = writeln!(std::io::stderr(), "{kind}: {message}");
}
