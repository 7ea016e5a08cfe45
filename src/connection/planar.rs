//! Planar connections: where the tubes of the two planar Lyapunov orbits meet on the section.
//!
//! Each tube cuts the section in a curve in (y, py). The curves are polylines whose segments are halved
//! wherever they might hide an intersection, so that a pair is found even just after it is born.

use super::matching::Hit;
use super::newton::{Effort, Guess, merge_duplicates};
use super::{End, Problem, Side, Solution, Unknowns};
use crate::error::Result;
use crate::flow::Tangents;
use crate::model::State;
use crate::progress::{BATCH, Progress, Stage};
use crate::series::{Coordinates, Evaluator};
use crate::slice::NEGLIGIBLE;
use arrayvec::ArrayVec;
use nalgebra::Vector2;
use std::f64::consts::TAU;

const FIRST_SAMPLES: usize = 96;
/// With many crossings the tubes are wound without end, so the halving must stop somewhere.
const MAX_SAMPLES: usize = 3000;
const MAX_HALVINGS: usize = 14;
/// Halvings toward the place where a tube is lost to the keep-out sphere or a neck.
const EDGE_HALVINGS: usize = 7;
/// A segment this close to its arc is halved no more.
const STRAIGHT: f64 = 1e-8;
/// Brings y to about the range of py, so that angles between segments mean something.
const Y_WEIGHT: f64 = 4.0;

/// Without series, the tubes start this far along the monodromy's eigenvector. That only has to give guesses.
const LINEAR_OFFSET: f64 = 1e-5;

/// The connections between the planar orbits that clear the keep-out sphere, by rising y at the last crossing.
pub(crate) fn connections(problem: &Problem, progress: &Progress) -> Result<Vec<Solution>> {
    let problem = &problem.with_ends(End::planar);
    let tube = |side| Tube::new(problem, side, FIRST_SAMPLES);
    let (departure, arrival) = rayon::join(|| tube(Side::Departure), || tube(Side::Arrival));
    let mut tubes = [departure?, arrival?];
    for halving in 0..MAX_HALVINGS {
        progress.report(Stage::Planar, halving as f64 / MAX_HALVINGS as f64)?;
        let [leaving, arriving] = tubes.each_ref().map(Tube::segments);
        let refine = |tube: &mut Tube, own, other| {
            let mut starts = doubtful(own, other);
            starts.extend(tube.edges().filter(|_| halving < EDGE_HALVINGS));
            tube.halve(&starts).map(|()| starts.len())
        };
        let [departure, arrival] = &mut tubes;
        let halved =
            rayon::join(|| refine(departure, &leaving, &arriving), || refine(arrival, &arriving, &leaving));
        if halved.0? + halved.1? == 0 {
            break;
        }
    }

    let [leaving, arriving] = tubes.each_ref().map(Tube::segments);
    let guesses: Vec<Unknowns> =
        leaving.iter().flat_map(|a| arriving.iter().filter_map(|b| intersection(problem, a, b))).collect();
    let refined = problem.refine_all(
        &guesses,
        |&guess| Guess::planar(guess),
        Effort::POLISH,
        (Stage::Planar, progress),
    )?;
    let mut solutions: Vec<Solution> =
        refined.into_iter().flatten().filter(|solution| problem.allows(solution)).collect();
    merge_duplicates(&mut solutions);
    solutions.sort_by(|a, b| a.last_crossing.y.total_cmp(&b.last_crossing.y));
    Ok(solutions)
}

/// Trajectories from the fibers of a planar Lyapunov orbit, by their phase on it.
pub(crate) struct Tube<'a> {
    problem: &'a Problem,
    side: Side,
    center: Evaluator,
    pub samples: Vec<Sample>,
}

#[derive(Clone)]
pub(crate) struct Sample {
    phase: f64,
    /// On its fiber. `None` where the series shows no orbit.
    pub start: Option<State>,
    pub hit: Option<Hit>,
}

impl<'a> Tube<'a> {
    pub fn new(problem: &'a Problem, side: Side, samples: usize) -> Result<Self> {
        let slice = &problem.end(side).slice;
        let center = slice.manifold.center.within(slice.planar_bounds(), slice.manifold.order, NEGLIGIBLE);
        let mut tube = Self { problem, side, center, samples: Vec::new() };
        tube.add((0..samples).map(|i| TAU * i as f64 / samples as f64).collect())?;
        Ok(tube)
    }

    fn add(&mut self, phases: Vec<f64>) -> Result<()> {
        let blank = Sample { phase: 0.0, start: None, hit: None };
        let samples = Progress::default().map_batches(Stage::Planar, &phases, blank, |phases, samples| {
            let fibers = self.fibers(phases);
            let mut flights: ArrayVec<_, BATCH> = fibers
                .iter()
                .flatten()
                .map(|&(_, start)| self.problem.toward_section(self.side, start))
                .collect();
            self.problem.flow.fly(&mut flights, Tangents::None);
            let mut flights = flights.iter();
            for ((sample, &phase), fiber) in samples.iter_mut().zip(phases).zip(fibers) {
                let hit = fiber.and_then(|(coordinates, _)| Hit::of(coordinates, flights.next()?));
                *sample = Sample { phase, start: fiber.map(|(_, start)| start), hit };
            }
        })?;
        self.samples.extend(samples);
        self.samples.sort_by(|a, b| a.phase.total_cmp(&b.phase));
        Ok(())
    }

