//! Where in the plane a body of a given energy cannot go.
//!
//! Where the potential alone takes more than the whole energy, the kinetic energy would be negative. Given an
//! energy and a square around the small body or a ring around the large one, this module returns that region as triangles and its edge as line
//! segments, for the page to shade. It is for drawing only.

use super::Field;
use arrayvec::ArrayVec;
use nalgebra::{Vector2, Vector3};
use std::f64::consts::PI;

/// The forbidden region, in local x and y.
#[derive(Debug, Default)]
pub(crate) struct Forbidden {
    /// Triangles that cover it.
    pub triangles: Vec<[Vector2<f64>; 3]>,
    /// Pieces of its edge, the zero-velocity curve.
    pub edge: Vec<[Vector2<f64>; 2]>,
}

/// A corner of a cell, and the kinetic energy that a body would have there.
#[derive(Clone, Copy)]
struct CellCorner {
    place: Vector2<f64>,
    kinetic: f64,
}

impl CellCorner {
    fn is_forbidden(&self) -> bool {
        self.kinetic < 0.0
    }
}

impl Field {
    /// The region within `reach` of the small body in x and y, by marching over `cells` squares a side.
    pub fn forbidden_region(&self, energy: f64, reach: f64, cells: usize) -> Forbidden {
        self.march(energy, [cells; 2], |u, v| Vector2::new(u, v) * reach)
    }

    /// The whole region, which lies along the small body's orbit. Its cells are smallest beside the necks.
    pub fn forbidden_ring(&self, energy: f64) -> Forbidden {
        /// The ring reaches this many times μ^⅓ in and out: over twice as far as the region does when the first neck opens.
        const WIDTH: f64 = 3.2;
        /// With this, cells beside the small body are a tenth as long as those opposite.
        const CROWDING: f64 = 3.0;
        let width = WIDTH * self.near_mass.cbrt() / self.far_x;
        self.march(energy, [64, 240], |u, v| {
            let (sin, cos) = (PI * (CROWDING * v).sinh() / CROWDING.sinh()).sin_cos();
            (Vector2::x() + Vector2::new(-cos, sin) * (width * u).exp()) * self.far_x
        })
    }

    /// `place` takes two coordinates from −1 to 1 to the plane, and keeps lines along the first straight.
    fn march(
        &self,
        energy: f64,
        [cells, rows]: [usize; 2],
        place: impl Fn(f64, f64) -> Vector2<f64>,
    ) -> Forbidden {
        let corner = |i: usize, j: usize| {
            let place = place(2.0 * i as f64 / cells as f64 - 1.0, 2.0 * j as f64 / rows as f64 - 1.0);
            CellCorner { place, kinetic: energy + self.potential(&Vector3::new(place.x, place.y, 0.0)) }
        };
        let mut region = Forbidden::default();
        for j in 0..rows {
            let columns: Vec<_> = (0..=cells).map(|i| [corner(i, j), corner(i, j + 1)]).collect();
            let is_inside = |i: usize| columns[i].iter().all(CellCorner::is_forbidden);
            // A run of cells wholly inside is one rectangle.
            let is_cut = |&i: &usize| i == 0 || i == cells || !(i - 1..=i + 1).all(is_inside);
            let cuts: Vec<_> = (0..=cells).filter(is_cut).map(|i| columns[i]).collect();
            for pair in cuts.windows(2) {
                let [lower_left, upper_left] = pair[0];
                let [lower_right, upper_right] = pair[1];
                region.add_cell([lower_left, lower_right, upper_right, upper_left]);
            }
        }
        region
    }
}

impl Forbidden {
    /// Adds the forbidden part of a cell, whose corners are given in turn around it.
    fn add_cell(&mut self, corners: [CellCorner; 4]) {
        let mut outline = ArrayVec::<_, 6>::new();
        let mut on_edge = ArrayVec::<_, 4>::new();
        for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            if from.is_forbidden() {
                outline.push(from.place);
            }
            if from.is_forbidden() != to.is_forbidden() {
                let crossing = from.place.lerp(&to.place, from.kinetic / (from.kinetic - to.kinetic));
                outline.push(crossing);
                on_edge.push(crossing);
            }
        }
        self.triangles.extend(outline.windows(2).skip(1).map(|pair| [outline[0], pair[0], pair[1]]));
        self.edge.extend(on_edge.as_chunks::<2>().0);
    }
}
