//! Lengths, times and orbits in words, in a system's own units where it has them.
//!
//! Both front ends use these, so the page and the command line print the same figures.

use super::result::EndOrbit;
use crate::model::System;
use crate::text::amount;

impl System {
    /// A nondimensional length for people: in km, if the system has a unit.
    pub fn spell_length(&self, length: f64) -> String {
        self.length_km().map_or_else(|| amount(length), |km| format!("{} km", amount(length * km)))
    }

    /// An orbit by its family and its z amplitude.
    pub fn spell_orbit(&self, orbit: &EndOrbit) -> String {
        format!("{}, {}", orbit.family, self.spell_length(orbit.amplitudes[2]))
    }

    /// A nondimensional time for people: in days, if the system has a unit.
    pub fn spell_time(&self, time: f64) -> String {
        self.time_days().map_or_else(|| amount(time), |days| format!("{} days", amount(time * days)))
    }
}
