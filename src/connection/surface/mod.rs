//! The whole set of connections, traced as a surface.
//!
//! One connection goes in, usually a planar one, and a [`Surface`] comes out: a net of connections, and how its tracing
//! ended. The set is most often a sphere whose poles are the two planar connections, so it is traced along meridians from
//! one pole to the other. Any other is covered with disks, as a mosaic, up to its edges. Further connections,
//! as many as are wanted, are then predicted from the net and checked.

mod chart;
mod descent;
mod disks;
#[cfg(any(test, target_arch = "wasm32"))]
pub(crate) mod drawn;
mod edge;
pub(crate) mod extremes;
mod graze;
pub(crate) mod membership;
mod meridian;
mod mosaic;
mod net;
mod ribs;
mod routes;
mod sample;
mod sounded;
mod soundings;
mod sphere;
mod trace;
mod walker;

#[cfg(test)]
mod tests;

pub(crate) use edge::Edge;
pub(crate) use net::Surface;
pub(crate) use ribs::Ribs;
pub(crate) use routes::routes;
pub(crate) use sample::Places;
pub(crate) use sounded::Sounded;
pub(crate) use trace::Tracer;
