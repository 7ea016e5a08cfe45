//! One orbit as people name it: a periodic one by its family and its size, or by a state; a torus; or a parking orbit.
//!
//! Text such as `L2:northern-halo:15250` goes in, and the same text comes out again for a link. Finding the orbit is the
//! study's job.

use super::neck_place::NeckPlace;
use super::orbits::CatalogOrbit;
use super::parking_place::ParkingPlace;
use crate::error::{Error, Result, require};
use crate::model::{Frame, Point, Resonance, System};
use crate::orbit::{ClosedOrbit, FamilyName, OrbitFamily};
use crate::text::{choice, number, quantity, quoted, word};
use std::fmt;
use std::str::FromStr;

/// The orbit of NASA's Gateway station: nine turns in two synodic months.
const GATEWAY: Chosen = Chosen::Member {
    name: FamilyName { family: OrbitFamily::SouthernHalo, point: Some(Point::L2) },
    size: Size::Resonance(Resonance { craft: 9, body: 2 }),
};

/// A periodic orbit or a torus to describe, to leave or to reach; or a parking orbit to leave or to reach. It is read from text, or made from a [`CatalogOrbit`]. Sizes are in km and days if
/// the system has them. Where several members of a family have a size, it is the first from the family's birth.
///
/// | Text | Orbit |
/// | --- | --- |
/// | `L2:northern-halo:15250` | that of a z amplitude; also `southern-halo`, `vertical-lyapunov`, `axial`, `northern-butterfly` and `southern-butterfly` |
/// | `L1:planar-lyapunov:C=3.15` | that of a Jacobi constant, in any family; also `period=12`, `closest=3300` and `resonance=9:2` |
/// | `L1:planar-lyapunov` | that of the scenario's energy |
/// | `dro:70000`, `dpo:C=3.13` | a distant retrograde or prograde orbit. A bare size is its closest approach |
/// | `gateway`, `nrho` | `L2:southern-halo:resonance=9:2` |
/// | `L2:lissajous:18000`, `L1:southern-quasi-halo:rotation=0.3:C=3.15` | a torus, by its z amplitude or its rotation number, at the scenario's energy or its own |
/// | `earth:185`, `moon:100:i=90`, `small:50` | a circular orbit at that altitude, in the cheapest plane or with that inclination to the bodies' plane |
/// | `earth:entry` | a periapsis 125 km up, to arrive at with no burn |
/// | `x_y_z_vx_vy_vz_period` | the one through a state of the `jpl` frame. The period may be left out, and commas or spaces serve too |
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct OrbitChoice(pub(crate) Chosen);

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Chosen {
    Member {
        name: FamilyName,
        size: Size,
    },
    Through {
        state: [f64; 6],
        period: Option<f64>,
    },
    /// It names its point.
    Torus(NeckPlace),
    Parking(ParkingPlace),
}

/// What picks an orbit out of its family, in km and days if the system has them.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Size {
    /// The largest |z|.
    Amplitude(f64),
    /// From the small body's center.
    Closest(f64),
    Period(f64),
    /// So many turns in so many of the Moon's synodic months.
    Resonance(Resonance),
    Jacobi(f64),
    OfScenario,
}

impl From<&CatalogOrbit> for OrbitChoice {
    fn from(orbit: &CatalogOrbit) -> Self {
        Self(Chosen::Through { state: orbit.state, period: Some(orbit.period) })
    }
}

impl OrbitChoice {
    /// `key` is what messages call it.
    pub(crate) fn read(key: &str, text: &str) -> Result<Self> {
        if let Some(state) = typed_state(text) {
            return Ok(Self(state));
        }
        if ["gateway", "nrho"].contains(&word(text).as_str()) {
            return Ok(Self(GATEWAY));
        }
        if let Some(parking) = ParkingPlace::read(key, text) {
            return Ok(Self(Chosen::Parking(parking?)));
        }
        if NeckPlace::names_torus(text) {
            let torus = NeckPlace::read(key, text)?;
            require!(
                torus.point.is_some(),
                "{key} {} lacks its point: give it as in L2:{torus}",
                quoted(text)
            );
            return Ok(Self(Chosen::Torus(torus)));
        }
        let (first, rest) = text.split_once(':').unwrap_or((text, ""));
        let (name, size) = match (choice(key, first, &OrbitFamily::OF_SMALL_BODY), first.parse()) {
            (Ok(family), _) => (FamilyName { family, point: None }, rest),
            (_, Ok(point)) if text.contains(':') => {
                let (family, size) = rest.split_once(':').unwrap_or((rest, ""));
                (
                    FamilyName::at(point, choice(&format!("{key} family"), family, &OrbitFamily::OF_POINTS)?),
                    size,
                )
            }
            _ => {
                return Err(Error::Input(format!(
                    "{key} {} is no orbit: give one such as L2:northern-halo:15250, L1:planar-lyapunov:C=3.15, L2:lissajous:18000, dro:70000, gateway, moon:100 or a state, x,y,z,vx,vy,vz, with or without its period",
                    quoted(text)
                )));
            }
        };
        let size = Size::read(key, size.trim(), name)?;
        require!(
            !(name.family.is_planar() && matches!(size, Size::Amplitude(_))),
            "{key} {}: a planar Lyapunov orbit has no z amplitude, and is chosen by its Jacobi constant, as in C=3.15, or by period= or closest=",
            quoted(text)
        );
        Ok(Self(Chosen::Member { name, size }))
    }

