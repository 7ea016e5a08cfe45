//! The answer to a scenario as plain data: the contents of a result file.
//!
//! A set says what it belongs to and how much of the whole it covers, and lists its connections. Each keeps just
//! enough to be flown again.

use super::around::{KeplerOrbit, Piece};
use super::request::Request;
use super::settings::Scenario;
use super::status::Status;
use crate::error::Error;
use crate::model::{Frame, Point, Resonance, System};
use crate::orbit::{OrbitFamily, Torus};
use crate::text::choice;
use serde::{Deserialize, Deserializer, Serialize};
use std::str::FromStr;

/// A trajectory that leaves one center manifold and reaches another. Units are nondimensional.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Connection {
    /// Whether it joins the two planar Lyapunov orbits.
    pub planar: bool,
    /// s₁…s₄ of the fiber that it leaves; `None` where the series does not reach.
    pub departure: Option<[f64; 4]>,
    /// s₁…s₄ of the fiber that it reaches; `None` where the series does not reach.
    pub arrival: Option<[f64; 4]>,
    /// Its state at its last crossing of the section, in the result's frame.
    pub last_crossing: [f64; 6],
    /// From fiber to fiber.
    pub time_of_flight: f64,
    /// Its least distance to the small body's center, between the fibers.
    pub min_distance: f64,
    /// Its largest |z| between the fibers.
    pub max_z: f64,
    /// The largest defect of its shooting equations. Without series, two of them are its distances to the manifolds.
    pub residual: f64,
    /// How far `last_crossing` may be from a true connection's, the truncation of the series included. It is
    /// infinite if that is not known, which a file gives as null.
    #[serde(deserialize_with = "infinite_if_null")]
    pub error_estimate: f64,
    /// Whether it was solved for again without series, to the accuracy of the integrator. Its s₁…s₄, its time of
    /// flight and its largest z are then still those of the first solution.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub polished: bool,
    /// Whether it leaves or reaches exactly the periodic orbit that was asked for, and does not just come near it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub exact: bool,
    /// The orbit that it leaves, once [`Answer::label`](crate::Answer::label) has found it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub departure_orbit: Option<EndOrbit>,
    /// The orbit that it reaches, once [`Answer::label`](crate::Answer::label) has found it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub arrival_orbit: Option<EndOrbit>,
    /// Its orbit around the large body, if it goes around that.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub large_body_orbit: Option<KeplerOrbit>,
    /// Its own number of crossings, if it is in a list of routes that may differ in that.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub crossings: Option<u32>,
    /// The piece of its set that it lies on, counted from 1 for the quickest, if the set has several.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub piece: Option<usize>,
}

fn infinite_if_null<'de, D: Deserializer<'de>>(deserializer: D) -> Result<f64, D::Error> {
    Ok(Option::deserialize(deserializer)?.unwrap_or(f64::INFINITY))
}

impl Connection {
    pub(crate) fn orbits(&self) -> [Option<EndOrbit>; 2] {
        [self.departure_orbit, self.arrival_orbit]
    }

    /// y, z, py and pz at its last crossing, which is given in `frame`. They tell it from every other connection of its
    /// energy, so a link keeps them, and [`Selector::Near`](crate::Selector::Near) takes them. Around the large body, where y is 0, they are x, z, px and pz.
    pub fn key(&self, frame: Frame) -> [f64; 4] {
        let [x, y, z, px, py, pz] = frame.to_paper_state(self.last_crossing);
        let key = if self.large_body_orbit.is_some() { [x, z, px, pz] } else { [y, z, py, pz] };
        // Adding zero turns a negative zero into a plain one.
        key.map(|value| value + 0.0)
    }
}

/// The orbit at one end of a connection.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct EndOrbit {
    /// Its kind.
    pub family: OrbitFamily,
    /// Half its extent in x, and its largest |y| and |z|.
    pub amplitudes: [f64; 3],
    /// The amplitudes in km, if the system has a unit of length.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub amplitudes_km: Option<[f64; 3]>,
    /// The mean angle, in radians, by which its upward crossings of the plane z = 0 advance around their closed curve.
    /// A planar or an irregular orbit has none, nor has one at the very edge of its family.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rotation_number: Option<f64>,
}

