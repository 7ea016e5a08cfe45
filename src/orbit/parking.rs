//! A circular orbit close around one of the bodies, or the periapsis at which a craft enters its air.
//!
//! Either is a whole set of states, since its plane is left to the flight, or all of that but its inclination. A state is on it if it
//! would be with that body alone.

use crate::model::{Body, Relative, State};
use nalgebra::{Rotation3, Vector3};
use serde::{Deserialize, Serialize};
use std::f64::consts::{PI, TAU};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Parking {
    pub body: Body,
    /// From the body's center, in local units.
    pub radius: f64,
    /// In radians, to the bodies' plane. Left out, it may be any.
    pub inclination: Option<f64>,
    /// Whether it is a periapsis, which is passed at any speed and with no burn.
    pub is_entry: bool,
}

impl Parking {
    /// A flight may dip this share of the radius below it, since the cheapest burn is not quite level: 180 m at the Moon.
    const DIP: f64 = 1e-4;

    /// On the circle.
    pub fn speed(&self) -> f64 {
        (self.body.mass / self.radius).sqrt()
    }

    pub fn period(&self) -> f64 {
        TAU * self.radius / self.speed()
    }

    /// The least distance of a flight right before it arrives here, or right after it leaves.
    pub fn floor(&self) -> f64 {
        self.radius * (1.0 - Self::DIP)
    }

    /// Whether it must lie in the bodies' plane.
    pub fn is_flat(&self) -> bool {
        self.inclination.is_some_and(|inclination| inclination == 0.0 || inclination == PI)
    }

    /// The state at an angle from the ascending node, on the circle with that node's longitude and that inclination.
    pub fn state(&self, angle: f64, node: f64, inclination: f64) -> State {
        let about = |axis, angle| Rotation3::from_axis_angle(&axis, angle);
        let rotation = about(Vector3::z_axis(), node)
            * about(Vector3::x_axis(), inclination)
            * about(Vector3::z_axis(), angle);
        let level = Relative { position: Vector3::x() * self.radius, velocity: Vector3::y() * self.speed() };
        let mut state = self.body.state_of(level.map(|vector| rotation * vector));
        if inclination == PI {
            (state.z, state[5]) = (0.0, 0.0);
        }
        state
    }

    /// The pole of the allowed plane that is nearest to that of an angular momentum.
    pub fn nearest_pole(&self, momentum: &Vector3<f64>) -> Vector3<f64> {
        let Some(inclination) = self.inclination else { return momentum.normalize() };
        if self.is_flat() {
            return Vector3::z() * inclination.cos();
        }
        let sideways = Vector3::new(momentum.x, momentum.y, 0.0).try_normalize(0.0).unwrap_or(Vector3::x());
        sideways * inclination.sin() + Vector3::z() * inclination.cos()
    }

    /// The motion on it that is nearest to another. An entry keeps that one's speed.
    pub fn nearest_to(&self, relative: &Relative) -> Relative {
        let pole = self.nearest_pole(&relative.angular_momentum());
        let upward = (relative.position - pole * pole.dot(&relative.position)).normalize();
        let speed = if self.is_entry { relative.velocity.norm() } else { self.speed() };
        Relative { position: upward * self.radius, velocity: pole.cross(&upward) * speed }
    }

    /// The state on it that is nearest to another.
    pub fn nearest(&self, state: &State) -> State {
        self.body.state_of(self.nearest_to(&self.body.sees(state)))
    }
}
