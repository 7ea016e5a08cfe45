//! Picking one connection out of a set.

use super::text::{number, quoted, whole_number, word};
use super::{Answer, Connection};
use crate::connection::{Path, Side, Solution};
use crate::error::{Error, Result};
use crate::model::State;
use crate::progress::Progress;
use serde::Deserialize;
use std::str::FromStr;

/// Connections are compared with an orbit among this many, which cover their set.
const COMPARED: usize = 2000;
const NEAREST: usize = 10;

/// Which connection of a set is meant.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Selector {
    /// The one that passes closest to the small body.
    Closest,
    /// The one that rises highest out of the plane.
    Highest,
    /// Counted from 0 among the planar ones, and round again.
    Planar(usize),
    /// Counted from 0 in the list.
    Index(usize),
    /// The one anywhere on the set whose last crossing is nearest to this y, z, py and pz of the `paper` frame.
    Near([f64; 4]),
}

impl FromStr for Selector {
    type Err = Error;

    /// From `highest`, `closest`, `planar`, `planar-2`, a place in the list counted from 1, or `y_z_py_pz`.
    fn from_str(text: &str) -> Result<Self> {
        let numbers: Result<Vec<f64>> = text.split('_').map(|part| number("", part, "")).collect();
        match (word(text).as_str(), numbers.as_deref(), whole_number("", text, "")) {
            ("highest", ..) => Ok(Self::Highest),
            ("closest", ..) => Ok(Self::Closest),
            ("planar", ..) => Ok(Self::Planar(0)),
            ("planar-2", ..) => Ok(Self::Planar(1)),
            (_, Ok(&[y, z, py, pz]), _) => Ok(Self::Near([y, z, py, pz])),
            (_, _, Ok(place @ 1..)) => Ok(Self::Index(place - 1)),
            _ => Err(Error::Input(format!(
                "select {} is unknown: it must be highest, closest, planar, planar-2, a row from 1, or y_z_py_pz",
                quoted(text)
            ))),
        }
    }
}

impl Answer {
    /// One connection of the set.
    pub fn select(&self, selector: Selector) -> Result<Connection> {
        let listed = self.index_of(selector).and_then(|index| self.set.connections.get(index).cloned());
        match selector {
            Selector::Near(target) if !self.surfaces.is_empty() => self.nearest(target),
            _ => listed,
        }
        .ok_or_else(|| {
            Error::Input(match (self.set.connections.len(), selector) {
                (0, _) => format!("there is no connection to select. {}", self.set.message),
                (count, Selector::Index(index)) => format!(
                    "select {} is out of range: it must be from 1 to {count}",
                    index.saturating_add(1)
                ),
                _ => "select planar finds nothing: this set has no planar connection".into(),
            })
        })
    }

    /// The connection, anywhere on the set, whose last crossing is nearest to this y, z, py and pz of the
    /// `paper` frame. It is refined on demand, so it need not be in the list.
    pub fn nearest(&self, y_z_py_pz: [f64; 4]) -> Option<Connection> {
        if self.surfaces.is_empty() {
            return self.select(Selector::Near(y_z_py_pz)).ok();
        }
        let solution = self.solution(Selector::Near(y_z_py_pz))?;
        self.describe_fully(&[solution], self.request.scenario.polish, &Progress::default()).ok()?.pop()
    }

    pub(crate) fn planar_count(&self) -> usize {
        self.set.connections.iter().take_while(|connection| connection.planar).count()
    }

    fn index_of(&self, selector: Selector) -> Option<usize> {
        match selector {
            Selector::Closest => self.set.closest(),
            Selector::Highest => self.set.highest(),
            Selector::Planar(index) => {
                let planar: Vec<usize> =
                    (0..self.set.connections.len()).filter(|&i| self.set.connections[i].planar).collect();
                Some(planar[index.checked_rem(planar.len())?])
            }
            Selector::Index(index) => Some(index),
            Selector::Near(target) => self.set.least(|connection| {
                let [_, y, z, _, py, pz] = self.set.frame.to_paper_state(connection.last_crossing);
                [y, z, py, pz].iter().zip(target).map(|(value, wanted)| (value - wanted).powi(2)).sum()
            }),
        }
    }

    pub(crate) fn solution(&self, selector: Selector) -> Option<Solution> {
        let index = self.index_of(selector)?;
        let recovered =
            || self.solutions_of(self.set.connections.get(index..=index)?, &Progress::default()).ok()?.pop();
        let listed = self.solutions.get(index).copied().or_else(recovered)?;
        let Selector::Near([y, z, py, pz]) = selector else { return Some(listed) };
        let local = self.request.system.to_local([0.0, y, z, 0.0, py, pz]);
        let target = [local[1], local[2], local[4], local[5]];
        let offset = |solution: &Solution| solution.offset_from(target);
        // The listed one comes first, so that a planar connection stays exactly planar, polished or not.
        let is_it = offset(&listed) < 1e-9 || (listed.is_planar() && z == 0.0 && pz == 0.0);
        let refined = self
            .surfaces
            .iter()
            .filter(|_| !is_it)
            .filter_map(|surface| surface.nearest(&self.problem, target));
        let candidates = [listed].into_iter().chain(refined).filter(|solution| offset(solution).is_finite());
        candidates.min_by(|a, b| offset(a).total_cmp(&offset(b)))
    }

    /// The few listed connections with a fiber nearest to an orbit's states, and how near, the nearest first.
    pub(crate) fn nearest_to_states(
        &self,
        orbit: &[State],
        progress: &Progress,
    ) -> Result<Vec<(Solution, f64)>> {
        let listed = self.listed(COMPARED, progress)?;
        let distance = |path: Path| {
            let fibers = Side::BOTH.map(|side| path.state_at(path.duration * side as usize as f64));
            let gaps = orbit.iter().flat_map(|state| fibers.map(|fiber| (fiber - state).norm_squared()));
            gaps.fold(f64::INFINITY, f64::min).sqrt() * self.request.system.scale()
        };
        let mut distances: Vec<_> =
            listed.iter().copied().zip(self.problem.paths(&listed).map(distance)).collect();
        distances.sort_by(|a, b| a.1.total_cmp(&b.1));
        distances.truncate(NEAREST);
        Ok(distances)
    }
}
