//! A plain integrator for any equations, such as forces that depend on time: Gragg, Bulirsch and Stoer's extrapolation.
//!
//! A step is taken several times over by the midpoint rule, with ever more substeps, and the results are extrapolated to
//! infinitely many. The last two extrapolations differ by about the error, which sets the next step. See Hairer, Nørsett and
//! Wanner, Solving Ordinary Differential Equations I, section II.9.

use arrayvec::ArrayVec;
use nalgebra::allocator::Allocator;
use nalgebra::{DefaultAllocator, Dim, OMatrix, SMatrix};

/// A state in the first column, and in any others its derivatives.
pub(crate) type Columns<const N: usize> = SMatrix<f64, 6, N>;

/// So many tries make a method of order 12.
const TRIES: usize = 6;
/// Of a step's state, in local units. Rounding in the extrapolation is not much less.
const TOLERANCE: f64 = 1e-13;
/// An arc of a day takes about five. One that takes this many is falling into a body.
const MAX_STEPS: usize = 400;

/// What a step from some state must keep to.
pub(crate) struct StepLimits {
    /// How many times the usual error it is allowed.
    pub coarseness: f64,
    pub longest: f64,
}

/// The columns at the second time. `None` if the steps grow too short to get there.
pub(crate) fn integrate<const N: usize>(
    rate: impl Fn(f64, &Columns<N>) -> Columns<N>,
    limits: impl Fn(f64, Columns<1>) -> StepLimits,
    mut columns: Columns<N>,
    [mut time, end]: [f64; 2],
) -> Option<Columns<N>> {
    let mut length = end - time;
    for _ in 0..MAX_STEPS {
        let StepLimits { coarseness, longest } = limits(time, columns.column(0).into());
        let wanted = length;
        length = length.min(longest);
        let is_last = length >= end - time;
        length = length.min(end - time);
        let (next, errors) = extrapolated_step(&rate, &columns, time, length, TRIES);
        let error = errors.column(0).norm() / coarseness;
        if error <= TOLERANCE {
            if is_last {
                return Some(next);
            }
            columns = next;
            time += length;
        }
        let growth = 0.8 * (TOLERANCE / error).powf(1.0 / (2 * TRIES - 1) as f64);
        length *= if growth.is_nan() { 0.1 } else { growth.clamp(0.1, 3.0) };
        // A step that was only cut short says nothing against a longer one.
        if longest < wanted && error <= TOLERANCE {
            length = length.max(wanted);
        }
    }
    None
}

/// The values after one step, and their errors. Its order is twice the number of `tries`, which is from 2 to [`TRIES`].
pub(crate) fn extrapolated_step<R: Dim, C: Dim>(
    rate: &impl Fn(f64, &OMatrix<f64, R, C>) -> OMatrix<f64, R, C>,
    start: &OMatrix<f64, R, C>,
    time: f64,
    length: f64,
    tries: usize,
) -> (OMatrix<f64, R, C>, OMatrix<f64, R, C>)
where
    DefaultAllocator: Allocator<R, C>,
{
    let first_rate = rate(time, start);
    // Changes are kept rather than states, so that their rounding errors are small.
    let mut changes = ArrayVec::<_, TRIES>::new();
    for i in 0..tries {
        let substeps = 2 * (i + 1);
        let substep = length / substeps as f64;
        let mut older = start.map(|_| 0.0);
        let mut newer = &first_rate * substep;
        for k in 1..substeps {
            older += rate(time + k as f64 * substep, &(start + &newer)) * (2.0 * substep);
            std::mem::swap(&mut older, &mut newer);
        }
        changes.push(newer);
        // Neville's scheme, in the square of the substep.
        for j in (0..i).rev() {
            let ratio = ((i + 1) as f64 / (j + 1) as f64).powi(2);
            changes[j] = &changes[j + 1] + (&changes[j + 1] - &changes[j]) / (ratio - 1.0);
        }
    }
    (start + &changes[0], &changes[0] - &changes[1])
}
