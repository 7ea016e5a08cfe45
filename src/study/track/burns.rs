//! Cuts a flown path at its burns: those that its file gives as one time twice, and those that hide between two states.
//!
//! Each state is flown on to the next. Where that misses the next velocity by far more than it does nearby, the later state is flown
//! back too. If the two flights meet, the craft burned there. If not, the path only jumps.

use crate::error::Result;
use crate::itinerary::outline::{OUTLINE_ANGLE, angle_between, flown_across, thinned};
use crate::itinerary::{Itinerary, Model, TimedState};
use crate::model::{Scales, State};
use crate::progress::{Progress, Stage};
use nalgebra::Vector3;

/// No smaller one is sought.
pub(super) const LEAST_BURN_KM_S: f64 = 2e-5;
/// A gap is held against so many on either side of it.
const NEIGHBORS: usize = 10;
/// A burn is this many times the miss that is usual among those.
const STANDS_OUT: f64 = 4.0;
/// No two models differ by more than this in km/s², and this share of a body's pull. So a long burn is not taken for the usual.
const STRONGEST_UNKNOWN: f64 = 5e-7;
const UNKNOWN_SHARE: f64 = 5e-3;
/// Gaps with burns that follow each other within so many seconds hold one long burn.
const LONGEST_BURN_S: f64 = 3.0 * 3600.0;
/// Two flights meet if they come within this share of how far the burn moves the craft in their time.
const MEETING: f64 = 0.25;
/// Two states of one time are at one place if they are this near, in km.
const SAME_PLACE_KM: f64 = 0.1;

/// Some tools begin a segment up to so many seconds after the last one, so that no time stands twice.
const SAME_TIME_S: f64 = 0.01;
/// A burn lies between two neighboring states if they have this share of it.
const SUDDEN: f64 = 0.9;

pub(super) struct Cut {
    pub coasts: Vec<Vec<TimedState>>,
    /// How many of the burns were found between two states.
    pub estimated: usize,
    pub jumps: usize,
}

/// How a flight from one state misses a later one.
#[derive(Clone, Copy, Default)]
struct Miss {
    speed: f64,
    /// The gap's duration, and more if the craft turns in it, since that magnifies any error.
    exposure: f64,
    /// About how hard the nearer body pulls, in km/s².
    pull: f64,
}

/// Only a path in the real sky is searched between its states, and only if those are not too far apart.
pub(super) fn cut(track: &Itinerary, is_foreign: bool, progress: &Progress) -> Result<Cut> {
    let model = &track.model;
    let mut cut = Cut { coasts: Vec::new(), estimated: 0, jumps: 0 };
    let given = cut.at_repeated_times(model, &track.coasts[0], is_foreign);
    if matches!(model, Model::Circular { .. }) || track.is_too_sparse() {
        return Ok(Cut { coasts: given, ..cut });
    }
    for coast in given {
        let hidden = cut.hidden_burns(model, &coast, progress)?;
        cut.estimated += hidden.len();
        let mut rest = &coast[..];
        let mut current = Vec::new();
        for (time, [before, after]) in hidden {
            current.extend(&rest[..rest.partition_point(|&(own, _)| own < time)]);
            current.push((time, before));
            cut.coasts.push(std::mem::replace(&mut current, vec![(time, after)]));
            rest = &rest[rest.partition_point(|&(own, _)| own <= time)..];
        }
        current.extend(rest);
        cut.coasts.push(current);
    }
    Ok(cut)
}

impl Cut {
    /// In another program's file a time may also stand twice where one segment only follows another.
    fn at_repeated_times(
        &mut self,
        model: &Model,
        states: &[TimedState],
        is_foreign: bool,
    ) -> Vec<Vec<TimedState>> {
        let mut coasts = Vec::new();
        let mut current: Vec<TimedState> = Vec::new();
        for &(mut time, mut state) in states {
            if let [.., (before, _), (last, _)] = current[..]
                && is_foreign
                && time > last
                && time - last < SAME_TIME_S.min(0.01 * (last - before))
            {
                state = model.coast((time, state), last).unwrap_or(state);
                time = last;
            }
            if let Some(&(_, last)) = current.last().filter(|&&(last_time, _)| last_time == time) {
                let [moved, sped] = difference(last, state).map(|change| change.norm());
                if is_foreign && (moved > SAME_PLACE_KM || sped < 0.05 * LEAST_BURN_KM_S) {
                    self.jumps += usize::from(moved > SAME_PLACE_KM);
                    continue;
                }
                coasts.push(std::mem::take(&mut current));
            }
            current.push((time, state));
        }
        coasts.push(current);
        coasts
    }

