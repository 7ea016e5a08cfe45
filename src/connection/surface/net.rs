//! A traced piece of the set: a net of connections joined by triangles, and how its tracing ended.
//!
//! Every vertex is a checked connection. The triangles only say which are neighbors, so a place inside one is a guess
//! until it is refined.

use super::closure::Closure;
use super::ribs::Ribs;
use super::sphere::Sphere;
use crate::connection::solution::Solution;
use crate::connection::unknowns::Unknowns;

/// A net of connections with its triangles.
#[derive(Debug, Clone)]
pub(crate) struct Surface {
    pub vertices: Vec<Solution>,
    pub triangles: Vec<[usize; 3]>,
    pub closure: Closure,
    #[cfg_attr(
        not(any(test, target_arch = "wasm32")),
        expect(dead_code, reason = "only the page draws them")
    )]
    pub ribs: Ribs,
    /// Where the surface is a sphere, its interpolant.
    pub(super) sphere: Option<Sphere>,
}

impl Surface {
    /// In the unknowns.
    pub fn area(&self) -> f64 {
        self.triangles.iter().map(|triangle| self.triangle_area(triangle, &Unknowns::repeat(1.0))).sum()
    }

    pub(super) fn triangle_area(&self, &[a, b, c]: &[usize; 3], weights: &Unknowns) -> f64 {
        let [u, v] = [b, c].map(|corner| {
            (self.vertices[corner].unknowns - self.vertices[a].unknowns).component_mul(weights)
        });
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
            let length = (self.vertices[a].unknowns - self.vertices[b].unknowns).norm();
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
        self.vertices.retain(is_wanted);
    }
}
