//! Where two meshes share a position, and where along those curves a burn is cheapest.
//!
//! Each edge of the departure's mesh is tested against the triangles of the arrival's that a tree of boxes finds near it. A
//! meeting that has no cheaper one beside it on both tubes is a guess at a local minimum.

use super::mesh::{Corner, TubeMesh};
use super::tubes::{TubePoint, Tubes};
use crate::error::Result;
use crate::progress::{Progress, Stage};
use nalgebra::{Matrix3, Vector3};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

/// Quadrilaterals in one box of the tree. More make a smaller tree, and more tests that find nothing.
const QUADS_PER_BOX: usize = 2;
/// Of the meetings in one box, and of all, only so many of the cheapest are kept. That makes no false minima among those kept.
const MEETINGS_PER_BOX: usize = 6;
const MAX_MEETINGS: usize = 20_000;
/// Meetings are neighbors if on both tubes they are this close in time, three steps, and this many strips apart.
const NEAR_IN_TIME: f64 = 0.17;
const NEAR_IN_STRIPS: f64 = 3.0;

#[derive(Debug, Clone, Copy)]
pub(super) struct Meeting {
    pub points: [TubePoint; 2],
    /// The width in phase of the strip that each lies on.
    widths: [f64; 2],
    cost: f32,
}

/// A few quadrilaterals in a row.
#[derive(Clone, Copy)]
struct QuadRow<'a> {
    mesh: &'a TubeMesh,
    tracks: [usize; 2],
    steps: [usize; 2],
}

/// A corner, with how far across its strip it is.
type Vertex<'a> = (&'a Corner, f32);

impl<'a> QuadRow<'a> {
    fn all(mesh: &'a TubeMesh) -> Vec<Self> {
        let mut rows = Vec::new();
        for strip in &mesh.strips {
            for first in strip.steps.clone().step_by(QUADS_PER_BOX) {
                let steps = [first, strip.steps.end.min(first + QUADS_PER_BOX)];
                rows.push(Self { mesh, tracks: strip.tracks, steps });
            }
        }
        rows
    }

    fn vertex(&self, across: usize, step: usize) -> Vertex<'a> {
        (&self.mesh.tracks[self.tracks[across]].corners[step], across as f32)
    }

    /// Its box in space, with a range of times as the fourth coordinate.
    fn bounds(&self, times: [f32; 2]) -> AABB<[f32; 4]> {
        let (mut low, mut high) = (Vector3::repeat(f32::MAX), Vector3::repeat(f32::MIN));
        for step in self.steps[0]..=self.steps[1] {
            for (corner, _) in [self.vertex(0, step), self.vertex(1, step)] {
                (low, high) = (low.inf(&corner.position), high.sup(&corner.position));
            }
        }
        AABB::from_corners(low.push(times[0]).into(), high.push(times[1]).into())
    }

    fn start_time(&self) -> f32 {
        self.vertex(0, self.steps[0]).0.time.min(self.vertex(1, self.steps[0]).0.time)
    }

    /// The place that is a weighted mean of some of its vertices, and the velocity there.
    fn blend(&self, vertices: &[Vertex], weights: &[f32]) -> (TubePoint, Vector3<f32>) {
        let (mut time, mut across, mut velocity) = (0.0, 0.0, Vector3::zeros());
        for (&(corner, side), &weight) in vertices.iter().zip(weights) {
            time += weight * corner.time;
            across += weight * side;
            velocity += corner.velocity * weight;
        }
        (TubePoint { ray: self.mesh.ray_between(self.tracks, across.into()), time: time.into() }, velocity)
    }
}

/// Guesses at the local minima of the cost, the cheapest first.
pub(super) fn cheapest(
    tubes: &Tubes,
    [leaving, arriving]: &[TubeMesh; 2],
    progress: &Progress,
) -> Result<Vec<Meeting>> {
    let longest = tubes.longest_flight as f32;
    let are_planar = tubes.are_planar();
    // A box of the arrival lies at the latest time of departure that it leaves room for. Scaled down, time does not shape the tree
    // more than space does.
    const TIME_SCALE: f32 = 0.02;
    let entry = |row| {
        let latest = TIME_SCALE * (longest - QuadRow::start_time(&row));
        GeomWithData::new(Rectangle::from_aabb(row.bounds([latest, latest])), row)
    };
    let tree = RTree::bulk_load(QuadRow::all(arriving).into_iter().map(entry).collect());
    let found = progress.map_batches(Stage::Match, &QuadRow::all(leaving), Vec::new(), |rows, found| {
        for (row, meetings) in rows.iter().zip(found) {
            let bounds = row.bounds([TIME_SCALE * row.start_time(), TIME_SCALE * longest]);
            for other in tree.locate_in_envelope_intersecting(&bounds) {
                add_meetings(row, &other.data, are_planar, meetings);
            }
            meetings.retain(|meeting| {
                meeting.points[0].time + meeting.points[1].time <= tubes.longest_flight + NEAR_IN_TIME
            });
            keep_cheapest(meetings, MEETINGS_PER_BOX);
        }
    })?;
    let mut meetings = found.concat();
    keep_cheapest(&mut meetings, MAX_MEETINGS);
    Ok(local_minima(tubes, meetings))
}

