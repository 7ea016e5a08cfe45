//! The JSON files. Their long lists have one item to a line.
//!
//! A file thus stays readable, and a set of millions can be written without holding its text. Its fields are listed
//! in `docs/formats.md`.

use super::conventions::{Conventions, ListStyle, state_names};
use crate::scenario::{Atlas, Connection, ConnectionSet};
use serde::Serialize;
use serde_json::{Map, Value, json};
use std::io::{self, Write};

/// The fields of several objects as one. Of two with one name, the later counts.
pub(super) fn merged<const N: usize>(parts: [Value; N]) -> Map<String, Value> {
    let mut fields = Map::new();
    for part in parts {
        if let Value::Object(more) = part {
            fields.extend(more);
        }
    }
    fields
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
    style: &ListStyle,
    more: Value,
    out: &mut dyn Write,
) -> io::Result<()> {
    let ListStyle { conventions, physical } = style;
    let state = json!({ "state": state_names(set.frame) });
    let head = merged([json!(set.without_connections()), state, json!(conventions), more]);
    let Some(unit) = physical else { return with_list(head, "connections", set.connections.iter(), out) };
    let connections = set.connections.iter().map(|connection| WithPhysical {
        connection,
        last_crossing_km_km_s: unit.state(connection.last_crossing),
        time_of_flight_days: unit.days(connection.time_of_flight),
        min_distance_km: connection.min_distance * unit.km,
        max_z_km: connection.max_z * unit.km,
    });
    with_list(head, "connections", connections, out)
}

pub(super) fn atlas(atlas: &Atlas, conventions: &Conventions, writer: &mut dyn Write) -> io::Result<()> {
    let first = json!({ "format_version": ConnectionSet::FORMAT_VERSION, "frame": atlas.scenario.frame });
    let head = merged([first, json!(atlas), json!(conventions)]);
    with_list(head, "families", atlas.families.iter(), writer)
}
