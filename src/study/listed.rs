//! What somebody says of one periodic orbit, in a row of a table or typed as an end, and what is true of it.
//!
//! A state that closes is an orbit. Its period and its Jacobi constant follow from it, so those that came with it can at most
//! earn a warning.

use crate::model::{Frame, State, System};
use crate::orbit::{ClosedOrbit, recognize};
use crate::scenario::JacobiConvention;

/// A state's Jacobi constant and its listed one may differ by this, in local units, besides what rounding explains.
const JACOBI_TOLERANCE: f64 = 2e-6;
/// A listed period may be off by this, besides what rounding explains.
const PERIOD_TOLERANCE: f64 = 1e-6;
/// Along a family the period changes by up to about this many times as much as a local state.
const PERIOD_SENSITIVITY: f64 = 200.0;
/// A catalog's planar orbits carry rounding errors in z, and its symmetric ones in y, which are below this.
const NOISE: f64 = 1e-12;

/// In the `jpl` frame.
#[derive(Debug, Clone, Copy)]
pub(crate) struct ListedOrbit {
    pub id: Option<usize>,
    pub state: [f64; 6],
    pub jacobi: Option<f64>,
    pub period: Option<f64>,
}

impl ListedOrbit {
    pub fn typed(state: [f64; 6], period: Option<f64>) -> Self {
        Self { id: None, state, jacobi: None, period }
    }

    pub fn local(&self, system: &System) -> State {
        let mut state = system.to_local(Frame::Jpl.to_paper_state(self.state));
        if state.z.hypot(state[5]) < NOISE {
            state.z = 0.0;
            state[5] = 0.0;
        }
        state
    }

    /// The periodic orbit through its state, or next to it.
    pub fn close(&self, system: &System) -> Option<ClosedOrbit> {
        recognize::recognize(system.field(), self.local(system), self.period)
    }

    /// The start of that orbit, in the `jpl` frame.
    pub fn corrected_state(&self, system: &System, closed: &ClosedOrbit) -> [f64; 6] {
        let state = system.in_frame(Frame::Jpl, &closed.state);
        // A zero is exact, by the orbit's symmetry, and must not pick up rounding.
        std::array::from_fn(|i| if self.state[i] == 0.0 && state[i].abs() < NOISE { 0.0 } else { state[i] })
    }

    /// How its state changes to become that start.
    pub fn correction(&self, system: &System, closed: &ClosedOrbit) -> State {
        State::from(self.corrected_state(system, closed)) - State::from(self.state)
    }

    /// The Jacobi constant of its state as it is.
    pub fn own_jacobi(&self, system: &System) -> f64 {
        system.jacobi_of(&self.local(system))
    }

    /// How far the listed Jacobi constant is from a true one, under the convention that suits it better.
    pub fn jacobi_miss(&self, system: &System, jacobi: f64) -> Option<f64> {
        let listed = self.jacobi?;
        let miss = |convention: JacobiConvention| (jacobi + convention.offset(system) - listed).abs();
        Some(miss(JacobiConvention::Jpl).min(miss(JacobiConvention::Koon)))
    }

    /// Whether the listed Jacobi constant is not its state's, even if that may be off by `correction`.
    pub fn has_other_jacobi(&self, system: &System, correction: f64) -> bool {
        let rounding = self.jacobi.map_or(0.0, |listed| rounding_of(listed).min(0.005));
        let tolerance = JACOBI_TOLERANCE * system.scale().powi(2) + 4.0 * correction + rounding;
        self.jacobi_miss(system, self.own_jacobi(system))
            .is_some_and(|miss| miss.is_nan() || miss > tolerance)
    }

    /// Where what is listed contradicts the orbit of its state, as clauses that begin with "its".
    pub fn contradictions(&self, system: &System, closed: &ClosedOrbit) -> Vec<String> {
        let correction = self.correction(system, closed).amax();
        let mut clauses = Vec::new();
        if let Some(listed) = self.jacobi.filter(|_| self.has_other_jacobi(system, correction)) {
            let own = system.jacobi_of(&closed.state);
            clauses.push(format!("its Jacobi constant is {own:.9}, not the one listed, {listed:?}"));
        }
        // A table of states at times gives 0.
        if let Some(listed) = self.period.filter(|&listed| listed != 0.0) {
            let period = closed.period;
            let slack = PERIOD_TOLERANCE + PERIOD_SENSITIVITY * correction / system.scale();
            let is_about =
                |turns: f64| (listed - turns * period).abs() <= rounding_of(listed) + turns * slack;
            let turns = (listed / period).round();
            let wrong = format!("its period is {period:.6}, not the one listed, {listed:?}");
            if is_about(0.5) {
                clauses.push(format!("{wrong}, which is half a turn"));
            } else if turns > 1.0 && is_about(turns) {
                clauses.push(format!("{wrong}, which is {turns} turns"));
            } else if !is_about(1.0) {
                clauses.push(wrong);
            }
        }
        clauses
    }

    /// Half a unit of the last decimal of its state. Short components are taken to be exact, as the one is that picks an orbit.
    pub fn rounding(&self) -> f64 {
        self.state.into_iter().map(rounding_of).fold(f64::INFINITY, f64::min)
    }
}

/// Half a unit of the last decimal that a number was written with, if it has fewer than twelve.
fn rounding_of(value: f64) -> f64 {
    let decimals = (1..12).find(|&decimals| format!("{value:.decimals$}").parse() == Ok(value));
    decimals.map_or(0.0, |decimals| 0.5 * 10_f64.powi(-(decimals as i32)))
}
