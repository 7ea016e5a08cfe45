//! Writes results in the format and the units that are asked for. A new format needs a [`Format`], and a writer beside the
//! three that this file hands its work to.

use super::conventions::{Conventions, Flown, Physical, flight_columns, flight_rows};
use super::oem::OemVersion;
use super::{csv_out, ephemeris_flight, journey, json, oem, transfers};
use crate::ephemeris::TimeSystem;
use crate::error::{Error, Result, require};
use crate::model::System;
use crate::scenario::{
    Atlas, CatalogOrbit, Connection, ConnectionSet, EphemerisFlight, Journey, Routes, Scenario, Trajectory,
    Transfer, Transfers,
};
use crate::text::{choice, quoted, word};
use serde::Serialize;
use std::io::{self, Write};

/// A kind of file.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// JSON.
    #[default]
    Json,
    /// One header row, and then only data.
    Csv,
    /// A CCSDS Orbit Ephemeris Message, for a trajectory. It is inertial and in km whatever else is asked.
    Oem,
}

/// The units of a file's states and times.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Units {
    /// The distance between the primaries, and their period over 2π.
    #[default]
    Nondimensional,
    /// km, km/s and days. A set gets these beside its nondimensional values, so that it still opens exactly.
    Km,
}

/// How to write a result. Every number reads back exactly.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Export {
    /// The kind of file.
    pub format: Format,
    /// The units.
    pub units: Units,
    /// For OEM, when the trajectory leaves its fiber: `2030-01-01T00:00:00`. Left out, it is J2000.
    pub epoch: Option<String>,
    /// For OEM, when the file is made, in seconds since 1970. Left at 0, it is when the file is written.
    pub created_s: i64,
    /// For OEM, the body at the origin. Left out, it is the small body; if that has no name, a stand-in that readers know.
    pub center_name: Option<String>,
    /// For OEM, the issue of the standard.
    pub oem_version: OemVersion,
    /// For OEM, the clock of its dates and of `epoch`. An [`EphemerisFlight`] has its own.
    pub time_system: TimeSystem,
}

impl Export {
    /// Sets `format`, `units`, `epoch`, `center-name`, `oem-version` or `time-system` from text as people type it.
    pub fn set(&mut self, key: &str, text: &str) -> Result<()> {
        match word(key).as_str() {
            "format" => {
                self.format =
                    choice(key, text, &[("json", Format::Json), ("csv", Format::Csv), ("oem", Format::Oem)])?
            }
            "units" => {
                self.units =
                    choice(key, text, &[("nondimensional", Units::Nondimensional), ("km", Units::Km)])?
            }
            "epoch" => self.epoch = oem::epoch(Some(text)).map(|_| Some(text.into()))?,
            "oem-version" => {
                self.oem_version = choice(key, text, &[("1.0", OemVersion::V1), ("2.0", OemVersion::V2)])
                    .or_else(|error| {
                        choice(key, text, &[("1", OemVersion::V1), ("2", OemVersion::V2)]).map_err(|_| error)
                    })?
            }
            "time-system" => self.time_system = text.parse()?,
            "center-name" => self.center_name = Some(oem::center_name(text)?),
            _ => return Err(Error::Input(format!("{} is not a setting", quoted(key)))),
        }
        Ok(())
    }

    /// Whether a scenario's trajectories can be written so. It takes no computing to tell.
    pub fn check_trajectory(&self, scenario: &Scenario) -> Result<()> {
        if self.format == Format::Oem {
            Physical::of(&scenario.system()?, "format oem")?;
        }
        oem::epoch(self.epoch.as_deref()).and_then(|_| self.physical(scenario)).map(drop)
    }

    /// The same for its sets, routes and atlas.
    pub fn check_set(&self, scenario: &Scenario) -> Result<()> {
        require!(
            self.format != Format::Oem,
            "format oem holds one trajectory: for this it must be json or csv"
        );
        self.physical(scenario).map(drop)
    }

    fn physical(&self, scenario: &Scenario) -> Result<Option<Physical>> {
        (self.units == Units::Km).then(|| Physical::of(&scenario.system()?, "units km")).transpose()
    }

    /// Writes a set. [`ConnectionSet::read`] opens it again.
    pub fn write_set(&self, set: &ConnectionSet, mut writer: impl Write) -> io::Result<()> {
        self.write_set_with(set, &serde_json::Map::new(), &mut writer)
    }

    /// Writes routes as a set. JSON has their other fields too.
    pub fn write_routes(&self, routes: &Routes, mut writer: impl Write) -> io::Result<()> {
        self.write_set_with(&routes.set, routes, &mut writer)
    }

    /// Writes the connections nearest to an orbit as a set. JSON has the orbit too, as the one item of `orbits`.
    pub fn write_nearest(
        &self,
        orbit: &CatalogOrbit,
        set: &ConnectionSet,
        mut writer: impl Write,
    ) -> io::Result<()> {
        self.write_set_with(set, &serde_json::json!({ "orbits": [orbit] }), &mut writer)
    }

