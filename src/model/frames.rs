//! The frames in which states are given out.
//!
//! Computations use local coordinates, centered on the small body. Users give and get states in a [`Frame`] centered
//! on the barycenter: the paper's or JPL's.

use super::{State, from_velocities, to_velocities};
use serde::{Deserialize, Serialize};

/// A rotating frame centered on the barycenter.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Frame {
    /// The small body at x = μ − 1. A state is x, y, z, px, py, pz.
    #[default]
    Paper,
    /// The small body at x = 1 − μ, as in JPL's catalog. A state is position and velocity.
    Jpl,
}

impl Frame {
    /// A state of the `paper` frame, in this one.
    pub fn of_paper_state(self, state: [f64; 6]) -> [f64; 6] {
        match self {
            Self::Paper => state,
            Self::Jpl => half_turn(&to_velocities(&state.into())).into(),
        }
    }

    /// A state of this frame in another. Adding zero turns a negative zero into a plain one.
    pub(crate) fn convert(self, state: [f64; 6], to: Self) -> [f64; 6] {
        if to == self {
            state
        } else {
            to.of_paper_state(self.to_paper_state(state)).map(|value| value + 0.0)
        }
    }

    /// A state of this frame, in the `paper` one.
    pub fn to_paper_state(self, state: [f64; 6]) -> [f64; 6] {
        match self {
            Self::Paper => state,
            Self::Jpl => from_velocities(&half_turn(&state.into())).into(),
        }
    }
}

fn half_turn(s: &State) -> State {
    State::new(-s[0], -s[1], s[2], -s[3], -s[4], s[5])
}
