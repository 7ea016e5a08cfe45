//! Where two triangles of the meshes cut each other.
//!
//! They do so along a segment. The burn is least somewhere on that, often far below its size at either end.

use super::mesh::Corner;
use nalgebra::Vector3;

/// A place on a mesh, which is a corner or lies between some.
#[derive(Clone, Copy)]
pub(super) struct Vertex {
    pub corner: Corner,
    /// How far across its strip it is.
    pub across: f32,
}

impl Vertex {
    fn toward(self, other: Self, share: f32) -> Self {
        let (own, others) = (self.corner, other.corner);
        let corner = Corner {
            time: own.time + (others.time - own.time) * share,
            position: own.position.lerp(&others.position, share),
            velocity: own.velocity.lerp(&others.velocity, share),
        };
        Self { corner, across: self.across + (other.across - self.across) * share }
    }
}

/// A triangle, ready to tell where other places are against it.
pub(super) struct TriangleFrame {
    vertices: [Vertex; 3],
    origin: Vector3<f32>,
    edges: [Vector3<f32>; 2],
    normal: Vector3<f32>,
}

impl TriangleFrame {
    pub fn new(vertices: [Vertex; 3], [a, b, c]: [Vector3<f32>; 3]) -> Self {
        Self { vertices, origin: a, edges: [b - a, c - a], normal: (b - a).cross(&(c - a)) }
    }

    /// The weights of its corners for a place in its plane.
    pub fn weights(&self, place: &Vector3<f32>) -> Vector3<f32> {
        let offset = place - self.origin;
        let area = |from: &Vector3<f32>, to: &Vector3<f32>| {
            from.cross(to).dot(&self.normal) / self.normal.norm_squared()
        };
        let (second, third) = (area(&offset, &self.edges[1]), area(&self.edges[0], &offset));
        Vector3::new(1.0 - second - third, second, third)
    }

    pub fn blend(&self, weights: &Vector3<f32>) -> Vertex {
        let [a, b, c] = self.vertices;
        a.toward(b, weights.y / (weights.x + weights.y + f32::MIN_POSITIVE)).toward(c, weights.z)
    }

    /// On another triangle and on this one, the cheapest place of the segment along which they cut each other.
    pub fn cheapest_cut(&self, other: &[Vertex; 3], places: &[Vector3<f32>; 3]) -> Option<[Vertex; 2]> {
        let heights = places.map(|place| self.normal.dot(&(place - self.origin)));
        let is_alone = |&corner: &usize| {
            (1..3).all(|next| (heights[(corner + next) % 3] > 0.0) != (heights[corner] > 0.0))
        };
        let alone = (0..3).find(is_alone)?;
        // Two of the other's edges pierce this one's plane.
        let edges = [1, 2]
            .map(|next| (alone + next) % 3)
            .map(|end| (end, heights[alone] / (heights[alone] - heights[end])));
        let [first, second] =
            edges.map(|(end, share)| self.weights(&places[alone].lerp(&places[end], share)));
        let (mut low, mut high) = (0.0_f32, 1.0_f32);
        for (from, to) in first.iter().zip(&second) {
            match (*from < 0.0, *to < 0.0) {
                (true, true) => return None,
                (true, false) => low = low.max(from / (from - to)),
                (false, true) => high = high.min(from / (from - to)),
                (false, false) => {}
            }
        }
        if low > high {
            return None;
        }
        let [start, end] = edges.map(|(end, share)| other[alone].toward(other[end], share));
        let [near, far] =
            [low, high].map(|share| [start.toward(end, share), self.blend(&first.lerp(&second, share))]);
        let [burn, last_burn] =
            [near, far].map(|[before, after]| after.corner.velocity - before.corner.velocity);
        let change = last_burn - burn;
        let share = (-burn.dot(&change) / (change.norm_squared() + f32::MIN_POSITIVE)).clamp(0.0, 1.0);
        Some([0, 1].map(|end| near[end].toward(far[end], share)))
    }
}
