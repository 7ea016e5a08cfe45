//! The question that a search for transfers answers: two orbits, and the limits on a flight between them.
//!
//! The arrival is kept as the reversed orbit, so that at both ends time runs away from the orbit.

use super::end::{End, Gate};
use super::local::KeepOut;
use super::precision::Precision;
use crate::connection::Side;
use crate::flow::Flow;
use crate::model::{Field, State};
use crate::orbit::Ray;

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
        Flow::unbounded(self.field, share * self.keep_outs[0].radius)
    }

    /// The flow for improving a transfer, which lets it stray past the limits.
    pub(super) fn lenient_flow(&self) -> Flow {
        self.flow(DEEPEST)
    }

    /// A ray's gate in the true direction of time.
    pub(super) fn gate(&self, side: Side, ray: Ray, precision: Precision) -> Gate {
        let Gate { state, slopes, bends } = self.ends[side as usize].gate(ray, precision);
        let turned = |both: [State; 2]| both.map(|change| side.outward(&change));
        Gate { state: side.outward(&state), slopes: turned(slopes), bends: bends.map(turned) }
    }
}
