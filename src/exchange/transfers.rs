//! The files of a list of transfers.
//!
//! Its JSON opens again. Their fields and columns are in `docs/formats.md`.

use super::conventions::{ListStyle, Physical, state_names};
use super::csv_out::{Row, table};
use super::json::{merged, with_list};
use super::table::{decode, excerpt, json_in};
use crate::error::{Error, Result};
use crate::model::to_velocities;
use crate::scenario::{Request, Transfer, Transfers};
use serde_json::{Value, json};
use std::io::{self, Write};

pub(super) fn list_json(list: &Transfers, style: &ListStyle, writer: &mut dyn Write) -> io::Result<()> {
    let head = merged([json!(list), json!({ "state": state_names(list.frame) }), json!(style.conventions)]);
    let item = |one: &Transfer| {
        let mut item = json!(one);
        if let Some(unit) = style.physical {
            item["time_of_flight_days"] = json!(unit.days(one.time_of_flight));
            item["min_distance_km"] = json!(one.min_distance * unit.km);
            item["burn"]["time_days"] = json!(unit.days(one.burn.time));
            item["burn"]["before_km_km_s"] = json!(unit.state(one.burn.before));
            item["burn"]["after_km_km_s"] = json!(unit.state(one.burn.after));
        }
        item
    };
    with_list(head, "transfers", list.transfers.iter().map(item), writer)
}

pub(super) fn list_csv(list: &Transfers, style: &ListStyle, writer: &mut dyn Write) -> io::Result<()> {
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
        row.put("residual", one.map(|one| one.residual));
        row.put("limit", one.map(|one| one.limit));
        row.conventions(list.mass_ratio, list.frame, &style.conventions);
    };
    table(list.transfers.iter(), fill, writer)
}

impl Transfers {
    /// Whether a file is meant to be a list of transfers.
    pub fn is_in(bytes: &[u8]) -> bool {
        decode(&bytes[..bytes.len().min(1 << 16)]).is_ok_and(|start| start.contains("\"transfers\""))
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
        let list: Self = serde_json::from_value(value).map_err(briefly)?;
        let request = Request::timeless(&list.scenario).map_err(|cause| damaged(cause.to_string()))?;
        if list.frame != list.scenario.frame || list.mass_ratio != request.system.mass_ratio() {
            return Err(damaged("its frame or its mass ratio is not its scenario's".into()));
        }
        // It goes into the header of an OEM file.
        if !list.link.chars().all(|c| c.is_ascii_graphic()) {
            return Err(damaged("its link is none".into()));
        }
        let is_sound = |one: &Transfer| {
            let jump = to_velocities(&(request.to_local(one.burn.after) - request.to_local(one.burn.before)));
            let size = jump.fixed_rows::<3>(3).norm() - one.delta_v / request.system.scale();
            jump.xyz().norm().max(size.abs()) < 1e-6
                && (0.0..=one.time_of_flight).contains(&one.burn.time)
                && one.time_of_flight < 50.0
        };
        let has_period = [&list.departure_orbit, &list.arrival_orbit]
            .iter()
            .all(|orbit| (1e-3..=20.0).contains(&orbit.period));
        match list.transfers.iter().position(|one| !is_sound(one)) {
            Some(index) => Err(damaged(format!("the burn of transfer {} does not join its legs", index + 1))),
            None if has_period => Ok(list),
            None => Err(damaged("an orbit's period is out of range".into())),
        }
    }
}
