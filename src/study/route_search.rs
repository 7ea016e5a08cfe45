//! Chooses how the routes between two orbits are found: along a periodic orbit's tube, between two tori's tubes, or on the traced set.

use super::answer::{Answer, SolvedSet, orbit_routes, problem_without_series};
use super::store::SeriesStore;
use super::{method, torus_routes};
use crate::error::Result;
use crate::progress::Progress;
use crate::scenario::{Connection, Request, RouteQuery, Routes, Scenario};

pub(crate) fn find(
    store: &mut SeriesStore,
    scenario: &Scenario,
    query: &RouteQuery,
    progress: &Progress,
) -> Result<Routes> {
    query.check()?;
    let scenario = orbit_routes::scenario_for(scenario, query)?;
    if query.joins_tori() && scenario.via.is_near() {
        return between_tori(store, &scenario, query, 1.0, progress);
    }
    if query.most_crossings.is_some() {
        let with_one_number = RouteQuery { most_crossings: None, ..query.clone() };
        let search = |crossings: u32| {
            find(
                store,
                &Scenario { crossings: Some(crossings as usize), ..scenario.clone() },
                &with_one_number,
                progress,
            )
        };
        let each = query.crossings_to_try(&Request::new(&scenario)?)?.into_iter().map(search);
        return Ok(torus_routes::joined(each.collect::<Result<_>>()?));
    }
    if !query.has_own_tube() {
        return method::connections(store, &Request::new(&scenario)?, progress, None)?
            .routes(query, progress);
    }
    let request = Request::new(&scenario)?;
    request.check_necks()?;
    let problem = problem_without_series(&request, request.legs())?;
    Answer(SolvedSet::empty(request, problem, None)).routes(query, progress)
}

/// `density` is a multiple of the usual number of trajectories.
pub(crate) fn between_tori(
    store: &mut SeriesStore,
    scenario: &Scenario,
    query: &RouteQuery,
    density: f64,
    progress: &Progress,
) -> Result<Routes> {
    let request = Request::new(scenario)?;
    let choice = method::choose(store, &request, method::Need::Set, progress)?;
    let base = SolvedSet::empty(request, choice.problem, choice.series);
    let mut search = torus_routes::find(&base, &query.within(scenario), density, progress)?;
    torus_routes::add_coordinates(&mut search, &base, progress)?;
    let mut routes = search.routes;
    routes.set.warnings.extend(scenario.unused());
    if routes.set.connections.is_empty() {
        // The traced set has the nearest pair of orbits. Just above the opening, it also has more crossings than were searched.
        let traced = method::connections(
            store,
            &Request::new(&Scenario { count: 1, ..scenario.clone() })?,
            progress,
            None,
        )?;
        let on_set = traced.routes(&RouteQuery { most_crossings: None, ..query.clone() }, progress)?;
        if query.most_crossings.is_none() && !on_set.set.connections.is_empty() {
            return Ok(on_set);
        }
        routes.nearest =
            on_set.nearest.map(|one| Connection { crossings: Some(on_set.set.crossings), ..one });
    }
    Ok(routes)
}
