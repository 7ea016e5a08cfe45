//! Meridians: the curves of connections that share one vertical phase, atan2(s₄, s₃).
//!
//! Fixing that phase leaves one free unknown, so a curve. It is followed by pseudo-arclength continuation: predict the next
//! point along the tangent, correct it across the tangent, and size the next step by how far the tangent turned. A
//! meridian ends at a pole, at the keep-out sphere, at a graze, back at its start, or where no step can be taken.
//!
//! See Allgower and Georg, Introduction to Numerical Continuation Methods (SIAM, 2003).

use super::graze::grazes;
use crate::connection::formulation::Failure;
use crate::connection::guess::Guess;
use crate::connection::legs::Legs;
use crate::connection::min_norm::{Equation, shortest_solution};
use crate::connection::newton::{Converged, Refined};
use crate::connection::problem::Problem;
use crate::connection::solution::Solution;
use crate::connection::unknowns::{Unknowns, vertical_pair};
use crate::error::Result;
use crate::progress::Progress;

/// Steps are sized to turn the tangent by this angle, and refused at twice it. Being an angle, it suits a
/// set of any size.
const TURN: f64 = 0.25;
/// The limits of a step in the unknowns, which are of order 1. A longer one could land on another piece of the set, and
/// a shorter one is lost in the tolerance.
const LONGEST_STEP: f64 = 0.3;
const SHORTEST_STEP: f64 = 1e-7;
/// A step this short suggests that the meridian is at an end.
const SLOW_STEP: f64 = 1e-3;
/// A step that is refused is tried again at this share of its length, so that two refusals gain more than a halving each.
const RETREAT: f64 = 0.4;
/// Steps, refused ones included, after which a meridian is given up. A sphere takes about twenty.
const MAX_STEPS: usize = 300;
/// A meridian has reached the keep-out sphere once it clears it by less than this share of the radius: a few km at the Moon.
const CLEARANCE: f64 = 1e-3;

/// A half-plane of constant vertical phase.
#[derive(Debug, Clone, Copy)]
pub(super) struct HalfPlane {
    /// Its product with the unknowns is the vertical amplitude.
    radial: Unknowns,
    pub normal: Unknowns,
}

impl HalfPlane {
    pub fn new(legs: &Legs, phase: f64) -> Self {
        let [s3, s4] = vertical_pair(legs.phase_side()).map(|place| Unknowns::ith(place, 1.0));
        let (sin, cos) = phase.sin_cos();
        Self { radial: s3 * cos + s4 * sin, normal: s4 * cos - s3 * sin }
    }

    pub fn guess(&self, unknowns: Unknowns) -> Guess {
        Guess::new(unknowns).with_condition(self.normal, 0.0)
    }

    pub fn amplitude(&self, unknowns: &Unknowns) -> f64 {
        self.radial.dot(unknowns)
    }

    /// The knot at a connection in this half-plane, with its tangent on the side of `heading`.
    pub fn knot(&self, found: &Converged, heading: &Unknowns) -> Option<Knot> {
        let jacobian = found.jacobian?;
        let on_surface = |conditions: [(Unknowns, f64); 2]| {
            let rows = jacobian.row_iter().map(|row| (row.transpose(), 0.0));
            shortest_solution(rows.chain(conditions).map(|(row, value)| Equation { row, value }))
        };
        let tangent = on_surface([(self.normal, 0.0), (*heading, 1.0)]).normalize();
        let sideways = on_surface([(self.normal, self.amplitude(&found.solution.unknowns)), (tangent, 0.0)]);
        Some(Knot { solution: found.solution, tangent, sideways })
    }

    /// The knot that leaves a pole in this half-plane.
    pub fn knot_at_pole(&self, pole: &Converged) -> Option<Knot> {
        self.knot(pole, &self.radial)
    }
}

/// A connection on a meridian.
#[derive(Debug, Clone, Copy)]
pub(super) struct Knot {
    pub solution: Solution,
    /// Of unit length.
    pub tangent: Unknowns,
    /// The derivative by the phase, at right angles to the meridian.
    pub sideways: Unknowns,
}

impl Knot {
    pub fn place(&self) -> &Unknowns {
        &self.solution.unknowns
    }

