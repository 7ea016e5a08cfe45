//! Tells whether connections lie on a traced surface, by stepping along that to them.

use super::net::Surface;
use super::walker::Landing;
use crate::connection::guess::{Effort, Guess};
use crate::connection::problem::Problem;
use crate::connection::solution::Solution;
use crate::connection::unknowns::Unknowns;
use crate::error::Result;
use crate::progress::{Batch, Progress, Stage};

/// The connections that are not on a surface. Those that are, and are planar, become its poles.
pub(super) fn claim(
    surface: &mut Surface,
    problem: &Problem,
    connections: &[Solution],
    progress: &Progress,
) -> Result<Vec<Solution>> {
    /// Between a surface's vertices no flight is longer or shorter by this much than at them.
    const SPARE_TIME: f64 = 0.3;
    let flights = surface.vertices.iter().map(Solution::time_of_flight);
    let span = surface.quickest_flight() - SPARE_TIME..flights.fold(0.0, f64::max) + SPARE_TIME;
    let (alike, mut strays): (Vec<Solution>, Vec<Solution>) =
        connections.iter().partition(|one| span.contains(&one.time_of_flight()));
    for (one, is_on) in alike.iter().zip(are_on(surface, problem, &alike, progress)?) {
        if !is_on {
            strays.push(*one);
        } else if one.is_planar() {
            surface.add_poles([*one]);
        }
    }
    strays.sort_by(|a, b| a.time_of_flight().total_cmp(&b.time_of_flight()));
    Ok(strays)
}

pub(crate) fn are_on(
    surface: &Surface,
    problem: &Problem,
    connections: &[Solution],
    progress: &Progress,
) -> Result<Vec<bool>> {
    Ok(match &surface.mosaic {
        Some(mosaic) => {
            let entered: Vec<_> =
                mosaic.walker.enter(connections, progress)?.into_iter().map(Landing::inside).collect();
            let mut is_on =
                mosaic.holds(&entered.iter().flatten().collect::<Vec<_>>(), progress)?.into_iter();
            entered.iter().map(|one| one.is_some() && is_on.next() == Some(true)).collect()
        }
        None => {
            let lengths = surface.edge_lengths();
            let mark =
                |batch: &[_], is_on: &mut [_]| mark_on_surface(surface, &lengths, problem, batch, is_on);
            progress.quiet().map_batches(Stage::Trace, connections, false, mark)?
        }
    })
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
