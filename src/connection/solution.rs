//! A connection as the solver holds it: its unknowns, and what was measured along it, in local units.
//!
//! Its residual is within [`TOLERANCE`], since nothing else is made into one.

use super::legs::Legs;
use super::side::Side;
use super::unknowns::{Unknowns, VERTICAL, mirror};
use crate::model::{State, mirrored};
use nalgebra::Vector4;

/// The paper's: no connection is reported with a larger defect in any equation.
pub(super) const TOLERANCE: f64 = 1e-10;

/// Unknowns this close are one connection's. The equations magnify a defect of [`TOLERANCE`] up to some thousandfold.
const SAME: f64 = 1e-6;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Solution {
    pub unknowns: Unknowns,
    /// Of each leg, from its fiber to the section. The arrival's is negative.
    pub times: [f64; 2],
    pub last_crossing: State,
    pub min_distance: f64,
    pub max_z: f64,
    pub residual: f64,
}

impl Solution {
    /// Its image under the z symmetry, which the arithmetic respects to the last bit.
    pub fn mirrored(&self) -> Self {
        Self { unknowns: mirror(&self.unknowns), last_crossing: mirrored(&self.last_crossing), ..*self }
    }

    pub fn is_planar(&self) -> bool {
        VERTICAL.into_iter().all(|place| self.unknowns[place] == 0.0)
    }

    pub fn time_of_flight(&self) -> f64 {
        self.times[0] - self.times[1]
    }

    /// When it is on a side's fiber.
    pub fn time_on_fiber(&self, side: Side) -> f64 {
        match side {
            Side::Departure => 0.0,
            Side::Arrival => self.time_of_flight(),
        }
    }

    /// Whether the two differ by no more than the tolerance allows.
    pub fn is_same_as(&self, other: &Self) -> bool {
        (self.unknowns - other.unknowns).norm() < SAME
    }

    /// What tells it from every other connection of its energy.
    pub fn key(&self, legs: &Legs) -> Vector4<f64> {
        legs.key(&self.last_crossing)
    }
}

/// Drops each connection that repeats an earlier one, and keeps the order of the rest.
pub(super) fn merge_duplicates(solutions: &mut Vec<Solution>) {
    // Equal solutions have nearly equal sums, so each need only be compared with a few neighbors by sum.
    let sum = |i: usize| solutions[i].unknowns.sum();
    let mut by_sum: Vec<usize> = (0..solutions.len()).collect();
    by_sum.sort_by(|&a, &b| sum(a).total_cmp(&sum(b)));
    let mut is_repeat = vec![false; solutions.len()];
    for (rank, &a) in by_sum.iter().enumerate() {
        for &b in by_sum[rank + 1..].iter().take_while(|&&b| sum(b) - sum(a) < 4.0 * SAME) {
            is_repeat[a.max(b)] |= solutions[a].is_same_as(&solutions[b]);
        }
    }
    let mut repeats = is_repeat.into_iter();
    solutions.retain(|_| repeats.next() == Some(false));
}
