//! The atlas: each family of connections over its range of energies.

use super::landmarks::boundary;
use super::result::extent;
use super::{Birth, Method, Property, Request, Scenario, Status, Study};
use crate::connection::{Solution, planar};
use crate::error::{Error, Result};
use crate::model::Point;
use crate::progress::{Progress, Stage};
use serde::Serialize;
use std::collections::VecDeque;

/// The energies at which each family is traced. They crowd toward its birth, where it grows as a square root.
const SAMPLES: usize = 10;
/// Enough connections, with the net's own, for the ranges' third digit.
const COUNT: usize = 200;
/// The first step up from a birth in search of the keep-out sphere, in local units, and how the steps grow.
const FIRST_STEP: f64 = 1e-4;
const STEP_GROWTH: f64 = 1.3;
/// In one such step, the time of flight of a planar connection grows by less than this.
const SAME_PIECE: f64 = 0.5;

/// The families of connections of one system and direction.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Atlas {
    /// μ.
    pub mass_ratio: f64,
    /// The point that the connections leave.
    pub from: Point,
    /// The point that they reach.
    pub to: Point,
    /// What was asked.
    pub scenario: Scenario,
    /// By rising energy of birth.
    pub families: Vec<AtlasFamily>,
}

/// The connections with one number of crossings.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct AtlasFamily {
    /// Of the section.
    pub crossings: u32,
    /// The energy h at which it is born.
    pub born: f64,
    /// The energy at which one of its planar connections meets the keep-out sphere, if that is within reach.
    pub meets_keep_out: Option<f64>,
    /// The family up to there, or on to the next one's birth, for as long as it can be traced whole.
    pub samples: Vec<AtlasSample>,
}

/// A family at one energy. Each range is a least and a greatest value, nondimensional.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct AtlasSample {
    /// h.
    pub energy: f64,
    /// `Closed` or `Cut`.
    pub status: Status,
    /// Of [`Connection::time_of_flight`](super::Connection::time_of_flight).
    pub time_of_flight: [f64; 2],
    /// Of the closest approach.
    pub min_distance: [f64; 2],
    /// Of the z amplitude.
    pub max_z: [f64; 2],
}

impl AtlasSample {
    /// The range of a property.
    pub fn range(&self, property: Property) -> [f64; 2] {
        match property {
            Property::TimeOfFlight => self.time_of_flight,
            Property::ClosestApproach => self.min_distance,
            Property::ZAmplitude => self.max_z,
        }
    }
}

impl AtlasFamily {
    /// The range of a property over all its samples.
    pub fn range(&self, property: Property) -> Option<[f64; 2]> {
        extent(self.samples.iter().flat_map(|sample| sample.range(property)))
    }
}

/// An atlas that is being filled in.
pub(crate) struct Survey {
    pub atlas: Atlas,
    /// The samples still to take, with their family's index.
    pending: VecDeque<(usize, Request)>,
}

impl Survey {
    /// Takes the next sample. False if none was left.
    pub fn advance(&mut self, study: &mut Study, progress: &Progress) -> Result<bool> {
        let Some(&(family, ref request)) = self.pending.front() else { return Ok(false) };
        match study.sample(request, progress)? {
            Some(sample) => {
                self.atlas.families[family].samples.push(sample);
                self.pending.pop_front();
            }
            None => self.pending.retain(|&(other, _)| other != family),
        }
        Ok(true)
    }
}

impl Study {
    /// The atlas of a scenario's system, direction and keep-out sphere. It needs no energy. Unless the scenario names
    /// a number of crossings, it has each family that is at some energy the one with the fewest.
    pub fn atlas(&mut self, scenario: &Scenario, progress: &Progress) -> Result<Atlas> {
        let mut survey = self.survey(scenario, progress)?;
        let total = survey.pending.len() as f64;
        while survey.advance(self, progress)? {
            progress.report(Stage::Trace, 1.0 - survey.pending.len() as f64 / total)?;
        }
        Ok(survey.atlas)
    }

