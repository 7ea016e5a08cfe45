//! A tube as a mesh of small quadrilaterals.
//!
//! Its trajectories are sampled at even steps of a clock that runs faster near the small body, and each two neighbors span
//! a strip. Where they have drifted too far apart, the strip ends and a new trajectory goes on between them. Flybys stretch
//! a tube without end, so the earliest gaps are filled first, and what is left when the budget is spent is reported.

use super::tubes::Tubes;
use crate::connection::Side;
use crate::error::Result;
use crate::flow::{Flight, Outcome};
use crate::model::to_velocities;
use crate::orbit::Ray;
use crate::progress::{Progress, Stage};
use nalgebra::Vector3;
use std::ops::Range;

/// The trajectories that each side of a tube begins with, how many are added at a time, and the most of all. Of ten pairs of
/// orbits, a mesh twice as fine each way gave a cheaper local minimum for none.
const FIRST_RAYS: usize = 96;
const RAYS_PER_ROUND: usize = 128;
const MAX_RAYS: usize = 2000;
/// A step is this many radians of the local motion, which is never slower than that around a libration point.
const STEP_ANGLE: f64 = 0.2;
const SLOWEST_TURNING: f64 = 3.5;
/// Neighbors may be apart by this share of their distance from the small body, counted up to [`FAR`], and in velocity by this
/// share of their speed, counted from [`SLOW`]. The mesh then stays within about 1% of those of the tube.
const WIDEST_GAP: f32 = 0.25;
const FAR: f32 = 0.08;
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
    pub corners: Vec<Corner>,
    has_crashed: bool,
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
}

/// Two tracks with nothing between them from a step on.
struct OpenStrip {
    tracks: [usize; 2],
    step: usize,
    time: f32,
}

impl TubeMesh {
    pub fn new(tubes: &Tubes, side: Side, progress: &Progress) -> Result<Self> {
        let tube = &tubes.ends[side as usize];
        let rays = tube.rays(FIRST_RAYS);
        let mut mesh =
            Self { tracks: fly(tubes, side, &rays, progress)?, strips: Vec::new(), uncovered: 0.0 };
        let pairs = (1..rays.len()).filter(|&i| rays[i - 1].side == rays[i].side);
        let mut gaps: Vec<OpenStrip> = pairs.filter_map(|i| mesh.span([i - 1, i], 0)).collect();

        while !gaps.is_empty() && mesh.tracks.len() < MAX_RAYS {
            let done = mesh.tracks.len() as f64 / MAX_RAYS as f64;
            progress.report(Stage::Propagate, (side as usize as f64 + done) / 2.0)?;
            gaps.sort_by(|a, b| b.time.total_cmp(&a.time));
            let earliest = gaps.split_off(gaps.len().saturating_sub(RAYS_PER_ROUND));
            let middles: Vec<Ray> = earliest.iter().map(|gap| mesh.ray_between(gap.tracks, 0.5)).collect();
            let tracks = fly(tubes, side, &middles, progress)?;
            for (OpenStrip { tracks: [a, b], step, .. }, track) in earliest.into_iter().zip(tracks) {
                let middle = mesh.tracks.len();
                mesh.tracks.push(track);
                gaps.extend([[a, middle], [middle, b]].into_iter().filter_map(|half| mesh.span(half, step)));
            }
        }
        let area = |gap: &OpenStrip| mesh.width(gap.tracks) * (tubes.longest_flight - f64::from(gap.time));
        mesh.uncovered =
            gaps.iter().map(area).sum::<f64>() / (2.0 * tube.orbit.period * tubes.longest_flight);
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
        let (shorter, longer) = if a.corners.len() < b.corners.len() { (a, b) } else { (b, a) };
        let gap_at = |step: usize| relative_gap(&a.corners[step], &b.corners[step]);
        let common = shorter.corners.len();
        let parting = (from..common).find(|&step| gap_at(step) > 1.0);
        let last = parting.unwrap_or(common).saturating_sub(1).max(from);
        let is_lost_early = shorter.has_crashed && !(longer.has_crashed && longer.corners.len() < common + 3);
        let goes_on = parting.is_some() || (is_lost_early && common > 0 && gap_at(common - 1) > EDGE_GAP);
        let time = longer.corners.get(last)?.time;
        if from < last {
            self.strips.push(Strip { tracks, steps: from..last });
        }
        (goes_on && self.width(tracks) > FINEST_PHASE).then_some(OpenStrip { tracks, step: last, time })
    }
}

/// How far apart two corners are, as a share of what is allowed.
fn relative_gap(a: &Corner, b: &Corner) -> f32 {
    let in_position = (a.position - b.position).norm() / a.position.norm().min(FAR);
    let in_velocity = (a.velocity - b.velocity).norm() / a.velocity.norm().max(SLOW);
    in_position.max(in_velocity) / WIDEST_GAP
}

fn fly(tubes: &Tubes, side: Side, rays: &[Ray], progress: &Progress) -> Result<Vec<Track>> {
    let blank = Track { ray: rays[0], corners: Vec::new(), has_crashed: false };
    let tube = &tubes.ends[side as usize];
    let near_mass = tubes.flow.field.near_mass;
    progress.quiet().map_batches(Stage::Propagate, rays, blank, |batch, tracks| {
        let flight = |&ray: &Ray| Flight { is_watched: false, ..tube.flight(ray, tubes.longest_flight) };
        let mut flights: Vec<Flight> = batch.iter().map(flight).collect();
        let mut next_times = vec![0.0; batch.len()];
        tubes.flow.fly_observed(&mut flights, &mut |i, step| {
            while next_times[i] <= step.start + step.length {
                let motion = to_velocities(&side.outward(&step.state_at(next_times[i])));
                let (position, velocity) =
                    (motion.xyz().cast(), motion.fixed_rows::<3>(3).into_owned().cast());
                tracks[i].corners.push(Corner { time: next_times[i] as f32, position, velocity });
                let turning = SLOWEST_TURNING.powi(2) + near_mass / motion.xyz().norm().powi(3);
                next_times[i] += STEP_ANGLE / turning.sqrt();
            }
        });
        for ((track, &ray), flight) in tracks.iter_mut().zip(batch).zip(&flights) {
            track.ray = ray;
            track.has_crashed = flight.outcome == Outcome::Collision;
        }
    })
}
