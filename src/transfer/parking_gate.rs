//! The gate of a transfer on a parking orbit, and how a descent moves it.
//!
//! No ray names it, since any three angles would fail at some plane. It is the state at the chain's end itself, and a step turns that
//! around the body: along the orbit, and as far as the inclination allows, out of its plane. An entry's speed changes too.

use super::gate::{GATE_NUMBERS, Gate};
use super::local::{toward_energy, velocity_of, with_burn};
use crate::connection::Side;
use crate::model::{Field, Relative, State};
use crate::orbit::Parking;
use nalgebra::{Rotation3, Vector3};

/// The gate's last number is an entry's speed.
const SPEED: usize = 3;

/// The scale of each of the gate's numbers that can change.
pub(super) fn scales(parking: &Parking, is_planar: bool) -> [Option<f64>; GATE_NUMBERS] {
    let can_tilt = !is_planar && !parking.is_flat();
    [
        Some(1.0),
        can_tilt.then_some(1.0),
        (can_tilt && parking.inclination.is_none()).then_some(1.0),
        parking.is_entry.then(|| parking.speed()),
    ]
}

/// The axes of the gate's three turns, in the order in which they are made.
fn axes(parking: &Parking, relative: &Relative) -> [Vector3<f64>; 3] {
    let second = if parking.inclination.is_some() { Vector3::z() } else { relative.position.normalize() };
    [relative.angular_momentum().normalize(), second, relative.velocity.normalize()]
}

/// The gate that is nearest to a state.
pub(super) fn gate(parking: &Parking, state: &State) -> Gate {
    let relative = parking.nearest_to(&parking.body.sees(state));
    let axes = axes(parking, &relative);
    let turned = |turn: usize, change: &Relative| change.map(|vector| axes[turn].cross(vector));
    let faster = Relative { position: Vector3::zeros(), velocity: relative.velocity.normalize() };
    let slope = |number: usize| if number == SPEED { faster } else { turned(number, &relative) };
    let bend = |first: usize, second: usize| match (first.min(second), first.max(second)) {
        (SPEED, _) => State::zeros(),
        (turn, SPEED) => turned(turn, &faster).as_state(),
        (earlier, later) => turned(later, &slope(earlier)).as_state(),
    };
    Gate {
        state: parking.body.state_of(relative),
        slopes: std::array::from_fn(|number| slope(number).as_state()),
        bends: std::array::from_fn(|first| std::array::from_fn(|second| bend(first, second))),
    }
}

/// The state on the gate and the burn there, after a change of its gate's numbers and of its burn. The burn turns with the gate, and the flight beyond
/// it has the energy that first order gives it. In a straight line a turn of 0.1 radians would add 15 m/s at the Earth.
pub(super) fn moved(
    field: &Field,
    (parking, side): (&Parking, Side),
    (on_gate, burn): (State, Option<Vector3<f64>>),
    changes: [f64; GATE_NUMBERS],
    burn_change: Vector3<f64>,
) -> (State, Option<Vector3<f64>>) {
    let sign = if side == Side::Departure { 1.0 } else { -1.0 };
    let in_flight = with_burn(&on_gate, &(burn.unwrap_or_default() * sign));
    let old = gate(parking, &on_gate);
    let gate_change: State = old.slopes.iter().zip(changes).map(|(slope, change)| slope * change).sum();
    let change = with_burn(&(old.state - on_gate + gate_change), &(burn_change * sign));
    let energy = field.energy(&in_flight) + field.energy_gradient(&in_flight).dot(&change);

    let mut relative = parking.body.sees(&old.state);
    let [first, second, third] = axes(parking, &relative);
    let turns = [first * changes[0], second * changes[1], third * changes[2]];
    let rotation = Rotation3::new(turns[2]) * Rotation3::new(turns[1]) * Rotation3::new(turns[0]);
    relative.velocity += third * changes[SPEED];
    let on_gate = parking.body.state_of(relative.map(|vector| rotation * vector));
    let Some(burn) = burn else {
        return (parking.nearest(&toward_energy(field, &on_gate, energy)), None);
    };
    let spin: Vector3<f64> = turns.iter().sum();
    let burn = rotation * (burn + burn_change - spin.cross(&burn));
    let in_flight = toward_energy(field, &with_burn(&on_gate, &(burn * sign)), energy);
    (on_gate, Some((velocity_of(&in_flight) - velocity_of(&on_gate)) * sign))
}
