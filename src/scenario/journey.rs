//! A journey across the small body's orbit, as some comets make. Here are the question and its answer, the contents of a file.
//!
//! It is one trajectory made of three routes: one outside that orbit, a passage by the small body, and one inside.

use super::around::KeplerOrbit;
use super::ephemeris_flight::MAX_TURNS;
use super::request::Request;
use super::settings::{Method, Scenario};
use crate::error::{Error, Result, require};
use crate::model::{Frame, Point, Resonance, Via};
use crate::text::{counted, quoted, whole_number, word};
use serde::Serialize;

/// Which routes a journey joins, and how long it stays between them.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct JourneyQuery {
    /// Of the route outside the small body's orbit. Left out, it is the quickest route with the fewest crossings.
    pub exterior: Option<Resonance>,
    /// The same for the route inside.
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
    /// Sets `exterior`, `interior` or `turns` from text as people type it. Turns are one number for both necks, or two: `1,3`.
    pub fn set(&mut self, key: &str, text: &str) -> Result<()> {
        match word(key).as_str() {
            "exterior" => self.exterior = Some(text.parse()?),
            "interior" => self.interior = Some(text.parse()?),
            "turns" => {
                let (first, second) = text.split_once([',', ';', '_']).unwrap_or((text, text));
                self.turns = [whole_number("turns", first, "1")?, whole_number("turns", second, "1")?];
            }
            _ => return Err(Error::Input(format!("{} is not a setting", quoted(key)))),
        }
        Ok(())
    }

    /// Whether a scenario can have such a journey. It takes no computing to tell.
    pub fn check(&self, scenario: &Scenario) -> Result<()> {
        self.requests(scenario).map(drop)
    }

    /// Those of its three routes, in the order in which they are flown.
    pub(crate) fn requests(&self, scenario: &Scenario) -> Result<[Request; 3]> {
        let Scenario { from, to, via, .. } = *scenario;
        require!(via.is_near(), "a journey takes all three ways in turn: leave out via {via}");
        require!(from != to, "a journey leads from one neck to the other, not from {from} to {to}");
        for turns in self.turns {
            require!(turns <= MAX_TURNS, "turns {turns} is out of range: it must be from 0 to {MAX_TURNS}");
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
    /// At each of those, the size of the two-body orbit around the large body. It means little beside the small one.
    #[serde(skip)]
    pub semimajor_axes: Vec<f64>,
}

impl Journey {
    pub(crate) const FORMAT_VERSION: u32 = 1;

    /// The same journey with its states in another frame.
    pub fn in_frame(mut self, frame: Frame) -> Self {
        for (_, state) in self.states.iter_mut().filter(|_| frame != self.frame) {
            *state = frame.of_paper_state(self.frame.to_paper_state(*state)).map(|value| value + 0.0);
        }
        (self.frame, self.scenario.frame) = (frame, frame);
        self
    }

    /// What happens, stage by stage, in a sentence each.
    pub fn story(&self) -> Result<Vec<String>> {
        let (system, [before, passage, after]) = (self.scenario.system()?, &self.parts);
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
