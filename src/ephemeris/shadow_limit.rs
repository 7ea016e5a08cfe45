//! How long a step of the integrator may be, so that it does not leap over an edge of a body's shadow.

use super::disks::{Disks, Sphere};
use nalgebra::Vector3;

/// The Sun moves among the stars by no more radians in a second.
const SUN_TURNING: f64 = 2.1e-7;
/// The Sun's disk is covered in at least so many steps.
const STEPS_IN_PENUMBRA: f64 = 2.0;
/// A craft that heads straight out of a shadow keeps going that way for so many radians of its own turning.
const KEEPS_ITS_WAY: f64 = 0.6;

pub(super) struct ShadowLimit {
    pub seconds: f64,
    /// Whether the step may meet an edge, where the light is not smooth.
    pub is_at_edge: bool,
}

impl ShadowLimit {
    /// The craft moves past the body at a velocity in km/s, and its path turns by so many radians in a second.
    pub fn new(sun: &Sphere, body: &Sphere, velocity: Vector3<f64>, turning: f64) -> Self {
        let disks = Disks::new(sun, body);
        // The body crosses the craft's sky, and its disk swells, no faster than this.
        let fastest = velocity.norm() / body.place.norm() / disks.near.cos().max(0.1) + SUN_TURNING;
        let least = 2.0 * disks.far.min(disks.near) / STEPS_IN_PENUMBRA / fastest;
        let to_edge = |disks: &Disks| disks.outer_gap().max(-disks.inner_gap());
        let mut seconds = to_edge(&disks) / fastest;
        if seconds > 0.0 {
            let in_a_second = Disks::new(sun, &Sphere { place: body.place - velocity, ..*body });
            let heading_away = ((to_edge(&in_a_second) - to_edge(&disks) - SUN_TURNING) / fastest).max(0.0);
            // Within the umbra, the next edge is at the far end of a chord.
            let chord = if disks.inner_gap() < 0.0 { 1.8 * disks.apart / fastest } else { f64::INFINITY };
            seconds += heading_away * chord.min(KEEPS_ITS_WAY / turning);
        }
        Self { seconds: seconds.max(least), is_at_edge: seconds < least }
    }
}
