//! Transfers with a burn, as the page shows and saves them.
//!
//! A link's keys go in, and the list comes out with both orbits as curves. The engine keeps the list, so that one of its
//! rows can then be drawn or written.

use super::boundary::{Floats, from_js, settings, to_js, watched};
use super::engine::Engine;
use super::files::{ExportOptions, written};
use super::selection::{WholeFlight, positions};
use crate::error::{Error, Result};
use crate::model::{State, to_velocities};
use crate::orbit::ClosedOrbit;
use crate::scenario::{Request, Scenario, TransferOrbit, TransferQuery, Transfers};
use crate::study::transfers;
use js_sys::Function;
use serde::Serialize;
use tsify::Tsify;
use wasm_bindgen::prelude::*;

/// The burn's arrow is this long, in local units, whatever its size. Chosen by eye, as a third of a halo's height.
const ARROW_LENGTH: f64 = 0.035;

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct TransferList {
    message: String,
    warnings: Vec<String>,
    /// The orbit to leave and the orbit to reach: in words, and as x, y and z along them.
    ends: [String; 2],
    orbits: [Floats; 2],
    rows: Vec<TransferRow>,
    /// The symbol of the costs' unit.
    speed_unit: &'static str,
}

#[derive(Serialize, Tsify)]
struct TransferRow {
    /// In the units that the page shows.
    cost: f64,
    time: f64,
    /// Its burn, its time of flight, when it burns, how far from the small body, and its closest approach.
    cells: [String; 5],
}

/// One transfer for the scene.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct TransferView {
    /// x, y and z along both legs, and the time at each.
    curve: Floats,
    times: Floats,
    /// The place in those of the first point after the burn.
    burn_index: usize,
    whole: WholeFlight,
    /// x, y and z of the tail and the tip of the burn's arrow, and its size in words.
    arrow: Floats,
    label: String,
}

impl TransferList {
    fn new(list: &Transfers) -> Result<Self> {
        let request = Request::timeless(&list.scenario)?;
        let (system, ends) = (&request.system, [&list.departure_orbit, &list.arrival_orbit]);
        let curve = |orbit: &TransferOrbit| {
            let cycle = ClosedOrbit { state: request.to_local(orbit.state), period: orbit.period };
            positions(&cycle.turn(system.field()).samples(8).collect::<Vec<_>>())
        };
        let mut rows = Vec::new();
        for one in &list.transfers {
            let time = one.time_of_flight * system.time_days().unwrap_or(1.0);
            rows.push(TransferRow {
                cost: one.delta_v_m_s.unwrap_or(one.delta_v),
                time,
                cells: list.spell(one)?,
            });
        }
        Ok(Self {
            message: list.message.clone(),
            warnings: list.warnings.clone(),
            ends: ends.map(|orbit| system.spell_periodic(orbit)),
            orbits: ends.map(curve),
            rows,
            speed_unit: if system.speed_m_s().is_some() { "m/s" } else { "" },
        })
    }
}

#[wasm_bindgen]
impl Engine {
    /// Searches for the transfers that a link's keys ask for, and keeps them.
    #[wasm_bindgen(unchecked_return_type = "TransferList")]
    pub fn transfers(
        &mut self,
        scenario: &str,
        #[wasm_bindgen(unchecked_param_type = "[string, string][]")] query: JsValue,
        #[wasm_bindgen(unchecked_param_type = "OnProgress")] on_progress: &Function,
    ) -> Result<JsValue> {
        let (scenario, query) = (Scenario::from_json(scenario)?, settings(query, TransferQuery::set)?);
        let list = watched(on_progress, |progress| self.study.transfers(&scenario, &query, progress))?;
        to_js(&TransferList::new(self.transfers.insert(list))?)
    }

    /// Keeps a list that was saved as JSON.
    #[wasm_bindgen(js_name = reopenTransfers)]
    pub fn reopen_transfers(&mut self, bytes: &[u8]) -> Result<()> {
        self.transfers = Some(Transfers::read(bytes)?);
        Ok(())
    }

    pub(super) fn kept_transfers(&self) -> Result<&Transfers> {
        self.transfers.as_ref().ok_or_else(|| Error::Input("no transfers have been computed yet".into()))
    }

    /// A row of the list, counted from 1.
    #[wasm_bindgen(unchecked_return_type = "TransferView")]
    pub fn transfer(&self, row: usize) -> Result<JsValue> {
        let list = self.kept_transfers()?;
        let (request, transfer) = (Request::timeless(&list.scenario)?, list.row(row)?);
        let [leaving, arriving] = transfers::legs(&request, transfer);
        let [before, after] =
            [transfer.burn.before, transfer.burn.after].map(|state| request.to_local(state));
        let change = to_velocities(&(after - before)).fixed_rows::<3>(3).into_owned();
        // The direction of a burn that is none would be noise.
        let tip = before.xyz() + change.try_normalize(1e-7).unwrap_or_default() * ARROW_LENGTH;
        let both: Vec<&(f64, State)> = leaving.iter().chain(&arriving).collect();
        let [past, future] = transfers::turns(&request, list, transfer, 1);
        to_js(&TransferView {
            curve: positions(both.iter().copied()),
            times: both.iter().map(|(time, _)| *time).collect(),
            burn_index: leaving.len(),
            whole: WholeFlight::new(&[&past[..], &leaving, &arriving, &future].concat()),
            arrow: before.xyz().iter().chain(&tip).copied().collect(),
            label: request.system.spell_speed(transfer.delta_v),
        })
    }

    /// The list as a file, or with a row the two legs of that one.
    #[wasm_bindgen(js_name = transferFile)]
    pub fn transfer_file(
        &self,
        #[wasm_bindgen(unchecked_param_type = "number | undefined")] row: JsValue,
        #[wasm_bindgen(unchecked_param_type = "[string, string][]")] options: JsValue,
    ) -> Result<Vec<u8>> {
        let ExportOptions { export, scenario, .. } = ExportOptions::new(options)?;
        let list = self.kept_transfers()?.clone().in_frame(scenario.frame);
        match from_js::<Option<usize>>(row)?.map(|row| list.row(row)).transpose()? {
            Some(transfer) => written(|bytes| export.write_transfer(&list, transfer, bytes)),
            None => written(|bytes| export.write_transfers(&list, bytes)),
        }
    }
}
