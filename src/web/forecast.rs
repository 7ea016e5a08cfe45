//! The routes of a slider that is on the move: predicted, not checked, and there within a frame.
//!
//! A scenario goes in, and the same curves and colors as a picture's come out. They are interpolated in a table of previews,
//! which the page has the engine refine while it is idle.

use super::boundary::{Floats, OnProgress, from_js, to_js, watched};
use super::engine::Engine;
use super::flight_view::FlightView;
use super::picture::{Curve, PropertyRange, in_units, ranges};
use crate::error::Result;
use crate::model::System;
use crate::scenario::{Request, Scenario, Selector};
use crate::study::Study;
use crate::study::live::{Preview, PreviewCurve, PreviewTable};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

#[derive(Default, Serialize, Tsify)]
pub struct Forecast {
    /// The one asked for, or in a few narrow stretches a nearby one.
    energy: f64,
    /// None if there are no routes.
    crossings: Option<u32>,
    curves: Vec<Curve>,
    properties: Vec<PropertyRange>,
    selected: Option<FlightView>,
}

fn positions(curve: &PreviewCurve) -> Floats {
    curve.points.iter().flat_map(|point| [point.x, point.y, point.z]).map(f64::from).collect()
}

impl Forecast {
    fn new(preview: &Preview, selected: Option<PreviewCurve>, system: &System) -> Self {
        let values =
            |curve: &PreviewCurve| in_units([curve.time_of_flight, curve.min_distance, curve.max_z], system);
        let curves = preview.curves();
        let all: Vec<[f64; 3]> = curves.iter().chain(preview.highest()).map(values).collect();
        Self {
            energy: preview.energy,
            crossings: preview.crossings(),
            curves: curves
                .iter()
                .map(|curve| Curve { positions: positions(curve), values: values(curve) })
                .collect(),
            properties: ranges(&all, system),
            selected: selected.map(|curve| {
                let times = curve.points.iter().map(|point| f64::from(point.w)).collect();
                FlightView::of_curve(positions(&curve), times, curve.time_of_flight)
            }),
        }
    }
}

#[wasm_bindgen]
impl Engine {
    /// The table of a request's scenario. It replaces that of any other.
    fn table_of(&mut self, request: &Request) -> Result<(&mut PreviewTable, &mut Study)> {
        let timeless = Request::timeless(&request.scenario)?;
        self.previews.take_if(|(scenario, _)| *scenario != timeless.scenario);
        let scale = self.scales.of(&request.system);
        let (_, table) = self
            .previews
            .get_or_insert_with(|| (timeless.scenario.clone(), PreviewTable::new(timeless, scale.clone())));
        Ok((table, &mut self.study))
    }

    /// Adds a preview to a scenario's table, near its energy if that needs any. False if the whole slider is covered.
    #[wasm_bindgen(js_name = refinePreviews)]
    pub fn refine_previews(&mut self, scenario: Ts<Scenario>, on_progress: &OnProgress) -> Result<bool> {
        let request = Request::new(&from_js(scenario)?)?;
        let (table, study) = self.table_of(&request)?;
        watched(on_progress, |progress| table.refine(&mut study.store, request.energy, progress))
    }

    /// The routes of a scenario, unless the table has yet to be refined at its energy.
    pub fn forecast(
        &mut self,
        scenario: Ts<Scenario>,
        selector: Ts<Selector>,
    ) -> Result<Option<Ts<Forecast>>> {
        let request = Request::new(&from_js(scenario)?)?;
        if !request.scenario.via.is_near() {
            // A set around the large body has several pieces, which come and go too quickly for a table.
            let properties = ranges(&[], &request.system);
            return to_js(&Forecast { energy: request.energy, properties, ..Forecast::default() }).map(Some);
        }
        let selector = match from_js(selector)? {
            Selector::Near(key) => Selector::Near(request.local_key(key).into()),
            named => named,
        };
        // Of the highest route and its mirror image, the one that the last checked set showed.
        let last = self.answer.as_ref().map(|answer| &answer.set);
        let z = last.and_then(|set| Some(set.connections[set.highest()?].last_crossing[2])).unwrap_or(1.0);
        let preview = self.table_of(&request)?.0.predict(request.energy);
        preview
            .map(|preview| to_js(&Forecast::new(&preview, preview.select(selector, z), &request.system)))
            .transpose()
    }
}
