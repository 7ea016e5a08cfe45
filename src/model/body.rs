//! One of the two bodies, and a state as it sees it: from its center, with a velocity in axes that do not turn.

use super::{Field, State};
use nalgebra::Vector3;
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Body {
    /// Its local x, which is 0 for the small one.
    pub x: f64,
    pub mass: f64,
}

/// A craft's motion around one body.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Relative {
    pub position: Vector3<f64>,
    pub velocity: Vector3<f64>,
}

impl Body {
    pub fn small(field: &Field) -> Self {
        Self { x: 0.0, mass: field.near_mass }
    }

    /// In Hill's problem it has no mass.
    pub fn large(field: &Field) -> Self {
        Self { x: field.far_x, mass: field.far_mass }
    }

    pub fn is_small(&self) -> bool {
        self.x == 0.0
    }

    /// Momenta are the velocity as seen from the small body. The large one moves along y.
    #[inline]
    pub fn sees(&self, state: &State) -> Relative {
        Relative {
            position: state.xyz() - Vector3::x() * self.x,
            velocity: state.fixed_rows::<3>(3) - Vector3::y() * self.x,
        }
    }

    /// The inverse of [`Self::sees`].
    pub fn state_of(&self, relative: Relative) -> State {
        relative.as_state() + State::new(self.x, 0.0, 0.0, 0.0, self.x, 0.0)
    }

    pub fn distance(&self, state: &State) -> f64 {
        self.sees(state).position.norm()
    }

    /// The speed at another distance, by the vis-viva equation. It is NaN if the craft cannot get so far.
    pub fn speed_at(&self, relative: &Relative, distance: f64) -> f64 {
        let fall = distance.recip() - relative.position.norm().recip();
        (relative.velocity.norm_squared() + 2.0 * self.mass * fall).sqrt()
    }

    /// The least distance of the conic that the craft would follow with this body alone.
    pub fn periapsis(&self, relative: &Relative) -> f64 {
        let momentum = relative.angular_momentum();
        let eccentricity = relative.velocity.cross(&momentum) / self.mass - relative.position.normalize();
        momentum.norm_squared() / self.mass / (1.0 + eccentricity.norm())
    }
}

impl Relative {
    pub fn angular_momentum(&self) -> Vector3<f64> {
        self.position.cross(&self.velocity)
    }

    /// The rate of half the squared distance, which is zero at a pass.
    pub fn climb(&self) -> f64 {
        self.position.dot(&self.velocity)
    }

    /// With the same done to both vectors, such as a rotation.
    pub fn map(&self, change: impl Fn(&Vector3<f64>) -> Vector3<f64>) -> Self {
        Self { position: change(&self.position), velocity: change(&self.velocity) }
    }

    /// Both vectors in one column.
    pub fn as_state(&self) -> State {
        State::from_iterator(self.position.iter().chain(&self.velocity).copied())
    }
}
