//! The center manifold at one end, as arrays to draw.

use super::boundary::Floats;
use super::selection::{TORUS_DURATION, positions};
use crate::error::Result;
use crate::progress::Progress;
use crate::series::Coordinates;
use crate::slice::Portrait;
use crate::study::center::ORBIT_INTERVAL;
use crate::study::{CenterManifold, PeriodicOrbit};
use serde::Serialize;
use tsify::Tsify;

/// Crossings that the portrait gains from one delivery to the next.
pub(super) const INSTALMENTS: [usize; 3] = [30, 70, 120];
const TORUS_CROSSINGS: usize = 200;

#[derive(Serialize, Tsify)]
pub(super) struct EndView {
    /// 0 for the departure, 1 for the arrival.
    side: usize,
    /// s₁ and s₂ along the planar Lyapunov orbit, and of the points of the invariant curves.
    rim: Floats,
    dots: Floats,
    orbits: Vec<PeriodicOrbit>,
    /// s₁…s₄ along closed curves on the slice's boundary. It comes with the last delivery.
    boundary: Vec<Floats>,
}

/// An end whose portrait is being filled in.
pub(super) struct EndPainter {
    pub center: CenterManifold,
    side: usize,
    orbits: Vec<PeriodicOrbit>,
    rim: Vec<Coordinates>,
    portrait: Portrait,
}

impl EndPainter {
    pub fn new(side: usize, center: CenterManifold) -> Self {
        let orbits = center.flow.periodic_orbits();
        let (rim, portrait) = (center.flow.rim(), center.flow.portrait(&orbits));
        Self {
            side,
            orbits: orbits.iter().map(|orbit| center.describe(orbit)).collect(),
            rim,
            portrait,
            center,
        }
    }

    pub fn paint(&mut self, crossings: usize, is_last: bool, progress: &Progress) -> Result<EndView> {
        self.portrait.extend(&self.center.flow, crossings, progress)?;
        let scale = self.center.scale();
        let boundary = if is_last { self.center.boundary() } else { Vec::new() };
        Ok(EndView {
            side: self.side,
            rim: self.rim.iter().flat_map(|s| [s[0] * scale, s[1] * scale]).collect(),
            dots: self
                .portrait
                .curves
                .iter()
                .flatten()
                .flat_map(|&[s1, s2]| [s1, s2, s1, -s2])
                .map(|s| s * scale)
                .collect(),
            orbits: self.orbits.clone(),
            boundary: boundary.iter().map(|curve| curve.iter().flat_map(|&(s, _)| s).collect()).collect(),
        })
    }
}

/// The orbit through a point of a portrait.
#[derive(Serialize, Tsify)]
pub(super) struct Torus {
    /// s₁ and s₂ of its invariant curve.
    dots: Floats,
    /// x, y and z along it.
    curve: Floats,
}

impl Torus {
    /// `None` outside the rim.
    pub fn through(center: &CenterManifold, place: [f64; 2]) -> Result<Option<Self>> {
        let Some(start) = center.flow.lift(place.map(|s| s / center.scale())) else { return Ok(None) };
        let mut portrait = Portrait::starting_at([start].into_iter());
        portrait.extend(&center.flow, TORUS_CROSSINGS, &Progress::default())?;
        Ok(Some(Self {
            dots: portrait.curves[0].as_flattened().iter().map(|s| s * center.scale()).collect(),
            curve: positions(&center.flow.orbit(start, 3.0 * TORUS_DURATION, ORBIT_INTERVAL)),
        }))
    }
}
