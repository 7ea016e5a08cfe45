//! Flights seen at even steps of a clock that runs faster near the bodies.

use super::problem::Problem;
use crate::flow::{Flight, Flow};
use crate::model::{Scales, State};

/// Flies flights until the flow ends them, or they sink too near the large body. `visit` gets a flight's index, a time and its state there, after each such angle of its motion.
pub(super) fn fly_sampled(
    problem: &Problem,
    flow: Flow,
    flights: &mut [Flight],
    angle: f64,
    visit: &mut dyn FnMut(usize, f64, &State),
) {
    let mut next_times = vec![0.0; flights.len()];
    flow.fly_observed(flights, &mut |index, step| {
        let time = &mut next_times[index];
        while *time <= step.start + step.length {
            let state = step.state_at(*time);
            if problem.keep_outs[1..].iter().any(|body| body.offset(&state).norm() < body.radius) {
                *time = f64::INFINITY;
                return;
            }
            visit(index, *time, &state);
            *time += angle / Scales::at(&problem.field, &state).turning;
        }
    });
}
