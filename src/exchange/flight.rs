//! The files of an itinerary, whatever its kind and its model: one writer for each format.
//!
//! In the real sky each holds true states along the axes of the ICRF, and says which forces they obey, so that another tool can
//! fly them. The layouts are in `docs/formats.md`.

use super::conventions::{Conventions, Physical, state_names};
use super::csv_out::{Row, table};
use super::json::{merged, with_list};
use super::oem_message::oem_message;
use super::{forces, oem, spk};
use crate::ephemeris::{Sky, TimeSystem};
use crate::error::Result;
use crate::itinerary::{Axes, Burn, Column, Itinerary, Model, Part, Shadow, ShadowKind};
use crate::model::{Frame, System};
use crate::scenario::{ConnectionSet, Export, Format};
use serde_json::{Value, json};
use std::io::{self, Write};

pub(super) fn write(itinerary: &Itinerary, export: &Export, writer: &mut dyn Write) -> io::Result<()> {
    let table = || FlightTable::new(itinerary, export).map_err(io::Error::other);
    match export.format {
        Format::Json => table()?.json(writer),
        Format::Csv => table()?.csv(writer),
        Format::Oem => oem::write(&oem_message(itinerary, export).map_err(io::Error::other)?, export, writer),
        Format::Spk => writer.write_all(&spk::kernel(itinerary, export).map_err(io::Error::other)?),
    }
}

/// An itinerary as columns and rows.
struct FlightTable<'a> {
    itinerary: &'a Itinerary,
    /// The turning frame that it is given in. With none, it is along the axes of the ICRF.
    frame: Option<Frame>,
    /// The units that its own are converted to, if any.
    physical: Option<Physical>,
    columns: Vec<String>,
    rows: Vec<FlightRow>,
}

#[derive(Clone)]
struct FlightRow {
    /// In the itinerary's own unit.
    time: f64,
    /// Its coast, counted from 1.
    leg: usize,
    /// One for each column.
    values: Vec<f64>,
}

impl<'a> FlightTable<'a> {
    fn new(itinerary: &'a Itinerary, export: &Export) -> Result<Self> {
        let frame = match &itinerary.model {
            Model::Circular { frame, .. } => Some(*frame),
            Model::Ephemeris { .. } => itinerary.description.tracked.as_ref().map(|tracked| tracked.frame),
        };
        let physical = Physical::asked_by(export, itinerary.model.system())?.filter(|_| frame.is_some());
        let (time, state) = match (frame, physical) {
            (Some(frame), None) => ("t", state_names(frame).map(String::from)),
            (Some(frame), Some(_)) => ("t_days", Physical::state_names(frame)),
            (None, _) => ("t_s", Physical::state_names(Frame::Jpl)),
        };
        let further = &itinerary.description.columns;
        let km_in = |column: &Column| physical.filter(|_| column.is_length).map(|unit| unit.km);
        let mut columns = [&[time.into()][..], &state].concat();
        columns
            .extend(further.iter().map(|column| column.name.clone() + km_in(column).map_or("", |_| "_km")));

        let mut table = Self { itinerary, frame, physical, columns, rows: Vec::new() };
        for (coast, leg) in itinerary.coasts.iter().zip(1..) {
            for &(time, state) in coast {
                let mut values = [&[table.time(time)][..], &table.state(time, state)].concat();
                let value = |column: &Column| {
                    Some(column.values.get(table.rows.len())? * km_in(column).unwrap_or(1.0))
                };
                values.extend(further.iter().filter_map(value));
                table.rows.push(FlightRow { time, leg, values });
            }
        }
        Ok(table)
    }

    fn time(&self, time: f64) -> f64 {
        let time = match (&self.itinerary.model, self.frame) {
            (Model::Ephemeris { sky, .. }, Some(_)) => time / sky.seconds,
            _ => time,
        };
        self.physical.map_or(time, |unit| unit.days(time))
    }

    fn state(&self, time: f64, state: [f64; 6]) -> [f64; 6] {
        let state = match (&self.itinerary.model, self.frame) {
            (model @ Model::Ephemeris { .. }, Some(frame)) => {
                model.along(Axes::Turning(frame), (time, state))
            }
            _ => state,
        };
        self.physical.map_or(state, |unit| unit.state(state))
    }

