//! The routes of a slider that is on the move: predicted, not checked, and there within a frame.
//!
//! A scenario goes in, and the same curves and colors as a picture's come out. They are interpolated on a ladder, which the
//! page has the engine climb while it is idle.

use super::boundary::{Floats, from_js, to_js, watched};
use super::engine::Engine;
use super::picture::{Curve, PropertyRange, in_units, ranges};
use crate::error::Result;
use crate::model::System;
use crate::scenario::{Request, Scenario, Selector};
use crate::study::Study;
use crate::study::live::{Ladder, Rung, Strand};
use js_sys::Function;
use serde::Serialize;
use tsify::Tsify;
use wasm_bindgen::prelude::*;

#[derive(Default, Serialize, Tsify)]
struct Forecast {
    /// The one asked for, or in a few narrow stretches a nearby one.
    energy: f64,
    /// None if there are no routes.
    crossings: Option<u32>,
    curves: Vec<Curve>,
    properties: Vec<PropertyRange>,
    selected: Option<ForecastRoute>,
}

#[derive(Serialize, Tsify)]
struct ForecastRoute {
    /// x, y and z along it, and the time at each.
    curve: Floats,
    times: Floats,
}

fn positions(strand: &Strand) -> Floats {
    strand.points.iter().flat_map(|point| [point.x, point.y, point.z]).map(f64::from).collect()
}

impl Forecast {
    fn new(rung: &Rung, selected: Option<Strand>, system: &System) -> Self {
        let values = |strand: &Strand| in_units(strand.measures.into(), system);
        let strands = rung.strands();
        let all: Vec<[f64; 3]> = strands.iter().chain(rung.highest()).map(values).collect();
        Self {
            energy: rung.energy,
            crossings: rung.crossings(),
            curves: strands
                .iter()
                .map(|strand| Curve { positions: positions(strand), values: values(strand) })
                .collect(),
            properties: ranges(&all, system),
            selected: selected.map(|strand| ForecastRoute {
                curve: positions(&strand),
                times: strand.points.iter().map(|point| f64::from(point.w)).collect(),
            }),
        }
    }
}

#[wasm_bindgen]
impl Engine {
    /// The ladder of a request's scenario. It replaces that of any other.
    fn ladder_of(&mut self, request: &Request) -> Result<(&mut Ladder, &mut Study)> {
        let timeless = Request::timeless(&request.scenario)?;
        self.ladder.take_if(|(scenario, _)| *scenario != timeless.scenario);
        let scale = self.scales.of(&request.system);
        let (_, ladder) = self
            .ladder
            .get_or_insert_with(|| (timeless.scenario.clone(), Ladder::new(timeless, scale.clone())));
        Ok((ladder, &mut self.study))
    }

    /// Adds a rung to a scenario's ladder, near its energy if that needs any. False if the whole slider is covered.
    pub fn climb(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Scenario")] scenario: JsValue,
        #[wasm_bindgen(unchecked_param_type = "OnProgress")] on_progress: &Function,
    ) -> Result<bool> {
        let request = Request::new(&from_js::<Scenario>(scenario)?)?;
        let (ladder, study) = self.ladder_of(&request)?;
        watched(on_progress, |progress| ladder.climb(&mut study.store, request.energy, progress))
    }

    /// The routes of a scenario, unless the ladder has yet to climb to its energy.
    #[wasm_bindgen(unchecked_return_type = "Forecast | undefined")]
    pub fn forecast(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Scenario")] scenario: JsValue,
        #[wasm_bindgen(unchecked_param_type = "Pointer")] selector: JsValue,
    ) -> Result<JsValue> {
        let request = Request::new(&from_js::<Scenario>(scenario)?)?;
        if !request.scenario.via.is_near() {
            // A set around the large body has several pieces, which come and go too quickly for a ladder.
            let properties = ranges(&[], &request.system);
            return to_js(&Forecast { energy: request.energy, properties, ..Forecast::default() });
        }
        let selector = match from_js(selector)? {
            Selector::Near(key) => Selector::Near(request.local_key(key).into()),
            named => named,
        };
        // Of the highest route and its mirror image, the one that the last checked set showed.
        let last = self.answer.as_ref().map(|answer| &answer.set);
        let z = last.and_then(|set| Some(set.connections[set.highest()?].last_crossing[2])).unwrap_or(1.0);
        let rung = self.ladder_of(&request)?.0.predict(request.energy);
        to_js(&rung.map(|rung| Forecast::new(&rung, rung.select(selector, z), &request.system)))
    }
}
