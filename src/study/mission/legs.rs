//! Finds a way for each leg of a mission: first the free routes that decide which orbits the open stops are, and then the rest in turn.

use super::joining::NO_BURN;
use super::stops::{FoundStop, StopState};
use super::ways::{FreeEnd, Searcher, Ways};
use crate::connection::Side;
use crate::error::{Error, Result, require};
use crate::itinerary::{Itinerary, MissionLeg};
use crate::orbit::Families;
use crate::scenario::{Chosen, OrbitChoice, Plane, Request, TransferQuery};
use std::sync::Arc;

/// Jacobi constants this close are one. That is well above the errors of a corrected orbit.
const SAME_JACOBI: f64 = 2e-9;

/// What has become of one leg.
#[derive(Default)]
pub(super) enum LegState {
    #[default]
    Unsearched,
    Found(Box<FoundLeg>),
    Failed(String),
}

pub(super) struct FoundLeg {
    ways: Arc<Ways>,
    /// Counted from 0.
    row: usize,
    pub flight: Itinerary,
}

impl LegState {
    pub fn found(&self) -> Option<&FoundLeg> {
        match self {
            Self::Found(leg) => Some(leg),
            _ => None,
        }
    }

    /// A search that finds nothing fails only its own leg. Bad input, or a cancellation, ends the mission.
    fn of(searched: Result<FoundLeg>) -> Result<Self> {
        match searched {
            Ok(leg) => Ok(Self::Found(Box::new(leg))),
            Err(Error::OutOfReach(why) | Error::Failed(why)) => Ok(Self::failed(&why)),
            Err(error) => Err(error),
        }
    }

    /// With a reason that may be whole sentences, as a clause.
    pub fn failed(why: &str) -> Self {
        let why = why.trim_end_matches('.');
        Self::Failed(
            why.strip_prefix("No ")
                .or(why.strip_prefix("The "))
                .map_or(why.into(), |_| why[..1].to_lowercase() + &why[1..]),
        )
    }
}

pub(super) struct Planner<'a> {
    pub searcher: Searcher<'a>,
    pub families: &'a Families,
    pub stops: Vec<StopState>,
    pub legs: Vec<LegState>,
    /// The rows that were asked for, counted from 1.
    pub rows: &'a [usize],
    /// It hears of all the legs whenever one more is known.
    pub on_legs: &'a dyn Fn(&[MissionLeg]),
}

