//! Vector tables from JPL's Horizons: with labels, without them or as CSV, and as its API wraps them in JSON.
//!
//! The header says where the states are taken from, along which axes and in which units. They stand between `$$SOE` and `$$EOE`.

use super::calendar::{Calendar, Clock};
use super::gathering::{FileAxes, Gathering, Viewpoint, check_count, component};
use crate::ephemeris::forces::AU_KM;
use crate::ephemeris::{Center, Date};
use crate::error::{Error, Result};
use crate::exchange::table::{SEPARATORS, Table, at_line, bare, cells, json_in};
use crate::study::track::FlownPath;
use crate::text::quoted;

pub(super) const ADVICE: &str = "Ask Horizons for a vector table within 1995 to 2050, and save all of it: \
    EPHEM_TYPE=VECTORS, VEC_TABLE=2, CENTER=500@399, REF_SYSTEM=ICRF, REF_PLANE=FRAME, VEC_CORR=NONE";

const COMPONENTS: [&str; 6] = ["x", "y", "z", "vx", "vy", "vz"];
const DAY_S: f64 = 86_400.0;
/// A row's two dates agree to so many seconds, even if a spreadsheet has rounded the Julian one to two decimals.
const SAME_DATE_S: f64 = 900.0;

/// The lines before `$$SOE`.
struct Header<'a>(Vec<&'a str>);

/// What turns a table's rows into a path.
struct Reader {
    viewpoint: Viewpoint,
    /// The km and the seconds in the table's units.
    units: [f64; 2],
    calendars: [Calendar; 2],
    gathering: Gathering,
}

pub(super) fn read(text: &str) -> Result<FlownPath> {
    if let Some(json) = json_in(text) {
        let answer: serde_json::Value = serde_json::from_str(json)
            .map_err(|cause| Error::File(format!("the JSON is damaged: {cause}")))?;
        let table = answer["result"].as_str().filter(|table| json_in(table).is_none());
        return read(table.ok_or_else(|| refusal("the JSON has no result with a table".into()))?);
    }
    let (head, rest) = text.split_once("$$SOE").ok_or_else(|| refusal("the answer has no table".into()))?;
    let cut_off = || Error::File("the table has no $$EOE at its end, so it is cut off".into());
    let (body, foot) = rest.split_once("$$EOE").ok_or_else(cut_off)?;
    if foot.contains("$$SOE") {
        return Err(Error::File("the file has more than one table: save each by itself".into()));
    }
    // What is left of the lines with those marks is no part of the table.
    let body = body.find('\n').zip(body.rfind('\n')).map_or("", |(first, last)| &body[first + 1..=last]);
    let (header, lines_before) = (Header(head.lines().collect()), head.matches('\n').count() + 1);
    let (mut reader, columns) = header.reader().map_err(refusal)?;

    match SEPARATORS
        .into_iter()
        .find(|&separator| columns.len() == 1 && columns[0].contains(char::from(separator)))
    {
        Some(separator) => reader.read_csv(&cells(columns[0], separator), lines_before, separator, body)?,
        None => reader.read_records(&columns, lines_before, body)?,
    }
    let note = "The table was corrected for light time, and that has been undone.";
    let notes = reader.viewpoint.has_light_time.then(|| note.into()).into_iter().collect();
    let name = header.field("Target body name").unwrap_or_default();
    reader.gathering.finish(name.split(" (").next().unwrap_or(name), notes)
}

fn refusal(cause: String) -> Error {
    Error::File(format!("{cause}. {ADVICE}"))
}

/// A line without what a spreadsheet puts around it.
fn unpadded(line: &str) -> &str {
    line.trim_matches(|c: char| c.is_whitespace() || "\",;|".contains(c))
}

