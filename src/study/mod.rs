//! A [`Scenario`] says what to compute, and a [`Study`] computes it, stage by stage, for either front end.

mod answer;
pub(crate) mod center;
mod landmarks;
mod reach;
mod request;
mod result;
mod scenario;
mod stages;
mod store;
pub(crate) mod text;
mod workloads;

pub use answer::{Answer, Trajectory};
pub use center::{CenterManifold, PeriodicOrbit};
pub use landmarks::{Birth, Landmarks};
pub(crate) use request::Request;
pub use result::{Connection, ConnectionSet, Property, SearchReport, Status};
pub(crate) use scenario::PAPER_ENERGIES;
pub use scenario::{Method, Scenario};
pub use store::Study;
pub use workloads::Workloads;
