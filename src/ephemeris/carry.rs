//! Carries a route of the circular problem into the real sky: place its nodes, close the gaps, fly it, and check it.
//!
//! The route and an epoch go in. What comes out is one ballistic trajectory that is still that route, or the reason why not.

use super::frame::{TurningFrame, time_after};
use super::sky::{Bodies, Sky};
use crate::model::State;
use crate::transfer::arcs::{Arcs, Closed, Impulse, Node};
use nalgebra::Vector3;

/// Nodes are at least this long apart, and at most one of the others. Within that, each is put as far from the small body as can
/// be, where an error in its time matters least. Other nodes lead to another of the many trajectories nearby, so if one choice
/// fails the next is tried.
const LEAST_SPACING: f64 = 0.2;
const WIDEST_SPACINGS: [f64; 3] = [0.6, 1.0, 0.4];
/// The circular problem's clock is followed in steps of this length.
const CLOCK_STEP: f64 = 0.4;
/// A trajectory that has moved farther than this, in local units, has become another: it is the distance to L1.
const FARTHEST_MOVE: f64 = 0.15;
/// States are this many radians of the local motion apart. A polynomial through eight of them is then good to centimeters.
const SAMPLE_ANGLE: f64 = 0.04;
/// But that motion is taken to be at least this many radians a second: the Moon's around the Earth.
const SLOWEST_TURNING: f64 = 2.7e-6;
/// Twice the Moon's radius, which a route around the Earth must keep from it.
const MOON_KEEP_OUT_KM: f64 = 3474.0;

/// In local units, with time 0 on the departure's fiber.
pub(crate) struct IdealRoute {
    /// Times and states, with the turns at both ends, up to the burn and from it on. Without a burn there is one.
    pub legs: Vec<Vec<(f64, State)>>,
    pub time_of_flight: f64,
    /// The radius around the small body that it must stay out of.
    pub keep_out: f64,
}

/// Why there is no such trajectory at an epoch.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Mishap {
    /// It would begin or end outside the table.
    OutOfSpan,
    Unconverged,
    Strayed,
    OtherCrossings,
    /// It passes this near the small body's center.
    TooClose(f64),
    HitsMoon,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Point {
    /// A whole number of seconds from the epoch.
    pub time: f64,
    pub state: State,
    /// In the frame that turns with the primaries.
    pub place: Vector3<f64>,
}

/// In the sky's units.
pub(crate) struct Carried {
    /// Up to the burn, and from it on.
    pub legs: Vec<Vec<Point>>,
    /// The time at which it is on the arrival's fiber.
    pub arrival: f64,
    /// The farthest that a node was moved.
    pub moved: f64,
    /// The largest gap between two arcs, in position and in velocity.
    pub defects: [f64; 2],
    pub min_distance: f64,
    pub crossings: usize,
}

/// If all tries fail, the reason is that of the first.
pub(crate) fn carry(sky: &Sky, route: &IdealRoute) -> Result<Carried, Mishap> {
    let [first, others @ ..] = WIDEST_SPACINGS;
    carry_with(sky, route, first).or_else(|mishap| {
        others.into_iter().find_map(|widest| carry_with(sky, route, widest).ok()).ok_or(mishap)
    })
}

fn carry_with(sky: &Sky, route: &IdealRoute, widest_spacing: f64) -> Result<Carried, Mishap> {
    let (guess, arrival) = guess(sky, route, widest_spacing)?;
    let Closed { arcs, defects } = guess.clone().close(sky).ok_or(Mishap::Unconverged)?;
    let shifts = guess.nodes.iter().zip(&arcs.nodes).map(|(old, new)| (new.state - old.state).xyz().norm());
    let moved = shifts.fold(0.0, f64::max);
    let parts = match arcs.impulse {
        Some(Impulse { node, .. }) => vec![&arcs.nodes[..=node], &arcs.nodes[node..]],
        None => vec![&arcs.nodes[..]],
    };
    let legs: Vec<Vec<Point>> = parts
        .into_iter()
        .map(|nodes| sample(sky, nodes))
        .collect::<Option<_>>()
        .ok_or(Mishap::Unconverged)?;

    let crossings = count_crossings(legs.iter().flatten().map(|point| point.place.x));
    let min_distance = legs.iter().map(|leg| closest_approach(leg)).fold(f64::INFINITY, f64::min);
    let is_near_moon =
        |point: &Point| (point.state.xyz() - sky.others(point.time)[0]).norm() * sky.km < MOON_KEEP_OUT_KM;
    if moved > FARTHEST_MOVE {
        Err(Mishap::Strayed)
    } else if crossings != count_crossings(route.legs.iter().flatten().map(|(_, state)| state.x)) {
        Err(Mishap::OtherCrossings)
    } else if min_distance < route.keep_out {
        Err(Mishap::TooClose(min_distance))
    } else if sky.bodies == Bodies::SunEarth && legs.iter().flatten().any(is_near_moon) {
        Err(Mishap::HitsMoon)
    } else {
        Ok(Carried { legs, arrival, moved, defects, min_distance, crossings })
    }
}

