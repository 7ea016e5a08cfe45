//! Answers the command `track`: a flown path goes in, and an itinerary comes out that says what the path does.
//!
//! The path is put into its system, and cut at its [`burns`]. It is given its shadows and its [`nearest`] orbit, and may be held
//! against a [`replay`] of its first state.

mod burns;
mod nearest;
mod replay;

use crate::ephemeris::disks::Sphere;
use crate::ephemeris::{Bodies, Center, Date, Forces, Sky, table};
use crate::error::{Error, Result};
use crate::itinerary::{Burn, Column, Description, Itinerary, Model, Part, TimedState, Tracked, shadows};
use crate::keys::Settings;
use crate::model::{Frame, State};
use crate::progress::Progress;
use crate::scenario::{Scenario, extent};
use crate::text::{amount, counted, grouped, listed};
use rayon::prelude::*;
use serde_json::json;

/// A path that is mostly nearer to the Earth than this belongs to the Earth and the Moon. The Sun's points are twice as far.
const MOONS_REACH_KM: f64 = 700_000.0;
/// A state that is deeper in a body than this share of its radius is no spacecraft's.
const DEEPEST: f64 = 0.9;
/// The summary lists so many burns.
const BURNS_TOLD: usize = 6;

/// What a file says of a flight.
#[derive(Debug, Clone)]
pub(crate) struct FlownPath {
    /// The craft's, in plain letters.
    pub name: String,
    pub reckoning: Reckoning,
    /// At least two. Times never fall, and one that stands twice may be a burn.
    pub states: Vec<TimedState>,
    /// That of its link, if this program wrote it.
    pub scenario: Option<Scenario>,
    /// What was changed in reading it.
    pub notes: Vec<String>,
}

/// What the numbers of a path are.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Reckoning {
    /// TDB seconds from an epoch, and km and km/s from a center along the axes of the ICRF.
    Real { epoch: Date, center: Center },
    /// Nondimensional, in the circular problem of its scenario.
    Ideal { frame: Frame },
}

pub(crate) fn itinerary(path: &FlownPath, settings: &Settings, progress: &Progress) -> Result<Itinerary> {
    let scenario = scenario_of(path, settings.scenario())?;
    let mut track = placed(path, &scenario, settings)?;
    let is_too_sparse = track.is_too_sparse();
    let found = burns::cut(&track, path.scenario.is_none(), progress)?;
    track.coasts = found.coasts;
    let outline = unbroken(track.outline());
    let orbit = nearest::find(&scenario, &track.model, &outline.concat(), progress)?;

    let mut story = vec![tell_span(&track, path.states.len())];
    story.extend(path.notes.clone());
    track.description.columns = columns(&track);
    story.push(tell_ranges(&track));
    story.push(
        orbit
            .as_ref()
            .map_or("It is next to no orbit that is known here.".into(), |orbit| orbit.sentence.clone()),
    );
    if is_too_sparse {
        story.push(
            "Its states are too far apart to seek burns or shadows between them: ask for a shorter step."
                .into(),
        );
    } else {
        story.extend(tell_burns(&track, found.estimated, found.jumps));
        if let Model::Ephemeris { sky, clock } = &track.model {
            track.description.shadows = outline.iter().flat_map(|run| shadows::find(sky, run)).collect();
            story.push(shadows::tell(&track.description.shadows, sky, *clock));
        }
        if outline.len() > 1 {
            let gaps = counted(outline.len() - 1, "gap");
            story.push(format!("That leaves out {gaps} too wide to fly across, in which no burn or shadow was sought: ask for a shorter step."));
        }
    }
    let mut fields = json!({
        "model": "track", "name": path.name, "system": track.model.system().key(),
        "nearest_orbit": orbit.as_ref().map(|orbit| &orbit.fields), "estimated_burns": found.estimated,
    });
    if let Model::Ephemeris { sky, clock } = &track.model {
        fields["epoch"] = json!(sky.epoch.spell(*clock));
        fields["time_system"] = json!(clock.to_string());
        fields["burn_dates"] =
            track.burns().iter().map(|burn| sky.epoch.after(burn.time).spell(*clock)).collect();
        if is_too_sparse {
            fields["eclipses"] = json!(null);
            fields["out_of_sight"] = json!(null);
        }
    }
    if settings.values.flies_track {
        story.extend(replay::tell(&track, settings, &mut fields, progress)?);
    }
    fields["message"] = json!(story.join(" "));

    let description = &mut track.description;
    description.comment = "This path was read from another file.".into();
    let ideal_orbit = orbit.and_then(|orbit| orbit.ideal);
    description.tracked = Some(Tracked { frame: settings.scenario().frame, orbit: ideal_orbit });
    description.story = story;
    description.fields = fields;
    Ok(track)
}

