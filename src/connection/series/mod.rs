//! Ends given by series, as in the paper.
//!
//! Each leg starts on a fiber of its center manifold, at a place s₁…s₄ that the series turn into a state, and flies for
//! some time. Those five numbers a leg are the unknowns, and the equations say that the legs meet on the section.
//! [`SeriesEnds`] is that formulation. The mesh [`search`] and the regular [`grid`] need s₁…s₄, so they are here too.

mod end;
mod ends;
mod grid;
mod meshes;
mod multiple;
pub(crate) mod search;
mod shooting;

#[cfg(test)]
mod tests;

pub(crate) use ends::SeriesEnds;
pub(crate) use grid::grid;
pub(crate) use meshes::Meshes;
