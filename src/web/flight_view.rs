//! Any flight as arrays, for the page to draw and play.
//!
//! It is given in the frame that turns with the bodies, also from the real sky, so that it can be drawn beside the ideal one.

use super::boundary::{Floats, positions};
use super::mission::{Budget, Stretch, stretches};
use crate::ephemeris::{Sky, TimeSystem};
use crate::itinerary::{Column, Description, IdealOrbit, Itinerary, Model, Shadow, ShadowKind};
use crate::model::{State, to_velocities};
use serde::Serialize;
use tsify::Tsify;

/// A burn's arrow is this long, in local units, whatever its size. Chosen by eye, as a third of a halo's height.
const ARROW_LENGTH: f64 = 0.035;
/// No more of a track's states are drawn, and no more of a flight's shadows are listed.
const MOST_STATES: usize = 30_000;
const MOST_SHADOWS: usize = 500;

#[derive(Serialize, Tsify)]
pub struct FlightView {
    /// x, y and z along it.
    curve: Floats,
    /// The nondimensional time at each place. They may begin before 0 and go on past the duration, on the orbits at its ends.
    times: Floats,
    duration: f64,
    burns: Vec<BurnView>,
    story: Vec<String>,
    /// In the real sky, the dates of time 0 and of the duration.
    dates: Option<[String; 2]>,
    charts: Vec<Chart>,
    /// Only a mission has these two.
    budget: Option<Budget>,
    stretches: Vec<Stretch>,
    shadows: Vec<ShadowView>,
    /// That which a track is next to.
    orbit: Option<OrbitView>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct ShadowView {
    /// Or else the Moon hides the craft from the Earth.
    is_eclipse: bool,
    /// On the clock of the flight's view.
    times: [f64; 2],
    /// What it is, when it begins and how long it lasts.
    words: [String; 3],
}

#[derive(Serialize, Tsify)]
struct OrbitView {
    place: String,
    curve: Floats,
}

#[derive(Serialize, Tsify)]
struct BurnView {
    /// The place in the curve of the first point after it.
    index: usize,
    /// x, y and z of the tail and the tip of its arrow.
    arrow: Floats,
    /// Its size in words.
    label: String,
}

/// A quantity at each of a flight's times, and values of it to mark, with their names.
#[derive(Serialize, Tsify)]
struct Chart {
    values: Floats,
    levels: Vec<(String, f64)>,
}

impl FlightView {
    /// One coast, of which nothing more is known.
    pub fn of_curve(curve: Floats, times: Floats, duration: f64) -> Self {
        Self {
            curve,
            times,
            duration,
            burns: Vec::new(),
            story: Vec::new(),
            dates: None,
            charts: Vec::new(),
            budget: None,
            stretches: Vec::new(),
            shadows: Vec::new(),
            orbit: None,
        }
    }

    /// One coast, from its times and local states.
    pub fn of_coast(samples: &[(f64, State)], duration: f64) -> Self {
        Self::of_curve(positions(samples), samples.iter().map(|&(time, _)| time).collect(), duration)
    }

    pub fn new(itinerary: &Itinerary) -> Self {
        let Some(tracked) = &itinerary.description.tracked else { return Self::of_itinerary(itinerary) };
        let view = |IdealOrbit { place, curve }: &IdealOrbit| OrbitView {
            place: place.clone(),
            curve: curve.concat().into_iter().collect(),
        };
        Self { orbit: tracked.orbit.as_ref().map(view), ..Self::of_itinerary(&outlined(itinerary)) }
    }

