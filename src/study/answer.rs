//! A computed set, and the questions that can be put to it afterwards.

use super::{Connection, ConnectionSet, EndOrbit, Method, Request, Status, reach};
use crate::connection::{ErrorModel, Problem, Side, Solution, Surface};
use crate::error::{Error, Result, require};
use crate::model::State;
use crate::progress::Progress;
use crate::series::Coordinates;
use crate::slice::Tori;
use rayon::prelude::*;
use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

/// Points in each step of the integrator, enough for a smooth curve at any zoom.
const POINTS_PER_STEP: usize = 4;
/// The orbits at the ends are followed for about six turns.
const ORBIT_DURATION: f64 = 20.0;

/// A last crossing farther than this from the series' own has been polished.
const UNMOVED: f64 = 1e-11;

/// A set of connections, with the surfaces and equations behind it.
#[derive(Clone)]
pub struct Answer {
    pub(crate) request: Request,
    pub(crate) problem: Problem,
    pub(crate) surfaces: Vec<Surface>,
    pub(crate) errors: ErrorModel,
    /// The same problem without series, once polishing has needed it.
    pub(super) exact: OnceLock<Result<Problem>>,
    pub(super) tori: [OnceLock<Arc<Tori>>; 2],
    /// The set's connections, in local units. A reopened set has none, and no surfaces.
    pub(crate) solutions: Vec<Solution>,
    pub(crate) set: ConnectionSet,
}

/// A connection's whole flight, as times and states in the result's frame. Time 0 is on the departure's fiber.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Trajectory {
    /// From fiber to fiber.
    pub transfer: Vec<(f64, [f64; 6])>,
    /// The orbit on the center manifold that it leaves, up to time 0.
    pub departure_orbit: Vec<(f64, [f64; 6])>,
    /// The orbit that it reaches, from the end of the transfer on.
    pub arrival_orbit: Vec<(f64, [f64; 6])>,
}

impl Answer {
    /// The connections, and what is known of them.
    pub fn set(&self) -> &ConnectionSet {
        &self.set
    }

    /// The same, by value.
    pub fn into_set(self) -> ConnectionSet {
        self.set
    }

    /// The paper's regular grid: the connections whose s₁ and s₄ at the departure are multiples of `spacing`.
    pub fn departure_grid(&self, spacing: f64, progress: &Progress) -> Result<Vec<Connection>> {
        self.grid(Side::Departure, spacing, progress)
    }

    /// The same at the arrival.
    pub fn arrival_grid(&self, spacing: f64, progress: &Progress) -> Result<Vec<Connection>> {
        self.grid(Side::Arrival, spacing, progress)
    }

    /// The whole flight of one of this set's connections, with the orbits that it leaves and reaches.
    pub fn trajectory(&self, connection: &Connection) -> Result<Trajectory> {
        let solution = self.solutions_of(std::slice::from_ref(connection), &Progress::default())?[0];
        // A polished connection is flown from its own crossing, not from the series' fibers.
        let crossing = self.request.to_local(connection.last_crossing);
        let is_polished =
            self.problem.necks.is_none() && (crossing - solution.last_crossing).norm() > UNMOVED;
        let exact = is_polished.then(|| self.exact_problem()).transpose()?;
        let polished =
            exact.as_ref().map(|problem| problem.through(&[crossing], &Progress::default())).transpose()?;
        let (problem, flown) =
            exact.as_ref().zip(polished.and_then(|found| found[0])).unwrap_or((&self.problem, solution));
        let flown = [Solution { times: solution.times, ..flown }];
        let in_frame = |(time, state): (f64, State)| (time, self.request.in_frame(&state));
        let [departure, arrival] = Side::BOTH.map(|side| self.end_orbit(&solution, side, ORBIT_DURATION));
        Ok(Trajectory {
            transfer: problem
                .paths(&flown)
                .flat_map(|path| path.samples(POINTS_PER_STEP))
                .map(in_frame)
                .collect(),
            departure_orbit: departure.into_iter().map(in_frame).collect(),
            arrival_orbit: arrival.into_iter().map(in_frame).collect(),
        })
    }

    pub(super) fn empty(problem: Problem, request: Request) -> Self {
        let scenario = request.scenario.clone();
        let set = ConnectionSet {
            format_version: ConnectionSet::FORMAT_VERSION,
            frame: scenario.frame,
            mass_ratio: request.system.mass_ratio(),
            energy: request.energy,
            jacobi: -2.0 * request.energy,
            from: scenario.from,
            to: scenario.to,
            crossings: problem.crossings,
            status: Status::Empty,
            message: String::new(),
            warnings: Vec::new(),
            scenario,
            search: None,
            connections: Vec::new(),
        };
        Self {
            request,
            problem,
            surfaces: Vec::new(),
            errors: ErrorModel::default(),
            tori: Default::default(),
            exact: OnceLock::new(),
            solutions: Vec::new(),
            set,
        }
    }

