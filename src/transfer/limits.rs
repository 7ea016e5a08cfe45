//! The limits on a transfer, to first order, and holding some of them while the rest of it moves.

use super::banded::Free;
use super::chain::ArcChain;
use super::local::KeepOut;
use super::problem::Problem;
use super::unknowns::{Slot, Unknowns};
use serde::{Deserialize, Serialize};

/// A transfer is held this far inside a limit.
pub(super) const MARGIN: f64 = 1e-7;
/// A pass within this share of a turn from a parking orbit belongs to the burn there.
const BESIDE_PARKING: f64 = 0.2;
/// A limit with less than this share of its slopes outside those of the held ones cannot be held too.
const LEAST_INDEPENDENCE: f64 = 1e-6;

/// What keeps a transfer from being cheaper still.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Limit {
    /// It takes as long as it may, or as its place in the trade allows.
    LongestFlight,
    /// It passes as low as it may.
    LeastAltitude,
    /// Its burn is right at the orbit that it leaves.
    DepartureOrbit,
    /// Its burn is right at the orbit that it reaches.
    ArrivalOrbit,
}

/// How far a transfer is within one limit, and the slopes of that.
pub(super) struct Room {
    /// That a coast between two burns takes no negative time has no name.
    pub limit: Option<Limit>,
    /// For a least altitude, the node at the pass.
    pub node: Option<usize>,
    pub left: f64,
    /// By the scaled unknowns.
    pub terms: Vec<(usize, f64)>,
    /// Along the free directions, once those are known.
    pub slopes: Free,
}

impl Room {
    /// How far a step must go from a place to use it up.
    pub fn distance_from(&self, place: &Free) -> f64 {
        (self.left + self.slopes.dot(place)) / self.slopes.norm()
    }
}

/// All the limits on a chain: its low passes, its deadline, and its coasts.
pub(super) fn rooms(problem: &Problem, chain: &ArcChain, unknowns: &Unknowns, deadline: f64) -> Vec<Room> {
    let room = |limit: Option<Limit>, left: f64, terms: Vec<(Slot, f64)>| Room {
        limit,
        node: None,
        left: left - MARGIN,
        terms: unknowns.scaled(terms).collect(),
        slopes: Free::zeros(),
    };
    let mut rooms = Vec::new();
    for (index, node) in chain.nodes.iter().enumerate() {
        let Some(body) = node.passed_body(problem) else { continue };
        let Some(least) = least_distance(problem, chain, index, body) else { continue };
        let offset = body.offset(&node.state);
        let upward = (0..3).map(|axis| (unknowns.nodes[index].state[axis], offset[axis] / offset.norm()));
        let altitude = room(Some(Limit::LeastAltitude), offset.norm() - least, upward.collect());
        rooms.push(Room { node: Some(index), ..altitude });
    }

    let last = chain.nodes.len() - 1;
    // The end whose tube a coast lies on.
    let tube_end =
        |coast: [usize; 2], end: usize| coast[end] == [0, last][end] && !chain.rays[end].is_on_orbit();
    let duration_terms = |coast: [usize; 2], sign: f64| {
        let arcs = unknowns.nodes[coast[0]..coast[1]].iter().map(|slots| (slots.duration, sign));
        let phases = (0..2).filter(|&end| tube_end(coast, end)).map(|end| (unknowns.gates[end][0], -sign));
        arcs.chain(phases).collect()
    };
    let time_left = deadline - chain.time_of_flight();
    rooms.push(room(Some(Limit::LongestFlight), time_left, duration_terms([0, last], -1.0)));
    for coast in chain.coasts() {
        let limit = (0..2)
            .find(|&end| tube_end(coast, end))
            .map(|end| [Limit::DepartureOrbit, Limit::ArrivalOrbit][end]);
        rooms.push(room(limit, chain.duration_of(coast), duration_terms(coast, 1.0)));
    }
    rooms
}

/// How near a body the pass at a node may come. Right beside a parking orbit that is as low as the orbit, and on it there is no limit.
fn least_distance(problem: &Problem, chain: &ArcChain, node: usize, body: &KeepOut) -> Option<f64> {
    let last = chain.nodes.len() - 1;
    for (end, between) in [[0, node], [node, last]].into_iter().enumerate() {
        let Some(parking) = problem.ends[end].parking().filter(|parking| parking.body.x == body.x) else {
            continue;
        };
        if between[0] == between[1] {
            return None;
        }
        if chain.duration_of(between) < BESIDE_PARKING * parking.period() {
            return Some(body.radius.min(parking.floor()));
        }
    }
    Some(body.radius)
}

/// Some limits that are just used up.
#[derive(Default)]
pub(super) struct Held {
    /// Their places among all the rooms.
    pub rooms: Vec<usize>,
    /// For each, the unit direction of its slopes at right angles to those before it.
    pub normals: Vec<Free>,
    /// The shortest step that uses them all up.
    pub nearest: Free,
}

impl Held {
    pub fn of(rooms: &[Room], indices: impl IntoIterator<Item = usize>) -> Self {
        let mut held = Self::default();
        for index in indices {
            held.add(rooms, index);
        }
        held
    }

    /// False if the others leave no way to hold it.
    pub fn add(&mut self, rooms: &[Room], index: usize) -> bool {
        let Room { left, slopes, .. } = rooms[index];
        let Some(normal) = self.along(slopes).try_normalize(LEAST_INDEPENDENCE * slopes.norm()) else {
            return false;
        };
        self.nearest -= normal * ((left + slopes.dot(&self.nearest)) / slopes.dot(&normal));
        self.rooms.push(index);
        self.normals.push(normal);
        true
    }

    /// The part of a vector that leaves them held.
    pub fn along(&self, vector: Free) -> Free {
        self.normals.iter().fold(vector, |rest, normal| rest - normal * normal.dot(&rest))
    }

    /// Their Lagrange multipliers: what a unit more of room in each would save, where the cost has this gradient.
    pub fn prices(&self, rooms: &[Room], mut gradient: Free) -> Vec<f64> {
        let mut prices = vec![0.0; self.rooms.len()];
        for (place, (&index, normal)) in self.rooms.iter().zip(&self.normals).enumerate().rev() {
            prices[place] = normal.dot(&gradient) / normal.dot(&rooms[index].slopes);
            gradient -= rooms[index].slopes * prices[place];
        }
        prices
    }
}
