//! Connections between two center manifolds (the paper's sections 5 and 6).
//!
//! A [`Problem`] states the shooting equations at one energy. [`planar`] solves them in the plane, [`search`]
//! finds solutions as the paper does, from meshes, and [`Surface`] traces the whole set of them.

mod chart;
mod end;
mod estimate;
mod grid;
mod matching;
mod meridian;
mod min_norm;
mod newton;
mod optimize;
mod patch;
mod path;
pub(crate) mod planar;
mod problem;
mod sample;
pub(crate) mod search;
mod shooting;
mod sphere;
mod surface;

#[cfg(test)]
mod tests;

pub(crate) use end::End;
pub(crate) use estimate::ErrorModel;
pub(crate) use newton::Solution;
#[cfg(target_arch = "wasm32")]
pub(crate) use path::Path;
pub(crate) use problem::{Problem, Side, Unknowns};
pub(crate) use surface::{Closure, Surface, trace_all};
