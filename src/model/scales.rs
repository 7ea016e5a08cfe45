//! The motion at one state: how fast it turns, and what counts as a small change there.
//!
//! A kilometer matters at a close pass and not at a libration point, so whatever moves a trajectory measures its steps against these.

use super::{Field, State};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Scales {
    /// The distance from the nearer body.
    pub length: f64,
    /// In radians for each unit of time.
    pub turning: f64,
}

impl Scales {
    pub fn at(field: &Field, state: &State) -> Self {
        // The frame turns at unit rate. Each body's pull bends the path, and the direction to it sweeps past.
        let (mut length, mut squares) = (f64::INFINITY, 0.0);
        for pass in field.passes(state) {
            length = length.min(pass.distance);
            squares += (pass.mass / pass.distance + pass.speed.powi(2)) / pass.distance.powi(2);
        }
        Self { length, turning: (1.0 + squares).sqrt() }
    }

    pub fn speed(self) -> f64 {
        self.length * self.turning
    }

    /// For each component of a state.
    pub fn of_state(self) -> State {
        State::from_fn(|axis, _| if axis < 3 { self.length } else { self.speed() })
    }
}
