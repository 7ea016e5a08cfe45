//! The stages that lead from a question to its answer, for either front end.
//!
//! [`Study`] is the way in. It keeps the series in a [`store`], and hands each question on: [`method`] computes the set of
//! one energy, [`answer`] is that set and what can be asked of it afterwards, [`sweep`] goes over all energies, and `live` predicts
//! the routes for a moving slider.

#[cfg(feature = "cache")]
mod cache;

pub(crate) mod store;

mod budget;

pub(crate) mod real_sky;

pub(crate) mod listed;

pub(crate) mod mass_ratio;

pub(crate) mod members;

pub(crate) mod periodic;

pub(crate) mod tori;

pub(crate) mod describe;

pub(crate) mod imported;

pub(crate) mod transfers;

mod transfer_ends;
mod transfer_flight;
mod transfer_words;

pub(crate) mod answer;

pub(crate) mod portrait;

pub(crate) mod center;

pub(crate) mod maps;

pub(crate) mod method;

pub(crate) mod torus_routes;

pub(crate) mod route_search;

pub(crate) mod chain;

pub(crate) mod mission;

pub(crate) mod journey;

pub(crate) mod track;

pub(crate) mod sweep;

#[cfg(any(test, target_arch = "wasm32"))]
pub(crate) mod live;

#[cfg(any(test, target_arch = "wasm32"))]
pub(crate) mod toss;

#[cfg(any(test, target_arch = "wasm32"))]
pub(crate) mod plan;

mod entry;

pub use answer::Answer;
pub use center::CenterManifold;
pub use entry::Study;
