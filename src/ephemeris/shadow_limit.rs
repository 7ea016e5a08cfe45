//! How long a step of the integrator may be, so that it does not leap over an edge of a body's shadow.
//!
//! The light is not smooth at an edge, so a step across one has an error that depends on where the step begins. Such steps therefore begin
//! and end at round times. Two flights that start a hair apart then have the same error, and Newton's method is not misled by noise.

use super::disks::{Disks, Sphere};
use nalgebra::Vector3;

/// The Sun moves among the stars by no more radians in a second.
const SUN_TURNING: f64 = 2.1e-7;
/// The Sun's disk is covered in at least so many steps.
const STEPS_IN_PENUMBRA: f64 = 2.0;
/// A craft that heads straight out of a shadow keeps going that way for so many radians of its own turning.
const KEEPS_ITS_WAY: f64 = 0.6;

/// How a craft moves past a body.
pub(super) struct Passage {
    /// In km/s.
    pub velocity: Vector3<f64>,
    /// The most that its speed or its way may change, in km/s².
    pub pull: f64,
    /// Of its path, in radians a second.
    pub turning: f64,
}

pub(super) struct ShadowLimit {
    pub seconds: f64,
    /// Whether the step may meet an edge.
    pub is_at_edge: bool,
}

impl ShadowLimit {
    /// For a step that begins at some seconds `now`.
    pub fn new(sun: &Sphere, body: &Sphere, passage: &Passage, now: f64) -> Self {
        let disks = Disks::new(sun, body);
        let in_a_second = Disks::new(sun, &Sphere { place: body.place - passage.velocity, ..*body });
        let gap_rate = in_a_second.outer_gap() - disks.outer_gap();
        // The gap between the disks changes no faster than the first of these, and its rate no faster than the second.
        let reach = body.place.norm() * disks.near.cos().max(0.1);
        let fastest = passage.velocity.norm() / reach + SUN_TURNING;
        let sharpest = passage.pull / reach + fastest.powi(2) * (1.0 + disks.apart.recip());
        let time_to_change = |angle: f64| {
            let rate = gap_rate.abs() + SUN_TURNING;
            (angle / fastest).max(2.0 * angle / (rate + (rate * rate + 2.0 * sharpest * angle).sqrt()))
        };

        let is_inside = disks.inner_gap() < 0.0;
        let mut clear = time_to_change(disks.outer_gap().max(-disks.inner_gap()).max(0.0));
        if clear > 0.0 {
            let heading_away =
                ((if is_inside { -gap_rate } else { gap_rate } - SUN_TURNING) / fastest).max(0.0);
            // Within the umbra, the next edge is at the far end of a chord.
            let chord = if is_inside { 1.8 * disks.apart / fastest } else { f64::INFINITY };
            clear += heading_away * chord.min(KEEPS_ITS_WAY / passage.turning);
        }

        let round_step =
            time_to_change(2.0 * disks.far.min(disks.near) / STEPS_IN_PENUMBRA).log2().floor().exp2();
        let last_round_time = |time: f64| (time / round_step + 1e-3).floor() * round_step;
        let [next, last_clear] = [last_round_time(now) + round_step, last_round_time(now + clear)];
        Self { seconds: next.max(last_clear) - now, is_at_edge: last_clear < next }
    }
}