    /// The coordinates and the state of the fiber at each phase.
    fn fibers(&self, phases: &[f64]) -> Vec<Option<(Coordinates, State)>> {
        let End { slice, branch, .. } = self.problem.end(self.side);
        if let Some(necks) = &self.problem.necks {
            let shares: Vec<f64> = phases.iter().map(|phase| phase / TAU).collect();
            let fibers = necks[self.side as usize].planar_directions(&shares).into_iter();
            return fibers
                .map(|(state, along)| {
                    Some((Coordinates::zeros(), branch.state(&(state - along * LINEAR_OFFSET))))
                })
                .collect();
        }
        let rays: Vec<Coordinates> = phases.iter().map(|&phase| slice.direction(0.0, phase, 0.0)).collect();
        let points = slice.along_rays(&self.center, &rays);
        let mut flights = self.problem.on_fibers(self.side, points.iter().flatten().copied()).into_iter();
        points.into_iter().map(|point| Some((point?, flights.next()?.state))).collect()
    }

    /// Adds a sample after each of these, halfway to the next.
    fn halve(&mut self, starts: &[usize]) -> Result<()> {
        let next_phase = |i: usize| self.samples.get(i + 1).map_or(TAU, |next| next.phase);
        let room = MAX_SAMPLES.saturating_sub(self.samples.len());
        self.add(starts.iter().take(room).map(|&i| 0.5 * (self.samples[i].phase + next_phase(i))).collect())
    }

    fn hit(&self, index: usize) -> Option<Hit> {
        self.samples[index % self.samples.len()].hit
    }

    /// The samples after which the tube is lost, or found again.
    fn edges(&self) -> impl Iterator<Item = usize> {
        (0..self.samples.len()).filter(|&i| self.hit(i).is_some() != self.hit(i + 1).is_some())
    }

    fn segments(&self) -> Vec<Segment> {
        let place = |index| self.hit(index).map(|hit| Vector2::new(Y_WEIGHT * hit.state.y, hit.state[4]));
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
            Some(Segment {
                index,
                hits,
                start: place(index)?,
                along,
                bulge,
                reach: 0.5 * along.norm() + bulge,
            })
        };
        (0..self.samples.len()).filter_map(segment).collect()
    }
}

/// The chord between two neighboring samples.
struct Segment {
    index: usize,
    hits: [Hit; 2],
    start: Vector2<f64>,
    along: Vector2<f64>,
    /// How far the curve may be from it.
    bulge: f64,
    /// How far the curve may be from its middle.
    reach: f64,
}

impl Segment {
    /// The fractions along this and the other at which they cross.
    fn crossing(&self, other: &Self) -> Option<[f64; 2]> {
        let (offset, area) = (other.start - self.start, self.along.perp(&other.along));
        let fractions = [offset.perp(&other.along) / area, offset.perp(&self.along) / area];
        fractions.iter().all(|fraction| (0.0..=1.0).contains(fraction)).then_some(fractions)
    }

    fn distance_to(&self, point: Vector2<f64>) -> f64 {
        let fraction = ((point - self.start).dot(&self.along) / self.along.norm_squared()).clamp(0.0, 1.0);
        (self.start + self.along * fraction - point).norm()
    }

    /// Whether the two arcs might meet.
    fn may_meet(&self, other: &Self) -> bool {
        let between_middles = self.start - other.start + (self.along - other.along) * 0.5;
        let is_grazed = |a: &Self, b: &Self| {
            a.distance_to(b.start).min(a.distance_to(b.start + b.along)) < a.bulge + b.bulge
        };
        between_middles.norm_squared() <= (self.reach + other.reach).powi(2)
            && (self.crossing(other).is_some() || is_grazed(self, other) || is_grazed(other, self))
    }
}

/// The segments that might meet one of the others, and are too curved beside it to tell.
fn doubtful(segments: &[Segment], others: &[Segment]) -> Vec<usize> {
    let is_doubtful =
        |a: &&Segment| a.bulge > STRAIGHT && others.iter().any(|b| 16.0 * a.bulge > b.bulge && a.may_meet(b));
    segments.iter().filter(is_doubtful).map(|segment| segment.index).collect()
}

fn intersection(problem: &Problem, leaving: &Segment, arriving: &Segment) -> Option<Unknowns> {
    let [first, second] = leaving.crossing(arriving)?;
    let unknowns = |end: usize| problem.unknowns_of([leaving.hits[end], arriving.hits[end]]);
    let (before, after) = (unknowns(0), unknowns(1));
    Some(Unknowns::from_fn(|i, _| before[i] + [first, second][i / 5] * (after[i] - before[i])))
}
