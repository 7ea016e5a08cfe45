//! Evaluates a polynomial map of s₁…s₄ at several points at once.
//!
//! Every trajectory starts from such a value, so this is an inner loop. An [`Evaluator`] is built once from the
//! terms that matter at one energy, laid out in the order in which they are read. Points then go in, one to each
//! SIMD lane, and the map's outputs at each come out.

use super::lanes::{Lanes, dispatch};
use super::{Coordinates, MAX_ORDER};
use pulp::{Simd, WithSimd};
use std::cmp::Reverse;
use std::ops::Range;

/// Columns summed together. Each has its own register, which hides the latency of an addition. Eight is
/// what two additions a cycle, of four cycles each, keep in flight.
const PANEL: usize = 8;
const MONOMIALS: usize = monomial_count(MAX_ORDER);
/// Enough for the derivatives of six components by four variables.
const MAX_OUTPUTS: usize = 24;

/// The number of monomials in two variables up to a degree.
pub(super) const fn monomial_count(degree: usize) -> usize {
    (degree + 1) * (degree + 2) / 2
}

/// A polynomial in s₁, s₂ that adds to one output, times one monomial in s₃, s₄.
pub(super) struct Column {
    pub output: usize,
    /// The index of that monomial.
    pub vertical: usize,
    pub terms: Vec<f64>,
}

/// Columns of about the same length, interleaved.
struct ColumnPanel {
    outputs: [usize; PANEL],
    verticals: [usize; PANEL],
    /// Its place among the evaluator's rows, which run from the highest monomial down.
    rows: Range<usize>,
}

/// Everything is stored in the order of use, so that it streams from memory. That order is smallest terms
/// first, which keeps the rounding error at the last bit.
pub(crate) struct Evaluator {
    outputs: usize,
    panels: Vec<ColumnPanel>,
    rows: Vec<[f64; PANEL]>,
    planar_degree: usize,
    vertical_degree: usize,
}

impl Evaluator {
    /// From columns, each with the number of its terms to keep.
    pub(super) fn new(outputs: usize, mut columns: Vec<(&Column, usize)>) -> Self {
        columns.sort_by_key(|&(_, length)| Reverse(length));
        let degree_with =
            |count: Option<usize>| (0..MAX_ORDER).take_while(|&d| Some(monomial_count(d)) < count).count();
        let mut rows = Vec::with_capacity(columns.chunks(PANEL).map(|group| group[0].1).sum());
        let pack = |group: &[(&Column, usize)]| {
            let own_rows = rows.len()..rows.len() + group[0].1;
            let mut panel = ColumnPanel { outputs: [0; PANEL], verticals: [0; PANEL], rows: own_rows };
            rows.resize(panel.rows.end, [0.0; PANEL]);
            for (slot, &(column, length)) in group.iter().enumerate() {
                panel.outputs[slot] = column.output;
                panel.verticals[slot] = column.vertical;
                for (row, &term) in rows.iter_mut().rev().zip(&column.terms[..length]) {
                    row[slot] = term;
                }
            }
            panel
        };
        Self {
            outputs,
            panels: columns.chunks(PANEL).rev().map(pack).collect(),
            rows,
            planar_degree: degree_with(columns.first().map(|&(_, length)| length)),
            vertical_degree: degree_with(columns.iter().map(|(column, _)| column.vertical + 1).max()),
        }
    }

    /// Calls `receive` with each point's index and the outputs there.
    pub fn evaluate(&self, points: &[Coordinates], receive: &mut dyn FnMut(usize, &[f64])) {
        if !points.is_empty() {
            dispatch(EvaluationKernel { evaluator: self, points, receive });
        }
    }

    /// What is left of a map with six outputs once s₁ and s₂ are fixed.
    pub fn vertical_plane(&self, s1: f64, s2: f64) -> VerticalPlane {
        let mut planar = [1.0; MONOMIALS];
        fill_monomials(&mut planar, self.planar_degree, s1, s2);
        let mut plane = VerticalPlane { degree: self.vertical_degree, terms: [[0.0; 6]; MONOMIALS] };
        for panel in &self.panels {
            let mut sums = [0.0; PANEL];
            for (row, monomial) in
                self.rows[panel.rows.clone()].iter().zip(planar[..panel.rows.len()].iter().rev())
            {
                for (sum, term) in sums.iter_mut().zip(row) {
                    *sum += term * monomial;
                }
            }
            for (slot, sum) in sums.into_iter().enumerate() {
                plane.terms[panel.verticals[slot]][panel.outputs[slot]] += sum;
            }
        }
        plane
    }
}

