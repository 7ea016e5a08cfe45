//! Picks connections out of a set: by name, by place in the list, by a link's key, or by nearness to an orbit.
//!
//! A key is refined onto the surface, so a link finds its connection again however many were listed.

use super::label::describe_fully;
use super::polish::{exact_problem, unpolished_warning};
use super::solved::SolvedSet;
use crate::connection::surface::{Tracer, extremes};
use crate::connection::{Legs, Path, Problem, SavedEnds, Solution, paths};
use crate::error::{Error, Result, require};
use crate::model::{State, from_velocities, to_velocities};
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
/// One this near may be too, since it may have been found with series or without.
const SAME_CROSSING: f64 = 1e-6;
/// An exact route is a connection of a set if that has one this near, which allows for the error of the series.
pub(super) const ON_THE_SET: f64 = 1e-4;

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
    if offset(&listed) < SAME_KEY {
        return Ok(listed);
    }
    // A planar connection stays exactly planar, polished or not.
    let searched = if listed.is_planar() && z == 0.0 && pz == 0.0 { &[] } else { &solved.surfaces[..] };
    let refined =
        searched.iter().filter_map(|surface| extremes::nearest(surface, &solved.problem, target, &listed));
    let nearest =
        refined.fold(listed, |best, other| if offset(&other) < offset(&best) { other } else { best });
    // It may lie on a piece that was not traced, such as one that takes longer.
    let is_elsewhere = offset(&nearest) > SAME_CROSSING
        && solved.surfaces.iter().any(|surface| !surface.is_sphere() || solved.set.status != Status::Closed);
    let elsewhere = is_elsewhere.then(|| at_key(solved, target)).flatten();
    Ok(elsewhere.filter(|one| offset(one) < offset(&nearest)).unwrap_or(nearest))
}

/// The connection whose last crossing has just this local key, if there is one near the small body.
fn at_key(solved: &SolvedSet, key: Vector4<f64>) -> Option<Solution> {
    let Legs { flow, energy, points, .. } = solved.problem.legs;
    let mut motion = to_velocities(&State::new(0.0, key[0], key[1], 0.0, key[2], key[3]));
    let squared_speed = 2.0 * (energy + flow.field.potential(&motion.xyz()));
    motion[3] = points[1].side() * (squared_speed - motion[4].powi(2) - motion[5].powi(2)).sqrt();
    let last_crossing =
        Some(from_velocities(&motion)).filter(|_| flow.via.is_near() && motion[3].is_finite())?;
    let (problem, progress) = (exact_problem(solved).ok()?, Progress::default());
    let exact = problem.recover(&[SavedEnds { coordinates: None, last_crossing }], &progress).ok()?[0]?;
    let is_true = (exact.last_crossing - last_crossing).norm() < SAME_CROSSING && problem.allows(&exact);
    let own = in_own_terms(solved, problem, &[exact], &progress).ok()?[0].filter(|_| is_true)?;
    // With series it has slid along the set, by about their error.
    let has_slid = solved.series.is_some() && !own.is_planar();
    Some(if has_slid {
        extremes::toward_key(&solved.problem, own, key, &|one| solved.problem.allows(one))
    } else {
        own
    })
}

/// Connections of a `problem` without series as those of a set, which may have series. `None` where those have none near it.
pub(crate) fn in_own_terms(
    solved: &SolvedSet,
    problem: &Problem,
    exact: &[Solution],
    progress: &Progress,
) -> Result<Vec<Option<Solution>>> {
    if solved.series.is_none() {
        return Ok(exact.iter().copied().map(Some).collect());
    }
    let if_near = |(found, exact): (Option<Solution>, &Solution)| {
        found.filter(|found| (found.last_crossing - exact.last_crossing).norm() < ON_THE_SET)
    };
    Ok(Tracer::new(&solved.problem, f64::INFINITY)
        .adopt(problem, exact, progress)?
        .into_iter()
        .zip(exact)
        .map(if_near)
        .collect())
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
