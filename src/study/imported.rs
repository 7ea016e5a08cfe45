//! Periodic orbits that come from elsewhere, and whether connections can be found for them.
//!
//! What a file lacks is computed: the period, the Jacobi constant, even the mass ratio. A state that does not quite close is
//! corrected. The orbit must then stay in one neck, and have an energy at which there can be connections.

use super::periodic::{LARGEST_CORRECTION, LONGEST_PERIOD, as_given};
use crate::error::{Result, require};
use crate::flow::{Flight, Flow, Outcome, Tangents};
use crate::model::{Frame, Point, State, System};
use crate::orbit::{ClosedOrbit, Neck, corrector};
use crate::progress::{Progress, Stage};
use crate::scenario::{CatalogOrbit, JacobiConvention};
use nalgebra::{SVector, Vector6};

/// A state that is back within this after its period, in local units, is kept as it is. JPL's are back within 1e-9.
const CLOSED: f64 = 1e-8;
/// A state that cannot be corrected still counts as periodic if it is back within this.
const ROUGHLY_CLOSED: f64 = 1e-3;
/// A correction smaller than this, in local units, is not worth a word: 4 cm at the Moon.
const NEGLIGIBLE_CORRECTION: f64 = 1e-10;
/// A state's Jacobi constant and its listed one may differ by this, in local units, besides what rounding explains.
const JACOBI_TOLERANCE: f64 = 2e-6;
/// A listed period may be off by this share, which three digits allow.
const PERIOD_TOLERANCE: f64 = 5e-3;
/// An orbit that comes nearer than this share of its point's distance belongs to the small body.
const HUGGING: f64 = 0.25;
/// States along an orbit, about 0.003 apart in phase space.
const STATES: usize = 1000;
/// Another mass ratio is believed if it fits a row this many times better than the named one. Rounding errors in two
/// or more independent numbers seldom allow a tenth of that.
const BETTER_FIT: f64 = 300.0;

/// What a file says of one orbit, in the `jpl` frame.
#[derive(Debug, Clone, Copy)]
pub(crate) struct ListedOrbit {
    pub id: Option<usize>,
    pub state: [f64; 6],
    pub jacobi: Option<f64>,
    pub period: Option<f64>,
}

impl ListedOrbit {
    /// The start of the periodic orbit next to it, in the `jpl` frame.
    fn corrected_state(&self, system: &System, closed: &ClosedOrbit) -> [f64; 6] {
        let state = Frame::Jpl.of_paper_state(system.to_paper(&closed.state));
        // A zero is exact, by the orbit's symmetry, and must not pick up rounding.
        std::array::from_fn(|i| if self.state[i] == 0.0 && state[i].abs() < 1e-12 { 0.0 } else { state[i] })
    }

    /// How its state changes to become that start.
    fn correction(&self, system: &System, closed: &ClosedOrbit) -> Vector6<f64> {
        Vector6::from(self.corrected_state(system, closed)) - Vector6::from(self.state)
    }
}

fn local(system: &System, state: [f64; 6]) -> State {
    system.to_local(Frame::Jpl.to_paper_state(state))
}

fn jacobi_of(system: &System, state: [f64; 6]) -> f64 {
    -2.0 * system.energy_from_local(system.field().energy(&local(system, state)))
}

/// Local states at equal times around an orbit.
pub(crate) fn states(system: &System, state: [f64; 6], period: f64) -> Result<Vec<State>> {
    let mut flight = [Flight::new(as_given(system, "orbit", state, period)?.state, period)];
    let trajectory = &Flow::to_surface(system).fly_dense(&mut flight)[0];
    require!(
        flight[0].outcome == Outcome::Elapsed,
        "the orbit does not stay near the small body for its period, or hits it"
    );
    Ok((0..=STATES).map(|i| trajectory.state_at(period * i as f64 / STATES as f64)).collect())
}

