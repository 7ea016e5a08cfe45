//! Smooth functions on the unit disk, fitted to scattered values.
//!
//! They are sums of Zernike's polynomials. Those are orthogonal on the disk, so the normal equations stay well
//! conditioned at any degree. The two of order m and degree m + 2k are the real and the imaginary part of (x + iy)^m, times
//! Jacobi's polynomial P_k^(0,m) of 2r² − 1. That has a recurrence in k, which runs for several orders at once, one in each lane.

use crate::series::lanes::{Lanes, MAX_LANES, dispatch};
use nalgebra::{Complex, DMatrix, SVector, Vector2};
use pulp::{Simd, WithSimd};

pub(super) const MAX_DEGREE: usize = 32;
/// Keeps a fit tame where values are missing, and is far too small to matter elsewhere.
const RIDGE: f64 = 1e-12;

/// A function with `N` components.
pub(super) struct DiskFunction<const N: usize> {
    degree: usize,
    /// For each `MAX_LANES` orders in turn, their rows by rising k.
    bands: Vec<Vec<Row<N>>>,
}

/// One k of several orders.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Row<const N: usize> {
    /// The factors of the [`recurrence`] that leads on to the next row.
    onward: [[f64; MAX_LANES]; 3],
    /// For each component, the coefficients of the real part and of the imaginary part.
    coefficients: [[[f64; MAX_LANES]; 2]; N],
}

/// The number of polynomials up to a degree.
pub(super) fn term_count(degree: usize) -> usize {
    (degree + 1) * (degree + 2) / 2
}

/// The order, k and part of each polynomial up to a degree. Order 0 has no imaginary part.
fn terms(degree: usize) -> impl Iterator<Item = (usize, usize, usize)> {
    (0..=degree).flat_map(move |order| {
        (0..=order.min(1)).flat_map(move |part| (0..=(degree - order) / 2).map(move |k| (order, k, part)))
    })
}

/// a, b and c in P_(k+1)(s) = (a s + b) P_k(s) + c P_(k−1)(s).
fn recurrence(order: usize, k: usize) -> [f64; 3] {
    let (m, k) = (order as f64, k as f64);
    if k == 0.0 {
        return [0.5 * m + 1.0, -0.5 * m, 0.0];
    }
    let n = m + 2.0 * k;
    let divisor = 2.0 * (k + 1.0) * (k + m + 1.0) * n;
    [n * (n + 1.0) * (n + 2.0), -m * m * (n + 1.0), -2.0 * k * (k + m) * (n + 2.0)].map(|top| top / divisor)
}

/// The real and the imaginary parts of (x + iy)^m, for m up to a degree.
#[inline(always)]
fn powers(degree: usize, point: &Vector2<f64>) -> [[f64; MAX_DEGREE + MAX_LANES]; 2] {
    let [mut real, mut imaginary] = [[0.0; MAX_DEGREE + MAX_LANES]; 2];
    [real[0], real[1], imaginary[1]] = [1.0, point.x, point.y];
    // By halves, so that few products wait for each other.
    for m in 2..=degree {
        let (half, rest) = (m / 2, m - m / 2);
        let power = Complex::new(real[half], imaginary[half]) * Complex::new(real[rest], imaginary[rest]);
        [real[m], imaginary[m]] = [power.re, power.im];
    }
    [real, imaginary]
}

