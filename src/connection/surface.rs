//! The set of connections as surfaces, each traced from one connection on it.

use super::meridian::{Ending, Meridian, trace};
use super::min_norm::kernel;
use super::newton::{Converged, Effort, Failure, Guess};
use super::patch::{PLANES, Patch};
use super::sphere::Sphere;
use super::{Problem, Solution, Unknowns};
use crate::error::Result;
use crate::progress::{Progress, Stage};
use std::f64::consts::PI;

/// Meridians over half a turn, for the first try at a sphere and for the second.
const MERIDIANS: [usize; 2] = [8, PLANES];

/// Past the first few crossings a set can have pieces without number, each slower than the last. No further
/// one is begun once the nets have this many vertices together, some twenty ordinary spheres' worth, or once
/// one piece could not be finished.
const MAX_VERTICES: usize = 16_000;

/// How the tracing of a surface ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Closure {
    /// Every meridian joins the two poles, and every cell holds its midpoint.
    Closed,
    /// It was traced up to the keep-out sphere.
    Cut,
    /// It stopped for this other reason.
    Partial(&'static str),
}

/// No meridian was stopped, yet they make no sphere.
const UNCHECKED: Closure = Closure::Partial("it could not be checked to close");

/// A net of connections with its triangles.
#[derive(Debug, Clone)]
pub(crate) struct Surface {
    pub vertices: Vec<Solution>,
    pub triangles: Vec<[usize; 3]>,
    pub closure: Closure,
    /// Where the surface is a sphere, its interpolant.
    pub(super) sphere: Option<Sphere>,
}

/// Adds a surface through each seed that lies on none so far. Returns how many of the seeds did lie on one of
/// those that were there before. `sketch` gets the connections along each surface's first meridians.
pub(crate) fn trace_all(
    problem: &Problem,
    surfaces: &mut Vec<Surface>,
    seeds: &[Solution],
    progress: &Progress,
    sketch: &mut dyn FnMut(&[Solution]),
) -> Result<usize> {
    let mut strays = seeds.to_vec();
    for surface in surfaces.iter() {
        strays = surface.without_own(problem, &strays, progress)?;
    }
    let on_known = seeds.len() - strays.len();
    strays.sort_by(|a, b| a.time_of_flight().total_cmp(&b.time_of_flight()));
    while let Some((seed, rest)) = strays.split_first() {
        let effort: usize =
            surfaces.iter().map(|surface| surface.vertices.len().max(MAX_VERTICES / 24)).sum();
        if let Some(last) =
            surfaces.last_mut().filter(|last| effort > MAX_VERTICES || last.closure > Closure::Cut)
        {
            last.closure =
                Closure::Partial("it grows ever more tangled, and pieces with longer flights were left out");
            break;
        }
        let surface = Surface::through(problem, seed, rest, progress, sketch)?;
        strays = surface.without_own(problem, rest, progress)?;
        surfaces.push(surface);
    }
    Ok(on_known)
}

impl Surface {
    /// The surface through `seed`. The distance to the `others` hints at its size.
    fn through(
        problem: &Problem,
        seed: &Solution,
        others: &[Solution],
        progress: &Progress,
        sketch: &mut dyn FnMut(&[Solution]),
    ) -> Result<Self> {
        progress.report(Stage::Trace, 0.0)?;
        let guess = if seed.is_planar() { Guess::planar(seed.unknowns) } else { Guess::new(seed.unknowns) };
        let found = problem.converge_all(&[guess], progress)?[0]
            .unwrap_or(Converged { solution: *seed, jacobian: None });
        let first_step =
            others.iter().map(|other| 0.1 * (other.unknowns - seed.unknowns).norm()).fold(0.05, f64::min);

        let mut for_patch = Vec::new();
        for count in MERIDIANS.into_iter().filter(|_| seed.is_planar()) {
            let planes = (0..count).map(|index| problem.half_plane(PI * index as f64 / count as f64));
            let mut meridians: Vec<Meridian> = planes
                .filter_map(|plane| {
                    Some(Meridian::starting_at(plane, plane.knot_at_pole(&found)?, first_step))
                })
                .collect();
            trace(problem, &mut meridians, progress)?;
            let knots = meridians
                .iter()
                .flat_map(|meridian| &meridian.knots)
                .filter(|knot| !knot.solution.is_planar());
            sketch(&knots.flat_map(|knot| [knot.solution, knot.solution.mirrored()]).collect::<Vec<_>>());
            let far_pole =
                meridians.first().map(|first| first.last().solution).filter(|pole| !pole.is_same_as(seed));
            let arrives = |meridian: &Meridian| {
                meridian.ending == Some(Ending::Pole)
                    && far_pole.is_some_and(|pole| pole.is_same_as(&meridian.last().solution))
            };
            let all_arrive = far_pole.is_some() && meridians.iter().all(arrives);
            if all_arrive && let Some(sphere) = Sphere::checked(problem, &meridians, progress)? {
                return Ok(Self::of_sphere(problem, sphere));
            }
            for_patch = meridians;
        }
        let patch = Self::of_patch(&Patch::through(problem, &found, for_patch, progress)?, seed);
        match patch.vertices.iter().find(|vertex| vertex.is_planar()) {
            // Only from a pole can a surface be checked to close.
            Some(pole) if !seed.is_planar() && patch.closure == UNCHECKED => {
                Self::through(problem, pole, others, progress, sketch)
            }
            _ => Ok(patch),
        }
    }

