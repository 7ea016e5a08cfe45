//! Dense output: a flight kept as the polynomials of its steps.
//!
//! An ordinary flight keeps only its end. Drawing or exporting one needs the states on the way, so
//! [`Flow::fly_dense`] takes the same flights and returns a [`DenseFlight`] for each, which gives the state at any
//! time without integrating again.

use super::taylor::ORDER;
use super::{Flight, Flow};
use crate::model::{State, from_velocities};
use nalgebra::Vector3;

/// One step of the integrator, as accurate anywhere inside as at its end.
#[derive(Debug, Clone)]
pub(crate) struct Step {
    pub start: f64,
    /// Negative on a flight backward.
    pub length: f64,
    pub(super) position: [[f64; ORDER + 1]; 3],
}

impl Step {
    pub fn position_at(&self, time: f64) -> Vector3<f64> {
        let elapsed = time - self.start;
        (0..=ORDER).rev().fold(Vector3::zeros(), |sum, k| {
            sum * elapsed + Vector3::from_fn(|axis, _| self.position[axis][k])
        })
    }

    pub fn state_at(&self, time: f64) -> State {
        // Horner's rule for the three axes side by side, since each alone would wait for its own last step.
        let elapsed = time - self.start;
        let (mut position, mut velocity) = (Vector3::zeros(), Vector3::zeros());
        for k in (0..=ORDER).rev() {
            velocity = velocity * elapsed + position;
            position = position * elapsed
                + Vector3::new(self.position[0][k], self.position[1][k], self.position[2][k]);
        }
        from_velocities(&State::new(position.x, position.y, position.z, velocity.x, velocity.y, velocity.z))
    }
}

/// The steps of one flight, of which there is at least one.
#[derive(Debug, Clone, Default)]
pub(crate) struct DenseFlight {
    steps: Vec<Step>,
}

impl DenseFlight {
    /// Adds the next step.
    pub fn push(&mut self, step: &Step) {
        self.steps.push(step.clone());
    }

    /// When it ends, if it has begun.
    pub fn end_time(&self) -> Option<f64> {
        self.steps.last().map(|step| step.start + step.length)
    }

    /// The state at a time within the flight.
    pub fn state_at(&self, time: f64) -> State {
        let begun = self.steps.partition_point(|step| (time - step.start) * step.length >= 0.0);
        self.steps[begun.saturating_sub(1)].state_at(time)
    }

    /// Times and states from start to end, `per_step` of them in each step. Steps are short where the
    /// path bends, so these draw it well.
    pub fn samples(&self, per_step: usize) -> impl DoubleEndedIterator<Item = (f64, State)> {
        let last = self.steps.len() - 1;
        (0..=self.steps.len() * per_step).map(move |index| {
            let number = (index / per_step).min(last);
            let step = &self.steps[number];
            let time = step.start + step.length * (index - number * per_step) as f64 / per_step as f64;
            (time, step.state_at(time))
        })
    }
}

impl Flow {
    /// Flies the flights and keeps their steps.
    pub fn fly_dense(&self, flights: &mut [Flight]) -> Vec<DenseFlight> {
        let mut dense = vec![DenseFlight::default(); flights.len()];
        self.fly_observed(flights, &mut |index, step| dense[index].push(step));
        dense
    }
}
