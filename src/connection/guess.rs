//! What Newton's method starts from, and how hard it is to try.
//!
//! Eight equations leave two of the ten unknowns free. A [`Guess`] may use that freedom up with conditions of its own,
//! such as staying in one plane. What it leaves open is settled by taking the shortest step.

use super::min_norm::{Equation, linearized, shortest_solution};
use super::solution::TOLERANCE;
use super::unknowns::{Defect, Jacobian, Unknowns, VERTICAL, mirror};
use arrayvec::ArrayVec;

/// A longer step is cut to this length, half a slice's radius: the linearization means nothing beyond.
pub(super) const LONGEST_STEP: f64 = 0.5;

/// A start for Newton's method, and what the solution must satisfy besides the eight equations.
#[derive(Debug, Clone)]
pub(crate) struct Guess {
    pub unknowns: Unknowns,
    /// Of its legs, if they are known and it will hardly move.
    pub times: Option<[f64; 2]>,
    conditions: ArrayVec<Equation, 4>,
    is_held: [bool; 10],
}

impl Guess {
    pub fn new(unknowns: Unknowns) -> Self {
        Self { unknowns, times: None, conditions: ArrayVec::new(), is_held: [false; 10] }
    }

    /// The nearest guess in the plane z = 0, which stays there.
    pub fn planar(unknowns: Unknowns) -> Self {
        Self::new((unknowns + mirror(&unknowns)) * 0.5).holding(VERTICAL)
    }

    /// Holds the unknowns at these places at their present values. Only two can be chosen freely.
    pub fn holding(mut self, places: impl IntoIterator<Item = usize>) -> Self {
        for place in places {
            self.is_held[place] = true;
        }
        self
    }

    /// Adds the condition row · unknowns = value.
    pub fn with_condition(mut self, row: Unknowns, value: f64) -> Self {
        self.conditions.push(Equation { row, value });
        self
    }

    /// Keeps the unknowns from moving along `direction`.
    pub fn across(self, direction: Unknowns) -> Self {
        let value = direction.dot(&self.unknowns);
        self.with_condition(direction, value)
    }

    pub(super) fn meets_conditions(&self) -> bool {
        self.unmet_conditions().all(|condition| condition.value.abs() <= TOLERANCE)
    }

    /// The conditions as equations for a step.
    fn unmet_conditions(&self) -> impl Iterator<Item = Equation> {
        let unmet = |&Equation { row, value }| Equation { row, value: value - row.dot(&self.unknowns) };
        self.conditions.iter().map(unmet)
    }

    /// Takes a Newton step and returns its full length.
    pub(super) fn advance(&mut self, defect: &Defect, jacobian: &Jacobian) -> f64 {
        let held = (0..10).filter(|&place| self.is_held[place]);
        let staying = held.clone().map(|place| Equation { row: Unknowns::ith(place, 1.0), value: 0.0 });
        let mut step =
            shortest_solution(linearized(jacobian, defect).chain(self.unmet_conditions()).chain(staying));
        // Rounding must not move them either, or a planar connection would leave its plane.
        for place in held {
            step[place] = 0.0;
        }
        let length = step.norm();
        self.unknowns += step * (LONGEST_STEP / length).min(1.0);
        length
    }
}

/// How hard to try.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Effort {
    /// Iterate toward this residual; one within [`TOLERANCE`] is accepted once it stops falling.
    pub target: f64,
    pub iterations: usize,
    /// Whether guesses are likely to pass as they are, so that derivatives can wait until one does not.
    pub expects_success: bool,
}

impl Effort {
    /// For guesses near a connection, which converge in about half of these iterations or not at all.
    pub const CORRECT: Self = Self { target: TOLERANCE, iterations: 8, expects_success: false };
    /// For guesses that should already be connections.
    pub const CHECK: Self = Self { expects_success: true, ..Self::CORRECT };
    /// For points to interpolate between, whose errors the interpolation magnifies.
    pub const TIGHT: Self = Self { target: 0.05 * TOLERANCE, ..Self::CORRECT };
    /// For converging as far as the integrator allows: twenty times its tolerance for a step.
    pub const EXACT: Self = Self { target: 2e-13, ..Self::CORRECT };
}
