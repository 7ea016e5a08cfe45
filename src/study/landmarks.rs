//! The energies at which something new appears in a system.

use super::{Request, Scenario, Study};
use crate::connection::{Problem, planar};
use crate::error::{Error, Result};
use crate::model::{Point, System};
use crate::progress::{Progress, Stage};
use crate::slice::CenterFlow;
use serde::Serialize;

/// Landmarks are sought this far above L2's energy, in local units: for the Earth and the Moon, halos up to −1.571
/// and births up to −1.55.
const HALO_RANGE: f64 = 0.015;
const BIRTH_RANGE: f64 = 0.036;
/// Energies tried on the way up, before bisecting. They lie closer together at the bottom.
const RUNGS: usize = 12;
const PRECISION: f64 = 1e-7;

/// Where a family of connections begins: the lowest energy with planar connections outside the keep-out sphere.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Birth {
    /// The family's number of crossings.
    pub crossings: u32,
    /// h.
    pub energy: f64,
}

/// The energies at which something new appears.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Landmarks {
    /// Where the halo orbits branch off at each point.
    pub halos: Vec<(Point, f64)>,
    /// Of each family that is at some energy the one with the fewest crossings, by rising energy.
    pub births: Vec<Birth>,
}

impl Study {
    /// The landmarks of a scenario's system and direction, with its order and keep-out sphere. It needs no energy.
    pub fn landmarks(&mut self, scenario: &Scenario, progress: &Progress) -> Result<Landmarks> {
        let request = Request::timeless(scenario)?;
        let (system, mut halos) = (&request.system, Vec::new());
        let top = system.energy_at(Point::L2) + HALO_RANGE * system.scale().powi(2);
        for point in Point::BOTH.into_iter().filter(|point| request.points().contains(point)) {
            let has_halos =
                |energy| Ok(CenterFlow::new(&self.slice(&request.at(energy), point, progress)?).has_halos());
            halos.extend(
                first_energy(system, [system.energy_at(point), top], has_halos)?
                    .map(|energy| (point, energy)),
            );
        }
        Ok(Landmarks { halos, births: self.births(&request, progress)? })
    }

    pub(super) fn births(&mut self, request: &Request, progress: &Progress) -> Result<Vec<Birth>> {
        let (system, mut births) = (&request.system, Vec::<Birth>::new());
        let top = system.energy_at(Point::L2) + BIRTH_RANGE * system.scale().powi(2);
        for crossings in request.crossings() {
            progress.report(Stage::Planar, f64::from(crossings) / 15.0)?;
            let exists = |energy| {
                let problem =
                    Problem { crossings, ..self.sound_problem(&request.at(energy), &progress.quiet())? };
                Ok(!planar::connections(&problem, &progress.quiet())?.is_empty())
            };
            // A family with more crossings matters only below those with fewer.
            match first_energy(
                system,
                [request.opening(), births.first().map_or(top, |birth| birth.energy)],
                exists,
            )? {
                Some(energy) => births.insert(0, Birth { crossings, energy }),
                None if births.is_empty() => {}
                None => break,
            }
        }
        Ok(births)
    }
}

/// The lowest energy in a range at which something holds, if that is within reach.
fn first_energy(
    system: &System,
    [bottom, top]: [f64; 2],
    mut holds: impl FnMut(f64) -> Result<bool>,
) -> Result<Option<f64>> {
    let mut low = bottom;
    for rung in 1..=RUNGS {
        let high = bottom + (top - bottom) * (rung as f64 / RUNGS as f64).powi(2);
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
pub(super) fn boundary(
    system: &System,
    [mut without, mut with]: [f64; 2],
    mut holds: impl FnMut(f64) -> Result<bool>,
) -> Result<f64> {
    while (with - without).abs() > PRECISION * system.scale().powi(2) {
        let middle = 0.5 * (without + with);
        *(if holds(middle)? { &mut with } else { &mut without }) = middle;
    }
    Ok(with)
}
