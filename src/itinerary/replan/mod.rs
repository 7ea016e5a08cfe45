//! Closes the gaps of a flight with parking orbits or several legs, and makes its burns least, in either model.
//!
//! The [`corrector`](super::corrector) holds every date, which pins each low pass to the second. Such flights have too many of those,
//! so here dates are unknowns too. Each of the [`waypoints`] has a date, a burn, and a local state that the [`world`] lays over the
//! bodies. A flight that runs late then keeps its shape.
//!
//! What is made least is the sum of the burns and of the squares of how far it strays: much on a stay, and little on the way. Each
//! [`step`] of the [`solver`] is one of Gauss and Newton's method with Marquardt's damping, and keeps the [`holds`] of parking orbits and low passes.

mod holds;
mod solver;
mod step;
mod waypoints;
mod world;

use super::corrector::{ClosedArcs, CorrectionFailure, Node};
use super::description::Course;
use super::flight::Itinerary;
use super::placement::in_whole_seconds;
use super::spacing::listed_states;
use crate::ephemeris::Sky;
use crate::flow::{Flight, Flow};
use crate::model::State;
use solver::{exactly_closed, first_closed, least_burns, narrowed};
use waypoints::{Site, Waypoints};
use world::World;

/// The scale of the dates while a flight takes its shape in the real sky, each of which leads another way to it; and while its last gaps
/// are closed, when a larger one would cost digits.
const LOOSE_DATES: [f64; 2] = [3.0, 10.0];
const FINE_DATES: f64 = 0.3;
/// The weight of straying on a stay, shared among its waypoints. In the real sky an orbit gives way by a hundredth of its size or so,
/// less than the real bodies bend it anyway. In the circular problem it hardly does.
const REAL_STAY_WEIGHT: f64 = 40.0;
const IDEAL_STAY_WEIGHT: f64 = 1e4;

/// A flight in the real sky with no gaps.
pub(super) struct Replanned {
    /// In the sky's units and along its axes. The first and the last may have a burn too.
    pub arcs: ClosedArcs,
    /// What the circular problem's clock reads at each node.
    pub ideal_times: Vec<f64>,
    /// The farthest that a stay is from its orbit, as a share of its distance from the small body.
    pub stray_of_stays: f64,
}

/// An itinerary of the circular problem whose coasts nearly join, as times and local states along coasts that do. Its burns and its parts
/// keep their times, and only what lies within a `span` of those is listed.
pub(crate) fn closed_coasts(
    guess: &Itinerary,
    course: &Course,
    span: [f64; 2],
) -> Result<Vec<Vec<(f64, State)>>, CorrectionFailure> {
    let system = guess.model.system();
    let world = World::Circular(Flow::unbounded(system.field(), 0.0));
    let Waypoints { nodes, mut sites } = Waypoints::along(guess, course, IDEAL_STAY_WEIGHT);
    free_dates(&mut sites, FINE_DATES, |site| site.is_mark);
    let nodes = first_closed(&world, &sites, nodes)?;
    // What it took to join the legs is no straying.
    for (site, node) in sites.iter_mut().zip(&nodes) {
        site.anchor = *node;
    }
    let nodes = least_burns(&world, &sites, nodes);
    let mut nodes = exactly_closed(&world, &sites, nodes)?.nodes;
    let [first, last] = span.map(|time| nearest(nodes.iter().map(|node| node.time), time));
    nodes = nodes[first..=last].to_vec();

    let mut flights: Vec<Flight> =
        nodes.windows(2).map(|ends| Flight::between(ends[0].state, [ends[0].time, ends[1].time])).collect();
    let arcs = Flow::unbounded(system.field(), 0.0).fly_dense(&mut flights);
    let last = nodes.len() - 1;
    let ends: Vec<usize> =
        (0..=last).filter(|&index| index == 0 || index == last || nodes[index].burn.is_some()).collect();
    let coast = |ends: &[usize]| {
        let (first, last) = (ends[0], ends[1]);
        let state_at = |time: f64| {
            let arc = first + nodes[first + 1..last].partition_point(|node| node.time <= time);
            if time == nodes[last].time { nodes[last].state_before() } else { arcs[arc].state_at(time) }
        };
        listed_states(system, [nodes[first].time, nodes[last].time], state_at)
    };
    let before = nodes[0].burn.map(|_| vec![(nodes[0].time, nodes[0].state_before())]);
    let after = nodes[last].burn.map(|_| vec![(nodes[last].time, nodes[last].state)]);
    Ok(before.into_iter().chain(ends.windows(2).map(coast)).chain(after).collect())
}

