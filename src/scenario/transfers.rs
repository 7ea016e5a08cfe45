//! Transfers with one burn between two periodic orbits. Here are the question and its answer, the contents of a file.
//!
//! Each transfer keeps the states on both sides of its burn, from which its two legs can be flown again.

use super::orbit_choice::OrbitChoice;
use super::settings::Scenario;
use crate::error::{Result, require};
use crate::itinerary::Burn;
use crate::model::{Frame, Point};
use crate::orbit::OrbitFamily;
use crate::transfer::Limit;
use serde::{Deserialize, Serialize};

/// Which transfers are wanted. Lengths are in km and times in days, or nondimensional if the system has no such units.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct TransferQuery {
    /// The orbit to leave.
    pub departure: Option<OrbitChoice>,
    /// The orbit to reach.
    pub arrival: Option<OrbitChoice>,
    /// How low a transfer may pass above the small body's surface. Left out, it stays outside the scenario's keep-out sphere,
    /// which shrinks from its default to admit an orbit that itself passes lower.
    pub least_altitude: Option<f64>,
    /// How long it may take. Left out, it is the scenario's; and else the time to drift away from both orbits, and five units more.
    pub longest_flight: Option<f64>,
}

impl TransferQuery {
    /// What follows `index.html` in a link to these transfers in a scenario's system.
    pub fn link(&self, scenario: &Scenario) -> String {
        let mut link =
            Scenario { longest_flight: self.longest_flight.or(scenario.longest_flight), ..scenario.clone() }
                .link();
        link += if link == "#" { "view=transfer" } else { "&view=transfer" };
        let settings = [
            ("departure", self.departure.map(|orbit| orbit.to_string())),
            ("arrival", self.arrival.map(|orbit| orbit.to_string())),
            ("least-altitude", self.least_altitude.map(|altitude| altitude.to_string())),
        ];
        for (key, text) in settings {
            link.extend(text.map(|text| format!("&{key}={text}")));
        }
        link
    }
}

/// The answer to a [`TransferQuery`]. Units are nondimensional.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Transfers {
    /// The version of the file's format.
    pub format_version: u32,
    /// The frame of the states.
    pub frame: Frame,
    /// μ.
    pub mass_ratio: f64,
    /// The system, and the energy if an orbit was chosen by that.
    pub scenario: Scenario,
    /// The link that computes them again.
    pub link: String,
    /// The orbit that they leave.
    pub departure_orbit: TransferOrbit,
    /// The orbit that they reach.
    pub arrival_orbit: TransferOrbit,
    /// No transfer that takes longer was sought.
    pub longest_flight: f64,
    /// No transfer that passes nearer to the small body's center was sought.
    pub least_distance: f64,
    /// What was found, or why nothing was.
    pub message: String,
    /// What the user should know about the orbits or the search.
    pub warnings: Vec<String>,
    /// The cheapest first.
    pub transfers: Vec<Transfer>,
}

/// A periodic orbit at one end of transfers.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct TransferOrbit {
    /// The point on whose side of the small body its state lies.
    pub point: Point,
    /// Its kind, if it looks like a Lyapunov or a halo orbit.
    pub family: Option<OrbitFamily>,
    /// A state on it.
    pub state: [f64; 6],
    /// The time of one turn.
    pub period: f64,
    /// C.
    pub jacobi: f64,
    /// Half its extent in x, and its largest |y| and |z|.
    pub amplitudes: [f64; 3],
    /// ½(|λ| + 1/|λ|) of its largest multiplier, as in JPL's catalog.
    pub stability_index: f64,
}

/// A craft drifts away from one orbit, burns once, and settles onto the other.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Transfer {
    /// The size of the burn.
    pub delta_v: f64,
    /// The size of the burn in m/s, if the system has physical units.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub delta_v_m_s: Option<f64>,
    /// From fiber to fiber: from a thousandth off one orbit in phase space to a thousandth off the other, in the Earth–Moon system.
    pub time_of_flight: f64,
    /// When and where it burns.
    pub burn: Burn,
    /// Its least distance to the small body's center.
    pub min_distance: f64,
    /// Its largest |z|.
    pub max_z: f64,
    /// How far apart the positions before and after the burn are.
    pub residual: f64,
    /// The time along the departure orbit, from its `state`, of the point that it is beside when it begins.
    pub departure_phase: f64,
    /// The time along the arrival orbit, from its `state`, of the point that it is beside when it ends.
    pub arrival_phase: f64,
    /// `None` at a local minimum of the cost. Otherwise the cost would go on falling past this limit.
    pub limit: Option<Limit>,
}

impl Transfers {
    pub(crate) const FORMAT_VERSION: u32 = 1;

    /// The transfer in a row, counted from 1.
    pub fn row(&self, row: usize) -> Result<&Transfer> {
        let count = self.transfers.len();
        require!(count > 0, "there is no transfer to select. {}", self.message);
        require!((1..=count).contains(&row), "select {row} is out of range: it must be from 1 to {count}");
        Ok(&self.transfers[row - 1])
    }

    /// The link to one of them.
    pub(crate) fn link_to(&self, transfer: &Transfer) -> String {
        let row = self
            .transfers
            .iter()
            .position(|one| one == transfer)
            .map(|index| format!("&transfer={}", index + 1));
        self.link.clone() + &row.unwrap_or_default()
    }

    /// These transfers with their states in another frame.
    pub fn in_frame(mut self, frame: Frame) -> Self {
        let orbits = [&mut self.departure_orbit.state, &mut self.arrival_orbit.state];
        let burns = self.transfers.iter_mut().flat_map(|one| [&mut one.burn.before, &mut one.burn.after]);
        for state in burns.chain(orbits) {
            *state = self.frame.convert(*state, frame);
        }
        self.frame = frame;
        self.scenario.frame = frame;
        self
    }
}
