//! One transfer of a list flown out in full: both ways from its burn, and on along the orbits at its ends.

use super::real_sky;
use crate::error::{Error, Result};
use crate::flow::{DenseFlight, Flight, Flow};
use crate::itinerary::real_sky::GUESS_POINTS_PER_STEP;
use crate::itinerary::{Burn, Description, Itinerary, TimedState, listed_states};
use crate::keys::Settings;
use crate::model::System;
use crate::orbit::{ClosedOrbit, ORBIT_INTERVAL};
use crate::progress::Progress;
use crate::scenario::{EphemerisFlight, EphemerisQuery, Selector, Transfer, TransferOrbit, Transfers};
use serde_json::json;

/// The time between two states on an orbit. One that hugs the small body needs them this close.
const STAY_INTERVAL: f64 = 0.25 * ORBIT_INTERVAL;

impl Transfers {
    /// The flight of the row that the settings select, by default the cheapest, in the model that they ask for. Of their scenario,
    /// only a frame counts.
    pub fn fly(&self, settings: &Settings, progress: &Progress) -> Result<Itinerary> {
        real_sky::in_model(self.selected(settings, settings.turns_for(&self.scenario)?)?, settings, progress)
    }

    /// One of them as a trajectory among the real Sun, Earth and Moon, still with one burn. It fails as
    /// [`Answer::ephemeris_flight`](crate::Answer::ephemeris_flight) does.
    pub fn ephemeris_flight(
        &self,
        transfer: &Transfer,
        query: &EphemerisQuery,
        progress: &Progress,
    ) -> Result<EphemerisFlight> {
        query.check(&self.scenario)?;
        real_sky::fly(&self.itinerary(transfer, Some(query.turns))?, query, progress)
    }

    /// The two legs of one of them, as times and states in their frame: up to the burn, and from it on.
    pub fn legs(&self, transfer: &Transfer) -> Result<[Vec<TimedState>; 2]> {
        let system = self.scenario.system()?;
        let [leaving, arriving] = self.flown_from_burn(&system, transfer);
        let leg = |flown: DenseFlight, span: [f64; 2]| {
            system.all_in_frame(self.frame, &listed_states(&system, span, |time| flown.state_at(time)))
        };
        Ok([
            leg(leaving, [0.0, transfer.burn.time]),
            leg(arriving, [transfer.burn.time, transfer.time_of_flight]),
        ])
    }

    /// The two legs as a guess for the real sky.
    fn guessed_legs(&self, system: &System, transfer: &Transfer) -> [Vec<TimedState>; 2] {
        let [leaving, arriving] = self.flown_from_burn(system, transfer);
        let in_frame = |(time, local): (f64, _)| (time.max(0.0), system.in_frame(self.frame, &local));
        [
            leaving.samples(GUESS_POINTS_PER_STEP).rev().map(in_frame).collect(),
            arriving.samples(GUESS_POINTS_PER_STEP).map(in_frame).collect(),
        ]
    }

    /// Back to the first fiber, and on to the second.
    fn flown_from_burn(&self, system: &System, transfer: &Transfer) -> [DenseFlight; 2] {
        let Burn { time, before, after } = transfer.burn;
        let flow = Flow { escape_radius: f64::INFINITY, ..Flow::free(system.field(), 0) };
        [(before, 0.0), (after, transfer.time_of_flight)].map(|(state, end_time)| {
            let local = system.to_local(self.frame.to_paper_state(state));
            flow.fly_dense(&mut [Flight::between(local, [time, end_time])]).remove(0)
        })
    }

    /// The ideal flight of the row that the settings select.
    pub(crate) fn selected(&self, settings: &Settings, turns: Option<usize>) -> Result<Itinerary> {
        let row = match settings.values.select {
            None | Some(Selector::Highest) => 1,
            Some(Selector::Index(index)) => index.saturating_add(1),
            Some(_) => {
                let typed = settings.text("select").unwrap_or_default();
                let what = format!("select {typed:?} is no transfer: it must be a row from 1");
                return Err(Error::Input(what));
            }
        };
        let list = self.clone().in_frame(settings.frame_or(self.frame));
        list.itinerary(list.row(row)?, turns)
    }

    /// One of them from fiber to fiber, and so many `turns` on the orbit at each end if they are given.
    pub(crate) fn itinerary(&self, transfer: &Transfer, turns: Option<usize>) -> Result<Itinerary> {
        let Self { departure_orbit, arrival_orbit, .. } = self;
        let system = self.scenario.system()?;
        let cost = system.spell_speed(transfer.delta_v);
        let description = Description {
            name: format!("{}-TO-{} TRANSFER", departure_orbit.point, arrival_orbit.point),
            link: self.link_to(transfer),
            heading: system.heading(&format!(", a transfer for {cost}")),
            comment: format!("A burn of {cost} lies between the two segments."),
            warnings: self.warnings.clone(),
            fields: json!({ "departure_orbit": departure_orbit, "arrival_orbit": arrival_orbit, "transfer": transfer }),
            cells: vec![("delta_v".into(), json!(transfer.delta_v))],
            ..Description::default()
        };
        let legs = if turns.is_some() { self.guessed_legs(&system, transfer) } else { self.legs(transfer)? };
        let mut itinerary =
            Itinerary::circular(system.clone(), self.frame, "transfer", legs.into(), description);
        itinerary.keep_out = self.least_distance;
        if let Some(turns @ 1..) = turns {
            // The turns on an orbit, from a time at which the craft is at a phase of it.
            let stay = |orbit: &TransferOrbit, start: f64, phase: f64| -> Vec<TimedState> {
                let state = system.to_local(self.frame.to_paper_state(orbit.state));
                let turn = ClosedOrbit { state, period: orbit.period }.turn(system.field());
                let count = (turns as f64 * orbit.period / STAY_INTERVAL) as usize;
                let after = |time: f64| turn.state_at((phase + time).rem_euclid(orbit.period));
                let times = (0..count).map(|i| i as f64 * STAY_INTERVAL);
                times.map(|time| (start + time, system.in_frame(self.frame, &after(time)))).collect()
            };
            itinerary.add_stays(
                stay(departure_orbit, -(turns as f64) * departure_orbit.period, transfer.departure_phase),
                stay(arrival_orbit, transfer.time_of_flight, transfer.arrival_phase),
            );
        }
        Ok(itinerary)
    }
}
