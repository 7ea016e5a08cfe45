//! What the writers of all formats share: the names and units of a file's numbers, and one flight ready to write.
//!
//! Every file says in which frame and units it is, and carries the link that computes it again.

use crate::error::{Error, Result};
use crate::model::{Frame, System};
use crate::scenario::{Connection, ConnectionSet, Scenario};
use serde::Serialize;

/// What a reader must know to use a file's numbers.
#[derive(Serialize)]
pub(super) struct Conventions {
    pub origin: &'static str,
    pub units: &'static str,
    pub length_unit_km: Option<f64>,
    pub time_unit_s: Option<f64>,
    pub jacobi_convention: &'static str,
    pub link: String,
}

impl Conventions {
    pub fn new(scenario: &Scenario, system: &System) -> Self {
        Self {
            origin: if system.is_hill() { "small body" } else { "barycenter" },
            units: "nondimensional unless the name says otherwise",
            length_unit_km: system.length_km(),
            time_unit_s: system.time_s(),
            jacobi_convention: "C = -2h, as in JPL's catalog, with no mu(1 - mu) added",
            link: format!("index.html{}", scenario.link()),
        }
    }
}

/// The names of the columns of a flight's table.
pub(super) fn flight_columns(frame: Frame, physical: Option<Physical>) -> Vec<String> {
    match physical {
        Some(_) => ["t_days".into()].into_iter().chain(Physical::state_names(frame)).collect(),
        None => ["t"].into_iter().chain(state_names(frame)).map(String::from).collect(),
    }
}

/// Its rows: the time, then the state.
pub(super) fn flight_rows(samples: &[(f64, [f64; 6])], physical: Option<Physical>) -> Vec<[f64; 7]> {
    let row = |&(time, state): &(f64, [f64; 6])| {
        let (time, [a, b, c, d, e, f]) =
            physical.map_or((time, state), |unit| (unit.days(time), unit.state(state)));
        [time, a, b, c, d, e, f]
    };
    samples.iter().map(row).collect()
}

/// One connection's flight, ready to write.
pub(super) struct Flown<'a> {
    pub set: &'a ConnectionSet,
    pub connection: &'a Connection,
    pub system: System,
    pub conventions: Conventions,
    pub columns: Vec<String>,
    /// The time, then the state.
    pub rows: Vec<[f64; 7]>,
}

/// The names of a state's components.
pub(super) fn state_names(frame: Frame) -> [&'static str; 6] {
    match frame {
        Frame::Paper => ["x", "y", "z", "px", "py", "pz"],
        Frame::Jpl => ["x", "y", "z", "vx", "vy", "vz"],
    }
}

/// How many physical units make a nondimensional one.
#[derive(Clone, Copy)]
pub(super) struct Physical {
    pub km: f64,
    pub seconds: f64,
}

impl Physical {
    pub fn of(system: &System, wanted_by: &str) -> Result<Self> {
        let physical = system.length_km().zip(system.time_s()).map(|(km, seconds)| Self { km, seconds });
        physical.ok_or_else(|| {
            let named = System::named_near(system.mass_ratio())
                .map(|named| format!(", or add system {}", named.key()));
            Error::Input(format!(
                "{wanted_by} needs physical units, and {} has none: give length-km and time-s{}",
                system.title(),
                named.unwrap_or_default()
            ))
        })
    }

    pub fn days(self, time: f64) -> f64 {
        time * (self.seconds / 86_400.0)
    }

    pub fn state(self, state: [f64; 6]) -> [f64; 6] {
        std::array::from_fn(|i| state[i] * if i < 3 { self.km } else { self.km / self.seconds })
    }

    pub fn state_names(frame: Frame) -> [String; 6] {
        std::array::from_fn(|i| format!("{}_km{}", state_names(frame)[i], if i < 3 { "" } else { "_s" }))
    }
}
