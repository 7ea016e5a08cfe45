//! Where two meshes share a position, and where along those curves a burn is cheapest.
//!
//! A tree of boxes finds the [triangles](super::triangles) of the arrival's mesh that are near one of the departure's. Two tubes in the
//! plane share whole areas. There the heading takes the place of z, since a burn that does not turn the craft is about the cheapest.

use super::guess::{Guess, Half};
use super::ladder::DEADLINE_RATIO;
use super::mesh::{Corner, TubeMesh};
use super::problem::Problem;
use super::triangles::{TriangleFrame, Vertex};
use crate::error::Result;
use crate::progress::{Progress, Stage};
use arrayvec::ArrayVec;
use nalgebra::Vector3;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use std::ops::ControlFlow;

/// Quadrilaterals in one box of the tree. More make a smaller tree, and more tests that find nothing.
const QUADS_PER_BOX: usize = 2;
/// Scaled down so, time does not shape the tree more than space does.
const TIME_SCALE: f32 = 0.02;
/// A box is tested against so many of the others that it overlaps, those whose velocities are most like its own. In the plane, where
/// hundreds overlap, the rest are heading elsewhere.
const MOST_TESTS: f64 = 400.0;
const MOST_PLANAR_TESTS: f64 = 40.0;
/// A meeting is dropped if so many of its box, or so many of all, are both cheaper and no slower. In the plane each takes longer to find.
const OUTDONE_IN_BOX: usize = 3;
const OUTDONE_IN_ALL: f64 = 15_000.0;
const OUTDONE_IN_PLANE: f64 = 6000.0;
/// One box in so many is tried first, to tell at what cost that is for each stretch of time of this length.
const SCOUTING: usize = 31;
const STRETCH: f32 = 0.25;
/// Meetings are neighbors if on both tubes they are this close in time, about two steps, and this many strips apart.
const NEAR_IN_TIME: f64 = 0.17;
const NEAR_IN_STRIPS: f64 = 6.0;
/// The mesh may put a meeting's cost too high by this share of it, and by this much.
const COST_ERRORS: [f64; 2] = [0.15, 0.005];

#[derive(Debug, Clone, Copy)]
struct Meeting {
    halves: [Half; 2],
    /// The width in phase of the strip that each lies on.
    widths: [f64; 2],
    cost: f32,
    time: f32,
}

pub(super) struct Meetings {
    /// The cheapest first.
    all: Vec<Meeting>,
    /// Whether costlier ones were dropped.
    pub is_cut_off: bool,
}

/// A few quadrilaterals in a row.
#[derive(Clone, Copy)]
struct QuadRow<'a> {
    mesh: &'a TubeMesh,
    tracks: [usize; 2],
    steps: [usize; 2],
    start_time: f32,
    /// The corners of the boxes that hold its positions and its velocities.
    positions: [Vector3<f32>; 2],
    velocities: [Vector3<f32>; 2],
}

impl<'a> QuadRow<'a> {
    fn all(mesh: &'a TubeMesh) -> Vec<Self> {
        let mut rows = Vec::new();
        for strip in &mesh.strips {
            for first in strip.steps.clone().step_by(QUADS_PER_BOX) {
                let steps = [first, strip.steps.end.min(first + QUADS_PER_BOX)];
                let corners = || {
                    strip.tracks.iter().flat_map(|&track| {
                        (steps[0]..=steps[1]).map(move |step| mesh.tracks[track].corner(step))
                    })
                };
                let bounds = |of: fn(&Corner) -> Vector3<f32>| {
                    let nothing = [Vector3::repeat(f32::MAX), Vector3::repeat(f32::MIN)];
                    corners().map(of).fold(nothing, |[low, high], one| [low.inf(&one), high.sup(&one)])
                };
                rows.push(Self {
                    mesh,
                    tracks: strip.tracks,
                    steps,
                    start_time: corners().map(|corner| corner.time).fold(f32::MAX, f32::min),
                    positions: bounds(|corner| corner.position),
                    velocities: bounds(|corner| corner.velocity),
                });
            }
        }
        rows
    }

    /// Its box in space, with a range of times as the fourth coordinate.
    fn bounds(&self, times: [f32; 2]) -> AABB<[f32; 4]> {
        let [low, high] = [0, 1].map(|end| self.positions[end].push(TIME_SCALE * times[end]).into());
        AABB::from_corners(low, high)
    }

    /// No burn between it and another row is smaller.
    fn least_burn(&self, other: &Self) -> f32 {
        let ([low, high], [others_low, others_high]) = (self.velocities, other.velocities);
        (low - others_high).sup(&(others_low - high)).sup(&Vector3::zeros()).norm()
    }

    /// About how much their velocities differ.
    fn unlikeness(&self, other: &Self) -> f32 {
        (self.velocities[0] + self.velocities[1] - other.velocities[0] - other.velocities[1]).norm_squared()
    }

