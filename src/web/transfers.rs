//! Transfers with burns, as the page shows and saves them.
//!
//! A link's keys go in, and the list comes out with both orbits as curves. The engine keeps the list, so that one of its
//! rows can then be drawn or written.

use super::boundary::{
    Floats, Keys, OnList, OnProgress, Order, deliver, positions, settings, to_js, watched,
};
use super::engine::Engine;
use super::files::written;
use super::selection::TORUS_DURATION;
use crate::error::{Error, Result};
use crate::keys::Command;
use crate::model::System;
use crate::orbit::ClosedOrbit;
use crate::scenario::{Request, Transfer, TransferOrbit, Transfers};
use crate::study::tori;
use crate::study::transfers::{self, Effort};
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
    /// The places among the rows of the cheapest for each time of flight, the quickest first.
    trade: Vec<usize>,
    /// In the unit that the page shows.
    longest_flight: f64,
    has_several_burns: bool,
    /// Whether an end is a parking orbit of the large body.
    reaches_large_body: bool,
    /// The symbol of the costs' unit.
    speed_unit: &'static str,
}

#[derive(Serialize, Tsify)]
struct TransferRow {
    /// In the units that the page shows.
    cost: f64,
    time: f64,
    /// Its cost, its time of flight, when it burns, and its closest approach; and the inclination of any parking orbits.
    cells: Vec<String>,
    /// A sentence on the size, the time and the place of each burn.
    burns: String,
}

impl TransferRow {
    fn new(list: &Transfers, system: &System, one: &Transfer) -> Result<Self> {
        let [cost, time, _, _, closest] = list.spell(one)?;
        let burns: Vec<[String; 3]> =
            one.burns.iter().map(|burn| list.spell_burn(burn)).collect::<Result<_>>()?;
        let times: Vec<&str> = burns.iter().map(|[_, when, _]| when.as_str()).collect();
        let [_, body] = system.bodies_in_prose();
        let clause = |[size, when, place]: &[String; 3]| {
            let when =
                if *when == system.spell_time(0.0) { "at once".into() } else { format!("after {when}") };
            format!("{size} {when}, {place} from {body}")
        };
        let clauses: Vec<String> = burns.iter().map(clause).collect();
        let planes = [one.departure_plane, one.arrival_plane].into_iter().flatten();
        let inclinations: Vec<String> =
            planes.map(|plane| format!("{:.1}°", plane.inclination_deg)).collect();
        let mut cells =
            vec![cost, time, if times.is_empty() { "none".into() } else { times.join("\n") }, closest];
        let mut sentence = match clauses.is_empty() {
            true => "The chosen one needs no burn.".into(),
            false => format!("The chosen one burns {}.", clauses.join("; then ")),
        };
        if !inclinations.is_empty() {
            cells.push(inclinations.join("\n"));
            sentence +=
                &format!(" Its inclination, at the longitude of its node: {}.", list.spell_planes(one));
        }
        Ok(Self {
            cost: one.delta_v_m_s.unwrap_or(one.delta_v),
            time: one.time_of_flight * system.time_days().unwrap_or(1.0),
            cells,
            burns: sentence,
        })
    }
}

impl TransferList {
    fn new(list: &Transfers) -> Result<Self> {
        let request = Request::timeless(&list.scenario)?;
        let system = &request.system;
        let ends = [&list.departure_orbit, &list.arrival_orbit];
        let curve = |orbit: &TransferOrbit| -> Result<Floats> {
            let state = request.to_local(orbit.state);
            let flown = match orbit.rotation_number {
                Some(_) => tori::followed(system, orbit.point, state, TORUS_DURATION)?,
                None => ClosedOrbit { state, period: orbit.period }.turn(system.field()),
            };
            Ok(positions(&flown.samples(8).collect::<Vec<_>>()))
        };
        Ok(Self {
            message: list.message.clone(),
            warnings: list.warnings.clone(),
            ends: ends.map(|orbit| system.spell_periodic(orbit)),
            orbits: [curve(ends[0])?, curve(ends[1])?],
            rows: list.rows().map(|one| TransferRow::new(list, system, one)).collect::<Result<_>>()?,
            trade: list.trade.iter().filter_map(|one| Some(list.row_of(one)? - 1)).collect(),
            longest_flight: list.longest_flight * system.time_days().unwrap_or(1.0),
            has_several_burns: list.rows().any(|one| one.all_burns().len() > 1),
            reaches_large_body: ends
                .iter()
                .any(|orbit| orbit.parking.as_ref().is_some_and(|parking| parking.is_around_large)),
            speed_unit: if system.speed_m_s().is_some() { "m/s" } else { "" },
        })
    }
}

#[wasm_bindgen]
impl Engine {
    /// Searches for the transfers that an order asks for, and keeps them. `on_list` gets what has been found so far.
    pub fn transfers(
        &mut self,
        order: Ts<Order>,
        on_progress: &OnProgress,
        on_list: Option<OnList>,
    ) -> Result<Ts<TransferList>> {
        let (settings, _) = Order::read(order)?;
        let tell = |list: &Transfers| {
            if let (Some(on_list), Ok(list)) = (&on_list, TransferList::new(list)) {
                deliver(on_list, &list);
            }
        };
        let effort = Effort { so_far: on_list.as_ref().and(Some(&tell as _)), ..Effort::default() };
        let list = watched(on_progress, |progress| {
            transfers::find(settings.scenario(), settings.transfer(), effort, progress)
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