    fn shadows(&self, sky: &Sky, clock: TimeSystem) -> Value {
        let span = |times: [f64; 2]| {
            let [start, end] = times.map(|time| sky.epoch.after(time).spell(clock));
            json!({ "start": start, "end": end, "times": times.map(|time| self.time(time)), "seconds": times[1] - times[0] })
        };
        let (mut eclipses, mut out_of_sight) = (Vec::new(), Vec::new());
        for &Shadow { kind, times, total, least_sunlight } in self.itinerary.shadows() {
            let body = json!({ "body": if kind == ShadowKind::EarthsShadow { "Earth" } else { "Moon" } });
            match kind {
                ShadowKind::OutOfSight => out_of_sight.push(merged([body, span(times)])),
                _ => eclipses.push(merged([
                    body,
                    span(times),
                    json!({ "total": total.map(span), "least_sunlight": least_sunlight }),
                ])),
            }
        }
        json!({ "eclipses": eclipses, "out_of_sight": out_of_sight })
    }

    fn conventions(&self, system: &System) -> Conventions {
        let units = if self.physical.is_some() { "km, km/s, days" } else { "nondimensional" };
        Conventions { units, ..Conventions::new(system, self.itinerary.link().into()) }
    }

    fn json(&self, writer: &mut dyn Write) -> io::Result<()> {
        let Self { itinerary, columns, rows, .. } = self;
        let burns = itinerary.burns();
        let of_model = match (&itinerary.model, self.frame) {
            (Model::Ephemeris { sky, .. }, None) => merged([
                json!({ "model": "ephemeris", "frame": "ICRF", "message": itinerary.message() }),
                forces::fields(sky),
            ]),
            (model, frame) => {
                let system = model.system();
                let mut conventions = self.conventions(system);
                // Version 1 of the format words the units in two ways.
                if burns.is_empty() {
                    conventions.units = Conventions::MIXED_UNITS;
                }
                merged([json!({ "frame": frame, "mass_ratio": system.mass_ratio() }), json!(conventions)])
            }
        };
        let shadows = match &itinerary.model {
            Model::Ephemeris { sky, clock } => self.shadows(sky, *clock),
            Model::Circular { .. } => Value::Null,
        };
        let burn = |burn: &Burn| {
            let size = itinerary.model.speed_m_s().map(|unit| burn.size() * unit);
            let [before, after] = [burn.before, burn.after].map(|state| self.state(burn.time, state));
            json!({ "time": self.time(burn.time), "before": before, "after": after, "delta_v_m_s": size })
        };
        let part = |part: &Part| Part { times: part.times.map(|time| self.time(time)), ..part.clone() };
        let mut head = merged([
            json!({ "format_version": ConnectionSet::FORMAT_VERSION }),
            of_model.into(),
            json!({
                "parts": itinerary.parts.iter().map(part).collect::<Vec<Part>>(),
                "burns": burns.iter().map(burn).collect::<Vec<Value>>(),
                "delta_v_m_s": itinerary.delta_v_m_s(),
                "first_after_burn": rows.iter().position(|row| row.leg > 1),
            }),
            shadows,
            itinerary.description.fields.clone(),
            json!({ "columns": columns }),
        ]);
        for (index, leg) in itinerary.legs().iter().enumerate() {
            head["legs"][index]["times"] = json!(leg.times.map(|times| times.map(|time| self.time(time))));
        }
        with_list(head, "states", rows.iter().map(|row| &row.values), writer)
    }

    fn csv(&self, writer: &mut dyn Write) -> io::Result<()> {
        let Self { itinerary, columns, rows, .. } = self;
        let conventions = self.conventions(itinerary.model.system());
        let for_header = FlightRow { time: 0.0, leg: 1, values: vec![0.0; columns.len()] };
        let fill = |row: &mut Row, item: Option<&FlightRow>| {
            let FlightRow { time, leg, values } = item.unwrap_or(&for_header);
            match (&itinerary.model, self.frame) {
                (model, Some(frame)) => {
                    row.put_all(columns, values);
                    if let Model::Ephemeris { sky, clock } = model {
                        row.text("date", &sky.epoch.after(*time).spell(*clock));
                        row.text("time_system", &clock.to_string());
                    }
                    if itinerary.coasts.len() > 1 {
                        row.put("leg", leg);
                    }
                    if itinerary.parts.len() > 1 {
                        row.put("part", itinerary.part_at(*time).map(|part| &part.name));
                    }
                    for (name, value) in &itinerary.description.cells {
                        row.put(name, value);
                    }
                    row.conventions(model.system().mass_ratio(), frame, &conventions);
                }
                (Model::Ephemeris { sky, clock }, None) => {
                    row.text("date", &sky.epoch.after(*time).spell(*clock));
                    row.put_all(columns, values);
                    row.put("leg", leg);
                    row.put_all(
                        ["time_system", "frame", "center", "model", "link"],
                        [&clock.to_string(), "ICRF", sky.bodies.center(), "ephemeris", itinerary.link()],
                    );
                }
                (Model::Circular { .. }, None) => {}
            }
        };
        table(rows.iter(), fill, writer)
    }
}
