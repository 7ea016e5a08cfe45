//! What is asked of a connection's two legs, whatever ties them to their ends: which points they join, at what energy,
//! which way they go, how often they cross the section, and how near the small body they may come.

use super::side::Side;
use crate::flow::{Flight, Flow};
use crate::model::{Point, State, Via};
use nalgebra::Vector4;
use std::f64::consts::TAU;

/// The time allowed for leaving a fiber, and for each crossing. The paper's connections take about 3 and 1. What takes
/// over twice as long is lingering at a libration point, beside a connection with fewer crossings.
const TIME_TO_LEAVE: f64 = 7.0;
const TIME_PER_CROSSING: f64 = 2.5;

/// Around the large body, no orbit that a tube holds is nearer in size to the small body's than this many times μ^⅓: in Hill's
/// problem that would take C below 3. The nearest orbit takes longest to go round in the rotating frame.
const LEAST_GAP: f64 = 2.0;

/// Legs are followed down to this share of the keep-out radius, so that iterates may stray inside and the sphere's edge
/// can be found from both sides. Any share well below 1 serves; a smaller one costs more steps near the body.
const INNER_SHARE: f64 = 0.5;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Legs {
    /// The departure's and the arrival's.
    pub points: [Point; 2],
    /// In local units.
    pub energy: f64,
    /// It stops trajectories at the keep-out sphere.
    pub flow: Flow,
    /// How often the whole connection crosses the section.
    pub crossings: u32,
    /// Defects count this much, so that the tolerance holds in the system's own units. Near the small body it is at least 1, so
    /// that it holds in local ones too.
    pub defect_weight: f64,
}

impl Legs {
    /// The crossing at which a leg ends. Both count the one where they meet, and share the rest evenly, which
    /// keeps the equations well conditioned.
    pub fn crossings_of(&self, side: Side) -> u32 {
        match side {
            Side::Departure => self.crossings / 2 + 1,
            Side::Arrival => self.crossings.div_ceil(2),
        }
    }

    /// The time at which a leg that has not reached its crossing is given up. It is negative for the arrival.
    pub fn time_limit(&self, side: Side) -> f64 {
        let crossings = f64::from(self.crossings_of(side));
        let on_the_way = if self.flow.via.is_near() {
            TIME_PER_CROSSING * crossings
        } else {
            // The first crossing comes after half a lap.
            self.slowest_lap() * (crossings - 0.5)
        };
        side.branch().outward() * (TIME_TO_LEAVE + on_the_way)
    }

    /// No connection is found that takes longer.
    pub fn longest_flight(&self) -> f64 {
        self.time_limit(Side::Departure) - self.time_limit(Side::Arrival)
    }

    /// Near the small body, a connection that does not linger on its way takes less than this.
    pub fn direct_flight(&self) -> f64 {
        TIME_TO_LEAVE + f64::from(self.crossings)
    }

    fn slowest_lap(&self) -> f64 {
        let field = &self.flow.field;
        let ratio = 1.0 + LEAST_GAP * field.near_mass.cbrt() / field.far_x;
        let size = if self.flow.via == Via::Interior { 1.0 / ratio } else { ratio };
        TAU / (size.powf(-1.5) - 1.0).abs()
    }

    /// The axis in the plane z = 0 that runs along the section.
    pub fn along_section(&self) -> usize {
        1 - self.flow.section_axis
    }

    /// The four components of a state on the section that tell it from every other of its energy: the position along the
    /// section, z, and their momenta.
    pub fn key(&self, state: &State) -> Vector4<f64> {
        let along = self.along_section();
        Vector4::new(state[along], state.z, state[3 + along], state[5])
    }

    /// A flight from a fiber, bound for its side's crossing of the section.
    pub fn toward_section(&self, side: Side, start: State) -> Flight {
        Flight::to_crossing(start, self.crossings_of(side), self.time_limit(side))
    }

    /// The flow for Newton's iterates, which goes on inside the keep-out sphere.
    pub fn inner_flow(&self) -> Flow {
        Flow { keep_out: INNER_SHARE * self.flow.keep_out, ..self.flow }
    }

    /// The end whose vertical phase labels the meridians. L2's where there is a choice, so that the sets of the two
    /// directions are traced alike.
    pub fn phase_side(&self) -> Side {
        if self.points == [Point::L1, Point::L2] { Side::Arrival } else { Side::Departure }
    }
}
