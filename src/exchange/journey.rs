//! The files of a journey: its states as a trajectory's, with the size of its orbit around the large body beside them.

use super::conventions::{Conventions, Physical, flight_columns, flight_rows};
use super::csv_out::{Row, table};
use super::json::{merged, with_list};
use super::oem;
use crate::model::System;
use crate::scenario::Journey;
use serde_json::json;
use std::io::{self, Write};

fn conventions(journey: &Journey, system: &System) -> Conventions {
    Conventions { link: journey.link.clone(), ..Conventions::new(&journey.scenario, system) }
}

/// The names of the columns, and the rows.
fn tabulated(journey: &Journey, physical: Option<Physical>) -> (Vec<String>, Vec<[f64; 8]>) {
    let (name, unit) = physical.map_or(("semimajor_axis", 1.0), |unit| ("semimajor_axis_km", unit.km));
    let mut columns = flight_columns(journey.frame, physical);
    columns.push(name.into());
    let rows = flight_rows(&journey.states, physical).into_iter().zip(&journey.semimajor_axes);
    (columns, rows.map(|([t, x, y, z, u, v, w], size)| [t, x, y, z, u, v, w, size * unit]).collect())
}

pub(super) fn json(
    journey: &Journey,
    system: &System,
    physical: Option<Physical>,
    writer: &mut dyn Write,
) -> io::Result<()> {
    let (columns, rows) = tabulated(journey, physical);
    let head = merged([
        serde_json::to_value(journey),
        serde_json::to_value(conventions(journey, system)),
        Ok(json!({ "columns": columns })),
    ])?;
    with_list(head, "states", rows.iter(), writer)
}

pub(super) fn csv(
    journey: &Journey,
    system: &System,
    physical: Option<Physical>,
    writer: &mut dyn Write,
) -> io::Result<()> {
    let (columns, rows) = tabulated(journey, physical);
    let units = if physical.is_some() { "km, km/s, days" } else { "nondimensional" };
    let conventions = Conventions { units, ..conventions(journey, system) };
    let fill = |row: &mut Row, index: Option<usize>| {
        let index = index.unwrap_or_default();
        let (time, _) = journey.states[index];
        let part = journey.parts.iter().find(|part| (part.times[0]..=part.times[1]).contains(&time));
        row.put_all(&columns, rows[index]);
        row.text("part", &part.map_or_else(|| "neck".into(), |part| part.via.to_string()));
        row.put("energy", journey.energy);
        row.put("jacobi", journey.jacobi);
        row.conventions(journey.mass_ratio, journey.frame, &conventions);
    };
    table(0..rows.len(), fill, writer)
}

pub(super) fn oem(
    journey: &Journey,
    system: &System,
    labels: &oem::Labels,
    writer: &mut dyn Write,
) -> io::Result<()> {
    let rows = flight_rows(&journey.states, None);
    let flight = oem::Idealized {
        system,
        frame: journey.frame,
        name: format!("{}-TO-{} JOURNEY", journey.scenario.from, journey.scenario.to),
        summary: format!("Energy h = {:?}, Jacobi constant C = -2h = {:?}.", journey.energy, journey.jacobi),
        link: &journey.link,
        segments: vec![&rows],
    };
    oem::idealized(&flight, labels, writer)
}
