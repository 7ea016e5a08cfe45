//! The frame that turns and pulsates with the two real primaries, in which they stand still as in the circular problem.
//!
//! Its unit of length is their present distance r, and its clock runs as a circular orbit of that radius would:
//! dt = √(r³/GM) dτ. It turns a local state of the circular problem into a real one, and back.

use super::month::{SIDEREAL_MONTH_S, SIDEREAL_YEAR_S};
use super::sky::{Bodies, Motion, Sky};
use crate::model::{State, from_velocities, to_velocities};
use nalgebra::{Matrix3, Rotation3, Vector3};
use std::f64::consts::TAU;

/// The frame at one moment.
pub(crate) struct TurningFrame {
    /// The small primary.
    origin: Motion,
    /// x toward the large primary, and z along their orbit's pole.
    pub axes: Matrix3<f64>,
    /// The primaries' distance as a share of the circular problem's.
    size: f64,
    /// How fast the logarithm of the size grows.
    swelling: f64,
    /// How fast the axes turn about z.
    turning: f64,
    /// How fast τ runs.
    pub clock_rate: f64,
}

impl TurningFrame {
    pub fn at(sky: &Sky, time: f64) -> Self {
        let [origin, large] = sky.primaries(time);
        let distance = large.position.norm();
        let momentum = large.position.cross(&large.velocity);
        let x = large.position / distance;
        let z = momentum.normalize();
        Self {
            origin,
            axes: Matrix3::from_columns(&[x, z.cross(&x), z]),
            size: distance * sky.bodies.system().scale(),
            swelling: x.dot(&large.velocity) / distance,
            turning: momentum.norm() / distance.powi(2),
            clock_rate: (sky.total_mass() / distance.powi(3)).sqrt(),
        }
    }

    /// The same axes, with the size and the clock that the frame has on average. An orbit that the small body holds tightly does not
    /// swell and shrink with the bodies' distance.
    pub fn steady_at(sky: &Sky, time: f64) -> Self {
        let turn_s = if sky.bodies == Bodies::EarthMoon { SIDEREAL_MONTH_S } else { SIDEREAL_YEAR_S };
        let rate = TAU * sky.seconds / turn_s;
        let distance = (sky.total_mass() / (rate * rate)).cbrt();
        let size = distance * sky.bodies.system().scale();
        Self { size, swelling: 0.0, turning: rate, clock_rate: rate, ..Self::at(sky, time) }
    }

    /// The steady frame, with axes that turn evenly too. On an ellipse the bodies are ahead of that by about twice their rate of swelling.
    pub fn even_at(sky: &Sky, time: f64) -> Self {
        let steady = Self::steady_at(sky, time);
        let ahead = 2.0 * Self::at(sky, time).swelling / steady.turning;
        Self { axes: steady.axes * Rotation3::from_axis_angle(&Vector3::z_axis(), -ahead), ..steady }
    }

    pub fn real_position(&self, place: Vector3<f64>) -> Vector3<f64> {
        self.origin.position + self.axes * place * self.size
    }

    /// The velocity that a place has from the frame's own turning and swelling.
    fn drift_at(&self, place: Vector3<f64>) -> Vector3<f64> {
        place * self.swelling + Vector3::z().cross(&place) * self.turning
    }

    pub fn to_real(&self, local: &State) -> State {
        let own = to_velocities(local).fixed_rows::<3>(3) * self.clock_rate;
        let velocity = self.origin.velocity + self.axes * (own + self.drift_at(local.xyz())) * self.size;
        State::from_iterator(self.real_position(local.xyz()).iter().chain(&velocity).copied())
    }

    pub fn to_local(&self, real: &State) -> State {
        let place = self.axes.tr_mul(&(real.xyz() - self.origin.position)) / self.size;
        let velocity = self.axes.tr_mul(&(real.fixed_rows::<3>(3) - self.origin.velocity)) / self.size;
        let own = (velocity - self.drift_at(place)) / self.clock_rate;
        from_velocities(&State::from_iterator(place.iter().chain(&own).copied()))
    }
}
