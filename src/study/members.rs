//! The member of a family that a size asks for, and the size that asks for a member.
//!
//! Sizes are as people give them, in km and days. Where none fits, or the system has no such family, the error says what there is.

use crate::ephemeris::SYNODIC_MONTH;
use crate::error::{Error, Result, require};
use crate::model::System;
use crate::orbit::family::{Edge, FARTHEST, LONGEST_PERIOD, NoFamily};
use crate::orbit::{Families, Family, FamilyName, Measure, NotBorn, OrbitFamily, SymmetricOrbit};
use crate::scenario::{Chosen, OrbitChoice, Request, Scenario, Size};
use crate::text::{grouped, quoted};

/// A size names a member well if it changes by this share of itself along the whole family, at the rate that it has there.
const TELLING_SLOPE: f64 = 0.5;

/// A family, or the reason why the system has none.
pub(crate) fn family(families: &Families, name: FamilyName) -> Result<&Family> {
    let system = &families.system;
    families.get(name).map_err(|why| {
        let [_, small] = system.bodies_in_prose();
        let reason = match why {
            NoFamily::NotBorn(NotBorn::OnlyAtL2) => {
                let at_l2 = format!("L2:{}", name.family.key());
                return Error::Input(format!(
                    "L1 has no butterflies of its own: they branch off the halos of L2, and have a wing toward each point. Ask for {at_l2}"
                ));
            }
            NoFamily::NotBorn(NotBorn::NotFound) => "their first orbits were not found, though there may be some".into(),
            NoFamily::InsideBody => format!("all that were followed pass through {small}"),
        };
        Error::OutOfReach(format!("there are no {name} orbits to give for {}: {reason}", system.title()))
    })
}

/// All the members of a size, from the family's birth on. There is at least one. `key` is what messages call it.
pub(crate) fn fitting(
    family: &Family,
    scenario: &Scenario,
    key: &str,
    size: Size,
) -> Result<(Measure, Vec<SymmetricOrbit>)> {
    let system = scenario.system()?;
    let (measure, value) = in_local_units(&system, scenario, size)?;
    let members = family.fitting(measure, value);
    if !members.is_empty() {
        return Ok((measure, members));
    }
    let range = family.range(measure);
    let energy = if size == Size::OfScenario {
        format!(" at {}", Request::new(scenario)?.describe_energy())
    } else {
        String::new()
    };
    let message = format!(
        "{key} {}{energy} is out of range: the {} orbits have {}. {}",
        quoted(&OrbitChoice(Chosen::Member { name: family.name, size }).in_full()),
        family.name,
        spell_range(&system, scenario, measure, range),
        spell_edges(&system, family)
    );
    // No computing would give an orbit of less energy than its family is born with.
    Err(if measure == Measure::Energy && value < range[0] {
        Error::Input(message)
    } else {
        Error::OutOfReach(message)
    })
}

fn in_local_units(system: &System, scenario: &Scenario, size: Size) -> Result<(Measure, f64)> {
    Ok(match size {
        Size::Amplitude(km) => (Measure::Height, km / unit(system, Measure::Height)),
        Size::Closest(km) => (Measure::Closest, km / unit(system, Measure::Closest)),
        Size::Period(days) => (Measure::Period, days / unit(system, Measure::Period)),
        Size::Resonance(resonance) => {
            require!(
                system.is_earth_moon(),
                "resonance {resonance} counts the Moon's synodic months, so it names no orbit of {}: give a size such as period=6.56",
                system.title()
            );
            (Measure::Period, SYNODIC_MONTH * f64::from(resonance.body) / f64::from(resonance.craft))
        }
        Size::Jacobi(jacobi) => {
            let energy = -0.5 * (jacobi - scenario.jacobi_convention.offset(system));
            (Measure::Energy, system.local_energy(energy))
        }
        Size::OfScenario => (Measure::Energy, Request::new(scenario)?.local_energy()),
    })
}

/// The km or the days in a local unit of length or of time, if the system has them.
fn unit(system: &System, measure: Measure) -> f64 {
    match measure {
        Measure::Period => system.time_days().unwrap_or(1.0),
        _ => system.length_km().unwrap_or(1.0) * system.scale(),
    }
}

/// A local size as it is typed, and the decimals that give it so many significant digits.
fn as_typed(
    system: &System,
    scenario: &Scenario,
    measure: Measure,
    local: f64,
    digits: usize,
) -> (f64, usize) {
    if measure == Measure::Energy {
        let jacobi = -2.0 * system.energy_from_local(local) + scenario.jacobi_convention.offset(system);
        return (jacobi, system.energy_decimals(digits));
    }
    let value = local * unit(system, measure);
    (value, (digits as f64 - 1.0 - value.log10().floor()).clamp(0.0, 15.0) as usize)
}

