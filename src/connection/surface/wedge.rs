//! Walks across a surface, from an arc in one half-plane through the wedge beside it, to find what lies between arcs.
//!
//! A walk goes as straight as the surface allows. It ends in the next half-plane, or where the surface folds over, back in its
//! own. If every walk ends so, the surface has no edge.

use super::meridian::{Ending, HalfPlane, Knot};
use crate::connection::formulation::Failure;
use crate::connection::guess::Guess;
use crate::connection::newton::Refined;
use crate::connection::problem::Problem;
use crate::connection::solution::Solution;
use crate::connection::unknowns::Unknowns;
use crate::error::Result;
use crate::progress::Progress;
use std::f64::consts::PI;

/// The limits of a step, in the unknowns. It is refused if it must be corrected by more than this share of its length.
const LONGEST_STEP: f64 = 0.1;
const SHORTEST_STEP: f64 = 1e-7;
const LARGEST_BEND: f64 = 0.15;
/// Most walks take one step, and one around a fold about ten. A few run along a sharp fold for hundreds. Having met no edge
/// in so many, they are given up, if they are no more than this share of all.
const MAX_STEPS: usize = 200;
const MOST_GIVEN_UP: f64 = 0.03;

pub(super) struct Walk {
    /// The wedge lies between the half-plane with this index and the next.
    wedge: isize,
    half_turn: isize,
    sides: [HalfPlane; 2],
    last: Solution,
    heading: Unknowns,
    step: f64,
    end: Option<WalkEnd>,
}

#[derive(Clone, Copy)]
pub(super) enum WalkEnd {
    /// It met a half-plane, within `slack` of this place.
    Arrived { plane: isize, place: Unknowns, slack: f64 },
    /// It came to an edge, or was given up.
    Stopped(Ending),
}

impl Walk {
    /// From a knot in a half-plane toward the next one, 1, or the one before, −1. Half a turn has so many `planes`.
    pub fn new(problem: &Problem, knot: &Knot, plane: usize, direction: isize, planes: usize) -> Self {
        let wedge = plane as isize + direction.min(0);
        let spacing = PI / planes as f64;
        Self {
            wedge,
            half_turn: planes as isize,
            sides: [wedge, wedge + 1].map(|index| HalfPlane::new(&problem.legs, spacing * index as f64)),
            last: knot.solution,
            heading: knot.sideways.normalize() * direction as f64,
            step: (1.1 * spacing * knot.sideways.norm()).min(LONGEST_STEP),
            end: None,
        }
    }

    fn predict(&self) -> Guess {
        let mut guess = Guess::new(self.last.unknowns + self.heading * self.step).across(self.heading);
        // A walk keeps none of its connections, so their times need not be sought.
        guess.times = Some(self.last.times);
        guess
    }

    /// How far inside the wedge a place is, from each of its sides.
    fn depths(&self, place: &Unknowns) -> [f64; 2] {
        [self.sides[0].normal.dot(place), -self.sides[1].normal.dot(place)]
    }

    fn take_step(&mut self, problem: &Problem, result: Refined) {
        let found = match result {
            Ok(found) => found,
            Err(failure) => return self.shorten(failure),
        };
        let place = found.solution.unknowns;
        let is_smooth = (place - self.predict().unknowns).norm() <= LARGEST_BEND * self.step;
        let Some([a, b]) = found.tangent_plane().filter(|_| is_smooth) else {
            return self.shorten(Failure::Diverged);
        };
        let (before, after) = (self.depths(&self.last.unknowns), self.depths(&place));
        if !problem.allows(&found.solution) {
            self.end = Some(WalkEnd::Stopped(Ending::Cut));
        } else if let Some(side) = (0..2).find(|&side| after[side] < 0.0) {
            let share = (before[side] / (before[side] - after[side])).clamp(0.0, 1.0);
            let crossing = self.last.unknowns.lerp(&place, share);
            // A step over a pole comes out half a turn away.
            let is_opposite = self.sides[side].amplitude(&crossing) < 0.0;
            let plane = self.wedge + side as isize + if is_opposite { self.half_turn } else { 0 };
            self.end = Some(WalkEnd::Arrived { plane, place: crossing, slack: LARGEST_BEND * self.step });
        }
        self.heading = (a * a.dot(&self.heading) + b * b.dot(&self.heading)).normalize();
        self.last = found.solution;
        self.step = (1.5 * self.step).min(LONGEST_STEP);
    }

    fn shorten(&mut self, failure: Failure) {
        self.step *= 0.4;
        self.end = (self.step < SHORTEST_STEP).then_some(WalkEnd::Stopped(Ending::Stuck(failure)));
    }
}

/// Takes the walks to their ends, side by side.
pub(super) fn walk(problem: &Problem, mut walks: Vec<Walk>, progress: &Progress) -> Result<Vec<WalkEnd>> {
    for _ in 0..MAX_STEPS {
        let mut open: Vec<&mut Walk> = walks.iter_mut().filter(|walk| walk.end.is_none()).collect();
        if open.is_empty() {
            break;
        }
        let guesses: Vec<Guess> = open.iter().map(|walk| walk.predict()).collect();
        for (walk, result) in open.iter_mut().zip(problem.converge_all(&guesses, progress)?) {
            walk.take_step(problem, result);
        }
    }
    if (walks.iter().filter(|walk| walk.end.is_none()).count() as f64) <= MOST_GIVEN_UP * walks.len() as f64 {
        walks.retain(|walk| walk.end.is_some());
    }
    let end = |walk: &Walk| match walk.end.unwrap_or(WalkEnd::Stopped(Ending::Endless)) {
        WalkEnd::Stopped(ending) => WalkEnd::Stopped(ending.explained(problem, &walk.last)),
        arrived => arrived,
    };
    Ok(walks.iter().map(end).collect())
}
