//! Flies any itinerary in the real sky, and says what became of it.
//!
//! The ideal one goes in, with its turns on the orbits at both ends, and is carried to the epoch. If it is no longer the same
//! route there, the answer is why not, with the nearest date at which it is, or for an orbit the turns for which it is.

use super::budget;
use crate::ephemeris::{Bodies, Sky, TypedDate};
use crate::error::{Error, Result};
use crate::itinerary::real_sky::{CorrectedFlight, SkyFailure, carry};
use crate::itinerary::{Description, Itinerary, Model, Turns, shadows};
use crate::keys::Settings;
use crate::progress::{Progress, Stage};
use crate::scenario::{EphemerisFlight, EphemerisQuery};
use crate::text::{counted, quoted};

/// Other dates are tried up to this many days either way. The Moon has then gone round once.
const DAYS_TRIED: i64 = 15;
/// A flight with parking orbits or several legs takes far longer to try.
const DAYS_TRIED_FOR_COURSE: i64 = 3;

/// An ideal itinerary in the model that the settings ask for.
pub(crate) fn in_model(ideal: Itinerary, settings: &Settings, progress: &Progress) -> Result<Itinerary> {
    let Some(query) = settings.sky() else { return Ok(ideal) };
    if ideal.legs().is_empty() {
        return fly(&ideal, query, progress)?.itinerary();
    }
    let turns = settings.text("turns").map_or(1, |_| query.turns);
    let mut mission = fly(&ideal, &EphemerisQuery { turns, ..query.clone() }, progress)?.itinerary()?;
    budget::tell(&mut mission);
    if let Some(longest) = settings.transfer().longest_flight {
        budget::warn_of_long_legs(&mut mission, longest);
    }
    Ok(mission)
}

/// The sky so many days after the query's epoch.
pub(crate) fn sky_of(ideal: &Itinerary, query: &EphemerisQuery, days: i64) -> Result<Sky> {
    let epoch = TypedDate::read(&query.epoch)?.days_later(days).real(query.time_system);
    Ok(Sky::new(Bodies::of(ideal.model.system())?, epoch)?.with_forces(query.forces, query.area_to_mass))
}

pub(crate) fn fly(ideal: &Itinerary, query: &EphemerisQuery, progress: &Progress) -> Result<EphemerisFlight> {
    let sky = sky_of(ideal, query, 0)?;
    let failure = match carry(&sky, ideal) {
        Ok(corrected) => return Ok(describe(ideal, sky, query, corrected)),
        Err(SkyFailure::OutOfSpan) => return Err(query.out_of_span()),
        Err(failure) => failure,
    };
    let (what, advice) = match ideal.description.turns {
        Some(turns) => match most_turns(&sky, ideal, turns, progress)? {
            Some(count) => ("orbit", format!("It can for {}", counted(count, "turn"))),
            None => {
                ("orbit", "Not even one turn can: try another date, or another member of its family".into())
            }
        },
        None => {
            let most = if ideal.description.course.is_some() { DAYS_TRIED_FOR_COURSE } else { DAYS_TRIED };
            let (what, other) =
                if ideal.legs().is_empty() { ("route", "another route") } else { ("mission", "other rows") };
            match nearest_date(ideal, query, most, progress)? {
                Some(date) => (what, format!("The nearest date that works is {date}")),
                None => (what, format!("No date within {most} days works either: try {other}")),
            }
        }
    };
    Err(Error::OutOfReach(format!(
        "at epoch {} this {what} cannot be flown in the real sky: {failure}. {advice}",
        quoted(&query.epoch)
    )))
}

/// The first number of turns that can be flown, when an orbit's are halved again and again.
fn most_turns(sky: &Sky, ideal: &Itinerary, turns: Turns, progress: &Progress) -> Result<Option<usize>> {
    let mut fewer = ideal.clone();
    let mut count = turns.count;
    while count > 1 {
        count /= 2;
        progress.report(Stage::Dates, 1.0 - count as f64 / turns.count as f64)?;
        fewer.description.turns = Some(Turns { count, ..turns });
        if carry(sky, &fewer).is_ok() {
            return Ok(Some(count));
        }
    }
    Ok(None)
}

fn nearest_date(
    ideal: &Itinerary,
    query: &EphemerisQuery,
    most: i64,
    progress: &Progress,
) -> Result<Option<String>> {
    for days in (1..=most).flat_map(|days| [days, -days]) {
        progress.report(Stage::Dates, days.abs() as f64 / most as f64)?;
        let sky = sky_of(ideal, query, days)?;
        if carry(&sky, ideal).is_ok() {
            return Ok(Some(sky.epoch.spell_briefly(query.time_system)));
        }
    }
    Ok(None)
}

fn describe(
    ideal: &Itinerary,
    sky: Sky,
    query: &EphemerisQuery,
    corrected: CorrectedFlight,
) -> EphemerisFlight {
    let Description { name, warnings, remark, .. } = ideal.description.clone();
    let shadows = shadows::find(&sky, &corrected.coasts.concat());
    let mut flown = Itinerary {
        model: Model::Ephemeris { sky, clock: query.time_system },
        coasts: corrected.coasts,
        parts: corrected.parts,
        keep_out: ideal.keep_out,
        description: Description {
            name,
            warnings,
            remark,
            shadows,
            legs: corrected.legs,
            ..Description::default()
        },
    };
    let date = |seconds: f64| sky.epoch.after(seconds).spell(query.time_system);
    let [start, end] = flown.span();
    let burn_dates: Vec<String> = flown.burns().iter().map(|burn| date(burn.time)).collect();
    EphemerisFlight {
        format_version: EphemerisFlight::FORMAT_VERSION,
        center: sky.bodies.center(),
        time_system: query.time_system.to_string(),
        start: date(start),
        departure: date(0.0),
        delta_v_m_s: flown.delta_v_m_s().filter(|_| !burn_dates.is_empty()),
        burn: burn_dates.first().cloned(),
        burn_dates,
        arrival: date(corrected.arrival_time),
        end: date(end),
        turns: query.turns,
        moved_km: corrected.moved_km,
        position_defect_m: corrected.position_defect_m,
        velocity_defect_mm_s: corrected.velocity_defect_mm_s,
        min_distance_km: corrected.min_distance_km,
        crossings: corrected.crossings,
        closest_approaches_km: corrected.passes_km,
        planes: corrected.planes,
        link: query.added_to(ideal, sky.epoch),
        segments: std::mem::take(&mut flown.coasts),
        without_coasts: flown,
    }
}
