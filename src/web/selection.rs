//! One connection, for the scene and the inspector.

use super::boundary::Floats;
use super::picture::marks;
use crate::connection::{Side, Solution};
use crate::figure::sheet::number;
use crate::model::{State, to_velocities};
use crate::study::text::grouped;
use crate::study::{Answer, Connection};
use serde::{Deserialize, Serialize};
use tsify::Tsify;

/// The orbits at the ends are drawn for about ten turns, which shows them to be tori.
pub(super) const TORUS_DURATION: f64 = 32.0;

/// Which connection is meant.
#[derive(Deserialize, Tsify)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Selector {
    Closest,
    Highest,
    /// Counted from 0 among the planar ones, and round again.
    Planar(usize),
    /// By its place in the list.
    Index(usize),
    /// Nearest to a y, z, py and pz at the last crossing.
    Near([f64; 4]),
    /// In a triangle of the picture, by the weights of its corners.
    Place(usize, [f64; 3]),
}

impl Selector {
    pub fn find(&self, answer: &Answer) -> Option<Solution> {
        let listed = |index: Option<usize>| answer.solutions.get(index?).copied();
        match *self {
            Self::Closest => listed(answer.set.closest()),
            Self::Highest => listed(answer.set.highest()),
            Self::Planar(index) => listed(
                index
                    .checked_rem(answer.solutions.iter().take_while(|solution| solution.is_planar()).count()),
            ),
            Self::Index(index) => listed(Some(index)),
            Self::Near(target) => answer.nearest_solution(target),
            Self::Place(mut triangle, weights) => {
                for surface in &answer.surfaces {
                    match triangle.checked_sub(surface.triangles.len()) {
                        Some(rest) => triangle = rest,
                        None => return surface.connection_at(&answer.problem, triangle, weights),
                    }
                }
                None
            }
        }
    }
}

#[derive(Serialize, Tsify)]
pub(super) struct Selection {
    connection: Connection,
    /// What a link stores of it.
    key: [f64; 4],
    /// As in the picture.
    mark: Floats,
    /// x, y and z along it, and the time at each.
    curve: Floats,
    times: Floats,
    /// x, y and z along the orbit that it leaves and the one that it reaches, unless it is only pointed at.
    orbits: Vec<Floats>,
    facts: Vec<Fact>,
}

/// A row of the inspector.
#[derive(Serialize, Tsify)]
struct Fact {
    label: String,
    physical: String,
    nondimensional: String,
}

pub(super) fn positions<'a>(samples: impl IntoIterator<Item = &'a (f64, State)>) -> Floats {
    samples.into_iter().flat_map(|(_, state)| [state.x, state.y, state.z]).collect()
}

impl Selection {
    pub fn new(answer: &Answer, solution: &Solution, with_orbits: bool) -> Self {
        let samples: Vec<(f64, State)> =
            answer.problem.paths(&[*solution]).flat_map(|path| path.samples(5).collect::<Vec<_>>()).collect();
        let orbit = |side| answer.end_orbit(solution, side, TORUS_DURATION);
        let orbits = with_orbits.then(|| rayon::join(|| orbit(Side::Departure), || orbit(Side::Arrival)));
        let [_, y, z, _, py, pz] = answer.request.system.to_paper(&solution.last_crossing);
        let connection = answer.describe(solution);
        Self {
            key: [y, z, py, pz],
            mark: marks(answer, [solution].into_iter()),
            curve: positions(&samples),
            times: samples.iter().map(|&(time, _)| time).collect(),
            orbits: orbits.iter().flat_map(|(leaves, reaches)| [leaves, reaches]).map(positions).collect(),
            facts: facts(answer, solution, &connection, &samples),
            connection,
        }
    }
}

fn facts(
    answer: &Answer,
    solution: &Solution,
    connection: &Connection,
    samples: &[(f64, State)],
) -> Vec<Fact> {
    let system = &answer.request.system;
    let speed = |state: &State| to_velocities(state).fixed_rows::<3>(3).norm() * system.scale();
    let (km, days) = (system.length_km(), system.time_days());
    let meters_per_second = km.zip(days).map(|(km, days)| km / days / 86.4);
    let fact = |label: &str, value: f64, unit: Option<f64>, symbol: &str| {
        let spelled = |amount: f64| {
            if amount < 1000.0 {
                number(amount, if amount < 100.0 { 2 } else { 0 })
            } else {
                grouped(amount.round() as usize)
            }
        };
        let physical = unit.map(|unit| format!("{} {symbol}", spelled(value * unit))).unwrap_or_default();
        Fact { label: label.into(), physical, nondimensional: format!("{value:.6}") }
    };
    let small = |label: &str, value: f64| Fact {
        label: label.into(),
        physical: String::new(),
        nondimensional: format!("{value:.1e}").replace('-', "−"),
    };
    vec![
        fact("Time of flight", connection.time_of_flight, days, "days"),
        fact("Closest approach", connection.min_distance, km, "km"),
        fact("Least altitude", (connection.min_distance - system.radius()).max(0.0), km, "km"),
        fact("z amplitude", connection.max_z, km, "km"),
        fact("Speed at the last crossing", speed(&solution.last_crossing), meters_per_second, "m/s"),
        fact("Speed on leaving", speed(&samples[0].1), meters_per_second, "m/s"),
        small("Residual", connection.residual),
        small("Error estimate", connection.error_estimate),
    ]
}
