//! Where in the plane a body of a given energy cannot go.

use super::Field;
use nalgebra::{Vector2, Vector3};

/// The forbidden region, in local x and y.
#[derive(Debug, Default)]
pub(crate) struct Forbidden {
    /// Triangles that cover it.
    pub triangles: Vec<[Vector2<f64>; 3]>,
    /// Pieces of its edge, the zero-velocity curve.
    pub edge: Vec<[Vector2<f64>; 2]>,
}

impl Field {
    /// The region within `reach` of the small body in x and y, by marching over `cells` squares a side.
    pub fn forbidden_region(&self, energy: f64, reach: f64, cells: usize) -> Forbidden {
        // A node and the kinetic energy that it would leave.
        let node = |i: usize, j: usize| {
            let place =
                Vector2::new(i as f64, j as f64).map(|index| reach * (2.0 * index / cells as f64 - 1.0));
            (place, energy + self.potential(&Vector3::new(place.x, place.y, 0.0)))
        };
        let mut region = Forbidden::default();
        for j in 0..cells {
            let columns: Vec<_> = (0..=cells).map(|i| [node(i, j), node(i, j + 1)]).collect();
            let is_inside = |i: usize| columns[i].iter().all(|(_, kinetic)| *kinetic < 0.0);
            // A run of cells wholly inside is one rectangle.
            let cuts: Vec<_> = (0..=cells)
                .filter(|&i| i == 0 || i == cells || !(i - 1..=i + 1).all(is_inside))
                .map(|i| columns[i])
                .collect();
            cuts.windows(2)
                .for_each(|pair| region.add_cell([pair[0][0], pair[1][0], pair[1][1], pair[0][1]]));
        }
        region
    }
}

impl Forbidden {
    fn add_cell(&mut self, corners: [(Vector2<f64>, f64); 4]) {
        let (mut outline, mut on_edge) =
            (arrayvec::ArrayVec::<_, 6>::new(), arrayvec::ArrayVec::<_, 4>::new());
        for (&(from, before), &(to, after)) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            outline.extend((before < 0.0).then_some(from));
            if (before < 0.0) != (after < 0.0) {
                let crossing = from.lerp(&to, before / (before - after));
                outline.push(crossing);
                on_edge.push(crossing);
            }
        }
        self.triangles.extend(outline.windows(2).skip(1).map(|pair| [outline[0], pair[0], pair[1]]));
        self.edge.extend(on_edge.as_chunks::<2>().0);
    }
}
