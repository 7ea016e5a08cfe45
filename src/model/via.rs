//! The three regions that a route can keep to.
//!
//! The forbidden ring divides the plane into the inside of the small body's orbit, its outside, and the small body's own
//! neighborhood. L1's neck joins the first to the last, and L2's the second.

use super::Point;
use serde::{Deserialize, Serialize};
use std::fmt;

/// Which way a route goes between leaving a neck and reaching one.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Via {
    /// It stays by the small body.
    #[default]
    Near,
    /// From L1 around the large body, inside the small one's orbit, and back to L1.
    Interior,
    /// From L2 around both bodies, and back to L2.
    Exterior,
}

impl Via {
    pub(crate) const NAMED: [(&str, Self); 3] =
        [("near", Self::Near), ("interior", Self::Interior), ("exterior", Self::Exterior)];

    /// The one point whose neck opens on this region. The small body's neighborhood has both.
    pub fn point(self) -> Option<Point> {
        match self {
            Self::Near => None,
            Self::Interior => Some(Point::L1),
            Self::Exterior => Some(Point::L2),
        }
    }

    pub(crate) fn is_near(&self) -> bool {
        *self == Self::Near
    }
}

impl fmt::Display for Via {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Near => "near",
            Self::Interior => "interior",
            Self::Exterior => "exterior",
        })
    }
}
