//! The paper's figures, at its energies or any other.
//!
//! The [`catalog`] names each figure and its drawer. A drawer computes what it needs through a [`job`], and describes the
//! figure as a [`sheet`] of plain data, which [`draw`] turns into SVG.

mod accuracy;
mod catalog;
mod draw;
mod family;
mod flights;
mod geometry;
mod job;
mod overview;
mod sets;
mod sheet;
mod solid;

pub use catalog::Figure;
