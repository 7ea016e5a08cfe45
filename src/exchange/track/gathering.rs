//! What the readers of flown paths share: their numbers, their limits, and states from any center along any axes as those of one path.

use crate::ephemeris::{Center, Date, TimeSystem, table};
use crate::error::{Error, Result};
use crate::exchange::oem::{frame_bias, turned};
use crate::exchange::table::{cell_number, excerpt};
use crate::itinerary::TimedState;
use crate::model::State;
use crate::study::track::{FlownPath, Reckoning};
use crate::text::{counted, grouped, quoted};
use nalgebra::{Rotation3, Vector3};

const MOST_STATES: usize = 2_000_000;
/// No craft is farther away in km, or faster in km/s.
const FARTHEST: f64 = 1e11;
const FASTEST: f64 = 1e3;
/// That of J2000 as Horizons and SPICE have it, in seconds of arc.
const OBLIQUITY: f64 = 84_381.448;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum FileAxes {
    Icrf,
    Eme2000,
    Ecliptic,
}

impl FileAxes {
    /// The turn that takes a state along them to the ICRF.
    pub fn to_icrf(self) -> Rotation3<f64> {
        match self {
            Self::Icrf => Rotation3::identity(),
            Self::Eme2000 => frame_bias().inverse(),
            Self::Ecliptic => {
                Rotation3::from_axis_angle(&Vector3::x_axis(), (OBLIQUITY / 3600.0).to_radians())
            }
        }
    }
}

/// What a run of states is taken from.
#[derive(Clone, Copy)]
pub(super) struct Viewpoint {
    pub center: Center,
    pub to_icrf: Rotation3<f64>,
    /// Whether each state is as it is seen from the center, by light that left it earlier.
    pub has_light_time: bool,
}

/// The states so far, from the first one's date and center.
#[derive(Default)]
pub(super) struct Gathering {
    origin: Option<(Date, Center)>,
    states: Vec<TimedState>,
    /// How many have given way to a later segment.
    dropped: usize,
}

impl Gathering {
    /// A state is in km and km/s.
    pub fn add(&mut self, viewpoint: &Viewpoint, mut date: Date, state: [f64; 6]) -> Result<(), String> {
        if !table::SPAN.contains(&date.seconds()) {
            return Err(format!(
                "the date {} is out of range: a track must lie within 1995 to 2050",
                date.spell_minute(TimeSystem::Tdb)
            ));
        }
        let mut state = State::from(turned(&viewpoint.to_icrf, state));
        if !(state.xyz().norm() < FARTHEST && state.fixed_rows::<3>(3).norm() < FASTEST) {
            return Err("its state is too far or too fast for a spacecraft: check the file's units".into());
        }
        let table = table::loaded().map_err(|error| error.to_string())?;
        if viewpoint.has_light_time {
            let (delay, then) = viewpoint.center.without_light_time(table, date.seconds(), &state);
            date = date.after(-delay);
            state = then;
        }
        let (epoch, center) = *self.origin.get_or_insert((date, viewpoint.center));
        state += viewpoint.center.seen_from(center, table, date.seconds());
        push_in_order(&mut self.states, (date.seconds_since(epoch), state.into()))
    }

    /// A state of an ideal flight, whose dates and center are only labels.
    pub fn add_ideal(&mut self, viewpoint: &Viewpoint, seconds: f64, state: [f64; 6]) -> Result<(), String> {
        push_in_order(&mut self.states, (seconds, turned(&viewpoint.to_icrf, state)))
    }

    pub fn into_states(self) -> Vec<TimedState> {
        self.states
    }

    /// A segment that begins at a date takes the place of what the last one has after it.
    pub fn drop_after(&mut self, date: Date) {
        if let Some((epoch, _)) = self.origin {
            let kept = self.states.partition_point(|&(time, _)| time <= date.seconds_since(epoch));
            // One that begins before them all is out of order, and is refused as such.
            self.dropped += self.states.len() - kept.max(1);
            self.states.truncate(kept.max(1));
        }
    }

    pub fn finish(self, name: &str, mut notes: Vec<String>) -> Result<FlownPath> {
        if self.dropped > 0 {
            notes.push(format!(
                "Its segments overlap, and each is cut where the next begins, which leaves out {}.",
                counted(self.dropped, "state")
            ));
        }
        check_span(&self.states)?;
        let (epoch, center) = self.origin.ok_or_else(too_short)?;
        let name =
            excerpt(name, 60).replace(|c: char| !c.is_ascii_alphanumeric() && !"-/.()".contains(c), " ");
        let name = name.split_whitespace().collect::<Vec<&str>>().join(" ");
        let name = if name.is_empty() { "A craft".into() } else { name };
        Ok(FlownPath {
            name,
            reckoning: Reckoning::Real { epoch, center },
            states: self.states,
            scenario: None,
            notes,
        })
    }
}

pub(super) fn push_in_order(states: &mut Vec<TimedState>, state: TimedState) -> Result<(), String> {
    if states.last().is_some_and(|last| state.0 < last.0) {
        return Err("its time is before that of the state above: times must rise".into());
    }
    states.push(state);
    Ok(())
}

pub(super) fn check_span(states: &[TimedState]) -> Result<()> {
    match states {
        [first, .., last] if first.0 < last.0 => Ok(()),
        _ => Err(too_short()),
    }
}

fn too_short() -> Error {
    Error::File("the file has no two states at different times, so it is no path".into())
}

/// A reader counts its states before it reads any.
pub(super) fn check_count(count: usize) -> Result<()> {
    if count > MOST_STATES {
        let [count, most] = [count, MOST_STATES].map(grouped);
        return Err(Error::File(format!(
            "the file has {count} states, and a track may have at most {most}: ask for a longer step"
        )));
    }
    Ok(())
}

/// One component of a state.
pub(super) fn component(cell: &str) -> Result<f64, String> {
    if let Some(value) = cell.parse().ok().filter(|value: &f64| value.is_finite()) {
        return Ok(value);
    }
    let cell = cell.trim().trim_matches('"');
    let may_mark_thousands = cell.split_once(',').is_some_and(|(whole, rest)| {
        rest.len() == 3
            && rest.bytes().all(|digit| digit.is_ascii_digit())
            && !whole.trim_start_matches(['-', '+', '0']).is_empty()
    });
    if may_mark_thousands {
        return Err(format!(
            "{} may have a decimal comma or a mark for thousands: save it with a decimal point",
            quoted(cell)
        ));
    }
    cell_number(cell).ok_or_else(|| format!("{} is not a finite number", quoted(cell)))
}