    fn triangles(&self) -> impl Iterator<Item = [Vertex; 3]> {
        (self.steps[0]..self.steps[1]).flat_map(|step| {
            let [a, b, c, d] = [(0, step), (1, step), (1, step + 1), (0, step + 1)].map(|(across, step)| {
                Vertex { corner: *self.mesh.tracks[self.tracks[across]].corner(step), across: across as f32 }
            });
            [[a, b, c], [a, c, d]]
        })
    }

    fn half_to(&self, vertex: Vertex) -> Half {
        Half {
            ray: self.mesh.ray_between(self.tracks, vertex.across.into()),
            drift: vertex.corner.time.into(),
            throw: None,
        }
    }
}

/// The arrival's rows, ready to be met.
struct Arriving<'a> {
    rows: Vec<QuadRow<'a>>,
    /// Each box lies at the latest time of departure that it leaves room for.
    tree: RTree<GeomWithData<Rectangle<[f32; 4]>, u32>>,
    longest: f32,
    is_planar: bool,
    most_tests: usize,
}

impl<'a> Arriving<'a> {
    fn new(problem: &Problem, mesh: &'a TubeMesh, density: f64) -> Self {
        let longest = (problem.longest_flight + NEAR_IN_TIME) as f32;
        let rows = QuadRow::all(mesh);
        let entry = |(row, index): (&QuadRow, u32)| {
            GeomWithData::new(Rectangle::from_aabb(row.bounds([longest - row.start_time; 2])), index)
        };
        let tree = RTree::bulk_load(rows.iter().zip(0..).map(entry).collect());
        let most_tests =
            (density * if problem.is_planar() { MOST_PLANAR_TESTS } else { MOST_TESTS }) as usize;
        Self { rows, tree, longest, is_planar: problem.is_planar(), most_tests }
    }

    fn meet(&self, row: &QuadRow, ceilings: &Ceilings) -> Vec<Meeting> {
        let mut near = Vec::new();
        let _ = self.tree.locate_in_envelope_intersecting_int(
            &row.bounds([row.start_time, self.longest]),
            |entry| {
                let other = &self.rows[entry.data as usize];
                let least_burn = row.least_burn(other);
                if least_burn < ceilings.at(row.start_time + other.start_time) {
                    near.push((row.unlikeness(other), least_burn, other));
                }
                ControlFlow::<()>::Continue(())
            },
        );
        near.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let mut meetings = Vec::new();
        for &(_, least_burn, other) in near.iter().take(self.most_tests) {
            if !is_outdone(&meetings, least_burn, row.start_time + other.start_time) {
                let is_wanted = |one: &Meeting| {
                    one.time <= self.longest
                        && one.cost < ceilings.at(one.time)
                        && !is_outdone(&meetings, one.cost, one.time)
                };
                meetings.extend(cheapest_meeting(row, other, self.is_planar).filter(is_wanted));
            }
        }
        meetings
    }

    /// The cheapest first.
    fn meet_all(&self, rows: &[QuadRow], ceilings: &Ceilings, progress: &Progress) -> Result<Vec<Meeting>> {
        let found = progress.map_batches(Stage::Match, rows, Vec::new(), |rows, found| {
            for (row, meetings) in rows.iter().zip(found) {
                *meetings = self.meet(row, ceilings);
            }
        })?;
        let mut meetings = found.concat();
        meetings.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        Ok(meetings)
    }
}

impl Meetings {
    /// `density` is a multiple of the usual number of samples.
    pub fn of(
        problem: &Problem,
        [leaving, arriving]: &[TubeMesh; 2],
        density: f64,
        progress: &Progress,
    ) -> Result<Self> {
        let (rows, arriving) = (QuadRow::all(leaving), Arriving::new(problem, arriving, density));
        let few: Vec<QuadRow> = rows.iter().step_by(SCOUTING).copied().collect();
        let scouted = arriving.meet_all(&few, &Ceilings::of(&[], arriving.longest, 0), &progress.quiet())?;
        let most_kept = density * if problem.is_planar() { OUTDONE_IN_PLANE } else { OUTDONE_IN_ALL };
        let ceilings = Ceilings::of(&scouted, arriving.longest, most_kept as usize / SCOUTING);
        let is_cut_off = ceilings.at(arriving.longest).is_finite();
        Ok(Self { all: arriving.meet_all(&rows, &ceilings, progress)?, is_cut_off })
    }

    /// The meetings that have no cheaper neighbor within a share of the usual reach, the cheapest first.
    pub fn local_minima(&self, problem: &Problem, reach: f64) -> Vec<Guess> {
        let drift = |meeting: &Meeting| meeting.halves[0].drift;
        let mut by_drift: Vec<&Meeting> = self.all.iter().collect();
        by_drift.sort_by(|a, b| drift(a).total_cmp(&drift(b)));
        let is_least = |one: &&Meeting| {
            let place = by_drift.partition_point(|other| drift(other) < drift(one));
            let is_near = |other: &&&Meeting| (drift(other) - drift(one)).abs() < reach * NEAR_IN_TIME;
            let mut near = by_drift[..place]
                .iter()
                .rev()
                .take_while(is_near)
                .chain(by_drift[place..].iter().take_while(is_near));
            !near.any(|other| other.cost < one.cost && are_neighbors(problem, one, other, reach))
        };
        // Those past the longest flight are only where a curve was cut off.
        let is_in_time = |one: &&Meeting| f64::from(one.time) < problem.longest_flight;
        self.all.iter().filter(is_in_time).filter(is_least).map(Meeting::guess).collect()
    }

