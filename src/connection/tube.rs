//! The tube of a planar Lyapunov orbit: the trajectories that drift away from it, or settle onto it.
//!
//! They are told apart by their phase on the orbit, and flown to the section, where they draw a curve in one position and its momentum. That
//! curve is kept as a polyline, whose segments know how far the true curve may be from them.

use super::formulation::TubeHit;
use super::problem::Problem;
use super::side::Side;
use crate::error::Result;
use crate::flow::{Flight, Outcome, Tangents};
use crate::model::State;
use crate::progress::{Batch, Progress, Stage};
use nalgebra::Vector2;
use std::f64::consts::TAU;

/// With many crossings a tube is wound without end, so the halving must stop somewhere. At this size, comparing every
/// segment with every other costs about as much as flying them.
const MAX_SAMPLES: usize = 3000;
/// Near the small body py ranges about this many times as far as y. With y stretched so, angles between segments mean something.
const Y_WEIGHT: f64 = 4.0;

pub(crate) struct Tube<'a> {
    problem: &'a Problem,
    side: Side,
    /// By rising phase.
    pub samples: Vec<TubeSample>,
}

#[derive(Clone, Default)]
pub(crate) struct TubeSample {
    phase: f64,
    /// On its fiber. `None` where the series shows no orbit.
    pub start: Option<State>,
    /// `None` if it collides, escapes or lingers.
    pub hit: Option<TubeHit>,
}

impl<'a> Tube<'a> {
    pub fn new(problem: &'a Problem, side: Side, samples: usize) -> Result<Self> {
        let mut tube = Self { problem, side, samples: Vec::new() };
        tube.add((0..samples).map(|i| TAU * i as f64 / samples as f64).collect())?;
        Ok(tube)
    }

    fn add(&mut self, phases: Vec<f64>) -> Result<()> {
        let fly = |phases: &[f64], samples: &mut [TubeSample]| self.fly(phases, samples);
        let samples = Progress::default().map_batches(Stage::Planar, &phases, TubeSample::default(), fly)?;
        self.samples.extend(samples);
        self.samples.sort_by(|a, b| a.phase.total_cmp(&b.phase));
        Ok(())
    }

    fn fly(&self, phases: &[f64], samples: &mut [TubeSample]) {
        let Problem { legs, formulation } = self.problem;
        let starts = formulation.planar_fibers(self.side, phases);
        let mut flights: Batch<Flight> =
            starts.iter().flatten().map(|&start| legs.toward_section(self.side, start)).collect();
        legs.flow.fly(&mut flights, Tangents::None);
        let mut flights = flights.iter();
        for ((sample, &phase), start) in samples.iter_mut().zip(phases).zip(starts) {
            let flight =
                start.and_then(|_| flights.next()).filter(|flight| flight.outcome == Outcome::Section);
            let hit = flight.map(|flight| TubeHit { phase, time: flight.time, state: flight.state });
            *sample = TubeSample { phase, start, hit };
        }
    }

    /// Adds a sample after each of these, halfway to the next.
    pub(super) fn halve(&mut self, starts: &[usize]) -> Result<()> {
        let next_phase = |i: usize| self.samples.get(i + 1).map_or(TAU, |next| next.phase);
        let room = MAX_SAMPLES.saturating_sub(self.samples.len());
        self.add(starts.iter().take(room).map(|&i| 0.5 * (self.samples[i].phase + next_phase(i))).collect())
    }

    fn hit(&self, index: usize) -> Option<TubeHit> {
        self.samples[index % self.samples.len()].hit
    }

    /// The samples after which the tube is lost, or found again.
    pub(super) fn edges(&self) -> impl Iterator<Item = usize> {
        (0..self.samples.len()).filter(|&i| self.hit(i).is_some() != self.hit(i + 1).is_some())
    }

    pub(super) fn segments(&self) -> Vec<Segment> {
        let legs = &self.problem.legs;
        let weights = Vector2::new(if legs.flow.via.is_near() { Y_WEIGHT } else { 1.0 }, 1.0);
        let place = |index| self.hit(index).map(|hit| legs.key(&hit.state).xz().component_mul(&weights));
        let chord = |index| Some(place(index + 1)? - place(index)?);
        let segment = |index: usize| {
            let along = chord(index)?;
            // An arc strays from its chord by an eighth of its length times its turn; twice that is allowed.
            let turn = |other: Option<Vector2<f64>>| {
                other.map_or(1.0, |other| (along.normalize() - other.normalize()).norm())
            };
            let bulge =
                0.25 * along.norm() * turn(chord(index + self.samples.len() - 1)).max(turn(chord(index + 1)));
            let hits = [self.hit(index)?, self.hit(index + 1)?];
            let reach = 0.5 * along.norm() + bulge;
            Some(Segment { index, hits, start: place(index)?, along, bulge, reach })
        };
        (0..self.samples.len()).filter_map(segment).collect()
    }
}

/// The chord between two neighboring samples.
pub(super) struct Segment {
    pub index: usize,
    pub hits: [TubeHit; 2],
    start: Vector2<f64>,
    along: Vector2<f64>,
    /// How far the curve may be from it.
    pub bulge: f64,
    /// How far the curve may be from its middle.
    reach: f64,
}

impl Segment {
    /// The fractions along this and the other at which they cross.
    pub(super) fn crossing(&self, other: &Self) -> Option<[f64; 2]> {
        let offset = other.start - self.start;
        let area = self.along.perp(&other.along);
        let fractions = [offset.perp(&other.along) / area, offset.perp(&self.along) / area];
        fractions.iter().all(|fraction| (0.0..=1.0).contains(fraction)).then_some(fractions)
    }

    fn distance_to(&self, point: Vector2<f64>) -> f64 {
        let fraction = ((point - self.start).dot(&self.along) / self.along.norm_squared()).clamp(0.0, 1.0);
        (self.start + self.along * fraction - point).norm()
    }

    /// Whether the two arcs might meet.
    pub(super) fn may_meet(&self, other: &Self) -> bool {
        let between_middles = self.start - other.start + (self.along - other.along) * 0.5;
        let is_grazed = |a: &Self, b: &Self| {
            a.distance_to(b.start).min(a.distance_to(b.start + b.along)) < a.bulge + b.bulge
        };
        between_middles.norm_squared() <= (self.reach + other.reach).powi(2)
            && (self.crossing(other).is_some() || is_grazed(self, other) || is_grazed(other, self))
    }
}
