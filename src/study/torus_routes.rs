//! Answers a query for the routes between two tori, with any number of crossings, from their tubes alone.
//!
//! Each number of crossings is searched in turn. If there is no route, the answer says how far it looked, and what the departure
//! does reach.

use super::answer::routes::{self, admits, each_was_tried, left_out_sentence, ranges};
use super::answer::{SolvedSet, exact_problem, label, select};
use super::{chain, tori};
use crate::connection::{ErrorModel, Side, Solution, Target, tori as between_tori};
use crate::error::Result;
use crate::orbit::{Torus, TorusTube};
use crate::progress::Progress;
use crate::scenario::{Connection, ConnectionSet, END_KEYS, EndOrbit, RouteQuery, Routes, Status};
use crate::text::{counted, listed};

/// A share of a tube below this that could not be searched is worth no word.
const NEGLIGIBLE_SHARE: f64 = 5e-4;

/// What the searches have found.
pub(crate) struct Search {
    pub routes: Routes,
    /// For each number of crossings that has routes, those as a set without series.
    pub sets: Vec<SolvedSet>,
}

/// How far the searches have looked.
#[derive(Default)]
struct Tally {
    /// Each number of crossings that was searched, and its routes within the limits.
    counts: Vec<(u32, usize)>,
    left_out: usize,
    unsearched: f64,
    unrefined: usize,
}

/// `base` gives the request and its orbits, and need hold no connections. `density` is a multiple of the usual number of trajectories.
pub(crate) fn find(
    base: &SolvedSet,
    query: &RouteQuery,
    density: f64,
    progress: &Progress,
) -> Result<Search> {
    query.check()?;
    let system = &base.request.system;
    let ends = [
        with_tubes(base, query, Side::Departure, progress)?,
        with_tubes(base, query, Side::Arrival, progress)?,
    ];
    let mut tally = Tally::default();
    let mut sets = Vec::new();
    let numbers = query.crossings_to_try(&base.request)?;
    for &crossings in &numbers {
        let mut solved = base.with_problem(exact_problem(base)?.with_crossings(crossings));
        let mut found = search(&solved, &ends, density, &mut tally, progress)?;
        let all = found.len();
        found.retain(|solution| admits(query, system, solution));
        tally.left_out += all - found.len();
        tally.counts.push((crossings, found.len()));
        if found.is_empty() {
            continue;
        }
        found.sort_by(|a, b| a.time_of_flight().total_cmp(&b.time_of_flight()));
        solved.errors = ErrorModel::new(&solved.problem, &found, progress)?;
        let described = label::describe_fully(&solved, &found, base.request.scenario.polish, progress)?;
        solved.set.connections =
            described.into_iter().map(|one| Connection { crossings: Some(crossings), ..one }).collect();
        solved.solutions = found;
        sets.push(solved);
        if query.most_crossings.is_none() {
            break;
        }
    }

    let mut connections: Vec<Connection> =
        sets.iter().flat_map(|solved| solved.set.connections.clone()).collect();
    connections.sort_by(|a, b| a.time_of_flight.total_cmp(&b.time_of_flight));
    let candidates = ends.each_ref().map(|end| end.iter().map(|&(torus, _)| torus).collect::<Vec<_>>());
    let mut message = tally.message() + &each_was_tried(&candidates);
    if connections.is_empty() && tally.left_out == 0 {
        message += &chain::other_ways(base, candidates[0][0], progress)?;
    }
    let [departure_orbit, arrival_orbit] = candidates.map(|tori| Some(EndOrbit::new(tori[0], system)));
    let [departures, arrivals] = Side::BOTH.map(|side| ranges(&connections, side, false));
    let mut set = ConnectionSet {
        crossings: sets.first().map_or(numbers[numbers.len() - 1], |solved| solved.set.crossings),
        status: if connections.is_empty() { Status::Empty } else { Status::Sampled },
        message,
        warnings: tally.warning().into_iter().collect(),
        connections,
        ..base.set.without_connections()
    };
    // Its link must lead to these routes, and not to the set with the fewest crossings.
    if sets.len() == 1 && set.crossings != numbers[0] {
        set.scenario.crossings = Some(set.crossings as usize);
    }
    Ok(Search {
        routes: Routes { departure_orbit, arrival_orbit, departures, arrivals, nearest: None, set },
        sets,
    })
}

/// The tori that fit one end, of which there is at least one.
fn with_tubes(
    base: &SolvedSet,
    query: &RouteQuery,
    side: Side,
    progress: &Progress,
) -> Result<Vec<(Torus, TorusTube)>> {
    let all = base.tori(side, progress)?;
    let with_tube = |torus: Torus| Ok((torus, tori::tube(&all, END_KEYS[side as usize], &torus)?));
    routes::choose(base, query, side, progress)?.into_iter().map(with_tube).collect()
}

