//! Finds the periodic orbit that a state lies on, however it was rounded and whatever period came with it.
//!
//! A state goes in, with a period if there is one. That period is only the first guess: the others are the times at which the
//! state's future and its past nearly meet. The orbit that is nearest comes out, with its least period. All is in local units.

use super::closed::{ClosedOrbit, MOST_TURNS, boundless, lowest_between};
use super::corrector;
use crate::flow::{Flight, Flow, Outcome, Tangents};
use crate::model::{Field, State};

/// No period is sought past this, about three of the Moon's months.
pub(crate) const LONGEST_PERIOD: f64 = 20.0;
/// In a shorter time any state is back where it began. An orbit that skims the Moon takes 0.017.
const SHORTEST_PERIOD: f64 = 1e-4;
/// No orbit of any system has a larger position or momentum, and with far larger ones the integrator's steps would shrink to nothing.
const LARGEST_COMPONENT: f64 = 1e5;
/// The most that a state is moved to close it: ten times the rounding of three decimals for the Moon.
const LARGEST_CORRECTION: f64 = 5e-3;
/// No orbit around L1 or L2 takes longer than this, or goes farther from the small body.
const USUAL_PERIOD: f64 = 8.0;
const USUAL_DISTANCE: f64 = 0.5;
/// Orbits that do lie so close together that almost any state is near one. Without its period, the state must meet itself this
/// closely before it is corrected.
const UNUSUAL_GAP: f64 = 1e-3;
/// A state that is back within this after its period is on an orbit as it is. JPL's are back within 1e-9.
const CLOSED: f64 = 1e-8;
/// Corrections that are within this factor of each other may both be rounding.
const AS_NEAR: f64 = 3.0;
/// A corrected orbit that is back within this before its period is over has made a whole turn.
const BACK_AT_START: f64 = 1e-6;
/// The most turns around a body in a period that is sought. Given many more, any ellipse comes round to its start.
const MOST_TURNS_SOUGHT: f64 = 6.0;
/// The future and the past nearly meet when their gap is under this share of the widest that it has been.
const NEARLY_MEETING: f64 = 0.3;
/// Of those meetings, the first and so many of the closest are tried.
const MEETINGS_TRIED: usize = 3;
const LOOKS_PER_STEP: usize = 8;

/// The periodic orbit through a state, or next to it.
pub(crate) fn recognize(field: Field, state: State, period: Option<f64>) -> Option<ClosedOrbit> {
    if !state.iter().all(|value| value.abs() < LARGEST_COMPONENT) {
        return None;
    }
    let moved = |orbit: &ClosedOrbit| (orbit.state - state).amax();
    let given = period.filter(|&period| (SHORTEST_PERIOD..=LONGEST_PERIOD).contains(&period));
    let as_given = given.and_then(|period| near(field, ClosedOrbit { state, period }));
    if as_given.is_some_and(|orbit| moved(&orbit) <= CLOSED) {
        return as_given;
    }
    let is_usual = |orbit: &ClosedOrbit| {
        orbit.period <= USUAL_PERIOD && orbit.shape(field).distances[1] <= USUAL_DISTANCE
    };
    let mut found: Vec<ClosedOrbit> = as_given.into_iter().collect();
    for meeting in meetings(&boundless(field), state, LONGEST_PERIOD) {
        let orbit = near(field, ClosedOrbit { state, period: meeting.period });
        let orbit = orbit.filter(|orbit| meeting.gap <= UNUSUAL_GAP || is_usual(orbit));
        if orbit.is_some_and(|orbit| moved(&orbit) <= CLOSED) {
            return orbit;
        }
        found.extend(orbit);
    }
    let least_moved = found.iter().map(moved).reduce(f64::min)?;
    found.retain(|orbit| moved(orbit) <= AS_NEAR * least_moved);
    // The same orbit is often found twice, and then the first stands.
    found.into_iter().reduce(|first, later| if later.period < 0.9 * first.period { later } else { first })
}

