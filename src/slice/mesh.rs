//! The paper's fourth meshing strategy: a regular grid in s₁, s₂ and s₄, walked outward until the energy
//! has no solution for s₃.
//!
//! The series is summed over s₁ and s₂ once for a whole line of the grid, and over s₄ once for a node. Each
//! trial value of s₃ then costs only a polynomial in one variable.

use super::shape::{NEGLIGIBLE, Slice};
use crate::error::Result;
use crate::progress::{Progress, Stage};
use crate::series::{Coordinates, Evaluator, VerticalPlane};
use rayon::prelude::*;
use std::f64::consts::PI;

/// The paper finds this order enough to bracket the roots.
const BRACKETING_ORDER: usize = 4;
/// Halvings of the range of s₃ while looking for a value at which the energy is below the slice's.
const BRACKETING_DEPTH: u32 = 5;
/// Some hundredths of a second of work.
const LINES_PER_REPORT: usize = 2048;

/// Multiples of the spacing in s₁, s₂ and s₄.
pub(crate) type Node = [i32; 3];

#[derive(Debug, Clone, Copy)]
pub(crate) struct MeshPoint {
    pub node: Node,
    pub coordinates: Coordinates,
}

pub(crate) struct Mesher<'a> {
    slice: &'a Slice,
    low_order: Evaluator,
    full_order: Evaluator,
}

impl<'a> Mesher<'a> {
    pub fn new(slice: &'a Slice) -> Self {
        let low_order = slice.manifold.center.within(slice.bounds, BRACKETING_ORDER, NEGLIGIBLE);
        Self { slice, low_order, full_order: slice.center() }
    }

    /// The spacing that gives about this many points: two for each node inside the ellipsoid.
    pub fn spacing_for(&self, points: usize) -> f64 {
        let linear = self.slice.linear;
        (2.0 * (4.0 / 3.0) * PI * linear.planar_radius.powi(2) * linear.vertical_radius / points as f64)
            .cbrt()
    }

    /// The whole slice.
    pub fn mesh(&self, spacing: f64, progress: &Progress) -> Result<Vec<MeshPoint>> {
        let reach = (self.slice.bounds.planar_radius / spacing) as i32;
        let is_inside = |i: i32| self.line(spacing, i, 0).roots(0).is_some();
        let outward = |sign: i32, first: i32| (first..=reach).map(move |i| sign * i);
        let rays = || [outward(1, 0), outward(-1, 1)].into_iter();
        let planes: Vec<i32> = rays().flat_map(|ray| ray.take_while(|&i| is_inside(i))).collect();
        let plane = |&i: &i32| {
            let mut points = Vec::new();
            for ray in rays() {
                for j in ray {
                    if !self.line(spacing, i, j).walk(&mut points) {
                        break;
                    }
                }
            }
            points
        };
        gather(&planes, LINES_PER_REPORT.div_ceil(planes.len().max(1)), plane, progress)
    }

    /// The points at those of the nodes that lie inside. The nodes must be sorted.
    pub fn mesh_at(&self, nodes: &[Node], spacing: f64, progress: &Progress) -> Result<Vec<MeshPoint>> {
        let lines: Vec<&[Node]> = nodes.chunk_by(|a, b| a[..2] == b[..2]).collect();
        let on_line = |nodes: &&[Node]| {
            let line = self.line(spacing, nodes[0][0], nodes[0][1]);
            nodes.iter().filter_map(|node| line.roots(node[2])).flatten().collect()
        };
        gather(&lines, LINES_PER_REPORT, on_line, progress)
    }

    /// For each s₁ and s₂, the point of the slice with s₄ = 0 and the larger s₃, if there is one.
    pub fn rising_through(&self, places: &[[f64; 2]]) -> Vec<Option<Coordinates>> {
        places.par_iter().map(|&place| Some(self.line_at(place).roots_at(0.0)?[0])).collect()
    }

    fn line(&self, spacing: f64, i: i32, j: i32) -> GridLine<'_> {
        GridLine { line: self.line_at([i, j].map(|index| f64::from(index) * spacing)), spacing, i, j }
    }

    fn line_at(&self, [s1, s2]: [f64; 2]) -> Line<'_> {
        let [low_order, full_order] =
            [&self.low_order, &self.full_order].map(|series| series.vertical_plane(s1, s2));
        Line { slice: self.slice, s1, s2, low_order, full_order }
    }
}

