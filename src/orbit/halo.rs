//! The northern halo orbits of a point, with no series, from their birth for as long as they are unstable.
//!
//! They branch off the planar Lyapunov orbits where those begin to wobble out of the plane. From there the family is
//! followed in steps of its z amplitude, until it has the amplitude or the energy that is wanted.

use super::closed::ClosedOrbit;
use super::corrector::{Corrected, Held, correct, on_mirror};
use super::lyapunov::LyapunovFamily;
use crate::flow::Flow;
use crate::model::{Eigenbasis, Field, Point};

/// The z amplitude of the first halo, and the longest step, in local units. A longer one sometimes lands on another family.
const FIRST_HEIGHT: f64 = 1e-3;
const LONGEST_STEP: f64 = 0.012;
/// The family's end is found to this: 4 km at the Moon.
const SHORTEST_STEP: f64 = 1e-5;
/// No family stays unstable so far out.
const GREATEST_HEIGHT: f64 = 0.4;
/// The period changes by less than this in a step along one family.
const LARGEST_PERIOD_STEP: f64 = 0.15;

/// Why the family has no such member.
#[derive(Debug, Clone, Copy)]
pub(crate) enum NoHalo {
    /// The planar orbits could not be followed to where halos begin.
    NeverBorn,
    /// The energy is below that at which halos begin.
    Unborn { birth_energy: f64 },
    /// It would lie past the last unstable halo.
    Beyond { last: ClosedOrbit, stability_index: f64 },
}

impl NoHalo {
    fn beyond(last: &Corrected) -> Self {
        Self::Beyond { last: last.orbit, stability_index: last.indices.larger }
    }
}

pub(crate) fn with_height(field: Field, point: Point, height: f64) -> Result<ClosedOrbit, NoHalo> {
    let [below, above] = bracket(field, point, |halo| halo.orbit.state.z >= height)?;
    between(field, &below.orbit, &above.orbit, height).map(|halo| halo.orbit).ok_or(NoHalo::beyond(&below))
}

pub(crate) fn with_energy(field: Field, point: Point, energy: f64) -> Result<ClosedOrbit, NoHalo> {
    const ITERATIONS: usize = 20;
    let excess = |halo: &Corrected| field.energy(&halo.orbit.state) - energy;
    let [mut older, mut newer] = bracket(field, point, |halo| excess(halo) >= 0.0)?;
    // The secant method on the square of the amplitude, with which the energy grows almost in proportion.
    for _ in 0..ITERATIONS {
        let squares = [older, newer].map(|halo| halo.orbit.state.z.powi(2));
        let slope = (excess(&newer) - excess(&older)) / (squares[1] - squares[0]);
        let square = squares[1] - excess(&newer) / slope;
        if square <= 0.0 {
            return Err(NoHalo::Unborn { birth_energy: energy + excess(&newer) - slope * squares[1] });
        }
        let Some(next) = between(field, &older.orbit, &newer.orbit, square.sqrt()) else { break };
        if excess(&next).abs() < 1e-13 {
            return Ok(next.orbit);
        }
        (older, newer) = (newer, next);
    }
    Err(NoHalo::beyond(&older))
}

/// Two neighboring halos, of which the second is the first to be `is_past`; or else the two smallest.
fn bracket(
    field: Field,
    point: Point,
    is_past: impl Fn(&Corrected) -> bool,
) -> Result<[Corrected; 2], NoHalo> {
    let mut older = corrected(field, bifurcation(field, point), FIRST_HEIGHT).ok_or(NoHalo::NeverBorn)?;
    let mut newer = corrected(field, older.orbit, 2.0 * older.orbit.state.z).ok_or(NoHalo::NeverBorn)?;
    let mut step = 2.0 * FIRST_HEIGHT;
    while !is_past(&newer) {
        if step < SHORTEST_STEP || newer.orbit.state.z > GREATEST_HEIGHT {
            return Err(NoHalo::beyond(&newer));
        }
        let is_next = |next: &Corrected| {
            (next.orbit.period - newer.orbit.period).abs() < LARGEST_PERIOD_STEP && next.indices.larger > 1.0
        };
        match between(field, &older.orbit, &newer.orbit, newer.orbit.state.z + step).filter(is_next) {
            Some(next) => {
                (older, newer) = (newer, next);
                step = (1.5 * step).min(LONGEST_STEP);
            }
            None => step *= 0.25,
        }
    }
    Ok([older, newer])
}

/// The planar orbit from which the halos branch off: the last that is stable across the plane.
fn bifurcation(field: Field, point: Point) -> ClosedOrbit {
    let family = LyapunovFamily::planar(field, &Eigenbasis::new(&field, point));
    let (last, _) = family.last_to(|planar| planar.indices.smaller < 1.0);
    last
}

/// The halo of a height, from a guess on the line through two others.
fn between(field: Field, a: &ClosedOrbit, b: &ClosedOrbit, height: f64) -> Option<Corrected> {
    let share = (height.powi(2) - a.state.z.powi(2)) / (b.state.z.powi(2) - a.state.z.powi(2));
    let period = a.period + share * (b.period - a.period);
    corrected(field, ClosedOrbit { state: a.state.lerp(&b.state, share), period }, height)
}

fn corrected(field: Field, mut guess: ClosedOrbit, height: f64) -> Option<Corrected> {
    guess.state.z = height;
    correct(&Flow::free(field, 1), guess, Held::Height(height)).map(northern)
}

/// Of a halo and its mirror image, the northern one, started at its top. The halo must start above the plane.
pub(super) fn northern(mut halo: Corrected) -> Corrected {
    if halo.halfway.z.abs() > halo.orbit.state.z.abs() {
        let side = halo.halfway.z.signum();
        (halo.orbit.state, halo.halfway) = (on_mirror(&halo.halfway), halo.orbit.state);
        halo.orbit.state.z *= side;
        halo.halfway.z *= side;
    }
    halo
}
