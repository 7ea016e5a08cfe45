//! One energy of a center manifold, seen through its series (the paper's section 4).
//!
//! A center manifold is all the orbits that stay near a libration point, and the series give it four coordinates, s₁…s₄.
//! Those of one energy form a deformed three-sphere, a [`Slice`]. This folder measures its shape, meshes it, and follows
//! orbits on it.

mod boundary;
mod center_flow;
mod mesh;
mod shape;

#[cfg(test)]
mod tests;

pub(crate) use boundary::boundary;
pub(crate) use center_flow::CenterFlow;
pub(crate) use mesh::{MeshPoint, Mesher, Node};
pub(crate) use shape::{NEGLIGIBLE, Slice};
