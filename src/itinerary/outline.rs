//! States that are evenly spread along a flight's turning, however its own are spaced.
//!
//! A track's file may have a state for each second, or for each day. Searching and drawing both want one for each small angle.

use super::flight::Itinerary;
use super::model::{Model, TimedState};
use super::spacing::on_cubic;
use crate::model::State;
use nalgebra::Vector3;

/// In radians of the local motion. A cubic between two states is then good to some meters.
pub(crate) const OUTLINE_ANGLE: f64 = 0.06;
/// A gap of more radians than this, which is twenty turns, is a hole: our forces cannot tell what the craft did in it.
const WIDEST_GAP: f64 = 125.0;
/// A flight whose gaps add up to more radians than this is too sparse to be filled in.
const MOST_MISSING: f64 = 18_000.0;

/// About how far a flight turns between two states, in radians.
pub(crate) fn angle_between(model: &Model, start: TimedState, end: TimedState) -> f64 {
    (end.0 - start.0) * model.turning(start)
}

/// The places of those states of a coast that are needed. The first and the last are among them.
pub(crate) fn thinned(model: &Model, coast: &[TimedState]) -> Vec<usize> {
    let mut kept = vec![0];
    let mut angle = 0.0;
    for (index, pair) in coast.windows(2).enumerate() {
        let step = angle_between(model, pair[0], pair[1]);
        if angle > 0.0 && angle + step > OUTLINE_ANGLE {
            kept.push(index);
            angle = 0.0;
        }
        angle += step;
    }
    kept.extend((coast.len() > 1).then_some(coast.len() - 1));
    kept
}

/// The states from one to a later time, both included, about an `angle` apart. `None` if the craft falls into a body.
pub(crate) fn flown_until(model: &Model, start: TimedState, end: f64, angle: f64) -> Option<Vec<TimedState>> {
    let mut states = vec![start];
    let mut last = start;
    while last.0 < end {
        let steps = ((end - last.0) * model.turning(last) / angle).round();
        let time = if steps > 1.0 { last.0 + (end - last.0) / steps } else { end };
        // So deep in a body that the steps no longer add to the time, it has fallen.
        last = (time, model.coast(last, time).filter(|_| steps < 1e7)?);
        states.push(last);
    }
    Some(states)
}

/// The states from one to the time of the next, unless there is a hole between them.
pub(crate) fn flown_across(
    model: &Model,
    [start, end]: [TimedState; 2],
    angle: f64,
) -> Option<Vec<TimedState>> {
    (angle_between(model, start, end) <= WIDEST_GAP).then(|| flown_until(model, start, end.0, angle))?
}

/// Some states with others in their gaps, about an `angle` apart. Each run ends at a hole. What the flight from one state misses of the next is
/// spread smoothly over their gap.
pub(crate) fn filled(model: &Model, states: &[TimedState], angle: f64) -> Vec<Vec<TimedState>> {
    let mut runs = Vec::new();
    let mut run = vec![states[0]];
    for pair in states.windows(2) {
        let [start, end] = [pair[0], pair[1]];
        if angle_between(model, start, end) > 1.5 * angle {
            match flown_across(model, [start, end], angle) {
                Some(flown) => run.extend(bent_to(&flown, end)),
                None => runs.push(std::mem::take(&mut run)),
            }
        }
        run.push(end);
    }
    runs.push(run);
    runs
}

/// The inner states of a flight, moved along a cubic so that its last would be another.
fn bent_to(flown: &[TimedState], (end, wanted): TimedState) -> impl Iterator<Item = TimedState> {
    let miss = State::from(wanted) - State::from(flown[flown.len() - 1].1);
    let (start, zero) = (flown[0].0, Vector3::zeros());
    let shift =
        move |time| on_cubic([start, end], [zero, miss.xyz()], [zero, miss.fixed_rows::<3>(3).into()], time);
    let moment = 1e-4 * (end - start);
    flown[1..flown.len() - 1].iter().map(move |&(time, state)| {
        let drift = (shift(time + moment) - shift(time - moment)) / (2.0 * moment);
        (time, (State::from(state) + State::from_iterator(shift(time).iter().chain(&drift).copied())).into())
    })
}

impl Itinerary {
    /// Whether its states are so far apart that flying from each to the next would take minutes.
    pub(crate) fn is_too_sparse(&self) -> bool {
        let missing = |pair: &[TimedState]| {
            (angle_between(&self.model, pair[0], pair[1]) - 1.5 * OUTLINE_ANGLE).max(0.0)
        };
        self.coasts.iter().flat_map(|coast| coast.windows(2)).map(missing).sum::<f64>() > MOST_MISSING
    }

    /// For each coast its runs of states, less those that are not needed. Unless it is too sparse, its gaps are [`filled`].
    pub(crate) fn outline(&self) -> Vec<Vec<Vec<TimedState>>> {
        let is_too_sparse = self.is_too_sparse();
        let outline_of = |coast: &Vec<TimedState>| {
            let needed: Vec<TimedState> =
                thinned(&self.model, coast).iter().map(|&index| coast[index]).collect();
            if is_too_sparse { vec![needed] } else { filled(&self.model, &needed, OUTLINE_ANGLE) }
        };
        self.coasts.iter().map(outline_of).collect()
    }
}
