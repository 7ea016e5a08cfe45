//! Whether the series can be trusted at an energy. That is measured, by dropping their last two orders.

use super::Request;
use crate::connection::{ErrorModel, Problem};
use crate::error::{Error, Result};
use crate::manifold::Expansion;
use crate::model::Point;

/// An energy is out of reach where connections move by more than this on the section.
const LARGEST_SHIFT: f64 = 1e-5;

/// Where half the planar fibers move this much, no connection could pass the test above, and an empty set
/// would say nothing.
const LARGEST_FIBER_SHIFT: f64 = 1e-4;

pub(super) fn no_slice(request: &Request, point: Point) -> Error {
    beyond(request, &format!("they show no closed slice of {point}'s center manifold"))
}

/// A first test, made before any trajectory is flown. It gives a warning or nothing.
pub(super) fn check_fibers(request: &Request, problem: &Problem) -> Result<Option<String>> {
    let shift = problem.ends.iter().map(|end| end.typical_shift()).fold(0.0, f64::max);
    judge(request, "the orbits at its ends", shift, LARGEST_FIBER_SHIFT)
}

pub(super) fn check_connections(request: &Request, errors: &ErrorModel) -> Result<Option<String>> {
    judge(request, "the connections", errors.largest_shift, LARGEST_SHIFT)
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

fn beyond(request: &Request, finding: &str) -> Error {
    Error::OutOfReach(format!(
        "{} is beyond the reach of the order-{} series: {finding}. Try one nearer to {}, where the neck opens",
        request.describe_energy(),
        request.scenario.order,
        request.spell(
            request
                .points()
                .map(|point| request.system.energy_at(point))
                .into_iter()
                .fold(f64::MIN, f64::max),
            6
        ),
    ))
}
