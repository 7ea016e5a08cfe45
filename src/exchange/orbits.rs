//! The files of one periodic orbit or of a family. Both formats are read again as tables of orbits.
//!
//! Their fields and columns are in `docs/formats.md`.

use super::conventions::{ListStyle, Physical, state_names};
use super::csv_out::{Row, table};
use super::json::{merged, with_list};
use super::listing::Listing;
use super::table::excerpt;
use crate::error::{Error, Result};
use crate::model::Frame;
use crate::scenario::{DescribedOrbit, Orbits};
use crate::study::listed::ListedOrbit;
use serde::Deserialize;
use serde_json::{Value, json};
use std::io::{self, Write};

pub(super) fn json(list: &Orbits, style: &ListStyle, writer: &mut dyn Write) -> io::Result<()> {
    let item = |one: &DescribedOrbit| {
        let mut item = json!(one);
        if let Some(unit) = style.known_units() {
            item["period_days"] = json!(unit.days(one.period));
            item["amplitudes_km"] = json!(one.amplitudes.map(|amplitude| amplitude * unit.km));
            item["min_distance_km"] = json!(one.min_distance * unit.km);
            item["max_distance_km"] = json!(one.max_distance * unit.km);
        }
        if let Some(unit) = style.physical {
            item["state_km_km_s"] = json!(unit.state(one.state));
        }
        item
    };
    let marked = list.orbits.iter().zip(1..).filter_map(|(one, row)| {
        Some(json!({ "row": row, "kind": one.bifurcation?, "period": one.period, "jacobi": one.jacobi }))
    });
    let head = merged([
        json!(list),
        json!({
            "others": list.others.iter().map(item).collect::<Vec<Value>>(),
            "bifurcations": marked.collect::<Vec<Value>>(),
            "state": state_names(list.frame),
        }),
        json!(style.conventions),
    ]);
    with_list(head, "orbits", list.orbits.iter().map(item), writer)
}

pub(super) fn csv(list: &Orbits, style: &ListStyle, writer: &mut dyn Write) -> io::Result<()> {
    const LENGTHS: [&str; 5] = ["x_amplitude", "y_amplitude", "z_amplitude", "min_distance", "max_distance"];
    let fill = |row: &mut Row, one: Option<&DescribedOrbit>| {
        let state = one.map(|one| one.state).unwrap_or_default();
        let period = one.map_or(0.0, |one| one.period);
        let lengths = one.map_or([0.0; 5], |one| {
            let [x, y, z] = one.amplitudes;
            [x, y, z, one.min_distance, one.max_distance]
        });
        row.put_all(state_names(list.frame), state);
        row.put("period", period);
        row.put("jacobi", one.map(|one| one.jacobi));
        row.put("stability_index", one.map(|one| one.stability_index));
        row.put_all(LENGTHS, lengths);
        if let Some(unit) = style.known_units() {
            row.put("period_days", unit.days(period));
            row.put_all(LENGTHS.map(|name| format!("{name}_km")), lengths.map(|length| length * unit.km));
        }
        if let Some(unit) = style.physical {
            row.put_all(Physical::state_names(list.frame), unit.state(state));
        }
        row.put("family", one.map(|one| one.family));
        row.put("point", one.map(|one| one.point));
        row.put("bifurcation", one.map(|one| one.bifurcation));
        row.put("place", one.map(|one| &one.place));
        row.conventions(list.mass_ratio, list.frame, &style.conventions);
    };
    table(list.orbits.iter(), fill, writer)
}

/// What a table needs of the JSON.
#[derive(Deserialize)]
struct SavedOrbits {
    format_version: f64,
    frame: Frame,
    mass_ratio: f64,
    orbits: Vec<SavedOrbit>,
}

#[derive(Deserialize)]
struct SavedOrbit {
    state: [f64; 6],
    period: f64,
    jacobi: f64,
}

pub(super) fn read_json(text: &str) -> Result<Listing> {
    let saved: SavedOrbits = serde_json::from_str(text).map_err(|cause| {
        Error::File(format!("the list of orbits is cut off or altered: {}", excerpt(&cause.to_string(), 150)))
    })?;
    super::saved::check_version(saved.format_version)?;
    let listed = |one: &SavedOrbit| ListedOrbit {
        jacobi: Some(one.jacobi),
        ..ListedOrbit::typed(saved.frame.convert(one.state, Frame::Jpl), Some(one.period))
    };
    Ok(Listing {
        mass_ratio: Some(saved.mass_ratio),
        orbits: saved.orbits.iter().map(listed).collect(),
        ..Listing::default()
    })
}
