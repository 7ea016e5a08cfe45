//! Steps along a surface of connections, from one of them in a direction of its tangent plane.
//!
//! A step is corrected by the problem's own equations, or as a [strand](crate::connection::strand). With series the first is several
//! times quicker. A strand takes long steps however sensitive the trajectories are, and sees each edge from both its sides.

use super::edge::Edge;
use crate::connection::formulation::Failure;
use crate::connection::guess::{Effort, Guess};
use crate::connection::newton::Refined;
use crate::connection::problem::Problem;
use crate::connection::solution::Solution;
use crate::connection::strand::{ClosedStrand, Shooting, Strand, Surveyed, TIME_WEIGHT, survey};
use crate::connection::unknowns::{Unknowns, mirror};
use crate::error::Result;
use crate::progress::{Progress, Stage};
use nalgebra::{Matrix2, SMatrix, Vector2};
use std::sync::Arc;

/// A step that crashes has crossed the keep-out sphere if it began within this many times its radius. From farther it may have strayed.
const NEAR_KEEP_OUT: f64 = 2.0;

/// A strand may move this far however short its step, since its last node is not laid quite on its border.
const LEAST_MOVE: f64 = 1e-4;
/// A turn in a neck magnifies a residual a thousandfold on the way to the last crossing, so there a smaller one is sought.
const FINE_TARGET: f64 = 1e-12;

/// Two orthonormal directions along a surface.
pub(super) type Axes = SMatrix<f64, 10, 2>;

/// A connection, with what it takes to step on from it.
#[derive(Debug, Clone)]
pub(super) struct Foothold {
    pub solution: Solution,
    /// Its unknowns, or its strand's place.
    pub place: Unknowns,
    pub axes: Axes,
    /// Whether it is known to be next to a graze. The time of a crossing changes infinitely fast there, and so does its place.
    pub is_grazing: bool,
    /// Its strand, and how that changes along each axis.
    strands: Option<[Strand; 3]>,
}

impl Foothold {
    pub fn mirrored(&self) -> Self {
        Self {
            solution: self.solution.mirrored(),
            place: mirror(&self.place),
            axes: mirrored_axes(&self.axes),
            is_grazing: self.is_grazing,
            strands: self.strands.as_ref().map(|all| all.each_ref().map(Strand::mirrored)),
        }
    }

    /// About how the time of flight changes along its axes, if it has a strand.
    pub fn slope_of_time(&self) -> Vector2<f64> {
        self.axes.row(4).transpose() / TIME_WEIGHT
    }

    /// Turns it over if its axes go round the other way than these.
    fn align(&mut self, other: &Axes) {
        if self.axes.tr_mul(other).determinant() < 0.0 {
            self.axes.swap_columns(0, 1);
            self.strands.iter_mut().for_each(|all| all.swap(1, 2));
        }
    }

    fn of_strand(solution: Solution, surveyed: &Surveyed) -> Option<Self> {
        let Surveyed { strand, place, tangents, is_grazing, .. } = surveyed;
        let (axes, unit) = axes_of(surveyed)?;
        let [a, b] = tangents;
        let along = |axis: usize| a.plus(a, unit[(0, axis)] - 1.0).plus(b, unit[(1, axis)]);
        Some(Self {
            solution,
            place: *place,
            axes,
            is_grazing: *is_grazing,
            strands: Some([strand.clone(), along(0), along(1)]),
        })
    }
}

/// The axes at a strand's place, and what share of its two tangents leads along each.
pub(super) fn axes_of(surveyed: &Surveyed) -> Option<(Axes, Matrix2<f64>)> {
    let slopes = Axes::from_columns(&surveyed.slopes);
    let unit = slopes.tr_mul(&slopes).cholesky()?.l().transpose().try_inverse()?;
    Some((slopes * unit, unit))
}

pub(super) fn mirrored_axes(axes: &Axes) -> Axes {
    Axes::from_columns(&[0, 1].map(|axis| mirror(&axes.column(axis).into())))
}

/// Where a step ends.
#[derive(Clone)]
pub(super) enum Landing {
    Inside(Box<Foothold>),
    Beyond(Edge),
    /// A strand has closed there, but the problem's own equations cannot be met to their tolerance.
    Unchecked,
    Failed,
}

impl Landing {
    pub fn inside(self) -> Option<Foothold> {
        match self {
            Self::Inside(foothold) => Some(*foothold),
            Self::Beyond(_) | Self::Unchecked | Self::Failed => None,
        }
    }
}

#[derive(Clone)]
pub(super) struct Walker {
    pub problem: Problem,
    /// If it steps by strands.
    pub shooting: Option<Arc<Shooting>>,
    pub longest_flight: f64,
    /// Whether its connections make a turn in a neck on their way.
    pub lingers: bool,
}

impl Walker {
    /// The footholds at some of its problem's connections.
    pub fn enter(&self, at: &[Solution], progress: &Progress) -> Result<Vec<Landing>> {
        progress.quiet().map_batches(Stage::Trace, at, Landing::Failed, |batch, landings| {
            if let Some(shooting) = &self.shooting {
                for (i, surveyed) in surveys(shooting, shooting.close_along(&self.problem, batch), landings) {
                    landings[i] = self.at(batch[i], || Foothold::of_strand(batch[i], &surveyed));
                }
            } else {
                let guesses = batch.iter().map(|one| Guess::new(one.unknowns));
                self.problem
                    .refine(guesses, Effort::CORRECT, |i, result| landings[i] = self.landing(result, None));
            }
        })
    }

