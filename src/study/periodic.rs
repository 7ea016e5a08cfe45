//! Finds the periodic orbit that the user names, and says in plain words why there is none, or why it has no tube.
//!
//! A family and a size go in, or a state and a period. The orbit comes out closed to the accuracy of the integrator.

use crate::error::{Error, Result, require};
use crate::flow::Flow;
use crate::model::{Eigenbasis, Frame, Point, System};
use crate::orbit::halo::{self, NoHalo};
use crate::orbit::{ClosedOrbit, LyapunovFamily, OrbitFamily, OrbitTube, Stability, corrector};
use crate::scenario::Request;
use crate::text::amount;

/// The most that a given state is moved to close it, in local units: ten times the rounding of three decimals for the Moon.
pub(super) const LARGEST_CORRECTION: f64 = 5e-3;
/// No orbit of a neck within reach takes longer.
pub(super) const LONGEST_PERIOD: f64 = 20.0;

/// The member of a periodic family around a point that has a request's energy. `key` is what messages call it.
pub(crate) fn at_energy(
    request: &Request,
    key: &str,
    point: Point,
    family: OrbitFamily,
) -> Result<ClosedOrbit> {
    request.check_neck(point)?;
    let field = request.system.field();
    let energy = request.local_energy();
    if family.is_halo() {
        return named_halo(&request.system, key, point, family, halo::with_energy(field, point, energy));
    }
    let start =
        if family == OrbitFamily::PlanarLyapunov { LyapunovFamily::planar } else { LyapunovFamily::vertical };
    start(field, &Eigenbasis::new(&field, point)).at_energy(energy, |_| true).map_err(|_| {
        Error::OutOfReach(format!(
            "the {key}'s {family} orbits around {point} could not be followed up to {}",
            request.describe_energy()
        ))
    })
}

/// The halo of a z amplitude, in km if the system has them.
pub(crate) fn halo_of_size(
    system: &System,
    key: &str,
    point: Point,
    family: OrbitFamily,
    size: f64,
) -> Result<ClosedOrbit> {
    let height = size / system.length_km().unwrap_or(1.0) / system.scale();
    let northern = halo::with_height(system.field(), point, height);
    named_halo(system, &format!("{key} amplitude {size}"), point, family, northern)
}

fn named_halo(
    system: &System,
    key: &str,
    point: Point,
    family: OrbitFamily,
    northern: Result<ClosedOrbit, NoHalo>,
) -> Result<ClosedOrbit> {
    let jacobi =
        |local: f64| format!("C = {:.*}", system.energy_decimals(5), -2.0 * system.energy_from_local(local));
    match northern {
        Ok(orbit) if family == OrbitFamily::SouthernHalo => Ok(orbit.mirrored()),
        Ok(orbit) => Ok(orbit),
        Err(NoHalo::NeverBorn) => {
            Err(Error::OutOfReach(format!("{key}: no halo orbits were found around {point} in this system")))
        }
        Err(NoHalo::Unborn { birth_energy }) => Err(Error::Input(format!(
            "{key} {family} does not exist: {point} has no halo orbits at this energy. They begin at {}",
            jacobi(birth_energy)
        ))),
        Err(NoHalo::Beyond { last, stability_index }) => Err(Error::OutOfReach(format!(
            "{key} is out of range: the halos around {point} are followed up to {}, at {}, where their stability index has fallen to {stability_index:.2}. \
             Give any further one as a row of a table",
            system.spell_length(last.state.z * system.scale()),
            jacobi(system.field().energy(&last.state)),
        ))),
    }
}

/// A state of the `jpl` frame and its period, as they are given.
pub(super) fn as_given(system: &System, key: &str, state: [f64; 6], period: f64) -> Result<ClosedOrbit> {
    require!(
        period > 0.0 && period <= LONGEST_PERIOD,
        "the {key}'s period {period} is out of range: it must be above 0 and at most {LONGEST_PERIOD}"
    );
    Ok(ClosedOrbit { state: system.to_local(Frame::Jpl.to_paper_state(state)), period })
}

/// The orbit through or next to a state of the `jpl` frame, and how far the state had to move.
pub(crate) fn through(
    system: &System,
    key: &str,
    state: [f64; 6],
    period: f64,
) -> Result<(ClosedOrbit, f64)> {
    let mut given = as_given(system, key, state, period)?;
    // A catalog's planar orbits carry rounding errors in z.
    if given.state.z.hypot(given.state[5]) < 1e-12 {
        given.state.z = 0.0;
        given.state[5] = 0.0;
    }
    let flow = Flow { escape_radius: f64::INFINITY, ..Flow::free(system.field(), 0) };
    let correction = |orbit: &ClosedOrbit| (orbit.state - given.state).amax();
    match corrector::nearest(&flow, given) {
        Some(orbit) if correction(&orbit) <= LARGEST_CORRECTION => {
            Ok((orbit, correction(&orbit) * system.scale()))
        }
        _ => Err(Error::Input(format!(
            "the {key} is no periodic orbit of {}: it does not close after its period, {period}, nor does any next to it",
            system.title()
        ))),
    }
}

/// The trajectories that drift away from an orbit.
pub(crate) fn tube(system: &System, key: &str, orbit: ClosedOrbit) -> Result<OrbitTube> {
    OrbitTube::new(system.field(), orbit).map_err(|stability| {
        let why = match stability {
            Stability::Stable => "is stable, with stability index 1: nothing drifts away from it or settles onto it".into(),
            _ => format!(
                "has stability index {}, but complex multipliers: what drifts away from it spirals through a volume",
                amount(stability.index())
            ),
        };
        Error::OutOfReach(format!("the {key} orbit {why}, so it has no tube"))
    })
}
