//! The files of a list of transfers.
//!
//! Its JSON opens again. Their fields and columns are in `docs/formats.md`.

use super::conventions::{ListStyle, Physical, state_names};
use super::csv_out::{Row, table};
use super::json::{merged, with_list};
use super::table::{decode, excerpt, json_in};
use crate::error::{Error, Result};
use crate::itinerary::Burn;
use crate::scenario::{END_KEYS, Request, Transfer, TransferQuery, Transfers};
use serde_json::{Value, json};
use std::io::{self, Write};

pub(super) fn list_json(list: &Transfers, style: &ListStyle, writer: &mut dyn Write) -> io::Result<()> {
    let system = list.scenario.system().map_err(io::Error::other)?;
    let burn = |burn: &Burn| {
        let (size, distance) = (burn.size(), list.distance_of(&system, burn));
        let speed = system.speed_m_s().map(|unit| size * unit);
        let mut item: Value =
            merged([json!(burn), json!({ "delta_v": size, "delta_v_m_s": speed, "distance": distance })])
                .into();
        if let Some(unit) = style.physical {
            item["time_days"] = json!(unit.days(burn.time));
            item["distance_km"] = json!(distance * unit.km);
            item["before_km_km_s"] = json!(unit.state(burn.before));
            item["after_km_km_s"] = json!(unit.state(burn.after));
        }
        item
    };
    let item = |one: &Transfer| {
        let mut item = json!(one);
        item["row"] = json!(list.row_of(one));
        item["burn"] = burn(&one.burn);
        item["burns"] = one.burns.iter().map(burn).collect();
        if let Some(unit) = style.physical {
            item["time_of_flight_days"] = json!(unit.days(one.time_of_flight));
            item["min_distance_km"] = json!(one.min_distance * unit.km);
        }
        item
    };
    let mut head =
        merged([json!(list), json!({ "state": state_names(list.frame) }), json!(style.conventions)]);
    head.insert("trade".into(), list.trade.iter().map(item).collect());
    with_list(head, "transfers", list.transfers.iter().map(item), writer)
}

pub(super) fn list_csv(list: &Transfers, style: &ListStyle, writer: &mut dyn Write) -> io::Result<()> {
    let system = list.scenario.system().map_err(io::Error::other)?;
    let most_burns = list.transfers.iter().map(|one| one.all_burns().len()).max().unwrap_or(1);
    let fill = |row: &mut Row, one: Option<&Transfer>| {
        row.put("delta_v", one.map(|one| one.delta_v));
        row.put("delta_v_m_s", one.map(|one| one.delta_v_m_s));
        let times = one.map(|one| [one.time_of_flight, one.burn.time]).unwrap_or_default();
        let lengths = one.map(|one| [one.min_distance, one.max_z]).unwrap_or_default();
        let states = one.map(|one| [one.burn.before, one.burn.after]).unwrap_or_default();
        row.put_all(["time_of_flight", "burn_time"], times);
        row.put_all(["min_distance", "max_z"], lengths);
        for (when, state) in ["before", "after"].into_iter().zip(states) {
            row.put_all(state_names(list.frame).map(|name| format!("{when}_{name}")), state);
        }
        if let Some(unit) = style.physical {
            row.put_all(["time_of_flight_days", "burn_time_days"], times.map(|time| unit.days(time)));
            row.put_all(["min_distance_km", "max_z_km"], lengths.map(|length| length * unit.km));
            for (when, state) in ["before", "after"].into_iter().zip(states) {
                let names = Physical::state_names(list.frame).map(|name| format!("{when}_{name}"));
                row.put_all(names, unit.state(state));
            }
        }
        for number in (1..=most_burns).filter(|_| most_burns > 1) {
            let burn = one.and_then(|one| one.all_burns().get(number - 1));
            let name = |what: &str| format!("burn_{number}_{what}");
            let measures = [
                burn.map(Burn::size),
                burn.map(|burn| burn.time),
                burn.map(|burn| list.distance_of(&system, burn)),
            ];
            row.put_all(["delta_v", "time", "distance"].map(name), measures);
            if let Some(unit) = style.physical {
                let units = [1e3 * unit.km / unit.seconds, unit.days(1.0), unit.km];
                let physical = measures.into_iter().zip(units).map(|(value, unit)| Some(value? * unit));
                row.put_all(["delta_v_m_s", "time_days", "distance_km"].map(name), physical);
            }
        }
        for (end, orbit) in [&list.departure_orbit, &list.arrival_orbit].into_iter().enumerate() {
            if orbit.parking.is_some() {
                let plane = one.and_then(|one| [one.departure_plane, one.arrival_plane][end]);
                row.put(
                    format!("{}_inclination_deg", END_KEYS[end]),
                    plane.map(|plane| plane.inclination_deg),
                );
                row.put(format!("{}_node_deg", END_KEYS[end]), plane.map(|plane| plane.node_deg));
            }
        }
        row.put("residual", one.map(|one| one.residual));
        row.put("limit", one.map(|one| one.limit));
        row.conventions(list.mass_ratio, list.frame, &style.conventions);
    };
    table(list.transfers.iter(), fill, writer)
}

