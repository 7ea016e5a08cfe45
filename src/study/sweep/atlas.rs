//! The atlas: each family of connections over its range of energies.
//!
//! A family is followed up from its birth, by its planar connections alone, until the keep-out sphere takes one. The ribs
//! of the piece that it was born with are then traced at a few energies in between, one at a time, so that the page can show the atlas as it fills in.

use super::landmarks::{births, boundary, poles};
use crate::connection::Solution;
use crate::connection::surface::Ribs;
use crate::error::{Error, Result};
use crate::progress::{Progress, Stage};
use crate::scenario::{Atlas, AtlasFamily, AtlasSample, Birth, Method, Request, Scenario, Status, extent};
use crate::study::method;
use crate::study::store::SeriesStore;
use std::collections::VecDeque;

/// The energies at which each family is traced. They crowd toward its birth, where it grows as a square root.
const SAMPLES: usize = 10;

/// The first step up from a birth in search of the keep-out sphere, in local units, and how the steps grow.
const FIRST_STEP: f64 = 1e-4;
const STEP_GROWTH: f64 = 1.3;
/// In one step of energy, the time of flight of a planar connection grows by less than this.
const SAME_PIECE: f64 = 0.5;

/// An atlas that is being filled in.
pub(crate) struct Survey {
    pub atlas: Atlas,
    /// The samples still to take, with their family's index.
    pending: VecDeque<(usize, Request)>,
}

impl Survey {
    /// Finds where each family begins and ends, and plans its samples.
    pub fn new(store: &mut SeriesStore, scenario: &Scenario, progress: &Progress) -> Result<Self> {
        scenario.require_near("the atlas")?;
        let request = Request::timeless(scenario)?;
        let births = births(store, &request, progress)?;
        let mut families = Vec::new();
        let mut pending = VecDeque::new();
        for (index, &Birth { crossings, energy: born }) in births.iter().enumerate() {
            let mut family = request.clone();
            let asked = &mut family.scenario;
            asked.crossings = Some(crossings as usize);
            asked.method = if asked.method == Method::Mesh { Method::Surface } else { asked.method };
            let (last, meets) = last_whole(store, &family, crossings, born, &progress.quiet())?;
            let meets_keep_out = meets.then_some(last);
            families.push(AtlasFamily { crossings, born, meets_keep_out, samples: Vec::new() });

            let up_to = |next: &Birth| if meets { last.max(next.energy) } else { last.min(next.energy) };
            let top = births.get(index + 1).map_or(last, up_to);
            // The last stays a little short of the top, where the family only touches the sphere.
            let energy = |step: usize| born + (top - born) * ((step as f64 - 0.01) / SAMPLES as f64).powi(2);
            pending.extend((1..=SAMPLES).map(|step| (index, family.at(energy(step)))));
        }
        let mass_ratio = request.system.mass_ratio();
        let [from, to] = request.points();
        Ok(Self { atlas: Atlas { mass_ratio, from, to, scenario: scenario.clone(), families }, pending })
    }

    /// Takes the next sample. False if none was left.
    pub fn advance(&mut self, store: &mut SeriesStore, progress: &Progress) -> Result<bool> {
        let Some(&(family, ref request)) = self.pending.front() else { return Ok(false) };
        match sample(store, request, progress)? {
            Some(sample) => {
                self.atlas.families[family].samples.push(sample);
                self.pending.pop_front();
            }
            None => self.pending.retain(|&(other, _)| other != family),
        }
        Ok(true)
    }

    /// Takes all the samples that are left.
    pub fn finish(mut self, store: &mut SeriesStore, progress: &Progress) -> Result<Atlas> {
        let total = self.pending.len() as f64;
        while self.advance(store, progress)? {
            progress.report(Stage::Trace, 1.0 - self.pending.len() as f64 / total)?;
        }
        Ok(self.atlas)
    }
}

/// The highest energy at which a family keeps the planar connections that it was born with, and whether the
/// keep-out sphere is what ends that. The closest approach of a set is one of theirs.
fn last_whole(
    store: &mut SeriesStore,
    family: &Request,
    crossings: u32,
    born: f64,
    progress: &Progress,
) -> Result<(f64, bool)> {
    // Other pieces come and go as the energy rises, with longer flights.
    let mut poles = |energy: f64, before: &[Solution]| {
        let longest = before.iter().map(|pole| pole.time_of_flight() + SAME_PIECE).reduce(f64::max);
        let mut found = poles(store, &family.at(energy), crossings, progress)?;
        found.retain(|pole| longest.is_none_or(|longest| pole.time_of_flight() < longest));
        Ok::<_, Error>(found)
    };
    let mut low = born;
    let mut step = FIRST_STEP * family.system.scale().powi(2);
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
        low += step;
        step *= STEP_GROWTH;
        before = now;
    }
}

/// The ranges of the piece with the shortest planar connection. None if it is lost or tangled.
fn sample(store: &mut SeriesStore, request: &Request, progress: &Progress) -> Result<Option<AtlasSample>> {
    let progress = &progress.quiet();
    let method::Poles { problem, mut poles, .. } = match method::poles(store, request, progress) {
        Ok(found) if !found.poles.is_empty() => found,
        Ok(_) | Err(Error::OutOfReach(_)) => return Ok(None),
        Err(error) => return Err(error),
    };
    poles.sort_by(|a, b| a.time_of_flight().total_cmp(&b.time_of_flight()));
    let ribs = Ribs::from_pole(&problem, &poles[0], &poles[1..], progress)?;
    let Some(is_closed) = ribs.seems_closed() else { return Ok(None) };

    let highest = ribs.highest(&problem);
    let range = |value: &dyn Fn(&Solution) -> f64| {
        extent(ribs.knots().chain(&highest).map(value)).unwrap_or_default()
    };
    let scale = request.system.scale();
    Ok(Some(AtlasSample {
        energy: request.energy,
        status: if is_closed { Status::Closed } else { Status::Cut },
        time_of_flight: range(&Solution::time_of_flight),
        min_distance: range(&|one| one.min_distance * scale),
        max_z: range(&|one| one.max_z * scale),
    }))
}
