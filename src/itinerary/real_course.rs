//! What is particular to a flight with parking orbits or several legs in the real sky: the coasts of its replanned nodes, and the planes
//! of its parking orbits.

use super::corrector::Node;
use super::description::Course;
use super::placement::Placement;
use super::real_coasts::{Sample, sample_coasts};
use super::replan::{Replanned, nearest};
use crate::connection::Side;
use crate::ephemeris::{Sky, TurningFrame};
use crate::model::State;
use serde::Serialize;

/// On a stay, the other bodies may bend a parking orbit down to this share of its radius.
const PARKED_SHARE: f64 = 0.99;

/// A parking orbit or an entry in the real sky, at the moment when a flight leaves or reaches it.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct RealPlane {
    /// The body that it is around.
    pub body: &'static str,
    /// TDB seconds from the epoch.
    pub time: f64,
    /// Whether the flight arrives there.
    pub is_arrival: bool,
    /// From the body's center.
    pub radius_km: f64,
    /// To the plane in which the two bodies then move.
    pub inclination_deg: f64,
    /// To the body's own equator of that date.
    pub equatorial_inclination_deg: f64,
}

impl Replanned {
    /// The node that is nearest to a time of the circular problem.
    pub(super) fn index_at(&self, ideal_time: f64) -> usize {
        nearest(self.ideal_times.iter().copied(), ideal_time)
    }

    /// The whole seconds from the epoch that a time of the circular problem has become.
    pub(super) fn seconds_at(&self, sky: &Sky, ideal_time: f64) -> f64 {
        (self.arcs.nodes[self.index_at(ideal_time)].time * sky.seconds).round()
    }

    /// From one time of the circular problem to another. A burn right at either leaves a coast of one state. `None` if the craft falls
    /// into a body.
    pub(super) fn coasts(&self, sky: &Sky, span: [f64; 2]) -> Option<Vec<Vec<Sample>>> {
        let [first, last] = span.map(|time| self.index_at(time));
        let nodes = &self.arcs.nodes;
        let alone = |index: usize, state: State| {
            let Node { time, burn, .. } = nodes[index];
            let frame = TurningFrame::at(sky, time);
            burn.map(|_| vec![Sample { time, state, frame, ideal_time: self.ideal_times[index] }])
        };
        let between =
            sample_coasts(sky, Placement::Pulsating, &nodes[first..=last], &self.ideal_times[first..=last])?;
        Some(
            alone(first, nodes[first].state_before())
                .into_iter()
                .chain(between)
                .chain(alone(last, nodes[last].state))
                .collect(),
        )
    }

    pub(super) fn planes(&self, sky: &Sky, course: &Course) -> Vec<RealPlane> {
        let mut planes = Vec::new();
        for parked in &course.parked {
            let node = &self.arcs.nodes[self.index_at(parked.time)];
            let body = sky.body(parked.parking.body.is_small(), node.time);
            let is_arrival = parked.side == Side::Arrival;
            let own = if is_arrival { node.state } else { node.state_before() } - body.state;
            let pole = own.xyz().cross(&own.fixed_rows::<3>(3));
            planes.push(RealPlane {
                body: body.name,
                time: self.seconds_at(sky, parked.time),
                is_arrival,
                radius_km: own.xyz().norm() * sky.km,
                inclination_deg: pole.angle(&TurningFrame::at(sky, node.time).axes.column(2)).to_degrees(),
                equatorial_inclination_deg: pole.angle(&body.pole).to_degrees(),
            });
        }
        planes
    }
}

/// If a pass that nothing held has sunk too low, the body's name, that pass's distance and the least that is allowed, in km.
pub(super) fn too_low(
    sky: &Sky,
    coasts: &[Vec<Sample>],
    course: &Course,
) -> Option<(&'static str, f64, f64)> {
    [true, false].into_iter().zip(course.least_distances).find_map(|(is_small, least)| {
        let own = course.parked.iter().filter(|parked| parked.parking.body.is_small() == is_small);
        let least = own.map(|parked| PARKED_SHARE * parked.parking.radius).fold(least, f64::min);
        let distance = |sample: &Sample| (sample.state - sky.body(is_small, sample.time).state).xyz().norm();
        let lowest = coasts.iter().flatten().map(distance).fold(f64::INFINITY, f64::min);
        (lowest < least).then(|| (sky.body(is_small, 0.0).name, lowest * sky.km, least * sky.km))
    })
}
