//! The pull of the Sun, the Earth and the Moon, as point masses at their real places, and any further [forces](super::forces).
//!
//! States are taken from the center of the Moon, or of the Earth for the Sun and the Earth, along the axes of the ICRF.
//! They are in the circular problem's local units, with time counted from an epoch, so that the corrector sees positions
//! and velocities alike.

use super::centers::{Center, MOON_SHARE};
use super::date::Date;
use super::forces::{Forces, GM_EARTH, GM_MOON, GM_SUN, Places, Surroundings};
use super::poles;
use super::setting::Setting;
use super::shadow_limit::{Passage, ShadowLimit};
use super::table::{self, MoonAndSun, Table};
use crate::error::{Error, Result};
use crate::flow::{Columns, StepLimits, integrate};
use crate::model::{State, System};
use nalgebra::{Matrix3, Matrix6, Vector3};

/// A step that may meet the edge of a shadow is allowed so many times the usual error, which is some centimeters.
const COARSENESS_AT_SHADOW: f64 = 1000.0;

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

    /// The place of the body at the origin.
    pub fn origin(self) -> Center {
        if self == Self::EarthMoon { Center::Moon } else { Center::Earth }
    }

    /// The system by name, whose units serve whichever the route was given.
    pub fn system(self) -> &'static System {
        match self {
            Self::EarthMoon => &System::EARTH_MOON,
            Self::SunEarth => &System::SUN_EARTH,
        }
    }

    /// The small primary from the center and the large one from the small, given the table's positions or velocities.
    fn primaries(self, MoonAndSun { moon, sun }: MoonAndSun) -> [Vector3<f64>; 2] {
        match self {
            Self::EarthMoon => [Vector3::zeros(), -moon],
            Self::SunEarth => [moon * MOON_SHARE, sun],
        }
    }
}

/// Where the two bodies are that are not at the center.
pub(crate) struct OtherBodies {
    /// The Earth from the Moon, or the Moon from the Earth.
    pub companion: Vector3<f64>,
    pub sun: Vector3<f64>,
}

/// One of the two primaries at one moment. For the Sun and the Earth, the small one is the Earth alone.
pub(crate) struct RealBody {
    pub name: &'static str,
    pub state: State,
    pub mass: f64,
    /// Of its equator.
    pub pole: Vector3<f64>,
}

/// The GM of each body, in the sky's units.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Masses {
    center: f64,
    companion: f64,
    sun: f64,
}

pub(super) struct Motion {
    pub position: Vector3<f64>,
    pub velocity: Vector3<f64>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Sky {
    pub bodies: Bodies,
    pub epoch: Date,
    /// The unit of length.
    pub km: f64,
    /// The unit of time.
    pub seconds: f64,
    pub forces: Forces,
    /// In m²/kg, with the reflectivity. It counts only with full forces.
    pub area_to_mass: f64,
    epoch_seconds: f64,
    masses: Masses,
    table: &'static Table,
}

impl Sky {
    pub fn new(bodies: Bodies, epoch: Date) -> Result<Self> {
        let system = bodies.system();
        let km = system.length_km().unwrap_or(1.0) * system.scale();
        let seconds = system.time_s().unwrap_or(1.0);
        let scaled = |gm: f64| gm * seconds.powi(2) / km.powi(3);
        let (center, companion) = match bodies {
            Bodies::EarthMoon => (GM_MOON, GM_EARTH),
            Bodies::SunEarth => (GM_EARTH, GM_MOON),
        };
        let masses = Masses { center: scaled(center), companion: scaled(companion), sun: scaled(GM_SUN) };
        Ok(Self {
            bodies,
            epoch,
            km,
            seconds,
            forces: Forces::Points,
            area_to_mass: 0.0,
            epoch_seconds: epoch.seconds(),
            masses,
            table: table::loaded()?,
        })
    }

    pub fn with_forces(self, forces: Forces, area_to_mass: f64) -> Self {
        Self { forces, area_to_mass: if forces == Forces::Full { area_to_mass } else { 0.0 }, ..self }
    }

    pub fn covers(&self, time: f64) -> bool {
        table::SPAN.contains(&self.table_time(time))
    }

    fn table_time(&self, time: f64) -> f64 {
        self.epoch_seconds + time * self.seconds
    }

