//! The connections of a surface that leave a given torus, reach one, or both.
//!
//! A torus is a level of its end's second integral. One level cuts the surface in curves, and two in points. Guesses come
//! from the triangles of the net in which the levels are crossed, and Newton's method meets the levels together with the
//! equations of a connection.

use super::net::Surface;
use crate::connection::guess::{Effort, Guess};
use crate::connection::problem::Problem;
use crate::connection::series::SeriesEnds;
use crate::connection::side::Side;
use crate::connection::solution::{Solution, merge_duplicates};
use crate::connection::unknowns::{Unknowns, start_of};
use crate::error::Result;
use crate::orbit::{Level, Tori};
use crate::progress::{Progress, Stage};
use crate::series::Coordinates;
use nalgebra::{Matrix2, Vector2};

/// A point this far outside a triangle, in its own coordinates, is still tried: levels are not linear on it.
const OVERLAP: f64 = 0.4;
const ITERATIONS: usize = 12;
/// A level is met to this, which is a few meters in amplitude.
const TOLERANCE: f64 = 1e-9;
/// Where a fiber starts on the plane z = 0, its level is read at this crossing or the next, and jumps by the integral's
/// uncertainty. Iterates then hop around a route there, no farther apart than this, and the last is taken.
const SAME_ROUTE: f64 = 0.01;
const DIFFERENCE_STEP: f64 = 1e-5;

/// A torus that one end must lie on.
#[derive(Clone, Copy)]
pub(crate) struct Target<'a> {
    pub side: Side,
    pub ends: &'a SeriesEnds,
    pub tori: &'a Tori,
    pub level: Level,
}

impl Target<'_> {
    fn levels(&self, places: &[Unknowns], progress: &Progress) -> Result<Vec<Option<Level>>> {
        progress.map_batches(Stage::Orbits, places, None, |batch, levels| {
            let points: Vec<Coordinates> =
                batch.iter().map(|place| self.ends.leg(self.side, place).s).collect();
            levels.copy_from_slice(&self.tori.levels(&points));
        })
    }

    /// How far each place's level is above the target's. A planar connection's is the rim's.
    fn excesses(&self, places: &[Unknowns], progress: &Progress) -> Result<Vec<f64>> {
        let excess = |level: Option<Level>| level.map_or(0.0, |level| level.value) - self.level.value;
        Ok(self.levels(places, progress)?.into_iter().map(excess).collect())
    }
}

/// For two targets, every connection between them; for one, a connection wherever its curve crosses the net.
pub(crate) fn routes(
    surface: &Surface,
    problem: &Problem,
    targets: &[Target],
    progress: &Progress,
) -> Result<Vec<Solution>> {
    let finer =
        surface.sphere.as_ref().map(|sphere| sphere.doubled(problem, progress)).transpose()?.flatten();
    let (vertices, triangles) = finer.map_or_else(
        || (surface.vertices.clone(), surface.triangles.clone()),
        |sphere| sphere.triangulated(),
    );
    let places: Vec<Unknowns> = vertices.iter().map(|vertex| vertex.unknowns).collect();
    let excesses: Vec<Vec<f64>> =
        targets.iter().map(|target| target.excesses(&places, progress)).collect::<Result<_>>()?;

    let mut guesses: Vec<Unknowns> = Vec::new();
    for &[a, b, c] in &triangles {
        if let [first, second] = &excesses[..] {
            let [at_a, at_b, at_c] = [a, b, c].map(|corner| Vector2::new(first[corner], second[corner]));
            let (low, high) = (at_a.inf(&at_b).inf(&at_c), at_a.sup(&at_b).sup(&at_c));
            let margin = (high - low) * OVERLAP;
            if (low - margin).max() <= 0.0 && (high + margin).min() >= 0.0 {
                // Where the two levels run almost together, their linear crossing says little.
                let crossing = Matrix2::from_columns(&[at_b - at_a, at_c - at_a])
                    .try_inverse()
                    .map(|inverse| inverse * -at_a);
                let within = crossing
                    .filter(|w| w.min() >= -OVERLAP && w.sum() <= 1.0 + OVERLAP)
                    .unwrap_or(Vector2::repeat(1.0 / 3.0));
                guesses.push(places[a] * (1.0 - within.sum()) + places[b] * within.x + places[c] * within.y);
            }
        } else if let [excess] = &excesses[..] {
            // Each edge is taken from the triangle in which the level rises along it.
            let edges =
                [[a, b], [b, c], [c, a]].into_iter().filter(|&[i, j]| excess[i] < 0.0 && excess[j] > 0.0);
            guesses
                .extend(edges.map(|[i, j]| places[i].lerp(&places[j], excess[i] / (excess[i] - excess[j]))));
        }
    }
    let mut routes = settle(problem, targets, guesses, progress)?;
    for target in targets.iter().filter(|target| target.level.value < 0.0) {
        let places: Vec<Unknowns> = routes.iter().map(|route| route.unknowns).collect();
        let mut levels = target.levels(&places, progress)?.into_iter();
        routes.retain(|_| {
            levels.next().flatten().is_some_and(|level| level.is_northern == target.level.is_northern)
        });
    }
    routes.retain(|route| problem.allows(route));
    merge_duplicates(&mut routes);
    Ok(routes)
}

/// Newton's method on the shooting equations together with each target's level, linearized afresh each round.
fn settle(
    problem: &Problem,
    targets: &[Target],
    mut places: Vec<Unknowns>,
    progress: &Progress,
) -> Result<Vec<Solution>> {
    let mut settled: Vec<Solution> = Vec::new();
    for iteration in 1..=ITERATIONS {
        let is_last = iteration == ITERATIONS;
        let mut guesses: Vec<Guess> = places.iter().map(|&place| Guess::new(place)).collect();
        let mut is_met = vec![true; places.len()];
        for target in targets {
            let axes: [Unknowns; 4] = std::array::from_fn(|i| Unknowns::ith(start_of(target.side) + i, 1.0));
            let stencil = |place: &Unknowns| {
                [*place].into_iter().chain(axes.map(|axis| place + axis * DIFFERENCE_STEP))
            };
            let excesses = target.excesses(&places.iter().flat_map(stencil).collect::<Vec<_>>(), progress)?;
            for (i, values) in excesses.chunks(5).enumerate() {
                let row: Unknowns =
                    (0..4).map(|k| axes[k] * ((values[k + 1] - values[0]) / DIFFERENCE_STEP)).sum();
                guesses[i] = guesses[i].clone().with_condition(row, row.dot(&places[i]) - values[0]);
                is_met[i] &= values[0].abs() <= if is_last { target.tori.uncertainty() } else { TOLERANCE };
            }
        }
        let found = problem.refine_all(&guesses, Guess::clone, Effort::CORRECT, Stage::Refine, progress)?;
        places.clear();
        for (solution, is_met) in found.into_iter().zip(is_met) {
            if is_met {
                let is_new = |new: &Solution| {
                    !is_last || settled.iter().all(|old| (old.unknowns - new.unknowns).norm() > SAME_ROUTE)
                };
                let new = solution.filter(is_new);
                settled.extend(new)
            } else {
                places.extend(solution.map(|solution| solution.unknowns))
            }
        }
    }
    Ok(settled)
}
