//! A trajectory as a CCSDS Orbit Ephemeris Message (CCSDS 502.0-B-2), in its text form.
//!
//! That is the standard by which mission tools exchange trajectories. It wants dated states in axes that do not turn,
//! so the rotating frame is undone here.

use super::conventions::{Flown, Physical};
use crate::error::{Error, Result};
use crate::text::quoted;
use chrono::{DateTime, Datelike, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Timelike};
use std::io::{self, Write};

const J2000: &str = "2000-01-01T12:00:00";

/// A date, with or without its time.
pub(super) fn epoch(text: Option<&str>) -> Result<NaiveDateTime> {
    let text = text.unwrap_or(J2000);
    let plain = text.trim().trim_end_matches(['Z', 'z']);
    let (date, time) = plain.split_once(['T', 't', ' ']).unwrap_or((plain, "00:00:00"));
    let parsed = date.parse::<NaiveDate>().ok().zip(time.parse::<NaiveTime>().ok());
    // TDB has no leap seconds, and a year has four digits in this format.
    let valid = parsed
        .filter(|(date, time)| (1000..=9000).contains(&date.year()) && time.nanosecond() < 1_000_000_000);
    valid.map(|(date, time)| date.and_time(time)).ok_or_else(|| {
        Error::Input(format!(
            "epoch {} is not a date from the year 1000 to 9000: give one such as 2030-01-01T00:00:00",
            quoted(text)
        ))
    })
}

pub(super) fn trajectory(
    flown: &Flown,
    start: Option<&str>,
    created_s: i64,
    writer: &mut dyn Write,
) -> io::Result<()> {
    let Flown { set, system, conventions, rows, .. } = flown;
    let unit = Physical::of(system, "format oem").map_err(io::Error::other)?;
    let start = epoch(start).map_err(io::Error::other)?;
    let when = |time: f64| {
        let seconds = time * unit.seconds;
        let date = TimeDelta::new(seconds as i64, (seconds.fract() * 1e9) as u32)
            .and_then(|delta| start.checked_add_signed(delta));
        let date = date
            .filter(|date| date.year() <= 9999)
            .ok_or_else(|| io::Error::other("the flight ends after the year 9999"))?;
        Ok::<_, io::Error>(format!(
            "{}T{:02}:{:02}:{:02}.{:09}",
            date.date(),
            date.hour(),
            date.minute(),
            date.second(),
            date.nanosecond()
        ))
    };
    let (first, last) = (when(0.0)?, when(rows.last().map_or(0.0, |row| row[0]))?);
    let created = DateTime::from_timestamp(created_s, 0).unwrap_or_default().naive_utc();
    let ([large, small], (from, to)) =
        (system.body_names().map(|name| name.to_uppercase()), (set.from, set.to));
    let (mass_ratio, energy, jacobi) = (set.mass_ratio, set.energy, set.jacobi);
    let model =
        if system.is_hill() { "Hill's problem" } else { "the circular restricted three-body problem" };
    write!(
        writer,
        "CCSDS_OEM_VERS = 2.0
COMMENT This is no ephemeris trajectory: it solves {model}.
COMMENT The bodies' idealized circular orbit lies in the xy plane of the frame, counterclockwise about +z.
COMMENT At START_TIME the line from {large} to {small} points along +x. That is not where they really are.
COMMENT Origin: the center of {small}. The axes do not rotate. Units: km and km/s.
COMMENT Mass ratio {mass_ratio:?}, unit of length {:?} km, unit of time {:?} s.
COMMENT Energy h = {energy:?}, Jacobi constant {jacobi:?}; {}.
COMMENT Link: {}
CREATION_DATE = {created:?}
ORIGINATOR = HETEROCLINIC

META_START
OBJECT_NAME = {from}-TO-{to} CONNECTION
OBJECT_ID = UNKNOWN
CENTER_NAME = {small}
REF_FRAME = ICRF
TIME_SYSTEM = TDB
START_TIME = {first}
STOP_TIME = {last}
INTERPOLATION = LAGRANGE
INTERPOLATION_DEGREE = 7
META_STOP

",
        unit.km, unit.seconds, conventions.jacobi_convention, conventions.link
    )?;
    let mut previous = String::new();
    for &[time, a, b, c, d, e, f] in rows {
        // Local momenta are the velocity relative to the small body in axes that do not turn. Half a turn more than
        // the time points the paper's axes as the comment says.
        let local = system.to_local(set.frame.to_paper_state([a, b, c, d, e, f])) * system.scale();
        let (sin, cos) = time.sin_cos();
        let turned = |i: usize| {
            [sin * local[i + 1] - cos * local[i], -sin * local[i] - cos * local[i + 1], local[i + 2]]
        };
        let ([x, y, z], [vx, vy, vz]) = (turned(0), turned(3));
        let date = when(time)?;
        if date != previous {
            let [x, y, z, vx, vy, vz] = unit.state([x, y, z, vx, vy, vz]);
            writeln!(writer, "{date} {x:.16e} {y:.16e} {z:.16e} {vx:.16e} {vy:.16e} {vz:.16e}")?;
        }
        previous = date;
    }
    Ok(())
}
