//! One end of a connection: the states just off one energy of a center manifold, on its fibers at the offset δ.
//!
//! A place s₁…s₄ goes in, and the state where a leg starts comes out, with its derivatives if they are wanted.

use crate::connection::unknowns::Half;
use crate::flow::Flight;
use crate::manifold::{Branch, FIBER_OFFSET, Manifold};
use crate::model::State;
use crate::progress::Batch;
use crate::series::{Coordinates, Evaluator, Region};
use crate::slice::{CenterFlow, NEGLIGIBLE, Slice};
use std::f64::consts::TAU;
use std::sync::OnceLock;

/// Newton's method needs the derivative to far fewer digits than the value: as many as the rough tangents of the flow have.
const NEGLIGIBLE_IN_JACOBIAN: f64 = 1e-7;

/// One side's unknowns.
#[derive(Debug, Clone, Copy)]
pub(crate) struct SeriesLeg {
    /// Where its fiber is on the center manifold, in local units.
    pub s: Coordinates,
    /// From the fiber to the section. It is negative for the arrival.
    pub time: f64,
}

pub(crate) struct SeriesEnd {
    pub slice: Slice,
    pub branch: Branch,
    value: Evaluator,
    jacobian: Evaluator,
    /// The center manifold in the plane, and all of it, once they have been needed.
    planar_center: OnceLock<Evaluator>,
    center: OnceLock<CenterFlow>,
}

impl SeriesEnd {
    pub fn new(slice: &Slice, branch: Branch) -> Self {
        Self::within(slice, branch, slice.bounds, slice.manifold.order)
    }

    /// This end for planar trajectories only, which is far quicker to evaluate.
    pub fn planar(&self) -> Self {
        Self::within(&self.slice, self.branch, self.slice.planar_bounds(), self.slice.manifold.order)
    }

    /// This end without its highest orders.
    pub fn truncated(&self, dropped_orders: usize) -> Self {
        let order = self.slice.manifold.order.saturating_sub(dropped_orders).max(1);
        Self::within(&self.slice, self.branch, self.slice.bounds, order)
    }

    fn within(slice: &Slice, branch: Branch, region: Region, order: usize) -> Self {
        let (value, jacobian) = rayon::join(
            || slice.manifold.fiber.within(region, order, NEGLIGIBLE),
            || slice.manifold.fiber_jacobian.within(region, order - 1, NEGLIGIBLE_IN_JACOBIAN),
        );
        let slice = slice.clone();
        Self { slice, branch, value, jacobian, planar_center: OnceLock::new(), center: OnceLock::new() }
    }

    /// How far the last two orders move the fibers around the planar orbit: the median, since the series may
    /// be poor at phases that no connection uses.
    pub fn typical_shift(&self) -> f64 {
        const PHASES: usize = 16;
        let slice = &self.slice;
        let order = self.slice.manifold.order;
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

    pub fn leg(&self, unknowns: &Half) -> SeriesLeg {
        SeriesLeg { s: unknowns.fixed_rows::<4>(0) * self.unit(), time: unknowns[4] }
    }

    /// The inverse of [`Self::leg`].
    pub fn unknowns(&self, leg: &SeriesLeg) -> Half {
        (leg.s / self.unit()).push(leg.time)
    }

    /// The places on the planar Lyapunov orbit that have these phases.
    pub fn planar_places(&self, phases: &[f64]) -> Vec<Option<Coordinates>> {
        let slice = &self.slice;
        let center = (self.planar_center).get_or_init(|| {
            slice.manifold.center.within(slice.planar_bounds(), slice.manifold.order, NEGLIGIBLE)
        });
        let rays: Vec<Coordinates> = phases.iter().map(|&phase| slice.direction(0.0, phase, 0.0)).collect();
        slice.along_rays(center, &rays)
    }

    pub fn center(&self) -> &CenterFlow {
        self.center.get_or_init(|| CenterFlow::new(&self.slice))
    }

    /// Flights at rest on the fibers of up to a batch of places.
    pub fn on_fibers(&self, places: impl IntoIterator<Item = Coordinates>) -> Batch<Flight> {
        let places: Batch<Coordinates> = places.into_iter().map(|s| self.branch.coordinates(&s)).collect();
        let basis = &self.slice.manifold.basis;
        let mut flights = Batch::new();
        self.value.evaluate(&places, &mut |_, y| {
            flights.push(Flight::new(self.branch.state(&basis.state(&State::from_column_slice(y))), 0.0))
        });
        flights
    }

    /// Where up to a batch of trajectories that lie on this end's manifold pass their fibers: s₁…s₄, and the time. `state_at` gets
    /// the index of one, and `times` may be a unit off.
    pub fn fibers_along(
        &self,
        state_at: impl Fn(usize, f64) -> State,
        times: &[f64],
    ) -> Batch<(Coordinates, f64)> {
        /// The secant method has then placed the time to 1e-9.
        const ITERATIONS: usize = 8;
        let Manifold { basis, point, .. } = &*self.slice.manifold;
        let rate = self.branch.outward() * basis.exponent;
        let mut times: Batch<f64> = times.iter().copied().collect();
        // By how much a fiber's coordinates differ from those of its orbit. That hardly changes from one time to the next.
        let mut shifts = vec![Coordinates::zeros(); times.len()];
        let mut tried: Vec<Option<(f64, f64)>> = vec![None; times.len()];
        let mut found = Batch::new();
        for _ in 0..ITERATIONS {
            let states: Batch<State> = times.iter().enumerate().map(|(i, &time)| state_at(i, time)).collect();
            let places = self.center().coordinates(states.iter().copied());
            found = (0..times.len()).map(|i| (places[i] - shifts[i], times[i])).collect();
            let fibers = self.on_fibers(found.iter().map(|&(place, _)| place));
            let seen = self.center().coordinates(fibers.iter().map(|fiber| fiber.state));
            for (i, &(place, time)) in found.iter().enumerate() {
                shifts[i] = seen[i] - place;
                let beyond = basis.inverse.row(4).tr_dot(&self.branch.state(&(states[i] - fibers[i].state)));
                let excess = (1.0 - point.side() * beyond / FIBER_OFFSET).max(0.1).ln();
                let secant = tried[i].map(|(before, last)| (excess - last) / (time - before));
                times[i] -=
                    excess / secant.filter(|slope| (0.3..3.0).contains(&(slope / rate))).unwrap_or(rate);
                tried[i] = Some((time, excess));
            }
        }
        found
    }

    /// Calls `receive` with the index of each place, and the derivatives of its fiber's state by the four coordinates,
    /// in [`Self::unit`]s.
    pub fn tangents(
        &self,
        places: impl IntoIterator<Item = Coordinates>,
        mut receive: impl FnMut(usize, [State; 4]),
    ) {
        let places: Batch<Coordinates> = places.into_iter().map(|s| self.branch.coordinates(&s)).collect();
        let vectors = &self.slice.manifold.basis.vectors;
        let chain = self.branch.coordinates(&Coordinates::repeat(self.unit()));
        self.jacobian.evaluate(&places, &mut |i, dy| {
            let column = |v: usize| {
                self.branch.state(&(vectors * State::from_column_slice(&dy[6 * v..][..6]))) * chain[v]
            };
            receive(i, std::array::from_fn(column));
        });
    }
}
