//! The seam between the ways of tying a connection's ends to their center manifolds.
//!
//! Series give a parameterization of the manifolds, and fates give a test for lying on them. Either way the result is
//! eight equations in ten unknowns with the z symmetry, and that is all that tracing needs. A [`Formulation`] evaluates
//! those equations, and answers whatever else depends on how the ends are given.
//! A fiber is where a leg starts: a state a fixed small distance off an orbit, on a trajectory that leaves or nears it.

use super::course::Course;
use super::guess::{Effort, Guess};
use super::legs::Legs;
use super::side::Side;
use super::solution::Solution;
use super::unknowns::{Defect, Half, Jacobian, Unknowns};
use crate::error::Result;
use crate::flow::Flight;
use crate::model::State;
use crate::progress::Batch;
use crate::series::Coordinates;
use std::sync::Arc;

/// How a connection's two ends are tied to their center manifolds. Calls take a batch, so `dyn` costs nothing.
pub(crate) trait Formulation: Send + Sync {
    fn tuning(&self) -> Tuning;

    /// The eight equations at up to a batch of unknowns.
    fn evaluate(&self, legs: &Legs, at: &[Unknowns], want: Want) -> Batch<Result<Evaluation, Failure>>;

    /// False for an iterate that has strayed so far that it is not coming back.
    fn is_in_range(&self, legs: &Legs, unknowns: &Unknowns) -> bool;

    /// This formulation for planar trajectories only, which may be far quicker.
    fn in_plane(self: Arc<Self>) -> Arc<dyn Formulation>;

    /// This formulation with so many of the highest orders left out of whatever series it has.
    fn truncated(self: Arc<Self>, dropped_orders: usize) -> Arc<dyn Formulation>;

    /// States just off a side's planar Lyapunov orbit, on its tube, at up to a batch of phases from 0 to 2π.
    fn planar_fibers(&self, side: Side, phases: &[f64]) -> Vec<Option<State>>;

    /// A side's unknowns for the leg from one of the [`Self::planar_fibers`].
    fn planar_unknowns(&self, legs: &Legs, side: Side, hit: &TubeHit) -> Option<Half>;

    /// Guesses from what a result keeps of up to a batch of connections.
    fn recover(&self, legs: &Legs, saved: &[SavedEnds]) -> Batch<Option<Guess>>;

    /// Guesses at up to a batch of connections that have been found as strands.
    fn guesses_along(&self, legs: &Legs, courses: &[&Course]) -> Batch<Guess>;

    /// One side's leg of up to a batch of connections, ready to fly from whichever of its ends is known. Time is 0 on
    /// the departure's fiber.
    fn leg_flights(&self, legs: &Legs, side: Side, of: &[Solution]) -> Batch<Flight>;

    /// s₁…s₄ of a side's fiber, if the formulation has such coordinates.
    fn coordinates(&self, side: Side, unknowns: &Unknowns) -> Option<Coordinates>;

    /// Where to draw a side's fiber for up to a batch of connections: at s₁…s₄, or at coordinates that are much like them.
    fn drawn_coordinates(&self, legs: &Legs, side: Side, of: &[Solution]) -> Batch<Coordinates>;

    /// For up to a batch of connections, a state on the torus that one side's leg shadows.
    fn bases(&self, legs: &Legs, side: Side, of: &[Solution], care: Care) -> Batch<State>;

    /// Times and states along the orbit that a leg shadows, from the moment when the leg is on its fiber, and away from the connection.
    fn end_orbit(&self, legs: &Legs, side: Side, of: &Solution, duration: f64) -> Vec<(f64, State)>;
}

/// What the solver must know of a formulation's accuracy and cost.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Tuning {
    /// What the integrator's own error and rounding may add to a last crossing.
    pub error_floor: f64,
    /// Two values of a smooth property that differ by less than this share may be the same.
    pub noise: f64,
    /// For the guesses of [`Formulation::recover`].
    pub recovery: Effort,
    /// Whether a connection costs so much that it pays to show a set unfinished.
    pub is_costly: bool,
    /// If the legs' times take a search of their own, how closely it finds them.
    pub timing_error: Option<f64>,
}

/// How near its torus a base must be.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Care {
    /// Within about 1e-4, which is enough for a label.
    Quick,
    /// As near as a connection's residual allows, and smooth along the set.
    Exact,
}

/// What an evaluation must give.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Want<'a> {
    pub derivatives: bool,
    /// A residual below this need not be known more closely.
    pub target: f64,
    /// The legs' times of the first iterates, where those are known already. They are then not sought.
    pub times: &'a [Option<[f64; 2]>],
}

/// The equations at one iterate.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Evaluation {
    pub defect: Defect,
    /// The largest defect of any equation.
    pub residual: f64,
    pub jacobian: Option<Jacobian>,
    pub last_crossing: State,
    /// Only where the residual is within the tolerance: the trajectory's measures, or why it is no connection after all.
    pub measures: Option<Result<Measures, Failure>>,
}

/// What is measured along a connection. The fields are those of a [`Solution`].
#[derive(Debug, Clone, Copy)]
pub(crate) struct Measures {
    pub times: [f64; 2],
    pub min_distance: f64,
    pub max_z: f64,
}

impl Measures {
    pub fn of_legs(times: [f64; 2], leaving: &Flight, arriving: &Flight) -> Self {
        let min_distance = leaving.min_distance.min(arriving.min_distance);
        Self { times, min_distance, max_z: leaving.max_z.max(arriving.max_z) }
    }
}

/// Why a guess gave no connection.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Failure {
    /// The iteration did not settle, or its trajectories escaped.
    Diverged,
    /// It ran deep into the keep-out sphere.
    Collision,
    /// It settled on a connection with another number of crossings.
    OtherCrossings,
    /// It settled where fates part because trajectories graze the section or the keep-out sphere.
    FalseBorder,
    /// The place where a leg reaches its fiber was not found.
    NoFiber,
}

/// A trajectory of a planar tube that reaches its crossing of the section.
#[derive(Debug, Clone, Copy)]
pub(crate) struct TubeHit {
    /// Of its fiber.
    pub phase: f64,
    pub time: f64,
    pub state: State,
}

/// What a result keeps of a connection, in local units.
#[derive(Debug, Clone, Copy)]
pub(crate) struct SavedEnds {
    /// s₁…s₄ at the departure and the arrival, if it was found with series.
    pub coordinates: Option<[Coordinates; 2]>,
    pub last_crossing: State,
}
