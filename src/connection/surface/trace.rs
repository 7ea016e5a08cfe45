//! Traces a surface through each of some connections: as a sphere if it will close, and otherwise as a patch.
//!
//! A set may have several pieces. Seeds are taken by rising time of flight, and each that lies on no piece so far
//! begins a new one.

use super::closure::Closure;
use super::extremes::minimize;
use super::meridian::Ending;
use super::net::Surface;
use super::patch::{PLANES, Patch};
use super::ribs::{RIBS, Ribs, meridians_from, with_derivatives};
use super::sphere::Sphere;
use crate::connection::formulation::Failure;
use crate::connection::guess::{Effort, Guess};
use crate::connection::problem::Problem;
use crate::connection::solution::Solution;
use crate::connection::unknowns::Unknowns;
use crate::error::Result;
use crate::progress::{Batch, Progress, Stage};

/// Past the first few crossings a set can have pieces without number, each slower than the last. No further
/// one is begun once the nets have this many vertices together, some twenty ordinary spheres' worth, or once
/// one piece could not be finished.
const MAX_VERTICES: usize = 16_000;

/// Nothing was stopped, yet a walk across the surface came to no arc.
const UNCHECKED: Closure = Closure::Partial("it could not be checked to close");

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
        strays = off_surface(surface, problem, &strays, progress)?;
    }
    let on_known = seeds.len() - strays.len();
    strays.sort_by(|a, b| a.time_of_flight().total_cmp(&b.time_of_flight()));
    while let Some((seed, rest)) = strays.split_first() {
        let effort: usize =
            surfaces.iter().map(|surface| surface.vertices.len().max(MAX_VERTICES / 24)).sum();
        // Around the large body the pieces have little to do with each other.
        let is_tangled = |last: &Surface| last.closure > Closure::Grazing && problem.legs.flow.via.is_near();
        if let Some(last) = surfaces.last_mut().filter(|last| effort > MAX_VERTICES || is_tangled(last)) {
            last.closure =
                Closure::Partial("it grows ever more tangled, and pieces with longer flights were left out");
            break;
        }
        let surface = surface_through(problem, seed, rest, progress, sketch)?;
        strays = off_surface(&surface, problem, rest, progress)?;
        surfaces.push(surface);
    }
    Ok(on_known)
}

/// The surface through `seed`. The distance to the `others` hints at its size.
fn surface_through(
    problem: &Problem,
    seed: &Solution,
    others: &[Solution],
    progress: &Progress,
    sketch: &mut dyn FnMut(&[Solution]),
) -> Result<Surface> {
    progress.report(Stage::Trace, 0.0)?;
    let found = with_derivatives(problem, seed);
    let (mut ribs, mut last_try) = (Ribs::default(), Ribs::default());
    if seed.is_planar() {
        // A second try at a sphere has more meridians.
        for count in [RIBS, PLANES] {
            last_try = Ribs { meridians: meridians_from(problem, &found, others, count, progress)? };
            if count == RIBS {
                ribs = last_try.clone();
            }
            sketch(&spatial_knots(&last_try));
            if last_try.common_end().is_some()
                && let Some(sphere) = Sphere::checked(problem, &last_try.meridians, progress)?
            {
                return Ok(surface_of_sphere(problem, sphere, ribs));
            }
        }
    }
    let patch = surface_of_patch(&Patch::through(problem, &found, last_try.meridians, progress)?, seed, ribs);
    match patch.vertices.iter().find(|vertex| vertex.is_planar()) {
        // From a pole it may turn out to be a sphere, which is far quicker to sample.
        Some(pole) if !seed.is_planar() && [Closure::Closed, UNCHECKED].contains(&patch.closure) => {
            surface_through(problem, pole, others, progress, sketch)
        }
        _ => Ok(patch),
    }
}

/// The connections along meridians and along their mirror images, without the poles.
fn spatial_knots(ribs: &Ribs) -> Vec<Solution> {
    ribs.knots().filter(|one| !one.is_planar()).flat_map(|one| [*one, one.mirrored()]).collect()
}

