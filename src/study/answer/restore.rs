//! Gives a set back the digits that a spreadsheet has rounded away.
//!
//! A rounded row is no longer a connection, but it is an excellent guess for one. Each is refined onto the set, and its
//! measures and its error are taken afresh. The orbits at its ends are kept.

use super::polish::{MEASURED, polish_all};
use super::solved::SolvedSet;
use crate::connection::ErrorModel;
use crate::error::Result;
use crate::progress::Progress;

pub(crate) fn restore_digits(solved: &mut SolvedSet, progress: &Progress) -> Result<()> {
    let rounded = std::mem::take(&mut solved.set.connections);
    let solutions = solved.solutions_of(&rounded, progress)?;
    solved.errors = ErrorModel::new(&solved.problem, &solutions[..solutions.len().min(MEASURED)], progress)?;
    solved.add(&solutions);
    for (connection, before) in solved.set.connections.iter_mut().zip(rounded) {
        connection.departure_orbit = before.departure_orbit;
        connection.arrival_orbit = before.arrival_orbit;
    }
    solved.set.is_rounded = false;
    solved.set.warnings =
        vec!["The table had lost digits, so each of its rows was refined onto the set.".into()];
    if solved.request.scenario.polish {
        polish_all(solved, progress)?;
    }
    Ok(())
}