fn gather<T: Sync>(
    parts: &[T],
    per_report: usize,
    mesh: impl Fn(&T) -> Vec<MeshPoint> + Sync,
    progress: &Progress,
) -> Result<Vec<MeshPoint>> {
    let mut points = Vec::new();
    for (index, some) in parts.chunks(per_report).enumerate() {
        progress.report(Stage::Mesh, (index * per_report) as f64 / parts.len() as f64)?;
        points.extend(some.par_iter().map(&mesh).collect::<Vec<_>>().into_iter().flatten());
    }
    Ok(points)
}

/// The nodes that share s₁ and s₂.
struct GridLine<'a> {
    line: Line<'a>,
    spacing: f64,
    i: i32,
    j: i32,
}

impl GridLine<'_> {
    /// Adds the line's points, from s₄ = 0 outward. False if there are none.
    fn walk(&self, points: &mut Vec<MeshPoint>) -> bool {
        let before = points.len();
        let reach = (self.line.slice.bounds.vertical_radius / self.spacing) as i32;
        for point in (0..=reach).map_while(|k| self.roots(k)).flatten() {
            points.push(point);
            // The z symmetry gives the other half of the line.
            if point.node[2] > 0 {
                let [s1, s2, s3, s4] = point.coordinates.into();
                let coordinates = Coordinates::new(s1, s2, -s3, -s4);
                points.push(MeshPoint { node: [self.i, self.j, -point.node[2]], coordinates });
            }
        }
        points.len() > before
    }

    fn roots(&self, k: i32) -> Option<[MeshPoint; 2]> {
        let roots = self.line.roots_at(f64::from(k) * self.spacing)?;
        Some(roots.map(|coordinates| MeshPoint { node: [self.i, self.j, k], coordinates }))
    }
}

/// The center manifold at one s₁ and s₂.
struct Line<'a> {
    slice: &'a Slice,
    s1: f64,
    s2: f64,
    low_order: VerticalPlane,
    full_order: VerticalPlane,
}

impl Line<'_> {
    /// Both solutions for s₃, the larger first.
    fn roots_at(&self, s4: f64) -> Option<[Coordinates; 2]> {
        let (low_order, full_order) = (self.low_order.line(s4), self.full_order.line(s4));
        let rough = |s3: f64| self.slice.energy_excess(&low_order(s3));
        let exact = |s3: f64| self.slice.energy_excess(&full_order(s3));

        // The energy is nearly a parabola in s₃, so each halving need only be tried around the lowest value.
        let limit = self.slice.bounds.vertical_radius;
        let mut inside = 0.0;
        let mut lowest = rough(0.0);
        for halving in 1..=BRACKETING_DEPTH {
            if lowest < 0.0 {
                break;
            }
            for s3 in [-1.0, 1.0].map(|sign| inside + sign * limit / f64::from(1 << halving)) {
                let excess = rough(s3);
                if excess < lowest {
                    inside = s3;
                    lowest = excess;
                }
            }
        }
        let depth = Some(-exact(inside)).filter(|&depth| depth > 0.0)?;
        let half_width = (depth / (2.0 * self.slice.manifold.basis.vertical_frequency)).sqrt();
        let point = |sign: f64| {
            let s3 = polish(&exact, inside, depth, sign * half_width)?;
            (s3.abs() <= limit).then_some(Coordinates::new(self.s1, self.s2, s3, s4))
        };
        Some([point(1.0)?, point(-1.0)?])
    }
}

/// The root of `excess` about `offset` from `inside`, where it is `−depth`. The secant method runs on the
/// offset's square, in which a parabola is a line.
fn polish(excess: &impl Fn(f64) -> f64, inside: f64, depth: f64, offset: f64) -> Option<f64> {
    const ITERATIONS: usize = 30;
    let place = |square: f64| inside + square.sqrt().copysign(offset);
    let (mut last_square, mut last_value) = (0.0, -depth);
    let mut square = offset * offset;
    for _ in 0..ITERATIONS {
        let value = excess(place(square));
        if value.abs() < 1e-14 {
            return Some(place(square));
        }
        let next = square - value * (square - last_square) / (value - last_value);
        (last_square, last_value) = (square, value);
        square = next.max(0.1 * square);
    }
    None
}
