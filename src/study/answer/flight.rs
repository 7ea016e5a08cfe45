//! One connection flown out in full: from fiber to fiber, and on along the orbits at both ends.
//!
//! A connection from the set's list goes in, and times and states come out, for drawing or for export.

use super::polish::exact_problem;
use super::solved::SolvedSet;
use crate::connection::{Problem, Side, Solution, paths};
use crate::error::Result;
use crate::model::State;
use crate::progress::Progress;
use crate::scenario::{Connection, Trajectory};

/// Points in each step of the integrator, enough for a smooth curve at any zoom.
const POINTS_PER_STEP: usize = 4;
/// The orbits at the ends are followed for about six turns.
const ORBIT_DURATION: f64 = 20.0;

pub(crate) fn trajectory(solved: &SolvedSet, connection: &Connection) -> Result<Trajectory> {
    let (one, progress) = (std::slice::from_ref(connection), Progress::default());
    let solution = solved.solutions_of(one, &progress)?[0];
    let (mut problem, mut flown) = (&solved.problem, solution);
    // A polished connection is flown from its own crossing, not from the series' fibers.
    if connection.polished
        && solved.series.is_some()
        && let Some(exact) = exact_problem(solved)?.recover(&solved.saved_ends(one), &progress)?[0]
    {
        (problem, flown) = (exact_problem(solved)?, Solution { times: solution.times, ..exact });
    }
    let in_frame = |samples: Vec<(f64, State)>| {
        samples.into_iter().map(|(time, state)| (time, solved.request.in_frame(&state))).collect()
    };
    Ok(Trajectory {
        transfer: in_frame(paths(problem, &[flown]).flat_map(|path| path.samples(POINTS_PER_STEP)).collect()),
        departure_orbit: in_frame(end_orbit(&solved.problem, &solution, Side::Departure, ORBIT_DURATION)),
        arrival_orbit: in_frame(end_orbit(&solved.problem, &solution, Side::Arrival, ORBIT_DURATION)),
    })
}

/// The orbit that a connection leaves or reaches, by rising time on the connection's clock.
pub(crate) fn end_orbit(
    problem: &Problem,
    solution: &Solution,
    side: Side,
    duration: f64,
) -> Vec<(f64, State)> {
    let orbit = problem.formulation.end_orbit(&problem.legs, side, solution, duration);
    match side {
        Side::Departure => orbit.into_iter().rev().collect(),
        Side::Arrival => {
            orbit.into_iter().map(|(time, state)| (time + solution.time_of_flight(), state)).collect()
        }
    }
}
