//! A trajectory as a CCSDS Orbit Ephemeris Message (CCSDS 502.0-B-2), in its text form.
//!
//! That is the standard by which mission tools exchange trajectories. Dated states along the axes of the ICRF go in.
//! Version 1.0 is written for GMAT, whose reader takes no other axes than EME2000's.

use crate::ephemeris::{Date, TimeSystem};
use crate::itinerary::{INTERPOLATION_DEGREE, TimedState};
use crate::scenario::{Export, OemVersion};
use crate::text::in_ascii;
use nalgebra::{Rotation3, Vector3};
use std::io::{self, Write};

/// The standard's limit, in characters.
pub(super) const LONGEST_LINE: usize = 254;
/// A year has four digits in this format. This is the end of 9999, from J2000.
const LAST_SECOND: f64 = 252_455_572_799.0;
/// The frame bias of IAU 2000 in milliarcseconds: the offsets ξ₀ and η₀ of the pole of J2000, and dα₀ of its equinox.
const FRAME_BIAS_MAS: [f64; 3] = [-16.617_14, -6.819_2, -14.6];

/// What a file holds.
pub(super) struct Message {
    pub comments: Vec<String>,
    pub name: String,
    pub center: String,
    pub epoch: Date,
    pub clock: TimeSystem,
    /// Seconds from the epoch, and states in km and km/s.
    pub segments: Vec<Vec<TimedState>>,
    /// Whether those may be spaced in any way, so that only a cubic between each two is safe.
    pub is_uneven: bool,
}

pub(super) fn write(message: &Message, export: &Export, writer: &mut dyn Write) -> io::Result<()> {
    let Message { comments, name, center, epoch, clock, segments, is_uneven } = message;
    let created = Date::spell_unix(if export.created_s == 0 { now_s() } else { export.created_s });
    let end = segments.iter().flatten().last().map_or(0.0, |(seconds, _)| *seconds);
    if epoch.seconds() + end > LAST_SECOND {
        return Err(io::Error::other("the flight ends after the year 9999"));
    }
    let is_first_version = export.oem_version == OemVersion::V1;
    let (version, frame) = if is_first_version { ("1.0", "EME2000") } else { ("2.0", "ICRF") };
    writeln!(writer, "CCSDS_OEM_VERS = {version}")?;
    for comment in comments {
        for part in in_ascii(comment).as_bytes().chunks(LONGEST_LINE - "COMMENT ".len()) {
            writeln!(writer, "COMMENT {}", String::from_utf8_lossy(part))?;
        }
    }
    if is_first_version {
        writeln!(
            writer,
            "COMMENT The states were computed in the ICRF, and turned to EME2000 by the frame bias of IAU 2000."
        )?;
    }
    writeln!(writer, "CREATION_DATE = {created}\nORIGINATOR = HETEROCLINIC")?;
    for rows in segments {
        let mut rows: Vec<_> =
            rows.iter().map(|(seconds, state)| (epoch.after(*seconds).spell(*clock), state)).collect();
        rows.dedup_by(|(date, _), (previous, _)| date == previous);
        // A burn right at an orbit leaves a leg with no length.
        let [(first, _), .., (last, _)] = &rows[..] else { continue };
        let (method, degree) = if *is_uneven {
            ("HERMITE", 3)
        } else {
            ("LAGRANGE", (rows.len() - 1).min(INTERPOLATION_DEGREE))
        };
        write!(
            writer,
            "
META_START
OBJECT_NAME = {name}
OBJECT_ID = UNKNOWN
CENTER_NAME = {center}
REF_FRAME = {frame}
TIME_SYSTEM = {clock}
START_TIME = {first}
STOP_TIME = {last}
INTERPOLATION = {method}
INTERPOLATION_DEGREE = {degree}
META_STOP

"
        )?;
        for (date, &state) in rows.iter().cloned() {
            let [x, y, z, vx, vy, vz] = if is_first_version { turned(&frame_bias(), state) } else { state };
            // The standard allows sixteen digits.
            writeln!(writer, "{date} {x:.15e} {y:.15e} {z:.15e} {vx:.15e} {vy:.15e} {vz:.15e}")?;
        }
    }
    Ok(())
}

/// From the ICRF to EME2000. The axes differ by 23 milliarcseconds, which is 7 m at the distance of the Moon's L1 or L2.
pub(super) fn frame_bias() -> Rotation3<f64> {
    let [xi, eta, alpha] = FRAME_BIAS_MAS.map(|mas| (mas / 3.6e6).to_radians());
    Rotation3::new(Vector3::new(eta, -xi, -alpha))
}

pub(super) fn turned(turn: &Rotation3<f64>, state: [f64; 6]) -> [f64; 6] {
    let position = turn * Vector3::from_column_slice(&state[..3]);
    let velocity = turn * Vector3::from_column_slice(&state[3..]);
    [position.x, position.y, position.z, velocity.x, velocity.y, velocity.z]
}

/// WebAssembly has no clock of its own, so there the front end gives the time.
fn now_s() -> i64 {
    if cfg!(target_arch = "wasm32") {
        return 0;
    }
    std::time::UNIX_EPOCH.elapsed().map_or(0, |since| since.as_secs() as i64)
}
