//! The files of an itinerary, whatever its kind and its model: one writer for each format.
//!
//! In the real sky each holds true states along the axes of the ICRF, and says which forces they obey, so that another tool can
//! fly them. The layouts are in `docs/formats.md`.

use super::conventions::{Conventions, Physical, state_names};
use super::csv_out::{Row, table};
use super::json::{merged, with_list};
use super::oem;
use crate::ephemeris::{GM_EARTH, GM_MOON, GM_SUN};
use crate::error::{Result, require};
use crate::itinerary::{Axes, Burn, Itinerary, Model, Part};
use crate::model::{Frame, System};
use crate::scenario::{ConnectionSet, Export, Format, center_name};
use crate::text::{check_range, listed};
use serde_json::{Value, json};
use std::io::{self, Write};

const FORCES: &str =
    "the Sun, the Earth and the Moon as point masses, at the positions of JPL's ephemeris DE421";

pub(super) fn write(itinerary: &Itinerary, export: &Export, writer: &mut dyn Write) -> io::Result<()> {
    let table = || FlightTable::new(itinerary, export).map_err(io::Error::other);
    match export.format {
        Format::Json => table()?.json(writer),
        Format::Csv => table()?.csv(writer),
        Format::Oem => oem::write(&oem_message(itinerary, export).map_err(io::Error::other)?, export, writer),
    }
}

/// An itinerary as columns and rows.
struct FlightTable<'a> {
    itinerary: &'a Itinerary,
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
        let physical = match &itinerary.model {
            Model::Circular { system, .. } => Physical::asked_by(export, system)?,
            Model::Ephemeris { .. } => None,
        };
        let (time, state) = match (&itinerary.model, physical) {
            (Model::Circular { frame, .. }, None) => ("t", state_names(*frame).map(String::from)),
            (Model::Circular { frame, .. }, Some(_)) => ("t_days", Physical::state_names(*frame)),
            (Model::Ephemeris { .. }, _) => ("t_s", Physical::state_names(Frame::Jpl)),
        };
        let further = &itinerary.description.columns;
        let (suffix, length) = physical.map_or(("", 1.0), |unit| ("_km", unit.km));
        let mut columns = [&[time.into()][..], &state].concat();
        columns.extend(further.iter().map(|column| format!("{}{suffix}", column.name)));

        let mut table = Self { itinerary, physical, columns, rows: Vec::new() };
        for (coast, leg) in itinerary.coasts.iter().zip(1..) {
            for &(time, state) in coast {
                let mut values = [&[table.time(time)][..], &table.state(state)].concat();
                values.extend(
                    further.iter().filter_map(|column| Some(column.values.get(table.rows.len())? * length)),
                );
                table.rows.push(FlightRow { time, leg, values });
            }
        }
        Ok(table)
    }

    fn time(&self, time: f64) -> f64 {
        self.physical.map_or(time, |unit| unit.days(time))
    }

    fn state(&self, state: [f64; 6]) -> [f64; 6] {
        self.physical.map_or(state, |unit| unit.state(state))
    }

    fn conventions(&self, system: &System) -> Conventions {
        let units = if self.physical.is_some() { "km, km/s, days" } else { "nondimensional" };
        Conventions { units, ..Conventions::new(system, self.itinerary.link().into()) }
    }

    fn json(&self, writer: &mut dyn Write) -> io::Result<()> {
        let Self { itinerary, columns, rows, .. } = self;
        let burns = itinerary.burns();
        let of_model = match &itinerary.model {
            Model::Circular { system, frame } => {
                let mut conventions = self.conventions(system);
                // Version 1 of the format words the units in two ways.
                if burns.is_empty() {
                    conventions.units = Conventions::MIXED_UNITS;
                }
                merged([json!({ "frame": frame, "mass_ratio": system.mass_ratio() }), json!(conventions)])
                    .into()
            }
            Model::Ephemeris { .. } => json!({
                "model": "ephemeris", "frame": "ICRF", "forces": FORCES, "message": itinerary.message(),
                "gm_km3_s2": { "sun": GM_SUN, "earth": GM_EARTH, "moon": GM_MOON },
            }),
        };
        let burn = |burn: &Burn| {
            let size = itinerary.model.speed_m_s().map(|unit| burn.size() * unit);
            json!({ "time": self.time(burn.time), "before": self.state(burn.before), "after": self.state(burn.after), "delta_v_m_s": size })
        };
        let part = |part: &Part| Part { times: part.times.map(|time| self.time(time)), ..part.clone() };
        let mut head = merged([
            json!({ "format_version": ConnectionSet::FORMAT_VERSION }),
            of_model,
            json!({
                "parts": itinerary.parts.iter().map(part).collect::<Vec<Part>>(),
                "burns": burns.iter().map(burn).collect::<Vec<Value>>(),
                "delta_v_m_s": itinerary.delta_v_m_s(),
                "first_after_burn": rows.iter().position(|row| row.leg > 1),
            }),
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
            match &itinerary.model {
                Model::Circular { system, frame } => {
                    row.put_all(columns, values);
                    if itinerary.coasts.len() > 1 {
                        row.put("leg", leg);
                    }
                    if itinerary.parts.len() > 1 {
                        row.put("part", itinerary.part_at(*time).map(|part| &part.name));
                    }
                    for (name, value) in &itinerary.description.cells {
                        row.put(name, value);
                    }
                    row.conventions(system.mass_ratio(), *frame, &conventions);
                }
                Model::Ephemeris { sky, clock } => {
                    row.text("date", &sky.epoch.after(*time).spell(*clock));
                    row.put_all(columns, values);
                    row.put("leg", leg);
                    row.put_all(
                        ["time_system", "frame", "center", "model", "link"],
                        [&clock.to_string(), "ICRF", sky.bodies.center(), "ephemeris", itinerary.link()],
                    );
                }
            }
        };
        table(rows.iter(), fill, writer)
    }
}