impl<'a> Header<'a> {
    /// What follows a name, less its remark in braces.
    fn field(&self, name: &str) -> Option<&'a str> {
        let value = self
            .0
            .iter()
            .rev()
            .find_map(|line| line.split_once(':').filter(|(own, _)| bare(own) == bare(name)))?
            .1;
        Some(unpadded(value.split('{').next().unwrap_or(value)))
    }

    fn needed(&self, name: &str) -> Result<&'a str, String> {
        self.field(name).ok_or_else(|| format!("the table's header has no line {name:?}"))
    }

    /// The lines that name the columns, which stand last between two rules.
    fn columns(&self) -> Vec<&'a str> {
        let is_rule = |line: &&str| unpadded(line).starts_with("***");
        let filled = self.0.iter().rev().copied().filter(|line| !unpadded(line).is_empty());
        let mut lines: Vec<&str> = filled.skip_while(is_rule).take_while(|line| !is_rule(line)).collect();
        lines.reverse();
        lines
    }

    fn reader(&self) -> Result<(Reader, Vec<&'a str>), String> {
        let columns = self.columns();
        if self.field("Table format").is_some() || columns.iter().any(|line| line.contains("Date_")) {
            return Err("this is an observer's table, with directions in the sky and no states".into());
        }
        let has_light_time = match self.needed("Output type")? {
            kind if !bare(kind).contains("cartesian") => {
                return Err(format!("this table has {}, and no states", quoted(kind)));
            }
            kind if bare(kind).starts_with("geometric") => false,
            kind if bare(kind).starts_with("ltcorrected") => true,
            kind => {
                return Err(format!("this table has {}, whose aberration cannot be undone", quoted(kind)));
            }
        };
        let units = match self.needed("Output units")? {
            units if bare(units) == "kms" => [1.0, 1.0],
            units if bare(units) == "kmd" => [1.0, DAY_S],
            units if bare(units) == "aud" => [AU_KM, DAY_S],
            units => {
                return Err(format!(
                    "the units {} are unknown: they must be KM-S, KM-D or AU-D",
                    quoted(units)
                ));
            }
        };
        let names = columns.join(" ").to_lowercase();
        let words: Vec<&str> =
            names.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty()).collect();
        if let Some(missing) = COMPONENTS.iter().find(|name| !words.contains(name)) {
            return Err(format!(
                "the table has no column {}, and needs both positions and velocities",
                missing.to_uppercase()
            ));
        }
        // The columns begin with JDTDB, or with Calendar Date (TDB).
        let clock = words[0].strip_prefix("jd").or(words.get(2).copied().filter(|_| words[0] == "calendar"));
        let clock = Clock::named(
            clock.or_else(|| self.field("Start time")?.split(' ').next_back()).unwrap_or_default(),
        )?;
        let viewpoint = Viewpoint { center: self.center()?, to_icrf: self.axes()?.to_icrf(), has_light_time };
        let calendars = [Calendar::new(clock), Calendar::new(clock)];
        Ok((Reader { viewpoint, units, calendars, gathering: Gathering::default() }, columns))
    }

    fn center(&self) -> Result<Center, String> {
        if let Some(site) = self
            .field("Center-site name")
            .filter(|site| !["bodycenter", "geocentric"].contains(&bare(site).as_str()))
        {
            return Err(format!("the center is the site {}, and must be the middle of a body", quoted(site)));
        }
        let name = self.needed("Center body name")?;
        let number = name.rsplit_once('(').map_or(name, |(_, number)| number);
        Center::named(&bare(number))
            .ok_or_else(|| format!("the center {} is unknown: it must be {}", quoted(name), Center::ALLOWED))
    }

    /// Older tables name the plane on a line of its own.
    fn axes(&self) -> Result<FileAxes, String> {
        let frame = self.needed("Reference frame")?;
        let plane = self.field("Coordinate systm").or(self.field("Coordinate system"));
        let of_frame = match bare(frame).as_str() {
            "icrf" | "icrfj20000" | "icrfj2000" => Some(FileAxes::Icrf),
            "eclipticofj20000" | "eclipticofj2000" => Some(FileAxes::Ecliptic),
            _ => None,
        };
        let axes = match plane.map(bare) {
            Some(plane) if plane.starts_with("ecliptic") && !plane.contains("date") => {
                of_frame.and(Some(FileAxes::Ecliptic))
            }
            Some(plane) if plane != "earthmeanequatorandequinoxofreferenceepoch" => None,
            _ => of_frame,
        };
        let name = plane.filter(|_| of_frame.is_some()).unwrap_or(frame);
        axes.ok_or_else(|| {
            format!("the frame {} is unknown: it must be the ICRF or the ecliptic of J2000", quoted(name))
        })
    }
}

impl Reader {
    /// A row has a Julian date, a calendar date or both. The second has more digits.
    fn date(&mut self, julian: Option<&str>, written: Option<&str>) -> Result<Date, String> {
        let julian = julian.map(|text| self.calendars[0].read_julian(text)).transpose()?;
        let written = written.map(|text| text.trim().trim_start_matches("A.D.").trim_start_matches("a.d."));
        match (julian, written.map(|text| self.calendars[1].read(text)).transpose()?) {
            (Some(julian), Some(written)) if julian.seconds_since(written).abs() > SAME_DATE_S => {
                Err("its Julian date and its calendar date differ".into())
            }
            (julian, written) => written.or(julian).ok_or_else(|| "it has no date".into()),
        }
    }

