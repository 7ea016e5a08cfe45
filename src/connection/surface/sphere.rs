//! A closed surface: a regular net of connections between two poles, checked cell by cell.
//!
//! Meridians that all join the same poles might still pass on either side of a hole or a fold. So the middle of every
//! cell is predicted and corrected, and must stay inside its cell. Only then is the set called closed.

use super::chart::{Chart, Ring};
use super::meridian::Meridian;
use crate::connection::guess::{Effort, Guess};
use crate::connection::problem::Problem;
use crate::connection::solution::Solution;
use crate::connection::unknowns::Unknowns;
use crate::error::Result;
use crate::progress::{Progress, Stage};
use nalgebra::{Matrix2, Vector2};
use rayon::prelude::*;
use std::f64::consts::PI;

/// The least number of rows in the first net, and the most in any. A meridian has about twenty knots, and a net of
/// the largest size already predicts to rounding.
const MIN_ROWS: usize = 12;
pub(super) const MAX_ROWS: usize = 256;

/// Half a net, laid out as a [`Chart`]. The z symmetry gives the other half.
#[derive(Debug, Clone)]
pub(super) struct Sphere {
    nodes: Vec<Solution>,
    pub chart: Chart,
}

impl Sphere {
    fn new(columns: usize, nodes: Vec<Solution>) -> Self {
        Self { chart: Chart::new(columns, nodes.iter().map(|node| node.unknowns).collect()), nodes }
    }

    /// The sphere through meridians that all join the same two poles, equally spaced over half a turn.
    /// `None` unless the middle of every cell refines to a connection inside that cell.
    pub fn checked(problem: &Problem, meridians: &[Meridian], progress: &Progress) -> Result<Option<Self>> {
        let columns = meridians.len();
        let knots = meridians.iter().map(|meridian| meridian.knots.len()).max().unwrap_or(0);
        let rows = (2 * knots / 3).max(MIN_ROWS * columns / 8).min(MAX_ROWS / 8);

        let guess = |&index: &usize| {
            let (place, direction) =
                meridians[index % columns].at_share((index / columns) as f64 / rows as f64);
            meridians[index % columns].plane.guess(place).across(direction)
        };
        let inner: Vec<usize> = (columns..rows * columns).collect();
        let refined = problem.refine_all(&inner, guess, Effort::TIGHT, Stage::Trace, &progress.quiet())?;
        let poles = [meridians[0].knots[0].solution, meridians[0].last().solution];
        let Some(coarse) = Self::between(poles, columns, refined) else { return Ok(None) };
        progress.report(Stage::Trace, 0.5)?;
        Ok(coarse.doubled(problem, progress)?.filter(|fine| coarse.holds_midpoints_of(fine)))
    }

    fn between([first, last]: [Solution; 2], columns: usize, inner: Vec<Option<Solution>>) -> Option<Self> {
        let pole = |pole| std::iter::repeat_n(Some(pole), columns);
        Some(Self::new(columns, pole(first).chain(inner).chain(pole(last)).collect::<Option<_>>()?))
    }

    /// The net with twice the rows and columns. The new nodes are the interpolant's, moved onto the surface by
    /// the shortest way. That is a smooth map, so each doubling about squares the interpolation's error.
    pub fn doubled(&self, problem: &Problem, progress: &Progress) -> Result<Option<Self>> {
        let (rows, columns) = (2 * self.chart.rows, 2 * self.chart.columns);
        let rings: Vec<Ring> =
            (0..rows).into_par_iter().map(|row| self.chart.ring(PI * row as f64 / rows as f64)).collect();
        let inner = || (1..rows).flat_map(|row| (0..columns).map(move |column| (row, column)));
        let is_new = |&(row, column): &(usize, usize)| row % 2 == 1 || column % 2 == 1;
        let guess =
            |&(row, column): &(usize, usize)| Guess::new(rings[row].at(PI * column as f64 / columns as f64));
        let new: Vec<(usize, usize)> = inner().filter(is_new).collect();
        let mut refined =
            problem.refine_all(&new, guess, Effort::TIGHT, Stage::Trace, &progress.quiet())?.into_iter();
        let node =
            |place| if is_new(&place) { refined.next()? } else { Some(self.node(place.0 / 2, place.1 / 2)) };
        let poles = [self.node(0, 0), self.node(self.chart.rows, 0)];
        Ok(Self::between(poles, columns, inner().map(node).collect()))
    }

    /// The interpolant of the legs' times.
    pub fn times(&self) -> Chart<2> {
        Chart::new(self.chart.columns, self.nodes.iter().map(|node| node.times.into()).collect())
    }

    /// The column may be anywhere around the sphere.
    fn node(&self, row: usize, column: usize) -> Solution {
        let columns = self.chart.columns;
        let node = self.nodes[row * columns + column % columns];
        if column / columns % 2 == 1 && !node.is_planar() { node.mirrored() } else { node }
    }

    /// Whether each cell holds the node of the doubled net that was predicted at its middle.
    fn holds_midpoints_of(&self, fine: &Self) -> bool {
        let holds = |row: usize, column: usize| {
            let [a, b, c, d] =
                [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(i, j)| self.node(row + i, column + j).unknowns);
            let (down, around): (Unknowns, Unknowns) = ((c + d - a - b) * 0.5, (b + d - a - c) * 0.5);
            let offset = fine.node(2 * row + 1, 2 * column + 1).unknowns - (a + b + c + d) * 0.25;
            let gram =
                Matrix2::new(down.dot(&down), down.dot(&around), down.dot(&around), around.dot(&around));
            let along = Vector2::new(offset.dot(&down), offset.dot(&around));
            let within = gram.try_inverse().map(|inverse| inverse * along);
            within.is_some_and(|within| within.amax() < 0.5)
                && offset.norm() < 0.25 * down.norm().max(around.norm())
        };
        (0..self.chart.rows).all(|row| (0..self.chart.columns).all(|column| holds(row, column)))
    }

    /// The whole net, each pole once, and its triangles.
    pub fn triangulated(&self) -> (Vec<Solution>, Vec<[usize; 3]>) {
        let rows = self.chart.rows;
        let around = 2 * self.chart.columns;
        let inner = (1..rows).flat_map(|row| (0..around).map(move |column| self.node(row, column)));
        let vertices = [self.node(0, 0), self.node(rows, 0)].into_iter().chain(inner).collect();
        let index = |row: usize, column: usize| match row {
            0 => 0,
            row if row == rows => 1,
            row => 2 + (row - 1) * around + column % around,
        };
        let cell = |row: usize, column: usize| {
            let [a, b, c, d] = [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(i, j)| index(row + i, column + j));
            [[a, c, d], [a, d, b]].into_iter().filter(|&[a, b, c]| a != c && b != c)
        };
        (vertices, (0..rows).flat_map(|row| (0..around).flat_map(move |column| cell(row, column))).collect())
    }
}
