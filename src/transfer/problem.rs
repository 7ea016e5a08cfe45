//! The question that a search for transfers answers: two orbits, and the limits on a flight between them.
//!
//! The arrival is kept as the reversed orbit, so that at both ends time runs away from the orbit.

use super::local::{KeepOut, rate_along, split_along_flow, toward_energy};
use crate::connection::Side;
use crate::flow::{DenseFlight, Flight, Flow, Leeway, Tangents};
use crate::model::{Field, Scales, State, is_planar};
use crate::orbit::{ClosedOrbit, OrbitTube, Ray};

/// The error of a step while a search is rough. Its steps are then 1.6 times the usual.
const ROUGH_ERROR: f64 = 1e-10;
/// On its way to a minimum a transfer may sink to this share of the least distance, so that the limit can be found from both sides.
const DEEPEST: f64 = 0.2;
/// The first order serves for a fiber that is ahead of its orbit, or behind, by no more than so many radians of the motion there.
const LONGEST_LEAD: f64 = 0.5;

pub(crate) struct Problem {
    /// The departure and the arrival.
    pub ends: [End; 2],
    pub field: Field,
    /// The small body's, and the large one's if there is one.
    pub keep_outs: Vec<KeepOut>,
    pub longest_flight: f64,
}

/// How closely flights are flown. Only what is reported needs to be exact.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Precision {
    Rough,
    Exact,
}

impl Precision {
    pub fn flight(self, state: State, duration: f64) -> Flight {
        let leeway = if self == Self::Rough { Leeway::new(ROUGH_ERROR, 0.0, 0.0) } else { Leeway::NONE };
        Flight { leeway, is_watched: false, ..Flight::new(state, duration) }
    }
}

impl Problem {
    /// Transfers between two orbits in the plane are sought in the plane.
    pub fn is_planar(&self) -> bool {
        self.ends.iter().all(|end| is_planar(&end.orbit.state) && end.tube.iter().all(OrbitTube::is_planar))
    }

    /// The components of a state that can change.
    pub(super) fn axes(&self) -> &'static [usize] {
        if self.is_planar() { &[0, 1, 3, 4] } else { &[0, 1, 2, 3, 4, 5] }
    }

    /// The flow that ends a flight when it sinks to a share of the least distance. It may go as far as it likes.
    pub(super) fn flow(&self, share: f64) -> Flow {
        Flow::unbounded(self.field, share * self.keep_outs[0].radius)
    }

    /// The flow for improving a transfer, which lets it stray past the limits.
    pub(super) fn lenient_flow(&self) -> Flow {
        self.flow(DEEPEST)
    }

    /// A ray's gate in the true direction of time.
    pub(super) fn gate(&self, side: Side, ray: Ray, precision: Precision) -> Gate {
        let Gate { state, slope, bend } = self.ends[side as usize].gate(ray, precision);
        Gate { state: side.outward(&state), slope: side.outward(&slope), bend: side.outward(&bend) }
    }
}

/// An orbit with time running away from it, and its tube if a craft can drift along that.
pub(crate) struct End {
    pub orbit: ClosedOrbit,
    pub tube: Option<OrbitTube>,
    field: Field,
    turn: DenseFlight,
}

/// Where a transfer begins or ends: on an orbit, or on the fiber beside it. With its first and second derivative by the phase.
///
/// On a fiber they are those of a flight whose end comes that much sooner too, and so only starts nearer to the orbit.
pub(super) struct Gate {
    pub state: State,
    pub slope: State,
    pub bend: State,
}

impl End {
    pub fn new(field: Field, orbit: ClosedOrbit, tube: Option<OrbitTube>) -> Self {
        Self { orbit, tube, field, turn: orbit.turn(field) }
    }

    /// The tube that a ray belongs to, unless it is the orbit itself.
    pub(super) fn tube_of(&self, ray: Ray) -> Option<&OrbitTube> {
        self.tube.as_ref().filter(|_| !ray.is_on_orbit())
    }

    /// The time along the orbit of the point that a ray's gate is on or beside.
    pub fn phase_at_gate(&self, ray: Ray) -> f64 {
        self.tube_of(ray).map_or(ray.phase.rem_euclid(self.orbit.period), |tube| tube.phase_at_fiber(ray))
    }

    pub(super) fn state_at(&self, phase: f64) -> State {
        self.turn.state_at(phase.rem_euclid(self.orbit.period))
    }

    pub(super) fn gate(&self, ray: Ray, precision: Precision) -> Gate {
        let on_orbit = self.state_at(self.phase_at_gate(ray));
        let Some(tube) = self.tube_of(ray) else {
            let slope = self.field.rate(&on_orbit);
            return Gate { state: on_orbit, slope, bend: rate_along(&self.field, &on_orbit, &slope) };
        };
        let rough = match precision {
            Precision::Rough => self.near_fiber(tube, ray, &on_orbit),
            Precision::Exact => None,
        };
        let (state, slope) = rough.unwrap_or_else(|| self.flown_to_fiber(tube, ray));
        Gate { state, slope, bend: slope * -tube.rate }
    }

    /// A fiber's state and slope, by a flight from the orbit.
    fn flown_to_fiber(&self, tube: &OrbitTube, ray: Ray) -> (State, State) {
        let flow = Flow::unbounded(self.field, 0.0);
        let flown = flow.flown(Flight { is_watched: false, ..tube.flight(ray, 0.0) }, Tangents::Rough(1));
        (flown.state, flown.tangents[0])
    }

    /// The same to first order, which is much quicker. `None` at a pass that is too close for that.
    fn near_fiber(&self, tube: &OrbitTube, ray: Ray, on_orbit: &State) -> Option<(State, State)> {
        // At a close pass the offset is large, but nearly all of it is a lead along the orbit.
        let (lead, rest) = split_along_flow(&self.field, on_orbit, &tube.offset_at_fiber(ray));
        if lead.abs() * Scales::at(&self.field, on_orbit).turning > LONGEST_LEAD {
            return None;
        }
        let beside = self.state_at(self.phase_at_gate(ray) + lead);
        let rest = rest + rate_along(&self.field, on_orbit, &rest) * lead;
        let offset = self.field.rate(&beside) * lead + rest;
        let energy = self.field.energy(on_orbit);
        let mut state = beside + rest;
        for _ in 0..3 {
            state = toward_energy(&self.field, &state, energy);
        }
        Some((state, offset * -tube.rate))
    }
}
