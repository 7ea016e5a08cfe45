//! The energies at which something new appears in a system: halo orbits, and each family of connections.
//!
//! Each is found by stepping up in energy until it is there, and bisecting the last step.

use crate::connection::{Solution, planar};
use crate::error::{Error, Result};
use crate::model::{Point, System};
use crate::orbit::series_orbits::has_halos;
use crate::progress::{Progress, Stage};
use crate::scenario::{Birth, Landmarks, Request};
use crate::slice::CenterFlow;
use crate::study::method::{Need, choose};
use crate::study::store::SeriesStore;

/// Landmarks are sought this far above L2's energy, in local units: for the Earth and the Moon, halos up to −1.571
/// and births up to −1.55.
const HALO_RANGE: f64 = 0.015;
const BIRTH_RANGE: f64 = 0.036;
/// Energies tried on the way up, before bisecting. They lie closer together at the bottom.
const STEPS: usize = 12;
/// In local units. It is a tenth of the slider's finest step.
const PRECISION: f64 = 1e-7;

pub(crate) fn landmarks(
    store: &mut SeriesStore,
    request: &Request,
    progress: &Progress,
) -> Result<Landmarks> {
    request.scenario.require_near("the list of landmarks")?;
    let system = &request.system;
    let mut halos = Vec::new();
    let top = system.energy_at(Point::L2) + HALO_RANGE * system.scale().powi(2);
    for point in Point::BOTH.into_iter().filter(|point| request.points().contains(point)) {
        let exist = |energy| {
            Ok(has_halos(&CenterFlow::new(&store.required_slice(&request.at(energy), point, progress)?)))
        };
        let birth = first_energy(system, [system.energy_at(point), top], exist)?;
        halos.extend(birth.map(|energy| (point, energy)));
    }
    Ok(Landmarks { halos, births: births(store, request, progress)? })
}

pub(super) fn births(store: &mut SeriesStore, request: &Request, progress: &Progress) -> Result<Vec<Birth>> {
    let system = &request.system;
    let mut births = Vec::<Birth>::new();
    let top = system.energy_at(Point::L2) + BIRTH_RANGE * system.scale().powi(2);
    for crossings in request.crossings() {
        progress.report(Stage::Planar, f64::from(crossings) / 15.0)?;
        let exists = |energy| Ok(!poles(store, &request.at(energy), crossings, progress)?.is_empty());
        // A family with more crossings matters only below those with fewer.
        let below = births.first().map_or(top, |birth| birth.energy);
        match first_energy(system, [request.opening(), below], exists)? {
            Some(energy) => births.insert(0, Birth { crossings, energy }),
            None if births.is_empty() => {}
            None => break,
        }
    }
    Ok(births)
}

/// The planar connections of a request that have so many crossings.
pub(super) fn poles(
    store: &mut SeriesStore,
    request: &Request,
    crossings: u32,
    progress: &Progress,
) -> Result<Vec<Solution>> {
    let problem = choose(store, request, Need::Poles, &progress.quiet())?.problem.with_crossings(crossings);
    planar::connections(&problem, &progress.quiet())
}

/// The lowest energy in a range at which something holds, if that is within reach.
fn first_energy(
    system: &System,
    [bottom, top]: [f64; 2],
    mut holds: impl FnMut(f64) -> Result<bool>,
) -> Result<Option<f64>> {
    let mut low = bottom;
    for step in 1..=STEPS {
        let high = bottom + (top - bottom) * (step as f64 / STEPS as f64).powi(2);
        match holds(high) {
            Ok(true) => return boundary(system, [low, high], holds).map(Some),
            Ok(false) => low = high,
            Err(Error::OutOfReach(_)) => break,
            Err(error) => return Err(error),
        }
    }
    Ok(None)
}

/// Bisects between an energy at which something does not hold and one at which it does.
pub(crate) fn boundary(
    system: &System,
    [mut without, mut with]: [f64; 2],
    mut holds: impl FnMut(f64) -> Result<bool>,
) -> Result<f64> {
    while (with - without).abs() > PRECISION * system.scale().powi(2) {
        let middle = 0.5 * (without + with);
        if holds(middle)? {
            with = middle;
        } else {
            without = middle;
        }
    }
    Ok(with)
}
