//! Answers a query for transfers: finds both orbits and their tubes, searches between them, and lists what came of it.
//!
//! No series are needed, and a center manifold only for a torus, so the two orbits may have any energies.

use super::periodic;
use super::transfer_ends::{self, FoundEnd};
use super::transfer_words::{self, Searched};
use crate::connection::Side;
use crate::error::{Error, Result, require};
use crate::itinerary::Burn;
use crate::model::System;
use crate::orbit::Families;
use crate::progress::Progress;
use crate::scenario::{END_KEYS, OrbitChoice, Plane, Request, Scenario, Transfer, TransferQuery, Transfers};
use crate::text::check_range;
use crate::transfer::{self, Findings, FlownBurn, FlownTransfer, KeepOut, Problem, Scope};

/// Unless it is given, the longest flight is the time to leave both orbits and this much more: about three passes of the small body.
const TIME_BETWEEN: f64 = 5.0;
/// With a parking orbit it is so many days at the Moon, and as many turns of the bodies in another system.
const DAYS_WITH_PARKING: f64 = 60.0;
/// Around the Sun that would be years, to save a few m/s. There it is this, 250 days for the Earth, unless an entry can make the wait free.
const TIME_AROUND_SUN: f64 = 4.3;
/// No longer flight is searched. By then flybys have stretched a tube past any covering.
const LONGEST_FLIGHT: f64 = 2.0 * periodic::LONGEST_LEG;
/// Where an end passes inside the default keep-out sphere, a transfer may come to this share of its distance, as its tube does.
const SHARE_OF_END: f64 = 0.9;
/// The time that an orbit with no tube adds to the usual longest flight, about as one with a tube does.
const TIME_WITHOUT_TUBE: f64 = 2.0;
/// To tell whether two burns would do much better than one, they are tried with this share of the usual samples, up to this time.
const GLANCE_DENSITY: f64 = 0.08;
const GLANCE_TIME: f64 = 6.0;

/// How hard to search, and who hears of it on the way.
pub(crate) struct Effort<'a> {
    /// A multiple of the usual number of samples.
    pub density: f64,
    /// It gets ever better lists while a search with several burns goes on.
    pub so_far: Option<&'a dyn Fn(&Transfers)>,
}

impl Default for Effort<'_> {
    fn default() -> Self {
        Self { density: 1.0, so_far: None }
    }
}

pub(crate) fn find(
    scenario: &Scenario,
    query: &TransferQuery,
    effort: Effort,
    progress: &Progress,
) -> Result<Transfers> {
    let request = Request::timeless(scenario)?;
    let system = &request.system;
    check_limits(system, query)?;
    let families = Families::new(system);
    let end = |side: Side, choice: Option<OrbitChoice>| {
        let key = END_KEYS[side as usize];
        let missing =
            || Error::Input(format!("no {key} orbit is given: give one such as L2:northern-halo:15250"));
        transfer_ends::find(&families, scenario, (key, side), choice.ok_or_else(missing)?, progress)
    };
    let (departure, arrival) = (end(Side::Departure, query.departure)?, end(Side::Arrival, query.arrival)?);
    require!(
        departure.orbit.parking.is_none() || departure.orbit.parking != arrival.orbit.parking,
        "the departure and the arrival are the same parking orbit: give two altitudes or two inclinations"
    );
    let (fewest_burns, most_burns) = burns_to_try(query, [&departure, &arrival])?;
    let keep_out = keep_out(&request, scenario, query, [&departure, &arrival])?;
    let usual = usual_longest_flight(system, [&departure, &arrival]);
    let longest_flight = longest_flight(system, query.longest_flight.or(scenario.longest_flight), usual)?;

    let empty = Transfers {
        format_version: Transfers::FORMAT_VERSION,
        frame: scenario.frame,
        mass_ratio: system.mass_ratio(),
        scenario: scenario.clone(),
        link: format!("index.html{}", query.link(scenario)),
        departure_orbit: departure.orbit,
        arrival_orbit: arrival.orbit,
        longest_flight,
        least_distance: keep_out * system.scale(),
        message: String::new(),
        warnings: [departure.warnings, arrival.warnings].concat(),
        transfers: Vec::new(),
        trade: Vec::new(),
    };
    let field = system.field();
    let mut keep_outs = vec![KeepOut { x: 0.0, radius: keep_out }];
    if !system.is_hill() {
        keep_outs.push(KeepOut { x: field.far_x, radius: system.large_keep_out() / system.scale() });
    }
    let mut problem = Problem { ends: [departure.end, arrival.end], field, keep_outs, longest_flight };
    let list = |findings: &Findings, problem: &Problem, is_finished: bool| {
        listed(&request, &empty, &Searched { system, problem, findings, most_burns, is_finished })
    };

    let report =
        |findings: &Findings| effort.so_far.iter().for_each(|hear| hear(&list(findings, &problem, false)));
    let scope = Scope { fewest_burns, most_burns, density: effort.density };
    let findings = transfer::search(&problem, scope, effort.so_far.and(Some(&report as _)), progress)?;
    let mut list = list(&findings, &problem, true);
    if query.burns.is_none() && most_burns == 1 {
        problem.longest_flight = longest_flight.min(GLANCE_TIME);
        let glance = transfer::search(
            &problem,
            Scope { fewest_burns: 2, most_burns: 2, density: GLANCE_DENSITY },
            None,
            &progress.quiet(),
        )?;
        list.message.extend(transfer_words::advice(system, &findings.trade, &glance.trade));
    }
    Ok(list)
}

