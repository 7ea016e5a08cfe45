//! A craft's state, and the problem's two symmetries.
//!
//! Each symmetry turns one trajectory into another, which halves the work wherever it is used.

/// Position and momenta, in local coordinates.
pub(crate) type State = nalgebra::Vector6<f64>;

/// Position and momenta to position and velocity. It is linear, so it serves tangent vectors too.
pub(crate) fn to_velocities(s: &State) -> State {
    State::new(s[0], s[1], s[2], s[3] + s[1], s[4] - s[0], s[5])
}

pub(crate) fn from_velocities(s: &State) -> State {
    State::new(s[0], s[1], s[2], s[3] - s[1], s[4] + s[0], s[5])
}

/// Whether it lies and moves in the plane z = 0, and so stays there.
pub(crate) fn is_planar(s: &State) -> bool {
    s[2] == 0.0 && s[5] == 0.0
}

/// The reflection in the plane z = 0, which takes solutions to solutions.
pub(crate) fn mirrored(s: &State) -> State {
    State::new(s[0], s[1], -s[2], s[3], s[4], -s[5])
}

/// The reflection in the plane y = 0, which takes solutions to solutions run backward (equation 3).
pub(crate) fn reversed(s: &State) -> State {
    State::new(s[0], -s[1], s[2], -s[3], s[4], -s[5])
}