impl EndOrbit {
    pub(crate) fn new(Torus { family, amplitudes, rotation, .. }: Torus, system: &System) -> Self {
        Self::sized(family, amplitudes.map(|amplitude| amplitude * system.scale()), rotation, system)
    }

    pub(crate) fn sized(
        family: OrbitFamily,
        amplitudes: [f64; 3],
        rotation_number: Option<f64>,
        system: &System,
    ) -> Self {
        Self {
            family,
            amplitudes,
            rotation_number,
            amplitudes_km: system.length_km().map(|km| amplitudes.map(|a| a * km)),
        }
    }
}

/// A number that connections can be compared and colored by.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Property {
    /// [`Connection::time_of_flight`].
    TimeOfFlight,
    /// [`Connection::min_distance`].
    ClosestApproach,
    /// [`Connection::max_z`].
    #[default]
    ZAmplitude,
}

impl Property {
    pub(crate) const NAMED: [(&str, Self); 3] = [
        ("time-of-flight", Self::TimeOfFlight),
        ("closest-approach", Self::ClosestApproach),
        ("z-amplitude", Self::ZAmplitude),
    ];

    /// Its value for a connection.
    pub fn of(self, connection: &Connection) -> f64 {
        match self {
            Self::TimeOfFlight => connection.time_of_flight,
            Self::ClosestApproach => connection.min_distance,
            Self::ZAmplitude => connection.max_z,
        }
    }

    /// What it is called, the physical unit's symbol, and how many of those make a nondimensional one.
    pub(crate) fn unit(self, system: &System) -> (&'static str, Option<(&'static str, f64)>) {
        let km = system.length_km().map(|km| ("km", km));
        match self {
            Self::TimeOfFlight => ("time of flight", system.time_days().map(|days| ("days", days))),
            Self::ClosestApproach => ("closest approach", km),
            Self::ZAmplitude => ("z amplitude", km),
        }
    }
}

impl FromStr for Property {
    type Err = Error;

    /// From `time-of-flight`, `closest-approach` or `z-amplitude`.
    fn from_str(text: &str) -> Result<Self, Error> {
        choice("color", text, &Self::NAMED)
    }
}

/// What a mesh search did.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct SearchReport {
    /// The points in the first mesh of the departure's slice and of the arrival's.
    pub mesh_points: [usize; 2],
    /// The close pairs that were refined.
    pub guesses: usize,
    /// The pairs that did not converge to a connection outside the keep-out sphere.
    pub dropped: usize,
    /// The distinct connections that the pairs gave.
    pub found: usize,
    /// How many of the connections that were found lie on the surfaces traced from the planar connections.
    pub on_surface: usize,
    /// The further surfaces that connections off those seeded.
    pub further_surfaces: usize,
}

/// The connections of one scenario.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct ConnectionSet {
    /// The version of the result file's format.
    pub format_version: u32,
    /// The frame of the connections' states.
    pub frame: Frame,
    /// μ.
    pub mass_ratio: f64,
    /// h.
    pub energy: f64,
    /// C = −2h.
    pub jacobi: f64,
    /// The point that the connections leave.
    pub from: Point,
    /// The point that they reach.
    pub to: Point,
    /// Their number of crossings of the section, or the fewest if they differ; for an empty set, the last number that was tried.
    pub crossings: u32,
    /// How much of the set they cover.
    pub status: Status,
    /// How much of the set they cover, in a sentence or two.
    pub message: String,
    /// What the user should know about the accuracy or the number of the connections.
    pub warnings: Vec<String>,
    /// What was asked.
    pub scenario: Scenario,
    /// What the mesh search did, if it was the method.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub search: Option<SearchReport>,
    /// Around the large body, the surfaces that were traced, the quickest first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub pieces: Vec<Piece>,
    /// Around the large body, the resonances of all the planar connections with these crossings, whether they were traced or not.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional, type = "string[]"))]
    pub resonances: Vec<Resonance>,
    /// The planar ones come first. Of a traced set, any first part of the list is spread over all of it.
    pub connections: Vec<Connection>,
    /// Whether they were read from a table that has lost digits, and are yet to be refined.
    #[serde(skip)]
    pub(crate) is_rounded: bool,
}

