//! A pair of primaries: its mass ratio, its physical units and its local scale.
//!
//! A [`System`] is made from a name such as `earth-moon`, or from a mass ratio, which alone decides the motion. It
//! gives the equations in local coordinates, converts energies to and from them, and knows the kilometers and days
//! that its nondimensional numbers stand for, if any.

use super::{Field, Frame, Point, State};
use crate::error::{Error, Result, require};
use nalgebra::Vector3;
use serde::{Deserialize, Serialize};
use std::f64::consts::TAU;

/// From JPL's periodic orbit catalog.
const EARTH_MOON_MASS_RATIO: f64 = 1.215_058_560_962_404e-2;

/// A round limit, below Mars–Phobos's 1.6e-8. The smaller μ, the fewer digits of an energy tell the necks apart;
/// Hill's problem serves beyond.
const LEAST_MASS_RATIO: f64 = 1e-9;

/// Published mass ratios of one pair of bodies differ by up to about this share. The named systems' differ by far more.
const SAME_BODIES: f64 = 0.01;
/// The Earth may be taken with the Moon or without, and then its mass ratio is 1.7% below JPL's.
const SAME_SUN_AND_EARTH: f64 = 0.02;

/// Physical units outside this range are mistakes, and would overflow dates.
const UNITS: std::ops::RangeInclusive<f64> = 1e-6..=1e12;

/// Without a known radius, the small body's is this share of its distance to L1: about the Moon's.
const DEFAULT_RADIUS_SHARE: f64 = 0.03;

/// The equatorial radii of the named systems' large bodies, in km.
const LARGE_RADII: [(&str, f64); 5] =
    [("sun", 695_700.0), ("earth", 6378.0), ("mars", 3396.0), ("jupiter", 71_492.0), ("saturn", 60_268.0)];

/// Two primaries in circular orbit.
#[derive(Debug, Clone, PartialEq)]
pub struct System {
    name: Option<&'static str>,
    mass_ratio: f64,
    length_km: Option<f64>,
    time_s: Option<f64>,
    radius_km: Option<f64>,
}

/// A system as plain data.
#[derive(Serialize, Deserialize)]
pub(crate) struct SystemParts {
    name: Option<String>,
    mass_ratio: f64,
    units: [Option<f64>; 3],
}

impl System {
    /// The Earth and the Moon, with the mass ratio and units of JPL's periodic orbit catalog.
    pub const EARTH_MOON: Self =
        Self::known("earth-moon", EARTH_MOON_MASS_RATIO, 389_703.264_829_278, 382_981.289_129_055, 1737.1);

    pub(crate) const SUN_EARTH: Self =
        Self::known("sun-earth", 3.0542e-6, 149_597_870.7, 5_022_635.348_202_15, 6378.0);

    /// The systems known by name: the seven of JPL's catalog with its figures, and the Sun and Jupiter with
    /// those of the literature on comet Oterma.
    pub const NAMED: &[Self] = &[
        Self::EARTH_MOON,
        Self::SUN_EARTH,
        Self::known("sun-mars", 3.227_154_996_101_724e-7, 208_321_281.703_548, 8_253_621.925_884_51, 3389.5),
        Self::known("sun-jupiter", 9.537e-4, 778.3e6, 11.862 * 365.25 * 86_400.0 / TAU, 71_492.0),
        Self::known("jupiter-europa", 2.528_017_528_54e-5, 668_518.698_726_84, 48_562.341_793_031_9, 1560.8),
        Self::known(
            "saturn-titan",
            2.366_393_158_331_484e-4,
            1_195_677.151_917_58,
            212_238.272_684_231,
            2574.7,
        ),
        Self::known(
            "saturn-enceladus",
            1.901_109_735_892_602e-7,
            238_529.333_386_019,
            18_913.279_860_410_4,
            252.1,
        ),
        Self::known(
            "mars-phobos",
            1.611_081_404_409_632e-8,
            9_468.255_038_983_77,
            4_451.838_994_629_89,
            11.267,
        ),
    ];

