//! Answers the command `orbit`: describes one periodic orbit or torus, or lists a family, or flies it for some turns.

use super::members;
use super::periodic::{self, FoundOrbit};
use super::tori::{self, FoundTorus};
use crate::ephemeris::SYNODIC_DAYS;
use crate::error::{Error, Result};
use crate::itinerary::{Description, Itinerary, Turns, listed_states};
use crate::keys::Settings;
use crate::model::{Resonance, State, System};
use crate::orbit::{
    Bifurcation, ClosedOrbit, Families, Family, FamilyName, Ray, Stability, SymmetricOrbit, bifurcations,
};
use crate::progress::{Progress, Stage};
use crate::scenario::{Chosen, DescribedOrbit, MAX_TURNS, OrbitChoice, Orbits, Request, Scenario};
use crate::text::{amount, check_range, counted, quoted};
use serde_json::json;
use std::f64::consts::{LN_10, TAU};

/// A family is listed by so many members, and its bifurcations.
const ROWS: usize = 120;
/// The first and the last lie this share of the family from its edges, where an orbit is a point or of another family.
pub(crate) const EDGE_MARGIN: f64 = 1e-3;
/// A place with so many digits gives its orbit again to about 1e-8.
const PLACE_DIGITS: usize = 9;
/// A stability index below this cannot be told from 1.
const BARELY_UNSTABLE: f64 = 1.0 + 1e-6;
const KEY: &str = "place";

/// The family, if a place has no size and the scenario no energy to take one from.
pub(crate) fn whole_family(scenario: &Scenario, place: OrbitChoice) -> Option<FamilyName> {
    place.sizeless_family().filter(|_| scenario.energy.or(scenario.jacobi).is_none())
}

pub(crate) fn orbits(scenario: &Scenario, place: OrbitChoice, progress: &Progress) -> Result<Orbits> {
    let families = Families::new(&Request::timeless(scenario)?.system);
    let system = &families.system;
    let mut answer = Orbits {
        format_version: Orbits::FORMAT_VERSION,
        frame: scenario.frame,
        mass_ratio: system.mass_ratio(),
        scenario: scenario.clone(),
        link: link(scenario, place),
        message: String::new(),
        warnings: Vec::new(),
        others: Vec::new(),
        orbits: Vec::new(),
    };
    if let Some(name) = whole_family(scenario, place) {
        let family = members::family(&families, name)?;
        answer.orbits = list(system, scenario, family, progress)?;
        answer.message = format!("The {name} orbits. {}", members::spell_edges(system, family));
        return Ok(answer);
    }
    if let Some(torus) = place.torus() {
        let found = tori::find(scenario, KEY, torus, progress)?;
        let (orbit, story) = of_torus(system, scenario, &found, place);
        return Ok(Orbits {
            message: story.join(" "),
            warnings: found.warnings,
            orbits: vec![orbit],
            ..answer
        });
    }
    let found = periodic::find(&families, scenario, KEY, place)?;
    let orbit = one(system, scenario, &found, place);
    if let Some((family, _)) = found.member {
        answer.others = found.others.iter().map(|other| member(system, scenario, family, other)).collect();
    }
    answer.message = story(system, &found, &orbit, place).join(" ");
    answer.warnings = warnings(system, &found);
    answer.orbits.push(orbit);
    Ok(answer)
}

/// So many turns of the orbit that the settings name, in the circular problem. The real sky has its own number of `turns`.
pub(crate) fn flight(
    families: &Families,
    settings: &Settings,
    turns: Option<usize>,
    progress: &Progress,
) -> Result<Itinerary> {
    let (scenario, system) = (settings.scenario(), &families.system);
    let place = settings.place()?;
    if let Some(name) = whole_family(scenario, place) {
        let key = name.key();
        return Err(Error::Input(format!(
            "{KEY} {} is a whole family, and only one member can be flown: add a size, as in {key}:C=3.05",
            quoted(&key)
        )));
    }
    if let Some(torus) = place.torus() {
        return flown_torus(system, settings, place, &tori::find(scenario, KEY, torus, progress)?, turns);
    }
    flown(system, settings, place, &periodic::find(families, scenario, KEY, place)?, turns)
}

