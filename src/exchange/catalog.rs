//! A file of periodic orbits, from JPL's catalog or anybody's own: its system, and which of its orbits are within reach.
//!
//! Bytes go in, with whatever the user adds that the file lacks. Each orbit comes out with the point that it circles, or
//! with the reason why no connections can be found for it.

use super::json::{merged, with_list};
use super::listing::Listing;
use super::saved::looks_saved;
use super::table::decode;
use super::{columns, orbit_file};
use crate::error::{Error, Result, require};
use crate::keys::Settings;
use crate::model::{Frame, System};
use crate::progress::Progress;
use crate::scenario::{CatalogOrbit, ConnectionSet, JacobiConvention, Scenario};
use crate::study::{imported, mass_ratio};
use crate::text::{counted, word};
use serde_json::json;
use std::io::{self, Write};

/// Mass ratios this close are one value, written with fewer digits. JPL's and DE430's for the Moon differ by 1.1e-7.
const SAME_SYSTEM: f64 = 1e-7;

/// What a file of orbits may leave out.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct TableOptions {
    /// The names of its columns, in place of a header that is missing or unknown.
    pub columns: Option<Vec<String>>,
    /// Its `system` or `mass_ratio`, and its physical units. With `from` and `to`, an orbit is within reach if those two
    /// necks are open.
    pub scenario: Scenario,
}

impl TableOptions {
    /// The options that a request's keys give.
    pub fn of(settings: &Settings) -> Result<Self> {
        let columns = settings.text("columns").map(columns::listed_names).transpose()?;
        Ok(Self { columns, scenario: settings.scenario().clone() })
    }

    /// Sets `columns` from a list such as `x,z,vy,period`, or any key of the scenario.
    pub fn set(&mut self, key: &str, text: &str) -> Result<()> {
        if word(key) != "columns" {
            return self.scenario.set(key, text);
        }
        self.columns = Some(columns::listed_names(text)?);
        Ok(())
    }
}

/// The orbits of one file.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct OrbitCatalog {
    /// Their system, with no energy yet.
    pub scenario: Scenario,
    /// In the file's order.
    pub orbits: Vec<CatalogOrbit>,
    /// What was assumed or changed in reading it, in sentences.
    pub notes: Vec<String>,
}

impl OrbitCatalog {
    /// Reads a table of orbits, a reply of JPL's API, states pasted from code or named values, and judges what each orbit serves for.
    pub fn read(bytes: &[u8], progress: &Progress) -> Result<Self> {
        Self::read_with(bytes, &TableOptions::default(), progress)
    }

    /// Reads a file of orbits that leaves something out, which the options supply.
    pub fn read_with(bytes: &[u8], options: &TableOptions, progress: &Progress) -> Result<Self> {
        let text = decode(bytes)?;
        if looks_saved(bytes) {
            let what = "the file is a saved set or a trajectory, not a table of periodic orbits";
            return Err(Error::File(what.into()));
        }
        let listing = orbit_file::read(&text, options.columns.as_deref())?;
        if listing.orbits.is_empty() {
            return Err(Error::File("the file holds no orbits".into()));
        }
        let (mut scenario, source) = scenario_of(&listing, &options.scenario)?;
        // Each orbit's Jacobi constant is given out as −2h, whichever the file has.
        scenario.energy = None;
        scenario.jacobi = None;
        scenario.jacobi_convention = JacobiConvention::Jpl;
        let orbits =
            imported::judge(&scenario.system()?, [scenario.from, scenario.to], &listing.orbits, progress)?;

        let mut notes = [vec![source], listing.notes].concat();
        let corrections: Vec<f64> = orbits.iter().filter_map(|orbit| orbit.correction).collect();
        if let Some(largest) = corrections.iter().copied().reduce(f64::max) {
            let rows = counted(corrections.len(), "state");
            notes.push(format!("{rows} did not close, and had to be corrected by up to {largest:.1e}."));
        }
        let contradicted = orbits.iter().filter(|orbit| !orbit.warnings.is_empty()).count();
        if contradicted > 0 {
            let rows = counted(contradicted, "row");
            notes.push(format!(
                "In {rows} the period or the Jacobi constant is not the state's, and the state counts."
            ));
        }
        Ok(Self { scenario, orbits, notes })
    }

