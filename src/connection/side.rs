//! The two ends of a connection. Nearly everything is done once for each, with time running the opposite way.
//!
//! A leg leaves its orbit along the unstable manifold, or reaches it along the stable one. Time reversal turns either
//! into the other.

use crate::manifold::Branch;
use crate::model::{State, reversed};

#[derive(serde::Serialize, serde::Deserialize, Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Departure,
    Arrival,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Departure, Self::Arrival];

    pub fn other(self) -> Self {
        match self {
            Self::Departure => Self::Arrival,
            Self::Arrival => Self::Departure,
        }
    }

    /// The manifold that this side's leg lies on.
    pub fn branch(self) -> Branch {
        match self {
            Self::Departure => Branch::Unstable,
            Self::Arrival => Branch::Stable,
        }
    }

    /// To and from the direction of time in which this side's leg runs away from its orbit.
    pub fn outward(self, state: &State) -> State {
        self.other().inward(state)
    }

    /// To and from the direction of time in which this side's leg runs into its neck.
    pub fn inward(self, state: &State) -> State {
        match self {
            Self::Departure => reversed(state),
            Self::Arrival => *state,
        }
    }
}
