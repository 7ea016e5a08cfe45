//! Whether the series reach an energy. Their error is measured, by dropping their last two orders.
//!
//! There are three tests, the cheapest first: of the fibers, before any trajectory is flown; of the planar connections, if
//! the first was passed narrowly; and of the traced set. Each limit lies between what was measured where the series agree
//! with connections found without them, and where they no longer do.

use super::evidence::Evidence;
use crate::connection::fates::FateEnds;
use crate::connection::series::SeriesEnds;
use crate::connection::surface::Surface;
use crate::connection::{ErrorModel, Problem, SavedEnds, Side, Solution};
use crate::error::Result;
use crate::manifold::Expansion;
use crate::progress::Progress;
use crate::scenario::{Method, Request};
use crate::study::store::Shortfall;

/// An energy is past the series where connections move by more than this on the section: 4 km at the Moon.
const LARGEST_SHIFT: f64 = 1e-5;
/// Where half the planar fibers move this much, no connection could pass [`LARGEST_SHIFT`], and an empty set
/// would say nothing.
const LARGEST_FIBER_SHIFT: f64 = 1e-4;
/// Where the fibers move less than this, the connections have always passed, so their poles are not tested early.
const SAFE_FIBER_SHIFT: f64 = 1e-7;

/// How series that are to be used came through a test.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Fit {
    Good,
    /// The series may yet fail the later tests.
    Narrow,
    /// The series failed, but the user has chosen a lower order than usual, and gets this warning instead.
    Poor(String),
}

pub(super) fn test_fibers(request: &Request, ends: &SeriesEnds) -> Result<Fit, Shortfall> {
    let shift = Side::BOTH.into_iter().map(|side| ends.end(side).typical_shift()).fold(0.0, f64::max);
    let fit = judge(request, "the orbits at its ends", shift, LARGEST_FIBER_SHIFT)?;
    let is_narrow = shift > SAFE_FIBER_SHIFT && request.scenario.order >= Expansion::DEFAULT_ORDER;
    Ok(if is_narrow { Fit::Narrow } else { fit })
}

/// What the planar connections show against the series, if anything.
pub(super) fn test_poles(
    request: &Request,
    problem: &Problem,
    poles: &[Solution],
    progress: &Progress,
) -> Result<Option<Shortfall>> {
    if let Err(shortfall) = test_connections(request, &ErrorModel::new(problem, poles, progress)?) {
        return Ok(Some(shortfall));
    }
    // Where the series fold over, they show one connection several times, each seeming accurate. Without series those
    // become one.
    let Ok(exact) = FateEnds::problem(problem.legs) else { return Ok(None) };
    let saved: Vec<SavedEnds> =
        poles.iter().map(|pole| SavedEnds { coordinates: None, last_crossing: pole.last_crossing }).collect();
    let found: Vec<Solution> = exact.recover(&saved, &progress.quiet())?.into_iter().flatten().collect();
    let repeats =
        found.iter().enumerate().any(|(i, pole)| found[..i].iter().any(|other| other.is_same_as(pole)));
    Ok(repeats.then(|| Shortfall("they show one planar connection several times".into())))
}

pub(super) fn test_connections(request: &Request, errors: &ErrorModel) -> Result<Fit, Shortfall> {
    judge(request, "the connections", errors.largest_shift, LARGEST_SHIFT)
}

fn judge(request: &Request, what: &str, shift: f64, limit: f64) -> Result<Fit, Shortfall> {
    if shift <= limit {
        return Ok(Fit::Good);
    }
    let moves = format!("move by {shift:.1e}, more than {limit:e},");
    let effect = if shift.is_finite() { &moves } else { "are lost" };
    let finding = format!("{what} {effect} when the last two orders are dropped");
    let order = request.scenario.order;
    if order < Expansion::DEFAULT_ORDER {
        Ok(Fit::Poor(format!("Order {order} is too low for this energy: {finding}.")))
    } else {
        Err(Shortfall(finding))
    }
}

/// Whether the series have lost a surface, or a part of one. Where it passes very near the small body or lingers in a neck, their two
/// legs must meet to more digits than rounding leaves, while a distance to the border of fates is as easy to find as anywhere. A single
/// sounding that they cannot refine may be all that shows of a small piece.
pub(super) fn test_surfaces(
    request: &Request,
    surfaces: &[Surface],
    evidence: &Evidence,
) -> Option<Shortfall> {
    let has_lost_some = evidence.unchecked > 0 || surfaces.iter().any(Surface::is_partial);
    (request.scenario.method == Method::Surface && has_lost_some)
        .then(|| Shortfall("their connections are too sensitive to be flown from the fibers".into()))
}
