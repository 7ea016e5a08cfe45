//! Which connection of a set is meant, as `--select` and a link spell it.
//!
//! Text goes in, and a [`Selector`] comes out. Finding the connection that it means is the answer's job.

use crate::error::{Error, Result};
use crate::text::{number, quoted, whole_number, word};
use serde::Deserialize;
use std::str::FromStr;

/// Which connection of a set is meant.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Selector {
    /// The one that passes closest to the small body.
    Closest,
    /// The one that rises highest out of the plane.
    Highest,
    /// Counted from 0 among the planar ones, and round again.
    Planar(usize),
    /// Counted from 0 in the list.
    Index(usize),
    /// The one anywhere on the set whose last crossing is nearest to this [key](crate::Connection::key): y, z, py and pz of the `paper` frame.
    Near([f64; 4]),
}

impl FromStr for Selector {
    type Err = Error;

    /// From `highest`, `closest`, `planar`, `planar-2`, a place in the list counted from 1, or `y_z_py_pz`.
    fn from_str(text: &str) -> Result<Self> {
        let numbers: Result<Vec<f64>> = text.split('_').map(|part| number("", part, "")).collect();
        match (word(text).as_str(), numbers.as_deref(), whole_number("", text, "")) {
            ("highest", ..) => Ok(Self::Highest),
            ("closest", ..) => Ok(Self::Closest),
            ("planar", ..) => Ok(Self::Planar(0)),
            ("planar-2", ..) => Ok(Self::Planar(1)),
            (_, Ok(&[y, z, py, pz]), _) => Ok(Self::Near([y, z, py, pz])),
            (_, _, Ok(place @ 1..)) => Ok(Self::Index(place - 1)),
            _ => Err(Error::Input(format!(
                "select {} is unknown: it must be highest, closest, planar, planar-2, a row from 1, or y_z_py_pz",
                quoted(text)
            ))),
        }
    }
}
