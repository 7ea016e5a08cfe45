//! Tells whether a connection grazes the section.
//!
//! Its neighbors on one side then cross the section twice more than those on the other. A set has one number of crossings, so
//! it ends there, though the connections go on.

use crate::connection::path::{Path, paths};
use crate::connection::problem::Problem;
use crate::connection::solution::Solution;
use crate::model::{State, to_velocities};
use crate::series::univariate::bisect;

/// A trajectory grazes the section if it turns back this near it, in local units. Newton's method gives out at a tenth of that.
const GRAZING: f64 = 3e-4;
/// A trajectory that crosses the section this slowly grazes it: its one crossing is about to become three.
/// Steps creep from half of that.
const SLOWEST_CROSSING: f64 = 2e-3;
const HALVINGS: usize = 20;

pub(super) fn grazes(problem: &Problem, solution: &Solution) -> bool {
    let flow = &problem.legs.flow;
    let axis = flow.section_axis;
    let height = |state: &State| state[axis];
    let speed = |state: &State| to_velocities(state)[3 + axis];
    paths(problem, &[*solution]).any(|path| {
        let turns_near = zeros(&path, speed).into_iter().filter(|state| height(state).abs() < GRAZING);
        let creeps = zeros(&path, height).into_iter().filter(|state| speed(state).abs() < SLOWEST_CROSSING);
        turns_near.chain(creeps).any(|state| flow.has_section_at(state.x))
    })
}

/// The states at which a value changes its sign.
fn zeros(path: &Path, value: impl Fn(&State) -> f64) -> Vec<State> {
    let is_positive = |time: f64| value(&path.state_at(time)) > 0.0;
    let times: Vec<f64> = path.samples(4).into_iter().map(|(time, _)| time).collect();
    let zero = |pair: &[f64]| {
        let ends_positive = is_positive(pair[1]);
        let [before, _] = bisect([pair[0], pair[1]], HALVINGS, |time| is_positive(time) == ends_positive);
        path.state_at(before)
    };
    times.windows(2).filter(|pair| is_positive(pair[0]) != is_positive(pair[1])).map(zero).collect()
}