    /// A state in km and km/s.
    pub fn state_in_km(&self, state: &State) -> [f64; 6] {
        std::array::from_fn(|i| state[i] * if i < 3 { self.km } else { self.km / self.seconds })
    }

    /// The inverse of [`Self::state_in_km`].
    pub fn state_of_km(&self, state: [f64; 6]) -> State {
        State::from(state).component_div(&State::from(self.state_in_km(&State::repeat(1.0))))
    }

    pub fn others(&self, time: f64) -> OtherBodies {
        let MoonAndSun { moon, sun } = self.table.positions(self.epoch_seconds, time * self.seconds);
        let (companion, sun) = match self.bodies {
            Bodies::EarthMoon => (-moon, sun - moon * (1.0 - MOON_SHARE)),
            Bodies::SunEarth => (moon, sun + moon * MOON_SHARE),
        };
        OtherBodies { companion: companion / self.km, sun: sun / self.km }
    }

    /// In km.
    pub fn places(&self, time: f64) -> Places {
        self.places_of(&self.others(time))
    }

    fn places_of(&self, others: &OtherBodies) -> Places {
        let (companion, sun) = (others.companion * self.km, others.sun * self.km);
        match self.bodies {
            Bodies::EarthMoon => Places { earth: companion, moon: Vector3::zeros(), sun },
            Bodies::SunEarth => Places { earth: Vector3::zeros(), moon: companion, sun },
        }
    }

    /// The small primary from the center, and the large one from the small.
    pub(super) fn primaries(&self, time: f64) -> [Motion; 2] {
        let positions = self.bodies.primaries(self.table.positions(self.epoch_seconds, time * self.seconds));
        let velocities = self.bodies.primaries(self.table.velocities(self.table_time(time)));
        [0, 1].map(|body| Motion {
            position: positions[body] / self.km,
            velocity: velocities[body] * (self.seconds / self.km),
        })
    }

    pub fn body(&self, is_small: bool, time: f64) -> RealBody {
        let days = self.table_time(time) / 86_400.0;
        let (name, mass, pole) = match (self.bodies, is_small) {
            (Bodies::EarthMoon, true) => {
                ("Moon", self.masses.center, poles::moon_axes(days).column(2).into())
            }
            (Bodies::EarthMoon, false) => ("Earth", self.masses.companion, poles::of_earth(days)),
            (Bodies::SunEarth, true) => ("Earth", self.masses.center, poles::of_earth(days)),
            (Bodies::SunEarth, false) => ("Sun", self.masses.sun, poles::of_sun()),
        };
        let state_of =
            |motion: Motion| State::from_iterator(motion.position.iter().chain(&motion.velocity).copied());
        let state = if is_small { State::zeros() } else { self.primaries(time).map(state_of).iter().sum() };
        RealBody { name, state, mass, pole }
    }

    /// Of both primaries together.
    pub(super) fn total_mass(&self) -> f64 {
        let Masses { center, companion, sun } = self.masses;
        match self.bodies {
            Bodies::EarthMoon => center + companion,
            Bodies::SunEarth => center + companion + sun,
        }
    }

    /// The place and the mass of each body.
    fn point_masses(&self, time: f64) -> [(Vector3<f64>, f64); 3] {
        let OtherBodies { companion, sun } = self.others(time);
        [(Vector3::zeros(), self.masses.center), (companion, self.masses.companion), (sun, self.masses.sun)]
    }

    /// About how fast a trajectory through a place turns, in radians per unit of time, by all three bodies' tides.
    pub fn turning(&self, time: f64, position: Vector3<f64>) -> f64 {
        let tides = self.point_masses(time).map(|(place, mass)| mass / (position - place).norm().powi(3));
        tides.iter().sum::<f64>().sqrt()
    }

