//! Polynomial maps of s₁…s₄, and which of their terms matter in a region.
//!
//! A [`Polynomial`] is a series in which s₅ has been given a value. At one energy the other coordinates stay inside
//! a small [`Region`], where many high terms are below rounding. Given a region and a tolerance, it leaves those
//! out and returns an [`Evaluator`] of the rest.

use super::evaluator::{Column, Evaluator, monomial_count};
use super::{Degrees, Homogeneous, MAX_ORDER};

/// The ellipsoid (s₁² + s₂²)/planar_radius² + (s₃² + s₄²)/vertical_radius² ≤ 1.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Region {
    pub planar_radius: f64,
    pub vertical_radius: f64,
}

/// A polynomial map of s₁…s₄, as polynomials in s₁, s₂ that each multiply a monomial in s₃, s₄.
pub(crate) struct Polynomial {
    outputs: usize,
    columns: Vec<SizedColumn>,
}

struct SizedColumn {
    column: Column,
    vertical_degree: usize,
    /// For each planar degree, a bound on those terms where s₁² + s₂² and s₃² + s₄² are at most 1.
    sizes: Vec<f64>,
}

impl Polynomial {
    /// The series with each power j of s₅ replaced by the number `weight(j)`.
    pub fn new(components: &[&[Homogeneous]], weight: impl Fn(usize) -> f64) -> Self {
        let mut columns = Vec::new();
        for (output, series) in components.iter().enumerate() {
            let mut gathered = vec![Vec::new(); monomial_count(MAX_ORDER)];
            for (degrees, block) in series.iter().flat_map(|terms| terms.blocks()) {
                let Degrees { planar, vertical, fiber } = degrees;
                let weight = weight(fiber);
                if weight == 0.0 {
                    continue;
                }
                let same_degree = &mut gathered[first_of_degree(vertical)..][..=vertical];
                for (column, row) in same_degree.iter_mut().zip(block.chunks(planar + 1)) {
                    column.resize(column.len().max(monomial_count(planar)), 0.0);
                    for (sum, coefficient) in column[first_of_degree(planar)..].iter_mut().zip(row) {
                        *sum += weight * coefficient;
                    }
                }
            }
            let powers = monomials(MAX_ORDER);
            columns
                .extend(powers.zip(gathered).map(|(powers, terms)| SizedColumn::new(output, powers, terms)));
        }
        Self::from_columns(components.len(), columns)
    }

    fn from_columns(outputs: usize, mut columns: Vec<SizedColumn>) -> Self {
        columns.retain(|column| column.sizes.iter().any(|&size| size != 0.0));
        Self { outputs, columns }
    }

    /// The map whose outputs are this one's derivatives by s₁, then by s₂, s₃ and s₄.
    pub fn jacobian(&self) -> Self {
        let mut columns = Vec::new();
        for SizedColumn { column, vertical_degree, sizes } in &self.columns {
            let Column { output, terms, vertical } = column;
            let m4 = vertical - first_of_degree(*vertical_degree);
            let m3 = vertical_degree - m4;
            let mut push = |variable: usize, powers, terms| {
                columns.push(SizedColumn::new(variable * self.outputs + output, powers, terms));
            };
            let lower = || monomials(sizes.len() - 1).take(first_of_degree(sizes.len() - 1));
            let above = |m1: usize, m2: usize| terms[first_of_degree(m1 + m2) + m2];
            push(0, [m3, m4], lower().map(|[m1, m2]| (m1 + 1) as f64 * above(m1 + 1, m2)).collect());
            push(1, [m3, m4], lower().map(|[m1, m2]| (m2 + 1) as f64 * above(m1, m2 + 1)).collect());
            push(2, [m3.saturating_sub(1), m4], terms.iter().map(|c| m3 as f64 * c).collect());
            push(3, [m3, m4.saturating_sub(1)], terms.iter().map(|c| m4 as f64 * c).collect());
        }
        Self::from_columns(4 * self.outputs, columns)
    }

    /// The terms up to `max_degree`, less each column's tail where that stays below `tolerance` in the region.
    pub fn within(&self, region: Region, max_degree: usize, tolerance: f64) -> Evaluator {
        let reach = |p: usize, q: usize| {
            region.planar_radius.powi(p as i32) * region.vertical_radius.powi(q as i32) * peak(p, q)
        };
        let reach: Vec<Vec<f64>> =
            (0..=max_degree).map(|q| (0..=max_degree - q).map(|p| reach(p, q)).collect()).collect();
        let kept = self.columns.iter().filter_map(|SizedColumn { column, vertical_degree, sizes }| {
            let mut tail = 0.0;
            let degree = sizes.iter().zip(reach.get(*vertical_degree)?).rposition(|(size, reach)| {
                tail += size * reach;
                tail > tolerance
            })?;
            Some((column, monomial_count(degree)))
        });
        Evaluator::new(self.outputs, kept.collect())
    }
}

impl SizedColumn {
    fn new(output: usize, [m3, m4]: [usize; 2], terms: Vec<f64>) -> Self {
        let vertical_peak = peak(m3, m4);
        let degrees = (0..).take_while(|&degree| monomial_count(degree) <= terms.len());
        let sizes =
            degrees.map(|p| vertical_peak * bombieri_norm(&terms[first_of_degree(p)..][..=p])).collect();
        let vertical = first_of_degree(m3 + m4) + m4;
        Self { column: Column { output, vertical, terms }, vertical_degree: m3 + m4, sizes }
    }
}

/// The powers of the monomials in two variables, by rising degree and rising power of the second.
fn monomials(max_degree: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..=max_degree).flat_map(|degree| (0..=degree).map(move |second| [degree - second, second]))
}

/// The index of the first monomial of a degree, in the order of [`monomials`].
fn first_of_degree(degree: usize) -> usize {
    degree * (degree + 1) / 2
}

/// The largest value of cosᵃ sinᵇ.
fn peak(a: usize, b: usize) -> f64 {
    let factor = |power: usize| (power as f64 / (a + b).max(1) as f64).sqrt().powi(power as i32);
    factor(a) * factor(b)
}

/// A bound, on the unit disk, of a homogeneous polynomial in two variables.
fn bombieri_norm(coefficients: &[f64]) -> f64 {
    let mut binomial = 1.0;
    let mut sum = 0.0;
    for (m, coefficient) in coefficients.iter().enumerate() {
        sum += coefficient * coefficient / binomial;
        binomial *= (coefficients.len() - 1 - m) as f64 / (m + 1) as f64;
    }
    sum.sqrt()
}
