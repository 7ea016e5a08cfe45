//! Disks in the tangent planes of a surface, and which of them touch.

use super::walker::{Axes, mirrored_axes};
use crate::connection::unknowns::{Unknowns, mirror};
use nalgebra::Vector2;

/// A disk covers this share of its radius, so that its neighbors' rims lie well inside it or well outside.
const COVERED: f64 = 0.85;
/// The surface strays from a disk's plane by less than this share of its radius.
pub(super) const THICKNESS: f64 = 0.3;
/// Two disks whose planes overlap less than this lie on different sheets: it is the cosine of over twice the turn of a step.
const LEAST_OVERLAP: f64 = 0.3;

/// Within a disk its own sheet hardly ever turns by more.
const MOST_TURN: f64 = 0.8;

#[derive(Debug, Clone, Copy)]
pub(super) struct Disk {
    pub place: Unknowns,
    pub axes: Axes,
    pub radius: f64,
    /// Whether the order of its axes tells its surface's two sides apart.
    pub has_sides: bool,
}

impl Disk {
    pub fn mirrored(&self) -> Self {
        Self { place: mirror(&self.place), axes: mirrored_axes(&self.axes), ..*self }
    }

    /// This disk, moved along its own plane.
    pub fn moved(&self, step: &Vector2<f64>) -> Self {
        Self { place: self.place + self.axes * step, ..*self }
    }

    /// Where a place is along its axes, and how far off its plane.
    pub fn locate(&self, place: &Unknowns) -> (Vector2<f64>, f64) {
        let offset = place - self.place;
        let along = self.axes.tr_mul(&offset);
        (along, (offset.norm_squared() - along.norm_squared()).max(0.0).sqrt())
    }

    /// Whether both lie on the same side of the surface, and not back to back across a fold.
    pub fn faces_like(&self, other: &Self) -> bool {
        let overlap = self.axes.tr_mul(&other.axes).determinant();
        overlap > LEAST_OVERLAP || !self.has_sides && overlap < -LEAST_OVERLAP
    }

    /// Whether the middle of another lies in it, at whatever angle.
    pub fn holds_middle_of(&self, other: &Self) -> bool {
        let (along, off) = self.locate(&other.place);
        along.norm() < self.radius && off < THICKNESS * self.radius.min(other.radius)
    }

    /// Whether another lies as near to its plane, and as nearly parallel, as only its own sheet does.
    pub fn surely_holds(&self, other: &Self) -> bool {
        let (along, off) = self.locate(&other.place);
        along.norm() < self.radius && off < THICKNESS * along.norm() && self.turn_to(other) < MOST_TURN
    }

    /// Whether it covers the middle of another.
    pub fn covers(&self, other: &Self) -> bool {
        let (along, off) = self.locate(&other.place);
        along.norm() < COVERED * self.radius
            && off < THICKNESS * (self.radius + other.radius)
            && self.faces_like(other)
    }

    /// About the angle between the two planes.
    pub fn turn_to(&self, other: &Self) -> f64 {
        (2.0 - self.axes.tr_mul(&other.axes).norm_squared()).max(0.0).sqrt()
    }

    pub fn distance_to(&self, other: &Self) -> f64 {
        (self.place - other.place).norm()
    }

    pub fn touches(&self, other: &Self) -> bool {
        /// Each may stray from its plane, and an edge may lie a little farther.
        const REACH: f64 = 1.2;
        (self.place - other.place).norm_squared() < (REACH * (self.radius + other.radius)).powi(2)
    }
}

/// The triangles between the middles of disks whose circumcircles hold no other, as Delaunay's do in a plane. Each has one of the
/// `inner` first disks as a corner. Where four lie almost on a circle, two pairs overlap.
pub(super) fn triangles(disks: &[Disk], inner: usize) -> Vec<[usize; 3]> {
    let mut found = Vec::new();
    for (first, disk) in disks[..inner].iter().enumerate() {
        let is_neighbor =
            |&other: &usize| other != first && disk.touches(&disks[other]) && disk.faces_like(&disks[other]);
        let neighbors: Vec<usize> = (0..disks.len()).filter(is_neighbor).collect();
        let later = &neighbors[neighbors.partition_point(|&other| other < first)..];
        for (rank, &second) in later.iter().enumerate() {
            for &third in &later[rank + 1..] {
                let corners = [first, second, third];
                let others =
                    neighbors.iter().filter(|other| !corners.contains(other)).map(|&other| &disks[other]);
                found.extend(is_empty(corners.map(|corner| &disks[corner]), others).then_some(corners));
            }
        }
    }
    found
}

/// Whether a triangle is about as small as its disks, and no others lie within its circle.
fn is_empty<'a>(corners: [&Disk; 3], mut others: impl Iterator<Item = &'a Disk>) -> bool {
    /// On a curved surface the circles of neighbors agree only to about this.
    const SLACK: f64 = 0.98;
    const WIDEST: f64 = 1.3;
    let [u, v] = [1, 2].map(|corner| corners[corner].place - corners[0].place);
    let (uu, uv, vv) = (u.dot(&u), u.dot(&v), v.dot(&v));
    let to_center = (u * (vv * (uu - uv)) + v * (uu * (vv - uv))) / (2.0 * (uu * vv - uv * uv));
    let (center, square) = (corners[0].place + to_center, to_center.norm_squared());
    corners.iter().any(|corner| square < (WIDEST * corner.radius).powi(2))
        && others.all(|other| (other.place - center).norm_squared() > SLACK * square)
}
