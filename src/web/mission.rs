//! What the page shows of a mission besides its curve: its stops for the form, its budget, and its stretches for the timeline.

use crate::itinerary::{Itinerary, MissionLeg, spell_leg};
use crate::model::System;
use crate::scenario::{MissionQuery, OrbitChoice, Stop};
use serde::Serialize;
use tsify::Tsify;

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct StopsView {
    /// The text of each. A preset's are spelled out.
    texts: Vec<String>,
    /// That of a preset.
    system: Option<&'static str>,
    /// Whether the scenario's energy decides which orbit any of them is.
    uses_energy: bool,
}

#[derive(Serialize, Tsify)]
pub struct Budget {
    legs: Vec<LegView>,
    /// The cost and the time of all that is flown, once it is joined.
    totals: Option<[String; 2]>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct LegView {
    /// It is empty while the leg is sought.
    way: String,
    /// The stops that it leaves and reaches.
    ends: [String; 2],
    burns: String,
    cost: String,
    time: String,
    is_free: bool,
    /// The row that it takes, from 1, and the cost and the time of each.
    row: usize,
    rows: Vec<String>,
    /// How long the craft then stays.
    stay: Option<String>,
    failure: Option<String>,
}

/// A piece of a mission that is drawn in one color.
#[derive(Serialize, Tsify)]
pub struct Stretch {
    kind: StretchKind,
    /// On the clock of the flight's view.
    times: [f64; 2],
    /// The leg that it is a part of, or follows, from 0.
    leg: usize,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "lowercase")]
enum StretchKind {
    /// Along a tube, so that it leaves an orbit or reaches one with no burn.
    Free,
    Coast,
    Stay,
}

impl StopsView {
    /// Stops that cannot be read are still listed, so that they can be mended.
    pub fn new(text: &str) -> Self {
        let mut query = MissionQuery::default();
        let _ = query.set_stops(text);
        let is_open = |stop: &Stop| matches!(stop, Stop::Any(_));
        let has_orbit = query.stops.iter().any(|stop| !is_open(stop) && !stop.is_parking());
        Self {
            texts: MissionQuery::texts_of(text),
            system: query.preset.map(|preset| preset.system),
            uses_energy: query.stops.iter().any(|stop| match stop {
                Stop::Place(place) => place.takes_energy(),
                Stop::Any(_) => !has_orbit,
            }),
        }
    }
}

impl Budget {
    /// Of legs that are not yet joined.
    pub fn so_far(system: &System, legs: &[MissionLeg]) -> Self {
        Self { legs: legs.iter().map(|leg| LegView::new(system, leg, None)).collect(), totals: None }
    }

    /// `None` if it is no mission.
    pub fn of(itinerary: &Itinerary) -> Option<Self> {
        let (system, [cost, time]) = (itinerary.model.system(), itinerary.totals());
        let view = |(index, leg)| LegView::new(system, leg, itinerary.stay_after(index));
        let legs: Vec<LegView> = itinerary.legs().iter().enumerate().map(view).collect();
        (!legs.is_empty())
            .then(|| Self { legs, totals: Some([system.spell_speed(cost), system.spell_time(time)]) })
    }
}

impl LegView {
    fn new(system: &System, leg: &MissionLeg, stay: Option<f64>) -> Self {
        let [_, burns, cost, time] = spell_leg(system, leg);
        let row = |&[cost, time]: &[f64; 2]| {
            format!(
                "{}, {}",
                if cost == 0.0 { "free".into() } else { system.spell_speed(cost) },
                system.spell_time(time)
            )
        };
        Self {
            way: leg.way.clone(),
            ends: [leg.from.clone(), leg.to.clone()],
            burns,
            cost,
            time,
            is_free: leg.burns.is_empty(),
            row: leg.row,
            rows: leg.rows.iter().map(row).collect(),
            stay: stay.map(|stay| system.spell_time(stay)),
            failure: leg.failure.clone(),
        }
    }
}

/// A mission from end to end, cut at each burn and each stop. Its times are divided by a `unit`.
pub(super) fn stretches(itinerary: &Itinerary, unit: f64) -> Vec<Stretch> {
    let burns: Vec<f64> = itinerary.burns().iter().map(|burn| burn.time).collect();
    let mut all = Vec::new();
    for (index, leg) in itinerary.legs().iter().enumerate() {
        let Some([start, end]) = leg.times else { continue };
        let mut add = |kind, times: [f64; 2]| {
            all.push(Stretch { kind, times: times.map(|time| time / unit), leg: index })
        };
        let own: Vec<f64> = burns.iter().copied().filter(|time| (start..=end).contains(time)).collect();
        let ends_on_orbit = !leg.to.parse().is_ok_and(|place: OrbitChoice| place.parking().is_some());
        let cuts = [&[start][..], &own, &[end]].concat();
        for (place, times) in cuts.windows(2).enumerate().filter(|(_, times)| times[0] < times[1]) {
            let is_free = place == 0 || (place == own.len() && ends_on_orbit);
            add(if is_free { StretchKind::Free } else { StretchKind::Coast }, [times[0], times[1]]);
        }
        if let Some([next, _]) = itinerary.legs().get(index + 1).and_then(|next| next.times) {
            add(StretchKind::Stay, [end, next]);
        }
    }
    all
}