fn keep_cheapest(meetings: &mut Vec<Meeting>, count: usize) {
    meetings.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    meetings.truncate(count);
    meetings.shrink_to_fit();
}

/// Where one row's edges pierce the other's triangles; or in the plane, where its corners lie in them.
fn add_meetings(leaving: &QuadRow, arriving: &QuadRow, are_planar: bool, meetings: &mut Vec<Meeting>) {
    let widths = [leaving, arriving].map(|row| row.mesh.width(row.tracks));
    for step in arriving.steps[0]..arriving.steps[1] {
        let [a, b, c, d] = [(0, step), (1, step), (1, step + 1), (0, step + 1)]
            .map(|(across, step)| arriving.vertex(across, step));
        for triangle in [[a, b, c], [a, c, d]] {
            let corners = triangle.map(|(corner, _)| corner.position);
            for own in leaving.steps[0]..leaving.steps[1] {
                let start = leaving.vertex(0, own);
                let ends = [leaving.vertex(0, own + 1), leaving.vertex(1, own)];
                for end in ends.into_iter().take(if are_planar { 1 } else { 2 }) {
                    let along = if are_planar { Vector3::z() } else { end.0.position - start.0.position };
                    let Some((share, weights)) = piercing(start.0.position, along, corners) else { continue };
                    let (departure, before) = leaving.blend(&[start, end], &[1.0 - share, share]);
                    let (arrival, after) = arriving.blend(&triangle, &weights);
                    let cost = (after - before).norm();
                    meetings.push(Meeting { points: [departure, arrival], widths, cost });
                }
            }
        }
    }
}

/// How far along a segment it meets a triangle, and the weights of the corners there.
fn piercing(start: Vector3<f32>, along: Vector3<f32>, corners: [Vector3<f32>; 3]) -> Option<(f32, [f32; 3])> {
    let [a, b, c] = corners;
    let normal = (b - a).cross(&(c - a));
    let share = normal.dot(&(a - start)) / normal.dot(&along);
    if !(0.0..=1.0).contains(&share) {
        return None;
    }
    let point = start + along * share;
    let weight = |from: Vector3<f32>, to: Vector3<f32>| {
        Matrix3::from_columns(&[from - point, to - point, normal]).determinant() / normal.norm_squared()
    };
    let weights = [weight(b, c), weight(c, a), weight(a, b)];
    weights.iter().all(|&weight| weight >= 0.0).then_some((share, weights))
}

/// The meetings that have no cheaper neighbor, the cheapest first.
fn local_minima(tubes: &Tubes, mut meetings: Vec<Meeting>) -> Vec<Meeting> {
    let time = |meeting: &Meeting| meeting.points[0].time;
    meetings.sort_by(|a, b| time(a).total_cmp(&time(b)));
    let are_neighbors = |a: &Meeting, b: &Meeting| {
        (0..2).all(|end| {
            let p = a.points[end];
            let q = b.points[end];
            let period = tubes.ends[end].orbit.period;
            let apart = (p.ray.phase - q.ray.phase).abs();
            (p.time - q.time).abs() < NEAR_IN_TIME
                && p.ray.side == q.ray.side
                && apart.min(period - apart) < NEAR_IN_STRIPS * a.widths[end].max(b.widths[end])
        })
    };
    let is_least = |&i: &usize| {
        let one = &meetings[i];
        let is_near = |other: &&Meeting| (time(other) - time(one)).abs() < NEAR_IN_TIME;
        let mut near =
            meetings[..i].iter().rev().take_while(is_near).chain(meetings[i..].iter().take_while(is_near));
        !near.any(|other| other.cost < one.cost && are_neighbors(one, other))
    };
    let mut minima: Vec<Meeting> = (0..meetings.len()).filter(is_least).map(|i| meetings[i]).collect();
    keep_cheapest(&mut minima, usize::MAX);
    minima
}
