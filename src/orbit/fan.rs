//! The trajectories that drift off an orbit at one of its crossings of the plane z = 0.
//!
//! They differ in one number, their offset. Each trajectory of a neck's unstable manifold belongs to just one such fan.

use super::plane_crossing::{PlaneCrossing, unstable_directions};
use super::tori::Tori;
use crate::model::State;

/// Offsets run from this to what it grows to by the next crossing, some forty times as much. The map's error is far below the
/// first, and the square of the second is small enough.
const LEAST_OFFSET: f64 = 3e-5;

#[derive(Clone, Copy)]
pub(crate) struct Fan {
    /// At time 0.
    pub takeoff: PlaneCrossing,
    state: State,
    direction: State,
    /// The logarithm of an offset's growth up to the next crossing.
    growth: f64,
}

impl Fan {
    /// `outward` is 1 for the side that faces the neck's exit, and −1 for that of the small body.
    pub fn from_each(tori: &Tori, takeoffs: &[PlaneCrossing], outward: f64) -> Vec<Self> {
        let fan = |(takeoff, direction): (&PlaneCrossing, State)| {
            let takeoff = PlaneCrossing { time: 0.0, ..*takeoff };
            let growth = tori.neck().basis.exponent * takeoff.next(tori).time;
            Self { takeoff, state: takeoff.state(tori), direction: direction * outward, growth }
        };
        takeoffs.iter().zip(unstable_directions(tori, takeoffs)).map(fan).collect()
    }

    /// At a share of the way from the least to the greatest, by their logarithms.
    pub fn offset(&self, share: f64) -> f64 {
        LEAST_OFFSET * (share * self.growth).exp()
    }

    pub fn start(&self, share: f64) -> State {
        self.state + self.direction * self.offset(share)
    }
}
