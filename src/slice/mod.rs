//! One energy of a center manifold: a deformed three-sphere in s₁…s₄ (the paper's section 4).

mod boundary;
mod integral;
mod mesh;
mod neck;
mod orbit;
mod periodic;
mod portrait;
mod shape;
mod tori;
mod torus;

#[cfg(test)]
mod tests;

pub(crate) use mesh::{MeshPoint, Mesher, Node};
pub(crate) use neck::{Neck, Nudge, Straddle};
pub(crate) use orbit::CenterFlow;
pub(crate) use periodic::Periodic;
pub use periodic::PeriodicFamily;
#[cfg(target_arch = "wasm32")]
pub(crate) use portrait::Portrait;
pub(crate) use shape::{NEGLIGIBLE, Slice};
pub(crate) use tori::{Level, Tori};
pub use torus::OrbitFamily;
pub(crate) use torus::Torus;
