//! The spatial circular restricted three-body problem (the paper's section 2).
//!
//! A craft of no mass coasts near two bodies that circle each other. Seen from a frame that turns with them, both
//! stand still, and there are five libration points where the craft could rest too. A [`System`] names the two
//! bodies. From it come the equations of motion ([`Field`]), the points, and the linear motion near L1 and L2
//! ([`Eigenbasis`]), on which everything else builds.
//!
//! Three sets of coordinates appear:
//!
//! | Name | Origin | State |
//! | --- | --- | --- |
//! | `paper` | barycenter; large body at x = μ, small body at μ − 1 | position, and momenta px = ẋ − y, py = ẏ + x, pz = ż |
//! | `jpl` | barycenter; the `paper` frame turned by half a turn about z | position and velocity |
//! | local | the small body, axes as in `paper`, lengths divided by (μ/μ_Earth–Moon)^⅓ | position and momenta |
//!
//! Every computation is done in local coordinates. There each system is about the size of the Earth–Moon
//! one, so one set of tolerances serves all, and the section x = μ − 1 is the plane x = 0.
//! The Jacobi constant is C = −2h, with no added μ(1 − μ).

mod body;
mod eigenbasis;
mod field;
mod frames;
mod kepler;
mod points;
mod scales;
mod state;
mod system;
mod via;
#[cfg(any(test, target_arch = "wasm32"))]
mod zero_velocity;

#[cfg(test)]
mod tests;

pub(crate) use body::{Body, Relative};
pub(crate) use eigenbasis::Eigenbasis;
pub(crate) use field::Field;
pub use frames::Frame;
pub use kepler::Resonance;
pub(crate) use kepler::greatest_common_divisor;
pub use points::Point;
pub(crate) use scales::Scales;
pub(crate) use state::{State, from_velocities, is_planar, mirrored, reversed, to_velocities};
pub use system::System;
pub(crate) use system::SystemParts;
pub use via::Via;
#[cfg(target_arch = "wasm32")]
pub(crate) use zero_velocity::Forbidden;
