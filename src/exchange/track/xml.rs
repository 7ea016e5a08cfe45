//! The XML form of an Orbit Ephemeris Message. Its elements have the names of the text form's keys, and go to the same [reader](super::oem).

use super::gathering::check_count;
use super::oem::Reader;
use crate::error::Result;
use crate::exchange::table::at_line;
use crate::study::track::FlownPath;
use crate::text::quoted;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

/// The elements of a state, each with the only unit that the standard allows it.
const STATE: [(&str, &str); 7] = [
    ("EPOCH", ""),
    ("X", "km"),
    ("Y", "km"),
    ("Z", "km"),
    ("X_DOT", "km/s"),
    ("Y_DOT", "km/s"),
    ("Z_DOT", "km/s"),
];

pub(super) fn read(text: &str) -> Result<FlownPath> {
    check_count(text.matches("stateVector>").count() / 2)?;
    let mut xml = quick_xml::Reader::from_str(text);
    let mut message = Reader::default();
    match read_elements(text, &mut xml, &mut message) {
        Ok(()) => message.finish(),
        Err(why) => {
            let read = &text.as_bytes()[..(xml.buffer_position() as usize).min(text.len())];
            Err(at_line(read.iter().filter(|&&byte| byte == b'\n').count() + 1, why))
        }
    }
}

fn read_elements(text: &str, xml: &mut quick_xml::Reader<&[u8]>, message: &mut Reader) -> Result<(), String> {
    let damaged = |cause: quick_xml::Error| format!("the XML is damaged: {cause}");
    let mut state: [Option<&str>; 7] = [None; 7];
    let mut depth = 0_usize;
    loop {
        match xml.read_event().map_err(damaged)? {
            Event::Start(element) => {
                let name = element.local_name();
                let name: &str = name.as_ref();
                // The standard writes keys in capitals, and what holds them in small letters.
                if !name.starts_with(char::is_uppercase) && name != "covarianceMatrix" {
                    depth += 1;
                    if name == "segment" {
                        message.begin_segment();
                    }
                    continue;
                }
                let span = xml.read_to_end(element.name()).map_err(damaged)?;
                let inside = text.get(span.start as usize..span.end as usize).unwrap_or_default().trim();
                match STATE.iter().position(|&(own, _)| own == name) {
                    Some(place) => {
                        state[place] = Some(check_units(&element, STATE[place].1).map(|()| inside)?)
                    }
                    None if name == "COMMENT" => {
                        message.comment(&unescape(inside).unwrap_or_default(), false)
                    }
                    None => message.field(name, &unescape(inside).unwrap_or_default()),
                }
            }
            Event::End(element) => {
                depth = depth.saturating_sub(1);
                let name = element.local_name();
                let name: &str = name.as_ref();
                if name == "stateVector" {
                    let [Some(date), Some(x), Some(y), Some(z), Some(vx), Some(vy), Some(vz)] =
                        std::mem::take(&mut state)
                    else {
                        return Err(
                            "this stateVector lacks one of EPOCH, X, Y, Z, X_DOT, Y_DOT and Z_DOT".into()
                        );
                    };
                    message.state(date, [x, y, z, vx, vy, vz])?;
                }
            }
            Event::Eof if depth > 0 => return Err("the XML ends inside an element, so it is cut off".into()),
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

fn check_units(element: &BytesStart, allowed: &str) -> Result<(), String> {
    match element.try_get_attribute("units").ok().flatten() {
        Some(units) if !units.value.eq_ignore_ascii_case(allowed) => {
            Err(format!("the units {} are not the standard's: they must be {allowed}", quoted(&units.value)))
        }
        _ => Ok(()),
    }
}
