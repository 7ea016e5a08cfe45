//! One connection as a fixed number of points, so that it can be blended with itself at another energy.
//!
//! Each leg gets the same points in every connection of its family. They crowd together near the small body, where the path
//! bends, so a point keeps to its part of a flyby however the timing changes.

use crate::connection::{Legs, Path, Side, Solution};
use crate::model::State;
use nalgebra::Vector4;

/// Points on a leg: so many for its way from the fiber, and so many for each crossing. By eye, no corner shows.
const POINTS_TO_LEAVE: usize = 36;
const POINTS_PER_CROSSING: usize = 28;
/// A leg is looked at this often in each step of the integrator, to place its points.
const LOOKS_PER_STEP: usize = 3;

#[derive(Debug, Clone)]
pub(crate) struct PreviewCurve {
    /// x, y, z and the time.
    pub points: Vec<Vector4<f32>>,
    pub time_of_flight: f64,
    /// From the small body's center, in local units.
    pub min_distance: f64,
    pub max_z: f64,
    /// The connection's [`Solution::key`].
    pub key: Vector4<f64>,
}

impl PreviewCurve {
    pub fn new(legs: &Legs, solution: &Solution, path: &Path) -> Self {
        // The clock that the points are even in runs faster near the small body.
        let pace = |state: &State| state.xyz().norm().recip();
        let samples = path.samples(LOOKS_PER_STEP);
        let times: Vec<f64> = samples.iter().map(|&(time, _)| time).collect();
        let mut clock = vec![0.0];
        let mut end = 0.0;
        for ((before, from), (after, to)) in samples.iter().zip(&samples[1..]) {
            end += 0.5 * (pace(from) + pace(to)) * (after - before);
            clock.push(end);
        }
        let meeting = interpolate(&times, &clock, path.meeting);
        let [leaving, arriving] =
            Side::BOTH.map(|side| POINTS_TO_LEAVE + POINTS_PER_CROSSING * legs.crossings_of(side) as usize);
        let readings = (0..leaving)
            .map(|i| meeting * i as f64 / leaving as f64)
            .chain((0..=arriving).map(|i| meeting + (end - meeting) * i as f64 / arriving as f64));
        let point = |reading: f64| {
            let time = interpolate(&clock, &times, reading);
            path.state_at(time).xyz().push(time).cast()
        };
        Self {
            points: readings.map(point).collect(),
            time_of_flight: solution.time_of_flight(),
            min_distance: solution.min_distance,
            max_z: solution.max_z,
            key: solution.key(legs),
        }
    }

    pub fn is_planar(&self) -> bool {
        self.max_z == 0.0
    }

    pub fn mirrored(&self) -> Self {
        let points =
            self.points.iter().map(|point| Vector4::new(point.x, point.y, -point.z, point.w)).collect();
        Self { points, key: self.key.component_mul(&Vector4::new(1.0, -1.0, 1.0, -1.0)), ..*self }
    }

    /// A share of the way to another of its family.
    pub fn toward(&self, other: &Self, share: f64) -> Self {
        let between = |from: f64, to: f64| from + share * (to - from);
        Self {
            points: self.points.iter().zip(&other.points).map(|(a, b)| a.lerp(b, share as f32)).collect(),
            time_of_flight: between(self.time_of_flight, other.time_of_flight),
            min_distance: between(self.min_distance, other.min_distance),
            max_z: between(self.max_z, other.max_z),
            key: self.key.lerp(&other.key, share),
        }
    }

    /// The farthest that one of its points is from the same point of another.
    pub fn distance_to(&self, other: &Self) -> f64 {
        let gaps = self.points.iter().zip(&other.points).map(|(a, b)| (a - b).xyz().norm());
        f64::from(gaps.fold(0.0, f32::max))
    }
}

/// Reads a table of rising values from one column to the other. Past its ends it goes on straight.
pub(super) fn interpolate(from: &[f64], to: &[f64], value: f64) -> f64 {
    let next = from.partition_point(|&known| known < value).clamp(1, from.len() - 1);
    let share = (value - from[next - 1]) / (from[next] - from[next - 1]).max(f64::MIN_POSITIVE);
    to[next - 1] + (to[next] - to[next - 1]) * share
}
