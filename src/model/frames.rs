//! The frames in which states are given out, and the problem's two symmetries.

use super::{State, System};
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

    /// A state of this frame, in the `paper` one.
    pub fn to_paper_state(self, state: [f64; 6]) -> [f64; 6] {
        match self {
            Self::Paper => state,
            Self::Jpl => from_velocities(&half_turn(&state.into())).into(),
        }
    }
}

impl System {
    /// The small body's state in the `paper` frame.
    fn origin(&self) -> State {
        let x = self.small_body_x();
        State::new(x, 0.0, 0.0, 0.0, x, 0.0)
    }

    pub(crate) fn to_paper(&self, local: &State) -> [f64; 6] {
        (local * self.scale() + self.origin()).into()
    }

    pub(crate) fn to_local(&self, paper: [f64; 6]) -> State {
        (State::from(paper) - self.origin()) / self.scale()
    }
}

fn half_turn(s: &State) -> State {
    State::new(-s[0], -s[1], s[2], -s[3], -s[4], s[5])
}

/// Position and momenta to position and velocity. It is linear, so it serves tangent vectors too.
pub(crate) fn to_velocities(s: &State) -> State {
    State::new(s[0], s[1], s[2], s[3] + s[1], s[4] - s[0], s[5])
}

pub(crate) fn from_velocities(s: &State) -> State {
    State::new(s[0], s[1], s[2], s[3] - s[1], s[4] + s[0], s[5])
}

/// The reflection in the plane z = 0, which takes solutions to solutions.
pub(crate) fn mirrored(s: &State) -> State {
    State::new(s[0], s[1], -s[2], s[3], s[4], -s[5])
}

/// The reflection in the plane y = 0, which takes solutions to solutions run backward (equation 3).
pub(crate) fn reversed(s: &State) -> State {
    State::new(s[0], -s[1], s[2], -s[3], s[4], -s[5])
}