/// Fills a table, whose first entry is 1, with the monomials in `a` and `b`.
#[inline(always)]
fn fill_monomials<T: Copy + std::ops::Mul<Output = T>>(
    table: &mut [T; MONOMIALS],
    max_degree: usize,
    a: T,
    b: T,
) {
    for degree in 1..=max_degree {
        let start = monomial_count(degree - 1);
        for index in start..start + degree {
            table[index] = table[index - degree] * a;
        }
        table[start + degree] = table[start - 1] * b;
    }
}

/// The monomials in s₁, s₂ and in s₃, s₄ at the points under way.
#[repr(align(64))]
struct Tables<S: Simd> {
    planar: [Lanes<S>; MONOMIALS],
    vertical: [Lanes<S>; MONOMIALS],
}

struct EvaluationKernel<'a> {
    evaluator: &'a Evaluator,
    points: &'a [Coordinates],
    receive: &'a mut dyn FnMut(usize, &[f64]),
}

impl WithSimd for EvaluationKernel<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Evaluator { outputs, panels, rows, planar_degree, vertical_degree } = self.evaluator;
        let zero = Lanes::splat(simd, 0.0);
        let Tables { planar, vertical } =
            &mut Tables { planar: [zero + 1.0; MONOMIALS], vertical: [zero + 1.0; MONOMIALS] };
        for (index, group) in self.points.chunks(Lanes::<S>::COUNT).enumerate() {
            let mut s = [zero; 4];
            for (lane, point) in group.iter().enumerate() {
                for (variable, &value) in s.iter_mut().zip(point.as_slice()) {
                    variable.set_lane(lane, value);
                }
            }
            fill_monomials(planar, *planar_degree, s[0], s[1]);
            fill_monomials(vertical, *vertical_degree, s[2], s[3]);

            let mut totals = [zero; MAX_OUTPUTS];
            for panel in panels {
                let mut sums = [zero; PANEL];
                for (row, &monomial) in
                    rows[panel.rows.clone()].iter().zip(planar[..panel.rows.len()].iter().rev())
                {
                    for slot in 0..PANEL {
                        sums[slot] = sums[slot].plus_multiple(monomial, row[slot]);
                    }
                }
                for (slot, sum) in sums.into_iter().enumerate() {
                    let total = &mut totals[panel.outputs[slot]];
                    *total = total.plus_product(sum, vertical[panel.verticals[slot]]);
                }
            }

            for lane in 0..group.len() {
                let mut values = [0.0; MAX_OUTPUTS];
                for (value, total) in values.iter_mut().zip(&totals[..*outputs]) {
                    *value = total.lane(lane);
                }
                (self.receive)(index * Lanes::<S>::COUNT + lane, &values[..*outputs]);
            }
        }
    }
}

/// Six polynomials in s₃ and s₄.
pub(crate) struct VerticalPlane {
    degree: usize,
    terms: [[f64; 6]; MONOMIALS],
}

impl VerticalPlane {
    /// The six polynomials along a line of constant s₄, as a function of s₃.
    pub fn line(&self, s4: f64) -> impl Fn(f64) -> [f64; 6] + use<> {
        let horner = |sum: &mut [f64; 6], x: f64, terms: &[f64; 6]| {
            for (sum, term) in sum.iter_mut().zip(terms) {
                *sum = *sum * x + term;
            }
        };
        let degree = self.degree;
        let mut by_power = [[0.0; 6]; MAX_ORDER + 1];
        for total in (0..=degree).rev() {
            let terms = &self.terms[monomial_count(total) - total - 1..][..=total];
            for (sum, terms) in by_power.iter_mut().zip(terms.iter().rev()) {
                horner(sum, s4, terms);
            }
        }
        move |s3| {
            let mut values = [0.0; 6];
            for terms in by_power[..=degree].iter().rev() {
                horner(&mut values, s3, terms);
            }
            values
        }
    }
}