/// It takes no search to tell whether a query's limits are in range.
pub(super) fn check_limits(system: &System, query: &TransferQuery) -> Result<()> {
    query.burns.map(|burns| check_range("burns", burns, TransferQuery::BURNS)).transpose()?;
    let altitude = query.least_altitude.unwrap_or(0.0);
    require!(altitude >= 0.0, "least-altitude {altitude} is out of range: it must be 0 or more");
    longest_flight(system, query.longest_flight, 0.0).map(drop)
}

/// Unless it is given.
fn usual_longest_flight(system: &System, ends: [&FoundEnd; 2]) -> f64 {
    let parkings = || ends.iter().filter_map(|found| found.end.parking());
    let is_around_sun =
        System::named_near(system.mass_ratio()).is_some_and(|named| named.body_names()[0] == "Sun");
    if parkings().count() == 0 {
        ends.iter().map(|found| found.end.time_to_leave().unwrap_or(TIME_WITHOUT_TUBE)).sum::<f64>()
            + TIME_BETWEEN
    } else if is_around_sun && !parkings().any(|parking| parking.is_entry) {
        TIME_AROUND_SUN
    } else {
        DAYS_WITH_PARKING / System::EARTH_MOON.time_days().unwrap_or(1.0)
    }
}

/// The fewest and the most.
fn burns_to_try(query: &TransferQuery, ends: [&FoundEnd; 2]) -> Result<(usize, usize)> {
    if ends.iter().any(|found| found.end.parking().is_some()) {
        // Each end takes a burn, unless it has a tube or is an entry.
        let takes_burn = |found: &&FoundEnd| {
            found.why_no_tube.is_some() && !found.end.parking().is_some_and(|parking| parking.is_entry)
        };
        let (fewest, most) = (ends.into_iter().filter(takes_burn).count(), query.burns.unwrap_or(3));
        if most < fewest {
            return Err(Error::OutOfReach(
                "neither end has a tube, so each takes a burn of its own: allow two with --burns 2".into(),
            ));
        }
        return Ok((fewest, most));
    }
    let lacking =
        END_KEYS.into_iter().zip(ends).find_map(|(key, end)| Some((key, end.why_no_tube.as_ref()?)));
    match (lacking, query.burns) {
        (None, most) => Ok((1, most.unwrap_or(1))),
        (Some((key, why)), Some(1)) => Err(Error::OutOfReach(format!(
            "the {key} orbit {why}. One burn needs a tube at both ends: allow two with --burns 2"
        ))),
        (Some(_), most) => Ok((2, most.unwrap_or(2))),
    }
}

