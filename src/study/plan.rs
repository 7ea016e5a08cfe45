//! Which ways there can be between two places: free routes, transfers with burns, both or neither.
//!
//! A scenario and the texts of two ends go in. Out comes what to ask of each search, or a sentence on why it has nothing to find.
//! A free route keeps its energy, so an orbit of a given size decides which set to look in.

use super::answer::{orbit_routes, problem_without_series};
use super::periodic;
use crate::connection::Side;
use crate::error::Result;
use crate::model::Point;
use crate::orbit::{ClosedOrbit, Families, FamilyName, OrbitFamily};
use crate::scenario::{Chosen, END_KEYS, NeckPlace, OrbitChoice, Request, Scenario, Size, TorusSize};
use crate::text::choice;

/// Energies this close are one, as are periods. Both are well above the errors of a corrected orbit.
const SAME_ENERGY: f64 = 1e-9;
const SAME_PERIOD: f64 = 1e-6;

/// One end of a plan, as it was typed.
pub(crate) enum Wanted {
    /// Any orbit around a point.
    Any(Point),
    /// It names its point.
    Torus(NeckPlace),
    /// A periodic orbit named without its point, as for free routes. Given no size, it has the energy of the other end.
    OfRoutes { point: Point, family: OrbitFamily, size: f64 },
    /// A periodic orbit or a parking orbit, named as for transfers.
    Periodic(OrbitChoice),
}

/// Where the free routes are to be found.
#[derive(Debug)]
pub(crate) struct FreeSearch {
    pub energy: f64,
    pub points: [Point; 2],
    /// As [`NeckPlace`] reads them. Any orbit is an empty text.
    pub ends: [String; 2],
}

/// Each search, or why there is none.
#[derive(Debug)]
pub(crate) struct Plan {
    pub free: Result<FreeSearch, String>,
    pub burn: Result<[OrbitChoice; 2], String>,
    /// Each end, if it is a periodic orbit with an energy of its own.
    pub orbits: [Option<ClosedOrbit>; 2],
    /// Whether the scenario's energy has any effect on the ways.
    pub uses_energy: bool,
}

/// An end, with all that can be known of it before the other is.
struct End {
    point: Point,
    /// As [`NeckPlace`] reads it, unless it is of no family of a neck.
    text: Option<String>,
    /// Its energy, if it has one of its own, and then the orbit if that is periodic.
    energy: Option<f64>,
    orbit: Option<ClosedOrbit>,
    family: Option<OrbitFamily>,
}

impl Wanted {
    /// An end that names no point is at the scenario's.
    pub fn read(scenario: &Scenario, side: Side, text: &str) -> Result<Self> {
        let key = END_KEYS[side as usize];
        let usual = [scenario.from, scenario.to][side as usize];
        if text.trim().is_empty() {
            return Ok(Self::Any(usual));
        }
        let first = text.split(':').next().unwrap_or_default();
        if !NeckPlace::names_torus(text) && choice(key, first, &OrbitFamily::NAMED).is_err() {
            return OrbitChoice::read(key, text).map(Self::Periodic);
        }
        let place = NeckPlace::read(key, text)?;
        let (point, family) = (place.point.unwrap_or(usual), place.family);
        Ok(match (place.size, place.jacobi) {
            _ if family.is_torus() => Self::Torus(NeckPlace { point: Some(point), ..place }),
            (_, Some(jacobi)) => Self::Periodic(OrbitChoice(Chosen::Member {
                name: FamilyName::at(point, family),
                size: Size::Jacobi(jacobi),
            })),
            (TorusSize::Amplitude(size), _) if family.is_halo() => Self::OfRoutes { point, family, size },
            _ => Self::OfRoutes { point, family, size: 0.0 },
        })
    }

    fn is_of_scenario(&self) -> bool {
        matches!(self, Self::Periodic(OrbitChoice(Chosen::Member { size: Size::OfScenario, .. })))
    }

    fn is_sized(&self) -> bool {
        match self {
            Self::Any(_) => false,
            Self::Torus(place) => place.jacobi.is_some(),
            Self::OfRoutes { size, .. } => *size != 0.0,
            Self::Periodic(_) => !self.is_of_scenario(),
        }
    }

    /// As an end of transfers.
    fn orbit(&self) -> Option<OrbitChoice> {
        match *self {
            Self::Any(_) => None,
            Self::Torus(place) => Some(OrbitChoice(Chosen::Torus(place))),
            Self::OfRoutes { point, family, size } => {
                let size = if size == 0.0 { Size::OfScenario } else { Size::Amplitude(size) };
                Some(OrbitChoice(Chosen::Member { name: FamilyName::at(point, family), size }))
            }
            Self::Periodic(orbit) => Some(orbit),
        }
    }
}

