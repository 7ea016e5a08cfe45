//! Reads the flights that this program has written, in either model. A file's link tells its system, and the names of its columns
//! tell its frame and its units.

use super::calendar::{Calendar, Clock};
use super::gathering::{FileAxes, Gathering, Viewpoint, check_count, check_span, component, push_in_order};
use crate::ephemeris::{Bodies, Date, Sky, TurningFrame};
use crate::error::{Error, Result};
use crate::exchange::conventions::{Physical, state_names};
use crate::exchange::oem_message::from_large_body;
use crate::exchange::table::{Table, at_line, bare};
use crate::itinerary::TimedState;
use crate::model::Frame;
use crate::scenario::{ConnectionSet, Scenario};
use crate::study::track::{FlownPath, Reckoning};
use serde::Deserialize;

const NAME: &str = "A saved flight";
/// No ideal flight has a larger time or component.
const LARGEST: f64 = 1e6;

/// What a table's numbers are.
#[derive(Clone, Copy)]
struct Layout {
    /// With none they are seconds, km and km/s along the axes of the ICRF.
    frame: Option<Frame>,
    is_physical: bool,
}

#[derive(Deserialize)]
struct JsonFile {
    format_version: u32,
    link: String,
    columns: Vec<String>,
    states: Vec<Vec<f64>>,
    /// The date of time 0, in a flight of the real sky or a track.
    #[serde(alias = "departure")]
    epoch: Option<serde_json::Value>,
    time_system: Option<String>,
}

impl Layout {
    const ALL: [Self; 5] = [
        Self { frame: None, is_physical: true },
        Self { frame: Some(Frame::Paper), is_physical: false },
        Self { frame: Some(Frame::Paper), is_physical: true },
        Self { frame: Some(Frame::Jpl), is_physical: false },
        Self { frame: Some(Frame::Jpl), is_physical: true },
    ];

    /// Those of the time and the state.
    fn names(self) -> Vec<String> {
        let (time, state) = match (self.frame, self.is_physical) {
            (None, _) => ("t_s", Physical::state_names(Frame::Jpl)),
            (Some(frame), true) => ("t_days", Physical::state_names(frame)),
            (Some(frame), false) => ("t", state_names(frame).map(String::from)),
        };
        [&[time.into()][..], &state].concat()
    }

    /// The one whose columns are all there, and the place of each.
    fn find(column: impl Fn(&str) -> Option<usize>) -> Option<(Self, Vec<usize>)> {
        Self::ALL.into_iter().find_map(|layout| {
            Some((layout, layout.names().iter().map(|name| column(name)).collect::<Option<_>>()?))
        })
    }

    /// The path of some rows. In the real sky they have the date of time 0.
    fn path(self, scenario: Scenario, epoch: Option<Date>, rows: Vec<TimedState>) -> Result<FlownPath> {
        let system = scenario.system()?;
        let wrong = |index: usize, why: String| Error::File(format!("state {}: {why}", index + 1));
        let unit = self
            .frame
            .filter(|_| self.is_physical)
            .map(|_| Physical::of(&system, "a file in km"))
            .transpose()?;
        let plain = |(time, state): TimedState| match unit {
            Some(unit) => (time / unit.days(1.0), unit.nondimensional(state)),
            None => (time, state),
        };
        let Some(epoch) = epoch else {
            let frame = self
                .frame
                .ok_or_else(|| Error::File("the file is of the real sky, and has lost its dates".into()))?;
            return ideal(scenario, frame, rows.into_iter().map(plain));
        };
        let sky = Sky::new(Bodies::of(&system)?, epoch)?;
        let viewpoint = Viewpoint {
            center: sky.bodies.origin(),
            to_icrf: FileAxes::Icrf.to_icrf(),
            has_light_time: false,
        };
        let mut gathering = Gathering::default();
        for (index, (time, state)) in rows.into_iter().map(plain).enumerate() {
            let (seconds, state) = match self.frame {
                Some(frame) => {
                    let local = sky.bodies.system().to_local(frame.to_paper_state(state));
                    (time * sky.seconds, sky.state_in_km(&TurningFrame::at(&sky, time).to_real(&local)))
                }
                None => (time, state),
            };
            gathering
                .add(&viewpoint, epoch.after(seconds.clamp(-1e10, 1e10)), state)
                .map_err(|why| wrong(index, why))?;
        }
        Ok(FlownPath { scenario: Some(scenario), ..gathering.finish(NAME, Vec::new())? })
    }
}

fn ideal(scenario: Scenario, frame: Frame, rows: impl Iterator<Item = TimedState>) -> Result<FlownPath> {
    let mut states = Vec::new();
    for (index, (time, state)) in rows.enumerate() {
        let wrong = |why: String| Error::File(format!("state {}: {why}", index + 1));
        if !state.iter().chain([&time]).all(|value| value.abs() < LARGEST) {
            return Err(wrong("its numbers are too large to be those of a flight".into()));
        }
        push_in_order(&mut states, (time, state)).map_err(wrong)?;
    }
    check_span(&states)?;
    Ok(FlownPath {
        name: NAME.into(),
        reckoning: Reckoning::Ideal { frame },
        states,
        scenario: Some(scenario),
        notes: Vec::new(),
    })
}

pub(super) fn scenario_of(link: &str) -> Result<Scenario> {
    let (scenario, _) = Scenario::from_link(link)
        .map_err(|error| Error::File(format!("the file's link is damaged: {error}")))?;
    Ok(scenario)
}

fn check_version(version: f64) -> Result<()> {
    match f64::from(ConnectionSet::FORMAT_VERSION) {
        known if version == known => Ok(()),
        known => Err(Error::File(format!(
            "the file has format version {version}, and this program reads version {known}"
        ))),
    }
}

