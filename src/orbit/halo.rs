//! The northern halo orbits of a point, with no series, from their birth for as long as they are unstable.
//!
//! They branch off the planar Lyapunov orbits where those begin to wobble out of the plane. From there the family is
//! followed in steps of its z amplitude, until it has the amplitude or the energy that is wanted.

use super::periodic::{Held, Periodic};
use super::torus::PeriodicFamily;
use crate::model::{Eigenbasis, Field, Point, State};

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
    /// The energy is below this one, at which they do.
    Unborn { birth_energy: f64 },
    /// This is the last unstable one.
    Beyond { last: Periodic },
}

pub(crate) fn with_height(field: Field, point: Point, height: f64) -> Result<Periodic, NoHalo> {
    let [below, above] = bracket(field, point, |orbit| orbit.state.z >= height)?;
    between(field, &below, &above, height).ok_or(NoHalo::Beyond { last: below })
}

pub(crate) fn with_energy(field: Field, point: Point, energy: f64) -> Result<Periodic, NoHalo> {
    const ITERATIONS: usize = 20;
    let excess = |orbit: &Periodic| field.energy(&orbit.state) - energy;
    let [mut older, mut newer] = bracket(field, point, |orbit| excess(orbit) >= 0.0)?;
    // The secant method on the square of the amplitude, with which the energy grows almost in proportion.
    for _ in 0..ITERATIONS {
        let squares = [older, newer].map(|orbit| orbit.state.z.powi(2));
        let slope = (excess(&newer) - excess(&older)) / (squares[1] - squares[0]);
        let square = squares[1] - excess(&newer) / slope;
        if square <= 0.0 {
            return Err(NoHalo::Unborn { birth_energy: energy + excess(&newer) - slope * squares[1] });
        }
        let Some(next) = between(field, &older, &newer, square.sqrt()) else { break };
        if excess(&next).abs() < 1e-13 {
            return Ok(next);
        }
        (older, newer) = (newer, next);
    }
    Err(NoHalo::Beyond { last: older })
}

/// Two neighboring halos, of which the second is the first to be `is_past`; or else the two smallest.
fn bracket(field: Field, point: Point, is_past: impl Fn(&Periodic) -> bool) -> Result<[Periodic; 2], NoHalo> {
    let mut older = first(field, point).ok_or(NoHalo::NeverBorn)?;
    let mut newer =
        corrected(field, older.state, older.period, 2.0 * older.state.z).ok_or(NoHalo::NeverBorn)?;
    let mut step = 2.0 * FIRST_HEIGHT;
    while !is_past(&newer) {
        if step < SHORTEST_STEP || newer.state.z > GREATEST_HEIGHT {
            return Err(NoHalo::Beyond { last: newer });
        }
        let is_next = |next: &Periodic| {
            (next.period - newer.period).abs() < LARGEST_PERIOD_STEP && next.stability[0] > 1.0
        };
        match between(field, &older, &newer, newer.state.z + step).filter(is_next) {
            Some(next) => {
                (older, newer) = (newer, next);
                step = (1.5 * step).min(LONGEST_STEP);
            }
            None => step *= 0.25,
        }
    }
    Ok([older, newer])
}

/// A small halo, beside the last planar orbit that is stable across the plane.
fn first(field: Field, point: Point) -> Option<Periodic> {
    let basis = Eigenbasis::new(&field, point);
    let is_before_birth = |orbit: &Periodic| orbit.stability[1] < 1.0;
    let birth = Periodic::planar(&field, &basis, f64::MAX, is_before_birth).err()?.highest_energy;
    let planar = Periodic::planar(&field, &basis, birth, |_| true).ok()?;
    corrected(field, planar.state, planar.period, FIRST_HEIGHT)
}

/// The halo of a height, from a guess on the line through two others.
fn between(field: Field, a: &Periodic, b: &Periodic, height: f64) -> Option<Periodic> {
    let share = (height.powi(2) - a.state.z.powi(2)) / (b.state.z.powi(2) - a.state.z.powi(2));
    corrected(field, a.state.lerp(&b.state, share), a.period + share * (b.period - a.period), height)
}

fn corrected(field: Field, mut guess: State, period: f64, height: f64) -> Option<Periodic> {
    guess.z = height;
    Periodic::holding(PeriodicFamily::NorthernHalo, field, Held::Height(height), guess, 0.5 * period)
}
