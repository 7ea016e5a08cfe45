//! The paper's figures, at its energies or any other.
//!
//! Each is described as a [`sheet::Sheet`] of plain data, which [`draw`] hands to plotters.

mod accuracy;
mod catalog;
mod draw;
mod flights;
mod geometry;
mod overview;
mod sets;
mod sheet;
mod solid;

pub use catalog::Figure;
