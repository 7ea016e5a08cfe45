//! When a flight in the real sky is in a body's shadow, and when the Moon hides it from the Earth.
//!
//! Each is a time in which the gap between two [disks](crate::ephemeris::disks) in the craft's sky is negative. The gap is looked at
//! for each state and at each of its valleys, so that a graze between two states is found too.

use super::model::TimedState;
use super::spacing::on_cubic;
use crate::ephemeris::disks::{Disks, Sphere};
use crate::ephemeris::{Sky, TimeSystem};
use crate::orbit::lowest_between;
use crate::series::univariate::bisect;
use crate::text::grouped;
use nalgebra::Vector3;
use serde::{Deserialize, Serialize};

/// From one state to the next no gap closes by more than this many radians.
const WIDEST_VALLEY: f64 = 0.5;
/// So many halvings find an edge between two states to a millisecond.
const HALVINGS: usize = 26;
/// The total part of an eclipse is sought at so many of its moments.
const LOOKS: usize = 16;

/// What stands between a craft and what.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ShadowKind {
    /// The Earth covers some of the Sun.
    EarthsShadow,
    /// The Moon covers some of the Sun.
    MoonsShadow,
    /// The Moon covers the Earth's center.
    OutOfSight,
}

/// A time in which a craft is eclipsed, or out of the Earth's sight. The bodies are spheres, and light takes no time.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Shadow {
    /// Which of those it is.
    pub kind: ShadowKind,
    /// When it begins and ends, on the flight's clock. It is cut short where the flight begins or ends.
    pub times: [f64; 2],
    /// When an eclipse is total, if it ever is.
    pub total: Option<[f64; 2]>,
    /// In an eclipse, the least share of the Sun's disk that is in sight.
    pub least_sunlight: Option<f64>,
}

impl Shadow {
    fn seconds(&self) -> f64 {
        self.times[1] - self.times[0]
    }

    /// Such as `3.9 min` or `2 h 05 min`.
    pub(crate) fn spell_duration(&self) -> String {
        let minutes = self.seconds() / 60.0;
        match minutes.round() as usize {
            ..10 => format!("{minutes:.1} min"),
            whole @ ..60 => format!("{whole} min"),
            whole => format!("{} h {:02} min", grouped(whole / 60), whole % 60),
        }
    }
}

/// Those along some states in km and seconds, which lie close enough for a cubic between each two. They come in the order of their starts.
pub(crate) fn find(sky: &Sky, states: &[TimedState]) -> Vec<Shadow> {
    let mut times: Vec<f64> = states.iter().map(|&(time, _)| time).collect();
    times.dedup();
    let mut shadows = Vec::new();
    for kind in [ShadowKind::EarthsShadow, ShadowKind::MoonsShadow, ShadowKind::OutOfSight] {
        let disks = |time: f64| disks_of(sky, kind, time, place_at(states, time));
        for span in negative_spans(|time| disks(time).outer_gap(), &times) {
            let mut shadow = Shadow { kind, times: span, total: None, least_sunlight: None };
            if kind != ShadowKind::OutOfSight {
                let even: Vec<f64> =
                    (0..=LOOKS).map(|look| span[0] + shadow.seconds() * look as f64 / LOOKS as f64).collect();
                let totals = negative_spans(|time| disks(time).total_gap(), &even);
                shadow.total = totals.first().zip(totals.last()).map(|(first, last)| [first[0], last[1]]);
                let looks = with_valleys(|time| disks(time).outer_gap(), &even);
                shadow.least_sunlight =
                    looks.iter().map(|&(time, _)| disks(time).share_in_sight()).reduce(f64::min);
            }
            shadows.push(shadow);
        }
    }
    shadows.sort_by(|a, b| a.times[0].total_cmp(&b.times[0]));
    shadows
}

