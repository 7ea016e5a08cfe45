//! Follows a family of symmetric orbits from one member to the next, and finds any member between two.
//!
//! Amplitude, energy and period all turn back somewhere along a family, so none of them can be stepped. Steps go along the family's
//! own tangent instead, and are corrected across it: the pseudo-arclength method of Keller, "Numerical solution of bifurcation and
//! nonlinear eigenvalue problems" (1977). Every family in this crate is found so.

use super::symmetric::{Held, SymmetricOrbit, Unknowns};

/// The first step is short, since a family may bend sharply at its birth. In local units.
const FIRST_STEP: f64 = 0.02;
/// The longest step, as a share of the largest unknown.
const LONGEST_STEP: f64 = 0.15;
/// A family that cannot be followed with such steps has come to an end.
const SHORTEST_STEP: f64 = 1e-6;
/// Steps are sized for the corrector to move a guess by this share of the step. Between such members a cubic is a good guess.
const AIMED_ERROR: f64 = 0.01;
/// A guess that moved by more than this share of the step may have been drawn to another family.
const LARGEST_ERROR: f64 = 0.05;
/// The cosine of the most that the tangent may turn in a step.
const LEAST_ALIGNMENT: f64 = 0.9;

/// The members after a first one, in the direction of its tangent. It ends where the family can no longer be followed.
pub(super) struct Continuation {
    before: Option<SymmetricOrbit>,
    last: SymmetricOrbit,
    step: f64,
}

impl Continuation {
    pub fn after(first: SymmetricOrbit) -> Self {
        Self { before: None, last: first, step: FIRST_STEP }
    }

    /// Makes its next step no longer than this, so that it cannot leap to a family that comes close.
    pub fn shorten(&mut self, step: f64) {
        self.step = self.step.min(step);
    }

    /// The first segment whose end `is_past` something, unless the family ends before.
    pub fn until(mut self, mut is_past: impl FnMut(&SymmetricOrbit) -> bool) -> Option<Segment> {
        loop {
            let ends = [self.last, self.next()?];
            if is_past(&ends[1]) {
                return Some(Segment(ends));
            }
        }
    }

    fn guess(&self) -> Unknowns {
        match self.before {
            Some(before) => {
                let segment = Segment([before, self.last]);
                segment.guess(1.0 + self.step / segment.length())
            }
            None => self.last.unknowns + self.last.tangent * self.step,
        }
    }
}

impl Iterator for Continuation {
    type Item = SymmetricOrbit;

    fn next(&mut self) -> Option<SymmetricOrbit> {
        let SymmetricOrbit { field, symmetry, tangent, .. } = self.last;
        while self.step > SHORTEST_STEP {
            let guess = self.guess();
            let error = |next: &SymmetricOrbit| (next.unknowns - guess).norm() / self.step;
            let is_next = |next: &SymmetricOrbit| {
                error(next) < LARGEST_ERROR && next.tangent.dot(&tangent) > LEAST_ALIGNMENT
            };
            let Some(next) =
                SymmetricOrbit::correct(field, symmetry, guess, Held::Across(tangent)).filter(is_next)
            else {
                self.step *= 0.4;
                continue;
            };
            // The cubic's error, as a share of the step, grows with the step's cube.
            let growth = (AIMED_ERROR / error(&next)).cbrt().min(2.0);
            self.step = (growth * self.step).min(LONGEST_STEP * next.unknowns.amax().max(1.0));
            self.before = Some(self.last);
            self.last = next;
            return Some(next);
        }
        None
    }
}

/// The stretch of a family between two members that are a step apart at most.
#[derive(Debug, Clone, Copy)]
pub(super) struct Segment(pub [SymmetricOrbit; 2]);

impl Segment {
    pub fn length(&self) -> f64 {
        (self.0[1].unknowns - self.0[0].unknowns).norm()
    }

    /// How much longer the way from end to end is if it goes by a member. It is nearly 0 for one between them.
    pub fn detour(&self, member: &SymmetricOrbit) -> f64 {
        self.0.iter().map(|end| (end.unknowns - member.unknowns).norm()).sum::<f64>() - self.length()
    }

    /// The cubic that has the unknowns and the tangents of both ends, at a share of the way.
    pub fn guess(&self, share: f64) -> Unknowns {
        let [first, second] = &self.0;
        let chord = second.unknowns - first.unknowns;
        let [leaving, arriving] = self.0.each_ref().map(|end| end.tangent * self.length() - chord);
        first.unknowns + (chord + (leaving * (1.0 - share) - arriving * share) * (1.0 - share)) * share
    }

    /// The member at a share of the way.
    pub fn at(&self, share: f64) -> Option<SymmetricOrbit> {
        let [first, second] = &self.0;
        let along = first.tangent.lerp(&second.tangent, share);
        SymmetricOrbit::correct(first.field, first.symmetry, self.guess(share), Held::Across(along))
    }

    /// The member at which a function, of opposite signs at the two ends, is within a tolerance of 0; or else the nearest to that
    /// that was found.
    ///
    /// It is the rule of false position as mended by Anderson and Björck, "A new high order method of regula falsi type", BIT 13 (1973).
    pub fn root(mut self, function: impl Fn(&SymmetricOrbit) -> f64, tolerance: f64) -> SymmetricOrbit {
        const ITERATIONS: usize = 60;
        /// Members this near are one, to rounding.
        const SHORTEST: f64 = 1e-13;
        let mut weights = self.0.each_ref().map(&function);
        let mut last_moved = None;
        for _ in 0..ITERATIONS {
            if self.0.iter().any(|end| function(end).abs() <= tolerance) || self.length() < SHORTEST {
                break;
            }
            let Some(member) = self.at(weights[0] / (weights[0] - weights[1])) else { break };
            let value = function(&member);
            let moved = usize::from((value > 0.0) == (weights[1] > 0.0));
            // An end that stays twice counts for less, or it would stay for ever.
            if last_moved == Some(moved) {
                let gain = 1.0 - value / weights[moved];
                weights[1 - moved] *= if gain > 0.0 { gain.max(0.1) } else { 0.5 };
            }
            self.0[moved] = member;
            weights[moved] = value;
            last_moved = Some(moved);
        }
        let [first, second] = self.0;
        if function(&first).abs() <= function(&second).abs() { first } else { second }
    }

    /// The last member that `fits`, to a 4,096th of the way, where the first end does and the second does not.
    pub fn last_to(mut self, fits: impl Fn(&SymmetricOrbit) -> bool) -> SymmetricOrbit {
        for _ in 0..12 {
            let Some(middle) = self.at(0.5) else { break };
            self.0[usize::from(!fits(&middle))] = middle;
        }
        self.0[0]
    }

    /// The member of an energy, to the last digits, where that rises all the way. It is far quicker than [`Self::root`].
    pub fn at_energy(&self, energy: f64) -> Option<SymmetricOrbit> {
        let SymmetricOrbit { field, symmetry, .. } = self.0[0];
        let mut shares = [0.0, 1.0];
        for _ in 0..40 {
            let middle = 0.5 * (shares[0] + shares[1]);
            let is_above = field.energy(&symmetry.ends(&self.guess(middle))[0]) > energy;
            shares[usize::from(is_above)] = middle;
        }
        SymmetricOrbit::correct(field, symmetry, self.guess(shares[1]), Held::Energy(energy))
    }
}
