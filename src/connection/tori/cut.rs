//! Where the trajectories of a torus's tube make the crossing at which a connection's two legs meet.

use crate::connection::legs::Legs;
use crate::connection::side::Side;
use crate::flow::{Flight, Leeway, Outcome, Tangents};
use crate::model::{State, to_velocities};
use crate::orbit::TorusTube;
use nalgebra::{Vector2, Vector4};

/// A position on the section counts in this length, which is about how far the tubes reach, beside a heading's unit.
const LENGTH: f64 = 0.1;
/// A cell whose trajectories all come within this share of the keep-out radius holds none that stays outside it.
const LOWEST_SHARE: f64 = 0.97;
/// The error of each step of a rough flight. It is about that of the fibers themselves.
const ROUGH_ERROR: f64 = 1e-8;

/// Which trajectory of the tube: the phase of its motion in the plane, along which the tube stretches most, and its angle across the torus.
pub(super) type Angles = Vector2<f64>;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Accuracy {
    Rough,
    Fine,
}

/// What becomes of one trajectory.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Hit {
    /// Its y and z, and the same components of its heading, which unlike its momentum stays finite beside the small body.
    ///
    /// Trajectories are followed a little past the limits on a route, so that cells on a limit are smooth. Those are not allowed.
    At { place: Vector4<f64>, time: f64, is_allowed: bool },
    /// It ends otherwise, after so many crossings.
    Lost { outcome: Outcome, crossings: u32 },
}

impl Hit {
    pub fn is_allowed(&self) -> bool {
        matches!(self, Self::At { is_allowed: true, .. })
    }

    /// That of its mirror image in z.
    pub fn mirrored(mut self) -> Self {
        if let Self::At { place, .. } = &mut self {
            place.y = -place.y;
            place.w = -place.w;
        }
        self
    }

    pub fn place(&self) -> Option<Vector4<f64>> {
        match *self {
            Self::At { place, .. } => Some(place),
            Self::Lost { .. } => None,
        }
    }
}

pub(super) struct Cut<'a> {
    legs: Legs,
    side: Side,
    /// A torus is its own image under time reversal, so the tube that reaches it is the image of this one.
    tube: &'a TorusTube,
    shear: f64,
}

impl<'a> Cut<'a> {
    pub fn new(legs: Legs, side: Side, tube: &'a TorusTube) -> Self {
        Self { legs, side, tube, shear: tube.shear() }
    }

    /// Whether half a turn across the torus leads to each trajectory's mirror image in z, as it does on a Lissajous torus.
    pub fn is_symmetric(&self) -> bool {
        self.shear != 0.0
    }

    pub fn hits(&self, angles: &[Angles], accuracy: Accuracy) -> Vec<Hit> {
        let hit = |flight: Flight| {
            if flight.outcome != Outcome::Section {
                return Hit::Lost { outcome: flight.outcome, crossings: flight.crossings };
            }
            let motion = to_velocities(&self.side.outward(&flight.state));
            let heading = motion.fixed_rows::<3>(3).normalize();
            Hit::At {
                place: Vector4::new(motion.y / LENGTH, motion.z / LENGTH, heading.y, heading.z),
                time: flight.time,
                is_allowed: flight.min_distance >= LOWEST_SHARE * self.legs.flow.keep_out,
            }
        };
        self.flown(angles, self.legs.crossings_of(self.side), accuracy).into_iter().map(hit).collect()
    }

    /// The crossings that are nearest to the torus, in the true direction of time.
    pub fn first_crossings(&self, angles: &[Angles]) -> Vec<State> {
        self.flown(angles, 1, Accuracy::Fine).iter().map(|flight| self.side.outward(&flight.state)).collect()
    }

    fn flown(&self, angles: &[Angles], crossing: u32, accuracy: Accuracy) -> Vec<Flight> {
        /// The side of the tube that faces the small body.
        const INWARD: f64 = -1.0;
        let leeway =
            if accuracy == Accuracy::Rough { Leeway::new(ROUGH_ERROR, 0.0, 0.0) } else { Leeway::NONE };
        let flight = |angles: &Angles| {
            let fiber =
                self.tube.state(self.tube.winding.ray(INWARD, [angles.x - self.shear * angles.y, angles.y]));
            Flight { leeway, ..Flight::to_crossing(fiber, crossing, self.legs.time_limit(self.side).abs()) }
        };
        let mut flights: Vec<Flight> = angles.iter().map(flight).collect();
        self.legs.inner_flow().fly(&mut flights, Tangents::None);
        flights
    }
}
