//! How far each method reaches. The series' error is measured, by dropping their last two orders.

use super::Request;
use crate::connection::{ErrorModel, Problem, Solution};
use crate::error::{Error, Result};
use crate::manifold::Expansion;
use crate::model::Point;
use crate::progress::Progress;

/// An energy is past the series where connections move by more than this on the section.
const LARGEST_SHIFT: f64 = 1e-5;

/// Where half the planar fibers move this much, no connection could pass the test above, and an empty set
/// would say nothing.
const LARGEST_FIBER_SHIFT: f64 = 1e-4;
/// Below this the connections have always passed, so their poles are not tested ahead of the rest.
const SAFE_FIBER_SHIFT: f64 = 1e-7;

pub(super) fn no_slice(request: &Request, point: Point) -> Error {
    beyond(request, &format!("they show no closed slice of {point}'s center manifold"))
}

/// A first test, made before any trajectory is flown. It gives a warning or nothing, and whether it was passed
/// only narrowly.
pub(super) fn check_fibers(request: &Request, problem: &Problem) -> Result<(Option<String>, bool)> {
    let shift = problem.ends.iter().map(|end| end.typical_shift()).fold(0.0, f64::max);
    let warning = judge(request, "the orbits at its ends", shift, LARGEST_FIBER_SHIFT)?;
    Ok((warning, shift > SAFE_FIBER_SHIFT && request.scenario.order >= Expansion::DEFAULT_ORDER))
}

pub(super) fn check_connections(request: &Request, errors: &ErrorModel) -> Result<Option<String>> {
    judge(request, "the connections", errors.largest_shift, LARGEST_SHIFT)
}

/// Where the series fold over, they show one connection several times, each seeming accurate. Without series those
/// become one.
pub(super) fn check_poles(
    request: &Request,
    problem: &Problem,
    poles: &[Solution],
    progress: &Progress,
) -> Result<()> {
    let Ok(exact) = problem.without_series() else { return Ok(()) };
    let crossings: Vec<_> = poles.iter().map(|pole| pole.last_crossing).collect();
    let found: Vec<Solution> = exact.through(&crossings, &progress.quiet())?.into_iter().flatten().collect();
    if found.iter().enumerate().any(|(i, pole)| found[..i].iter().any(|other| other.is_same_as(pole))) {
        return Err(beyond(request, "they show one planar connection several times"));
    }
    Ok(())
}

/// Too large a shift is an error, unless the user has chosen a lower order than usual.
fn judge(request: &Request, what: &str, shift: f64, limit: f64) -> Result<Option<String>> {
    let effect = if shift.is_finite() {
        format!("move by {shift:.1e}, more than {limit:e},")
    } else {
        "are lost".into()
    };
    let finding = format!("{what} {effect} when the last two orders are dropped");
    match request.scenario.order {
        _ if shift <= limit => Ok(None),
        order if order < Expansion::DEFAULT_ORDER => {
            Ok(Some(format!("Order {order} is too low for this energy: {finding}.")))
        }
        _ => Err(beyond(request, &finding)),
    }
}

pub(super) fn beyond(request: &Request, finding: &str) -> Error {
    Error::OutOfReach(format!(
        "{} is beyond the reach of the order-{} series: {finding}. Try one somewhat nearer to {}, where the neck opens",
        request.describe_energy(),
        request.scenario.order,
        request.spell(request.opening(), 6),
    ))
}

/// The upper end of the method without series. `highest` is a local energy that is still below it.
pub(super) fn too_high(request: &Request, highest: f64) -> Error {
    let (highest, opening) = (request.system.energy_from_local(highest), request.opening());
    let advice = if highest > opening {
        format!("Try one from {} to {}", request.spell(opening, 6), request.spell(highest, 3))
    } else {
        "At this mass ratio that happens before both necks are open, so no energy is within reach at both points, \
         of the series or otherwise"
            .into()
    };
    Error::OutOfReach(format!(
        "{} is beyond the reach of the series and of the method without them: the planar Lyapunov orbit outgrows its \
         neck, so trajectories that pass cannot be told from those that stay. {advice}",
        request.describe_energy(),
    ))
}
