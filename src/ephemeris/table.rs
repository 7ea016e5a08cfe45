//! Where the Sun, the Moon, Venus and Jupiter are, from 1995 to 2050: Chebyshev series refitted to JPL's ephemeris DE421.
//!
//! `xtask/fit_ephemeris.py` writes the file. After eight bytes that name it come the pieces of the Moon, the Sun, Venus, Jupiter and
//! the solar system's barycenter, and a CRC-32. A piece is x, y and z for each term in turn, as little-endian doubles, in km along the axes of the ICRF.
//!
//! DE421 is by W. M. Folkner, J. G. Williams and D. H. Boggs of the Jet Propulsion Laboratory (IPN Progress Report 42-178, 2009).

use crate::error::{Error, Result};
use nalgebra::Vector3;
use std::fmt;
use std::ops::RangeInclusive;
use std::sync::OnceLock;

const NAME: &[u8] = b"HETEPH02";
const DAY: f64 = 86_400.0;
/// In TDB seconds since J2000: from the start of 1995 to the end of 2050.
pub(crate) const SPAN: RangeInclusive<f64> = -1826.5 * DAY..=18_627.5 * DAY;
/// The pieces go on for some weeks more, to make a whole number of each.
pub(super) const DAYS: usize = 20_480;

/// How one body's path is cut into series.
struct Layout {
    days: usize,
    terms: usize,
    /// The terms in the file before its first.
    offset: usize,
}

impl Layout {
    /// The terms in the file up to its last.
    const fn end(&self) -> usize {
        self.offset + DAYS / self.days * self.terms
    }
}

/// It holds the Moon to 10 cm.
const MOON: Layout = Layout { days: 32, terms: 40, offset: 0 };
/// It holds the Sun to a few meters.
const SUN: Layout = Layout { days: 64, terms: 20, offset: MOON.end() };
/// These three are taken from the Sun, and hold to 300 m.
const VENUS: Layout = Layout { days: 128, terms: 20, offset: SUN.end() };
const JUPITER: Layout = Layout { days: 128, terms: 16, offset: VENUS.end() };
const BARYCENTER: Layout = Layout { days: 128, terms: 16, offset: JUPITER.end() };
const TERMS: usize = BARYCENTER.end();

/// A velocity is the difference of the positions so many seconds either way. It is good to eight digits.
const VELOCITY_STEP: f64 = 60.0;

static TABLE: OnceLock<Table> = OnceLock::new();

#[derive(PartialEq)]
pub(crate) struct Table(Vec<[f64; 3]>);

impl fmt::Debug for Table {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("DE421")
    }
}

/// Positions or velocities.
pub(crate) struct MoonAndSun {
    /// From the Earth.
    pub moon: Vector3<f64>,
    /// From the barycenter of the Earth and the Moon.
    pub sun: Vector3<f64>,
}

/// Takes the file's bytes. The page fetches them when they are first needed.
pub(crate) fn load(bytes: &[u8]) -> Result<&'static Table> {
    let is_whole = |(body, checksum): &(&[u8], &[u8; 4])| {
        body.len() == NAME.len() + 24 * TERMS
            && body.starts_with(NAME)
            && crc32fast::hash(body).to_le_bytes() == **checksum
    };
    let (body, _) = bytes
        .split_last_chunk()
        .filter(is_whole)
        .ok_or_else(|| Error::File("the table of the Sun and the Moon is cut off or altered".into()))?;
    let term = |bytes: &[u8]| std::array::from_fn(|axis| f64::from_le_bytes(bytes.as_chunks().0[axis]));
    Ok(TABLE.get_or_init(|| Table(body[NAME.len()..].chunks(24).map(term).collect())))
}

pub(crate) fn loaded() -> Result<&'static Table> {
    match TABLE.get() {
        Some(table) => Ok(table),
        #[cfg(not(target_arch = "wasm32"))]
        None => load(include_bytes!("de421.bin")),
        #[cfg(target_arch = "wasm32")]
        None => Err(Error::Failed("the table of the Sun and the Moon has not been loaded".into())),
    }
}

/// The velocity of what has a position so many seconds later.
pub(super) fn velocity_of(position: impl Fn(f64) -> Vector3<f64>) -> Vector3<f64> {
    (position(VELOCITY_STEP) - position(-VELOCITY_STEP)) / (2.0 * VELOCITY_STEP)
}

impl Table {
    /// In km, so many seconds `later` than some TDB seconds since J2000. Their sum would be rounded to 0.1 mm of the Moon's way, and a flight
    /// low over the Earth would feel that.
    pub fn positions(&self, seconds: f64, later: f64) -> MoonAndSun {
        MoonAndSun { moon: self.position(&MOON, seconds, later), sun: self.position(&SUN, seconds, later) }
    }

    /// Venus, from the Sun. The time is given as for [`Self::positions`].
    pub fn venus(&self, seconds: f64, later: f64) -> Vector3<f64> {
        self.position(&VENUS, seconds, later)
    }

    /// The barycenter of Jupiter and its moons, from the Sun. The time is given as for [`Self::positions`].
    pub fn jupiter(&self, seconds: f64, later: f64) -> Vector3<f64> {
        self.position(&JUPITER, seconds, later)
    }

    /// The solar system's barycenter, from the Sun. The time is given as for [`Self::positions`].
    pub fn barycenter(&self, seconds: f64, later: f64) -> Vector3<f64> {
        self.position(&BARYCENTER, seconds, later)
    }

    /// By Clenshaw's recurrence.
    fn position(&self, layout: &Layout, seconds: f64, later: f64) -> Vector3<f64> {
        let (terms, x) = self.piece(layout, seconds, later);
        let mut next = [0.0; 3];
        let mut after = [0.0; 3];
        for term in terms[1..].iter().rev() {
            for axis in 0..3 {
                let sum = term[axis] - after[axis] + 2.0 * x * next[axis];
                after[axis] = next[axis];
                next[axis] = sum;
            }
        }
        Vector3::from(terms[0]) - Vector3::from(after) + Vector3::from(next) * x
    }

    /// In km/s.
    pub fn velocities(&self, seconds: f64) -> MoonAndSun {
        let velocity = |layout| velocity_of(|later| self.position(layout, seconds, later));
        MoonAndSun { moon: velocity(&MOON), sun: velocity(&SUN) }
    }

    /// The terms for a time, and that time on their scale from −1 to 1.
    fn piece(&self, layout: &Layout, seconds: f64, later: f64) -> (&[[f64; 3]], f64) {
        let length = layout.days as f64 * DAY;
        let index = (((seconds + later - SPAN.start()) / length) as usize).min(DAYS / layout.days - 1);
        let start = SPAN.start() + index as f64 * length;
        (
            &self.0[layout.offset + index * layout.terms..][..layout.terms],
            2.0 * (seconds - start + later) / length - 1.0,
        )
    }
}
