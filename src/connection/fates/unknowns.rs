//! The ten unknowns without series.
//!
//! Five are the state where the legs meet on the section, which alone determines the connection. The set is badly
//! sheared in those. So the side whose phase labels the meridians holds linear coordinates of its neck instead, at
//! a fixed time along its leg, in which the set is about as round as it is in s₁…s₄.

use crate::connection::legs::Legs;
use crate::connection::side::Side;
use crate::connection::unknowns::{Half, Unknowns, half, joined};
use crate::flow::{Flight, Tangents};
use crate::model::{Eigenbasis, State};
use crate::progress::Batch;
use nalgebra::{Matrix5x6, Matrix6x5};

/// An unknown on the section: a component of the state, divided by a width.
struct Scale {
    component: usize,
    width: f64,
}

const Y: usize = 1;
const Z: usize = 2;
const PX: usize = 3;
const PY: usize = 4;
const PZ: usize = 5;

/// The widths are several times what a large set spans in each, in local units, so that lengths along the set are mostly
/// those in the neck's coordinates. The vertical pair stands where the tracer expects it.
const SCALES: [Scale; 5] = [
    Scale { component: Y, width: 0.6 },
    Scale { component: PY, width: 4.0 },
    Scale { component: Z, width: 1.0 },
    Scale { component: PZ, width: 6.0 },
    Scale { component: PX, width: 6.0 },
];
/// The place of px among those.
const PX_PLACE: usize = 4;
/// The same width for the neck's fifth coordinate, the stable one.
const STABLE_WIDTH: f64 = 0.3;

/// By this time a leg is in its neck; or by so much later for each crossing on the way. Both are about half of what a
/// leg takes to its fiber, so the unstable direction has not yet magnified much.
const TIME_TO_NECK: f64 = 1.5;
const TIME_PER_CROSSING: f64 = 0.65;

/// The unknowns by name.
pub(super) struct FateUnknowns {
    pub on_section: Half,
    pub in_neck: Half,
}

impl FateUnknowns {
    pub fn of(legs: &Legs, unknowns: &Unknowns) -> Self {
        Self {
            on_section: half(unknowns, legs.phase_side().other()),
            in_neck: half(unknowns, legs.phase_side()),
        }
    }

    /// Those of up to a batch of states on the section.
    pub fn at_states(legs: &Legs, neck: &NeckCoordinates, states: &[State]) -> Batch<Self> {
        let side = legs.phase_side();
        let mut flights: Batch<Flight> =
            states.iter().map(|state| Flight::new(side.inward(state), neck_time(legs, side))).collect();
        legs.inner_flow().fly(&mut flights, Tangents::None);
        let unknowns = |(state, flight): (&State, &Flight)| Self {
            on_section: Half::from_iterator(SCALES.iter().map(|scale| state[scale.component] / scale.width)),
            in_neck: neck.of(&flight.state),
        };
        states.iter().zip(&flights).map(unknowns).collect()
    }

    pub fn half(&self, legs: &Legs, side: Side) -> Half {
        if side == legs.phase_side() { self.in_neck } else { self.on_section }
    }

    pub fn unknowns(&self, legs: &Legs) -> Unknowns {
        joined(Side::BOTH.map(|side| self.half(legs, side)))
    }

    /// Where the legs meet.
    pub fn meeting(&self, legs: &Legs) -> State {
        state_at_energy(legs, &self.on_section)
    }

    /// The derivative of that state by its five unknowns.
    pub fn meeting_derivative(&self, legs: &Legs) -> Matrix6x5<f64> {
        /// Central differences are good to about 1e-9 with this step.
        const STEP: f64 = 1e-7;
        let moved = |i: usize, step: f64| state_at_energy(legs, &(self.on_section + Half::ith(i, step)));
        Matrix6x5::from_columns(&[0, 1, 2, 3, 4].map(|i| (moved(i, STEP) - moved(i, -STEP)) / (2.0 * STEP)))
    }

    /// The equation that the unknown px is the one that the energy leaves: its defect and its derivative.
    pub fn px_equation(&self, legs: &Legs, meeting_derivative: &Matrix6x5<f64>) -> (f64, Half) {
        let width = SCALES[PX_PLACE].width;
        (
            self.meeting(legs)[PX] / width - self.on_section[PX_PLACE],
            meeting_derivative.row(PX).transpose() / width - Half::ith(PX_PLACE, 1.0),
        )
    }
}

/// The state on the section with the legs' energy. Of the unknown px, only the direction of the crossing counts.
fn state_at_energy(legs: &Legs, on_section: &Half) -> State {
    let mut state = State::zeros();
    for (scale, value) in SCALES.iter().zip(on_section) {
        state[scale.component] = value * scale.width;
    }
    let squared_speed = 2.0 * (legs.energy + legs.flow.field.potential(&state.xyz()));
    let vx = (squared_speed - state[PY].powi(2) - state[PZ].powi(2)).sqrt().copysign(state[PX] + state.y);
    state[PX] = vx - state.y;
    state
}

/// When, after leaving the section for its neck, a side's coordinates are taken.
pub(super) fn neck_time(legs: &Legs, side: Side) -> f64 {
    TIME_TO_NECK + TIME_PER_CROSSING * f64::from(legs.crossings_of(side) - 1)
}

/// The four center coordinates of a neck's linearization, in radii of its planar orbit, and the stable one.
pub(super) struct NeckCoordinates {
    pub matrix: Matrix5x6<f64>,
    origin: State,
}

impl NeckCoordinates {
    pub fn new(legs: &Legs, basis: &Eigenbasis) -> Self {
        let excess = legs.energy - legs.flow.field.energy(&basis.origin);
        let radius = (excess / (2.0 * basis.planar_frequency)).sqrt();
        let entry = |i: usize, j: usize| {
            if i < 4 { basis.inverse[(i, j)] / radius } else { basis.inverse[(5, j)] / STABLE_WIDTH }
        };
        Self { matrix: Matrix5x6::from_fn(entry), origin: basis.origin }
    }

    pub fn of(&self, state: &State) -> Half {
        self.matrix * (state - self.origin)
    }
}