    /// The orbit in a row, counted from 1, and the scenario at its energy. It is an error if it is out of reach.
    pub fn choose(&self, row: usize) -> Result<(&CatalogOrbit, Scenario)> {
        let count = self.orbits.len();
        require!((1..=count).contains(&row), "row {row} is out of range: it must be from 1 to {count}");
        match &self.orbits[row - 1] {
            CatalogOrbit { reason: Some(reason), .. } => {
                Err(Error::OutOfReach(format!("the orbit in row {row} is out of reach: {reason}")))
            }
            orbit => Ok((orbit, Scenario { jacobi: Some(orbit.jacobi), ..self.scenario.clone() })),
        }
    }

    /// Writes the listing as JSON.
    pub fn write_json(&self, mut writer: impl Write) -> io::Result<()> {
        let system = self.scenario.system().map_err(io::Error::other)?;
        let head = json!({
            "format_version": ConnectionSet::FORMAT_VERSION, "system": system.name(), "mass_ratio": system.mass_ratio(),
            "frame": Frame::Jpl, "origin": "barycenter", "units": "nondimensional", "notes": self.notes,
        });
        with_list(merged([head]), "orbits", self.orbits.iter(), &mut writer)
    }
}

/// The system of a file's orbits, by the user's word, else by the file's, and else by its orbits; and how it was told.
fn scenario_of(listing: &Listing, given: &Scenario) -> Result<(Scenario, String)> {
    let mut scenario = given.clone();
    let (mass_ratio, source) = match (given.mass_ratio, listing.mass_ratio, &given.system) {
        (Some(asked), Some(own), _) if (asked / own - 1.0).abs() > SAME_SYSTEM => {
            let what = format!("mass ratio {asked} is not the file's own, {own}: leave it out");
            return Err(Error::Input(what));
        }
        (Some(asked), ..) => (asked, "as given"),
        (None, Some(own), _) => (own, "from the file"),
        (None, None, Some(name)) => (System::named(name)?.mass_ratio(), "that of the system given"),
        (None, None, None) => {
            let what = "the file gives no mass ratio, and none could be fitted to its orbits";
            let assumed: String =
                listing.notes.iter().map(|note| format!(". {}", note.trim_end_matches('.'))).collect();
            let unknown = || Error::File(format!("{what}: give it with --mass-ratio or --system{assumed}"));
            let fitted = mass_ratio::infer(&listing.orbits).ok_or_else(unknown)?;
            (fitted, "inferred from its orbits, since the file gives none")
        }
    };
    let named = match &given.system {
        Some(name) => Some(System::named(name)?),
        None if mass_ratio == 0.0 => Some(System::HILL),
        None => System::named_near(mass_ratio).cloned(),
    };
    match named {
        Some(named) => {
            let is_as_named = (mass_ratio - named.mass_ratio()).abs() <= SAME_SYSTEM * mass_ratio;
            scenario.mass_ratio = (!is_as_named).then_some(mass_ratio);
            // The default system needs no name.
            scenario.system =
                named.name().map(String::from).filter(|_| !is_as_named || named != System::EARTH_MOON);
        }
        None => {
            let [length_km, time_s, radius_km] = listing.units;
            scenario.mass_ratio = Some(mass_ratio);
            scenario.length_km = given.length_km.or(length_km);
            scenario.time_s = given.time_s.or(time_s);
            scenario.radius_km = given.radius_km.or(radius_km);
        }
    }
    let system = scenario.system().map_err(|cause| {
        if *given == Scenario::default() { Error::File(format!("the file's {cause}")) } else { cause }
    })?;
    Ok((scenario, format!("The mass ratio is {}, {source}.", system.mass_ratio())))
}
