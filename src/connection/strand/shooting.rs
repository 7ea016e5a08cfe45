//! Newton's method on all the nodes of a strand, for a batch of them at once.

use super::nodes::Strand;
use super::sweep::{self, Arc};
use super::ties::{self, Tie};
use crate::connection::legs::Legs;
use crate::connection::path::paths;
use crate::connection::problem::Problem;
use crate::connection::side::Side;
use crate::connection::solution::Solution;
use crate::flow::{Flight, Flow, Outcome, Tangents};
use crate::model::State;
use crate::orbit::Neck;
use crate::progress::Batch;
use nalgebra::Matrix6;

const ITERATIONS: usize = 9;
/// After a step that moves no node farther than this, the gaps are far below a connection's tolerance.
const LAST_STEP: f64 = 3e-8;
/// After a step shorter than this the last derivatives serve again.
const KEEPS_DERIVATIVES: f64 = 3e-4;
/// An end that was this near its border, and has moved no more, is on it.
const TIED: f64 = 3e-6;
/// A guess that needs a longer step is given up.
const LONGEST_STEP: f64 = 0.3;
/// It is also given up at a step so many times as long as the last.
const MOST_RISE: f64 = 3.0;
/// About how far a guess's ends are from their borders. After a step they are about this share of it away.
const FIRST_OFFSET: f64 = 1e-3;
const OFFSET_SHARE: f64 = 0.01;

/// The equations of a strand.
pub(crate) struct Shooting {
    pub legs: Legs,
    /// The departure's and the arrival's.
    pub necks: [Neck; 2],
    /// It has no keep-out spheres, so that the set can be followed a little past them.
    pub flow: Flow,
}

/// A strand without gaps, and two changes of it that lead along the set.
pub(crate) struct ClosedStrand {
    pub strand: Strand,
    pub tangents: [Strand; 2],
}

struct Attempt {
    index: usize,
    strand: Strand,
    arcs: Vec<Arc>,
    ties: [Tie; 2],
    /// How far its last step moved a node at most, and its two ends.
    step: f64,
    end_steps: [f64; 2],
    has_failed: bool,
}

impl Attempt {
    fn end(&self, side: Side) -> State {
        side.inward(&self.strand.ends()[side as usize].state)
    }
}

impl Shooting {
    /// `None` if the orbits have outgrown a neck.
    pub fn new(legs: Legs) -> Option<Self> {
        let neck = |point| Neck::new(legs.flow.field, point, legs.energy, 0.0).ok();
        let (departure, arrival) = rayon::join(|| neck(legs.points[0]), || neck(legs.points[1]));
        let flow = Flow { keep_out: 0.0, far_keep_out: 0.0, ..legs.flow };
        Some(Self { legs, necks: [departure?, arrival?], flow })
    }

    /// That of the other direction.
    pub fn reversed(&self) -> Self {
        let ([from, to], [departure, arrival]) = (self.legs.points, self.necks.clone());
        Self { legs: Legs { points: [to, from], ..self.legs }, necks: [arrival, departure], flow: self.flow }
    }

    /// The distance from the small body at which a leg has left either neck.
    pub fn mouth(&self) -> f64 {
        self.necks[0].flow.escape_radius.max(self.necks[1].flow.escape_radius)
    }

    /// A strand along a trajectory, from one time to another.
    pub fn along(&self, state_at: impl Fn(f64) -> State, span: [f64; 2]) -> Strand {
        Strand::along(&self.flow, self.mouth(), state_at, span)
    }

    /// The strands of up to a batch of connections, of whatever formulation their `problem` has.
    pub fn close_along(&self, problem: &Problem, of: &[Solution]) -> Vec<Option<ClosedStrand>> {
        self.close(
            paths(problem, of).map(|path| self.along(|time| path.state_at(time), [0.0, path.duration])),
        )
    }

