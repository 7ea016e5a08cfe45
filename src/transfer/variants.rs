//! Transfers that differ from one in kind: with a burn more or less, or with an end on the tube instead of the orbit.
//!
//! A descent only moves what a chain has. These are guesses for the descents that it cannot make by itself.

use super::chain::{ArcChain, Node};
use super::descent::{Descended, Descent};
use super::flown::FREE;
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

/// Changes a chain's departure, or as end 1 its arrival.
fn at_end(chain: &ArcChain, end: usize, change: impl Fn(ArcChain) -> Option<ArcChain>) -> Option<ArcChain> {
    if end == 0 {
        change(chain.clone())
    } else {
        change(chain.turned_around()).map(|chain| chain.turned_around())
    }
}

/// Without one thing that has shrunk to nothing: a burn, a coast between two burns, or a drift along a tube. `None` if nothing has.
pub(super) fn simpler(problem: &Problem, chain: &ArcChain) -> Option<ArcChain> {
    // Only a flight to an entry can do with no burn at all.
    if chain.burns().count() < 2 && !problem.parkings().any(|parking| parking.is_entry) {
        return None;
    }
    let least = (VANISHING * chain.cost_on_the_way(problem)).max(if problem.parkings().count() > 0 {
        100.0 * FREE
    } else {
        0.0
    });
    let is_vanishing = |node: &Node| node.burn.is_some_and(|burn| burn.norm() < least);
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
    let can_move = |end: &usize| {
        problem.ends[*end].parking().is_none()
            && (chain.coasts().len() > 1 || problem.parkings().count() == 0)
    };
    if let Some(shorter) = (0..2).filter(can_move).find_map(without_first_coast) {
        return Some(shorter);
    }
    let mut simpler = chain.clone();
    if let Some(node) = simpler.nodes[1..chain.nodes.len() - 1].iter_mut().find(|node| is_vanishing(node)) {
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
    let cost = match problem.parkings().count() {
        0 => found.cost,
        _ => found.chain.cost_on_the_way(problem).max(ADDED * found.cost),
    };
    let size = |node: &usize| multipliers.primer(*node).norm();
    let added = |[first, last]: [usize; 2]| {
        let node =
            (first + 1..last).max_by(|a, b| size(a).total_cmp(&size(b))).filter(|node| size(node) > 1.0)?;
        let mut chain = linear.chain.clone();
        chain.nodes[node].burn = Some(multipliers.primer(node) * (ADDED * cost / size(&node).powi(2)));
        Some(chain)
    };
    linear.chain.coasts().into_iter().filter_map(added).collect()
}
