//! Finds the torus that the user names, or says in plain words why there is none.

use crate::error::{Error, Result, require};
use crate::flow::DenseFlight;
use crate::model::{Eigenbasis, Point, State, System};
use crate::orbit::{Neck, OrbitFamily, Tori, Torus, TorusMeasure, TorusTube};
use crate::progress::Progress;
use crate::scenario::{NeckPlace, Request, Scenario, TorusSize};
use crate::text::amount;

/// Amplitudes are printed to four digits or more.
pub(super) const ROUNDING: f64 = 5e-4;
/// A torus is chosen at least this share of its family's range from the limits.
const INSET: f64 = 1e-4;
/// A torus whose series miss the equations of motion by more than this, in local units, gets a warning: 0.1 m/s at the Moon.
const NOTABLE_ERROR: f64 = 1e-4;

/// A torus that has been asked for as a place of its own.
pub(crate) struct FoundTorus {
    pub point: Point,
    pub torus: Torus,
    pub tube: TorusTube,
    pub jacobi: f64,
    pub warnings: Vec<String>,
}

/// The torus at its own energy, or else at the scenario's.
pub(crate) fn find(
    scenario: &Scenario,
    key: &str,
    place: NeckPlace,
    progress: &Progress,
) -> Result<FoundTorus> {
    require!(
        place.jacobi.or(scenario.jacobi).or(scenario.energy).is_some(),
        "{key} {place} needs an energy: give it as in {place}:C=3.15, or with --jacobi"
    );
    let request = match place.jacobi {
        Some(jacobi) => Request::timeless(scenario)?.at(-0.5 * jacobi),
        None => Request::new(scenario)?,
    };
    let (system, point) = (&request.system, place.point.unwrap_or(scenario.from));
    request.check_neck(point)?;
    let tori =
        Tori::new(system.field(), point, request.local_energy(), progress).map_err(|error| match error {
            Error::Failed(why) => Error::OutOfReach(format!(
                "{key} {place} is out of reach, since at {} {why}: try a lower energy",
                request.describe_energy()
            )),
            other => other,
        })?;
    let fitting = choose(system, &tori, key, place)?;
    let tube = tube(&tori, key, &fitting[0])?;
    let mut warnings: Vec<String> = others_warning(key, &fitting).into_iter().collect();
    if tube.error > NOTABLE_ERROR {
        warnings.push(format!(
            "The {key}'s torus is known only to about {:.0e}: its orbits are next to a resonance, or to the edge of their family.",
            tube.error * system.scale()
        ));
    }
    Ok(FoundTorus { point, torus: fitting[0], tube, jacobi: -2.0 * request.energy, warnings })
}

/// The orbit through a state of a torus, which jumps by less than a meter now and then to stay on that.
pub(crate) fn followed(system: &System, point: Point, state: State, duration: f64) -> Result<DenseFlight> {
    let field = system.field();
    let has_orbits = field.energy(&state) > field.energy(&Eigenbasis::new(&field, point).origin);
    let neck = has_orbits
        .then(|| Neck::new(field, point, field.energy(&state), system.radius() / system.scale()).ok());
    let orbit = neck.flatten().and_then(|neck| neck.dense_orbit(state, duration));
    orbit.ok_or_else(|| {
        Error::Failed(format!("the torus around {point} could not be followed from that state"))
    })
}

/// The orbit of a family that has a size. Seldom, there are more than one. `key` is what messages call it.
pub(crate) fn choose(system: &System, tori: &Tori, key: &str, place: NeckPlace) -> Result<Vec<Torus>> {
    let (family, point) = (place.family, tori.neck().point);
    let no_halos =
        || Error::Input(format!("{key} {family} does not exist: {point} has no halo orbits at this energy"));
    match family {
        OrbitFamily::PlanarLyapunov => return Ok(vec![tori.planar()]),
        OrbitFamily::VerticalLyapunov => return Ok(vec![tori.vertical()]),
        _ if family.is_halo() => return Ok(vec![tori.halo(family).ok_or_else(no_halos)?]),
        _ => {}
    }
    let (measure, name, value) = match place.size {
        TorusSize::Amplitude(km) => {
            (TorusMeasure::Height, "amplitude", km / system.length_km().unwrap_or(1.0) / system.scale())
        }
        TorusSize::Rotation(angle) => (TorusMeasure::Rotation, "rotation number", angle),
    };
    let spell = |value: f64| match measure {
        TorusMeasure::Height => system.spell_length(value * system.scale()),
        TorusMeasure::Rotation => amount(value),
    };
    let [least, most] = tori.range(family, measure).ok_or_else(no_halos)?;
    // The limits are accepted as they are printed.
    require!(
        (least * (1.0 - ROUNDING)..=most * (1.0 + ROUNDING)).contains(&value),
        "{key} {name} {} is out of range: the {family} orbits around {point} have from {} to {} at this energy",
        spell(value),
        spell(least),
        spell(most)
    );
    // At its very limits a family has shrunk to a periodic orbit, or borders on the other.
    let inset = INSET * (most - least);
    Ok(tori.with(family, measure, value.clamp(least + inset, most - inset)))
}

/// The trajectories that drift away from a torus.
pub(crate) fn tube(tori: &Tori, key: &str, torus: &Torus) -> Result<TorusTube> {
    TorusTube::new(tori, torus).ok_or_else(|| {
        Error::OutOfReach(format!(
            "the {key}'s torus could not be followed: try another amplitude, farther from its family's limits"
        ))
    })
}

/// What to say if only the first of the tori that fit is taken.
pub(crate) fn others_warning(key: &str, fitting: &[Torus]) -> Option<String> {
    let other = fitting.get(1)?;
    let ask = other
        .rotation
        .map(|angle| format!(": ask for the other as {}:rotation={angle:.5}", other.family.key()));
    Some(format!(
        "Another torus has the {key}'s size too. The one nearer to the middle of the family is taken{}.",
        ask.unwrap_or_default()
    ))
}
