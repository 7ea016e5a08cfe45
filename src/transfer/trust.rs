//! The step that lowers a quadratic cost most, within a radius and within linear limits.
//!
//! Limits are held as the step runs into them, and let go when they pull instead of push. With those held, the step is that of a trust
//! region: Nocedal and Wright, Numerical Optimization, sections 4.3 and 16.5.

use super::banded::Free;
use super::limits::{Held, Room};
use super::linear::Linear;
use super::quadratic::{FreeMatrix, Quadratic};
use nalgebra::{DMatrix, Vector3};

/// Limits are taken up or let go at most this often in one step.
const MOST_CHANGES: usize = 8;
/// A step leaves at least this share of a burn.
const LEAST_LEFT: f64 = 0.05;

/// With the rooms that it uses up.
pub(super) fn best_step(linear: &Linear, model: &Quadratic, radius: f64) -> (Free, Vec<usize>) {
    let rooms = &linear.rooms;
    let mut held = Held::of(rooms, linear.reached.iter().copied());
    let mut step = Free::zeros();
    let mut let_go = Vec::new();
    for _ in 0..MOST_CHANGES {
        let (target, shift) = best_while_held(model, &held, linear.equations.freedom(), radius);
        if let Some((share, room)) = first_in_the_way(rooms, &held, &step, &target) {
            step += (target - step) * share;
            if held.add(rooms, room) {
                continue;
            }
            break;
        }
        step = target;
        let prices = held.prices(rooms, model.gradient + model.hessian * step + step * shift);
        let pulling =
            held.rooms.iter().zip(prices).find(|(room, price)| *price < 0.0 && !let_go.contains(*room));
        let Some((&pulling, _)) = pulling else { break };
        let_go.push(pulling);
        held = Held::of(rooms, held.rooms.iter().copied().filter(|&room| room != pulling));
    }
    (step * share_that_keeps_burns(linear, &step), held.rooms)
}

/// A burn's size has a corner at zero, of which the model knows nothing. So a step must leave a little of each.
fn share_that_keeps_burns(linear: &Linear, step: &Free) -> f64 {
    let whole = linear.step(step);
    let share = |(node, burn): (usize, Vector3<f64>)| {
        let left = linear.unknowns.burn_after(&linear.chain, node, &whole).unwrap_or(burn).dot(&burn)
            / burn.norm_squared();
        if left < LEAST_LEFT { (1.0 - LEAST_LEFT) / (1.0 - left) } else { 1.0 }
    };
    linear.burns().map(share).fold(1.0, f64::min)
}

/// The first limit on the way from one step to another, and at what share of that way.
fn first_in_the_way(rooms: &[Room], held: &Held, from: &Free, to: &Free) -> Option<(f64, usize)> {
    let share = |index: usize| {
        let [before, after] = [from, to].map(|step| rooms[index].left + rooms[index].slopes.dot(step));
        (after < before.min(0.0) && !held.rooms.contains(&index))
            .then(|| (before.max(0.0) / (before - after), index))
    };
    (0..rooms.len()).filter_map(share).min_by(|a, b| a.0.total_cmp(&b.0))
}

/// The best step that leaves some limits held, and what had to be added to the curvatures to keep it within the radius.
fn best_while_held(model: &Quadratic, held: &Held, freedom: usize, radius: f64) -> (Free, f64) {
    let spare = (radius * radius - held.nearest.norm_squared()).sqrt();
    if held.rooms.len() >= freedom || !spare.is_normal() {
        return (held.nearest, 0.0);
    }
    // Across the held limits nothing slopes, so any upward curvature keeps the step on them.
    let across: FreeMatrix = held.normals.iter().map(|normal| normal * normal.transpose()).sum();
    let along = FreeMatrix::identity() - across;
    let hessian = if held.rooms.is_empty() { model.hessian } else { along * model.hessian * along + across };
    let eigen = DMatrix::from_fn(freedom, freedom, |row, column| hessian[(row, column)]).symmetric_eigen();
    let gradient = held.along(model.gradient + model.hessian * held.nearest);
    let axis = |index: usize| {
        Free::from_fn(|row, _| if row < freedom { eigen.eigenvectors[(row, index)] } else { 0.0 })
    };
    let slopes: Vec<f64> = (0..freedom).map(|index| axis(index).dot(&gradient)).collect();

    let shift = least_shift(&slopes, eigen.eigenvalues.as_slice(), spare);
    let downhill = |index: usize| axis(index) * (-slopes[index] / (eigen.eigenvalues[index] + shift));
    (held.nearest + held.along((0..freedom).map(downhill).sum()), shift)
}

/// The least that makes all curvatures positive, and Newton's step hardly longer than the radius.
fn least_shift(slopes: &[f64], curvatures: &[f64], radius: f64) -> f64 {
    let pairs = || slopes.iter().zip(curvatures);
    // With less, the step along one axis alone would be too long.
    let mut shift = pairs().map(|(slope, curvature)| slope.abs() / radius - curvature).fold(0.0, f64::max);
    shift += 1e-12 * shift + 1e-15;
    for _ in 0..10 {
        let parts = || pairs().map(|(slope, curvature)| (slope / (curvature + shift), curvature + shift));
        let length = parts().map(|(part, _)| part * part).sum::<f64>().sqrt();
        if length <= 1.02 * radius {
            break;
        }
        // Newton's method for 1/length, which is nearly linear in the shift.
        let steepness: f64 = parts().map(|(part, curvature)| part * part / curvature).sum();
        shift += length * length / steepness * (length - radius) / radius;
    }
    shift
}
