//! A [`Scenario`] says what to compute, and a [`Study`] computes it, stage by stage, for either front end.

mod answer;
pub(crate) mod atlas;
pub(crate) mod center;
mod landmarks;
mod orbits;
mod polish;
mod reach;
mod request;
pub(crate) mod result;
mod routes;
mod scenario;
mod select;
mod stages;
mod store;
pub(crate) mod text;
pub(crate) mod visitors;
mod workloads;

pub use answer::{Answer, Trajectory};
pub use atlas::{Atlas, AtlasFamily, AtlasSample};
pub use center::{CenterManifold, PeriodicOrbit};
pub use landmarks::{Birth, Landmarks};
pub(crate) use request::Request;
pub use result::{Connection, ConnectionSet, EndOrbit, Property, SearchReport, Status};
pub use routes::{OrbitRange, RouteQuery, Routes};
pub(crate) use scenario::PAPER_ENERGIES;
pub use scenario::{Method, Scenario};
pub use select::Selector;
pub use store::Study;
pub(crate) use visitors::Visitor;
pub use workloads::Workloads;
