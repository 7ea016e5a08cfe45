//! The slider's scale, which is not even: it gives more room to the energies where more happens.
//!
//! A system goes in. Out come a few places from 0 to 1 with their energies, between which it is linear.

use super::curve::interpolate;
use crate::model::{Point, System};
use crate::orbit::Neck;

#[derive(Debug, Clone)]
pub(crate) struct SliderScale {
    pub places: [f64; 6],
    /// The energy at each of the places.
    pub energies: [f64; 6],
}

impl SliderScale {
    pub fn new(system: &System) -> Self {
        let [l1, l2] = Point::BOTH.map(|point| system.energy_at(point));
        let top = (0.95 * (Neck::ceiling(system.field()) - system.local_energy(l2))).max(0.008);
        // The first two families are born within 0.002 of L2's energy, so that stretch gets much of the room.
        let stops = [(l1, -0.002), (l1, 0.0), (l2, 0.0), (l2, 0.002), (l2, 0.37 * top), (l2, top)];
        let energies = stops.map(|(neck, excess)| neck + excess * system.scale().powi(2));
        Self { places: [0.0, 0.05, 0.14, 0.44, 0.76, 1.0], energies }
    }

    pub fn energy_at(&self, place: f64) -> f64 {
        interpolate(&self.places, &self.energies, place)
    }

    pub fn place_of(&self, energy: f64) -> f64 {
        interpolate(&self.energies, &self.places, energy)
    }
}
