//! Transfers that differ from one in kind: with a burn more or less, or with an end on the tube instead of the orbit.
//!
//! A descent only moves what a chain has. These are guesses for the descents that it cannot make by itself.

use super::chain::{ArcChain, Node, reversed_nodes};
use super::descent::{Descended, Descent};
use super::guess::Half;
use super::limits::MARGIN;
use super::local::velocity_of;
use super::precision::Precision;
use super::problem::Problem;
use super::quadratic::Multipliers;

/// A burn below this share of the whole cost is on its way to nothing.
const VANISHING: f64 = 1e-3;
/// A burn that is added changes the others by about this share of the whole cost.
const ADDED: f64 = 0.05;

/// The same flight backward and mirrored, so that what is done to a departure can be done to an arrival.
fn turned_around(chain: &ArcChain) -> ArcChain {
    ArcChain { rays: [chain.rays[1], chain.rays[0]], nodes: reversed_nodes(&chain.nodes) }
}

/// Changes a chain's departure, or as end 1 its arrival.
fn at_end(chain: &ArcChain, end: usize, change: impl Fn(ArcChain) -> Option<ArcChain>) -> Option<ArcChain> {
    if end == 0 {
        change(chain.clone())
    } else {
        change(turned_around(chain)).map(|chain| turned_around(&chain))
    }
}

/// Without one thing that has shrunk to nothing: a burn, a coast between two burns, or a drift along a tube. `None` if nothing has.
pub(super) fn simpler(problem: &Problem, chain: &ArcChain) -> Option<ArcChain> {
    if chain.burns().count() < 2 {
        return None;
    }
    let is_vanishing = |node: &Node| node.burn.is_some_and(|burn| burn.norm() < VANISHING * chain.cost());
    let is_instant = |chain: &ArcChain, coast: [usize; 2]| chain.duration_of(coast) < 100.0 * MARGIN;
    let without_first_coast = |end: usize| {
        at_end(chain, end, |mut chain| {
            let coast = chain.coasts()[0];
            let ray = chain.rays[0];
            let is_idle =
                if ray.is_on_orbit() { is_vanishing(&chain.nodes[0]) } else { is_instant(&chain, coast) };
            chain.rays[0] = problem.ends[end].beside(ray).later(chain.duration_of(coast));
            chain.nodes.drain(..coast[1]);
            is_idle.then_some(chain)
        })
    };
    if let Some(shorter) = (0..2).find_map(without_first_coast) {
        return Some(shorter);
    }
    let mut simpler = chain.clone();
    if let Some(node) = simpler.nodes.iter_mut().find(|node| is_vanishing(node)) {
        node.burn = None;
        return Some(simpler);
    }
    let [first, last] = chain.coasts().into_iter().find(|&coast| is_instant(chain, coast))?;
    simpler.nodes[last].burn = Some(chain.nodes[first].burn? + chain.nodes[last].burn?);
    simpler.nodes.drain(first..last);
    Some(simpler)
}

/// For each end that is on its orbit, the two that drift to there along its tube for a time.
pub(super) fn along_tubes(problem: &Problem, chain: &ArcChain, time: f64) -> Vec<ArcChain> {
    let drifting = |end: usize, side: f64| {
        let own = &problem.ends[end];
        let drift = time.min(0.7 * own.time_to_leave().filter(|_| chain.rays[end].is_on_orbit())?);
        let ray = own.ray_beside(side, chain.rays[end].later(-drift));
        at_end(chain, end, |mut chain| {
            let mut nodes = Half { ray, drift, throw: None }.nodes(problem, own)?;
            chain.nodes[0].burn = Some(velocity_of(&chain.nodes[0].state) - velocity_of(&nodes.pop()?.state));
            chain.nodes.splice(..0, nodes);
            chain.rays[0] = ray;
            Some(chain)
        })
    };
    [(0, 1.0), (0, -1.0), (1, 1.0), (1, -1.0)]
        .into_iter()
        .filter_map(|(end, side)| drifting(end, side))
        .collect()
}

/// With one more burn, for each coast on which the primer vector grows past 1: a small one along it, where it is longest.
///
/// D. F. Lawden, Optimal Trajectories for Space Navigation (1963); Lion and Handelsman, AIAA Journal 6 (1968).
pub(super) fn with_another_burn(problem: &Problem, found: &Descended) -> Vec<ArcChain> {
    let descent = Descent { problem, deadline: found.deadline, precision: Precision::Rough };
    let Some(linear) = descent.linear(found.chain.clone()) else { return Vec::new() };
    let multipliers = Multipliers::of(problem, &linear);
    let size = |node: &usize| multipliers.primer(*node).norm();
    let added = |[first, last]: [usize; 2]| {
        let node =
            (first + 1..last).max_by(|a, b| size(a).total_cmp(&size(b))).filter(|node| size(node) > 1.0)?;
        let mut chain = linear.chain.clone();
        chain.nodes[node].burn = Some(multipliers.primer(node) * (ADDED * found.cost / size(&node).powi(2)));
        Some(chain)
    };
    linear.chain.coasts().into_iter().filter_map(added).collect()
}
