//! The change to the complex variables s₁ ± is₂ and s₃ ± is₄, in which rotations are diagonal (the paper's matrix
//! C).
//!
//! An oscillation mixes the real monomials of a block with each other, but only multiplies each complex one by a
//! number. So in complex variables each coefficient can be solved for alone. A block's coefficients go in, and are
//! rewritten in place for the other kind of variable.
//!
//! Products are cheapest in real monomials, at half the operations. Only the cohomological equation needs
//! complex ones, so each block visits them for that one division.

use super::Degrees;
use nalgebra::{Complex, DMatrix};

type Number = Complex<f64>;

/// Tables for the change of monomials, up to some degree.
pub(crate) struct ComplexMonomials {
    /// For each degree d, entry (n, m) is the coefficient of tⁿ in (1 + t)^(d−m) (1 − t)^m. These are
    /// Krawtchouk's matrices: exact in floating point, and their own inverses but for a factor 2^d.
    krawtchouk: Vec<DMatrix<f64>>,
}

impl ComplexMonomials {
    pub fn new(order: usize) -> Self {
        let mut krawtchouk = vec![DMatrix::from_element(1, 1, 1.0)];
        for degree in 1..=order {
            let lower = &krawtchouk[degree - 1];
            krawtchouk.push(DMatrix::from_fn(degree + 1, degree + 1, |n, m| {
                let (column, sign) = if m < degree { (m, 1.0) } else { (m - 1, -1.0) };
                let entry = |row: usize| lower.get((row, column)).copied().unwrap_or(0.0);
                let above = if n == 0 { 0.0 } else { entry(n - 1) };
                entry(n) + sign * above
            }));
        }
        Self { krawtchouk }
    }

    /// From powers of s₁…s₄ to the same powers of s₁ + is₂, s₁ − is₂, s₃ + is₄ and s₃ − is₄.
    pub fn to_complex(&self, degrees: Degrees, block: &mut [Number]) {
        let scale = 0.5_f64.powi((degrees.planar + degrees.vertical) as i32);
        for (index, coefficient) in block.iter_mut().enumerate() {
            *coefficient *= phase(degrees, index).conj() * scale;
        }
        self.transform(degrees, block);
    }

    pub fn to_real(&self, degrees: Degrees, block: &mut [Number]) {
        self.transform(degrees, block);
        for (index, coefficient) in block.iter_mut().enumerate() {
            *coefficient *= phase(degrees, index);
        }
    }

    fn transform(&self, degrees: Degrees, block: &mut [Number]) {
        let width = degrees.planar + 1;
        let mut by_rows = vec![Number::ZERO; block.len()];
        for (row, result) in block.chunks(width).zip(by_rows.chunks_mut(width)) {
            let columns = self.krawtchouk[degrees.planar].as_slice().chunks(width);
            for (coefficient, column) in row.iter().zip(columns) {
                for (sum, weight) in result.iter_mut().zip(column) {
                    *sum += coefficient * weight;
                }
            }
        }
        block.fill(Number::ZERO);
        for (row, column) in by_rows.chunks(width).zip(self.krawtchouk[degrees.vertical].column_iter()) {
            for (result, weight) in block.chunks_mut(width).zip(&column) {
                for (sum, coefficient) in result.iter_mut().zip(row) {
                    *sum += coefficient * weight;
                }
            }
        }
    }
}

/// i to the number of factors s₂ and s₄ in a term.
fn phase(degrees: Degrees, index: usize) -> Number {
    let [_, m2, _, m4, _] = degrees.exponents(index);
    [Number::ONE, Number::I, -Number::ONE, -Number::I][(m2 + m4) % 4]
}