    /// The cubic from this knot to the next, at a fraction of the way.
    pub fn toward(&self, next: &Self, t: f64) -> Unknowns {
        let chord = next.place() - self.place();
        let bend = (self.tangent * (1.0 - t) - next.tangent * t) * chord.norm() + chord * (2.0 * t - 1.0);
        self.place() + chord * t + bend * (t * (1.0 - t))
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Ending {
    /// Its last knot is a planar connection.
    Pole,
    /// It reached the keep-out sphere.
    Cut,
    /// It reached connections that graze the section, past which they have another number of crossings.
    Graze,
    /// It came back to its start.
    Loop,
    /// No step, however short, could be taken.
    Stuck(Failure),
    /// It was still going after [`MAX_STEPS`].
    Endless,
}

impl Ending {
    /// [`Self::Graze`] if a curve was stopped because its `last` connection grazes the section, and otherwise this ending.
    pub fn explained(self, problem: &Problem, last: &Solution) -> Self {
        let is_unexplained = matches!(self, Self::Stuck(_) | Self::Endless);
        if is_unexplained && grazes(problem, last) { Self::Graze } else { self }
    }
}

#[derive(Debug, Clone)]
pub(super) struct Meridian {
    pub plane: HalfPlane,
    pub knots: Vec<Knot>,
    /// `None` while it is being traced.
    pub ending: Option<Ending>,
    step: f64,
}

impl Meridian {
    pub fn starting_at(plane: HalfPlane, knot: Knot, first_step: f64) -> Self {
        Self { plane, knots: vec![knot], ending: None, step: first_step.min(LONGEST_STEP) }
    }

    pub fn last(&self) -> &Knot {
        &self.knots[self.knots.len() - 1]
    }

    /// The next point, on the parabola through the last two tangents; or the pole, if that is about as near.
    fn predict(&self) -> Guess {
        let last = self.last();
        let curvature = match &self.knots[..] {
            [.., before, _] => (last.tangent - before.tangent) / (last.place() - before.place()).norm(),
            _ => Unknowns::zeros(),
        };
        let ahead = |length: f64| last.place() + (last.tangent + curvature * (0.5 * length)) * length;
        let to_pole = -self.plane.amplitude(last.place()) / self.plane.amplitude(&last.tangent);
        if to_pole > 0.0 && to_pole < 1.2 * self.step {
            Guess::planar(ahead(to_pole))
        } else {
            self.plane.guess(ahead(self.step)).across(last.tangent + curvature * self.step)
        }
    }

    fn take_step(&mut self, problem: &Problem, result: Refined) {
        let last = *self.last();
        let predicted = self.predict().unknowns;
        let knot = result.and_then(|found| self.plane.knot(&found, &last.tangent).ok_or(Failure::Diverged));
        let (knot, length, turn) = match knot {
            Ok(knot) => (knot, (knot.place() - last.place()).norm(), (knot.tangent - last.tangent).norm()),
            Err(failure) => return self.shorten(RETREAT * self.step, Ending::Stuck(failure)),
        };
        let is_smooth = turn < 2.0 * TURN && (knot.place() - predicted).norm() < TURN * length;
        if !is_smooth || self.plane.amplitude(knot.place()) < 0.0 {
            return self.shorten(RETREAT * self.step, Ending::Stuck(Failure::Diverged));
        }

        let [before, after] =
            [last, knot].map(|knot| knot.solution.min_distance / problem.legs.flow.keep_out - 1.0);
        if after < 0.0 {
            let to_edge = (before - 0.5 * CLEARANCE) / (before - after);
            return self.shorten(length.min(self.step) * to_edge.min(0.9), Ending::Cut);
        }
        let start = &self.knots[0];
        let is_back = self.knots.len() > 4
            && (knot.place() - start.place()).norm() < length
            && knot.tangent.dot(&start.tangent) > 0.0;
        if knot.solution.is_planar() {
            self.ending = Some(Ending::Pole);
        } else if after < before.min(CLEARANCE) {
            self.ending = Some(Ending::Cut);
        } else if is_back {
            self.ending = Some(Ending::Loop);
        }
        self.step = (length * (TURN / turn).clamp(0.5, 2.0)).min(LONGEST_STEP);
        self.knots.push(knot);
    }

    fn shorten(&mut self, step: f64, if_too_short: Ending) {
        self.step = step;
        self.ending = (step < SHORTEST_STEP).then_some(if_too_short);
    }

    /// The point at a share of its length, with the direction there.
    pub fn at_share(&self, share: f64) -> (Unknowns, Unknowns) {
        let lengths: Vec<f64> =
            self.knots.windows(2).map(|pair| (pair[1].place() - pair[0].place()).norm()).collect();
        let mut index = 0;
        let mut rest = share * lengths.iter().sum::<f64>();
        while index + 1 < lengths.len() && rest > lengths[index] {
            rest -= lengths[index];
            index += 1;
        }
        let from = &self.knots[index];
        let Some(to) = self.knots.get(index + 1) else { return (*from.place(), from.tangent) };
        let t = rest / lengths[index];
        (from.toward(to, t), from.tangent.lerp(&to.tangent, t))
    }
}

/// Traces the meridians to their ends, side by side.
pub(super) fn trace(problem: &Problem, meridians: &mut [Meridian], progress: &Progress) -> Result<()> {
    for _ in 0..MAX_STEPS {
        let mut open: Vec<&mut Meridian> =
            meridians.iter_mut().filter(|meridian| meridian.ending.is_none()).collect();
        if open.is_empty() {
            break;
        }
        let guesses: Vec<Guess> = open.iter().map(|meridian| meridian.predict()).collect();
        let results = problem.converge_all(&guesses, progress)?;
        for (meridian, result) in open.iter_mut().zip(results) {
            meridian.take_step(problem, result);
            // Steps would go on shrinking for long at a graze.
            let is_creeping = meridian.ending.is_none() && meridian.step < SLOW_STEP;
            if is_creeping && grazes(problem, &meridian.last().solution) {
                meridian.ending = Some(Ending::Graze);
            }
        }
    }
    for meridian in meridians {
        meridian.ending =
            Some(meridian.ending.unwrap_or(Ending::Endless).explained(problem, &meridian.last().solution));
    }
    Ok(())
}
