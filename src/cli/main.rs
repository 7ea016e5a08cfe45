//! The `heteroclinic` program.
//!
//! It reads its flags in [`arguments`], hands them to the library in [`commands`], and writes what comes back through
//! [`output`]. It is the only part of the project that touches files, and it does no mathematics.

mod arguments;
mod cache;
mod commands;
mod context;
mod figures;
mod input;
mod meter;
mod output;
mod summary;
mod trajectory;
mod transfer;
mod unused;

use clap::Parser;
use context::tell;
use heteroclinic::Error;
use std::process::ExitCode;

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
