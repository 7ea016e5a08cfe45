//! The center-unstable and center-stable manifolds by the parameterization method (the paper's section 3).
//!
//! The orbits that stay near L1 or L2 for ever form the point's center manifold. The trajectories that drift away
//! from them form its center-unstable manifold, and those that settle onto them its center-stable one. A connection
//! lies on one of each.
//!
//! A system, a point and an order go in, and an [`Expansion`] comes out. It is two power series in s₁…s₅: W, which
//! gives the state at those coordinates, and f, which gives their rate of change. It serves every energy, so it is
//! computed once and can be kept in a file. [`Manifold`] is its form for evaluating.

mod expansion;
mod field_terms;
mod file;
mod orbit_error;
mod prepared;
mod solver;
mod style;

#[cfg(test)]
mod tests;

pub use expansion::Expansion;
pub use file::ExpansionReader;
pub(crate) use orbit_error::ReducedFlow;
pub(crate) use prepared::{Branch, FIBER_OFFSET, Manifold};
