//! Both cuts, covered with cells that are small enough to be smooth.
//!
//! Cells that are not smooth are halved. That has no end, so the large ones come first, and those that lie near the other cut. What
//! is left of them when the budget is spent is reported.

use super::cells::{Cell, Facet, Finding, Node, angles_at, first_cells, judge, turn};
use super::cut::{Accuracy, Angles, Cut, Hit};
use crate::connection::neighbors::nearest_neighbors;
use crate::error::Result;
use crate::flow::Outcome;
use crate::model::State;
use crate::progress::{Progress, Stage};
use nalgebra::Vector4;
use std::collections::HashMap;

/// The trajectories of each tube that are flown by the end of each stage. After each, the cuts are compared.
const STAGES: [f64; 5] = [2500.0, 4500.0, 7000.0, 9500.0, 12_000.0];
/// No more cells are halved once so small a share of the tube is left.
const NEGLIGIBLE_SHARE: f64 = 2e-4;
/// So many cells are halved at a time.
const CELLS_PER_ROUND: usize = 128;
/// A cell this far from all that is known of the other cut counts a quarter as much as one right beside it.
const NEAR: f64 = 0.08;

pub(super) struct Cover<'a> {
    cut: &'a Cut<'a>,
    hits: HashMap<Node, Hit>,
    /// The places of all that reach the section.
    places: Vec<State>,
    rough: Vec<RoughCell>,
    pub facets: Vec<Facet>,
    /// The share of the tube that reaches the section in cells that were given up.
    pub given_up: f64,
}

struct RoughCell {
    cell: Cell,
    axis: usize,
    /// The share of the tube that reaches the section in it.
    share: f64,
    /// From the other cut, when it or the cell that it is a part of was last compared.
    distance: f64,
}

impl RoughCell {
    fn urgency(&self) -> f64 {
        self.cell.share() / (1.0 + (self.distance / NEAR).powi(2)).powi(2)
    }
}

/// `density` is a multiple of the usual number of trajectories.
pub(super) fn both<'a>(cuts: &'a [Cut<'a>; 2], density: f64, progress: &Progress) -> Result<[Cover<'a>; 2]> {
    let empty = |cut| Cover {
        cut,
        hits: HashMap::new(),
        places: Vec::new(),
        rough: Vec::new(),
        facets: Vec::new(),
        given_up: 0.0,
    };
    let mut covers = cuts.each_ref().map(empty);
    for cover in &mut covers {
        let cells: Vec<(Cell, f64)> = first_cells(density).into_iter().map(|cell| (cell, NEAR)).collect();
        cover.add(&cells, progress)?;
    }
    for flights in STAGES {
        progress.report(Stage::Propagate, flights / STAGES[STAGES.len() - 1])?;
        for end in 0..2 {
            if covers[end].unsearched() > NEGLIGIBLE_SHARE / density {
                let distances = covers[end].distances_from(&covers[1 - end], progress)?;
                for (rough, distance) in covers[end].rough.iter_mut().zip(distances) {
                    rough.distance = distance;
                }
                covers[end].refine(flights, density, progress)?;
            }
        }
    }
    Ok(covers)
}

