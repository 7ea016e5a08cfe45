//! The orbits at the two ends of a connection.

use super::center::ORBIT_INTERVAL;
use super::{Answer, EndOrbit};
use crate::connection::{Side, Solution, nearest_neighbors};
use crate::error::Result;
use crate::model::State;
use crate::progress::{Progress, Stage};
use crate::series::Coordinates;
use crate::slice::{CenterFlow, Tori, Torus};
use std::sync::Arc;

/// Without series an orbit must be followed to be told, which costs more than its connection did. So only this many
/// mirror pairs are, and each other connection takes the orbits of the nearest of those, or of its mirror image.
const FOLLOWED: usize = if cfg!(target_arch = "wasm32") { 240 } else { 500 };
/// The jumps that keep a drawn or exported orbit on its center manifold, without series.
const JUMP: f64 = 1e-9;

impl Answer {
    /// Fills in the `departure_orbit` and `arrival_orbit` of every connection.
    pub fn label(&mut self, progress: &Progress) -> Result<()> {
        let solutions = self.listed(usize::MAX, progress)?;
        let ends = match self.problem.necks {
            Some(_) if solutions.len() > self.planar_count() => self.followed_tori(&solutions, progress)?,
            _ => self.end_tori(&solutions, progress)?,
        };
        let system = &self.request.system;
        for (connection, pair) in self.set.connections.iter_mut().zip(ends) {
            [connection.departure_orbit, connection.arrival_orbit] =
                pair.map(|torus| torus.map(|torus| EndOrbit::new(torus, system)));
        }
        Ok(())
    }

    /// The tori of the planar connections and of the first spatial ones, which lend them to their neighbors.
    fn followed_tori(&self, solutions: &[Solution], progress: &Progress) -> Result<Vec<[Option<Torus>; 2]>> {
        let (planar, spatial) = solutions.split_at(self.planar_count());
        let mut followed = spatial.to_vec();
        followed.dedup_by(|next, last| next.is_same_as(&last.mirrored()));
        followed.truncate(FOLLOWED);
        let tori = self.end_tori(&followed, progress)?;
        let known: Vec<State> =
            followed.iter().flat_map(|one| [*one, one.mirrored()]).map(|one| one.last_crossing).collect();
        let crossings: Vec<State> = spatial.iter().map(|one| one.last_crossing).collect();
        let mirrored = |torus: Torus| Torus { family: torus.family.mirrored(), ..torus };
        let lent = nearest_neighbors(&crossings, &known, progress)?.into_iter().map(|neighbor| {
            tori[neighbor.index / 2]
                .map(|torus| if neighbor.index % 2 == 0 { torus } else { torus.map(mirrored) })
        });
        Ok(self.end_tori(planar, progress)?.into_iter().chain(lent).collect())
    }

    /// The tori of one end's slice. They are worked out on first use.
    pub(crate) fn tori(&self, side: Side, progress: &Progress) -> Result<&Tori> {
        let kept = &self.tori[side as usize];
        if let Some(tori) = kept.get() {
            return Ok(tori);
        }
        let tori = Arc::new(Tori::new(&self.problem.end(side).slice, progress)?);
        Ok(kept.get_or_init(|| tori))
    }

    /// The torus that each connection leaves, and the one that it reaches.
    pub(crate) fn end_tori(
        &self,
        solutions: &[Solution],
        progress: &Progress,
    ) -> Result<Vec<[Option<Torus>; 2]>> {
        let problem = &self.problem;
        if solutions.is_empty() {
            return Ok(Vec::new());
        }
        let [leaving, reaching] = Side::BOTH.map(|side| match &problem.necks {
            Some(necks) => progress.map_batches(Stage::Orbits, solutions, None, |batch, tori| {
                tori.copy_from_slice(&necks[side as usize].tori(&problem.bases(
                    &necks[side as usize],
                    side,
                    batch,
                )))
            }),
            None => {
                let table = self.tori(side, progress)?;
                progress.map_batches(Stage::Orbits, solutions, None, |batch, tori| {
                    let points: Vec<Coordinates> =
                        batch.iter().map(|s| problem.coordinates(side, &s.unknowns)).collect();
                    tori.copy_from_slice(&table.through(&points))
                })
            }
        });
        Ok(leaving?.into_iter().zip(reaching?).map(<[_; 2]>::from).collect())
    }

    /// The orbit that a connection leaves or reaches, by rising time on the connection's clock.
    pub(crate) fn end_orbit(&self, solution: &Solution, side: Side, duration: f64) -> Vec<(f64, State)> {
        let (problem, inward) = (&self.problem, -side.branch().outward());
        let orbit = match &problem.necks {
            Some(necks) => {
                let (neck, mut orbit) = (&necks[side as usize], Vec::new());
                neck.follow(&problem.bases(neck, side, &[*solution]), duration, JUMP, &mut |_, step| {
                    let last = ((step.start + step.length) / ORBIT_INTERVAL) as usize;
                    for time in (orbit.len()..=last).map(|index| index as f64 * ORBIT_INTERVAL) {
                        orbit.push((inward * time, side.inward(&step.state_at(time))));
                    }
                    true
                });
                orbit
            }
            None => CenterFlow::new(&problem.end(side).slice).orbit(
                problem.coordinates(side, &solution.unknowns),
                inward * duration,
                ORBIT_INTERVAL,
            ),
        };
        match side {
            Side::Departure => orbit.into_iter().rev().collect(),
            Side::Arrival => {
                orbit.into_iter().map(|(time, state)| (time + solution.time_of_flight(), state)).collect()
            }
        }
    }
}
