//! The figures by name.
//!
//! Each row of the table gives a figure's name, what it needs, the energies at which the paper has it, and its
//! drawer. A scenario goes in, and SVG comes out.

use super::job::FigureJob;
use super::sheet::Sheet;
use super::{accuracy, draw, family, flights, geometry, overview, sets};
use crate::error::{Error, Result};
use crate::manifold::Expansion;
use crate::model::{Point, System};
use crate::progress::Progress;
use crate::scenario::{OrbitChoice, PAPER_ENERGIES, Property, Request, Scenario};
use crate::study::{Answer, Study};
use crate::text::choice;
use std::str::FromStr;

/// One of the paper's figures.
///
/// ```
/// use heteroclinic::{Figure, Progress, Scenario, Study};
///
/// let figure: Figure = "libration-points".parse()?;
/// let svg = figure.svg(&mut Study::default(), &Scenario::default(), &Progress::default())?;
/// assert!(svg.contains("Moon"));
/// # Ok::<(), heteroclinic::Error>(())
/// ```
#[derive(Debug, Clone, Copy)]
pub struct Figure {
    name: &'static str,
    description: &'static str,
    /// The energies at which the paper draws it, the usual one first. None if it does not depend on the energy.
    energies: &'static [f64],
    /// The order at which the paper draws it.
    order: usize,
    needs: Needs,
    sheet: Drawer,
    color: Property,
    place: Option<OrbitChoice>,
    /// The settings that it depends on besides those that go with its needs.
    extras: &'static [&'static str],
}

type Drawer = fn(&mut FigureJob) -> Result<Sheet>;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Needs {
    Nothing,
    Series,
    FirstNeck,
    BothNecks,
}

/// The settings that shape a set. Among a figure's extras, `set` stands for them all.
const OF_A_SET: [&str; 9] =
    ["from", "to", "via", "resonance", "crossings", "keep-out", "length-km", "time-s", "radius-km"];

const OF_AN_ENERGY: [&str; 3] = ["energy", "jacobi", "jacobi-convention"];

const H: [f64; 9] = PAPER_ENERGIES;

impl Figure {
    /// Every figure of the paper, in the paper's order.
    pub const ALL: &[Self] = &[
        Self::new("libration-points", "the five points and the primaries", geometry::libration_points)
            .using(&["frame"])
            .needing(Needs::Nothing),
        Self::new("eigenvectors", "the convention for w₊ and w₋", geometry::eigenvectors)
            .using(&["frame", "length-km", "radius-km"])
            .needing(Needs::Nothing),
        Self::new("error-map", "the error in the orbit over a slice's s₄ = 0 plane", accuracy::error_map)
            .at_energies(&[-1.5852])
            .needing(Needs::FirstNeck)
            .at_order(20),
        Self::new(
            "error-by-order",
            "the largest error in the orbit against energy, by order",
            accuracy::error_by_order,
        )
        .using(&OF_AN_ENERGY)
        .needing(Needs::Series),
        Self::new("tubes", "the planar tubes, and their curves on the section", flights::tubes)
            .at_energies(&[H[0], H[3], H[7]])
            .using(&["frame"]),
        Self::new("mesh-connections", "the low-resolution set at both ends", sets::mesh_connections)
            .at_energies(&[H[2]])
            .using(&["count", "mesh-points", "match-tolerance"]),
        Self::new("distance-map", "how near each mesh point comes to the other mesh", sets::distance_map)
            .at_energies(&[H[2]])
            .using(&["mesh-points"]),
        Self::new("portrait", "the whole set over both portraits", sets::portrait)
            .at_energies(&[H[2], H[4], H[6]])
            .using(&["set"])
            .needing(Needs::FirstNeck),
        Self::new("grid", "the regular s₁, s₄ grid, colored by a property", sets::grid)
            .at_energies(&[H[2]])
            .using(&["color"]),
        Self::new("sphere", "the set as a sphere at both ends, with its poles", sets::sphere)
            .at_energies(&[H[2], H[5], H[8]])
            .using(&["color", "count", "frame"]),
        Self::new("slice", "the ellipsoid with the set on it, in s and in space", sets::slice)
            .at_energies(&[H[2]])
            .using(&["set", "color", "count", "frame"])
            .needing(Needs::FirstNeck),
        Self::new("closest", "the connection that passes closest to the small body", flights::closest)
            .at_energies(&[H[2], H[4], H[6]])
            .using(&["frame"]),
        Self::new("highest", "the connection that rises highest out of the plane", flights::highest)
            .at_energies(&[H[2], H[4], H[6]])
            .using(&["frame"]),
    ];

