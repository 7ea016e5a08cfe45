//! The planar and the vertical Lyapunov orbits of a point, with no series.
//!
//! Each family starts as a linear oscillation about the point, and is followed outward in steps of energy.

use super::closed::ClosedOrbit;
use super::corrector::{Corrected, Held, correct};
use crate::flow::Flow;
use crate::model::{Eigenbasis, Field, State};
use std::f64::consts::{SQRT_2, TAU};

/// The longest step in the root of the energy above the point's, which the orbit's size follows. Twenty reach the top.
const LONGEST_STEP: f64 = 0.012;
/// A family's end is found to about this.
const SHORTEST_STEP: f64 = LONGEST_STEP / 64.0;

/// An energy above those at which a family of orbits could be followed.
#[derive(Debug, Clone, Copy)]
pub(crate) struct TooHigh {
    /// The highest energy that the family reached, in local units.
    pub highest_energy: f64,
}

/// A Lyapunov family, as far as it has been followed. Its orbits start on y = 0, the planar ones at their larger x.
pub(crate) struct LyapunovFamily {
    field: Field,
    point_energy: f64,
    last: ClosedOrbit,
    /// The root of the last orbit's energy above the point's.
    root: f64,
    /// How the start and the period change with that root.
    state_rate: State,
    period_rate: f64,
}

impl LyapunovFamily {
    pub fn planar(field: Field, basis: &Eigenbasis) -> Self {
        let widening = basis.vectors.column(0) / (2.0 * basis.planar_frequency).sqrt();
        Self::at_point(field, basis.origin, basis.planar_frequency, widening)
    }

    pub fn vertical(field: Field, basis: &Eigenbasis) -> Self {
        let rising = State::ith(2, SQRT_2 / basis.vertical_frequency);
        Self::at_point(field, basis.origin, basis.vertical_frequency, rising)
    }

    fn at_point(field: Field, state: State, frequency: f64, state_rate: State) -> Self {
        let last = ClosedOrbit { state, period: TAU / frequency };
        Self { field, point_energy: field.energy(&state), last, root: 0.0, state_rate, period_rate: 0.0 }
    }

    /// The orbit of a local energy above the point's own, if it and all before it `fit`.
    pub fn at_energy(
        mut self,
        energy: f64,
        fit: impl Fn(&Corrected) -> bool,
    ) -> Result<ClosedOrbit, TooHigh> {
        self.follow(energy, fit).ok_or(TooHigh { highest_energy: self.last_energy() })
    }

    /// The last orbit before they cease to `fit` or can no longer be followed, and its energy.
    pub(super) fn last_to(mut self, fit: impl Fn(&Corrected) -> bool) -> (ClosedOrbit, f64) {
        self.follow(f64::INFINITY, fit);
        (self.last, self.last_energy())
    }

    fn last_energy(&self) -> f64 {
        self.point_energy + self.root * self.root
    }

    /// Goes on to an energy, predicting each orbit from the last two. `None` if the family ends before it.
    fn follow(&mut self, energy: f64, fit: impl Fn(&Corrected) -> bool) -> Option<ClosedOrbit> {
        let flow = Flow::free(self.field, 1);
        let mut longest = LONGEST_STEP;
        loop {
            let step = longest.min((energy - self.point_energy).sqrt() - self.root);
            let is_last = step < longest;
            let next_energy = if is_last { energy } else { self.point_energy + (self.root + step).powi(2) };
            let guess = ClosedOrbit {
                state: self.last.state + self.state_rate * step,
                period: self.last.period + self.period_rate * step,
            };
            match correct(&flow, guess, Held::Energy(next_energy)).filter(&fit) {
                Some(Corrected { orbit, .. }) if is_last => return Some(orbit),
                Some(Corrected { orbit, .. }) => {
                    self.state_rate = (orbit.state - self.last.state) / step;
                    self.period_rate = (orbit.period - self.last.period) / step;
                    self.root += step;
                    self.last = orbit;
                }
                None if 0.5 * step > SHORTEST_STEP => longest = 0.5 * step,
                None => return None,
            }
        }
    }
}
