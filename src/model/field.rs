//! The equations of motion in local coordinates.
//!
//! A [`Field`] holds the few numbers that set the forces: the gravity of two bodies, and the centrifugal force of
//! the turning frame. Given a state it returns the energy and the rate of change; given a position, the potential
//! and its derivatives. One form serves both the restricted problem and Hill's limit of it.

use super::{Point, State, to_velocities};
use nalgebra::{Matrix3, Vector3};
use std::f64::consts::TAU;

/// Motion in a frame that turns at unit rate about z, in the effective potential
///
/// Ω = ½ Σ quadraticᵢ qᵢ² + slope·x + near_mass/|q| + far_mass/|q − (far_x, 0, 0)|.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Field {
    pub quadratic: [f64; 3],
    pub slope: f64,
    pub near_mass: f64,
    pub far_mass: f64,
    pub far_x: f64,
}

/// How a craft moves past one body, in axes that do not turn.
pub(crate) struct Pass {
    pub mass: f64,
    pub distance: f64,
    pub speed: f64,
}

impl Field {
    /// The restricted problem, with lengths divided by `scale`.
    pub fn restricted(mass_ratio: f64, scale: f64) -> Self {
        Self {
            quadratic: [1.0, 1.0, 0.0],
            slope: (mass_ratio - 1.0) / scale,
            near_mass: mass_ratio / scale.powi(3),
            far_mass: (1.0 - mass_ratio) / scale.powi(3),
            far_x: 1.0 / scale,
        }
    }

    /// Hill's limit of the restricted problem, in which only the far body's tide is left. `far_x` then
    /// merely bounds the search for L1.
    pub fn hill(scale: f64) -> Self {
        Self { quadratic: [3.0, 0.0, -1.0], slope: 0.0, near_mass: scale.powi(-3), far_mass: 0.0, far_x: 1.0 }
    }

    /// The local unit of length, as a share of the bodies' distance. It grows with the mass ratio, from 0 in Hill's problem.
    pub fn scale(&self) -> f64 {
        if self.far_mass == 0.0 { 0.0 } else { self.far_x.recip() }
    }

    /// The field of the mass ratio that has another [scale](Self::scale).
    pub fn at_scale(&self, scale: f64) -> Self {
        if scale == 0.0 {
            Self::hill(self.near_mass.cbrt().recip())
        } else {
            Self::restricted(self.near_mass * scale.powi(3), scale)
        }
    }

    /// Each body's mass, and the position as seen from it.
    fn bodies(&self, position: &Vector3<f64>) -> [(f64, Vector3<f64>); 2] {
        [(self.near_mass, *position), (self.far_mass, position - Vector3::x() * self.far_x)]
    }

    /// A state as each body sees it. Hill's problem has only the small one.
    pub fn passes(&self, state: &State) -> impl Iterator<Item = Pass> {
        // Momenta are the velocity as seen from the small body. The large one moves along y.
        let pass = |mass: f64, x: f64| Pass {
            mass,
            distance: (state.xyz() - Vector3::x() * x).norm(),
            speed: (state.fixed_rows::<3>(3) - Vector3::y() * x).norm(),
        };
        [pass(self.near_mass, 0.0), pass(self.far_mass, self.far_x)]
            .into_iter()
            .filter(|pass| pass.mass > 0.0)
    }

    /// The time of a turn around the body that binds a state most tightly, by Kepler's third law. It is infinite if neither does.
    pub fn quickest_turn(&self, state: &State) -> f64 {
        let turn = |Pass { mass, distance, speed }: Pass| {
            let semimajor_axis = 1.0 / (2.0 / distance - speed * speed / mass);
            (semimajor_axis >= 0.0).then(|| TAU * (semimajor_axis.powi(3) / mass).sqrt())
        };
        self.passes(state).filter_map(turn).fold(f64::INFINITY, f64::min)
    }

    /// Ω, less the far body's part of it at the origin: a constant that would swamp the rest at small μ.
    pub fn potential(&self, position: &Vector3<f64>) -> f64 {
        let [near, far] = self.bodies(position).map(|(_, offset)| offset.norm());
        let d = self.far_x;
        let far_change = (2.0 * d * position.x - near * near) / (far * d * (d + far));
        0.5 * Vector3::from(self.quadratic).component_mul(position).dot(position)
            + self.slope * position.x
            + self.near_mass / near
            + self.far_mass * far_change
    }

    pub fn potential_gradient(&self, position: &Vector3<f64>) -> Vector3<f64> {
        let mut gradient = Vector3::from(self.quadratic).component_mul(position) + Vector3::x() * self.slope;
        for (mass, offset) in self.bodies(position) {
            gradient -= offset * (mass / offset.norm().powi(3));
        }
        gradient
    }

    pub fn potential_hessian(&self, position: &Vector3<f64>) -> Matrix3<f64> {
        let mut hessian = Matrix3::from_diagonal(&self.quadratic.into());
        for (mass, offset) in self.bodies(position) {
            let tide = offset * offset.transpose() * (3.0 / offset.norm_squared()) - Matrix3::identity();
            hessian += tide * (mass / offset.norm().powi(3));
        }
        hessian
    }

    /// The Hamiltonian (the paper's equation 2), in local units.
    pub fn energy(&self, state: &State) -> f64 {
        0.5 * to_velocities(state).fixed_rows::<3>(3).norm_squared() - self.potential(&state.xyz())
    }

    /// The vector field (the paper's equation 1).
    pub fn rate(&self, state: &State) -> State {
        let v = to_velocities(state);
        let force = self.potential_gradient(&state.xyz());
        State::new(v[3], v[4], v[5], force.x + v[4], force.y - v[3], force.z)
    }

    /// The Hamiltonian's gradient, read off Hamilton's equations.
    pub fn energy_gradient(&self, state: &State) -> State {
        let rate = self.rate(state);
        State::new(-rate[3], -rate[4], -rate[5], rate[0], rate[1], rate[2])
    }

    pub fn libration_x(&self, point: Point) -> f64 {
        match point {
            Point::L1 => self.equilibrium_between(0.0, self.far_x),
            Point::L2 => self.equilibrium_between(-self.far_x, 0.0),
        }
    }

    /// Between two singularities on the x axis the force rises through zero once. Bisection finds that
    /// root of Euler's quintic to the last bit.
    pub(super) fn equilibrium_between(&self, mut low: f64, mut high: f64) -> f64 {
        loop {
            let middle = 0.5 * (low + high);
            if middle <= low || middle >= high {
                return middle;
            }
            if self.potential_gradient(&(Vector3::x() * middle)).x < 0.0 {
                low = middle;
            } else {
                high = middle;
            }
        }
    }
}
