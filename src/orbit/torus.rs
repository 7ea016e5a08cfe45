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
    /// The figure eight across the plane of the primaries.
    VerticalLyapunov,
    /// The halo that goes farthest above the plane of the primaries.
    NorthernHalo,
    /// The halo that goes farthest below the plane of the primaries.
    SouthernHalo,
}

/// The kinds of orbit on a center manifold, and the other families of periodic orbits.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum OrbitFamily {
    /// The periodic orbit in the plane of the primaries.
    PlanarLyapunov,
    /// The periodic figure eight across the plane of the primaries.
    VerticalLyapunov,
    /// A torus around the vertical orbit. It is its own mirror image.
    Lissajous,
    /// A torus around the northern halo orbit.
    NorthernQuasiHalo,
    /// A torus around the southern halo orbit.
    SouthernQuasiHalo,
    /// An orbit in the thin chaotic layer between Lissajous and quasi-halo tori. It lies on no torus.
    Irregular,
    /// The periodic orbit inside the northern quasi-halos.
    NorthernHalo,
    /// The periodic orbit inside the southern quasi-halos.
    SouthernHalo,
    /// A periodic orbit that crosses the x axis twice. They lead from the planar Lyapunov orbits to the vertical ones.
    Axial,
    /// A periodic orbit with a wing on either side of the small body, both above the plane of the primaries.
    NorthernButterfly,
    /// A periodic orbit with a wing on either side of the small body, both below the plane of the primaries.
    SouthernButterfly,
    /// A periodic orbit in the plane that goes around the small body against the turning of the primaries.
    #[serde(rename = "dro")]
    DistantRetrograde,
    /// An unstable periodic orbit in the plane that goes around the small body with the turning of the primaries.
    #[serde(rename = "dpo")]
    DistantPrograde,
}

impl OrbitFamily {
    /// Those of a center manifold.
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

    /// The families of periodic orbits that belong to L1 or L2.
    pub(crate) const OF_POINTS: [(&str, Self); 7] = [
        ("planar-lyapunov", Self::PlanarLyapunov),
        ("vertical-lyapunov", Self::VerticalLyapunov),
        ("northern-halo", Self::NorthernHalo),
        ("southern-halo", Self::SouthernHalo),
        ("axial", Self::Axial),
        ("northern-butterfly", Self::NorthernButterfly),
        ("southern-butterfly", Self::SouthernButterfly),
    ];

    /// The families of periodic orbits that go around the small body.
    pub(crate) const OF_SMALL_BODY: [(&str, Self); 2] =
        [("dro", Self::DistantRetrograde), ("dpo", Self::DistantPrograde)];

    /// As it is typed.
    pub(crate) fn key(self) -> &'static str {
        let mut all = Self::NAMED.into_iter().chain(Self::OF_POINTS).chain(Self::OF_SMALL_BODY);
        all.find(|&(_, family)| family == self).map_or("", |(key, _)| key)
    }

    pub(crate) fn mirrored(self) -> Self {
        match self {
            Self::NorthernQuasiHalo => Self::SouthernQuasiHalo,
            Self::SouthernQuasiHalo => Self::NorthernQuasiHalo,
            Self::NorthernHalo => Self::SouthernHalo,
            Self::SouthernHalo => Self::NorthernHalo,
            Self::NorthernButterfly => Self::SouthernButterfly,
            Self::SouthernButterfly => Self::NorthernButterfly,
            symmetric => symmetric,
        }
    }

    /// This family, if its orbits are the periodic ones of a center manifold.
    pub(crate) fn periodic(self) -> Option<PeriodicFamily> {
        match self {
            Self::PlanarLyapunov => Some(PeriodicFamily::PlanarLyapunov),
            Self::VerticalLyapunov => Some(PeriodicFamily::VerticalLyapunov),
            Self::NorthernHalo => Some(PeriodicFamily::NorthernHalo),
            Self::SouthernHalo => Some(PeriodicFamily::SouthernHalo),
            _ => None,
        }
    }

    /// The family of the tori around this periodic orbit; or else itself.
    pub(crate) fn of_tori(self) -> Self {
        match self {
            Self::VerticalLyapunov => Self::Lissajous,
            Self::NorthernHalo => Self::NorthernQuasiHalo,
            Self::SouthernHalo => Self::SouthernQuasiHalo,
            other => other,
        }
    }

    pub(crate) fn is_torus(self) -> bool {
        matches!(self, Self::Lissajous | Self::NorthernQuasiHalo | Self::SouthernQuasiHalo)
    }

    pub(crate) fn is_halo(self) -> bool {
        matches!(self, Self::NorthernHalo | Self::SouthernHalo)
    }

    pub(crate) fn is_planar(self) -> bool {
        matches!(self, Self::PlanarLyapunov | Self::DistantRetrograde | Self::DistantPrograde)
    }

    pub(crate) fn is_southern(self) -> bool {
        matches!(self, Self::SouthernHalo | Self::SouthernQuasiHalo | Self::SouthernButterfly)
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
            Self::Axial => "axial",
            Self::NorthernButterfly => "northern butterfly",
            Self::SouthernButterfly => "southern butterfly",
            Self::DistantRetrograde => "distant retrograde",
            Self::DistantPrograde => "distant prograde",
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

/// What a torus is chosen by within its family.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum TorusMeasure {
    /// Its z amplitude.
    Height,
    Rotation,
}

/// How far the positions seen reach: both ways in x, and in |y| and |z|.
#[derive(Debug, Clone, Copy)]
pub(super) struct Extent {
    least_x: f64,
    most_x: f64,
    most_y: f64,
    most_z: f64,
}

impl Extent {
    pub const EMPTY: Self = Self { least_x: f64::MAX, most_x: f64::MIN, most_y: f64::MIN, most_z: f64::MIN };

    /// Takes in a step.
    pub fn cover(&mut self, step: &Step) {
        for look in 0..LOOKS_PER_STEP {
            let at = step.position_at(step.start + step.length * look as f64 / LOOKS_PER_STEP as f64);
            self.least_x = self.least_x.min(at.x);
            self.most_x = self.most_x.max(at.x);
            self.most_y = self.most_y.max(at.y.abs());
            self.most_z = self.most_z.max(at.z.abs());
        }
    }

    pub fn amplitudes(self) -> [f64; 3] {
        [0.5 * (self.most_x - self.least_x), self.most_y, self.most_z]
    }
}
