//! A tube as a mesh of small quadrilaterals.
//!
//! Its trajectories are sampled at even steps of a clock that runs faster near the small body, and each two neighbors span
//! a strip. Where they have drifted too far apart, the strip ends and a new trajectory goes on between them. Flybys stretch
//! a tube without end, so the earliest gaps are filled first, and what is left when the budget is spent is reported.

use super::local::velocity_of;
use super::precision::Precision;
use super::problem::Problem;
use super::sampling::fly_sampled;
use crate::connection::Side;
use crate::error::Result;
use crate::flow::{Flight, Outcome};
use crate::orbit::Ray;
use crate::progress::{Progress, Stage};
use nalgebra::Vector3;
use std::ops::Range;

/// The trajectories that each side of a tube begins with, how many are added at a time, and the most of all.
const FIRST_RAYS: f64 = 96.0;
const RAYS_PER_ROUND: usize = 128;
const MAX_RAYS: f64 = 6000.0;
/// For a longer flight than this there are fewer, so that a search takes no longer.
const LONG_FLIGHT: f64 = 10.2;
/// For a shorter flight than this the mesh is finer, up to so many times. The tubes are then thin ribbons along their orbits.
const SHORT_FLIGHT: f64 = 2.0;
const FINEST: f64 = 8.0;
/// The mesh of a torus is this share as fine.
const TORUS_FINENESS: f64 = 0.5;
/// A step is this many radians of the local motion.
const STEP_ANGLE: f64 = 0.25;
/// Neighbors may be apart by this share of their distance from the small body, and in velocity by this share of their speed, counted
/// from [`SLOW`]. Beyond [`FAR`] only a share of the distance counts, since the necks bend a tube as much as the body does.
const WIDEST_GAP: f32 = 0.25;
const FAR: f32 = 0.08;
const FAR_SHARE: f32 = 0.3;
const SLOW: f32 = 0.3;
/// Beside a trajectory that crashes, gaps are filled down to this share of the widest.
const EDGE_GAP: f32 = 0.1;
/// Rays closer than this in phase differ by little more than their noise.
const FINEST_PHASE: f64 = 1e-8;

/// A point of a track, in the true direction of time. Single precision is plenty for guesses, and halves the memory.
#[derive(Debug, Clone, Copy)]
pub(super) struct Corner {
    /// The time from the fiber.
    pub time: f32,
    pub position: Vector3<f32>,
    pub velocity: Vector3<f32>,
}

#[derive(Clone)]
pub(super) struct Track {
    pub ray: Ray,
    /// Its earlier corners lie on no strip, and are not kept.
    first_step: usize,
    corners: Vec<Corner>,
    has_crashed: bool,
}

impl Track {
    pub fn corner(&self, step: usize) -> &Corner {
        &self.corners[step - self.first_step]
    }

    fn steps(&self) -> usize {
        self.first_step + self.corners.len()
    }

    fn begin_at(&mut self, step: usize) {
        self.first_step = step.min(self.corners.len());
        self.corners = self.corners.split_off(self.first_step);
    }
}

/// The quadrilaterals between two tracks. Each lies between one of `steps` and the next.
#[derive(Clone)]
pub(super) struct Strip {
    pub tracks: [usize; 2],
    pub steps: Range<usize>,
}

pub(super) struct TubeMesh {
    pub tracks: Vec<Track>,
    pub strips: Vec<Strip>,
    /// The share of the tube, by phase and time, that was too stretched to cover.
    pub uncovered: f64,
    /// How many times finer than usual it is, each way.
    fineness: f64,
}

/// Two tracks with nothing between them from a step on.
struct OpenStrip {
    tracks: [usize; 2],
    step: usize,
    time: f32,
}

