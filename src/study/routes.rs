//! Routes: the connections between orbits that the user chooses.

use super::text::{amount, choice, counted, quantity, quoted, word};
use super::{Answer, Connection, ConnectionSet, EndOrbit, Status};
use crate::connection::{Side, Solution, Target};
use crate::error::{Error, Result, require};
use crate::model::System;
use crate::progress::Progress;
use crate::slice::{OrbitFamily, Torus};
use serde::Serialize;

const ROUNDING: f64 = 5e-4;
const KEYS: [&str; 2] = ["departure", "arrival"];

/// Which routes are wanted. Lengths are in km and times in days, or nondimensional if the system has no such units.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct RouteQuery {
    /// The family and the z amplitude of the orbit to leave. Left out, it may be any.
    pub departure: Option<(OrbitFamily, f64)>,
    /// The same of the orbit to reach.
    pub arrival: Option<(OrbitFamily, f64)>,
    /// Routes that pass lower above the small body's surface are left out.
    pub least_altitude: Option<f64>,
    /// So are those that take longer.
    pub longest_flight: Option<f64>,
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
    /// The orbits that they reach.
    pub arrivals: Vec<OrbitRange>,
    /// If there are no routes: one between the pair of orbits nearest to those chosen.
    pub nearest: Option<Connection>,
    /// The routes, by rising time of flight. Between two orbits they are all there are; with an end left open they
    /// sample a curve or the whole set.
    #[serde(skip)]
    pub set: ConnectionSet,
}

/// The orbits of one family that routes leave or reach.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct OrbitRange {
    /// Their kind.
    pub family: OrbitFamily,
    /// Their least and their greatest z amplitude, nondimensional.
    pub z_amplitude: [f64; 2],
}

impl RouteQuery {
    /// Sets `departure` or `arrival` from text such as `lissajous:12000`, or `least-altitude` or `longest-flight`.
    pub fn set(&mut self, key: &str, text: &str) -> Result<()> {
        let key = word(key);
        let orbit = || {
            let (family, size) =
                text.split_once(':').map_or((text, None), |(family, size)| (family, Some(size)));
            match (choice(&key, family, &OrbitFamily::NAMED[..OrbitFamily::NAMED.len() - 1])?, size) {
                (family, Some(size)) => {
                    Ok(Some((family, quantity(&format!("{key} amplitude"), size, "12000")?)))
                }
                (family @ (OrbitFamily::PlanarLyapunov | OrbitFamily::VerticalLyapunov), None) => {
                    Ok(Some((family, 0.0)))
                }
                _ => Err(Error::Input(format!(
                    "{key} {} lacks its z amplitude: give it as in lissajous:12000",
                    quoted(text)
                ))),
            }
        };
        match key.as_str() {
            "departure" => self.departure = orbit()?,
            "arrival" => self.arrival = orbit()?,
            "least-altitude" => self.least_altitude = Some(quantity(&key, text, "5000")?),
            "longest-flight" => self.longest_flight = Some(quantity(&key, text, "21")?),
            _ => return Err(Error::Input(format!("{} is not a setting", quoted(&key)))),
        }
        self.check()
    }

    fn check(&self) -> Result<()> {
        for (key, (family, size)) in
            KEYS.into_iter().zip(self.ends()).filter_map(|(key, end)| Some((key, end?)))
        {
            require!(size >= 0.0, "{key} amplitude {size} is out of range: it must be 0 or more");
            require!(
                family != OrbitFamily::Irregular,
                "{key} irregular is no one orbit: it must be a Lyapunov orbit, a Lissajous or a quasi-halo"
            );
        }
        for (key, limit) in [("least-altitude", self.least_altitude), ("longest-flight", self.longest_flight)]
        {
            let limit = limit.unwrap_or(0.0);
            require!(limit >= 0.0, "{key} {limit} is out of range: it must be 0 or more");
        }
        Ok(())
    }

    pub(crate) fn ends(&self) -> [Option<(OrbitFamily, f64)>; 2] {
        [self.departure, self.arrival]
    }

