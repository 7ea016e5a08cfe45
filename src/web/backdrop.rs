//! All that can be said of a link at once, before any series is at hand.
//!
//! That is its system, its energy, the region that this energy forbids, and the scale of the slider. The page draws
//! these while the routes are computed.

use super::boundary::Floats;
use crate::ephemeris::Bodies;
use crate::error::Result;
use crate::exchange::MAX_FILE_BYTES;
use crate::figure::Figure;
use crate::model::{Field, Forbidden, Point, System};
use crate::scenario::{PAPER_ENERGIES, Request, Scenario};
use crate::study::live::SliderScale;
use serde::Serialize;
use tsify::Tsify;

/// A link without an energy shows the Earth–Moon set at this one, where it is tall and simple.
const OPENING_ENERGY: f64 = -1.575;
/// In other systems it opens this far above L2's energy, in local units, where three crossings connect.
const OPENING_EXCESS: f64 = 0.003;

/// Order 16 is within about 1% of the true set up to this far above it.
const PREVIEW_EXCESS: f64 = 0.0145;
/// Orbits grow with the root of that excess, and fill the usual scene at this one.
const TALLEST_EXCESS: f64 = 0.016;
/// Comet Oterma's Jacobi constant is given as 3.03, with μ(1 − μ) added.
const OTERMA: &str =
    "system=sun-jupiter&energy=-1.514523605&view=journey&exterior=2:3&interior=3:2&camera=xy";

/// ARTEMIS P1 went from the Moon's L2 to its L1 in January 2011. This is a route like it, not its own.
const JANUARY_2011: &str = "energy=-1.575&view=sky&model=ephemeris&epoch=2011-01-01";

/// The forbidden region is given this far from the small body, in local units, in so many cells a side.
const REACH: f64 = 0.42;
const CELLS: usize = 200;

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Backdrop {
    scenario: Scenario,
    /// The link's keys that are not a scenario's.
    other_keys: Vec<String>,
    energy: f64,
    jacobi: f64,
    /// The points whose necks are closed at this energy.
    closed_necks: Vec<Point>,
    system: SystemFacts,
    /// The forbidden region beside the small body, and how far from there it is given.
    wall: Wall,
    reach: f64,
    /// All of that region, if there is a large body for it to go around.
    ring: Option<Wall>,
    /// How much wider than at the paper's energies the scene must be, to hold the orbits in the necks.
    spread: f64,
    /// Whether a series of low order would give a fair preview.
    has_preview: bool,
    uses_series: bool,
}

#[derive(Serialize, Tsify)]
struct Wall {
    /// x and y of the corners of triangles that cover it, and of the ends of its edge's pieces.
    triangles: Floats,
    edge: Floats,
}

impl From<Forbidden> for Wall {
    fn from(region: Forbidden) -> Self {
        Self {
            triangles: region.triangles.as_flattened().iter().flatten().copied().collect(),
            edge: region.edge.as_flattened().iter().flatten().copied().collect(),
        }
    }
}