    fn of_itinerary(itinerary: &Itinerary) -> Self {
        let Itinerary { model, description, .. } = itinerary;
        let mut samples = itinerary.local_coasts().concat();
        let mut duration = itinerary.arrival_time();
        let mut dates = None;
        let mut shadows = Vec::new();
        let (mut speed_unit, mut time_unit) = (1.0, 1.0);
        let mut story = description.story.clone();
        // A real flight's turns at its ends lie on no orbit that is drawn, so they are shown as part of it.
        if let Model::Ephemeris { sky, clock } = model {
            let [start, end] = itinerary.span();
            for (time, _) in &mut samples {
                *time -= start / sky.seconds;
            }
            duration = (end - start) / sky.seconds;
            dates = Some([start, end].map(|seconds| sky.epoch.after(seconds).spell(*clock)));
            shadows = description
                .shadows
                .iter()
                .take(MOST_SHADOWS)
                .map(|shadow| ShadowView::new(shadow, sky, *clock, start))
                .collect();
            time_unit = sky.seconds;
            // The ideal flight beside it says that.
            story.retain(|sentence| Some(sentence) != description.remark.as_ref());
            speed_unit = sky.seconds / sky.km * model.system().scale();
        }

        // Between two orbits that cross, a transfer may take no time, and the player divides by this.
        let duration = duration.max(1e-3);
        let mut burns = Vec::new();
        let mut index = 0;
        for (burn, coast) in itinerary.burns().iter().zip(&itinerary.coasts) {
            index += coast.len();
            let (_, before) = samples[index - 1];
            let (_, after) = samples[index];
            // The direction of a burn that is none would be noise.
            let direction =
                to_velocities(&(after - before)).fixed_rows::<3>(3).try_normalize(1e-7).unwrap_or_default();
            let tip = before.xyz() + direction * ARROW_LENGTH;
            let arrow = before.xyz().iter().chain(&tip).copied().collect();
            burns.push(BurnView {
                index,
                arrow,
                label: model.system().spell_speed(burn.size() * speed_unit),
            });
        }
        let mut charts: Vec<Chart> = (description.columns.iter())
            .map(|column| Chart {
                values: column.values.iter().copied().collect(),
                levels: column.levels.clone(),
            })
            .collect();
        if !description.heights.is_empty() {
            let values = samples.iter().map(|(_, state)| state.z * model.system().scale()).collect();
            charts.push(Chart { values, levels: description.heights.clone() });
        }
        Self {
            burns,
            story,
            dates,
            charts,
            shadows,
            budget: Budget::of(itinerary),
            stretches: stretches(itinerary, time_unit),
            ..Self::of_coast(&samples, duration)
        }
    }
}

impl ShadowView {
    /// The view's clock is at 0 so many seconds from the epoch.
    fn new(shadow: &Shadow, sky: &Sky, clock: TimeSystem, start: f64) -> Self {
        let depth = if shadow.total.is_some() { "total" } else { "partial" };
        let what = match shadow.kind {
            ShadowKind::EarthsShadow => format!("Earth’s shadow, {depth}"),
            ShadowKind::MoonsShadow => format!("Moon’s shadow, {depth}"),
            ShadowKind::OutOfSight => "Behind the Moon".into(),
        };
        Self {
            is_eclipse: shadow.kind != ShadowKind::OutOfSight,
            times: shadow.times.map(|time| (time - start) / sky.seconds),
            words: [what, sky.epoch.after(shadow.times[0]).spell_minute(clock), shadow.spell_duration()],
        }
    }
}

/// A track with as many states as draw it well, and their Jacobi constants as its one column. That counts from its one level,
/// since the page's numbers have only seven digits.
fn outlined(track: &Itinerary) -> Itinerary {
    let model = track.model.clone();
    let mut coasts: Vec<Vec<_>> = track.outline().iter().map(|runs| runs.concat()).collect();
    let stride = coasts.iter().map(Vec::len).sum::<usize>().div_ceil(MOST_STATES);
    for coast in &mut coasts {
        let (last, others) = (coast[coast.len() - 1], &coast[..coast.len() - 1]);
        *coast = others.iter().copied().step_by(stride).chain([last]).collect();
    }
    let jacobi = |&state: &_| model.system().jacobi_of(&model.to_local(state).1);
    let first = jacobi(&coasts[0][0]);
    let values = coasts.iter().flatten().map(|state| jacobi(state) - first).collect();
    let description = Description {
        story: track.description.story.clone(),
        shadows: track.description.shadows.clone(),
        columns: vec![Column {
            name: "jacobi".into(),
            values,
            is_length: false,
            levels: vec![("first".into(), first)],
        }],
        ..Description::default()
    };
    Itinerary { model, coasts, parts: track.parts.clone(), keep_out: track.keep_out, description }
}
