//! What the integrator is given, and gives back.
//!
//! A [`Flow`] is the equations and where trajectories are stopped. A [`Flight`] is one trajectory: its state, how far it is
//! to go, and what was seen on the way.

use super::leeway::Leeway;
use crate::model::{Field, Point, State, System, Via};

/// The most tangent vectors that a flight can carry: a whole state transition matrix.
pub(crate) const MAX_TANGENTS: usize = 6;

/// A trajectory is given up this many times L2's distance from the small body: it has left by a neck. Chosen
/// by eye: less would cut off large orbits around the points, and more would spend time on lost trajectories.
const ESCAPE_DISTANCE: f64 = 2.5;

/// The equations, and where trajectories are stopped.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Flow {
    pub field: Field,
    /// The radius of the keep-out sphere around the small body.
    pub keep_out: f64,
    pub escape_radius: f64,
    /// The section is the plane where this coordinate of the position is zero.
    pub section_axis: usize,
    /// Around the large body, a trajectory escapes when it crosses the small body's orbit, and only the half of the section
    /// that lies beyond the large body counts.
    pub via: Via,
    /// The radius of the keep-out sphere around the large body. Any other trajectory ends only when a step begins inside it.
    pub far_keep_out: f64,
}

impl Flow {
    /// The flow near the small body, with the section x = 0 through it.
    pub fn new(field: Field, keep_out: f64) -> Self {
        let escape_radius = -ESCAPE_DISTANCE * field.libration_x(Point::L2);
        Self { escape_radius, ..Self::unbounded(field, keep_out) }
    }

    /// The flow in which a trajectory may go as far as it likes, with the section x = 0.
    pub fn unbounded(field: Field, keep_out: f64) -> Self {
        Self {
            field,
            keep_out,
            escape_radius: f64::INFINITY,
            section_axis: 0,
            via: Via::Near,
            far_keep_out: 0.0,
        }
    }

    /// The flow near the small body, whose own surface is the keep-out sphere.
    pub fn to_surface(system: &System) -> Self {
        Self::new(system.field(), system.radius() / system.scale())
    }

    /// The flow around the large body, with the section y = 0. The keep-out radii are the small body's and the large one's.
    pub fn around(field: Field, via: Via, [keep_out, far_keep_out]: [f64; 2]) -> Self {
        Self { field, keep_out, escape_radius: f64::INFINITY, section_axis: 1, via, far_keep_out }
    }

    /// Whether a place with this x, in the section's plane, is on the section.
    pub fn has_section_at(&self, x: f64) -> bool {
        self.via.is_near() || x > self.field.far_x
    }

    /// The flow with no keep-out sphere, and the section on an axis of one's choice.
    pub fn free(field: Field, section_axis: usize) -> Self {
        Self { section_axis, ..Self::new(field, 0.0) }
    }
}

/// How many of a flight's tangent vectors follow the variational equations, and how closely.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Tangents {
    None,
    /// To about 1e-7, which is plenty for Newton's method and a third of the work.
    Rough(usize),
    /// To the integrator's tolerance.
    Exact(usize),
}

/// Why a flight ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// It reached its `end_time`.
    Elapsed,
    /// It reached its `final_crossing` of the section.
    Section,
    /// It entered a keep-out sphere. Its state is the first one known after that.
    Collision,
    /// It left its region, or its state is not a number.
    Escape,
}

/// A trajectory to fly, which [`Flow::fly`] moves to its end. It can be sent on from there.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Flight {
    pub state: State,
    pub tangents: [State; MAX_TANGENTS],
    pub time: f64,
    /// Before `time`, for a flight backward.
    pub end_time: f64,
    /// The crossing of the section to stop at, counted from 1. Starting on the section is no crossing.
    pub final_crossing: Option<u32>,
    pub leeway: Leeway,
    pub outcome: Outcome,
    pub crossings: u32,
    /// Whether the three fields below are kept up. They cost a root each time they change.
    pub is_watched: bool,
    pub first_crossing: State,
    pub min_distance: f64,
    pub max_z: f64,
}

impl Flight {
    /// A flight from time 0 to `end_time`.
    pub fn new(state: State, end_time: f64) -> Self {
        Self {
            state,
            tangents: [State::zeros(); MAX_TANGENTS],
            time: 0.0,
            end_time,
            final_crossing: None,
            leeway: Leeway::NONE,
            outcome: Outcome::Elapsed,
            crossings: 0,
            is_watched: true,
            first_crossing: State::zeros(),
            min_distance: f64::INFINITY,
            max_z: 0.0,
        }
    }

    /// A flight from one time to another.
    pub fn between(state: State, [time, end_time]: [f64; 2]) -> Self {
        Self { time, ..Self::new(state, end_time) }
    }

    /// A flight to a crossing of the section, given up at `end_time`, and not watched on the way.
    pub fn to_crossing(state: State, crossing: u32, end_time: f64) -> Self {
        Self { final_crossing: Some(crossing), is_watched: false, ..Self::new(state, end_time) }
    }

    /// This flight with the unit vectors as tangents, which become the state transition matrix.
    pub fn with_transition_matrix(self) -> Self {
        Self { tangents: std::array::from_fn(|i| State::ith(i, 1.0)), ..self }
    }
}
