//! How a result is to be written, as plain data. `exchange/` does the writing.

use crate::ephemeris::{Date, TimeSystem, TypedDate};
use crate::error::{Result, require};
use crate::text::{choice, number, quoted};

/// What files say of their Jacobi constants.
pub(crate) const JACOBI_CONVENTION: &str = "C = -2h, as in JPL's catalog, with no mu(1 - mu) added";

const J2000: &str = "2000-01-01T12:00:00";

/// A kind of file.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// JSON.
    #[default]
    Json,
    /// One header row, and then only data.
    Csv,
    /// A CCSDS Orbit Ephemeris Message, for a trajectory. It is inertial and in km whatever else is asked.
    Oem,
    /// A SPICE kernel, for a trajectory in the real sky.
    Spk,
}

impl Format {
    pub(crate) const NAMED: [(&str, Self); 5] = [
        ("json", Self::Json),
        ("csv", Self::Csv),
        ("oem", Self::Oem),
        ("spk", Self::Spk),
        ("bsp", Self::Spk),
    ];

    /// Whether it can hold nothing but one flight.
    pub(crate) fn is_for_one_flight(self) -> bool {
        matches!(self, Self::Oem | Self::Spk)
    }
}

/// The units of a file's states and times.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Units {
    /// The distance between the primaries, and their period over 2π.
    #[default]
    Nondimensional,
    /// km, km/s and days. A set gets these beside its nondimensional values, so that it still opens exactly.
    Km,
}

impl Units {
    pub(crate) const NAMED: [(&str, Self); 2] = [("nondimensional", Self::Nondimensional), ("km", Self::Km)];
}

/// The issue of the standard that a file follows.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum OemVersion {
    /// Version 1.0, along the axes of EME2000. GMAT's reader asks for both, and for dates in UTC.
    V1,
    /// Version 2.0, of CCSDS 502.0-B-2.
    #[default]
    V2,
}

impl OemVersion {
    pub(crate) fn read(text: &str) -> Result<Self> {
        match text.trim() {
            "1" => Ok(Self::V1),
            "2" => Ok(Self::V2),
            _ => choice("oem-version", text, &[("1.0", Self::V1), ("2.0", Self::V2)]),
        }
    }
}

/// How to write a result. Every number reads back exactly.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Export {
    /// The kind of file.
    pub format: Format,
    /// The units.
    pub units: Units,
    /// For OEM, when the trajectory leaves its fiber: `2030-01-01T00:00:00`. Left out, it is J2000.
    pub epoch: Option<String>,
    /// For OEM, when the file is made, in seconds since 1970. Left at 0, it is when the file is written.
    pub created_s: i64,
    /// For OEM, the body at the origin. Left out, it is the small body; if that has no name, a stand-in that readers know.
    /// In the circular problem, the large body's name moves the origin there.
    pub center_name: Option<String>,
    /// For OEM, the only coast to write, counted from 1. It is for readers that would interpolate across a burn.
    pub leg: Option<usize>,
    /// For OEM, the issue of the standard.
    pub oem_version: OemVersion,
    /// For OEM, the clock of its dates and of `epoch`. A flight in the real sky has its own.
    pub time_system: TimeSystem,
    /// For SPK, the craft's number, which is negative. Left out, it is −999.
    pub naif_id: Option<i32>,
}

impl Export {
    /// The date that labels an ideal flight's time 0.
    pub(crate) fn date(&self) -> Result<Date> {
        Ok(TypedDate::read(self.epoch.as_deref().unwrap_or(J2000))?.label(self.time_system))
    }
}

/// A body's name, which goes into a line of the file and so must be plain.
pub(crate) fn center_name(text: &str) -> Result<String> {
    let name = text.trim().to_uppercase();
    let is_plain = name.chars().all(|c| c.is_ascii_alphanumeric() || " -/()".contains(c));
    require!(
        is_plain && (1..=60).contains(&name.len()),
        "center-name {} is no body's name: give up to 60 letters and digits, such as CHARON",
        quoted(text)
    );
    Ok(name)
}

/// SPICE gives spacecraft negative numbers.
pub(crate) fn naif_id(text: &str) -> Result<i32> {
    let id = number("naif-id", text, "-999")?;
    require!(
        id.fract() == 0.0 && (f64::from(i32::MIN)..0.0).contains(&id),
        "naif-id {} is no spacecraft's: it must be a negative whole number, such as -999",
        quoted(text)
    );
    Ok(id as i32)
}
