//! Lengths, times and orbits in words, in a system's own units where it has them.
//!
//! Both front ends use these, so the page and the command line print the same figures.

use super::around::KeplerOrbit;
use super::described::DescribedOrbit;
use super::parking_place::Plane;
use super::result::{Connection, EndOrbit};
use super::settings::Scenario;
use super::transfers::{Transfer, TransferOrbit, Transfers};
use crate::error::Result;
use crate::itinerary::Burn;
use crate::model::System;
use crate::orbit::OrbitFamily;
use crate::text::amount;

impl System {
    /// The first line of a summary: its title, some `middle`, and its mass ratio unless that is its title.
    #[doc(hidden)]
    pub fn heading(&self, middle: &str) -> String {
        let ratio =
            if self.name().is_some() { format!(", mass ratio {}", self.mass_ratio()) } else { String::new() };
        format!("{}{middle}{ratio}", self.title())
    }

    /// A nondimensional length for people: in km, if the system has a unit.
    pub fn spell_length(&self, length: f64) -> String {
        self.length_km().map_or_else(|| amount(length), |km| format!("{} km", amount(length * km)))
    }

    /// A nondimensional length for people, in millions of km where it has over seven digits. Flags do not take that, so it is no way to name a limit.
    pub(crate) fn spell_distance(&self, length: f64) -> String {
        match self.length_km() {
            Some(km) if length * km >= 1e7 => format!("{} million km", amount(length * km / 1e6)),
            _ => self.spell_length(length),
        }
    }

    /// A nondimensional time for people, in years where it has over three digits of days.
    pub(crate) fn spell_duration(&self, time: f64) -> String {
        match self.time_days() {
            Some(days) if time * days >= 1000.0 => format!("{} years", amount(time * days / 365.25)),
            _ => self.spell_time(time),
        }
    }

    /// What a sentence calls the large body and the small one: `the Sun`, `Jupiter`.
    pub(crate) fn bodies_in_prose(&self) -> [String; 2] {
        self.body_names().map(|name| match name.as_str() {
            "Sun" | "Earth" | "Moon" => format!("the {name}"),
            "Large body" | "Small body" => format!("the {}", name.to_lowercase()),
            _ => name,
        })
    }

    /// An orbit by its family and its z amplitude.
    pub fn spell_orbit(&self, orbit: &EndOrbit) -> String {
        format!("{}, {}", orbit.family, self.spell_length(orbit.amplitudes[2]))
    }

    /// For a table, a route's time of flight, its closest approach, and the orbits that it leaves and reaches.
    #[doc(hidden)]
    pub fn spell_route(&self, route: &Connection) -> [String; 4] {
        let [leaves, reaches] =
            route.orbits().map(|end| end.map_or("unknown".into(), |end| self.spell_orbit(&end)));
        [self.spell_time(route.time_of_flight), self.spell_length(route.min_distance), leaves, reaches]
    }

    /// An orbit around the large body by its resonance and its elements.
    pub(crate) fn spell_kepler(&self, orbit: &KeplerOrbit) -> String {
        format!(
            "{} resonance, semimajor axis {}, eccentricity {:.3}, inclination {:.2}°",
            orbit.resonance,
            self.spell_distance(orbit.semimajor_axis),
            orbit.eccentricity,
            orbit.inclination_deg
        )
    }

    /// One end of transfers, with its size, its energy and its stability.
    pub fn spell_periodic(&self, orbit: &TransferOrbit) -> String {
        if let Some(parking) = &orbit.parking {
            return parking.spell(self);
        }
        let name = match orbit.family {
            Some(family @ (OrbitFamily::DistantRetrograde | OrbitFamily::DistantPrograde)) => {
                family.to_string()
            }
            Some(family) => format!("{} {family}", orbit.point),
            None => "periodic".into(),
        };
        let axis = if orbit.amplitudes[2] == 0.0 { 1 } else { 2 };
        format!(
            "{name} orbit, {} amplitude {}, C = {:.*}, stability index {}",
            ["x", "y", "z"][axis],
            self.spell_length(orbit.amplitudes[axis]),
            self.energy_decimals(5),
            orbit.jacobi,
            amount(orbit.stability_index)
        )
    }