impl Cover<'_> {
    pub fn flights(&self) -> usize {
        self.hits.len()
    }

    /// The share of the tube that reaches the section, and lies in no facet.
    pub fn unsearched(&self) -> f64 {
        self.given_up + self.rough.iter().map(|one| one.share).sum::<f64>()
    }

    /// How near each rough cell comes to what is known of the other cut.
    fn distances_from(&self, other: &Cover, progress: &Progress) -> Result<Vec<f64>> {
        let (mut owners, mut places) = (Vec::new(), Vec::new());
        for (index, rough) in self.rough.iter().enumerate() {
            let corners_and_middle = rough.cell.nodes().into_iter().step_by(2);
            places.extend(corners_and_middle.filter_map(|node| self.hit(node).place()).map(as_state));
            owners.resize(places.len(), index);
        }
        let mut distances = vec![f64::INFINITY; self.rough.len()];
        if !other.places.is_empty() {
            for (owner, neighbor) in
                owners.into_iter().zip(nearest_neighbors(&places, &other.places, &progress.quiet())?)
            {
                distances[owner] = distances[owner].min(neighbor.distance);
            }
        }
        Ok(distances.into_iter().map(|distance| if distance.is_finite() { distance } else { NEAR }).collect())
    }

    /// Halves the most urgent cells until so many trajectories have been flown.
    fn refine(&mut self, flights: f64, density: f64, progress: &Progress) -> Result<()> {
        while (self.flights() as f64) < flights * density
            && self.unsearched() - self.given_up > NEGLIGIBLE_SHARE / density
        {
            // Positive numbers are in the order of their bits.
            self.rough.sort_by_cached_key(|rough| rough.urgency().to_bits());
            let first = self.rough.len().saturating_sub((CELLS_PER_ROUND as f64 * density) as usize);
            let mut cells = Vec::new();
            for RoughCell { cell, axis, share, distance } in self.rough.split_off(first) {
                match cell.halves(axis) {
                    Some(halves) => cells.extend(halves.map(|half| (half, distance))),
                    None => self.given_up += share,
                }
            }
            self.add(&cells, progress)?;
        }
        Ok(())
    }

    /// Each cell comes with its distance from the other cut.
    fn add(&mut self, cells: &[(Cell, f64)], progress: &Progress) -> Result<()> {
        let findings = self.look_at(&cells.iter().map(|&(cell, _)| cell).collect::<Vec<_>>(), progress)?;
        for (&(cell, distance), finding) in cells.iter().zip(findings) {
            match finding {
                Finding::Smooth(facet) => self.facets.push(facet),
                Finding::Rough { axis, share } => self.rough.push(RoughCell { cell, axis, share, distance }),
                Finding::Empty => {}
            }
        }
        Ok(())
    }

    /// Flies the trajectories that the cells still lack.
    pub fn look_at(&mut self, cells: &[Cell], progress: &Progress) -> Result<Vec<Finding>> {
        let nodes = cells.iter().flat_map(|cell| cell.nodes()).map(|node| self.flown_for(node));
        let mut lacking: Vec<Node> = nodes.filter(|node| !self.hits.contains_key(node)).collect();
        lacking.sort_unstable();
        lacking.dedup();
        let angles: Vec<Angles> = lacking.iter().copied().map(angles_at).collect();
        let cut = self.cut;
        let blank = Hit::Lost { outcome: Outcome::Elapsed, crossings: 0 };
        let hits = progress.quiet().map_batches(Stage::Propagate, &angles, blank, |batch, hits| {
            hits.copy_from_slice(&cut.hits(batch, Accuracy::Rough))
        })?;
        let images = hits.iter().filter(|_| cut.is_symmetric()).map(|hit| hit.mirrored());
        let places = hits.iter().copied().chain(images).filter_map(|hit| hit.place());
        self.places.extend(places.map(as_state));
        self.hits.extend(lacking.into_iter().zip(hits));
        Ok(cells.iter().map(|&cell| judge(cell, cell.nodes().map(|node| self.hit(node)))).collect())
    }

    /// Of a symmetric tube only one half is flown.
    fn flown_for(&self, [first, second]: Node) -> Node {
        [first, if self.cut.is_symmetric() { second % (turn(1) / 2) } else { second }]
    }

    fn hit(&self, node: Node) -> Hit {
        let flown = self.flown_for(node);
        if flown == node { self.hits[&flown] } else { self.hits[&flown].mirrored() }
    }
}

/// A place of a cut as a state on the section, whose neighbors can be looked up.
fn as_state(place: Vector4<f64>) -> State {
    State::new(0.0, place.x, place.y, place.z, place.w, 0.0)
}
