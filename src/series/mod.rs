//! Real polynomials in the manifold coordinates s₁…s₅: storage, arithmetic and fast evaluation.
//!
//! The orbits around a libration point are described by power series in five variables: s₁ and s₂ for the
//! oscillation in the plane, s₃ and s₄ for the one out of it, and s₅ for the drift away, along what is called a
//! fiber. This folder is the algebra of such series, and knows nothing of gravity.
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
mod variables;

#[cfg(test)]
mod tests;

pub(crate) use evaluator::{Evaluator, VerticalPlane};
pub(crate) use homogeneous::{Degrees, Homogeneous, MAX_FIBER_DEGREE, Series};
pub(crate) use polynomial::{Polynomial, Region};
pub(crate) use product::{Product, sum_of_products};
pub(crate) use rotation::ComplexMonomials;
pub(crate) use variables::{Coordinates, MAX_ORDER};
