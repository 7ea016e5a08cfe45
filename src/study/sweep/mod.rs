//! Questions about all the energies of a system at once: where things appear, and how each family of connections grows.
//!
//! They need no energy, and are answered by many small computations at energies of their own choosing.

mod atlas;
pub(crate) mod landmarks;

pub(crate) use atlas::Survey;
pub(crate) use landmarks::landmarks;
