//! The connections that stand for a set in a picture.
//!
//! They lie at fixed places on its [ribs](super::ribs), so a picture at one energy shows the same ones as at the next. Each
//! has its own slot in the list, which stays empty where it does not exist.

use super::ribs::{RIBS, Ribs};
use super::sample::GOLDEN;
use crate::connection::guess::Effort;
use crate::connection::problem::Problem;
use crate::connection::solution::Solution;
use crate::error::Result;
use crate::progress::{Progress, Stage};
use std::f64::consts::PI;

/// The connections on each rib, for the first piece and those after it. With their mirror images, one piece has 114.
const PER_RIB: [usize; 3] = [7, 3, 2];

/// The ribs of the first few pieces that have these poles, in the order in which the whole set is traced.
pub(crate) fn ribs_through(problem: &Problem, poles: &[Solution], progress: &Progress) -> Result<Vec<Ribs>> {
    let mut pieces = Vec::new();
    let mut poles = poles.to_vec();
    poles.sort_by(|a, b| a.time_of_flight().total_cmp(&b.time_of_flight()));
    while !poles.is_empty() && pieces.len() < PER_RIB.len() {
        let ribs = Ribs::from_pole(problem, &poles.remove(0), &poles, progress)?;
        poles.retain(|other| !ribs.knots().any(|knot| knot.is_same_as(other)));
        pieces.push(ribs);
    }
    Ok(pieces)
}

/// Each piece's two poles, and the connections along its ribs. Their mirror images are left out.
pub(crate) fn on_ribs(
    problem: &Problem,
    pieces: &[&Ribs],
    progress: &Progress,
) -> Result<Vec<Option<Solution>>> {
    let mut slots = Vec::new();
    for (ribs, per_rib) in pieces.iter().zip(PER_RIB) {
        // Shares are counted from the pole that passes farther from the small body, since that one stays when the keep-out
        // sphere begins to cut the piece.
        let (start, end) = (ribs.knots().next().copied(), ribs.common_end());
        let is_reversed = start.zip(end).is_some_and(|(start, end)| end.min_distance > start.min_distance);
        slots.extend(if is_reversed { [end, start] } else { [start, end] });
        let places: Vec<(usize, usize)> =
            (0..ribs.meridians.len()).flat_map(|rib| (0..per_rib).map(move |place| (rib, place))).collect();

        let guess = |&(rib, place): &(usize, usize)| {
            // These shares would spread them evenly over a round sphere.
            let height = (place as f64 + (0.5 + GOLDEN * rib as f64).fract()) / per_rib as f64;
            let share = (1.0 - 2.0 * height).acos() / PI;
            let meridian = &ribs.meridians[rib];
            let (unknowns, direction) = meridian.at_share(if is_reversed { 1.0 - share } else { share });
            meridian.plane.guess(unknowns).across(direction)
        };
        let mut found =
            problem.refine_all(&places, guess, Effort::CORRECT, Stage::Sample, &progress.quiet())?;
        found.resize(RIBS * per_rib, None);
        slots.extend(found.into_iter().map(|slot| slot.filter(|one| problem.allows(one))));
    }
    Ok(slots)
}

/// So many rings at even shares of the way from one pole to the other, each with its connections in their order around it. The
/// first and the last are the poles alone. `None` unless the piece is a sphere.
#[cfg(target_arch = "wasm32")]
pub(crate) fn rings(
    problem: &Problem,
    ribs: &Ribs,
    count: usize,
    progress: &Progress,
) -> Result<Option<Vec<Vec<Solution>>>> {
    let Some((&start, end)) = ribs.knots().next().zip(ribs.common_end()) else { return Ok(None) };
    let mut rings = vec![vec![start]];
    for ring in 1..count - 1 {
        let guess = |meridian: &super::meridian::Meridian| {
            let (unknowns, direction) = meridian.at_share(ring as f64 / (count - 1) as f64);
            meridian.plane.guess(unknowns).across(direction)
        };
        let found = problem.refine_all(&ribs.meridians, guess, Effort::CORRECT, Stage::Sample, progress)?;
        let Some(half) = found.into_iter().collect::<Option<Vec<Solution>>>() else { return Ok(None) };
        rings.push(half.iter().copied().chain(half.iter().map(Solution::mirrored)).collect());
    }
    rings.push(vec![end]);
    Ok(Some(rings))
}

/// The `connections` that lie away from all the ribs, as where a piece is folded or has a hole.
pub(crate) fn off_ribs(pieces: &[&Ribs], connections: &[Solution]) -> Vec<Solution> {
    let mut strays = connections.to_vec();
    for ribs in pieces.iter().take(PER_RIB.len()) {
        let reach = ribs.spacing();
        let is_near =
            |one: &Solution| ribs.knots().any(|knot| (knot.unknowns - one.unknowns).norm() <= reach);
        strays.retain(|one| !is_near(one) && !is_near(&one.mirrored()));
    }
    strays
}

/// About the highest connection of some pieces.
pub(crate) fn highest(problem: &Problem, pieces: &[&Ribs]) -> Option<Solution> {
    let height = |ribs: &Ribs| ribs.knots().map(|knot| knot.max_z).fold(0.0, f64::max);
    pieces.iter().max_by(|a, b| height(a).total_cmp(&height(b)))?.highest(problem)
}
