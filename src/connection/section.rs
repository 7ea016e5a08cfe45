//! The ten unknowns without series.
//!
//! Five are the state where the legs meet on the section, which alone determines the connection. The set is badly
//! sheared in those. So the side whose phase labels the meridians holds linear coordinates of its neck instead, at
//! a fixed time along its leg, in which the set is about as round as it is in s₁…s₄.

use super::{Problem, Side, Unknowns};
use crate::flow::{Flight, Tangents};
use crate::model::State;
use nalgebra::{Matrix5x6, Matrix6x5, Vector5};

/// The component of the state that each of its five unknowns stands for, and its unit: y, py, z, pz and px.
const COMPONENTS: [(usize, f64); 5] = [(1, 0.6), (4, 4.0), (2, 1.0), (5, 6.0), (3, 6.0)];
/// The unit of the neck's fifth coordinate, the stable one.
const STABLE_UNIT: f64 = 0.3;
/// By this time a leg is in its neck; or by so much later for each crossing on the way.
const TIME_TO_NECK: f64 = 1.5;
const TIME_PER_CROSSING: f64 = 0.65;

impl Problem {
    /// The side whose unknowns are the state on the section.
    pub(super) fn section_side(&self) -> Side {
        Side::BOTH[1 - self.phase_side() as usize]
    }

    /// The state with the problem's energy. Of px, only the direction of the crossing counts.
    fn state_of(&self, five: &Vector5<f64>) -> State {
        let mut state = State::zeros();
        COMPONENTS.iter().zip(five).for_each(|(&(index, unit), value)| state[index] = value * unit);
        let kinetic = 2.0 * (self.energy() + self.flow.field.potential(&state.xyz()));
        state[3] =
            (kinetic - state[4].powi(2) - state[5].powi(2)).sqrt().copysign(state[3] + state.y) - state.y;
        state
    }

    fn five(&self, unknowns: &Unknowns) -> Vector5<f64> {
        unknowns.fixed_rows::<5>(self.section_side().first()).into()
    }

    /// Where the legs meet.
    pub(super) fn meeting(&self, unknowns: &Unknowns) -> State {
        self.state_of(&self.five(unknowns))
    }

    /// The derivative of that state by its five unknowns.
    pub(super) fn meeting_derivative(&self, unknowns: &Unknowns) -> Matrix6x5<f64> {
        const STEP: f64 = 1e-7;
        let moved = |i: usize, step: f64| self.state_of(&(self.five(unknowns) + Vector5::ith(i, step)));
        Matrix6x5::from_columns(&[0, 1, 2, 3, 4].map(|i| (moved(i, STEP) - moved(i, -STEP)) / (2.0 * STEP)))
    }

    /// The equation that the unknown px is the one that the energy leaves: its defect and its derivative.
    pub(super) fn px_equation(
        &self,
        unknowns: &Unknowns,
        derivative: &Matrix6x5<f64>,
    ) -> (f64, Vector5<f64>) {
        let unit = COMPONENTS[4].1;
        (
            self.meeting(unknowns)[3] / unit - self.five(unknowns)[4],
            derivative.row(3).transpose() / unit - Vector5::ith(4, 1.0),
        )
    }

    /// When, after leaving the section for its neck, a side's coordinates are taken.
    pub(super) fn neck_time(&self, side: Side) -> f64 {
        TIME_TO_NECK + TIME_PER_CROSSING * f64::from(self.leg_crossings(side) - 1)
    }

    /// The matrix that gives those coordinates from the state then, less the libration point's own.
    pub(super) fn neck_map(&self) -> (Matrix5x6<f64>, State) {
        let end = self.end(self.phase_side());
        let basis = &end.slice.manifold.basis;
        let entry = |i: usize, j: usize| {
            if i < 4 { basis.inverse[(i, j)] / end.unit() } else { basis.inverse[(5, j)] / STABLE_UNIT }
        };
        (Matrix5x6::from_fn(entry), basis.origin)
    }

    /// The unknowns of states on the section.
    pub(super) fn unknowns_at(&self, states: &[State]) -> Vec<Unknowns> {
        let (side, (map, origin)) = (self.phase_side(), self.neck_map());
        let mut flights: Vec<Flight> =
            states.iter().map(|state| Flight::new(side.inward(state), self.neck_time(side))).collect();
        self.inner_flow().fly(&mut flights, Tangents::None);
        let unknowns = |(state, flight): (&State, &Flight)| {
            let in_neck = map * (flight.state - origin);
            Unknowns::from_fn(|i, _| match COMPONENTS[i % 5] {
                _ if i / 5 == side as usize => in_neck[i % 5],
                (index, unit) => state[index] / unit,
            })
        };
        states.iter().zip(&flights).map(unknowns).collect()
    }
}
