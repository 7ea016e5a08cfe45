//! Answers a query for transfers: finds both orbits and their tubes, searches those, and says what came of it.
//!
//! No series and no center manifold is needed, so the two orbits may have any energies.

use super::listed::ListedOrbit;
use super::periodic;
use crate::connection::Side;
use crate::error::{Error, Result, require};
use crate::flow::Flow;
use crate::itinerary::Burn;
use crate::model::{Point, System};
use crate::orbit::{ClosedOrbit, OrbitTube};
use crate::progress::Progress;
use crate::scenario::{
    Chosen, END_KEYS, OrbitChoice, Request, Scenario, Size, Transfer, TransferOrbit, TransferQuery, Transfers,
};
use crate::text::counted;
use crate::transfer::{self, Findings, Limit, Tubes};

/// Unless it is given, the longest flight is the time to leave both orbits and this much more: about three passes of the small body.
const TIME_BETWEEN: f64 = 5.0;
/// No longer flight is searched. By then flybys have stretched a tube past any covering.
const LONGEST_FLIGHT: f64 = 2.0 * periodic::LONGEST_LEG;
/// Where an end passes inside the default keep-out sphere, a transfer may come to this share of its distance, as its tube does.
const SHARE_OF_END: f64 = 0.9;
/// A state that is moved by less than this to close it, in local units, is not worth a word.
const NEGLIGIBLE_CORRECTION: f64 = 1e-8;
/// A share of a tube below this that could not be searched is not worth a word.
const NEGLIGIBLE_SHARE: f64 = 1e-3;

/// One end, ready to search from.
struct End {
    /// With time running away from the orbit.
    tube: OrbitTube,
    orbit: TransferOrbit,
    /// Its least distance from the small body's center, in local units.
    nearest: f64,
    warnings: Vec<String>,
}

