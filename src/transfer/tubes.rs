//! The question that a search for transfers answers: two tubes, and the limits on a flight along them.
//!
//! The arrival's tube is kept as that of the reversed orbit, so that on both time runs away from the orbit.

use crate::flow::Flow;
use crate::orbit::{OrbitTube, Ray};

pub(crate) struct Tubes {
    /// The departure's and the arrival's.
    pub ends: [OrbitTube; 2],
    /// Its keep-out sphere is the least altitude.
    pub flow: Flow,
    /// Of both legs together.
    pub longest_flight: f64,
}

impl Tubes {
    /// Two tubes in the plane share whole areas, not curves.
    pub(super) fn are_planar(&self) -> bool {
        self.ends.iter().all(OrbitTube::is_planar)
    }
}

/// A place on a tube.
#[derive(Debug, Clone, Copy)]
pub(crate) struct TubePoint {
    pub ray: Ray,
    /// The time between it and the orbit's fiber.
    pub time: f64,
}
