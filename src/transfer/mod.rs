//! Transfers with one burn between two periodic orbits.
//!
//! A craft drifts away from one orbit along its tube, and settles onto the other along that one's. Two surfaces in space
//! cut each other along curves, and anywhere on those a burn can change from one tube to the other. [`mesh`] covers each
//! tube with small quadrilaterals, [`meetings`] finds where they cut and where that is cheapest, and [`burn`] makes those
//! places exact.

mod burn;
mod meetings;
mod mesh;
mod search;
mod tubes;

pub use burn::Limit;
pub(crate) use burn::TubeTransfer;
pub(crate) use search::{Findings, search};
pub(crate) use tubes::Tubes;
