//! The places that a file's states may be taken from, and how to move a state from one of them to another.

use super::forces::{GM_EARTH, GM_MOON};
use super::table::{Table, velocity_of};
use crate::model::State;
use nalgebra::Vector3;

/// The barycenter of the Earth and the Moon lies this share of the way from the first to the second.
pub(super) const MOON_SHARE: f64 = GM_MOON / (GM_EARTH + GM_MOON);
/// In km/s.
const SPEED_OF_LIGHT: f64 = 299_792.458;

/// A place that the table has.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Center {
    Earth,
    Moon,
    EarthMoonBarycenter,
    Sun,
    Venus,
    JupiterBarycenter,
    SolarSystemBarycenter,
}

impl Center {
    /// All of them, for a message.
    pub const ALLOWED: &str = "the Earth, the Moon, the Sun, Venus, or the barycenter of the Earth and the Moon, of Jupiter or of the solar system";

    /// By its name or NAIF's number for it, in lower case and with no spaces.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "399" | "earth" => Self::Earth,
            "301" | "moon" | "luna" => Self::Moon,
            "3" | "emb" | "earthbarycenter" | "earthmoonbarycenter" => Self::EarthMoonBarycenter,
            "10" | "sun" => Self::Sun,
            "2" | "299" | "venus" | "venusbarycenter" => Self::Venus,
            "5" | "jupiterbarycenter" => Self::JupiterBarycenter,
            "0" | "ssb" | "solarsystembarycenter" => Self::SolarSystemBarycenter,
            _ => return None,
        })
    }

    /// In km, from the barycenter of the Earth and the Moon, so many seconds `later` than some TDB seconds since J2000.
    fn position(self, table: &Table, seconds: f64, later: f64) -> Vector3<f64> {
        let bodies = table.positions(seconds, later);
        match self {
            Self::Earth => -bodies.moon * MOON_SHARE,
            Self::Moon => bodies.moon * (1.0 - MOON_SHARE),
            Self::EarthMoonBarycenter => Vector3::zeros(),
            Self::Sun => bodies.sun,
            Self::Venus => bodies.sun + table.venus(seconds, later),
            Self::JupiterBarycenter => bodies.sun + table.jupiter(seconds, later),
            Self::SolarSystemBarycenter => bodies.sun + table.barycenter(seconds, later),
        }
    }

    /// Its state as seen from another, in km and km/s.
    pub fn seen_from(self, other: Self, table: &Table, seconds: f64) -> State {
        if self == other {
            return State::zeros();
        }
        let position = |later| self.position(table, seconds, later) - other.position(table, seconds, later);
        State::from_iterator(position(0.0).iter().chain(&velocity_of(position)).copied())
    }

    /// What is seen from here at some moment was so a while before, when its light left. Gives that while in seconds, and the state
    /// that it then had from here.
    pub fn without_light_time(self, table: &Table, seconds: f64, seen: &State) -> (f64, State) {
        let delay = seen.xyz().norm() / SPEED_OF_LIGHT;
        let [now, then] =
            [seconds, seconds - delay].map(|time| self.seen_from(Self::SolarSystemBarycenter, table, time));
        (delay, seen + now - then)
    }
}
