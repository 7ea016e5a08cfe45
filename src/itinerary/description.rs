//! What is said of an itinerary besides its states.
//!
//! The search that makes one fills this in. The writers and the page only pass it on, so they know no kinds of flight.

use crate::model::Resonance;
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

/// A nondimensional length that is given beside each state.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Column {
    pub name: String,
    pub values: Vec<f64>,
    /// Values to mark on its chart, with their names.
    pub levels: Vec<(String, f64)>,
}
