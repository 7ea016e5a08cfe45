//! The engine's way to any flight: an [`Order`] goes in, and its view or its file comes out.

use super::boundary::{OnBudget, OnProgress, Order, deliver, to_js, untyped, watched};
use super::engine::Engine;
use super::files::written;
use super::flight_view::FlightView;
use super::mission::{Budget, StopsView};
use crate::ephemeris::{TypedDate, table};
use crate::error::{Error, Result};
use crate::itinerary::real_sky::carry;
use crate::itinerary::{Itinerary, Model};
use crate::keys::{Command, Settings};
use crate::progress::Progress;
use crate::study::answer::flight;
use crate::study::{mission, real_sky};
use rayon::prelude::*;
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

/// How a flight fares in the real sky on one day.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct DayInSky {
    epoch: String,
    /// Left out if it cannot be flown.
    moved_km: Option<f64>,
    /// For a mission, or a transfer with a parking orbit, the sum of its burns in m/s.
    cost: Option<f64>,
}

#[wasm_bindgen]
impl Engine {
    /// An order's flight in the circular problem. Outside the real sky, a transfer gets `stay` turns on its orbits.
    fn ideal(
        &mut self,
        order: Ts<Order>,
        stay: Option<usize>,
        on_budget: Option<&OnBudget>,
        progress: &Progress,
    ) -> Result<(Itinerary, Settings)> {
        let (settings, connection) = Order::read(order)?;
        let turns = settings.turns_for(settings.scenario())?;
        let ideal = match (settings.values.command, connection) {
            (Command::Trajectory, Some(one)) => {
                flight::itinerary(self.answer()?, &one, settings.scenario().frame, turns)
            }
            (Command::Trajectory, None) => flight::selected(self.answer()?, &settings),
            (Command::Transfer, _) => self.kept_transfers()?.selected(&settings, turns.or(stay)),
            (Command::Chain, _) => self.chains.flight(&settings, turns, progress),
            (Command::Track, _) => self
                .track
                .as_ref()
                .ok_or_else(|| Error::Input("no flown path has been opened".into()))?
                .itinerary(&settings, progress),
            (Command::Mission, _) => {
                let system = settings.scenario().system()?;
                let tell = |legs: &[_]| {
                    on_budget.iter().for_each(|hear| deliver(hear, &Budget::so_far(&system, legs)))
                };
                mission::flight((&mut self.study.store, &mut self.study.ways), &settings, &tell, progress)
            }
            _ => self.study.ideal_flight(&settings, progress),
        };
        Ok((ideal?, settings))
    }

    /// `on_budget` gets a mission's legs as they are found.
    pub fn flight(
        &mut self,
        order: Ts<Order>,
        on_progress: &OnProgress,
        on_budget: Option<OnBudget>,
    ) -> Result<Ts<FlightView>> {
        watched(on_progress, |progress| {
            let (ideal, settings) = self.ideal(order, Some(1), on_budget.as_ref(), progress)?;
            to_js(&FlightView::new(&real_sky::in_model(ideal, &settings, progress)?))
        })
    }

    /// The stops that a link's text names.
    pub fn stops(&self, text: &str) -> Result<Ts<StopsView>> {
        to_js(&StopsView::new(text))
    }

    #[wasm_bindgen(js_name = flightFile)]
    pub fn flight_file(&mut self, order: Ts<Order>) -> Result<Vec<u8>> {
        let (ideal, settings) = self.ideal(order, None, None, &Progress::default())?;
        let flight = real_sky::in_model(ideal, &settings, &Progress::default())?;
        written(&settings, |export, bytes| export.write_itinerary(&flight, bytes))
    }

    /// Whether an order is for the real sky, and the table of that has yet to be loaded. It throws if its date is out of range.
    #[wasm_bindgen(js_name = lacksEphemeris)]
    pub fn lacks_ephemeris(&self, order: Ts<Order>) -> Result<bool> {
        let (settings, _) = Order::read(order)?;
        Ok(settings.turns_for(settings.scenario())?.is_some() && !self.has_ephemeris())
    }

    #[wasm_bindgen(js_name = hasEphemeris)]
    pub fn has_ephemeris(&self) -> bool {
        table::loaded().is_ok()
    }

    #[wasm_bindgen(js_name = loadEphemeris)]
    pub fn load_ephemeris(&self, bytes: &[u8]) -> Result<()> {
        table::load(bytes).map(drop)
    }

    /// An epoch's day of its month, and the days of that month.
    #[wasm_bindgen(js_name = dayOfMonth, unchecked_return_type = "[number, number]")]
    pub fn day_of_month(&self, epoch: &str) -> Result<JsValue> {
        untyped(&TypedDate::read(epoch)?.day_of_month())
    }

    /// An order's flight on each of some days after its epoch.
    #[wasm_bindgen(js_name = daysInSky, unchecked_return_type = "DayInSky[]")]
    pub fn days_in_sky(&mut self, order: Ts<Order>, days: &[i32]) -> Result<JsValue> {
        let (ideal, settings) = self.ideal(order, None, None, &Progress::default())?;
        let query = &settings.values.sky;
        let on_day = |&day: &i32| {
            let sky = real_sky::sky_of(&ideal, query, day.into())?;
            let corrected = carry(&sky, &ideal).ok();
            Ok(DayInSky {
                epoch: sky.epoch.spell_briefly(query.time_system),
                moved_km: corrected.as_ref().map(|corrected| corrected.moved_km),
                cost: corrected.filter(|_| ideal.description.course.is_some()).and_then(|corrected| {
                    let model = Model::Ephemeris { sky, clock: query.time_system };
                    Itinerary { model, coasts: corrected.coasts, ..ideal.clone() }.delta_v_m_s()
                }),
            })
        };
        untyped(&days.par_iter().with_max_len(1).map(on_day).collect::<Result<Vec<_>>>()?)
    }
}
