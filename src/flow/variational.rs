//! The variational equations, δq̈ = (2δẏ, −2δẋ, 0) + Ω''(q) δq, as Taylor series along a trajectory.
//!
//! They tell how a small change of the start, a tangent vector, has grown by the end, which is the derivative that
//! Newton's method needs. One step's series of the trajectory goes in, and the tangent vectors are moved over that
//! step.
//!
//! The series of the Hessian Ω'' is computed once and serves every tangent vector.

use super::flight::{MAX_TANGENTS, Tangents};
use super::taylor::{Jet, ORDER, Terms, value_and_rate};
use crate::model::Field;
use crate::series::lanes::Lanes;
use pulp::Simd;

/// A step is about a fifth of the radius of convergence, so the terms past this order add 1e-9.
const ROUGH_ORDER: usize = 12;

#[repr(align(64))]
pub(super) struct TangentJets<S: Simd> {
    pub count: usize,
    order: usize,
    /// The series of each tangent's δx, δy and δz.
    pub series: [[Terms<S>; 3]; MAX_TANGENTS],
    /// By order: Ωxx, Ωxy, Ωxz, Ωyy, Ωyz, Ωzz.
    hessian: [[Lanes<S>; 6]; ORDER],
    /// 3 mass/r⁵ of each body, and their sum.
    tide: [Terms<S>; 3],
    /// Over both bodies, 3 mass/r⁵ times the position as seen from that body.
    levers: [Terms<S>; 3],
}

impl<S: Simd> TangentJets<S> {
    #[inline(always)]
    pub fn new(zero: Lanes<S>, tangents: Tangents) -> Self {
        let (count, order) = match tangents {
            Tangents::None => (0, 0),
            Tangents::Rough(count) => (count, ROUGH_ORDER),
            Tangents::Exact(count) => (count, ORDER),
        };
        let three = [[zero; ORDER + 1]; 3];
        Self {
            count,
            order,
            series: [three; MAX_TANGENTS],
            hessian: [[zero; 6]; ORDER],
            tide: three,
            levers: three,
        }
    }

    /// Moves the tangent vectors, which are the first two terms of their series, over a step of `jet`.
    #[inline(always)]
    pub fn advance(&mut self, field: &Field, jet: &Jet<S>, step: Lanes<S>) {
        if self.count == 0 {
            return;
        }
        for k in 0..self.order - 1 {
            self.extend_hessian(field, jet, k);
            for tangent in &mut self.series[..self.count] {
                accelerate(&self.hessian, tangent, k);
            }
        }
        for terms in self.series[..self.count].as_flattened_mut() {
            [terms[0], terms[1]] = value_and_rate(&terms[..=self.order], step);
        }
    }

    #[inline(always)]
    fn extend_hessian(&mut self, field: &Field, jet: &Jet<S>, k: usize) {
        let zero = jet.total_pull[0].constant(0.0);
        let ([x, y, z], [near_square, far_square]) = (&jet.position, &jet.squared_distance);
        let ([near, far, total], [lever_x, lever_y, lever_z]) = (&mut self.tide, &mut self.levers);

        let (mut known_near, mut known_far) = (zero, zero);
        for j in 0..k {
            known_near = known_near.plus_product(near[j], near_square[k - j]);
            known_far = known_far.plus_product(far[j], far_square[k - j]);
        }
        near[k] = (jet.pull[0][k] * 3.0 - known_near) * jet.inverse_square[0];
        far[k] = (jet.pull[1][k] * 3.0 - known_far) * jet.inverse_square[1];
        total[k] = near[k] + far[k];

        let (mut lx, mut ly, mut lz) = (far[k] * -field.far_x, zero, zero);
        for j in 0..=k {
            lx = lx.plus_product(total[j], x[k - j]);
            ly = ly.plus_product(total[j], y[k - j]);
            lz = lz.plus_product(total[j], z[k - j]);
        }
        (lever_x[k], lever_y[k], lever_z[k]) = (lx, ly, lz);

        let (mut xy, mut xz, mut yz) = (zero, zero, zero);
        let (mut yy, mut zz) = (zero - jet.total_pull[k], zero - jet.total_pull[k]);
        for j in 0..=k {
            xy = xy.plus_product(lever_x[j], y[k - j]);
            xz = xz.plus_product(lever_x[j], z[k - j]);
            yy = yy.plus_product(lever_y[j], y[k - j]);
            yz = yz.plus_product(lever_y[j], z[k - j]);
            zz = zz.plus_product(lever_z[j], z[k - j]);
        }
        // Gravity's potential is harmonic, which gives the last entry for nothing.
        let xx = zero - yy - zz;
        let frame = if k == 0 { field.quadratic } else { [0.0; 3] };
        self.hessian[k] = [xx + frame[0], xy, xz, yy + frame[1], yz, zz + frame[2]];
    }
}

/// Order `k` of a tangent's acceleration, which is order `k + 2` of its position.
#[inline(always)]
fn accelerate<S: Simd>(hessian: &[[Lanes<S>; 6]; ORDER], [x, y, z]: &mut [Terms<S>; 3], k: usize) {
    let coriolis = 2.0 * (k + 1) as f64;
    let zero = x[0].constant(0.0);
    // A sum for each entry of the matrix, so that none waits for another.
    let mut sums = [[y[k + 1] * coriolis, zero, zero], [x[k + 1] * -coriolis, zero, zero], [zero; 3]];
    for (j, &[xx, xy, xz, yy, yz, zz]) in hessian[..=k].iter().enumerate() {
        let vector = [x[k - j], y[k - j], z[k - j]];
        let matrix = [[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]];
        for row in 0..3 {
            for column in 0..3 {
                sums[row][column] = sums[row][column].plus_product(matrix[row][column], vector[column]);
            }
        }
    }
    let twice_integrated = 1.0 / ((k + 1) * (k + 2)) as f64;
    for (terms, [a, b, c]) in [x, y, z].into_iter().zip(sums) {
        terms[k + 2] = (a + b + c) * twice_integrated;
    }
}
