//! A surface of any shape, covered with overlapping disks.
//!
//! Each disk lies around a connection, and is as large as the surface is flat there. Wherever no other covers its rim, a step is taken
//! to there, which gives a new disk, or shows an edge, or fails and makes the disk smaller. When every rim is covered, the whole piece
//! is. Each disk comes with its mirror image in z.
//!
//! See Henderson, "Multiple parameter continuation: computing implicitly defined k-manifolds", International Journal of Bifurcation and
//! Chaos 12 (2002).

use super::disks::{Disk, THICKNESS, triangles};
use super::edge::Edge;
use super::walker::{Axes, Foothold, Landing, Walker};
use crate::connection::guess::{Effort, Guess};
use crate::connection::solution::Solution;
use crate::connection::unknowns::{Unknowns, mirror};
use crate::error::Result;
use crate::progress::{Progress, Stage};
use nalgebra::Vector2;
use std::collections::BTreeSet;
use std::f64::consts::TAU;

/// A rim is looked at in so many places.
const LOOKS: usize = 12;
/// Disks are sized for the surface to turn by this angle from the middle to the rim. Around the large body it is smooth but winds
/// on for long, and has the second. A step is refused at so many times that.
const TURN: f64 = 0.5;
const TURN_AROUND: f64 = 0.7;
const SHARPEST: f64 = 1.5;
/// The radii, where places are of order 1. A new disk is at most so many times as large as the one that it came from.
const FIRST_RADIUS: f64 = 0.08;
const LARGEST_RADIUS: f64 = 0.5;
const SMALLEST_RADIUS: f64 = 1e-3;
const GROWTH: f64 = 1.5;
/// What lies beyond an edge is covered by a disk this much smaller, so that it hides less of what does not.
const BEYOND: f64 = 0.75;
/// A piece is given up when so many of its connections could not be checked, besides one in ten.
const MOST_UNCHECKED: usize = 4;
/// An edge is placed to a step's length halved so often.
const EDGE_HALVINGS: usize = 5;

/// A piece of the set.
pub(super) struct Mosaic {
    pub walker: Walker,
    pub footholds: Vec<Foothold>,
    /// One around each foothold.
    pub disks: Vec<Disk>,
    pub triangles: Vec<[usize; 3]>,
    pub edges: BTreeSet<Edge>,
}

/// A disk, and how far the work on its rim is. Its mirror image follows it in the list.
struct Tile {
    disk: Disk,
    /// None beyond an edge.
    foothold: Option<Foothold>,
    neighbors: Vec<usize>,
    /// The places on its rim that have been stepped to.
    is_tried: [bool; LOOKS],
    is_open: bool,
}

/// From a tile to a place on its rim.
#[derive(Clone, Copy)]
struct Step {
    tile: usize,
    look: usize,
    along: Vector2<f64>,
}

#[derive(Default)]
struct Growth {
    turn: f64,
    has_sides: bool,
    tiles: Vec<Tile>,
    /// Those that have crossed an edge.
    crossings: Vec<Step>,
    edges: BTreeSet<Edge>,
    /// The short steps that have ended at a connection that could not be checked.
    unchecked: usize,
}

impl Mosaic {
    /// The piece through a foothold, as far as so many steps go. `show` gets its connections so far after each round.
    pub fn grow(
        walker: Walker,
        seed: Foothold,
        most_steps: usize,
        progress: &Progress,
        show: &mut dyn FnMut(&[Solution]),
    ) -> Result<Self> {
        let turn = if walker.problem.legs.flow.via.is_near() { TURN } else { TURN_AROUND };
        let mut growth = Growth { turn, has_sides: !walker.may_branch(), ..Growth::default() };
        growth.add(growth.disk(&seed, FIRST_RADIUS), Some(seed));
        let mut taken = 0;
        loop {
            let steps = growth.next_steps();
            if steps.is_empty() {
                break;
            }
            if taken > most_steps {
                growth.edges.insert(Edge::Unfinished);
                break;
            }
            if growth.unchecked > MOST_UNCHECKED + taken / 10 {
                growth.edges.insert(Edge::Rounding);
                break;
            }
            progress.report(Stage::Trace, taken as f64 / (taken + 10 * steps.len()) as f64)?;
            taken += steps.len();
            for (step, landing) in steps.iter().zip(growth.take(&walker, &steps, progress)?) {
                growth.land(step, landing);
            }
            show(&growth.footholds().map(|foothold| foothold.solution).collect::<Vec<_>>());
        }
        growth.finish(walker, progress)
    }

