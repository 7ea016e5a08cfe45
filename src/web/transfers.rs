//! Transfers with a burn, as the page shows and saves them.
//!
//! A link's keys go in, and the list comes out with both orbits as curves. The engine keeps the list, so that one of its
//! rows can then be drawn or written.

use super::boundary::{Floats, Keys, OnProgress, Order, positions, settings, to_js, watched};
use super::engine::Engine;
use super::files::written;
use crate::error::{Error, Result};
use crate::keys::Command;
use crate::orbit::ClosedOrbit;
use crate::scenario::{Request, TransferOrbit, Transfers};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct TransferList {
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

impl TransferList {
    fn new(list: &Transfers) -> Result<Self> {
        let request = Request::timeless(&list.scenario)?;
        let system = &request.system;
        let ends = [&list.departure_orbit, &list.arrival_orbit];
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
    /// Searches for the transfers that an order asks for, and keeps them.
    pub fn transfers(&mut self, order: Ts<Order>, on_progress: &OnProgress) -> Result<Ts<TransferList>> {
        let (settings, _) = Order::read(order)?;
        let list = watched(on_progress, |progress| {
            self.study.transfers(settings.scenario(), settings.transfer(), progress)
        })?;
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

    /// The list as a file. The settings are `format`, `units` and `frame`.
    #[wasm_bindgen(js_name = transfersFile)]
    pub fn transfers_file(&self, options: Ts<Keys>) -> Result<Vec<u8>> {
        let settings = settings(Command::Transfer, options)?;
        let list = self.kept_transfers()?.clone().in_frame(settings.scenario().frame);
        written(&settings, |export, bytes| export.write_transfers(&list, bytes))
    }
}
