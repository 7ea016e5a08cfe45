//! What is wanted of a chain: its ends, and the limits on the way between them.

use super::hops::{End, Necks};

pub(crate) struct Problem<'a> {
    pub necks: Necks<'a>,
    /// The departure and the arrival.
    pub ends: [End; 2],
    pub most_hops: usize,
    /// On the orbit at each end.
    pub turns: usize,
    /// From the first orbit to the last.
    pub longest_flight: f64,
}
