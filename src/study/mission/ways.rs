//! The ways that one leg of a mission can take: free routes, a chain, or transfers. Searches are kept, so that another row or a date
//! costs none.

use crate::connection::Side;
use crate::error::{Error, Result};
use crate::itinerary::Itinerary;
use crate::keys::{Command, Settings};
use crate::model::{Frame, Point};
use crate::orbit::OrbitFamily;
use crate::progress::Progress;
use crate::scenario::{
    Connection, END_KEYS, JacobiConvention, Method, NeckPlace, RouteQuery, Routes, Scenario, TransferQuery,
    Transfers,
};
use crate::study::answer::{SolvedSet, flight};
use crate::study::store::SeriesStore;
use crate::study::transfers::{self, Effort};
use crate::study::{chain, method, route_search};
use std::sync::Arc;

/// So many searches are kept: those of two of the longest missions.
const MOST_KEPT: usize = 14;
/// With an end left open, a leg chooses among about so many routes.
const OPEN_ROUTES: usize = 24;

pub(super) enum Ways {
    /// By rising time of flight.
    Routes(Box<SolvedSet>),
    Chain(Box<Itinerary>),
    Transfers(Box<Transfers>),
}

impl Ways {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Routes(_) => "free route",
            Self::Chain(_) => "chain",
            Self::Transfers(_) => "transfer",
        }
    }

    /// The nondimensional cost and duration of each.
    pub fn rows(&self) -> Vec<[f64; 2]> {
        match self {
            Self::Routes(solved) => {
                solved.set.connections.iter().map(|one| [0.0, one.time_of_flight]).collect()
            }
            Self::Chain(chain) => vec![[0.0, chain.arrival_time()]],
            Self::Transfers(list) => list.rows().map(|one| [one.delta_v, one.time_of_flight]).collect(),
        }
    }

    /// The flight of one of its rows, counted from 0, from fiber to fiber.
    pub fn flight(&self, row: usize) -> Result<Itinerary> {
        match self {
            Self::Routes(solved) => {
                flight::itinerary(solved, &solved.set.connections[row], Frame::Paper, None)
            }
            Self::Chain(chain) => Ok((**chain).clone()),
            Self::Transfers(list) => list.itinerary(list.row(row + 1)?, None),
        }
    }
}

/// The last few searches, each with the text of what was asked.
#[derive(Clone, Default)]
pub(crate) struct KeptWays(Vec<(String, Arc<Ways>)>);

/// One end of a free leg.
#[derive(Debug, Clone, Copy)]
pub(super) struct FreeEnd {
    pub point: Point,
    /// Left out, it may be any orbit.
    pub orbit: Option<NeckPlace>,
}

pub(super) struct Searcher<'a> {
    pub store: &'a mut SeriesStore,
    pub kept: &'a mut KeptWays,
    pub scenario: &'a Scenario,
    /// The limits on each leg.
    pub limits: &'a TransferQuery,
    pub progress: &'a Progress<'a>,
}

impl Searcher<'_> {
    fn remembered(
        &mut self,
        asked: String,
        search: impl FnOnce(&mut Self) -> Result<Ways>,
    ) -> Result<Arc<Ways>> {
        let asked = format!("{asked} {}", self.limits.link(self.scenario));
        if let Some((_, ways)) = self.kept.0.iter().find(|(own, _)| *own == asked) {
            return Ok(ways.clone());
        }
        let ways = Arc::new(search(self)?);
        self.kept.0.insert(0, (asked, ways.clone()));
        self.kept.0.truncate(MOST_KEPT);
        Ok(ways)
    }

    /// The free routes between two ends at a Jacobi constant; or else, between two given orbits, a chain. An error says why there is none.
    pub fn free(&mut self, ends: [FreeEnd; 2], jacobi: f64) -> Result<Arc<Ways>> {
        let scenario = Scenario {
            energy: None,
            jacobi: Some(jacobi),
            jacobi_convention: JacobiConvention::Jpl,
            from: ends[0].point,
            to: ends[1].point,
            // It needs no series, so a mission loads none.
            method: Method::Fates,
            count: OPEN_ROUTES,
            ..self.scenario.clone()
        };
        self.remembered(format!("{ends:?} {jacobi}"), |searcher| {
            match (searcher.routes(&scenario, ends), ends) {
                (
                    Err(Error::OutOfReach(_)),
                    [FreeEnd { orbit: Some(first), .. }, FreeEnd { orbit: Some(second), .. }],
                ) => searcher.chain(&scenario, [first, second]),
                (found, _) => found,
            }
        })
    }

    fn routes(&mut self, scenario: &Scenario, ends: [FreeEnd; 2]) -> Result<Ways> {
        let mut query = RouteQuery { least_altitude: self.limits.least_altitude, ..RouteQuery::default() };
        for side in Side::BOTH {
            ends[side as usize].orbit.into_iter().for_each(|orbit| query.set_place(side, orbit));
        }
        let Routes { mut set, .. } =
            route_search::find(self.store, scenario, &query.within(scenario), self.progress)?;
        // An open end must be an orbit that can be named, and stayed on.
        let has_orbits = |one: &Connection| {
            ends.iter().zip(one.orbits()).all(|(end, orbit)| {
                end.orbit.is_some() || orbit.is_some_and(|orbit| orbit.family != OrbitFamily::Irregular)
            })
        };
        if set.connections.is_empty() {
            return Err(Error::OutOfReach(set.message));
        }
        set.connections.retain(has_orbits);
        if set.connections.is_empty() {
            return Err(Error::OutOfReach("its free routes all end on irregular orbits".into()));
        }
        Ok(Ways::Routes(Box::new(method::reopen(self.store, set, self.progress)?.0)))
    }

    fn chain(&self, scenario: &Scenario, ends: [NeckPlace; 2]) -> Result<Ways> {
        let mut keys: Vec<(&str, String)> =
            END_KEYS.into_iter().zip(ends.map(|end| end.to_string())).collect();
        keys.extend(self.limits.least_altitude.map(|km| ("least-altitude", km.to_string())));
        let settings = Settings::read_over(scenario.clone(), Command::Chain, keys)?;
        Ok(Ways::Chain(Box::new(chain::flight(&settings, Some(0), self.progress)?)))
    }

    /// The query has the ends, and the most burns.
    pub fn transfers(&mut self, query: &TransferQuery) -> Result<Arc<Ways>> {
        let ways = self.remembered(format!("{query:?}"), |searcher| {
            let list = transfers::find(searcher.scenario, query, Effort::default(), searcher.progress)?;
            Ok(Ways::Transfers(Box::new(list)))
        })?;
        match &*ways {
            Ways::Transfers(list) if list.transfers.is_empty() => {
                Err(Error::OutOfReach(list.message.clone()))
            }
            _ => Ok(ways),
        }
    }
}
