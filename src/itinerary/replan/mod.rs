//! Closes the gaps of a flight with parking orbits or several legs, and makes its burns least, in either model.
//!
//! The [`corrector`](super::corrector) holds every date, which pins each low pass to the second. Such flights have too many of those,
//! so here dates are unknowns too. Each of the [`waypoints`] has a date, a burn, and a local state that the [`world`] lays over the
//! bodies. A flight that runs late then keeps its shape.
//!
//! What is made least is the sum of the burns and of the squares of how far it strays: much on a stay, and little on the way. Each
//! [`step`] is one of Gauss and Newton's method with Marquardt's damping, and keeps the [`holds`] of parking orbits and low passes.

mod holds;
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
use step::{Goal, Linearized};
use waypoints::{Site, Waypoints};
use world::World;

// Gaps are shares of the local scales.
/// Arcs meet this closely in the end: a millimeter at the Moon's L2.
const EXACT: f64 = 2e-11;
/// Beside the Earth, the rounding of a date moves it by more than that. There this will do, once the gaps fall no further: 2 cm.
const NEARLY_EXACT: f64 = 3e-9;
/// While the burns are made least, they meet this closely.
const ROUGH: f64 = 3e-6;
/// The most steps to close the gaps of a guess, to close those after a step downhill, and downhill.
const STEPS_FROM_GUESS: usize = 60;
const STEPS_AFTER_STEP: usize = 6;
const STEPS_DOWNHILL: usize = 40;
/// The damping at first, which is about the curvature of a transfer's cost.
const FIRST_DAMPING: f64 = 0.3;
/// A step that saves less than this, in local units, is the last: 0.03 m/s at the Moon.
const NEGLIGIBLE: f64 = 3e-5;
/// The weight of straying on a stay, shared among its waypoints. In the real sky an orbit gives way by a hundredth of its size or so,
/// less than the real bodies bend it anyway. In the circular problem it hardly does.
const REAL_STAY_WEIGHT: f64 = 40.0;
const IDEAL_STAY_WEIGHT: f64 = 1e4;
/// While the gaps of a guess are first closed, each waypoint of a stay has at most this weight.
const FIRST_STAY_WEIGHT: f64 = 30.0;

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
    sites.iter_mut().for_each(|site| site.is_dated |= site.is_mark);
    let nodes = first_closed(&world, &sites, nodes)?;
    // What it took to join the legs is no straying.
    for (site, node) in sites.iter_mut().zip(&nodes) {
        site.anchor = *node;
    }
    let nodes = least_burns(&world, &sites, nodes);
    let mut nodes = closed(&world, &sites, nodes, 1.0, EXACT, STEPS_FROM_GUESS)?.nodes;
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

/// Only its time 0 keeps its date. `None` if it does not lie within the table of the real bodies.
pub(super) fn in_sky(
    sky: &Sky,
    ideal: &Itinerary,
    course: &Course,
) -> Option<Result<Replanned, CorrectionFailure>> {
    let system = ideal.model.system();
    let world = World::Real(sky);
    let course = course.stretched(system.length_km().unwrap_or(1.0) * system.scale() / sky.km);
    let Waypoints { mut nodes, mut sites } = Waypoints::along(ideal, &course, REAL_STAY_WEIGHT);
    let ideal_times: Vec<f64> = nodes.iter().map(|node| node.time).collect();
    world::date(sky, &mut sites, &mut nodes)?;
    let replanned = first_closed(&world, &sites, nodes).and_then(|nodes| {
        let mut nodes = least_burns(&world, &sites, nodes);
        for (node, site) in nodes.iter_mut().zip(&mut sites) {
            node.time = in_whole_seconds(sky, node.time);
            site.is_dated = true;
        }
        let exact = closed(&world, &sites, nodes, 1.0, EXACT, STEPS_FROM_GUESS)?;
        let stays = sites.iter().zip(&exact.nodes).filter(|(site, _)| site.is_on_orbit);
        let strays = stays.map(|(site, node)| (node.state - site.anchor.state).xyz().norm() / site.scales.x);
        let nodes = sites.iter().zip(&exact.nodes).map(|(site, node)| world.node(site, node)).collect();
        let [position_defect, velocity_defect] = exact.defects();
        Ok(Replanned {
            stray_of_stays: strays.fold(0.0, f64::max),
            arcs: ClosedArcs { nodes, position_defect, velocity_defect },
            ideal_times,
        })
    });
    Some(replanned)
}

