//! Picks connections out of a set: by name, by place in the list, by a link's key, or by nearness to an orbit.
//!
//! A key is refined onto the surface, so a link finds its connection again however many were listed.

use super::label::describe_fully;
use super::polish::unpolished_warning;
use super::solved::SolvedSet;
use crate::connection::surface::extremes;
use crate::connection::{Path, Solution, paths};
use crate::error::{Error, Result, require};
use crate::model::State;
use crate::progress::Progress;
use crate::scenario::{CatalogOrbit, Connection, ConnectionSet, Selector, Status};
use crate::study::imported;
use crate::text::counted;
use nalgebra::Vector4;

/// Connections are compared with an orbit among this many, which cover their set, and so many are kept.
const COMPARED: usize = 2000;
const NEAREST: usize = 10;
/// A key this near to a listed connection's is that connection's: a link rounds to 1e-11.
const SAME_KEY: f64 = 1e-9;

pub(crate) fn connection(solved: &SolvedSet, selector: Selector) -> Result<Connection> {
    if matches!(selector, Selector::Near(_)) && !solved.surfaces.is_empty() {
        let found = solution(solved, selector)?;
        let polishes = solved.request.scenario.polish;
        return Ok(describe_fully(solved, &[found], polishes, &Progress::default())?.remove(0));
    }
    Ok(solved.set.connections[index_of(&solved.set, selector)?].clone())
}

pub(crate) fn solution(solved: &SolvedSet, selector: Selector) -> Result<Solution> {
    let listed = solved.solution_at(index_of(&solved.set, selector)?)?;
    let Selector::Near(key @ [_, z, _, pz]) = selector else { return Ok(listed) };
    let target = solved.request.local_key(key);
    let offset = |solution: &Solution| (solution.key(&solved.problem.legs) - target).norm();
    // A planar connection stays exactly planar, polished or not.
    if offset(&listed) < SAME_KEY || (listed.is_planar() && z == 0.0 && pz == 0.0) {
        return Ok(listed);
    }
    let refined =
        solved.surfaces.iter().filter_map(|surface| extremes::nearest(surface, &solved.problem, target));
    Ok(refined.fold(listed, |best, other| if offset(&other) < offset(&best) { other } else { best }))
}

/// The place in the list that a selector means; for a key, of the nearest connection that is listed.
fn index_of(set: &ConnectionSet, selector: Selector) -> Result<usize> {
    let count = set.connections.len();
    require!(count > 0, "there is no connection to select. {}", set.message);
    let index = match selector {
        Selector::Closest => set.closest(),
        Selector::Highest => set.highest(),
        Selector::Planar(index) => set.planar().into_iter().cycle().nth(index % set.planar().len().max(1)),
        Selector::Index(index) => {
            let place = index.saturating_add(1);
            require!(index < count, "select {place} is out of range: it must be from 1 to {count}");
            Some(index)
        }
        Selector::Near(key) => {
            set.least(|one| (Vector4::from(one.key(set.frame)) - Vector4::from(key)).norm_squared())
        }
    };
    index.ok_or_else(|| Error::Input("select planar finds nothing: this set has no planar connection".into()))
}

pub(super) fn nearest_to_orbit(
    solved: &SolvedSet,
    orbit: &CatalogOrbit,
    progress: &Progress,
) -> Result<ConnectionSet> {
    let states = imported::states(&solved.request.system, orbit.state, orbit.period)?;
    let (nearest, distances): (Vec<Solution>, Vec<f64>) =
        nearest_to_states(solved, &states, progress)?.into_iter().unzip();
    let Some(distance) = distances.first() else { return Ok(solved.set.clone()) };
    let mut set = ConnectionSet {
        status: Status::Sampled,
        message: format!(
            "These are the {} nearest to the orbit in row {}. The first comes within {distance:.1e} of it in phase space.",
            counted(nearest.len(), "connection"),
            orbit.row
        ),
        connections: describe_fully(solved, &nearest, solved.request.scenario.polish, progress)?,
        ..solved.set.without_connections()
    };
    if solved.request.scenario.polish {
        set.warnings.extend(unpolished_warning(&set.connections));
    }
    Ok(set)
}

/// The few listed connections with a fiber nearest to an orbit's states, and how near, the nearest first.
pub(crate) fn nearest_to_states(
    solved: &SolvedSet,
    orbit: &[State],
    progress: &Progress,
) -> Result<Vec<(Solution, f64)>> {
    let listed = solved.listed(COMPARED, progress)?;
    let distance = |path: Path| {
        let fibers = [path.state_at(0.0), path.state_at(path.duration)];
        let gaps = orbit.iter().flat_map(|state| fibers.map(|fiber| (fiber - state).norm_squared()));
        gaps.fold(f64::INFINITY, f64::min).sqrt() * solved.request.system.scale()
    };
    let mut distances: Vec<_> =
        listed.iter().copied().zip(paths(&solved.problem, &listed).map(distance)).collect();
    distances.sort_by(|(_, a), (_, b)| a.total_cmp(b));
    distances.truncate(NEAREST);
    Ok(distances)
}
