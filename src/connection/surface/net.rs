//! A traced piece of the set: a net of connections joined by triangles, and how its tracing ended.
//!
//! Every vertex is a checked connection. The triangles only say which are neighbors, so a place inside one is a guess
//! until it is refined.

use super::edge::Edge;
use super::mosaic::Mosaic;
use super::ribs::Ribs;
use super::sphere::Sphere;
use crate::connection::guess::{Effort, Guess};
use crate::connection::problem::Problem;
use crate::connection::solution::Solution;
use crate::connection::unknowns::Unknowns;
use crate::error::Result;
use crate::progress::{Progress, Stage};
use std::collections::BTreeSet;
use std::sync::Arc;

/// A net of connections with its triangles.
#[derive(Clone)]
pub(crate) struct Surface {
    pub vertices: Vec<Solution>,
    pub triangles: Vec<[usize; 3]>,
    /// Its planar connections.
    pub poles: Vec<Solution>,
    /// None if it is closed.
    pub edges: BTreeSet<Edge>,
    /// It was not followed to connections that take longer.
    pub longest_flight: f64,
    pub ribs: Ribs,
    /// Where the surface is a sphere, its interpolant.
    pub(super) sphere: Option<Sphere>,
    /// Otherwise its disks, of which the first lie around its vertices.
    pub(super) mosaic: Option<Arc<Mosaic>>,
}

impl Surface {
    /// Whether the set goes on beyond one of its edges.
    pub fn is_partial(&self) -> bool {
        self.edges.iter().any(|edge| edge.is_failure())
    }

    /// The other numbers of crossings that are known to lie beyond its edges.
    pub fn crossings_beyond_grazes(&self) -> impl Iterator<Item = u32> {
        self.edges.iter().filter_map(|edge| if let Edge::Graze(crossings) = edge { *crossings } else { None })
    }

    /// Those that it has already are left out.
    pub(super) fn add_poles(&mut self, poles: impl IntoIterator<Item = Solution>) {
        for pole in poles {
            if !self.poles.iter().any(|known| known.is_same_as(&pole)) {
                self.poles.push(pole);
            }
        }
    }

    /// It takes on a mosaic's net.
    pub(super) fn set_mosaic(&mut self, mosaic: Mosaic) {
        self.vertices = mosaic.footholds.iter().map(|foothold| foothold.solution).collect();
        self.triangles.clone_from(&mosaic.triangles);
        self.edges.clone_from(&mosaic.edges);
        self.mosaic = Some(Arc::new(mosaic));
    }

    /// Takes in another surface if the two cross, and returns whether they do.
    pub(super) fn absorb(&mut self, other: &Self) -> bool {
        let both = self.mosaic.as_ref().zip(other.mosaic.as_ref());
        let Some(joined) = both.and_then(|(own, its)| own.joined_with(its)) else { return false };
        let edges = &self.edges | &other.edges;
        self.set_mosaic(joined);
        self.edges = edges;
        self.add_poles(other.poles.iter().copied());
        true
    }

    pub fn is_sphere(&self) -> bool {
        self.sphere.is_some()
    }

    /// Among its vertices.
    pub fn quickest_flight(&self) -> f64 {
        self.vertices.iter().map(Solution::time_of_flight).fold(f64::INFINITY, f64::min)
    }

    /// Its mosaic, if that steps by strands.
    pub(super) fn by_strands(&self) -> Option<&Mosaic> {
        self.mosaic.as_deref().filter(|mosaic| mosaic.walker.shooting.is_some())
    }

    /// Whether a connection lies before its edges.
    pub(super) fn allows(&self, problem: &Problem, solution: &Solution) -> bool {
        problem.allows(solution) && solution.time_of_flight() <= self.longest_flight
    }

