//! Connections between two center manifolds (the paper's sections 5 and 6).
//!
//! A [`Problem`] states the shooting equations at one energy. [`planar`] solves them in the plane, [`search`]
//! finds solutions as the paper does, from meshes, and [`Surface`] traces the whole set of them.

mod chart;
mod end;
mod estimate;
mod fates;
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
mod recover;
mod routes;
mod sample;
pub(crate) mod search;
mod section;
mod shooting;
mod sphere;
mod surface;
mod timing;

#[cfg(test)]
mod tests;

pub(crate) use end::End;
pub(crate) use estimate::ErrorModel;
pub(crate) use matching::nearest_neighbors;
pub(crate) use newton::Solution;
pub(crate) use path::Path;
pub(crate) use problem::{Problem, Side, Unknowns};
pub(crate) use routes::Target;
pub(crate) use surface::{Closure, Surface, trace_all};