/// The periodic orbit next to a listed state.
fn close(system: &System, orbit: &ListedOrbit) -> Option<ClosedOrbit> {
    let flow = Flow::to_surface(system);
    let state = local(system, orbit.state);
    let is_near =
        |closed: &ClosedOrbit| orbit.correction(system, closed).amax() <= LARGEST_CORRECTION * system.scale();
    let closed_with = |period: f64| corrector::nearest(&flow, ClosedOrbit { state, period }).filter(is_near);
    let listed = orbit.period.filter(|period| (0.0..=LONGEST_PERIOD).contains(period) && *period > 0.0);
    listed.and_then(closed_with).or_else(|| closed_with(corrector::rough_period(&flow, state)?))
}

/// The mass ratio at which an orbit is periodic, if that is a named system's or within 1% of one.
pub(crate) fn guess_mass_ratio(orbit: &ListedOrbit) -> Option<f64> {
    let has_its_jacobi = |system: &&System| {
        orbit.jacobi.is_some_and(|listed| (jacobi_of(system, orbit.state) - listed).abs() < 1e-10)
    };
    if let Some(system) = System::NAMED.iter().find(has_its_jacobi) {
        return Some(system.mass_ratio());
    }
    let fits = System::NAMED.iter().filter_map(|system| {
        Some((system, orbit.correction(system, &close(system, orbit)?).amax() / system.scale()))
    });
    let (named, _) = fits.min_by(|(_, a), (_, b)| a.total_cmp(b))?;
    Some(better_mass_ratio(named, orbit).unwrap_or(named.mass_ratio()))
}

/// A mass ratio near a named system's that fits the row far better, by Gauss–Newton steps on all that the row says.
fn better_mass_ratio(named: &System, orbit: &ListedOrbit) -> Option<f64> {
    // With nothing but a planar state, some mass ratio would always fit.
    let period = orbit.period?;
    let misfit = |mass_ratio: f64| -> Option<SVector<f64, 7>> {
        let system = named.with_own_mass_ratio(mass_ratio).ok()?;
        let closed = close(&system, orbit)?;
        Some(orbit.correction(&system, &closed).push(0.1 * (closed.period - period)))
    };
    let mut mass_ratio = named.mass_ratio();
    let step = 1e-5 * named.mass_ratio();
    let first = misfit(mass_ratio).filter(|misfit| misfit.norm() > 1e-10)?;
    for _ in 0..3 {
        let here = misfit(mass_ratio)?;
        let slope = (misfit(mass_ratio + step)? - here) / step;
        mass_ratio -= slope.dot(&here) / slope.norm_squared();
    }
    // The fit is good to about ten digits.
    let rounded = format!("{mass_ratio:.9e}").parse().ok()?;
    (BETTER_FIT * misfit(mass_ratio)?.norm() < first.norm()).then_some(rounded)
}

/// Completes each orbit, and finds the point in whose neck it stays and what puts it out of reach of connections between
/// these `points`.
pub(crate) fn judge(
    system: &System,
    points: [Point; 2],
    orbits: &[ListedOrbit],
    progress: &Progress,
) -> Result<Vec<CatalogOrbit>> {
    let last_to_open = if points.contains(&Point::L2) { Point::L2 } else { Point::L1 };
    let ceiling = system.energy_from_local(Neck::ceiling(system.field()));
    let judged = progress.map_batches(Stage::Orbits, orbits, None, |batch, judged| {
        for (slot, listed) in judged.iter_mut().zip(batch) {
            let orbit = slot.insert(completed(system, listed));
            if orbit.reason.is_none() {
                let reasons =
                    [place(system, orbit), energy_reason(system, last_to_open, ceiling, orbit.jacobi)];
                orbit.reason =
                    reasons.into_iter().flatten().reduce(|shape, energy| format!("{shape}; and {energy}"));
            }
        }
    })?;
    Ok(judged.into_iter().flatten().zip(1..).map(|(orbit, row)| CatalogOrbit { row, ..orbit }).collect())
}

