//! How closely a search flies its flights.

use crate::flow::{Flight, Leeway};
use crate::model::State;

/// The error of a step while a search is rough. Its steps are then 1.6 times the usual.
const ROUGH_ERROR: f64 = 1e-10;

/// Only what is reported needs to be exact.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Precision {
    Rough,
    Exact,
}

impl Precision {
    pub fn flight(self, state: State, duration: f64) -> Flight {
        let leeway = if self == Self::Rough { Leeway::new(ROUGH_ERROR, 0.0, 0.0) } else { Leeway::NONE };
        Flight { leeway, is_watched: false, ..Flight::new(state, duration) }
    }
}