/// The route's nodes in the real sky, and the real time of its arrival.
fn guess(sky: &Sky, route: &IdealRoute, widest_spacing: f64) -> Result<(Arcs, f64), Mishap> {
    let real_time = |ideal: f64| {
        let steps = (ideal.abs() / CLOCK_STEP).ceil();
        let time = (0..steps as usize)
            .try_fold(0.0, |time, _| sky.covers(time).then(|| time_after(sky, time, ideal / steps)));
        time.map(|time| in_whole_seconds(sky, time)).filter(|&time| sky.covers(time)).ok_or(Mishap::OutOfSpan)
    };
    let mut arcs = Arcs { nodes: Vec::new(), impulse: None };
    for (number, leg) in route.legs.iter().enumerate() {
        for (index, (ideal, local)) in spaced_nodes(leg, widest_spacing).into_iter().enumerate() {
            let time = real_time(ideal)?;
            let state = TurningFrame::at(sky, time).to_real(&local);
            if number > 0
                && index == 0
                && let Some(before) = arcs.nodes.pop()
            {
                let change = (state - before.state).fixed_rows::<3>(3).into();
                arcs.impulse = Some(Impulse { node: arcs.nodes.len(), change });
            }
            arcs.nodes.push(Node { time, state });
        }
    }
    Ok((arcs, real_time(route.time_of_flight)?))
}

/// The first and the last of a leg's samples, and some between them.
fn spaced_nodes(samples: &[(f64, State)], widest_spacing: f64) -> Vec<(f64, State)> {
    let (mut nodes, last) = (vec![samples[0]], samples[samples.len() - 1]);
    loop {
        let previous = nodes[nodes.len() - 1].0;
        let later = &samples[samples.partition_point(|(time, _)| *time < previous + LEAST_SPACING)..];
        let within = later.partition_point(|(time, _)| *time < previous + widest_spacing).max(1);
        match later.iter().take(within).max_by(|a, b| a.1.xyz().norm().total_cmp(&b.1.xyz().norm())) {
            Some(next) if last.0 - previous > widest_spacing && last.0 - next.0 > 0.25 * LEAST_SPACING => {
                nodes.push(*next)
            }
            _ => break,
        }
    }
    nodes.push(last);
    nodes
}

/// So that a file's dates are exact.
fn in_whole_seconds(sky: &Sky, time: f64) -> f64 {
    (time * sky.seconds).round() / sky.seconds
}

/// States from the first node to the last, each flown from the node before it.
fn sample(sky: &Sky, nodes: &[Node]) -> Option<Vec<Point>> {
    let end = nodes[nodes.len() - 1].time;
    let (mut at, mut next_node, mut points) = (nodes[0], 1, Vec::new());
    loop {
        let position = at.state.xyz();
        points.push(Point {
            time: at.time,
            state: at.state,
            place: TurningFrame::at(sky, at.time).to_local(position),
        });
        if at.time >= end {
            return Some(points);
        }
        let step = SAMPLE_ANGLE / sky.turning(at.time, position).hypot(SLOWEST_TURNING * sky.seconds);
        // The steps that are left are made equal, so that the last is no sliver.
        let even = (end - at.time) / ((end - at.time) / step).ceil();
        let time = in_whole_seconds(sky, at.time + even.max(1.0 / sky.seconds));
        while next_node + 1 < nodes.len() && nodes[next_node].time <= time {
            (at, next_node) = (nodes[next_node], next_node + 1);
        }
        at = Node { time, state: sky.coast(at.state, [at.time, time])? };
    }
}

fn count_crossings(heights: impl Iterator<Item = f64>) -> usize {
    let sides: Vec<bool> = heights.map(|height| height > 0.0).collect();
    sides.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

/// From the center. Where the distance turns between two points, its rate is taken to change evenly.
fn closest_approach(points: &[Point]) -> f64 {
    let distance = |point: &Point| point.state.xyz().norm();
    let climb = |point: &Point| point.state.xyz().dot(&point.state.fixed_rows::<3>(3)) / distance(point);
    let turns = points.windows(2).filter(|pair| climb(&pair[0]) < 0.0 && climb(&pair[1]) > 0.0).map(|pair| {
        let (falling, rising) = (climb(&pair[0]), climb(&pair[1]));
        distance(&pair[0]) - 0.5 * falling * falling * (pair[1].time - pair[0].time) / (rising - falling)
    });
    turns.chain(points.iter().map(distance)).fold(f64::INFINITY, f64::min)
}
