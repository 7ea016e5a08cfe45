//! A route or a transfer in the real sky, as the page shows and saves it.
//!
//! The route and a link's keys go in. The real trajectory comes out in the frame that turns with the real bodies, so that it
//! can be drawn beside the ideal one.

use super::boundary::{Floats, from_js, settings, to_js, watched};
use super::engine::Engine;
use super::files::{ExportOptions, written};
use crate::ephemeris::{TypedDate, table};
use crate::error::Result;
use crate::progress::Progress;
use crate::scenario::{Connection, EphemerisQuery};
use crate::study::real_sky::SkyRoute;
use js_sys::Function;
use serde::{Deserialize, Serialize};
use tsify::Tsify;
use wasm_bindgen::prelude::*;

/// A row of the last transfers, from 1, or a connection of the last set.
#[derive(Deserialize, Tsify)]
#[serde(untagged)]
enum Flown {
    Transfer(usize),
    Connection(Box<Connection>),
}

#[derive(Serialize, Tsify)]
struct RealView {
    message: String,
    /// x, y and z along it, and the nondimensional time since its start at each.
    curve: Floats,
    times: Floats,
    /// The dates of its start and its end.
    dates: [String; 2],
}

/// How a route fares on one day.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct Bend {
    epoch: String,
    /// Left out if it cannot be flown.
    moved_km: Option<f64>,
}

#[wasm_bindgen]
impl Engine {
    #[wasm_bindgen(js_name = hasEphemeris)]
    pub fn has_ephemeris(&self) -> bool {
        table::loaded().is_ok()
    }

    #[wasm_bindgen(js_name = loadEphemeris)]
    pub fn load_ephemeris(&self, bytes: &[u8]) -> Result<()> {
        table::load(bytes).map(drop)
    }

    /// Throws if a scenario's routes cannot be flown as a link's keys ask. Otherwise gives the epoch's day of its month, and
    /// the days of that month.
    #[wasm_bindgen(js_name = checkEpoch, unchecked_return_type = "[number, number]")]
    pub fn check_epoch(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Scenario")] scenario: JsValue,
        #[wasm_bindgen(unchecked_param_type = "[string, string][]")] query: JsValue,
    ) -> Result<JsValue> {
        let query = settings(query, EphemerisQuery::set)?;
        query.check(&from_js(scenario)?)?;
        to_js(&TypedDate::read(&query.epoch)?.day_of_month())
    }

    fn sky_route(&self, flown: JsValue, query: JsValue) -> Result<(SkyRoute, EphemerisQuery)> {
        let query = settings(query, EphemerisQuery::set)?;
        let route = match from_js(flown)? {
            Flown::Connection(connection) => SkyRoute::of_connection(self.answer()?, &connection, &query)?,
            Flown::Transfer(row) => {
                SkyRoute::of_transfer(self.kept_transfers()?, self.kept_transfers()?.row(row)?, &query)?
            }
        };
        Ok((route, query))
    }

    #[wasm_bindgen(js_name = realFlight, unchecked_return_type = "RealView")]
    pub fn real_flight(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Flown")] flown: JsValue,
        #[wasm_bindgen(unchecked_param_type = "[string, string][]")] query: JsValue,
        #[wasm_bindgen(unchecked_param_type = "OnProgress")] on_progress: &Function,
    ) -> Result<JsValue> {
        let (route, query) = self.sky_route(flown, query)?;
        let (flight, carried) = watched(on_progress, |progress| route.fly(&query, progress))?;
        let (points, start) = (|| carried.legs.iter().flatten(), carried.legs[0][0].time);
        to_js(&RealView {
            message: flight.message(),
            curve: points().flat_map(|point| <[f64; 3]>::from(point.place)).collect(),
            times: points().map(|point| point.time - start).collect(),
            dates: [flight.start, flight.end],
        })
    }

    /// The same route so many days after the epoch.
    #[wasm_bindgen(unchecked_return_type = "Bend")]
    pub fn bend(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Flown")] flown: JsValue,
        #[wasm_bindgen(unchecked_param_type = "[string, string][]")] query: JsValue,
        days: i32,
    ) -> Result<JsValue> {
        let (route, query) = self.sky_route(flown, query)?;
        let (sky, attempt) = route.try_at(&query, days.into())?;
        to_js(&Bend {
            epoch: sky.epoch.spell_briefly(query.time_system),
            moved_km: attempt.ok().map(|carried| carried.moved * sky.km),
        })
    }

    /// The real trajectory as a file. The options are `format` and `oem-version`.
    #[wasm_bindgen(js_name = realFile)]
    pub fn real_file(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Flown")] flown: JsValue,
        #[wasm_bindgen(unchecked_param_type = "[string, string][]")] query: JsValue,
        #[wasm_bindgen(unchecked_param_type = "[string, string][]")] options: JsValue,
    ) -> Result<Vec<u8>> {
        let ((route, query), ExportOptions { export, .. }) =
            (self.sky_route(flown, query)?, ExportOptions::new(options)?);
        let (flight, _) = route.fly(&query, &Progress::default())?;
        written(|bytes| export.write_ephemeris_flight(&flight, bytes))
    }
}