/// The orbit with its period and its Jacobi constant, corrected if need be. It has a reason if the row contradicts itself.
fn completed(system: &System, listed: &ListedOrbit) -> CatalogOrbit {
    let closes = listed.period.is_some_and(|period| {
        let (start, flight) = fly(system, listed.state, period);
        period > 0.0 && (flight.state - start).norm() <= CLOSED
    });
    let closed = if closes { None } else { close(system, listed) };
    let state = closed.map_or(listed.state, |closed| listed.corrected_state(system, &closed));
    let own = jacobi_of(system, state);
    let correction = closed.map_or(0.0, |closed| listed.correction(system, &closed).amax());
    let mut orbit = CatalogOrbit {
        row: 0,
        id: listed.id,
        state,
        jacobi: own,
        period: closed.map(|closed| closed.period).or(listed.period).unwrap_or(f64::NAN),
        correction: Some(correction).filter(|&size| size > NEGLIGIBLE_CORRECTION * system.scale()),
        point: None,
        reason: None,
    };
    if let Some(jacobi) = listed.jacobi {
        let tolerance = JACOBI_TOLERANCE * system.scale().powi(2) + 2.0 * correction + rounding_of(jacobi);
        let agrees = |convention: JacobiConvention| {
            let is_listed =
                |of_state: f64| (of_state + convention.offset(system) - jacobi).abs() <= tolerance;
            is_listed(own) || is_listed(jacobi_of(system, listed.state))
        };
        if !agrees(JacobiConvention::Jpl) && !agrees(JacobiConvention::Koon) {
            orbit.jacobi = jacobi;
            orbit.reason = Some(format!(
                "its state has the Jacobi constant {own:.9}, not the one listed: digits were lost, or it is of another frame or system"
            ));
        } else if closed.is_none() && (own - jacobi).abs() <= 1e-12 {
            orbit.jacobi = jacobi;
        }
    }
    // Some tables give half the period, and a table of times gives 0.
    let is_period = |listed: f64| {
        listed == 0.0
            || [1.0, 2.0].iter().any(|turns| (turns * listed / orbit.period - 1.0).abs() <= PERIOD_TOLERANCE)
    };
    let stays_in_neck = || fly(system, state, orbit.period).1.outcome == Outcome::Elapsed;
    if closed.is_some() && listed.period.is_some_and(|listed| !is_period(listed)) && stays_in_neck() {
        let advice = "the column may be something else";
        orbit.reason = Some(format!("its period is {:.6}, not the one listed: {advice}", orbit.period));
    }
    orbit
}

/// Half a unit of the last decimal that a number was written with.
fn rounding_of(value: f64) -> f64 {
    let decimals = (2..12).find(|&decimals| format!("{value:.decimals$}").parse() == Ok(value));
    decimals.map_or(0.0, |decimals| 0.5 * 10_f64.powi(-(decimals as i32)))
}

/// A state in local coordinates, and its flight for a period, unless it first crosses the section or nears the small body.
fn fly(system: &System, state: [f64; 6], period: f64) -> (State, Flight) {
    let field = system.field();
    let start = local(system, state);
    let period = if period > 0.0 { period.min(LONGEST_PERIOD) } else { LONGEST_PERIOD };
    let flow = Flow::new(field, HUGGING * field.libration_x(Point::L1));
    (start, flow.flown(Flight::to_crossing(start, 1, period), Tangents::None))
}

/// Gives an orbit its point, or else says why it has none.
fn place(system: &System, orbit: &mut CatalogOrbit) -> Option<String> {
    let (start, flight) = fly(system, orbit.state, orbit.period);
    let [_, small] = system.body_names();
    match flight.outcome {
        Outcome::Elapsed if orbit.period > 0.0 && (flight.state - start).norm() <= ROUGHLY_CLOSED => {
            orbit.point = Some(if start.x > 0.0 { Point::L1 } else { Point::L2 });
            None
        }
        _ if orbit.period.is_nan() => {
            Some("it has no period, and no periodic orbit near L1 or L2 was found next to its state".into())
        }
        Outcome::Elapsed => Some("it does not close after its period".into()),
        Outcome::Escape => Some("it is too far from L1 and L2 to lie on their center manifolds".into()),
        Outcome::Section | Outcome::Collision => Some(format!(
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
