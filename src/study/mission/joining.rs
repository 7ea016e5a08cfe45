//! Some legs in a row, joined by their stays into one itinerary with no gaps.

use super::stays;
use super::stops::FoundStop;
use crate::error::{Error, Result};
use crate::itinerary::{Course, Description, Itinerary, Parked, Part, Stays, replan};
use crate::model::{Frame, State, System};

/// A burn below this, in local units, is only what a search has left of none: 1 mm/s at the Moon.
pub(super) const NO_BURN: f64 = 1e-6;

/// A first guess, stretch by stretch.
#[derive(Default)]
struct Guess {
    coasts: Vec<Vec<(f64, State)>>,
    parts: Vec<Part>,
    parked: Vec<Parked>,
    /// When the next stretch begins.
    time: f64,
}

impl Guess {
    /// The stay's own first state and its last give way to those of the legs, where there are any.
    fn add_stay(&mut self, name: &str, states: Vec<(f64, State)>, ends_at: Option<f64>) {
        let duration = states[states.len() - 1].0;
        let start = ends_at.map_or(self.time, |end| end - duration);
        let timed = states.into_iter().map(|(time, state)| (start + time, state));
        match self.coasts.last_mut() {
            Some(coast) => coast.extend(timed.skip(1)),
            None => self.coasts.push(timed.collect()),
        }
        self.time = ends_at.unwrap_or(start + duration);
        self.parts.push(Part { name: name.into(), times: [start, self.time], is_stay: true });
    }

    /// Returns when it begins and ends.
    fn add_leg(&mut self, leg: &Itinerary) -> [f64; 2] {
        let start = self.time;
        let least = NO_BURN * leg.model.system().scale();
        let has_burns = leg.burns().iter().map(|burn| burn.size() > least).collect::<Vec<_>>();
        for (index, coast) in leg.local_coasts().into_iter().enumerate() {
            let timed = coast.into_iter().map(|(time, state)| (start + time, state));
            match self.coasts.last_mut().filter(|_| index == 0 || !has_burns[index - 1]) {
                Some(last) => {
                    last.pop();
                    last.extend(timed);
                }
                None => self.coasts.push(timed.collect()),
            }
        }
        self.parts.extend(
            leg.parts.iter().map(|part| Part { times: part.times.map(|time| start + time), ..part.clone() }),
        );
        let parked = leg.description.course.iter().flat_map(|course| &course.parked);
        self.parked.extend(parked.map(|&parked| Parked { time: start + parked.time, ..parked }));
        self.time = start + leg.span()[1];
        [start, self.time]
    }
}

/// How the legs are to be joined.
#[derive(Clone, Copy)]
pub(super) struct Joining<'a> {
    pub system: &'a System,
    pub frame: Frame,
    /// At each stop that is not an end.
    pub turns: usize,
    /// Whether the turns that hold its ends to their orbits are kept, for the real sky to do the same.
    pub keeps_holding_turns: bool,
}

impl Joining<'_> {
    /// There is one stop more than there are legs. Returns the itinerary, and when each leg begins and ends.
    pub fn join(&self, stops: &[&FoundStop], legs: &[&Itinerary]) -> Result<(Itinerary, Vec<[f64; 2]>)> {
        let system = self.system;
        let (guess, mut times) = self.guess(stops, legs)?;
        let keep_out = legs.iter().map(|leg| leg.keep_out).fold(f64::INFINITY, f64::min);
        let courses = legs
            .iter()
            .map(|leg| leg.description.course.clone().unwrap_or_else(|| Course::new(system, leg.keep_out)));
        let least_distances = courses.fold([f64::INFINITY; 2], |least, course| {
            [0, 1].map(|body| least[body].min(course.least_distances[body]))
        });
        let course = Course { parked: guess.parked, least_distances };
        let itinerary = |coasts: &[Vec<(f64, State)>], parts: Vec<Part>| {
            let coasts = coasts.iter().map(|coast| system.all_in_frame(self.frame, coast)).collect();
            let description = Description {
                course: Some(course.clone()),
                stays: Some(Stays::OnlyHolding),
                ..Description::default()
            };
            Itinerary {
                parts,
                keep_out,
                ..Itinerary::circular(system.clone(), self.frame, "", coasts, description)
            }
        };
        let span = [0.0, times[times.len() - 1][1]];
        let unclosed = itinerary(&guess.coasts, guess.parts.clone());
        let listed = if self.keeps_holding_turns { unclosed.span() } else { span };
        let coasts = replan::closed_coasts(&unclosed, &course, listed).map_err(|failure| {
            Error::OutOfReach(format!("it could not be joined to the stay before it, since {failure}"))
        })?;
        let mut parts = guess.parts;
        parts.retain(|part| part.times[0] >= listed[0] && part.times[1] <= listed[1]);
        // A drift along a tube that takes next to no time has been left out.
        let end = coasts.iter().flatten().last().map_or(0.0, |&(time, _)| time);
        let all_times = parts.iter_mut().map(|part| &mut part.times).chain(&mut times);
        all_times.flatten().for_each(|time| *time = time.min(end));
        Ok((itinerary(&coasts, parts), times))
    }

    fn guess(&self, stops: &[&FoundStop], legs: &[&Itinerary]) -> Result<(Guess, Vec<[f64; 2]>)> {
        let ends: Vec<[State; 2]> = legs.iter().map(|leg| leg.local_ends()).collect();
        let holding_turn = |stop: &FoundStop, state: &State, is_before: bool| {
            let end = &stop.found.end;
            end.parking().is_none().then(|| stays::one_turn(self.system, end, state, is_before))
        };
        let mut guess = Guess::default();
        if let Some(turn) = holding_turn(stops[0], &ends[0][0], true) {
            guess.add_stay("departure", turn, Some(0.0));
        }
        let mut times = vec![guess.add_leg(legs[0])];
        for index in 1..legs.len() {
            let stay = stays::between(
                self.system,
                &stops[index].found.end,
                [ends[index - 1][1], ends[index][0]],
                self.turns,
            );
            let never = || {
                let stop = &stops[index].name;
                Error::OutOfReach(format!(
                    "the craft does not come round to where this leaves {stop}. That plane may turn too slowly, or the other body may bend so high an orbit too much"
                ))
            };
            guess.add_stay("stay", stay.ok_or_else(never)?, None);
            times.push(guess.add_leg(legs[index]));
        }
        if let Some(turn) = holding_turn(stops[legs.len()], &ends[legs.len() - 1][1], false) {
            guess.add_stay("arrival", turn, None);
        }
        Ok((guess, times))
    }
}
