//! The connections between two tori, found from their tubes alone, with no traced set.
//!
//! On the section a torus's tube is a surface in four dimensions, its [`cut`], and two cuts meet in points. Each gets a [`cover`] of
//! [`cells`] that are small enough to be smooth. Of the [`pairs`] of cells, one of each cut, those that might meet are halved until
//! it is plain whether they do. Newton's method then makes the two tubes meet there, and last the route is put on the
//! [levels](super::levels) of both tori, as one that is found on a traced surface is.

mod cells;
mod cover;
mod cut;
mod pairs;

use super::formulation::SavedEnds;
use super::levels::{Target, distinct, settle_near};
use super::problem::Problem;
use super::side::Side;
use super::solution::Solution;
use crate::error::Result;
use crate::model::{State, mirrored};
use crate::orbit::TorusTube;
use crate::progress::{Batch, Progress, Stage};
use cut::{Accuracy, Angles, Cut};
use nalgebra::{Matrix4, Vector4};

/// Newton's method gets so many steps, each of at most this many radians.
const ITERATIONS: usize = 10;
const LONGEST_STEP: f64 = 0.2;
/// The tubes have met when a step is this short. It is also the step for their slopes.
const LAST_STEP: f64 = 1e-7;
/// Meetings that are this near on the section are one.
const SAME_MEETING: f64 = 2e-5;

/// What a search has found, and how complete it is.
#[derive(Default)]
pub(crate) struct TorusRoutes {
    pub solutions: Vec<Solution>,
    /// The larger of the two tubes' shares that flybys have torn too much to be searched.
    pub unsearched: f64,
    /// The places where the tubes meet, but no connection could be refined.
    pub unrefined: usize,
}

/// The connections of a problem without series that leave the first target and reach the second, each of which has its tube.
/// `density` is a multiple of the usual number of trajectories.
pub(crate) fn routes(
    problem: &Problem,
    targets: [Target; 2],
    tubes: [&TorusTube; 2],
    density: f64,
    progress: &Progress,
) -> Result<TorusRoutes> {
    let cuts = Side::BOTH.map(|side| Cut::new(problem.legs, side, tubes[side as usize]));
    let mut covers = cover::both(&cuts, density, progress)?;
    let guesses = pairs::meetings(&mut covers, density, progress)?;
    let met = progress
        .map_batches(Stage::Match, &guesses, None, |batch, met| met.copy_from_slice(&meet(&cuts, batch)))?;

    // Between two Lissajous tori, routes come in mirror pairs. One of each is refined.
    let is_symmetric = cuts.iter().all(Cut::is_symmetric);
    let mut saved: Vec<SavedEnds> = Vec::new();
    for state in cuts[1].first_crossings(&met.iter().flatten().map(|both| both[1]).collect::<Vec<_>>()) {
        let is_known =
            |state: State| saved.iter().any(|known| (known.last_crossing - state).norm() < SAME_MEETING);
        if !(is_known(state) || is_symmetric && is_known(mirrored(&state))) {
            saved.push(SavedEnds { coordinates: None, last_crossing: state });
        }
    }
    let near: Vec<Solution> = problem.recover(&saved, progress)?.into_iter().flatten().collect();
    let mut settled = settle_near(problem, &targets, &near, progress)?;
    let unrefined = saved.len() - settled.len();
    if is_symmetric {
        settled = settled.into_iter().flat_map(|route| [route, route.mirrored()]).collect();
    }
    let unsearched = covers[0].unsearched().max(covers[1].unsearched());
    Ok(TorusRoutes { solutions: distinct(problem, settled), unsearched, unrefined })
}

/// Newton's method on the angles of both tubes, for up to a batch of guesses.
fn meet(cuts: &[Cut; 2], guesses: &[[Angles; 2]]) -> Batch<Option<[Angles; 2]>> {
    let mut met: Batch<Option<[Angles; 2]>> = guesses.iter().map(|_| None).collect();
    let mut open: Vec<(usize, [Angles; 2])> = guesses.iter().copied().enumerate().collect();
    for _ in 0..ITERATIONS {
        let [leaving, reaching] = [0, 1].map(|end| {
            let probed = |(_, both): &(usize, [Angles; 2])| {
                [Angles::zeros(), Angles::x(), Angles::y()].map(|axis| both[end] + axis * LAST_STEP)
            };
            cuts[end].hits(&open.iter().flat_map(probed).collect::<Vec<_>>(), Accuracy::Fine)
        });
        let step = |number: usize| -> Option<Vector4<f64>> {
            let [a, a_along, a_across] = [0, 1, 2].map(|probe| leaving[3 * number + probe].place());
            let [b, b_along, b_across] = [0, 1, 2].map(|probe| reaching[3 * number + probe].place());
            let slopes =
                Matrix4::from_columns(&[a_along? - a?, a_across? - a?, b? - b_along?, b? - b_across?]);
            Some((slopes / LAST_STEP).try_inverse()? * (b? - a?))
        };
        let mut still_open = Vec::new();
        for (number, &(index, [first, second])) in open.iter().enumerate() {
            let Some(step) = step(number).map(|step| step.cap_magnitude(LONGEST_STEP)) else { continue };
            let moved = [first + step.xy(), second + step.fixed_rows::<2>(2)];
            if step.norm() < LAST_STEP {
                met[index] = Some(moved);
            } else {
                still_open.push((index, moved));
            }
        }
        open = still_open;
    }
    met
}