/// The radius of the keep-out sphere around the small body, in local units. The default one shrinks to admit the ends.
fn keep_out(
    request: &Request,
    scenario: &Scenario,
    query: &TransferQuery,
    ends: [&FoundEnd; 2],
) -> Result<f64> {
    let system = &request.system;
    let asked = least_distance(request, query);
    let is_default = query.least_altitude.is_none() && scenario.keep_out == Scenario::default().keep_out;
    let mut radius = asked;
    for (key, end) in END_KEYS.into_iter().zip(ends).filter(|(_, end)| end.nearest < asked) {
        if !is_default {
            return Err(too_low(system, key, end.nearest, asked));
        }
        radius = radius.min(SHARE_OF_END * end.nearest).max(system.radius() / system.scale());
    }
    Ok(radius)
}

/// From the small body's center, in local units.
fn least_distance(request: &Request, query: &TransferQuery) -> f64 {
    let Some(altitude) = query.least_altitude else { return request.keep_out() };
    let system = &request.system;
    (system.radius() + altitude / system.length_km().unwrap_or(1.0)) / system.scale()
}

fn longest_flight(system: &System, given: Option<f64>, usual: f64) -> Result<f64> {
    let Some(given) = given else { return Ok(usual.min(LONGEST_FLIGHT)) };
    let longest = given / system.time_days().unwrap_or(1.0);
    require!(
        longest > 0.0 && longest <= LONGEST_FLIGHT * (1.0 + 1e-3),
        "longest-flight {given} is out of range: it must be above 0 and at most {}",
        system.spell_time(LONGEST_FLIGHT)
    );
    Ok(longest)
}

fn too_low(system: &System, key: &str, nearest: f64, least: f64) -> Error {
    let [nearest, least] = [nearest, least].map(|local| system.spell_length(local * system.scale()));
    Error::OutOfReach(format!(
        "the {key} orbit itself passes {nearest} from the small body's center, and a transfer must keep {least} away: lower least-altitude"
    ))
}

/// An `empty` list, filled with what a search has found.
fn listed(request: &Request, empty: &Transfers, searched: &Searched) -> Transfers {
    let Searched { problem, findings, most_burns, .. } = searched;
    let described =
        |all: &[FlownTransfer]| all.iter().map(|one| describe(request, problem, one)).collect::<Vec<_>>();
    let trade = described(&findings.trade);
    let transfers =
        if *most_burns == 1 { described(&findings.minima) } else { trade.iter().rev().cloned().collect() };
    Transfers {
        message: searched.message(),
        warnings: empty.warnings.iter().cloned().chain(searched.warning()).collect(),
        transfers,
        trade,
        ..empty.clone()
    }
}

fn describe(request: &Request, problem: &Problem, flown: &FlownTransfer) -> Transfer {
    let system = &request.system;
    let scale = system.scale();
    let burn = |&FlownBurn { time, states }: &FlownBurn| {
        let [before, after] = states.map(|state| request.in_frame(&state));
        Burn { time, before, after }
    };
    let [departure_state, arrival_state] = Side::BOTH.map(|side| {
        let end = &problem.ends[side as usize];
        let on_torus = end.is_torus().then(|| side.outward(&end.state_at(flown.beside[side as usize])));
        let parked = end.parking().map(|_| flown.end_states[side as usize]);
        on_torus.or(parked).map(|state| request.in_frame(&state))
    });
    let [departure_plane, arrival_plane] =
        [0, 1].map(|end| Some(Plane::of(&problem.ends[end].parking()?.body.sees(&flown.end_states[end]))));
    Transfer {
        delta_v: flown.cost * scale,
        delta_v_m_s: system.speed_m_s().map(|unit| flown.cost * scale * unit),
        time_of_flight: flown.time_of_flight,
        burn: burn(&flown.burns[0]),
        burns: flown.burns.iter().filter(|_| !flown.is_ballistic).map(burn).collect(),
        min_distance: flown.min_distance * scale,
        max_z: flown.max_z * scale,
        residual: flown.miss * scale,
        departure_phase: if departure_state.is_some() { 0.0 } else { flown.beside[0].phase },
        arrival_phase: if arrival_state.is_some() {
            0.0
        } else {
            problem.ends[1].period() - flown.beside[1].phase
        },
        departure_state,
        arrival_state,
        departure_plane,
        arrival_plane,
        limit: flown.limit,
    }
}
