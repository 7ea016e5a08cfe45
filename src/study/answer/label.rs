//! Labels connections with the orbits at their two ends: each one's family, amplitudes and rotation number.
//!
//! A connection's leg shadows one orbit ever more closely. That orbit is what a mission would leave from or stay on,
//! so it is how people choose among connections.

use super::polish::polish;
use super::solved::SolvedSet;
use crate::connection::{Care, Side, Solution};
use crate::error::{Error, Result};
use crate::model::System;
use crate::orbit::Torus;
use crate::progress::Progress;
use crate::scenario::{Connection, EndOrbit};

/// The torus that a connection leaves, and the one that it reaches.
pub(super) type EndTori = [Option<Torus>; 2];

pub(crate) fn label_all(solved: &mut SolvedSet, progress: &Progress) -> Result<()> {
    let tori = end_tori(solved, &solved.listed(usize::MAX, progress)?, Care::Quick, progress)?;
    attach(&mut solved.set.connections, tori, &solved.request.system);
    Ok(())
}

/// Solutions as connections with their orbits, and polished if need be.
pub(crate) fn describe_fully(
    solved: &SolvedSet,
    solutions: &[Solution],
    polishes: bool,
    progress: &Progress,
) -> Result<Vec<Connection>> {
    /// More than the routes of a chosen orbit, whose labels must be the very amplitude that was asked for.
    const FEW: usize = 900;
    let care = if solutions.len() <= FEW { Care::Exact } else { Care::Quick };
    let mut connections: Vec<Connection> =
        solutions.iter().map(|solution| solved.describe(solution)).collect();
    attach(&mut connections, end_tori(solved, solutions, care, progress)?, &solved.request.system);
    if polishes {
        polish(solved, &mut connections, progress)?;
    }
    Ok(connections)
}

fn attach(connections: &mut [Connection], tori: Vec<EndTori>, system: &System) {
    for (connection, [leaves, reaches]) in connections.iter_mut().zip(tori) {
        connection.departure_orbit = leaves.map(|torus| EndOrbit::new(torus, system));
        connection.arrival_orbit = reaches.map(|torus| EndOrbit::new(torus, system));
    }
}

pub(super) fn end_tori(
    solved: &SolvedSet,
    solutions: &[Solution],
    care: Care,
    progress: &Progress,
) -> Result<Vec<EndTori>> {
    let [leaving, reaching] = Side::BOTH.map(|side| tori_at(solved, side, solutions, care, progress));
    Ok(leaving?.into_iter().zip(reaching?).map(EndTori::from).collect())
}

/// The torus at one end of each connection. An end whose orbits cannot be followed has no labels.
pub(super) fn tori_at(
    solved: &SolvedSet,
    side: Side,
    solutions: &[Solution],
    care: Care,
    progress: &Progress,
) -> Result<Vec<Option<Torus>>> {
    if solutions.is_empty() {
        return Ok(Vec::new());
    }
    match solved.tori(side, progress) {
        Ok(tori) => solved.problem.tori_of(&tori, side, solutions, care, progress),
        Err(Error::Failed(_)) => Ok(vec![None; solutions.len()]),
        Err(error) => Err(error),
    }
}
