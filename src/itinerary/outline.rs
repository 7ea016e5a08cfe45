//! States that are evenly spread along a flight's turning, however its own are spaced.
//!
//! A track's file may have a state for each second, or for each day. Searching and drawing both want one for each small angle.

use super::flight::Itinerary;
use super::model::{Model, TimedState};

/// In radians of the local motion. A cubic between two states is then good to some meters.
const ANGLE: f64 = 0.06;
/// No more states than this are put into one gap, which is twenty turns.
const MOST_IN_GAP: usize = 2000;
/// A flight that lacks more states than this is too sparse to be filled in.
const MOST_MISSING: f64 = 300_000.0;

/// The places of those states of a coast that are needed. The first and the last are among them.
pub(crate) fn thinned(model: &Model, coast: &[TimedState]) -> Vec<usize> {
    let mut kept = vec![0];
    let mut angle = 0.0;
    for (index, pair) in coast.windows(2).enumerate() {
        let step = (pair[1].0 - pair[0].0) * model.turning(pair[0]);
        if angle > 0.0 && angle + step > ANGLE {
            kept.push(index);
            angle = 0.0;
        }
        angle += step;
    }
    kept.extend((coast.len() > 1).then_some(coast.len() - 1));
    kept
}

/// The states from one to a later time, both included. `None` if the craft falls into a body, or turns too often.
pub(crate) fn flown_until(model: &Model, start: TimedState, end: f64) -> Option<Vec<TimedState>> {
    let mut states = vec![start];
    let mut last = start;
    while last.0 < end {
        let steps = ((end - last.0) * model.turning(last) / ANGLE).round();
        let time = if steps > 1.0 { last.0 + (end - last.0) / steps } else { end };
        last = (time, model.coast(last, time).filter(|_| states.len() < MOST_IN_GAP)?);
        states.push(last);
    }
    Some(states)
}

impl Itinerary {
    /// Whether its states are so far apart that flying from each to the next would take minutes.
    pub(crate) fn is_too_sparse(&self) -> bool {
        let missing = |pair: &[TimedState]| {
            let angle = (pair[1].0 - pair[0].0) * self.model.turning(pair[0]);
            (angle / ANGLE - 1.5).max(0.0)
        };
        self.coasts.iter().flat_map(|coast| coast.windows(2)).map(missing).sum::<f64>() > MOST_MISSING
    }

    /// Its coasts, less the states that are not needed. Unless it is too sparse, each wide gap is filled by flying on into it.
    pub(crate) fn outline(&self) -> Vec<Vec<TimedState>> {
        let fills = !self.is_too_sparse();
        let outline_of = |coast: &Vec<TimedState>| {
            let mut states = vec![coast[0]];
            for pair in thinned(&self.model, coast).windows(2) {
                let [start, end] = [coast[pair[0]], coast[pair[1]]];
                let is_wide = (end.0 - start.0) * self.model.turning(start) > 1.5 * ANGLE;
                if let Some(flown) =
                    (fills && is_wide).then(|| flown_until(&self.model, start, end.0)).flatten()
                {
                    states.extend(&flown[1..flown.len() - 1]);
                }
                states.push(end);
            }
            states
        };
        self.coasts.iter().map(outline_of).collect()
    }
}