fn disks_of(sky: &Sky, kind: ShadowKind, seconds: f64, craft: Vector3<f64>) -> Disks {
    let places = sky.places(seconds / sky.seconds);
    let (sun, [earth, moon]) = (places.sun_from(craft), places.bodies_from(craft));
    match kind {
        ShadowKind::EarthsShadow => Disks::new(&sun, &earth),
        ShadowKind::MoonsShadow => Disks::new(&sun, &moon),
        ShadowKind::OutOfSight => Disks::new(&Sphere { radius: 0.0, ..earth }, &moon),
    }
}

/// On the cubic that has the positions and the velocities of the states before and after a time.
fn place_at(states: &[TimedState], time: f64) -> Vector3<f64> {
    let next = states.partition_point(|&(own, _)| own <= time);
    let (start, before) = states[next.saturating_sub(1)];
    let part = |state: &[f64; 6], first: usize| Vector3::from_column_slice(&state[first..first + 3]);
    let Some(&(end, after)) = states.get(next).filter(|_| next > 0) else { return part(&before, 0) };
    on_cubic([start, end], [part(&before, 0), part(&after, 0)], [part(&before, 3), part(&after, 3)], time)
}

/// The times with a gap's values, and among them the floor of each valley that may reach zero.
fn with_valleys(gap: impl Fn(f64) -> f64, times: &[f64]) -> Vec<(f64, f64)> {
    let mut looks: Vec<(f64, f64)> = times.iter().map(|&time| (time, gap(time))).collect();
    for index in 0..times.len() {
        let [before, here, after] =
            [index.saturating_sub(1), index, (index + 1).min(times.len() - 1)].map(|at| looks[at]);
        if here.1 < WIDEST_VALLEY && here.1 <= before.1 && here.1 <= after.1 {
            let floor = lowest_between(&gap, before.0, after.0, 1e-5);
            looks.push((floor, gap(floor)));
        }
    }
    looks.sort_by(|a, b| a.0.total_cmp(&b.0));
    looks
}

fn negative_spans(gap: impl Fn(f64) -> f64, times: &[f64]) -> Vec<[f64; 2]> {
    let looks = with_valleys(&gap, times);
    let mut edges = Vec::new();
    edges.extend(looks.first().filter(|&&(_, value)| value < 0.0).map(|&(time, _)| time));
    for pair in looks.windows(2).filter(|pair| (pair[0].1 < 0.0) != (pair[1].1 < 0.0)) {
        let [_, past] =
            bisect([pair[0].0, pair[1].0], HALVINGS, |time| (gap(time) < 0.0) == (pair[1].1 < 0.0));
        edges.push(past);
    }
    edges.extend(looks.last().filter(|&&(_, value)| value < 0.0).map(|&(time, _)| time));
    edges.as_chunks().0.iter().copied().filter(|[start, end]| start < end).collect()
}

/// A sentence for each kind that a flight meets, or one that it meets none.
pub(crate) fn tell(shadows: &[Shadow], sky: &Sky, clock: TimeSystem) -> String {
    let how_often = |kind: ShadowKind| {
        let own: Vec<&Shadow> = shadows.iter().filter(|shadow| shadow.kind == kind).collect();
        let longest = own.iter().max_by(|a, b| a.seconds().total_cmp(&b.seconds()))?;
        let count = match own.len() {
            1 => "once, for".into(),
            count => format!("{} times, at longest for", grouped(count)),
        };
        Some(format!(
            "{count} {} from {}",
            longest.spell_duration(),
            sky.epoch.after(longest.times[0]).spell_minute(clock)
        ))
    };
    let mut sentences: Vec<String> = [(ShadowKind::EarthsShadow, "Earth"), (ShadowKind::MoonsShadow, "Moon")]
        .into_iter()
        .filter_map(|(kind, body)| Some(format!("It is in the {body}'s shadow {}.", how_often(kind)?)))
        .collect();
    if sentences.is_empty() {
        sentences.push("It meets no eclipse.".into());
    }
    sentences.push(match how_often(ShadowKind::OutOfSight) {
        Some(how_often) => format!("The Moon hides it from the Earth {how_often}."),
        None => "The Moon never hides it from the Earth.".into(),
    });
    sentences.join(" ")
}
