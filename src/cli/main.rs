//! The `heteroclinic` program.
//!
//! It reads its flags in [`arguments`], hands them to the library in [`commands`], and writes what comes back through
//! [`output`]. It does no mathematics.

mod arguments;
mod commands;
mod context;
mod figures;
mod input;
mod meter;
mod output;
mod summary;
mod tables;

use context::tell;
use heteroclinic::Error;
use std::process::ExitCode;

fn main() -> ExitCode {
    output::clean_up_on_interrupt();
    let matches = arguments::grammar().get_matches();
    match matches.subcommand().map_or(Ok(()), |(name, matches)| commands::run(name, matches)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            tell("error", &error.to_string());
            ExitCode::from(if matches!(error, Error::Failed(_) | Error::Cancelled) { 1 } else { 2 })
        }
    }
}