    /// So many of the cheapest that take nearly until a deadline and might beat a cost, no two of them close.
    pub fn around(&self, problem: &Problem, deadline: f64, to_beat: f64, count: usize) -> Vec<Guess> {
        let times = (deadline / DEADLINE_RATIO) as f32..(deadline + NEAR_IN_TIME) as f32;
        let mut chosen: Vec<&Meeting> = Vec::new();
        let hopeless = (1.0 + COST_ERRORS[0]) * to_beat + COST_ERRORS[1];
        for one in self.all.iter().take_while(|one| f64::from(one.cost) < hopeless) {
            let is_new = || !chosen.iter().any(|other| are_neighbors(problem, one, other, 1.0));
            if chosen.len() < count && times.contains(&one.time) && is_new() {
                chosen.push(one);
            }
        }
        chosen.into_iter().map(Meeting::guess).collect()
    }
}

/// For each stretch of time of flight, the cost above which a meeting is of no interest.
struct Ceilings {
    costs: Vec<f32>,
}

impl Ceilings {
    /// The cost at which so many meetings are both cheaper and no slower. They come by rising cost.
    fn of(meetings: &[Meeting], longest: f32, count: usize) -> Self {
        let cost = |stretch: usize| {
            let mut in_time = meetings.iter().filter(|one| one.time <= stretch as f32 * STRETCH);
            in_time.nth(count).map_or(f32::INFINITY, |one| one.cost)
        };
        Self { costs: (0..=(longest / STRETCH) as usize).map(cost).collect() }
    }

    fn at(&self, time: f32) -> f32 {
        self.costs[((time / STRETCH) as usize).min(self.costs.len() - 1)]
    }
}

impl Meeting {
    fn guess(&self) -> Guess {
        Guess { halves: self.halves, burns_between: true }
    }
}

/// Whether enough of a row's meetings are both cheaper and quicker.
fn is_outdone(meetings: &[Meeting], cost: f32, time: f32) -> bool {
    let better = meetings.iter().filter(|one| one.cost <= cost && one.time <= time + NEAR_IN_TIME as f32);
    better.count() >= OUTDONE_IN_BOX
}

fn are_neighbors(problem: &Problem, a: &Meeting, b: &Meeting, reach: f64) -> bool {
    (0..2).all(|end| {
        let (p, q) = (a.halves[end], b.halves[end]);
        (p.drift - q.drift).abs() < reach * NEAR_IN_TIME
            && p.ray.side == q.ray.side
            && problem.ends[end].apart(p.ray, q.ray)
                < reach * NEAR_IN_STRIPS * a.widths[end].max(b.widths[end])
    })
}

/// The cheapest place that two rows share.
fn cheapest_meeting(leaving: &QuadRow, arriving: &QuadRow, is_planar: bool) -> Option<Meeting> {
    let forward = (leaving.velocities[0] + leaving.velocities[1]).normalize();
    let place = |vertex: &Vertex| {
        let Corner { position, velocity, .. } = vertex.corner;
        // About the tangent of half the angle from the first row's heading.
        let heading = || forward.xy().perp(&velocity.xy()) / (velocity.norm() + forward.dot(&velocity));
        if is_planar { position.xy().push(heading()) } else { position }
    };
    let cost = |[before, after]: &[Vertex; 2]| (after.corner.velocity - before.corner.velocity).norm();
    let mut best: Option<[Vertex; 2]> = None;
    let mut consider = |pair: Option<[Vertex; 2]>| {
        if let Some(pair) = pair.filter(|pair| best.is_none_or(|best| cost(pair) < cost(&best))) {
            best = Some(pair);
        }
    };
    let own: ArrayVec<_, { 2 * QUADS_PER_BOX }> =
        leaving.triangles().map(|triangle| (triangle, triangle.each_ref().map(place))).collect();
    for other in arriving.triangles() {
        let frame = TriangleFrame::new(other, other.each_ref().map(place));
        for (triangle, places) in &own {
            consider(frame.cheapest_cut(triangle, places));
        }
        // Where the headings never agree, the cheapest burn turns the craft.
        if is_planar {
            let flat = TriangleFrame::new(other, other.map(|vertex| vertex.corner.position));
            for (triangle, _) in own.iter().step_by(2) {
                let weights = flat.weights(&triangle[0].corner.position);
                consider((weights.min() >= 0.0).then(|| [triangle[0], flat.blend(&weights)]));
            }
        }
    }
    let pair = best.filter(|pair| cost(pair).is_finite())?;
    Some(Meeting {
        halves: [leaving.half_to(pair[0]), arriving.half_to(pair[1])],
        widths: [leaving, arriving].map(|row| row.mesh.width(row.tracks)),
        cost: cost(&pair),
        time: pair[0].corner.time + pair[1].corner.time,
    })
}
