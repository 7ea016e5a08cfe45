//! Where a chain has its nodes: about evenly by the integrator's steps, and at each low pass.
//!
//! As a transfer is improved, its arcs grow and shrink. Those that have grown long are cut, and those that have grown short are
//! joined. The other nodes stay, and so do the gaps at them.

use super::chain::{ArcChain, LEVEL, Node, low_over};
use super::precision::Precision;
use super::problem::Problem;
use crate::flow::{DenseFlight, Flight, Outcome};
use crate::model::{Scales, State};

/// A transfer that needs more nodes circles a body for ever, and takes too long to improve.
const MOST_NODES: usize = 120;
/// An arc takes at most so many steps of the integrator: about a third of a turn, in which errors grow tenfold near a point.
const MOST_STEPS: usize = 8;

/// A node, and how many steps of the integrator its arc takes.
struct Cut {
    node: Node,
    steps: usize,
}

/// `None` if an arc crashes, or if there are too many.
pub(super) fn recut(problem: &Problem, chain: ArcChain) -> Option<ArcChain> {
    let nodes = without_backward_arcs(problem, chain.nodes);
    let (&last, starts) = nodes.split_last()?;
    let mut cuts = Vec::with_capacity(2 * nodes.len());
    for (pair, flown) in nodes.windows(2).zip(fly(problem, starts)?) {
        cut_arc(problem, pair[0], &flown, pair[1].passed_body(problem).is_some(), &mut cuts);
    }
    let mut nodes = joined(problem, cuts);
    nodes.push(last);
    (nodes.len() <= MOST_NODES).then_some(ArcChain { nodes, ..chain })
}

/// The nodes along an arc of any length, and the state at its end.
pub(super) fn along_arc(problem: &Problem, start: Node) -> Option<(Vec<Node>, State)> {
    let flown = fly(problem, &[start])?.pop()?;
    let mut cuts = Vec::new();
    cut_arc(problem, start, &flown, false, &mut cuts);
    Some((joined(problem, cuts), flown.state_at(start.duration)))
}

fn fly(problem: &Problem, nodes: &[Node]) -> Option<Vec<DenseFlight>> {
    // A step that has gone wrong may ask for any duration.
    if !nodes.iter().all(|node| node.duration.abs() < 2.0 * problem.longest_flight + 1.0) {
        return None;
    }
    let mut flights: Vec<Flight> =
        nodes.iter().map(|node| Precision::Rough.flight(node.state, node.duration)).collect();
    let flown = problem.lenient_flow().fly_dense(&mut flights);
    flights.iter().all(|flight| flight.outcome == Outcome::Elapsed).then_some(flown)
}

/// Drops the nodes that have slid onto a neighbor or past it.
fn without_backward_arcs(problem: &Problem, mut nodes: Vec<Node>) -> Vec<Node> {
    let mut index = 1;
    while index + 1 < nodes.len() {
        let Node { state, burn, duration } = nodes[index];
        let shorter = duration.min(nodes[index - 1].duration);
        if burn.is_none() && shorter * Scales::at(&problem.field, &state).turning < 0.5 * LEVEL {
            nodes[index - 1].duration += duration;
            nodes.remove(index);
            index = (index - 1).max(1);
        } else {
            index += 1;
        }
    }
    nodes
}

/// Adds an arc's own node, and any that it needs on the way.
fn cut_arc(problem: &Problem, node: Node, flown: &DenseFlight, ends_at_pass: bool, cuts: &mut Vec<Cut>) {
    let samples: Vec<(f64, State)> = flown.samples(1).collect();
    let steps = samples.len() - 1;
    let spacing = steps.div_ceil(steps.div_ceil(MOST_STEPS));
    cuts.push(Cut { node, steps: 0 });
    let mut start = 0.0;
    for (step, pair) in samples.windows(2).enumerate() {
        let is_last = step + 1 == steps;
        let pass =
            low_pass(problem, flown, pair, [step == 0, is_last]).filter(|_| !(is_last && ends_at_pass));
        let last = cuts.len() - 1;
        cuts[last].steps += 1;
        let is_long = cuts[last].steps >= spacing && !is_last;
        if let Some((time, state)) = pass.or(is_long.then_some(pair[1])) {
            cuts[last].node.duration = time - start;
            cuts.push(Cut { node: Node::coasting(state, node.duration - time), steps: 0 });
            start = time;
        }
    }
}

/// The time and the state of a low pass within a step. One right at an end of the arc has that end's node.
fn low_pass(
    problem: &Problem,
    flown: &DenseFlight,
    step: &[(f64, State)],
    are_ends: [bool; 2],
) -> Option<(f64, State)> {
    let body = low_over(problem, &step[0].1).or(low_over(problem, &step[1].1))?;
    let [first, second] = are_ends.map(|is_end| if is_end { LEVEL } else { 0.0 });
    if body.steepness(&step[0].1) >= -first || body.steepness(&step[1].1) < second || step[1].0 < step[0].0 {
        return None;
    }
    let (mut falling, mut rising) = (step[0].0, step[1].0);
    for _ in 0..16 {
        let middle = 0.5 * (falling + rising);
        if body.climb(&flown.state_at(middle)) < 0.0 {
            falling = middle;
        } else {
            rising = middle;
        }
    }
    Some((rising, flown.state_at(rising)))
}

/// Drops the nodes between short arcs, unless they are at a burn or a pass.
fn joined(problem: &Problem, cuts: Vec<Cut>) -> Vec<Node> {
    let mut kept: Vec<Cut> = Vec::with_capacity(cuts.len());
    for cut in cuts {
        let is_needed = cut.node.burn.is_some() || cut.node.passed_body(problem).is_some();
        match kept.last_mut() {
            Some(before) if !is_needed && before.steps + cut.steps < MOST_STEPS => {
                before.node.duration += cut.node.duration;
                before.steps += cut.steps;
            }
            _ => kept.push(cut),
        }
    }
    kept.into_iter().map(|cut| cut.node).collect()
}
