//! The CSV files. A comment line would trip pandas and spreadsheets, so what holds for the whole file is repeated in
//! its last columns.

use super::conventions::{Conventions, ListStyle, Physical, state_names};
use crate::model::Frame;
use crate::scenario::{Atlas, AtlasFamily, AtlasSample, Connection, ConnectionSet, Property};
use serde::Serialize;
use serde_json::Value;
use std::fmt::Display;
use std::io::{self, Write};

pub(super) const ENDS: [&str; 2] = ["departure", "arrival"];

/// Only a set around the large body has these.
pub(super) const KEPLER_COLUMNS: [&str; 5] =
    ["resonance_craft", "resonance_body", "semimajor_axis", "eccentricity", "inclination_deg"];

/// The cells of one row. Only the first row's names are spelled out.
pub(super) struct Row {
    names: Option<Vec<String>>,
    cells: csv::ByteRecord,
}

impl Row {
    pub fn text(&mut self, name: impl Display, cell: &str) {
        if let Some(names) = &mut self.names {
            names.push(name.to_string());
        }
        self.cells.push_field(cell.as_bytes());
    }

    pub fn put_all(
        &mut self,
        names: impl IntoIterator<Item = impl Display>,
        values: impl IntoIterator<Item = impl Serialize>,
    ) {
        for (name, value) in names.into_iter().zip(values) {
            self.put(name, value);
        }
    }

    /// A number, a flag or one of our own words, spelled as in JSON; nothing for `None`.
    pub fn put(&mut self, name: impl Display, value: impl Serialize) {
        match serde_json::to_value(value).unwrap_or_default() {
            Value::Null => self.text(name, ""),
            Value::String(text) => self.text(name, &text),
            other => self.text(name, &other.to_string()),
        }
    }

    pub fn conventions(&mut self, mass_ratio: f64, frame: Frame, conventions: &Conventions) {
        self.put("mass_ratio", mass_ratio);
        self.put("frame", frame);
        self.text("origin", conventions.origin);
        self.text("units", conventions.units);
        self.put("length_unit_km", conventions.length_unit_km);
        self.put("time_unit_s", conventions.time_unit_s);
        self.text("link", &conventions.link);
    }
}

/// Writes a row for each item. `fill` is first given `None`, for the header.
pub(super) fn table<T>(
    items: impl Iterator<Item = T>,
    fill: impl Fn(&mut Row, Option<T>),
    writer: &mut dyn Write,
) -> io::Result<()> {
    // The writer's own error would hide the kind of a closed pipe.
    let cause = |error: csv::Error| match error.into_kind() {
        csv::ErrorKind::Io(cause) => cause,
        other => io::Error::other(format!("{other:?}")),
    };
    let mut csv = csv::Writer::from_writer(writer);
    let mut row = Row { names: Some(Vec::new()), cells: Default::default() };
    // The version is one digit, so as the last column it shows whether a file was cut off.
    let fill = |row: &mut Row, item: Option<T>| {
        fill(row, item);
        row.put("format_version", ConnectionSet::FORMAT_VERSION);
    };
    fill(&mut row, None);
    csv.write_record(row.names.take().unwrap_or_default()).map_err(cause)?;
    for item in items {
        row.cells.clear();
        fill(&mut row, Some(item));
        csv.write_byte_record(&row.cells).map_err(cause)?;
    }
    csv.flush()
}

