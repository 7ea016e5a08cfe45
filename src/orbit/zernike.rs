//! Smooth functions on the unit disk, fitted to scattered values.
//!
//! They are sums of Zernike's polynomials. Those are orthogonal on the disk, so the normal equations stay well
//! conditioned at any degree. They are evaluated by the recurrence of Honarvar Shakibaei and Paramesran, Optics Letters 38
//! (2013).

use nalgebra::{DMatrix, SVector, Vector2};

pub(super) const MAX_DEGREE: usize = 32;
/// Keeps a fit tame where values are missing, and is far too small to matter elsewhere.
const RIDGE: f64 = 1e-12;

/// A function with `N` components.
pub(super) struct DiskFunction<const N: usize> {
    degree: usize,
    coefficients: Vec<SVector<f64, N>>,
}

/// The number of polynomials up to a degree.
pub(super) fn term_count(degree: usize) -> usize {
    (degree + 1) * (degree + 2) / 2
}

impl<const N: usize> DiskFunction<N> {
    /// By least squares.
    pub fn fit(degree: usize, samples: &[(Vector2<f64>, SVector<f64, N>)]) -> Option<Self> {
        let count = term_count(degree);
        let mut terms = DMatrix::zeros(count, samples.len());
        for (column, (point, _)) in samples.iter().enumerate() {
            for_each_term(degree, point, |row, term| terms[(row, column)] = term);
        }
        let values = DMatrix::from_fn(samples.len(), N, |row, column| samples[row].1[column]);
        let normal = &terms * terms.transpose() + DMatrix::identity(count, count) * RIDGE;
        let solved = normal.cholesky()?.solve(&(terms * values));
        let coefficients = solved.row_iter().map(|row| SVector::from_fn(|i, _| row[i])).collect();
        Some(Self { degree, coefficients })
    }

    /// Some of its components, which are quicker to evaluate.
    pub fn components<const M: usize>(&self, first: usize) -> DiskFunction<M> {
        let coefficients = self.coefficients.iter().map(|all| all.fixed_rows::<M>(first).into()).collect();
        DiskFunction { degree: self.degree, coefficients }
    }

    pub fn at(&self, point: &Vector2<f64>) -> SVector<f64, N> {
        let mut sum = SVector::zeros();
        for_each_term(self.degree, point, |index, term| sum += self.coefficients[index] * term);
        sum
    }
}

/// Visits R_n^m(r) cos mθ and R_n^m(r) sin mθ, by rising degree n.
#[inline(always)]
fn for_each_term(degree: usize, point: &Vector2<f64>, mut visit: impl FnMut(usize, f64)) {
    let radius = point.norm();
    let (cos, sin) = if radius > 0.0 { (point.x / radius, point.y / radius) } else { (1.0, 0.0) };
    let mut turned = (1.0, 0.0);
    let mut harmonics = [turned; MAX_DEGREE + 1];
    // R_n^m = r (R_(n−1)^|m−1| + R_(n−1)^(m+1)) − R_(n−2)^m. Only every other m belongs to a degree, so one array holds
    // the last two degrees.
    let mut radial = [0.0; MAX_DEGREE + 2];
    radial[0] = 1.0;
    visit(0, 1.0);
    let mut index = 1;
    for n in 1..=degree {
        turned = (turned.0 * cos - turned.1 * sin, turned.0 * sin + turned.1 * cos);
        harmonics[n] = turned;
        if n % 2 == 0 {
            radial[0] = 2.0 * radius * radial[1] - radial[0];
            visit(index, radial[0]);
            index += 1;
        }
        let mut m = 2 - n % 2;
        while m <= n {
            radial[m] = radius * (radial[m - 1] + radial[m + 1]) - radial[m];
            visit(index, radial[m] * harmonics[m].0);
            visit(index + 1, radial[m] * harmonics[m].1);
            index += 2;
            m += 2;
        }
    }
}
