//! Heteroclinic connections between the libration points L1 and L2 of the restricted three-body problem.
//!
// Only rustdoc reads the README, so that an edit to it rebuilds nothing.
#![cfg_attr(any(doc, doctest), doc = include_str!("../README.md"))]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

// Each module imports only from those above it.
mod error;
mod progress;

mod model;

mod series;

mod flow;

mod manifold;

mod slice;

mod connection;

mod study;

mod exchange;

mod figure;

#[cfg(target_arch = "wasm32")]
mod web;

#[cfg(test)]
mod testing;

pub use error::Error;
pub use exchange::{CatalogOrbit, Export, Format, MAX_FILE_BYTES, OrbitCatalog, Units};
pub use figure::Figure;
pub use manifold::{Expansion, ExpansionReader};
pub use model::{Frame, Point, System};
pub use progress::{Progress, Stage};
pub use slice::{OrbitFamily, PeriodicFamily};
#[doc(hidden)]
pub use study::Workloads;
pub use study::{
    Answer, Atlas, AtlasFamily, AtlasSample, Birth, CenterManifold, Connection, ConnectionSet, EndOrbit,
    Landmarks, Method, OrbitRange, PeriodicOrbit, Property, RouteQuery, Routes, Scenario, SearchReport,
    Selector, Status, Study, Trajectory,
};
