//! One transfer of a list flown out in full: from its burns, and on along the orbits at its ends.

use super::{real_sky, tori};
use crate::connection::Side;
use crate::error::{Error, Result};
use crate::flow::{Flight, Flow};
use crate::itinerary::real_sky::GUESS_POINTS_PER_STEP;
use crate::itinerary::{Course, Description, Itinerary, Parked, Stays, TimedState, listed_states};
use crate::keys::Settings;
use crate::model::{State, System};
use crate::orbit::{ClosedOrbit, ORBIT_INTERVAL};
use crate::progress::Progress;
use crate::scenario::{EphemerisFlight, EphemerisQuery, Selector, Transfer, Transfers};
use serde_json::json;

/// The time between two states on an orbit. One that hugs the small body needs them this close.
const STAY_INTERVAL: f64 = 0.25 * ORBIT_INTERVAL;
const LEAST_STATES_PER_TURN: f64 = 32.0;

impl Transfers {
    /// The flight of the row that the settings select, by default the cheapest, in the model that they ask for. Of their scenario,
    /// only a frame counts.
    pub fn fly(&self, settings: &Settings, progress: &Progress) -> Result<Itinerary> {
        real_sky::in_model(self.selected(settings, settings.turns_for(&self.scenario)?)?, settings, progress)
    }

    /// One of them as a trajectory among the real Sun, Earth and Moon, whose burns are made least again. It fails as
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

    /// One of them in two legs, as times and states in their frame: up to its first burn, and from that on. The time of any later
    /// burn stands twice.
    pub fn legs(&self, transfer: &Transfer) -> Result<[Vec<TimedState>; 2]> {
        let mut coasts = self.coasts(&self.scenario.system()?, transfer, false);
        Ok([coasts.remove(0), coasts.concat()])
    }

    /// The first is flown back from the first burn, and each other on from its own. A guess for the real sky needs fewer states.
    fn coasts(&self, system: &System, transfer: &Transfer, is_guess: bool) -> Vec<Vec<TimedState>> {
        let flow = Flow::unbounded(system.field(), 0.0);
        let coast = |state: [f64; 6], [from, to]: [f64; 2]| {
            let local = system.to_local(self.frame.to_paper_state(state));
            let flown = flow.fly_dense(&mut [Flight::between(local, [from, to])]).remove(0);
            let mut samples = match is_guess {
                true => {
                    flown.samples(GUESS_POINTS_PER_STEP).map(|(time, state)| (time.max(0.0), state)).collect()
                }
                false => listed_states(system, [from.min(to), from.max(to)], |time| flown.state_at(time)),
            };
            samples.sort_by(|a, b| a.0.total_cmp(&b.0));
            system.all_in_frame(self.frame, &samples)
        };
        let burns = transfer.all_burns();
        let mut coasts = vec![coast(burns[0].before, [burns[0].time, 0.0])];
        for (index, burn) in burns.iter().enumerate() {
            let next = burns.get(index + 1);
            let mut states =
                coast(burn.after, [burn.time, next.map_or(transfer.time_of_flight, |next| next.time)]);
            // It ends within the transfer's residual of there.
            if let (Some(next), Some(last)) = (next, states.last_mut()) {
                *last = (next.time, next.before);
            }
            coasts.push(states);
        }
        coasts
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
        let is_parked = departure_orbit.parking.is_some() || arrival_orbit.parking.is_some();
        let [from, to] = [departure_orbit, arrival_orbit].map(|orbit| match &orbit.parking {
            Some(parking) => system.body_names()[usize::from(!parking.is_around_large)].to_uppercase(),
            None => orbit.point.to_string(),
        });
        let description = Description {
            name: format!("{from}-TO-{to} TRANSFER"),
            link: self.link_to(transfer),
            heading: system.heading(&format!(", a transfer for {cost}")),
            comment: match transfer.all_burns().len() {
                _ if transfer.is_ballistic() => "It has no burn.".into(),
                1 if is_parked => format!("Its one burn is of {cost}."),
                1 => format!("A burn of {cost} lies between the two segments."),
                count => {
                    format!("Its {count} burns, of {cost} in all, lie between the segments or at their ends.")
                }
            },
            stays: turns.map(|turns| if turns == 0 { Stays::OnlyHolding } else { Stays::Flown }),
            warnings: self.warnings.clone(),
            fields: json!({ "departure_orbit": departure_orbit, "arrival_orbit": arrival_orbit, "transfer": transfer }),
            cells: vec![("delta_v".into(), json!(transfer.delta_v))],
            ..Description::default()
        };
        // A flight that is replanned chooses its own nodes.
        let mut coasts = self.coasts(&system, transfer, turns.is_some() && !is_parked);
        if transfer.is_ballistic() {
            let later = coasts.remove(1);
            coasts[0].extend(&later[1..]);
        }
        let mut itinerary = Itinerary::circular(system.clone(), self.frame, "transfer", coasts, description);
        itinerary.keep_out = self.least_distance;
        self.add_course(&system, transfer, &mut itinerary);
        if let Some(turns) = turns.map(|turns| turns.max(1)) {
            let [before, after] = Side::BOTH.map(|side| self.stay(&system, transfer, side, turns));
            itinerary.add_stays(before?, after?);
        }
        Ok(itinerary)
    }

