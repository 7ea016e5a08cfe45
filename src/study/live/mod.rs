//! The routes at any energy at once, predicted for a slider that is on the move.
//!
//! A [`preview`] is the few connections that a picture shows, at one energy. The [`PreviewTable`] gathers previews along
//! the [`SliderScale`], nearest to the visitor first, until the curves between any two can be interpolated.

mod curve;
mod preview;
mod scale;
mod table;

#[cfg(test)]
mod tests;

#[cfg(target_arch = "wasm32")]
pub(crate) use curve::PreviewCurve;
#[cfg(target_arch = "wasm32")]
pub(crate) use preview::Preview;
pub(crate) use scale::SliderScale;
pub(crate) use table::PreviewTable;
