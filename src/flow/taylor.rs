//! The Taylor series of a trajectory in each lane, and how far it can be trusted.
//!
//! A position and a velocity go in. The equations of motion then give each higher coefficient in time from the
//! lower ones, and the size of the last two gives the length of a step. A set of such coefficients is called a jet.
//!
//! `docs/method.md` derives the recurrences. See also Jorba and Zou, "A software package for the numerical integration of
//! ODEs by means of high-order Taylor methods", Experimental Mathematics 14 (2005).

use crate::model::Field;
use crate::series::lanes::Lanes;
use pulp::Simd;

/// The degree of the position's series. Near it, the work per unit of time is least at [`TOLERANCE`].
pub(super) const ORDER: usize = 20;

/// The error allowed in one step, in position and in velocity. It is a round value some fifty times the rounding
/// of a number near 1, so a tighter one would cost steps and gain little.
pub(super) const TOLERANCE: f64 = 1e-14;

/// The last two terms kept may be this many times the tolerance. Terms fall about fivefold an order, so the first
/// one left out is below it, and a whole flight's error is about heyoka's at the same tolerance.
const SLACK: f64 = 4.0;

pub(super) type Terms<S> = [Lanes<S>; ORDER + 1];

/// Taylor coefficients in time. Those of a pair belong to the near and the far body.
#[repr(align(64))]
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
        let mut square = first_square(&self.position);
        self.accelerate(field, 0, [square.constant(0.0); 3]);
        // With the order a constant, the compiler unrolls the sums.
        macro_rules! orders {
            ($($k:literal)*) => {
                const { assert!([$($k),*].len() + 2 == ORDER) };
                $(self.extend::<$k>(field, &mut square);)*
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

    /// Order K of the distances, the pulls and the acceleration. `square` is order K of r², and becomes the next.
    ///
    /// All eight sums advance in one loop: alone, each would wait for its own last addition.
    #[inline(always)]
    fn extend<const K: usize>(&mut self, field: &Field, square: &mut Lanes<S>) {
        self.squared_distance[0][K] = *square;
        self.squared_distance[1][K] = square.plus_multiple(self.position[0][K], -2.0 * field.far_x);
        let q = &self.position;
        let u = &self.squared_distance;
        let w = &self.pull;
        let zero = square.constant(0.0);
        let (mut half_square, mut attraction) = ([zero; 3], [zero; 3]);
        let (mut sum, mut sum_of_sums) = ([zero; 2], [zero; 2]);
        for j in 0..K {
            for body in 0..2 {
                sum[body] = accumulate(sum[body], j, u[body][K - j], w[body][j]);
                sum_of_sums[body] = if j == 0 { sum[body] } else { sum_of_sums[body] + sum[body] };
            }
            for axis in 0..3 {
                attraction[axis] = accumulate(attraction[axis], j, q[axis][K - j], self.total_pull[j]);
                if 2 * j <= K {
                    half_square[axis] =
                        accumulate(half_square[axis], j, q[axis][K / 2 - j], q[axis][K + 1 - K / 2 + j]);
                }
            }
        }
        *square = (half_square[0] + half_square[1] + half_square[2]) * 2.0;
        for terms in q.iter().filter(|_| K % 2 == 1) {
            *square = square.plus_product(terms[K.div_ceil(2)], terms[K.div_ceil(2)]);
        }

        // For w = u^(−3/2): u₀ w_K = −Σ (1 + (K − j)/2K) u_(K−j) w_j. Summing the running sums has given the
        // weights K − j without a multiplication.
        for body in 0..2 {
            self.pull[body][K] = sum[body].plus_multiple(sum_of_sums[body], 0.5 / K as f64)
                * (self.inverse_square[body] * -1.0);
        }
        self.total_pull[K] = self.pull[0][K] + self.pull[1][K];
        self.accelerate(field, K, attraction);
    }

    /// Order `k` of the acceleration, which is order `k + 2` of the position. `attraction` is that order of the
    /// position times the total pull, but for the pull's newest term.
    #[inline(always)]
    fn accelerate(&mut self, field: &Field, k: usize, attraction: [Lanes<S>; 3]) {
        let [x, y, z] = &mut self.position;
        let [xx, yy, zz] = field.quadratic;
        let coriolis = 2.0 * (k + 1) as f64;
        // These gather the acceleration's negative.
        let mut ax = attraction[0]
            .plus_multiple(x[k], -xx)
            .plus_multiple(y[k + 1], -coriolis)
            .plus_multiple(self.pull[1][k], -field.far_x);
        let ay = attraction[1].plus_multiple(y[k], -yy).plus_multiple(x[k + 1], coriolis);
        let az = attraction[2].plus_multiple(z[k], -zz);
        if k == 0 {
            ax = ax - field.slope;
        }
        for (terms, partial) in [(x, ax), (y, ay), (z, az)] {
            terms[k + 2] =
                partial.plus_product(terms[0], self.total_pull[k]) * (-1.0 / ((k + 1) * (k + 2)) as f64);
        }
    }

    /// The sizes of the velocity's last two terms, for [`step_size`].
    #[inline(always)]
    pub fn last_terms(&self) -> [Lanes<S>; 2] {
        let [x, y, z] = &self.position;
        let k = ORDER - 1;
        [
            (x[k].abs() + y[k].abs() + z[k].abs()) * (k as f64 / (SLACK * TOLERANCE)),
            (x[ORDER].abs() + y[ORDER].abs() + z[ORDER].abs()) * (ORDER as f64 / (SLACK * TOLERANCE)),
        ]
    }
}

/// Order 1 of r².
#[inline(always)]
fn first_square<S: Simd>([x, y, z]: &[Terms<S>; 3]) -> Lanes<S> {
    (x[0] * x[1]).plus_product(y[0], y[1]).plus_product(z[0], z[1]) * 2.0
}

/// Adds term number `j` to a sum of products. The first replaces it.
#[inline(always)]
fn accumulate<S: Simd>(sum: Lanes<S>, j: usize, a: Lanes<S>, b: Lanes<S>) -> Lanes<S> {
    if j == 0 { a * b } else { sum.plus_product(a, b) }
}

/// The longest step at which both last terms are small enough.
///
/// The bits of a positive number are nearly linear in its logarithm, so the roots are taken on them. That
/// is good to 0.5%, many times faster than `powf`, and the same on every machine.
#[inline(always)]
pub(super) fn step_size(last_terms: [f64; 2]) -> f64 {
    // The upper 32 bits of an `f64` are its exponent plus 1023, then 20 bits of its fraction.
    const UNIT: f64 = (1 << 20) as f64;
    let log2 = |x: f64| f64::from((x.to_bits() >> 32) as i32) / UNIT - 1023.0;
    let first = log2(last_terms[0]) * (1.0 / (ORDER - 2) as f64);
    let second = log2(last_terms[1]) * (1.0 / (ORDER - 1) as f64);
    let larger = if first > second { first } else { second };
    let bits = ((1023.0 - larger) * UNIT) as u64;
    let fraction = (bits % (1 << 20)) as f64 / UNIT;
    // The bits stand for 1 + f where 2^f is wanted. This parabola follows their ratio, which is 0.943 at f = ½.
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
