//! Linear equations with more unknowns than equations, each of which has only a few neighboring unknowns.
//!
//! Their transposed matrix is factored as Q R by Householder's reflections, skipping the zeros. That gives the shortest solution,
//! the directions that leave all equations met, and Lagrange multipliers. Unlike a product of transition matrices, it loses no
//! digits along an unstable flight. See Golub and Van Loan, Matrix Computations, sections 5.2 and 5.6.

use nalgebra::SVector;
use std::ops::Range;

/// The most directions that can be left free: those of three burns from a torus's tube to an entry.
pub(super) const MOST_FREEDOM: usize = 13;

/// A number for each free direction. Those to spare are zero.
pub(super) type Free = SVector<f64, MOST_FREEDOM>;

pub(super) struct Equations {
    unknowns: usize,
    /// For each equation in turn, its slope by every unknown.
    slopes: Vec<f64>,
    /// The unknowns that each equation has. No equation begins before the one before it.
    spans: Vec<Range<usize>>,
}

/// In place of each equation's slopes stand its column of R, and from the diagonal on its reflection.
pub(super) struct Factored {
    columns: Equations,
    diagonal: Vec<f64>,
}

impl Equations {
    pub fn new(unknowns: usize) -> Self {
        Self { unknowns, slopes: Vec::with_capacity(unknowns * unknowns), spans: Vec::new() }
    }

    /// Adds an equation, from its unknowns and its slopes by them.
    pub fn push(&mut self, terms: impl Iterator<Item = (usize, f64)>) {
        let first = self.slopes.len();
        self.slopes.resize(first + self.unknowns, 0.0);
        let (mut start, mut end) = (self.unknowns, 0);
        terms.for_each(|(unknown, slope)| {
            self.slopes[first + unknown] = slope;
            start = start.min(unknown);
            end = end.max(unknown + 1);
        });
        self.spans.push(start..end);
    }

    /// `None` if the equations depend on each other.
    pub fn factor(mut self) -> Option<Factored> {
        let mut diagonal = Vec::with_capacity(self.spans.len());
        let mut end = 0;
        for index in 0..self.spans.len() {
            end = end.max(self.spans[index].end);
            self.spans[index].end = end;
            let (done, later) = self.slopes.split_at_mut((index + 1) * self.unknowns);
            let mirror = done[index * self.unknowns..].get_mut(index..end)?;
            diagonal.push(make_mirror(mirror)?);
            for (column, span) in later.chunks_exact_mut(self.unknowns).zip(&mut self.spans[index + 1..]) {
                if span.start >= end {
                    break;
                }
                span.start = span.start.min(index);
                reflect(mirror, &mut column[index..end]);
            }
        }
        Some(Factored { columns: self, diagonal })
    }
}

/// Turns a vector into the mirror that reflects it onto its first axis, and returns where on that axis it lands.
fn make_mirror(vector: &mut [f64]) -> Option<f64> {
    let length = dot(vector, vector).sqrt();
    if !length.is_normal() {
        return None;
    }
    let landing = -length.copysign(vector[0]);
    vector[0] -= landing;
    // With a length of √2, a mirror m reflects x to x − m (m · x).
    let scale = (length * vector[0].abs()).sqrt().recip();
    vector.iter_mut().for_each(|entry| *entry *= scale);
    Some(landing)
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn reflect(mirror: &[f64], vector: &mut [f64]) {
    let along = dot(mirror, vector);
    for (entry, mirror) in vector.iter_mut().zip(mirror) {
        *entry -= along * mirror;
    }
}

impl Factored {
    /// How many directions are left free.
    pub fn freedom(&self) -> usize {
        self.columns.unknowns - self.diagonal.len()
    }

    /// The unknowns that an equation's reflection mixes, and its mirror.
    fn mirror(&self, index: usize) -> (Range<usize>, &[f64]) {
        let rows = index..self.columns.spans[index].end;
        (rows.clone(), &self.columns.slopes[index * self.columns.unknowns..][rows])
    }

    /// The rows in which a column of R has entries above its diagonal, and those.
    fn above_diagonal(&self, index: usize) -> (Range<usize>, &[f64]) {
        let rows = self.columns.spans[index].start.min(index)..index;
        (rows.clone(), &self.columns.slopes[index * self.columns.unknowns..][rows])
    }

    /// The shortest step that cancels these values of the equations.
    pub fn shortest_step(&self, values: &[f64]) -> Vec<f64> {
        let mut step = vec![0.0; self.columns.unknowns];
        for (index, value) in values.iter().enumerate() {
            let (rows, entries) = self.above_diagonal(index);
            step[index] = (-value - dot(entries, &step[rows])) / self.diagonal[index];
        }
        for index in (0..values.len()).rev() {
            let (rows, mirror) = self.mirror(index);
            reflect(mirror, &mut step[rows]);
        }
        step
    }

    /// For each unknown, how far it moves along each free direction. Those are of unit length and at right angles.
    pub fn free_directions(&self) -> Vec<Free> {
        let mut moves = vec![Free::zeros(); self.diagonal.len()];
        moves.extend((0..self.freedom()).map(|direction| Free::ith(direction, 1.0)));
        for index in (0..self.diagonal.len()).rev() {
            let (rows, mirror) = self.mirror(index);
            let along: Free = moves[rows.clone()].iter().zip(mirror).map(|(row, &mirror)| row * mirror).sum();
            for (row, &mirror) in moves[rows].iter_mut().zip(mirror) {
                *row -= along * mirror;
            }
        }
        moves
    }

    /// The weights with which the equations' slopes add up most nearly to a gradient.
    pub fn multipliers(&self, mut gradient: Vec<f64>) -> Vec<f64> {
        for index in 0..self.diagonal.len() {
            let (rows, mirror) = self.mirror(index);
            reflect(mirror, &mut gradient[rows]);
        }
        let mut multipliers = gradient;
        multipliers.truncate(self.diagonal.len());
        for index in (0..self.diagonal.len()).rev() {
            let weight = multipliers[index] / self.diagonal[index];
            multipliers[index] = weight;
            let (rows, entries) = self.above_diagonal(index);
            for (rest, entry) in multipliers[rows].iter_mut().zip(entries) {
                *rest -= weight * entry;
            }
        }
        multipliers
    }
}
