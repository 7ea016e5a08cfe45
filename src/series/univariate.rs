//! Polynomials in one variable, by rising power, and their roots in the unit interval.
//!
//! Within one step of the integrator each coordinate is such a polynomial of time, so crossing a plane is one of
//! its roots. Coefficients go in; [`sign_changes`] gives an interval around each root, and [`SignChange::root`]
//! narrows one down.

/// Sign changes closer together than 2⁻⁴⁰ are a tangency, to rounding.
const MAX_DEPTH: u32 = 40;

/// The value and the derivative at `x`.
#[inline]
pub(crate) fn evaluate(polynomial: &[f64], x: f64) -> (f64, f64) {
    polynomial.iter().rev().fold((0.0, 0.0), |(value, slope), term| (value * x + term, slope * x + value))
}

/// Calls `found`, from left to right, with a bracket of each change of sign in [0, 1]. None is missed:
/// an interval is halved until the polynomial provably keeps its sign or its direction there.
///
/// `ends` says whether the polynomial counts as positive at 0 and at 1. Taking those from the caller keeps
/// neighboring intervals consistent where a value is zero to rounding.
pub(crate) fn sign_changes<const N: usize>(
    polynomial: &[f64; N],
    ends: [bool; 2],
    found: &mut impl FnMut(SignChange),
) {
    subdivide(polynomial, [0.0, 1.0], ends, 0, found);
}

/// An interval with one change of sign.
#[derive(Debug, Clone, Copy)]
pub(crate) struct SignChange {
    pub interval: [f64; 2],
    pub rises: bool,
}

/// `local` is the polynomial on `interval`, as a function of the fraction of it.
fn subdivide<const N: usize>(
    local: &[f64; N],
    interval: [f64; 2],
    ends: [bool; 2],
    depth: u32,
    found: &mut impl FnMut(SignChange),
) {
    let drift: f64 = local[1..].iter().map(|term| term.abs()).sum();
    let bending: f64 = local.iter().enumerate().skip(2).map(|(k, term)| k as f64 * term.abs()).sum();
    let is_unclear = local[0].abs() < drift && local[1].abs() < bending;
    if !is_unclear || depth == MAX_DEPTH {
        if ends[0] != ends[1] {
            found(SignChange { interval, rises: ends[1] });
        }
        return;
    }
    let left: [f64; N] = std::array::from_fn(|k| local[k] * 0.5_f64.powi(k as i32));
    // Shifting the left half's variable by one gives the right half.
    let mut right = left;
    for pass in 1..N {
        for k in (pass..N).rev() {
            right[k - 1] += right[k];
        }
    }
    let middle = 0.5 * (interval[0] + interval[1]);
    let is_positive = right[0] > 0.0;
    subdivide(&left, [interval[0], middle], [ends[0], is_positive], depth + 1, found);
    subdivide(&right, [middle, interval[1]], [is_positive, ends[1]], depth + 1, found);
}

impl SignChange {
    /// The root, by Newton's method kept inside the bracket. It stops after a step below `last_step`, which
    /// leaves an error of about its square.
    pub fn root(self, polynomial: &[f64], last_step: f64) -> f64 {
        let [mut low, mut high] = self.interval;
        let linear = -polynomial[0] / polynomial[1];
        let mut x = if (low..=high).contains(&linear) { linear } else { 0.5 * (low + high) };
        for _ in 0..f64::MANTISSA_DIGITS {
            let (value, slope) = evaluate(polynomial, x);
            if (value > 0.0) == self.rises {
                high = x;
            } else {
                low = x;
            }
            let step = value / slope;
            if step.abs() <= last_step {
                return (x - step).clamp(low, high);
            }
            x = if (low..=high).contains(&(x - step)) { x - step } else { 0.5 * (low + high) };
        }
        x
    }
}

/// Narrows an interval around where `is_past` begins to hold, for a function that is no polynomial.
pub(crate) fn bisect(
    [mut before, mut past]: [f64; 2],
    halvings: usize,
    mut is_past: impl FnMut(f64) -> bool,
) -> [f64; 2] {
    for _ in 0..halvings {
        let middle = 0.5 * (before + past);
        if is_past(middle) {
            past = middle;
        } else {
            before = middle;
        }
    }
    [before, past]
}
