//! The periodic orbits of a slice: guessed from the series, then corrected in the full equations.
//!
//! They are the landmarks of a portrait: the planar and the vertical Lyapunov orbit, and above some energy a pair of
//! halos.

use super::closed::{ClosedOrbit, TIME_LIMIT};
use super::symmetric::{Mirror, SymmetricOrbit};
use super::torus::PeriodicFamily;
use crate::flow::{Flight, Flow, Outcome, Tangents};
use crate::model::State;
use crate::series::Coordinates;
use crate::slice::CenterFlow;
use std::f64::consts::FRAC_PI_2;

/// Halos are sought between these tilts from the plane. At the first the vertical motion is still linear.
const LEAST_TILT: f64 = 1e-4;
const GREATEST_TILT: f64 = 1.3;

/// The two Lyapunov orbits, and both halos once they exist.
pub(crate) fn periodic_orbits(flow: &CenterFlow) -> Vec<(PeriodicFamily, ClosedOrbit)> {
    let lyapunov = [(PeriodicFamily::PlanarLyapunov, 0.0), (PeriodicFamily::VerticalLyapunov, FRAC_PI_2)];
    let corrected = |(family, tilt)| Some((family, at_tilt(flow, family, tilt)?.closed()));
    let mut orbits: Vec<_> = lyapunov.into_iter().filter_map(corrected).collect();
    let halo = halo_tilt(flow).and_then(|tilt| at_tilt(flow, PeriodicFamily::NorthernHalo, tilt));
    if let Some(northern) = halo.map(|halo| halo.northern()) {
        orbits.extend([
            (PeriodicFamily::NorthernHalo, northern),
            (PeriodicFamily::SouthernHalo, northern.mirrored()),
        ]);
    }
    orbits
}

/// Flights to their next crossing of the section, from the states of the slice that lie on y = 0 and move
/// at right angles to it. Those have s₂ = s₃ = 0, and so form one curve.
fn symmetric_flights(flow: &CenterFlow, tilts: &[f64], section_axis: usize) -> Vec<(State, Flight)> {
    let rays: Vec<Coordinates> =
        tilts.iter().map(|&tilt| flow.slice.direction(tilt, 0.0, -FRAC_PI_2)).collect();
    let points: Vec<Coordinates> =
        flow.on_slice(&rays).into_iter().zip(&rays).map(|(point, ray)| point.unwrap_or(*ray)).collect();
    let starts: Vec<State> = flow.states(&points).iter().map(|state| Mirror::Plane.nearest(state)).collect();
    let mut flights: Vec<Flight> =
        starts.iter().map(|&state| Flight::to_crossing(state, 1, TIME_LIMIT)).collect();
    Flow::free(flow.slice.manifold.field, section_axis).fly(&mut flights, Tangents::None);
    starts.into_iter().zip(flights).collect()
}

/// ż after half a turn, for each unit of z at the start. A halo is where it vanishes.
fn climbs(flow: &CenterFlow, tilts: &[f64]) -> Vec<f64> {
    let climb = |(start, flight): (State, Flight)| {
        if flight.outcome == Outcome::Section { flight.state[5] / start.z } else { f64::NAN }
    };
    symmetric_flights(flow, tilts, 1).into_iter().map(climb).collect()
}

/// Whether the planar orbit has lost its vertical stability, which is when the halos branch off.
pub(crate) fn has_halos(flow: &CenterFlow) -> bool {
    climbs(flow, &[LEAST_TILT])[0] > 0.0
}

fn halo_tilt(flow: &CenterFlow) -> Option<f64> {
    const PARTS: usize = 15;
    let mut range = has_halos(flow).then_some([LEAST_TILT, GREATEST_TILT])?;
    for _ in 0..4 {
        let tilts: Vec<f64> =
            (0..=PARTS).map(|i| range[0] + (range[1] - range[0]) * i as f64 / PARTS as f64).collect();
        let past = climbs(flow, &tilts).iter().position(|&climb| climb <= 0.0)?.max(1);
        range = [tilts[past - 1], tilts[past]];
    }
    Some(range[1])
}

fn at_tilt(flow: &CenterFlow, family: PeriodicFamily, tilt: f64) -> Option<SymmetricOrbit> {
    // The figure eight is timed by its crossing of z = 0, a quarter of the way round.
    let (axis, parts) = if family == PeriodicFamily::VerticalLyapunov { (2, 4.0) } else { (1, 2.0) };
    let (state, flight) = symmetric_flights(flow, &[tilt], axis)[0];
    let guess = ClosedOrbit { state, period: parts * flight.time };
    SymmetricOrbit::of_energy(flow.slice.manifold.field, guess, flow.slice.energy)
}

/// The fixed point in the portrait of an orbit that crosses the plane.
pub(crate) fn fixed_point(flow: &CenterFlow, orbit: &ClosedOrbit) -> Coordinates {
    let rising = if orbit.state.z > 0.0 { 2 } else { 1 };
    let start = Flight::to_crossing(orbit.state, rising, orbit.period);
    let crossing = Flow::free(flow.slice.manifold.field, 2).flown(start, Tangents::None);
    flow.coordinates([crossing.state].into_iter())[0]
}
