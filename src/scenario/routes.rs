//! Routes are the connections between orbits that the user chooses. Here are the question and its answer.
//!
//! An orbit is chosen by its family and its z amplitude, and either end may be left open.

use super::result::{Connection, ConnectionSet, EndOrbit};
use super::settings::Scenario;
use crate::connection::Side;
use crate::error::{Error, Result, require};
use crate::orbit::OrbitFamily;
use crate::text::{choice, quantity, quoted};
use serde::{Deserialize, Serialize};

/// What flags, links and messages call the two ends.
pub(crate) const END_KEYS: [&str; 2] = ["departure", "arrival"];

/// Which routes are wanted. Lengths are in km and times in days, or nondimensional if the system has no such units.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct RouteQuery {
    /// The family and the z amplitude of the orbit to leave. Left out, it may be any. A halo of amplitude 0 is that
    /// of the energy.
    pub departure: Option<(OrbitFamily, f64)>,
    /// The family and the z amplitude of the orbit to reach. Left out, it may be any.
    pub arrival: Option<(OrbitFamily, f64)>,
    /// Routes that pass lower above the small body's surface are left out.
    pub least_altitude: Option<f64>,
    /// Routes that take longer are left out. Left out, it is the scenario's.
    pub longest_flight: Option<f64>,
}

/// The answer to a [`RouteQuery`].
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Routes {
    /// The orbit that was chosen to leave.
    pub departure_orbit: Option<EndOrbit>,
    /// The orbit that was chosen to reach.
    pub arrival_orbit: Option<EndOrbit>,
    /// The orbits that the routes leave, family by family.
    pub departures: Vec<OrbitRange>,
    /// The orbits that the routes reach, family by family.
    pub arrivals: Vec<OrbitRange>,
    /// If there are no routes: one between the pair of orbits nearest to those chosen.
    pub nearest: Option<Connection>,
    /// The routes, by rising time of flight. Between two orbits they are all there are; with an end left open they
    /// sample a curve or the whole set.
    #[serde(skip)]
    pub set: ConnectionSet,
}

/// The orbits of one family that routes leave or reach.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct OrbitRange {
    /// Their kind.
    pub family: OrbitFamily,
    /// Their least and their greatest z amplitude, nondimensional.
    pub z_amplitude: [f64; 2],
}

impl RouteQuery {
    /// One end, from text such as `lissajous:12000`. `key` is what messages call it.
    pub(crate) fn read_end(key: &str, text: &str) -> Result<(OrbitFamily, f64)> {
        let (family, size) = text.split_once(':').map_or((text, None), |(family, size)| (family, Some(size)));
        let families: Vec<_> =
            OrbitFamily::NAMED.into_iter().filter(|&(_, one)| one != OrbitFamily::Irregular).collect();
        match (choice(key, family, &families)?, size) {
            (family, Some(size)) => Ok((family, quantity(&format!("{key} amplitude"), size, "12000")?)),
            (family, None) if family.periodic().is_some() => Ok((family, 0.0)),
            _ => Err(Error::Input(format!(
                "{key} {} lacks its z amplitude: give it as in lissajous:12000",
                quoted(text)
            ))),
        }
    }

    /// This query with a scenario's longest flight, unless it has its own.
    pub(crate) fn within(&self, scenario: &Scenario) -> Self {
        Self { longest_flight: self.longest_flight.or(scenario.longest_flight), ..self.clone() }
    }

    pub(crate) fn check(&self) -> Result<()> {
        for (key, (family, size)) in
            END_KEYS.into_iter().zip(self.ends()).filter_map(|(key, end)| Some((key, end?)))
        {
            require!(size >= 0.0, "{key} amplitude {size} is out of range: it must be 0 or more");
            require!(
                family != OrbitFamily::Irregular,
                "{key} irregular is no one orbit: it must be a Lyapunov orbit, a halo, a Lissajous or a quasi-halo"
            );
        }
        for (key, limit) in [("least-altitude", self.least_altitude), ("longest-flight", self.longest_flight)]
        {
            let limit = limit.unwrap_or(0.0);
            require!(limit >= 0.0, "{key} {limit} is out of range: it must be 0 or more");
        }
        Ok(())
    }

    /// A warning for each amplitude that has no effect.
    pub(crate) fn unused(&self) -> impl Iterator<Item = String> {
        END_KEYS.into_iter().zip(self.ends()).filter_map(|(key, end)| match end? {
            (family @ (OrbitFamily::PlanarLyapunov | OrbitFamily::VerticalLyapunov), size) if size != 0.0 => Some(format!(
                "The {key}'s amplitude, {size}, is ignored: there is only one {family} orbit at each energy."
            )),
            _ => None,
        })
    }

    /// Whether it names a halo or the vertical orbit. Their routes are found along their own tubes, with no set and no series.
    pub fn has_own_tube(&self) -> bool {
        self.own_tube().is_some()
    }

    /// The first end that names a halo or the vertical orbit, with its family and its amplitude.
    pub(crate) fn own_tube(&self) -> Option<(Side, OrbitFamily, f64)> {
        Side::BOTH.into_iter().zip(self.ends()).find_map(|(side, end)| {
            let (family, size) = end?;
            (family.is_halo() || family == OrbitFamily::VerticalLyapunov).then_some((side, family, size))
        })
    }

    pub(crate) fn ends(&self) -> [Option<(OrbitFamily, f64)>; 2] {
        [self.departure, self.arrival]
    }
}