impl TubeMesh {
    /// `density` is a multiple of the usual number of corners.
    pub fn new(problem: &Problem, side: Side, density: f64, progress: &Progress) -> Result<Self> {
        let end = &problem.ends[side as usize];
        // Half of it goes into a finer mesh, and half into following the tube farther.
        let fineness = density.powf(0.25);
        let most_rays =
            (MAX_RAYS * density / fineness * (LONG_FLIGHT / problem.longest_flight).min(1.0)) as usize;
        let fineness = fineness * (SHORT_FLIGHT / problem.longest_flight).clamp(1.0, FINEST);
        // A torus has many rings, so each is coarser.
        let fineness = if end.is_torus() { TORUS_FINENESS * fineness } else { fineness };
        let rings = end.rings((FIRST_RAYS * fineness) as usize);
        let rays = rings.concat();
        let tracks = fly(problem, side, &rays, fineness, progress)?;
        let mut mesh = Self { tracks, strips: Vec::new(), uncovered: 0.0, fineness };
        let pairs = (1..rays.len()).filter(|&i| rays[i - 1].side == rays[i].side);
        let mut gaps: Vec<OpenStrip> = pairs.filter_map(|i| mesh.span([i - 1, i], 0)).collect();

        while !gaps.is_empty() && mesh.tracks.len() < most_rays {
            let done = mesh.tracks.len() as f64 / most_rays as f64;
            progress.report(Stage::Propagate, (side as usize as f64 + done) / 2.0)?;
            gaps.sort_by(|a, b| b.time.total_cmp(&a.time));
            let earliest = gaps.split_off(gaps.len().saturating_sub(RAYS_PER_ROUND));
            let middles: Vec<Ray> = earliest.iter().map(|gap| mesh.ray_between(gap.tracks, 0.5)).collect();
            let tracks = fly(problem, side, &middles, fineness, progress)?;
            for (OpenStrip { tracks: [a, b], step, .. }, mut track) in earliest.into_iter().zip(tracks) {
                let middle = mesh.tracks.len();
                track.begin_at(step);
                mesh.tracks.push(track);
                gaps.extend([[a, middle], [middle, b]].into_iter().filter_map(|half| mesh.span(half, step)));
            }
        }
        let area = |gap: &OpenStrip| {
            mesh.width(gap.tracks) * (problem.longest_flight - f64::from(gap.time)).max(0.0)
        };
        mesh.uncovered = gaps.iter().map(area).sum::<f64>()
            / (rings.len().max(1) as f64 * end.period() * problem.longest_flight);
        Ok(mesh)
    }

    /// How far apart two tracks are in phase.
    pub fn width(&self, [a, b]: [usize; 2]) -> f64 {
        self.tracks[b].ray.phase - self.tracks[a].ray.phase
    }

    pub fn ray_between(&self, tracks: [usize; 2], share: f64) -> Ray {
        let first = self.tracks[tracks[0]].ray;
        Ray { phase: first.phase + share * self.width(tracks), ..first }
    }

    /// Adds the strip between two tracks from a step on, as far as they stay together. Returns the gap after it, if any.
    fn span(&mut self, tracks: [usize; 2], from: usize) -> Option<OpenStrip> {
        let [a, b] = tracks.map(|index| &self.tracks[index]);
        let (shorter, longer) = if a.steps() < b.steps() { (a, b) } else { (b, a) };
        let gap_at = |step: usize| self.fineness as f32 * relative_gap(a.corner(step), b.corner(step));
        let common = shorter.steps();
        let parting = (from..common).find(|&step| gap_at(step) > 1.0);
        let last = parting.unwrap_or(common).saturating_sub(1).max(from);
        let is_lost_early = shorter.has_crashed && !(longer.has_crashed && longer.steps() < common + 3);
        let goes_on = parting.is_some() || (is_lost_early && common > from && gap_at(common - 1) > EDGE_GAP);
        let time = (last < longer.steps()).then(|| longer.corner(last).time)?;
        if from < last {
            self.strips.push(Strip { tracks, steps: from..last });
        }
        (goes_on && self.width(tracks) > FINEST_PHASE).then_some(OpenStrip { tracks, step: last, time })
    }
}

/// How far apart two corners are, as a share of what is allowed.
fn relative_gap(a: &Corner, b: &Corner) -> f32 {
    let in_position =
        (a.position - b.position).norm() / a.position.norm().min(FAR).max(FAR_SHARE * a.position.norm());
    let in_velocity = (a.velocity - b.velocity).norm() / a.velocity.norm().max(SLOW);
    in_position.max(in_velocity) / WIDEST_GAP
}

fn fly(
    problem: &Problem,
    side: Side,
    rays: &[Ray],
    fineness: f64,
    progress: &Progress,
) -> Result<Vec<Track>> {
    let blank = Track { ray: Ray::on_orbit(0.0), first_step: 0, corners: Vec::new(), has_crashed: false };
    let end = &problem.ends[side as usize];
    // A step past the longest flight, so that the last quadrilateral reaches it.
    let duration = problem.longest_flight + STEP_ANGLE / fineness;
    progress.quiet().map_batches(Stage::Propagate, rays, blank, |batch, tracks| {
        let flight = |&ray: &Ray| Precision::Rough.flight(end.gate(ray, Precision::Rough).state, duration);
        let mut flights: Vec<Flight> = batch.iter().map(flight).collect();
        fly_sampled(
            problem,
            problem.flow(1.0),
            &mut flights,
            STEP_ANGLE / fineness,
            &mut |index, time, state| {
                let state = side.outward(state);
                let corner = Corner {
                    time: time as f32,
                    position: state.xyz().cast(),
                    velocity: velocity_of(&state).cast(),
                };
                tracks[index].corners.push(corner);
            },
        );
        for ((track, &ray), flight) in tracks.iter_mut().zip(batch).zip(&flights) {
            track.ray = ray;
            track.has_crashed = flight.outcome == Outcome::Collision;
        }
    })
}