    /// The figures that the paper does not have.
    pub const FURTHER: &[Self] = &[
        Self::new("amplitudes", "the departure's z amplitude against the arrival's", overview::amplitudes)
            .at_energies(&[H[7]])
            .using(&["color", "count"]),
        Self::new("atlas", "each family's ranges against the energy", overview::atlas)
            .using(&["set", "method"])
            .needing(Needs::Series),
        Self::new("family", "a family of periodic orbits, with their period and stability", family::family)
            .using(&["place", "frame", "length-km", "time-s", "radius-km", "jacobi-convention"])
            .needing(Needs::Nothing),
    ];

    const fn needing(self, needs: Needs) -> Self {
        Self { needs, ..self }
    }

    const fn using(self, extras: &'static [&'static str]) -> Self {
        Self { extras, ..self }
    }

    const fn at_order(self, order: usize) -> Self {
        Self { order, ..self }
    }

    const fn at_energies(self, energies: &'static [f64]) -> Self {
        Self { energies, ..self }
    }

    const fn new(name: &'static str, description: &'static str, sheet: Drawer) -> Self {
        Self {
            name,
            description,
            energies: &[],
            order: Expansion::DEFAULT_ORDER,
            needs: Needs::BothNecks,
            sheet,
            color: Property::ZAmplitude,
            place: None,
            extras: &[],
        }
    }

    /// What the command line calls it.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What it shows.
    pub fn description(&self) -> &'static str {
        self.description
    }

    /// This figure with connections colored by another property where they are colored at all.
    pub fn colored_by(self, color: Property) -> Self {
        Self { color, ..self }
    }

    /// This figure with the periodic orbit or the family that it is to show, if it shows one. By default that is Gateway's.
    pub fn of_place(self, place: Option<OrbitChoice>) -> Self {
        Self { place, ..self }
    }

    /// Whether it depends on a setting, given by its key in a link, or on `color`.
    pub fn uses(&self, key: &str) -> bool {
        let by_needs = match self.needs {
            Needs::Nothing => false,
            Needs::Series => key == "order",
            Needs::FirstNeck => key == "order" || OF_AN_ENERGY.contains(&key),
            Needs::BothNecks => key == "order" || OF_AN_ENERGY.contains(&key) || OF_A_SET.contains(&key),
        };
        let shows_set = self.extras.contains(&"set") && OF_A_SET.contains(&key);
        by_needs || shows_set || self.extras.contains(&key) || ["system", "mass-ratio"].contains(&key)
    }

    /// The scenarios at which the paper draws it.
    pub fn paper_scenarios(&self) -> Vec<Scenario> {
        let at = |&energy| Scenario { order: self.order, ..Scenario::at_energy(energy) };
        if self.energies.is_empty() {
            vec![Scenario::default()]
        } else {
            self.energies.iter().map(at).collect()
        }
    }

    /// Makes every check that needs no series, and says whose expansions the figure will need.
    pub fn check(&self, scenario: &Scenario) -> Result<Vec<Point>> {
        self.request(scenario)
            .map(|_| if self.needs == Needs::Nothing { Vec::new() } else { Point::BOTH.to_vec() })
    }

    /// Computes the figure and draws it. Given no energy, an Earth–Moon figure takes the paper's.
    pub fn svg(&self, study: &mut Study, scenario: &Scenario, progress: &Progress) -> Result<String> {
        self.draw(FigureJob::new(study, self.request(scenario)?, self.color, progress))
    }

    /// Draws the figure from a set that is at hand, such as a reopened one.
    pub fn svg_of(&self, study: &mut Study, answer: &Answer, progress: &Progress) -> Result<String> {
        let job = FigureJob::new(study, answer.0.request.clone(), self.color, progress);
        self.draw(FigureJob { given: Some(&answer.0), ..job })
    }

    fn draw(&self, mut job: FigureJob) -> Result<String> {
        job.place = self.place;
        let mut sheet = (self.sheet)(&mut job)?;
        if job.is_past_series {
            sheet.subtitle =
                sheet.subtitle.replace(&format!("order {}", job.request.scenario.order), "without series");
        }
        draw::svg(&sheet)
    }

    /// The TrueType font that each SVG embeds, for a renderer that does not read embedded ones.
    pub fn font() -> &'static [u8] {
        draw::FONT
    }

    fn request(&self, scenario: &Scenario) -> Result<Request> {
        let system = scenario.system()?;
        let usual = self.energies.first().map_or(Some(system.energy_at(Point::L2)), |&energy| {
            (system.field() == System::EARTH_MOON.field()).then_some(energy)
        });
        let energy = scenario.energy.or(usual.filter(|_| scenario.jacobi.is_none()));
        let request = Request::new(&Scenario { energy, ..scenario.clone() })?;
        match self.needs {
            Needs::Nothing | Needs::Series => {}
            Needs::FirstNeck => request.check_neck(Point::L1)?,
            Needs::BothNecks => request.check_necks()?,
        }
        Ok(request)
    }
}

impl FromStr for Figure {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let named = Self::ALL.iter().chain(Self::FURTHER).map(|figure| (figure.name, *figure));
        choice("figure", name, &named.collect::<Vec<_>>())
    }
}
