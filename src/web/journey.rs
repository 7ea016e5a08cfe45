//! A journey, as the page shows and saves it.
//!
//! A link's keys go in. Out come its curve, its story, and the size of its orbit for a chart.

use super::boundary::{Floats, settings, to_js, watched};
use super::engine::Engine;
use super::files::{ExportOptions, written};
use crate::error::{Error, Result};
use crate::scenario::{JourneyQuery, Request, Scenario};
use js_sys::Function;
use serde::Serialize;
use tsify::Tsify;
use wasm_bindgen::prelude::*;

#[derive(Serialize, Tsify)]
struct JourneyView {
    story: Vec<String>,
    /// x, y and z along it, and the time at each.
    curve: Floats,
    times: Floats,
    /// At each, the size of its orbit around the large body, as a multiple of the small body's.
    sizes: Floats,
    /// The resonances of its two routes around the large body, each with the size of an orbit that is exactly in it.
    levels: Vec<(String, f64)>,
}

#[wasm_bindgen]
impl Engine {
    /// Computes the journey that a link's keys ask for, and keeps it.
    #[wasm_bindgen(unchecked_return_type = "JourneyView")]
    pub fn journey(
        &mut self,
        scenario: &str,
        #[wasm_bindgen(unchecked_param_type = "[string, string][]")] query: JsValue,
        #[wasm_bindgen(unchecked_param_type = "OnProgress")] on_progress: &Function,
    ) -> Result<JsValue> {
        let (scenario, query) = (Scenario::from_json(scenario)?, settings(query, JourneyQuery::set)?);
        let journey = watched(on_progress, |progress| self.study.journey(&scenario, &query, progress))?;
        let (journey, request) = (self.journey.insert(journey), Request::new(&scenario)?);
        let resonances = journey.parts.iter().filter_map(|part| Some(part.large_body_orbit?.resonance));
        to_js(&JourneyView {
            story: journey.story()?,
            curve: journey
                .states
                .iter()
                .flat_map(|&(_, state)| <[f64; 3]>::from(request.to_local(state).xyz()))
                .collect(),
            times: journey.states.iter().map(|&(time, _)| time).collect(),
            sizes: journey.semimajor_axes.iter().copied().collect(),
            levels: resonances
                .map(|one| (one.to_string(), (f64::from(one.body) / f64::from(one.craft)).powf(2.0 / 3.0)))
                .collect(),
        })
    }

    /// The last journey as a file.
    #[wasm_bindgen(js_name = journeyFile)]
    pub fn journey_file(
        &self,
        #[wasm_bindgen(unchecked_param_type = "[string, string][]")] options: JsValue,
    ) -> Result<Vec<u8>> {
        let ExportOptions { export, scenario } = ExportOptions::new(options)?;
        let journey =
            self.journey.clone().ok_or_else(|| Error::Input("no journey has been computed yet".into()))?;
        written(|bytes| export.write_journey(&journey.in_frame(scenario.frame), bytes))
    }
}
