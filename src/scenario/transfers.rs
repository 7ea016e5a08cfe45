//! Transfers with burns between two periodic orbits, tori or parking orbits. Here are the question and its answer, the contents of a file.
//!
//! Each transfer keeps the states on both sides of each burn, from which it can be flown again.

use super::orbit_choice::OrbitChoice;
use super::parking_place::{ParkingOrbit, Plane};
use super::settings::Scenario;
use crate::error::{Error, Result, require};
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
    /// An orbit with no tube counts two units. With a parking orbit it is 60 days at the Moon, and as many turns elsewhere; but around the Sun 4.3 units, unless it ends at an entry.
    pub longest_flight: Option<f64>,
    /// The most burns, from 1 to 3. Left out, it is 1 if both orbits have tubes, 3 with a parking orbit, and else 2.
    pub burns: Option<usize>,
}

impl TransferQuery {
    pub(crate) const BURNS: [usize; 2] = [1, 3];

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
            ("burns", self.burns.map(|burns| burns.to_string())),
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
    /// The cheapest first. With one burn they are the local minima of the cost, and with more the points of the trade.
    pub transfers: Vec<Transfer>,
    /// The least cost that was found for each time of flight, the quickest first. A list that was saved without it has none.
    #[serde(default)]
    pub trade: Vec<Transfer>,
}

/// A periodic orbit, a torus or a parking orbit at one end of transfers.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct TransferOrbit {
    /// The point of its family; or else the one on whose side of the small body it lies.
    pub point: Point,
    /// Its kind, if it is a member of a family.
    pub family: Option<OrbitFamily>,
    /// A state on it.
    pub state: [f64; 6],
    /// The time of one turn; on a torus, the mean time.
    pub period: f64,
    /// C.
    pub jacobi: f64,
    /// Half its extent in x, and its largest |y| and |z|.
    pub amplitudes: [f64; 3],
    /// ½(|λ| + 1/|λ|) of its largest multiplier, as in JPL's catalog.
    pub stability_index: f64,
    /// If it is a torus, the angle in radians by which its upward crossings of z = 0 advance around their curve.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rotation_number: Option<f64>,
    /// If it is a parking orbit or an entry. The other fields are then those of one circle, as each transfer has a plane of its own.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub parking: Option<ParkingOrbit>,
}

/// A craft leaves one orbit and reaches the other. At each it either burns, or drifts along its tube for nothing.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Transfer {
    /// The sum of its burns' sizes.
    pub delta_v: f64,
    /// The sum of its burns' sizes in m/s, if the system has physical units.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub delta_v_m_s: Option<f64>,
    /// From fiber to fiber: from a thousandth off one orbit in phase space to a thousandth off the other, in the Earth–Moon system.
    /// A burn on an orbit takes the place of that fiber.
    pub time_of_flight: f64,
    /// When and where it first burns. A free flight to an entry has a burn of size 0 here, to be flown from.
    pub burn: Burn,
    /// All its burns, in their order.
    #[serde(default)]
    pub burns: Vec<Burn>,
    /// Its least distance to the small body's center.
    pub min_distance: f64,
    /// Its largest |z|.
    pub max_z: f64,
    /// The farthest that a flight from one burn ends from the next.
    pub residual: f64,
    /// The time along the departure orbit, from its `state`, of the point that it is beside when it begins.
    pub departure_phase: f64,
    /// The time along the arrival orbit, from its `state`, of the point that it is beside when it ends.
    pub arrival_phase: f64,
    /// If it leaves a torus or a parking orbit, the state of that which it is beside or on when it begins. No phase tells that, so its phase is 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub departure_state: Option<[f64; 6]>,
    /// If it reaches a torus or a parking orbit, the state of that which it is beside or on when it ends. No phase tells that, so its phase is 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub arrival_state: Option<[f64; 6]>,
    /// If it leaves a parking orbit, the plane that this must have.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub departure_plane: Option<Plane>,
    /// If it reaches a parking orbit or an entry, the plane that it has there.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub arrival_plane: Option<Plane>,
    /// `None` at a local minimum of the cost. Otherwise the cost would go on falling past this limit.
    pub limit: Option<Limit>,
}

impl Transfer {
    fn states_mut(&mut self) -> impl Iterator<Item = &mut [f64; 6]> {
        let burns = self.burns.iter_mut().chain([&mut self.burn]);
        let on_tori = self.departure_state.iter_mut().chain(&mut self.arrival_state);
        burns.flat_map(|burn| [&mut burn.before, &mut burn.after]).chain(on_tori)
    }

    /// Whether it needs no burn at all, not even a tiny one.
    pub(crate) fn is_ballistic(&self) -> bool {
        self.burns.is_empty() && self.burn.before == self.burn.after
    }

    /// One that was saved with no `burns` has only its `burn`.
    pub(crate) fn all_burns(&self) -> &[Burn] {
        if self.burns.is_empty() { std::slice::from_ref(&self.burn) } else { &self.burns }
    }
}

impl Transfers {
    pub(crate) const FORMAT_VERSION: u32 = 1;

    /// All that can be selected: the `transfers`, and then the points of the `trade` that are not among those.
    pub fn rows(&self) -> impl Iterator<Item = &Transfer> {
        self.transfers.iter().chain(self.trade.iter().filter(|one| !self.transfers.contains(one)))
    }

    /// The transfer in one of the [rows](Self::rows), counted from 1.
    pub fn row(&self, row: usize) -> Result<&Transfer> {
        let count = self.rows().count();
        require!(count > 0, "there is no transfer to select. {}", self.message);
        let out_of_range =
            || Error::Input(format!("select {row} is out of range: it must be from 1 to {count}"));
        row.checked_sub(1).and_then(|index| self.rows().nth(index)).ok_or_else(out_of_range)
    }

    /// Which of the [rows](Self::rows) a transfer is, counted from 1.
    pub fn row_of(&self, transfer: &Transfer) -> Option<usize> {
        self.rows().position(|one| one == transfer).map(|index| index + 1)
    }

    /// The link to one of them.
    pub(crate) fn link_to(&self, transfer: &Transfer) -> String {
        let row = self.row_of(transfer).map(|row| format!("&transfer={row}"));
        self.link.clone() + &row.unwrap_or_default()
    }

    /// These transfers with their states in another frame.
    pub fn in_frame(mut self, frame: Frame) -> Self {
        let orbits = [&mut self.departure_orbit.state, &mut self.arrival_orbit.state];
        let all = self.transfers.iter_mut().chain(&mut self.trade);
        for state in all.flat_map(Transfer::states_mut).chain(orbits) {
            *state = self.frame.convert(*state, frame);
        }
        self.frame = frame;
        self.scenario.frame = frame;
        self
    }
}
