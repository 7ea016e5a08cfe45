//! Real polynomials in the manifold coordinates s₁…s₅: storage, arithmetic and fast evaluation.
//!
//! [`Series`] is the form in which they are computed, [`Polynomial`] what is left once s₅ has a value, and
//! [`Evaluator`] the terms of that which matter at one energy, packed for SIMD.

mod evaluator;
mod homogeneous;
pub(crate) mod lanes;
mod polynomial;
mod product;
mod rotation;
pub(crate) mod univariate;

#[cfg(test)]
mod tests;

pub(crate) use evaluator::{Evaluator, VerticalPlane};
pub(crate) use homogeneous::{Degrees, Homogeneous, MAX_FIBER_DEGREE, Series};
pub(crate) use polynomial::{Polynomial, Region};
pub(crate) use product::{Product, sum_of_products};
pub(crate) use rotation::ComplexMonomials;

/// The highest order of a series.
pub(crate) const MAX_ORDER: usize = 40;

/// A point s₁…s₄ of a center manifold.
pub(crate) type Coordinates = nalgebra::Vector4<f64>;
