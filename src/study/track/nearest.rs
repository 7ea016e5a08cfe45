//! The periodic orbit or the torus that a flown path is nearest to, in the turning frame.
//!
//! The path is looked at at even times, and each look is as far from an orbit as from its nearest state. The worst quarter does not
//! count, so that the way there or back does not. Every family is searched. A torus around the best orbit's point is taken if it fits far better.

use crate::error::Result;
use crate::itinerary::{IdealOrbit, Model, TimedState};
use crate::model::{Scales, State, System, to_velocities};
use crate::orbit::{
    ClosedOrbit, Families, Family, FamilyName, OrbitFamily, Ray, SymmetricOrbit, Tori, TorusMeasure,
    TorusTube, lowest_between,
};
use crate::progress::{Progress, Stage};
use crate::scenario::{Chosen, NeckPlace, OrbitChoice, Request, Scenario, TorusSize};
use crate::study::{members, periodic, tori};
use rayon::prelude::*;
use serde_json::{Value, json};
use std::f64::consts::TAU;

const LOOKS: usize = 96;
const COUNTED_LOOKS: usize = 72;
/// Each family is tried at so many members, and then between the best one's neighbors.
const MEMBERS: usize = 40;
/// An error in velocity counts as the way that it makes in so many radians of the local motion.
const VELOCITY_WEIGHT: f64 = 0.3;
/// A path is next to an orbit if it is typically within this share of its own distance from the nearer body.
const NEXT_TO: f64 = 0.12;
/// A torus is sought only for a path that is within the second of these shares of a periodic orbit, and not within the first.
const TORUS_SOUGHT: [f64; 2] = [2e-3, 0.4];
/// A torus has more room than a curve, so it must fit so much better.
const TORUS_GAIN: f64 = 0.6;
/// A halo whose period is within this share of that of Gateway's orbit is next to that.
const LIKE_GATEWAY: f64 = 0.05;
/// More digits would say more than the fit does.
const PLACE_DIGITS: usize = 4;

pub(super) struct NearestOrbit {
    pub sentence: String,
    pub fields: Value,
    /// If the path is next to it.
    pub ideal: Option<IdealOrbit>,
}

/// One state of the path, with velocities.
struct Look {
    state: State,
    scales: Scales,
}

/// How near a path is to an orbit.
#[derive(Clone, Copy)]
struct Fit {
    /// The root mean square over the looks that count, with their velocities.
    error: f64,
    /// The median distance.
    distance: f64,
}

struct Candidate {
    place: OrbitChoice,
    name: FamilyName,
    fit: Fit,
    jacobi: f64,
    /// Only a periodic orbit has one.
    period: Option<f64>,
    /// Local states along it.
    curve: Vec<State>,
}

/// The states that are last before some even times.
pub(super) fn at_even_times(states: &[TimedState], count: usize) -> Vec<TimedState> {
    let [start, end] = [states[0].0, states[states.len() - 1].0];
    let at = |index: usize| {
        let time = start + (end - start) * (index as f64 + 0.5) / count as f64;
        states[states.partition_point(|&(own, _)| own <= time).saturating_sub(1)]
    };
    (0..count).map(at).collect()
}

