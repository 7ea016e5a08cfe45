//! How far connections may be from true ones.
//!
//! A connection meets its equations to the tolerance, but with series the equations themselves are cut off at some
//! order. So a few connections are solved for again with fewer orders, and how far they move tells what the missing
//! orders would do. All other connections get their estimates from those probes, by interpolation.

use super::guess::{Effort, Guess};
use super::min_norm::{linearized, shortest_solution};
use super::newton::Converged;
use super::problem::Problem;
use super::solution::Solution;
use super::unknowns::{Defect, Unknowns};
use crate::error::Result;
use crate::model::State;
use crate::progress::{BATCH, Batch, Progress, Stage};

/// The spatial connections that are probed. With the planar ones they fit in one batch.
const PROBES: usize = 32;
/// The orders that are missing may add up to this many times what the last two contribute: near the end of the series'
/// reach, each pair is nearly as large as the one before. With it, the estimates cover every reference's error.
const TAIL: f64 = 30.0;
/// The last two orders may cancel at one place by chance. This share of the last four guards against that.
const GUARD: f64 = 0.25;
/// A change small enough for its effect to be linear, and far above rounding.
const DIFFERENCE_STEP: f64 = 1e-7;

#[derive(Debug, Clone, Copy)]
struct Probe {
    unknowns: Unknowns,
    /// How far the last crossing moves when two orders are dropped, and when four are.
    shift_by_two: f64,
    shift_by_four: f64,
    /// How far the last crossing moves for a unit of residual.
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
        let chosen = spread_out(connections);
        let shorter = [2, 4].map(|dropped| problem.truncated(dropped));
        let probes = progress.quiet().map_batches(Stage::Trace, &chosen, None, |batch, probes| {
            probe(problem, &shorter, batch, probes)
        })?;
        let probes: Vec<Probe> = probes.into_iter().flatten().collect();
        // A few may fail at the edge of a surface. If many do, the shorter series has no such connections.
        let largest_shift = if 4 * probes.len() < 3 * chosen.len() {
            f64::INFINITY
        } else {
            probes.iter().map(|probe| probe.shift_by_two).fold(0.0, f64::max)
        };
        Ok(Self { probes, floor: problem.formulation.tuning().error_floor, largest_shift })
    }

    /// How far a connection's last crossing may be from a true one's, where the local unit of length is `scale`.
    /// It is infinite if nothing is known.
    pub fn estimate(&self, connection: &Solution, scale: f64) -> f64 {
        let upper = above_plane(connection);
        let (mut sum, mut total) = (0.0, 0.0);
        for Probe { unknowns, shift_by_two, shift_by_four, gain } in &self.probes {
            let weight = ((unknowns - upper.unknowns).norm_squared() + 1e-30).powi(-2);
            sum += weight * (TAIL * shift_by_two.max(GUARD * shift_by_four) + gain * connection.residual);
            total += weight;
        }
        if total > 0.0 { self.floor + scale * sum / total } else { f64::INFINITY }
    }
}

fn above_plane(connection: &Solution) -> Solution {
    if connection.last_crossing.z >= 0.0 { *connection } else { connection.mirrored() }
}

/// The planar connections, and then always the spatial one that is farthest from those taken.
fn spread_out(connections: &[Solution]) -> Vec<Solution> {
    let distance = |a: &Solution, b: &Solution| (a.unknowns - b.unknowns).norm_squared();
    let (mut chosen, mut spatial): (Vec<Solution>, Vec<Solution>) =
        connections.iter().partition(|connection| connection.is_planar());
    // A connection and its mirror image have the same error, so all are probed above the plane.
    spatial.sort_by_key(|connection| connection.last_crossing.z >= 0.0);
    for connection in &mut spatial {
        *connection = above_plane(connection);
    }
    let mut gaps: Vec<f64> =
        spatial.iter().map(|a| chosen.iter().map(|b| distance(a, b)).fold(f64::MAX, f64::min)).collect();
    for _ in 0..PROBES.min(spatial.len()) {
        let index = (0..gaps.len()).max_by(|&a, &b| gaps[a].total_cmp(&gaps[b])).unwrap_or(0);
        if gaps[index] == 0.0 {
            break;
        }
        let farthest = spatial[index];
        for (gap, other) in gaps.iter_mut().zip(&spatial) {
            *gap = gap.min(distance(&farthest, other));
        }
        chosen.push(farthest);
    }
    chosen
}

fn probe(problem: &Problem, shorter: &[Problem; 2], batch: &[Solution], probes: &mut [Option<Probe>]) {
    // How each last crossing moves with the two shorter series.
    let mut moves = [[None; 2]; BATCH];
    let mut directions = [[Unknowns::zeros(); 3]; BATCH];
    for (which, shorter) in shorter.iter().enumerate() {
        let guesses = batch.iter().map(|connection| Guess::new(connection.unknowns));
        shorter.refine(guesses, Effort::CORRECT, |i, result| {
            let Ok(found) = result else { return };
            moves[i][which] = Some(found.solution.last_crossing - batch[i].last_crossing);
            if which == 0 {
                directions[i] = telling_directions(&found).unwrap_or_default();
            }
        });
    }

    let rates =
        [0, 1, 2].map(|which| crossing_rates(problem, batch, directions.iter().map(|three| three[which])));
    for (i, probe) in probes.iter_mut().enumerate() {
        let ([Some(a), Some(b), Some(response)], [Some(by_two), by_four]) =
            (rates.each_ref().map(|rates| rates[i]), moves[i])
        else {
            continue;
        };
        // A move along the set only leads to another true connection.
        let (a, b) = (a.normalize(), (b - a * (a.dot(&b) / a.norm_squared())).normalize());
        let off_set = |change: State| (change - a * a.dot(&change) - b * b.dot(&change)).norm();
        *probe = Some(Probe {
            unknowns: batch[i].unknowns,
            shift_by_two: off_set(by_two),
            shift_by_four: off_set(by_four.unwrap_or(by_two)),
            // Each of the six components of the gap may be as large as the residual.
            gain: 6.0_f64.sqrt() * (1.0 + off_set(response)),
        });
    }
}

/// Two directions along the set, and the step that answers the worst defect of unit size.
fn telling_directions(found: &Converged) -> Option<[Unknowns; 3]> {
    let jacobian = found.jacobian?;
    let [a, b] = found.tangent_plane()?;
    let responses = (0..6).map(|row| shortest_solution(linearized(&jacobian, &Defect::ith(row, 1.0))));
    Some([a, b, responses.max_by(|a, b| a.norm().total_cmp(&b.norm()))?])
}

/// How fast each connection's last crossing moves when its unknowns move in its direction.
fn crossing_rates(
    problem: &Problem,
    batch: &[Solution],
    directions: impl Iterator<Item = Unknowns>,
) -> Batch<Option<State>> {
    let moved: Batch<Unknowns> =
        batch.iter().zip(directions).map(|(one, along)| one.unknowns + along * DIFFERENCE_STEP).collect();
    let evaluations = problem.evaluate(&moved, DIFFERENCE_STEP);
    (evaluations.iter().zip(batch))
        .map(|(moved, one)| Some((moved.as_ref().ok()?.last_crossing - one.last_crossing) / DIFFERENCE_STEP))
        .collect()
}
