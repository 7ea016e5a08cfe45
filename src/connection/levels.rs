//! Moves connections along their surface until they leave a given torus, reach one, or both.
//!
//! Each end's tori are told apart by one number, their level. Guesses go in, and Newton's method moves each until its levels are
//! met. A guess that does not get there is dropped.

use super::formulation::Care;
use super::guess::{Effort, Guess};
use super::problem::Problem;
use super::side::Side;
use super::solution::Solution;
use super::unknowns::Unknowns;
use crate::error::Result;
use crate::orbit::{Tori, Torus};
use crate::progress::{Progress, Stage};
use nalgebra::{Matrix2, Vector2};

const ITERATIONS: usize = 12;
/// A level is met to this, which at the Moon is 30 m in amplitude at most.
const TOLERANCE: f64 = 5e-7;
/// Between two tori Newton's method goes on to this, about the levels' noise, or until it stalls. A route is then the same however it was found.
const FINE_TOLERANCE: f64 = 1e-9;
/// It has stalled when a step leaves this share of the miss.
const STALLED: f64 = 0.3;
/// After a step this short in the unknowns, which meets the levels to this, the same slopes serve for the next.
const SHORT_STEP: f64 = 3e-3;
const KEEPS_SLOPES: f64 = 1e-5;
/// The longest step from a connection that is next to both levels already.
const NEAR: f64 = 0.05;
/// In the unknowns: the step for a level's slopes, and the distance within which two routes are one.
const PROBE: f64 = 5e-5;
const SAME_ROUTE: f64 = 5e-4;

/// A torus that one end must lie on.
#[derive(Clone, Copy)]
pub(crate) struct Target<'a> {
    pub side: Side,
    pub tori: &'a Tori,
    pub torus: Torus,
}

/// By how much a connection's levels exceed those of one or two targets.
#[derive(Clone, Copy)]
pub(super) struct Excess {
    /// The second is 0 with one target, and either is NaN where its orbit could not be told.
    pub levels: Vector2<f64>,
    /// Whether its orbits are of the targets' families. The two halos' tori share their levels.
    has_families: bool,
}

impl Excess {
    fn is_within(&self, tolerance: f64) -> bool {
        self.levels.iter().all(|level| level.abs() <= tolerance)
    }
}

/// A guess for a route.
#[derive(Clone, Copy)]
pub(super) struct Start {
    pub place: Unknowns,
    /// Two directions along the surface, and the longest step to take.
    pub directions: [Unknowns; 2],
    pub reach: f64,
}

impl Start {
    /// The directions at right angles, and as long as a probe.
    fn probes(&self) -> [Unknowns; 2] {
        let first = self.directions[0].normalize();
        let second = (self.directions[1] - first * first.dot(&self.directions[1])).normalize();
        [first * PROBE, second * PROBE]
    }
}

pub(super) fn excesses(
    problem: &Problem,
    targets: &[Target],
    of: &[Solution],
    care: Care,
    progress: &Progress,
) -> Result<Vec<Excess>> {
    let mut excesses = vec![Excess { levels: Vector2::zeros(), has_families: true }; of.len()];
    for (index, target) in targets.iter().enumerate() {
        let tori = problem.tori_of(target.tori, target.side, of, care, progress)?;
        for (excess, torus) in excesses.iter_mut().zip(tori) {
            excess.levels[index] = torus.map_or(f64::NAN, |torus| torus.level - target.torus.level);
            excess.has_families &= torus.is_some_and(|torus| torus.family == target.torus.family);
        }
    }
    Ok(excesses)
}

/// Those that stay outside the keep-out sphere, each once.
pub(super) fn distinct(problem: &Problem, settled: Vec<Solution>) -> Vec<Solution> {
    let mut routes: Vec<Solution> = Vec::new();
    for route in settled {
        let is_apart = |known: &Solution| (known.unknowns - route.unknowns).norm() > SAME_ROUTE;
        if problem.allows(&route) && routes.iter().all(is_apart) {
            routes.push(route);
        }
    }
    routes
}

/// Settles connections that are next to the levels already.
pub(super) fn settle_near(
    problem: &Problem,
    targets: &[Target],
    near: &[Solution],
    progress: &Progress,
) -> Result<Vec<Solution>> {
    let guesses: Vec<Guess> = near.iter().map(|solution| Guess::new(solution.unknowns)).collect();
    let converged = problem.converge_all(&guesses, progress)?.into_iter().flatten();
    let starts = converged.filter_map(|one| {
        Some(Start { place: one.solution.unknowns, directions: one.tangent_plane()?, reach: NEAR })
    });
    settle(problem, targets, starts.collect(), progress)
}

