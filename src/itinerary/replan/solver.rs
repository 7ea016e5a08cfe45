//! The loops that close a replanned flight's gaps, and that move it downhill.

use super::step::{Goal, Linearized};
use super::waypoints::Site;
use super::world::World;
use crate::itinerary::corrector::{CorrectionFailure, Node};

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
/// Where the gaps cannot be closed at once, they are narrowed with each of these slacks in turn, for up to so many steps.
const SLACKS: [f64; 3] = [1e-3, 1e-4, 1e-5];
const STEPS_PER_SLACK: usize = 6;
/// While the gaps of a guess are first closed, each waypoint of a stay has at most this weight.
const FIRST_STAY_WEIGHT: f64 = 30.0;

/// The nodes nearest to a guess whose gaps are roughly closed.
pub(super) fn first_closed(
    world: &World,
    sites: &[Site],
    guess: Vec<Node>,
) -> Result<Vec<Node>, CorrectionFailure> {
    let softer = |site: &Site| Site { weight: site.weight.min(FIRST_STAY_WEIGHT), ..site.clone() };
    let sites: Vec<Site> = sites.iter().map(softer).collect();
    Ok(closed(world, &sites, guess, 1.0, ROUGH, STEPS_FROM_GUESS)?.nodes)
}

/// Nodes with no gaps, moved downhill until a step saves next to nothing.
pub(super) fn least_burns(world: &World, sites: &[Site], nodes: Vec<Node>) -> Vec<Node> {
    let Some(mut best) = Linearized::new(world, sites, nodes.clone()) else { return nodes };
    let mut damping = FIRST_DAMPING;
    for _ in 0..STEPS_DOWNHILL {
        let moved = best.stepped(sites, Goal::Downhill { slack: 0.0 }, damping);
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

pub(super) fn exactly_closed(
    world: &World,
    sites: &[Site],
    nodes: Vec<Node>,
) -> Result<Linearized, CorrectionFailure> {
    closed(world, sites, nodes, 1.0, EXACT, STEPS_FROM_GUESS)
}

/// A guess with its gaps made narrow by an ever higher price on them. It stays cheap on the way, where Newton's method may drift off.
pub(super) fn narrowed(world: &World, sites: &[Site], nodes: Vec<Node>) -> Vec<Node> {
    let Some(mut best) = Linearized::new(world, sites, nodes.clone()) else { return nodes };
    let mut damping = FIRST_DAMPING;
    for slack in SLACKS {
        for _ in 0..STEPS_PER_SLACK {
            let next = |from: &Linearized| {
                Linearized::new(world, sites, from.stepped(sites, Goal::Downhill { slack }, damping)?)
            };
            // The valley is bent, so a step that leaves it may be mended by the next two.
            let mut steps = std::iter::successors(next(&best), next).take(3);
            match steps.find(|tried| tried.merit(slack) < best.merit(slack)) {
                Some(better) => {
                    best = better;
                    damping *= 0.4;
                }
                None => damping *= 5.0,
            }
        }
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
