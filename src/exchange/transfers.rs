//! The files of transfers with a burn: their list, and the two legs of one.
//!
//! The list's JSON opens again. Their fields and columns are in `docs/formats.md`.

use super::conventions::{Conventions, Physical, flight_columns, flight_rows, state_names};
use super::csv_out::{Row, table};
use super::json::{merged, with_list};
use super::oem;
use super::table::{decode, json_in};
use crate::error::{Error, Result};
use crate::model::{System, to_velocities};
use crate::scenario::{Request, Transfer, Transfers};
use serde_json::{Value, json};
use std::io::{self, Write};

fn conventions(list: &Transfers, system: &System) -> Conventions {
    Conventions { link: list.link.clone(), ..Conventions::new(&list.scenario, system) }
}

pub(super) fn list_json(
    list: &Transfers,
    system: &System,
    physical: Option<Physical>,
    writer: &mut dyn Write,
) -> io::Result<()> {
    let head = merged([
        serde_json::to_value(list),
        Ok(json!({ "state": state_names(list.frame) })),
        serde_json::to_value(conventions(list, system)),
    ])?;
    let item = |one: &Transfer| {
        let mut item = json!(one);
        if let Some(unit) = physical {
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

pub(super) fn list_csv(
    list: &Transfers,
    system: &System,
    physical: Option<Physical>,
    writer: &mut dyn Write,
) -> io::Result<()> {
    let conventions = conventions(list, system);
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
        if let Some(unit) = physical {
            row.put_all(["time_of_flight_days", "burn_time_days"], times.map(|time| unit.days(time)));
            row.put_all(["min_distance_km", "max_z_km"], lengths.map(|length| length * unit.km));
            for (when, state) in ["before", "after"].into_iter().zip(states) {
                row.put_all(
                    Physical::state_names(list.frame).map(|name| format!("{when}_{name}")),
                    unit.state(state),
                );
            }
        }
        row.put("residual", one.map(|one| one.residual));
        row.put("limit", one.map(|one| one.limit));
        row.conventions(list.mass_ratio, list.frame, &conventions);
    };
    table(list.transfers.iter(), fill, writer)
}

/// One transfer, ready to write.
pub(super) struct Legs<'a> {
    list: &'a Transfers,
    transfer: &'a Transfer,
    system: System,
    conventions: Conventions,
    columns: Vec<String>,
    rows: [Vec<[f64; 7]>; 2],
}

impl<'a> Legs<'a> {
    pub fn new(list: &'a Transfers, transfer: &'a Transfer, physical: Option<Physical>) -> Result<Self> {
        let system = list.scenario.system()?;
        let mut conventions = conventions(list, &system);
        conventions.units = if physical.is_some() { "km, km/s, days" } else { "nondimensional" };
        conventions.link = list.link_to(transfer);
        let rows = list.legs(transfer)?.map(|leg| flight_rows(&leg, physical));
        Ok(Self { list, transfer, system, conventions, columns: flight_columns(list.frame, physical), rows })
    }

    /// Each row with its leg, 1 or 2.
    fn numbered(&self) -> impl Iterator<Item = (&[f64; 7], u8)> {
        self.rows.iter().zip(1..).flat_map(|(rows, leg)| rows.iter().map(move |row| (row, leg)))
    }

    pub fn json(&self, writer: &mut dyn Write) -> io::Result<()> {
        let Transfers { format_version, frame, mass_ratio, departure_orbit, arrival_orbit, .. } = self.list;
        let head = merged([
            Ok(json!({ "format_version": format_version, "frame": frame, "mass_ratio": mass_ratio })),
            serde_json::to_value(&self.conventions),
            Ok(json!({
                "departure_orbit": departure_orbit, "arrival_orbit": arrival_orbit, "transfer": self.transfer,
                "columns": self.columns, "first_after_burn": self.rows[0].len(),
            })),
        ])?;
        with_list(head, "states", self.numbered().map(|(row, _)| row), writer)
    }

    pub fn csv(&self, writer: &mut dyn Write) -> io::Result<()> {
        let fill = |row: &mut Row, item: Option<(&[f64; 7], u8)>| {
            row.put_all(&self.columns, item.map(|(values, _)| *values).unwrap_or_default());
            row.put("leg", item.map(|(_, leg)| leg));
            row.put("delta_v", self.transfer.delta_v);
            row.conventions(self.list.mass_ratio, self.list.frame, &self.conventions);
        };
        table(self.numbered(), fill, writer)
    }

    pub fn oem(&self, labels: &oem::Labels, writer: &mut dyn Write) -> io::Result<()> {
        let flight = oem::Idealized {
            system: &self.system,
            frame: self.list.frame,
            name: format!(
                "{}-TO-{} TRANSFER",
                self.list.departure_orbit.point, self.list.arrival_orbit.point
            ),
            summary: format!(
                "A burn of {} lies between the two segments.",
                self.system.spell_speed(self.transfer.delta_v)
            ),
            link: &self.conventions.link,
            segments: self.rows.iter().map(Vec::as_slice).collect(),
        };
        oem::idealized(&flight, labels, writer)
    }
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
        let briefly = |cause: serde_json::Error| {
            damaged(cause.to_string().chars().filter(|c| !c.is_control()).take(150).collect())
        };
        let value: Value = serde_json::from_str(json_in(&text).unwrap_or(&text)).map_err(briefly)?;
        super::saved::check_version(value["format_version"].as_f64().unwrap_or(Self::FORMAT_VERSION.into()))?;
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