pub(super) fn find(
    scenario: &Scenario,
    model: &Model,
    outline: &[TimedState],
    progress: &Progress,
) -> Result<Option<NearestOrbit>> {
    let families = Families::new(model.system());
    let system = &families.system;
    let locals: Vec<State> =
        at_even_times(outline, LOOKS).into_iter().map(|state| model.to_local(state).1).collect();
    let look =
        |local: &State| Look { state: to_velocities(local), scales: Scales::at(&system.field(), local) };
    let looks: Vec<Look> = locals.iter().map(look).collect();
    let size = median(looks.iter().map(|look| look.scales.length).collect());

    progress.report(Stage::Orbits, 0.0)?;
    let names: Vec<FamilyName> = FamilyName::all().collect();
    let best_of = |&name: &FamilyName| best_member(system, families.get(name).ok()?, &looks);
    let members: Vec<_> = names.par_iter().with_max_len(1).filter_map(best_of).collect();
    let Some((family, member, fit)) = members.into_iter().min_by(|a, b| a.2.error.total_cmp(&b.2.error))
    else {
        return Ok(None);
    };
    let orbit = family.closed(&member);
    let mut best = Candidate {
        place: members::place(system, scenario, family, &member, PLACE_DIGITS),
        name: family.name,
        fit,
        jacobi: system.jacobi_of(&orbit.state),
        period: Some(orbit.period),
        curve: curve_of(system, &orbit),
    };

    progress.report(Stage::Orbits, 0.5)?;
    if (TORUS_SOUGHT[0]..TORUS_SOUGHT[1]).contains(&(fit.distance / size)) {
        let torus = best_torus(scenario, &best, &locals, &looks, progress);
        best = torus.filter(|torus| torus.fit.error < TORUS_GAIN * fit.error).unwrap_or(best);
    }
    progress.report(Stage::Orbits, 1.0)?;
    let gateway = periodic::find(&families, scenario, "place", OrbitChoice::usual(system)).ok();
    let is_like_gateway = gateway.filter(|_| system.is_earth_moon()).is_some_and(|gateway| {
        gateway.name() == Some(best.name)
            && best.period.is_some_and(|period| (period / gateway.orbit.period - 1.0).abs() < LIKE_GATEWAY)
    });
    let is_next = best.fit.distance < NEXT_TO * size;
    Ok(Some(describe(system, best, is_next, is_next && is_like_gateway)))
}

fn describe(system: &System, best: Candidate, is_next: bool, is_like_gateway: bool) -> NearestOrbit {
    let Candidate { place, name, fit, jacobi, period, curve } = best;
    let distance = fit.distance * system.scale();
    let kind = if period.is_some() { "orbit" } else { "torus" };
    let (orbit, within) = (format!("the {name} {kind} {place}"), system.spell_length(distance));
    let sentence = match (is_next, is_like_gateway) {
        (true, true) => format!(
            "It is next to Gateway's orbit. The nearest is {orbit}, within {within} for half of the time, in the turning frame."
        ),
        (true, false) => {
            format!("It is next to {orbit}, within {within} for half of the time, in the turning frame.")
        }
        (false, _) => format!(
            "It keeps to no orbit of the families that are known here. The nearest is {orbit}, and typically {within} away."
        ),
    };
    let fields = json!({
        "place": place.to_string(), "family": name.family, "point": name.point, "jacobi": jacobi, "period": period,
        "distance": distance, "distance_km": system.length_km().map(|km| distance * km),
        "is_next_to": is_next, "is_next_to_gateway": is_like_gateway,
    });
    let curve = curve.iter().map(|state| state.xyz().into()).collect();
    NearestOrbit { sentence, fields, ideal: is_next.then(|| IdealOrbit { place: place.to_string(), curve }) }
}

fn best_member<'a>(
    system: &System,
    family: &'a Family,
    looks: &[Look],
) -> Option<(&'a Family, SymmetricOrbit, Fit)> {
    let fit_at = |position: f64| {
        let member = family.at(position)?;
        Some((family, member, Fit::of(looks, &[curve_of(system, &family.closed(&member))])))
    };
    let error_at = |position: f64| fit_at(position).map_or(f64::INFINITY, |(_, _, fit)| fit.error);
    let step = 1.0 / MEMBERS as f64;
    let tried =
        (0..MEMBERS).map(|index| (index as f64 + 0.5) * step).map(|position| (position, error_at(position)));
    let (best, _) = tried.min_by(|a, b| a.1.total_cmp(&b.1))?;
    fit_at(lowest_between(error_at, (best - step).max(1e-3), (best + step).min(1.0 - 1e-3), 2e-3))
}

/// Local states along one turn.
fn curve_of(system: &System, orbit: &ClosedOrbit) -> Vec<State> {
    orbit.turn(system.field()).samples(6).map(|(_, state)| state).collect()
}

