//! Answers a request for a chain: finds the orbits at its ends, searches, and tells the flight; or says what can be reached instead.

use super::answer::{SolvedSet, orbit_routes, problem_without_series, routes};
use crate::chain::{self, End, FlownChain, Found, Necks, Problem, Reach, Reached};
use crate::connection::Side;
use crate::error::{Error, Result, require};
use crate::itinerary::{Description, Itinerary, Part, listed_states};
use crate::keys::Settings;
use crate::model::{Point, State, System};
use crate::orbit::{OrbitFamily, Tori, Torus};
use crate::progress::Progress;
use crate::scenario::{
    END_KEYS, EndOrbit, HOPS, JACOBI_CONVENTION, MAX_TURNS, Request, RouteQuery, Scenario,
};
use crate::text::{check_range, counted, listed};
use serde_json::json;
use std::sync::Arc;

/// The most crossings of each route, unless it is given; and the most if an end has no route with so few.
const USUAL_CROSSINGS: [u32; 2] = [5, 7];

/// The flight that the settings ask for. It has `turns` on the orbit at each end, if the real sky asks for some.
pub(crate) fn flight(settings: &Settings, turns: Option<usize>, progress: &Progress) -> Result<Itinerary> {
    let request = request_of(settings)?;
    let base = SolvedSet::empty(request.clone(), problem_without_series(&request, request.legs())?, None);
    flight_on(&base, settings, turns, progress)
}

/// The scenario with the points and the energy of the two ends.
pub(crate) fn request_of(settings: &Settings) -> Result<Request> {
    let query = &settings.values.routes;
    query.check()?;
    for (key, end) in END_KEYS.into_iter().zip(query.ends()) {
        let (family, _) = end.ok_or_else(|| {
            Error::Input(format!("no {key} orbit is given: give one such as L2:lissajous:5000"))
        })?;
        require!(
            family != OrbitFamily::PlanarLyapunov,
            "{key} planar-lyapunov can be no end of a chain: what coasts in the plane stays in it, so it leads only to the other planar orbit, by the command routes"
        );
    }
    let scenario = orbit_routes::scenario_for(settings.scenario(), query)?;
    let request =
        Request::new(&Scenario { via: Default::default(), crossings: None, resonance: None, ..scenario })?;
    [Point::L2, Point::L1].into_iter().try_for_each(|point| request.check_neck(point))?;
    Ok(request)
}

/// The same, where `base` has the request and its orbits.
pub(crate) fn flight_on(
    base: &SolvedSet,
    settings: &Settings,
    turns: Option<usize>,
    progress: &Progress,
) -> Result<Itinerary> {
    let (request, values) = (&base.request, &settings.values);
    let (system, query) = (&request.system, &values.routes);
    let turns = turns.unwrap_or(if settings.text("turns").is_some() { values.sky.turns } else { 1 });
    check_range("turns", turns, [0, MAX_TURNS])?;
    let tori = both_tori(base, progress)?;
    let (departure, first_warning) = end(base, query, Side::Departure, progress)?;
    let (arrival, second_warning) = end(base, query, Side::Arrival, progress)?;
    let mut problem = Problem {
        necks: necks(request, &tori, query),
        ends: [departure, arrival],
        most_hops: values.hops.unwrap_or(HOPS[1]),
        turns,
        longest_flight: request.longest_flight().unwrap_or(f64::INFINITY),
    };
    let mut found = chain::search(&problem, progress)?;
    if matches!(found, Found::NoRoute(_)) && query.most_crossings.is_none() {
        problem.necks.most_crossings = USUAL_CROSSINGS[1];
        found = chain::search(&problem, progress)?;
    }
    let with = format!("with up to {}", counted(problem.necks.most_crossings as usize, "crossing"));
    match found {
        Found::Chain(flown) => {
            let mut itinerary = itinerary(request, &problem, &flown, link(request, settings));
            itinerary.description.warnings.extend(first_warning.into_iter().chain(second_warning));
            Ok(itinerary)
        }
        Found::NoRoute(Side::Departure) => Err(Error::OutOfReach(format!(
            "no free route {with} was found to leave the departure orbit: that takes a burn, by the command transfer, or another energy"
        ))),
        Found::NoRoute(Side::Arrival) => {
            let mut reach = Reach::new(problem.necks, departure);
            (0..problem.most_hops).try_for_each(|_| reach.spread(progress))?;
            let instead =
                reach_sentence(system, &reach, arrival.point, &format!("Up to {} hops", problem.most_hops));
            Err(Error::OutOfReach(format!(
                "no free route {with} was found to reach the arrival orbit. {instead}"
            )))
        }
        Found::Nothing { reach, unclosed } => {
            let within =
                request.longest_flight().map(|longest| format!(", within {}", system.spell_time(longest)));
            let near = if unclosed > 0 {
                format!(", though {} came near", counted(unclosed, "attempt"))
            } else {
                String::new()
            };
            Err(Error::OutOfReach(format!(
                "no chain of up to {} hops, each {with}{}, was found between these two orbits{near}. {}",
                problem.most_hops,
                within.unwrap_or_default(),
                reach_sentence(system, &reach, arrival.point, "So many hops")
            )))
        }
    }
}