    fn admits(&self, system: &System, solution: &Solution) -> bool {
        let altitude =
            (solution.min_distance * system.scale() - system.radius()) * system.length_km().unwrap_or(1.0);
        self.least_altitude.is_none_or(|least| altitude >= least)
            && self
                .longest_flight
                .is_none_or(|most| solution.time_of_flight() * system.time_days().unwrap_or(1.0) <= most)
    }
}

impl Answer {
    /// The connections of this set that leave and reach the chosen orbits, each refined onto them.
    pub fn routes(&self, query: &RouteQuery, progress: &Progress) -> Result<Routes> {
        self.routes_with_solutions(query, progress).map(|(routes, _)| routes)
    }

    /// The same, with the solution of each route or else of the nearest one.
    pub(crate) fn routes_with_solutions(
        &self,
        query: &RouteQuery,
        progress: &Progress,
    ) -> Result<(Routes, Vec<Solution>)> {
        query.check()?;
        let (system, polishes) = (&self.request.system, self.request.scenario.polish);
        let (mut chosen, mut targets) = ([None; 2], Vec::new());
        for (side, end) in Side::BOTH.into_iter().zip(query.ends()) {
            if let Some((torus, target)) = end.map(|end| self.choose(side, end, progress)).transpose()? {
                chosen[side as usize] = Some(torus);
                targets.extend(target);
            }
        }

        let is_planar = chosen.map(|torus| torus.map(|torus| torus.family == OrbitFamily::PlanarLyapunov));
        let mut found = match is_planar {
            [None, None] => self.listed(usize::MAX, progress)?.into_owned(),
            // A single periodic orbit's tube meets the other manifold only by chance.
            _ if chosen.iter().flatten().any(|torus| torus.family == OrbitFamily::VerticalLyapunov)
                && !is_planar.contains(&Some(true)) =>
            {
                Vec::new()
            }
            // The plane is invariant, so only the poles leave or reach a planar orbit.
            _ if is_planar.contains(&Some(true)) => {
                let poles = self.listed(self.planar_count(), progress)?.into_owned();
                poles.into_iter().filter(|_| !is_planar.contains(&Some(false))).collect()
            }
            _ => {
                require!(
                    !self.surfaces.is_empty() || self.set.connections.is_empty(),
                    "a saved result holds no surface to find routes on: compute the set again"
                );
                let on_each =
                    self.surfaces.iter().map(|surface| surface.routes(&self.problem, &targets, progress));
                on_each.collect::<Result<Vec<_>>>()?.concat()
            }
        };
        let unfiltered = found.len();
        found.retain(|solution| query.admits(system, solution));
        found.sort_by(|a, b| a.time_of_flight().total_cmp(&b.time_of_flight()));

        let connections = self.describe_fully(&found, polishes, progress)?;
        let nearest = if found.is_empty() && chosen.iter().any(Option::is_some) {
            self.nearest_pair(query, chosen)
        } else {
            None
        };
        let message = self.routes_message(chosen, found.len(), unfiltered - found.len());
        let [departure_orbit, arrival_orbit] =
            chosen.map(|torus| torus.map(|torus| EndOrbit::new(torus, system)));
        let is_symmetric = chosen.iter().flatten().all(|torus| torus.family == torus.family.mirrored());
        let routes = Routes {
            departure_orbit,
            arrival_orbit,
            departures: ranges(&connections, Side::Departure, is_symmetric),
            arrivals: ranges(&connections, Side::Arrival, is_symmetric),
            nearest: self.describe_fully(nearest.as_slice(), polishes, progress)?.pop(),
            set: ConnectionSet {
                status: if found.is_empty() { Status::Empty } else { Status::Sampled },
                message,
                connections,
                ..self.set.without_connections()
            },
        };
        found.extend(nearest);
        Ok((routes, found))
    }

