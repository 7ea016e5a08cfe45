//! Tells whether a connection grazes the section.
//!
//! Its neighbors on one side then cross the section twice more than those on the other. A set has one number of crossings, so
//! it ends there, though the connections go on.

use crate::connection::path::{Path, paths};
use crate::connection::problem::Problem;
use crate::connection::solution::Solution;
use crate::model::to_velocities;

/// A trajectory grazes the section if it turns back this near it, in local units. Newton's method gives out at a tenth of that.
const GRAZING: f64 = 3e-4;
const HALVINGS: usize = 20;

pub(super) fn grazes(problem: &Problem, solution: &Solution) -> bool {
    paths(problem, &[*solution]).any(|path| turning_points(&path).iter().any(|x| x.abs() < GRAZING))
}

/// The values of x at which it stops growing or falling.
fn turning_points(path: &Path) -> Vec<f64> {
    let is_growing = |time: f64| to_velocities(&path.state_at(time))[3] > 0.0;
    let times: Vec<f64> = path.samples(4).into_iter().map(|(time, _)| time).collect();
    let mut points = Vec::new();
    for pair in times.windows(2).filter(|pair| is_growing(pair[0]) != is_growing(pair[1])) {
        let (mut before, mut after) = (pair[0], pair[1]);
        for _ in 0..HALVINGS {
            let middle = 0.5 * (before + after);
            if is_growing(middle) == is_growing(before) {
                before = middle;
            } else {
                after = middle;
            }
        }
        points.push(path.state_at(before).x);
    }
    points
}
