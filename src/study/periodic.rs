//! Finds the periodic orbit that the user names, and says in plain words why there is none, or why it has no tube.
//!
//! A family and a size go in, or a state. The orbit comes out closed to the accuracy of the integrator.

use super::listed::ListedOrbit;
use super::members;
use crate::error::{Error, Result, require};
use crate::model::{Point, System};
use crate::orbit::recognize::LONGEST_PERIOD;
use crate::orbit::{
    ClosedOrbit, Families, Family, FamilyName, Measure, OrbitFamily, OrbitTube, Shape, Stability,
    SymmetricOrbit, time_to_leave,
};
use crate::scenario::{Chosen, OrbitChoice, Request, Scenario, Size};
use crate::text::amount;

/// The longest that a craft may take to drift away from an end of transfers.
pub(super) const LONGEST_LEG: f64 = 20.0;
/// An orbit skims the small body if it passes within this many of its radii of the surface: about 100 km for the Moon.
const SKIMMING: f64 = 0.06;
/// A state that is moved by less than this to close it, in local units, is not worth a word.
const NEGLIGIBLE_CORRECTION: f64 = 1e-8;
/// A warning names another member with so many digits, which give it to about 1e-7.
const WARNING_DIGITS: usize = 8;

/// A periodic orbit that has been asked for.
pub(crate) struct FoundOrbit<'a> {
    pub orbit: ClosedOrbit,
    /// Its family and the member that it is, unless it is on none.
    pub member: Option<(&'a Family, SymmetricOrbit)>,
    /// The later members that have the size that was asked for too.
    pub others: Vec<SymmetricOrbit>,
    pub warnings: Vec<String>,
}

impl FoundOrbit<'_> {
    pub fn name(&self) -> Option<FamilyName> {
        self.member.map(|(family, _)| family.name)
    }

    /// The point of its family, or else the one on whose side of the small body it mostly lies.
    pub fn point(&self, system: &System) -> Point {
        const LOOKS: u32 = 32;
        self.name().and_then(|name| name.point).unwrap_or_else(|| {
            let turn = self.orbit.turn(system.field());
            let x_at = |look: u32| turn.state_at(self.orbit.period * f64::from(look) / f64::from(LOOKS)).x;
            if (0..LOOKS).map(x_at).sum::<f64>() > 0.0 { Point::L1 } else { Point::L2 }
        })
    }
}

/// Such as `L2 southern halo orbit`.
pub(crate) fn spell_name(name: Option<FamilyName>) -> String {
    name.map_or_else(|| "periodic orbit".into(), |name| format!("{name} orbit"))
}

/// `key` is what messages call it.
pub(crate) fn find<'a>(
    families: &'a Families,
    scenario: &Scenario,
    key: &str,
    OrbitChoice(chosen): OrbitChoice,
) -> Result<FoundOrbit<'a>> {
    let (name, size) = match chosen {
        Chosen::Member { name, size } => (name, size),
        Chosen::Through { state, period } => return named(families, key, &ListedOrbit::typed(state, period)),
        Chosen::Parking(parking) => {
            return Err(Error::Input(format!(
                "{key} {parking} is a parking orbit, which has no plane until a transfer or a mission gives it one. Here it must be a periodic orbit"
            )));
        }
        Chosen::Torus(torus) => {
            return Err(Error::Input(format!(
                "{key} {torus} is a torus, and here it must be a periodic orbit"
            )));
        }
    };
    let family = members::family(families, name)?;
    let (measure, mut others) = members::fitting(family, scenario, key, size)?;
    let first = others.remove(0);
    let warnings =
        others.iter().map(|other| also_fits(&families.system, scenario, family, measure, other)).collect();
    Ok(FoundOrbit { orbit: family.closed(&first), member: Some((family, first)), others, warnings })
}

fn also_fits(
    system: &System,
    scenario: &Scenario,
    family: &Family,
    measure: Measure,
    other: &SymmetricOrbit,
) -> String {
    format!(
        "{} {} orbit has that {} too, with a period of {}, a closest approach of {} and a stability index of {}. \
         The first from the family's birth is taken: ask for the other as {}",
        if family.is_near_rectilinear(other) { "A near-rectilinear" } else { "Another" },
        family.name,
        members::measure_name(measure),
        system.spell_time(other.period()),
        system.spell_length(other.closest * system.scale()),
        amount(other.stability().index()),
        members::place(system, scenario, family, other, WARNING_DIGITS)
    )
}