    /// For a table, an orbit's period, Jacobi constant, stability index, z amplitude or else y amplitude, and least and greatest distance.
    #[doc(hidden)]
    pub fn spell_measures(&self, orbit: &DescribedOrbit) -> [String; 6] {
        let [_, y, z] = orbit.amplitudes;
        [
            self.spell_time(orbit.period),
            format!("{:.*}", self.energy_decimals(5), orbit.jacobi),
            if orbit.stability_index == 1.0 { "stable".into() } else { amount(orbit.stability_index) },
            self.spell_length(if z == 0.0 { y } else { z }),
            self.spell_length(orbit.min_distance),
            self.spell_length(orbit.max_distance),
        ]
    }

    /// A nondimensional speed for people: in m/s, if the system has units. It is given to the millimeter a second at most.
    pub fn spell_speed(&self, speed: f64) -> String {
        match self.speed_m_s() {
            Some(unit) if speed * unit < 1.0 => format!("{:.3} m/s", speed * unit),
            Some(unit) => format!("{} m/s", amount(speed * unit)),
            None => format!("{speed:.6}"),
        }
    }

    /// A time of a transfer for people. A burn at a fiber is held a hair's breadth from it, which is no time.
    pub(crate) fn spell_instant(&self, time: f64) -> String {
        self.spell_time(if time < 1e-6 { 0.0 } else { time })
    }

    /// A nondimensional time for people: in days, if the system has a unit.
    pub fn spell_time(&self, time: f64) -> String {
        self.time_days().map_or_else(|| amount(time), |days| format!("{} days", amount(time * days)))
    }
}

impl Scenario {
    /// The first line of a summary, at an energy.
    pub(crate) fn heading(&self, energy: f64) -> Result<String> {
        let Self { from, to, via, .. } = self;
        let way = if via.is_near() { String::new() } else { format!(" via {via}") };
        Ok(self.system()?.heading(&format!(", {from} to {to}{way}, h = {energy}, C = {}", -2.0 * energy)))
    }
}

impl Transfers {
    /// For a table, one transfer's cost, its time of flight, when it first burns, how far from the small body, and its closest approach.
    pub fn spell(&self, one: &Transfer) -> Result<[String; 5]> {
        let system = self.scenario.system()?;
        let [_, when, place] = self.spell_burn(&one.burn)?;
        Ok([
            system.spell_speed(one.delta_v),
            system.spell_instant(one.time_of_flight),
            when,
            place,
            system.spell_length(one.min_distance),
        ])
    }

    /// For a table, a burn's size, its time, and how far it is from the small body.
    pub fn spell_burn(&self, burn: &Burn) -> Result<[String; 3]> {
        let system = self.scenario.system()?;
        Ok([
            system.spell_speed(burn.size()),
            system.spell_instant(burn.time),
            system.spell_length(self.distance_of(&system, burn)),
        ])
    }

    /// For a table, the inclination and the node of each parking orbit of a transfer. It is empty if there is none.
    #[doc(hidden)]
    pub fn spell_planes(&self, one: &Transfer) -> String {
        let planes = [one.departure_plane, one.arrival_plane].into_iter().flatten();
        let spell = |plane: Plane| format!("{:.1}° at {:.1}°", plane.inclination_deg, plane.node_deg);
        planes.map(spell).collect::<Vec<_>>().join(", then ")
    }

    /// How far a burn is from the small body's center.
    pub(crate) fn distance_of(&self, system: &System, burn: &Burn) -> f64 {
        system.to_local(self.frame.to_paper_state(burn.before)).xyz().norm() * system.scale()
    }
}
