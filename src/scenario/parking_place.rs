//! A parking orbit or an entry, as people name it and as files describe it.
//!
//! Text such as `moon:100:i=90` goes in, and the same text comes out again for a link. Only a system tells which body that is.

use crate::error::{Error, Result, require};
use crate::model::{Body, Point, Relative, System};
use crate::orbit::Parking;
use crate::text::{number, quantity, quoted, word};
use serde::{Deserialize, Serialize};
use std::fmt;

/// The altitude of the periapsis that counts as an entry, in km.
const ENTRY_ALTITUDE_KM: f64 = 125.0;
/// What the two bodies may be called in any system.
const BY_SIZE: [&str; 2] = ["large", "small"];

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct ParkingPlace {
    body: &'static str,
    /// In km if the system has them. An entry has none.
    altitude: Option<f64>,
    inclination_deg: Option<f64>,
}

/// A circular orbit around one of the bodies, or the periapsis at which a craft enters its air.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct ParkingOrbit {
    /// Whether it is around the large body.
    pub is_around_large: bool,
    /// From that body's center, nondimensional.
    pub radius: f64,
    /// To the bodies' plane, if that was asked for.
    pub inclination_deg: Option<f64>,
    /// Whether it is an entry, where there is no burn.
    pub is_entry: bool,
}

/// The plane of a parking orbit, at the moment when a flight leaves or reaches it.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Plane {
    /// To the bodies' plane.
    pub inclination_deg: f64,
    /// The longitude of its ascending node, counterclockwise from the line that leads from the large body to the small one.
    pub node_deg: f64,
}

impl Plane {
    /// Of a motion along the local axes. One in the bodies' plane has its node at 0.
    pub(crate) fn of(motion: &Relative) -> Self {
        let pole = motion.angular_momentum();
        let sideways = pole.xy().norm();
        // The local x points at the large body.
        let node = if sideways < 1e-9 * pole.norm() { 0.0 } else { (-pole.x).atan2(pole.y) };
        Self {
            inclination_deg: sideways.atan2(pole.z).to_degrees(),
            node_deg: node.to_degrees().rem_euclid(360.0),
        }
    }
}

/// The names of a system's large and small body, in lower case, if it has any.
fn names_in(system: &System) -> Option<[&'static str; 2]> {
    system.name()?.split_once('-').map(Into::into)
}

impl ParkingPlace {
    /// `None` if the text begins with no body. `key` is what messages call it.
    pub fn read(key: &str, text: &str) -> Option<Result<Self>> {
        let mut parts = text.split(':').map(str::trim);
        let first = word(parts.next()?);
        let body =
            System::NAMED.iter().filter_map(names_in).flatten().chain(BY_SIZE).find(|name| *name == first)?;
        Some(Self::around(body, key, text, &parts.collect::<Vec<_>>()))
    }

    fn around(body: &'static str, key: &str, text: &str, parts: &[&str]) -> Result<Self> {
        let unknown = || {
            Error::Input(format!(
                "{key} {} is no parking orbit: give its altitude in km as in {body}:185, with an inclination as in {body}:185:i=90, or {body}:entry",
                quoted(text)
            ))
        };
        let (size, plane) = match parts {
            [size] => (size, None),
            [size, plane] => (size, Some(plane.to_lowercase())),
            _ => return Err(unknown()),
        };
        let altitude = match word(size).as_str() {
            "entry" => None,
            _ => {
                Some(quantity(&format!("{key} altitude"), size.to_lowercase().trim_end_matches("km"), "185")?)
            }
        };
        let inclination_deg = match plane.as_ref().map(|plane| plane.split_once('=')) {
            None => None,
            Some(Some((name, degrees))) if ["i", "inclination"].contains(&name.trim()) => {
                let degrees = degrees.trim_end_matches('°').trim_end_matches("deg");
                Some(number(&format!("{key} inclination"), degrees, "90")?)
            }
            Some(_) => return Err(unknown()),
        };
        if let Some(degrees) = inclination_deg {
            require!(
                (0.0..=180.0).contains(&degrees),
                "{key} inclination {degrees} is out of range: it must be from 0 to 180 degrees"
            );
        }
        Ok(Self { body, altitude, inclination_deg })
    }

