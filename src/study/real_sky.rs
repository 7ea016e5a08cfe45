//! Flies a route or a transfer in the real sky, and says what became of it.
//!
//! The route is drawn out with its turns on the orbits at both ends, and carried to the epoch. If it is no longer the same
//! route there, the answer is why not, with the nearest date at which it is.

use super::answer::{Answer, SolvedSet, flight};
use super::transfers;
use crate::connection::{Side, paths};
use crate::ephemeris::{Bodies, Carried, IdealRoute, Mishap, Sky, TypedDate, carry};
use crate::error::{Error, Result};
use crate::model::{Eigenbasis, Point, State};

use crate::progress::{Progress, Stage};
use crate::scenario::{Connection, EphemerisFlight, EphemerisQuery, Request, Transfer, Transfers};
use crate::text::{amount, quoted};
use std::f64::consts::TAU;

/// Other dates are tried up to this many days either way. The Moon has then gone round once.
const DAYS_TRIED: i64 = 15;
/// Points in each step of the integrator, among which nodes are chosen and crossings counted.
const POINTS_PER_STEP: usize = 4;

/// A route, ready for any epoch.
pub(crate) struct SkyRoute {
    ideal: IdealRoute,
    bodies: Bodies,
    name: String,
    link: String,
}

impl SkyRoute {
    pub fn of_connection(
        solved: &SolvedSet,
        connection: &Connection,
        query: &EphemerisQuery,
    ) -> Result<Self> {
        let SolvedSet { request, problem, set, .. } = solved;
        query.check(&request.scenario)?;
        let solution = solved.solutions_of(std::slice::from_ref(connection), &Progress::default())?[0];
        let turns = |side: Side| {
            let frequency =
                Eigenbasis::new(&request.system.field(), request.points()[side as usize]).planar_frequency;
            if query.turns == 0 {
                Vec::new()
            } else {
                flight::end_orbit(problem, &solution, side, query.turns as f64 * TAU / frequency)
            }
        };
        let (before, after) = rayon::join(|| turns(Side::Departure), || turns(Side::Arrival));
        let between = paths(problem, &[solution]).flat_map(|path| path.samples(POINTS_PER_STEP)).collect();
        let ideal = IdealRoute {
            legs: vec![[before, between, after].concat()],
            time_of_flight: solution.time_of_flight(),
            keep_out: request.keep_out(),
        };
        Self::new(request, ideal, [set.from, set.to], "CONNECTION", set.link_to(connection) + "&view=sky")
    }

    pub fn of_transfer(list: &Transfers, transfer: &Transfer, query: &EphemerisQuery) -> Result<Self> {
        query.check(&list.scenario)?;
        let request = Request::timeless(&list.scenario)?;
        let (departure, arrival) = (&list.departure_orbit, &list.arrival_orbit);
        let [leaving, arriving] = transfers::legs(&request, transfer);
        let [before, after] = transfers::turns(&request, list, transfer, query.turns);
        let ideal = IdealRoute {
            legs: vec![[before, leaving].concat(), [arriving, after].concat()],
            time_of_flight: transfer.time_of_flight,
            keep_out: list.least_distance / request.system.scale(),
        };
        Self::new(&request, ideal, [departure.point, arrival.point], "TRANSFER", list.link_to(transfer))
    }

    fn new(
        request: &Request,
        ideal: IdealRoute,
        [from, to]: [Point; 2],
        kind: &str,
        link: String,
    ) -> Result<Self> {
        Ok(Self { ideal, bodies: Bodies::of(&request.system)?, name: format!("{from}-TO-{to} {kind}"), link })
    }

    /// The attempt so many days after the query's epoch.
    pub fn try_at(&self, query: &EphemerisQuery, days: i64) -> Result<(Sky, Result<Carried, Mishap>)> {
        let sky =
            Sky::new(self.bodies, TypedDate::read(&query.epoch)?.days_later(days).real(query.time_system))?;
        Ok((sky, carry(&sky, &self.ideal)))
    }

