//! Small changes of one state: by a burn, along the flow and across it, and in how it passes a body.

use crate::model::{Field, Scales, State, to_velocities};
use nalgebra::Vector3;

/// A change of a state, as a time to fly on and the rest.
pub(super) fn split_along_flow(field: &Field, state: &State, change: &State) -> (f64, State) {
    let scales = Scales::at(field, state).of_state();
    let rate = field.rate(state);
    let scaled_rate = rate.component_div(&scales);
    // Where the craft hardly moves, a long flight would only be in the way.
    let time = scaled_rate.dot(&change.component_div(&scales)) / (scaled_rate.norm_squared() + 0.1);
    (time, change - rate * time)
}

/// A state after a change, with the energy that the change would give it to first order. At a close pass the rest would be more
/// than all the energy that a transfer gains.
pub(super) fn changed_on_energy(field: &Field, state: &State, change: &State) -> State {
    let wanted = field.energy(state) + field.energy_gradient(state).dot(change);
    toward_energy(field, &(state + change), wanted)
}

/// A state made faster or slower, so that about a hundredth is left of its difference from an energy.
pub(super) fn toward_energy(field: &Field, state: &State, wanted: f64) -> State {
    let velocity = velocity_of(state);
    let slow = 0.1 * Scales::at(field, state).speed();
    with_burn(state, &(velocity * ((wanted - field.energy(state)) / (velocity.norm_squared() + slow * slow))))
}

pub(super) fn velocity_of(state: &State) -> Vector3<f64> {
    to_velocities(state).fixed_rows::<3>(3).into()
}

pub(super) fn with_burn(state: &State, burn: &Vector3<f64>) -> State {
    state + State::new(0.0, 0.0, 0.0, burn.x, burn.y, burn.z)
}

/// How the vector field at a state changes along a direction.
pub(super) fn rate_along(field: &Field, state: &State, direction: &State) -> State {
    let velocity = velocity_of(direction);
    let force = field.potential_hessian(&state.xyz()) * direction.xyz();
    State::new(velocity.x, velocity.y, velocity.z, force.x + velocity.y, force.y - velocity.x, force.z)
}

/// A body, and the sphere around it that a transfer stays out of.
#[derive(Debug, Clone, Copy)]
pub(crate) struct KeepOut {
    pub x: f64,
    pub radius: f64,
}

impl KeepOut {
    pub(super) fn offset(&self, state: &State) -> Vector3<f64> {
        state.xyz() - Vector3::x() * self.x
    }

    /// The velocity as the body sees it, in axes that do not turn.
    fn velocity(&self, state: &State) -> Vector3<f64> {
        state.fixed_rows::<3>(3) - Vector3::y() * self.x
    }

    /// The rate of half the squared distance, which is zero at a pass.
    pub(super) fn climb(&self, state: &State) -> f64 {
        self.offset(state).dot(&self.velocity(state))
    }

    pub(super) fn climb_gradient(&self, state: &State) -> State {
        let (offset, velocity) = (self.offset(state), self.velocity(state));
        State::new(velocity.x, velocity.y, velocity.z, offset.x, offset.y, offset.z)
    }

    /// The sine of the angle at which the craft climbs.
    pub(super) fn steepness(&self, state: &State) -> f64 {
        self.climb(state) / (self.offset(state).norm() * self.velocity(state).norm())
    }

    /// About how long it is until the craft passes lowest, if that is a pass and not the top of a climb.
    pub(super) fn time_to_pass(&self, field: &Field, state: &State) -> Option<f64> {
        let bend = self.climb_gradient(state).dot(&field.rate(state));
        (bend > 0.0).then(|| -self.climb(state) / bend)
    }
}
