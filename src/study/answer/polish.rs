//! Polishing: connections are brought to the accuracy of the integrator, by solving for them again without series.
//!
//! A connection from the series is exact only for the series as they are cut off. The border of fates owes nothing to
//! them, and is only a step or two away.

use super::solved::SolvedSet;
use crate::connection::fates::FateEnds;
use crate::connection::{ErrorModel, Legs, Problem, Solution};
use crate::error::{Error, Result};
use crate::orbit::TooHigh;
use crate::progress::Progress;
use crate::scenario::{Connection, Request};
use crate::text::counted;

/// Errors are measured among this many connections, which cover their set, and interpolated for the rest.
pub(super) const MEASURED: usize = 2000;

/// The problem with its ends given by fates, or a refusal that says up to which energy there is one.
pub(crate) fn problem_without_series(request: &Request, legs: Legs) -> Result<Problem> {
    FateEnds::problem(legs).map_err(|too_high| refusal(request, too_high))
}

fn refusal(request: &Request, too_high: TooHigh) -> Error {
    let highest = request.system.energy_from_local(too_high.highest_energy);
    let opening = request.opening();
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

/// A set's problem without series.
pub(crate) fn exact_problem(solved: &SolvedSet) -> Result<&Problem> {
    if solved.series.is_none() {
        return Ok(&solved.problem);
    }
    let exact = solved.exact.get_or_init(|| problem_without_series(&solved.request, solved.problem.legs));
    exact.as_ref().map_err(Error::clone)
}

/// Polishes connections of a set in place, as far as they will. What is defined by their fibers stays as it was.
pub(super) fn polish(solved: &SolvedSet, connections: &mut [Connection], progress: &Progress) -> Result<()> {
    let problem = exact_problem(solved)?;
    let scale = solved.request.system.scale();
    let exact = problem.recover(&solved.saved_ends(connections), progress)?;
    let measured: Vec<Solution> = exact.iter().flatten().take(MEASURED).copied().collect();
    let errors = ErrorModel::new(problem, &measured, progress)?;
    for (connection, solution) in connections.iter_mut().zip(&exact) {
        let Some(solution) = solution else { continue };
        connection.last_crossing = solved.request.in_frame(&solution.last_crossing);
        connection.min_distance = solution.min_distance * scale;
        connection.residual = solution.residual;
        connection.error_estimate = errors.estimate(solution, scale);
        connection.polished = true;
    }
    Ok(())
}

/// What to say of connections that were to be polished, if some would not.
pub(crate) fn unpolished_warning(connections: &[Connection]) -> Option<String> {
    let left = connections.iter().filter(|connection| !connection.polished).count();
    (left > 0).then(|| {
        format!("{} could not be polished: see each one's error estimate.", counted(left, "connection"))
    })
}

pub(crate) fn polish_all(solved: &mut SolvedSet, progress: &Progress) -> Result<()> {
    let mut connections = std::mem::take(&mut solved.set.connections);
    polish(solved, &mut connections, progress)?;
    solved.set.warnings.extend(unpolished_warning(&connections));
    solved.set.connections = connections;
    Ok(())
}
