//! The periodic orbits of a slice: guessed from the series, then corrected in the full equations.
//!
//! They are the landmarks of a portrait: the planar and the vertical Lyapunov orbit, and above some energy a pair of
//! halos.

use super::periodic::{Periodic, TIME_LIMIT};
use super::torus::PeriodicFamily;
use crate::flow::{Flight, Flow, Outcome, Tangents};
use crate::model::State;
use crate::series::Coordinates;
use crate::slice::CenterFlow;
use std::f64::consts::FRAC_PI_2;

/// Halos are sought between these tilts from the plane. At the first the vertical motion is still linear.
const TILTS: [f64; 2] = [1e-4, 1.3];

/// The two Lyapunov orbits, and both halos once they exist.
pub(crate) fn periodic_orbits(flow: &CenterFlow) -> Vec<Periodic> {
    let halo = halo_tilt(flow).and_then(|tilt| correct(flow, PeriodicFamily::NorthernHalo, tilt));
    let lyapunov = [(PeriodicFamily::PlanarLyapunov, 0.0), (PeriodicFamily::VerticalLyapunov, FRAC_PI_2)];
    let lyapunov = lyapunov.into_iter().filter_map(|(family, tilt)| correct(flow, family, tilt));
    lyapunov.chain(halo.into_iter().flat_map(|northern| [northern, northern.mirrored()])).collect()
}

/// Flights to their next crossing of the section, from the states of the slice that lie on y = 0 and move
/// at right angles to it. Those have s₂ = s₃ = 0, and so form one curve.
fn symmetric_flights(flow: &CenterFlow, tilts: &[f64], section_axis: usize) -> Vec<(State, Flight)> {
    let rays: Vec<Coordinates> =
        tilts.iter().map(|&tilt| flow.slice.direction(tilt, 0.0, -FRAC_PI_2)).collect();
    let points: Vec<Coordinates> =
        flow.on_slice(&rays).into_iter().zip(&rays).map(|(point, ray)| point.unwrap_or(*ray)).collect();
    let starts: Vec<State> =
        flow.states(&points).iter().map(|s| State::new(s.x, 0.0, s.z, 0.0, s[4], 0.0)).collect();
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
    climbs(flow, &TILTS[..1])[0] > 0.0
}

fn halo_tilt(flow: &CenterFlow) -> Option<f64> {
    const PARTS: usize = 15;
    let mut range = has_halos(flow).then_some(TILTS)?;
    for _ in 0..4 {
        let tilts: Vec<f64> =
            (0..=PARTS).map(|i| range[0] + (range[1] - range[0]) * i as f64 / PARTS as f64).collect();
        let past = climbs(flow, &tilts).iter().position(|&climb| climb <= 0.0)?.max(1);
        range = [tilts[past - 1], tilts[past]];
    }
    Some(range[1])
}

fn correct(flow: &CenterFlow, family: PeriodicFamily, tilt: f64) -> Option<Periodic> {
    // The figure eight is timed by its crossing of z = 0, a quarter of the way round.
    let (axis, to_half) = if family == PeriodicFamily::VerticalLyapunov { (2, 2.0) } else { (1, 1.0) };
    let (start, flight) = symmetric_flights(flow, &[tilt], axis)[0];
    Periodic::corrected(family, flow.slice.manifold.field, flow.slice.energy, start, to_half * flight.time)
}

/// The fixed point in the portrait of an orbit that crosses the plane.
pub(crate) fn fixed_point(flow: &CenterFlow, orbit: &Periodic) -> Option<Coordinates> {
    let rising = if orbit.state.z > 0.0 { 2 } else { 1 };
    let mut flight = [Flight::to_crossing(orbit.state, rising, orbit.period)];
    Flow::free(flow.slice.manifold.field, 2).fly(&mut flight, Tangents::None);
    (orbit.family != PeriodicFamily::PlanarLyapunov)
        .then(|| flow.coordinates([flight[0].state].into_iter())[0])
}