/// The flight of the orbit that was found for a place.
pub(crate) fn flown(
    system: &System,
    settings: &Settings,
    place: OrbitChoice,
    found: &FoundOrbit,
    turns: Option<usize>,
) -> Result<Itinerary> {
    let count = count_of_turns(settings, turns)?;
    let (closed, orbit) = (found.orbit, one(system, settings.scenario(), found, place));
    // An unstable orbit that was flown on would be left after a few turns, by rounding alone.
    let turn = closed.turn(system.field());
    let mut itinerary =
        turns_on(system, settings, (place, &orbit), count, |time| turn.state_at(time % closed.period));
    let description = &mut itinerary.description;
    description.story = story(system, found, &orbit, place);
    description.comment += " Each turn is a copy of the first.";
    description.turns = Some(Turns {
        state: closed.state.into(),
        period: closed.period,
        count,
        resonance: place.resonance(),
    });
    description.warnings = warnings(system, found);
    Ok(itinerary)
}

fn flown_torus(
    system: &System,
    settings: &Settings,
    place: OrbitChoice,
    found: &FoundTorus,
    turns: Option<usize>,
) -> Result<Itinerary> {
    let count = count_of_turns(settings, turns)?;
    let (orbit, story) = of_torus(system, settings.scenario(), found, place);
    let flown = tori::followed(
        system,
        found.point,
        found.tube.state(Ray::on_orbit(0.0)),
        count as f64 * orbit.period,
    )?;
    let mut itinerary = turns_on(system, settings, (place, &orbit), count, |time| flown.state_at(time));
    itinerary.description.story = story;
    itinerary.description.warnings.clone_from(&found.warnings);
    Ok(itinerary)
}

fn count_of_turns(settings: &Settings, in_sky: Option<usize>) -> Result<usize> {
    let count = in_sky.or(settings.text("turns").map(|_| settings.values.sky.turns)).unwrap_or(1);
    check_range("turns", count, [1, MAX_TURNS]).map(|()| count)
}

/// So many turns on an orbit, of which no story is told yet.
fn turns_on(
    system: &System,
    settings: &Settings,
    (place, orbit): (OrbitChoice, &DescribedOrbit),
    count: usize,
    state_at: impl Fn(f64) -> State,
) -> Itinerary {
    let scenario = settings.scenario();
    let own_turns =
        if settings.sky().is_none() && count > 1 { format!("&turns={count}") } else { String::new() };
    let description = Description {
        name: orbit.name.to_uppercase(),
        link: link(scenario, place) + &own_turns,
        heading: system.heading(&format!(", {} of {place}", counted(count, "turn"))),
        comment: format!("Jacobi constant {:?}.", orbit.jacobi),
        fields: json!({ "orbit": orbit, "turns": count }),
        ..Description::default()
    };
    let states = listed_states(system, [0.0, count as f64 * orbit.period], state_at);
    let coast = system.all_in_frame(scenario.frame, &states);
    let mut itinerary =
        Itinerary::circular(system.clone(), scenario.frame, "orbit", vec![coast], description);
    itinerary.parts[0].is_stay = true;
    itinerary
}

/// A torus, and what it is in a few sentences.
fn of_torus(
    system: &System,
    scenario: &Scenario,
    found: &FoundTorus,
    place: OrbitChoice,
) -> (DescribedOrbit, Vec<String>) {
    let FoundTorus { point, torus, tube, jacobi, .. } = found;
    let [min_distance, max_distance] = tube.distances().map(|distance| distance * system.scale());
    let rotation = tube.winding.rotation.abs();
    let orbit = DescribedOrbit {
        name: format!("{point} {} orbit", torus.family),
        place: place.to_string(),
        family: Some(torus.family),
        point: Some(*point),
        state: system.in_frame(scenario.frame, &tube.state(Ray::on_orbit(0.0))),
        period: tube.winding.period,
        jacobi: *jacobi,
        stability_index: tube.stability().index(),
        amplitudes: torus.amplitudes.map(|amplitude| amplitude * system.scale()),
        min_distance,
        max_distance,
        bifurcation: None,
        rotation_number: Some(rotation),
    };
    let what = format!(
        "An {}. It never closes, so its period is the mean time of a turn. Its rotation number is {}: it goes around its torus in {} turns.",
        orbit.name,
        amount(rotation),
        amount(TAU / rotation)
    );
    let drift = format!(
        "It is unstable: a small error grows tenfold in {}.",
        system.spell_duration(LN_10 / tube.rate)
    );
    (orbit, vec![what, drift])
}

fn link(scenario: &Scenario, place: OrbitChoice) -> String {
    let keys = scenario.link();
    format!("index.html{keys}{}view=orbit&place={place}", if keys == "#" { "" } else { "&" })
}

fn warnings(system: &System, found: &FoundOrbit) -> Vec<String> {
    let collision = periodic::collision(system, &found.orbit.shape(system.field()));
    found.warnings.iter().cloned().chain(collision.map(|clause| format!("The orbit {clause}."))).collect()
}