/// Around L1 and around L2.
pub(crate) fn both_tori(base: &SolvedSet, progress: &Progress) -> Result<[Arc<Tori>; 2]> {
    Ok([base.tori_around(Point::L1, progress)?, base.tori_around(Point::L2, progress)?])
}

pub(crate) fn necks<'a>(request: &Request, tori: &'a [Arc<Tori>; 2], query: &RouteQuery) -> Necks<'a> {
    let system = &request.system;
    let above_surface = |km: f64| (system.radius() + km / system.length_km().unwrap_or(1.0)) / system.scale();
    Necks {
        tori: [&tori[0], &tori[1]],
        keep_out: query.least_altitude.map_or(0.0, above_surface).max(request.keep_out()),
        most_crossings: query.most_crossings.map_or(USUAL_CROSSINGS[0], |most| most as u32),
    }
}

/// The orbit at one end, and a warning if another fits too.
pub(crate) fn end(
    base: &SolvedSet,
    query: &RouteQuery,
    side: Side,
    progress: &Progress,
) -> Result<(End, Option<String>)> {
    if let Some((family, size)) = query.ends()[side as usize].filter(|(family, _)| family.is_halo()) {
        orbit_routes::periodic_orbit(&base.request, side, family, size)?;
    }
    let fitting = routes::choose(base, query, side, progress)?;
    let key = END_KEYS[side as usize];
    Ok((
        End { point: base.request.points()[side as usize], torus: fitting[0] },
        super::tori::others_warning(key, &fitting),
    ))
}

/// What to add to the message of two tori that have no route: what one hop does reach, and that a chain may do.
pub(super) fn other_ways(base: &SolvedSet, torus: Torus, progress: &Progress) -> Result<String> {
    let [from, to] = base.request.points();
    let advice = " The command chain may join the two by way of further orbits.";
    if from == to {
        return Ok(advice.into());
    }
    let tori = both_tori(base, progress)?;
    let necks =
        Necks { most_crossings: USUAL_CROSSINGS[1], ..necks(&base.request, &tori, &RouteQuery::default()) };
    let mut reach = Reach::new(necks, End { point: from, torus });
    reach.spread(progress)?;
    let subject = format!("Its routes with up to {} crossings", necks.most_crossings);
    Ok(format!(
        " {}{}",
        reach_sentence(&base.request.system, &reach, to, &subject),
        if reach.reached.is_empty() { "" } else { advice }
    ))
}

/// The z amplitudes that are reached around a point, family by family.
fn reach_sentence(system: &System, reach: &Reach, point: Point, subject: &str) -> String {
    match spell_reached(system, reach.reached.iter().filter(|one| one.point == point)) {
        None => format!("{subject} were not found to reach any orbit around {point}."),
        Some(orbits) => format!("{subject} reach at least these around {point}: {orbits}."),
    }
}