/// The orbit next to a guess whose period is about right, or about a multiple of that.
pub(crate) fn near(field: Field, guess: ClosedOrbit) -> Option<ClosedOrbit> {
    let corrected = |start: ClosedOrbit| {
        let orbit = corrector::nearest(&boundless(field), start);
        orbit.filter(|orbit| (orbit.state - guess.state).amax() <= LARGEST_CORRECTION)
    };
    // Newton's method cannot close what passes a few kilometers from a point mass, but it may be closed already.
    let orbit = corrected(guess).or_else(|| is_closed(field, &guess).then_some(guess))?;
    match turns_in(field, &orbit) {
        1 => Some(orbit),
        turns => {
            let one_turn = ClosedOrbit { period: orbit.period / turns as f64, ..orbit };
            corrected(one_turn).or(Some(one_turn))
        }
    }
}

/// Whether a state is back where it began after its period, to all the digits that catalogs give.
pub(crate) fn is_closed(field: Field, orbit: &ClosedOrbit) -> bool {
    if orbit.turns_too_often(field) {
        return false;
    }
    let end = boundless(field).flown(Flight::new(orbit.state, orbit.period), Tangents::None);
    end.outcome == Outcome::Elapsed && (end.state - orbit.state).norm() <= CLOSED
}

/// How nearly a state's future and its past meet in a flow's region, within the period of any orbit around L1 or L2. It is far
/// quicker than closing it.
pub(crate) fn least_gap(flow: &Flow, state: State) -> f64 {
    meetings(flow, state, USUAL_PERIOD).iter().map(|meeting| meeting.gap).fold(f64::INFINITY, f64::min)
}

/// How often an orbit is back at its start within its period. A state at rest at a libration point makes one turn.
fn turns_in(field: Field, orbit: &ClosedOrbit) -> usize {
    let flown = orbit.turn(field);
    let is_back = |share: f64| (flown.state_at(share * orbit.period) - orbit.state).norm() <= BACK_AT_START;
    if is_back(1e-3) {
        return 1;
    }
    (2..=MOST_TURNS as usize).rfind(|&turns| is_back(1.0 / turns as f64)).unwrap_or(1)
}

/// A time at which a state's future and its past nearly meet. On a periodic orbit they meet after half a turn.
#[derive(Debug, Clone, Copy)]
struct Meeting {
    /// Twice that time.
    period: f64,
    gap: f64,
}

/// The likeliest meetings, the earliest first.
fn meetings(flow: &Flow, state: State, longest: f64) -> Vec<Meeting> {
    let longest = longest.min(MOST_TURNS_SOUGHT * flow.field.quickest_turn(&state));
    let mut ends = [0.5, -0.5].map(|share| Flight::new(state, share * longest));
    let flown = flow.fly_dense(&mut ends);
    let gap = |time: f64| (flown[0].state_at(time) - flown[1].state_at(-time)).norm();
    // The integrator's steps are short at a close pass, which even looks would step over.
    let horizon = ends[0].time.min(-ends[1].time);
    let looks = flown[0].samples(LOOKS_PER_STEP).take_while(|&(time, _)| time <= horizon);
    let looks: Vec<Meeting> = looks.map(|(time, _)| Meeting { period: 2.0 * time, gap: gap(time) }).collect();

    let mut meetings = Vec::new();
    let mut widest: f64 = 0.0;
    for three in looks.windows(3) {
        let [before, here, after] = [three[0], three[1], three[2]];
        widest = widest.max(before.gap);
        if here.gap < NEARLY_MEETING * widest && here.gap <= before.gap && here.gap < after.gap {
            let time = lowest_between(gap, 0.5 * before.period, 0.5 * after.period, 1.5e-9);
            meetings.push(Meeting { period: 2.0 * time, gap: gap(time) });
        }
    }
    if let Some(later) = meetings.get_mut(1..) {
        later.sort_by(|a, b| a.gap.total_cmp(&b.gap));
    }
    meetings.truncate(1 + MEETINGS_TRIED);
    meetings.sort_by(|a, b| a.period.total_cmp(&b.period));
    meetings
}