    /// Closes up to a batch of guesses.
    pub fn close(&self, guesses: impl Iterator<Item = Strand>) -> Vec<Option<ClosedStrand>> {
        let attempt = |(index, strand): (usize, Strand)| Attempt {
            index,
            arcs: vec![Arc::default(); strand.0.len() - 1],
            strand,
            ties: Default::default(),
            step: LONGEST_STEP,
            end_steps: [FIRST_OFFSET / OFFSET_SHARE; 2],
            has_failed: false,
        };
        let mut open: Vec<Attempt> = guesses.enumerate().map(attempt).collect();
        let mut closed: Vec<Option<ClosedStrand>> = open.iter().map(|_| None).collect();
        for _ in 0..ITERATIONS {
            self.fly(&mut open, true);
            self.fly(&mut open, false);
            open.retain(|attempt| !attempt.has_failed);
            for side in Side::BOTH {
                self.tie(side, &mut open);
            }
            open.retain_mut(|attempt| match self.step(attempt) {
                Some(tangents) if attempt.step <= LAST_STEP => {
                    closed[attempt.index] = Some(ClosedStrand { strand: attempt.strand.clone(), tangents });
                    false
                }
                tangents => tangents.is_some(),
            });
        }
        closed
    }

    /// Flies the arcs of the attempts that need new derivatives, or of the others.
    fn fly(&self, attempts: &mut [Attempt], with_derivatives: bool) {
        let belongs = |attempt: &Attempt| (attempt.step > KEEPS_DERIVATIVES) == with_derivatives;
        let unwatched = |flight: Flight| Flight { is_watched: false, ..flight.with_transition_matrix() };
        let all = attempts.iter().filter(|one| belongs(one)).flat_map(|attempt| attempt.strand.flights());
        let mut flights: Vec<Flight> = all.map(unwatched).collect();
        self.flow.fly(&mut flights, if with_derivatives { Tangents::Rough(6) } else { Tangents::None });
        let mut flights = flights.iter();
        for attempt in attempts.iter_mut().filter(|one| belongs(one)) {
            for (arc, flight) in attempt.arcs.iter_mut().zip(&mut flights) {
                attempt.has_failed |= flight.outcome != Outcome::Elapsed;
                arc.end = flight.state;
                if with_derivatives {
                    arc.derivative = Matrix6::from_columns(&flight.tangents);
                }
            }
        }
    }

    fn tie(&self, side: Side, attempts: &mut [Attempt]) {
        let (end, neck) = (side as usize, &self.necks[side as usize]);
        let mut loose: Vec<&mut Attempt> = Vec::new();
        for attempt in attempts {
            attempt.ties[end].offset = 0.0;
            loose.extend((attempt.end_steps[end] > TIED).then_some(attempt));
        }
        let guessed: Batch<_> =
            loose.iter().map(|one| (one.end(side), OFFSET_SHARE * one.end_steps[end])).collect();
        for (attempt, offset) in loose.iter_mut().zip(ties::offsets(neck, &guessed)) {
            attempt.has_failed |= offset.is_none();
            attempt.ties[end].offset = offset.unwrap_or_default();
        }
        loose.retain(|attempt| !attempt.has_failed && attempt.end_steps[end] > KEEPS_DERIVATIVES);
        let found: Batch<_> = loose.iter().map(|one| (one.end(side), one.ties[end].offset)).collect();
        for (attempt, normal) in loose.iter_mut().zip(ties::normals(neck, &found)) {
            attempt.ties[end].normal = normal;
        }
    }

    /// Takes a step, and gives the tangents. `None` if the attempt has failed.
    fn step(&self, attempt: &mut Attempt) -> Option<[Strand; 2]> {
        let Attempt { strand, arcs, ties, .. } = &*attempt;
        let solved = sweep::solve(&self.flow.field, self.legs.energy, strand, arcs, ties);
        let (change, tangents) = solved.filter(|_| !attempt.has_failed)?;
        let length = change.0.iter().map(|node| node.state.norm()).fold(0.0, f64::max);
        let is_converging =
            length < (MOST_RISE * attempt.step).min(LONGEST_STEP) && change.dot(&change).is_finite();
        attempt.strand = strand.plus(&change, 1.0);
        attempt.step = length;
        attempt.end_steps = change.ends().map(|node| node.state.norm());
        let is_in_order = attempt.strand.0.is_sorted_by(|a, b| a.time < b.time);
        (is_converging && is_in_order).then_some(tangents)
    }
}
