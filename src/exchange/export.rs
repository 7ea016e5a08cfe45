//! Writes results in the format and the units that are asked for. It hands each to the writer of that format.

use super::conventions::{Conventions, ListStyle, Physical};
use super::{csv_out, flight, json, orbits, spk, transfers};
use crate::error::{Result, require};
use crate::itinerary::Itinerary;
use crate::scenario::{
    Atlas, CatalogOrbit, Connection, ConnectionSet, EphemerisFlight, Export, Format, Journey, Orbits, Routes,
    Scenario, Trajectory, Transfer, Transfers,
};
use crate::study::answer::flight::with_states;
use serde_json::{Value, json};
use std::io::{self, Write};

impl Export {
    /// Whether a scenario's flights in the circular problem can be written so. It takes no computing to tell.
    pub fn check_trajectory(&self, scenario: &Scenario) -> Result<()> {
        let system = scenario.system()?;
        require!(self.format != Format::Spk, "{}", spk::NEEDS_REAL_SKY);
        if self.format == Format::Oem {
            Physical::of(&system, "format oem")?;
        }
        self.date()?;
        Physical::asked_by(self, &system).map(drop)
    }

    /// Whether a scenario's sets, routes, transfers and atlas can be written so. It takes no computing to tell.
    pub fn check_set(&self, scenario: &Scenario) -> Result<()> {
        require!(
            !self.format.is_for_one_flight(),
            "format {} holds one trajectory: for this it must be json or csv",
            if self.format == Format::Oem { "oem" } else { "spk" }
        );
        Physical::asked_by(self, &scenario.system()?).map(drop)
    }

    fn for_list(&self, scenario: &Scenario) -> io::Result<ListStyle> {
        let system = self.check_set(scenario).and_then(|()| scenario.system()).map_err(io::Error::other)?;
        let physical = Physical::asked_by(self, &system).map_err(io::Error::other)?;
        let conventions = Conventions::new(&system, format!("index.html{}", scenario.link()));
        Ok(ListStyle { conventions, physical })
    }

    /// Writes a set. [`ConnectionSet::read`] opens it again.
    pub fn write_set(&self, set: &ConnectionSet, mut writer: impl Write) -> io::Result<()> {
        self.write_set_with(set, Value::Null, &mut writer)
    }

    /// Writes routes as a set. JSON has their other fields too.
    pub fn write_routes(&self, routes: &Routes, mut writer: impl Write) -> io::Result<()> {
        self.write_set_with(&routes.set, json!(routes), &mut writer)
    }

    /// Writes the connections nearest to an orbit as a set. JSON has the orbit too, as the one item of `orbits`.
    pub fn write_nearest(
        &self,
        orbit: &CatalogOrbit,
        set: &ConnectionSet,
        mut writer: impl Write,
    ) -> io::Result<()> {
        self.write_set_with(set, json!({ "orbits": [orbit] }), &mut writer)
    }

    fn write_set_with(&self, set: &ConnectionSet, more: Value, writer: &mut dyn Write) -> io::Result<()> {
        let style = self.for_list(&set.scenario)?;
        match self.format {
            Format::Csv => csv_out::set(set, &style, writer),
            _ => json::set(set, &style, more, writer),
        }
    }

    /// Writes an atlas. CSV has a row for each energy of each family.
    pub fn write_atlas(&self, atlas: &Atlas, mut writer: impl Write) -> io::Result<()> {
        let style = self.for_list(&atlas.scenario)?;
        match self.format {
            Format::Csv => csv_out::atlas(atlas, &style, &mut writer),
            _ => json::atlas(atlas, &style.conventions, &mut writer),
        }
    }

    /// Writes the list of transfers. [`Transfers::read`] opens its JSON again.
    pub fn write_transfers(&self, list: &Transfers, mut writer: impl Write) -> io::Result<()> {
        let mut style = self.for_list(&list.scenario)?;
        style.conventions.link = list.link.clone();
        match self.format {
            Format::Csv => transfers::list_csv(list, &style, &mut writer),
            _ => transfers::list_json(list, &style, &mut writer),
        }
    }

    /// Writes one orbit or a family, with km and days too if the system has them. [`OrbitCatalog::read`](crate::OrbitCatalog::read) opens it again.
    pub fn write_orbits(&self, list: &Orbits, mut writer: impl Write) -> io::Result<()> {
        let mut style = self.for_list(&list.scenario)?;
        style.conventions.link = list.link.clone();
        match self.format {
            Format::Csv => orbits::csv(list, &style, &mut writer),
            _ => orbits::json(list, &style, &mut writer),
        }
    }

    /// Writes any flight. In OEM and SPK each coast is a segment. In the real sky every format is in km and km/s, along the axes of the
    /// ICRF; but a track's JSON and CSV are in the turning frame.
    pub fn write_itinerary(&self, itinerary: &Itinerary, mut writer: impl Write) -> io::Result<()> {
        flight::write(itinerary, self, &mut writer)
    }

    /// Writes the transfer of one of a set's connections, from fiber to fiber.
    pub fn write_trajectory(
        &self,
        set: &ConnectionSet,
        connection: &Connection,
        trajectory: &Trajectory,
        writer: impl Write,
    ) -> io::Result<()> {
        let itinerary = with_states(set, connection, trajectory.transfer.clone());
        self.write_itinerary(&itinerary.map_err(io::Error::other)?, writer)
    }

    /// Writes the itinerary of a trajectory in the real sky.
    pub fn write_ephemeris_flight(&self, flight: &EphemerisFlight, writer: impl Write) -> io::Result<()> {
        self.write_itinerary(&flight.itinerary().map_err(io::Error::other)?, writer)
    }

    /// Writes the itinerary of a journey.
    pub fn write_journey(&self, journey: &Journey, writer: impl Write) -> io::Result<()> {
        self.write_itinerary(&journey.itinerary().map_err(io::Error::other)?, writer)
    }

    /// Writes the itinerary of one transfer of a list.
    pub fn write_transfer(
        &self,
        list: &Transfers,
        transfer: &Transfer,
        writer: impl Write,
    ) -> io::Result<()> {
        self.write_itinerary(&list.itinerary(transfer, None).map_err(io::Error::other)?, writer)
    }
}

impl ConnectionSet {
    /// Writes the result file, one connection to a line. Every number reads back exactly.
    pub fn write_json(&self, writer: impl Write) -> io::Result<()> {
        Export::default().write_set(self, writer)
    }
}
