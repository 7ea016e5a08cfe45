//! Reads a CCSDS Orbit Ephemeris Message (CCSDS 502.0-B). Its text form is here, with what its XML form shares.
//!
//! A message is segments, each with its center, axes and clock and then its states. One of ours may hold an ideal flight, which
//! its comments then say.

use super::calendar::{Calendar, Clock};
use super::gathering::{FileAxes, Gathering, Viewpoint, check_count, component};
use super::own;
use crate::ephemeris::{Center, Date};
use crate::error::{Error, Result};
use crate::exchange::oem::LONGEST_LINE;
use crate::exchange::table::{at_line, bare};
use crate::study::track::FlownPath;
use crate::text::quoted;
use std::collections::HashMap;

/// The last state may be so many seconds before the `STOP_TIME` without a word.
const SLACK_S: f64 = 1.0;

/// A message, as far as it has been read.
#[derive(Default)]
pub(super) struct Reader {
    comments: Vec<String>,
    /// The keys so far, each with its last value.
    fields: HashMap<String, String>,
    /// That which the next state belongs to, once its metadata have been read.
    segment: Option<Segment>,
    gathering: Gathering,
    /// That of an ideal flight's time 0, by the first segment's clock.
    ideal_start: Option<Date>,
    /// Of the last state, and the `STOP_TIME` of its segment.
    last_dates: Option<(Date, Option<Date>)>,
}

struct Segment {
    viewpoint: Viewpoint,
    calendar: Calendar,
    /// States outside these are only there to be interpolated through.
    usable: [Option<Date>; 2],
    stop: Option<Date>,
    has_states: bool,
}

