//! A thrown craft and a nudged route, as the page shows them.
//!
//! A link's numbers go in, and a curve comes out with its fate in a sentence.

use super::boundary::{from_js, to_js};
use super::engine::Engine;
use super::flight_view::FlightView;
use crate::connection::paths;
use crate::error::Result;
use crate::model::Point;
use crate::progress::Progress;
use crate::scenario::{Connection, Request, Scenario};
use crate::study::toss::{Fate, Tossed, nudge, throw};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

#[derive(Serialize, Tsify)]
pub struct TossView {
    flight: FlightView,
    /// Whether it goes through a neck.
    passes: bool,
    message: String,
}

impl TossView {
    fn new(Tossed { samples, fate }: &Tossed, message: String) -> Self {
        let flight = FlightView::of_coast(samples, samples.last().map_or(0.0, |&(time, _)| time));
        Self { flight, passes: matches!(fate, Fate::Passes(_)), message }
    }
}

#[wasm_bindgen]
impl Engine {
    /// A craft of a scenario's energy, thrown from a local place in a direction in degrees.
    pub fn throw(&self, scenario: Ts<Scenario>, x: f64, y: f64, direction: f64) -> Result<Ts<TossView>> {
        let request = Request::new(&from_js(scenario)?)?;
        let system = &request.system;
        let thrown = throw(&request, [x, y, direction]);
        let [_, small] = system.bodies_in_prose();
        let time = system.spell_duration(thrown.duration());
        let message = match thrown.fate {
            Fate::Forbidden => {
                "A craft with this energy cannot be there. Start outside the shaded region.".into()
            }
            Fate::Crash if thrown.samples.len() == 1 => format!("That is inside {small}."),
            Fate::Crash => format!("It crashes into {small} after {time}."),
            Fate::Passes(point) => format!("It passes through {point}’s neck."),
            Fate::FallsBack => format!("It falls back, and passes no neck in {time}."),
        };
        to_js(&TossView::new(&thrown, message))
    }

    /// One of the last set's connections, with so many mm/s added at its last crossing of the section.
    pub fn nudge(&self, connection: Ts<Connection>, size: f64) -> Result<Ts<TossView>> {
        let answer = self.answer()?;
        let connection = from_js(connection)?;
        let solutions = answer.solutions_of(std::slice::from_ref(&connection), &Progress::default())?;
        let mut before: Vec<_> =
            paths(&answer.problem, &solutions).flat_map(|path| path.samples(5)).collect();
        // The route up to that crossing comes first.
        let gap = |index: usize| (before[index].1 - solutions[0].last_crossing).norm();
        let crossing = (0..before.len()).min_by(|&a, &b| gap(a).total_cmp(&gap(b))).unwrap_or_default();
        let mut nudged = nudge(answer, &connection, before[crossing].0, size)?;
        let wait = answer.request.system.spell_duration(nudged.duration());
        before.truncate(crossing);
        nudged.samples.splice(0..0, before);

        let point: Point = answer.set.to;
        let message = match nudged.fate {
            Fate::Passes(_) => {
                format!("It passes through {point}’s neck, and is clear of it {wait} after the nudge.")
            }
            Fate::Crash => format!("It crashes {wait} after the nudge."),
            Fate::FallsBack | Fate::Forbidden => {
                format!("It turns back from {point}’s neck, and is clear of it {wait} after the nudge.")
            }
        };
        to_js(&TossView::new(&nudged, message))
    }
}