/// The place of the time that is nearest to one.
pub(super) fn nearest(times: impl Iterator<Item = f64>, time: f64) -> usize {
    let distances = times.map(|own| (own - time).abs()).enumerate();
    distances.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index)
}

fn first_closed(world: &World, sites: &[Site], guess: Vec<Node>) -> Result<Vec<Node>, CorrectionFailure> {
    let softer = |site: &Site| Site { weight: site.weight.min(FIRST_STAY_WEIGHT), ..site.clone() };
    let sites: Vec<Site> = sites.iter().map(softer).collect();
    Ok(closed(world, &sites, guess, 1.0, ROUGH, STEPS_FROM_GUESS)?.nodes)
}

/// Nodes with no gaps, moved downhill until a step saves next to nothing.
fn least_burns(world: &World, sites: &[Site], nodes: Vec<Node>) -> Vec<Node> {
    let Some(mut best) = Linearized::new(world, sites, nodes.clone()) else { return nodes };
    let mut damping = FIRST_DAMPING;
    for _ in 0..STEPS_DOWNHILL {
        let moved = best.stepped(sites, Goal::Downhill, damping);
        let tried =
            moved.and_then(|moved| closed(world, sites, moved, damping, ROUGH, STEPS_AFTER_STEP).ok());
        let Some(better) = tried.filter(|tried| tried.objective < best.objective + NEGLIGIBLE) else {
            damping *= 6.0;
            continue;
        };
        let saved = best.objective - better.objective;
        best = better;
        // A small saving says nothing if only the damping holds the step back.
        if saved < NEGLIGIBLE && damping <= FIRST_DAMPING {
            break;
        }
        damping *= 0.4;
    }
    best.nodes
}

/// Newton's method, until every gap is within a `tolerance`. A step that widens them a hundredfold is tried again with more slack.
fn closed(
    world: &World,
    sites: &[Site],
    nodes: Vec<Node>,
    damping: f64,
    tolerance: f64,
    most_steps: usize,
) -> Result<Linearized, CorrectionFailure> {
    let mut here = Linearized::new(world, sites, nodes).ok_or(CorrectionFailure::Crash)?;
    let mut caution = if most_steps == STEPS_AFTER_STEP { 0.01 } else { 1.0 };
    for _ in 0..most_steps {
        let gap = here.largest_gap;
        if std::env::var("DBG").is_ok() {
            eprintln!(
                "gap {gap:.1e} obj {:.5} damp {damping:.1e} caution {caution:.1e} n {}",
                here.objective,
                here.nodes.len()
            );
        } // DEBUG
        if gap <= tolerance {
            return Ok(here);
        }
        let goal = Goal::Closing { slack: caution * gap * gap / damping };
        let moved = here.stepped(sites, goal, damping).ok_or(CorrectionFailure::Singular { gap })?;
        match Linearized::new(world, sites, moved) {
            Some(next) if gap < NEARLY_EXACT && next.largest_gap > 0.5 * gap => return Ok(here),
            Some(next) if next.largest_gap < (100.0 * gap).min(gap.max(0.2)) => {
                here = next;
                caution = (0.3 * caution).max(0.01);
            }
            _ => caution *= 6.0,
        }
    }
    if here.largest_gap <= tolerance {
        Ok(here)
    } else {
        Err(CorrectionFailure::Stalled { gap: here.largest_gap })
    }
}