    /// Where a vertex is, in coordinates in which the surface is smooth.
    pub(super) fn place(&self, vertex: usize) -> &Unknowns {
        let on_mosaic = self.mosaic.as_ref().and_then(|mosaic| mosaic.footholds.get(vertex));
        on_mosaic.map_or(&self.vertices[vertex].unknowns, |foothold| &foothold.place)
    }

    /// The connections at places in its triangles, each given by the weights of its corners.
    pub(super) fn in_triangles(
        &self,
        problem: &Problem,
        places: &[(usize, [f64; 3])],
        progress: &Progress,
    ) -> Result<Vec<Option<Solution>>> {
        let Some(mosaic) = self.by_strands() else {
            let guess = |&(triangle, weights): &(usize, _)| {
                Guess::new(self.blend(&self.triangles[triangle], weights))
            };
            return problem.refine_all(places, guess, Effort::CORRECT, Stage::Sample, progress);
        };
        let from_nearest = |&(triangle, weights): &(usize, [f64; 3])| {
            let corners = self.triangles[triangle].map(|corner| &mosaic.footholds[corner]);
            let place: Unknowns =
                corners.iter().zip(weights).map(|(corner, weight)| corner.place * weight).sum();
            let from = corners[nalgebra::Vector3::from(weights).imax()];
            (from, from.axes.tr_mul(&(place - from.place)))
        };
        let landings = mosaic.walker.step(&places.iter().map(from_nearest).collect::<Vec<_>>(), progress)?;
        Ok(landings.into_iter().map(|landing| Some(landing.inside()?.solution)).collect())
    }

    /// Among its [places](Self::place).
    pub fn area(&self) -> f64 {
        self.triangles.iter().map(|triangle| self.triangle_area(triangle, &Unknowns::repeat(1.0))).sum()
    }

    pub(super) fn triangle_area(&self, &[a, b, c]: &[usize; 3], weights: &Unknowns) -> f64 {
        let [u, v] = [b, c].map(|corner| (self.place(corner) - self.place(a)).component_mul(weights));
        0.5 * (u.norm_squared() * v.norm_squared() - u.dot(&v).powi(2)).max(0.0).sqrt()
    }

    /// The unknowns at each triangle's corners.
    pub fn corners(&self) -> impl Iterator<Item = [Unknowns; 3]> {
        self.triangles.iter().map(|triangle| triangle.map(|corner| self.vertices[corner].unknowns))
    }

    /// A place in a triangle, given by the weights of its corners.
    pub(super) fn blend(&self, corners: &[usize; 3], weights: [f64; 3]) -> Unknowns {
        corners.iter().zip(weights).map(|(&corner, weight)| self.vertices[corner].unknowns * weight).sum()
    }

    /// For each vertex, the length of the longest edge that meets it.
    pub(super) fn edge_lengths(&self) -> Vec<f64> {
        let mut lengths = vec![0.0_f64; self.vertices.len()];
        for [a, b] in self.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]) {
            let length = (self.place(a) - self.place(b)).norm();
            (lengths[a], lengths[b]) = (lengths[a].max(length), lengths[b].max(length));
        }
        lengths
    }

    /// The vertex at which `cost` is least.
    pub(super) fn best_vertex(&self, cost: impl Fn(&Solution) -> f64) -> Option<usize> {
        self.vertices.iter().map(cost).enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index)
    }

    /// Drops the vertices that are not wanted, and the triangles that meet them.
    pub(super) fn retain(&mut self, is_wanted: impl Fn(&Solution) -> bool) {
        let kept: Vec<usize> = (0..self.vertices.len()).filter(|&i| is_wanted(&self.vertices[i])).collect();
        let renumbered = |&[a, b, c]: &[usize; 3]| {
            Some([kept.binary_search(&a).ok()?, kept.binary_search(&b).ok()?, kept.binary_search(&c).ok()?])
        };
        self.triangles = self.triangles.iter().filter_map(renumbered).collect();
        self.vertices.retain(&is_wanted);
        self.poles.retain(is_wanted);
    }
}
