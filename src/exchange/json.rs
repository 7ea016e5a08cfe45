//! The JSON files. Their long lists have one item to a line.
//!
//! A file thus stays readable, and a set of millions can be written without holding its text. Its fields are listed
//! in `docs/formats.md`.

use super::conventions::{Conventions, Flown, Physical, state_names};
use crate::model::Frame;
use crate::scenario::{Atlas, Connection, ConnectionSet};
use serde::Serialize;
use serde_json::{Map, Value, json};
use std::io::{self, Write};

/// The fields of several objects as one.
pub(super) fn merged<const N: usize>(
    parts: [serde_json::Result<Value>; N],
) -> io::Result<Map<String, Value>> {
    let mut fields = Map::new();
    for part in parts {
        if let Value::Object(more) = part? {
            fields.extend(more);
        }
    }
    Ok(fields)
}

/// An object with a field to a line, which ends with a list.
pub(super) fn with_list<T: Serialize>(
    mut head: Map<String, Value>,
    name: &str,
    items: impl Iterator<Item = T>,
    writer: &mut dyn Write,
) -> io::Result<()> {
    head.shift_remove(name);
    writeln!(writer, "{{")?;
    head.iter().try_for_each(|(key, value)| writeln!(writer, "  \"{key}\": {value},"))?;
    write!(writer, "  \"{name}\": [")?;
    for (index, item) in items.enumerate() {
        write!(writer, "{}\n    ", if index == 0 { "" } else { "," })?;
        serde_json::to_writer(&mut *writer, &item)?;
    }
    writeln!(writer, "\n  ]\n}}")
}

#[derive(Serialize)]
struct WithPhysical<'a> {
    #[serde(flatten)]
    connection: &'a Connection,
    last_crossing_km_km_s: [f64; 6],
    time_of_flight_days: f64,
    min_distance_km: f64,
    max_z_km: f64,
}

pub(super) fn set(
    set: &ConnectionSet,
    conventions: &Conventions,
    more: &impl Serialize,
    physical: Option<Physical>,
    writer: &mut dyn Write,
) -> io::Result<()> {
    let head = merged([
        serde_json::to_value(set.without_connections()),
        Ok(json!({ "state": state_names(set.frame) })),
        serde_json::to_value(conventions),
        serde_json::to_value(more),
    ])?;
    let Some(unit) = physical else { return with_list(head, "connections", set.connections.iter(), writer) };
    let connections = set.connections.iter().map(|connection| WithPhysical {
        connection,
        last_crossing_km_km_s: unit.state(connection.last_crossing),
        time_of_flight_days: unit.days(connection.time_of_flight),
        min_distance_km: connection.min_distance * unit.km,
        max_z_km: connection.max_z * unit.km,
    });
    with_list(head, "connections", connections, writer)
}

pub(super) fn trajectory(flown: &Flown, writer: &mut dyn Write) -> io::Result<()> {
    let &ConnectionSet { format_version, frame, mass_ratio, energy, jacobi, from, to, crossings, .. } =
        flown.set;
    let head = merged([
        Ok(json!({
            "format_version": format_version, "frame": frame, "mass_ratio": mass_ratio, "energy": energy,
            "jacobi": jacobi, "from": from, "to": to, "crossings": crossings,
        })),
        serde_json::to_value(&flown.conventions),
        Ok(json!({ "connection": flown.connection, "columns": flown.columns })),
    ])?;
    with_list(head, "states", flown.rows.iter(), writer)
}

pub(super) fn atlas(atlas: &Atlas, conventions: &Conventions, writer: &mut dyn Write) -> io::Result<()> {
    let frame: Frame = atlas.scenario.frame;
    let head = merged([
        Ok(json!({ "format_version": ConnectionSet::FORMAT_VERSION, "frame": frame })),
        serde_json::to_value(atlas),
        serde_json::to_value(conventions),
    ])?;
    with_list(head, "families", atlas.families.iter(), writer)
}