/// Whether the scenario's energy decides which orbit an end is, as far as their texts tell.
pub(crate) fn uses_energy(ends: &[Wanted; 2]) -> bool {
    ends.iter().any(Wanted::is_of_scenario) || !ends.iter().any(Wanted::is_sized)
}

/// It is an error if an end names no orbit.
pub(crate) fn plan(scenario: &Scenario, wanted: &[Wanted; 2]) -> Result<Plan> {
    let request = Request::new(scenario)?;
    let families = Families::new(&request.system);
    let mut is_parked = false;
    for (key, end) in END_KEYS.into_iter().zip(wanted) {
        let parking = end.orbit().and_then(|orbit| orbit.parking());
        is_parked |= parking.map(|parking| parking.in_system(key, &request.system)).transpose()?.is_some();
    }
    let departure = find_end(&families, &request, Side::Departure, &wanted[0])?;
    let arrival = find_end(&families, &request, Side::Arrival, &wanted[1])?;
    let burn = match wanted.each_ref().map(Wanted::orbit) {
        [Some(departure), Some(arrival)] => Ok([departure, arrival]),
        _ => Err("These are sought between two orbits: choose one at both ends.".into()),
    };
    let orbits = [&departure, &arrival].map(|end| end.orbit);
    let free = match is_parked {
        true => Err("None: they join the orbits of two necks. A way to a body is listed below.".into()),
        false => free_search(&request, [departure, arrival]),
    };
    // With no free search to take its energy from, an orbit with no size has the scenario's.
    let is_left_over = free.is_err() && burn.is_ok() && !wanted.iter().all(Wanted::is_sized);
    Ok(Plan { free, burn, orbits, uses_energy: uses_energy(wanted) || is_left_over })
}

fn find_end(families: &Families, request: &Request, side: Side, wanted: &Wanted) -> Result<End> {
    let system = &request.system;
    let of_set =
        |point: Point, text: String| End { point, text: Some(text), energy: None, orbit: None, family: None };
    let name = |family: OrbitFamily| family.key().to_owned();
    let choice = match *wanted {
        Wanted::Any(point) => return Ok(of_set(point, String::new())),
        Wanted::Torus(place) => {
            let text = NeckPlace { point: None, jacobi: None, ..place }.to_string();
            let point = place.point.unwrap_or(request.points()[side as usize]);
            return Ok(End { energy: place.jacobi.map(|jacobi| -0.5 * jacobi), ..of_set(point, text) });
        }
        Wanted::OfRoutes { point, family, size: 0.0 } => return Ok(of_set(point, name(family))),
        Wanted::OfRoutes { point, family, size } => {
            // An amplitude that is this energy's, as far as it is printed, leaves the energy as it is.
            if let Ok(orbit) = orbit_routes::periodic_orbit(request, side, family, size) {
                return Ok(End {
                    energy: Some(request.energy),
                    orbit: Some(orbit),
                    ..of_set(point, name(family))
                });
            }
            OrbitChoice(Chosen::Member { name: FamilyName::at(point, family), size: Size::Amplitude(size) })
        }
        Wanted::Periodic(choice) if choice.parking().is_some() => {
            return Ok(of_set(Point::L1, String::new()));
        }
        Wanted::Periodic(choice) => choice,
    };
    let found = periodic::find(families, &request.scenario, END_KEYS[side as usize], choice)?;
    let family = found.name().map(|name| name.family).filter(|family| family.periodic().is_some());
    let energy = if wanted.is_of_scenario() {
        request.energy
    } else {
        system.energy_from_local(system.field().energy(&found.orbit.state))
    };
    Ok(End {
        point: found.point(system),
        text: family.map(name),
        energy: Some(energy),
        orbit: Some(found.orbit),
        family,
    })
}

