//! One energy of a center manifold: a deformed three-sphere in s₁…s₄ (the paper's section 4).

mod mesh;
mod orbit;
mod shape;

#[cfg(test)]
mod tests;

pub(crate) use mesh::{MeshPoint, Mesher, Node};
pub(crate) use orbit::CenterFlow;
pub(crate) use shape::{NEGLIGIBLE, Slice};
