//! One orbit of a [portrait](super::portrait): the one at a point that was clicked, and the loop of one that was chosen.

use super::dome::{Place, place_at};
use super::portrait::{follow, on_side_of, rim};
use super::tori::Tori;
use super::torus::{OrbitFamily, Torus};
use super::torus_family::spine;
use crate::model::State;
use nalgebra::{Matrix2, Vector2};
use std::f64::consts::{FRAC_PI_2, TAU};

/// So many crossings of one torus.
pub(crate) fn curve_of(tori: &Tori, torus: &Torus, crossings: usize) -> Vec<State> {
    match torus.family {
        OrbitFamily::PlanarLyapunov => rim(tori).to_vec(),
        OrbitFamily::VerticalLyapunov => vec![tori.map.state(&Place::z())],
        family => follow(tori, on_side_of(tori, family, spine(&tori.map, torus.level)), crossings),
    }
}

/// So many crossings of one torus, in their order around its curve.
#[cfg(target_arch = "wasm32")]
pub(crate) fn outline_of(tori: &Tori, torus: &Torus, crossings: usize) -> Vec<State> {
    let mut states = curve_of(tori, torus, crossings);
    if let Some(family) = tori.table(torus.family) {
        let direction = |state: &State| family.middle.polar(&tori.map.dome.place(state)).0;
        states.sort_by(|a, b| direction(a).total_cmp(&direction(b)));
    }
    states
}

/// The rising state that is `drawn` at a point. `None` outside the rim.
pub(crate) fn crossing_at(
    tori: &Tori,
    drawn: impl Fn(State) -> Vector2<f64>,
    point: Vector2<f64>,
) -> Option<State> {
    const TILTS: usize = 10;
    const AZIMUTHS: usize = 24;
    const ITERATIONS: usize = 8;
    const STEP: f64 = 1e-6;
    let state = |flat: Vector2<f64>| tori.map.state(&flat.push((1.0 - flat.norm_squared()).max(0.0).sqrt()));
    let miss = |flat: Vector2<f64>| drawn(state(flat)) - point;
    let tilts = (0..TILTS).map(|i| FRAC_PI_2 * i as f64 / TILTS as f64);
    let ring = |tilt| (0..AZIMUTHS).map(move |i| place_at(tilt, TAU * i as f64 / AZIMUTHS as f64).xy());
    let grid = tilts.flat_map(ring);
    let (mut flat, _) = grid.map(|flat| (flat, miss(flat).norm())).min_by(|a, b| a.1.total_cmp(&b.1))?;
    let mut is_outside = false;
    for _ in 0..ITERATIONS {
        let here = miss(flat);
        let slopes = [Vector2::x(), Vector2::y()].map(|axis| (miss(flat + axis * STEP) - here) / STEP);
        flat -= Matrix2::from_columns(&slopes).lu().solve(&here)?;
        is_outside = flat.norm() > 1.0;
        flat = flat.cap_magnitude(1.0);
    }
    (!is_outside && flat.norm().is_finite()).then(|| state(flat))
}