    /// The time of each, and the states before and after it.
    fn hidden_burns(
        &mut self,
        model: &Model,
        coast: &[TimedState],
        progress: &Progress,
    ) -> Result<Vec<(f64, [[f64; 6]; 2])>> {
        let kept = thinned(model, coast);
        let gaps: Vec<[TimedState; 2]> =
            kept.windows(2).map(|pair| [coast[pair[0]], coast[pair[1]]]).collect();
        let misses = progress.map_batches(Stage::Track, &gaps, Miss::default(), |some, misses| {
            for (&gap, miss) in some.iter().zip(misses) {
                *miss = Miss::of(model, gap).unwrap_or_default();
            }
        })?;

        // Each suspect is its two ends, and the least that a burn between them must be.
        let mut suspects: Vec<([TimedState; 2], f64)> = Vec::new();
        for (index, &[start, end]) in gaps.iter().enumerate() {
            let least = least_burn(&misses, index);
            match suspects.last_mut() {
                _ if misses[index].speed < least => {}
                Some((ends, _)) if ends[1].0 == start.0 && end.0 - ends[0].0 < LONGEST_BURN_S => {
                    ends[1] = end
                }
                _ => suspects.push(([start, end], least)),
            }
        }

        let mut burns = Vec::new();
        for (ends, least) in suspects {
            progress.report(Stage::Track, 1.0)?;
            let Some((time, [before, mut after])) = closest_meeting(model, narrowed(model, coast, ends))
            else {
                continue;
            };
            let [apart, size] = difference(before, after).map(|change| change.norm());
            if apart > MEETING * size * (ends[1].0 - ends[0].0) {
                self.jumps += 1;
            } else if size >= least {
                after[..3].copy_from_slice(&before[..3]);
                burns.push((time, [before, after]));
            }
        }
        Ok(burns)
    }
}

impl Miss {
    fn of(model: &Model, [start, end]: [TimedState; 2]) -> Option<Self> {
        let flown = flown_across(model, [start, end], OUTLINE_ANGLE)?;
        let [_, velocity] = difference(flown[flown.len() - 1].1, end.1);
        let angle: f64 = flown.windows(2).map(|pair| angle_between(model, pair[0], pair[1])).sum();
        let system = model.system();
        let distance_km = Scales::at(&system.field(), &model.to_local(start).1).length
            * system.scale()
            * system.length_km()?;
        let pull = distance_km * model.turning(start).powi(2);
        Some(Self { pull, speed: velocity.norm(), exposure: (end.0 - start.0) * (1.0 + angle) })
    }
}

/// What stands out in one gap, by the median of the misses around it.
fn least_burn(misses: &[Miss], index: usize) -> f64 {
    let around = &misses[index.saturating_sub(NEIGHBORS)..misses.len().min(index + NEIGHBORS + 1)];
    let mut pulls: Vec<f64> =
        around.iter().filter(|miss| miss.exposure > 0.0).map(|miss| miss.speed / miss.exposure).collect();
    pulls.sort_by(f64::total_cmp);
    let usual = pulls.get(pulls.len().saturating_sub(1) / 2).copied().unwrap_or(0.0);
    let Miss { exposure, pull, .. } = misses[index];
    LEAST_BURN_KM_S + (STANDS_OUT * usual).min(STRONGEST_UNKNOWN + UNKNOWN_SHARE * pull) * exposure
}

/// Two neighboring states between some ends, if nearly all of the burn lies between them; and else those ends.
fn narrowed(model: &Model, coast: &[TimedState], ends: [TimedState; 2]) -> [TimedState; 2] {
    let [first, last] = ends.map(|(end, _)| coast.partition_point(|&(time, _)| time < end));
    let speed = |gap: [TimedState; 2]| Miss::of(model, gap).unwrap_or_default().speed;
    let least = SUDDEN * speed(ends);
    coast[first..=last]
        .windows(2)
        .map(|pair| [pair[0], pair[1]])
        .find(|&gap| speed(gap) > least)
        .unwrap_or(ends)
}

/// When the flight from one state and that to a later one are nearest, and their states then.
fn closest_meeting(model: &Model, [start, end]: [TimedState; 2]) -> Option<(f64, [[f64; 6]; 2])> {
    const STEPS: usize = 4;
    /// In seconds. A burn keeps so far from both states, so that it leaves no time twice in a coast.
    const MARGIN: f64 = 1e-3;
    let mut pairs = Vec::new();
    let mut later = end;
    for &(time, state) in flown_across(model, [start, end], OUTLINE_ANGLE)?.iter().rev() {
        later = (time, model.coast(later, time)?);
        pairs.push((time, [state, later.1]));
    }
    let apart = |&(_, [before, after]): &(f64, [[f64; 6]; 2])| difference(before, after)[0].norm();
    let (mut time, mut states) = pairs.into_iter().min_by(|a, b| apart(a).total_cmp(&apart(b)))?;
    for _ in 0..STEPS {
        let [offset, change] = difference(states[0], states[1]);
        let nearest = time - offset.dot(&change) / change.norm_squared();
        let next = (nearest.max(start.0 + MARGIN).min(end.0 - MARGIN) * 1e6).round() / 1e6;
        states = [model.coast((time, states[0]), next)?, model.coast((time, states[1]), next)?];
        time = next;
    }
    Some((time, states))
}

/// In position and in velocity, from the first to the second.
fn difference(first: [f64; 6], second: [f64; 6]) -> [Vector3<f64>; 2] {
    let change = State::from(second) - State::from(first);
    [change.xyz(), change.fixed_rows::<3>(3).into()]
}
