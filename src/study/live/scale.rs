//! The slider's scale, which is not even: it gives more room to the energies where more happens.
//!
//! A system goes in. Out come a few places from 0 to 1 with their energies, between which it is linear.

use crate::model::{Point, System};
use crate::orbit::Neck;

#[derive(Debug, Clone)]
pub(crate) struct SliderScale {
    /// Each a place and its energy.
    pub stops: [[f64; 2]; 6],
}

impl SliderScale {
    pub fn new(system: &System) -> Self {
        let [l1, l2] = Point::BOTH.map(|point| system.energy_at(point));
        let top = (0.95 * (Neck::ceiling(system.field()) - system.local_energy(l2))).max(0.008);
        // The first two families are born within 0.002 of L2's energy, so that stretch gets much of the room.
        let stops = [
            (0.0, l1, -0.002),
            (0.05, l1, 0.0),
            (0.14, l2, 0.0),
            (0.44, l2, 0.002),
            (0.76, l2, 0.37 * top),
            (1.0, l2, top),
        ];
        Self { stops: stops.map(|(place, neck, excess)| [place, neck + excess * system.scale().powi(2)]) }
    }

    pub fn energy_at(&self, place: f64) -> f64 {
        self.read(0, place)
    }

    pub fn place_of(&self, energy: f64) -> f64 {
        self.read(1, energy)
    }

    /// From one column of the stops to the other. Past its ends it goes on straight.
    fn read(&self, from: usize, value: f64) -> f64 {
        let next = self.stops.partition_point(|stop| stop[from] < value).clamp(1, self.stops.len() - 1);
        let (below, above, to) = (self.stops[next - 1], self.stops[next], 1 - from);
        below[to] + (above[to] - below[to]) * (value - below[from]) / (above[from] - below[from])
    }
}