impl Planner<'_> {
    pub fn find_all(&mut self) -> Result<()> {
        self.tell();
        let count = self.legs.len();
        let is_open = |stop: &StopState| matches!(stop, StopState::Open(_));
        // From each known orbit onward, then backward, and last between two open stops.
        let order = (0..count).map(|leg| (leg, [false, true]));
        let order = order.chain((0..count).rev().map(|leg| (leg, [true, false])));
        for (leg, open) in order.chain((0..count).flat_map(|leg| [(leg, [true, true]), (leg, [false, true])]))
        {
            let is_untried = matches!(self.legs[leg], LegState::Unsearched);
            if is_untried
                && [leg, leg + 1].map(|stop| is_open(&self.stops[stop])) == open
                && self.has_no_parking(leg)
            {
                self.legs[leg] = LegState::of(self.route_to_open_stop(leg))?;
                self.tell();
            }
        }
        // From one body to the other any plane costs about the same, so the legs that lead to an orbit choose theirs first.
        let is_parked =
            |index: usize| self.stops[index].found().is_some_and(|stop| stop.place.parking().is_some());
        let mut rest: Vec<usize> = (0..count).collect();
        rest.sort_by_key(|&leg| is_parked(leg) && is_parked(leg + 1));
        for leg in rest {
            // The other neighbor of an open stop may have decided it after this leg failed to.
            let has_stops = self.stops[leg..=leg + 1].iter().all(|stop| stop.found().is_some());
            if matches!(self.legs[leg], LegState::Unsearched)
                || (has_stops && self.legs[leg].found().is_none())
            {
                self.legs[leg] = LegState::of(self.between_known_stops(leg))?;
                self.tell();
            }
        }
        Ok(())
    }

    fn tell(&self) {
        (self.on_legs)(&self.described());
    }

    /// The legs as far as they are known. None of them is flown yet.
    pub fn described(&self) -> Vec<MissionLeg> {
        let least = NO_BURN * self.families.system.scale();
        let describe = |(index, state): (usize, &LegState)| {
            let leg = MissionLeg {
                from: self.stops[index].name(),
                to: self.stops[index + 1].name(),
                ..MissionLeg::default()
            };
            match state {
                LegState::Unsearched => leg,
                LegState::Failed(why) => MissionLeg { failure: Some(why.clone()), ..leg },
                LegState::Found(found) => MissionLeg {
                    way: found.ways.name().into(),
                    row: found.row + 1,
                    rows: found.ways.rows(),
                    burns: found
                        .flight
                        .burns()
                        .iter()
                        .map(|burn| burn.size())
                        .filter(|&size| size > least)
                        .collect(),
                    duration: found.flight.span()[1],
                    ..leg
                },
            }
        };
        self.legs.iter().enumerate().map(describe).collect()
    }

    fn has_no_parking(&self, leg: usize) -> bool {
        self.stops[leg..=leg + 1]
            .iter()
            .filter_map(StopState::found)
            .all(|stop| stop.place.parking().is_none())
    }

    fn known(&self, index: usize) -> Result<&FoundStop> {
        match &self.stops[index] {
            StopState::Found(stop) => Ok(stop),
            StopState::Open(point) => {
                Err(Error::OutOfReach(format!("no free route tells which orbit {point} is to be")))
            }
            StopState::Missing(_, why) => Err(Error::OutOfReach(why.clone())),
        }
    }

    /// The row that was asked for, or else the first.
    fn chosen(&self, leg: usize, ways: Arc<Ways>) -> Result<FoundLeg> {
        let (row, count) = (self.rows.get(leg).copied().unwrap_or(1), ways.rows().len());
        require!(
            row <= count,
            "rows {row} is out of range for leg {}: it must be from 1 to {count}",
            leg + 1
        );
        Ok(FoundLeg { flight: ways.flight(row - 1)?, ways, row: row - 1 })
    }

    /// Its open ends become the orbits of the route.
    fn route_to_open_stop(&mut self, leg: usize) -> Result<FoundLeg> {
        let (scenario, progress) = (self.searcher.scenario, self.searcher.progress);
        let end = |index: usize| match self.stops[index] {
            StopState::Open(point) => Ok(FreeEnd { point, orbit: None }),
            _ => self.known(index)?.free_end(scenario),
        };
        let ends = [end(leg)?, end(leg + 1)?];
        let jacobi = match self.stops[leg..=leg + 1].iter().find_map(StopState::found) {
            Some(stop) => stop.found.orbit.jacobi,
            None => {
                require!(
                    scenario.energy.or(scenario.jacobi).is_some(),
                    "stops {} and {} may both be any orbit, so they need an energy: give one such as --jacobi 3.15",
                    leg + 1,
                    leg + 2
                );
                -2.0 * Request::new(scenario)?.energy
            }
        };
        let found =
            self.searcher.free(ends, jacobi).map_err(out_of_reach).and_then(|ways| self.chosen(leg, ways))?;
        let Ways::Routes(solved) = &*found.ways else { return Ok(found) };
        let orbits = solved.set.connections[found.row].orbits();
        for (index, (end, orbit)) in (leg..).zip(ends.into_iter().zip(orbits)) {
            let (None, Some(orbit)) = (end.orbit, orbit) else { continue };
            let stop = FoundStop::at_end_of_route(
                self.families,
                scenario,
                (index, end.point),
                (orbit, jacobi),
                progress,
            );
            self.stops[index] = StopState::Found(Box::new(stop.map_err(out_of_reach)?));
        }
        Ok(found)
    }

    /// A free route or a chain if there is one, and else a transfer.
    fn between_known_stops(&mut self, leg: usize) -> Result<FoundLeg> {
        let scenario = self.searcher.scenario;
        // The leg before has told why.
        if leg > 0 && matches!(self.stops[leg], StopState::Missing(..)) {
            return Err(Error::OutOfReach("there is no such orbit to leave".into()));
        }
        let (from, to) = (self.known(leg)?, self.known(leg + 1)?);
        let query = TransferQuery {
            departure: Some(self.inclined_by(leg.checked_sub(1), Side::Arrival, from.place)),
            arrival: Some(self.inclined_by(Some(leg + 1), Side::Departure, to.place)),
            burns: self.searcher.limits.burns.or(self.has_no_parking(leg).then_some(2)),
            ..self.searcher.limits.clone()
        };
        let jacobi = from.found.orbit.jacobi;
        if self.has_no_parking(leg)
            && (jacobi - to.found.orbit.jacobi).abs() < SAME_JACOBI
            && let (Ok(first), Ok(second)) = (from.free_end(scenario), to.free_end(scenario))
        {
            match self.searcher.free([first, second], jacobi) {
                Ok(ways) => return self.chosen(leg, ways),
                Err(Error::Cancelled) => return Err(Error::Cancelled),
                Err(_) => {}
            }
        }
        let ways = self.searcher.transfers(&query)?;
        self.chosen(leg, ways)
    }

    /// A parking orbit has the inclination of a neighboring leg's side, if that leg has been found.
    fn inclined_by(&self, leg: Option<usize>, side: Side, place: OrbitChoice) -> OrbitChoice {
        let inclined = || {
            let flight = &self.legs.get(leg?)?.found()?.flight;
            let parked =
                flight.description.course.as_ref()?.parked.iter().find(|parked| parked.side == side)?;
            let degrees =
                Plane::of(&parked.parking.body.sees(&flight.local_ends()[side as usize])).inclination_deg;
            Some(OrbitChoice(Chosen::Parking(place.parking()?.inclined((degrees * 1e6).round() / 1e6))))
        };
        inclined().unwrap_or(place)
    }
}

/// An energy that nobody typed is no bad input.
fn out_of_reach(error: Error) -> Error {
    match error {
        Error::Input(why) => Error::OutOfReach(why),
        other => other,
    }
}
