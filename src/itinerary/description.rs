//! What is said of an itinerary besides its states.
//!
//! The search that makes one fills this in. The writers and the page only pass it on, so they know no kinds of flight.

use super::shadows::Shadow;
use crate::connection::Side;
use crate::model::{Frame, Resonance, System};
use crate::orbit::Parking;
use serde::{Deserialize, Serialize};
use serde_json::Value;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Description {
    /// The craft's name in an OEM file, such as `L2-TO-L1 CONNECTION`.
    pub name: String,
    /// The link that computes it again.
    pub link: String,
    /// The first lines of its summary.
    pub heading: String,
    /// What happens on it, a sentence at a time.
    pub story: Vec<String>,
    /// A sentence on its energy or its cost, for the comments of an OEM file.
    pub comment: String,
    pub warnings: Vec<String>,
    /// An object with the fields that its JSON file has of its own. They replace any usual ones of the same name.
    pub fields: Value,
    /// The cells of its own that each row of its CSV file repeats.
    pub cells: Vec<(String, Value)>,
    pub columns: Vec<Column>,
    /// Nondimensional heights above the plane to mark on a chart of its own, with their names.
    #[serde(default)]
    pub heights: Vec<(String, f64)>,
    /// If it only goes around one periodic orbit.
    #[serde(default)]
    pub turns: Option<Turns>,
    /// If it is a route around the large body, how near that it may come, in local units.
    #[serde(default)]
    pub large_keep_out: Option<f64>,
    /// If it is a transfer with turns on its orbits, whose burns the real sky makes least again.
    #[serde(default)]
    pub stays: Option<Stays>,
    /// If it has parking orbits or several legs, what a correction must keep.
    #[serde(default)]
    pub course: Option<Course>,
    #[serde(default)]
    pub legs: Vec<MissionLeg>,
    /// What is to be said of a mission in either model, after its own story.
    #[serde(default)]
    pub remark: Option<String>,
    /// In the real sky.
    #[serde(default)]
    pub shadows: Vec<Shadow>,
    /// If it was read from a file, and not computed.
    #[serde(default)]
    pub tracked: Option<Tracked>,
}

/// What only a track has.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Tracked {
    /// Its tables are in this turning frame, also in the real sky.
    pub frame: Frame,
    /// The ideal orbit that it is next to.
    pub orbit: Option<IdealOrbit>,
}

/// An orbit to draw beside a track.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct IdealOrbit {
    /// What asks for it.
    pub place: String,
    /// In local units.
    pub curve: Vec<[f64; 3]>,
}

/// The way from one stop of a mission to the next. Speeds and durations are nondimensional, in either model.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MissionLeg {
    /// The place that it leaves. Where `L1` or `L2` was asked for, this is the orbit that was found.
    pub from: String,
    /// The place that it reaches.
    pub to: String,
    /// `free route`, `chain` or `transfer`; or empty if none was found.
    pub way: String,
    /// Which of the rows that were found it is, counted from 1.
    pub row: usize,
    /// The cost and the duration of each of those rows.
    pub rows: Vec<[f64; 2]>,
    /// The size of each of its burns.
    pub burns: Vec<f64>,
    /// From stop to stop.
    pub duration: f64,
    /// When it begins and ends on the itinerary's clock. Left out, it is not flown, as another leg is missing.
    pub times: Option<[f64; 2]>,
    /// Why it could not be built.
    pub failure: Option<String>,
}

impl MissionLeg {
    /// The sum of its burns.
    pub fn delta_v(&self) -> f64 {
        self.burns.iter().fold(0.0, |sum, burn| sum + burn)
    }
}

/// The parking orbits of a flight, and how near the bodies it may come elsewhere.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Course {
    pub parked: Vec<Parked>,
    /// From the center of the small body and of the large one, in local units.
    pub least_distances: [f64; 2],
}

/// A moment at which a flight leaves or reaches a parking orbit.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Parked {
    pub time: f64,
    pub side: Side,
    pub parking: Parking,
}

impl Course {
    /// With no parking orbits, and a nondimensional distance to keep from the small body.
    pub fn new(system: &System, keep_out: f64) -> Self {
        Self {
            parked: Vec::new(),
            least_distances: [keep_out, system.large_keep_out()].map(|least| least / system.scale()),
        }
    }

    /// Whether the craft comes onto a parking orbit at a time.
    pub(super) fn is_parked_from(&self, time: f64) -> bool {
        self.parked.iter().any(|parked| parked.side == Side::Arrival && parked.time == time)
    }

    /// With all its distances so many times as long, for another unit of length.
    pub(super) fn stretched(&self, factor: f64) -> Self {
        let mut course = self.clone();
        course.parked.iter_mut().for_each(|parked| parked.parking.radius *= factor);
        course.least_distances = course.least_distances.map(|least| least * factor);
        course
    }
}

/// What the turns at a transfer's ends are for.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum Stays {
    Flown,
    /// They hold its ends to their orbits in the real sky, and are then cut off.
    OnlyHolding,
}

/// Whole turns on a periodic orbit.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Turns {
    /// Local, at time 0.
    pub state: [f64; 6],
    pub period: f64,
    pub count: usize,
    /// If it was asked for by its resonance with the Moon's synodic month.
    pub resonance: Option<Resonance>,
}

/// A quantity that is given beside each state.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Column {
    pub name: String,
    pub values: Vec<f64>,
    /// Whether it is a nondimensional length, which is given in km if the states are.
    pub is_length: bool,
    /// Values to mark on its chart, with their names.
    pub levels: Vec<(String, f64)>,
}
