//! One end of a connection: the fibers of a slice, at the offset δ.

use crate::manifold::Branch;
use crate::model::State;
use crate::series::{Coordinates, Evaluator, Region};
use crate::slice::{NEGLIGIBLE, Slice};
use std::f64::consts::TAU;

/// Newton's method needs the derivative to far fewer digits than the value.
const NEGLIGIBLE_IN_JACOBIAN: f64 = 1e-7;

pub(crate) struct End {
    pub slice: Slice,
    pub branch: Branch,
    value: Evaluator,
    jacobian: Evaluator,
}

impl End {
    pub fn new(slice: &Slice, branch: Branch) -> Self {
        Self::within(slice, branch, slice.bounds, slice.manifold.order)
    }

    /// The same end for planar trajectories only, which is far quicker to evaluate.
    pub fn planar(&self) -> Self {
        Self::within(&self.slice, self.branch, self.slice.planar_bounds(), self.slice.manifold.order)
    }

    /// The same end without its highest orders.
    pub fn truncated(&self, dropped_orders: usize) -> Self {
        let order = self.slice.manifold.order.saturating_sub(dropped_orders).max(1);
        Self::within(&self.slice, self.branch, self.slice.bounds, order)
    }

    fn within(slice: &Slice, branch: Branch, region: Region, order: usize) -> Self {
        let (value, jacobian) = rayon::join(
            || slice.manifold.fiber.within(region, order, NEGLIGIBLE),
            || slice.manifold.fiber_jacobian.within(region, order - 1, NEGLIGIBLE_IN_JACOBIAN),
        );
        Self { slice: slice.clone(), branch, value, jacobian }
    }

    /// How far the last two orders move the fibers around the planar orbit: the median, since the series may
    /// be poor at phases that no connection uses.
    pub fn typical_shift(&self) -> f64 {
        const PHASES: usize = 16;
        let (slice, order) = (&self.slice, self.slice.manifold.order);
        let points: [Coordinates; PHASES] =
            std::array::from_fn(|i| slice.direction(0.0, TAU * i as f64 / PHASES as f64, 0.0));
        let mut shifts = [State::zeros(); PHASES];
        for (order, sign) in [(order, 1.0), (order.saturating_sub(2).max(1), -1.0)] {
            let series = slice.manifold.fiber.within(slice.planar_bounds(), order, NEGLIGIBLE);
            series.evaluate(&points, &mut |i, y| {
                shifts[i] += slice.manifold.basis.vectors * State::from_column_slice(y) * sign
            });
        }
        *shifts.map(|shift| shift.norm()).select_nth_unstable_by(PHASES / 2, f64::total_cmp).1
    }

    /// The unit in which a connection's unknowns measure this end's coordinates: the size of its slice.
    pub fn unit(&self) -> f64 {
        self.slice.linear.planar_radius
    }

    /// Calls `receive` with the index of each point and the state on its fiber. It overwrites `points`.
    pub fn states(&self, points: &mut [Coordinates], mut receive: impl FnMut(usize, State)) {
        points.iter_mut().for_each(|s| *s = self.branch.coordinates(s));
        let basis = &self.slice.manifold.basis;
        self.value.evaluate(points, &mut |i, y| {
            receive(i, self.branch.state(&basis.state(&State::from_column_slice(y))))
        });
    }

    /// The same for the state's derivatives by the four coordinates, in [`Self::unit`]s.
    pub fn tangents(&self, points: &mut [Coordinates], mut receive: impl FnMut(usize, [State; 4])) {
        points.iter_mut().for_each(|s| *s = self.branch.coordinates(s));
        let (vectors, chain) =
            (&self.slice.manifold.basis.vectors, self.branch.coordinates(&Coordinates::repeat(self.unit())));
        self.jacobian.evaluate(points, &mut |i, dy| {
            let column = |v: usize| {
                self.branch.state(&(vectors * State::from_column_slice(&dy[6 * v..][..6]))) * chain[v]
            };
            receive(i, std::array::from_fn(column));
        });
    }
}
