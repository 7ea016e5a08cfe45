//! Answers a query for transfers: finds both orbits and their tubes, searches between them, and lists what came of it.
//!
//! No series are needed, and a center manifold only for a torus, so the two orbits may have any energies.

use super::periodic;
use super::tori::{self, FoundTorus};
use super::transfer_words::{self, Searched};
use crate::connection::Side;
use crate::error::{Error, Result, require};
use crate::itinerary::Burn;
use crate::model::System;
use crate::orbit::{Families, Ray, Stability};
use crate::progress::Progress;
use crate::scenario::{
    END_KEYS, OrbitChoice, Request, Scenario, Transfer, TransferOrbit, TransferQuery, Transfers,
};
use crate::text::check_range;
use crate::transfer::{self, End, Findings, FlownBurn, FlownTransfer, KeepOut, Problem, Scope};

/// Unless it is given, the longest flight is the time to leave both orbits and this much more: about three passes of the small body.
const TIME_BETWEEN: f64 = 5.0;
/// No longer flight is searched. By then flybys have stretched a tube past any covering.
const LONGEST_FLIGHT: f64 = 2.0 * periodic::LONGEST_LEG;
/// Where an end passes inside the default keep-out sphere, a transfer may come to this share of its distance, as its tube does.
const SHARE_OF_END: f64 = 0.9;
/// The time that an orbit with no tube adds to the usual longest flight, about as one with a tube does.
const TIME_WITHOUT_TUBE: f64 = 2.0;
/// A transfer keeps this many radii from the large body's center: 190 km above the Earth.
const LARGE_KEEP_OUT: f64 = 1.03;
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

/// One end as it was found, and what is known of it.
struct FoundEnd {
    end: End,
    /// A clause, if it has no tube to drift along.
    why_no_tube: Option<String>,
    orbit: TransferOrbit,
    /// Its least distance from the small body's center, in local units.
    nearest: f64,
    warnings: Vec<String>,
}

pub(crate) fn find(
    scenario: &Scenario,
    query: &TransferQuery,
    effort: Effort,
    progress: &Progress,
) -> Result<Transfers> {
    let request = Request::timeless(scenario)?;
    let system = &request.system;
    query.burns.map(|burns| check_range("burns", burns, TransferQuery::BURNS)).transpose()?;
    let families = Families::new(system);
    let departure = prepare(&families, scenario, &request, Side::Departure, query.departure, progress)?;
    let arrival = prepare(&families, scenario, &request, Side::Arrival, query.arrival, progress)?;
    let (fewest_burns, most_burns) = burns_to_try(query, [&departure, &arrival])?;
    let keep_out = keep_out(&request, scenario, query, [&departure, &arrival])?;
    let time_to_leave = |found: &FoundEnd| found.end.time_to_leave().unwrap_or(TIME_WITHOUT_TUBE);
    let usual = time_to_leave(&departure) + time_to_leave(&arrival) + TIME_BETWEEN;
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
        keep_outs.push(KeepOut {
            x: field.far_x,
            radius: LARGE_KEEP_OUT * system.large_radius() / system.scale(),
        });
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

/// The fewest and the most.
fn burns_to_try(query: &TransferQuery, ends: [&FoundEnd; 2]) -> Result<(usize, usize)> {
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
    let asked = least_distance(request, query)?;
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
fn least_distance(request: &Request, query: &TransferQuery) -> Result<f64> {
    let Some(altitude) = query.least_altitude else { return Ok(request.keep_out()) };
    require!(altitude >= 0.0, "least-altitude {altitude} is out of range: it must be 0 or more");
    let system = &request.system;
    Ok((system.radius() + altitude / system.length_km().unwrap_or(1.0)) / system.scale())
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

fn prepare(
    families: &Families,
    scenario: &Scenario,
    request: &Request,
    side: Side,
    choice: Option<OrbitChoice>,
    progress: &Progress,
) -> Result<FoundEnd> {
    let system = &request.system;
    let key = END_KEYS[side as usize];
    let missing =
        || Error::Input(format!("no {key} orbit is given: give one such as L2:northern-halo:15250"));
    let choice = choice.ok_or_else(missing)?;
    if let Some(place) = choice.torus() {
        return Ok(torus_end(request, tori::find(scenario, key, place, progress)?));
    }
    let found = periodic::find(families, scenario, key, choice)?;
    let cycle = found.orbit;
    let shape = cycle.shape(system.field());
    if let Some(why) = periodic::why_no_transfers(system, &shape) {
        return Err(Error::OutOfReach(format!("the {key} orbit {why}")));
    }
    let outward = if side == Side::Departure { cycle } else { cycle.reversed() };
    let tube = periodic::followable_tube(system, outward);
    let stability = match &tube {
        Ok(tube) => tube.stability(),
        Err(_) => Stability::of(&cycle.calm_monodromy(system.field())),
    };
    let orbit = TransferOrbit {
        point: found.point(system),
        family: found.name().map(|name| name.family),
        state: request.in_frame(&cycle.state),
        period: cycle.period,
        jacobi: system.jacobi_of(&cycle.state),
        amplitudes: shape.amplitudes.map(|amplitude| amplitude * system.scale()),
        stability_index: stability.index(),
        rotation_number: None,
    };
    Ok(FoundEnd {
        why_no_tube: tube.as_ref().err().cloned(),
        end: End::periodic(system.field(), outward, tube.ok()),
        orbit,
        nearest: shape.distances[0],
        warnings: found.warnings,
    })
}

fn torus_end(request: &Request, found: FoundTorus) -> FoundEnd {
    let system = &request.system;
    let FoundTorus { point, torus, tube, jacobi, warnings } = found;
    let orbit = TransferOrbit {
        point,
        family: Some(torus.family),
        state: request.in_frame(&tube.state(Ray::on_orbit(0.0))),
        period: tube.winding.period,
        jacobi,
        amplitudes: torus.amplitudes.map(|amplitude| amplitude * system.scale()),
        stability_index: tube.stability().index(),
        rotation_number: Some(tube.winding.rotation.abs()),
    };
    FoundEnd {
        why_no_tube: None,
        nearest: tube.distances()[0],
        end: End::torus(system.field(), tube),
        orbit,
        warnings,
    }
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
        end.is_torus().then(|| request.in_frame(&side.outward(&end.state_at(flown.beside[side as usize]))))
    });
    Transfer {
        delta_v: flown.cost * scale,
        delta_v_m_s: system.speed_m_s().map(|unit| flown.cost * scale * unit),
        time_of_flight: flown.time_of_flight,
        burn: burn(&flown.burns[0]),
        burns: flown.burns.iter().map(burn).collect(),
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
        limit: flown.limit,
    }
}
