//! How the Earth or the Moon covers the Sun, as a craft sees their disks.
//!
//! All three are spheres with no air, and each is seen where it is at that moment. See Montenbruck and Gill, Satellite Orbits (2000),
//! section 3.4.2.

use nalgebra::Vector3;
use std::f64::consts::PI;

/// The IAU's nominal radius of the Sun.
pub(crate) const SUN_RADIUS_KM: f64 = 695_700.0;
/// At the equator.
pub(crate) const EARTH_RADIUS_KM: f64 = 6378.1366;
/// The mean radius.
pub(crate) const MOON_RADIUS_KM: f64 = 1737.4;

/// A sphere, from the craft. In km.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Sphere {
    pub place: Vector3<f64>,
    pub radius: f64,
}

/// Two disks in the craft's sky. In radians.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Disks {
    /// Between their centers.
    pub apart: f64,
    /// The radius of the one that may be covered.
    pub far: f64,
    /// The radius of the one that may cover it.
    pub near: f64,
}

impl Sphere {
    fn apparent_radius(&self) -> f64 {
        (self.radius / self.place.norm()).min(1.0).asin()
    }

    /// Whether it is sure to leave a far sphere wholly in sight. It is quicker to tell than their disks are.
    pub fn is_clear_of(&self, far: &Self) -> bool {
        let distance = far.place.norm();
        let along = self.place.dot(&far.place) / distance;
        let aside_squared = self.place.norm_squared() - along * along;
        aside_squared > (1.1 * (self.radius + along.max(0.0) * far.radius / distance)).powi(2)
            || along < -self.radius
    }
}

impl Disks {
    pub fn new(far: &Sphere, near: &Sphere) -> Self {
        let is_behind = near.place.norm_squared() > far.place.norm_squared();
        let apart = if is_behind {
            PI
        } else {
            far.place.cross(&near.place).norm().atan2(far.place.dot(&near.place))
        };
        Self { apart, far: far.apparent_radius(), near: near.apparent_radius() }
    }

    /// The angle between their rims. It is negative while they overlap.
    pub fn outer_gap(&self) -> f64 {
        self.apart - self.far - self.near
    }

    /// It is negative while one disk lies wholly within the other.
    pub fn inner_gap(&self) -> f64 {
        self.apart - (self.near - self.far).abs()
    }

    /// It is negative while the far disk is wholly covered.
    pub fn total_gap(&self) -> f64 {
        self.apart + self.far - self.near
    }

    /// The share of the far disk that is in sight. Equations 3.87 to 3.94.
    pub fn share_in_sight(&self) -> f64 {
        let Self { apart, far, near } = *self;
        if self.outer_gap() >= 0.0 {
            return 1.0;
        }
        if self.inner_gap() <= 0.0 {
            return (1.0 - (near / far).powi(2)).max(0.0);
        }
        // The chord through the rims' two crossings is so far from the far disk's center, and twice so long.
        let to_chord = ((apart - near) * (apart + near) + far * far) / (2.0 * apart);
        let half_chord = (far * far - to_chord * to_chord).max(0.0).sqrt();
        let covered = far * far * half_chord.atan2(to_chord)
            + near * near * half_chord.atan2(apart - to_chord)
            - apart * half_chord;
        (1.0 - covered / (PI * far * far)).clamp(0.0, 1.0)
    }
}