impl Transfers {
    /// Whether a file is meant to be a list of transfers.
    pub fn is_in(bytes: &[u8]) -> bool {
        decode(&bytes[..bytes.len().min(1 << 16)])
            .is_ok_and(|start| start.contains("\"transfers\"") || start.contains("\"trade\""))
    }

    /// Opens a list of transfers that was saved as JSON.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let text = decode(bytes)?;
        let damaged =
            |what: String| Error::File(format!("the file is no list of transfers, or is altered: {what}"));
        let briefly = |cause: serde_json::Error| damaged(excerpt(&cause.to_string(), 150));
        let mut value: Value = serde_json::from_str(json_in(&text).unwrap_or(&text)).map_err(briefly)?;
        super::saved::check_version(value["format_version"].as_f64().unwrap_or(Self::FORMAT_VERSION.into()))?;
        super::saved::drop_needless_points(&mut value);
        let mut list: Self = serde_json::from_value(value).map_err(briefly)?;
        for one in list.transfers.iter_mut().chain(&mut list.trade).filter(|one| !one.is_ballistic()) {
            one.burns = one.all_burns().to_vec();
        }
        let request = Request::timeless(&list.scenario).map_err(|cause| damaged(cause.to_string()))?;
        if list.frame != list.scenario.frame || list.mass_ratio != request.system.mass_ratio() {
            return Err(damaged("its frame or its mass ratio is not its scenario's".into()));
        }
        // It goes into the header of an OEM file.
        if !list.link.chars().all(|c| c.is_ascii_graphic()) {
            return Err(damaged("its link is none".into()));
        }
        let scale = request.system.scale();
        let is_sound = |one: &Transfer| {
            let stays_put = |burn: &Burn| {
                (request.to_local(burn.after) - request.to_local(burn.before)).xyz().norm() < 1e-6
            };
            let times = [0.0]
                .into_iter()
                .chain(one.all_burns().iter().map(|burn| burn.time))
                .chain([one.time_of_flight, 50.0]);
            one.burns.len() <= TransferQuery::BURNS[1]
                && one.all_burns()[0] == one.burn
                && one.burns.iter().all(stays_put)
                && (one.burns.iter().map(Burn::size).sum::<f64>() - one.delta_v).abs() < 1e-6 * scale
                && times.is_sorted()
        };
        let has_period =
            [&list.departure_orbit, &list.arrival_orbit].iter().all(|orbit| match &orbit.parking {
                Some(parking) => parking.radius > 0.0,
                None => (1e-3..=20.0).contains(&orbit.period),
            });
        let unsound = list.rows().position(|one| !is_sound(one));
        match unsound {
            Some(index) => Err(damaged(format!("a burn of transfer {} does not join its legs", index + 1))),
            None if has_period => Ok(list),
            None => Err(damaged("an orbit's period is out of range".into())),
        }
    }
}
