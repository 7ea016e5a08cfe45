//! Heteroclinic connections between the libration points L1 and L2 of the restricted three-body problem.
//!
// Only rustdoc reads the README, so that an edit to it rebuilds nothing.
#![cfg_attr(any(doc, doctest), doc = include_str!("../README.md"))]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

// Each module imports only from those above it.
mod error;
mod progress;
mod text;

mod model;

mod series;

mod flow;

mod manifold;

mod slice;

mod orbit;

mod chain;
mod connection;

mod transfer;

mod ephemeris;

mod itinerary;

mod scenario;

mod keys;

mod study;

mod exchange;

mod figure;

#[cfg(any(not(target_arch = "wasm32"), feature = "bench"))]
mod bench;

#[cfg(target_arch = "wasm32")]
mod web;

#[cfg(test)]
mod testing;

pub use ephemeris::{Forces, TimeSystem};
pub use error::Error;
pub use exchange::{MAX_FILE_BYTES, OrbitCatalog, TableOptions, Track};
pub use figure::Figure;
pub use itinerary::{Axes, Burn, Itinerary, MissionLeg, Part, RealPlane, Shadow, ShadowKind};
pub use keys::{Command, Settings};
pub use manifold::{Expansion, ExpansionReader};
pub use model::{Frame, Point, Resonance, System, Via};
pub use orbit::{Bifurcation, OrbitFamily, PeriodicFamily};
pub use progress::{Progress, Stage};
pub use scenario::{
    Atlas, AtlasFamily, AtlasSample, Birth, CatalogOrbit, Connection, ConnectionSet, DescribedOrbit,
    EndOrbit, EphemerisFlight, EphemerisQuery, Export, Format, JacobiConvention, Journey, JourneyPart,
    JourneyQuery, KeplerOrbit, Landmarks, Method, OemVersion, OrbitChoice, OrbitRange, Orbits, ParkingOrbit,
    PeriodicOrbit, Piece, Plane, Property, RouteQuery, Routes, Scenario, SearchReport, Selector, Status,
    Trajectory, Transfer, TransferOrbit, TransferQuery, Transfers, Units,
};
pub use study::{Answer, CenterManifold, Study};
pub use transfer::Limit;

// What the front ends make their flags and arguments from.
#[doc(hidden)]
pub use keys::{Key, KeyGroup};

// What Python pickles its results with.
#[doc(hidden)]
pub use exchange::Packed;

#[cfg(any(not(target_arch = "wasm32"), feature = "bench"))]
#[doc(hidden)]
pub use bench::Workloads;
