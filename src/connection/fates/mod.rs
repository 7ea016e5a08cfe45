//! Ends given by fates, which need no series.
//!
//! A trajectory that enters a neck either passes through it or turns back. The ones that stay, and settle onto an orbit,
//! are the border between those two fates. So a state on the section is a connection if it lies on the border of the
//! arrival's neck and, with time reversed, on that of the departure's. [`FateEnds`] is that formulation. It serves at
//! energies that the series do not reach, around the large body, and to polish what they have found.
//!
//! That these trajectories part the two fates is due to Conley, "Low energy transit orbits in the restricted three-body
//! problem", SIAM Journal on Applied Mathematics 16 (1968).

mod approach;
mod distance;
mod ends;
pub(crate) mod from_orbit;
mod shadow;
mod timing;
mod unknowns;

pub(super) use approach::to_mouth;
pub(crate) use ends::FateEnds;
