//! The periodic orbits of a table, and what each of them serves for.
//!
//! What a row lacks is computed, and a state that does not quite close is corrected. To have free routes, the orbit must then stay
//! in one neck, at an energy at which there can be connections. To be an end of transfers, it need only clear the small body.

use super::listed::ListedOrbit;
use super::periodic;
use crate::error::{Result, require};
use crate::flow::{Flight, Flow, Outcome, Tangents};
use crate::model::{Point, State, System};
use crate::orbit::{ClosedOrbit, Families, Neck, recognize};
use crate::progress::{Progress, Stage};
use crate::scenario::CatalogOrbit;

/// A listed period that is this near to the corrected one is that one.
const SAME_PERIOD: f64 = 1e-6;
/// A listed Jacobi constant that is this near to its state's is kept, to its last digit.
const SAME_JACOBI: f64 = 1e-12;
/// A correction smaller than this, in local units, is not worth a word: 4 cm at the Moon.
const NEGLIGIBLE_CORRECTION: f64 = 1e-10;
/// An orbit that comes nearer than this share of its point's distance belongs to the small body.
const HUGGING: f64 = 0.25;
/// States along an orbit, about 0.003 apart in phase space.
const STATES: usize = 1000;

/// Local states at equal times around an orbit.
pub(crate) fn states(system: &System, state: [f64; 6], period: f64) -> Result<Vec<State>> {
    periodic::check_period("orbit", period)?;
    let mut flight = [Flight::new(ListedOrbit::typed(state, None).local(system), period)];
    let trajectory = &Flow::to_surface(system).fly_dense(&mut flight)[0];
    require!(
        flight[0].outcome == Outcome::Elapsed,
        "the orbit does not stay near the small body for its period, or hits it"
    );
    Ok((0..=STATES).map(|i| trajectory.state_at(period * i as f64 / STATES as f64)).collect())
}

/// Completes each orbit, and finds what keeps it from transfers, and from connections between these `points`.
pub(crate) fn judge(
    system: &System,
    points: [Point; 2],
    orbits: &[ListedOrbit],
    progress: &Progress,
) -> Result<Vec<CatalogOrbit>> {
    let last_to_open = if points.contains(&Point::L2) { Point::L2 } else { Point::L1 };
    let ceiling = system.energy_from_local(Neck::ceiling(system.field()));
    let families = Families::new(system);
    let judge_one = |listed: &ListedOrbit| {
        let Some(closed) = listed.close(system) else { return unclosed(system, listed) };
        let mut orbit = completed(system, listed, &closed);
        let name = families.find(&closed).map(|(family, _)| family.name);
        orbit.name = Some(periodic::spell_name(name));
        orbit.family = name.map(|name| name.family);
        let shape = closed.shape(system.field());
        let neck = match periodic::collision(system, &shape) {
            Some(clause) => Err(format!("it {clause}")),
            None => neck_of(system, &closed),
        };
        orbit.point = neck.clone().ok();
        let reasons = [neck.err(), energy_reason(system, last_to_open, ceiling, orbit.jacobi)];
        orbit.reason = reasons.into_iter().flatten().reduce(|shape, energy| format!("{shape}; and {energy}"));
        orbit.transfer_reason = periodic::why_no_transfers(system, &shape).map(|why| format!("it {why}"));
        orbit
    };
    let judged = progress.map_batches(Stage::Orbits, orbits, None, |batch, judged| {
        for (slot, listed) in judged.iter_mut().zip(batch) {
            *slot = Some(judge_one(listed));
        }
    })?;
    Ok(judged.into_iter().flatten().zip(1..).map(|(orbit, row)| CatalogOrbit { row, ..orbit }).collect())
}

/// A row as it stands.
fn as_listed(system: &System, listed: &ListedOrbit) -> CatalogOrbit {
    CatalogOrbit {
        row: 0,
        id: listed.id,
        state: listed.state,
        jacobi: listed.jacobi.unwrap_or_else(|| listed.own_jacobi(system)),
        period: listed.period.unwrap_or(f64::NAN),
        correction: None,
        name: None,
        family: None,
        point: None,
        reason: None,
        transfer_reason: None,
        warnings: Vec::new(),
    }
}

/// A row whose state is on no periodic orbit.
fn unclosed(system: &System, listed: &ListedOrbit) -> CatalogOrbit {
    let mut reason = format!("it {}", periodic::why_unclosed(listed));
    if listed.has_other_jacobi(system, 0.0) {
        reason += &format!(
            "; and its state has the Jacobi constant {:.9}, not the one listed: digits were lost, or it is of another frame or system",
            listed.own_jacobi(system)
        );
    }
    CatalogOrbit { reason: Some(reason.clone()), transfer_reason: Some(reason), ..as_listed(system, listed) }
}

/// A row with its orbit's period and Jacobi constant. Numbers that are right as they are listed keep all their digits.
fn completed(system: &System, listed: &ListedOrbit, closed: &ClosedOrbit) -> CatalogOrbit {
    let mut orbit = as_listed(system, listed);
    orbit.warnings = listed.contradictions(system, closed);
    let mut own = ClosedOrbit { state: listed.local(system), period: orbit.period };
    let is_right =
        (own.period - closed.period).abs() <= SAME_PERIOD && recognize::is_closed(system.field(), &own);
    if !is_right {
        own = *closed;
        let correction = listed.correction(system, closed).amax();
        orbit.correction = (correction > NEGLIGIBLE_CORRECTION * system.scale()).then_some(correction);
        orbit.state = listed.corrected_state(system, closed);
        orbit.period = closed.period;
    }
    let jacobi = system.jacobi_of(&own.state);
    if (orbit.jacobi - jacobi).abs() > SAME_JACOBI {
        orbit.jacobi = jacobi;
    }
    orbit
}

/// The point in whose neck an orbit stays, or else why there is none.
fn neck_of(system: &System, orbit: &ClosedOrbit) -> Result<Point, String> {
    let field = system.field();
    let flow = Flow::new(field, HUGGING * field.libration_x(Point::L1));
    let [_, small] = system.body_names();
    match flow.flown(Flight::to_crossing(orbit.state, 1, orbit.period), Tangents::None).outcome {
        Outcome::Elapsed => Ok(if orbit.state.x > 0.0 { Point::L1 } else { Point::L2 }),
        Outcome::Escape => Err("it is too far from L1 and L2 to lie on their center manifolds".into()),
        Outcome::Section | Outcome::Collision => Err(format!(
            "it circles or hugs the small body ({small}), far outside the center manifolds of L1 and L2"
        )),
    }
}

fn energy_reason(system: &System, point: Point, ceiling: f64, jacobi: f64) -> Option<String> {
    let highest = -2.0 * system.energy_at(point);
    let lowest = -2.0 * ceiling;
    let decimals = system.energy_decimals(4);
    if jacobi >= highest {
        let is_l1_open = point == Point::L2 && jacobi < -2.0 * system.energy_at(Point::L1);
        Some(format!(
            "its energy is below {point}'s own (C = {highest:.decimals$}), so that neck is closed and there are no connections through it{}",
            if is_l1_open { ", only from L1 to L1" } else { "" }
        ))
    } else if jacobi < lowest {
        Some(format!("its energy is too high: connections are found down to C = {lowest:.decimals$}"))
    } else {
        None
    }
}
