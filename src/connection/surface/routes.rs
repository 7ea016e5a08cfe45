//! The connections of a surface that leave a given torus, reach one, or both.
//!
//! Each end's tori are told apart by one number, their level. One level cuts the surface in curves, and two in points.
//! Guesses come from the triangles of the net in which the levels are crossed, and Newton's method then moves each along
//! the surface until they are met. A guess that does not get there is dropped.

use super::net::Surface;
use crate::connection::formulation::Care;
use crate::connection::guess::{Effort, Guess};
use crate::connection::problem::Problem;
use crate::connection::side::Side;
use crate::connection::solution::Solution;
use crate::connection::unknowns::Unknowns;
use crate::error::Result;
use crate::orbit::{Tori, Torus};
use crate::progress::{Progress, Stage};
use nalgebra::{Matrix2, Vector2};

/// A point this far outside a triangle, in its own coordinates, is still tried: levels are not linear on it.
const OVERLAP: f64 = 0.4;
const ITERATIONS: usize = 12;
/// A level is met to this, which at the Moon is 30 m in amplitude at most.
const TOLERANCE: f64 = 5e-7;
/// In the unknowns: the step for a level's slopes, and the distance within which two routes are one.
const PROBE: f64 = 2e-4;
const SAME_ROUTE: f64 = 5e-4;
/// The curves of one torus are sampled at no more places than this, or where connections are costly than this.
const SAMPLES: usize = 800;
const COSTLY_SAMPLES: usize = 160;

/// A torus that one end must lie on.
#[derive(Clone, Copy)]
pub(crate) struct Target<'a> {
    pub side: Side,
    pub tori: &'a Tori,
    pub torus: Torus,
}

/// By how much a connection's levels exceed those of one or two targets.
#[derive(Clone, Copy)]
struct Excess {
    /// The second is 0 with one target, and either is NaN where its orbit could not be told.
    levels: Vector2<f64>,
    /// Whether its orbits are of the targets' families. The two halos' tori share their levels.
    has_families: bool,
}

/// A guess for a route.
#[derive(Clone, Copy)]
struct Start {
    place: Unknowns,
    /// Two directions along the surface, and the longest step to take.
    directions: [Unknowns; 2],
    reach: f64,
}

impl Start {
    fn in_triangle(surface: &Surface, corners: &[usize; 3], weights: [f64; 3]) -> Self {
        let [a, b, c] = corners.map(|corner| surface.vertices[corner].unknowns);
        let reach = (b - a).norm().max((c - a).norm());
        Self { place: surface.blend(corners, weights), directions: [b - a, c - a], reach }
    }

    /// The directions at right angles, and as long as a probe.
    fn probes(&self) -> [Unknowns; 2] {
        let first = self.directions[0].normalize();
        let second = (self.directions[1] - first * first.dot(&self.directions[1])).normalize();
        [first * PROBE, second * PROBE]
    }
}

/// For two targets, every connection between them; for one, a connection wherever its curve crosses the net.
pub(crate) fn routes(
    surface: &Surface,
    problem: &Problem,
    targets: &[Target],
    progress: &Progress,
) -> Result<Vec<Solution>> {
    let mut net = surface.clone();
    if let Some(sphere) = &surface.sphere
        && let Some(finer) = sphere.doubled(problem, progress)?
    {
        (net.vertices, net.triangles) = finer.triangulated();
    }
    let excesses = excesses(problem, targets, &net.vertices, Care::Quick, progress)?;
    let levels: Vec<Vector2<f64>> = excesses.iter().map(|excess| excess.levels).collect();
    let mut starts =
        if targets.len() == 2 { where_both_cross(&net, &levels) } else { where_one_crosses(&net, &levels) };
    if targets.len() == 1 {
        let most = if problem.formulation.tuning().is_costly { COSTLY_SAMPLES } else { SAMPLES };
        starts = starts.iter().step_by(starts.len().div_ceil(most).max(1)).copied().collect();
    }
    for target in 0..targets.len() {
        starts.extend(around_peaks(&net, &levels.iter().map(|both| both[target]).collect::<Vec<_>>()));
    }

    let mut routes: Vec<Solution> = Vec::new();
    for route in settle(problem, targets, starts, progress)? {
        let is_apart = |known: &Solution| (known.unknowns - route.unknowns).norm() > SAME_ROUTE;
        if problem.allows(&route) && routes.iter().all(is_apart) {
            routes.push(route);
        }
    }
    Ok(routes)
}

