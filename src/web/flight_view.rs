//! Any flight as arrays, for the page to draw and play.
//!
//! It is given in the frame that turns with the bodies, also from the real sky, so that it can be drawn beside the ideal one.

use super::boundary::{Floats, positions};
use super::mission::{Budget, Stretch, stretches};
use crate::itinerary::{Itinerary, Model};
use crate::model::{State, to_velocities};
use serde::Serialize;
use tsify::Tsify;

/// A burn's arrow is this long, in local units, whatever its size. Chosen by eye, as a third of a halo's height.
const ARROW_LENGTH: f64 = 0.035;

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
        }
    }

    /// One coast, from its times and local states.
    pub fn of_coast(samples: &[(f64, State)], duration: f64) -> Self {
        Self::of_curve(positions(samples), samples.iter().map(|&(time, _)| time).collect(), duration)
    }

    pub fn new(itinerary: &Itinerary) -> Self {
        let Itinerary { model, description, .. } = itinerary;
        let mut samples = itinerary.local_coasts().concat();
        let mut duration = itinerary.arrival_time();
        let mut dates = None;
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
            budget: Budget::of(itinerary),
            stretches: stretches(itinerary, time_unit),
            ..Self::of_coast(&samples, duration)
        }
    }
}
