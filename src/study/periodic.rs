//! Finds the periodic orbit that the user names, and says in plain words why there is none, or why it has no tube.
//!
//! A family and a size go in, or a state. The orbit comes out closed to the accuracy of the integrator.

use super::listed::ListedOrbit;
use crate::error::{Error, Result, require};
use crate::flow::Flow;
use crate::model::{Eigenbasis, Point, System};
use crate::orbit::halo::{self, NoHalo};
use crate::orbit::recognize::LONGEST_PERIOD;
use crate::orbit::{ClosedOrbit, LyapunovFamily, OrbitFamily, OrbitTube, Shape, Stability};
use crate::scenario::Request;
use crate::text::amount;

/// The longest that a craft may take to drift away from an end of transfers.
pub(super) const LONGEST_LEG: f64 = 20.0;
/// An orbit skims the small body if it passes within this many of its radii of the surface: about 100 km for the Moon.
const SKIMMING: f64 = 0.06;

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

pub(super) fn check_period(key: &str, period: f64) -> Result<()> {
    require!(
        period > 0.0 && period <= LONGEST_PERIOD,
        "the {key}'s period {period} is out of range: it must be above 0 and at most {LONGEST_PERIOD}"
    );
    Ok(())
}

/// The orbit through or next to a state.
pub(crate) fn through(system: &System, key: &str, listed: &ListedOrbit) -> Result<ClosedOrbit> {
    if let Some(orbit) = listed.close(system) {
        return Ok(orbit);
    }
    listed.period.map(|period| check_period(key, period)).transpose()?;
    let why = why_unclosed(listed);
    Err(Error::Input(format!("the {key} is no periodic orbit of {}: it {why}", system.title())))
}

/// Like the other clauses here, it follows "it" or "the arrival orbit".
pub(super) fn why_unclosed(listed: &ListedOrbit) -> String {
    match listed.period {
        Some(period) => format!(
            "does not close after its period, {period:?}, and no periodic orbit with a period up to {LONGEST_PERIOD} was found next to it"
        ),
        None => format!(
            "has no period, and no periodic orbit with one up to {LONGEST_PERIOD} was found next to its state"
        ),
    }
}

/// A clause, if an orbit passes through the small body or skims it. Nothing else about it then matters as much.
pub(super) fn collision(system: &System, shape: &Shape) -> Option<String> {
    let [_, body] = system.bodies_in_prose();
    let nearest = shape.distances[0] * system.scale();
    if nearest < system.radius() {
        Some(format!("passes through {body}, {} from its center", system.spell_length(nearest)))
    } else if nearest < (1.0 + SKIMMING) * system.radius() {
        Some(format!("skims {body}, {} above its surface", system.spell_length(nearest - system.radius())))
    } else {
        None
    }
}

/// The trajectories that drift away from an orbit.
pub(crate) fn tube(system: &System, key: &str, orbit: ClosedOrbit) -> Result<OrbitTube> {
    OrbitTube::new(system.field(), orbit)
        .map_err(|stability| Error::OutOfReach(format!("the {key} orbit {}", why_no_tube(stability))))
}

fn why_no_tube(stability: Stability) -> String {
    let why = match stability {
        Stability::Stable => {
            "is stable, with stability index 1: nothing drifts away from it or settles onto it".into()
        }
        _ => format!(
            "has stability index {}, but complex multipliers: what drifts away from it spirals through a volume",
            amount(stability.index())
        ),
    };
    format!("{why}, so it has no tube")
}

/// The tube of an orbit that can be an end of transfers; or else a clause that says why it cannot, the weightiest cause first.
pub(super) fn transfer_tube(system: &System, orbit: ClosedOrbit, shape: &Shape) -> Result<OrbitTube, String> {
    let collision = collision(system, shape);
    if let Some(clause) = collision.clone().filter(|_| shape.distances[0] * system.scale() < system.radius())
    {
        return Err(clause);
    }
    followable_tube(system, orbit, shape).map_err(|why| match collision {
        Some(skims) => format!("{skims}; and it {why}"),
        None => why,
    })
}

/// A tube that the search can follow a craft along.
fn followable_tube(system: &System, orbit: ClosedOrbit, shape: &Shape) -> Result<OrbitTube, String> {
    let tube = OrbitTube::new(system.field(), orbit).map_err(why_no_tube)?;
    let length = |local: f64| system.spell_length(local * system.scale());
    let reach = Flow::to_surface(system).escape_radius;
    if shape.distances[1] > reach {
        let farthest = length(shape.distances[1]);
        return Err(format!("goes {farthest} from the small body, and the search only {}", length(reach)));
    }
    if tube.time_to_leave() > LONGEST_LEG {
        return Err(format!(
            "is barely unstable, with stability index {}: a craft takes {} to drift away from it, and a leg may take {}",
            amount(tube.stability().index()),
            system.spell_time(tube.time_to_leave()),
            system.spell_time(LONGEST_LEG)
        ));
    }
    Ok(tube)
}
