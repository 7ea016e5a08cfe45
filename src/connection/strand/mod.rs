//! A connection in short pieces, for where it is too sensitive to be flown in two.
//!
//! Each flyby magnifies a change, and each turn in a neck does so a thousandfold. A guess for a whole leg must be that much better.
//! A [`Strand`] is a row of nodes from one neck to the other instead, of which each need only be about right. [`shooting`] closes the
//! gaps between them and puts the two last on the borders of their necks' fates, with the [`ties`] and the [`sweep`] as its parts.
//! A [`survey`] of the result gives the next guess, and tells it from all other connections.

mod nodes;
mod shooting;
mod survey;
mod sweep;
mod ties;

pub(crate) use nodes::Strand;
pub(super) use shooting::{ClosedStrand, Shooting};
pub(super) use survey::{Surveyed, TIME_WEIGHT, survey};