impl<const N: usize> DiskFunction<N> {
    /// By least squares.
    pub fn fit(degree: usize, samples: &[(Vector2<f64>, SVector<f64, N>)]) -> Option<Self> {
        let count = term_count(degree);
        let with_factors: Vec<_> = terms(degree).map(|term| (term, recurrence(term.0, term.1))).collect();
        let mut table = DMatrix::zeros(count, samples.len());
        for (column, (point, _)) in samples.iter().enumerate() {
            let (powers, s) = (powers(degree, point), 2.0 * point.norm_squared() - 1.0);
            let (mut before, mut jacobi) = (0.0, 1.0);
            for (row, &((order, k, part), [a, b, c])) in with_factors.iter().enumerate() {
                if k == 0 {
                    (before, jacobi) = (0.0, 1.0);
                }
                table[(row, column)] = powers[part][order] * jacobi;
                (before, jacobi) = (jacobi, (a * s + b) * jacobi + c * before);
            }
        }
        let values = DMatrix::from_fn(samples.len(), N, |row, column| samples[row].1[column]);
        let normal = &table * table.transpose() + DMatrix::identity(count, count) * RIDGE;
        let solved = normal.cholesky()?.solve(&(table * values));

        let empty = Row { onward: [[0.0; MAX_LANES]; 3], coefficients: [[[0.0; MAX_LANES]; 2]; N] };
        let band = |lowest: usize| vec![empty; (degree - lowest) / 2 + 1];
        let mut bands: Vec<_> = (0..=degree).step_by(MAX_LANES).map(band).collect();
        for (((order, k, part), factors), found) in with_factors.into_iter().zip(solved.row_iter()) {
            let (row, lane) = (&mut bands[order / MAX_LANES][k], order % MAX_LANES);
            for (lanes, factor) in row.onward.iter_mut().zip(factors) {
                lanes[lane] = factor;
            }
            for (parts, coefficient) in row.coefficients.iter_mut().zip(&found) {
                parts[part][lane] = *coefficient;
            }
        }
        Some(Self { degree, bands })
    }

    /// Some of its components, which are quicker to evaluate.
    pub fn components<const M: usize>(&self, first: usize) -> DiskFunction<M> {
        let narrowed = |row: &Row<N>| Row {
            onward: row.onward,
            coefficients: std::array::from_fn(|component| row.coefficients[first + component]),
        };
        let bands = self.bands.iter().map(|band| band.iter().map(narrowed).collect()).collect();
        DiskFunction { degree: self.degree, bands }
    }

    pub fn at(&self, point: &Vector2<f64>) -> SVector<f64, N> {
        dispatch(Evaluation { function: self, point })
    }
}

struct Evaluation<'a, const N: usize> {
    function: &'a DiskFunction<N>,
    point: &'a Vector2<f64>,
}

impl<const N: usize> WithSimd for Evaluation<'_, N> {
    type Output = SVector<f64, N>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let DiskFunction { degree, bands } = self.function;
        let powers = powers(*degree, self.point);
        let zero = Lanes::splat(simd, 0.0);
        let s = zero.constant(2.0 * self.point.norm_squared() - 1.0);
        let mut totals = [zero; N];
        for order in (0..=*degree).step_by(Lanes::<S>::COUNT) {
            let lane = order % MAX_LANES;
            let mut sums = [[zero; 2]; N];
            let (mut before, mut jacobi) = (zero, zero.constant(1.0));
            for row in &bands[order / MAX_LANES][..=(degree - order) / 2] {
                for (parts, coefficients) in sums.iter_mut().zip(&row.coefficients) {
                    for (sum, lanes) in parts.iter_mut().zip(coefficients) {
                        *sum = sum.plus_product(Lanes::load(simd, &lanes[lane..]), jacobi);
                    }
                }
                let a = Lanes::load(simd, &row.onward[0][lane..]);
                let b = Lanes::load(simd, &row.onward[1][lane..]);
                let c = Lanes::load(simd, &row.onward[2][lane..]);
                (before, jacobi) = (jacobi, (c * before).plus_product(b.plus_product(a, s), jacobi));
            }
            for (total, parts) in totals.iter_mut().zip(sums) {
                for (sum, power) in parts.into_iter().zip(&powers) {
                    *total = total.plus_product(sum, Lanes::load(simd, &power[order..]));
                }
            }
        }
        let mut values = Self::Output::zeros();
        for (value, total) in values.iter_mut().zip(totals) {
            *value = total.values().iter().sum();
        }
        values
    }
}
