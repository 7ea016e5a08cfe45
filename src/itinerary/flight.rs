//! The itinerary itself: how one is put together, and what can be asked of it.

use super::description::Description;
use super::model::{Axes, Model, TimedState};
use super::shadows::Shadow;
use crate::error::{Error, Result, require};
use crate::model::{Frame, State, System};
use nalgebra::Vector3;
use serde::{Deserialize, Serialize};

/// Anything that is flown, in the circular problem or in the real sky: coasts, with a burn between each two.
///
/// Time 0 is when it leaves its first orbit. In the circular problem times and states are nondimensional, in the frame that
/// was asked for. In the real sky they are TDB seconds, and km and km/s along the axes of the ICRF. It is displayed as a summary.
#[derive(Debug, Clone, PartialEq)]
pub struct Itinerary {
    pub(crate) model: Model,
    /// There is at least one, and each begins at the time at which the one before it ends.
    pub(crate) coasts: Vec<Vec<TimedState>>,
    pub(crate) parts: Vec<Part>,
    /// The nondimensional radius around the small body that a correction must keep it out of.
    pub(crate) keep_out: f64,
    pub(crate) description: Description,
}

/// A named stretch of an itinerary.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Part {
    /// What it is, such as `route` or `neck`.
    pub name: String,
    /// When it begins and when it ends.
    pub times: [f64; 2],
    /// Whether the craft stays on one orbit meanwhile.
    pub is_stay: bool,
}

/// An instant change of velocity.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Burn {
    /// Since the craft left its first orbit.
    pub time: f64,
    /// The state just before it.
    pub before: [f64; 6],
    /// The state just after it.
    pub after: [f64; 6],
}

impl Burn {
    /// The position is the same on both sides, so momenta change as velocities do.
    pub(crate) fn size(&self) -> f64 {
        (Vector3::from_column_slice(&self.after[3..]) - Vector3::from_column_slice(&self.before[3..])).norm()
    }
}

impl Itinerary {
    /// One in the circular problem, which is all one part. Its states are in `frame`.
    pub(crate) fn circular(
        system: System,
        frame: Frame,
        part_name: &str,
        coasts: Vec<Vec<TimedState>>,
        description: Description,
    ) -> Self {
        let keep_out = system.radius();
        let model = Model::Circular { system, frame };
        let mut itinerary = Self { model, coasts, parts: Vec::new(), keep_out, description };
        itinerary.parts.push(Part { name: part_name.into(), times: itinerary.span(), is_stay: false });
        itinerary
    }

    /// Adds the craft's way along its first orbit up to time 0, and along its last from its arrival on.
    pub(crate) fn add_stays(&mut self, before: Vec<TimedState>, after: Vec<TimedState>) {
        let [departure, arrival] = self.span();
        let last = self.coasts.len() - 1;
        self.coasts[0].splice(0..0, before);
        self.coasts[last].extend(after);
        let [start, end] = self.span();
        self.parts.insert(0, Part { name: "departure".into(), times: [start, departure], is_stay: true });
        self.parts.push(Part { name: "arrival".into(), times: [arrival, end], is_stay: true });
        // A parking orbit has none.
        self.parts.retain(|part| !part.is_stay || part.times[0] < part.times[1]);
    }

    /// Times and states along each coast, close enough together to be drawn or interpolated.
    pub fn coasts(&self) -> &[Vec<(f64, [f64; 6])>] {
        &self.coasts
    }

    /// The burns between its coasts.
    pub fn burns(&self) -> Vec<Burn> {
        let burn = |pair: &[Vec<TimedState>]| {
            let (_, before) = *pair[0].last()?;
            let (time, after) = *pair[1].first()?;
            Some(Burn { time, before, after })
        };
        self.coasts.windows(2).filter_map(burn).collect()
    }

    /// The sum of its burns' sizes, if the system has physical units.
    pub fn delta_v_m_s(&self) -> Option<f64> {
        Some(self.burns().iter().fold(0.0, |sum, burn| sum + burn.size()) * self.model.speed_m_s()?)
    }

    /// Its stretches, in the order in which they are flown.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// Its first and its last time.
    pub fn span(&self) -> [f64; 2] {
        [self.states().next(), self.states().next_back()].map(|end| end.map_or(0.0, |(time, _)| time))
    }

    /// Its state at any time of its [span](Self::span), flown on from the listed state before. At a burn it is the one after.
    pub fn state_at(&self, time: f64, axes: Axes) -> Result<[f64; 6]> {
        let [start, end] = self.span();
        require!(
            (start..=end).contains(&time),
            "time {time} is out of range: it must be from {start} to {end}"
        );
        let listed = self.states().rfind(|&(listed_time, _)| listed_time <= time);
        match listed.and_then(|listed| self.model.coast(listed, time)) {
            Some(state) => Ok(self.model.along(axes, (time, state))),
            None => Err(Error::Failed(format!("the craft falls into a body just before time {time}"))),
        }
    }

    /// The link that computes it again.
    pub fn link(&self) -> &str {
        &self.description.link
    }

    /// What happens on it, in a few sentences. A single route or transfer of the circular problem has none.
    pub fn message(&self) -> String {
        self.description.story.join(" ")
    }

    /// What the user should know about its accuracy, or about the search that found it.
    pub fn warnings(&self) -> &[String] {
        &self.description.warnings
    }

    /// In the real sky, its eclipses and the times at which the Moon hides it from the Earth.
    pub fn shadows(&self) -> &[Shadow] {
        &self.description.shadows
    }

    /// The times and states of all its coasts. A burn's time comes twice.
    pub(crate) fn states(&self) -> impl DoubleEndedIterator<Item = TimedState> {
        self.coasts.iter().flatten().copied()
    }

    /// Its coasts as nondimensional times and local states, in the frame that turns with the two bodies.
    pub(crate) fn local_coasts(&self) -> Vec<Vec<(f64, State)>> {
        self.coasts
            .iter()
            .map(|coast| coast.iter().map(|&state| self.model.to_local(state)).collect())
            .collect()
    }

    /// Its first local state and its last.
    pub(crate) fn local_ends(&self) -> [State; 2] {
        [self.states().next(), self.states().next_back()]
            .map(|end| end.map_or(State::zeros(), |end| self.model.to_local(end).1))
    }

    /// When it reaches its last orbit.
    pub(crate) fn arrival_time(&self) -> f64 {
        self.parts.iter().rfind(|part| !part.is_stay).map_or(self.span()[1], |part| part.times[1])
    }

    /// The part that a time lies in. The moment between a stay and another part belongs to that other one.
    pub(crate) fn part_at(&self, time: f64) -> Option<&Part> {
        let holding = self.parts.iter().filter(|part| (part.times[0]..=part.times[1]).contains(&time));
        holding.min_by_key(|part| part.is_stay)
    }
}