/// The course is in the sky's units. Only time 0 keeps its date. `None` if it does not lie within the table of the real bodies.
pub(super) fn in_sky(
    sky: &Sky,
    ideal: &Itinerary,
    course: &Course,
) -> Option<Result<Replanned, CorrectionFailure>> {
    let world = World::Real(sky);
    let Waypoints { mut nodes, mut sites } = Waypoints::along(ideal, course, REAL_STAY_WEIGHT);
    let ideal_times: Vec<f64> = nodes.iter().map(|node| node.time).collect();
    world::date(sky, &mut sites, &mut nodes)?;
    let attempt = |date_scale: f64, is_gradual: bool| {
        let mut sites = sites.clone();
        free_dates(&mut sites, date_scale, |site| site.anchor.time == 0.0);
        let nodes = if is_gradual { narrowed(&world, &sites, nodes.clone()) } else { nodes.clone() };
        let nodes = least_burns(&world, &sites, first_closed(&world, &sites, nodes)?);
        finished(sky, sites, nodes, ideal_times.clone())
    };
    // If all fail, the reason is that of the first.
    let [usual, looser] = LOOSE_DATES;
    Some(
        attempt(usual, false)
            .or_else(|failure| attempt(usual, true).or_else(|_| attempt(looser, false)).or(Err(failure))),
    )
}

/// Closes the last gaps, and moves each node to a whole second, so that a file's dates are exact.
fn finished(
    sky: &Sky,
    mut sites: Vec<Site>,
    mut nodes: Vec<Node>,
    ideal_times: Vec<f64>,
) -> Result<Replanned, CorrectionFailure> {
    let world = World::Real(sky);
    // Any other node can be flown on to its second afterward.
    let is_dated = |site: &Site| {
        site.anchor.time == 0.0
            || site.anchor.burn.is_some()
            || site.hold.is_some_and(|hold| !hold.is_floor())
    };
    free_dates(&mut sites, FINE_DATES, is_dated);
    sites.iter_mut().zip(&nodes).for_each(|(site, node)| site.anchor.time = node.time);
    for (node, _) in nodes.iter_mut().zip(&sites).filter(|(_, site)| is_dated(site)) {
        node.time = in_whole_seconds(sky, node.time);
    }
    let exact = exactly_closed(&world, &sites, nodes)?;
    let on_second = |(site, node): (&Site, &Node)| {
        let node = world.node(site, node);
        let time = if is_dated(site) { node.time } else { (node.time * sky.seconds).ceil() / sky.seconds };
        Some(Node { time, state: sky.coast(node.state, [node.time, time])?, ..node })
    };
    let nodes = sites
        .iter()
        .zip(&exact.nodes)
        .map(on_second)
        .collect::<Option<_>>()
        .ok_or(CorrectionFailure::Crash)?;
    let stays = sites.iter().zip(&exact.nodes).filter(|(site, _)| site.is_on_orbit);
    let strays = stays.map(|(site, node)| (node.state - site.anchor.state).xyz().norm() / site.scales.x);
    let [position_defect, velocity_defect] = exact.defects();
    Ok(Replanned {
        stray_of_stays: strays.fold(0.0, f64::max),
        arcs: ClosedArcs { nodes, position_defect, velocity_defect },
        ideal_times,
    })
}

fn free_dates(sites: &mut [Site], scale: f64, is_fixed: impl Fn(&Site) -> bool) {
    for site in sites {
        site.date_scale = if is_fixed(site) { 0.0 } else { scale };
    }
}

/// The place of the time that is nearest to one.
pub(super) fn nearest(times: impl Iterator<Item = f64>, time: f64) -> usize {
    let distances = times.map(|own| (own - time).abs()).enumerate();
    distances.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index)
}
