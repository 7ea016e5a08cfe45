//! Answers a request for a chain: finds the orbits at its ends, searches, and tells the flight; or says what can be reached instead.

mod flight;
pub(crate) mod words;

use super::answer::{SolvedSet, orbit_routes, problem_without_series};
use super::tori;
use crate::chain::{self, End, Found, Necks, Problem, Reach};
use crate::connection::{Legs, Side};
use crate::error::{Error, Result, require};
use crate::itinerary::Itinerary;
use crate::keys::Settings;
use crate::model::{Point, Via};
use crate::orbit::{OrbitFamily, Tori, Torus};
use crate::progress::Progress;
use crate::scenario::{END_KEYS, HOPS, MAX_TURNS, Request, RouteQuery, Scenario};
use crate::text::check_range;
use std::sync::Arc;

/// The most crossings of each route, unless it is given; and the most if an end has no route with so few.
const USUAL_CROSSINGS: u32 = 5;
const MORE_CROSSINGS: u32 = 7;

/// All the orbits of one energy, around L1 and around L2.
pub(crate) type BothTori = [Arc<Tori>; 2];

/// The flight that the settings ask for. It has `turns` on the orbit at each end, if the real sky asks for some.
pub(crate) fn flight(settings: &Settings, turns: Option<usize>, progress: &Progress) -> Result<Itinerary> {
    let request = request_of(settings)?;
    check(settings, turns)?;
    flight_among(&request, &both_tori(&request, progress)?, settings, turns, progress)
}

/// The scenario with the points and the energy of the two ends.
pub(crate) fn request_of(settings: &Settings) -> Result<Request> {
    let query = settings.routes();
    query.check()?;
    for (key, end) in END_KEYS.into_iter().zip(query.ends()) {
        require!(
            end.is_none_or(|(family, _)| family != OrbitFamily::PlanarLyapunov),
            "{key} planar-lyapunov can be no end of a chain: what coasts in the plane stays in it, so it leads only to the other planar orbit, by the command routes"
        );
    }
    let scenario = orbit_routes::scenario_for(settings.scenario(), query)?;
    let request = Request::new(&Scenario { via: Via::Near, crossings: None, resonance: None, ..scenario })?;
    [Point::L2, Point::L1].into_iter().try_for_each(|point| request.check_neck(point))?;
    Ok(request)
}

/// The turns at each end. It is an error if those are out of range, or an end is left out.
fn check(settings: &Settings, turns_in_sky: Option<usize>) -> Result<usize> {
    for (key, end) in END_KEYS.into_iter().zip(settings.routes().ends()) {
        require!(end.is_some(), "no {key} orbit is given: give one such as L2:lissajous:5000");
    }
    let turns = turns_in_sky.or(settings.text("turns").map(|_| settings.values.sky.turns)).unwrap_or(1);
    check_range("turns", turns, [0, MAX_TURNS]).map(|()| turns)
}

pub(crate) fn both_tori(request: &Request, progress: &Progress) -> Result<BothTori> {
    // Its refusal of an energy that is too high names the highest.
    problem_without_series(request, Legs { points: Point::BOTH, ..request.legs() })?;
    let around = |point: Point| {
        Tori::new(request.system.field(), point, request.local_energy(), progress).map(Arc::new)
    };
    Ok([around(Point::L1)?, around(Point::L2)?])
}