    /// Gateway's orbit; or in a system that has none, its family.
    pub(crate) fn usual(system: &System) -> Self {
        let halos = FamilyName::at(Point::L2, OrbitFamily::SouthernHalo);
        Self(if system.is_earth_moon() {
            GATEWAY
        } else {
            Chosen::Member { name: halos, size: Size::OfScenario }
        })
    }

    /// Its family, if it names that with no size.
    pub(crate) fn sizeless_family(&self) -> Option<FamilyName> {
        match self.0 {
            Chosen::Member { name, size: Size::OfScenario } => Some(name),
            _ => None,
        }
    }

    /// Whether the scenario's energy decides which orbit it is.
    pub(crate) fn takes_energy(&self) -> bool {
        self.sizeless_family().is_some() || self.torus().is_some_and(|torus| torus.jacobi.is_none())
    }

    pub(crate) fn torus(&self) -> Option<NeckPlace> {
        match self.0 {
            Chosen::Torus(torus) => Some(torus),
            _ => None,
        }
    }

    pub(crate) fn parking(&self) -> Option<ParkingPlace> {
        match self.0 {
            Chosen::Parking(parking) => Some(parking),
            _ => None,
        }
    }

    pub(crate) fn resonance(&self) -> Option<Resonance> {
        match self.0 {
            Chosen::Member { size: Size::Resonance(resonance), .. } => Some(resonance),
            _ => None,
        }
    }

    /// The orbit by its state and its period.
    pub(crate) fn through(system: &System, orbit: &ClosedOrbit) -> Self {
        Self(Chosen::Through { state: system.in_frame(Frame::Jpl, &orbit.state), period: Some(orbit.period) })
    }

    /// Its text, with Gateway's orbit by its family and its size too.
    pub(crate) fn in_full(&self) -> String {
        match self.0 {
            Chosen::Through { state, period } => {
                let numbers: Vec<String> =
                    state.iter().chain(&period).map(|value| format!("{value:?}")).collect();
                numbers.join("_")
            }
            Chosen::Torus(torus) => torus.to_string(),
            Chosen::Parking(parking) => parking.to_string(),
            Chosen::Member { name, size } => {
                let size = match size {
                    Size::Amplitude(km) => format!(":{km}"),
                    Size::Closest(km) if name.point.is_none() => format!(":{km}"),
                    Size::Closest(km) => format!(":closest={km}"),
                    Size::Period(days) => format!(":period={days}"),
                    Size::Resonance(resonance) => format!(":resonance={resonance}"),
                    Size::Jacobi(jacobi) => format!(":C={jacobi}"),
                    Size::OfScenario => String::new(),
                };
                name.key() + &size
            }
        }
    }
}

impl Size {
    fn read(key: &str, text: &str, name: FamilyName) -> Result<Self> {
        let positive = |what: &str, value: &str, unit: &str, example: &str| {
            let value = quantity(&format!("{key} {what}"), value.trim_end_matches(unit), example)?;
            require!(value > 0.0, "{key} {what} {value} is out of range: it must be above 0");
            Ok(value)
        };
        let letters = text.find(|c: char| !c.is_alphabetic()).unwrap_or(text.len());
        let value = text[letters..].trim_start_matches([' ', '=']);
        match text[..letters].to_lowercase().as_str() {
            "" if text.is_empty() => Ok(Self::OfScenario),
            "" if name.point.is_some() => positive("amplitude", text, "km", "15250").map(Self::Amplitude),
            "" | "closest" => positive("closest approach", value, "km", "30000").map(Self::Closest),
            "c" | "jacobi" => number(&format!("{key} Jacobi constant"), value, "3.15").map(Self::Jacobi),
            "period" => positive("period", value, "days", "6.56").map(Self::Period),
            "resonance" => match value.parse() {
                Ok(resonance @ Resonance { craft: 1.., body: 1.. }) => Ok(Self::Resonance(resonance)),
                _ => Err(Error::Input(format!(
                    "{key} resonance {} is no ratio of whole numbers above 0: give the turns and the synodic months that they take, such as 9:2",
                    quoted(value)
                ))),
            },
            _ => Err(Error::Input(format!(
                "{key} size {} is unknown: it must be a number, or one such as C=3.15, period=6.56, closest=3300 or resonance=9:2",
                quoted(text)
            ))),
        }
    }
}

/// Six numbers or seven, perhaps in brackets. Commas are tried last, since they may be decimal ones.
fn typed_state(text: &str) -> Option<Chosen> {
    let text = text.trim_matches(|c: char| c.is_whitespace() || "[](){},;".contains(c));
    // A value is missing there, and those after it would take its place.
    if text.replace(' ', "").contains(",,") || text.contains("__") {
        return None;
    }
    let separated_by = |is_separator: fn(char) -> bool| {
        let parts = text
            .split(is_separator)
            .map(|part| part.trim().trim_matches(','))
            .filter(|part| !part.is_empty());
        let numbers: Vec<f64> = parts.map(|part| number("", part, "").ok()).collect::<Option<_>>()?;
        let (state, rest) = numbers.split_first_chunk()?;
        (rest.len() <= 1).then(|| Chosen::Through { state: *state, period: rest.first().copied() })
    };
    separated_by(|c| c == '_')
        .or_else(|| separated_by(|c| c == ';' || c.is_whitespace()))
        .or_else(|| separated_by(|c| c == ',' || c.is_whitespace()))
}

impl FromStr for OrbitChoice {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::read("orbit", text)
    }
}

impl fmt::Display for OrbitChoice {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&if self.0 == GATEWAY { "gateway".into() } else { self.in_full() })
    }
}
