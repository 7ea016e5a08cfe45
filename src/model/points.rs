//! The five libration points.

use super::{Field, System};
use nalgebra::Vector3;
use serde::{Deserialize, Serialize};
use std::fmt;

/// One of the two libration points beside the small body.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub enum Point {
    /// Between the two bodies.
    L1,
    /// Beyond the small body.
    L2,
}

impl fmt::Display for Point {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{self:?}")
    }
}

impl Point {
    pub(crate) const BOTH: [Self; 2] = [Self::L1, Self::L2];

    /// The sign of the point's local x.
    pub(crate) fn side(self) -> f64 {
        match self {
            Self::L1 => 1.0,
            Self::L2 => -1.0,
        }
    }
}

impl Field {
    pub fn libration_x(&self, point: Point) -> f64 {
        match point {
            Point::L1 => self.equilibrium_between(0.0, self.far_x),
            Point::L2 => self.equilibrium_between(-self.far_x, 0.0),
        }
    }

    /// Between two singularities on the x axis the force rises through zero once. Bisection finds that
    /// root of Euler's quintic to the last bit.
    fn equilibrium_between(&self, mut low: f64, mut high: f64) -> f64 {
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

impl System {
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
}
