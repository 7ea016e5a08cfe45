//! A craft's orbit around the large body, as if the small one were not there.
//!
//! Away from the small body that orbit is an ellipse that hardly changes. A state goes in, and the ellipse's size, shape and
//! tilt come out; or a whole flight goes in, and the ratio of its period to the small body's comes out.

use super::{Field, Point, State};
use crate::error::{Error, Result};
use crate::text::quoted;
use nalgebra::Vector3;
use serde::{Deserialize, Serialize};
use std::f64::consts::TAU;
use std::fmt;
use std::str::FromStr;

/// Within this many times L2's distance from the small body, a craft is in a neck and on no ellipse. The widest Lyapunov
/// orbits reach about 1.8.
const IN_NECK: f64 = 2.2;

/// So many turns of the craft around the large body take as long as so many of the small body: 3:2.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
#[non_exhaustive]
pub struct Resonance {
    /// The craft's turns.
    pub craft: u32,
    /// The small body's.
    pub body: u32,
}

pub(crate) fn greatest_common_divisor(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}

impl Resonance {
    /// In lowest terms.
    pub fn new(craft: u32, body: u32) -> Self {
        let divisor = greatest_common_divisor(craft, body).max(1);
        Self { craft: craft / divisor, body: body / divisor }
    }

    /// How often the one overtakes the other meanwhile, which is how often the craft goes round in the rotating frame.
    pub(crate) fn laps(self) -> u32 {
        self.craft.abs_diff(self.body)
    }
}

impl fmt::Display for Resonance {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&format!("{}:{}", self.craft, self.body))
    }
}

impl FromStr for Resonance {
    type Err = Error;

    /// From `3:2` or `3/2`.
    fn from_str(text: &str) -> Result<Self> {
        let turns = text.split([':', '/', '∶']).map(|part| part.trim().parse().ok());
        match turns.collect::<Vec<Option<u32>>>()[..] {
            [Some(craft), Some(body)] => Ok(Self::new(craft, body)),
            _ => Err(Error::Input(format!(
                "resonance {} is no ratio of whole numbers: give the craft's turns and the small body's, such as 3:2",
                quoted(text)
            ))),
        }
    }
}

impl From<Resonance> for String {
    fn from(resonance: Resonance) -> Self {
        resonance.to_string()
    }
}

impl TryFrom<String> for Resonance {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

/// In local units and radians.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Ellipse {
    pub semimajor_axis: f64,
    pub eccentricity: f64,
    pub inclination: f64,
}

impl Field {
    /// The position and the velocity as seen from the large body, in axes that do not turn.
    fn seen_from_large_body(&self, state: &State) -> [Vector3<f64>; 2] {
        // Momenta are velocities relative to the small body, past which the large one moves at far_x along y.
        [state.xyz() - Vector3::x() * self.far_x, state.fixed_rows::<3>(3) - Vector3::y() * self.far_x]
    }

    /// The ellipse that touches a trajectory at a state.
    pub fn ellipse(&self, state: &State) -> Ellipse {
        let [position, velocity] = self.seen_from_large_body(state);
        let spin = position.cross(&velocity);
        Ellipse {
            semimajor_axis: 1.0 / (2.0 / position.norm() - velocity.norm_squared() / self.far_mass),
            eccentricity: (velocity.cross(&spin) / self.far_mass - position.normalize()).norm(),
            inclination: spin.xy().norm().atan2(spin.z),
        }
    }

    /// Of a flight from a neck around the large body and back, given by states close together. It leaves and comes back at its
    /// nearest to the small body's orbit, so each of its turns is farthest from that once.
    pub fn resonance(&self, flight: &[(f64, State)]) -> Resonance {
        let in_neck = IN_NECK * self.libration_x(Point::L2).abs();
        let mut angle = 0.0;
        let mut turns = 0_u32;
        for pair in flight.windows(2) {
            let [[from, before], [to, after]] = [0, 1].map(|i| self.seen_from_large_body(&pair[i].1));
            angle += from.xy().perp(&to.xy()).atan2(from.xy().dot(&to.xy()));
            let outward = (to.norm() - self.far_x).signum();
            let turns_back = outward * from.dot(&before) > 0.0 && outward * to.dot(&after) <= 0.0;
            turns += u32::from(turns_back && pair[1].1.xyz().norm() > in_neck);
        }
        Resonance::new(turns, turns.saturating_add_signed(-(angle / TAU).round() as i32))
    }
}
