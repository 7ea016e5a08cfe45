//! The method: from a checked request to its set of connections.
//!
//! [`pipeline`] reads as the method itself. It has a formulation chosen in [`choice`], finds first connections in [`seed`],
//! traces the set through them in [`tracing`], estimates its errors, spreads connections over it in [`spread`], and polishes them.

mod choice;
mod early;
mod evidence;
mod pipeline;
mod reach;
mod report;
mod seed;
mod spread;
mod tracing;

pub(crate) use choice::{Need, choose};
pub(crate) use pipeline::{Poles, connections, poles, reopen};

#[cfg(test)]
mod tests;
