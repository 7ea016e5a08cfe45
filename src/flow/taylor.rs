//! The Taylor series of a trajectory in each lane, and how far it can be trusted.
//!
//! `docs/method.md` derives the recurrences.

use crate::model::Field;
use crate::series::lanes::Lanes;
use pulp::Simd;

/// The degree of the position's series. Near it, the work per unit of time is least at [`TOLERANCE`].
pub(super) const ORDER: usize = 20;

/// The error allowed in one step, in position and in velocity.
const TOLERANCE: f64 = 1e-14;

/// The last terms kept are held this far below the tolerance. The saddles magnify an error a
/// thousandfold along a connection, and the shooting equations must still hold to 1e-10.
const MARGIN: f64 = 0.1;

pub(super) type Terms<S> = [Lanes<S>; ORDER + 1];

/// Taylor coefficients in time. Those of a pair belong to the near and the far body.
pub(super) struct Jet<S: Simd> {
    pub position: [Terms<S>; 3],
    /// r².
    pub squared_distance: [Terms<S>; 2],
    /// mass/r³.
    pub pull: [Terms<S>; 2],
    pub total_pull: Terms<S>,
    /// 1/r² at the start of the step.
    pub inverse_square: [Lanes<S>; 2],
}

impl<S: Simd> Jet<S> {
    #[inline(always)]
    pub fn new(zero: Lanes<S>) -> Self {
        let terms = [zero; ORDER + 1];
        Self {
            position: [terms; 3],
            squared_distance: [terms; 2],
            pull: [terms; 2],
            total_pull: terms,
            inverse_square: [zero; 2],
        }
    }

    /// Computes all coefficients from the position's first two: the position and the velocity.
    #[inline(always)]
    pub fn expand(&mut self, field: &Field) {
        self.start_pulls(field);
        self.accelerate::<0>(field);
        // With the order a constant, the compiler unrolls each sum and keeps its terms in registers.
        macro_rules! orders {
            ($($k:literal)*) => {
                const { assert!([$($k),*].len() + 2 == ORDER) };
                $(self.extend_pulls::<$k>(field); self.accelerate::<$k>(field);)*
            };
        }
        orders!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18);
    }

    #[inline(always)]
    fn start_pulls(&mut self, field: &Field) {
        let [x, y, z] = &self.position;
        let off_axis = (y[0] * y[0]).plus_product(z[0], z[0]);
        for (body, (mass, along)) in
            [(field.near_mass, x[0]), (field.far_mass, x[0] - field.far_x)].into_iter().enumerate()
        {
            let square = off_axis.plus_product(along, along);
            self.squared_distance[body][0] = square;
            self.inverse_square[body] = square.constant(1.0) / square;
            self.pull[body][0] = square.constant(mass) / (square * square.sqrt());
        }
        self.total_pull[0] = self.pull[0][0] + self.pull[1][0];
    }

    /// Order K of the two distances, which share their sum of squares, and of the pulls.
    #[inline(always)]
    fn extend_pulls<const K: usize>(&mut self, field: &Field) {
        let [x, y, z] = &self.position;
        let square = (square_term::<S, K>(x) + square_term::<S, K>(y) + square_term::<S, K>(z)) * 2.0;
        self.squared_distance[0][K] = square;
        self.squared_distance[1][K] = square.plus_multiple(x[K], -2.0 * field.far_x);
        for body in 0..2 {
            // For w = u^(−3/2): u₀ w_K = −Σ (1 + (K − j)/2K) u_(K−j) w_j. Summing the running sums gives the
            // weights K − j without a multiplication.
            let (u, w) = (&self.squared_distance[body], &self.pull[body]);
            let mut sum = u[K] * w[0];
            let mut sum_of_sums = sum;
            for j in 1..K {
                sum = sum.plus_product(u[K - j], w[j]);
                sum_of_sums = sum_of_sums + sum;
            }
            self.pull[body][K] =
                sum.plus_multiple(sum_of_sums, 0.5 / K as f64) * (self.inverse_square[body] * -1.0);
        }
        self.total_pull[K] = self.pull[0][K] + self.pull[1][K];
    }

    /// Order K of the acceleration, which is order K + 2 of the position.
    #[inline(always)]
    fn accelerate<const K: usize>(&mut self, field: &Field) {
        let ([x, y, z], pull) = (&mut self.position, &self.total_pull);
        let [xx, yy, zz] = field.quadratic;
        let coriolis = 2.0 * (K + 1) as f64;
        // These gather the acceleration's negative.
        let mut ax = (x[K] * -xx).plus_multiple(y[K + 1], -coriolis);
        let mut ay = (y[K] * -yy).plus_multiple(x[K + 1], coriolis);
        let mut az = z[K] * -zz;
        for j in 0..=K {
            ax = ax.plus_product(x[K - j], pull[j]);
            ay = ay.plus_product(y[K - j], pull[j]);
            az = az.plus_product(z[K - j], pull[j]);
        }
        ax = ax.plus_multiple(self.pull[1][K], -field.far_x);
        if K == 0 {
            ax = ax - field.slope;
        }
        let twice_integrated = -1.0 / ((K + 1) * (K + 2)) as f64;
        (x[K + 2], y[K + 2], z[K + 2]) =
            (ax * twice_integrated, ay * twice_integrated, az * twice_integrated);
    }

    /// The sizes of the velocity's last two terms, for [`step_size`].
    #[inline(always)]
    pub fn last_terms(&self) -> [Lanes<S>; 2] {
        let ([x, y, z], k) = (&self.position, ORDER - 1);
        [
            (x[k].abs() + y[k].abs() + z[k].abs()) * (k as f64 / (MARGIN * TOLERANCE)),
            (x[ORDER].abs() + y[ORDER].abs() + z[ORDER].abs()) * (ORDER as f64 / (MARGIN * TOLERANCE)),
        ]
    }
}

