//! What concerns one libration point alone: its periodic orbits, its portrait, and how good its series are. All that
//! exists from the point's own energy up, whether or not there are connections.

use super::portrait::Portrait;
use super::store::SeriesStore;
use crate::error::{Error, Result, require};
use crate::manifold::{Expansion, ReducedFlow};
use crate::model::{Point, State};
use crate::orbit::{ClosedOrbit, StabilityIndices};
use crate::orbit::{ORBIT_INTERVAL, PeriodicFamily, Tori, series_orbits};
use crate::progress::Progress;
use crate::scenario::{PeriodicOrbit, Request};
use crate::series::Coordinates;
use crate::slice::{CenterFlow, Slice, boundary};
use std::sync::Arc;

/// Some three thousand turns, which take about a second to follow.
const LONGEST_ORBIT: f64 = 1e4;

/// A point's center manifold at one energy: all the orbits that stay near the point.
pub struct CenterManifold {
    pub(crate) request: Request,
    pub(crate) flow: CenterFlow,
    expansion: Arc<Expansion>,
}

impl CenterManifold {
    pub(super) fn new(
        store: &mut SeriesStore,
        request: Request,
        point: Point,
        progress: &Progress,
    ) -> Result<Self> {
        let flow = CenterFlow::new(&store.required_slice(&request, point, progress)?);
        let expansion = store.expansion(&request.system, point, request.scenario.order, progress)?;
        Ok(Self { request, flow, expansion })
    }

    /// The planar and the vertical Lyapunov orbit, and both halos if they exist at this energy.
    pub fn periodic_orbits(&self) -> Vec<PeriodicOrbit> {
        let orbits = series_orbits::periodic_orbits(&self.flow);
        orbits.iter().map(|(family, found)| self.describe(*family, found)).collect()
    }

    /// The Poincaré map on s₄ = 0: s₁ and s₂ along invariant curves, each followed through so many `crossings` of
    /// that plane. The first is the rim, the planar Lyapunov orbit.
    pub fn portrait(&self, crossings: usize, progress: &Progress) -> Result<Vec<Vec<[f64; 2]>>> {
        let Slice { manifold, energy, .. } = &self.flow.slice;
        let tori = Tori::new(manifold.field, manifold.point, *energy, progress)?;
        let portrait = Portrait::new(&self.request, Arc::new(tori), Some(&self.flow.slice));
        Ok([vec![portrait.rim()], portrait.curves(crossings)].concat())
    }

    /// The orbit through a point of the portrait, as times and states in the scenario's frame.
    pub fn orbit(&self, s1_s2: [f64; 2], duration: f64) -> Result<Vec<(f64, [f64; 6])>> {
        require!(
            duration.abs() <= LONGEST_ORBIT,
            "duration {duration} is out of range: it must be within ±{LONGEST_ORBIT}"
        );
        let outside = || Error::Input(format!("the point {s1_s2:?} lies outside the portrait"));
        let start = self.flow.lift(s1_s2.map(|s| s / self.scale())).ok_or_else(outside)?;
        let orbit = self.flow.orbit(start, duration, ORBIT_INTERVAL);
        Ok(orbit.iter().map(|(time, state)| (*time, self.request.in_frame(state))).collect())
    }

    /// The deformed ellipsoid on which the two roots for s₃ meet, as closed curves from the lowest s₄ to the
    /// highest. Each point is given as s₁…s₄ and as a state in the scenario's frame.
    pub fn boundary(&self) -> Vec<Vec<([f64; 4], [f64; 6])>> {
        let point =
            |(s, state): (&Coordinates, State)| ((s * self.scale()).into(), self.request.in_frame(&state));
        let curves = boundary(&self.flow);
        curves.iter().map(|curve| curve.iter().zip(self.flow.states(curve)).map(point).collect()).collect()
    }

    /// The paper's error in the orbit, e_O, on the center-unstable manifold over each point s₁…s₄, with |δ| = 1e-3
    /// and T = −3. The center-stable manifold's is the same at (s₁, −s₂, −s₃, s₄).
    pub fn orbit_errors(&self, points: &[[f64; 4]], progress: &Progress) -> Result<Vec<f64>> {
        let local: Vec<Coordinates> = points.iter().map(|&s| Coordinates::from(s) / self.scale()).collect();
        let errors = self.reduced_flow().errors(self.flow.slice.bounds, &local, progress)?;
        Ok(errors.into_iter().map(|error| error * self.scale()).collect())
    }

    /// The largest e_O over the slice, from a few hundred points spread over it.
    pub fn largest_orbit_error(&self, progress: &Progress) -> Result<f64> {
        Ok(self.flow.largest_error(&self.reduced_flow(), 16, progress)? * self.scale())
    }

    fn reduced_flow(&self) -> ReducedFlow {
        ReducedFlow::new(&self.expansion, self.request.scenario.order)
    }

    pub(crate) fn scale(&self) -> f64 {
        self.request.system.scale()
    }

    fn describe(&self, family: PeriodicFamily, orbit: &ClosedOrbit) -> PeriodicOrbit {
        let indices = StabilityIndices::of(&orbit.monodromy(self.request.system.field()));
        let fixed_point = || (series_orbits::fixed_point(&self.flow, orbit).xy() * self.scale()).into();
        PeriodicOrbit {
            family,
            state: self.request.in_frame(&orbit.state),
            period: orbit.period,
            stability: [indices.larger, indices.smaller],
            fixed_point: (family != PeriodicFamily::PlanarLyapunov).then(fixed_point),
        }
    }
}
