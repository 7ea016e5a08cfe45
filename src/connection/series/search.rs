//! The paper's search (its section 5): mesh both slices, match them on the section, mesh again around the close pairs,
//! and refine those. It needs no starting point, and gives connections scattered over the set.

use super::ends::SeriesEnds;
use super::meshes::Meshes;
use super::multiple;
use crate::connection::guess::{Effort, Guess};
use crate::connection::problem::Problem;
use crate::connection::side::Side;
use crate::connection::solution::{Solution, merge_duplicates};
use crate::connection::unknowns::Unknowns;
use crate::error::Result;
use crate::progress::{BATCH, Batch, Progress, Stage};

/// Set by trial: after so many re-meshings, the connections from 20,000 points a slice cover the set at the paper's nine energies.
const REMESHINGS: usize = 2;
/// The search gives up after trying this many pairs for each connection wanted. Where there is a set, most converge.
const PAIRS_PER_CONNECTION: usize = 8;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Settings {
    /// About how many points each slice gets.
    pub mesh_points: usize,
    /// ξ: if given, every pair this close is refined, and no other.
    pub match_tolerance: Option<f64>,
    /// Without a tolerance, the closest pairs are refined until there are this many connections.
    pub count: usize,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct MeshFindings {
    pub solutions: Vec<Solution>,
    /// The size of the first mesh of each slice.
    pub mesh_points: [usize; 2],
    pub guesses: usize,
    /// Guesses that did not converge to a connection outside the keep-out sphere.
    pub dropped: usize,
}

/// The mesh search: pairs of trajectories that nearly meet on the section, refined until they do.
pub(crate) fn search(
    problem: &Problem,
    ends: &SeriesEnds,
    settings: Settings,
    progress: &Progress,
) -> Result<MeshFindings> {
    let mut meshes = Meshes::new(ends, &problem.legs, settings.mesh_points, progress)?;
    let mesh_points = meshes.sides.each_ref().map(|side| side.size);
    meshes.catch_up(progress)?;
    for _ in 0..REMESHINGS {
        meshes.remesh(&Side::BOTH, progress)?;
    }
    let guesses = meshes.close_pairs(settings.match_tolerance);
    Ok(MeshFindings { mesh_points, ..refine_pairs(problem, ends, &guesses, settings, progress)? })
}

/// One of Newton's iterations.
#[cfg(target_arch = "wasm32")]
pub(crate) struct NewtonStep {
    pub residual: f64,
    /// The pieces of the departure's leg and of the arrival's, each from the fiber toward the section.
    pub pieces: [Vec<crate::flow::DenseFlight>; 2],
}

/// Newton's iterations from the closest pair of two coarse meshes.
#[cfg(target_arch = "wasm32")]
pub(crate) fn newton_history(
    problem: &Problem,
    ends: &SeriesEnds,
    progress: &Progress,
) -> Result<Vec<NewtonStep>> {
    /// The first is so coarse that its gap can be seen, but may have no pair that converges.
    const MESH_POINTS: [usize; 3] = [250, 700, 2000];
    const MOST_SHOWN: usize = 8;
    for points in MESH_POINTS {
        let mut meshes = Meshes::new(ends, &problem.legs, points, progress)?;
        meshes.catch_up(progress)?;
        for pair in meshes.close_pairs(None).into_iter().take(BATCH) {
            let mut steps = Vec::new();
            let converged = multiple::refine(
                &ends.0,
                &problem.legs,
                &multiple::with_nodes(&ends.0, &problem.legs, &[pair]),
                &mut |iterate, residual| {
                    let pieces = crate::connection::Side::BOTH
                        .map(|side| multiple::pieces(&ends.0, &problem.legs, iterate, side));
                    steps.push(NewtonStep { residual, pieces });
                },
            );
            if converged[0].is_some() && steps.len() <= MOST_SHOWN {
                return Ok(steps);
            }
        }
    }
    Ok(Vec::new())
}

fn refine_pairs(
    problem: &Problem,
    ends: &SeriesEnds,
    guesses: &[Unknowns],
    settings: Settings,
    progress: &Progress,
) -> Result<MeshFindings> {
    let (wanted, limit) = match settings.match_tolerance {
        Some(_) => (guesses.len(), guesses.len()),
        None => (settings.count, guesses.len().min(PAIRS_PER_CONNECTION * settings.count)),
    };
    let mut found = MeshFindings::default();
    while found.solutions.len() < wanted && found.guesses < limit {
        let next =
            &guesses[found.guesses..limit.min(found.guesses + (wanted - found.solutions.len()).max(BATCH))];
        let results = progress.map_batches(Stage::Refine, next, None, |batch, solutions| {
            refine_batch(problem, ends, batch, solutions)
        })?;
        found.guesses += next.len();
        found.dropped += results.iter().filter(|result| result.is_none()).count();
        found.solutions.extend(results.into_iter().flatten());
        merge_duplicates(&mut found.solutions);
    }
    Ok(found)
}

/// Refines by multiple shooting, then flies each leg in one piece, so that what is reported is one trajectory's.
fn refine_batch(problem: &Problem, ends: &SeriesEnds, starts: &[Unknowns], found: &mut [Option<Solution>]) {
    let starts = multiple::with_nodes(&ends.0, &problem.legs, starts);
    let converged = multiple::refine(&ends.0, &problem.legs, &starts, &mut |_, _| {});
    let indices: Batch<usize> = (0..starts.len()).filter(|&i| converged[i].is_some()).collect();
    problem.refine(converged.into_iter().flatten().map(Guess::new), Effort::CHECK, |i, result| {
        found[indices[i]] = result.ok().map(|one| one.solution).filter(|solution| problem.allows(solution));
    });
}
