//! The times at which a coast's states are listed, so that a polynomial through any eight in a row holds a meter.
//!
//! An integrator's own steps would not do: its last is a sliver, and a polynomial through crowded states magnifies their
//! rounding. Here each gap is a fixed angle of the local motion, so gaps change gradually.

use crate::model::{Scales, State, System};
use nalgebra::Vector3;

/// The degree of the polynomial that files tell their readers to use.
pub(crate) const INTERPOLATION_DEGREE: usize = 7;

/// In the Earth–Moon system, states are this many radians of the local motion apart. The polynomial is then good to centimeters.
const ANGLE: f64 = 0.05;
/// Beyond a system this many times as large, a meter is lost in the integrator's own error, and closer states would not help.
const LARGEST_SIZE: f64 = 1e4;
/// In the circular problem no gap is shorter than this, unless the whole coast is. A straight line across it holds a meter.
const LEAST_GAP: f64 = 1e-6;

/// The time of the state after the one at `time`, about `gap` later, on a coast from `start` to `end`.
pub(super) fn next_time(time: f64, gap: f64, least_gap: f64, [start, end]: [f64; 2]) -> f64 {
    // Even a short coast has enough states for the polynomial.
    let gap = gap.min((end - start) / INTERPOLATION_DEGREE as f64).max(least_gap);
    // The gaps that are left are made equal, so that the last is no sliver. Rounding must not add one.
    let gaps_left = ((end - time) / gap * (1.0 - 1e-9)).ceil();
    if gaps_left > 1.0 { time + (end - time) / gaps_left } else { end }
}

/// Times and local states along a coast of the circular problem.
pub(crate) fn listed_states(
    system: &System,
    span: [f64; 2],
    state_at: impl Fn(f64) -> State,
) -> Vec<(f64, State)> {
    // The polynomial's error grows with the system's size, and with the eighth power of the angle.
    let km_of = |system: &System| Some(system.length_km()? * system.scale());
    let size = km_of(system).zip(km_of(&System::EARTH_MOON)).map_or(1.0, |(own, moons)| own / moons);
    let angle = ANGLE / size.clamp(1.0, LARGEST_SIZE).powf(0.125);

    let field = system.field();
    let [mut time, end] = span;
    let mut state = state_at(time);
    let mut states = vec![(time, state)];
    while time < end {
        time = next_time(time, angle / Scales::at(&field, &state).turning, LEAST_GAP, span);
        state = state_at(time);
        states.push((time, state));
    }
    states
}

/// The place at a time on the cubic that has two places and velocities at two times.
pub(super) fn on_cubic(
    [start, end]: [f64; 2],
    places: [Vector3<f64>; 2],
    velocities: [Vector3<f64>; 2],
    time: f64,
) -> Vector3<f64> {
    let share = (time - start) / (end - start);
    let chord = places[1] - places[0];
    let [first, second] = velocities.map(|velocity| velocity * (end - start) - chord);
    places[0] + (chord + (first * (1.0 - share) - second * share) * (1.0 - share)) * share
}
