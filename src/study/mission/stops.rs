//! The stops of a mission, as the orbits that they name.

use super::ways::FreeEnd;
use crate::connection::Side;
use crate::error::{Error, Result};
use crate::model::{Point, System};
use crate::orbit::{Families, FamilyName};
use crate::progress::Progress;
use crate::scenario::{Chosen, EndOrbit, NeckPlace, OrbitChoice, Scenario, Size, Stop, TorusSize};
use crate::study::periodic;
use crate::study::transfer_ends::{self, FoundEnd};

/// Periods this close are one. That is well above the errors of a corrected orbit.
const SAME_PERIOD: f64 = 1e-6;

pub(super) enum StopState {
    Found(Box<FoundStop>),
    /// Any orbit of a point, until a free route decides which.
    Open(Point),
    /// Its text, and why there is no such orbit.
    Missing(String, String),
}

pub(super) struct FoundStop {
    pub place: OrbitChoice,
    /// What a budget calls it.
    pub name: String,
    pub found: FoundEnd,
}

impl StopState {
    pub fn name(&self) -> String {
        match self {
            Self::Found(stop) => stop.name.clone(),
            Self::Open(point) => point.to_string(),
            Self::Missing(text, _) => text.clone(),
        }
    }

    pub fn found(&self) -> Option<&FoundStop> {
        match self {
            Self::Found(stop) => Some(stop),
            _ => None,
        }
    }
}

impl FoundStop {
    /// `index` counts the stops from 0.
    fn new(
        families: &Families,
        scenario: &Scenario,
        index: usize,
        place: OrbitChoice,
        progress: &Progress,
    ) -> Result<Self> {
        // An orbit is wanted in its true direction of time, as a departure's is.
        let side = if place.parking().is_some() { Side::Arrival } else { Side::Departure };
        let found =
            transfer_ends::find(families, scenario, (&format!("stop {}", index + 1), side), place, progress)?;
        Ok(Self { place, name: place.to_string(), found })
    }

    /// The orbit at an open end of a free route.
    pub fn at_end_of_route(
        families: &Families,
        scenario: &Scenario,
        (index, point): (usize, Point),
        (orbit, jacobi): (EndOrbit, f64),
        progress: &Progress,
    ) -> Result<Self> {
        let height = orbit.amplitudes[2] * families.system.length_km().unwrap_or(1.0);
        let torus = |height, jacobi| NeckPlace {
            point: Some(point),
            family: orbit.family,
            size: TorusSize::Amplitude(height),
            jacobi,
        };
        let place = |height, jacobi| match orbit.family.is_torus() {
            true => OrbitChoice(Chosen::Torus(torus(height, Some(jacobi)))),
            false => OrbitChoice(Chosen::Member {
                name: FamilyName::at(point, orbit.family),
                size: Size::Jacobi(jacobi),
            }),
        };
        let rounded = |value: f64, digits: usize| format!("{value:.digits$e}").parse().unwrap_or(value);
        let name = place(rounded(height, 4), rounded(jacobi, families.system.energy_decimals(5))).to_string();
        Ok(Self { name, ..Self::new(families, scenario, index, place(height, jacobi), progress)? })
    }

    /// It as an end of free routes, or why it can be none.
    pub fn free_end(&self, scenario: &Scenario) -> Result<FreeEnd> {
        let orbit = &self.found.orbit;
        let point = orbit.point;
        if let Some(torus) = self.place.torus() {
            return Ok(FreeEnd {
                point,
                orbit: Some(NeckPlace { point: Some(point), jacobi: None, ..torus }),
            });
        }
        // Of the members of a family that have one energy, free routes know only the first.
        let is_first = |family: &_| {
            periodic::first_of(scenario, "stop", point, *family, Size::Jacobi(orbit.jacobi))
                .is_ok_and(|first| (first.period - orbit.period).abs() < SAME_PERIOD)
        };
        match orbit.family.filter(|family| family.periodic().is_some()).filter(is_first) {
            Some(family) => {
                let place =
                    NeckPlace { point: Some(point), family, size: TorusSize::Amplitude(0.0), jacobi: None };
                Ok(FreeEnd { point, orbit: Some(place) })
            }
            None => Err(Error::OutOfReach(format!(
                "{} is no orbit of a neck, and only those have free routes",
                self.name
            ))),
        }
    }
}

/// All the stops, and the scenario in which they were found. If that has no energy, a stop with no size takes that of the first orbit which
/// has one. A stop that is misspelled or past a limit is an error.
pub(super) fn find_all(
    families: &Families,
    scenario: &Scenario,
    stops: &[Stop],
    progress: &Progress,
) -> Result<(Vec<StopState>, Scenario)> {
    check_entries(&families.system, stops)?;
    let state = |scenario: &Scenario, index: usize| match stops[index] {
        Stop::Any(point) => Ok(StopState::Open(point)),
        Stop::Place(place) => match FoundStop::new(families, scenario, index, place, progress) {
            Ok(stop) => Ok(StopState::Found(Box::new(stop))),
            Err(Error::OutOfReach(why)) => Ok(StopState::Missing(place.to_string(), why)),
            Err(error) => Err(error),
        },
    };
    let mut scenario = scenario.clone();
    let takes_energy = |stop: &Stop| matches!(stop, Stop::Place(place) if place.takes_energy());
    let sets_energy = |stop: &Stop| matches!(stop, Stop::Place(place) if !place.takes_energy() && place.parking().is_none());
    let needs_energy = scenario.energy.or(scenario.jacobi).is_none() && stops.iter().any(takes_energy);
    if let Some(first) = stops.iter().position(sets_energy).filter(|_| needs_energy) {
        match state(&scenario, first)? {
            StopState::Missing(_, why) => return Err(Error::OutOfReach(why)),
            other => scenario.energy = other.found().map(|stop| -0.5 * stop.found.orbit.jacobi),
        }
    }
    let states = (0..stops.len()).map(|index| state(&scenario, index)).collect::<Result<_>>()?;
    Ok((states, scenario))
}

fn check_entries(system: &System, stops: &[Stop]) -> Result<()> {
    for (stop, number) in stops[..stops.len() - 1].iter().zip(1..) {
        let Stop::Place(place) = stop else { continue };
        let Some(entry) = place.parking().filter(|parking| parking.is_entry()) else { continue };
        entry.in_system(&format!("stop {number}"), system)?;
        return Err(Error::Input(format!("stop {number}, {entry}, ends a flight: it must be the last stop")));
    }
    Ok(())
}