/// The runs of all coasts, joined across the burns, so that only the holes part them.
fn unbroken(coasts: Vec<Vec<Vec<TimedState>>>) -> Vec<Vec<TimedState>> {
    let mut runs: Vec<Vec<TimedState>> = Vec::new();
    for mut own in coasts {
        own[0].splice(0..0, runs.pop().unwrap_or_default());
        runs.extend(own);
    }
    runs
}

/// The scenario of a path's system. One in the real sky may be `asked` for in either.
pub(crate) fn scenario_of(path: &FlownPath, asked: &Scenario) -> Result<Scenario> {
    let Reckoning::Real { epoch, center } = path.reckoning else {
        return Ok(path.scenario.clone().unwrap_or_default().of_system());
    };
    let bodies = match Some(asked).filter(|asked| asked.system.is_some()).or(path.scenario.as_ref()) {
        Some(scenario) => Bodies::of(&scenario.system()?)?,
        None => bodies_of(path, epoch, center)?,
    };
    Ok(Scenario {
        system: (bodies == Bodies::SunEarth).then(|| bodies.system().key()),
        ..Scenario::default()
    })
}

/// The path as one coast in its scenario's system.
fn placed(path: &FlownPath, scenario: &Scenario, settings: &Settings) -> Result<Itinerary> {
    let (asked, system) = (settings.scenario(), scenario.system()?);
    let mut warnings = Vec::new();
    if asked.system.is_some() && asked.system.as_deref() != system.name() {
        warnings.push(format!("The system is ignored: this flight is an ideal one of {}.", system.title()));
    }
    let (model, states): (Model, Vec<TimedState>) = match path.reckoning {
        Reckoning::Ideal { frame } => {
            let states =
                path.states.iter().map(|&(time, state)| (time, frame.convert(state, asked.frame))).collect();
            (Model::Circular { system, frame: asked.frame }, states)
        }
        Reckoning::Real { epoch, center } => {
            let (sky, table) =
                (Sky::new(Bodies::of(&system)?, epoch)?.with_forces(Forces::Full, 0.0), table::loaded()?);
            let moved = |&(time, state): &TimedState| {
                (
                    time,
                    (State::from(state)
                        + center.seen_from(sky.bodies.origin(), table, epoch.seconds() + time))
                    .into(),
                )
            };
            (
                Model::Ephemeris { sky, clock: settings.values.sky.time_system },
                path.states.par_iter().map(moved).collect(),
            )
        }
    };
    if let Some(index) = states.par_iter().position_first(|&state| is_in_body(&model, state)) {
        return Err(Error::File(format!(
            "state {} lies deep inside a body, so this is no spacecraft's path",
            index + 1
        )));
    }
    let link = scenario.link();
    let description = Description {
        name: path.name.to_uppercase(),
        link: format!("index.html{link}{}view=track", if link == "#" { "" } else { "&" }),
        heading: format!("{}, in the {} system", path.name, model.system().title()),
        warnings,
        ..Description::default()
    };
    let times = [states[0].0, states[states.len() - 1].0];
    let parts = vec![Part { name: "track".into(), times, is_stay: false }];
    Ok(Itinerary { model, coasts: vec![states], parts, keep_out: 0.0, description })
}

/// By its distance from the Earth at a hundred even times.
fn bodies_of(path: &FlownPath, epoch: Date, center: Center) -> Result<Bodies> {
    let table = table::loaded()?;
    let is_near = |(time, state): &TimedState| {
        let from_earth = State::from(*state) + center.seen_from(Center::Earth, table, epoch.seconds() + time);
        from_earth.xyz().norm() < MOONS_REACH_KM
    };
    let looks = nearest::at_even_times(&path.states, 100);
    Ok(if 2 * looks.iter().filter(|state| is_near(state)).count() >= looks.len() {
        Bodies::EarthMoon
    } else {
        Bodies::SunEarth
    })
}

