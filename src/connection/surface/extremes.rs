//! The best connection on a surface, by any measure: the closest to the small body, the highest, or the nearest to a
//! given one. It is found on the surface itself, not among a sample, so it does not depend on how many were asked for.

use super::descent::{approach, descend, minimize_from};
use super::edge::Edge;
use super::net::Surface;
use super::walker::{Foothold, Landing};
use crate::connection::guess::{Effort, Guess};
use crate::connection::problem::Problem;
use crate::connection::solution::Solution;
use crate::progress::{Progress, Stage};
use nalgebra::{Vector2, Vector4};
use std::cell::Cell;

/// The extremes are placed to this share of the net's spacing. The cost is flat there, so its error is the square.
const PRECISION: f64 = 2e-3;

/// A connection is on the keep-out sphere if it clears it by less than this share: a few km at the Moon.
const ON_KEEP_OUT: f64 = 9e-4;

pub(crate) fn closest(surface: &Surface, problem: &Problem) -> Option<Solution> {
    let least = (1.0 + ON_KEEP_OUT) * problem.legs.flow.keep_out;
    let on_sphere = surface.vertices.iter().find(|vertex| vertex.min_distance <= least).copied();
    on_sphere.or_else(|| {
        minimize_allowed(surface, problem, &|solution| solution.min_distance.max(least), PRECISION)
    })
}

pub(crate) fn highest(surface: &Surface, problem: &Problem) -> Option<Solution> {
    minimize_allowed(surface, problem, &|solution| -solution.max_z, PRECISION)
}

pub(crate) fn quickest(surface: &Surface, problem: &Problem) -> Option<Solution> {
    minimize_allowed(surface, problem, &Solution::time_of_flight, PRECISION)
}

/// A mosaic may lie over itself on the section, so a key is sought from so many vertices, until one comes this near.
const STARTS: usize = 3;
const SAME_KEY: f64 = 1e-8;

/// The connection whose [key](Solution::key) is nearest to the target. A mosaic is also searched from a `hint`, if that is of its piece.
pub(crate) fn nearest(
    surface: &Surface,
    problem: &Problem,
    target: Vector4<f64>,
    hint: &Solution,
) -> Option<Solution> {
    let squared_miss = |solution: &Solution| (solution.key(&problem.legs) - target).norm().powi(2);
    let Some(mosaic) = surface.by_strands() else {
        let start = minimize_allowed(surface, problem, &squared_miss, 0.1)?;
        return Some(toward_key(problem, start, target, &|one| surface.allows(problem, one)));
    };
    let beside = |last: &Foothold, steps: &[Vector2<f64>]| {
        let steps: Vec<_> = steps.iter().map(|&step| (last, step)).collect();
        Some(
            mosaic.walker.step(&steps, &Progress::default()).ok()?.into_iter().map(Landing::inside).collect(),
        )
    };
    let miss = |one: &Foothold| (one.solution.key(&problem.legs) - target, true);
    let mut starts: Vec<&Foothold> = mosaic.footholds.iter().collect();
    starts.sort_by(|a, b| squared_miss(&a.solution).total_cmp(&squared_miss(&b.solution)));
    let mut best = starts.first()?.solution;
    let entered = mosaic.walker.enter(&[*hint], &Progress::default()).ok()?.remove(0).inside();
    for start in entered.iter().filter(|one| mosaic.is_near(one)).chain(starts.into_iter().take(STARTS)) {
        if squared_miss(&best) > SAME_KEY.powi(2) {
            let end = approach(start.clone(), &beside, &miss).solution;
            best = if squared_miss(&end) < squared_miss(&best) { end } else { best };
        }
    }
    Some(best)
}

/// Moves a connection along its set for as long as its key nears the target. The set may be sheared a thousandfold on the section, which
/// Gauss–Newton steps do not mind.
pub(crate) fn toward_key(
    problem: &Problem,
    start: Solution,
    target: Vector4<f64>,
    is_allowed: &dyn Fn(&Solution) -> bool,
) -> Solution {
    let beside = |last: &Solution, steps: &[Vector2<f64>]| {
        let [a, b] = problem.converge(Guess::new(last.unknowns))?.tangent_plane()?;
        let guess =
            |step: &Vector2<f64>| Guess::new(last.unknowns + a * step.x + b * step.y).across(a).across(b);
        problem.refine_all(steps, guess, Effort::TIGHT, Stage::Refine, &Progress::default()).ok()
    };
    approach(start, &beside, &|one| (one.key(&problem.legs) - target, is_allowed(one)))
}

/// The connection at a place in a triangle, given by the weights of its corners.
#[cfg(any(test, target_arch = "wasm32"))]
pub(crate) fn in_triangle(
    surface: &Surface,
    problem: &Problem,
    triangle: usize,
    weights: [f64; 3],
) -> Option<Solution> {
    surface.triangles.get(triangle)?;
    let found = surface.in_triangles(problem, &[(triangle, weights)], &Progress::default()).ok()?[0];
    found.filter(|one| surface.allows(problem, one))
}

/// The connection outside the keep-out sphere at which `cost` is least, to `precision` times the net's spacing.
pub(crate) fn minimize_allowed(
    surface: &Surface,
    problem: &Problem,
    cost: &dyn Fn(&Solution) -> f64,
    precision: f64,
) -> Option<Solution> {
    let cost_if_allowed =
        |solution: &Solution| if surface.allows(problem, solution) { cost(solution) } else { f64::INFINITY };
    minimize(surface, problem, &cost_if_allowed, precision, &|_| {})
}

/// Whether a surface reaches an edge on the way down its `margin`, which is 0 there.
pub(super) fn reaches(
    surface: &Surface,
    problem: &Problem,
    edge: Edge,
    margin: &dyn Fn(&Solution) -> f64,
) -> bool {
    let is_met = Cell::new(false);
    let least = minimize(surface, problem, margin, PRECISION, &|met| is_met.set(is_met.get() || met == edge));
    is_met.get() || least.is_some_and(|least| margin(&least) < 0.0)
}

/// The connection at which `cost` is least, sought from the best vertex to `precision` times the net's spacing. Strands stop
/// at the edges, and tell `meet` of them.
fn minimize(
    surface: &Surface,
    problem: &Problem,
    cost: &dyn Fn(&Solution) -> f64,
    precision: f64,
    meet: &dyn Fn(Edge),
) -> Option<Solution> {
    let start = surface.best_vertex(cost)?;
    let spacing = 0.5 * surface.edge_lengths()[start];
    let Some(mosaic) = surface.by_strands() else {
        return Some(minimize_from(surface.vertices[start], spacing, problem, cost, precision));
    };
    let look_up = |_: &Solution, _, places: &[Vector2<f64>]| {
        let steps: Vec<_> = places.iter().map(|&place| (&mosaic.footholds[start], place)).collect();
        let landings = mosaic.walker.step(&steps, &Progress::default()).unwrap_or_default();
        for landing in &landings {
            if let Landing::Beyond(edge) = landing {
                meet(*edge);
            }
        }
        landings.into_iter().map(|landing| Some(landing.inside()?.solution)).collect()
    };
    Some(descend(
        surface.vertices[start],
        spacing,
        &look_up,
        cost,
        [precision, problem.formulation.tuning().noise],
    ))
}