/// [`flight`], where the request and its orbits are at hand.
pub(crate) fn flight_among(
    request: &Request,
    tori: &BothTori,
    settings: &Settings,
    turns: Option<usize>,
    progress: &Progress,
) -> Result<Itinerary> {
    let (system, query) = (&request.system, settings.routes());
    let turns = check(settings, turns)?;
    let mut warnings = Vec::new();
    let mut problem = Problem {
        necks: necks(request, tori, query),
        ends: [
            end(request, tori, query, Side::Departure, &mut warnings)?,
            end(request, tori, query, Side::Arrival, &mut warnings)?,
        ],
        most_hops: settings.values.hops.unwrap_or(HOPS[1]),
        turns,
        longest_flight: request.longest_flight().unwrap_or(f64::INFINITY),
    };
    let mut found = chain::search(&problem, progress)?;
    if matches!(found, Found::NoRoute(_)) && query.most_crossings.is_none() {
        problem.necks.most_crossings = MORE_CROSSINGS;
        found = chain::search(&problem, progress)?;
    }
    let with = words::with_crossings(&problem);
    let (why, reach) = match found {
        Found::Chain(flown) => {
            let mut itinerary = flight::itinerary(request, &problem, &flown, flight::link(request, settings));
            itinerary.description.warnings = warnings;
            return Ok(itinerary);
        }
        Found::NoRoute(Side::Departure) => {
            return Err(Error::OutOfReach(format!(
                "no free route {with} was found to leave the departure orbit: that takes a burn, by the command transfer, or another energy"
            )));
        }
        Found::NoRoute(Side::Arrival) => {
            let mut reach = Reach::new(problem.necks, problem.ends[0]);
            (0..problem.most_hops).try_for_each(|_| reach.spread(progress))?;
            (format!("no free route {with} was found to reach the arrival orbit"), reach)
        }
        Found::Nothing { reach, unclosed } => (words::no_chain(system, &problem, unclosed), reach),
    };
    let subject = format!("Up to {} hops from the departure", problem.most_hops);
    Err(Error::OutOfReach(format!(
        "{why}. {}",
        words::reach_sentence(system, &reach, problem.ends[1].point, &subject)
    )))
}

pub(crate) fn necks<'a>(request: &Request, tori: &'a BothTori, query: &RouteQuery) -> Necks<'a> {
    let system = &request.system;
    let above_surface = |km: f64| (system.radius() + km / system.length_km().unwrap_or(1.0)) / system.scale();
    Necks {
        tori: [&tori[0], &tori[1]],
        keep_out: query.least_altitude.map_or(0.0, above_surface).max(request.keep_out()),
        most_crossings: query.most_crossings.map_or(USUAL_CROSSINGS, |most| most as u32),
    }
}

/// The orbit at one end. If another fits too, a warning says so.
pub(crate) fn end(
    request: &Request,
    tori: &BothTori,
    query: &RouteQuery,
    side: Side,
    warnings: &mut Vec<String>,
) -> Result<End> {
    let (key, point) = (END_KEYS[side as usize], request.points()[side as usize]);
    let place = query.place(side).ok_or_else(|| Error::Input(format!("no {key} orbit is given")))?;
    if let Some((family, size)) = query.ends()[side as usize].filter(|(family, _)| family.is_halo()) {
        orbit_routes::periodic_orbit(request, side, family, size)?;
    }
    let fitting = tori::choose(&request.system, &tori[point as usize], key, place)?;
    warnings.extend(tori::others_warning(key, &fitting));
    Ok(End { point, torus: fitting[0] })
}

/// What to add to the message of two tori that have no route: what one hop does reach, and that a chain may do.
pub(super) fn other_ways(base: &SolvedSet, torus: Torus, progress: &Progress) -> Result<String> {
    const ADVICE: &str = " The command chain may join the two by way of further orbits.";
    let [from, to] = base.request.points();
    if from == to {
        return Ok(ADVICE.into());
    }
    let tori = [base.tori_around(Point::L1, progress)?, base.tori_around(Point::L2, progress)?];
    let necks =
        Necks { most_crossings: MORE_CROSSINGS, ..necks(&base.request, &tori, &RouteQuery::default()) };
    let mut reach = Reach::new(necks, End { point: from, torus });
    reach.spread(progress)?;
    let subject = format!("The departure's routes with up to {MORE_CROSSINGS} crossings");
    let advice = if reach.reached.is_empty() { "" } else { ADVICE };
    Ok(format!(" {}{advice}", words::reach_sentence(&base.request.system, &reach, to, &subject)))
}
