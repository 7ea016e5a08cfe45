//! A trajectory as a CCSDS Orbit Ephemeris Message (CCSDS 502.0-B-2), in its text form.
//!
//! That is the standard by which mission tools exchange trajectories. It wants dated states in axes that do not turn,
//! so the rotating frame is undone here.

use super::conventions::{Flown, Physical};
use crate::ephemeris::{Date, TimeSystem, TypedDate};
use crate::error::{Result, require};
use crate::model::{Frame, System};
use crate::text::quoted;
use std::io::{self, Write};

/// The standard's limit, in characters.
const LONGEST_LINE: usize = 254;
/// A year has four digits in this format. This is the end of 9999, from J2000.
const LAST_SECOND: f64 = 252_455_572_799.0;
const J2000: &str = "2000-01-01T12:00:00";

/// The issue of the standard that a file follows.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum OemVersion {
    /// The only one that GMAT reads.
    V1,
    /// That of CCSDS 502.0-B-2.
    #[default]
    V2,
}

pub(super) fn epoch(text: Option<&str>) -> Result<TypedDate> {
    TypedDate::read(text.unwrap_or(J2000))
}

/// A body's name, which goes into a line of the file and so must be plain.
pub(super) fn center_name(text: &str) -> Result<String> {
    let name = text.trim().to_uppercase();
    let is_plain = name.chars().all(|c| c.is_ascii_alphanumeric() || " -/()".contains(c));
    require!(
        is_plain && (1..=60).contains(&name.len()),
        "center-name {} is no body's name: give up to 60 letters and digits, such as CHARON",
        quoted(text)
    );
    Ok(name)
}

/// What the file says besides the trajectory. The fields are those of an `Export`.
pub(super) struct Labels<'a> {
    pub epoch: Option<&'a str>,
    pub center_name: Option<&'a str>,
    pub created_s: i64,
    pub version: OemVersion,
    pub time_system: TimeSystem,
}

/// A flight in the circular problem.
pub(super) struct Idealized<'a> {
    pub system: &'a System,
    pub frame: Frame,
    pub name: String,
    /// A sentence on its energy or its burn.
    pub summary: String,
    pub link: &'a str,
    /// Rows of a nondimensional time and state. A burn lies between two segments.
    pub segments: Vec<&'a [[f64; 7]]>,
}

/// What a file holds.
pub(super) struct Message {
    pub comments: Vec<String>,
    pub name: String,
    pub center: String,
    pub epoch: Date,
    /// Seconds from the epoch, and states in km and km/s.
    pub segments: Vec<Vec<(f64, [f64; 6])>>,
}

pub(super) fn trajectory(flown: &Flown, labels: &Labels, writer: &mut dyn Write) -> io::Result<()> {
    let Flown { set, system, rows, conventions, .. } = flown;
    let flight = Idealized {
        system,
        frame: set.frame,
        name: format!("{}-TO-{} CONNECTION", set.from, set.to),
        summary: format!(
            "Energy h = {:?}, Jacobi constant {:?}; {}.",
            set.energy, set.jacobi, conventions.jacobi_convention
        ),
        link: &conventions.link,
        segments: vec![rows],
    };
    idealized(&flight, labels, writer)
}

pub(super) fn idealized(flight: &Idealized, labels: &Labels, writer: &mut dyn Write) -> io::Result<()> {
    let unit = Physical::of(flight.system, "format oem").map_err(io::Error::other)?;
    let epoch = epoch(labels.epoch).map_err(io::Error::other)?.label(labels.time_system);
    let (center, is_stand_in) = center(flight.system, labels.center_name).map_err(io::Error::other)?;
    let dated =
        |&[time, state @ ..]: &[f64; 7]| (time * unit.seconds, unit.state(inertial(flight, time, state)));
    let segments = flight.segments.iter().map(|rows| rows.iter().map(dated).collect()).collect();
    let message = Message {
        comments: comments(flight, unit, is_stand_in),
        name: flight.name.clone(),
        center,
        epoch,
        segments,
    };
    write(&message, labels, writer)
}

