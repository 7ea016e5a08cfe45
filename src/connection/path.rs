//! The whole trajectory of a connection, for drawing and for export: its two legs, flown again and joined.
//!
//! A solution keeps only its unknowns and a few measures. Its path gives the state at any time between its two
//! fibers.

use super::problem::Problem;
use super::side::Side;
use super::solution::Solution;
use crate::flow::DenseFlight;
use crate::model::{Field, Resonance, State};
use crate::progress::BATCH;
use std::f64::consts::PI;

/// The gap between the legs is spread over this long after their meeting: a dozen or more of a file's states.
const SEAM: f64 = 0.2;

/// A connection from fiber to fiber. Its time starts at 0 on the departure's fiber.
pub(crate) struct Path {
    /// Each was flown from the end at which it is known: its fiber, or without series the section.
    legs: [DenseFlight; 2],
    /// When the legs meet.
    pub meeting: f64,
    pub duration: f64,
}

impl Path {
    pub fn state_at(&self, time: f64) -> State {
        self.legs[usize::from(time > self.meeting)].state_at(time)
    }

    /// A state for files. The legs meet only to their residual, which in the Sun–Jupiter system is meters, and a reader that
    /// interpolates across that jump would miss by as much. So the second leg starts on the first, and is eased onto itself.
    pub fn seamless_state_at(&self, time: f64) -> State {
        let share = (time - self.meeting) / SEAM;
        if share <= 0.0 || share >= 1.0 {
            return self.state_at(time);
        }
        let gap = self.legs[0].state_at(self.meeting) - self.legs[1].state_at(self.meeting);
        self.state_at(time) + gap * (0.5 + 0.5 * (PI * share).cos())
    }

    /// For a path around the large body.
    pub fn resonance(&self, field: &Field) -> Resonance {
        field.resonance(&self.samples(3))
    }

    /// Times and states from start to end, closer together where the path bends.
    pub fn samples(&self, per_step: usize) -> Vec<(f64, State)> {
        let [mut samples, arriving] = self.legs.each_ref().map(|leg| {
            let mut samples: Vec<(f64, State)> = leg.samples(per_step).collect();
            samples.sort_by(|a, b| a.0.total_cmp(&b.0));
            samples
        });
        samples.extend(&arriving[1..]);
        // The sum of the steps may miss the ends by rounding.
        let last = samples.len() - 1;
        samples[0].0 = 0.0;
        samples[last].0 = self.duration;
        samples
    }
}

pub(crate) fn paths(problem: &Problem, connections: &[Solution]) -> impl Iterator<Item = Path> {
    let Problem { legs, formulation } = problem;
    connections.chunks(BATCH).flat_map(move |batch| {
        let [leaving, arriving] = Side::BOTH
            .map(|side| legs.inner_flow().fly_dense(&mut formulation.leg_flights(legs, side, batch)));
        leaving.into_iter().zip(arriving).zip(batch).map(|(legs, connection)| Path {
            legs: legs.into(),
            meeting: connection.times[0],
            duration: connection.time_of_flight(),
        })
    })
}
