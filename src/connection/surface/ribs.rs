//! The ribs of a piece of the set: its first few meridians, from one pole.
//!
//! Tracing begins with them, and they alone are enough to draw the piece. A place on a rib, given as a share of its length,
//! moves smoothly as the energy changes. So the connections at fixed shares are the same ones from one energy to the next.

use super::descent::minimize_from;
use super::meridian::{Ending, HalfPlane, Meridian, trace};
use crate::connection::formulation::Failure;
use crate::connection::guess::Guess;
use crate::connection::newton::Converged;
use crate::connection::problem::Problem;
use crate::connection::solution::Solution;
use crate::error::Result;
use crate::progress::Progress;
use std::f64::consts::PI;

/// Over half a turn. The z symmetry gives the rest.
pub(super) const RIBS: usize = 8;
/// The first step from a pole is this share of the way to the nearest other, and no longer than this. Steps double from there.
const FIRST_SHARE: f64 = 0.1;
const LONGEST_FIRST_STEP: f64 = 0.05;
/// The highest connection is placed to this share of the ribs' spacing, which gives its height to three digits.
const PRECISION: f64 = 0.1;

/// The first meridians of a piece. One without a pole has none.
#[derive(Debug, Clone, Default)]
pub(crate) struct Ribs {
    pub(super) meridians: Vec<Meridian>,
}

/// A seed with its derivatives, if it can be corrected again.
pub(super) fn with_derivatives(problem: &Problem, seed: &Solution) -> Converged {
    let guess = if seed.is_planar() { Guess::planar(seed.unknowns) } else { Guess::new(seed.unknowns) };
    problem.converge(guess).unwrap_or(Converged { solution: *seed, jacobian: None })
}

/// So many meridians over half a turn, traced from a pole to their ends. The distance to the `others` hints at their length.
pub(super) fn meridians_from(
    problem: &Problem,
    pole: &Converged,
    others: &[Solution],
    count: usize,
    progress: &Progress,
) -> Result<Vec<Meridian>> {
    let distances = others.iter().map(|other| (other.unknowns - pole.solution.unknowns).norm());
    let first_step = distances.map(|distance| FIRST_SHARE * distance).fold(LONGEST_FIRST_STEP, f64::min);
    let planes = (0..count).map(|index| HalfPlane::new(&problem.legs, PI * index as f64 / count as f64));
    let start = |plane| Some(Meridian::starting_at(plane, plane.knot_at_pole(pole)?, first_step));
    let mut meridians: Vec<Meridian> = planes.filter_map(start).collect();
    trace(problem, &mut meridians, progress)?;
    Ok(meridians)
}

impl Ribs {
    /// The ribs from a pole. The distance to the `others` hints at their length.
    pub fn from_pole(
        problem: &Problem,
        pole: &Solution,
        others: &[Solution],
        progress: &Progress,
    ) -> Result<Self> {
        let pole = with_derivatives(problem, pole);
        Ok(Self { meridians: meridians_from(problem, &pole, others, RIBS, progress)? })
    }

    /// Whether the piece seems closed or cut, if each rib comes to a pole or to an edge. What lies between them is not checked.
    pub fn seems_closed(&self) -> Option<bool> {
        let is_closed = |meridian: &Meridian| match meridian.ending? {
            Ending::Pole => Some(true),
            Ending::Cut | Ending::Graze | Ending::Stuck(Failure::Collision) => Some(false),
            _ => None,
        };
        self.meridians.iter().map(is_closed).collect::<Option<Vec<_>>>()?.into_iter().min()
    }

    /// About the highest connection on or between the ribs.
    pub fn highest(&self, problem: &Problem) -> Option<Solution> {
        let start = self.knots().max_by(|a, b| a.max_z.total_cmp(&b.max_z))?;
        let cost = |one: &Solution| if problem.allows(one) { -one.max_z } else { f64::INFINITY };
        Some(minimize_from(*start, 0.5 * self.spacing(), problem, &cost, PRECISION))
    }

    /// The farthest that a knot is from the next one on its rib, or from the next rib.
    pub(super) fn spacing(&self) -> f64 {
        let steps = self.meridians.iter().flat_map(|meridian| meridian.knots.windows(2));
        let gaps = steps.map(|pair| {
            (pair[1].place() - pair[0].place()).norm().max(pair[1].sideways.norm() * PI / RIBS as f64)
        });
        gaps.fold(0.0, f64::max)
    }

    pub fn knots(&self) -> impl Iterator<Item = &Solution> {
        self.meridians.iter().flat_map(|meridian| &meridian.knots).map(|knot| &knot.solution)
    }

    /// The other pole, if all the ribs end there.
    pub(super) fn common_end(&self) -> Option<Solution> {
        let (start, end) = (self.knots().next()?, self.knots().last()?);
        let arrives = |meridian: &Meridian| {
            meridian.ending == Some(Ending::Pole) && end.is_same_as(&meridian.last().solution)
        };
        (!end.is_same_as(start) && self.meridians.iter().all(arrives)).then_some(*end)
    }
}
