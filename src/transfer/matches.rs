//! The pairs of throws, one from each end, that nearly meet and cost least.
//!
//! Both clouds are halved together again and again, until few states are left in each part. Within a part every pair is tried. A pair's
//! cost is that of its burns, and what it would take to close its gap. So a few thousand throws give millions of guesses.

use super::guess::{Guess, Half};
use super::local::velocity_of;
use super::problem::Problem;
use super::throws::{Cloud, Passed};
use crate::connection::Side;
use crate::model::{Scales, State, from_velocities};
use nalgebra::Vector3;
use std::ops::Range;

/// A part is halved until it has no more pairs than this for each of its states.
const PAIRS_PER_STATE: usize = 60;
/// Where a burn may bridge the velocities, they count this share in choosing how to halve.
const BRIDGED_WEIGHT: f32 = 0.3;
/// Closing a gap is taken to cost this many times its size as a speed. It was set by trial, on `benches/transfers.rs`.
const GAP_PRICE: f32 = 1.3;
/// Two throws are alike if they start within this share of a turn, and drift within this time as long.
const ALIKE_IN_TURN: f64 = 0.06;
const ALIKE_IN_DRIFT: f64 = 0.4;

/// Which pairs are wanted.
pub(super) struct Wanted {
    pub times: Range<f64>,
    /// Whether a third burn takes up the difference of their velocities.
    pub burns_between: bool,
    pub count: usize,
}

#[derive(Clone, Copy)]
struct Pair {
    states: [Passed; 2],
    /// How much longer the departure's throw must coast to pass the other state most closely.
    delay: f32,
    cost: f32,
}

/// The most promising first. No two are alike.
pub(super) fn best(problem: &Problem, clouds: [Cloud; 2], wanted: &Wanted) -> Vec<Guess> {
    let mut states = [&clouds[0].states[..], &clouds[1].states[..]].concat();
    let mut pairs = Vec::new();
    pair_within(problem, &mut states, wanted, &mut pairs);
    pairs.sort_by(|a, b| a.cost.total_cmp(&b.cost));

    let mut guesses: Vec<Guess> = Vec::new();
    for Pair { states, delay, .. } in pairs {
        let half = |end: usize| {
            let whole = clouds[end].throws[states[end].throw as usize];
            let coast = f64::from(states[end].time + [delay, 0.0][end]) - whole.drift;
            Half { throw: whole.throw.map(|(burn, _)| (burn, coast.max(1e-3))), ..whole }
        };
        let guess = Guess { halves: [half(0), half(1)], burns_between: wanted.burns_between };
        if !guesses.iter().any(|other| are_alike(problem, &guess, other)) {
            guesses.push(guess);
        }
        if guesses.len() == wanted.count {
            break;
        }
    }
    guesses
}

/// Whether both leave and arrive at about the same places.
fn are_alike(problem: &Problem, a: &Guess, b: &Guess) -> bool {
    (0..2).all(|end| {
        let (a, b, end) = (a.halves[end], b.halves[end], &problem.ends[end]);
        a.ray.side == b.ray.side
            && end.apart(a.ray.later(a.drift), b.ray.later(b.drift)) < ALIKE_IN_TURN * end.period()
            && (a.drift - b.drift).abs() < ALIKE_IN_DRIFT
    })
}

fn state_of(passed: &Passed) -> State {
    let (position, velocity) = (passed.position.cast::<f64>(), passed.velocity.cast::<f64>());
    from_velocities(&State::new(position.x, position.y, position.z, velocity.x, velocity.y, velocity.z))
}

fn pair_within(problem: &Problem, states: &mut [Passed], wanted: &Wanted, pairs: &mut Vec<Pair>) {
    let leaving = states.iter().filter(|passed| passed.side == Side::Departure).count();
    let arriving = states.len() - leaving;
    if leaving == 0 || arriving == 0 {
        return;
    }
    let middle = state_of(&states[states.len() / 2]);
    let turning = Scales::at(&problem.field, &middle).turning as f32;
    if leaving * arriving <= PAIRS_PER_STATE * states.len() {
        states.sort_unstable_by_key(|passed| (passed.side == Side::Arrival, passed.time.to_bits()));
        pairs.extend(best_pair(problem, states.split_at(leaving), wanted));
        return;
    }
    let weight = if wanted.burns_between { BRIDGED_WEIGHT } else { 1.0 };
    let along = |passed: &Passed, axis: usize| {
        if axis < 3 { passed.position[axis] * turning } else { passed.velocity[axis - 3] * weight }
    };
    let spread = |axis: usize| {
        let some = || states.iter().step_by(states.len().div_ceil(24)).map(|passed| along(passed, axis));
        let mean = some().sum::<f32>() / some().count() as f32;
        some().map(|value| (value - mean).abs()).sum::<f32>()
    };
    let (_, axis) = (0..6)
        .map(|axis| (spread(axis), axis))
        .fold((0.0, 0), |widest, own| if own.0 > widest.0 { own } else { widest });
    let half = states.len() / 2;
    states.select_nth_unstable_by(half, |a, b| along(a, axis).total_cmp(&along(b, axis)));
    let (low, high) = states.split_at_mut(half);
    pair_within(problem, low, wanted, pairs);
    pair_within(problem, high, wanted, pairs);
}

/// The states of each end come by rising time.
fn best_pair(
    problem: &Problem,
    (leaving, arriving): (&[Passed], &[Passed]),
    wanted: &Wanted,
) -> Option<Pair> {
    let times = wanted.times.start as f32..wanted.times.end as f32;
    let mut best: Option<Pair> = None;
    for first in leaving {
        let mut local = None;
        let [earliest, latest] = [times.start, times.end]
            .map(|time| arriving.partition_point(|second| first.time + second.time < time));
        for second in &arriving[earliest..latest] {
            let (burns, to_beat) = (first.cost + second.cost, best.map_or(f32::INFINITY, |pair| pair.cost));
            if burns >= to_beat {
                continue;
            }
            let (turning, pull): (f32, Vector3<f32>) = *local.get_or_insert_with(|| {
                let state = state_of(first);
                (
                    Scales::at(&problem.field, &state).turning as f32,
                    velocity_of(&problem.field.rate(&state)).cast(),
                )
            });
            let (apart, faster) = (second.position - first.position, second.velocity - first.velocity);
            // States are kept about a radian apart.
            let longest = 0.5 / turning;
            let delay = (apart.dot(&first.velocity) / (first.velocity.norm_squared() + 1e-6))
                .clamp(-longest, longest);
            let in_position = (apart - first.velocity * delay).norm_squared() * turning * turning;
            let in_velocity = (faster - pull * delay).norm_squared();
            let cost = if wanted.burns_between {
                burns + in_velocity.sqrt() + GAP_PRICE * in_position.sqrt()
            } else {
                burns + GAP_PRICE * (in_position + in_velocity).sqrt()
            };
            if cost < to_beat {
                best = Some(Pair { states: [*first, *second], delay, cost });
            }
        }
    }
    best
}