    /// Takes each step, which is given along its foothold's axes.
    pub fn step(&self, steps: &[(&Foothold, Vector2<f64>)], progress: &Progress) -> Result<Vec<Landing>> {
        progress.quiet().map_batches(Stage::Trace, steps, Landing::Failed, |batch, landings| {
            if let Some(shooting) = &self.shooting {
                let ahead = |(from, step): &(&Foothold, Vector2<f64>)| {
                    let [strand, a, b] = from.strands.as_ref()?;
                    Some(strand.plus(a, step.x).plus(b, step.y))
                };
                let guesses: Vec<Strand> = batch.iter().filter_map(ahead).collect();
                let mut closed = shooting.close(guesses.iter().cloned());
                // One that has moved farther than its step has jumped to other connections.
                for ((one, guess), (from, _)) in closed.iter_mut().zip(&guesses).zip(batch) {
                    let length = from.strands.as_ref().map_or(0.0, |[strand, ..]| strand.distance_to(guess));
                    one.take_if(|one| one.strand.distance_to(guess) > length + LEAST_MOVE);
                }
                self.land(&surveys(shooting, closed, landings), landings);
            } else {
                let ahead = |(from, step): &(&Foothold, Vector2<f64>)| {
                    let [a, b] = [0, 1].map(|axis| from.axes.column(axis).into());
                    Guess::new(from.place + from.axes * step).across(a).across(b)
                };
                self.problem.refine(batch.iter().map(ahead), Effort::CORRECT, |i, result| {
                    landings[i] = self.landing(result, Some(&batch[i].0.solution))
                });
            }
            for (landing, (from, _)) in landings.iter_mut().zip(batch) {
                if let Landing::Inside(foothold) = landing {
                    foothold.align(&from.axes);
                }
            }
        })
    }

    /// Whether its surfaces may cross each other. Time reversal maps a set from a point back to that point onto itself, and where
    /// connections branch off the symmetric ones, a step that goes straight on comes out on the other side of the surface.
    pub fn may_branch(&self) -> bool {
        let [from, to] = self.problem.legs.points;
        from == to
    }

    /// The edge that a connection lies beyond, if any.
    pub fn edge_before(&self, solution: &Solution) -> Option<Edge> {
        if !self.problem.allows(solution) {
            return Some(Edge::KeepOut);
        }
        (solution.time_of_flight() > self.longest_flight).then_some(Edge::LongestFlight)
    }

    fn landing(&self, result: Refined, from: Option<&Solution>) -> Landing {
        let is_low = |one: &Solution| one.min_distance < NEAR_KEEP_OUT * self.problem.legs.flow.keep_out;
        match result {
            Ok(found) => self.at(found.solution, || {
                let axes = Axes::from_columns(&found.tangent_plane()?);
                Some(Foothold {
                    solution: found.solution,
                    place: found.solution.unknowns,
                    axes,
                    is_grazing: false,
                    strands: None,
                })
            }),
            Err(Failure::OtherCrossings) => Landing::Beyond(Edge::Graze(None)),
            Err(Failure::Collision) if from.is_some_and(is_low) => Landing::Beyond(Edge::KeepOut),
            Err(_) => Landing::Failed,
        }
    }

    fn at(&self, solution: Solution, foothold: impl FnOnce() -> Option<Foothold>) -> Landing {
        match self.edge_before(&solution) {
            Some(edge) => Landing::Beyond(edge),
            None => foothold().map_or(Landing::Failed, |found| Landing::Inside(Box::new(found))),
        }
    }

    /// Solves the problem's own equations where up to a batch of strands lie, each of which comes with the index of its landing.
    pub fn land(&self, inside: &[(usize, Surveyed)], landings: &mut [Landing]) {
        let Problem { legs, formulation } = &self.problem;
        let courses: Vec<_> = inside.iter().map(|(_, surveyed)| &surveyed.course).collect();
        let effort =
            Effort { target: if self.lingers { FINE_TARGET } else { Effort::CHECK.target }, ..Effort::CHECK };
        self.problem.refine(formulation.guesses_along(legs, &courses), effort, |number, result| {
            let (i, surveyed) = &inside[number];
            landings[*i] = match result {
                Ok(found) => self.at(found.solution, || Foothold::of_strand(found.solution, surveyed)),
                // A survey does not watch the large body's sphere.
                Err(Failure::Collision) if !legs.flow.via.is_near() => Landing::Beyond(Edge::KeepOut),
                Err(_) => Landing::Unchecked,
            };
        });
    }
}

/// Those of up to a batch of strands that belong to the set, with their indices. The others get their edges as `landings`.
pub(super) fn surveys(
    shooting: &Shooting,
    closed: Vec<Option<ClosedStrand>>,
    landings: &mut [Landing],
) -> Vec<(usize, Surveyed)> {
    let closed = closed.into_iter().enumerate();
    let (indices, closed): (Vec<usize>, Vec<_>) = closed.filter_map(|(i, one)| Some((i, one?))).unzip();
    let mut inside = Vec::new();
    for (i, finding) in indices.into_iter().zip(survey(shooting, &closed)) {
        match finding.surveyed {
            Some(surveyed) => inside.push((i, surveyed)),
            None if !finding.is_clear => landings[i] = Landing::Beyond(Edge::KeepOut),
            None => {
                let other = Some(finding.crossings).filter(|&crossings| crossings != shooting.legs.crossings);
                landings[i] = Landing::Beyond(Edge::Graze(other));
            }
        }
    }
    inside
}
