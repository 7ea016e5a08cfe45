//! Both slices' meshes, flown to the section and matched there.
//!
//! Each point of a mesh is the start of a leg. Where a leg from one mesh ends close to a leg from the other, there is
//! likely to be a connection. The meshes are made finer around such places, and give up their closest pairs as guesses.

use super::ends::{Hit, SeriesEnds};
use crate::connection::legs::Legs;
use crate::connection::neighbors::{Neighbor, nearest_neighbors};
use crate::connection::side::Side;
use crate::connection::unknowns::Unknowns;
use crate::error::Result;
use crate::progress::{Batch, Progress, Stage};
use crate::slice::{MeshPoint, Mesher, Node};
use std::collections::HashSet;

/// Each re-meshing halves the spacing around one point in this many. A point then has 27 neighbors, many of them
/// shared, so the mesh keeps about its size.
const REMESHED_SHARE: usize = 16;
/// On the section, one mesh may be far coarser than the other: one halving's worth is eight times fewer points. It is
/// first re-meshed alone, up to this often.
const FAR_COARSER: usize = 8;
const MAX_CATCH_UPS: usize = 6;

/// Both slices' meshes on the section.
pub(crate) struct Meshes<'a> {
    ends: &'a SeriesEnds,
    legs: Legs,
    meshers: [Mesher<'a>; 2],
    pub sides: [SideMesh; 2],
}

pub(crate) struct SideMesh {
    pub spacing: f64,
    /// The points of the first mesh.
    pub size: usize,
    /// The nodes of the points that reach the section.
    pub nodes: Vec<Node>,
    pub hits: Vec<Hit>,
    /// Empty if the other side has no hits.
    pub neighbors: Vec<Neighbor>,
}

impl<'a> Meshes<'a> {
    pub fn new(ends: &'a SeriesEnds, legs: &Legs, points: usize, progress: &Progress) -> Result<Self> {
        let meshers = ends.0.each_ref().map(|end| Mesher::new(&end.slice));
        let [departure, arrival] = Side::BOTH.map(|side| {
            let mesher = &meshers[side as usize];
            let spacing = mesher.spacing_for(points);
            SideMesh::new(ends, legs, side, spacing, &mesher.mesh(spacing, progress)?, progress)
        });
        let mut meshes = Self { ends, legs: *legs, sides: [departure?, arrival?], meshers };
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
            departure.neighbors.clear();
            arrival.neighbors.clear();
        }
        Ok(())
    }

    pub(super) fn catch_up(&mut self, progress: &Progress) -> Result<()> {
        for _ in 0..MAX_CATCH_UPS {
            let Some(side) = self.far_coarser() else { break };
            self.remesh(&[side], progress)?;
        }
        Ok(())
    }

    /// The side, if any, of which a handful of points are the nearest to all the other's closest ones.
    fn far_coarser(&self) -> Option<Side> {
        let [arrivals, departures] = self.sides.each_ref().map(|mesh| {
            let nearest = mesh.closest().into_iter().map(|index| mesh.neighbors[index].index);
            nearest.collect::<HashSet<usize>>().len()
        });
        if FAR_COARSER * departures < arrivals {
            Some(Side::Departure)
        } else if FAR_COARSER * arrivals < departures {
            Some(Side::Arrival)
        } else {
            None
        }
    }

    /// Replaces meshes with ones of half the spacing around their closest points.
    pub(super) fn remesh(&mut self, sides: &[Side], progress: &Progress) -> Result<()> {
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
            let finer = SideMesh::new(self.ends, &self.legs, side, spacing, &points, progress)?;
            *mesh = SideMesh { size: mesh.size, ..finer };
        }
        self.find_neighbors(progress)
    }

    /// Each hit with its nearest neighbor, the closest pairs first.
    pub(super) fn close_pairs(&self, tolerance: Option<f64>) -> Vec<Unknowns> {
        let [departure, arrival] = &self.sides;
        let forward =
            departure.neighbors.iter().enumerate().map(|(i, other)| (other.distance, i, other.index));
        let backward =
            arrival.neighbors.iter().enumerate().map(|(i, other)| (other.distance, other.index, i));
        let mut pairs: Vec<_> = forward.chain(backward).collect();
        pairs.retain(|&(distance, ..)| tolerance.is_none_or(|xi| distance <= xi));
        pairs.sort_by(|(a, i, j), (b, k, l)| a.total_cmp(b).then((i, j).cmp(&(k, l))));
        pairs.dedup();
        let unknowns = |&(_, i, j): &(f64, usize, usize)| {
            self.ends.unknowns([departure.hits[i].leg, arrival.hits[j].leg])
        };
        pairs.iter().map(unknowns).collect()
    }
}

impl SideMesh {
    fn new(
        ends: &SeriesEnds,
        legs: &Legs,
        side: Side,
        spacing: f64,
        points: &[MeshPoint],
        progress: &Progress,
    ) -> Result<Self> {
        let hits = progress.map_batches(Stage::Propagate, points, None, |batch, hits| {
            let places: Batch<_> = batch.iter().map(|point| point.coordinates).collect();
            hits.copy_from_slice(&ends.hits(legs, side, &places));
        })?;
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
