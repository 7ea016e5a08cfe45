//! A journey across the small body's orbit, as some comets make. Here are the question and its answer, the contents of a file.
//!
//! It is one trajectory made of three routes: one outside that orbit, a passage by the small body, and one inside.

use super::around::KeplerOrbit;
use super::ephemeris_flight::MAX_TURNS;
use super::request::Request;
use super::settings::{Method, Scenario};
use crate::error::{Result, require};
use crate::itinerary::{Column, Description, Itinerary, Part};
use crate::model::{Frame, Point, Resonance, Via};
use crate::text::{check_range, counted};
use serde::Serialize;
use serde_json::json;

/// Which routes a journey joins, and how long it stays between them.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct JourneyQuery {
    /// Of the route outside the small body's orbit. Left out, it is the quickest route with the fewest crossings.
    pub exterior: Option<Resonance>,
    /// Of the route inside the small body's orbit. Left out, it is the quickest route with the fewest crossings.
    pub interior: Option<Resonance>,
    /// The whole turns around the planar Lyapunov orbit in the first neck and in the second, from 0 to 30.
    pub turns: [usize; 2],
}

impl Default for JourneyQuery {
    fn default() -> Self {
        Self { exterior: None, interior: None, turns: [1; 2] }
    }
}

impl JourneyQuery {
    /// The link to this journey in a scenario.
    pub(crate) fn link(&self, scenario: &Scenario) -> String {
        let [first, second] = self.turns;
        let mut link = format!("index.html{}&view=journey&turns={first}_{second}", scenario.link());
        for (key, resonance) in [("exterior", self.exterior), ("interior", self.interior)] {
            link.extend(resonance.map(|resonance| format!("&{key}={resonance}")));
        }
        link
    }

    /// Whether a scenario can have such a journey. It takes no computing to tell.
    pub fn check(&self, scenario: &Scenario) -> Result<()> {
        self.requests(scenario).map(drop)
    }

    /// The requests of its three routes, in the order in which they are flown.
    pub(crate) fn requests(&self, scenario: &Scenario) -> Result<[Request; 3]> {
        let Scenario { from, to, via, .. } = *scenario;
        require!(via.is_near(), "a journey takes all three ways in turn: leave out via {via}");
        require!(from != to, "a journey leads from one neck to the other, not from {from} to {to}");
        for turns in self.turns {
            check_range("turns", turns, [0, MAX_TURNS])?;
        }
        let passage = Request::new(&Scenario { method: Method::Fates, ..scenario.clone() })?;
        let around = |point| {
            let (via, resonance) = if point == Point::L1 {
                (Via::Interior, self.interior)
            } else {
                (Via::Exterior, self.exterior)
            };
            Request::new(&Scenario { resonance, crossings: None, ..passage.scenario.clone() }.going(via))
        };
        let [before, after] = [around(from)?, around(to)?];
        passage.check_necks()?;
        Ok([before, passage, after])
    }
}

/// The stretch of a journey that follows one route.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct JourneyPart {
    /// Its region.
    pub via: Via,
    /// When it leaves one neck's orbit, and when it reaches the next.
    pub times: [f64; 2],
    /// Measured on the journey itself, where it is farthest from the small body. The passage has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub large_body_orbit: Option<KeplerOrbit>,
}

/// One trajectory in the plane that crosses the small body's orbit through both necks. Units are nondimensional.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Journey {
    /// The version of the file's format.
    pub format_version: u32,
    /// The frame of its states.
    pub frame: Frame,
    /// μ.
    pub mass_ratio: f64,
    /// h.
    pub energy: f64,
    /// C = −2h.
    pub jacobi: f64,
    /// What was asked.
    pub scenario: Scenario,
    /// In the first neck and in the second.
    pub turns: [usize; 2],
    /// The route around the large body, the passage, and the other route around it.
    pub parts: [JourneyPart; 3],
    /// Its least distance to the small body's center.
    pub min_distance: f64,
    /// The largest gap between two of the arcs that it is made of.
    pub defect: f64,
    /// The link that computes it again.
    pub link: String,
    /// Times from 0, and states.
    #[serde(skip)]
    pub states: Vec<(f64, [f64; 6])>,
    /// At each of its states, the size of the two-body orbit around the large body. It means little beside the small one.
    #[serde(skip)]
    pub semimajor_axes: Vec<f64>,
}

