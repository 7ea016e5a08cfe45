//! The plan of the page's form: which searches to run between its two ends, and what the link must say for them.

use super::boundary::{Floats, from_js, to_js};
use super::engine::Engine;
use super::family::curve_of;
use crate::connection::Side;
use crate::error::Result;
use crate::scenario::{END_KEYS, Request, Scenario};
use crate::study::plan::{FreeSearch, Wanted, plan, uses_energy};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

/// An energy is written to so many decimals, which drops the noise of the orbit that it is taken from.
const DECIMALS: usize = 13;

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct PlanView {
    /// Whether the scenario's energy has any effect on the ways.
    uses_energy: bool,
    /// Why the ends name no two orbits. Nothing is then searched.
    refusal: Option<String>,
    /// The keys of the link that must change for its set to hold the free routes. An empty text removes its key.
    changes: Vec<(&'static str, String)>,
    free: Search,
    burn: Search,
    /// The departure and the arrival, where it is a periodic orbit with an energy of its own.
    orbits: [Option<Floats>; 2],
}

/// The ends to search between, as keys with their texts; or else why there is no search.
#[derive(Default, Serialize, Tsify)]
struct Search {
    ends: Option<Vec<(&'static str, String)>>,
    reason: String,
}

impl From<Result<[String; 2], String>> for Search {
    fn from(ends: Result<[String; 2], String>) -> Self {
        match ends {
            Ok(texts) => {
                let given = END_KEYS.into_iter().zip(texts).filter(|(_, text)| !text.is_empty());
                Self { ends: Some(given.collect()), reason: String::new() }
            }
            Err(reason) => Self { ends: None, reason },
        }
    }
}

fn changes(request: &Request, free: &FreeSearch) -> Vec<(&'static str, String)> {
    let mut changes = Vec::new();
    let energy = format!("{:.DECIMALS$}", free.energy).parse().unwrap_or(free.energy);
    if (free.energy - request.energy).abs() > 10.0_f64.powi(1 - DECIMALS as i32) {
        changes.extend([("energy", energy.to_string()), ("jacobi", String::new())]);
    }
    for (index, key) in ["from", "to"].into_iter().enumerate() {
        if free.points[index] != request.points()[index] {
            changes.push((key, free.points[index].to_string()));
        }
    }
    changes
}

impl PlanView {
    fn new(request: &Request, texts: [&str; 2]) -> Self {
        let refused = |error: crate::Error, uses_energy| Self {
            uses_energy,
            refusal: Some(error.to_string()),
            changes: Vec::new(),
            free: Search::default(),
            burn: Search::default(),
            orbits: [None, None],
        };
        let wanted = match Side::BOTH.map(|side| Wanted::read(&request.scenario, side, texts[side as usize]))
        {
            [Ok(departure), Ok(arrival)] => [departure, arrival],
            [Err(error), _] | [_, Err(error)] => return refused(error, false),
        };
        match plan(&request.scenario, &wanted) {
            Ok(plan) => Self {
                uses_energy: plan.uses_energy,
                refusal: None,
                changes: plan.free.as_ref().map(|free| changes(request, free)).unwrap_or_default(),
                free: plan.free.map(|free| free.ends).into(),
                burn: plan.burn.map(|ends| ends.map(|orbit| orbit.to_string())).into(),
                orbits: plan.orbits.map(|orbit| Some(curve_of(&request.system, &orbit?))),
            },
            Err(error) => refused(error, uses_energy(&wanted)),
        }
    }
}

#[wasm_bindgen]
impl Engine {
    /// An end that is an empty text may be any orbit.
    pub fn plan(&self, scenario: Ts<Scenario>, departure: &str, arrival: &str) -> Result<Ts<PlanView>> {
        to_js(&PlanView::new(&Request::new(&from_js(scenario)?)?, [departure, arrival]))
    }
}
