//! The stops of a mission as people list them, and the presets, which are only names for such lists.

use super::orbit_choice::OrbitChoice;
use crate::error::{Error, Result, require};
use crate::model::Point;
use crate::text::{quoted, whole_number, word};
use std::fmt;

/// The fewest and the most stops.
const STOPS: [usize; 2] = [2, 8];
/// What stands between two stops in a link. No place has it in its own text.
const SEPARATOR: &str = "~";

/// A mission like one that has been flown or planned.
#[derive(Debug, PartialEq)]
pub(crate) struct Preset {
    pub name: &'static str,
    pub system: &'static str,
    stops: &'static str,
    /// How it differs from the real one.
    pub note: &'static str,
}

static PRESETS: [Preset; 3] = [
    Preset {
        name: "artemis",
        system: "earth-moon",
        stops: "earth:185~L2:northern-halo:15250~L1~moon:100",
        note: "This is like ARTEMIS P1, which reached L2 in 2010, crossed to L1 and entered lunar orbit in 2011. That craft came from a high \
               Earth orbit by way of the Sun's pull, for far less than this launch, flew Lissajous orbits, and ended on a wide ellipse.",
    },
    Preset {
        name: "genesis",
        system: "sun-earth",
        stops: "earth:185~L1:northern-halo:290000~earth:entry",
        note: "This is like Genesis, which reached its L1 halo in 2001 and came home by way of L2 in 2004. That craft made five turns, \
               came home in five months, and burned a little to land in Utah by day.",
    },
    Preset {
        name: "gateway",
        system: "earth-moon",
        stops: "earth:185~gateway~moon:100:i=90",
        note: "This is like the way that is planned to NASA's Gateway station and on to the Moon's pole. A crew would take days where the \
               cheapest legs take weeks, and would have to meet the station at its own place on the orbit.",
    },
];

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Stop {
    Place(OrbitChoice),
    /// Whichever orbit of that point a free route joins to the stop before or after.
    Any(Point),
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct MissionQuery {
    pub stops: Vec<Stop>,
    pub preset: Option<&'static Preset>,
    /// For the first so many legs, the row to take, counted from 1.
    pub rows: Vec<usize>,
}

impl Preset {
    fn named(text: &str) -> Option<&'static Self> {
        PRESETS.iter().find(|preset| preset.name == word(text))
    }
}

impl Stop {
    pub fn is_parking(&self) -> bool {
        matches!(self, Self::Place(place) if place.parking().is_some())
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Place(place) => place.fmt(formatter),
            Self::Any(point) => point.fmt(formatter),
        }
    }
}

impl MissionQuery {
    /// The text of each stop, from a preset's name or from places with `~` or `>` between them. Spaces serve too if no place has one.
    pub fn texts_of(text: &str) -> Vec<String> {
        let text = Preset::named(text).map_or(text, |preset| preset.stops);
        let text = text.replace("->", SEPARATOR).replace(['>', '→'], SEPARATOR);
        match text.contains(SEPARATOR) {
            true => text.split(SEPARATOR).map(|place| place.trim().into()).collect(),
            false => text.split_whitespace().map(|place| place.trim_end_matches([',', ';']).into()).collect(),
        }
    }

    pub fn set_stops(&mut self, text: &str) -> Result<()> {
        self.preset = Preset::named(text);
        let texts = Self::texts_of(text);
        let [fewest, most] = STOPS;
        require!(
            (fewest..=most).contains(&texts.len()),
            "stops {} names {}: a mission must have from {fewest} to {most} stops, such as earth:185 gateway moon:100, or be one of artemis, genesis and gateway",
            quoted(text),
            texts.len()
        );
        let read = |(text, number): (&String, usize)| match text.parse() {
            Ok(point) => Ok(Stop::Any(point)),
            Err(_) => OrbitChoice::read(&format!("stop {number}"), text).map(Stop::Place),
        };
        self.stops = texts.iter().zip(1..).map(read).collect::<Result<_>>()?;
        for (index, stop) in self.stops.iter().enumerate() {
            require!(
                matches!(stop, Stop::Any(_)) || self.stops.get(index + 1) != Some(stop),
                "stops {} and {} are both {stop}: leave one out, and stay longer with --turns",
                index + 1,
                index + 2
            );
            let mut neighbors =
                [index.wrapping_sub(1), index + 1].into_iter().filter_map(|other| self.stops.get(other));
            require!(
                matches!(stop, Stop::Place(_)) || !neighbors.all(Stop::is_parking),
                "stop {}, {stop}, is whichever orbit a free route leads to, and none leads from a parking orbit: name one, such as {stop}:northern-halo:15250",
                index + 1
            );
        }
        Ok(())
    }

    /// Reads a row for each leg, such as `1,3`. One that is left blank is the first.
    pub fn set_rows(&mut self, text: &str) -> Result<()> {
        let row =
            |text: &str| match if text.trim().is_empty() { 1 } else { whole_number("rows", text, "1,3")? } {
                0 => Err(Error::Input("rows 0 is out of range: each must be a row from 1".into())),
                row => Ok(row),
            };
        self.rows = text.split([',', ';', '_']).map(row).collect::<Result<_>>()?;
        Ok(())
    }

    pub fn check(&self) -> Result<()> {
        require!(
            !self.stops.is_empty(),
            "no stops are given: give some such as earth:185 gateway moon:100, or one of artemis, genesis and gateway"
        );
        require!(
            self.rows.len() < self.stops.len(),
            "rows names {} rows, one for each leg: with {} stops it may name up to {}",
            self.rows.len(),
            self.stops.len(),
            self.stops.len() - 1
        );
        Ok(())
    }

    /// Its keys, as a link has them.
    pub fn link(&self) -> String {
        let stops: Vec<String> = self.stops.iter().map(Stop::to_string).collect();
        let rows: Vec<String> = self.rows.iter().map(usize::to_string).collect();
        let stops = self.preset.map_or(stops.join(SEPARATOR), |preset| preset.name.into());
        format!("view=mission&stops={stops}")
            + &if rows.is_empty() { String::new() } else { format!("&rows={}", rows.join("_")) }
    }
}