fn surface_of_sphere(problem: &Problem, sphere: Sphere, ribs: Ribs) -> Surface {
    let (vertices, triangles) = sphere.triangulated();
    let mut surface = Surface { vertices, triangles, closure: Closure::Closed, ribs, sphere: Some(sphere) };
    // The keep-out sphere may take a piece too small for any meridian to meet.
    let is_near =
        surface.vertices.iter().any(|vertex| vertex.min_distance < 1.2 * problem.legs.flow.keep_out);
    if is_near
        && let Some(closest) = minimize(&surface, problem, &|solution| solution.min_distance, 1e-3)
        && !problem.allows(&closest)
    {
        surface.closure = Closure::Cut;
        surface.retain(|vertex| problem.allows(vertex));
    }
    surface
}

fn surface_of_patch(patch: &Patch, seed: &Solution, ribs: Ribs) -> Surface {
    let closure_at = |ending: &Ending| match ending {
        Ending::Pole | Ending::Loop => None,
        Ending::Cut | Ending::Stuck(Failure::Collision) => Some(Closure::Cut),
        Ending::Graze => Some(Closure::Grazing),
        Ending::Stuck(Failure::OtherCrossings | Failure::FalseBorder) => {
            Some(Closure::Partial("its trajectories change their number of crossings"))
        }
        Ending::Stuck(Failure::Diverged | Failure::NoFiber) => {
            Some(Closure::Partial("Newton's method stops converging along it"))
        }
        Ending::Endless => Some(Closure::Partial("it winds on without closing")),
    };
    let closure = patch.endings.iter().filter_map(closure_at).max();
    let (mut vertices, triangles) = patch.triangulated();
    if vertices.is_empty() {
        vertices.push(*seed);
    }
    let closure = closure.unwrap_or(if patch.is_closed { Closure::Closed } else { UNCHECKED });
    Surface { vertices, triangles, closure, ribs, sphere: None }
}

/// The connections that are not on a surface.
fn off_surface(
    surface: &Surface,
    problem: &Problem,
    connections: &[Solution],
    progress: &Progress,
) -> Result<Vec<Solution>> {
    let lengths = surface.edge_lengths();
    let mark = |batch: &[_], is_on: &mut [_]| mark_on_surface(surface, &lengths, problem, batch, is_on);
    let is_on = progress.quiet().map_batches(Stage::Trace, connections, false, mark)?;
    Ok(connections.iter().zip(is_on).filter(|(_, is_on)| !is_on).map(|(connection, _)| *connection).collect())
}

/// A connection is on a surface if a step along the surface from the nearest vertex, as long as the two are apart, ends
/// at that very connection.
fn mark_on_surface(
    surface: &Surface,
    edge_lengths: &[f64],
    problem: &Problem,
    batch: &[Solution],
    is_on: &mut [bool],
) {
    let mut starts: Batch<(usize, Unknowns)> = Batch::new();
    for (i, connection) in batch.iter().enumerate() {
        let squared_distance = |vertex: &Solution| (vertex.unknowns - connection.unknowns).norm_squared();
        let Some(nearest) = surface.best_vertex(squared_distance) else { continue };
        let vertex = &surface.vertices[nearest];
        is_on[i] = vertex.is_same_as(connection);
        if !is_on[i] && squared_distance(vertex).sqrt() <= 2.0 * edge_lengths[nearest] {
            starts.push((i, vertex.unknowns));
        }
    }
    let mut steps: Batch<(usize, Guess)> = Batch::new();
    problem.refine(starts.iter().map(|&(_, vertex)| Guess::new(vertex)), Effort::CORRECT, |start, result| {
        let (i, vertex) = starts[start];
        if let Some([a, b]) = result.ok().and_then(|found| found.tangent_plane()) {
            let offset = batch[i].unknowns - vertex;
            steps.push((i, Guess::new(vertex + a * a.dot(&offset) + b * b.dot(&offset)).across(a).across(b)));
        }
    });
    problem.refine(steps.iter().map(|(_, guess)| guess.clone()), Effort::CORRECT, |step, result| {
        let (i, _) = steps[step];
        is_on[i] = result.is_ok_and(|found| found.solution.is_same_as(&batch[i]));
    });
}
