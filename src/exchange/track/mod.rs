//! Flown paths on their way in: tables from [`horizons`], [`oem`] files as text and as [`xml`], and our [`own`] flights.
//!
//! Each reader finds its file's dates, center and axes, and [`gathering`] turns the states into those of one path.

mod calendar;
mod gathering;
mod horizons;
mod oem;
mod own;
mod xml;

use super::table::{decode, json_in};
use crate::error::{Error, Result};
use crate::itinerary::Itinerary;
use crate::keys::Settings;
use crate::progress::Progress;
use crate::study::track::{self, FlownPath};

/// What kind a file is stands within so many bytes of its start. Horizons tells a craft's whole history before its table.
const HEAD_BYTES: usize = 1 << 18;

/// A flown path, as a file has it.
///
/// ```
/// use heteroclinic::{Command, Export, Progress, Settings, Study, Track};
///
/// let keys = [("place", "gateway"), ("model", "ephemeris"), ("epoch", "2030-01-01")];
/// let flight = Study::default().fly(&Settings::read(Command::Orbit, keys)?, &Progress::default())?;
/// let mut file = Vec::new();
/// Export::default().write_itinerary(&flight, &mut file)?;
///
/// let settings = Settings::read(Command::Track, [("fly", "true")])?;
/// let track = Track::read(&file)?.itinerary(&settings, &Progress::default())?;
/// assert!(track.message().contains("next to Gateway's orbit"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct Track(FlownPath);

#[derive(Clone, Copy)]
enum Kind {
    Horizons,
    Oem,
    OemAsXml,
    OwnJson,
    OwnCsv,
}

impl Track {
    /// Reads a vector table from JPL's Horizons, an OEM file as text or XML, or the JSON or CSV of a flight from this program. It
    /// may have up to 2,000,000 states, within 1995 to 2050.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let text = decode(bytes)?;
        let path = match kind_of(&text) {
            Some(Kind::Horizons) => horizons::read(&text),
            Some(Kind::Oem) => oem::read(&text),
            Some(Kind::OemAsXml) => xml::read(&text),
            Some(Kind::OwnJson) => own::read_json(json_in(&text).unwrap_or(&text)),
            Some(Kind::OwnCsv) => own::read_csv(&text),
            None if bytes.starts_with(b"DAF/") => Err(Error::File(
                "the file is a SPICE kernel, which is not read: give the path as an OEM file".into(),
            )),
            None => Err(Error::File(format!(
                "the file is no flown path: it must be a table from Horizons with its header and $$SOE, an OEM file, or a flight that was saved here. {}",
                horizons::ADVICE
            ))),
        };
        path.map(Self)
    }

    /// Whether a file is of a kind that [`Self::read`] takes.
    #[cfg(target_arch = "wasm32")]
    pub(crate) fn is_in(bytes: &[u8]) -> bool {
        decode(&bytes[..bytes.len().min(2 * HEAD_BYTES)]).is_ok_and(|head| kind_of(&head).is_some())
    }

    /// That of its system.
    #[cfg(target_arch = "wasm32")]
    pub(crate) fn link(&self) -> Result<String> {
        Ok(track::scenario_of(&self.0, &Default::default())?.link())
    }

    /// The path in its system, cut at its burns, with its shadows and the orbit that it is nearest to. The settings are those of the
    /// command `track`.
    pub fn itinerary(&self, settings: &Settings, progress: &Progress) -> Result<Itinerary> {
        track::itinerary(&self.0, settings, progress)
    }
}

fn kind_of(text: &str) -> Option<Kind> {
    let end = (0..=HEAD_BYTES.min(text.len())).rfind(|&end| text.is_char_boundary(end))?;
    let head = &text[..end];
    if head.contains("$$SOE") {
        Some(Kind::Horizons)
    } else if head.to_ascii_uppercase().contains("CCSDS_OEM_VERS") {
        Some(if head.trim_start().starts_with('<') { Kind::OemAsXml } else { Kind::Oem })
    } else if json_in(head).is_some() {
        own::is_json(head).then_some(Kind::OwnJson)
    } else {
        own::is_csv(head).then_some(Kind::OwnCsv)
    }
}
