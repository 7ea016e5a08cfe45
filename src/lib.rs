#![doc = include_str!("../README.md")]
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

#[cfg(target_arch = "wasm32")]
mod web;

#[cfg(test)]
mod testing;

pub use error::Error;
pub use manifold::{Expansion, ExpansionReader};
pub use model::{Frame, Point, System};
pub use progress::{Progress, Stage};
#[doc(hidden)]
pub use study::Workloads;
pub use study::{
    Answer, Connection, ConnectionSet, Method, Scenario, SearchReport, Status, Study, Trajectory,
};
