//! An approach to a parking orbit, made into a chain.
//!
//! Left as it is, its gap would lie at the body, where a miss of a few radii is far beyond first order. So its velocity is changed where
//! it is farthest away, until it has the right periapsis. That change is a burn if one is to spare, and else a small gap.

use super::approaches::{Approach, lever, momentum_miss, sign_change, strides};
use super::chain::{ArcChain, Node};
use super::cutting::along_arc;
use super::local::{velocity_of, with_burn};
use super::precision::Precision;
use super::problem::Problem;
use crate::connection::Side;
use crate::model::{Scales, State};
use crate::orbit::{Parking, Ray};
use nalgebra::{Matrix3, Vector3};

const MOST_STEPS: usize = 5;
/// Homing ends when the angular momentum is right to this share.
const CLOSE_ENOUGH: f64 = 2e-3;
/// Slopes come from changes of this share of the local speed.
const NUDGE: f64 = 1e-5;
/// A change of velocity is no nearer than this to a burn or a gate before it.
const LEAST_COAST: f64 = 0.02;

/// In the true direction of time. `from` is the end that it was thrown from. `None` if it crashes.
pub(super) fn chain(
    problem: &Problem,
    (from, parking): (Side, &Parking),
    approach: &Approach,
    may_burn: bool,
) -> Option<ArcChain> {
    let way = &approach.way;
    let mut coasts: Vec<Node> = way.burns.to_vec();
    if !way.ray.is_on_orbit() {
        let gate = problem.ends[from as usize].gate(way.ray, Precision::Rough).state;
        coasts.insert(0, Node::coasting(gate, way.drift));
    }
    if let Some(fall_time) = approach.fall_time {
        let last = coasts.pop()?;
        coasts.extend(homed(problem, parking, last, fall_time, may_burn)?);
    }
    let (mut nodes, mut end) = (Vec::new(), State::zeros());
    for coast in coasts {
        let (along, state) = along_arc(problem, coast)?;
        nodes.extend(along);
        end = state;
    }
    let on_orbit = parking.nearest(&end);
    let burn = (!parking.is_entry).then(|| velocity_of(&on_orbit) - velocity_of(&end));
    nodes.push(Node { state: on_orbit, burn, duration: 0.0 });
    let chain = ArcChain { rays: [way.ray, Ray::on_orbit(0.0)], nodes };
    Some(if from == Side::Departure { chain } else { chain.turned_around() })
}

/// The coasts that take the place of one which ends at a pass.
fn homed(
    problem: &Problem,
    parking: &Parking,
    coast: Node,
    fall_time: f64,
    may_burn: bool,
) -> Option<Vec<Node>> {
    let rise_time = coast.duration - fall_time;
    if let Some(burn) = coast.burn.filter(|_| rise_time < LEAST_COAST) {
        let (change, duration) = aimed(problem, parking, &coast.state, coast.duration)?;
        return Some(vec![Node {
            state: with_burn(&coast.state, &change),
            burn: Some(burn + change),
            duration,
        }]);
    }
    let rise = Node { duration: rise_time.max(LEAST_COAST), ..coast };
    let (_, top) = along_arc(problem, rise)?;
    let (change, duration) = aimed(problem, parking, &top, coast.duration - rise.duration)?;
    Some(vec![rise, Node { state: with_burn(&top, &change), burn: may_burn.then_some(change), duration }])
}

/// The least change of velocity that puts the pass after about `fall_time` on the parking orbit, by Newton's method; and when that pass is.
fn aimed(
    problem: &Problem,
    parking: &Parking,
    top: &State,
    mut fall_time: f64,
) -> Option<(Vector3<f64>, f64)> {
    let nudge = NUDGE * Scales::at(&problem.field, top).speed();
    let distance = parking.body.distance(top);
    let close_enough = CLOSE_ENOUGH * parking.radius * parking.speed() * lever(parking, distance) / distance;
    let mut change = Vector3::zeros();
    for step in 0..=MOST_STEPS {
        let nudges = [Vector3::zeros(), Vector3::x(), Vector3::y(), Vector3::z()];
        let starts = nudges.map(|along| with_burn(top, &(change + along * nudge)));
        let [own, by_x, by_y, by_z] = passes(problem, parking, starts, fall_time);
        let miss_of = |pass: Option<(f64, State)>| Some(momentum_miss(parking, &parking.body.sees(&pass?.1)));
        let miss = miss_of(own)?;
        fall_time = own?.0;
        if miss.norm() < close_enough || step == MOST_STEPS {
            break;
        }
        // The miss itself turns with the pole. Only its size is to change, unless the pole is fixed.
        let mut slopes = (Matrix3::from_columns(&[miss_of(by_x)?, miss_of(by_y)?, miss_of(by_z)?])
            - Matrix3::from_columns(&[miss; 3]))
            / nudge;
        if !parking.is_flat() {
            slopes = miss * miss.transpose() / miss.norm_squared() * slopes;
        }
        if problem.is_planar() {
            slopes.set_column(2, &Vector3::zeros());
        }
        let normal = slopes * slopes.transpose();
        let damped = normal + Matrix3::identity() * (1e-3 * normal.trace());
        change -= slopes.tr_mul(&damped.cholesky()?.solve(&miss));
    }
    Some((change, fall_time))
}

/// For each start, the time and the state of the pass that is nearest to a time.
fn passes(problem: &Problem, parking: &Parking, starts: [State; 4], time: f64) -> [Option<(f64, State)>; 4] {
    let climb = |state: &State| parking.body.sees(state).climb();
    let mut flights = starts.map(|state| Precision::Rough.flight(state, 1.3 * time));
    let mut last = starts;
    let mut nearest: [Option<(f64, State)>; 4] = [None; 4];
    problem.flow(0.02).fly_observed(&mut flights, &mut |index, step| {
        for stride in strides(step, &parking.body, last[index]) {
            last[index] = stride.states[1];
            if climb(&stride.states[0]) < 0.0 && climb(&stride.states[1]) >= 0.0 {
                let pass = sign_change(&stride, climb);
                if nearest[index].is_none_or(|(other, _)| (pass.0 - time).abs() < (other - time).abs()) {
                    nearest[index] = Some(pass);
                }
            }
        }
    });
    nearest
}
