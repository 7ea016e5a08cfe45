//! The center manifold at one end, as arrays to draw.
//!
//! Its portrait marks each place where an orbit rises through the plane z = 0, so that a torus shows as a loop. The
//! portrait is delivered in installments, and fills in on the screen.

use super::boundary::Floats;
use super::selection::{TORUS_DURATION, positions};
use crate::error::Result;
use crate::orbit::{ORBIT_INTERVAL, series_orbits};
use crate::progress::Progress;
use crate::scenario::PeriodicOrbit;
use crate::series::Coordinates;
use crate::slice::Portrait;
use crate::study::CenterManifold;
use rayon::prelude::*;
use serde::Serialize;
use std::f64::consts::{FRAC_PI_2, PI, TAU};
use tsify::Tsify;

/// Crossings that the portrait gains from one delivery to the next.
pub(super) const INSTALLMENTS: [usize; 3] = [30, 70, 120];
const TORUS_CROSSINGS: usize = 200;

#[derive(Serialize, Tsify)]
pub(super) struct EndView {
    /// 0 for the departure, 1 for the arrival.
    side: usize,
    /// s₁ and s₂ along the planar Lyapunov orbit, and of the points of the invariant curves.
    rim: Floats,
    dots: Floats,
    orbits: Vec<PeriodicOrbit>,
    /// s₁…s₄ along curves that outline the slice where s₂ is zero, and where s₁ is.
    wires: [Vec<Floats>; 2],
}

/// An end whose portrait is being filled in.
pub(super) struct EndPainter {
    pub center: CenterManifold,
    side: usize,
    orbits: Vec<PeriodicOrbit>,
    rim: Vec<Coordinates>,
    wires: [Vec<Vec<Coordinates>>; 2],
    portrait: Portrait,
}

impl EndPainter {
    pub fn new(side: usize, center: CenterManifold) -> Self {
        let orbits = series_orbits::periodic_orbits(&center.flow);
        let (rim, portrait) = (center.flow.rim(), series_orbits::portrait(&center.flow, &orbits));
        let wires = [0.0, FRAC_PI_2].map(|phase| wires(&center, phase));
        Self {
            wires,
            side,
            orbits: orbits.iter().map(|orbit| center.describe(orbit)).collect(),
            rim,
            portrait,
            center,
        }
    }

    pub fn paint(&mut self, crossings: usize, progress: &Progress) -> Result<EndView> {
        self.portrait.extend(&self.center.flow, crossings, progress)?;
        let scale = self.center.scale();
        let wire = |curve: &Vec<Coordinates>| curve.iter().flatten().map(|s| s * scale).collect();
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
            wires: self.wires.each_ref().map(|curves| curves.iter().map(wire).collect()),
        })
    }
}

/// Five circles and four meridians of the slice, at one planar phase and its opposite.
fn wires(center: &CenterManifold, phase: f64) -> Vec<Vec<Coordinates>> {
    const POINTS: u32 = 32;
    let slice = &center.flow.slice;
    let around = || (0..=POINTS).map(|i| TAU * f64::from(i) / f64::from(POINTS));
    let circle =
        |i: u32| around().map(|angle| slice.direction(PI * f64::from(i) / 6.0, phase, angle)).collect();
    let meridian =
        |i: u32| around().map(|angle| slice.direction(angle, phase, PI * f64::from(i) / 4.0)).collect();
    let on_slice = |rays: &Vec<Coordinates>| center.flow.on_slice(rays).into_iter().flatten().collect();
    (1..6).map(circle).chain((0..4).map(meridian)).collect::<Vec<_>>().par_iter().map(on_slice).collect()
}

/// The orbit through a point of a portrait.
#[derive(Serialize, Tsify)]
pub(super) struct TorusView {
    /// s₁ and s₂ of its invariant curve.
    dots: Floats,
    /// x, y and z along it.
    curve: Floats,
}

impl TorusView {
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