/// Half of order K of a series' square.
#[inline(always)]
fn square_term<S: Simd, const K: usize>(a: &Terms<S>) -> Lanes<S> {
    let middle = K / 2;
    let mut sum = if K.is_multiple_of(2) { a[middle] * a[middle] * 0.5 } else { a[middle] * a[middle + 1] };
    for j in (0..middle).rev() {
        sum = sum.plus_product(a[j], a[K - j]);
    }
    sum
}

/// The longest step at which both last terms are small enough.
///
/// The bits of a positive number are nearly linear in its logarithm, so the roots are taken on them. That
/// is good to 0.5%, many times faster than `powf`, and the same on every machine.
#[inline(always)]
pub(super) fn step_size(last_terms: [f64; 2]) -> f64 {
    const UNIT: f64 = (1 << 20) as f64;
    let log2 = |x: f64| f64::from((x.to_bits() >> 32) as i32) / UNIT - 1023.0;
    let (first, second) =
        (log2(last_terms[0]) * (1.0 / (ORDER - 2) as f64), log2(last_terms[1]) * (1.0 / (ORDER - 1) as f64));
    let bits = ((1023.0 - if first > second { first } else { second }) * UNIT) as u64;
    let fraction = (bits % (1 << 20)) as f64 / UNIT;
    let chord_to_exponential = 1.0 - 0.233 * fraction * (1.0 - fraction);
    f64::from_bits(bits << 32) * chord_to_exponential
}

/// A series and its derivative at `time`, by Horner's rule.
#[inline(always)]
pub(super) fn value_and_rate<S: Simd>(terms: &[Lanes<S>], time: Lanes<S>) -> [Lanes<S>; 2] {
    let last = terms.len() - 1;
    let (mut value, mut rate) = (terms[last - 1].plus_product(terms[last], time), terms[last]);
    for &term in terms[..last - 1].iter().rev() {
        rate = value.plus_product(rate, time);
        value = term.plus_product(value, time);
    }
    [value, rate]
}