    /// The trajectory at the query's epoch, as it is given out and as it was found.
    pub fn fly(&self, query: &EphemerisQuery, progress: &Progress) -> Result<(EphemerisFlight, Carried)> {
        let (sky, attempt) = self.try_at(query, 0)?;
        let why = match attempt {
            Ok(carried) => return Ok((self.describe(&sky, query, &carried), carried)),
            Err(Mishap::OutOfSpan) => return Err(query.out_of_span()),
            Err(Mishap::Unconverged) => "no ballistic trajectory was found next to it".into(),
            Err(Mishap::Strayed) => {
                "the nearest ballistic trajectory is too far off to be the same route".into()
            }
            Err(Mishap::OtherCrossings) => {
                "the nearest ballistic trajectory has another number of crossings".into()
            }
            Err(Mishap::HitsMoon) => "it would pass within two radii of the Moon".into(),
            Err(Mishap::TooClose(distance)) => format!(
                "it would pass {} km from the {}'s center, and must keep {} km away",
                amount(distance * sky.km),
                self.bodies.center(),
                amount(self.ideal.keep_out * sky.km)
            ),
        };
        let advice = match self.nearest_date(query, progress)? {
            Some(date) => format!("The nearest date that works is {date}"),
            None => format!("No date within {DAYS_TRIED} days works either: try another route"),
        };
        Err(Error::OutOfReach(format!(
            "at epoch {} this route cannot be flown in the real sky: {why}. {advice}",
            quoted(&query.epoch)
        )))
    }

    fn nearest_date(&self, query: &EphemerisQuery, progress: &Progress) -> Result<Option<String>> {
        for days in (1..=DAYS_TRIED).flat_map(|days| [days, -days]) {
            progress.report(Stage::Dates, days.abs() as f64 / DAYS_TRIED as f64)?;
            if let (sky, Ok(_)) = self.try_at(query, days)? {
                return Ok(Some(sky.epoch.spell_briefly(query.time_system)));
            }
        }
        Ok(None)
    }

    fn describe(&self, sky: &Sky, query: &EphemerisQuery, carried: &Carried) -> EphemerisFlight {
        let (km_s, seconds) = (sky.km / sky.seconds, |time: f64| (time * sky.seconds).round());
        let date = |time: f64| sky.epoch.after(seconds(time)).spell(query.time_system);
        let (first, last) = (&carried.legs[0], &carried.legs[carried.legs.len() - 1]);
        let burn =
            (carried.legs.len() > 1).then(|| (last[0].time, last[0].state - first[first.len() - 1].state));
        let physical = |state: &State| std::array::from_fn(|i| state[i] * if i < 3 { sky.km } else { km_s });
        let mut link =
            format!("{}&model=ephemeris&epoch={}", self.link, sky.epoch.spell_briefly(query.time_system));
        if query.time_system != EphemerisQuery::default().time_system {
            link += "&time-system=utc";
        }
        if query.turns != EphemerisQuery::default().turns {
            link += &format!("&turns={}", query.turns);
        }
        EphemerisFlight {
            format_version: EphemerisFlight::FORMAT_VERSION,
            center: self.bodies.center(),
            time_system: query.time_system.to_string(),
            start: date(first[0].time),
            departure: date(0.0),
            burn: burn.map(|(time, _)| date(time)),
            arrival: date(carried.arrival),
            end: date(last[last.len() - 1].time),
            turns: query.turns,
            delta_v_m_s: burn.map(|(_, jump)| jump.fixed_rows::<3>(3).norm() * km_s * 1e3),
            moved_km: carried.moved * sky.km,
            position_defect_m: carried.defects[0] * sky.km * 1e3,
            velocity_defect_mm_s: carried.defects[1] * km_s * 1e6,
            min_distance_km: carried.min_distance * sky.km,
            crossings: carried.crossings,
            link,
            segments: carried
                .legs
                .iter()
                .map(|leg| leg.iter().map(|point| (seconds(point.time), physical(&point.state))).collect())
                .collect(),
            epoch: sky.epoch,
            name: self.name.clone(),
        }
    }
}

impl Answer {
    /// One of this set's connections as a trajectory among the real Sun, Earth and Moon. It is an error, which names the nearest date
    /// that works, if at that epoch it cannot stay the same route.
    pub fn ephemeris_flight(
        &self,
        connection: &Connection,
        query: &EphemerisQuery,
        progress: &Progress,
    ) -> Result<EphemerisFlight> {
        Ok(SkyRoute::of_connection(&self.0, connection, query)?.fly(query, progress)?.0)
    }
}

impl Transfers {
    /// One of them as a trajectory among the real Sun, Earth and Moon, still with one burn. It fails as
    /// [`Answer::ephemeris_flight`](crate::Answer::ephemeris_flight) does.
    pub fn ephemeris_flight(
        &self,
        transfer: &Transfer,
        query: &EphemerisQuery,
        progress: &Progress,
    ) -> Result<EphemerisFlight> {
        Ok(SkyRoute::of_transfer(self, transfer, query)?.fly(query, progress)?.0)
    }
}
