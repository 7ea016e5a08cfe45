//! Answers a request for a mission: finds its [`stops`], a way for each of its [`legs`] among their [`ways`], and by [`joining`] those with
//! [`stays`] makes one itinerary.
//!
//! Where a leg cannot be built, the first run of legs that can is flown, and the budget has them all.

mod joining;
mod legs;
mod stays;
mod stops;
mod ways;

pub(crate) use ways::KeptWays;

use super::budget;
use super::store::SeriesStore;
use crate::connection::Side;
use crate::error::{Error, Result};
use crate::itinerary::{Itinerary, MissionLeg, shortfall};
use crate::keys::Settings;
use crate::model::State;
use crate::orbit::Families;
use crate::progress::Progress;
use crate::scenario::{MAX_TURNS, ParkingOrbit, Plane, Request, Scenario};
use crate::text::{check_range, counted};
use joining::Joining;
use legs::{LegState, Planner};
use stops::{FoundStop, StopState};
use ways::Searcher;

/// The mission that the settings ask for, in the circular problem. `on_legs` hears of its legs as they are found.
pub(crate) fn flight(
    (store, kept): (&mut SeriesStore, &mut KeptWays),
    settings: &Settings,
    on_legs: &dyn Fn(&[MissionLeg]),
    progress: &Progress,
) -> Result<Itinerary> {
    let (values, query) = (&settings.values, &settings.values.mission);
    query.check()?;
    let turns = settings.text("turns").map_or(1, |_| values.sky.turns);
    check_range("turns", turns, [0, MAX_TURNS])?;
    let system = &Request::timeless(&values.scenario)?.system;
    super::transfers::check_limits(system, &values.transfer)?;
    let families = Families::new(system);
    let (stops, scenario) = stops::find_all(&families, &values.scenario, &query.stops, progress)?;
    let mut planner = Planner {
        searcher: Searcher { store, kept, scenario: &scenario, limits: &values.transfer, progress },
        families: &families,
        legs: stops[1..].iter().map(|_| LegState::Unsearched).collect(),
        stops,
        rows: &query.rows,
        on_legs,
    };
    planner.find_all()?;
    let joining = Joining { system, frame: scenario.frame, turns, keeps_holding_turns: values.is_real };
    let mut itinerary = first_run(&mut planner, joining)?;

    let story = planes(&itinerary);
    let description = &mut itinerary.description;
    description.name =
        format!("{} MISSION", query.preset.map_or("HETEROCLINIC", |preset| preset.name).to_uppercase());
    description.link = link(&scenario, settings, turns);
    description.heading =
        system.heading(&format!(", a mission of {}", counted(description.legs.len(), "leg")));
    description.remark = query.preset.map(|preset| preset.note.into());
    description.story = story;
    let warnings = planner.stops.iter().filter_map(StopState::found).flat_map(|stop| &stop.found.warnings);
    description.warnings = warnings.cloned().collect();
    budget::tell(&mut itinerary);
    Ok(itinerary)
}

/// The itinerary of the first legs in a row that have been found, and can be joined.
fn first_run(planner: &mut Planner, joining: Joining) -> Result<Itinerary> {
    loop {
        let mut described = planner.described();
        let Some(first) = planner.legs.iter().position(|leg| leg.found().is_some()) else {
            return Err(Error::OutOfReach(shortfall(&described).unwrap_or_default()));
        };
        let legs: Vec<&Itinerary> =
            planner.legs[first..].iter().map_while(LegState::found).map(|leg| &leg.flight).collect();
        let stops: Vec<&FoundStop> = planner.stops[first..].iter().map_while(StopState::found).collect();
        let join = |count: usize| joining.join(&stops[..=count], &legs[..count]);
        let whole = match join(legs.len()) {
            Ok((mut itinerary, times)) => {
                described[first..].iter_mut().zip(times).for_each(|(leg, times)| leg.times = Some(times));
                itinerary.description.legs = described;
                return Ok(itinerary);
            }
            Err(error) => error,
        };
        // The leg at fault is the first that cannot be added.
        let shorter = (1..legs.len()).find_map(|count| Some((count, join(count).err()?)));
        let (count, error) = shorter.unwrap_or((legs.len(), whole));
        planner.legs[first + count - 1] = LegState::failed(&error.to_string());
    }
}

/// A sentence on the plane of each parking orbit.
fn planes(itinerary: &Itinerary) -> Vec<String> {
    let system = itinerary.model.system();
    let states = itinerary.local_coasts().concat();
    let mut sentences = Vec::new();
    for parked in itinerary.description.course.iter().flat_map(|course| &course.parked) {
        // At a burn two states are as near, and the earlier is on the orbit that is left.
        let apart = |(time, _): &&(f64, State)| ((time - parked.time).abs() * 1e6).round() as u64;
        let (verb, nearest) = match parked.side {
            Side::Departure => ("leaves", states.iter().min_by_key(apart)),
            Side::Arrival => ("reaches", states.iter().rev().min_by_key(apart)),
        };
        let Some((_, state)) = nearest else { continue };
        let orbit = ParkingOrbit { inclination_deg: None, ..ParkingOrbit::new(system, &parked.parking) };
        sentences.push(format!(
            "It {verb} its {} inclined {:.1} degrees to the plane of the two bodies.",
            orbit.spell(system),
            Plane::of(&parked.parking.body.sees(state)).inclination_deg
        ));
    }
    sentences
}

/// The scenario has any energy that the stops have taken from each other.
fn link(scenario: &Scenario, settings: &Settings, turns: usize) -> String {
    let values = &settings.values;
    let scenario = scenario.link();
    let mut link =
        format!("index.html{scenario}{}{}", if scenario == "#" { "" } else { "&" }, values.mission.link());
    let keys = [
        ("least-altitude", values.transfer.least_altitude.map(|km| km.to_string())),
        ("burns", values.transfer.burns.map(|burns| burns.to_string())),
        ("turns", (turns != 1).then(|| turns.to_string())),
    ];
    for (key, text) in keys {
        link.extend(text.map(|text| format!("&{key}={text}")));
    }
    link
}
