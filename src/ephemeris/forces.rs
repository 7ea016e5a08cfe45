//! The forces besides three point masses: Venus and Jupiter, the [shapes](super::shapes) of the Earth and the Moon, and sunlight.
//!
//! Everything here is in km and seconds, from the sky's center, along the axes of the ICRF.

use super::disks::{Disks, EARTH_RADIUS_KM, MOON_RADIUS_KM, SUN_RADIUS_KM, Sphere};
use super::{poles, shapes};
use nalgebra::{Matrix3, Vector3};
use serde::{Deserialize, Serialize};

/// In km³/s², as in DE421.
pub(crate) const GM_SUN: f64 = 132_712_440_040.944;
pub(crate) const GM_EARTH: f64 = 398_600.436_233;
pub(crate) const GM_MOON: f64 = 4_902.800_076;
pub(crate) const GM_VENUS: f64 = 324_858.592;
/// With its moons.
pub(crate) const GM_JUPITER: f64 = 126_712_764.8;

pub(crate) const AU_KM: f64 = 149_597_870.7;
/// The pressure of sunlight at 1 au, in N/m².
pub(crate) const SUNLIGHT: f64 = 4.56e-6;
/// A craft's area over its mass may be from 0 to this, in m²/kg. Only a sail has more.
pub(crate) const MOST_AREA_TO_MASS: f64 = 1.0;

/// Beyond so many of its radii, a body's shape adds less than 1e-5 to its tide.
const SHAPELESS_RADII: f64 = 30.0;
/// The tide of a body's shape is the difference of its pull over this share of the distance.
const TIDE_STEP: f64 = 1e-6;
/// The Sun moves among the stars by no more radians in a second.
const SUN_TURNING: f64 = 2.5e-7;
/// The Sun's disk is covered in at least so many steps of the integrator.
const STEPS_IN_PENUMBRA: f64 = 3.0;

/// The forces of the real sky.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Forces {
    /// The Sun, the Earth and the Moon as point masses.
    #[default]
    Points,
    /// Those, with Venus and Jupiter, the Moon's gravity to degree 8, the Earth's J₂, and sunlight with both bodies' shadows.
    Full,
}

impl Forces {
    pub(crate) const NAMED: [(&str, Self); 2] = [("points", Self::Points), ("full", Self::Full)];
}

/// Where the three bodies are at one moment.
pub(crate) struct Places {
    pub earth: Vector3<f64>,
    pub moon: Vector3<f64>,
    pub sun: Vector3<f64>,
}

impl Places {
    /// The Sun, from a craft.
    pub fn sun_from(&self, craft: Vector3<f64>) -> Sphere {
        Sphere { place: self.sun - craft, radius: SUN_RADIUS_KM }
    }

    /// The Earth and the Moon, from a craft.
    pub fn bodies_from(&self, craft: Vector3<f64>) -> [Sphere; 2] {
        [
            Sphere { place: self.earth - craft, radius: EARTH_RADIUS_KM },
            Sphere { place: self.moon - craft, radius: MOON_RADIUS_KM },
        ]
    }
}

/// The bodies at one moment, with how they are turned.
pub(super) struct Surroundings {
    places: Places,
    /// The place and the GM of Venus and of Jupiter.
    planets: [(Vector3<f64>, f64); 2],
    earth_pole: Vector3<f64>,
    moon_axes: Matrix3<f64>,
}

impl Surroundings {
    /// So many days after J2000. Venus and Jupiter are taken from the Sun.
    pub fn new(days: f64, places: Places, [venus, jupiter]: [Vector3<f64>; 2]) -> Self {
        Self {
            planets: [(places.sun + venus, GM_VENUS), (places.sun + jupiter, GM_JUPITER)],
            places,
            earth_pole: poles::of_earth(days),
            moon_axes: poles::moon_axes(days),
        }
    }

    /// The acceleration of a craft, less that of the center.
    pub fn pull(&self, craft: Vector3<f64>, area_to_mass: f64) -> Vector3<f64> {
        let toward = |place: Vector3<f64>| place / place.norm().powi(3);
        let planets: Vector3<f64> =
            self.planets.iter().map(|&(place, gm)| (toward(place - craft) - toward(place)) * gm).sum();
        planets + self.pull_of_shapes(craft) - self.fall_of_center()
            + self.push_of_sunlight(craft, area_to_mass)
    }

    /// The derivative of that by the craft's place. Only the shapes matter in it, and only close to a body.
    pub fn tide(&self, craft: Vector3<f64>) -> Matrix3<f64> {
        let bodies = self.places.bodies_from(craft);
        let is_close = |body: &&Sphere| body.place.norm() < SHAPELESS_RADII * body.radius;
        let Some(close) = bodies.iter().rfind(is_close) else { return Matrix3::zeros() };
        let (step, here) = (TIDE_STEP * close.place.norm(), self.pull_of_shapes(craft));
        Matrix3::from_columns(
            &[0, 1, 2].map(|axis| (self.pull_of_shapes(craft + Vector3::ith(axis, step)) - here) / step),
        )
    }

    fn pull_of_shapes(&self, craft: Vector3<f64>) -> Vector3<f64> {
        self.earth_shape(craft) * GM_EARTH + self.moon_shape(craft) * GM_MOON
    }

    /// What the two shapes add to the center's own fall. It is pulled by the other body's shape, and its own is pulled by that body.
    fn fall_of_center(&self) -> Vector3<f64> {
        let Places { earth, moon, .. } = self.places;
        let on_moon = self.earth_shape(moon) - self.moon_shape(earth);
        if moon == Vector3::zeros() { on_moon * GM_EARTH } else { -on_moon * GM_MOON }
    }

    fn earth_shape(&self, place: Vector3<f64>) -> Vector3<f64> {
        shapes::earth_pull(place - self.places.earth, self.earth_pole)
    }

    fn moon_shape(&self, place: Vector3<f64>) -> Vector3<f64> {
        self.moon_axes * shapes::moon_pull(self.moon_axes.tr_mul(&(place - self.places.moon)))
    }

    /// On a sphere, straight away from the Sun.
    fn push_of_sunlight(&self, craft: Vector3<f64>, area_to_mass: f64) -> Vector3<f64> {
        let sun = self.places.sun_from(craft);
        let shading = self.places.bodies_from(craft).into_iter().filter(|body| !body.is_clear_of(&sun));
        let light: f64 = shading.map(|body| Disks::new(&sun, &body).share_in_sight()).product();
        -sun.place * (1e-3 * SUNLIGHT * area_to_mass * light * AU_KM.powi(2) / sun.place.norm().powi(3))
    }
}

/// How long a step may be, so that it does not leap over an edge of a body's shadow.
pub(super) struct ShadowLimit {
    pub seconds: f64,
    /// Whether the step may meet an edge, where the light is not smooth.
    pub is_at_edge: bool,
}

impl ShadowLimit {
    /// The craft moves at a velocity past the body.
    pub fn new(sun: &Sphere, body: &Sphere, velocity: Vector3<f64>) -> Self {
        let disks = Disks::new(sun, body);
        // The body crosses the craft's sky, and its disk swells, no faster than this.
        let turning = velocity.norm() / body.place.norm() / disks.near.cos().max(0.1) + SUN_TURNING;
        let least = 2.0 * disks.far.min(disks.near) / STEPS_IN_PENUMBRA;
        let to_edge = disks.outer_gap().max(-disks.inner_gap());
        Self { seconds: to_edge.max(least) / turning, is_at_edge: to_edge < least }
    }
}