    /// It and another as one, if they cross.
    pub fn joined_with(&self, other: &Self) -> Option<Self> {
        let is_alike = self.walker.shooting.is_some() == other.walker.shooting.is_some();
        let meets = |disk: &Disk| {
            other.disks.iter().any(|its| disk.holds_middle_of(its) || its.holds_middle_of(disk))
        };
        if !(self.walker.may_branch() && is_alike && self.disks.iter().any(meets)) {
            return None;
        }
        let shifted = other.triangles.iter().map(|corners| corners.map(|corner| corner + self.disks.len()));
        Some(Self {
            walker: self.walker.clone(),
            footholds: [&self.footholds[..], &other.footholds].concat(),
            disks: [&self.disks[..], &other.disks].concat(),
            triangles: self.triangles.iter().copied().chain(shifted).collect(),
            edges: &self.edges | &other.edges,
        })
    }

    /// Whether each foothold lies on it: that is so if it lies well within a disk, or if steps toward it from one of the nearest come to its place.
    pub fn holds(&self, others: &[&Foothold], progress: &Progress) -> Result<Vec<bool>> {
        /// Each step about squares the distance. From the first of these, the surface strays less than the second from its plane.
        const STEPS: usize = 3;
        const ARRIVED: [f64; 2] = [0.04, 2e-3];
        const STARTS: usize = 3;
        let mut is_on: Vec<bool> =
            others.iter().map(|other| self.surely_holds(&other.place, &other.axes)).collect();
        for rank in 0..STARTS {
            let start = |index: usize| Some((index, self.nearest(others[index], rank)?.clone()));
            let mut walks: Vec<(usize, Foothold)> =
                (0..others.len()).filter(|&i| !is_on[i]).filter_map(start).collect();
            for _ in 0..STEPS {
                let toward =
                    |(index, at): &'_ (usize, Foothold)| at.axes.tr_mul(&(others[*index].place - at.place));
                let steps: Vec<_> = walks.iter().map(|walk| (&walk.1, toward(walk))).collect();
                let landings = self.walker.step(&steps, progress)?;
                walks = walks
                    .iter()
                    .zip(landings)
                    .filter_map(|(walk, landing)| Some((walk.0, landing.inside()?)))
                    .collect();
                for (index, at) in &walks {
                    let (along, off) = Disk { place: at.place, axes: at.axes, ..self.disks[0] }
                        .locate(&others[*index].place);
                    is_on[*index] = along.norm() < ARRIVED[0] && off < ARRIVED[1];
                }
                walks.retain(|(index, _)| !is_on[*index]);
            }
        }
        Ok(is_on)
    }

    /// Whether a place lies well within one of its disks, with about that disk's axes.
    pub fn surely_holds(&self, &place: &Unknowns, &axes: &Axes) -> bool {
        self.disks.iter().any(|disk| disk.surely_holds(&Disk { place, axes, ..*disk }))
    }

    pub fn is_near(&self, other: &Foothold) -> bool {
        self.nearest(other, 0).is_some()
    }

    /// Of the footholds whose disks come near another, the nearest, or by `rank` a later one.
    fn nearest(&self, other: &Foothold, rank: usize) -> Option<&Foothold> {
        /// Next to an edge there are gaps between the disks.
        const REACH: f64 = 2.0;
        let distance =
            |index: &usize| (self.disks[*index].place - other.place).norm() / self.disks[*index].radius;
        let mut near: Vec<usize> = (0..self.disks.len()).filter(|index| distance(index) < REACH).collect();
        near.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        Some(&self.footholds[*near.get(rank)?])
    }

