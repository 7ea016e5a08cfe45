//! The three-body vector field composed with a series, one order at a time.
//!
//! To find order k of the map W, the solver needs order k of the force along W. W's lower orders go in, and those
//! terms come out. The series of the distances and of mass/r³ are kept from call to call, so each order of them is
//! computed once.

use super::solver::FieldTerms;
use crate::model::{Eigenbasis, Field};
use crate::series::{Homogeneous, Product, Series, sum_of_products};
use rayon::prelude::*;

/// The series along W of everything that gravity needs. Those of a pair belong to the near and the far body.
///
/// W's newest order is not known while that order of gravity is computed, and enters it only linearly. So
/// each order is first computed without it, and completed at the next call.
pub(super) struct Gravity<'a> {
    bodies: [Body; 2],
    basis: &'a Eigenbasis,
    position: [Series; 3],
    /// r².
    squared_distance: [Series; 2],
    /// mass/r³.
    pull: [Series; 2],
    total_pull: Series,
}

/// One of the two primaries.
#[derive(Clone, Copy)]
struct Body {
    mass: f64,
    /// The libration point's x as seen from it.
    offset: f64,
}

impl<'a> Gravity<'a> {
    pub fn new(field: &Field, basis: &'a Eigenbasis) -> Self {
        let series = |constant| vec![Homogeneous::monomial(constant, [0; 5]), Homogeneous::zero(1)];
        let bodies = [
            Body { mass: field.near_mass, offset: basis.origin.x },
            Body { mass: field.far_mass, offset: basis.origin.x - field.far_x },
        ];
        let pulls = bodies.map(|Body { mass, offset }| mass / offset.abs().powi(3));
        Self {
            bodies,
            basis,
            position: [basis.origin.x, 0.0, 0.0]
                .map(|constant| vec![Homogeneous::monomial(constant, [0; 5])]),
            squared_distance: bodies.map(|Body { offset, .. }| series(offset * offset)),
            pull: pulls.map(series),
            total_pull: vec![Homogeneous::monomial(pulls[0] + pulls[1], [0; 5])],
        }
    }

    /// Adds what W's order `k` contributes to the same order of each series.
    fn complete(&mut self, map: &[Series; 6], k: usize) {
        for (axis, series) in self.position.iter_mut().enumerate() {
            let parts = (0..6).map(|i| (self.basis.vectors[(axis, i)], &map[i][k]));
            series.push(Homogeneous::combination(k, parts));
        }
        for body in 0..2 {
            let Body { mass, offset } = self.bodies[body];
            self.squared_distance[body][k].add_multiple(2.0 * offset, &self.position[0][k]);
            self.pull[body][k]
                .add_multiple(-3.0 * mass * offset / offset.abs().powi(5), &self.position[0][k]);
        }
        self.total_pull.push(Homogeneous::combination(k, self.pull.iter().map(|pull| (1.0, &pull[k]))));
    }

    /// Order `k` of the distances and pulls, but for the part that [`Self::complete`] adds.
    fn extend(&mut self, k: usize) {
        let weight = |l: usize| if 2 * l == k { 1.0 } else { 2.0 };
        let halves =
            self.position.iter().flat_map(|q| (1..=k / 2).map(move |l| (weight(l), &q[l], &q[k - l])));
        let squares = sum_of_products(k, &halves.collect::<Vec<Product>>());
        for body in 0..2 {
            let (u, w) = (&mut self.squared_distance[body], &mut self.pull[body]);
            u.push(squares.clone());
            // Euler's identity for w = u^(−3/2): k u₀ w_k = Σ (l/2 − 3k/2) u_(k−l) w_l.
            let divisor = k as f64 * self.bodies[body].offset.powi(2);
            let products: Vec<Product> =
                (0..k).map(|l| ((0.5 * l as f64 - 1.5 * k as f64) / divisor, &u[k - l], &w[l])).collect();
            w.push(sum_of_products(k, &products));
        }
    }
}

impl FieldTerms for Gravity<'_> {
    fn next_order(&mut self, lower: &[Series; 6]) -> [Homogeneous; 6] {
        let k = lower[0].len();
        self.complete(lower, k - 1);
        self.extend(k);
        let pull_toward_origin = |q: &Series| {
            let products: Vec<Product> = (1..k).map(|l| (-1.0, &q[l], &self.total_pull[k - l])).collect();
            sum_of_products(k, &products)
        };
        let mut force: Vec<Homogeneous> = self.position.par_iter().map(pull_toward_origin).collect();
        for body in 0..2 {
            force[0].add_multiple(-self.bodies[body].offset, &self.pull[body][k]);
        }
        std::array::from_fn(|i| {
            Homogeneous::combination(k, (0..3).map(|axis| (self.basis.inverse[(i, axis + 3)], &force[axis])))
        })
    }
}
