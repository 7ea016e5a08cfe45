//! What the writers of all formats share: the names and units of a file's numbers.
//!
//! Every file says in which frame and units it is, and carries the link that computes it again.

use crate::error::{Error, Result};
use crate::model::{Frame, System};
use crate::scenario::{Export, JACOBI_CONVENTION, Units};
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
    pub const MIXED_UNITS: &str = "nondimensional unless the name says otherwise";

    pub fn new(system: &System, link: String) -> Self {
        Self {
            origin: if system.is_hill() { "small body" } else { "barycenter" },
            units: Self::MIXED_UNITS,
            length_unit_km: system.length_km(),
            time_unit_s: system.time_s(),
            jacobi_convention: JACOBI_CONVENTION,
            link,
        }
    }
}

/// What the file of a list says of its numbers, and the physical units that it is to have too.
pub(super) struct ListStyle {
    pub conventions: Conventions,
    pub physical: Option<Physical>,
}

impl ListStyle {
    /// The system's physical units, whether they are asked for or not.
    pub fn known_units(&self) -> Option<Physical> {
        Some(Physical { km: self.conventions.length_unit_km?, seconds: self.conventions.time_unit_s? })
    }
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
        if let (Some(km), Some(seconds)) = (system.length_km(), system.time_s()) {
            return Ok(Self { km, seconds });
        }
        let named =
            System::named_near(system.mass_ratio()).map(|named| format!(", or add system {}", named.key()));
        Err(Error::Input(format!(
            "{wanted_by} needs physical units, and {} has none: give length-km and time-s{}",
            system.title(),
            named.unwrap_or_default()
        )))
    }

    /// `None` if nondimensional units are asked for.
    pub fn asked_by(export: &Export, system: &System) -> Result<Option<Self>> {
        (export.units == Units::Km).then(|| Self::of(system, "units km")).transpose()
    }

    pub fn days(self, time: f64) -> f64 {
        time * (self.seconds / 86_400.0)
    }

    pub fn state(self, state: [f64; 6]) -> [f64; 6] {
        std::array::from_fn(|i| state[i] * if i < 3 { self.km } else { self.km / self.seconds })
    }

    /// The inverse of [`Self::state`].
    pub fn nondimensional(self, state: [f64; 6]) -> [f64; 6] {
        Self { km: self.km.recip(), seconds: self.seconds.recip() }.state(state)
    }

    pub fn state_names(frame: Frame) -> [String; 6] {
        std::array::from_fn(|i| format!("{}_km{}", state_names(frame)[i], if i < 3 { "" } else { "_s" }))
    }
}
