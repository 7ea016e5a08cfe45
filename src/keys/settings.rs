//! A request as any front end makes it: a command, and keys with their texts.

use super::command::Command;
use super::key::Key;
use super::table::{KEYS, find, no_such_key};
use super::unused::why_unused;
use super::values::Values;
use crate::error::{Error, Result};
use crate::model::Frame;
use crate::scenario::{EphemerisQuery, Export, OrbitChoice, Property, RouteQuery, Scenario, TransferQuery};
use std::fmt;

/// What a command is asked, read from keys and their texts as the command line reads its flags.
///
/// ```
/// use heteroclinic::{Command, Progress, Settings, Study};
///
/// let keys = [("jacobi", "3.15"), ("method", "fates"), ("model", "ephemeris"), ("epoch", "2030-01-31")];
/// let flight = Study::default().fly(&Settings::read(Command::Trajectory, keys)?, &Progress::default())?;
/// assert!(flight.message().starts_with("It leaves on 2030-01-31"));
/// # Ok::<(), heteroclinic::Error>(())
/// ```
#[derive(Clone)]
pub struct Settings {
    pub(crate) values: Values,
    given: Vec<(&'static Key, String)>,
}

impl Settings {
    /// The declaration of every key, for the front ends.
    #[doc(hidden)]
    pub fn keys() -> &'static [Key] {
        &KEYS
    }

    /// Reads text as people type it: `−1,585` is a number, and `Keep Out` is `keep-out`. Of a key that comes twice, the last counts.
    pub fn read(
        command: Command,
        pairs: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
    ) -> Result<Self> {
        Self::read_over(Scenario::default(), command, pairs)
    }

    /// Reads keys that add to a scenario, or change it.
    pub fn read_over(
        scenario: Scenario,
        command: Command,
        pairs: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
    ) -> Result<Self> {
        let mut given = Vec::new();
        for (name, typed) in pairs {
            let key = find(name.as_ref()).filter(|key| key.is_taken_by(command));
            given.push((key.ok_or_else(|| no_such_key(name.as_ref()))?, typed.as_ref().to_owned()));
        }
        // The points that it implies must not replace those that are given.
        // A preset's system is for when none is given.
        given.sort_by_key(|(key, _)| (key.name != "via", key.name == "stops"));
        let mut values = Values { command, scenario, ..Values::default() };
        for (key, typed) in &given {
            (key.set)(&mut values, typed)?;
            key.check_limits(typed)?;
        }
        Ok(Self { values, given })
    }

    /// The text that was given for a key.
    pub fn text(&self, name: &str) -> Option<&str> {
        self.given.iter().rfind(|(key, _)| key.name == name).map(|(_, typed)| typed.as_str())
    }

    /// The system, the energy and so on.
    pub fn scenario(&self) -> &Scenario {
        &self.values.scenario
    }

    /// The orbits and the limits of the command `routes`.
    pub fn routes(&self) -> &RouteQuery {
        &self.values.routes
    }

    /// The orbits and the limits of the command `transfer`.
    pub fn transfer(&self) -> &TransferQuery {
        &self.values.transfer
    }

    /// The orbit or the family of the command `orbit`. It is an error if none is given.
    pub fn place(&self) -> Result<OrbitChoice> {
        self.values.place.ok_or_else(|| {
            Error::Input("no place is given: give one such as gateway, dro:70000 or L2:southern-halo".into())
        })
    }

    /// How the answer is to be written.
    pub fn export(&self) -> &Export {
        &self.values.export
    }

    /// The date and the turns, if the flight is wanted in the real sky.
    pub fn sky(&self) -> Option<&EphemerisQuery> {
        self.values.is_real.then_some(&self.values.sky)
    }

    /// What a figure's connections are colored by.
    pub fn color(&self) -> Property {
        self.values.color
    }

    /// The row of a table that is asked about, counted from 1.
    pub fn row(&self) -> Option<usize> {
        self.values.row
    }

    /// Whether the answer is one flight, which [`Study::fly`](crate::Study::fly) gives.
    pub fn asks_for_flight(&self) -> bool {
        let Values { command, select, is_real, export, .. } = &self.values;
        match command {
            Command::Trajectory => true,
            Command::Transfer => select.is_some() || *is_real || export.format.is_for_one_flight(),
            Command::Orbit => {
                self.text("turns").or(self.text("model")).is_some() || export.format.is_for_one_flight()
            }
            _ => command.is_whole_flight(),
        }
    }

    /// Whether the answer is to be data, and not a summary. A flight that is chosen from a list has no summary.
    pub fn asks_for_data(&self) -> bool {
        self.text("format").is_some() || (self.asks_for_flight() && !self.values.command.is_whole_flight())
    }

    /// The name of each key that was given and has no effect, with the reason.
    pub fn unused(&self) -> Vec<(&'static str, String)> {
        let reason = |key: &Key| why_unused(key, &self.values, self.asks_for_flight(), self.asks_for_data());
        self.given.iter().filter_map(|(key, _)| Some((key.name, reason(key)?))).collect()
    }

    /// The frame that was asked for, or else a result's own.
    pub(crate) fn frame_or(&self, own: Frame) -> Frame {
        self.text("frame").map_or(own, |_| self.values.scenario.frame)
    }

    /// How many turns a scenario's ideal flight needs on the orbits at its ends, if it is to be corrected with them. It is an
    /// error if it cannot be.
    pub(crate) fn turns_for(&self, scenario: &Scenario) -> Result<Option<usize>> {
        self.sky().map(|query| query.check(scenario).map(|()| query.turns)).transpose()
    }
}

impl fmt::Debug for Settings {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.values.fmt(formatter)
    }
}