    fn add(&mut self, line: usize, date: Date, values: [f64; 6]) -> Result<()> {
        let [km, seconds] = self.units;
        let state = std::array::from_fn(|axis| values[axis] * if axis < 3 { km } else { km / seconds });
        self.gathering
            .add(&self.viewpoint, date, state)
            .map_err(|why| at_line(line, format!("{why}. {ADVICE}")))
    }

    fn read_csv(&mut self, names: &[String], lines_before: usize, separator: u8, body: &str) -> Result<()> {
        check_count(body.lines().filter(|line| !unpadded(line).is_empty()).count())?;
        let table = Table::new(names, lines_before, separator, body.into());
        let columns: Vec<usize> = COMPONENTS.iter().map(|name| table.column(name)).collect::<Result<_>>()?;
        let julian = names.iter().position(|name| bare(name).starts_with("jd"));
        // The oldest tables give the calendar date no name.
        let written =
            names[..columns[0]].iter().position(|name| name.is_empty() || bare(name).starts_with("calendar"));
        table.for_each(&mut |row| {
            let wrong = |why| at_line(row.line, why);
            let date = self
                .date(julian.map(|column| row.text(column)), written.map(|column| row.text(column)))
                .map_err(wrong)?;
            let mut values = [0.0; 6];
            for (value, &column) in values.iter_mut().zip(&columns) {
                *value = component(row.text(column)).map_err(wrong)?;
            }
            self.add(row.line, date, values)
        })
    }

    /// Each record is a line with its date, and then lines of values.
    fn read_records(&mut self, columns: &[&str], lines_before: usize, body: &str) -> Result<()> {
        let is_date = |line: &str| line.contains(':');
        check_count(body.lines().filter(|line| is_date(line)).count())?;
        let names: Vec<String> =
            columns[1..].iter().flat_map(|line| line.split_whitespace()).map(bare).collect();
        let mut lines = body
            .lines()
            .map(unpadded)
            .zip(lines_before + 1..)
            .filter(|(line, _)| !line.is_empty())
            .peekable();
        while let Some((first, number)) = lines.next() {
            let mut words = Vec::new();
            while let Some((line, _)) = lines.next_if(|(line, _)| !is_date(line)) {
                words.extend(
                    line.split(|c: char| c.is_whitespace() || c == '=').filter(|word| !word.is_empty()),
                );
            }
            let wrong = |why| at_line(number, why);
            let (julian, written) = dates_in(first);
            let date = self.date(julian, Some(written)).map_err(wrong)?;
            self.add(number, date, values_in(&words, &names).map_err(wrong)?)?;
        }
        Ok(())
    }
}

/// The Julian and the calendar date of a line such as `2459908.5 = A.D. 2022-Nov-25 00:00:00.0000 TDB`.
fn dates_in(line: &str) -> (Option<&str>, &str) {
    let time_end = line.find(':').and_then(|colon| Some(colon + line[colon..].find(char::is_whitespace)?));
    let dates = &line[..time_end.unwrap_or(line.len())];
    dates.split_once('=').map_or((None, dates), |(julian, written)| (Some(julian), written))
}

/// The state among the words of a record. They are labels and their values in turn, or else only values in the order of the `names`.
fn values_in(words: &[&str], names: &[String]) -> Result<[f64; 6], String> {
    let has_labels = words.first().is_some_and(|word| word.starts_with(char::is_alphabetic));
    if words.len() != names.len() * if has_labels { 2 } else { 1 } {
        return Err(format!(
            "the record that begins here does not have the {} values that the header names",
            names.len()
        ));
    }
    let mut values = [0.0; 6];
    for (value, name) in values.iter_mut().zip(COMPONENTS) {
        let word = match has_labels {
            true => words
                .as_chunks()
                .0
                .iter()
                .find(|[label, _]| label.eq_ignore_ascii_case(name))
                .map(|[_, word]| word),
            false => names.iter().position(|own| own == name).map(|place| &words[place]),
        };
        *value = component(
            word.ok_or_else(|| format!("the record that begins here has no {}", name.to_uppercase()))?,
        )?;
    }
    Ok(values)
}
