//! The linear dynamics at a collinear point: center × center × saddle.
//!
//! Close to L1 or L2, motion is the sum of an oscillation in the plane, an oscillation out of it, and a drift that
//! grows or dies away exponentially. From the equations and a point, this module gives the two frequencies, the
//! rate of the drift, and coordinates in which the three are separate. The series are written in those coordinates.

use super::{Field, Point, State, from_velocities, reversed};
use nalgebra::{Matrix6, Vector3};

/// Coordinates y with state = origin + vectors·y, in which the linearized flow turns y₁ + iy₂ and
/// y₃ + iy₄ clockwise at the planar and the vertical frequency, stretches y₅ and shrinks y₆.
#[derive(Debug, Clone)]
pub(crate) struct Eigenbasis {
    pub origin: State,
    pub planar_frequency: f64,
    pub vertical_frequency: f64,
    /// λ, the saddle's rate.
    pub exponent: f64,
    /// The columns are 2uᵣ, 2uᵢ, 2vᵣ, 2vᵢ, w₊ and w₋, where the pairs have symplectic product 1 (±1 for
    /// the last), as in Lemma 1. The phases make x grow with y₁, y₅ and y₆, and pz with y₃.
    pub vectors: Matrix6<f64>,
    pub inverse: Matrix6<f64>,
}

impl Eigenbasis {
    pub fn new(field: &Field, point: Point) -> Self {
        let x = field.libration_x(point);
        let hessian = field.potential_hessian(&(Vector3::x() * x));
        let (xx, yy, zz) = (hessian.m11, hessian.m22, hessian.m33);

        // The planar eigenvalues solve λ⁴ + (4 − Ωxx − Ωyy) λ² + Ωxx Ωyy = 0.
        let half_sum = 0.5 * (xx + yy) - 2.0;
        let spread = (half_sum * half_sum - xx * yy).sqrt();
        let exponent = (spread + half_sum).sqrt();
        let planar = (spread - half_sum).sqrt();
        let vertical = (-zz).sqrt();

        // The solutions (cos ωt, −κ sin ωt) and (1, slope) exp λt of ẍ − 2ẏ = Ωxx x.
        let kappa = (planar * planar + xx) / (2.0 * planar);
        let slope = (exponent * exponent - xx) / (2.0 * exponent);
        let [u_real, u_imaginary] = normalized(
            from_velocities(&State::new(1.0, 0.0, 0.0, 0.0, -kappa * planar, 0.0)),
            from_velocities(&State::new(0.0, kappa, 0.0, planar, 0.0, 0.0)),
        );
        let [v_real, v_imaginary] = normalized(State::ith(5, vertical), State::ith(2, -1.0));
        let unstable = from_velocities(&State::new(1.0, slope, 0.0, exponent, slope * exponent, 0.0));
        let [unstable, stable] = normalized(unstable, reversed(&unstable));

        let columns = [2.0 * u_real, 2.0 * u_imaginary, 2.0 * v_real, 2.0 * v_imaginary, unstable, stable];
        let vectors = Matrix6::from_columns(&columns);
        Self {
            origin: from_velocities(&State::ith(0, x)),
            planar_frequency: planar,
            vertical_frequency: vertical,
            exponent,
            vectors,
            inverse: symplectic_inverse(&vectors),
        }
    }

    pub fn state(&self, coordinates: &State) -> State {
        self.origin + self.vectors * coordinates
    }
}

fn symplectic_product(a: &State, b: &State) -> f64 {
    (0..3).map(|i| a[i] * b[i + 3] - a[i + 3] * b[i]).sum()
}

fn normalized(a: State, b: State) -> [State; 2] {
    let size = symplectic_product(&a, &b).abs().sqrt();
    [a / size, b / size]
}

/// A coordinate is the symplectic product with its partner's vector. Unlike elimination, this keeps the
/// zeros between planar and vertical components exact.
fn symplectic_inverse(vectors: &Matrix6<f64>) -> Matrix6<f64> {
    Matrix6::from_fn(|row, column| {
        // The columns are partners in pairs: 0 with 1, 2 with 3, and 4 with 5.
        let partner = vectors.column(row ^ 1).into();
        symplectic_product(&State::ith(column, 1.0), &partner)
            / symplectic_product(&vectors.column(row).into(), &partner)
    })
}