    /// The planar connections that lie between a disk and its own mirror image.
    pub fn poles(&self, progress: &Progress) -> Result<Vec<Solution>> {
        const STEPS: usize = 3;
        let is_beside = |disk: &Disk| {
            disk.distance_to(&disk.mirrored()) < 2.0 * disk.radius && disk.faces_like(&disk.mirrored())
        };
        let beside = self.footholds.iter().zip(&self.disks).filter(|(_, disk)| is_beside(disk));
        let mut near: Vec<Foothold> = beside.map(|(foothold, _)| foothold.clone()).collect();
        near.retain(|one| one.solution.last_crossing.z > 0.0);
        for _ in 0..STEPS {
            let halfway = |at: &Foothold| at.axes.tr_mul(&(mirror(&at.place) - at.place)) * 0.5;
            let steps: Vec<_> = near.iter().map(|at| (at, halfway(at))).collect();
            near = self.walker.step(&steps, progress)?.into_iter().filter_map(Landing::inside).collect();
        }
        near.retain(|one| (one.place - mirror(&one.place)).norm() < SMALLEST_RADIUS);
        let guess = |one: &Foothold| Guess::planar(one.solution.unknowns);
        let found =
            self.walker.problem.refine_all(&near, guess, Effort::TIGHT, Stage::Trace, &progress.quiet())?;
        Ok(found.into_iter().flatten().filter(|pole| self.walker.edge_before(pole).is_none()).collect())
    }
}

impl Growth {
    fn disk(&self, at: &Foothold, radius: f64) -> Disk {
        Disk { place: at.place, axes: at.axes, radius, has_sides: self.has_sides }
    }

    fn footholds(&self) -> impl Iterator<Item = &Foothold> {
        self.tiles.iter().filter_map(|tile| tile.foothold.as_ref())
    }

    fn add(&mut self, disk: Disk, foothold: Option<Foothold>) {
        let image = foothold.as_ref().map(Foothold::mirrored);
        let is_open = foothold.is_some();
        for (disk, foothold, is_open) in [(disk, foothold, is_open), (disk.mirrored(), image, false)] {
            let own = self.tiles.len();
            let neighbors: Vec<usize> =
                (0..own).filter(|&other| disk.touches(&self.tiles[other].disk)).collect();
            for &other in &neighbors {
                self.tiles[other].neighbors.push(own);
            }
            self.tiles.push(Tile { disk, foothold, neighbors, is_tried: [false; LOOKS], is_open });
        }
    }

    /// To the places on the rims that nothing covers, as far as those lie apart.
    fn next_steps(&mut self) -> Vec<Step> {
        let mut steps = Vec::new();
        let mut planned: Vec<Disk> = Vec::new();
        for index in 0..self.tiles.len() {
            if !self.tiles[index].is_open {
                continue;
            }
            self.fit_to_neighbors(index);
            let Tile { disk, neighbors, is_tried, .. } = &self.tiles[index];
            let mut is_open = false;
            for look in (0..LOOKS).filter(|&look| !is_tried[look]) {
                let (sin, cos) = (TAU * look as f64 / LOOKS as f64).sin_cos();
                let along = Vector2::new(cos, sin) * disk.radius;
                let ahead = disk.moved(&along);
                if neighbors.iter().any(|&other| self.tiles[other].disk.covers(&ahead)) {
                    continue;
                }
                is_open = true;
                if !planned.iter().any(|other| other.covers(&ahead)) {
                    planned.extend([ahead, ahead.mirrored()]);
                    steps.push(Step { tile: index, look, along });
                }
            }
            self.tiles[index].is_open = is_open;
        }
        steps
    }

    /// Shrinks a new disk to what its neighbors show of the surface's curvature, which spares steps that would be refused.
    fn fit_to_neighbors(&mut self, index: usize) {
        let Tile { disk, neighbors, is_tried, .. } = &self.tiles[index];
        let known =
            neighbors.iter().map(|&other| &self.tiles[other]).filter(|other| other.foothold.is_some());
        let near = known.map(|other| &other.disk).filter(|other| disk.faces_like(other));
        let fitting = near
            .map(|other| self.turn * disk.distance_to(other) / disk.turn_to(other))
            .fold(f64::INFINITY, f64::min);
        if !is_tried.contains(&true) && fitting < 0.9 * disk.radius {
            self.shrink(index, fitting.max(0.5 * disk.radius));
        }
    }

    fn shrink(&mut self, index: usize, radius: f64) {
        for tile in &mut self.tiles[index..index + 2] {
            tile.disk.radius = radius.max(SMALLEST_RADIUS);
            tile.is_tried = [false; LOOKS];
        }
        for other in self.tiles[index].neighbors.clone().into_iter().chain([index]) {
            let original = &mut self.tiles[other - other % 2];
            original.is_open = original.foothold.is_some();
        }
    }

