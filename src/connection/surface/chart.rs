//! Predicts any connection on a sphere from a net of them, by trigonometric interpolation.
//!
//! Let θ run from pole to pole and φ around. Continued through a pole, a meridian is its own mirror image, so
//! the unknowns are smooth and periodic in both angles: the planar ones are even in θ and repeat when φ grows
//! by π, and the vertical ones change sign both ways. Half a sphere of values therefore gives an interpolant
//! whose error falls geometrically with their number.
//!
//! The formulas are barycentric: Berrut and Trefethen, "Barycentric Lagrange interpolation", SIAM Review 46 (2004).

use crate::connection::unknowns::VERTICAL;
use nalgebra::SVector;
use std::f64::consts::PI;

/// Closer than this to a node, the barycentric formulas would divide by zero.
const AT_NODE: f64 = 1e-15;
/// Below this sin θ, cos θ cannot be told from the pole's.
const AT_POLE: f64 = 1e-7;

/// Values at θ = π·row/rows, poles included, and φ = π·column/columns. The number of columns is even.
/// The values are the ten unknowns, or the two legs' times, which have no vertical part.
#[derive(Debug, Clone)]
pub(super) struct Chart<const N: usize = 10> {
    pub rows: usize,
    pub columns: usize,
    values: Vec<SVector<f64, N>>,
}

/// The interpolant along one circle of constant θ.
pub(super) struct Ring<const N: usize = 10> {
    /// The sine and cosine of each column's φ, and the value there.
    nodes: Vec<((f64, f64), SVector<f64, N>)>,
}

impl<const N: usize> Chart<N> {
    /// From the values row by row.
    pub fn new(columns: usize, values: Vec<SVector<f64, N>>) -> Self {
        Self { rows: values.len() / columns - 1, columns, values }
    }

    /// For θ in [0, π].
    pub fn ring(&self, theta: f64) -> Ring<N> {
        let (sin, cos) = theta.sin_cos();
        let mut sums = vec![SVector::<f64, N>::zeros(); self.columns];
        let mut total = 0.0;
        for (row, values) in self.values.chunks(self.columns).enumerate() {
            let (node_sin, node_cos) = (PI * row as f64 / self.rows as f64).sin_cos();
            let share = if row == 0 || row == self.rows { 0.5 } else { 1.0 };
            let even = alternating(row) * share / off_zero(cos - node_cos);
            // An odd function is sin θ times an even one's interpolant, whose nodes leave out the poles.
            let weights = by_parity::<N>(even, if sin < AT_POLE { 0.0 } else { even * node_sin / sin });
            for (sum, value) in sums.iter_mut().zip(values) {
                *sum += value.component_mul(&weights);
            }
            total += even;
        }
        let node = |(column, sum): (usize, SVector<f64, N>)| {
            ((PI * column as f64 / self.columns as f64).sin_cos(), sum / total)
        };
        Ring { nodes: sums.into_iter().enumerate().map(node).collect() }
    }
}

impl<const N: usize> Ring<N> {
    pub fn at(&self, phi: f64) -> SVector<f64, N> {
        let (sin, cos) = phi.sin_cos();
        let (mut sum, mut total) = (SVector::<f64, N>::zeros(), 0.0);
        for (column, ((node_sin, node_cos), value)) in self.nodes.iter().enumerate() {
            // The weights cot(Δφ/2) of a column and of its mirror image add up to 2 cot Δφ, and differ by 2/sin Δφ.
            let odd = alternating(column) / off_zero(sin * node_cos - cos * node_sin);
            let even = odd * (cos * node_cos + sin * node_sin);
            sum += value.component_mul(&by_parity::<N>(even, odd));
            total += even;
        }
        sum / total
    }
}

fn alternating(index: usize) -> f64 {
    if index.is_multiple_of(2) { 1.0 } else { -1.0 }
}

fn off_zero(value: f64) -> f64 {
    if value.abs() < AT_NODE { AT_NODE } else { value }
}

fn by_parity<const N: usize>(planar: f64, vertical: f64) -> SVector<f64, N> {
    let mut weights = SVector::<f64, N>::repeat(planar);
    for place in VERTICAL.into_iter().filter(|&place| place < N) {
        weights[place] = vertical;
    }
    weights
}
