//! The whole set of connections, traced as a surface.
//!
//! One connection goes in, usually a planar one, and a [`Surface`] comes out: a net of connections, and how its tracing
//! ended. The set is most often a sphere whose poles are the two planar connections, so it is traced along meridians from
//! one pole to the other. Where the keep-out sphere cuts it, it is filled in arc by arc as a patch. Further connections,
//! as many as are wanted, are then predicted from the net and checked.

mod chart;
mod closure;
mod descent;
#[cfg(any(test, target_arch = "wasm32"))]
pub(crate) mod drawn;
pub(crate) mod extremes;
mod graze;
mod meridian;
mod net;
mod patch;
mod ribs;
mod routes;
mod sample;
mod sphere;
mod trace;
mod wedge;

#[cfg(test)]
mod tests;

pub(crate) use closure::Closure;
pub(crate) use net::Surface;
pub(crate) use ribs::Ribs;
pub(crate) use routes::routes;
pub(crate) use sample::Places;
pub(crate) use trace::trace_all;
