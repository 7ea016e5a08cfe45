//! The shortest solution of a few linear equations in the ten unknowns.
//!
//! A connection has more unknowns than equations, so a Newton step is not unique. The shortest one leads to the nearest
//! connection, and the steps that change no equation run along the surface of connections.

use super::unknowns::{Defect, Jacobian, Unknowns};
use arrayvec::ArrayVec;

/// The eight matching equations and one condition for each unknown.
const MAX_EQUATIONS: usize = 18;

/// An equation is dropped when the others leave less than this share of it, which is then rounding.
const DEPENDENT: f64 = 1e-12;

/// row · x = value.
#[derive(Debug, Clone, Copy)]
pub(super) struct Equation {
    pub row: Unknowns,
    pub value: f64,
}

/// The eight equations, linearized: jacobian · step = −defect.
pub(super) fn linearized(jacobian: &Jacobian, defect: &Defect) -> impl Iterator<Item = Equation> {
    (0..8).map(|i| Equation { row: jacobian.row(i).transpose(), value: -defect[i] })
}

/// The solution of least norm, by a pivoted QR decomposition of the transposed system (modified Gram–Schmidt).
/// See Golub and Van Loan, Matrix Computations, chapter 5.
/// Equations that follow from the others are ignored, as the vertical ones do when both ends are held planar.
pub(super) fn shortest_solution(equations: impl IntoIterator<Item = Equation>) -> Unknowns {
    let mut solution = Unknowns::zeros();
    orthonormalize(equations, |equation| solution += equation.row * equation.value);
    solution
}

/// An orthonormal basis of the plane on which eight independent rows vanish.
pub(super) fn kernel(rows: impl IntoIterator<Item = Unknowns>) -> [Unknowns; 2] {
    let mut projector = nalgebra::SMatrix::<f64, 10, 10>::identity();
    let equations = rows.into_iter().map(|row| Equation { row, value: 0.0 });
    orthonormalize(equations, |equation| projector -= equation.row * equation.row.transpose());
    std::array::from_fn(|_| {
        let direction = projector.column(projector.diagonal().imax()).normalize();
        projector -= direction * direction.transpose();
        direction
    })
}

/// Calls `receive` with each equation of an equivalent system whose rows are orthonormal.
fn orthonormalize(equations: impl IntoIterator<Item = Equation>, mut receive: impl FnMut(Equation)) {
    let normalized = |Equation { row, value }| Equation { row: row / row.norm(), value: value / row.norm() };
    let mut rest: ArrayVec<Equation, MAX_EQUATIONS> =
        equations.into_iter().filter(|e| e.row.norm_squared() > 0.0).map(normalized).collect();
    while let Some((index, _)) = (rest.iter().map(|equation| equation.row.norm_squared()).enumerate())
        .max_by(|a, b| a.1.total_cmp(&b.1))
        .filter(|&(_, square)| square > DEPENDENT * DEPENDENT)
    {
        let pivot = normalized(rest.swap_remove(index));
        for equation in &mut rest {
            let overlap = equation.row.dot(&pivot.row);
            equation.row -= pivot.row * overlap;
            equation.value -= pivot.value * overlap;
        }
        receive(pivot);
    }
}