    fn write_set_with(
        &self,
        set: &ConnectionSet,
        more: &impl Serialize,
        writer: &mut dyn Write,
    ) -> io::Result<()> {
        let (system, physical) = self.for_set(&set.scenario).map_err(io::Error::other)?;
        let conventions = Conventions::new(&set.scenario, &system);
        match self.format {
            Format::Csv => csv_out::set(set, &conventions, physical, writer),
            Format::Json | Format::Oem => json::set(set, &conventions, more, physical, writer),
        }
    }

    /// Writes an atlas. CSV has a row for each energy of each family.
    pub fn write_atlas(&self, atlas: &Atlas, mut writer: impl Write) -> io::Result<()> {
        let (system, physical) = self.for_set(&atlas.scenario).map_err(io::Error::other)?;
        let conventions = Conventions::new(&atlas.scenario, &system);
        match self.format {
            Format::Csv => csv_out::atlas(atlas, &conventions, physical, &mut writer),
            Format::Json | Format::Oem => json::atlas(atlas, &conventions, &mut writer),
        }
    }

    fn for_set(&self, scenario: &Scenario) -> Result<(System, Option<Physical>)> {
        self.check_set(scenario)?;
        Ok((scenario.system()?, self.physical(scenario)?))
    }

    /// The writer of OEM converts to km by itself.
    fn for_flight(&self, scenario: &Scenario) -> Result<(System, Option<Physical>)> {
        self.check_trajectory(scenario)?;
        Ok((scenario.system()?, self.physical(scenario)?.filter(|_| self.format != Format::Oem)))
    }

    /// Writes the transfer of one of a set's connections, from fiber to fiber.
    pub fn write_trajectory(
        &self,
        set: &ConnectionSet,
        connection: &Connection,
        trajectory: &Trajectory,
        mut writer: impl Write,
    ) -> io::Result<()> {
        let (system, physical) = self.for_flight(&set.scenario).map_err(io::Error::other)?;
        let mut conventions = Conventions::new(&set.scenario, &system);
        conventions.link = set.link_to(connection);
        if self.format == Format::Csv {
            conventions.units = if physical.is_some() { "km, km/s, days" } else { "nondimensional" };
        }
        let flown = Flown {
            set,
            connection,
            system,
            conventions,
            columns: flight_columns(set.frame, physical),
            rows: flight_rows(&trajectory.transfer, physical),
        };
        match self.format {
            Format::Json => json::trajectory(&flown, &mut writer),
            Format::Csv => csv_out::trajectory(&flown, &mut writer),
            Format::Oem => oem::trajectory(&flown, &self.labels(), &mut writer),
        }
    }

    fn labels(&self) -> oem::Labels<'_> {
        oem::Labels {
            epoch: self.epoch.as_deref(),
            center_name: self.center_name.as_deref(),
            created_s: self.created_s,
            version: self.oem_version,
            time_system: self.time_system,
        }
    }

    /// Writes a trajectory in the real sky. Every format is in km and km/s, along the axes of the ICRF.
    pub fn write_ephemeris_flight(&self, flight: &EphemerisFlight, mut writer: impl Write) -> io::Result<()> {
        let time_system = flight.time_system.parse().map_err(io::Error::other)?;
        match self.format {
            Format::Json => ephemeris_flight::json(flight, &mut writer),
            Format::Csv => ephemeris_flight::csv(flight, time_system, &mut writer),
            Format::Oem => {
                ephemeris_flight::oem(flight, &oem::Labels { time_system, ..self.labels() }, &mut writer)
            }
        }
    }

    /// Writes a journey as one trajectory.
    pub fn write_journey(&self, journey: &Journey, mut writer: impl Write) -> io::Result<()> {
        let (system, physical) = self.for_flight(&journey.scenario).map_err(io::Error::other)?;
        match self.format {
            Format::Json => journey::json(journey, &system, physical, &mut writer),
            Format::Csv => journey::csv(journey, &system, physical, &mut writer),
            Format::Oem => journey::oem(journey, &system, &self.labels(), &mut writer),
        }
    }

    /// Writes the list of transfers. [`Transfers::read`] opens its JSON again.
    pub fn write_transfers(&self, list: &Transfers, mut writer: impl Write) -> io::Result<()> {
        let (system, physical) = self.for_set(&list.scenario).map_err(io::Error::other)?;
        match self.format {
            Format::Csv => transfers::list_csv(list, &system, physical, &mut writer),
            Format::Json | Format::Oem => transfers::list_json(list, &system, physical, &mut writer),
        }
    }

    /// Writes the two legs of one of them. In OEM they are two segments.
    pub fn write_transfer(
        &self,
        list: &Transfers,
        transfer: &Transfer,
        mut writer: impl Write,
    ) -> io::Result<()> {
        let legs = self
            .for_flight(&list.scenario)
            .and_then(|(_, physical)| transfers::Legs::new(list, transfer, physical));
        let legs = legs.map_err(io::Error::other)?;
        match self.format {
            Format::Json => legs.json(&mut writer),
            Format::Csv => legs.csv(&mut writer),
            Format::Oem => legs.oem(&self.labels(), &mut writer),
        }
    }
}

impl ConnectionSet {
    /// Writes the result file, one connection to a line. Every number reads back exactly.
    pub fn write_json(&self, writer: impl Write) -> io::Result<()> {
        Export::default().write_set(self, writer)
    }
}