fn excesses(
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

fn where_one_crosses(net: &Surface, levels: &[Vector2<f64>]) -> Vec<Start> {
    let mut starts = Vec::new();
    for &[a, b, c] in &net.triangles {
        // Each edge is taken from the triangle in which the level rises along it.
        for corners in [[a, b, c], [b, c, a], [c, a, b]] {
            let (from, to) = (levels[corners[0]].x, levels[corners[1]].x);
            if from < 0.0 && to > 0.0 {
                let share = from / (from - to);
                starts.push(Start::in_triangle(net, &corners, [1.0 - share, share, 0.0]));
            }
        }
    }
    starts
}

fn where_both_cross(net: &Surface, levels: &[Vector2<f64>]) -> Vec<Start> {
    let mut starts = Vec::new();
    for corners in &net.triangles {
        let [a, b, c] = corners.map(|corner| levels[corner]);
        let (low, high) = (a.inf(&b).inf(&c), a.sup(&b).sup(&c));
        let margin = (high - low) * OVERLAP;
        if (low - margin).max() <= 0.0 && (high + margin).min() >= 0.0 {
            // Where the two levels run almost together, their linear crossing says little.
            let crossing = Matrix2::from_columns(&[b - a, c - a]).try_inverse().map(|inverse| inverse * -a);
            let near = crossing.filter(|w| w.min() >= -OVERLAP && w.sum() <= 1.0 + OVERLAP);
            let within = near.unwrap_or(Vector2::repeat(1.0 / 3.0));
            starts.push(Start::in_triangle(net, corners, [1.0 - within.sum(), within.x, within.y]));
        }
    }
    starts
}

/// A torus close to a periodic orbit has its routes in a small loop around that orbit's own, which may lie between the
/// vertices. So guesses are also put around each vertex that comes nearer to the level than its neighbors, and near enough.
fn around_peaks(net: &Surface, levels: &[f64]) -> Vec<Start> {
    let (mut is_peak, mut slope) = (vec![true; levels.len()], vec![0.0_f64; levels.len()]);
    for &[a, b, c] in &net.triangles {
        for [here, there] in [[a, b], [b, a], [b, c], [c, b], [c, a], [a, c]] {
            is_peak[here] &= levels[here].abs() <= levels[there].abs() && levels[here] * levels[there] > 0.0;
            slope[here] = slope[here].max((levels[here] - levels[there]).abs());
        }
    }
    let is_near = |&corner: &usize| is_peak[corner] && levels[corner].abs() < 2.0 * slope[corner];
    let around = net.triangles.iter().filter(|corners| corners.iter().any(is_near));
    let within = [[0.6, 0.2, 0.2], [0.2, 0.6, 0.2], [0.2, 0.2, 0.6]];
    around.flat_map(|corners| within.map(|weights| Start::in_triangle(net, corners, weights))).collect()
}

/// Newton's method on the levels. Each round corrects every guess and two probes beside it, which give the slopes.
fn settle(
    problem: &Problem,
    targets: &[Target],
    mut starts: Vec<Start>,
    progress: &Progress,
) -> Result<Vec<Solution>> {
    let mut settled: Vec<Solution> = Vec::new();
    let correct = |places: Vec<Unknowns>| -> Result<Vec<Option<(Solution, Excess)>>> {
        let guess = |&place: &Unknowns| Guess::new(place);
        let found = problem.refine_all(&places, guess, Effort::TIGHT, Stage::Refine, progress)?;
        let solutions: Vec<Solution> = found.iter().flatten().copied().collect();
        let mut excesses = excesses(problem, targets, &solutions, Care::Exact, progress)?.into_iter();
        Ok(found.into_iter().map(|solution| Some((solution?, excesses.next()?))).collect())
    };
    for _ in 0..ITERATIONS {
        let mut open: Vec<(Start, Excess)> = Vec::new();
        for (start, found) in starts.iter().zip(correct(starts.iter().map(|start| start.place).collect())?) {
            match found {
                Some((solution, excess)) if excess.levels.iter().all(|level| level.abs() <= TOLERANCE) => {
                    settled.extend(excess.has_families.then_some(solution))
                }
                Some((solution, excess)) => open.push((Start { place: solution.unknowns, ..*start }, excess)),
                None => {}
            }
        }
        let beside = open.iter().flat_map(|(start, _)| start.probes().map(|probe| start.place + probe));
        let probed = correct(beside.collect())?;
        starts.clear();
        for ((start, excess), probes) in open.iter().zip(probed.as_chunks().0) {
            if let [Some(first), Some(second)] = *probes {
                starts.extend(step(start, excess, [first, second], targets.len()));
            }
        }
    }
    Ok(settled)
}

/// Toward where the levels are met; with one target, by the shortest way.
fn step(from: &Start, excess: &Excess, probes: [(Solution, Excess); 2], targets: usize) -> Option<Start> {
    let directions = probes.map(|(solution, _)| solution.unknowns - from.place);
    let slopes = Matrix2::from_columns(&probes.map(|(_, probe)| probe.levels - excess.levels));
    let multiples = match targets {
        1 => slopes.row(0).transpose() * (-excess.levels.x / slopes.row(0).norm_squared()),
        _ => slopes.lu().solve(&-excess.levels)?,
    };
    let change = directions[0] * multiples.x + directions[1] * multiples.y;
    let place = from.place + change.cap_magnitude(from.reach);
    change.norm().is_finite().then_some(Start { place, directions, ..*from })
}
