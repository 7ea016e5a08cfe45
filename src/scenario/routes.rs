//! Routes are the connections between orbits that the user chooses. Here are the question and its answer.
//!
//! An orbit is chosen by its family and its z amplitude or its rotation number, and either end may be left open.

use super::neck_place::{NeckPlace, TorusSize};
use super::request::Request;
use super::result::{Connection, ConnectionSet, EndOrbit};
use super::settings::{JacobiConvention, Scenario};
use crate::connection::Side;
use crate::error::{Result, require};
use crate::model::Point;
use crate::orbit::OrbitFamily;
use crate::text::check_range;
use serde::{Deserialize, Serialize};

/// What flags, links and messages call the two ends.
pub(crate) const END_KEYS: [&str; 2] = ["departure", "arrival"];

/// The limits on the most hops of a chain.
pub(crate) const HOPS: [usize; 2] = [2, 6];

/// Which routes are wanted. Lengths are in km and times in days, or nondimensional if the system has no such units.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct RouteQuery {
    /// The family and the z amplitude of the orbit to leave. Left out, it may be any. A halo of amplitude 0 is that
    /// of the energy.
    pub departure: Option<(OrbitFamily, f64)>,
    /// The family and the z amplitude of the orbit to reach. Left out, it may be any.
    pub arrival: Option<(OrbitFamily, f64)>,
    /// Routes that pass lower above the small body's surface are left out.
    pub least_altitude: Option<f64>,
    /// Routes that take longer are left out. Left out, it is the scenario's.
    pub longest_flight: Option<f64>,
    /// The rotation number of the torus to leave, in radians. It takes the place of its z amplitude.
    pub departure_rotation: Option<f64>,
    /// The rotation number of the torus to reach, in radians. It takes the place of its z amplitude.
    pub arrival_rotation: Option<f64>,
    /// All routes with up to so many crossings, from 1 to 7. Left out, it is those with the scenario's number of crossings, or else
    /// with the fewest that give any.
    pub most_crossings: Option<usize>,
    /// The point and the Jacobi constant that each end's text has named, which take the place of the scenario's.
    pub(crate) points: [Option<Point>; 2],
    pub(crate) jacobis: [Option<f64>; 2],
}

/// The answer to a [`RouteQuery`].
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Routes {
    /// The orbit that was chosen to leave.
    pub departure_orbit: Option<EndOrbit>,
    /// The orbit that was chosen to reach.
    pub arrival_orbit: Option<EndOrbit>,
    /// The orbits that the routes leave, family by family.
    pub departures: Vec<OrbitRange>,
    /// The orbits that the routes reach, family by family.
    pub arrivals: Vec<OrbitRange>,
    /// If there are no routes: one between the pair of orbits nearest to those chosen.
    pub nearest: Option<Connection>,
    /// The routes, by rising time of flight. Between two orbits they are all there are; with an end left open they
    /// sample a curve or the whole set.
    #[serde(skip)]
    pub set: ConnectionSet,
}

/// The orbits of one family that routes leave or reach.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct OrbitRange {
    /// Their kind.
    pub family: OrbitFamily,
    /// Their least and their greatest z amplitude, nondimensional.
    pub z_amplitude: [f64; 2],
}

impl RouteQuery {
    pub(crate) const MOST_CROSSINGS: [usize; 2] = [1, 7];

    pub(crate) fn set_place(&mut self, side: Side, place: NeckPlace) {
        let (amplitude, rotation) = match place.size {
            TorusSize::Amplitude(amplitude) => (amplitude, None),
            TorusSize::Rotation(rotation) => (0.0, Some(rotation)),
        };
        let end = side as usize;
        *[&mut self.departure, &mut self.arrival][end] = Some((place.family, amplitude));
        *[&mut self.departure_rotation, &mut self.arrival_rotation][end] = rotation;
        self.points[end] = place.point;
        self.jacobis[end] = place.jacobi;
    }

    /// The orbit at one end, unless that is left open.
    pub(crate) fn place(&self, side: Side) -> Option<NeckPlace> {
        let end = side as usize;
        let (family, amplitude) = self.ends()[end]?;
        let rotation = [self.departure_rotation, self.arrival_rotation][end].filter(|_| family.is_torus());
        let size = rotation.map_or(TorusSize::Amplitude(amplitude), TorusSize::Rotation);
        Some(NeckPlace { point: self.points[end], family, size, jacobi: self.jacobis[end] })
    }

