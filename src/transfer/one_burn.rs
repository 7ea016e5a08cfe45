//! The search with one burn: cover both tubes, find where they meet, and descend from the cheapest meetings.
//!
//! The cheapest transfer often is no local minimum, but rests on the longest flight. So besides the meetings that are cheaper than
//! their neighbors, those that take about as long as each deadline are tried too.

use super::descent::{Descended, Descent};
use super::guess::Guess;
use super::ladder::{deadlines, leads};
use super::meetings::Meetings;
use super::mesh::TubeMesh;
use super::pool::Pool;
use super::precision::Precision;
use super::problem::Problem;
use super::race::{Start, distinct, on_each, race};
use crate::connection::Side;
use crate::error::Result;
use crate::progress::{Progress, Stage};

/// So many of the meetings that look like local minima are tried. Between halos that is most of them.
const MINIMA_TRIED: f64 = 160.0;
/// A shallow minimum hides beside a deeper one. So this many more are tried that are the least only within this share of the reach.
const SHALLOW_TRIED: f64 = 50.0;
const SHALLOW_REACH: f64 = 0.3;
/// So many meetings are tried for each deadline, and so many for the longest flight itself.
const TRIED_BY_DEADLINE: f64 = 5.0;
const TRIED_AT_LIMIT: f64 = 50.0;
/// Most descents from a meeting take under ten steps.
const MOST_STEPS: usize = 25;
/// Minima that are this alike are one.
const SAME: f64 = 0.03;

/// How far a search with one burn looked.
#[derive(Default)]
pub(crate) struct TubeSearch {
    /// The meetings that were tried as local minima, and whether there were costlier ones that were not.
    pub meetings: usize,
    pub has_more: bool,
    /// The larger of the two tubes' shares that were too stretched to cover.
    pub uncovered: f64,
}

/// Adds what it finds to the pool.
pub(super) fn search(
    problem: &Problem,
    density: f64,
    pool: &mut Pool,
    progress: &Progress,
) -> Result<TubeSearch> {
    let mesh = |side: Side| TubeMesh::new(problem, side, density, progress);
    let meshes = [mesh(Side::Departure)?, mesh(Side::Arrival)?];
    let meetings = Meetings::of(problem, &meshes, density, progress)?;
    let uncovered = meshes[0].uncovered.max(meshes[1].uncovered);
    drop(meshes);

    progress.report(Stage::Refine, 0.0)?;
    let mut tried = meetings.local_minima(problem, 1.0);
    let has_more = meetings.is_cut_off || tried.len() > (MINIMA_TRIED * density) as usize;
    tried.truncate((MINIMA_TRIED * density) as usize);
    let is_new = |guess: &Guess| tried.iter().all(|other| other.halves[0].ray != guess.halves[0].ray);
    let shallow = meetings.local_minima(problem, SHALLOW_REACH).into_iter().filter(is_new);
    tried.extend(shallow.take((SHALLOW_TRIED * density) as usize).collect::<Vec<_>>());
    let descent = Descent { problem, deadline: problem.longest_flight, precision: Precision::Rough };
    let descend = |guess: &Guess| -> Option<Descended> { descent.run(guess.chain(problem)?, MOST_STEPS) };
    pool.add(distinct(problem, on_each(&tried, progress, &descend)?, SAME, usize::MAX));

    for deadline in deadlines(problem.longest_flight) {
        let (deadline, count) = if deadline < problem.longest_flight {
            (deadline, TRIED_BY_DEADLINE)
        } else {
            (problem.longest_flight, TRIED_AT_LIMIT)
        };
        let to_beat = pool.least_cost(deadline).unwrap_or(f64::INFINITY);
        let mut starts = leads(problem, pool, deadline, 1);
        starts.extend(
            meetings
                .around(problem, deadline, to_beat, (count * density) as usize)
                .into_iter()
                .map(Start::Guess),
        );
        pool.add(race(problem, &starts, deadline, progress)?);
    }
    Ok(TubeSearch { meetings: tried.len(), has_more, uncovered })
}
