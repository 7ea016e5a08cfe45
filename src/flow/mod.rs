//! The flow of the full equations: where a craft goes from a given state.
//!
//! A list of [`Flight`]s goes in, each a state and when to stop: at a time, or at a numbered crossing of the
//! section, a plane through the small body. [`Flow::fly`] moves each to its end and records its [`Outcome`]. It can
//! carry tangent vectors along, which tell how the end moves with the start. [`Flow::fly_dense`] also keeps the
//! states on the way.
//!
//! The integrator is an adaptive Taylor method. It flies one trajectory in each SIMD lane, and refills a lane as
//! soon as its trajectory ends. Other equations than the circular problem's are left to [`extrapolation`].

mod dense;
mod events;
mod extrapolation;
mod flight;
mod integrator;
mod leeway;
mod taylor;
mod variational;

#[cfg(test)]
mod tests;

pub(crate) use dense::{DenseFlight, Step};
pub(crate) use extrapolation::{Columns, StepLimits, extrapolated_step, integrate};
pub(crate) use flight::{Flight, Flow, Outcome, Tangents};
pub(crate) use leeway::Leeway;
