//! Answers a query for the routes between two tori, with any number of crossings, from their tubes alone.
//!
//! Each number of crossings is searched in turn. If there is no route, the answer says how far it looked, and what the departure
//! does reach.

use super::answer::routes::{self, admits, each_was_tried, left_out_sentence, ranges};
use super::answer::{SolvedSet, exact_problem, label};
use super::{chain, tori};
use crate::connection::{ErrorModel, SavedEnds, Side, Solution, Target, paths, tori as between_tori};
use crate::error::Result;
use crate::orbit::{Torus, TorusTube};
use crate::progress::Progress;
use crate::scenario::{Connection, ConnectionSet, END_KEYS, EndOrbit, RouteQuery, Routes, Status};
use crate::slice::CenterFlow;
use crate::text::{counted, listed};

/// A share of a tube below this that could not be searched is worth no word.
const NEGLIGIBLE_SHARE: f64 = 5e-4;
/// A route is a connection of the series if they have one this near, which allows for their error.
const ON_THE_SERIES: f64 = 1e-4;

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
            if std::env::var("DBG").is_ok() {
                eprintln!(
                    "n {} found {} unrefined {} unsearched {:.4} errors {:.1e} {:.1e} at {:?}",
                    solved.problem.legs.crossings,
                    found.solutions.len(),
                    found.unrefined,
                    found.unsearched,
                    departure.1.error,
                    arrival.1.error,
                    std::time::SystemTime::now().duration_since(std::time::UNIX_EPOCH).unwrap().as_millis()
                        % 100000
                );
            }
            solutions.extend(found.solutions);
            tally.unsearched = tally.unsearched.max(found.unsearched);
            tally.unrefined += found.unrefined;
        }
    }
    Ok(solutions)
}

impl Tally {
    fn message(&self) -> String {
        let crossings = |count: u32| counted(count as usize, "crossing");
        let with_routes: Vec<(u32, usize)> =
            self.counts.iter().copied().filter(|&(_, routes)| routes > 0).collect();
        let total: usize = with_routes.iter().map(|(_, routes)| routes).sum();
        let (most, _) = self.counts[self.counts.len() - 1];
        let looked =
            if self.counts.len() > 1 { format!("up to {}", crossings(most)) } else { crossings(most) };
        let mut message = match with_routes[..] {
            [] if self.left_out > 0 => {
                return format!(
                    "All {} with {looked} are outside the limits.",
                    counted(self.left_out, "route")
                );
            }
            [] => format!("No route with {looked} was found between these two orbits."),
            [(only, _)] if only == most => {
                let fewer = if self.counts.len() > 1 { " None was found with fewer." } else { "" };
                format!(
                    "These two orbits have {} between them, with {}.{fewer}",
                    counted(total, "route"),
                    crossings(most)
                )
            }
            _ => {
                let each: Vec<String> =
                    self.counts.iter().map(|(count, routes)| format!("{routes} with {count}")).collect();
                format!(
                    "These two orbits have {} between them with {looked}: {}.",
                    counted(total, "route"),
                    listed(&each)
                )
            }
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
    let Some(series) = &with_series.series else { return Ok(()) };
    let flows = Side::BOTH.map(|side| CenterFlow::new(&series.end(side).slice));
    let mut placed = Vec::new();
    for exact in &search.sets {
        let on_fibers = |(solution, path): (&Solution, crate::connection::Path)| {
            let coordinates = |side: Side| {
                flows[side as usize].coordinates([path.state_at(solution.time_on_fiber(side))].into_iter())[0]
            };
            SavedEnds {
                coordinates: Some(Side::BOTH.map(coordinates)),
                last_crossing: solution.last_crossing,
            }
        };
        let saved: Vec<SavedEnds> =
            exact.solutions.iter().zip(paths(&exact.problem, &exact.solutions)).map(on_fibers).collect();
        let own = with_series.holding(&exact.set.connections[0]);
        for ((found, saved), connection) in
            own.problem.recover(&saved, progress)?.iter().zip(&saved).zip(&exact.set.connections)
        {
            let Some(found) =
                found.filter(|found| (found.last_crossing - saved.last_crossing).norm() < ON_THE_SERIES)
            else {
                return Ok(());
            };
            let Connection { departure, arrival, .. } = own.describe_briefly(&found);
            placed.push(Connection { departure, arrival, polished: true, ..connection.clone() });
        }
    }
    placed.sort_by(|a, b| a.time_of_flight.total_cmp(&b.time_of_flight));
    search.routes.set.connections = placed;
    Ok(())
}
