//! A plain integrator for forces that depend on time: the extrapolation method of Gragg, Bulirsch and Stoer.
//!
//! A step is taken several times over by the midpoint rule, with ever more substeps, and the results are extrapolated to
//! infinitely many. The last two extrapolations differ by about the error, which sets the next step.

use nalgebra::SMatrix;

/// A state in the first column, and in any others its derivatives.
pub(super) type Columns<const N: usize> = SMatrix<f64, 6, N>;

/// So many tries make a method of order 12.
const TRIES: usize = 6;
/// Of a step's state, in local units. Rounding in the extrapolation is not much less.
const TOLERANCE: f64 = 1e-13;
/// An arc of a day takes about five. One that takes this many is falling into a body.
const MAX_STEPS: usize = 400;

/// The columns at the second time. `None` if the steps grow too short to get there.
pub(super) fn integrate<const N: usize>(
    rate: impl Fn(f64, &Columns<N>) -> Columns<N>,
    mut columns: Columns<N>,
    [mut time, end]: [f64; 2],
) -> Option<Columns<N>> {
    let mut length = end - time;
    for _ in 0..MAX_STEPS {
        let is_last = length >= end - time;
        length = length.min(end - time);
        let (next, error) = step(&rate, &columns, time, length);
        if error <= TOLERANCE {
            if is_last {
                return Some(next);
            }
            (columns, time) = (next, time + length);
        }
        let growth = 0.8 * (TOLERANCE / error).powf(1.0 / (2 * TRIES - 1) as f64);
        length *= if growth.is_nan() { 0.1 } else { growth.clamp(0.1, 3.0) };
    }
    None
}

/// The columns after one step, and the error of their first.
fn step<const N: usize>(
    rate: &impl Fn(f64, &Columns<N>) -> Columns<N>,
    start: &Columns<N>,
    time: f64,
    length: f64,
) -> (Columns<N>, f64) {
    let first_rate = rate(time, start);
    // Changes are kept rather than states, so that their rounding errors are small.
    let mut changes = [Columns::<N>::zeros(); TRIES];
    for i in 0..TRIES {
        let substeps = 2 * (i + 1);
        let substep = length / substeps as f64;
        let (mut older, mut newer) = (Columns::<N>::zeros(), first_rate * substep);
        for k in 1..substeps {
            (older, newer) =
                (newer, older + rate(time + k as f64 * substep, &(start + newer)) * (2.0 * substep));
        }
        changes[i] = newer;
        // Neville's scheme, in the square of the substep.
        for j in (0..i).rev() {
            let ratio = ((i + 1) as f64 / (j + 1) as f64).powi(2);
            changes[j] = changes[j + 1] + (changes[j + 1] - changes[j]) / (ratio - 1.0);
        }
    }
    (start + changes[0], (changes[0] - changes[1]).column(0).norm())
}
