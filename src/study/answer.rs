//! A computed set, and the questions that can be put to it afterwards.

use super::center::ORBIT_INTERVAL;
use super::{Connection, ConnectionSet, Request, Status};
use crate::connection::{ErrorModel, Problem, Side, Solution, Surface};
use crate::error::{Error, Result, require};
use crate::model::State;
use crate::progress::Progress;
use crate::series::Coordinates;
use crate::slice::CenterFlow;
use rayon::prelude::*;

/// Points in each step of the integrator, enough for a smooth curve at any zoom.
const POINTS_PER_STEP: usize = 4;
/// The orbits at the ends are followed for about six turns.
const ORBIT_DURATION: f64 = 20.0;

/// A set of connections, with the surfaces and equations behind it.
#[derive(Clone)]
pub struct Answer {
    pub(crate) request: Request,
    pub(crate) problem: Problem,
    pub(crate) surfaces: Vec<Surface>,
    pub(crate) errors: ErrorModel,
    /// The set's connections, in local units.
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

    /// The connection, anywhere on the set, whose last crossing is nearest to this y, z, py and pz of the
    /// `paper` frame. It is refined on demand, so it need not be in the list.
    pub fn nearest(&self, y_z_py_pz: [f64; 4]) -> Option<Connection> {
        self.nearest_solution(y_z_py_pz).map(|solution| self.describe(&solution))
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
        let solution = self.solution_of(connection)?;
        let in_frame = |(time, state): (f64, State)| (time, self.request.in_frame(&state));
        let [departure, arrival] = Side::BOTH.map(|side| self.end_orbit(&solution, side, ORBIT_DURATION));
        Ok(Trajectory {
            transfer: self
                .problem
                .paths(&[solution])
                .flat_map(|path| path.samples(POINTS_PER_STEP).map(in_frame).collect::<Vec<_>>())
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
        let coordinates =
            |side| Some((self.problem.coordinates(side, &solution.unknowns) * scale).add_scalar(0.0).into());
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
        }
    }

    /// The inverse of [`Self::describe`].
    pub(crate) fn solution_of(&self, connection: &Connection) -> Result<Solution> {
        let local = |s: [f64; 4]| Coordinates::from(s) / self.request.system.scale();
        let found = match connection.departure.zip(connection.arrival) {
            Some((departure, arrival)) => {
                self.problem.joining([local(departure), local(arrival)], &Progress::default())?
            }
            None => None,
        };
        found.ok_or_else(|| {
            Error::Input("that connection does not belong to this set: its two ends do not meet".into())
        })
    }

    pub(crate) fn nearest_solution(&self, [y, z, py, pz]: [f64; 4]) -> Option<Solution> {
        let local = self.request.system.to_local([0.0, y, z, 0.0, py, pz]);
        let target = [local[1], local[2], local[4], local[5]];
        let offset = |solution: &Solution| solution.offset_from(target);
        // The listed ones count too, and first, so that a planar connection stays exactly planar.
        let listed = self.solutions.iter().min_by(|a, b| offset(a).total_cmp(&offset(b))).copied();
        let listed_is_it = listed.is_some_and(|solution| offset(&solution) < 1e-9);
        let refined = self
            .surfaces
            .iter()
            .filter(|_| !listed_is_it)
            .filter_map(|surface| surface.nearest(&self.problem, target));
        listed
            .into_iter()
            .chain(refined)
            .filter(|solution| offset(solution).is_finite())
            .min_by(|a, b| offset(a).total_cmp(&offset(b)))
    }

    /// The spacing at which a grid over the whole slice has a million nodes.
    pub(crate) fn finest_grid(&self, side: Side) -> f64 {
        self.problem.end(side).unit() * self.request.system.scale() / 500.0
    }

    pub(crate) fn grid(&self, side: Side, spacing: f64, progress: &Progress) -> Result<Vec<Connection>> {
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

    /// The orbit that a connection leaves or reaches, by rising time on the connection's clock.
    pub(crate) fn end_orbit(&self, solution: &Solution, side: Side, duration: f64) -> Vec<(f64, State)> {
        let end = self.problem.end(side);
        let start = self.problem.coordinates(side, &solution.unknowns);
        let orbit = CenterFlow::new(&end.slice)
            .orbit(start, -end.branch.outward() * duration, ORBIT_INTERVAL)
            .into_iter();
        match side {
            Side::Departure => orbit.rev().collect(),
            Side::Arrival => orbit.map(|(time, state)| (time + solution.time_of_flight(), state)).collect(),
        }
    }
}
