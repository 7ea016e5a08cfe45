//! What every subcommand works with: its settings, its study, its progress bar, and how it warns and writes.

use crate::arguments::Invocation;
use crate::meter::Meter;
use crate::output::Output;
use heteroclinic::{Error, Export, Format, Progress, Scenario, Settings, Study};
use std::io::{self, IsTerminal, Write};

pub struct Context<'a> {
    pub invocation: Invocation<'a>,
    pub settings: Settings,
    pub study: Study,
    pub progress: Progress<'a>,
    pub meter: &'a Meter,
}

impl Context<'_> {
    /// Checks that a scenario's answer can be written as is asked, and opens the way out, so that a mistake costs no time.
    pub fn open(&self, scenario: &Scenario) -> Result<Output, Error> {
        let export = self.settings.export();
        if !self.settings.asks_for_flight() {
            export.check_set(scenario)?;
        } else if self.settings.sky().is_none() {
            export.check_trajectory(scenario)?;
        }
        self.open_output()
    }

    /// Opens the way out, whatever is to be written.
    pub fn open_output(&self) -> Result<Output, Error> {
        let output = Output::open(self.invocation.path("output"))?;
        if self.settings.export().format == Format::Spk
            && matches!(output, Output::Standard)
            && io::stdout().is_terminal()
        {
            return Err(Error::Input("format spk is no text: give --output, such as flight.bsp".into()));
        }
        Ok(output)
    }

    /// Ends the progress bar, and passes on an answer's warnings. Gives how its data are to be written, or `None` for a summary.
    pub fn finish(&self, warnings: &[String]) -> Option<&Export> {
        self.meter.clear();
        for warning in warnings {
            tell("warning", warning);
        }
        self.settings.asks_for_data().then(|| self.settings.export())
    }
}

/// Writes a line to standard error. If that is closed there is nobody left to tell.
pub fn tell(kind: &str, message: &str) {
    let _ = writeln!(io::stderr(), "{kind}: {message}");
}

pub fn warn_of_unused(flag: &str, why: &str) {
    tell("warning", &format!("--{flag} is ignored: {why}"));
}
