//! One end's center manifold in the coordinates in which it is drawn.
//!
//! With series those are s₁…s₄. Without, they are the linear coordinates of the libration point, from which s₁ and s₂ differ only by
//! where the vertical orbit is. So a portrait looks alike on both sides of the series' reach.

use super::answer::SolvedSet;
use super::store::SeriesStore;
use crate::connection::Side;
use crate::error::Result;
use crate::model::State;
use crate::orbit::{PeriodicFamily, Tori, portrait};
use crate::progress::Progress;
use crate::scenario::Request;
use crate::series::Coordinates;
use crate::slice::{CenterFlow, Slice};
use std::sync::Arc;

/// All that it gives is in the system's units.
pub(crate) struct Portrait {
    pub tori: Arc<Tori>,
    pub series: Option<CenterFlow>,
    pub scale: f64,
}

impl Portrait {
    /// At one end of a set, in the coordinates of its connections.
    pub fn of_set(solved: &SolvedSet, side: Side, progress: &Progress) -> Result<Self> {
        let slice = solved.series.as_ref().map(|ends| &ends.end(side).slice);
        Ok(Self::new(&solved.request, solved.tori(side, progress)?, slice))
    }

    /// At one end of a request that has no set, since the other neck is closed.
    pub fn alone(
        store: &mut SeriesStore,
        request: &Request,
        side: Side,
        progress: &Progress,
    ) -> Result<Self> {
        let point = request.points()[side as usize];
        // Where the series fall short, it is drawn without them.
        let slice = store.slice(request, point, progress)?.ok();
        let tori = Tori::new(request.system.field(), point, request.local_energy(), progress)?;
        Ok(Self::new(request, Arc::new(tori), slice.as_ref()))
    }

    pub fn new(request: &Request, tori: Arc<Tori>, slice: Option<&Slice>) -> Self {
        Self { tori, series: slice.map(CenterFlow::new), scale: request.system.scale() }
    }

    pub fn coordinates(&self, states: &[State]) -> Vec<Coordinates> {
        let local = match &self.series {
            Some(flow) => flow.coordinates(states.iter().copied()),
            None => states.iter().map(|state| self.tori.neck().center_coordinates(state)).collect(),
        };
        local.into_iter().map(|s| s * self.scale).collect()
    }

    /// The first two coordinates.
    pub fn points(&self, states: &[State]) -> Vec<[f64; 2]> {
        self.coordinates(states).iter().map(|s| [s[0], s[1]]).collect()
    }

    pub fn rim(&self) -> Vec<[f64; 2]> {
        self.points(portrait::rim(&self.tori))
    }

    /// Tori from the vertical orbit to the rim, each by so many crossings, and each followed by its image in the first axis.
    pub fn curves(&self, crossings: usize) -> Vec<Vec<[f64; 2]>> {
        let with_image = |states: &Vec<State>| {
            let curve = self.points(states);
            let image = curve.iter().map(|&[s1, s2]| [s1, -s2]).collect();
            [curve, image]
        };
        portrait::curves(&self.tori, crossings).iter().flat_map(with_image).collect()
    }

    pub fn fixed_points(&self) -> Vec<(PeriodicFamily, Coordinates)> {
        let (families, states): (Vec<_>, Vec<_>) = portrait::fixed_points(&self.tori).into_iter().unzip();
        families.into_iter().zip(self.coordinates(&states)).collect()
    }
}
