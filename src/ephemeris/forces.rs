//! The forces besides three point masses: Venus and Jupiter, the [shapes](super::shapes) of the Earth and the Moon, and sunlight.
//!
//! Everything here is in km and seconds, from the sky's center, along the axes of the ICRF.

use super::disks::{Disks, EARTH_RADIUS_KM, MOON_RADIUS_KM, SUN_RADIUS_KM, Sphere};
use super::setting::Setting;
use super::shapes;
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

/// Beyond so many of its radii, the Earth's or the Moon's shape adds less than 1e-4 to its tide.
const SHAPELESS_RADII: [f64; 2] = [8.0, 4.0];
/// The tide of a body's shape is the difference of its pull over this share of the distance.
const TIDE_STEP: f64 = 1e-6;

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

/// The bodies at one moment.
pub(super) struct Surroundings {
    pub places: Places,
    pub setting: Setting,
}

impl Surroundings {
    /// The acceleration of a craft, less that of the center.
    pub fn pull(&self, craft: Vector3<f64>, area_to_mass: f64) -> Vector3<f64> {
        let toward = |place: Vector3<f64>, gm: f64| place * (gm / (place.norm_squared() * place.norm()));
        let mut pull = self.earth_shape(craft) + self.moon_shape(craft);
        for (planet, gm) in self.setting.planets.iter().zip([GM_VENUS, GM_JUPITER]) {
            let place = self.places.sun + planet;
            pull += toward(place - craft, gm) - toward(place, gm);
        }
        let is_around_moon = self.places.moon == Vector3::zeros();
        pull -= self.setting.pull_on_moon * if is_around_moon { GM_EARTH } else { -GM_MOON };
        if area_to_mass > 0.0 {
            pull += self.push_of_sunlight(craft, area_to_mass);
        }
        pull
    }

    /// The derivative of that by the craft's place. Only a body's shape matters in it, and only close to that.
    pub fn tide(&self, craft: Vector3<f64>) -> Matrix3<f64> {
        let shapes = [Self::earth_shape, Self::moon_shape];
        for ((body, radii), shape) in self.places.bodies_from(craft).iter().zip(SHAPELESS_RADII).zip(shapes) {
            if body.place.norm_squared() < (radii * body.radius).powi(2) {
                let (step, here) = (TIDE_STEP * body.place.norm(), shape(self, craft));
                return Matrix3::from_columns(
                    &[0, 1, 2].map(|axis| (shape(self, craft + Vector3::ith(axis, step)) - here) / step),
                );
            }
        }
        Matrix3::zeros()
    }

    fn earth_shape(&self, craft: Vector3<f64>) -> Vector3<f64> {
        shapes::earth_pull(craft - self.places.earth, self.setting.earth_pole) * GM_EARTH
    }

    fn moon_shape(&self, craft: Vector3<f64>) -> Vector3<f64> {
        let axes = &self.setting.moon_axes;
        axes * shapes::moon_pull(axes.tr_mul(&(craft - self.places.moon))) * GM_MOON
    }

    /// On a sphere, straight away from the Sun.
    fn push_of_sunlight(&self, craft: Vector3<f64>, area_to_mass: f64) -> Vector3<f64> {
        let sun = self.places.sun_from(craft);
        let shading = self.places.bodies_from(craft).into_iter().filter(|body| !body.is_clear_of(&sun));
        let light: f64 = shading.map(|body| Disks::new(&sun, &body).share_in_sight()).product();
        -sun.place * (1e-3 * SUNLIGHT * area_to_mass * light * AU_KM.powi(2) / sun.place.norm().powi(3))
    }
}