/// The orbit through or next to a state, and the family that it is on.
fn named<'a>(families: &'a Families, key: &str, listed: &ListedOrbit) -> Result<FoundOrbit<'a>> {
    let system = &families.system;
    let orbit = through(system, key, listed)?;
    let mut warnings = Vec::new();
    let correction = listed.correction(system, &orbit).amax();
    if correction > NEGLIGIBLE_CORRECTION * system.scale() {
        warnings.push(format!("The {key}'s state did not close, and was corrected by {correction:.1e}."));
    }
    let contradictions = listed.contradictions(system, &orbit).into_iter();
    warnings.extend(contradictions.map(|clause| format!("The {key} is used, but {clause}.")));
    Ok(FoundOrbit { orbit, member: families.find(&orbit), others: Vec::new(), warnings })
}

/// The first member of a point's family that has a size, as free routes know it.
pub(crate) fn first_of(
    scenario: &Scenario,
    key: &str,
    point: Point,
    family: OrbitFamily,
    size: Size,
) -> Result<ClosedOrbit> {
    let families = Families::new(&scenario.system()?);
    let family = members::family(&families, FamilyName::at(point, family))?;
    let (_, fitting) = members::fitting(family, scenario, key, size)?;
    Ok(family.closed(&fitting[0]))
}

/// The first member of a point's family that has a request's energy.
pub(crate) fn at_energy(
    request: &Request,
    key: &str,
    point: Point,
    family: OrbitFamily,
) -> Result<ClosedOrbit> {
    request.check_neck(point)?;
    first_of(&request.scenario, key, point, family, Size::OfScenario)
}

pub(super) fn check_period(key: &str, period: f64) -> Result<()> {
    require!(
        period > 0.0 && period <= LONGEST_PERIOD,
        "the {key}'s period {period} is out of range: it must be above 0 and at most {LONGEST_PERIOD}"
    );
    Ok(())
}

/// The orbit through or next to a state.
pub(crate) fn through(system: &System, key: &str, listed: &ListedOrbit) -> Result<ClosedOrbit> {
    if let Some(orbit) = listed.close(system) {
        return Ok(orbit);
    }
    listed.period.map(|period| check_period(key, period)).transpose()?;
    let why = why_unclosed(listed);
    Err(Error::Input(format!("the {key} is no periodic orbit of {}: it {why}", system.title())))
}

/// Like the other clauses here, it follows "it" or "the arrival orbit".
pub(super) fn why_unclosed(listed: &ListedOrbit) -> String {
    match listed.period {
        Some(period) => format!(
            "does not close after its period, {period:?}, and no periodic orbit with a period up to {LONGEST_PERIOD} was found next to it"
        ),
        None => format!(
            "has no period, and no periodic orbit with one up to {LONGEST_PERIOD} was found next to its state"
        ),
    }
}

/// A clause, if an orbit passes through the small body or skims it. Nothing else about it then matters as much.
pub(super) fn collision(system: &System, shape: &Shape) -> Option<String> {
    let [_, body] = system.bodies_in_prose();
    let nearest = shape.distances[0] * system.scale();
    if nearest < system.radius() {
        Some(format!("passes through {body}, {} from its center", system.spell_length(nearest)))
    } else if nearest < (1.0 + SKIMMING) * system.radius() {
        Some(format!("skims {body}, {} above its surface", system.spell_length(nearest - system.radius())))
    } else {
        None
    }
}

/// The trajectories that drift away from an orbit.
pub(crate) fn tube(system: &System, key: &str, orbit: ClosedOrbit) -> Result<OrbitTube> {
    OrbitTube::new(system.field(), orbit)
        .map_err(|stability| Error::OutOfReach(format!("the {key} orbit {}", why_no_tube(stability))))
}

fn why_no_tube(stability: Stability) -> String {
    let why = match stability {
        Stability::Stable => {
            "is stable, with stability index 1: nothing drifts away from it or settles onto it".into()
        }
        _ => format!(
            "has stability index {}, but complex multipliers: what drifts away from it spirals through a volume",
            amount(stability.index())
        ),
    };
    format!("{why}, so it has no tube")
}

/// A clause, if an orbit can be no end of transfers: it passes through the small body.
pub(super) fn why_no_transfers(system: &System, shape: &Shape) -> Option<String> {
    collision(system, shape).filter(|_| shape.distances[0] * system.scale() < system.radius())
}

/// A tube that a transfer can drift along; or else a clause that says why there is none.
pub(super) fn followable_tube(system: &System, orbit: ClosedOrbit) -> Result<OrbitTube, String> {
    let tube = OrbitTube::new(system.field(), orbit).map_err(why_no_tube)?;
    if time_to_leave(tube.rate) > LONGEST_LEG {
        return Err(format!(
            "is barely unstable, with stability index {}: a craft takes {} to drift away from it, and a leg may take {}",
            amount(tube.stability().index()),
            system.spell_time(time_to_leave(tube.rate)),
            system.spell_time(LONGEST_LEG)
        ));
    }
    Ok(tube)
}