/// Such as `Lissajous orbits of 3,000 to 9,000 km`. `None` if there are none.
pub(crate) fn spell_reached<'a>(
    system: &System,
    reached: impl Iterator<Item = &'a Reached> + Clone,
) -> Option<String> {
    let of_family = |(_, family): (&str, OrbitFamily)| {
        let own = reached.clone().filter(|one| family.is_torus() && one.tori[0].family == family);
        let mut ranges: Vec<[f64; 2]> = own.map(|one| one.heights).collect();
        ranges.sort_by(|a, b| a[0].total_cmp(&b[0]));
        ranges.dedup_by(|next, last| {
            let overlaps = next[0] <= last[1];
            if overlaps {
                last[1] = last[1].max(next[1]);
            }
            overlaps
        });
        let spell = |&[least, most]: &[f64; 2]| {
            let [least, most] = [least, most].map(|height| system.spell_length(height * system.scale()));
            if least == most { least } else { format!("{} to {most}", least.trim_end_matches(" km")) }
        };
        (!ranges.is_empty())
            .then(|| format!("{family} orbits of {}", listed(&ranges.iter().map(spell).collect::<Vec<_>>())))
    };
    let families: Vec<String> = OrbitFamily::NAMED.into_iter().filter_map(of_family).collect();
    (!families.is_empty()).then(|| families.join("; "))
}

fn link(request: &Request, settings: &Settings) -> String {
    let mut link = format!("index.html{}&view=chain", request.scenario.link());
    for (key, side) in END_KEYS.into_iter().zip(Side::BOTH) {
        let point = Some(request.points()[side as usize]);
        let place = settings.values.routes.place(side).map(|place| crate::scenario::NeckPlace {
            point,
            jacobi: None,
            ..place
        });
        link.extend(place.map(|place| format!("&{key}={place}")));
    }
    let (values, query) = (&settings.values, &settings.values.routes);
    let keys = [
        ("hops", values.hops.map(|hops| hops.to_string())),
        ("most-crossings", query.most_crossings.map(|most| most.to_string())),
        ("least-altitude", query.least_altitude.map(|km| km.to_string())),
        ("turns", settings.text("turns").filter(|_| !values.is_real).map(|_| values.sky.turns.to_string())),
    ];
    for (key, text) in keys {
        link.extend(text.map(|text| format!("&{key}={text}")));
    }
    link
}

/// One hop of a flown chain.
struct Route {
    times: [f64; 2],
    crossings: usize,
    min_distance: f64,
}

