//! Where a transfer begins or ends: on an orbit, or on the fiber beside it.

use crate::model::State;

/// The most numbers that set a gate. They are a ray's phase, and on a torus its angle across; or on a parking orbit three turns, and
/// an entry's speed.
pub(super) const GATE_NUMBERS: usize = 4;

/// A state, with its first and second derivatives by the gate's numbers.
///
/// On a fiber those by the phase are of a flight whose end comes that much sooner too, and so only starts nearer to the orbit.
pub(super) struct Gate {
    pub state: State,
    pub slopes: [State; GATE_NUMBERS],
    pub bends: [[State; GATE_NUMBERS]; GATE_NUMBERS],
}

impl Gate {
    /// One that only its first so many numbers move.
    pub fn new<const N: usize>(state: State, slopes: [State; N], bends: [[State; N]; N]) -> Self {
        let none = [State::zeros(); GATE_NUMBERS];
        let mut gate = Self { state, slopes: none, bends: [none; GATE_NUMBERS] };
        for number in 0..N {
            gate.slopes[number] = slopes[number];
            gate.bends[number][..N].copy_from_slice(&bends[number]);
        }
        gate
    }
}
