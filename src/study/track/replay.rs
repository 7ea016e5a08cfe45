//! Flies a track's first state in our model, with the track's burns, and says how far that misses the track.

use crate::ephemeris::Forces;
use crate::ephemeris::forces::MOST_AREA_TO_MASS;
use crate::error::{Result, require};
use crate::itinerary::outline::{OUTLINE_ANGLE, flown_until, thinned};
use crate::itinerary::{Itinerary, Model, TimedState};
use crate::keys::Settings;
use crate::model::State;
use crate::progress::{Progress, Stage};
use crate::text::amount;
use nalgebra::Vector3;
use serde_json::{Value, json};

/// A flight that is this far off, in km, has left its track. What comes later says more of the orbit's instability than of the forces.
const ASTRAY_KM: f64 = 500.0;
/// The misses' slope by the area to mass is their difference over this, in m²/kg.
const RATIO_STEP: f64 = 1e-3;
const FIT_STEPS: usize = 3;

/// A time of the track, and where the flight then is from it, in km if the system has them.
type Miss = (f64, Vector3<f64>);

/// The sentences of the summary. What the JSON file gains is added to its `fields`.
pub(super) fn tell(
    track: &Itinerary,
    settings: &Settings,
    fields: &mut Value,
    progress: &Progress,
) -> Result<Vec<String>> {
    require!(
        !track.is_too_sparse(),
        "fly needs a path whose states are closer together: ask for a shorter step"
    );
    let query = &settings.values.sky;
    let is_real = matches!(track.model, Model::Ephemeris { .. });
    let is_full = is_real && query.forces == Forces::Full;
    let fitted = (is_full && settings.values.fits_area_to_mass).then(|| fit(track, progress)).transpose()?;
    let ratio = fitted.map_or(query.area_to_mass, |(ratio, _)| ratio);
    let misses = fly(track, query.forces, ratio, f64::INFINITY, progress)?;
    let (end, last) = misses[misses.len() - 1];
    let is_whole = end == track.span()[1];

    let has_km = track.model.system().length_km().is_some();
    let suffix = if has_km { "_km" } else { "" };
    fields[format!("largest_miss{suffix}")] = json!(largest_of(&misses));
    fields[format!("last_miss{suffix}")] = json!(is_whole.then(|| last.norm()));
    if is_real {
        fields["flown_with"] = json!({
            "forces": if is_full { "full" } else { "points" },
            "area_to_mass_m2_kg": is_full.then_some(ratio),
            "is_fitted": fitted.is_some(),
        });
    }

    let model = match (is_real, is_full) {
        (false, _) => "in the circular problem".into(),
        (true, false) => "among three point masses".into(),
        (true, true) if ratio == 0.0 => "with full forces but for sunlight".into(),
        (true, true) => format!("with full forces and {ratio} m²/kg"),
    };
    let subject = if track.coasts.len() > 1 { "its first state, with its burns," } else { "its first state" };
    let mut sentences = vec![format!("Flown {model}, {subject} {}.", outcome(track, &misses))];
    if let Some((_, until)) = fitted {
        let part = if until < track.span()[1] {
            format!(", as far as its state {}", spell_moment(&track.model, until))
        } else {
            String::new()
        };
        sentences
            .push(format!("That ratio was fitted to this same path{part}, so the miss is no prediction."));
        if ratio == 0.0 || ratio == MOST_AREA_TO_MASS {
            sentences
                .push("The fit ended at its limit, so sunlight is not what our forces lack here.".into());
        }
    }
    if is_full {
        let with_points = fly(track, Forces::Points, 0.0, f64::INFINITY, progress)?;
        sentences.push(format!("Among three point masses it {}.", outcome(track, &with_points)));
    } else if is_real {
        sentences.push("Full forces with a fitted area to mass follow a real craft more closely.".into());
    }
    Ok(sentences)
}

