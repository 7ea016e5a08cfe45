//! Finds the routes of a set: its connections that leave one chosen orbit, reach another, or both.
//!
//! A query goes in. The routes come out by rising time of flight, or else the nearest pair of orbits that has one.

use super::label::{EndTori, describe_fully, end_tori};
use super::polish::unpolished_warning;
use super::solved::SolvedSet;
use crate::connection::surface::{self, extremes};
use crate::connection::{Care, Side, Solution, Target};
use crate::error::{Result, require};
use crate::model::System;
use crate::orbit::{OrbitFamily, Torus};
use crate::progress::Progress;
use crate::scenario::{
    Connection, ConnectionSet, END_KEYS, EndOrbit, OrbitRange, RouteQuery, Routes, Status, extent,
};
use crate::study::tori;
use crate::text::{amount, counted};
use std::cell::RefCell;
use std::collections::HashMap;

/// Whether a connection is within the query's limits.
pub(crate) fn admits(query: &RouteQuery, system: &System, solution: &Solution) -> bool {
    let altitude =
        (solution.min_distance * system.scale() - system.radius()) * system.length_km().unwrap_or(1.0);
    let days = solution.time_of_flight() * system.time_days().unwrap_or(1.0);
    query.least_altitude.is_none_or(|least| altitude >= least)
        && query.longest_flight.is_none_or(|most| days <= most)
}

/// The routes, with the solution of each, or else of the nearest one.
pub(crate) fn find(
    solved: &SolvedSet,
    query: &RouteQuery,
    progress: &Progress,
) -> Result<(Routes, Vec<Solution>)> {
    query.check()?;
    let system = &solved.request.system;
    let polishes = solved.request.scenario.polish;
    let candidates =
        [choose(solved, query, Side::Departure, progress)?, choose(solved, query, Side::Arrival, progress)?];
    let chosen = candidates.each_ref().map(|tori| tori.first().copied());

    let is_planar = chosen.map(|torus| torus.map(|torus| torus.family == OrbitFamily::PlanarLyapunov));
    let mut found = match is_planar {
        [None, None] => solved.listed(usize::MAX, progress)?.into_owned(),
        // The plane is invariant, so only the poles leave or reach a planar orbit.
        _ if is_planar.contains(&Some(true)) => {
            solved.poles()?.into_iter().filter(|_| !is_planar.contains(&Some(false))).collect()
        }
        _ => {
            require!(
                !solved.surfaces.is_empty() || solved.set.connections.is_empty(),
                "a saved result holds no surface to find routes on: compute the set again"
            );
            between_tori(solved, &candidates, progress)?
        }
    };
    let unfiltered = found.len();
    found.retain(|solution| admits(query, system, solution));
    found.sort_by(|a, b| a.time_of_flight().total_cmp(&b.time_of_flight()));

    let connections = describe_fully(solved, &found, polishes, progress)?;
    let is_unmet = found.is_empty() && chosen.iter().any(Option::is_some);
    let nearest = if is_unmet { nearest_pair(solved, query, chosen) } else { None };
    let mut message = routes_message(solved, chosen, found.len(), unfiltered - found.len());
    message += &each_was_tried(&candidates);
    let [departure_orbit, arrival_orbit] =
        chosen.map(|torus| torus.map(|torus| EndOrbit::new(torus, system)));
    let is_symmetric = chosen.iter().flatten().all(|torus| torus.family == torus.family.mirrored());
    let mut routes = Routes {
        departure_orbit,
        arrival_orbit,
        departures: ranges(&connections, Side::Departure, is_symmetric),
        arrivals: ranges(&connections, Side::Arrival, is_symmetric),
        nearest: describe_fully(solved, nearest.as_slice(), polishes, progress)?.pop(),
        set: ConnectionSet {
            status: if found.is_empty() { Status::Empty } else { Status::Sampled },
            message,
            connections,
            ..solved.set.without_connections()
        },
    };
    routes.set.warnings.extend(query.unused());
    if polishes {
        routes.set.warnings.extend(unpolished_warning(&routes.set.connections));
    }
    found.extend(nearest);
    Ok((routes, found))
}

/// The routes between each torus of one end and each of the other. An end with none is left open.
fn between_tori(solved: &SolvedSet, wanted: &[Vec<Torus>; 2], progress: &Progress) -> Result<Vec<Solution>> {
    let all = [solved.tori(Side::Departure, progress)?, solved.tori(Side::Arrival, progress)?];
    let [leaving, reaching] = Side::BOTH.map(|side| {
        let target = |&torus: &Torus| Some(Target { side, tori: &all[side as usize], torus });
        let targets: Vec<Option<Target>> = wanted[side as usize].iter().map(target).collect();
        if targets.is_empty() { vec![None] } else { targets }
    });
    let mut found = Vec::new();
    for departure in &leaving {
        for arrival in &reaching {
            let targets: Vec<Target> = departure.iter().chain(arrival).copied().collect();
            for surface in &solved.surfaces {
                found.extend(surface::routes(surface, &solved.problem, &targets, progress)?);
            }
        }
    }
    Ok(found)
}