/// A family's members at even positions, and its bifurcations among them.
pub(crate) fn rows(family: &Family) -> Vec<(SymmetricOrbit, Option<Bifurcation>)> {
    let position = |row: usize| (row as f64 / (ROWS - 1) as f64).clamp(EDGE_MARGIN, 1.0 - EDGE_MARGIN);
    let members: Vec<SymmetricOrbit> = (0..ROWS).filter_map(|row| family.at(position(row))).collect();
    let mut rows: Vec<_> = members.iter().map(|&member| (member, None)).collect();
    rows.extend(bifurcations::among(&members).into_iter().map(|(kind, member)| (member, Some(kind))));
    // Positive numbers are in the order of their bits.
    rows.sort_by_cached_key(|(member, _)| family.position_of(member).to_bits());
    rows
}

/// A family's [`rows`], described.
pub(crate) fn list(
    system: &System,
    scenario: &Scenario,
    family: &Family,
    progress: &Progress,
) -> Result<Vec<DescribedOrbit>> {
    let described = progress.map_batches(Stage::Orbits, &rows(family), None, |batch, described| {
        for (slot, (orbit, kind)) in described.iter_mut().zip(batch) {
            *slot = Some(DescribedOrbit { bifurcation: *kind, ..member(system, scenario, family, orbit) });
        }
    })?;
    Ok(described.into_iter().flatten().collect())
}

fn member(system: &System, scenario: &Scenario, family: &Family, member: &SymmetricOrbit) -> DescribedOrbit {
    let place = members::place(system, scenario, family, member, PLACE_DIGITS);
    described(system, scenario, &family.closed(member), Some(family.name), place)
}

/// A state that is on a family is given that family's own place.
pub(crate) fn one(
    system: &System,
    scenario: &Scenario,
    found: &FoundOrbit,
    asked: OrbitChoice,
) -> DescribedOrbit {
    let place = match (asked.0, &found.member) {
        (Chosen::Through { .. }, Some((family, member))) => {
            members::place(system, scenario, family, member, PLACE_DIGITS)
        }
        _ => asked,
    };
    described(system, scenario, &found.orbit, found.name(), place)
}

fn described(
    system: &System,
    scenario: &Scenario,
    orbit: &ClosedOrbit,
    name: Option<FamilyName>,
    place: OrbitChoice,
) -> DescribedOrbit {
    let shape = orbit.shape(system.field());
    let [min_distance, max_distance] = shape.distances.map(|distance| distance * system.scale());
    DescribedOrbit {
        name: periodic::spell_name(name),
        place: place.to_string(),
        family: name.map(|name| name.family),
        point: name.and_then(|name| name.point),
        state: system.in_frame(scenario.frame, &orbit.state),
        period: orbit.period,
        jacobi: system.jacobi_of(&orbit.state),
        stability_index: Stability::of(&orbit.calm_monodromy(system.field())).index(),
        amplitudes: shape.amplitudes.map(|amplitude| amplitude * system.scale()),
        min_distance,
        max_distance,
        bifurcation: None,
        rotation_number: None,
    }
}

/// What an orbit is, and what becomes of a craft that is a little off it, a sentence at a time.
fn story(system: &System, found: &FoundOrbit, orbit: &DescribedOrbit, place: OrbitChoice) -> Vec<String> {
    let what = match found.member {
        Some((family, member)) if family.is_near_rectilinear(&member) => {
            format!("A near-rectilinear {}.", orbit.name)
        }
        Some((family, _)) if family.name.point.is_some() => format!("An {}.", orbit.name),
        Some(_) => format!("A {}.", orbit.name),
        None => "A periodic orbit, on none of the families that are computed here.".into(),
    };
    let index = orbit.stability_index;
    let multiplier = index + (index * index - 1.0).max(0.0).sqrt();
    let drift = if index < BARELY_UNSTABLE {
        "It is stable: a small error does not multiply.".into()
    } else {
        format!(
            "It is unstable: a small error grows tenfold in {}.",
            system.spell_duration(orbit.period / multiplier.log10())
        )
    };
    // Its period in days would seem to contradict its resonance.
    let resonance = place.resonance().map(|Resonance { craft, body }| {
        format!(
            "It makes {} in {}: one in {} real days, since JPL's units make the month 1.9% too long.",
            counted(craft as usize, "turn"),
            counted(body as usize, "synodic month"),
            amount(SYNODIC_DAYS * f64::from(body) / f64::from(craft))
        )
    });
    [what, drift].into_iter().chain(resonance).collect()
}
