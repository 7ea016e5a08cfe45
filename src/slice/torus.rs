//! What kind of orbit stays in a neck, and how large it is.

use super::Neck;
use crate::flow::Step;
use crate::model::State;
use serde::{Deserialize, Serialize};
use std::fmt;

/// Places in each step of the integrator at which an orbit's extent is looked at. They miss it by 0.1% at most.
const LOOKS_PER_STEP: usize = 4;
/// Without series, an orbit is followed for some eighty turns at most, with jumps far smaller than its beat.
const LONGEST_SIGHTING: f64 = 250.0;
const JUMP: f64 = 1e-4;
/// The least change in the height of a turn, as a share of it, that counts as part of the beat.
const BEAT: f64 = 5e-3;

/// The kinds of orbit on a center manifold.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum OrbitFamily {
    /// The periodic orbit in the plane of the primaries.
    PlanarLyapunov,
    /// The periodic figure eight across that plane.
    VerticalLyapunov,
    /// A torus around the vertical orbit. It is its own mirror image.
    Lissajous,
    /// A torus around the northern halo orbit.
    NorthernQuasiHalo,
    /// Its mirror image.
    SouthernQuasiHalo,
    /// An orbit in the thin chaotic layer between Lissajous and quasi-halo tori, or too near it to tell.
    Irregular,
}

impl OrbitFamily {
    pub(crate) const NAMED: [(&str, Self); 6] = [
        ("planar-lyapunov", Self::PlanarLyapunov),
        ("vertical-lyapunov", Self::VerticalLyapunov),
        ("lissajous", Self::Lissajous),
        ("northern-quasi-halo", Self::NorthernQuasiHalo),
        ("southern-quasi-halo", Self::SouthernQuasiHalo),
        ("irregular", Self::Irregular),
    ];

    pub(crate) fn mirrored(self) -> Self {
        match self {
            Self::NorthernQuasiHalo => Self::SouthernQuasiHalo,
            Self::SouthernQuasiHalo => Self::NorthernQuasiHalo,
            symmetric => symmetric,
        }
    }
}

impl fmt::Display for OrbitFamily {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::PlanarLyapunov => "planar Lyapunov",
            Self::VerticalLyapunov => "vertical Lyapunov",
            Self::Lissajous => "Lissajous",
            Self::NorthernQuasiHalo => "northern quasi-halo",
            Self::SouthernQuasiHalo => "southern quasi-halo",
            Self::Irregular => "irregular",
        })
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Torus {
    pub family: OrbitFamily,
    /// Half its extent in x, and its largest |y| and |z|, in local units.
    pub amplitudes: [f64; 3],
}

/// The largest −x, x, |y| and |z| seen.
#[derive(Debug, Clone, Copy)]
pub(super) struct Extent(pub [f64; 4]);

impl Extent {
    pub const EMPTY: Self = Self([f64::MIN; 4]);

    pub fn widen(&mut self, other: Self) {
        self.0 = std::array::from_fn(|i| self.0[i].max(other.0[i]));
    }

    /// Takes in a step, and returns the states that it looked at.
    pub fn cover(&mut self, step: &Step) -> [State; LOOKS_PER_STEP] {
        std::array::from_fn(|i| {
            let state = step.state_at(step.start + step.length * i as f64 / LOOKS_PER_STEP as f64);
            self.widen(Self([-state.x, state.x, state.y.abs(), state.z.abs()]));
            state
        })
    }

    pub fn amplitudes(self) -> [f64; 3] {
        [0.5 * (self.0[0] + self.0[1]), self.0[2], self.0[3]]
    }
}

/// What has been seen of an orbit. On a torus the height of its turns swells and shrinks slowly, and half of such a
/// beat shows the whole of it.
#[derive(Clone)]
struct Sighting {
    extent: Extent,
    last_z: f64,
    /// The greatest height above the plane.
    top: f64,
    crossings: usize,
    /// Whether y and ż have been seen with opposite signs at a crossing, and with the same. A quasi-halo shows one.
    senses: [bool; 2],
    /// The least and the greatest z of the turn under way.
    turn: [f64; 2],
    /// The least and the greatest height of a turn since the beat last reversed.
    heights: [f64; 2],
    is_swelling: Option<bool>,
    reversals: usize,
}

impl Sighting {
    fn new(start: &State) -> Self {
        Self {
            extent: Extent::EMPTY,
            last_z: start.z,
            top: 0.0,
            crossings: 0,
            senses: [false; 2],
            turn: [0.0; 2],
            heights: [f64::MAX, 0.0],
            is_swelling: None,
            reversals: 0,
        }
    }

    fn see(&mut self, state: &State) {
        if state.z * self.last_z < 0.0 {
            self.senses[usize::from(state.y * state[5] > 0.0)] = true;
            self.crossings += 1;
            if self.crossings % 2 == 1 {
                let [low, high] = std::mem::take(&mut self.turn);
                if self.crossings > 1 {
                    self.end_turn(high - low);
                }
            }
        }
        self.turn = [self.turn[0].min(state.z), self.turn[1].max(state.z)];
        (self.last_z, self.top) = (state.z, self.top.max(state.z));
    }

    fn end_turn(&mut self, height: f64) {
        let [least, greatest] = self.heights;
        let (swells, shrinks) = (height > least * (1.0 + BEAT), height < greatest * (1.0 - BEAT));
        self.heights = [least.min(height), greatest.max(height)];
        if (swells && self.is_swelling != Some(true)) || (shrinks && self.is_swelling != Some(false)) {
            self.reversals += usize::from(self.is_swelling.is_some());
            (self.is_swelling, self.heights) =
                (Some(self.is_swelling.map_or(swells, |was| !was)), [height; 2]);
        }
    }

    fn torus(&self) -> Option<Torus> {
        let amplitudes = self.extent.amplitudes();
        let family = match self.senses {
            [false, false] => OrbitFamily::PlanarLyapunov,
            _ if self.is_swelling.is_some() && self.reversals < 2 => OrbitFamily::Irregular,
            [true, true] => OrbitFamily::Lissajous,
            _ if self.top == amplitudes[2] => OrbitFamily::NorthernQuasiHalo,
            _ => OrbitFamily::SouthernQuasiHalo,
        };
        (amplitudes[1] > 0.0).then_some(Torus { family, amplitudes })
    }
}

impl Neck {
    /// The orbits through states on the center manifold, told by following them.
    pub fn tori(&self, starts: &[State]) -> Vec<Option<Torus>> {
        let mut sightings: Vec<Sighting> = starts.iter().map(Sighting::new).collect();
        self.follow(starts, LONGEST_SIGHTING, JUMP, &mut |index, step| {
            let seen = &mut sightings[index];
            seen.extent.cover(step).iter().for_each(|state| seen.see(state));
            seen.reversals < 2 && (seen.crossings > 0 || step.start < self.lyapunov.period)
        });
        sightings.iter().map(Sighting::torus).collect()
    }
}
