//! All that can be said of a link at once, before any series is at hand.

use super::boundary::Floats;
use crate::error::Result;
use crate::figure::Figure;
use crate::model::{Point, System};
use crate::study::{PAPER_ENERGIES, Request, Scenario};
use serde::Serialize;
use tsify::Tsify;

/// A link without an energy shows the Earth–Moon set at this one, where it is tall and simple.
const OPENING_ENERGY: f64 = -1.575;
/// In other systems it opens this far above L2's energy, in local units, where three crossings connect.
const OPENING_EXCESS: f64 = 0.003;

/// The forbidden region is given this far from the small body, in local units, in so many cells a side.
const REACH: f64 = 0.42;
const CELLS: usize = 200;

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub(super) struct Backdrop {
    scenario: Scenario,
    /// The link's keys that are not a scenario's.
    other_keys: Vec<String>,
    energy: f64,
    jacobi: f64,
    /// The points whose necks are closed at this energy.
    closed_necks: Vec<Point>,
    system: SystemFacts,
    /// x and y of the corners of triangles that cover the forbidden region, and of the ends of its edge's pieces.
    forbidden: Floats,
    zero_velocity: Floats,
    /// How far from the small body those two are given.
    reach: f64,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct SystemFacts {
    /// What its expansions are kept under.
    key: String,
    /// Whether the site has them ready.
    is_precomputed: bool,
    bodies: [String; 2],
    radius: f64,
    /// The local x of L1 and L2, and their energies.
    points: [f64; 2],
    necks: [f64; 2],
    /// A local unit of length in the unit with this symbol; and the same for time.
    length: (f64, &'static str),
    time: (f64, &'static str),
    /// Places on the slider, from 0 to 1, and their energies. It is linear in between.
    slider: Vec<[f64; 2]>,
    /// The decimals that tell one place on it from the next.
    decimals: usize,
    paper_energies: Vec<f64>,
}

/// What does not depend on the link.
#[derive(Serialize, Tsify)]
pub(super) struct Catalog {
    /// Names, with what they are called or what they show.
    systems: Vec<(&'static str, String)>,
    figures: Vec<(&'static str, &'static str)>,
}

impl Catalog {
    pub fn new() -> Self {
        Self {
            systems: System::NAMED
                .iter()
                .filter_map(|system| Some((system.name()?, system.title())))
                .collect(),
            figures: Figure::ALL.iter().map(|figure| (figure.name(), figure.description())).collect(),
        }
    }
}

impl Backdrop {
    pub fn new(link: &str) -> Result<Self> {
        let (mut scenario, other_keys) = Scenario::from_link(link)?;
        let system = scenario.system()?;
        let facts = SystemFacts::new(&system);
        if scenario.jacobi.is_none() {
            let above_l2 = facts.necks[1] + OPENING_EXCESS * system.scale().powi(2);
            let rounded = format!("{above_l2:.*}", facts.decimals - 2).parse().unwrap_or(above_l2);
            scenario.energy.get_or_insert(if system == System::EARTH_MOON {
                OPENING_ENERGY
            } else {
                rounded
            });
        }
        let request = Request::new(&scenario)?;
        let region = system.field().forbidden_region(system.local_energy(request.energy), REACH, CELLS);
        Ok(Self {
            scenario,
            other_keys,
            energy: request.energy,
            jacobi: -2.0 * request.energy,
            closed_necks: Point::BOTH
                .into_iter()
                .filter(|&point| request.check_neck(point).is_err())
                .collect(),
            system: facts,
            forbidden: region.triangles.as_flattened().iter().flatten().copied().collect(),
            zero_velocity: region.edge.as_flattened().iter().flatten().copied().collect(),
            reach: REACH,
        })
    }
}

impl SystemFacts {
    fn new(system: &System) -> Self {
        let (scale, necks @ [l1, l2]) = (system.scale(), Point::BOTH.map(|point| system.energy_at(point)));
        let is_earth_moon = system.field() == System::EARTH_MOON.field();
        // The first two families are born within 0.002 of L2's energy, so that stretch gets much of the room.
        let stops =
            [(0.0, l1, -0.002), (0.05, l1, 0.0), (0.14, l2, 0.0), (0.54, l2, 0.002), (1.0, l2, 0.0141)];
        Self {
            key: system.key(),
            is_precomputed: is_earth_moon,
            bodies: system.body_names(),
            radius: system.radius() / scale,
            points: Point::BOTH.map(|point| system.field().libration_x(point)),
            necks,
            length: system.length_km().map_or((scale, ""), |km| (scale * km, "km")),
            time: system.time_days().map_or((1.0, ""), |days| (days, "days")),
            slider: stops.map(|(place, neck, excess)| [place, neck + excess * scale * scale]).into(),
            decimals: system.energy_decimals(6),
            paper_energies: if is_earth_moon { PAPER_ENERGIES.into() } else { Vec::new() },
        }
    }
}
