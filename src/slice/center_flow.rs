//! Orbits on a center manifold.
//!
//! The reduced field has some 90,000 terms, and the full equations a dozen. So an orbit follows the full
//! equations, and is put back on the manifold before the saddle has had time to pull it away.

use super::mesh::Mesher;
use super::shape::{NEGLIGIBLE, Slice};
use crate::error::Result;
use crate::flow::{Flight, Flow};
use crate::manifold::ReducedFlow;
use crate::model::State;
use crate::progress::Progress;
use crate::series::{Coordinates, Evaluator, Region};
use std::f64::consts::{PI, TAU};

/// Time between two returns to the manifold. An error grows about fivefold in it.
const HOP: f64 = 0.6;

/// Enough for a smooth curve.
const RIM_POINTS: usize = 96;

/// The flow on one slice.
pub(crate) struct CenterFlow {
    pub slice: Slice,
    center: Evaluator,
    /// The manifold where s₁ = s₂ = 0.
    vertical: Evaluator,
}

impl CenterFlow {
    pub fn new(slice: &Slice) -> Self {
        let within = |region| slice.manifold.center.within(region, slice.manifold.order, NEGLIGIBLE);
        let vertical = within(Region { planar_radius: 0.0, ..slice.bounds });
        Self { slice: slice.clone(), center: within(slice.bounds), vertical }
    }

    /// Where rays through the linear ellipsoid meet the slice.
    pub fn on_slice(&self, rays: &[Coordinates]) -> Vec<Option<Coordinates>> {
        self.slice.along_rays(&self.center, rays)
    }

    /// The planar Lyapunov orbit, which bounds the portrait.
    pub fn rim(&self) -> Vec<Coordinates> {
        let ray = |i: usize| self.slice.direction(0.0, TAU * i as f64 / RIM_POINTS as f64, 0.0);
        let rays: Vec<Coordinates> = (0..=RIM_POINTS).map(ray).collect();
        self.on_slice(&rays).into_iter().flatten().collect()
    }

    /// The point of the slice that a point of the portrait stands for.
    pub fn lift(&self, [s1, s2]: [f64; 2]) -> Option<Coordinates> {
        Mesher::new(&self.slice).rising_through(&[[s1, s2]])[0]
    }

    pub fn states(&self, points: &[Coordinates]) -> Vec<State> {
        let mut states = Vec::with_capacity(points.len());
        self.center.evaluate(points, &mut |_, y| {
            states.push(self.slice.manifold.basis.state(&State::from_column_slice(y)))
        });
        states
    }

    /// The coordinates of states on the manifold. In the mixed-uncoupling style they are the first four
    /// coordinates of the eigenbasis, but for a function of s₃ and s₄ that keeps s₁ = s₂ = 0 invariant.
    pub fn coordinates(&self, states: impl Iterator<Item = State>) -> Vec<Coordinates> {
        let basis = &self.slice.manifold.basis;
        let mut points: Vec<Coordinates> =
            states.map(|state| (basis.inverse * (state - basis.origin)).fixed_rows::<4>(0).into()).collect();
        let on_axis: Vec<Coordinates> =
            points.iter().map(|y| Coordinates::new(0.0, 0.0, y[2], y[3])).collect();
        self.vertical.evaluate(&on_axis, &mut |i, offset| {
            points[i] -= Coordinates::new(offset[0], offset[1], 0.0, 0.0)
        });
        points
    }

    /// The largest error in the orbit over the slice, tried at so many planar `phases` for each of thirteen tilts and
    /// vertical phases. It is infinite if the series cannot find one of those points.
    pub fn largest_error(&self, reduced: &ReducedFlow, phases: usize, progress: &Progress) -> Result<f64> {
        let tilts =
            [0.4, 0.8, 1.3].into_iter().flat_map(|tilt| (0..4).map(move |i| (tilt, PI * f64::from(i) / 4.0)));
        let around = |(tilt, vertical)| {
            (0..phases)
                .map(move |i| self.slice.direction(tilt, 2.0 * PI * i as f64 / phases as f64, vertical))
        };
        let rays: Vec<Coordinates> = tilts.chain([(0.0, 0.0)]).flat_map(around).collect();
        let Some(points) = self.on_slice(&rays).into_iter().collect::<Option<Vec<_>>>() else {
            return Ok(f64::INFINITY);
        };
        Ok(reduced.errors(self.slice.bounds, &points, progress)?.into_iter().fold(0.0, f64::max))
    }

    /// The orbit of a point over `duration`, of either sign, as times and states about `interval` apart.
    pub fn orbit(&self, start: Coordinates, duration: f64, interval: f64) -> Vec<(f64, State)> {
        let flow = Flow::free(self.slice.manifold.field, 0);
        let hops = (duration.abs() / HOP).ceil().max(1.0);
        let hop = duration / hops;
        let per_hop = (duration.abs() / hops / interval).ceil().max(1.0);
        let mut orbit = vec![(0.0, self.states(&[start])[0])];
        let mut point = start;
        for index in 0..hops as usize {
            let mut flight = [Flight::new(self.states(&[point])[0], hop)];
            let trajectory = &flow.fly_dense(&mut flight)[0];
            let times = (1..=per_hop as usize).map(|i| hop * i as f64 / per_hop);
            orbit.extend(times.map(|time| (hop * index as f64 + time, trajectory.state_at(time))));
            point = self.coordinates([flight[0].state].into_iter())[0];
        }
        orbit
    }
}
