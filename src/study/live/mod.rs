//! The routes at any energy at once, predicted for a slider that is on the move.
//!
//! A [`rung`] is the few connections that a picture shows, at one energy. The [`Ladder`] gathers rungs along the slider's
//! [`Scale`], nearest to the visitor first, until the curves between any two can be interpolated.

mod ladder;
mod rung;
mod scale;
mod strand;

#[cfg(test)]
mod tests;

pub(crate) use ladder::Ladder;
#[cfg(target_arch = "wasm32")]
pub(crate) use rung::Rung;
pub(crate) use scale::Scale;
#[cfg(target_arch = "wasm32")]
pub(crate) use strand::Strand;
