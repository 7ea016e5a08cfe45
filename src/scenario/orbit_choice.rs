//! One periodic orbit as people name it: by its family and its size, or by a state and a period.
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
/// | `x_y_z_vx_vy_vz_period` | the one through a state of the `jpl` frame |
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct OrbitChoice(pub(crate) Chosen);

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Chosen {
    Member { point: Point, family: OrbitFamily, size: Size },
    Through { state: [f64; 6], period: f64 },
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
        Self(Chosen::Through { state: orbit.state, period: orbit.period })
    }
}

impl OrbitChoice {
    /// `key` is what messages call it.
    pub(crate) fn read(key: &str, text: &str) -> Result<Self> {
        let numbers: Result<Vec<f64>> = text.split('_').map(|part| number("", part, "")).collect();
        if let Ok(&[x, y, z, vx, vy, vz, period]) = numbers.as_deref() {
            return Ok(Self(Chosen::Through { state: [x, y, z, vx, vy, vz], period }));
        }
        let parts: Vec<&str> = text.split(':').collect();
        let (Ok(point), 2..=3) = (parts[0].parse(), parts.len()) else {
            return Err(Error::Input(format!(
                "{key} {} is no orbit: give one such as L2:northern-halo:15250, L1:planar-lyapunov:C=3.15 or x_y_z_vx_vy_vz_period",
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
                state.iter().try_for_each(|value| write!(formatter, "{value:?}_"))?;
                write!(formatter, "{period:?}")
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
