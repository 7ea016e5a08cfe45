//! The equations that an itinerary obeys, and the axes and units of its states.
//!
//! A state goes in as files have it. It comes out flown on to another time, or along other axes.

use crate::ephemeris::{Bodies, Date, Forces, Sky, TimeSystem, TurningFrame};
use crate::error::{Error, Result};
use crate::flow::{Flight, Flow, Tangents};
use crate::model::{Frame, Scales, State, System, SystemParts};
use serde::{Deserialize, Serialize};

/// A time and a state, in the units and along the axes of a [`Model`].
pub(crate) type TimedState = (f64, [f64; 6]);

/// In the real sky the local motion is taken to be at least this many radians a second: the Moon's around the Earth.
pub(super) const SLOWEST_TURNING: f64 = 2.7e-6;

/// The axes along which a state is wanted.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Axes {
    /// They turn with the two bodies, and in the real sky pulsate with them too. States are nondimensional.
    Turning(Frame),
    /// They do not turn, and are centered on the small body. In the real sky they are the ICRF's, and states are in km and
    /// km/s. In the circular problem x points away from the large body at time 0, and states are nondimensional.
    Inertial,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(into = "ModelParts", try_from = "ModelParts")]
pub(crate) enum Model {
    /// Times and states are nondimensional.
    Circular { system: System, frame: Frame },
    /// Times are TDB seconds from the sky's epoch, and states are in km and km/s along the axes of the ICRF. Dates are
    /// written by the `clock`.
    Ephemeris { sky: Sky, clock: TimeSystem },
}

impl Model {
    pub fn system(&self) -> &System {
        match self {
            Self::Circular { system, .. } => system,
            Self::Ephemeris { sky, .. } => sky.bodies.system(),
        }
    }

    /// The m/s in its unit of speed, if the system has physical units.
    pub fn speed_m_s(&self) -> Option<f64> {
        match self {
            Self::Circular { system, .. } => system.speed_m_s(),
            Self::Ephemeris { .. } => Some(1000.0),
        }
    }

    /// The nondimensional time, and the local state in the frame that turns with the two bodies.
    pub fn to_local(&self, (time, state): TimedState) -> (f64, State) {
        match self {
            Self::Circular { system, frame } => (time, system.to_local(frame.to_paper_state(state))),
            Self::Ephemeris { sky, .. } => {
                let time = time / sky.seconds;
                (time, TurningFrame::at(sky, time).to_local(&sky.state_of_km(state)))
            }
        }
    }

    /// About how fast a flight through a state turns, in radians per unit of its time.
    pub fn turning(&self, (time, state): TimedState) -> f64 {
        match self {
            Self::Circular { system, .. } => {
                Scales::at(&system.field(), &self.to_local((time, state)).1).turning
            }
            Self::Ephemeris { sky, .. } => (sky.turning(time / sky.seconds, sky.state_of_km(state).xyz())
                / sky.seconds)
                .hypot(SLOWEST_TURNING),
        }
    }

    pub fn along(&self, axes: Axes, (time, state): TimedState) -> [f64; 6] {
        let (_, local) = self.to_local((time, state));
        match (axes, self) {
            (Axes::Turning(frame), _) => self.system().in_frame(frame, &local),
            (Axes::Inertial, Self::Ephemeris { .. }) => state,
            (Axes::Inertial, Self::Circular { system, .. }) => system.inertial_of_local(time, &local),
        }
    }

    /// The state at a later time, with no burn on the way. `None` if the craft falls into a body.
    pub fn coast(&self, (start, state): TimedState, end: f64) -> Option<[f64; 6]> {
        match self {
            Self::Circular { system, frame } => {
                let flow = Flow::unbounded(system.field(), 0.0);
                let mut flight = [Flight::new(self.to_local((start, state)).1, end - start)];
                flow.fly(&mut flight, Tangents::None);
                Some(system.in_frame(*frame, &flight[0].state))
            }
            Self::Ephemeris { sky, .. } => {
                let state = sky.coast(sky.state_of_km(state), [start / sky.seconds, end / sky.seconds])?;
                Some(sky.state_in_km(&state))
            }
        }
    }
}

/// What a model is made from.
#[derive(Serialize, Deserialize)]
enum ModelParts {
    Circular { system: SystemParts, frame: Frame },
    Ephemeris { system: SystemParts, epoch: (i16, u64), clock: String, forces: Forces, area_to_mass: f64 },
}

impl From<Model> for ModelParts {
    fn from(model: Model) -> Self {
        let system = model.system().to_parts();
        match model {
            Model::Circular { frame, .. } => Self::Circular { system, frame },
            Model::Ephemeris { sky, clock } => Self::Ephemeris {
                system,
                epoch: sky.epoch.to_parts(),
                clock: clock.to_string(),
                forces: sky.forces,
                area_to_mass: sky.area_to_mass,
            },
        }
    }
}

impl TryFrom<ModelParts> for Model {
    type Error = Error;

    fn try_from(parts: ModelParts) -> Result<Self> {
        Ok(match parts {
            ModelParts::Circular { system, frame } => {
                Self::Circular { system: System::from_parts(system), frame }
            }
            ModelParts::Ephemeris { system, epoch, clock, forces, area_to_mass } => {
                let sky = Sky::new(Bodies::of(&System::from_parts(system))?, Date::from_parts(epoch))?;
                Self::Ephemeris { sky: sky.with_forces(forces, area_to_mass), clock: clock.parse()? }
            }
        })
    }
}