pub(crate) fn find(scenario: &Scenario, query: &TransferQuery, progress: &Progress) -> Result<Transfers> {
    let request = Request::timeless(scenario)?;
    let system = &request.system;
    let asked_distance = least_distance(&request, query)?;
    let end = |side: Side| prepare(scenario, &request, side, [query.departure, query.arrival][side as usize]);
    let departure = end(Side::Departure)?;
    let arrival = end(Side::Arrival)?;
    let mut flow = Flow::new(system.field(), asked_distance);
    let is_default = query.least_altitude.is_none() && scenario.keep_out == Scenario::default().keep_out;
    for (key, end) in END_KEYS.into_iter().zip([&departure, &arrival]) {
        if end.nearest >= asked_distance {
            continue;
        }
        if !is_default {
            return Err(too_low(system, key, end.nearest, asked_distance));
        }
        flow.keep_out = flow.keep_out.min(SHARE_OF_END * end.nearest).max(system.radius() / system.scale());
    }
    let usual = departure.tube.time_to_leave() + arrival.tube.time_to_leave() + TIME_BETWEEN;
    let longest_flight = longest_flight(system, query.longest_flight.or(scenario.longest_flight), usual)?;

    let tubes = Tubes { ends: [departure.tube, arrival.tube], flow, longest_flight };
    let findings = transfer::search(&tubes, progress)?;
    let mut warnings = [departure.warnings, arrival.warnings].concat();
    if findings.uncovered > NEGLIGIBLE_SHARE {
        warnings.push(format!(
            "Flybys stretch the late parts of a tube so much that {:.1}% of it was not searched. A shorter longest flight leaves out less.",
            100.0 * findings.uncovered
        ));
    }
    Ok(Transfers {
        format_version: Transfers::FORMAT_VERSION,
        frame: scenario.frame,
        mass_ratio: system.mass_ratio(),
        scenario: scenario.clone(),
        link: format!("index.html{}", query.link(scenario)),
        departure_orbit: departure.orbit,
        arrival_orbit: arrival.orbit,
        longest_flight,
        least_distance: flow.keep_out * system.scale(),
        message: message(system, &tubes, &findings),
        warnings,
        transfers: findings.burns.iter().map(|burn| describe(&request, &tubes, burn)).collect(),
    })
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

/// A periodic orbit that has been asked for.
pub(super) struct FoundOrbit {
    pub orbit: ClosedOrbit,
    /// The point on whose side of the small body it lies.
    pub point: Point,
    warnings: Vec<String>,
}

pub(super) fn find_orbit(
    scenario: &Scenario,
    system: &System,
    side: Side,
    OrbitChoice(chosen): OrbitChoice,
) -> Result<FoundOrbit> {
    let key = END_KEYS[side as usize];
    let (point, family, size) = match chosen {
        Chosen::Member { point, family, size } => (point, family, size),
        Chosen::Through { state, period } => return through(system, key, &ListedOrbit::typed(state, period)),
    };
    let orbit = match size {
        Size::Amplitude(size) => periodic::halo_of_size(system, key, point, family, size)?,
        Size::Jacobi(jacobi) => {
            let own = Request::new(&Scenario { energy: None, jacobi: Some(jacobi), ..scenario.clone() })?;
            periodic::at_energy(&own, key, point, family)?
        }
        Size::OfScenario => periodic::at_energy(&Request::new(scenario)?, key, point, family)?,
    };
    Ok(FoundOrbit { orbit, point, warnings: Vec::new() })
}

fn through(system: &System, key: &str, listed: &ListedOrbit) -> Result<FoundOrbit> {
    let orbit = periodic::through(system, key, listed)?;
    let mut warnings = Vec::new();
    let correction = listed.correction(system, &orbit).amax();
    if correction > NEGLIGIBLE_CORRECTION * system.scale() {
        warnings.push(format!("The {key}'s state did not close, and was corrected by {correction:.1e}."));
    }
    let contradictions = listed.contradictions(system, &orbit).into_iter();
    warnings.extend(contradictions.map(|clause| format!("The {key} is used, but {clause}.")));
    let point = if mean_x(system, &orbit) > 0.0 { Point::L1 } else { Point::L2 };
    Ok(FoundOrbit { orbit, point, warnings })
}

fn prepare(scenario: &Scenario, request: &Request, side: Side, choice: Option<OrbitChoice>) -> Result<End> {
    let system = &request.system;
    let key = END_KEYS[side as usize];
    let missing =
        || Error::Input(format!("no {key} orbit is given: give one such as L2:northern-halo:15250"));
    let FoundOrbit { orbit: cycle, point, warnings } =
        find_orbit(scenario, system, side, choice.ok_or_else(missing)?)?;
    let shape = cycle.shape(system.field());
    let outward = if side == Side::Departure { cycle } else { cycle.reversed() };
    let tube = periodic::transfer_tube(system, outward, &shape)
        .map_err(|why| Error::OutOfReach(format!("the {key} orbit {why}")))?;
    let orbit = TransferOrbit {
        point,
        family: shape.family,
        state: request.in_frame(&cycle.state),
        period: cycle.period,
        jacobi: system.jacobi_of(&cycle.state),
        amplitudes: shape.amplitudes.map(|amplitude| amplitude * system.scale()),
        stability_index: tube.stability().index(),
    };
    Ok(End { tube, orbit, nearest: shape.distances[0], warnings })
}

fn mean_x(system: &System, cycle: &ClosedOrbit) -> f64 {
    let turn = cycle.turn(system.field());
    (0..32).map(|i| turn.state_at(cycle.period * f64::from(i) / 32.0).x).sum::<f64>() / 32.0
}

fn too_low(system: &System, key: &str, nearest: f64, least: f64) -> Error {
    let [nearest, least] = [nearest, least].map(|local| system.spell_length(local * system.scale()));
    Error::OutOfReach(format!(
        "the {key} orbit itself passes {nearest} from the small body's center, and a transfer must keep {least} away: lower least-altitude"
    ))
}

fn describe(request: &Request, tubes: &Tubes, burn: &transfer::TubeTransfer) -> Transfer {
    let system = &request.system;
    let scale = request.system.scale();
    let [leaving, arriving] = [0, 1].map(|end| tubes.ends[end].phase_at_fiber(burn.points[end].ray));
    let [before, after] = burn.states.map(|state| request.in_frame(&state));
    Transfer {
        delta_v: burn.cost() * scale,
        delta_v_m_s: system.speed_m_s().map(|unit| burn.cost() * scale * unit),
        time_of_flight: burn.time_of_flight(),
        burn: Burn { time: burn.points[0].time, before, after },
        min_distance: burn.min_distance * scale,
        max_z: burn.max_z * scale,
        residual: burn.gap() * scale,
        departure_phase: leaving,
        arrival_phase: tubes.ends[1].orbit.period - arriving,
        limit: burn.limit,
    }
}

fn message(system: &System, tubes: &Tubes, findings: &Findings) -> String {
    let within = format!(
        "within {}, and at least {} from the small body's center",
        system.spell_time(tubes.longest_flight),
        system.spell_length(tubes.flow.keep_out * system.scale())
    );
    let Some(cheapest) = findings.burns.first() else {
        return match findings.guesses {
            0 => {
                format!("The two tubes share no position {within}. A longer flight may bring them together.")
            }
            count => format!(
                "The two tubes come close at {} {within}, but no exact meeting was found there.",
                counted(count, "place")
            ),
        };
    };
    let mut message = format!(
        "{} {within}. The cheapest takes {} and {}.",
        counted(findings.burns.len(), "transfer"),
        system.spell_speed(cheapest.cost() * system.scale()),
        system.spell_time(cheapest.time_of_flight())
    );
    message += match cheapest.limit {
        None => "",
        Some(Limit::LongestFlight) => " It is no local minimum: a longer flight would cost less.",
        Some(Limit::LeastAltitude) => " It is no local minimum: a lower pass would cost less.",
        Some(Limit::DepartureOrbit) => " It is no local minimum: it burns right at the orbit that it leaves.",
        Some(Limit::ArrivalOrbit) => " It is no local minimum: it burns right at the orbit that it reaches.",
    };
    if findings.has_more {
        message += " Costlier ones were left out.";
    }
    message
}
