//! The question that a search for transfers answers: two orbits, and the limits on a flight between them.
//!
//! The arrival is kept as the reversed orbit, so that at both ends time runs away from the orbit.

use super::end::End;
use super::gate::{GATE_NUMBERS, Gate};
use super::local::KeepOut;
use super::precision::Precision;
use crate::connection::Side;
use crate::flow::Flow;
use crate::model::{Field, State};
use crate::orbit::{Parking, Ray};

/// On its way to a minimum a transfer may sink to this share of the least distance, so that the limit can be found from both sides.
const DEEPEST: f64 = 0.2;

pub(crate) struct Problem {
    /// The departure and the arrival.
    pub ends: [End; 2],
    pub field: Field,
    /// The small body's, and the large one's if there is one.
    pub keep_outs: Vec<KeepOut>,
    pub longest_flight: f64,
}

impl Problem {
    /// Transfers between two orbits in the plane are sought in the plane.
    pub fn is_planar(&self) -> bool {
        self.ends.iter().all(End::is_planar)
    }

    /// The components of a state that can change.
    pub(super) fn axes(&self) -> &'static [usize] {
        if self.is_planar() { &[0, 1, 3, 4] } else { &[0, 1, 2, 3, 4, 5] }
    }

    /// The flow that ends a flight when it sinks to a share of the least distance. It may go as far as it likes.
    pub(super) fn flow(&self, share: f64) -> Flow {
        // One that is aimed at the large body may fall right into its center, and would circle there for ever.
        let aimed_at = self.parkings().find(|parking| !parking.body.is_small()).and(self.keep_outs.get(1));
        let far_keep_out = aimed_at.map_or(0.0, |body| share.min(DEEPEST) * body.radius);
        Flow { far_keep_out, ..Flow::unbounded(self.field, share * self.lowest()) }
    }

    /// The parking orbits at its ends.
    pub fn parkings(&self) -> impl Iterator<Item = &Parking> {
        self.ends.iter().filter_map(End::parking)
    }

    /// Whether both ends are parking orbits of the same body.
    pub fn is_around_one_body(&self) -> bool {
        matches!(self.ends.each_ref().map(End::parking), [Some(first), Some(second)] if first.body == second.body)
    }

    /// The least distance from the small body: the keep-out sphere's radius, or that of a parking orbit inside it.
    pub fn lowest(&self) -> f64 {
        let floors = self.parkings().filter(|parking| parking.body.is_small()).map(Parking::floor);
        floors.fold(self.keep_outs[0].radius, f64::min)
    }

    /// The flow for improving a transfer, which lets it stray past the limits.
    pub(super) fn lenient_flow(&self) -> Flow {
        self.flow(DEEPEST)
    }

    /// A ray's gate in the true direction of time.
    pub(super) fn gate(&self, side: Side, ray: Ray, precision: Precision) -> Gate {
        let Gate { state, slopes, bends } = self.ends[side as usize].gate(ray, precision);
        let turned = |all: [State; GATE_NUMBERS]| all.map(|change| side.outward(&change));
        Gate { state: side.outward(&state), slopes: turned(slopes), bends: bends.map(turned) }
    }
}
