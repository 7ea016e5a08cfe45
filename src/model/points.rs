//! The two libration points beside the small body, where gravity and the centrifugal force balance.
//!
//! Above the energy of a craft at rest at one of them, a passage opens around it, its neck. Only then are there orbits
//! around it to connect.

use serde::{Deserialize, Serialize};
use std::fmt;

/// One of the two libration points beside the small body.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub enum Point {
    /// Between the two bodies.
    L1,
    /// Beyond the small body.
    L2,
}

impl fmt::Display for Point {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{self:?}")
    }
}

impl Point {
    pub(crate) const BOTH: [Self; 2] = [Self::L1, Self::L2];

    pub(crate) fn other(self) -> Self {
        match self {
            Self::L1 => Self::L2,
            Self::L2 => Self::L1,
        }
    }

    /// The sign of the point's local x.
    pub(crate) fn side(self) -> f64 {
        match self {
            Self::L1 => 1.0,
            Self::L2 => -1.0,
        }
    }
}