impl ConnectionSet {
    pub(crate) const FORMAT_VERSION: u32 = 1;

    /// A set with no connections, and nothing to say yet.
    pub(crate) fn empty(scenario: Scenario, mass_ratio: f64, energy: f64, crossings: u32) -> Self {
        Self {
            format_version: Self::FORMAT_VERSION,
            frame: scenario.frame,
            mass_ratio,
            energy,
            jacobi: -2.0 * energy,
            from: scenario.from,
            to: scenario.to,
            crossings,
            status: Status::Empty,
            message: String::new(),
            warnings: Vec::new(),
            scenario,
            search: None,
            pieces: Vec::new(),
            resonances: Vec::new(),
            connections: Vec::new(),
            is_rounded: false,
        }
    }

    /// The index of the connection that passes closest to the small body. Of a traced set it is the closest
    /// on the whole surface.
    pub fn closest(&self) -> Option<usize> {
        self.least(|connection| connection.min_distance)
    }

    /// The index of the connection that rises highest out of the plane. Of a traced set it is the highest on the whole surface.
    pub fn highest(&self) -> Option<usize> {
        self.least(|connection| -connection.max_z)
    }

    /// This set with its states in another frame.
    pub fn in_frame(mut self, frame: Frame) -> Self {
        for connection in &mut self.connections {
            connection.last_crossing = self.frame.convert(connection.last_crossing, frame);
        }
        self.frame = frame;
        self.scenario.frame = frame;
        self
    }

    /// This set with other physical units. Its keep-out sphere keeps its nondimensional size.
    pub fn with_units(mut self, length_km: Option<f64>, time_s: Option<f64>) -> Result<Self, Error> {
        let before = self.scenario.system()?;
        self.scenario.length_km = length_km;
        self.scenario.time_s = time_s;
        let system = self.scenario.system()?;
        self.scenario.keep_out *= before.radius() / system.radius();
        for orbit in self
            .connections
            .iter_mut()
            .flat_map(|one| [&mut one.departure_orbit, &mut one.arrival_orbit])
            .flatten()
        {
            *orbit = EndOrbit::sized(orbit.family, orbit.amplitudes, orbit.rotation_number, &system);
        }
        Ok(self)
    }

    /// Its system, its points and its energy in a line.
    #[doc(hidden)]
    pub fn heading(&self) -> Result<String, Error> {
        self.scenario.heading(self.energy)
    }

    /// The link to one of its connections.
    pub(crate) fn link_to(&self, connection: &Connection) -> String {
        let [y, z, py, pz] = connection.key(self.frame);
        let crossings = connection.crossings.map(|count| count as usize).or(self.scenario.crossings);
        format!(
            "index.html{}&select={y:?}_{z:?}_{py:?}_{pz:?}",
            Scenario { crossings, ..self.scenario.clone() }.link()
        )
    }

    /// The indices of the planar connections.
    pub(crate) fn planar(&self) -> Vec<usize> {
        (0..self.connections.len()).filter(|&index| self.connections[index].planar).collect()
    }

    /// The request behind a saved set. How many connections it once asked for no longer matters.
    pub(crate) fn request(&self) -> Result<Request, Error> {
        Request::new(&Scenario {
            crossings: Some(self.crossings as usize),
            count: 1,
            mesh_points: None,
            ..self.scenario.clone()
        })
    }

    pub(crate) fn without_connections(&self) -> Self {
        Self {
            message: self.message.clone(),
            warnings: self.warnings.clone(),
            scenario: self.scenario.clone(),
            search: self.search.clone(),
            pieces: self.pieces.clone(),
            resonances: self.resonances.clone(),
            connections: Vec::new(),
            ..*self
        }
    }

    pub(crate) fn least(&self, cost: impl Fn(&Connection) -> f64) -> Option<usize> {
        self.connections
            .iter()
            .map(cost)
            .enumerate()
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(index, _)| index)
    }
}

/// The least and the greatest of the finite values.
pub(crate) fn extent(values: impl Iterator<Item = f64>) -> Option<[f64; 2]> {
    values
        .filter(|value| value.is_finite())
        .map(|value| [value; 2])
        .reduce(|[low, high], [value, _]| [low.min(value), high.max(value)])
}