/// OEM wants dated states in axes that do not turn, so an ideal flight's turning frame is undone.
fn oem_message(itinerary: &Itinerary, export: &Export) -> Result<oem::Message> {
    let Itinerary { model, coasts, description, .. } = itinerary;
    let name = description.name.clone();
    let mut message = match model {
        Model::Ephemeris { sky, clock } => {
            let mut comments = vec![
                format!("Force model: {FORCES}."),
                format!("GM in km**3/s**2: Sun {GM_SUN}, Earth {GM_EARTH}, Moon {GM_MOON}."),
                "Left out: the planets, the shapes of the bodies, the pressure of sunlight, relativity."
                    .into(),
            ];
            comments.extend(description.story.clone());
            let center = sky.bodies.center().to_uppercase();
            oem::Message { comments, name, center, epoch: sky.epoch, clock: *clock, segments: coasts.clone() }
        }
        Model::Circular { system, .. } => {
            let unit = Physical::of(system, "format oem")?;
            // Readers refuse a name that is no real body's.
            let named = System::named_near(system.mass_ratio());
            let [large, small] = named.unwrap_or(&System::EARTH_MOON).body_names();
            let center = center_name(export.center_name.as_ref().unwrap_or(&small))?;
            let is_around_large = named.is_some() && center.eq_ignore_ascii_case(&large);
            let epoch = export.date()?;
            // A later leg has another START_TIME.
            let start = export.leg.map_or_else(|| "START_TIME".into(), |_| epoch.spell(export.time_system));
            let mut comments = ideal_comments(system, unit, &start, is_around_large);
            comments.push(description.comment.clone());
            if named.is_none() && export.center_name.is_none() {
                comments.push(
                    "CENTER_NAME is only a stand-in that readers know: the small body has no name.".into(),
                );
            }
            let dated = |&(time, state): &(f64, [f64; 6])| {
                let state = model.along(Axes::Inertial, (time, state));
                (
                    time * unit.seconds,
                    unit.state(if is_around_large { from_large_body(time, state) } else { state }),
                )
            };
            let segments = coasts.iter().map(|coast| coast.iter().map(dated).collect()).collect();
            oem::Message { comments, name, center, epoch, clock: export.time_system, segments }
        }
    };
    if let Some(leg) = export.leg {
        check_range("leg", leg, [1, coasts.len()])?;
        let takes_time = |leg: &usize| {
            let states = &message.segments[leg - 1];
            states[states.len() - 1].0 - states[0].0 >= 2e-6
        };
        let others: Vec<String> = (1..=coasts.len()).filter(takes_time).map(|leg| leg.to_string()).collect();
        require!(
            takes_time(&leg),
            "leg {leg} takes no time, since its burn is right at an orbit: take another. It counts the coasts before and after each burn, and those that take time are {}",
            if others.is_empty() { "none".into() } else { listed(&others) }
        );
        let alone = message.segments.swap_remove(leg - 1);
        message.segments = vec![alone];
        message.comments.push(format!("This file holds only segment {leg} of {}.", coasts.len()));
    }
    message.comments.push(format!("Link: {}", description.link));
    Ok(message)
}

/// A nondimensional state around the small body, as seen from the large one. That is a unit away, toward −x at time 0.
fn from_large_body(time: f64, [x, y, z, vx, vy, vz]: [f64; 6]) -> [f64; 6] {
    let (sin, cos) = time.sin_cos();
    [x + cos, y + sin, z, vx - sin, vy + cos, vz]
}

fn ideal_comments(
    system: &System,
    Physical { km, seconds }: Physical,
    start: &str,
    is_around_large: bool,
) -> Vec<String> {
    let [large, small] = system.body_names().map(|name| name.to_uppercase());
    let origin = if is_around_large { &large } else { &small };
    let problem =
        if system.is_hill() { "Hill's problem" } else { "the circular restricted three-body problem" };
    vec![
        format!("This is no ephemeris trajectory: it solves {problem}."),
        "The bodies' idealized circular orbit lies in the xy plane of the frame, counterclockwise about +z."
            .into(),
        format!(
            "At {start} the line from {large} to {small} points along +x. That is not where they really are."
        ),
        format!("Origin: the center of {origin}. The axes do not rotate. Units: km and km/s."),
        format!(
            "Mass ratio {:?}, unit of length {km:?} km, unit of time {seconds:?} s.",
            system.mass_ratio()
        ),
    ]
}
