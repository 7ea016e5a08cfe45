//! A flight in the real sky as a SPICE kernel, with a segment of type 13 for each coast: states, and Hermite's polynomials between them.
//!
//! The layout is in NAIF's DAF and SPK Required Reading. A file is records of 128 doubles: a first one about the file, the comments, pairs
//! of a record of summaries and one of names, and then the segments. An address counts doubles from 1.

use super::forces;
use crate::ephemeris::{Bodies, Sky};
use crate::error::{Error, Result, require};
use crate::itinerary::outline::filled;
use crate::itinerary::{Itinerary, Model, TimedState};
use crate::scenario::Export;
use crate::text::in_ascii;

pub(super) const NEEDS_REAL_SKY: &str = "format spk needs real dates and places, which an ideal flight lacks: compute it with model ephemeris and an epoch, such as 2030-01-31";

const USUAL_ID: i32 = -999;
const RECORD_BYTES: usize = 1024;
/// Only so much of a record of comments is text.
const COMMENT_BYTES: usize = 1000;
const SUMMARIES_PER_RECORD: usize = 25;
const NAME_BYTES: usize = 40;
/// SPICE's J2000 is the ICRF.
const J2000_FRAME: i32 = 1;
const HERMITE_TYPE: i32 = 13;
/// So many states with their velocities make a polynomial of degree 7.
const WINDOW: usize = 4;
/// A track's states may be uneven, and may jump. Only a cubic between each two is safe from that, and it holds a meter if they are so
/// many radians apart.
const TRACK_WINDOW: usize = 2;
const TRACK_ANGLE: f64 = 0.02;
/// A segment's directory repeats one of each so many times.
const DIRECTORY_STEP: usize = 100;
/// Readers tell by these bytes whether a transfer as text has damaged the file.
const TRANSFER_CHECK: &[u8] = b"FTPSTR:\r:\n:\r\n:\r\0:\x81:\x10\xce:ENDFTP";
const TRANSFER_CHECK_PLACE: usize = 699;

struct Segment {
    name: String,
    /// TDB seconds since J2000.
    span: [f64; 2],
    numbers: Vec<f64>,
}

pub(super) fn kernel(itinerary: &Itinerary, export: &Export) -> Result<Vec<u8>> {
    let Model::Ephemeris { sky, .. } = &itinerary.model else {
        return Err(Error::Input(NEEDS_REAL_SKY.into()));
    };
    let is_track = itinerary.description.tracked.is_some();
    require!(
        !is_track || !itinerary.is_too_sparse(),
        "format spk needs a path whose states are closer together: ask for a shorter step"
    );
    let mut segments = Vec::new();
    for (coast, number) in itinerary.coasts.iter().zip(1..) {
        let (runs, window) = if is_track {
            (filled(&itinerary.model, coast, TRACK_ANGLE), TRACK_WINDOW)
        } else {
            (vec![coast.clone()], WINDOW)
        };
        segments
            .extend(runs.iter().filter_map(|run| Segment::new(sky, run, window, format!("COAST {number}"))));
    }
    require!(
        !segments.is_empty(),
        "format spk needs a flight that takes time, with states less than twenty turns apart"
    );
    let craft = export.naif_id.unwrap_or(USUAL_ID);
    let center = if sky.bodies == Bodies::EarthMoon { 301 } else { 399 };
    let comments = comment_records(itinerary, sky, craft);

    let first_summary = 2 + comments.len() / RECORD_BYTES;
    let last_summary = first_summary + 2 * ((segments.len() - 1) / SUMMARIES_PER_RECORD);
    let mut address = (last_summary + 1) * RECORD_BYTES / 8 + 1;
    let mut index = Vec::new();
    for (some, record) in segments.chunks(SUMMARIES_PER_RECORD).zip((first_summary..).step_by(2)) {
        let next = if record == last_summary { 0 } else { record + 2 };
        let previous = if record == first_summary { 0 } else { record - 2 };
        index.extend(doubles(&[next, previous, some.len()].map(|number| number as f64)));
        for Segment { span, numbers, .. } in some {
            index.extend(doubles(span));
            let [first, last] = [address, address + numbers.len() - 1].map(|address| address as i32);
            index.extend(integers(&[craft, center, J2000_FRAME, HERMITE_TYPE, first, last]));
            address += numbers.len();
        }
        fill_record(&mut index, 0);
        index.extend(some.iter().flat_map(|segment| padded(&segment.name, NAME_BYTES)));
        fill_record(&mut index, b' ');
    }

    let mut bytes = b"DAF/SPK ".to_vec();
    // A summary has two doubles and six integers.
    bytes.extend(integers(&[2, 6]));
    bytes.extend(padded(&itinerary.description.name, 60));
    bytes.extend(integers(&[first_summary, last_summary, address].map(|number| number as i32)));
    bytes.extend(b"LTL-IEEE");
    bytes.resize(TRANSFER_CHECK_PLACE, 0);
    bytes.extend(TRANSFER_CHECK);
    fill_record(&mut bytes, 0);
    bytes.extend(comments);
    bytes.extend(index);
    bytes.extend(segments.iter().flat_map(|segment| doubles(&segment.numbers)));
    fill_record(&mut bytes, 0);
    Ok(bytes)
}

impl Segment {
    /// `None` if the coast takes no time, as when its burn is right at an orbit.
    fn new(sky: &Sky, coast: &[TimedState], window: usize, name: String) -> Option<Self> {
        let mut states: Vec<TimedState> =
            coast.iter().map(|&(time, state)| (sky.epoch.seconds() + time, state)).collect();
        states.dedup_by_key(|&mut (time, _)| time);
        let &[(start, _), .., (end, _)] = &states[..] else { return None };
        let times = states.iter().map(|&(time, _)| time);
        let mut numbers: Vec<f64> =
            states.iter().flat_map(|&(_, state)| state).chain(times.clone()).collect();
        numbers.extend(times.take(states.len() - 1).skip(DIRECTORY_STEP - 1).step_by(DIRECTORY_STEP));
        numbers.extend([window.min(states.len()) - 1, states.len()].map(|count| count as f64));
        Some(Self { name, span: [start, end], numbers })
    }
}

/// A zero ends each line, and the byte 4 the last.
fn comment_records(itinerary: &Itinerary, sky: &Sky, craft: i32) -> Vec<u8> {
    const LONGEST_LINE: usize = 254;
    let mut lines = vec![format!(
        "{}, written by heteroclinic. Body {craft} around the {}, in J2000, with a segment for each coast.",
        itinerary.description.name,
        sky.bodies.center()
    )];
    lines.extend(forces::comments(itinerary, sky));
    if itinerary.description.tracked.is_some() {
        lines.push("Wide gaps between the file's states are filled in with our forces.".into());
    }
    lines.push(format!("Link: {}", itinerary.link()));
    let mut text = Vec::new();
    for line in lines {
        for part in in_ascii(&line).as_bytes().chunks(LONGEST_LINE) {
            text.extend(part);
            text.push(0);
        }
    }
    text.push(4);
    let mut records = Vec::new();
    for part in text.chunks(COMMENT_BYTES) {
        records.extend(part);
        fill_record(&mut records, 0);
    }
    records
}

fn fill_record(bytes: &mut Vec<u8>, filler: u8) {
    bytes.resize(bytes.len().next_multiple_of(RECORD_BYTES), filler);
}

fn padded(text: &str, length: usize) -> Vec<u8> {
    format!("{:length$.length$}", in_ascii(text)).into_bytes()
}

fn doubles(numbers: &[f64]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}

fn integers(numbers: &[i32]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}