/// A guess as it is worked on.
#[derive(Clone, Copy)]
struct Attempt {
    start: Start,
    /// How the levels change along its directions, once it is so near that they serve again.
    slopes: Option<Matrix2<f64>>,
    /// By how much it missed its levels before its last step.
    last_miss: f64,
}

/// Newton's method on the levels. Each round corrects every guess, and two probes beside it, which give the slopes.
pub(super) fn settle(
    problem: &Problem,
    targets: &[Target],
    starts: Vec<Start>,
    progress: &Progress,
) -> Result<Vec<Solution>> {
    let mut settled: Vec<Solution> = Vec::new();
    let correct = |places: Vec<Unknowns>| -> Result<Vec<Option<(Solution, Excess)>>> {
        let guess = |&place: &Unknowns| Guess::new(place);
        let mut found = problem.refine_all(&places, guess, Effort::TIGHT, Stage::Refine, progress)?;
        // So near the integrator's limit, noise spoils a try now and then. Those get a second, which asks for less.
        let failed: Vec<usize> = (0..found.len()).filter(|&index| found[index].is_none()).collect();
        let again = problem.refine_all(
            &failed,
            |&index| guess(&places[index]),
            Effort::CORRECT,
            Stage::Refine,
            progress,
        )?;
        for (index, solution) in failed.into_iter().zip(again) {
            found[index] = solution;
        }
        let solutions: Vec<Solution> = found.iter().flatten().copied().collect();
        let mut excesses = excesses(problem, targets, &solutions, Care::Exact, progress)?.into_iter();
        Ok(found.into_iter().map(|solution| Some((solution?, excesses.next()?))).collect())
    };
    let mut attempts: Vec<Attempt> =
        starts.into_iter().map(|start| Attempt { start, slopes: None, last_miss: f64::INFINITY }).collect();
    for iteration in 1..=ITERATIONS {
        let mut open: Vec<(Attempt, Excess)> = Vec::new();
        let found = correct(attempts.iter().map(|attempt| attempt.start.place).collect())?;
        for (mut attempt, found) in attempts.drain(..).zip(found) {
            let Some((solution, excess)) = found else { continue };
            let is_done = targets.len() == 1
                || iteration == ITERATIONS
                || !excess.is_within(STALLED * attempt.last_miss);
            if excess.is_within(if is_done { TOLERANCE } else { FINE_TOLERANCE }) {
                settled.extend(excess.has_families.then_some(solution));
            } else {
                attempt.start.place = solution.unknowns;
                attempt.slopes = attempt.slopes.filter(|_| excess.is_within(KEEPS_SLOPES));
                open.push((attempt, excess));
            }
        }
        let lacking =
            open.iter().filter(|(attempt, _)| attempt.slopes.is_none()).map(|(attempt, _)| attempt.start);
        let mut probed =
            correct(lacking.flat_map(|start| start.probes().map(|probe| start.place + probe)).collect())?
                .into_iter();
        for (mut attempt, excess) in open {
            if attempt.slopes.is_none() {
                let [Some(first), Some(second)] = [probed.next().flatten(), probed.next().flatten()] else {
                    continue;
                };
                attempt.start.directions =
                    [first, second].map(|(solution, _)| solution.unknowns - attempt.start.place);
                attempt.slopes = Some(Matrix2::from_columns(
                    &[first, second].map(|(_, probe)| probe.levels - excess.levels),
                ));
            }
            attempts.extend(step(attempt, &excess, targets.len()));
        }
    }
    Ok(settled)
}

/// Toward where the levels are met; with one target, by the shortest way.
fn step(Attempt { start, slopes, .. }: Attempt, excess: &Excess, targets: usize) -> Option<Attempt> {
    let multiples = match targets {
        1 => slopes?.row(0).transpose() * (-excess.levels.x / slopes?.row(0).norm_squared()),
        _ => slopes?.lu().solve(&-excess.levels)?,
    };
    let change = start.directions[0] * multiples.x + start.directions[1] * multiples.y;
    let start = Start { place: start.place + change.cap_magnitude(start.reach), ..start };
    let slopes = slopes.filter(|_| change.norm() < SHORT_STEP);
    change.norm().is_finite().then_some(Attempt { start, slopes, last_miss: excess.levels.amax() })
}