pub(super) fn measure_name(measure: Measure) -> &'static str {
    match measure {
        Measure::Height => "z amplitude",
        Measure::Closest => "closest approach",
        Measure::Period => "period",
        Measure::Energy => "Jacobi constant",
    }
}

/// Its ends are rounded inward, so that each can be asked for.
fn spell_range(system: &System, scenario: &Scenario, measure: Measure, range: [f64; 2]) -> String {
    let mut ends = range.map(|local| as_typed(system, scenario, measure, local, 5));
    ends.sort_by(|a, b| a.0.total_cmp(&b.0));
    let spell = |(value, decimals): (f64, usize), round: fn(f64) -> f64| {
        let rounded = round(value * 10_f64.powi(decimals as i32)) / 10_f64.powi(decimals as i32);
        if value == 0.0 || (value >= 1000.0 && measure != Measure::Energy) {
            grouped(round(value) as usize)
        } else {
            format!("{rounded:.decimals$}")
        }
    };
    let symbol = match measure {
        Measure::Height | Measure::Closest if system.length_km().is_some() => " km",
        Measure::Period if system.time_days().is_some() => " days",
        _ => "",
    };
    format!(
        "a {} from {} to {}{symbol}",
        measure_name(measure),
        spell(ends[0], f64::ceil),
        spell(ends[1], f64::floor)
    )
}

/// A sentence on where a family begins and ends.
pub(crate) fn spell_edges(system: &System, family: &Family) -> String {
    use OrbitFamily::*;
    let [large, small] = system.bodies_in_prose();
    let start = match (family.edges[0], family.name.family) {
        (Edge::SmallBody, _) => format!("begin at the surface of {small}"),
        (_, PlanarLyapunov | VerticalLyapunov) => "grow out of their point".into(),
        (_, NorthernButterfly | SouthernButterfly) => {
            "branch off a near-rectilinear halo, at twice its period".into()
        }
        (_, DistantPrograde) => "begin where the prograde orbits become unstable".into(),
        (_, DistantRetrograde) => format!("begin as circles around {small}"),
        _ => "branch off a planar Lyapunov orbit".into(),
    };
    let end = match family.edges[1] {
        Edge::SmallBody => format!("end where they meet {small}"),
        Edge::LargeBody => format!("end where they meet {large}"),
        Edge::PlanarOrbit => "end where they have sunk into the plane".into(),
        Edge::VerticalOrbit => "end on a vertical Lyapunov orbit".into(),
        Edge::LongestPeriod => {
            format!("are followed up to a period of {}", system.spell_time(LONGEST_PERIOD))
        }
        Edge::Farthest => format!("are followed out to {}", system.spell_distance(FARTHEST * system.scale())),
        Edge::Birth | Edge::Lost => "could not be followed to their end, so there may be more".into(),
    };
    format!("They {start}, and {end}.")
}

/// What asks for a member, with so many digits: a size that no member before it has, or else its state.
pub(crate) fn place(
    system: &System,
    scenario: &Scenario,
    family: &Family,
    member: &SymmetricOrbit,
    digits: usize,
) -> OrbitChoice {
    use Measure::*;
    let all = [Height, Closest, Period, Energy];
    let rounded = |measure: Measure| {
        let (value, decimals) = as_typed(system, scenario, measure, measure.of(member), digits);
        let value = format!("{value:.decimals$}").parse().unwrap_or(value);
        match measure {
            Height => Size::Amplitude(value),
            Closest => Size::Closest(value),
            Period => Size::Period(value),
            Energy => Size::Jacobi(value),
        }
    };
    // Rounding may carry a size past the family's edge or a turn, so it is the rounded one that must lead here.
    let candidate = |&measure: &Measure| {
        let size = rounded(measure);
        let (_, value) = in_local_units(system, scenario, size).ok()?;
        let others = family.others_after(measure, value, member)?;
        let is_vague = measure == Energy || family.slope(measure, member) < TELLING_SLOPE;
        Some(((is_vague, others > 0), size))
    };
    // The first of those that change well here, and if possible that no other member has.
    let candidates = all[usize::from(family.name.family.is_planar())..].iter().filter_map(candidate);
    match candidates.min_by_key(|&(drawbacks, _)| drawbacks).map(|(_, size)| size) {
        Some(size) => OrbitChoice(Chosen::Member { name: family.name, size }),
        None => OrbitChoice::through(system, &family.closed(member)),
    }
}