/// The routes with a set's crossings, between each torus of one end and each of the other.
fn search(
    solved: &SolvedSet,
    ends: &[Vec<(Torus, TorusTube)>; 2],
    density: f64,
    tally: &mut Tally,
    progress: &Progress,
) -> Result<Vec<Solution>> {
    let all = [solved.tori(Side::Departure, progress)?, solved.tori(Side::Arrival, progress)?];
    let mut solutions = Vec::new();
    for departure in &ends[0] {
        for arrival in &ends[1] {
            let both = [departure, arrival];
            let targets = Side::BOTH.map(|side| Target {
                side,
                tori: &all[side as usize],
                torus: both[side as usize].0,
            });
            let found = between_tori::routes(
                &solved.problem,
                targets,
                both.map(|(_, tube)| tube),
                density,
                progress,
            )?;
            solutions.extend(found.solutions);
            tally.unsearched = tally.unsearched.max(found.unsearched);
            tally.unrefined += found.unrefined;
        }
    }
    Ok(solutions)
}

impl Tally {
    /// Such as `with up to 5 crossings`.
    fn how_far(&self) -> String {
        let (most, _) = self.counts[self.counts.len() - 1];
        format!(
            "with {}{}",
            if self.counts.len() > 1 { "up to " } else { "" },
            counted(most as usize, "crossing")
        )
    }

    /// Such as `with up to 3 crossings: 8 with 1 and 4 with 3`.
    fn by_crossings(&self) -> String {
        let each = |&(crossings, routes): &(u32, usize)| match routes {
            0 => format!("none with {crossings}"),
            _ => format!("{routes} with {crossings}"),
        };
        format!("{}: {}", self.how_far(), listed(&self.counts.iter().map(each).collect::<Vec<_>>()))
    }

    fn message(&self) -> String {
        let total: usize = self.counts.iter().map(|(_, routes)| routes).sum();
        let (most, with_most) = self.counts[self.counts.len() - 1];
        let have = format!("These two orbits have {} between them", counted(total, "route"));
        let mut message = if total == 0 && self.left_out > 0 {
            return format!(
                "All {} {} are outside the limits.",
                counted(self.left_out, "route"),
                self.how_far()
            );
        } else if total == 0 {
            format!("No route {} was found between these two orbits.", self.how_far())
        } else if total == with_most {
            let fewer = if self.counts.len() > 1 { " None was found with fewer." } else { "" };
            format!("{have}, with {}.{fewer}", counted(most as usize, "crossing"))
        } else {
            format!("{have} {}.", self.by_crossings())
        };
        message += &left_out_sentence(self.left_out);
        if self.unsearched > NEGLIGIBLE_SHARE {
            message += &format!(
                " {:.1}% of a tube was not searched, where it lingers in a neck or a flyby tears it: slower routes may lie there.",
                100.0 * self.unsearched
            );
        }
        message
    }

    fn warning(&self) -> Option<String> {
        (self.unrefined > 0).then(|| {
            format!(
                "The tubes also meet at {} where no route could be refined.",
                counted(self.unrefined, "place")
            )
        })
    }
}

/// Gives all the routes their s₁…s₄, if the series of a set have all of them. They are then its polished connections.
pub(crate) fn add_coordinates(
    search: &mut Search,
    with_series: &SolvedSet,
    progress: &Progress,
) -> Result<()> {
    if with_series.series.is_none() {
        return Ok(());
    }
    let mut placed = Vec::new();
    for exact in &search.sets {
        let own = with_series.holding(&exact.set.connections[0]);
        let found = select::in_own_terms(&own, &exact.problem, &exact.solutions, progress)?;
        for (found, connection) in found.into_iter().zip(&exact.set.connections) {
            let Some(found) = found else { return Ok(()) };
            let Connection { departure, arrival, .. } = own.describe_briefly(&found);
            placed.push(Connection { departure, arrival, polished: true, ..connection.clone() });
        }
    }
    placed.sort_by(|a, b| a.time_of_flight.total_cmp(&b.time_of_flight));
    search.routes.set.connections = placed;
    Ok(())
}

/// What the searches for each number of crossings in turn have found, as one answer.
pub(crate) fn joined(mut each: Vec<Routes>) -> Routes {
    let counts = each.iter().map(|routes| (routes.set.crossings, routes.set.connections.len())).collect();
    let message = format!("These are the routes {}.", Tally { counts, ..Tally::default() }.by_crossings());
    let mut connections: Vec<Connection> = Vec::new();
    let mut warnings: Vec<String> = Vec::new();
    for Routes { set, .. } in &each {
        connections.extend(
            set.connections.iter().map(|one| Connection { crossings: Some(set.crossings), ..one.clone() }),
        );
        warnings.extend(
            set.warnings.iter().filter(|warning| !warnings.contains(warning)).cloned().collect::<Vec<_>>(),
        );
    }
    connections.sort_by(|a, b| a.time_of_flight.total_cmp(&b.time_of_flight));
    // A file is opened with series or without, as a whole.
    if connections.iter().any(|one| one.departure.is_none()) {
        connections
            .iter_mut()
            .for_each(|one| (one.departure, one.arrival, one.polished) = (None, None, false));
    }
    let with_routes = each.iter().position(|routes| !routes.set.connections.is_empty());
    let mut first = each
        .swap_remove(with_routes.or(each.iter().position(|routes| routes.nearest.is_some())).unwrap_or(0));
    first.set.message =
        if with_routes.is_some() { message } else { format!("{message} {}", first.set.message) };
    first.set.scenario.crossings = None;
    [first.departures, first.arrivals] = Side::BOTH.map(|side| ranges(&connections, side, false));
    Routes { set: ConnectionSet { connections, warnings, ..first.set }, ..first }
}
