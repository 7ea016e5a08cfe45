//! Labels connections with the orbits at their two ends: each one's family and its amplitudes.
//!
//! A connection's leg shadows one orbit ever more closely. That orbit is what a mission would leave from or stay on,
//! so it is how people choose among connections.

use super::polish::polish;
use super::solved::SolvedSet;
use crate::connection::{Problem, Side, Solution, nearest_neighbors};
use crate::error::Result;
use crate::model::{State, System};
use crate::orbit::Torus;
use crate::progress::Progress;
use crate::scenario::{Connection, EndOrbit};

/// Without series an orbit must be followed to be told, which costs more than its connection did. So only this many
/// mirror pairs are, and each other connection takes the orbits of the nearest of those, or of its mirror image.
const FOLLOWED: usize = if cfg!(target_arch = "wasm32") { 240 } else { 500 };

/// The torus that a connection leaves, and the one that it reaches.
pub(super) type EndTori = [Option<Torus>; 2];

pub(crate) fn label_all(solved: &mut SolvedSet, progress: &Progress) -> Result<()> {
    let solutions = solved.listed(usize::MAX, progress)?;
    let planar = solutions.iter().take_while(|solution| solution.is_planar()).count();
    let tori = if solved.problem.formulation.tuning().is_costly && solutions.len() > planar {
        let (planar, spatial) = solutions.split_at(planar);
        [end_tori(&solved.problem, planar, progress)?, lent_tori(&solved.problem, spatial, progress)?]
            .concat()
    } else {
        end_tori(&solved.problem, &solutions, progress)?
    };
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
    let mut connections: Vec<Connection> =
        solutions.iter().map(|solution| solved.describe(solution)).collect();
    attach(&mut connections, end_tori(&solved.problem, solutions, progress)?, &solved.request.system);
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
    problem: &Problem,
    solutions: &[Solution],
    progress: &Progress,
) -> Result<Vec<EndTori>> {
    if solutions.is_empty() {
        return Ok(Vec::new());
    }
    let [leaving, reaching] =
        Side::BOTH.map(|side| problem.formulation.tori(&problem.legs, side, solutions, progress));
    Ok(leaving?.into_iter().zip(reaching?).map(EndTori::from).collect())
}

/// The tori of the first spatial connections, which lend them to their neighbors.
fn lent_tori(problem: &Problem, spatial: &[Solution], progress: &Progress) -> Result<Vec<EndTori>> {
    let mut followed = spatial.to_vec();
    followed.dedup_by(|next, last| next.is_same_as(&last.mirrored()));
    followed.truncate(FOLLOWED);
    let (mut crossings, mut tori): (Vec<State>, Vec<EndTori>) = Default::default();
    for (solution, own) in followed.iter().zip(end_tori(problem, &followed, progress)?) {
        crossings.extend([solution.last_crossing, solution.mirrored().last_crossing]);
        tori.extend([
            own,
            own.map(|torus| torus.map(|torus| Torus { family: torus.family.mirrored(), ..torus })),
        ]);
    }
    let wanted: Vec<State> = spatial.iter().map(|one| one.last_crossing).collect();
    Ok(nearest_neighbors(&wanted, &crossings, progress)?
        .iter()
        .map(|neighbor| tori[neighbor.index])
        .collect())
}