fn itinerary(request: &Request, problem: &Problem, flown: &FlownChain, link: String) -> Itinerary {
    let (system, stays) = (&request.system, &flown.stays);
    let samples = listed_states(system, [stays[0].times[0], stays[stays.len() - 1].times[1]], |time| {
        flown.state_at(time)
    });
    let route = |pair: &[chain::Stay]| {
        let times = [pair[0].times[1], pair[1].times[0]];
        let states: Vec<State> = samples
            .iter()
            .filter(|(time, _)| (times[0]..times[1]).contains(time))
            .map(|&(_, state)| state)
            .collect();
        let crossings = states.windows(2).filter(|pair| pair[0].x * pair[1].x < 0.0).count();
        Route { times, crossings, min_distance: flown.closest_approach(times) * system.scale() }
    };
    let routes: Vec<Route> = stays.windows(2).map(route).collect();
    let orbits: Vec<EndOrbit> = stays.iter().map(|stay| EndOrbit::new(stay.torus, system)).collect();
    let (energy, jacobi) = (request.energy, -2.0 * request.energy);
    let hop_fields = |route: &Route| json!({ "times": route.times, "crossings": route.crossings, "min_distance": route.min_distance });
    let stay_fields = |(stay, orbit): (&chain::Stay, &EndOrbit)| json!({ "point": stay.point, "times": stay.times, "orbit": orbit });
    let height = |name: &str, orbit: &EndOrbit| {
        (format!("{name}, {}", system.spell_length(orbit.amplitudes[2])), orbit.amplitudes[2])
    };
    let description = Description {
        name: format!("{}-TO-{} CHAIN", problem.ends[0].point, problem.ends[1].point),
        link,
        heading: system
            .heading(&format!(", a chain of {}, h = {energy}, C = {jacobi}", counted(routes.len(), "hop"))),
        story: story(system, problem, flown, &routes),
        comment: format!("Energy h = {energy:?}, Jacobi constant {jacobi:?}; {JACOBI_CONVENTION}."),
        fields: json!({
            "energy": energy, "jacobi": jacobi, "hops": routes.len(), "time_of_flight": routes[routes.len() - 1].times[1],
            "departure_orbit": orbits[0], "arrival_orbit": orbits[routes.len()], "defect": flown.defect() * system.scale(),
            "routes": routes.iter().map(hop_fields).collect::<Vec<_>>(),
            "stays": stays.iter().zip(&orbits).map(stay_fields).collect::<Vec<_>>(),
        }),
        cells: vec![("energy".into(), json!(energy)), ("jacobi".into(), json!(jacobi))],
        heights: vec![height("first orbit", &orbits[0]), height("last orbit", &orbits[routes.len()])],
        ..Description::default()
    };
    let frame = request.scenario.frame;
    let mut itinerary = Itinerary::circular(
        system.clone(),
        frame,
        "route",
        vec![system.all_in_frame(frame, &samples)],
        description,
    );
    itinerary.keep_out = problem.necks.keep_out * system.scale();
    itinerary.parts.clear();
    for (index, stay) in stays.iter().enumerate() {
        let name = if index == 0 {
            "departure"
        } else if index == routes.len() {
            "arrival"
        } else {
            "stay"
        };
        if stay.times[0] < stay.times[1] {
            itinerary.parts.push(Part { name: name.into(), times: stay.times, is_stay: true });
        }
        itinerary.parts.extend(routes.get(index).map(|route| Part {
            name: "route".into(),
            times: route.times,
            is_stay: false,
        }));
    }
    itinerary
}

fn story(system: &System, problem: &Problem, flown: &FlownChain, routes: &[Route]) -> Vec<String> {
    let [_, body] = system.bodies_in_prose();
    let hops = routes.len();
    let orbit = |index: usize| {
        let chain::Stay { point, torus, .. } = flown.stays[index];
        // The torus right around a periodic orbit is called by that one's name.
        let family = match index {
            0 => problem.ends[0].torus.family,
            _ if index == hops => problem.ends[1].torus.family,
            _ => torus.family,
        };
        format!("an {point} {family} orbit of {}", system.spell_length(torus.amplitudes[2] * system.scale()))
    };
    let duration = |[start, end]: [f64; 2]| system.spell_duration(end - start);
    let mut story = vec![format!("It leaves {} in z amplitude.", orbit(0))];
    for (index, (route, stay)) in routes.iter().zip(&flown.stays[1..]).enumerate() {
        let waits = if index + 1 < routes.len() {
            format!(", and stays there for {}", duration(stay.times))
        } else {
            String::new()
        };
        story.push(format!(
            "In {}, with {} and a pass {} from {body}'s center, it reaches {}{waits}.",
            duration(route.times),
            counted(route.crossings, "crossing"),
            system.spell_length(route.min_distance),
            orbit(index + 1)
        ));
    }
    let fewer = if routes.len() > 2 {
        format!(
            " None with fewer hops was found among the routes with up to {} crossings.",
            problem.necks.most_crossings
        )
    } else {
        String::new()
    };
    story.push(format!(
        "That takes {} and no burn. The orbits at its ends are those asked for to {:.2}%.{fewer}",
        duration([0.0, routes[routes.len() - 1].times[1]]),
        (flown.miss * 1e4).ceil() / 100.0
    ));
    story
}