pub(super) fn set(set: &ConnectionSet, style: &ListStyle, writer: &mut dyn Write) -> io::Result<()> {
    let has_pieces = set.connections.iter().any(|one| one.piece.is_some());
    let fill = |row: &mut Row, one: Option<&Connection>| {
        row.put("planar", one.map(|one| one.planar));
        let state = one.map(|one| one.last_crossing).unwrap_or_default();
        row.put_all(state_names(set.frame), state);
        let [time, distance, height] =
            one.map(|one| [one.time_of_flight, one.min_distance, one.max_z]).unwrap_or_default();
        row.put_all(["time_of_flight", "min_distance", "max_z"], [time, distance, height]);
        if let Some(unit) = style.physical {
            row.put_all(Physical::state_names(set.frame), unit.state(state));
            row.put("time_of_flight_days", unit.days(time));
            row.put("min_distance_km", distance * unit.km);
            row.put("max_z_km", height * unit.km);
        }
        row.put("residual", one.map(|one| one.residual));
        row.put("error_estimate", one.map(|one| one.error_estimate));
        for (side, end) in ENDS.into_iter().enumerate() {
            let (s, orbit) =
                one.map_or((None, None), |one| ([one.departure, one.arrival][side], one.orbits()[side]));
            for i in 0..4 {
                row.put(format_args!("{end}_s{}", i + 1), s.map(|s| s[i]));
            }
            row.put(format_args!("{end}_family"), orbit.map(|orbit| orbit.family));
            for (i, axis) in ["x", "y", "z"].into_iter().enumerate() {
                row.put(format_args!("{end}_{axis}_amplitude"), orbit.map(|orbit| orbit.amplitudes[i]));
                let in_km = orbit.and_then(|orbit| Some(orbit.amplitudes_km?[i]));
                row.put(format_args!("{end}_{axis}_amplitude_km"), in_km);
            }
        }
        row.put_all(["energy", "jacobi"], [set.energy, set.jacobi]);
        row.put("crossings", one.and_then(|one| one.crossings).unwrap_or(set.crossings));
        row.put("status", set.status);
        row.conventions(set.mass_ratio, set.frame, &style.conventions);
        // These come late, so that the values in a file of the first release keep their places.
        for (side, end) in ENDS.into_iter().enumerate() {
            let rotation = one.and_then(|one| one.orbits()[side]?.rotation_number);
            row.put(format_args!("{end}_rotation_number"), rotation);
        }
        row.put("exact", one.map(|one| one.exact));
        if !set.scenario.via.is_near() {
            let orbit = one.and_then(|one| one.large_body_orbit);
            // A spreadsheet would take 3:2 for a time of day.
            let [craft, body, elements @ ..] = KEPLER_COLUMNS;
            row.put(craft, orbit.map(|orbit| orbit.resonance.craft));
            row.put(body, orbit.map(|orbit| orbit.resonance.body));
            let values = orbit.map(|orbit| [orbit.semimajor_axis, orbit.eccentricity, orbit.inclination_deg]);
            row.put_all(elements, [0, 1, 2].map(|i| values.map(|values| values[i])));
        }
        if has_pieces {
            row.put("piece", one.and_then(|one| one.piece));
        }
    };
    table(set.connections.iter(), fill, writer)
}

pub(super) fn atlas(atlas: &Atlas, style: &ListStyle, writer: &mut dyn Write) -> io::Result<()> {
    let samples =
        atlas.families.iter().flat_map(|family| family.samples.iter().map(move |sample| (family, sample)));
    let fill = |row: &mut Row, item: Option<(&AtlasFamily, &AtlasSample)>| {
        let (family, sample) = item.unzip();
        row.put("crossings", family.map(|family| family.crossings));
        row.put("born", family.map(|family| family.born));
        row.put("meets_keep_out", family.map(|family| family.meets_keep_out));
        row.put("energy", sample.map(|sample| sample.energy));
        row.put("status", sample.map(|sample| sample.status));
        let days = style.physical.map(|unit| ("_days", unit.days(1.0)));
        let km = style.physical.map(|unit| ("_km", unit.km));
        let ranges = [
            ("time_of_flight", Property::TimeOfFlight, days),
            ("min_distance", Property::ClosestApproach, km),
            ("max_z", Property::ZAmplitude, km),
        ];
        for (name, property, unit) in ranges {
            let (suffix, size) = unit.unwrap_or(("", 1.0));
            let [least, greatest] = sample.map(|sample| sample.range(property)).unwrap_or_default();
            row.put(format_args!("least_{name}{suffix}"), least * size);
            row.put(format_args!("greatest_{name}{suffix}"), greatest * size);
        }
        row.conventions(atlas.mass_ratio, atlas.scenario.frame, &style.conventions);
    };
    table(samples, fill, writer)
}
