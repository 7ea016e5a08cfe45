//! Periodic orbits from JPL's catalog, and the connections that come nearest to one.

use super::export::Export;
use super::jpl::{self, Listing};
use super::json::with_list;
use crate::error::{Error, Result, require};
use crate::model::{Frame, Point, System};
use crate::progress::Progress;
use crate::study::text::counted;
use crate::study::{Answer, ConnectionSet, Scenario, Status, Visitor, visitors};
use serde::Serialize;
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

/// A periodic orbit as JPL lists it.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct CatalogOrbit {
    /// Its place among the file's orbits, from 1.
    pub row: usize,
    /// The catalog's own number for it, which only CSV files have.
    pub id: Option<usize>,
    /// Position and velocity, in the `jpl` frame.
    pub state: [f64; 6],
    /// C.
    pub jacobi: f64,
    /// Nondimensional.
    pub period: f64,
    /// The point in whose neck it stays, if it does.
    pub point: Option<Point>,
    /// Why no connections can be found for it. `None` if they can.
    pub reason: Option<String>,
}

impl OrbitCatalog {
    /// Reads a CSV download or an API reply, and judges which of its orbits are within reach.
    pub fn read(bytes: &[u8], progress: &Progress) -> Result<Self> {
        let listing = jpl::read(bytes)?;
        let scenario = scenario_of(&listing)?;
        let system = scenario.system().map_err(|cause| Error::File(format!("the file's {cause}")))?;
        let visitor = |&(_, [x, y, z, vx, vy, vz, jacobi, period]): &(_, [f64; 8])| Visitor {
            state: [x, y, z, vx, vy, vz],
            jacobi,
            period,
        };
        let all: Vec<Visitor> = listing.rows.iter().map(visitor).collect();
        let orbit = |(index, (point, reason))| {
            let (Visitor { state, jacobi, period }, (id, _)) = (all[index], listing.rows[index]);
            CatalogOrbit { row: index + 1, id, state, jacobi, period, point, reason }
        };
        let orbits = visitors::judge(&system, &all, progress)?.into_iter().enumerate().map(orbit).collect();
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

impl Answer {
    /// The few connections of this set that come nearest to an orbit of its system, the nearest first. What counts is
    /// the distance in phase space from the orbit to the nearer of a connection's two fibers.
    pub fn nearest_to(&self, orbit: &CatalogOrbit, progress: &Progress) -> Result<ConnectionSet> {
        let states = visitors::states(&self.request.system, orbit.state, orbit.period)?;
        let nearest = self.nearest_to_states(&states, progress)?;
        let Some(&(_, distance)) = nearest.first() else { return Ok(self.set.clone()) };
        let chosen: Vec<_> = nearest.iter().map(|&(solution, _)| solution).collect();
        Ok(ConnectionSet {
            status: Status::Sampled,
            message: format!(
                "These are the {} nearest to the orbit in row {}. The first comes within {distance:.1e} of it in phase space.",
                counted(nearest.len(), "connection"),
                orbit.row
            ),
            connections: self.describe_fully(&chosen, self.request.scenario.polish, progress)?,
            ..self.set.without_connections()
        })
    }
}

impl Export {
    /// Writes the connections nearest to an orbit as a set. JSON has the orbit too, as the one item of `orbits`.
    pub fn write_nearest(
        &self,
        orbit: &CatalogOrbit,
        set: &ConnectionSet,
        mut writer: impl Write,
    ) -> io::Result<()> {
        self.write_set_with(set, &json!({ "orbits": [orbit] }), &mut writer)
    }
}

/// A known system if the mass ratio is its, or failing one, if the first orbit has its Jacobi constant there.
fn scenario_of(listing: &Listing) -> Result<Scenario> {
    let [x, y, z, vx, vy, vz, jacobi, _] = listing.rows[0].1;
    let fits = |system: &&System| match listing.mass_ratio {
        Some(mass_ratio) => (mass_ratio / system.mass_ratio() - 1.0).abs() < SAME_SYSTEM,
        None => (visitors::jacobi_of(system, [x, y, z, vx, vy, vz]) - jacobi).abs() < 1e-10,
    };
    let [length_km, time_s, radius_km] = listing.units;
    match (System::NAMED.iter().find(fits), listing.mass_ratio) {
        (Some(system), _) if *system == System::EARTH_MOON => Ok(Scenario::default()),
        (Some(system), _) => Ok(Scenario { system: system.name().map(String::from), ..Scenario::default() }),
        (None, Some(_)) => Ok(Scenario { mass_ratio: listing.mass_ratio, length_km, time_s, radius_km, ..Scenario::default() }),
        (None, None) => Err(Error::File("the file gives no mass ratio, and its first orbit fits no known system: add a column \"Mass ratio\"".into())),
    }
}
