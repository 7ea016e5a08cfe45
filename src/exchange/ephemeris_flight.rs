//! The files of a trajectory in the real sky.
//!
//! Each holds true states along the axes of the ICRF, and says which forces they obey, so that another tool can fly them.

use super::csv_out::{Row, table};
use super::json::{merged, with_list};
use super::oem;
use crate::ephemeris::{GM_EARTH, GM_MOON, GM_SUN, TimeSystem};
use crate::scenario::EphemerisFlight;
use serde_json::json;
use std::io::{self, Write};

const FORCES: &str =
    "the Sun, the Earth and the Moon as point masses, at the positions of JPL's ephemeris DE421";
/// Seconds of TDB since the departure, then the state.
const COLUMNS: [&str; 7] = ["t_s", "x_km", "y_km", "z_km", "vx_km_s", "vy_km_s", "vz_km_s"];

/// Each row with its leg, from 1.
fn rows(flight: &EphemerisFlight) -> impl Iterator<Item = ([f64; 7], u8)> {
    let legs = flight.segments.iter().zip(1..);
    legs.flat_map(|(rows, leg)| {
        rows.iter().map(move |&(time, [x, y, z, vx, vy, vz])| ([time, x, y, z, vx, vy, vz], leg))
    })
}

pub(super) fn json(flight: &EphemerisFlight, writer: &mut dyn Write) -> io::Result<()> {
    let head = merged([
        serde_json::to_value(flight),
        Ok(json!({
            "model": "ephemeris", "frame": "ICRF", "forces": FORCES,
            "gm_km3_s2": { "sun": GM_SUN, "earth": GM_EARTH, "moon": GM_MOON },
            "message": flight.message(), "columns": COLUMNS,
            "first_after_burn": flight.burn.as_ref().map(|_| flight.segments[0].len()),
        })),
    ])?;
    with_list(head, "states", rows(flight).map(|(row, _)| row), writer)
}

pub(super) fn csv(
    flight: &EphemerisFlight,
    time_system: TimeSystem,
    writer: &mut dyn Write,
) -> io::Result<()> {
    let fill = |row: &mut Row, item: Option<([f64; 7], u8)>| {
        let (values, leg) = item.unwrap_or_default();
        row.text("date", &flight.epoch.after(values[0]).spell(time_system));
        row.put_all(COLUMNS, values);
        row.put("leg", leg);
        row.put_all(
            ["time_system", "frame", "center", "model", "link"],
            [&flight.time_system, "ICRF", flight.center, "ephemeris", &flight.link],
        );
    };
    table(rows(flight), fill, writer)
}

pub(super) fn oem(flight: &EphemerisFlight, labels: &oem::Labels, writer: &mut dyn Write) -> io::Result<()> {
    let mut comments = vec![
        format!("Force model: {FORCES}."),
        format!("GM in km**3/s**2: Sun {GM_SUN}, Earth {GM_EARTH}, Moon {GM_MOON}."),
        "Left out: the planets, the shapes of the bodies, the pressure of sunlight, relativity.".into(),
    ];
    comments.extend(flight.message().split_inclusive(". ").map(|sentence| sentence.trim_end().into()));
    comments.push(format!("Link: {}", flight.link));
    let (name, center) = (flight.name.clone(), flight.center.to_uppercase());
    oem::write(
        &oem::Message { comments, name, center, epoch: flight.epoch, segments: flight.segments.clone() },
        labels,
        writer,
    )
}
