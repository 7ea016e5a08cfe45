//! The search for transfers, from top to bottom: cover both tubes, find where they meet, and make the cheapest meetings exact.
//!
//! Two tubes and their limits go in, and the local minima of the cost come out, the cheapest first.

use super::burn::{self, TubeTransfer};
use super::meetings;
use super::mesh::TubeMesh;
use super::tubes::Tubes;
use crate::connection::Side;
use crate::error::Result;
use crate::progress::{Progress, Stage};

/// So many of the cheapest guesses are made exact. Between halos that is most of them.
const MAX_GUESSES: usize = 320;
/// A burn smaller than this, in local units, is none: 0.1 mm/s at the Moon. It may then lie anywhere along its route.
const FREE: f64 = 1e-7;
/// Burns whose times and phases agree to this are one.
const SAME: f64 = 1e-3;

pub(crate) struct Findings {
    /// The local minima. One burn at a limit comes before them if it is cheaper than all.
    pub burns: Vec<TubeTransfer>,
    /// The guesses that were tried, and whether there were costlier ones that were not.
    pub guesses: usize,
    pub has_more: bool,
    /// The larger of the two tubes' shares that were too stretched to cover.
    pub uncovered: f64,
}

pub(crate) fn search(tubes: &Tubes, progress: &Progress) -> Result<Findings> {
    let meshes =
        [TubeMesh::new(tubes, Side::Departure, progress)?, TubeMesh::new(tubes, Side::Arrival, progress)?];
    let meetings = meetings::cheapest(tubes, &meshes, progress)?;
    let guesses: Vec<_> = meetings.iter().take(MAX_GUESSES).map(|meeting| meeting.points).collect();
    let found = progress
        .map_batches(Stage::Refine, &guesses, None, |batch, burns| burn::minimize(tubes, batch, burns))?;
    let mut found: Vec<TubeTransfer> = found.into_iter().flatten().collect();
    found.sort_by(|a, b| a.cost().total_cmp(&b.cost()));
    // Among free routes, what tells costs apart is noise.
    let free = found.partition_point(|burn| burn.cost() < FREE);
    found[..free].sort_by(|a, b| a.time_of_flight().total_cmp(&b.time_of_flight()));

    let mut burns: Vec<TubeTransfer> = Vec::new();
    for mut burn in found {
        burn.limit = burn.limit.filter(|_| burn.cost() >= FREE);
        let is_wanted = burn.limit.is_none() || burns.is_empty();
        if is_wanted && !burns.iter().any(|other| are_same(tubes, &burn, other)) {
            burns.push(burn);
        }
    }
    let uncovered = meshes[0].uncovered.max(meshes[1].uncovered);
    Ok(Findings { burns, guesses: guesses.len(), has_more: meetings.len() > guesses.len(), uncovered })
}

fn are_same(tubes: &Tubes, a: &TubeTransfer, b: &TubeTransfer) -> bool {
    let period = tubes.ends[0].orbit.period;
    let apart = (a.points[0].ray.phase - b.points[0].ray.phase).rem_euclid(period);
    let is_same_place = (a.states[0] - b.states[0]).norm() < SAME || a.cost().max(b.cost()) < FREE;
    let takes_as_long = (a.time_of_flight() - b.time_of_flight()).abs() < SAME;
    apart.min(period - apart) < SAME && takes_as_long && is_same_place
}