/// Of each family of tori at the path's energy, the one that is as high as the path is while it is near a periodic orbit.
fn best_torus(
    scenario: &Scenario,
    periodic: &Candidate,
    locals: &[State],
    looks: &[Look],
    progress: &Progress,
) -> Option<Candidate> {
    let point = periodic.name.point.filter(|_| periodic.name.family.periodic().is_some())?;
    let request = Request::timeless(scenario).ok()?;
    let system = request.system.clone();
    let curve = with_velocities(&periodic.curve);
    let is_near = |look: &Look| look.nearest_on(&curve).distance < 3.0 * periodic.fit.distance;
    let near: Vec<&State> =
        locals.iter().zip(looks).filter(|(_, look)| is_near(look)).map(|(local, _)| local).collect();
    let height = near.iter().map(|local| local.z.abs()).fold(0.0, f64::max);
    let decimals = system.energy_decimals(PLACE_DIGITS);
    let jacobi: f64 =
        format!("{:.decimals$}", median(near.iter().map(|local| system.jacobi_of(local)).collect()))
            .parse()
            .ok()?;
    let request = request.at(-0.5 * jacobi);
    request.check_neck(point).ok()?;
    let tori = Tori::new(system.field(), point, request.local_energy(), &progress.quiet()).ok()?;

    let candidate = |family: OrbitFamily| {
        let [least, most] = tori.range(family, TorusMeasure::Height)?;
        let inset = 0.02 * (most - least);
        let km =
            height.clamp(least + inset, most - inset) * system.scale() * system.length_km().unwrap_or(1.0);
        let size = TorusSize::Amplitude(format!("{km:.*e}", PLACE_DIGITS - 1).parse().ok()?);
        let place = NeckPlace { point: Some(point), family, size, jacobi: Some(jacobi) };
        let tube = TorusTube::new(&tori, tori::choose(&system, &tori, "place", place).ok()?.first()?)?;
        Some(Candidate {
            place: OrbitChoice(Chosen::Torus(place)),
            name: FamilyName::at(point, family),
            fit: Fit::of(
                looks,
                &(0..64).map(|orbit| winding(&tube, TAU * f64::from(orbit) / 64.0, 1)).collect::<Vec<_>>(),
            ),
            jacobi,
            period: None,
            curve: winding(&tube, 0.0, 16),
        })
    };
    let families = [OrbitFamily::Lissajous, OrbitFamily::NorthernQuasiHalo, OrbitFamily::SouthernQuasiHalo];
    families.into_iter().filter_map(candidate).min_by(|a, b| a.fit.error.total_cmp(&b.fit.error))
}

/// Local states along some turns of one orbit of a torus.
fn winding(tube: &TorusTube, across: f64, turns: u32) -> Vec<State> {
    const STATES_PER_TURN: u32 = 72;
    let phase = |index: u32| tube.winding.period * f64::from(index) / f64::from(STATES_PER_TURN);
    (0..=turns * STATES_PER_TURN)
        .map(|index| tube.state(Ray { across, ..Ray::on_orbit(phase(index)) }))
        .collect()
}

fn with_velocities(curve: &[State]) -> Vec<State> {
    curve.iter().map(to_velocities).collect()
}

impl Fit {
    /// Each curve is local states.
    fn of(looks: &[Look], curves: &[Vec<State>]) -> Self {
        let curves: Vec<Vec<State>> = curves.iter().map(|curve| with_velocities(curve)).collect();
        let nearest = |look: &Look| {
            curves.iter().map(|curve| look.nearest_on(curve)).min_by(|a, b| a.error.total_cmp(&b.error))
        };
        let mut fits: Vec<Self> = looks.iter().filter_map(nearest).collect();
        fits.sort_by(|a, b| a.error.total_cmp(&b.error));
        let squares: f64 = fits[..COUNTED_LOOKS].iter().map(|fit| fit.error.powi(2)).sum();
        Self {
            error: (squares / COUNTED_LOOKS as f64).sqrt(),
            distance: median(fits.iter().map(|fit| fit.distance).collect()),
        }
    }
}

impl Look {
    /// How near it is to the straight pieces between some states with velocities.
    fn nearest_on(&self, curve: &[State]) -> Fit {
        let time = VELOCITY_WEIGHT / self.scales.turning;
        let weights = State::new(1.0, 1.0, 1.0, time, time, time);
        let mut nearest = State::repeat(f64::MAX.sqrt() / 4.0);
        for pair in curve.windows(2) {
            let [start, along] =
                [pair[0] - self.state, pair[1] - pair[0]].map(|change| change.component_mul(&weights));
            let offset = start + along * (-start.dot(&along) / along.norm_squared()).clamp(0.0, 1.0);
            if offset.norm_squared() < nearest.norm_squared() {
                nearest = offset;
            }
        }
        Fit { error: nearest.norm(), distance: nearest.xyz().norm() }
    }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(f64::NAN)
}
