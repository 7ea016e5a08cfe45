//! The places where a craft that waits on an orbit comes next to the takeoff of a route into the arrival.

use super::hops::Hop;
use super::reach::{LONGEST_WAIT, Reach, Way};
use crate::orbit::PlaneCrossing;
use rayon::prelude::*;

/// Two crossings this near on the dome can be joined. That is about the spacing of a torus's takeoffs.
const WIDEST_GAP: f64 = 0.08;
/// A gap counts as this many times itself in time, since a narrow one is surer to close. A periodic orbit has no neighboring routes to
/// take it up, so there it changes the orbits at the ends, and counts far more.
const GAP_PRICE: f64 = 150.0;
const PERIODIC_GAP_PRICE: f64 = 2000.0;
/// The craft waits no longer once a join is quicker than it could be by this much.
const PATIENCE: f64 = 10.0;
/// Two routes into the arrival are neighbors if they land this near each other, and take as long to this.
const NEIGHBOR_GAP: f64 = 0.2;
const NEIGHBOR_DELAY: f64 = 0.7;
/// Joins that leave and arrive this near to each other on the dome will close to the same chain.
const ALIKE: f64 = 0.2;

/// A chain with gaps: a way from the departure, and the image under time reversal of a hop from the arrival.
pub(super) struct Plan {
    pub way: Way,
    pub last: Hop,
    cost: f64,
}

/// So many of the most promising, the best first. `backward` has made one hop from the arrival.
pub(super) fn best(reach: &Reach, backward: &Reach, count: usize) -> Vec<Plan> {
    let tori = reach.necks.at(reach.point());
    let goals: Vec<(PlaneCrossing, Hop)> = backward
        .ways
        .iter()
        .flat_map(|way| &way.hops)
        .map(|&(_, hop)| (hop.landing.reversed(), hop))
        .collect();
    // The departure's own crossings lie all around it already.
    let longest_wait = if reach.hops == 0 { 0 } else { LONGEST_WAIT };
    let has_periodic_end = [reach, backward].iter().any(|one| one.start.torus.family.periodic().is_some());
    let price = if has_periodic_end { PERIODIC_GAP_PRICE } else { GAP_PRICE };
    let quickest = goals.iter().map(|(_, hop)| hop.landing.time).fold(f64::INFINITY, f64::min);
    let plans_from = |way: &Way| {
        let level = way.crossing.torus(tori).level;
        let near: Vec<_> =
            goals.iter().filter(|(_, hop)| (hop.torus.level - level).abs() < NEIGHBOR_GAP).copied().collect();
        let mut plans: Vec<Plan> = Vec::new();
        for (wait, crossing) in way.crossing.onward(tori).enumerate().take(longest_wait + 1) {
            if near.is_empty() || plans.iter().any(|plan| plan.cost + PATIENCE < crossing.time + quickest) {
                break;
            }
            if let Some((last, gap)) = nearest_goal(&near, &crossing) {
                let cost = crossing.time + last.landing.time + price * gap;
                plans.push(Plan { way: Way { hops: way.hops.clone(), wait, crossing }, last, cost });
            }
        }
        plans
    };
    let mut plans: Vec<Plan> = reach.ways.par_iter().flat_map_iter(plans_from).collect();
    plans.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    let mut kept: Vec<Plan> = Vec::new();
    for plan in plans {
        if kept.len() < count && !kept.iter().any(|other| other.is_like(&plan)) {
            kept.push(plan);
        }
    }
    kept
}

/// The route whose takeoff is nearest to a crossing, and how far that is from the curve of its neighbors' takeoffs.
fn nearest_goal(goals: &[(PlaneCrossing, Hop)], crossing: &PlaneCrossing) -> Option<(Hop, f64)> {
    let own = || goals.iter().filter(|(goal, _)| goal.is_rising == crossing.is_rising);
    let distance = |(goal, _): &&(PlaneCrossing, Hop)| (goal.place - crossing.place).norm_squared();
    let (goal, hop) = own().min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    let offset = crossing.place - goal.place;
    if offset.norm() > WIDEST_GAP {
        return None;
    }
    let neighbors = own().filter(|(_, other)| {
        other.takeoff.is_rising == hop.takeoff.is_rising
            && (1e-4..NEIGHBOR_GAP).contains(&(other.takeoff.place - hop.takeoff.place).norm())
            && (other.landing.time - hop.landing.time).abs() < NEIGHBOR_DELAY
    });
    let chords =
        neighbors.map(|(other, _)| other.place - goal.place).filter(|chord| chord.norm() < NEIGHBOR_GAP);
    let gaps = chords
        .map(|chord| (offset - chord * (offset.dot(&chord) / chord.norm_squared()).clamp(0.0, 1.0)).norm());
    Some((*hop, gaps.fold(offset.norm(), f64::min)))
}

impl Plan {
    /// Where it leaves the departure.
    pub fn first_takeoff(&self) -> PlaneCrossing {
        self.way.hops.first().map_or(self.way.crossing, |(_, hop)| hop.takeoff)
    }

    /// Mirror images are alike too.
    fn is_like(&self, other: &Self) -> bool {
        let is_near = |of: fn(&Self) -> PlaneCrossing| (of(self).place - of(other).place).norm() < ALIKE;
        self.way.wait == other.way.wait
            && is_near(Self::first_takeoff)
            && is_near(|plan| plan.way.crossing)
            && is_near(|plan| plan.last.takeoff)
    }
}