impl Journey {
    pub(crate) const FORMAT_VERSION: u32 = 1;

    /// This journey with its states in another frame.
    pub fn in_frame(mut self, frame: Frame) -> Self {
        for (_, state) in &mut self.states {
            *state = self.frame.convert(*state, frame);
        }
        self.frame = frame;
        self.scenario.frame = frame;
        self
    }

    /// It as an itinerary, like any other flight. Its parts are its three routes and its stays in the two necks.
    pub fn itinerary(&self) -> Result<Itinerary> {
        let Self { scenario, energy, jacobi, defect, .. } = self;
        // By Kepler's third law, the size of an orbit that is exactly in a resonance.
        let level =
            |one: Resonance| (one.to_string(), (f64::from(one.body) / f64::from(one.craft)).powf(2.0 / 3.0));
        let levels =
            self.parts.iter().filter_map(|part| Some(level(part.large_body_orbit?.resonance))).collect();
        let description = Description {
            name: format!("{}-TO-{} JOURNEY", scenario.from, scenario.to),
            link: self.link.clone(),
            heading: format!(
                "{}\nOne trajectory, whose arcs meet within {defect:.1e}.",
                scenario.heading(*energy)?
            ),
            story: self.story()?,
            comment: format!("Energy h = {energy:?}, Jacobi constant C = -2h = {jacobi:?}."),
            warnings: Vec::new(),
            fields: json!(self),
            cells: vec![("energy".into(), json!(energy)), ("jacobi".into(), json!(jacobi))],
            columns: vec![Column {
                name: "semimajor_axis".into(),
                values: self.semimajor_axes.clone(),
                is_length: true,
                levels,
            }],
            ..Description::default()
        };
        let mut itinerary =
            Itinerary::circular(scenario.system()?, self.frame, "", vec![self.states.clone()], description);
        itinerary.parts.clear();
        for JourneyPart { via, times, .. } in &self.parts {
            if let Some(before) = itinerary.parts.last() {
                itinerary.parts.push(Part {
                    name: "neck".into(),
                    times: [before.times[1], times[0]],
                    is_stay: true,
                });
            }
            itinerary.parts.push(Part { name: via.to_string(), times: *times, is_stay: false });
        }
        Ok(itinerary)
    }

    /// What happens, stage by stage, in a sentence each.
    pub fn story(&self) -> Result<Vec<String>> {
        let system = self.scenario.system()?;
        let [before, passage, after] = &self.parts;
        let [large, small] = system.bodies_in_prose();
        let lasts = |from: f64, to: f64| system.spell_duration(to - from);
        let around = |part: &JourneyPart| {
            let place = if part.via == Via::Interior { "inside" } else { "outside" };
            let orbit = part.large_body_orbit.map(|orbit| system.spell_kepler(&orbit)).unwrap_or_default();
            format!(
                "Around {large}, {place} {small}'s orbit, for {}: {orbit}.",
                lasts(part.times[0], part.times[1])
            )
        };
        let stay = |point: Point, turns: usize, from: &JourneyPart, to: &JourneyPart| {
            format!(
                "In {point}'s neck for {}: {}.",
                lasts(from.times[1], to.times[0]),
                counted(turns, "whole turn")
            )
        };
        Ok(vec![
            around(before),
            stay(self.scenario.from, self.turns[0], before, passage),
            format!(
                "Past {small} in {}, at {} from its center.",
                lasts(passage.times[0], passage.times[1]),
                system.spell_distance(self.min_distance)
            ),
            stay(self.scenario.to, self.turns[1], passage, after),
            around(after),
        ])
    }
}