    /// The equations of motion, with their variational equations for any further columns.
    pub fn rate<const N: usize>(&self, time: f64, columns: &Columns<N>) -> Columns<N> {
        let position = columns.fixed_view::<3, 1>(0, 0);
        let bodies @ [_, companion, sun] = self.point_masses(time);
        let mut pull = Vector3::zeros();
        let mut tide = Matrix3::zeros();
        for (place, mass) in bodies {
            let offset = position - place;
            let strength = mass / offset.norm().powi(3);
            pull -= offset * strength;
            if N > 1 {
                tide += (offset * offset.transpose() * (3.0 / offset.norm_squared()) - Matrix3::identity())
                    * strength;
            }
        }
        // The center falls toward the other two as well.
        let fall_toward = |(place, mass): (Vector3<f64>, f64)| place * (mass / place.norm().powi(3));
        pull -= fall_toward(companion) + fall_toward(sun);

        if self.forces == Forces::Full {
            let places = self.places_of(&OtherBodies { companion: companion.0, sun: sun.0 });
            let around = Surroundings { places, setting: Setting::at(self.table, self.table_time(time)) };
            let craft = position * self.km;
            pull += around.pull(craft, self.area_to_mass) * (self.seconds.powi(2) / self.km);
            if N > 1 {
                tide += around.tide(craft) * self.seconds.powi(2);
            }
        }

        let mut rate = Columns::<N>::zeros();
        rate.fixed_rows_mut::<3>(0).copy_from(&columns.fixed_rows::<3>(3));
        rate.fixed_rows_mut::<3>(3).copy_from(&(tide * columns.fixed_rows::<3>(0)));
        rate.fixed_view_mut::<3, 1>(3, 0).copy_from(&pull);
        rate
    }

    /// Close to a body that is not at the center, the rounding of that body's own place outweighs the usual error. And sunlight
    /// needs steps that see each shadow. The `way` is 1 for a flight into the future, and −1 for one into the past.
    fn step_limits(&self, time: f64, state: State, way: f64) -> StepLimits {
        const CLOSE_SHARE: f64 = 0.1;
        let others = self.others(time);
        let closeness = CLOSE_SHARE * others.companion.norm() / (state.xyz() - others.companion).norm();
        let mut limits =
            StepLimits { coarseness: closeness.powi(2).clamp(1.0, 100.0), longest: f64::INFINITY };
        if self.area_to_mass == 0.0 {
            return limits;
        }
        let (places, craft) = (self.places_of(&others), State::from(self.state_in_km(&state)));
        let (velocity, moon) = (craft.fixed_rows::<3>(3), self.table.velocities(self.table_time(time)).moon);
        let velocities = match self.bodies {
            Bodies::EarthMoon => [velocity + moon, velocity.into()],
            Bodies::SunEarth => [velocity.into(), velocity - moon],
        };
        let turning = self.turning(time, state.xyz()) / self.seconds;
        // The other body's own fall counts too.
        let nearest = places
            .bodies_from(craft.xyz())
            .map(|body| body.place.norm())
            .into_iter()
            .fold(f64::INFINITY, f64::min);
        let pull = nearest * turning.powi(2) + GM_EARTH / (places.earth - places.moon).norm_squared();
        for (body, velocity) in places.bodies_from(craft.xyz()).iter().zip(velocities) {
            let passage = Passage { velocity: velocity * way, pull, turning };
            let shadow =
                ShadowLimit::new(&places.sun_from(craft.xyz()), body, &passage, way * time * self.seconds);
            limits.longest = limits.longest.min(shadow.seconds / self.seconds);
            if shadow.is_at_edge {
                limits.coarseness = COARSENESS_AT_SHADOW;
            }
        }
        limits
    }

    /// The state at the second time, which may be the earlier one.
    pub fn coast(&self, state: State, times: [f64; 2]) -> Option<State> {
        let way = if times[1] < times[0] { -1.0 } else { 1.0 };
        integrate(
            |time, state| self.rate(way * time, state) * way,
            |time, state| self.step_limits(way * time, state, way),
            state,
            times.map(|time| way * time),
        )
    }

    /// The state at the second time, and its derivative by the state at the first.
    pub fn coast_with_transition(&self, state: State, times: [f64; 2]) -> Option<(State, Matrix6<f64>)> {
        let mut start = Columns::<7>::zeros();
        start.set_column(0, &state);
        start.fixed_columns_mut::<6>(1).fill_with_identity();
        let rate = |time, columns: &Columns<7>| self.rate(time, columns);
        let end = integrate(rate, |time, state| self.step_limits(time, state, 1.0), start, times)?;
        Some((end.column(0).into(), end.fixed_columns::<6>(1).into()))
    }
}
