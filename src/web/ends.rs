//! The center manifold at one end, as arrays to draw.
//!
//! Its portrait marks each place where an orbit rises through the plane z = 0, so that a torus shows as a loop.

use super::boundary::{Floats, positions};
use super::selection::TORUS_DURATION;
use crate::model::{State, System};
use crate::orbit::{OrbitFamily, PeriodicFamily, Torus, picking};
use crate::scenario::EndOrbit;
use crate::series::Coordinates;
use crate::study::portrait::Portrait;
use crate::text::amount;
use serde::Serialize;
use std::f64::consts::{PI, TAU};
use tsify::Tsify;

/// Enough dots for a loop to look closed.
const CROSSINGS: usize = 300;
/// A click picks a periodic orbit within this share of the portrait's radius: about the size of its mark.
const PICKING_SHARE: f64 = 0.05;

#[derive(Serialize, Tsify)]
pub(super) struct EndView {
    /// 0 for the departure, 1 for the arrival.
    side: usize,
    /// s₁ and s₂ along the planar Lyapunov orbit, and of the points of the invariant curves.
    rim: Floats,
    dots: Floats,
    orbits: Vec<FixedPoint>,
    /// s₁…s₄ along curves that outline all its orbits, seen along s₂ and along s₁.
    wires: [Vec<Floats>; 2],
}

/// Where a periodic orbit rises through the plane.
#[derive(Serialize, Tsify)]
struct FixedPoint {
    family: PeriodicFamily,
    place: [f64; 2],
}

impl EndView {
    pub(super) fn new(side: usize, portrait: &Portrait) -> Self {
        let rim = portrait.rim();
        let fixed_points = portrait.fixed_points();
        let (_, vertical) = fixed_points[0];
        Self {
            side,
            wires: [0, 1].map(|axis| wires(&rim, vertical[2], axis)),
            rim: rim.into_iter().flatten().collect(),
            dots: portrait.curves(CROSSINGS).into_iter().flatten().flatten().collect(),
            orbits: fixed_points
                .into_iter()
                .map(|(family, s)| FixedPoint { family, place: [s[0], s[1]] })
                .collect(),
        }
    }
}

/// Five circles and four meridians of the ellipsoid through the rim's ends along an axis, and around the vertical orbit.
fn wires(rim: &[[f64; 2]], vertical_radius: f64, axis: usize) -> Vec<Floats> {
    const POINTS: u32 = 32;
    let reach = |sign: f64| rim.iter().map(|s| sign * s[axis]).fold(0.0, f64::max);
    let (ahead, behind) = (reach(1.0), reach(-1.0));
    let point = |tilt: f64, phase: f64| {
        let height = vertical_radius * tilt.sin();
        let mut s = Coordinates::new(0.0, 0.0, height * phase.cos(), height * phase.sin());
        s[axis] = tilt.cos() * if tilt.cos() > 0.0 { ahead } else { behind };
        <[f64; 4]>::from(s)
    };
    let around = || (0..=POINTS).map(|i| TAU * f64::from(i) / f64::from(POINTS));
    let circle = |i: u32| around().flat_map(|angle| point(PI * f64::from(i) / 6.0, angle)).collect();
    let meridian = |i: u32| around().flat_map(|angle| point(angle, PI * f64::from(i) / 4.0)).collect();
    (1..6).map(circle).chain((0..4).map(meridian)).collect()
}

/// The state that a point of a portrait stands for. `None` outside the rim.
fn crossing_at(portrait: &Portrait, point: [f64; 2]) -> Option<State> {
    picking::crossing_at(&portrait.tori, |state| portrait.coordinates(&[state])[0].xy(), point.into())
}

/// The orbit through a point of a portrait, as a link spells it. An irregular one has no name.
pub(super) fn orbit_at(portrait: &Portrait, system: &System, [s1, s2]: [f64; 2]) -> Option<String> {
    let radius = portrait.rim().iter().map(|[a, b]| a.hypot(*b)).fold(0.0, f64::max);
    for (family, s) in portrait.fixed_points() {
        if (s[0] - s1).hypot(s[1] - s2) < PICKING_SHARE * radius {
            return OrbitFamily::NAMED
                .iter()
                .find(|(_, named)| named.periodic() == Some(family))
                .map(|(name, _)| (*name).into());
        }
    }
    let Some(crossing) = crossing_at(portrait, [s1, s2]) else { return Some("planar-lyapunov".into()) };
    let orbit = EndOrbit::new(portrait.tori.at_crossing(&crossing), system);
    let size = amount(orbit.amplitudes_km.unwrap_or(orbit.amplitudes)[2]).replace(',', "");
    (orbit.family != OrbitFamily::Irregular).then(|| format!("{}:{size}", orbit.family.key()))
}

/// s₁ and s₂ along a torus's loop.
pub(super) fn loop_of(portrait: &Portrait, torus: &Torus) -> Vec<[f64; 2]> {
    portrait.points(&picking::curve_of(&portrait.tori, torus, CROSSINGS))
}

/// The orbit through a point of a portrait.
#[derive(Serialize, Tsify)]
pub struct TorusView {
    /// s₁ and s₂ of its invariant curve.
    dots: Floats,
    /// x, y and z along it.
    curve: Floats,
}

impl TorusView {
    pub(super) fn through(portrait: &Portrait, point: [f64; 2]) -> Option<Self> {
        let start = crossing_at(portrait, point)?;
        Some(Self {
            dots: loop_of(portrait, &portrait.tori.at_crossing(&start)).into_iter().flatten().collect(),
            curve: positions(&portrait.tori.neck().orbit(start, 3.0 * TORUS_DURATION)),
        })
    }
}
