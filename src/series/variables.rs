//! The variables of a series, and how high its powers of them may go.
//!
//! Every other file here sizes its tables by these.

/// The highest order of a series. It sizes the kernels' tables on the stack. It is a round limit above the paper's
/// 30: time grows as the seventh power of the order, so 40 already takes over seven times as long.
pub(crate) const MAX_ORDER: usize = 40;

/// A point s₁…s₄ of a center manifold.
pub(crate) type Coordinates = nalgebra::Vector4<f64>;
