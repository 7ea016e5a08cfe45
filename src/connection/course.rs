//! A trajectory from one neck to the other in several arcs, from which either formulation can take a guess.

use super::legs::Legs;
use super::side::Side;
use crate::flow::{DenseFlight, Flow};
use crate::model::State;

/// A [strand](super::strand) whose gaps are closed, flown from node to node.
pub(crate) struct Course {
    pub arcs: Vec<DenseFlight>,
    /// When each begins.
    pub starts: Vec<f64>,
    /// When it crosses the section.
    pub crossings: Vec<f64>,
    /// It is about on its fibers at these times.
    pub span: [f64; 2],
    /// The last node is flown on for a while.
    pub end: f64,
}

impl Course {
    /// When a connection's two legs meet.
    pub fn meeting(&self, legs: &Legs) -> f64 {
        self.crossings[legs.crossings_of(Side::Departure) as usize - 1]
    }

    /// The sine of the flattest angle at which it crosses the section.
    pub fn flattest_crossing(&self, flow: &Flow) -> f64 {
        let sine =
            |&time: &f64| flow.field.rate(&self.state_at(time)).xyz().normalize()[flow.section_axis].abs();
        self.crossings.iter().map(sine).fold(1.0, f64::min)
    }

    pub fn state_at(&self, time: f64) -> State {
        let time = time.clamp(self.starts[0], self.end);
        self.arcs[self.starts.partition_point(|&start| start <= time) - 1].state_at(time)
    }
}
