//! An expansion made ready to evaluate, at any energy.
//!
//! Connections need the series at only two values of s₅: zero, on the orbits themselves, and a small offset δ,
//! where the integrator takes over. An [`Expansion`] goes in, and a [`Manifold`] comes out with s₅ set to each.
//! [`Branch`] turns that one description of leaving an orbit into one of arriving.

use super::Expansion;
use crate::model::{Eigenbasis, Field, Point, State, reversed};
use crate::series::{Coordinates, Polynomial};

/// |s₅| where trajectories leave the series for the integrator: the paper's δ, in local units.
pub(crate) const FIBER_OFFSET: f64 = 1e-3;

/// One of the two manifolds of a center manifold. The expansion is of the unstable one, and the stable one
/// is its image under time reversal.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Branch {
    Unstable,
    Stable,
}

impl Branch {
    /// The direction of time that leads away from the center manifold.
    pub fn outward(self) -> f64 {
        match self {
            Self::Unstable => 1.0,
            Self::Stable => -1.0,
        }
    }

    /// Between this branch's coordinates and the expansion's, either way.
    pub fn coordinates(self, s: &Coordinates) -> Coordinates {
        Coordinates::new(s[0], self.outward() * s[1], self.outward() * s[2], s[3])
    }

    /// Between this branch's states and the expansion's, either way.
    pub fn state(self, state: &State) -> State {
        match self {
            Self::Unstable => *state,
            Self::Stable => reversed(state),
        }
    }
}

/// W at the two values of s₅ that connections need. Its outputs are the coordinates of the `basis`.
pub(crate) struct Manifold {
    pub point: Point,
    pub order: usize,
    pub field: Field,
    pub basis: Eigenbasis,
    /// W(ŝ, 0), the center manifold.
    pub center: Polynomial,
    /// W(ŝ, ±δ), on the side that faces the small body.
    pub fiber: Polynomial,
    pub fiber_jacobian: Polynomial,
}

impl Manifold {
    /// From the expansion's terms up to `order`.
    pub fn new(expansion: &Expansion, order: usize) -> Self {
        let point = expansion.point;
        let field = expansion.system.field();
        let map = expansion.series.map.each_ref().map(|series| &series[..=order]);
        let at_fiber = |s5: f64| Polynomial::new(&map, |power| s5.powi(power as i32));
        let fiber = at_fiber(-point.side() * FIBER_OFFSET);
        let (center, fiber_jacobian) = rayon::join(|| at_fiber(0.0), || fiber.jacobian());
        Self { point, order, field, basis: Eigenbasis::new(&field, point), center, fiber, fiber_jacobian }
    }
}
