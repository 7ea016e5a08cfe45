//! Both cuts, covered with cells that are small enough to be smooth.
//!
//! Cells that are not smooth are halved. That has no end, so the large ones come first, and those that lie near the other cut. What
//! is left of them when the budget is spent is reported.

use super::cells::{Cell, Facet, Finding, Node, angles_at, first_cells, judge, turn};
use super::cut::{Accuracy, Angles, Cut, Hit};
use crate::error::Result;
use crate::flow::Outcome;
use crate::progress::{Progress, Stage};
use rstar::{PointDistance, RTree};
use std::collections::HashMap;

/// The trajectories of each tube that are flown by the end of each stage. After each, the cuts are compared.
const STAGES: [f64; 3] = [3000.0, 6000.0, 12_000.0];
/// No more cells are halved once so small a share of the tube is left.
const NEGLIGIBLE_SHARE: f64 = 2e-4;
/// So many cells are halved at a time.
const CELLS_PER_ROUND: usize = 128;
/// A cell this far from all that is known of the other cut counts a quarter as much as one right beside it.
const NEAR: f32 = 0.08;

pub(super) struct Cover<'a> {
    cut: &'a Cut<'a>,
    hits: HashMap<Node, Hit>,
    /// The places of all that reach the section.
    places: Vec<[f32; 4]>,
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
    urgency: f64,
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
        cover.add(&first_cells(density), &RTree::new(), progress)?;
    }
    for flights in STAGES {
        progress.report(Stage::Propagate, flights / STAGES[STAGES.len() - 1])?;
        for end in 0..2 {
            if covers[end].unsearched() > NEGLIGIBLE_SHARE / density {
                let other_cut = RTree::bulk_load(covers[1 - end].places.clone());
                covers[end].refine(&other_cut, flights, density, progress)?;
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

    /// Halves the most urgent cells until so many trajectories have been flown.
    fn refine(
        &mut self,
        other_cut: &RTree<[f32; 4]>,
        flights: f64,
        density: f64,
        progress: &Progress,
    ) -> Result<()> {
        for index in 0..self.rough.len() {
            self.rough[index].urgency = self.urgency(self.rough[index].cell, other_cut);
        }
        while (self.flights() as f64) < flights * density
            && self.unsearched() - self.given_up > NEGLIGIBLE_SHARE / density
        {
            self.rough.sort_by(|a, b| a.urgency.total_cmp(&b.urgency));
            let first = self.rough.len().saturating_sub((CELLS_PER_ROUND as f64 * density) as usize);
            let mut cells = Vec::new();
            for RoughCell { cell, axis, share, .. } in self.rough.split_off(first) {
                match cell.halves(axis) {
                    Some(halves) => cells.extend(halves),
                    None => self.given_up += share,
                }
            }
            self.add(&cells, other_cut, progress)?;
        }
        Ok(())
    }

    fn add(&mut self, cells: &[Cell], other_cut: &RTree<[f32; 4]>, progress: &Progress) -> Result<()> {
        for (&cell, finding) in cells.iter().zip(self.look_at(cells, progress)?) {
            match finding {
                Finding::Smooth(facet) => self.facets.push(facet),
                Finding::Rough { axis, share } => {
                    self.rough.push(RoughCell { cell, axis, share, urgency: self.urgency(cell, other_cut) })
                }
                Finding::Empty => {}
            }
        }
        Ok(())
    }

    fn urgency(&self, cell: Cell, other_cut: &RTree<[f32; 4]>) -> f64 {
        let corners_and_middle = cell.nodes().into_iter().step_by(2);
        let places = corners_and_middle.filter_map(|node| Some(self.hit(node).place()?.cast::<f32>().into()));
        let squares =
            places.filter_map(|place: [f32; 4]| Some(other_cut.nearest_neighbor(&place)?.distance_2(&place)));
        let least = squares.reduce(f32::min).unwrap_or(NEAR * NEAR);
        cell.share() / f64::from(1.0 + least / (NEAR * NEAR)).powi(2)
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
        self.places.extend(places.map(|place| <[f32; 4]>::from(place.cast::<f32>())));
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
