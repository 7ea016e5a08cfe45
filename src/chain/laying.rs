//! Lays the nodes of a first guess along a plan's hops and its stays.

use super::hops::{End, Hop, Necks};
use super::joins::Plan;
use crate::flow::Flight;
use crate::itinerary::circular::Guess;
use crate::itinerary::corrector::Node;
use crate::model::{Point, State, reversed};
use crate::orbit::PlaneCrossing;

pub(super) struct Laid {
    /// The first and the last are at crossings of the plane.
    pub nodes: Vec<Node>,
    /// For each orbit in turn, the first and the last time at which the craft is right on it.
    pub stays: Vec<[f64; 2]>,
}

/// A guess that is being laid.
struct Laying<'a> {
    necks: Necks<'a>,
    guess: Guess,
    point: Point,
    stays: Vec<[f64; 2]>,
}

/// With so many `crossings` on the orbit at each end.
pub(super) fn lay(necks: Necks, [departure, arrival]: [End; 2], plan: &Plan, crossings: usize) -> Laid {
    let tori = necks.at(departure.point);
    let mut crossing = (0..crossings).fold(plan.first_takeoff(), |later, _| later.previous(tori));
    let mut laying = Laying { necks, guess: Guess::default(), point: departure.point, stays: Vec::new() };
    let mut before = crossings;
    for (wait, hop) in &plan.way.hops {
        laying.stay(crossing, before + wait);
        laying.hop(hop);
        (crossing, before) = (hop.landing, 0);
    }
    laying.stay(crossing, before + plan.way.wait);
    laying.reversed_hop(&plan.last);
    let last = laying.stay(plan.last.takeoff.reversed(), crossings);
    Laid { nodes: laying.guess.ending_at(last.state(necks.at(arrival.point))), stays: laying.stays }
}

impl Laying<'_> {
    /// Adds the way along an orbit from a crossing to so many later, and returns that one.
    fn stay(&mut self, mut crossing: PlaneCrossing, count: usize) -> PlaneCrossing {
        let tori = self.necks.at(self.point);
        let start = self.guess.end;
        for _ in 0..count {
            let next = crossing.next(tori);
            let duration = next.time - crossing.time;
            let arc =
                tori.neck().flow.fly_dense(&mut [Flight::new(crossing.state(tori), duration)]).remove(0);
            self.guess.add(duration, |time| arc.state_at(time));
            crossing = next;
        }
        self.stays.push([start, self.guess.end]);
        crossing
    }

    fn hop(&mut self, hop: &Hop) {
        let flown = self.necks.flown(self.point, hop);
        self.route(hop.landing.time, |time| flown.state_at(time));
    }

    fn reversed_hop(&mut self, hop: &Hop) {
        let flown = self.necks.flown(self.point.other(), hop);
        self.route(hop.landing.time, |time| reversed(&flown.state_at(hop.landing.time - time)));
    }

    fn route(&mut self, duration: f64, state_at: impl Fn(f64) -> State) {
        self.guess.add(duration, state_at);
        self.point = self.point.other();
    }
}
