//! What every subcommand works with: where its series come from, its progress bar, and how it warns.
//!
//! It is made once from the flags that all subcommands share.

use crate::cache::Source;
use crate::meter::Meter;
use heteroclinic::{Answer, ConnectionSet, Error, Progress, Scenario, Study};
use std::io::Write;

pub struct Context<'a> {
    pub source: Source,
    pub progress: Progress<'a>,
    pub meter: &'a Meter,
}

impl Context<'_> {
    pub fn answer(&self, scenario: &Scenario) -> Result<Answer, Error> {
        self.source.study(scenario, &self.progress)?.connections(scenario, &self.progress)
    }

    /// The answer behind a saved set, and the study that holds its series if it has any.
    pub fn reopen(&self, set: ConnectionSet) -> Result<(Study, Answer), Error> {
        let has_series = set.connections.iter().any(|connection| connection.departure.is_some());
        let mut study =
            if has_series { self.source.study(&set.scenario, &self.progress)? } else { Study::default() };
        let answer = study.reopen(set, &self.progress)?;
        Ok((study, answer))
    }

    /// Ends the progress bar, and passes on a set's warnings.
    pub fn finish(&self, set: &ConnectionSet) {
        self.meter.clear();
        for warning in &set.warnings {
            tell("warning", warning);
        }
    }
}

/// Writes a line to standard error. If that is closed there is nobody left to tell.
pub fn tell(kind: &str, message: &str) {
    let _ = writeln!(std::io::stderr(), "{kind}: {message}");
}