    fn of_sphere(problem: &Problem, sphere: Sphere) -> Self {
        let (vertices, triangles) = sphere.triangulated();
        let mut surface = Self { vertices, triangles, closure: Closure::Closed, sphere: Some(sphere) };
        // The keep-out sphere may take a piece too small for any meridian to meet.
        let is_near = surface.vertices.iter().any(|vertex| vertex.min_distance < 1.2 * problem.flow.keep_out);
        if is_near
            && surface
                .minimize(problem, &|solution| solution.min_distance, 1e-3)
                .is_some_and(|closest| !problem.allows(&closest))
        {
            surface.closure = Closure::Cut;
            let allowed: Vec<usize> =
                (0..surface.vertices.len()).filter(|&i| problem.allows(&surface.vertices[i])).collect();
            let renumbered = |&[a, b, c]: &[usize; 3]| {
                Some([
                    allowed.binary_search(&a).ok()?,
                    allowed.binary_search(&b).ok()?,
                    allowed.binary_search(&c).ok()?,
                ])
            };
            surface.triangles = surface.triangles.iter().filter_map(renumbered).collect();
            surface.vertices.retain(|vertex| problem.allows(vertex));
        }
        surface
    }

    fn of_patch(patch: &Patch, seed: &Solution) -> Self {
        let closure_at = |ending: &Ending| match ending {
            Ending::Pole | Ending::Loop => None,
            Ending::Cut | Ending::Stuck(Failure::Collision) => Some(Closure::Cut),
            Ending::Stuck(Failure::OtherCrossings) => Some(Closure::Partial(
                "its trajectories graze the section, and change their number of crossings",
            )),
            Ending::Stuck(Failure::Diverged) => {
                Some(Closure::Partial("Newton's method stops converging along it"))
            }
            Ending::Endless => Some(Closure::Partial("it winds on without closing")),
        };
        let closure = patch.endings.iter().filter_map(closure_at).max();
        let (mut vertices, triangles) = patch.triangulated();
        if vertices.is_empty() {
            vertices.push(*seed);
        }
        Self { vertices, triangles, closure: closure.unwrap_or(UNCHECKED), sphere: None }
    }

    /// For each vertex, the length of the longest edge that meets it.
    pub(super) fn edge_lengths(&self) -> Vec<f64> {
        let mut lengths = vec![0.0_f64; self.vertices.len()];
        for [a, b] in self.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]) {
            let length = (self.vertices[a].unknowns - self.vertices[b].unknowns).norm();
            (lengths[a], lengths[b]) = (lengths[a].max(length), lengths[b].max(length));
        }
        lengths
    }

    /// The vertex at which `cost` is least.
    pub(super) fn best_vertex(&self, cost: impl Fn(&Solution) -> f64) -> Option<usize> {
        self.vertices.iter().map(cost).enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index)
    }

    /// The connections that are not on this surface. One is on it if a step along the surface from the nearest
    /// vertex, as long as the two are apart, ends at that very connection.
    fn without_own(
        &self,
        problem: &Problem,
        connections: &[Solution],
        progress: &Progress,
    ) -> Result<Vec<Solution>> {
        let lengths = self.edge_lengths();
        let is_own = progress.quiet().map_batches(Stage::Trace, connections, false, |batch, is_own| {
            let mut walks = arrayvec::ArrayVec::<(usize, Unknowns), { crate::progress::BATCH }>::new();
            for (i, connection) in batch.iter().enumerate() {
                let Some(nearest) =
                    self.best_vertex(|vertex| (vertex.unknowns - connection.unknowns).norm_squared())
                else {
                    continue;
                };
                let vertex = &self.vertices[nearest];
                is_own[i] = vertex.is_same_as(connection);
                if !is_own[i] && (vertex.unknowns - connection.unknowns).norm() <= 2.0 * lengths[nearest] {
                    walks.push((i, vertex.unknowns));
                }
            }
            let mut steps = arrayvec::ArrayVec::<(usize, Guess), { crate::progress::BATCH }>::new();
            problem.refine(
                walks.iter().map(|&(_, vertex)| Guess::new(vertex)),
                Effort::CORRECT,
                |walk, result| {
                    let (i, vertex) = walks[walk];
                    steps.extend(result.ok().and_then(|found| found.tangent_plane()).map(|[a, b]| {
                        let offset = batch[i].unknowns - vertex;
                        (i, Guess::new(vertex + a * a.dot(&offset) + b * b.dot(&offset)).across(a).across(b))
                    }));
                },
            );
            problem.refine(steps.iter().map(|(_, guess)| guess.clone()), Effort::CORRECT, |step, result| {
                let i = steps[step].0;
                is_own[i] = result.is_ok_and(|found| found.solution.is_same_as(&batch[i]));
            });
        })?;
        Ok(connections
            .iter()
            .zip(is_own)
            .filter(|(_, is_own)| !is_own)
            .map(|(connection, _)| *connection)
            .collect())
    }

    /// The connection at a place in a triangle, given by the weights of its corners.
    #[cfg(any(test, target_arch = "wasm32"))]
    pub fn connection_at(&self, problem: &Problem, triangle: usize, weights: [f64; 3]) -> Option<Solution> {
        let mut solution = None;
        let guess = Guess::new(self.blend(self.triangles.get(triangle)?, weights));
        problem.refine([guess].into_iter(), Effort::CORRECT, |_, result| solution = result.ok());
        solution.map(|found| found.solution).filter(|solution| problem.allows(solution))
    }

    pub(super) fn blend(&self, corners: &[usize; 3], weights: [f64; 3]) -> Unknowns {
        corners.iter().zip(weights).map(|(&corner, weight)| self.vertices[corner].unknowns * weight).sum()
    }
}

impl Converged {
    /// Two orthonormal directions along the surface.
    pub(super) fn tangent_plane(&self) -> Option<[Unknowns; 2]> {
        Some(kernel(self.jacobian?.row_iter().map(|row| row.transpose())))
    }
}
