//! The coasts of a corrected flight in the real sky: flown from its nodes, listed closely enough to be interpolated, and measured.

use super::corrector::Node;
use super::model::SLOWEST_TURNING;
use super::placement::{Placement, in_whole_seconds};
use super::spacing::{next_time, on_cubic};
use crate::ephemeris::{Sky, TurningFrame};
use crate::model::{State, to_velocities};
use nalgebra::Vector3;

/// States are this many radians of the local motion apart. A polynomial through eight of them is then good to centimeters.
const SAMPLE_ANGLE: f64 = 0.04;
/// Dates are whole seconds, so a gap that is split in two must leave one for each half.
const LEAST_GAP_S: f64 = 2.0;

/// A moment of the real flight, in the sky's units.
pub(super) struct Sample {
    pub time: f64,
    pub state: State,
    pub frame: TurningFrame,
    /// What the circular problem's clock reads.
    pub ideal_time: f64,
}

/// Samples from each burn to the next. `None` if the craft falls into a body.
pub(super) fn sample_coasts(
    sky: &Sky,
    placement: Placement,
    nodes: &[Node],
    ideal_times: &[f64],
) -> Option<Vec<Vec<Sample>>> {
    let mut coasts = Vec::new();
    let mut first = 0;
    for last in (1..nodes.len()).filter(|&index| nodes[index].burn.is_some() || index + 1 == nodes.len()) {
        coasts.push(sample_coast(sky, placement, &nodes[first..=last], &ideal_times[first..=last])?);
        first = last;
    }
    Some(coasts)
}

/// Samples from the first node to the last, each flown from the sample or the node before it.
fn sample_coast(sky: &Sky, placement: Placement, nodes: &[Node], ideal_times: &[f64]) -> Option<Vec<Sample>> {
    let at_node = |index: usize| {
        let Node { time, state, .. } = nodes[index];
        Sample { time, state, frame: placement.frame(sky, time), ideal_time: ideal_times[index] }
    };
    let end = nodes[nodes.len() - 1].time;
    let mut samples = vec![at_node(0)];
    let mut next_node = 1;
    while let Some(last) = samples.last().filter(|last| last.time < end) {
        let gap =
            SAMPLE_ANGLE / sky.turning(last.time, last.state.xyz()).hypot(SLOWEST_TURNING * sky.seconds);
        let time =
            in_whole_seconds(sky, next_time(last.time, gap, LEAST_GAP_S / sky.seconds, [nodes[0].time, end]));
        let mut passed_node = None;
        while next_node + 1 < nodes.len() && nodes[next_node].time <= time {
            passed_node = Some(at_node(next_node));
            next_node += 1;
        }
        let from = passed_node.as_ref().unwrap_or(last);
        let frame = placement.frame(sky, time);
        let ideal_time =
            from.ideal_time + (time - from.time) * 0.5 * (from.frame.clock_rate + frame.clock_rate);
        let state = sky.coast(from.state, [from.time, time])?;
        samples.push(Sample { time, state, frame, ideal_time });
    }
    Some(samples)
}

pub(super) fn count_crossings(heights: impl Iterator<Item = f64>) -> usize {
    let sides: Vec<bool> = heights.map(|height| height > 0.0).collect();
    sides.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

/// From the center. Where the distance turns between two samples, its rate is taken to change evenly.
pub(super) fn closest_approach(samples: &[Sample]) -> f64 {
    let distance = |sample: &Sample| sample.state.xyz().norm();
    let climb = |sample: &Sample| sample.state.xyz().dot(&sample.state.fixed_rows::<3>(3)) / distance(sample);
    let turns =
        samples.windows(2).filter(|pair| climb(&pair[0]) < 0.0 && climb(&pair[1]) > 0.0).map(|pair| {
            let falling = climb(&pair[0]);
            let rising = climb(&pair[1]);
            distance(&pair[0]) - 0.5 * falling * falling * (pair[1].time - pair[0].time) / (rising - falling)
        });
    turns.chain(samples.iter().map(distance)).fold(f64::INFINITY, f64::min)
}

/// The farthest that a real coast is from the ideal one at the same moment.
pub(super) fn farthest_move(real: &[Sample], ideal: &[(f64, State)]) -> f64 {
    let distance = |sample: &Sample| {
        (sample.state.xyz() - sample.frame.real_position(position_at(ideal, sample.ideal_time))).norm()
    };
    real.iter().map(distance).fold(0.0, f64::max)
}

/// On the cubic that has the positions and the velocities of the samples before and after a time.
fn position_at(samples: &[(f64, State)], time: f64) -> Vector3<f64> {
    let next = samples.partition_point(|(sample_time, _)| *sample_time <= time);
    let (start, before) = samples[next.saturating_sub(1)];
    let Some(&(end, after)) = samples.get(next).filter(|_| next > 0) else { return before.xyz() };
    let velocities = [before, after].map(|state| to_velocities(&state).fixed_rows::<3>(3).into());
    on_cubic([start, end], [before.xyz(), after.xyz()], velocities, time)
}
