//! How much of a set a result covers.
//!
//! A whole set has a status, and so has each piece of one around the large body.

use serde::{Deserialize, Serialize};

/// How much of the set a result covers.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// Every surface found was traced until it closed, and no connection was found off them.
    Closed,
    /// The set ends at a keep-out sphere, or where its trajectories graze the section and so change their number of crossings; or it
    /// goes on past its longest flight. It was traced up to there, and the message names each of those edges that was met.
    Cut,
    /// Tracing stopped for another reason, given in the message.
    Partial,
    /// The connections are a sample: those that the mesh search found, or that were asked for.
    Sampled,
    /// No connection was found.
    Empty,
}
