//! Connections brought to the accuracy of the integrator, by solving for them again without series.

use super::text::counted;
use super::{Answer, Connection, reach};
use crate::connection::{ErrorModel, Problem, Solution};
use crate::error::Result;
use crate::model::State;
use crate::progress::Progress;

/// Errors are measured among this many connections, which cover their set, and interpolated for the rest.
const MEASURED: usize = 2000;

impl Answer {
    /// The set's problem without series.
    pub(super) fn exact_problem(&self) -> Result<Problem> {
        self.exact
            .get_or_init(|| {
                self.problem.without_series().map_err(|highest| reach::too_high(&self.request, highest))
            })
            .clone()
    }

    /// Polishes connections of this set in place, and returns how many would not. What is defined by their fibers
    /// stays as it was.
    pub(crate) fn polish(&self, connections: &mut [Connection], progress: &Progress) -> Result<usize> {
        let (problem, scale) = (self.exact_problem()?, self.request.system.scale());
        let crossings: Vec<State> =
            connections.iter().map(|c| self.request.to_local(c.last_crossing)).collect();
        let exact = problem.through(&crossings, progress)?;
        let measured: Vec<Solution> = exact.iter().flatten().take(MEASURED).copied().collect();
        let errors = ErrorModel::new(&problem, &measured, progress)?;
        for (connection, solution) in connections.iter_mut().zip(&exact) {
            let Some(solution) = solution else { continue };
            connection.last_crossing = self.request.in_frame(&solution.last_crossing);
            connection.min_distance = solution.min_distance * scale;
            connection.residual = solution.residual;
            connection.error_estimate = errors.estimate(solution, scale);
        }
        Ok(exact.iter().filter(|solution| solution.is_none()).count())
    }

    pub(super) fn polish_all(&mut self, progress: &Progress) -> Result<()> {
        let mut connections = std::mem::take(&mut self.set.connections);
        let left = self.polish(&mut connections, progress)?;
        self.set.connections = connections;
        if left > 0 {
            let left = counted(left, "connection");
            self.set.warnings.push(format!("{left} could not be polished: see each one's error estimate."));
        }
        Ok(())
    }
}