/// In local units.
#[derive(Serialize, Tsify)]
struct LargeBody {
    x: f64,
    radius: f64,
    /// The x of the point that both bodies go round.
    barycenter: f64,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct SystemFacts {
    /// What its expansions are kept under.
    key: String,
    /// Whether the site has them ready.
    is_precomputed: bool,
    /// Whether its flights can be carried among the real bodies.
    has_real_sky: bool,
    bodies: [String; 2],
    /// The two bodies' names within a sentence.
    bodies_in_prose: [String; 2],
    radius: f64,
    /// Hill's problem has none.
    large_body: Option<LargeBody>,
    /// The local x of L1 and L2, and their energies.
    points: [f64; 2],
    necks: [f64; 2],
    units: SystemUnits,
    local_length: Unit,
    /// Places on the slider, from 0 to 1, and their energies. It is linear in between.
    slider: Vec<[f64; 2]>,
    /// The decimals that tell one place on it from the next.
    decimals: usize,
    paper_energies: Vec<f64>,
}

/// How many of the unit with this symbol make one of ours.
#[tsify::declare]
type Unit = (f64, String);

#[derive(Serialize, Tsify)]
struct SystemUnits {
    length: Unit,
    time: Unit,
}

/// What does not depend on the link.
#[derive(Serialize, Tsify)]
pub struct Catalog {
    /// Names, with what they are called or what they show.
    systems: Vec<(&'static str, String)>,
    figures: Vec<(&'static str, &'static str)>,
    /// Links, with what they are called.
    presets: Vec<(String, String)>,
    max_file_bytes: f64,
}

impl Catalog {
    pub(super) fn new() -> Self {
        Self {
            systems: System::all_named()
                .filter_map(|system| Some((system.name()?, system.title())))
                .collect(),
            figures: Figure::ALL
                .iter()
                .chain(Figure::FURTHER)
                .map(|figure| (figure.name(), figure.description()))
                .collect(),
            presets: (PAPER_ENERGIES.iter().zip("₁₂₃₄₅₆₇₈₉".chars()))
                .map(|(energy, number)| (format!("energy={energy}"), format!("h{number} = −{}", -energy)))
                .chain([
                    (OTERMA.into(), "Comet Oterma".into()),
                    (JANUARY_2011.into(), "January 2011, real sky".into()),
                ])
                .collect(),
            max_file_bytes: MAX_FILE_BYTES as f64,
        }
    }
}

/// Keeps the slider's scale of the last system, since its top takes some finding.
#[derive(Default)]
pub(super) struct Scales(Option<(Field, SliderScale)>);

impl Scales {
    pub fn of(&mut self, system: &System) -> &SliderScale {
        self.0.take_if(|(field, _)| *field != system.field());
        &self.0.get_or_insert_with(|| (system.field(), SliderScale::new(system))).1
    }
}

impl Backdrop {
    pub(super) fn new(link: &str, scales: &mut Scales) -> Result<Self> {
        let (mut scenario, other_keys) = Scenario::from_link(link)?;
        let system = scenario.system()?;
        let facts = SystemFacts::new(&system, scales.of(&system));
        if scenario.jacobi.is_none() {
            let above_l2 = facts.necks[1] + OPENING_EXCESS * system.scale().powi(2);
            let rounded = format!("{above_l2:.*}", facts.decimals - 2).parse().unwrap_or(above_l2);
            scenario.energy.get_or_insert(if facts.is_precomputed { OPENING_ENERGY } else { rounded });
        }
        let request = Request::new(&scenario)?;
        let excess = (request.energy - request.opening()) / system.scale().powi(2);
        let field = system.field();
        let uses_series = scenario.uses_series();
        Ok(Self {
            scenario,
            other_keys,
            energy: request.energy,
            jacobi: request.jacobi_of(request.energy),
            closed_necks: Point::BOTH
                .into_iter()
                .filter(|point| request.points().contains(point) && request.check_neck(*point).is_err())
                .collect(),
            system: facts,
            wall: field.forbidden_region(request.local_energy(), REACH, CELLS).into(),
            reach: REACH,
            ring: (!system.is_hill()).then(|| field.forbidden_ring(request.local_energy()).into()),
            uses_series,
            spread: (excess / TALLEST_EXCESS).sqrt().max(1.0),
            has_preview: excess < PREVIEW_EXCESS,
        })
    }
}

impl SystemFacts {
    fn new(system: &System, slider: &SliderScale) -> Self {
        let scale = system.scale();
        let necks = Point::BOTH.map(|point| system.energy_at(point));
        let is_earth_moon = system.field() == System::EARTH_MOON.field();
        let [length, time] = [(system.length_km(), "km"), (system.time_days(), "days")]
            .map(|(size, symbol)| size.map_or((1.0, String::new()), |size| (size, symbol.into())));

        Self {
            key: system.key(),
            is_precomputed: is_earth_moon,
            has_real_sky: Bodies::of(system).is_ok(),
            bodies: system.body_names(),
            bodies_in_prose: system.bodies_in_prose(),
            radius: system.radius() / scale,
            large_body: (!system.is_hill()).then(|| LargeBody {
                x: 1.0 / scale,
                radius: system.large_radius() / scale,
                barycenter: -system.small_body_x() / scale,
            }),
            points: Point::BOTH.map(|point| system.field().libration_x(point)),
            necks,
            local_length: (length.0 * scale, length.1.clone()),
            units: SystemUnits { length, time },
            slider: slider.places.into_iter().zip(slider.energies).map(<[f64; 2]>::from).collect(),
            decimals: system.energy_decimals(6),
            paper_energies: if is_earth_moon { PAPER_ENERGIES.into() } else { Vec::new() },
        }
    }
}