    /// Tells an itinerary of the parking orbits at its ends, if there are any.
    fn add_course(&self, system: &System, transfer: &Transfer, itinerary: &mut Itinerary) {
        let mut course = Course::new(system, self.least_distance);
        let ends = [(&self.departure_orbit, 0.0), (&self.arrival_orbit, transfer.time_of_flight)];
        for (side, (orbit, time)) in Side::BOTH.into_iter().zip(ends) {
            let Some(parking) = &orbit.parking else { continue };
            course.parked.push(Parked { time, side, parking: parking.local(system) });
            if !parking.is_around_large {
                itinerary.keep_out = itinerary.keep_out.min(system.radius());
            }
        }
        itinerary.description.course = Some(course).filter(|course| !course.parked.is_empty());
    }

    /// So many turns on the orbit before a transfer, or on the one after it. A parking orbit needs none.
    fn stay(
        &self,
        system: &System,
        transfer: &Transfer,
        side: Side,
        turns: usize,
    ) -> Result<Vec<TimedState>> {
        let (orbit, phase, on_torus) = match side {
            Side::Departure => (&self.departure_orbit, transfer.departure_phase, transfer.departure_state),
            Side::Arrival => (&self.arrival_orbit, transfer.arrival_phase, transfer.arrival_state),
        };
        if orbit.parking.is_some() {
            return Ok(Vec::new());
        }
        let duration = turns as f64 * orbit.period;
        let start = if side == Side::Departure { -duration } else { transfer.time_of_flight };
        let local = |state: [f64; 6]| system.to_local(self.frame.to_paper_state(state));
        let interval = STAY_INTERVAL.min(orbit.period / LEAST_STATES_PER_TURN);
        let times = (0..(duration / interval) as usize).map(|i| i as f64 * interval);
        let listed = |time: f64, state: State| (start + time, system.in_frame(self.frame, &state));
        if let Some(state) = on_torus {
            let away = tori::followed(system, orbit.point, side.inward(&local(state)), duration)?;
            let since_transfer = |time: f64| if side == Side::Departure { duration - time } else { time };
            return Ok(times
                .map(|time| listed(time, side.inward(&away.state_at(since_transfer(time)))))
                .collect());
        }
        let turn = ClosedOrbit { state: local(orbit.state), period: orbit.period }.turn(system.field());
        Ok(times.map(|time| listed(time, turn.state_at((phase + time).rem_euclid(orbit.period)))).collect())
    }
}
