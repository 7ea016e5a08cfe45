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
/// are, and each other connection takes the orbits of the nearest of those, or of its mirror image.
const FOLLOWED: usize = if cfg!(target_arch = "wasm32") { 240 } else { 1000 };
/// The jumps that keep a drawn or exported orbit on its center manifold, without series.
const JUMP: f64 = 1e-9;

impl Answer {
    /// Fills in the `departure_orbit` and `arrival_orbit` of every connection.
    pub fn label(&mut self, progress: &Progress) -> Result<()> {
        let told = if self.problem.necks.is_some() { FOLLOWED } else { usize::MAX };
        let solutions = self.listed(usize::MAX, progress)?;
        let (told, rest) = solutions.split_at(told.min(solutions.len()));
        let mut ends = self.end_tori(told, progress)?;
        if !rest.is_empty() {
            let known = told.iter().copied().chain(told.iter().map(Solution::mirrored));
            let [known, rest]: [Vec<State>; 2] =
                [known.map(|s| s.last_crossing).collect(), rest.iter().map(|s| s.last_crossing).collect()];
            for neighbor in nearest_neighbors(&rest, &known, progress)? {
                let mirrored = |torus: Torus| Torus { family: torus.family.mirrored(), ..torus };
                let pair = ends[neighbor.index % told.len()];
                ends.push(if neighbor.index < told.len() {
                    pair
                } else {
                    pair.map(|torus| torus.map(mirrored))
                });
            }
        }
        let system = &self.request.system;
        for (connection, pair) in self.set.connections.iter_mut().zip(ends) {
            [connection.departure_orbit, connection.arrival_orbit] =
                pair.map(|torus| torus.map(|torus| EndOrbit::new(torus, system)));
        }
        Ok(())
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