pub(super) fn read(text: &str) -> Result<FlownPath> {
    let is_state = |line: &str| line.starts_with(|c: char| c.is_ascii_digit()) && line.contains(':');
    let lines = || text.lines().map(|line| line.trim().trim_matches('"'));
    check_count(lines().filter(|line| is_state(line)).count())?;
    // Without a line break, only its shape can show that the last number is whole.
    let exponents: Vec<bool> =
        text.split_whitespace().rev().take(6).map(|word| word.contains(['e', 'E'])).collect();
    if text.ends_with(|c: char| c.is_ascii_digit()) && exponents == [false, true, true, true, true, true] {
        return Err(Error::File(
            "the file's last number has no exponent as the others do, so it is cut off".into(),
        ));
    }
    let mut reader = Reader::default();
    let mut is_covariance = false;
    let mut is_broken_comment = false;
    let is_title = |(line, _): &(&str, usize)| !line.to_ascii_uppercase().starts_with("CCSDS_OEM_VERS");
    for (line, number) in lines().zip(1..).skip_while(is_title) {
        let (first, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        match first.to_ascii_uppercase().as_str() {
            "COVARIANCE_START" => is_covariance = true,
            "COVARIANCE_STOP" => is_covariance = false,
            _ if is_covariance => {}
            "" | "META_STOP" | "```" => {}
            "META_START" => reader.begin_segment(),
            "COMMENT" => {
                reader.comment(rest, is_broken_comment);
                is_broken_comment = line.len() == LONGEST_LINE;
            }
            _ => match line.split_once('=') {
                Some((key, value)) => reader.field(key, value),
                None => reader.state_of_line(line).map_err(|why| at_line(number, why))?,
            },
        }
    }
    reader.finish()
}

impl Reader {
    pub fn begin_segment(&mut self) {
        self.segment = None;
        self.fields.retain(|key, _| key == "originator");
    }

    /// It may go on with the last one.
    pub fn comment(&mut self, text: &str, continues: bool) {
        match self.comments.last_mut() {
            Some(last) if continues => *last += text,
            _ => self.comments.push(text.trim().into()),
        }
    }

    pub fn field(&mut self, key: &str, value: &str) {
        self.fields.insert(bare(key), value.trim().into());
    }

    /// A date and six numbers, which three of an acceleration may follow.
    fn state_of_line(&mut self, line: &str) -> Result<(), String> {
        let words: Vec<&str> = line.split_whitespace().collect();
        match words[..] {
            [date, x, y, z, vx, vy, vz] | [date, x, y, z, vx, vy, vz, _, _, _] => {
                self.state(date, [x, y, z, vx, vy, vz])
            }
            _ => Err(format!(
                "{} is no state: that is a date and six numbers, with spaces between them",
                quoted(line)
            )),
        }
    }

    pub fn state(&mut self, date: &str, components: [&str; 6]) -> Result<(), String> {
        let mut state = [0.0; 6];
        for (value, text) in state.iter_mut().zip(components) {
            *value = component(text)?;
        }
        let segment = match self.segment.take() {
            Some(segment) => segment,
            None => self.read_metadata()?,
        };
        let segment = self.segment.insert(segment);
        let date = segment.calendar.read(date)?;
        self.last_dates = Some((date, segment.stop));
        if segment.usable[0].is_some_and(|start| date < start)
            || segment.usable[1].is_some_and(|stop| date > stop)
        {
            return Ok(());
        }
        if let Some(start) = self.ideal_start {
            return self.gathering.add_ideal(&segment.viewpoint, date.seconds_since(start), state);
        }
        if !std::mem::replace(&mut segment.has_states, true) {
            self.gathering.drop_after(date);
        }
        self.gathering.add(&segment.viewpoint, date, state)
    }

    fn read_metadata(&mut self) -> Result<Segment, String> {
        let field = |key: &str| {
            self.fields.get(&bare(key)).ok_or_else(|| format!("the segment of this state has no {key}"))
        };
        let mut calendar = Calendar::new(Clock::named(field("TIME_SYSTEM")?)?);
        let axes = match field("REF_FRAME")? {
            name if ["icrf", "icrf1", "icrf2", "icrf3", "gcrf", "j2000"].contains(&bare(name).as_str()) => {
                FileAxes::Icrf
            }
            name if bare(name) == "eme2000" => FileAxes::Eme2000,
            name if bare(name) == "eclipj2000" => FileAxes::Ecliptic,
            name => {
                return Err(format!(
                    "the frame {} is unknown: it must be ICRF, GCRF, EME2000, J2000 or ECLIPJ2000",
                    quoted(name)
                ));
            }
        };
        if let Some(start) = own::ideal_start(&self.comments).filter(|_| self.ideal_start.is_none()) {
            self.ideal_start =
                Some(calendar.read(if start == "START_TIME" { field(start)? } else { start })?);
        }
        let name = field("CENTER_NAME")?;
        // An ideal flight's comments tell its center.
        let center = Center::named(&bare(name)).or(self.ideal_start.map(|_| Center::Moon));
        let center = center.ok_or_else(|| {
            format!("the center {} is unknown: it must be {}", quoted(name), Center::ALLOWED)
        })?;
        let mut date = |key: &str| field(key).ok().map(|text| calendar.read(text)).transpose();
        let (usable, stop) = ([date("USEABLE_START_TIME")?, date("USEABLE_STOP_TIME")?], date("STOP_TIME")?);
        let viewpoint = Viewpoint { center, to_icrf: axes.to_icrf(), has_light_time: false };
        Ok(Segment { viewpoint, calendar, usable, stop, has_states: false })
    }

    pub fn finish(self) -> Result<FlownPath> {
        let name = self.fields.get("objectname").map_or("", String::as_str);
        let link = self.comments.iter().find_map(|comment| comment.strip_prefix("Link: "));
        let is_ours = self.fields.get("originator").is_some_and(|name| bare(name) == "heteroclinic");
        let scenario = link.filter(|_| is_ours).map(own::scenario_of).transpose()?;
        let mut notes = Vec::new();
        if self
            .last_dates
            .is_some_and(|(last, stop)| stop.is_some_and(|stop| stop.seconds_since(last) > SLACK_S))
        {
            notes.push("Its last state is before its STOP_TIME, so the file may be cut off.".into());
        }
        if self.ideal_start.is_none() {
            return Ok(FlownPath { scenario, ..self.gathering.finish(name, notes)? });
        }
        let scenario = scenario.ok_or_else(|| {
            Error::File("the file holds an ideal flight, and has lost the link that tells its system".into())
        })?;
        Ok(FlownPath { notes, ..own::ideal_of_oem(scenario, &self.comments, self.gathering.into_states())? })
    }
}
