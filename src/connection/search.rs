//! The paper's search: mesh both slices, match them on the section, mesh again around the close pairs, and
//! refine those.

use super::matching::{Hit, Neighbor, nearest_neighbors};
use super::newton::{Effort, Guess, merge_duplicates};
use super::{Problem, Side, Solution, Unknowns};
use crate::error::Result;
use crate::progress::{BATCH, Progress, Stage};
use crate::slice::{MeshPoint, Mesher, Node};
use arrayvec::ArrayVec;
use std::collections::HashSet;

/// Free states on each leg. With two, no segment magnifies an error more than about tenfold.
const NODES: usize = 2;

/// Each re-meshing halves the spacing around one point in this many, which keeps the mesh about its size.
const REMESHED_SHARE: usize = 16;
const REMESHINGS: usize = 2;
/// On the section, one mesh may be far coarser than the other. It is first re-meshed alone, up to this often.
const MAX_CATCH_UPS: usize = 6;

/// The search gives up after trying this many pairs for each connection wanted.
const PAIRS_PER_CONNECTION: usize = 8;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Settings {
    /// About how many points each slice gets.
    pub mesh_points: usize,
    /// ξ: if given, every pair this close is refined, and no other.
    pub match_tolerance: Option<f64>,
    /// Otherwise the closest pairs are, until there are this many connections.
    pub count: usize,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Findings {
    pub solutions: Vec<Solution>,
    /// Of the first mesh of each slice.
    pub mesh_points: [usize; 2],
    pub guesses: usize,
    /// Guesses that did not converge to a connection outside the keep-out sphere.
    pub dropped: usize,
}

/// The mesh search: pairs of trajectories that nearly meet on the section, refined until they do.
pub(crate) fn search(problem: &Problem, settings: Settings, progress: &Progress) -> Result<Findings> {
    let mut meshes = Meshes::new(problem, settings.mesh_points, progress)?;
    let mesh_points = meshes.sides.each_ref().map(|side| side.size);
    meshes.catch_up(progress)?;
    for _ in 0..REMESHINGS {
        meshes.remesh(&Side::BOTH, progress)?;
    }
    let guesses = meshes.close_pairs(settings.match_tolerance);
    Ok(Findings { mesh_points, ..refine_pairs(problem, &guesses, settings, progress)? })
}

/// The residual at each of Newton's iterations, from the closest pair of two coarse meshes.
#[cfg(target_arch = "wasm32")]
pub(crate) fn newton_history(problem: &Problem, progress: &Progress) -> Result<Vec<f64>> {
    let mut meshes = Meshes::new(problem, 2000, progress)?;
    meshes.catch_up(progress)?;
    let history = |pair: &Unknowns| {
        let (mut guess, mut residuals) = (problem.with_nodes::<NODES>(&[*pair])[0].clone(), Vec::new());
        for _ in 0..Effort::CORRECT.iterations {
            problem.shoot(&[guess.iterate], true, &mut |_, shot| {
                residuals.push(shot.residual);
                shot.jacobian.iter().for_each(|jacobian| _ = guess.advance(&shot, jacobian));
            });
            if residuals.last()? <= &super::newton::TOLERANCE {
                return Some(residuals);
            }
        }
        None
    };
    Ok(meshes.close_pairs(None).iter().take(BATCH).find_map(history).unwrap_or_default())
}

/// Both slices' meshes on the section.
pub(crate) struct Meshes<'a> {
    problem: &'a Problem,
    meshers: [Mesher<'a>; 2],
    pub sides: [SideMesh; 2],
}

pub(crate) struct SideMesh {
    pub spacing: f64,
    size: usize,
    /// Of the points that reach the section.
    pub nodes: Vec<Node>,
    pub hits: Vec<Hit>,
    /// Empty if the other side has no hits.
    pub neighbors: Vec<Neighbor>,
}

impl<'a> Meshes<'a> {
    pub fn new(problem: &'a Problem, points: usize, progress: &Progress) -> Result<Self> {
        let meshers = problem.ends.each_ref().map(|end| Mesher::new(&end.slice));
        let [departure, arrival] = Side::BOTH.map(|side| {
            let mesher = &meshers[side as usize];
            let spacing = mesher.spacing_for(points);
            SideMesh::new(problem, side, spacing, &mesher.mesh(spacing, progress)?, progress)
        });
        let mut meshes = Self { problem, sides: [departure?, arrival?], meshers };
        meshes.find_neighbors(progress)?;
        Ok(meshes)
    }

    fn find_neighbors(&mut self, progress: &Progress) -> Result<()> {
        let [departure, arrival] = &mut self.sides;
        if !departure.hits.is_empty() && !arrival.hits.is_empty() {
            let [leaving, arriving] = [&departure.hits, &arrival.hits]
                .map(|hits| hits.iter().map(|hit| hit.state).collect::<Vec<_>>());
            departure.neighbors = nearest_neighbors(&leaving, &arriving, progress)?;
            arrival.neighbors = nearest_neighbors(&arriving, &leaving, progress)?;
        } else {
            (departure.neighbors, arrival.neighbors) = Default::default();
        }
        Ok(())
    }

    fn catch_up(&mut self, progress: &Progress) -> Result<()> {
        for _ in 0..MAX_CATCH_UPS {
            let Some(side) = self.far_coarser() else { break };
            self.remesh(&[side], progress)?;
        }
        Ok(())
    }

    /// The side, if any, of which a handful of points are the nearest to all the other's closest ones.
    fn far_coarser(&self) -> Option<Side> {
        let [arrivals, departures] = self.sides.each_ref().map(|mesh| {
            mesh.closest()
                .into_iter()
                .map(|index| mesh.neighbors[index].index)
                .collect::<HashSet<usize>>()
                .len()
        });
        [(Side::Departure, departures, arrivals), (Side::Arrival, arrivals, departures)]
            .into_iter()
            .find_map(|(side, own, other)| (8 * own < other).then_some(side))
    }

    /// Replaces meshes with ones of half the spacing around their closest points.
    fn remesh(&mut self, sides: &[Side], progress: &Progress) -> Result<()> {
        for &side in sides {
            let mesh = &mut self.sides[side as usize];
            let around = |[i, j, k]: Node| {
                (0..27).map(move |n| [2 * i + n / 9 - 1, 2 * j + n / 3 % 3 - 1, 2 * k + n % 3 - 1])
            };
            let mut nodes: Vec<Node> =
                mesh.closest().into_iter().flat_map(|index| around(mesh.nodes[index])).collect();
            nodes.sort_unstable();
            nodes.dedup();
            let spacing = 0.5 * mesh.spacing;
            let points = self.meshers[side as usize].mesh_at(&nodes, spacing, progress)?;
            *mesh = SideMesh {
                size: mesh.size,
                ..SideMesh::new(self.problem, side, spacing, &points, progress)?
            };
        }
        self.find_neighbors(progress)
    }

    /// Each hit with its nearest neighbor, the closest pairs first.
    fn close_pairs(&self, tolerance: Option<f64>) -> Vec<Unknowns> {
        let [departure, arrival] = &self.sides;
        let forward =
            departure.neighbors.iter().enumerate().map(|(i, other)| (other.distance, i, other.index));
        let backward =
            arrival.neighbors.iter().enumerate().map(|(i, other)| (other.distance, other.index, i));
        let mut pairs: Vec<_> =
            forward.chain(backward).filter(|pair| tolerance.is_none_or(|xi| pair.0 <= xi)).collect();
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0).then((a.1, a.2).cmp(&(b.1, b.2))));
        pairs.dedup();
        pairs
            .iter()
            .map(|&(_, i, j)| self.problem.unknowns_of([departure.hits[i], arrival.hits[j]]))
            .collect()
    }
}