    pub(super) fn add(&mut self, solutions: &[Solution]) {
        let mut connections = std::mem::take(&mut self.set.connections);
        connections
            .par_extend(solutions.par_iter().with_min_len(256).map(|solution| self.describe(solution)));
        self.set.connections = connections;
        self.solutions.extend(solutions);
    }

    /// Adds those that are not yet among the few that it holds.
    pub(super) fn add_distinct<'a>(&mut self, solutions: impl IntoIterator<Item = &'a Solution>) {
        for solution in solutions {
            if !self.solutions.iter().any(|held| held.is_same_as(solution)) {
                self.add(&[*solution]);
            }
        }
    }

    pub(super) fn truncate(&mut self, length: usize) {
        self.solutions.truncate(length);
        self.set.connections.truncate(length);
    }

    /// A solution in the system's units and the result's frame.
    pub(crate) fn describe(&self, solution: &Solution) -> Connection {
        let scale = self.request.system.scale();
        // Adding zero turns a negative zero into a plain one.
        let coordinates = |side| {
            let s = || (self.problem.coordinates(side, &solution.unknowns) * scale).add_scalar(0.0).into();
            self.problem.necks.is_none().then(s)
        };
        Connection {
            planar: solution.is_planar(),
            departure: coordinates(Side::Departure),
            arrival: coordinates(Side::Arrival),
            last_crossing: self.request.in_frame(&solution.last_crossing),
            time_of_flight: solution.time_of_flight(),
            min_distance: solution.min_distance * scale,
            max_z: solution.max_z * scale,
            residual: solution.residual,
            error_estimate: self.errors.estimate(solution, scale),
            departure_orbit: None,
            arrival_orbit: None,
        }
    }

    /// The same with its orbits, and polished if need be.
    pub(crate) fn describe_fully(
        &self,
        solutions: &[Solution],
        polishes: bool,
        progress: &Progress,
    ) -> Result<Vec<Connection>> {
        let mut connections: Vec<Connection> =
            solutions.iter().map(|solution| self.describe(solution)).collect();
        for (connection, tori) in connections.iter_mut().zip(self.end_tori(solutions, progress)?) {
            [connection.departure_orbit, connection.arrival_orbit] =
                tori.map(|torus| torus.map(|torus| EndOrbit::new(torus, &self.request.system)));
        }
        if polishes {
            self.polish(&mut connections, progress)?;
        }
        Ok(connections)
    }

    /// The inverse of [`Self::describe`]. It is an error if one of them is no connection of this problem.
    pub(crate) fn solutions_of(
        &self,
        connections: &[Connection],
        progress: &Progress,
    ) -> Result<Vec<Solution>> {
        let crossing = |connection: &Connection| self.request.to_local(connection.last_crossing);
        let local =
            |s: Option<[f64; 4]>| Coordinates::from(s.unwrap_or_default()) / self.request.system.scale();
        let found = match self.problem.necks {
            Some(_) => {
                self.problem.through(&connections.iter().map(crossing).collect::<Vec<_>>(), progress)?
            }
            None => {
                let pairs: Vec<_> = connections.iter().map(|c| [c.departure, c.arrival].map(local)).collect();
                self.problem.joining(&pairs, progress)?
            }
        };
        found.into_iter().collect::<Option<_>>().ok_or_else(|| {
            Error::Input("that connection does not belong to this set: its two ends do not meet".into())
        })
    }

    /// Refuses `what` for a set that was found without series.
    pub(crate) fn check_series(&self, what: &str) -> Result<()> {
        match self.problem.necks {
            Some(_) if self.request.scenario.method == Method::Fates => {
                Err(Error::Input(format!("{what} needs the series, and method fates does without them")))
            }
            Some(_) => Err(reach::beyond(&self.request, &format!("{what} needs their coordinates"))),
            None => Ok(()),
        }
    }

    /// The solutions of the first connections in the list.
    pub(crate) fn listed(&self, count: usize, progress: &Progress) -> Result<Cow<'_, [Solution]>> {
        let count = count.min(self.set.connections.len());
        match self.solutions.get(..count) {
            Some(held) => Ok(held.into()),
            None => self.solutions_of(&self.set.connections[..count], progress).map(Cow::from),
        }
    }

    /// The spacing at which a grid over the whole slice has a million nodes.
    pub(crate) fn finest_grid(&self, side: Side) -> f64 {
        self.problem.end(side).unit() * self.request.system.scale() / 500.0
    }

    pub(crate) fn grid(&self, side: Side, spacing: f64, progress: &Progress) -> Result<Vec<Connection>> {
        self.check_series("a grid")?;
        let scale = self.request.system.scale();
        let finest = self.finest_grid(side);
        require!(
            spacing >= finest && spacing.is_finite(),
            "grid spacing {spacing} is out of range: it must be at least {finest:.2e} here"
        );
        let mut connections = Vec::new();
        for surface in &self.surfaces {
            connections.extend(
                surface
                    .grid(&self.problem, side, spacing / scale, progress)?
                    .iter()
                    .map(|solution| self.describe(solution)),
            );
        }
        Ok(connections)
    }
}
