//! Coordinates for the places where the orbits of a neck rise through the plane z = 0.
//!
//! At one energy those places form a disk, with the vertical Lyapunov orbit in its middle and the planar one as its rim.
//! It is drawn here on the upper half of the unit sphere, with the vertical speed as the height. A nearly planar orbit
//! then keeps all its digits, which in the flat disk would be lost against the rim.

use crate::model::{State, to_velocities};
use nalgebra::Vector3;

/// A point of the dome. Its first coordinate is even in y, and its second is odd.
pub(crate) type Place = Vector3<f64>;

/// The rim is drawn this much narrower in its first coordinate than in its second, at which the map was found smoothest.
const NARROWING: f64 = 1.1;

pub(super) struct Dome {
    /// The [`readings`] of the vertical orbit, less its vertical speed; and how much of each makes one unit.
    middle: Vector3<f64>,
    units: Vector3<f64>,
}

impl Dome {
    /// From the vertical orbit's crossing, and states all around the planar orbit.
    pub fn new(vertical: &State, rim: &[State]) -> Self {
        let [speed, bearing, climb] = readings(vertical).into();
        let first = readings(&rim[0]);
        let (low, high) =
            rim.iter().map(readings).fold((first, first), |(low, high), one| (low.inf(&one), high.sup(&one)));
        let half = 0.5 * (high - low);
        let units = Vector3::new(NARROWING * half.x, half.y, climb);
        Self { middle: Vector3::new(speed, bearing, 0.0), units }
    }

    /// The place of a state on the plane; or of its mirror image, if it sinks.
    pub fn place(&self, crossing: &State) -> Place {
        (readings(crossing) - self.middle).component_div(&self.units).normalize()
    }
}

/// −ẏ, the sine of the bearing from the small body, and |ż|. In these the motion is nearly a steady turning. At the highest
/// energies a polynomial fits it a hundred times better than it does in x and y, or in s₁ and s₂.
fn readings(crossing: &State) -> Vector3<f64> {
    Vector3::new(-to_velocities(crossing)[4], crossing.y / crossing.xy().norm(), crossing[5].abs())
}

/// The place at an angle from the top, and an angle around it.
pub(super) fn place_at(tilt: f64, azimuth: f64) -> Place {
    Place::new(tilt.sin() * azimuth.cos(), tilt.sin() * azimuth.sin(), tilt.cos())
}

pub(super) fn azimuth(place: &Place) -> f64 {
    place.y.atan2(place.x)
}

/// The place that the orbit's mirror image has, flown backward.
pub(super) fn reflected(place: &Place) -> Place {
    Place::new(place.x, -place.y, place.z)
}
