//! Finds the place at one end of transfers, be it a periodic orbit, a torus or a parking orbit, and what is known of it.

use super::periodic;
use super::tori::{self, FoundTorus};
use crate::connection::Side;
use crate::error::{Error, Result, require};
use crate::model::Point;
use crate::orbit::{Families, Parking, Ray, Stability};
use crate::progress::Progress;
use crate::scenario::{OrbitChoice, ParkingOrbit, Request, Scenario, TransferOrbit};
use crate::transfer::End;

/// One end as it was found, and what is known of it.
pub(crate) struct FoundEnd {
    pub end: End,
    /// A clause, if it has no tube to drift along.
    pub why_no_tube: Option<String>,
    pub orbit: TransferOrbit,
    /// Its least distance from the small body's center, in local units.
    pub nearest: f64,
    pub warnings: Vec<String>,
}

/// `key` is what messages call it.
pub(crate) fn find(
    families: &Families,
    scenario: &Scenario,
    (key, side): (&str, Side),
    choice: OrbitChoice,
    progress: &Progress,
) -> Result<FoundEnd> {
    let request = &Request::timeless(scenario)?;
    let system = &request.system;
    if let Some(place) = choice.parking() {
        require!(
            !place.is_entry() || side == Side::Arrival,
            "{key} {place} can only be arrived at: to leave that body, give an altitude, such as 185"
        );
        return Ok(parking_end(request, place.in_system(key, system)?));
    }
    if let Some(place) = choice.torus() {
        return Ok(torus_end(request, tori::find(scenario, key, place, progress)?));
    }
    let found = periodic::find(families, scenario, key, choice)?;
    let cycle = found.orbit;
    let shape = cycle.shape(system.field());
    if let Some(why) = periodic::why_no_transfers(system, &shape) {
        return Err(Error::OutOfReach(format!("the {key} orbit {why}")));
    }
    let outward = if side == Side::Departure { cycle } else { cycle.reversed() };
    let tube = periodic::followable_tube(system, outward);
    let stability = match &tube {
        Ok(tube) => tube.stability(),
        Err(_) => Stability::of(&cycle.calm_monodromy(system.field())),
    };
    let orbit = TransferOrbit {
        point: found.point(system),
        family: found.name().map(|name| name.family),
        state: request.in_frame(&cycle.state),
        period: cycle.period,
        jacobi: system.jacobi_of(&cycle.state),
        amplitudes: shape.amplitudes.map(|amplitude| amplitude * system.scale()),
        stability_index: stability.index(),
        rotation_number: None,
        parking: None,
    };
    Ok(FoundEnd {
        why_no_tube: tube.as_ref().err().cloned(),
        end: End::periodic(system.field(), outward, tube.ok()),
        orbit,
        nearest: shape.distances[0],
        warnings: found.warnings,
    })
}

fn torus_end(request: &Request, found: FoundTorus) -> FoundEnd {
    let system = &request.system;
    let FoundTorus { point, torus, tube, jacobi, warnings } = found;
    let orbit = TransferOrbit {
        point,
        family: Some(torus.family),
        state: request.in_frame(&tube.state(Ray::on_orbit(0.0))),
        period: tube.winding.period,
        jacobi,
        amplitudes: torus.amplitudes.map(|amplitude| amplitude * system.scale()),
        stability_index: tube.stability().index(),
        rotation_number: Some(tube.winding.rotation.abs()),
        parking: None,
    };
    FoundEnd {
        why_no_tube: None,
        nearest: tube.distances()[0],
        end: End::torus(system.field(), tube),
        orbit,
        warnings,
    }
}

fn parking_end(request: &Request, parking: Parking) -> FoundEnd {
    let system = &request.system;
    let end = End::parked(system.field(), parking);
    let state = end.state_at(Ray::on_orbit(0.0));
    let tilt = parking.inclination.unwrap_or(0.0);
    let orbit = TransferOrbit {
        point: Point::L1,
        family: None,
        state: request.in_frame(&state),
        period: parking.period(),
        jacobi: system.jacobi_of(&state),
        amplitudes: [1.0, tilt.cos().abs(), tilt.sin()].map(|share| share * parking.radius * system.scale()),
        stability_index: 1.0,
        rotation_number: None,
        parking: Some(ParkingOrbit::new(system, &parking)),
    };
    // The keep-out sphere stays as it is for every other pass.
    FoundEnd {
        end,
        why_no_tube: Some("has no tube".into()),
        orbit,
        nearest: f64::INFINITY,
        warnings: Vec::new(),
    }
}