/// What a flight does, such as `misses the last state by 1 km`.
fn outcome(track: &Itinerary, misses: &[Miss]) -> String {
    let system = track.model.system();
    let has_km = system.length_km().is_some();
    let length = |miss: f64| match miss {
        _ if !has_km => format!("{miss:.1e}"),
        ..0.1 => format!("{:.1} m", 1e3 * miss),
        _ => format!("{} km", amount(miss)),
    };
    let (end, last) = misses[misses.len() - 1];
    if let Some(&(time, _)) = misses.iter().find(|(_, miss)| has_km && miss.norm() > ASTRAY_KM) {
        let [start, astray] =
            [track.span()[0], time].map(|time| track.model.to_local((time, track.coasts[0][0].1)).0);
        return format!(
            "is {ASTRAY_KM} km off after {}, and then goes its own way",
            system.spell_time(astray - start)
        );
    }
    if end < track.span()[1] {
        return format!("falls into a body, after the path's state {}", spell_moment(&track.model, end));
    }
    let largest = length(largest_of(misses));
    match length(last.norm()) {
        last if last == largest => format!("misses the last state by {last}, and no other by more"),
        last => format!("misses the last state by {last}, and the others by up to {largest}"),
    }
}

fn largest_of(misses: &[Miss]) -> f64 {
    misses.iter().map(|(_, miss)| miss.norm()).fold(0.0, f64::max)
}

/// Such as `on 2030-01-31 12:00` or `after 3.2 days`.
pub(super) fn spell_moment(model: &Model, time: f64) -> String {
    match model {
        Model::Ephemeris { sky, clock } => format!("on {}", sky.epoch.after(time).spell_minute(*clock)),
        Model::Circular { system, .. } => format!("after {}", system.spell_instant(time)),
    }
}

/// The area to mass that makes the squares of the misses least, by Gauss and Newton's method; and the time up to which those count.
fn fit(track: &Itinerary, progress: &Progress) -> Result<(f64, f64)> {
    let mut ratio = 0.0;
    let mut until = 0.0;
    for _ in 0..FIT_STEPS {
        let misses = fly(track, Forces::Full, ratio, ASTRAY_KM, progress)?;
        let others = fly(track, Forces::Full, ratio + RATIO_STEP, ASTRAY_KM, progress)?;
        let (mut along, mut squares) = (0.0, f64::MIN_POSITIVE);
        for ((time, miss), (_, other)) in misses.iter().zip(&others) {
            let slope = (other - miss) / RATIO_STEP;
            along += slope.dot(miss);
            squares += slope.norm_squared();
            until = *time;
        }
        ratio = (ratio - along / squares).clamp(0.0, MOST_AREA_TO_MASS);
    }
    Ok(((ratio * 1e4).round() / 1e4, until))
}

/// The misses from the first state on, until the flight ends, falls into a body or is farther off than the `most`.
fn fly(
    track: &Itinerary,
    forces: Forces,
    area_to_mass: f64,
    most: f64,
    progress: &Progress,
) -> Result<Vec<Miss>> {
    let (model, km) = match track.model.clone() {
        Model::Ephemeris { sky, clock } => {
            (Model::Ephemeris { sky: sky.with_forces(forces, area_to_mass), clock }, 1.0)
        }
        circular => (circular, track.model.system().length_km().unwrap_or(1.0)),
    };
    let [start, end] = track.span();
    let mut burns = track.burns().into_iter();
    let mut craft: TimedState = track.coasts[0][0];
    let mut misses = Vec::new();
    for coast in &track.coasts {
        for index in thinned(&model, coast) {
            let (time, state) = coast[index];
            if misses.len() % 256 == 0 {
                progress.report(Stage::Track, (time - start) / (end - start))?;
            }
            let Some(flown) = flown_until(&model, craft, time, OUTLINE_ANGLE) else { return Ok(misses) };
            craft = flown[flown.len() - 1];
            let miss = (State::from(craft.1) - State::from(state)).xyz() * km;
            misses.push((time, miss));
            if miss.norm() > most {
                return Ok(misses);
            }
        }
        if let Some(burn) = burns.next() {
            craft.1 = (State::from(craft.1) + State::from(burn.after) - State::from(burn.before)).into();
        }
    }
    Ok(misses)
}
