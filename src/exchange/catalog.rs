//! A file of periodic orbits, such as a download from JPL's catalog: its system, and which of its orbits are within reach.
//!
//! Bytes go in. Each orbit comes out with the point that it circles, or with the reason why no connections can be
//! found for it.

use super::jpl::{self, Listing};
use super::json::with_list;
use crate::error::{Error, Result, require};
use crate::model::{Frame, System};
use crate::progress::Progress;
use crate::scenario::{CatalogOrbit, ConnectionSet, Scenario};
use crate::study::imported::{self, ImportedOrbit};
use serde_json::{Map, json};
use std::io::{self, Write};

/// Mass ratios this close are one system's, written with fewer digits.
const SAME_SYSTEM: f64 = 1e-7;

/// The orbits of one file.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct OrbitCatalog {
    /// Their system, with no energy yet.
    pub scenario: Scenario,
    /// In the file's order.
    pub orbits: Vec<CatalogOrbit>,
}

impl OrbitCatalog {
    /// Reads a CSV download or an API reply, and judges which of its orbits are within reach.
    pub fn read(bytes: &[u8], progress: &Progress) -> Result<Self> {
        let listing = jpl::read(bytes)?;
        let scenario = scenario_of(&listing)?;
        let system = scenario.system().map_err(|cause| Error::File(format!("the file's {cause}")))?;
        let unjudged = |&(_, [x, y, z, vx, vy, vz, jacobi, period]): &(_, [f64; 8])| ImportedOrbit {
            state: [x, y, z, vx, vy, vz],
            jacobi,
            period,
        };
        let all: Vec<ImportedOrbit> = listing.rows.iter().map(unjudged).collect();
        let orbit = |(index, (point, reason))| {
            let (ImportedOrbit { state, jacobi, period }, (id, _)) = (all[index], listing.rows[index]);
            CatalogOrbit { row: index + 1, id, state, jacobi, period, point, reason }
        };
        let orbits = imported::judge(&system, &all, progress)?.into_iter().enumerate().map(orbit).collect();
        Ok(Self { scenario, orbits })
    }

    /// The orbit in a row, counted from 1, and the scenario at its energy. It is an error if it is out of reach.
    pub fn choose(&self, row: usize) -> Result<(&CatalogOrbit, Scenario)> {
        require!(
            (1..=self.orbits.len()).contains(&row),
            "row {row} is out of range: it must be from 1 to {}",
            self.orbits.len()
        );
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
        let head = [
            ("format_version", json!(ConnectionSet::FORMAT_VERSION)),
            ("system", json!(system.name())),
            ("mass_ratio", json!(system.mass_ratio())),
            ("frame", json!(Frame::Jpl)),
            ("origin", json!("barycenter")),
            ("units", json!("nondimensional")),
        ];
        with_list(
            Map::from_iter(head.map(|(key, value)| (key.into(), value))),
            "orbits",
            self.orbits.iter(),
            &mut writer,
        )
    }
}

/// A known system if the mass ratio is its, or failing one, if the first orbit has its Jacobi constant there.
fn scenario_of(listing: &Listing) -> Result<Scenario> {
    let [x, y, z, vx, vy, vz, jacobi, _] = listing.rows[0].1;
    let fits = |system: &&System| match listing.mass_ratio {
        Some(mass_ratio) => (mass_ratio / system.mass_ratio() - 1.0).abs() < SAME_SYSTEM,
        None => (imported::jacobi_of(system, [x, y, z, vx, vy, vz]) - jacobi).abs() < 1e-10,
    };
    let [length_km, time_s, radius_km] = listing.units;
    match (System::NAMED.iter().find(fits), listing.mass_ratio) {
        (Some(system), _) if *system == System::EARTH_MOON => Ok(Scenario::default()),
        (Some(system), _) => Ok(Scenario { system: system.name().map(String::from), ..Scenario::default() }),
        (None, Some(_)) => Ok(Scenario { mass_ratio: listing.mass_ratio, length_km, time_s, radius_km, ..Scenario::default() }),
        (None, None) => Err(Error::File("the file gives no mass ratio, and its first orbit fits no known system: add a column \"Mass ratio\"".into())),
    }
}