fn is_in_body(model: &Model, (time, state): TimedState) -> bool {
    match model {
        Model::Ephemeris { sky, .. } => {
            let (places, craft) = (sky.places(time / sky.seconds), State::from(state).xyz());
            let is_inside = |body: &Sphere| body.place.norm() < DEEPEST * body.radius;
            places.bodies_from(craft).iter().any(is_inside) || is_inside(&places.sun_from(craft))
        }
        // An ideal flight may pass through a body, but not through its very center.
        Model::Circular { .. } => !(0.0..1e8).contains(&model.turning((time, state))),
    }
}

/// The Jacobi constant, and the distance from the center of the small body.
fn columns(track: &Itinerary) -> Vec<Column> {
    let (model, system) = (&track.model, track.model.system());
    let both = |&(time, state): &TimedState| {
        let (_, local) = model.to_local((time, state));
        let distance = match model {
            Model::Ephemeris { .. } => State::from(state).xyz().norm(),
            Model::Circular { .. } => local.xyz().norm() * system.scale() * system.length_km().unwrap_or(1.0),
        };
        (system.jacobi_of(&local), distance)
    };
    let (jacobi, distance) = track.coasts.par_iter().flatten().map(both).unzip();
    let column =
        |name: &str, values| Column { name: name.into(), values, is_length: false, levels: Vec::new() };
    vec![
        column("jacobi", jacobi),
        column(if system.length_km().is_some() { "distance_km" } else { "distance" }, distance),
    ]
}

fn tell_span(track: &Itinerary, count: usize) -> String {
    let [start, end] = track.span();
    match &track.model {
        Model::Ephemeris { sky, clock } => {
            let [first, last] = [start, end].map(|time| sky.epoch.after(time).spell_minute(*clock));
            format!("It has {} states, from {first} to {last}, {clock}.", grouped(count))
        }
        Model::Circular { system, .. } => {
            format!(
                "It has {} states over {}, and is an ideal flight of the circular problem.",
                grouped(count),
                system.spell_time(end - start)
            )
        }
    }
}

fn tell_ranges(track: &Itinerary) -> String {
    let system = track.model.system();
    let [jacobi, distance] = [0, 1]
        .map(|column| extent(track.description.columns[column].values.iter().copied()).unwrap_or_default());
    let [_, small] = system.bodies_in_prose();
    let decimals = system.energy_decimals(4);
    format!(
        "They lie {} to {}{} from the center of {small}, and their Jacobi constants are {:.decimals$} to {:.decimals$}.",
        amount(distance[0]),
        amount(distance[1]),
        if system.length_km().is_some() { " km" } else { "" },
        jacobi[0],
        jacobi[1]
    )
}

fn tell_burns(track: &Itinerary, estimated: usize, jumps: usize) -> Vec<String> {
    let speed = |size: f64| match track.model.speed_m_s() {
        Some(unit) => format!("{:.2} m/s", size * unit),
        None => amount(size),
    };
    let clause =
        |burn: &Burn| format!("{} {}", speed(burn.size()), replay::spell_moment(&track.model, burn.time));
    let mut burns = track.burns();
    let (count, sum) = (burns.len(), burns.iter().map(Burn::size).sum::<f64>());
    burns.sort_by(|a, b| b.size().total_cmp(&a.size()));
    burns.truncate(BURNS_TOLD);
    burns.sort_by(|a, b| a.time.total_cmp(&b.time));
    let list = listed(&burns.iter().map(clause).collect::<Vec<String>>());
    let mut sentences = vec![match count {
        0 if matches!(track.model, Model::Circular { .. }) => "It has no burn.".into(),
        0 => format!(
            "No burn was found. One below {} cm/s, or below what our forces miss between two states, would not be.",
            burns::LEAST_BURN_KM_S * 1e5
        ),
        1..=BURNS_TOLD => format!("It has {}: {list}.", counted(count, "burn")),
        _ => format!("It has {} of {} in all. The largest are {list}.", counted(count, "burn"), speed(sum)),
    }];
    if estimated > 0 {
        let which = if estimated == count { "Each is".into() } else { format!("Of those, {estimated} are") };
        sentences.push(format!("{which} estimated from the states around it, as one impulse."));
    }
    if jumps > 0 {
        sentences.push(format!(
            "It has {} that no burn explains, as where two fits of an orbit are joined.",
            counted(jumps, "jump")
        ));
    }
    sentences
}
