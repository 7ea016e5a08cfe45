//! The model that a flight is replanned in, and how a node's local state is laid over its bodies.
//!
//! In the real sky, a node far from both bodies swells and shrinks with their distance, as the libration points do. One close to a body
//! keeps its own distance from that.

use super::waypoints::Site;
use crate::ephemeris::{Sky, TurningFrame};
use crate::flow::{Flight, Flow, Outcome, Tangents};
use crate::itinerary::corrector::Node;
use crate::model::{Relative, State};
use nalgebra::Matrix6;

/// The slope of a state by its date is the difference over this time.
const MOMENT: f64 = 1e-5;
/// The circular problem's clock is followed in steps no longer than this.
const CLOCK_STEP: f64 = 0.2;

pub(super) enum World<'a> {
    Circular(Flow),
    Real(&'a Sky),
}

/// A node's states in the model's own coordinates, with their slopes.
pub(super) struct Laid {
    /// Before its burn and after it.
    pub states: [State; 2],
    pub by_state: Matrix6<f64>,
    /// Of each of the two, by the node's date.
    pub by_date: [State; 2],
}

impl World<'_> {
    /// `None` outside the table of the real bodies.
    pub fn lay(&self, site: &Site, node: &Node) -> Option<Laid> {
        let local = [node.state_before(), node.state];
        let Self::Real(sky) = self else {
            return Some(Laid { states: local, by_state: Matrix6::identity(), by_date: [State::zeros(); 2] });
        };
        if !sky.covers(node.time) || !sky.covers(node.time + MOMENT) {
            return None;
        }
        let [now, later] = [node.time, node.time + MOMENT].map(|time| laying(sky, site, time));
        let states = local.map(|state| now(&state));
        Some(Laid {
            states,
            by_state: Matrix6::from_columns(
                &[0, 1, 2, 3, 4, 5].map(|axis| now(&(node.state + State::ith(axis, 1.0))) - states[1]),
            ),
            by_date: [0, 1].map(|side| (later(&local[side]) - states[side]) / MOMENT),
        })
    }

    /// A node in the model's own coordinates.
    pub fn node(&self, site: &Site, node: &Node) -> Node {
        let Some(Laid { states: [before, state], .. }) = self.lay(site, node) else { return *node };
        Node { time: node.time, state, burn: node.burn.map(|_| (state - before).fixed_rows::<3>(3).into()) }
    }

    pub fn rate(&self, time: f64, state: &State) -> State {
        match self {
            Self::Circular(flow) => flow.field.rate(state),
            Self::Real(sky) => sky.rate(time, state),
        }
    }

    /// The state at the second time, and its derivative by the state at the first. `None` if the flight crashes, or runs backward.
    pub fn fly(&self, state: State, times: [f64; 2]) -> Option<(State, Matrix6<f64>)> {
        if !(0.0..10.0).contains(&(times[1] - times[0])) {
            return None;
        }
        match self {
            Self::Circular(flow) => {
                let flight = Flight { is_watched: false, ..Flight::new(state, times[1] - times[0]) };
                let flown = flow.flown(flight.with_transition_matrix(), Tangents::Rough(6));
                (flown.outcome == Outcome::Elapsed)
                    .then(|| (flown.state, Matrix6::from_columns(&flown.tangents)))
            }
            Self::Real(sky) => sky.coast_with_transition(state, times),
        }
    }
}

/// What turns a site's local states into real ones at a time.
fn laying(sky: &Sky, site: &Site, time: f64) -> impl Fn(&State) -> State {
    let frame = TurningFrame::at(sky, time);
    let real = sky.body(site.body.is_small(), time);
    let (body, nearness) = (site.body, site.nearness);
    // A circle stays a circle, though the real body's mass is not quite the model's.
    let pace = (real.mass / body.mass).sqrt();
    move |local| {
        let own = body.sees(local).map(|vector| frame.axes * vector);
        let near = real.state + Relative { velocity: own.velocity * pace, ..own }.as_state();
        near * nearness + frame.to_real(local) * (1.0 - nearness)
    }
}

/// Gives nodes their first dates, from their times in the circular problem. `None` if one lies outside the table of the real bodies.
pub(super) fn date(sky: &Sky, sites: &mut [Site], nodes: &mut [Node]) -> Option<()> {
    let ideal: Vec<f64> = nodes.iter().map(|node| node.time).collect();
    let launch = ideal.partition_point(|&time| time < 0.0);
    let later = (launch + 1..nodes.len()).map(|index| (index - 1, index));
    let earlier = (0..launch).rev().map(|index| (index + 1, index));
    for (known, next) in later.chain(earlier) {
        // Close to a body, the craft's own clock runs steadily.
        let nearness = 0.5 * (sites[known].nearness + sites[next].nearness);
        let steps = ((ideal[next] - ideal[known]).abs() / CLOCK_STEP).ceil().max(1.0);
        let mut time = nodes[known].time;
        for _ in 0..steps as usize {
            let step = (ideal[next] - ideal[known]) / steps;
            let middle = Some(time + 0.5 * step).filter(|&time| sky.covers(time))?;
            time += step * (nearness + (1.0 - nearness) / TurningFrame::at(sky, middle).clock_rate);
        }
        nodes[next].time = Some(time).filter(|&time| sky.covers(time))?;
        sites[next].anchor.time = time;
    }
    Some(())
}