    /// Finds where each family begins and ends, and plans its samples.
    pub(crate) fn survey(&mut self, scenario: &Scenario, progress: &Progress) -> Result<Survey> {
        let request = Request::timeless(scenario)?;
        let births = self.births(&request, progress)?;
        let (mut families, mut pending) = (Vec::new(), VecDeque::new());
        for (index, &Birth { crossings, energy: born }) in births.iter().enumerate() {
            let mut family = request.clone();
            let asked = &mut family.scenario;
            (asked.crossings, asked.count, asked.polish) = (Some(crossings as usize), COUNT, false);
            asked.method = if asked.method == Method::Mesh { Method::Surface } else { asked.method };
            let (last, meets) = self.last_whole(&family, born, &progress.quiet())?;
            families.push(AtlasFamily {
                crossings,
                born,
                meets_keep_out: meets.then_some(last),
                samples: Vec::new(),
            });

            let top = births
                .get(index + 1)
                .map_or(last, |next| if meets { last.max(next.energy) } else { last.min(next.energy) });
            // The last stays a little short of the top, where the family only touches the sphere.
            let energy = |step: usize| born + (top - born) * ((step as f64 - 0.01) / SAMPLES as f64).powi(2);
            pending.extend((1..=SAMPLES).map(|step| (index, family.at(energy(step)))));
        }
        let (mass_ratio, [from, to]) = (request.system.mass_ratio(), request.points());
        Ok(Survey { atlas: Atlas { mass_ratio, from, to, scenario: scenario.clone(), families }, pending })
    }

    /// The highest energy at which a family keeps the planar connections that it was born with, and whether the
    /// keep-out sphere is what ends that. The closest approach of a set is one of theirs.
    fn last_whole(&mut self, family: &Request, born: f64, progress: &Progress) -> Result<(f64, bool)> {
        // Other pieces come and go as the energy rises, with longer flights.
        let mut poles = |energy: f64, before: &[Solution]| {
            let longest = before.iter().map(|pole| pole.time_of_flight() + SAME_PIECE).reduce(f64::max);
            let mut found =
                planar::connections(&self.sound_problem(&family.at(energy), progress)?, progress)?;
            found.retain(|pole| longest.is_none_or(|longest| pole.time_of_flight() < longest));
            Ok::<_, Error>(found)
        };
        let (mut low, mut step) = (born, FIRST_STEP * family.system.scale().powi(2));
        let mut before = poles(born, &[])?;
        loop {
            let now = match poles(low + step, &before) {
                Err(Error::OutOfReach(_)) => return Ok((low, false)),
                found => found?,
            };
            if now.len() < before.len() {
                let keeps = |energy| Ok(poles(energy, &before)?.len() >= before.len());
                let last = boundary(&family.system, [low + step, low], keeps)?;
                let touches =
                    poles(last, &before)?.iter().any(|pole| pole.min_distance < 1.01 * family.keep_out());
                return Ok((last, touches));
            }
            (low, step, before) = (low + step, step * STEP_GROWTH, now);
        }
    }

    fn sample(&mut self, request: &Request, progress: &Progress) -> Result<Option<AtlasSample>> {
        let answer = match self.connections(&request.scenario, &progress.quiet()) {
            Ok(answer) if matches!(answer.set.status, Status::Closed | Status::Cut) => answer,
            Ok(_) | Err(Error::OutOfReach(_)) => return Ok(None),
            Err(error) => return Err(error),
        };
        let net = answer.surfaces.iter().flat_map(|surface| &surface.vertices);
        let all: Vec<_> = net.chain(&answer.solutions).map(|solution| answer.describe(solution)).collect();
        let [time_of_flight, min_distance, max_z] = Property::NAMED
            .map(|(_, property)| extent(all.iter().map(|one| property.of(one))).unwrap_or_default());
        Ok(Some(AtlasSample {
            energy: request.energy,
            status: answer.set.status,
            time_of_flight,
            min_distance,
            max_z,
        }))
    }
}