    /// The orbit of a family that has a z amplitude and, if it is a torus, the level that stands for it.
    pub(crate) fn choose(
        &self,
        side: Side,
        (family, size): (OrbitFamily, f64),
        progress: &Progress,
    ) -> Result<(Torus, Option<Target<'_>>)> {
        self.check_series("choosing an orbit")?;
        let (system, tori) = (&self.request.system, self.tori(side, progress)?);
        let (key, point) = (KEYS[side as usize], self.request.points()[side as usize]);
        let span = match family {
            OrbitFamily::PlanarLyapunov => return Ok((tori.planar(), None)),
            OrbitFamily::VerticalLyapunov => return Ok((tori.vertical(), None)),
            _ => tori.span(family).ok_or_else(|| {
                Error::Input(format!(
                    "{key} {family} does not exist: {point} has no halo orbits at this energy"
                ))
            })?,
        };
        let [least, most] = span.map(|level| tori.torus(level).amplitudes[2] * system.scale());
        let size = size / system.length_km().unwrap_or(1.0);
        // The limits are accepted as they are printed.
        require!(
            (least * (1.0 - ROUNDING)..=most * (1.0 + ROUNDING)).contains(&size),
            "{key} amplitude {} is out of range: the {family} orbits around {point} have from {} to {} at this energy",
            system.spell_length(size),
            system.spell_length(least),
            system.spell_length(most)
        );
        let level = tori.level_with(span, size / system.scale());
        Ok((Torus { family, ..tori.torus(level) }, Some(Target { side, tori, level })))
    }

    /// The admitted connection whose orbits are nearest in z amplitude to those chosen, of their families if it can be.
    fn nearest_pair(&self, query: &RouteQuery, chosen: [Option<Torus>; 2]) -> Option<Solution> {
        /// Far more than amplitudes differ, in local units.
        const OTHER_FAMILY: f64 = 1.0;
        let cost = |solution: &Solution| {
            let tori = self.end_tori(&[*solution], &Progress::default()).map_or([None; 2], |tori| tori[0]);
            let miss = |(wanted, torus): (Option<Torus>, Option<Torus>)| match (wanted, torus) {
                (None, _) => 0.0,
                (Some(wanted), Some(torus)) if query.admits(&self.request.system, solution) => {
                    (wanted.amplitudes[2] - torus.amplitudes[2]).powi(2)
                        + OTHER_FAMILY * f64::from(wanted.family != torus.family)
                }
                _ => f64::INFINITY,
            };
            chosen.into_iter().zip(tori).map(miss).sum::<f64>()
        };
        let on_each =
            self.surfaces.iter().filter_map(|surface| surface.minimize_allowed(&self.problem, &cost, 1e-4));
        on_each.filter(|solution| cost(solution).is_finite()).min_by(|a, b| cost(a).total_cmp(&cost(b)))
    }

    fn routes_message(&self, chosen: [Option<Torus>; 2], count: usize, left_out: usize) -> String {
        let what = match (count, chosen.iter().flatten().count()) {
            _ if self.set.connections.is_empty() => return self.set.message.clone(),
            (0, _) if left_out > 0 => {
                return format!("All {} are outside the limits.", counted(left_out, "route"));
            }
            (0, 2) => "No route joins these two orbits.".into(),
            (0, _) => "There are no such routes.".into(),
            (_, 2) => format!("These two orbits have {} between them.", counted(count, "route")),
            (_, 1) => format!("The routes of this orbit are sampled at {}.", counted(count, "place")),
            _ => format!("The whole set is sampled at {}.", counted(count, "place")),
        };
        let filtered = if left_out > 0 {
            format!(" The limits leave out {}.", amount(left_out as f64))
        } else {
            String::new()
        };
        let caveat = if self.set.status == Status::Partial {
            " The set was traced only in part, so there may be more."
        } else {
            ""
        };
        what + &filtered + caveat
    }
}

fn ranges(connections: &[Connection], side: Side, is_symmetric: bool) -> Vec<OrbitRange> {
    let range = |(_, family): (&str, OrbitFamily)| {
        let orbits = connections.iter().filter_map(|connection| connection.orbits()[side as usize]);
        // With the other end symmetric, a family has the range of its mirror image, which a sample would miss.
        let sizes = orbits
            .filter(|orbit| orbit.family == family || (is_symmetric && orbit.family == family.mirrored()))
            .map(|orbit| orbit.amplitudes[2]);
        Some(OrbitRange { family, z_amplitude: super::result::extent(sizes)? })
    };
    OrbitFamily::NAMED.into_iter().filter_map(range).collect()
}
