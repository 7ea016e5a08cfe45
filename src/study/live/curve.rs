//! One connection as a fixed number of points, so that it can be blended with itself at another energy.
//!
//! Each leg gets the same points in every connection of its family. They crowd together near the small body, where the path
//! bends, so a point keeps to its part of a flyby however the timing changes.

use crate::connection::{Legs, Path, Side, Solution};
use nalgebra::{Vector3, Vector4};

/// Points on a leg: so many for its way from the fiber, and so many for each crossing. By eye, no corner shows.
const POINTS_TO_LEAVE: usize = 36;
const POINTS_PER_CROSSING: usize = 28;
/// A leg is looked at this often in each step of the integrator, to place its points.
const LOOKS_PER_STEP: usize = 3;

#[derive(Debug, Clone)]
pub(crate) struct PreviewCurve {
    /// x, y, z and the time.
    pub points: Vec<Vector4<f32>>,
    /// Its time of flight, its closest approach and its largest |z|, in local units.
    pub measures: Vector3<f64>,
    /// As [`Solution::key`].
    pub key: Vector4<f64>,
}

impl PreviewCurve {
    pub fn new(legs: &Legs, solution: &Solution, path: &Path) -> Self {
        // The clock that the points are even in runs faster near the small body.
        let (mut times, mut clock) = (Vec::new(), Vec::new());
        let mut last = (0.0, 0.0, 0.0);
        for (time, state) in path.samples(LOOKS_PER_STEP) {
            let pace = state.xyz().norm().recip();
            let (last_time, last_pace, reading) = last;
            last = (time, pace, reading + 0.5 * (pace + last_pace) * (time - last_time));
            times.push(time);
            clock.push(last.2);
        }
        let (meeting, end) = (interpolate(&times, &clock, path.meeting), last.2);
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
            measures: Vector3::new(solution.time_of_flight(), solution.min_distance, solution.max_z),
            key: solution.key(legs),
        }
    }

    pub fn is_planar(&self) -> bool {
        self.measures.z == 0.0
    }

    pub fn mirrored(&self) -> Self {
        let points =
            self.points.iter().map(|point| Vector4::new(point.x, point.y, -point.z, point.w)).collect();
        Self { points, key: self.key.component_mul(&Vector4::new(1.0, -1.0, 1.0, -1.0)), ..*self }
    }

    /// A share of the way to another of its family.
    pub fn toward(&self, other: &Self, share: f64) -> Self {
        Self {
            points: self.points.iter().zip(&other.points).map(|(a, b)| a.lerp(b, share as f32)).collect(),
            measures: self.measures.lerp(&other.measures, share),
            key: self.key.lerp(&other.key, share),
        }
    }

    /// The farthest that one of its points is from the same point of another.
    pub fn distance_to(&self, other: &Self) -> f64 {
        let gaps = self.points.iter().zip(&other.points).map(|(a, b)| (a - b).xyz().norm());
        f64::from(gaps.fold(0.0, f32::max))
    }
}

/// Reads a table of rising values from one column to the other.
fn interpolate(from: &[f64], to: &[f64], value: f64) -> f64 {
    let next = from.partition_point(|&known| known < value).clamp(1, from.len() - 1);
    let share = (value - from[next - 1]) / (from[next] - from[next - 1]).max(f64::MIN_POSITIVE);
    to[next - 1] + (to[next] - to[next - 1]) * share
}
