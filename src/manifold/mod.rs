//! The center-unstable and center-stable manifolds by the parameterization method (the paper's section 3).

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