    fn take(&self, walker: &Walker, steps: &[Step], progress: &Progress) -> Result<Vec<Landing>> {
        let from = |step: &Step| Some((self.tiles[step.tile].foothold.as_ref()?, step.along));
        walker.step(&steps.iter().filter_map(from).collect::<Vec<_>>(), progress)
    }

    fn land(&mut self, step: &Step, landing: Landing) {
        let length = step.along.norm();
        let tile = &mut self.tiles[step.tile];
        let ahead = Disk { radius: length, ..tile.disk.moved(&step.along) };
        let has_shrunk = tile.disk.radius < 0.99 * length;
        tile.is_tried[step.look] |= !has_shrunk;
        let edge = match landing {
            Landing::Inside(foothold) => {
                let found = self.disk(&foothold, length);
                let turn = found.turn_to(&ahead);
                if turn < SHARPEST * self.turn && found.distance_to(&ahead) < 1.5 * THICKNESS * length {
                    let radius =
                        (length * (self.turn / turn).min(GROWTH)).clamp(SMALLEST_RADIUS, LARGEST_RADIUS);
                    return self.add(Disk { radius, ..found }, Some(*foothold));
                }
                Edge::Stuck
            }
            Landing::Beyond(edge) => edge,
            Landing::Unchecked => {
                // A long step may have strayed to a false border instead.
                self.unchecked += usize::from(length < FIRST_RADIUS);
                Edge::Stuck
            }
            Landing::Failed => Edge::Stuck,
        };
        let is_at_graze = length < FIRST_RADIUS
            && self.tiles[step.tile].foothold.as_ref().is_some_and(|from| from.is_grazing);
        let edge = if edge == Edge::Stuck && is_at_graze { Edge::Graze(None) } else { edge };
        if edge != Edge::Stuck || length < 1.01 * SMALLEST_RADIUS {
            self.edges.insert(edge);
            self.crossings.push(*step);
            self.add(Disk { radius: BEYOND * length, ..ahead }, None);
        } else if !has_shrunk {
            self.shrink(step.tile, 0.6 * length);
        }
    }

    /// The last foothold before the edge on each step that crossed one, with that step's length.
    fn on_edges(&self, walker: &Walker, progress: &Progress) -> Result<Vec<(Foothold, f64)>> {
        let mut last: Vec<Option<Foothold>> = vec![None; self.crossings.len()];
        let mut shares = vec![0.0; last.len()];
        for halving in 1..=EDGE_HALVINGS {
            let further = 0.5_f64.powi(halving as i32);
            let shorter =
                |(step, share): (&Step, &f64)| Step { along: step.along * (share + further), ..*step };
            let steps: Vec<Step> = self.crossings.iter().zip(&shares).map(shorter).collect();
            for (index, landing) in self.take(walker, &steps, progress)?.into_iter().enumerate() {
                if let Some(foothold) = landing.inside() {
                    last[index] = Some(foothold);
                    shares[index] += further;
                }
            }
        }
        Ok(last
            .into_iter()
            .zip(&self.crossings)
            .filter_map(|(one, step)| Some((one?, step.along.norm())))
            .collect())
    }

    fn finish(mut self, walker: Walker, progress: &Progress) -> Result<Mosaic> {
        let on_edges = self.on_edges(&walker, progress)?;
        let (mut footholds, mut disks) = (Vec::new(), Vec::new());
        for (index, Tile { disk, foothold, .. }) in std::mem::take(&mut self.tiles).into_iter().enumerate() {
            // A pole is its own mirror image.
            if let Some(foothold) = foothold.filter(|one| !(index == 1 && one.solution.is_planar())) {
                footholds.push(foothold);
                disks.push(disk);
            }
        }
        let inner = disks.len();
        for (foothold, radius) in on_edges {
            let disk = self.disk(&foothold, radius);
            disks.extend([disk, disk.mirrored()]);
            footholds.extend([foothold.clone(), foothold.mirrored()]);
        }
        let triangles = triangles(&disks, inner);
        Ok(Mosaic { walker, footholds, disks, triangles, edges: self.edges })
    }
}