    /// A scenario with the points and the energy that the ends name.
    pub(crate) fn placed_in(&self, scenario: &Scenario) -> Result<Scenario> {
        let mut placed = scenario.clone();
        placed.from = self.points[0].unwrap_or(scenario.from);
        placed.to = self.points[1].unwrap_or(scenario.to);
        for (key, jacobi) in END_KEYS.into_iter().zip(self.jacobis) {
            let Some(jacobi) = jacobi else { continue };
            let given = placed.jacobi.or(placed.energy.map(|energy| -2.0 * energy)).unwrap_or(jacobi);
            require!(
                given == jacobi,
                "the {key} has C = {jacobi}, and the request C = {given}: a coasting craft keeps its energy, so that takes the command transfer"
            );
            if placed.energy.or(placed.jacobi).is_none() {
                placed.jacobi = Some(jacobi);
                placed.jacobi_convention = JacobiConvention::Jpl;
            }
        }
        Ok(placed)
    }

    /// The numbers of crossings to try in turn, which the request may fix unless the most are given.
    pub(crate) fn crossings_to_try(&self, request: &Request) -> Result<Vec<u32>> {
        if request.scenario.crossings.is_some() && self.most_crossings.is_none() {
            return Ok(request.crossings());
        }
        let all = Request::new(&Scenario { crossings: None, ..request.scenario.clone() })?.crossings();
        let most = self.most_crossings.unwrap_or(Self::MOST_CROSSINGS[1]) as u32;
        let [from, to] = request.points();
        require!(
            all[0] <= most,
            "most-crossings {most} is too few: a route from {from} to {to} has at least {}",
            all[0]
        );
        Ok(all.into_iter().filter(|&crossings| crossings <= most).collect())
    }

    /// Whether both ends are Lissajous tori or quasi-halos.
    pub(crate) fn joins_tori(&self) -> bool {
        self.ends().into_iter().all(|end| end.is_some_and(|(family, _)| family.is_torus()))
    }

    /// This query with a scenario's longest flight, unless it has its own.
    pub(crate) fn within(&self, scenario: &Scenario) -> Self {
        Self { longest_flight: self.longest_flight.or(scenario.longest_flight), ..self.clone() }
    }

    pub(crate) fn check(&self) -> Result<()> {
        for (key, (family, size)) in
            END_KEYS.into_iter().zip(self.ends()).filter_map(|(key, end)| Some((key, end?)))
        {
            require!(size >= 0.0, "{key} amplitude {size} is out of range: it must be 0 or more");
            require!(
                family != OrbitFamily::Irregular,
                "{key} irregular is no one orbit: it must be a Lyapunov orbit, a halo, a Lissajous or a quasi-halo"
            );
        }
        for (key, limit) in [("least-altitude", self.least_altitude), ("longest-flight", self.longest_flight)]
        {
            let limit = limit.unwrap_or(0.0);
            require!(limit >= 0.0, "{key} {limit} is out of range: it must be 0 or more");
        }
        self.most_crossings.map_or(Ok(()), |most| check_range("most-crossings", most, Self::MOST_CROSSINGS))
    }

    /// A warning for each amplitude that has no effect.
    pub(crate) fn unused(&self) -> impl Iterator<Item = String> {
        END_KEYS.into_iter().zip(self.ends()).filter_map(|(key, end)| match end? {
            (family @ (OrbitFamily::PlanarLyapunov | OrbitFamily::VerticalLyapunov), size) if size != 0.0 => Some(format!(
                "The {key}'s amplitude, {size}, is ignored: there is only one {family} orbit at each energy."
            )),
            _ => None,
        })
    }

    /// Whether it names a halo or the vertical orbit. Their routes are found along their own tubes, with no set and no series.
    pub fn has_own_tube(&self) -> bool {
        self.own_tube().is_some()
    }

    /// The first end that names a halo or the vertical orbit, with its family and its amplitude.
    pub(crate) fn own_tube(&self) -> Option<(Side, OrbitFamily, f64)> {
        Side::BOTH.into_iter().zip(self.ends()).find_map(|(side, end)| {
            let (family, size) = end?;
            (family.is_halo() || family == OrbitFamily::VerticalLyapunov).then_some((side, family, size))
        })
    }

    pub(crate) fn ends(&self) -> [Option<(OrbitFamily, f64)>; 2] {
        [self.departure, self.arrival]
    }
}