fn free_search(request: &Request, ends: [End; 2]) -> Result<FreeSearch, String> {
    let decimals = request.system.energy_decimals(5);
    let jacobi = |energy: f64| format!("C = {:.decimals$}", request.jacobi_of(energy));
    let points = ends.each_ref().map(|end| end.point);
    let energy = match ends.each_ref().map(|end| end.energy) {
        [Some(first), Some(second)] if (first - second).abs() > SAME_ENERGY => {
            let [first, second] = [first, second].map(jacobi);
            return Err(format!(
                "None: a coasting craft keeps its energy, and these orbits have {first} and {second}."
            ));
        }
        [Some(energy), _] | [_, Some(energy)] => energy,
        // What is wrong with the scenario's own energy is for its set to say.
        [None, None] => {
            let ends = ends.map(|end| end.text.unwrap_or_default());
            return Ok(FreeSearch { energy: request.energy, points, ends });
        }
    };

    let [from, to] = points;
    let scenario = Scenario { energy: Some(energy), jacobi: None, from, to, ..request.scenario.clone() };
    let own = Request::new(&scenario).map_err(|error| format!("None were sought: {error}."))?;
    if let Some(closed) = points.into_iter().find(|&point| own.check_neck(point).is_err()) {
        return Err(format!(
            "None: at this orbit’s energy, {}, the neck at {closed} is closed.",
            jacobi(energy)
        ));
    }
    if problem_without_series(&own, own.legs()).is_err() {
        return Err(format!(
            "None were sought: this orbit’s energy, {}, is too high. There the orbits outgrow their necks, and the method fails.",
            jacobi(energy)
        ));
    }
    for (key, end) in END_KEYS.into_iter().zip(&ends) {
        if end.text.is_none() || !is_of_its_neck(&own, key, end) {
            return Err(format!(
                "None were sought: the {key} is no Lyapunov orbit or halo of the neck at {}.",
                end.point
            ));
        }
    }
    Ok(FreeSearch { energy, points, ends: ends.map(|end| end.text.unwrap_or_default()) })
}

/// Whether an end is the one orbit of its family that free routes know at this energy.
fn is_of_its_neck(request: &Request, key: &str, end: &End) -> bool {
    let (Some(orbit), Some(family)) = (end.orbit, end.family) else { return true };
    periodic::at_energy(request, key, end.point, family)
        .is_ok_and(|known| (known.period - orbit.period).abs() < SAME_PERIOD)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn planned(departure: &str, arrival: &str) -> (Result<Plan>, bool) {
        let scenario = Scenario::at_energy(-1.575);
        let read = |side, text| Wanted::read(&scenario, side, text).unwrap();
        let wanted = [read(Side::Departure, departure), read(Side::Arrival, arrival)];
        (plan(&scenario, &wanted), uses_energy(&wanted))
    }

    #[test]
    fn a_sized_orbit_decides_the_set_of_the_free_routes() {
        let (plan, uses_energy) = planned("L1:planar-lyapunov:C=3.16", "L2:lissajous:9000");
        let Plan { free, burn, orbits, .. } = plan.unwrap();
        assert_eq!(orbits.map(|orbit| orbit.is_some()), [true, false]);
        let free = free.unwrap();
        assert!((free.energy + 1.58).abs() < 1e-12 && burn.is_ok() && !uses_energy);
        assert_eq!(free.points, [Point::L1, Point::L2]);
        assert_eq!(free.ends, ["planar-lyapunov", "lissajous:9000"]);
    }

    #[test]
    fn a_state_is_known_as_the_orbit_that_it_lies_on() {
        // JPL's L2 Lyapunov orbit of C = 3.16867790675925.
        let [x, jacobi, mu]: [f64; 3] = [1.14222995121943, 3.16867790675925, 0.01215058560962404];
        let vy = (x * x + 2.0 * (1.0 - mu) / (x + mu) + 2.0 * mu / (x - 1.0 + mu) - jacobi).sqrt();
        let free = planned(&format!("{x},0,0,0,{vy},0"), "").0.unwrap().free.unwrap();
        assert!((free.energy + 0.5 * jacobi).abs() < 1e-9);
        assert_eq!(free.ends, ["planar-lyapunov", ""]);
    }

    #[test]
    fn only_orbits_of_one_energy_are_searched_both_ways() {
        let (same, uses_energy) = planned("L2:northern-halo", "vertical-lyapunov");
        assert!(same.is_ok_and(|plan| plan.free.is_ok() && plan.burn.is_ok()) && uses_energy);
        let apart = planned("L2:planar-lyapunov:C=3.16", "L1:planar-lyapunov").0.unwrap();
        assert!(apart.free.unwrap_err().contains("C = 3.16000 and C = 3.15000") && apart.burn.is_ok());
    }

    #[test]
    fn an_orbit_out_of_reach_is_not_refused_by_an_energy_that_nobody_typed() {
        let why = planned("southern-halo:70000", "").0.unwrap().free.unwrap_err();
        assert!(why.contains("this orbit’s energy, C = 3.0396"), "{why}");
        assert!(planned("southern-halo:70000", "planar-lyapunov").0.unwrap().uses_energy);
        let closed = planned("L1:planar-lyapunov:C=3.18", "L2:lissajous:100").0.unwrap().free.unwrap_err();
        assert!(closed.contains("the neck at L2 is closed"), "{closed}");
    }
}