impl SideMesh {
    fn new(
        problem: &Problem,
        side: Side,
        spacing: f64,
        points: &[MeshPoint],
        progress: &Progress,
    ) -> Result<Self> {
        let hits = problem.section_hits(side, points, |point| point.coordinates, progress)?;
        let (nodes, hits) =
            points.iter().zip(hits).filter_map(|(point, hit)| Some((point.node, hit?))).unzip();
        Ok(Self { spacing, size: points.len(), nodes, hits, neighbors: Vec::new() })
    }

    /// The hits around which it would be re-meshed.
    fn closest(&self) -> Vec<usize> {
        let mut closest: Vec<usize> = (0..self.neighbors.len()).collect();
        closest.sort_by(|&a, &b| self.neighbors[a].distance.total_cmp(&self.neighbors[b].distance));
        closest.truncate(self.size.div_ceil(REMESHED_SHARE));
        closest
    }
}

fn refine_pairs(
    problem: &Problem,
    guesses: &[Unknowns],
    settings: Settings,
    progress: &Progress,
) -> Result<Findings> {
    let (wanted, limit) = match settings.match_tolerance {
        Some(_) => (guesses.len(), guesses.len()),
        None => (settings.count, guesses.len().min(PAIRS_PER_CONNECTION * settings.count)),
    };
    let mut found = Findings::default();
    while found.solutions.len() < wanted && found.guesses < limit {
        let next =
            &guesses[found.guesses..limit.min(found.guesses + (wanted - found.solutions.len()).max(BATCH))];
        let results = progress.map_batches(Stage::Refine, next, None, |batch, solutions| {
            refine_batch(problem, batch, solutions)
        })?;
        found.guesses += next.len();
        found.dropped += results.iter().filter(|result| result.is_none()).count();
        found.solutions.extend(results.into_iter().flatten());
        merge_duplicates(&mut found.solutions);
    }
    Ok(found)
}

/// Refines by multiple shooting, then flies each leg in one piece, so that what is reported is one trajectory's.
fn refine_batch(problem: &Problem, starts: &[Unknowns], solutions: &mut [Option<Solution>]) {
    let mut converged: ArrayVec<(usize, Unknowns), BATCH> = ArrayVec::new();
    problem.refine(problem.with_nodes::<NODES>(starts).into_iter(), Effort::SEARCH, |i, result| {
        converged.extend(result.ok().map(|found| (i, found.solution.unknowns)));
    });
    problem.refine(
        converged.iter().map(|&(_, unknowns)| Guess::new(unknowns)),
        Effort::CHECK,
        |i, result| {
            solutions[converged[i].0] =
                result.ok().map(|found| found.solution).filter(|solution| problem.allows(solution));
        },
    );
}
