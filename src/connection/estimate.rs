//! How far connections may be from true ones, and whether the series reach this energy at all.

use super::min_norm::shortest_solution;
use super::newton::{Effort, Guess};
use super::shooting::linearized;
use super::{Problem, Solution, Unknowns};
use crate::error::Result;
use crate::model::State;
use crate::progress::{BATCH, Progress, Stage};
use arrayvec::ArrayVec;
use nalgebra::SVector;

/// Spatial connections at which the sensitivities are measured. The rest get them by interpolation.
const PROBES: usize = 32;

/// The orders that are missing may add up to this many times what the last two contribute: near the end of
/// the series' reach, each pair is nearly as large as the one before.
const TAIL: f64 = 30.0;
/// The last two orders may cancel at one place by chance. This share of the two before them guards against that.
const GUARD: f64 = 0.25;
/// What the integrator's own error and rounding may add along a connection, and more.
const FLOOR: f64 = 2e-10;
/// The same without series, where no error is magnified on the way out from a fiber.
const FLOOR_WITHOUT_SERIES: f64 = 2e-11;
/// A change small enough for its effect to be linear.
const NUDGE: f64 = 1e-7;

#[derive(Debug, Clone, Copy)]
struct Probe {
    unknowns: Unknowns,
    /// How far the last crossing moves when two orders are dropped, and when four are.
    shifts: [f64; 2],
    /// How far it moves for a unit of residual.
    gain: f64,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct ErrorModel {
    probes: Vec<Probe>,
    floor: f64,
    /// The farthest that a connection moves on the section when the last two orders are dropped.
    pub largest_shift: f64,
}

impl ErrorModel {
    /// Measures the planar ones of these connections, and some of the rest.
    pub fn new(problem: &Problem, connections: &[Solution], progress: &Progress) -> Result<Self> {
        let (mut chosen, mut spatial): (Vec<&Solution>, Vec<&Solution>) =
            connections.iter().partition(|c| c.is_planar());
        // One of each mirror pair will do. Then always take the one farthest from those taken.
        spatial.retain(|connection| connection.last_crossing.z >= 0.0);
        let mut gaps: Vec<f64> =
            spatial.iter().map(|a| chosen.iter().map(|b| distance(a, b)).fold(f64::MAX, f64::min)).collect();
        for _ in 0..PROBES.min(spatial.len()) {
            let farthest = spatial[(0..gaps.len()).max_by(|&a, &b| gaps[a].total_cmp(&gaps[b])).unwrap_or(0)];
            gaps.iter_mut().zip(&spatial).for_each(|(gap, other)| *gap = gap.min(distance(farthest, other)));
            chosen.push(farthest);
        }

        let shorter = [2, 4].map(|dropped| match problem.necks {
            Some(_) => problem.clone(),
            None => problem.with_ends(|end| end.truncated(dropped)),
        });
        let probes = progress.quiet().map_batches(Stage::Trace, &chosen, None, |batch, probes| {
            probe(problem, &shorter, batch, probes)
        })?;
        let probes: Vec<Probe> = probes.into_iter().flatten().collect();
        // A few may fail at the edge of a surface. If many do, the shorter series has no such connections.
        let largest_shift = if 4 * probes.len() < 3 * chosen.len() {
            f64::INFINITY
        } else {
            probes.iter().map(|probe| probe.shifts[0]).fold(0.0, f64::max)
        };
        let floor = if problem.necks.is_some() { FLOOR_WITHOUT_SERIES } else { FLOOR };
        Ok(Self { probes, floor, largest_shift })
    }

    /// How far a connection's last crossing may be from a true one's, where the local unit of length is `scale`.
    pub fn estimate(&self, connection: &Solution, scale: f64) -> f64 {
        let upper = if connection.last_crossing.z >= 0.0 { *connection } else { connection.mirrored() };
        let (mut sum, mut total) = (0.0, 0.0);
        for Probe { unknowns, shifts: [two, four], gain } in &self.probes {
            let weight = ((unknowns - upper.unknowns).norm_squared() + 1e-30).powi(-2);
            sum += weight * (TAIL * two.max(GUARD * four) + gain * connection.residual);
            total += weight;
        }
        // Without a probe, nothing is known but that the section is about this wide.
        if total > 0.0 { self.floor + scale * sum / total } else { scale }
    }
}

fn distance(a: &Solution, b: &Solution) -> f64 {
    (a.unknowns - b.unknowns).norm_squared()
}

fn probe(problem: &Problem, shorter: &[Problem; 2], batch: &[&Solution], probes: &mut [Option<Probe>]) {
    let guesses = || batch.iter().map(|connection| Guess::new(connection.unknowns));
    let mut moves = [[None; 2]; BATCH];
    // Two directions along the set, and the step that answers the worst defect of unit size.
    let mut directions = [[Unknowns::zeros(); 3]; BATCH];
    for (index, shorter) in shorter.iter().enumerate() {
        shorter.refine(guesses(), Effort::CORRECT, |i, result| {
            let Ok(found) = result else { return };
            moves[i][index] = Some(found.solution.last_crossing - batch[i].last_crossing);
            if let (0, Some(jacobian), Some([a, b])) = (index, found.jacobian, found.tangent_plane()) {
                let responses =
                    (0..6).map(|row| shortest_solution(linearized(&jacobian, &SVector::ith(row, 1.0))));
                directions[i] =
                    [a, b, responses.max_by(|a, b| a.norm().total_cmp(&b.norm())).unwrap_or_default()];
            }
        });
    }

    // How the last crossing moves in each direction.
    let mut rates = [[State::zeros(); 3]; BATCH];
    for which in 0..3 {
        let nudged = batch
            .iter()
            .zip(&directions)
            .map(|(connection, along)| Guess::new(connection.unknowns + along[which] * NUDGE).iterate);
        problem.evaluate(&nudged.collect::<ArrayVec<_, BATCH>>(), false, NUDGE, &mut |i, shot| {
            rates[i][which] = (shot.last_crossing - batch[i].last_crossing) / NUDGE
        });
    }

    for (i, probe) in probes.iter_mut().enumerate() {
        // A move along the set only leads to another true connection.
        let [a, b, response] = rates[i];
        let (a, b) = (a.normalize(), (b - a * (a.dot(&b) / a.norm_squared())).normalize());
        let off_set = |change: State| (change - a * a.dot(&change) - b * b.dot(&change)).norm();
        *probe = moves[i][0].map(|first| Probe {
            unknowns: batch[i].unknowns,
            shifts: [first, moves[i][1].unwrap_or(first)].map(off_set),
            // Each of the six components of the gap may be as large as the residual.
            gain: 6.0_f64.sqrt() * (1.0 + off_set(response)),
        });
    }
}