pub(super) fn write(
    Message { comments, name, center, epoch, segments }: &Message,
    labels: &Labels,
    writer: &mut dyn Write,
) -> io::Result<()> {
    let created_s = if labels.created_s == 0 { now_s() } else { labels.created_s };
    let (created, time_system) = (Date::spell_unix(created_s), labels.time_system);
    let end = segments.iter().flatten().last().map_or(0.0, |(seconds, _)| *seconds);
    if epoch.seconds() + end > LAST_SECOND {
        return Err(io::Error::other("the flight ends after the year 9999"));
    }
    writeln!(writer, "CCSDS_OEM_VERS = {}", if labels.version == OemVersion::V1 { "1.0" } else { "2.0" })?;
    for comment in comments {
        // Comments are ASCII, so they can be broken anywhere.
        for part in comment.as_bytes().chunks(LONGEST_LINE - "COMMENT ".len()) {
            writeln!(writer, "COMMENT {}", String::from_utf8_lossy(part))?;
        }
    }
    writeln!(writer, "CREATION_DATE = {created}\nORIGINATOR = HETEROCLINIC")?;
    for rows in segments {
        let mut rows: Vec<_> =
            rows.iter().map(|(seconds, state)| (epoch.after(*seconds).spell(time_system), state)).collect();
        rows.dedup_by(|(date, _), (previous, _)| date == previous);
        // A burn right at an orbit leaves a leg with no length.
        let [(first, _), .., (last, _)] = &rows[..] else { continue };
        write!(
            writer,
            "
META_START
OBJECT_NAME = {name}
OBJECT_ID = UNKNOWN
CENTER_NAME = {center}
REF_FRAME = ICRF
TIME_SYSTEM = {time_system}
START_TIME = {first}
STOP_TIME = {last}
INTERPOLATION = LAGRANGE
INTERPOLATION_DEGREE = {}
META_STOP

",
            (rows.len() - 1).min(7)
        )?;
        for (date, [x, y, z, vx, vy, vz]) in &rows {
            // The standard allows sixteen digits.
            writeln!(writer, "{date} {x:.15e} {y:.15e} {z:.15e} {vx:.15e} {vy:.15e} {vz:.15e}")?;
        }
    }
    Ok(())
}

/// The name for the origin, and whether it only stands in. Readers refuse a name that is no real body's.
fn center(system: &System, given: Option<&str>) -> Result<(String, bool)> {
    if let Some(name) = given {
        return Ok((center_name(name)?, false));
    }
    let named = System::named_near(system.mass_ratio());
    let [_, small] = named.unwrap_or(&System::EARTH_MOON).body_names();
    Ok((small.to_uppercase(), named.is_none()))
}

fn comments(
    Idealized { system, summary, link, .. }: &Idealized,
    unit: Physical,
    has_stand_in: bool,
) -> Vec<String> {
    let [large, small] = system.body_names().map(|name| name.to_uppercase());
    let model =
        if system.is_hill() { "Hill's problem" } else { "the circular restricted three-body problem" };
    let mut comments = vec![
        format!("This is no ephemeris trajectory: it solves {model}."),
        "The bodies' idealized circular orbit lies in the xy plane of the frame, counterclockwise about +z."
            .into(),
        format!(
            "At START_TIME the line from {large} to {small} points along +x. That is not where they really are."
        ),
        format!("Origin: the center of {small}. The axes do not rotate. Units: km and km/s."),
        format!(
            "Mass ratio {:?}, unit of length {:?} km, unit of time {:?} s.",
            system.mass_ratio(),
            unit.km,
            unit.seconds
        ),
        summary.clone(),
    ];
    if has_stand_in {
        comments.push("CENTER_NAME is only a stand-in that readers know: the small body has no name.".into());
    }
    comments.push(format!("Link: {link}"));
    comments
}

/// A state relative to the small body, in axes that do not turn.
fn inertial(Idealized { frame, system, .. }: &Idealized, time: f64, state: [f64; 6]) -> [f64; 6] {
    // Local momenta are that velocity already. Half a turn more than the time points the paper's axes as the comments say.
    let local = system.to_local(frame.to_paper_state(state)) * system.scale();
    let (sin, cos) = time.sin_cos();
    let turned =
        |i: usize| [sin * local[i + 1] - cos * local[i], -sin * local[i] - cos * local[i + 1], local[i + 2]];
    let ([x, y, z], [vx, vy, vz]) = (turned(0), turned(3));
    [x, y, z, vx, vy, vz]
}

/// WebAssembly has no clock of its own, so there the front end gives the time.
fn now_s() -> i64 {
    if cfg!(target_arch = "wasm32") {
        return 0;
    }
    std::time::UNIX_EPOCH.elapsed().map_or(0, |since| since.as_secs() as i64)
}