    /// Hill's problem, the limit μ → 0 with lengths in units of μ^⅓. Its origin is the small body, its mass ratio
    /// is given as 0, and h = v²/2 − 3x²/2 + z²/2 − 1/r.
    pub const HILL: Self =
        Self { name: Some("hill"), mass_ratio: 0.0, length_km: None, time_s: None, radius_km: None };

    const fn known(name: &'static str, mass_ratio: f64, length_km: f64, time_s: f64, radius_km: f64) -> Self {
        Self {
            name: Some(name),
            mass_ratio,
            length_km: Some(length_km),
            time_s: Some(time_s),
            radius_km: Some(radius_km),
        }
    }

    /// The systems known by name, and Hill's problem.
    pub(crate) fn all_named() -> impl Iterator<Item = &'static Self> {
        Self::NAMED.iter().chain([&Self::HILL])
    }

    /// One of [`Self::NAMED`], or `hill`.
    pub fn named(name: &str) -> Result<Self> {
        Self::all_named().find(|system| system.name == Some(name)).cloned().ok_or_else(|| {
            let names: Vec<&str> = Self::all_named().filter_map(|system| system.name).collect();
            Error::Input(format!("system {name:?} is unknown: it must be one of {}", names.join(", ")))
        })
    }

    /// A system known only by μ, the small body's share of the mass.
    pub fn with_mass_ratio(mass_ratio: f64) -> Result<Self> {
        require!(
            (LEAST_MASS_RATIO..0.5).contains(&mass_ratio),
            "mass ratio {mass_ratio:?} is out of range: it must be at least {LEAST_MASS_RATIO:e} and below 0.5"
        );
        Ok(Self { name: None, mass_ratio, length_km: None, time_s: None, radius_km: None })
    }

    /// The named system that has about this mass ratio, if there is one.
    pub(crate) fn named_near(mass_ratio: f64) -> Option<&'static Self> {
        Self::NAMED
            .iter()
            .find(|system| (mass_ratio / system.mass_ratio - 1.0).abs() <= system.mass_ratio_spread())
    }

    fn mass_ratio_spread(&self) -> f64 {
        if self.name == Self::SUN_EARTH.name { SAME_SUN_AND_EARTH } else { SAME_BODIES }
    }

    /// This system's bodies and units, with another value for their mass ratio.
    pub(crate) fn with_own_mass_ratio(&self, mass_ratio: f64) -> Result<Self> {
        require!(
            Self::named_near(mass_ratio).is_some_and(|system| system.name == self.name),
            "system {:?} and mass ratio {mass_ratio} are both given, and differ by more than {}%: give only one",
            self.key(),
            100.0 * self.mass_ratio_spread()
        );
        Ok(Self { mass_ratio, ..self.clone() })
    }

    /// This system with those of its physical units that are given replaced.
    pub(crate) fn with_units(self, units: [Option<f64>; 3]) -> Result<Self> {
        let (least, most) = UNITS.into_inner();
        for (key, value) in ["length-km", "time-s", "radius-km"].into_iter().zip(units) {
            let Some(value) = value else { continue };
            require!(
                UNITS.contains(&value),
                "{key} {value:?} is out of range: it must be from {least:e} to {most:e}"
            );
        }
        let [length_km, time_s, radius_km] = units;
        let system = Self {
            length_km: length_km.or(self.length_km),
            time_s: time_s.or(self.time_s),
            radius_km: radius_km.or(self.radius_km),
            ..self
        };
        if let Some(radius) = system.radius_km {
            let Some(length) = system.length_km else {
                return Err(Error::Input(format!(
                    "radius-km {radius} needs length-km too, the distance between the two bodies"
                )));
            };
            require!(
                radius < length,
                "radius-km {radius} is out of range: it must be below length-km, {length}"
            );
        }
        Ok(system)
    }

    pub(crate) fn to_parts(&self) -> SystemParts {
        let Self { name, mass_ratio, length_km, time_s, radius_km } = *self;
        SystemParts { name: name.map(String::from), mass_ratio, units: [length_km, time_s, radius_km] }
    }

    pub(crate) fn from_parts(SystemParts { name, mass_ratio, units }: SystemParts) -> Self {
        let [length_km, time_s, radius_km] = units;
        let name = name.and_then(|name| Self::named(&name).ok()?.name);
        Self { name, mass_ratio, length_km, time_s, radius_km }
    }

    /// Whether it is the Earth and the Moon, with anybody's value for their mass ratio.
    pub(crate) fn is_earth_moon(&self) -> bool {
        Self::named_near(self.mass_ratio) == Some(&Self::EARTH_MOON)
    }

    pub(crate) fn is_hill(&self) -> bool {
        self.mass_ratio == 0.0
    }

    /// The name of a known system, such as `earth-moon`.
    pub fn name(&self) -> Option<&'static str> {
        self.name
    }

    /// What people call it, such as `Earth–Moon`.
    pub fn title(&self) -> String {
        match self.name {
            None => format!("μ = {}", self.mass_ratio),
            Some(_) if self.is_hill() => "Hill’s problem".into(),
            Some(_) => self.body_names().join("–"),
        }
    }

    /// What its files are named after: its name if it is just as named, and else its mass ratio.
    pub fn key(&self) -> String {
        let named =
            Self::all_named().find(|named| (named.name, named.mass_ratio) == (self.name, self.mass_ratio));
        named.and_then(Self::name).map_or_else(|| format!("mu-{:e}", self.mass_ratio), String::from)
    }

    /// The decimals that resolve its energies as finely as so many do the Earth–Moon system's.
    pub(crate) fn energy_decimals(&self, for_earth_moon: usize) -> usize {
        for_earth_moon + (-2.0 * self.scale().log10()).ceil().max(0.0) as usize
    }

    /// What the large and the small body are called.
    pub fn body_names(&self) -> [String; 2] {
        let capitalized = |name: &str| name[..1].to_uppercase() + &name[1..];
        match self.name.and_then(|name| name.split_once('-')) {
            Some((large, small)) => [large, small].map(capitalized),
            None => ["Large body", "Small body"].map(String::from),
        }
    }

    /// The small body's share of the mass, μ.
    pub fn mass_ratio(&self) -> f64 {
        self.mass_ratio
    }

    /// The unit of length, if known: the distance between the primaries.
    pub fn length_km(&self) -> Option<f64> {
        self.length_km
    }

    /// The unit of time, if known: the primaries' period over 2π.
    pub fn time_days(&self) -> Option<f64> {
        self.time_s.map(|seconds| seconds / 86_400.0)
    }

    /// The unit of speed in m/s, if known.
    pub(crate) fn speed_m_s(&self) -> Option<f64> {
        Some(1000.0 * self.length_km? / self.time_s?)
    }

    pub(crate) fn time_s(&self) -> Option<f64> {
        self.time_s
    }

    /// The small body's radius, nondimensional.
    pub fn radius(&self) -> f64 {
        match (self.radius_km, self.length_km) {
            (Some(radius), Some(length)) => radius / length,
            _ => DEFAULT_RADIUS_SHARE * self.field().libration_x(Point::L1) * self.scale(),
        }
    }

    /// The large body's radius, nondimensional. If it has no name, it is as dense as the small one.
    pub(crate) fn large_radius(&self) -> f64 {
        let named = LARGE_RADII.iter().find(|(body, _)| self.name.is_some_and(|name| name.starts_with(body)));
        match (named, self.length_km) {
            (Some((_, radius)), Some(length)) => radius / length,
            _ => self.radius() * (1.0 / self.mass_ratio - 1.0).cbrt(),
        }
    }

    /// How near the large body's center a transfer may pass, nondimensional: 190 km above the Earth. Hill's problem has no such body.
    pub(crate) fn large_keep_out(&self) -> f64 {
        if self.is_hill() { 0.0 } else { 1.03 * self.large_radius() }
    }

    /// The small body's x in the `paper` frame.
    pub(crate) fn small_body_x(&self) -> f64 {
        if self.is_hill() { 0.0 } else { self.mass_ratio - 1.0 }
    }

    /// The local unit of length.
    pub(crate) fn scale(&self) -> f64 {
        // Hill's lengths are already in units of μ^⅓.
        let mass_ratio = if self.is_hill() { 1.0 } else { self.mass_ratio };
        (mass_ratio / EARTH_MOON_MASS_RATIO).cbrt()
    }

    pub(crate) fn field(&self) -> Field {
        let scale = self.scale();
        if self.is_hill() { Field::hill(scale) } else { Field::restricted(self.mass_ratio, scale) }
    }

    /// The constant that [`Field::energy`] leaves out of the Hamiltonian.
    fn energy_offset(&self) -> f64 {
        let large = 1.0 - self.mass_ratio;
        if self.is_hill() { 0.0 } else { -0.5 * large * large - large }
    }

    pub(crate) fn local_energy(&self, energy: f64) -> f64 {
        (energy - self.energy_offset()) / self.scale().powi(2)
    }

    pub(crate) fn energy_from_local(&self, local: f64) -> f64 {
        local * self.scale().powi(2) + self.energy_offset()
    }

    /// The Jacobi constant of a local state.
    pub(crate) fn jacobi_of(&self, local: &State) -> f64 {
        -2.0 * self.energy_from_local(self.field().energy(local))
    }

    /// The x and y of L1 to L5 in the `paper` frame. L4 leads the small body. In Hill's problem the last three
    /// are infinitely far, and given as NaN.
    pub fn libration_points(&self) -> [[f64; 2]; 5] {
        let field = self.field();
        let on_axis = |x: f64| [self.small_body_x() + x * self.scale(), 0.0];
        let height = 0.75_f64.sqrt();
        let mut points = [
            on_axis(field.libration_x(Point::L1)),
            on_axis(field.libration_x(Point::L2)),
            on_axis(field.equilibrium_between(field.far_x, 3.0 * field.far_x)),
            [self.small_body_x() + 0.5, -height],
            [self.small_body_x() + 0.5, height],
        ];
        if self.is_hill() {
            points[2..].fill([f64::NAN; 2]);
        }
        points
    }

    /// The energy h of a body at rest at the point. Above it the neck there is open.
    pub fn energy_at(&self, point: Point) -> f64 {
        let field = self.field();
        self.energy_from_local(-field.potential(&(Vector3::x() * field.libration_x(point))))
    }

    /// The small body's state in the `paper` frame.
    fn origin(&self) -> State {
        let x = self.small_body_x();
        State::new(x, 0.0, 0.0, 0.0, x, 0.0)
    }

    pub(crate) fn to_paper(&self, local: &State) -> [f64; 6] {
        (local * self.scale() + self.origin()).into()
    }

    /// A local state in a frame. Adding zero turns a negative zero into a plain one.
    pub(crate) fn in_frame(&self, frame: Frame, local: &State) -> [f64; 6] {
        frame.of_paper_state(self.to_paper(local)).map(|value| value + 0.0)
    }

    /// A local state around the small body along axes that do not turn, whose x points away from the large body at time 0.
    pub(crate) fn inertial_of_local(&self, time: f64, local: &State) -> [f64; 6] {
        // Local momenta are the inertial velocity already. The local x points at the large body, so the axes are turned by half
        // a turn more than the time.
        let [x, y, z, px, py, pz] = (local * self.scale()).into();
        let (sin, cos) = time.sin_cos();
        [sin * y - cos * x, -sin * x - cos * y, z, sin * py - cos * px, -sin * px - cos * py, pz]
    }

    /// The inverse of [`Self::inertial_of_local`].
    pub(crate) fn local_of_inertial(&self, time: f64, inertial: [f64; 6]) -> State {
        State::from(self.inertial_of_local(-time, &State::from(inertial))) / self.scale().powi(2)
    }

    /// Times and local states, with the states in a frame.
    pub(crate) fn all_in_frame(&self, frame: Frame, samples: &[(f64, State)]) -> Vec<(f64, [f64; 6])> {
        samples.iter().map(|(time, local)| (*time, self.in_frame(frame, local))).collect()
    }

    pub(crate) fn to_local(&self, paper: [f64; 6]) -> State {
        (State::from(paper) - self.origin()) / self.scale()
    }
}