/// The orbits that fit one end of a query. An open end has none.
pub(crate) fn choose(
    solved: &SolvedSet,
    query: &RouteQuery,
    side: Side,
    progress: &Progress,
) -> Result<Vec<Torus>> {
    let Some(place) = query.place(side) else { return Ok(Vec::new()) };
    tori::choose(&solved.request.system, &*solved.tori(side, progress)?, END_KEYS[side as usize], place)
}

/// The admitted connection whose orbits are nearest in z amplitude to those chosen, of their families if it can be.
fn nearest_pair(solved: &SolvedSet, query: &RouteQuery, chosen: [Option<Torus>; 2]) -> Option<Solution> {
    /// Far more than amplitudes differ, in local units.
    const OTHER_FAMILY: f64 = 1.0;
    // Only cancelling could make this fail, and nothing cancels it.
    let find = |solutions: &[Solution]| {
        end_tori(solved, solutions, Care::Quick, &Progress::default()).unwrap_or_default()
    };
    // The search asks for one connection at a time, and for some again and again. The net's are far quicker found together.
    let key = |solution: &Solution| solution.last_crossing.map(f64::to_bits);
    let net = solved.net();
    let known: RefCell<HashMap<_, EndTori>> = RefCell::new(net.iter().map(key).zip(find(&net)).collect());
    let cost = |solution: &Solution| {
        let find_alone = || find(&[*solution]).pop().unwrap_or_default();
        let tori = *known.borrow_mut().entry(key(solution)).or_insert_with(find_alone);
        let miss = |(wanted, torus): (Option<Torus>, Option<Torus>)| match (wanted, torus) {
            (None, _) => 0.0,
            (Some(wanted), Some(torus)) if admits(query, &solved.request.system, solution) => {
                (wanted.amplitudes[2] - torus.amplitudes[2]).powi(2)
                    + OTHER_FAMILY * f64::from(wanted.family != torus.family)
            }
            _ => f64::INFINITY,
        };
        chosen.into_iter().zip(tori).map(miss).sum::<f64>()
    };
    let best_on = |surface| extremes::minimize_allowed(surface, &solved.problem, &cost, 1e-4);
    let on_each = solved.surfaces.iter().filter_map(best_on);
    on_each.filter(|solution| cost(solution).is_finite()).min_by(|a, b| cost(a).total_cmp(&cost(b)))
}

fn routes_message(solved: &SolvedSet, chosen: [Option<Torus>; 2], count: usize, left_out: usize) -> String {
    let with = counted(solved.set.crossings as usize, "crossing");
    let what = match (count, chosen.iter().flatten().count()) {
        _ if solved.set.connections.is_empty() => return solved.set.message.clone(),
        (0, _) if left_out > 0 => {
            return format!("All {} are outside the limits.", counted(left_out, "route"));
        }
        (0, 2) => format!("No route with {with} joins these two orbits."),
        (0, _) => format!("There are no such routes with {with}."),
        (_, 2) => format!("These two orbits have {} between them, with {with}.", counted(count, "route")),
        (_, 1) => format!("The routes of this orbit are sampled at {}.", counted(count, "place")),
        _ => format!("The whole set is sampled at {}.", counted(count, "place")),
    };
    let is_partial = solved.set.status == Status::Partial;
    let caveat = if is_partial { " The set was traced only in part, so there may be more." } else { "" };
    what + &left_out_sentence(left_out) + caveat
}

/// What to add to a message if several orbits fit an end.
pub(crate) fn each_was_tried(candidates: &[Vec<Torus>; 2]) -> String {
    let several = END_KEYS.into_iter().zip(candidates).filter(|(_, tori)| tori.len() > 1);
    several
        .map(|(key, tori)| {
            format!(" {} have the {key}'s size, and each was tried.", counted(tori.len(), "orbit"))
        })
        .collect()
}

/// What to add to a message if the query's limits have left routes out.
pub(crate) fn left_out_sentence(count: usize) -> String {
    if count > 0 { format!(" The limits leave out {}.", amount(count as f64)) } else { String::new() }
}

pub(crate) fn ranges(connections: &[Connection], side: Side, is_symmetric: bool) -> Vec<OrbitRange> {
    let range = |(_, family): (&str, OrbitFamily)| {
        let orbits = connections.iter().filter_map(|connection| connection.orbits()[side as usize]);
        // With the other end symmetric, a family has the range of its mirror image, which a sample would miss.
        let sizes = orbits
            .filter(|orbit| orbit.family == family || (is_symmetric && orbit.family == family.mirrored()))
            .map(|orbit| orbit.amplitudes[2]);
        Some(OrbitRange { family, z_amplitude: extent(sizes)? })
    };
    OrbitFamily::NAMED.into_iter().filter_map(range).collect()
}