pub(super) fn is_json(head: &str) -> bool {
    ["\"format_version\"", "\"columns\"", "\"states\""].iter().all(|name| head.contains(name))
        || head.contains("\"first_after_burn\"")
}

pub(super) fn read_json(text: &str) -> Result<FlownPath> {
    let rows = text.rsplit_once("\"states\"").map_or("", |(_, rows)| rows);
    check_count(rows.matches('[').count().saturating_sub(1))?;
    let file: JsonFile = serde_json::from_str(text)
        .map_err(|cause| Error::File(format!("the flight's JSON is damaged: {cause}")))?;
    check_version(file.format_version.into())?;
    let (layout, columns) = Layout::find(|name| file.columns.iter().position(|own| own == name))
        .ok_or_else(|| Error::File("the flight's columns are not a time and a state".into()))?;
    if let Some(index) = file.states.iter().position(|row| row.len() != file.columns.len()) {
        return Err(Error::File(format!("state {} does not have a value for each column", index + 1)));
    }
    let date = file.epoch.as_ref().and_then(|date| date.as_str()).zip(file.time_system);
    let epoch = date
        .map(|(date, clock)| Calendar::new(Clock::named(&clock)?).read(date))
        .transpose()
        .map_err(Error::File)?;
    let timed = |row: Vec<f64>| (row[columns[0]], std::array::from_fn(|axis| row[columns[axis + 1]]));
    layout.path(scenario_of(&file.link)?, epoch, file.states.into_iter().map(timed).collect())
}

fn table_in(text: &str) -> Option<(Table<'_>, Layout, Vec<usize>)> {
    let table = Table::with_column(text, &["link"])?;
    let (layout, columns) = Layout::find(|name| table.column(name).ok())?;
    Some((table, layout, columns))
}

pub(super) fn is_csv(head: &str) -> bool {
    table_in(head).is_some()
}

pub(super) fn read_csv(text: &str) -> Result<FlownPath> {
    check_count(text.lines().filter(|line| !line.trim().is_empty()).count().saturating_sub(1))?;
    let (table, layout, columns) =
        table_in(text).ok_or_else(|| Error::File("the table is no saved flight".into()))?;
    let (link, version) = (table.column("link")?, table.column("format_version")?);
    let dated = table
        .column("date")
        .ok()
        .map(|date| table.column("time_system").map(|clock| (date, clock)))
        .transpose()?;
    let mut scenario = None;
    let mut rows = Vec::new();
    let mut dates = Vec::new();
    let mut calendar = None;
    table.for_each(&mut |row| {
        let wrong = |why| at_line(row.line, why);
        check_version(row.number(version)?)?;
        if scenario.is_none() {
            scenario = Some(scenario_of(row.text(link))?);
            calendar = dated
                .map(|(_, clock)| Clock::named(row.text(clock)).map(Calendar::new))
                .transpose()
                .map_err(wrong)?;
        }
        let values: Vec<f64> = columns
            .iter()
            .map(|&column| component(row.text(column)))
            .collect::<Result<_, _>>()
            .map_err(wrong)?;
        rows.push((values[0], std::array::from_fn(|axis| values[axis + 1])));
        if let Some(((column, _), calendar)) = dated.zip(calendar.as_mut()) {
            dates.push((row.line, calendar.read(row.text(column)).map_err(wrong)?));
        }
        Ok(())
    })?;
    let scenario = scenario.unwrap_or_default();
    let seconds = match (layout.frame, layout.is_physical) {
        (None, _) => 1.0,
        (_, true) => 86_400.0,
        (_, false) => scenario.system()?.time_s().unwrap_or(1.0),
    };
    let mut epochs = dates
        .iter()
        .zip(&rows)
        .map(|(&(line, date), &(time, _))| (line, date.after((-time * seconds).clamp(-1e10, 1e10))));
    let epoch = epochs.next().map(|(_, epoch)| epoch);
    if let Some((line, _)) =
        epochs.find(|&(_, own)| epoch.is_some_and(|epoch| own.seconds_since(epoch).abs() > 0.01))
    {
        return Err(at_line(
            line,
            "its date does not agree with its time: a spreadsheet may have rounded one of them",
        ));
    }
    layout.path(scenario, epoch, rows)
}

/// If an OEM file's comments say that it holds an ideal flight, the date of its time 0, or else `START_TIME`.
pub(super) fn ideal_start(comments: &[String]) -> Option<&str> {
    comments.iter().find(|comment| comment.starts_with("This is no ephemeris trajectory"))?;
    comments.iter().find_map(|comment| Some(comment.strip_prefix("At ")?.split_once(" the line from")?.0))
}

/// An ideal flight from its seconds and its states along axes that do not turn.
pub(super) fn ideal_of_oem(
    scenario: Scenario,
    comments: &[String],
    states: Vec<TimedState>,
) -> Result<FlownPath> {
    let system = scenario.system()?;
    let unit = Physical::of(&system, "an OEM file")?;
    let [large, _] = system.body_names();
    let is_around_large = comments
        .iter()
        .any(|comment| bare(comment).starts_with(&bare(&format!("Origin: the center of {large}. The axes"))));
    let turning = |(seconds, state): TimedState| {
        let (time, state) = (seconds / unit.seconds, unit.nondimensional(state));
        let origin = if is_around_large { from_large_body(time, [0.0; 6]) } else { [0.0; 6] };
        let local = system.local_of_inertial(time, std::array::from_fn(|axis| state[axis] - origin[axis]));
        (time, system.in_frame(Frame::Paper, &local))
    };
    ideal(scenario.clone(), Frame::Paper, states.into_iter().map(turning))
}
