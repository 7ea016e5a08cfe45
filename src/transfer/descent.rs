//! Closes the gaps of a guess at a transfer, and moves it downhill to where its burns cost least.
//!
//! Each step is the best by a [`Quadratic`] model within a trusted radius. The gaps that it opens are closed again before it is judged,
//! so the cost falls with every step that is taken, and a descent that is cut short still ends on a transfer.

use super::banded::Free;
use super::chain::ArcChain;
use super::cutting::recut;
use super::limits::Limit;
use super::linear::Linear;
use super::precision::Precision;
use super::problem::Problem;
use super::quadratic::Quadratic;
use super::trust::best_step;

/// The step that ends a descent is taken unseen if it is shorter than this.
const LAST_STEP: f64 = 0.01;
/// With a radius this small, the model is no guide.
const LEAST_RADIUS: f64 = 1e-6;
/// The gaps of an exact transfer, in local units: 4 mm at the Moon.
const EXACT_GAP: f64 = 1e-11;
/// Beside a parking orbit, where rounding a time changes a velocity by more than that: 0.2 µm/s at the Moon.
const EXACT_GAP_PARKED: f64 = 2e-10;
/// The trusted radius at first and at most, as a share of the local scales.
const FIRST_RADIUS: f64 = 0.4;
const LARGEST_RADIUS: f64 = 1.0;
/// Newton's method gets so many tries to close the gaps of a guess, and so many after a step.
const TRIES_FROM_GUESS: usize = 10;
const TRIES_AFTER_STEP: usize = 4;
/// It is given up when a correction is this long, or twice the shortest so far.
const HOPELESS: f64 = 10.0;

/// A chain whose gaps are closed, at least roughly.
#[derive(Debug, Clone)]
pub(super) struct Descended {
    pub chain: ArcChain,
    pub cost: f64,
    /// The longest that it was allowed to take.
    pub deadline: f64,
    /// What holds it, the least altitude before all else.
    pub limit: Option<Limit>,
    pub is_converged: bool,
}

/// `success` is the share of a step's promised gain that came true.
fn next_radius(radius: f64, length: f64, success: f64) -> f64 {
    match success {
        ..0.2 => 0.5 * length,
        ..0.6 => radius,
        _ => radius.max(2.0 * length).min(LARGEST_RADIUS),
    }
}

#[derive(Clone, Copy)]
pub(super) struct Descent<'a> {
    pub problem: &'a Problem,
    pub deadline: f64,
    pub precision: Precision,
}

impl Descent<'_> {
    /// It stops when a step would gain next to nothing, or after so many tries. `None` if the guess is next to no transfer.
    pub fn run(&self, guess: ArcChain, tries: usize) -> Option<Descended> {
        let first_distance = if self.precision == Precision::Exact { 1e-4 } else { 0.05 };
        let mut here = self.modeled(self.closed(guess, first_distance, TRIES_FROM_GUESS)?)?;
        let mut radius = FIRST_RADIUS;
        let (mut last_step, mut limit) = (None, None);
        for _ in 0..tries {
            let (linear, model) = &here;
            let (step, held) = best_step(linear, model, radius);
            limit = linear
                .rooms
                .iter()
                .enumerate()
                .find_map(|(index, room)| room.limit.filter(|_| held.contains(&index)));
            let (gain, length, negligible) = (model.gain(&step), step.norm(), self.negligible(linear.cost()));
            // A cost is wrong by up to the square of the correction that is left.
            let close_enough = gain.max(negligible).sqrt();
            if linear.distance > close_enough {
                here = self.modeled(self.closed(
                    linear.partly_corrected(self.problem),
                    0.3 * close_enough,
                    TRIES_AFTER_STEP,
                )?)?;
                continue;
            }
            // A small gain says nothing if only a small radius holds the step back.
            if gain.abs() < negligible && (length < 0.9 * radius || radius > self.wide_radius()) {
                last_step = Some(if length < LAST_STEP { step } else { Free::zeros() });
                break;
            }
            let tried = self.closed(
                linear.moved(self.problem, &linear.step(&step)),
                0.5 * close_enough,
                TRIES_AFTER_STEP,
            );
            match tried.filter(|tried| tried.cost() < linear.cost()) {
                Some(better) => {
                    radius = next_radius(radius, length, (linear.cost() - better.cost()) / gain);
                    here = self.modeled(better)?;
                }
                None if radius < LEAST_RADIUS => break,
                None => radius = 0.3 * length.min(radius),
            }
        }
        let mut chain = here.0.moved(self.problem, &here.0.step(&last_step.unwrap_or_default()));
        if self.precision == Precision::Exact {
            chain = self.exactly_closed(chain)?;
        }
        Some(Descended {
            cost: chain.cost(),
            chain,
            deadline: self.deadline,
            limit,
            is_converged: last_step.is_some(),
        })
    }

    fn modeled(&self, linear: Linear) -> Option<(Linear, Quadratic)> {
        Quadratic::of(self.problem, &linear).map(|model| (linear, model))
    }

    /// A radius within which a negligible gain ends a descent. Around one body the cost hardly depends on the plane, and that flat valley
    /// is so bent that the radius stays small.
    fn wide_radius(&self) -> f64 {
        if self.problem.is_around_one_body() { 0.0 } else { 0.1 }
    }

    /// A gain that is not worth a step.
    fn negligible(&self, cost: f64) -> f64 {
        match self.precision {
            Precision::Rough => 1e-5 * cost + 1e-7,
            Precision::Exact if self.problem.is_around_one_body() => 1e-6 * cost,
            Precision::Exact => 1e-9 * cost + 1e-10,
        }
    }

    pub fn linear(&self, chain: ArcChain) -> Option<Linear> {
        Linear::new(self.problem, recut(self.problem, chain)?, self.deadline, self.precision)
    }

    /// Newton's method, until the correction that is left is within a distance.
    fn closed(&self, mut chain: ArcChain, distance: f64, tries: usize) -> Option<Linear> {
        let mut least = f64::INFINITY;
        for _ in 0..tries {
            let linear = self.linear(chain)?;
            if linear.distance <= distance {
                return Some(linear);
            }
            if linear.distance > (2.0 * least).min(HOPELESS) {
                return None;
            }
            least = least.min(linear.distance);
            chain = linear.partly_corrected(self.problem);
        }
        None
    }

    fn exactly_closed(&self, mut chain: ArcChain) -> Option<ArcChain> {
        let widest = if self.problem.parkings().next().is_some() { EXACT_GAP_PARKED } else { EXACT_GAP };
        for _ in 0..6 {
            let linear = self.linear(chain)?;
            chain = linear.partly_corrected(self.problem);
            if linear.largest_gap < widest && linear.distance < 1e-5 {
                return Some(chain);
            }
        }
        None
    }
}
