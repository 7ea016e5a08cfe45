//! One connection, for the scene and the inspector.
//!
//! What the visitor points at goes in. Out come its curve, the orbits at its ends, and its facts, already in words
//! and units.

use super::boundary::{Floats, positions};
use super::flight_view::FlightView;
use super::picture::{amplitudes, drawn, marks};
use crate::connection::surface::extremes;
use crate::connection::{Side, Solution, paths};
use crate::model::{State, System, to_velocities};
use crate::progress::Progress;
use crate::scenario::{Connection, EndOrbit, Selector};
use crate::study::answer::{SolvedSet, flight, label, select};
use crate::text::amount;
use serde::{Deserialize, Serialize};
use tsify::Tsify;

/// The orbits at the ends are drawn for about ten turns, which shows them to be tori.
pub(super) const TORUS_DURATION: f64 = 32.0;

/// The craft flies about a turn on each before it leaves and after it arrives.
const STAY: f64 = 3.3;

/// What the page points at.
#[derive(Deserialize, Tsify)]
#[serde(untagged)]
pub enum Pointer {
    Listed(Selector),
    /// Among the picture's curves.
    Curve {
        curve: usize,
    },
    /// In a triangle of the picture, by the weights of its corners.
    Net {
        place: (usize, [f64; 3]),
    },
}

impl Pointer {
    pub(super) fn find(&self, answer: &SolvedSet) -> Option<Solution> {
        let (mut triangle, weights) = match *self {
            Self::Listed(selector) => return select::solution(answer, selector).ok(),
            Self::Curve { curve } => return drawn(answer).ok()?.get(curve).copied(),
            Self::Net { place } => place,
        };
        for surface in &answer.surfaces {
            match triangle.checked_sub(surface.triangles.len()) {
                Some(rest) => triangle = rest,
                None => return extremes::in_triangle(surface, &answer.problem, triangle, weights),
            }
        }
        None
    }
}

#[derive(Serialize, Tsify)]
pub struct Selection {
    connection: Connection,
    /// What a link stores of it.
    key: [f64; 4],
    /// Its place in the portraits and the spheres, laid out as a picture's marks.
    mark: Floats,
    amplitudes: Floats,
    /// With its orbits, it includes a stay on each.
    flight: FlightView,
    /// x, y and z along the orbit that it leaves and the one that it reaches, unless it is only pointed at.
    orbits: Vec<Floats>,
    facts: Vec<Fact>,
    /// The orbits at its ends in words.
    ends: Vec<String>,
    /// Its orbit around the large body in words, if it has one.
    around: Option<String>,
    /// Why it is not polished, if it should be.
    caveat: Option<String>,
}

/// A row of the inspector.
#[derive(Serialize, Tsify)]
struct Fact {
    label: String,
    physical: String,
    nondimensional: String,
}

fn in_words(orbit: &EndOrbit, system: &System) -> String {
    let [x, y, _] = orbit.amplitudes_km.unwrap_or(orbit.amplitudes).map(amount);
    let rotation =
        orbit.rotation_number.map(|angle| format!(", and rotation number {angle:.3}")).unwrap_or_default();
    let z = system.spell_length(orbit.amplitudes[2]);
    format!("{}, with amplitudes x {x}, y {y}, z {z}{rotation}", orbit.family)
}

impl Selection {
    /// With its orbits, it is polished too.
    pub(super) fn new(answer: &SolvedSet, solution: &Solution, with_orbits: bool) -> Self {
        let samples: Vec<(f64, State)> =
            paths(&answer.problem, &[*solution]).flat_map(|path| path.samples(5)).collect();
        let orbit = |side| flight::end_orbit(&answer.problem, solution, side, TORUS_DURATION);
        let orbits = with_orbits.then(|| rayon::join(|| orbit(Side::Departure), || orbit(Side::Arrival)));
        let (connection, caveat) =
            if with_orbits { polished(answer, solution) } else { (answer.describe(solution), None) };
        let one = std::slice::from_ref(&connection);
        let duration = solution.time_of_flight();
        let (leaves, reaches) = orbits.clone().unwrap_or_default();
        let mut whole = [&leaves[..], &samples, &reaches].concat();
        whole.retain(|(time, _)| (-STAY..=duration + STAY).contains(time));
        Self {
            key: answer.describe(solution).key(answer.set.frame),
            flight: FlightView::of_coast(&whole, duration),
            around: connection.large_body_orbit.map(|orbit| answer.request.system.spell_kepler(&orbit)),
            mark: marks(answer, &[*solution]),
            amplitudes: amplitudes(one),
            ends: connection
                .orbits()
                .iter()
                .flatten()
                .map(|orbit| in_words(orbit, &answer.request.system))
                .collect(),
            orbits: orbits.iter().flat_map(|(leaves, reaches)| [leaves, reaches]).map(positions).collect(),
            facts: facts(&answer.request.system, solution, &connection, &samples[0].1),
            connection,
            caveat,
        }
    }
}

/// The connection with its orbits, and polished; or else as far as it goes, with the reason.
fn polished(answer: &SolvedSet, solution: &Solution) -> (Connection, Option<String>) {
    let described = |polishes| {
        label::describe_fully(answer, &[*solution], polishes, &Progress::default())
            .map(|mut all| all.remove(0))
    };
    match described(true) {
        Ok(connection) if connection.polished => (connection, None),
        Ok(connection) => (connection, Some("Newton’s method did not converge without the series".into())),
        Err(error) => {
            (described(false).unwrap_or_else(|_| answer.describe(solution)), Some(error.to_string()))
        }
    }
}

fn facts(system: &System, solution: &Solution, connection: &Connection, start: &State) -> Vec<Fact> {
    let speed = |state: &State| to_velocities(state).fixed_rows::<3>(3).norm() * system.scale();
    let fact = |label: &str, value: f64, spell: fn(&System, f64) -> String| Fact {
        label: label.into(),
        physical: if system.speed_m_s().is_some() { spell(system, value) } else { String::new() },
        nondimensional: format!("{value:.6}"),
    };
    let small = |label: &str, value: f64| Fact {
        label: label.into(),
        physical: String::new(),
        nondimensional: if value.is_finite() {
            format!("{value:.1e}").replace('-', "−")
        } else {
            "unknown".into()
        },
    };
    vec![
        fact("Time of flight", connection.time_of_flight, System::spell_duration),
        fact("Closest approach", connection.min_distance, System::spell_distance),
        fact("Least altitude", (connection.min_distance - system.radius()).max(0.0), System::spell_distance),
        fact("z amplitude", connection.max_z, System::spell_distance),
        fact("Speed at the last crossing", speed(&solution.last_crossing), System::spell_speed),
        fact("Speed on leaving", speed(start), System::spell_speed),
        small("Residual", connection.residual),
        small("Error estimate", connection.error_estimate),
    ]
}
