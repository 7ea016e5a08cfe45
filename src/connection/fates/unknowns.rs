//! The ten unknowns without series.
//!
//! Five are the state where the legs meet on the section, which alone determines the connection. The set is badly
//! sheared in those. So the side whose phase labels the meridians holds linear coordinates of its neck instead, at
//! a fixed time along its leg, in which the set is about as round as it is in s₁…s₄.

use super::approach::{approaches, crossings_left};
use crate::connection::legs::Legs;
use crate::connection::side::Side;
use crate::connection::unknowns::{Half, Unknowns, half, joined};
use crate::flow::{Flight, Tangents};
use crate::model::{Eigenbasis, State, from_velocities, to_velocities};
use crate::orbit::Neck;
use crate::progress::Batch;
use nalgebra::{Matrix5x6, Matrix6x5};

/// An unknown on the section: a component of the state, less its middle, divided by a width.
struct ScaledComponent {
    component: usize,
    middle: f64,
    width: f64,
}

impl ScaledComponent {
    fn of(&self, state: &State) -> f64 {
        (state[self.component] - self.middle) / self.width
    }
}

const X: usize = 0;
const Y: usize = 1;
const Z: usize = 2;
const PX: usize = 3;
const PY: usize = 4;
const PZ: usize = 5;

/// The widths are several times what a large set spans in each, in local units, so that lengths along the set are mostly
/// those in the neck's coordinates. The vertical pair stands where the tracer expects it.
fn scales(legs: &Legs) -> [ScaledComponent; 5] {
    let scale = |(component, middle, width)| ScaledComponent { component, middle, width };
    if legs.flow.via.is_near() {
        return [(Y, 0.0, 0.6), (PY, 0.0, 4.0), (Z, 0.0, 1.0), (PZ, 0.0, 6.0), (PX, 0.0, 6.0)].map(scale);
    }
    // Both x and py of a craft at rest opposite the small body.
    let opposite = 2.0 * legs.flow.field.far_x;
    [(X, opposite, 2.0), (PX, 0.0, 4.0), (Z, 0.0, 1.0), (PZ, 0.0, 2.0), (PY, opposite, 6.0)].map(scale)
}

/// The place of the momentum across the section among the [`scales`].
const MOMENTUM_PLACE: usize = 4;
/// Several times what a large set spans in the neck's fifth coordinate, the stable one.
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
        let side = legs.phase_side();
        Self { on_section: half(unknowns, side.other()), in_neck: half(unknowns, side) }
    }

    /// The unknowns of up to a batch of states on the section.
    pub fn at_states(legs: &Legs, neck: &Neck, linear: &NeckCoordinates, states: &[State]) -> Batch<Self> {
        let side = legs.phase_side();
        let mut flights = approaches(legs, neck, side, states, false);
        for flight in &mut flights {
            *flight = Flight::new(flight.state, neck_time(legs, side));
        }
        legs.inner_flow().fly(&mut flights, Tangents::None);
        let unknowns = |(state, flight): (&State, &Flight)| Self {
            on_section: scales(legs).map(|scale| scale.of(state)).into(),
            in_neck: linear.of(&flight.state),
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

    /// The equation that the unknown momentum across the section is the one that the energy leaves: its defect and its derivative.
    pub fn momentum_equation(&self, legs: &Legs, meeting_derivative: &Matrix6x5<f64>) -> (f64, Half) {
        let scale = &scales(legs)[MOMENTUM_PLACE];
        let defect = scale.of(&self.meeting(legs)) - self.on_section[MOMENTUM_PLACE];
        let slopes = meeting_derivative.row(scale.component).transpose() / scale.width;
        (defect, slopes - Half::ith(MOMENTUM_PLACE, 1.0))
    }
}

/// The state on the section with the legs' energy. Of the unknown momentum across it, only the direction of the crossing counts.
fn state_at_energy(legs: &Legs, on_section: &Half) -> State {
    let mut state = State::zeros();
    for (scale, value) in scales(legs).iter().zip(on_section) {
        state[scale.component] = scale.middle + value * scale.width;
    }
    let mut motion = to_velocities(&state);
    let across = PX + legs.flow.section_axis;
    let along = PX + legs.along_section();
    let squared_speed = 2.0 * (legs.energy + legs.flow.field.potential(&state.xyz()));
    motion[across] =
        (squared_speed - motion[along].powi(2) - motion[PZ].powi(2)).sqrt().copysign(motion[across]);
    from_velocities(&motion)
}

/// When, after its approach, a side's coordinates are taken.
pub(super) fn neck_time(legs: &Legs, side: Side) -> f64 {
    TIME_TO_NECK + TIME_PER_CROSSING * f64::from(crossings_left(legs, side))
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
