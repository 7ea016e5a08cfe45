//! One periodic orbit as people name it: by its family and its size, or by a state.
//!
//! Text such as `L2:northern-halo:15250` goes in, and the same text comes out again for a link. Finding the orbit is the
//! study's job.

use super::orbits::CatalogOrbit;
use crate::error::{Error, Result, require};
use crate::model::Point;
use crate::orbit::OrbitFamily;
use crate::text::{choice, number, quantity, quoted};
use std::fmt;
use std::str::FromStr;

/// A periodic orbit to leave or to reach. It is read from text, or made from a [`CatalogOrbit`].
///
/// | Text | Orbit |
/// | --- | --- |
/// | `L2:northern-halo:15250` | the halo of that z amplitude, in km if the system has them |
/// | `L1:planar-lyapunov:C=3.15` | that of a Jacobi constant; also `vertical-lyapunov` and `southern-halo` |
/// | `L1:planar-lyapunov` | that of the scenario's energy |
/// | `x_y_z_vx_vy_vz_period` | the one through a state of the `jpl` frame. The period may be left out, and commas or spaces serve too |
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct OrbitChoice(pub(crate) Chosen);

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Chosen {
    Member { point: Point, family: OrbitFamily, size: Size },
    Through { state: [f64; 6], period: Option<f64> },
}

/// What picks an orbit out of its family.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Size {
    /// In km if the system has them.
    Amplitude(f64),
    Jacobi(f64),
    OfScenario,
}

impl From<&CatalogOrbit> for OrbitChoice {
    fn from(orbit: &CatalogOrbit) -> Self {
        Self(Chosen::Through { state: orbit.state, period: Some(orbit.period) })
    }
}

impl OrbitChoice {
    /// `key` is what messages call it.
    pub(crate) fn read(key: &str, text: &str) -> Result<Self> {
        if let Some(state) = typed_state(text) {
            return Ok(Self(state));
        }
        let parts: Vec<&str> = text.split(':').collect();
        let (Ok(point), 2..=3) = (parts[0].parse(), parts.len()) else {
            return Err(Error::Input(format!(
                "{key} {} is no orbit: give one such as L2:northern-halo:15250, L1:planar-lyapunov:C=3.15 or a state, x,y,z,vx,vy,vz, with or without its period",
                quoted(text)
            )));
        };
        let families: Vec<_> =
            OrbitFamily::NAMED.into_iter().filter(|(_, family)| family.periodic().is_some()).collect();
        let family = choice(&format!("{key} family"), parts[1], &families)?;
        let size = match parts.get(2).map(|size| size.trim()) {
            None | Some("") => Size::OfScenario,
            Some(size) if size.starts_with(['C', 'c']) => {
                let value = size[1..].trim_start_matches([' ', '=']);
                Size::Jacobi(number(&format!("{key} Jacobi constant"), value, "3.15")?)
            }
            Some(size) => {
                let amplitude = quantity(&format!("{key} amplitude"), size.trim_end_matches("km"), "15250")?;
                require!(
                    family.is_halo(),
                    "{key} {}: a Lyapunov orbit is chosen by its Jacobi constant, as in C=3.15",
                    quoted(text)
                );
                require!(amplitude > 0.0, "{key} amplitude {amplitude} is out of range: it must be above 0");
                Size::Amplitude(amplitude)
            }
        };
        Ok(Self(Chosen::Member { point, family, size }))
    }
}

/// Six numbers or seven, perhaps in brackets. Commas are tried last, since they may be decimal ones.
fn typed_state(text: &str) -> Option<Chosen> {
    let text = text.trim_matches(|c: char| c.is_whitespace() || "[](){},;".contains(c));
    // A value is missing there, and those after it would take its place.
    if text.replace(' ', "").contains(",,") || text.contains("__") {
        return None;
    }
    let separated_by = |is_separator: fn(char) -> bool| {
        let parts = text
            .split(is_separator)
            .map(|part| part.trim().trim_matches(','))
            .filter(|part| !part.is_empty());
        let numbers: Vec<f64> = parts.map(|part| number("", part, "").ok()).collect::<Option<_>>()?;
        let (state, rest) = numbers.split_first_chunk()?;
        (rest.len() <= 1).then(|| Chosen::Through { state: *state, period: rest.first().copied() })
    };
    separated_by(|c| c == '_')
        .or_else(|| separated_by(|c| c == ';' || c.is_whitespace()))
        .or_else(|| separated_by(|c| c == ',' || c.is_whitespace()))
}

impl FromStr for OrbitChoice {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::read("orbit", text)
    }
}

impl fmt::Display for OrbitChoice {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Chosen::Through { state, period } => {
                let numbers: Vec<String> =
                    state.iter().chain(&period).map(|value| format!("{value:?}")).collect();
                formatter.write_str(&numbers.join("_"))
            }
            Chosen::Member { point, family, size } => {
                write!(formatter, "{point}:{}", crate::text::word(&family.to_string()))?;
                match size {
                    Size::Amplitude(amplitude) => write!(formatter, ":{amplitude}"),
                    Size::Jacobi(jacobi) => write!(formatter, ":C={jacobi}"),
                    Size::OfScenario => Ok(()),
                }
            }
        }
    }
}
