//! Setting one key of a scenario or a query. Each of these hands its text to the key's row in the table.

use super::command::Command;
use super::key::{Key, KeyGroup};
use super::table::{find, no_such_key};
use super::values::Values;
use crate::error::Result;
use crate::scenario::{EphemerisQuery, Export, JourneyQuery, RouteQuery, Scenario, TransferQuery};

/// Sets a key that `is_own` in `target`, which stands for one `part` of a command's values.
fn set<T: Clone>(
    target: &mut T,
    command: Command,
    part: fn(&mut Values) -> &mut T,
    is_own: fn(&Key) -> bool,
    [name, typed]: [&str; 2],
) -> Result<()> {
    let key =
        find(name).filter(|key| key.is_taken_by(command) && is_own(key)).ok_or_else(|| no_such_key(name))?;
    let mut values = Values { command, ..Values::default() };
    *part(&mut values) = target.clone();
    (key.set)(&mut values, typed)?;
    *target = part(&mut values).clone();
    Ok(())
}

fn limits_a_search(key: &Key) -> bool {
    key.group == KeyGroup::Search || key.name == "longest-flight"
}

impl Scenario {
    /// Sets the field that a flag or a link's key names, from text as people type it: `−1,585` is a number,
    /// and `Keep Out` is `keep-out`. Setting `via` sets the points too, as [`Self::going`] does.
    pub fn set(&mut self, key: &str, text: &str) -> Result<()> {
        let is_own = |key: &Key| key.group == KeyGroup::Scenario;
        set(self, Command::Connections, |values| &mut values.scenario, is_own, [key, text])
    }
}

impl RouteQuery {
    /// Sets `departure` or `arrival` from text such as `lissajous:12000`, or `least-altitude` or `longest-flight`.
    pub fn set(&mut self, key: &str, text: &str) -> Result<()> {
        set(self, Command::Routes, |values| &mut values.routes, limits_a_search, [key, text])?;
        self.check()
    }
}

impl TransferQuery {
    /// Sets `departure`, `arrival`, `burns`, `least-altitude` or `longest-flight` from text as people type it.
    pub fn set(&mut self, key: &str, text: &str) -> Result<()> {
        set(self, Command::Transfer, |values| &mut values.transfer, limits_a_search, [key, text])
    }
}

impl JourneyQuery {
    /// Sets `exterior`, `interior` or `turns` from text as people type it. Turns are one number for both necks, or two: `1,3`.
    pub fn set(&mut self, key: &str, text: &str) -> Result<()> {
        let is_own = |key: &Key| matches!(key.group, KeyGroup::Search | KeyGroup::Flight);
        set(self, Command::Journey, |values| &mut values.journey, is_own, [key, text])
    }
}

impl EphemerisQuery {
    /// Sets `epoch`, `time-system`, `turns`, `forces` or `area-to-mass` from text as people type it.
    pub fn set(&mut self, key: &str, text: &str) -> Result<()> {
        let is_own = |key: &Key| {
            key.group == KeyGroup::Date || ["turns", "forces", "area-to-mass"].contains(&key.name)
        };
        set(self, Command::Trajectory, |values| &mut values.sky, is_own, [key, text])
    }
}

impl Export {
    /// Sets `format`, `units`, `epoch`, `center-name`, `leg`, `naif-id`, `oem-version` or `time-system` from text as people type it.
    pub fn set(&mut self, key: &str, text: &str) -> Result<()> {
        let is_own = |key: &Key| matches!(key.group, KeyGroup::Date | KeyGroup::Output);
        set(self, Command::Trajectory, |values| &mut values.export, is_own, [key, text])
    }
}
