//! A second integral on a slice: a function of the portrait that is constant on each torus.
//!
//! The flow there is very nearly integrable, so a polynomial that the Poincaré map leaves unchanged can be fitted to
//! single crossings. No orbit has to be followed for the hundreds of turns that it may take to fill its torus.

use crate::series::Coordinates;
use nalgebra::{DMatrix, DVector};

const DEGREE: usize = 16;
/// Chebyshev polynomials of s₁, times even ones of s₂: the portrait is symmetric.
const TERMS: usize = (DEGREE / 2 + 1) * (DEGREE / 2 + 1);
/// Any function of an integral is another. Values that are asked for with this weight choose among them.
const ANCHOR_WEIGHT: f64 = 1e-2;
/// Keeps the polynomial tame in the corners of its square, where there are no data.
const RIDGE: f64 = 1e-11;

/// It is 0 on the rim and 1 at the vertical orbit. Once there are halos, it is negative on their islands.
pub(super) struct Integral {
    radius: f64,
    coefficients: DVector<f64>,
    /// The root mean square of its change from one crossing to the next, which chaos and the series' error cause.
    pub drift: f64,
}

impl Integral {
    /// From points with their images, points of the rim, and points with the value wanted there.
    pub fn fit(
        steps: &[[Coordinates; 2]],
        rim: &[Coordinates],
        anchors: &[(Coordinates, f64)],
    ) -> Option<Self> {
        let radius = rim.iter().map(|s| s.xy().amax()).fold(0.0, f64::max);
        let row = |s: &Coordinates| DVector::from_row_slice(&terms(s, radius));
        let equations = (steps.iter().map(|[from, to]| (row(to) - row(from), 0.0)))
            .chain(rim.iter().map(|s| (row(s), 0.0)))
            .chain(anchors.iter().map(|(s, value)| (row(s) * ANCHOR_WEIGHT, value * ANCHOR_WEIGHT)));
        let (mut normal, mut right) = (DMatrix::identity(TERMS, TERMS) * RIDGE, DVector::zeros(TERMS));
        for (row, value) in equations {
            normal.syger(1.0, &row, &row, 1.0);
            right.axpy(value, &row, 1.0);
        }
        let mut integral = Self { radius, coefficients: normal.cholesky()?.solve(&right), drift: 0.0 };
        integral.coefficients /= integral.at(&Coordinates::zeros());
        let squares: f64 = steps.iter().map(|[from, to]| (integral.at(to) - integral.at(from)).powi(2)).sum();
        integral.drift = (squares / steps.len() as f64).sqrt();
        integral.drift.is_finite().then_some(integral)
    }

    /// At a point of the plane s₄ = 0.
    pub fn at(&self, s: &Coordinates) -> f64 {
        terms(s, self.radius).iter().zip(&self.coefficients).map(|(term, weight)| term * weight).sum()
    }
}

fn terms(s: &Coordinates, radius: f64) -> [f64; TERMS] {
    let [across, up] = [s[0], s[1]].map(|value| {
        let mut chebyshev = [1.0; DEGREE + 1];
        chebyshev[1] = value / radius;
        for k in 2..=DEGREE {
            chebyshev[k] = 2.0 * chebyshev[1] * chebyshev[k - 1] - chebyshev[k - 2];
        }
        chebyshev
    });
    let (mut terms, mut next) = ([0.0; TERMS], 0);
    for j in (0..=DEGREE).step_by(2) {
        for factor in &across[..=DEGREE - j] {
            (terms[next], next) = (factor * up[j], next + 1);
        }
    }
    terms
}
