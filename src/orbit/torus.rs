//! What kind of orbit stays in a neck, and how large it is.
//!
//! Nearly every such orbit winds around a torus. It is named by the periodic orbit that the torus surrounds, and measured
//! by how far it reaches along each axis.

use crate::flow::Step;

use serde::{Deserialize, Serialize};
use std::fmt;

/// Places in each step of the integrator at which an orbit's extent is looked at. They miss it by 0.03% at most.
const LOOKS_PER_STEP: usize = 10;

/// A family of periodic orbits around a libration point.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum PeriodicFamily {
    /// The oval in the plane of the primaries.
    PlanarLyapunov,
    /// The figure eight across that plane.
    VerticalLyapunov,
    /// The halo that goes farthest above the plane.
    NorthernHalo,
    /// Its mirror image.
    SouthernHalo,
}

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
    /// An orbit in the thin chaotic layer between Lissajous and quasi-halo tori. It lies on no torus.
    Irregular,
    /// The periodic orbit inside the northern quasi-halos.
    NorthernHalo,
    /// Its mirror image.
    SouthernHalo,
}

impl OrbitFamily {
    pub(crate) const NAMED: [(&str, Self); 8] = [
        ("planar-lyapunov", Self::PlanarLyapunov),
        ("vertical-lyapunov", Self::VerticalLyapunov),
        ("lissajous", Self::Lissajous),
        ("northern-quasi-halo", Self::NorthernQuasiHalo),
        ("southern-quasi-halo", Self::SouthernQuasiHalo),
        ("northern-halo", Self::NorthernHalo),
        ("southern-halo", Self::SouthernHalo),
        ("irregular", Self::Irregular),
    ];

    pub(crate) fn mirrored(self) -> Self {
        match self {
            Self::NorthernQuasiHalo => Self::SouthernQuasiHalo,
            Self::SouthernQuasiHalo => Self::NorthernQuasiHalo,
            Self::NorthernHalo => Self::SouthernHalo,
            Self::SouthernHalo => Self::NorthernHalo,
            symmetric => symmetric,
        }
    }

    /// The same family, if its orbits are periodic.
    pub(crate) fn periodic(self) -> Option<PeriodicFamily> {
        match self {
            Self::PlanarLyapunov => Some(PeriodicFamily::PlanarLyapunov),
            Self::VerticalLyapunov => Some(PeriodicFamily::VerticalLyapunov),
            Self::NorthernHalo => Some(PeriodicFamily::NorthernHalo),
            Self::SouthernHalo => Some(PeriodicFamily::SouthernHalo),
            _ => None,
        }
    }

    pub(crate) fn is_halo(self) -> bool {
        matches!(self, Self::NorthernHalo | Self::SouthernHalo)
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
            Self::NorthernHalo => "northern halo",
            Self::SouthernHalo => "southern halo",
        })
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Torus {
    pub family: OrbitFamily,
    /// Half its extent in x, and its largest |y| and |z|, in local units.
    pub amplitudes: [f64; 3],
    /// In radians. A planar or an irregular orbit has none.
    pub rotation: Option<f64>,
    /// Tells the tori of one center manifold apart, but for mirror images. It grows from 0 at the vertical orbit through the
    /// Lissajous tori, and on through the quasi-halos to the halo.
    pub level: f64,
}

/// The largest −x, x, |y| and |z| seen.
#[derive(Debug, Clone, Copy)]
pub(super) struct Extent(pub [f64; 4]);

impl Extent {
    pub const EMPTY: Self = Self([f64::MIN; 4]);

    /// Takes in a step.
    pub fn cover(&mut self, step: &Step) {
        for look in 0..LOOKS_PER_STEP {
            let at = step.position_at(step.start + step.length * look as f64 / LOOKS_PER_STEP as f64);
            let reached = [-at.x, at.x, at.y.abs(), at.z.abs()];
            self.0 = std::array::from_fn(|i| self.0[i].max(reached[i]));
        }
    }

    pub fn amplitudes(self) -> [f64; 3] {
        [0.5 * (self.0[0] + self.0[1]), self.0[2], self.0[3]]
    }
}
