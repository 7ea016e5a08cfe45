//! The pull of the Sun, the Earth and the Moon, as point masses at their real places.
//!
//! States are taken from the center of the Moon, or of the Earth for the Sun and the Earth, along the axes of the ICRF.
//! They are in the circular problem's local units, with time counted from an epoch, so that the corrector sees positions
//! and velocities alike.

use super::date::Date;
use super::table::{self, Table};
use crate::error::{Error, Result};
use crate::flow::{Columns, integrate};
use crate::model::{State, System};
use crate::transfer::arcs::Dynamics;
use nalgebra::{Matrix3, Matrix6, Vector3};

/// In km³/s², as in DE421.
pub(crate) const GM_SUN: f64 = 132_712_440_040.944;
pub(crate) const GM_EARTH: f64 = 398_600.436_233;
pub(crate) const GM_MOON: f64 = 4_902.800_076;
/// The barycenter lies this share of the way from the Earth to the Moon.
const MOON_SHARE: f64 = GM_MOON / (GM_EARTH + GM_MOON);

/// The two primaries.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Bodies {
    EarthMoon,
    /// The small one is the Earth and the Moon together, at their barycenter.
    SunEarth,
}

impl Bodies {
    pub fn of(system: &System) -> Result<Self> {
        match System::named_near(system.mass_ratio()).and_then(System::name) {
            Some("earth-moon") => Ok(Self::EarthMoon),
            Some("sun-earth") => Ok(Self::SunEarth),
            _ => Err(Error::Input(format!(
                "model ephemeris has only the Sun, the Earth and the Moon, not {}: the system must be earth-moon or sun-earth",
                system.title()
            ))),
        }
    }

    /// The body at the origin.
    pub fn center(self) -> &'static str {
        if self == Self::EarthMoon { "Moon" } else { "Earth" }
    }

    /// The system by name, whose units serve whichever the route was given.
    pub fn system(self) -> &'static System {
        &System::NAMED[self as usize]
    }

    /// The GM of the central body and of the other two.
    fn masses(self) -> [f64; 3] {
        if self == Self::EarthMoon { [GM_MOON, GM_EARTH, GM_SUN] } else { [GM_EARTH, GM_MOON, GM_SUN] }
    }

    /// Those other two from the center, given the table's positions or velocities.
    fn others(self, [moon, sun]: [Vector3<f64>; 2]) -> [Vector3<f64>; 2] {
        match self {
            Self::EarthMoon => [-moon, sun - moon * (1.0 - MOON_SHARE)],
            Self::SunEarth => [moon, sun + moon * MOON_SHARE],
        }
    }

    /// Likewise the small primary from the center, and the large one from the small.
    fn primaries(self, [moon, sun]: [Vector3<f64>; 2]) -> [Vector3<f64>; 2] {
        match self {
            Self::EarthMoon => [Vector3::zeros(), -moon],
            Self::SunEarth => [moon * MOON_SHARE, sun],
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Sky {
    pub bodies: Bodies,
    pub epoch: Date,
    /// The units of length and of time.
    pub km: f64,
    pub seconds: f64,
    epoch_seconds: f64,
    /// As in [`Bodies::masses`], in those units.
    masses: [f64; 3],
    table: &'static Table,
}

impl Sky {
    pub fn new(bodies: Bodies, epoch: Date) -> Result<Self> {
        let system = bodies.system();
        let (km, seconds) =
            (system.length_km().unwrap_or(1.0) * system.scale(), system.time_s().unwrap_or(1.0));
        let masses = bodies.masses().map(|gm| gm * seconds.powi(2) / km.powi(3));
        Ok(Self {
            bodies,
            epoch,
            km,
            seconds,
            epoch_seconds: epoch.seconds(),
            masses,
            table: table::loaded()?,
        })
    }

    pub fn covers(&self, time: f64) -> bool {
        table::SPAN.contains(&self.table_time(time))
    }

    fn table_time(&self, time: f64) -> f64 {
        self.epoch_seconds + time * self.seconds
    }

    /// The two bodies that are not at the center: the Earth or the Moon, and the Sun.
    pub fn others(&self, time: f64) -> [Vector3<f64>; 2] {
        self.bodies.others(self.table.positions(self.table_time(time))).map(|place| place / self.km)
    }

    /// The positions and the velocities of the small primary, from the center, and of the large one, from the small.
    pub(super) fn primaries(&self, time: f64) -> [[Vector3<f64>; 2]; 2] {
        let at = self.table_time(time);
        let [positions, velocities] =
            [self.table.positions(at), self.table.velocities(at)].map(|pair| self.bodies.primaries(pair));
        [0, 1].map(|body| [positions[body] / self.km, velocities[body] * (self.seconds / self.km)])
    }

    /// Of both primaries together.
    pub(super) fn total_mass(&self) -> f64 {
        self.masses[..if self.bodies == Bodies::EarthMoon { 2 } else { 3 }].iter().sum()
    }

    /// About how fast a trajectory through a place turns, in radians per unit of time, by all three bodies' tides.
    pub(super) fn turning(&self, time: f64, position: Vector3<f64>) -> f64 {
        let [first, second] = self.others(time);
        let offsets = [position, position - first, position - second];
        offsets.iter().zip(self.masses).map(|(offset, mass)| mass / offset.norm().powi(3)).sum::<f64>().sqrt()
    }

    /// The equations of motion, with their variational equations for any further columns.
    fn rate<const N: usize>(&self, time: f64, columns: &Columns<N>) -> Columns<N> {
        let (position, [first, second]) = (columns.fixed_view::<3, 1>(0, 0), self.others(time));
        let (mut pull, mut tide) = (Vector3::zeros(), Matrix3::zeros());
        for (place, mass) in [Vector3::zeros(), first, second].into_iter().zip(self.masses) {
            let offset = position - place;
            let strength = mass / offset.norm().powi(3);
            pull -= offset * strength;
            if N > 1 {
                tide += (offset * offset.transpose() * (3.0 / offset.norm_squared()) - Matrix3::identity())
                    * strength;
            }
        }
        // The center falls toward the other two as well.
        pull -= first * (self.masses[1] / first.norm().powi(3))
            + second * (self.masses[2] / second.norm().powi(3));
        let mut rate = Columns::<N>::zeros();
        rate.fixed_rows_mut::<3>(0).copy_from(&columns.fixed_rows::<3>(3));
        rate.fixed_rows_mut::<3>(3).copy_from(&(tide * columns.fixed_rows::<3>(0)));
        rate.fixed_view_mut::<3, 1>(3, 0).copy_from(&pull);
        rate
    }

    /// The state at the second time.
    pub(super) fn coast(&self, state: State, times: [f64; 2]) -> Option<State> {
        integrate(|time, state| self.rate(time, state), state, times)
    }
}

impl Dynamics for Sky {
    fn fly(&self, state: State, times: [f64; 2]) -> Option<(State, Matrix6<f64>)> {
        let start =
            Columns::<7>::from_fn(
                |row, column| if column == 0 { state[row] } else { f64::from(row + 1 == column) },
            );
        let end = integrate(|time, columns| self.rate(time, columns), start, times)?;
        Some((end.column(0).into(), end.fixed_columns::<6>(1).into()))
    }
}