    pub fn is_entry(&self) -> bool {
        self.altitude.is_none()
    }

    /// The same orbit with its inclination fixed.
    pub fn inclined(self, degrees: f64) -> Self {
        Self { inclination_deg: Some(degrees), ..self }
    }

    /// It is an error if the system has no such body, or if the altitude is out of range there.
    pub fn in_system(&self, key: &str, system: &System) -> Result<Parking> {
        let names = names_in(system).unwrap_or(BY_SIZE);
        let is_large = self.body == names[0] || self.body == BY_SIZE[0];
        require!(
            !(is_large && system.is_hill()),
            "{key} {self} is out of range: Hill’s problem has no large body to go around, so it must be small"
        );
        require!(
            is_large || self.body == names[1] || self.body == BY_SIZE[1],
            "{key} {self} is around no body of {}: it must be around {} or {}, or name another system",
            system.title(),
            names[0],
            names[1]
        );
        require!(
            !self.is_entry() || system.length_km().is_some(),
            "{key} {self} is {ENTRY_ALTITUDE_KM} km up, so it needs physical units: give length-km too"
        );
        let field = system.field();
        let (body, surface) = match is_large {
            true => (Body::large(&field), system.large_radius()),
            false => (Body::small(&field), system.radius()),
        };
        let highest = 0.5 * (field.libration_x(Point::L1) - body.x).abs() * system.scale() - surface;
        let typed = self.altitude.unwrap_or(ENTRY_ALTITUDE_KM);
        let altitude = typed / system.length_km().unwrap_or(1.0);
        require!(
            highest > 0.0,
            "{key} {self} is out of range: an orbit must lie within half of L1's distance, and this body's own surface lies beyond that"
        );
        require!(
            altitude > 0.0 && altitude <= highest,
            "{key} altitude {typed} is out of range: it must be above 0 and at most {}, which is half of L1's distance from that body",
            system.spell_length(highest)
        );
        Ok(Parking {
            body,
            radius: (surface + altitude) / system.scale(),
            inclination: self.inclination_deg.map(f64::to_radians),
            is_entry: self.is_entry(),
        })
    }
}

impl fmt::Display for ParkingPlace {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let size = self.altitude.map_or("entry".into(), |altitude| altitude.to_string());
        let plane = self.inclination_deg.map(|degrees| format!(":i={degrees}")).unwrap_or_default();
        write!(formatter, "{}:{size}{plane}", self.body)
    }
}

impl ParkingOrbit {
    pub(crate) fn new(system: &System, parking: &Parking) -> Self {
        Self {
            is_around_large: !parking.body.is_small(),
            radius: parking.radius * system.scale(),
            // Without the rounding of radians.
            inclination_deg: parking.inclination.map(|angle| (angle.to_degrees() * 1e10).round() / 1e10),
            is_entry: parking.is_entry,
        }
    }

    /// In local units.
    pub(crate) fn local(&self, system: &System) -> Parking {
        let field = system.field();
        Parking {
            body: if self.is_around_large { Body::large(&field) } else { Body::small(&field) },
            radius: self.radius / system.scale(),
            inclination: self.inclination_deg.map(f64::to_radians),
            is_entry: self.is_entry,
        }
    }

    /// Such as `circular orbit 185.0 km above the Earth`.
    pub(crate) fn spell(&self, system: &System) -> String {
        let [large, small] = system.bodies_in_prose();
        let (body, surface) =
            if self.is_around_large { (large, system.large_radius()) } else { (small, system.radius()) };
        let kind = if self.is_entry { "entry" } else { "circular orbit" };
        let plane =
            self.inclination_deg.map(|degrees| format!(", inclined {degrees:.1}°")).unwrap_or_default();
        format!("{kind} {} above {body}{plane}", system.spell_length(self.radius - surface))
    }
}
