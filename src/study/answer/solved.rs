//! A set of connections with all that stands behind it, and the way between its two forms.
//!
//! The solver holds a connection as a [`Solution`], in local units. The user gets it as a [`Connection`], in the system's
//! units and the frame that was asked for.

use crate::connection::series::SeriesEnds;
use crate::connection::surface::Surface;
use crate::connection::{ErrorModel, Legs, Problem, SavedEnds, Side, Solution, paths};
use crate::error::{Error, Result, require};
use crate::model::Point;
use crate::orbit::Tori;
use crate::progress::{BATCH, Progress};
use crate::scenario::{Connection, ConnectionSet, KeplerOrbit, Method, Request};
use crate::series::Coordinates;
use crate::study::store::Shortfall;
use rayon::prelude::*;
use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

#[derive(Clone)]
pub(crate) struct SolvedSet {
    pub request: Request,
    pub problem: Problem,
    /// The problem's formulation, if that is the series.
    pub series: Option<Arc<SeriesEnds>>,
    pub surfaces: Vec<Surface>,
    pub errors: ErrorModel,
    /// The problem without series, once polishing has needed it.
    pub(super) exact: OnceLock<Result<Problem>>,
    /// The orbits around L1 and L2, once they have been needed. Copies of the set share them.
    tori: Arc<[OnceLock<Arc<Tori>>; 2]>,
    /// The connections that a picture shows, once they have been needed. Copies of the set share them.
    #[cfg(target_arch = "wasm32")]
    on_ribs: Arc<OnceLock<Vec<Option<Solution>>>>,
    /// One for each of the set's connections. A reopened set has none, and no surfaces.
    pub solutions: Vec<Solution>,
    pub set: ConnectionSet,
}

impl SolvedSet {
    pub fn empty(request: Request, problem: Problem, series: Option<Arc<SeriesEnds>>) -> Self {
        let Request { scenario, system, energy } = &request;
        let set =
            ConnectionSet::empty(scenario.clone(), system.mass_ratio(), *energy, problem.legs.crossings);
        Self {
            request,
            problem,
            surfaces: Vec::new(),
            errors: ErrorModel::default(),
            series,
            exact: OnceLock::new(),
            tori: Arc::default(),
            #[cfg(target_arch = "wasm32")]
            on_ribs: Arc::default(),
            solutions: Vec::new(),
            set,
        }
    }

    /// An empty set of the same request and the same orbits, for a problem without series.
    pub fn with_problem(&self, problem: Problem) -> Self {
        Self { tori: self.tori.clone(), ..Self::empty(self.request.clone(), problem, None) }
    }

    /// This set, or for a route with other crossings an empty one that has those.
    pub fn holding(&self, connection: &Connection) -> Cow<'_, Self> {
        let Some(crossings) = connection.crossings.filter(|&own| own != self.problem.legs.crossings) else {
            return Cow::Borrowed(self);
        };
        let empty =
            Self::empty(self.request.clone(), self.problem.with_crossings(crossings), self.series.clone());
        let set = ConnectionSet { crossings, ..self.set.without_connections() };
        Cow::Owned(Self { tori: self.tori.clone(), set, ..empty })
    }

    pub fn add(&mut self, solutions: &[Solution]) {
        let mut connections = std::mem::take(&mut self.set.connections);
        let first = connections.len();
        connections.par_extend(solutions.par_iter().map(|solution| self.describe_briefly(solution)));
        let batches = connections[first..].par_chunks_mut(BATCH).zip(solutions.par_chunks(BATCH));
        batches.for_each(|(connections, solutions)| self.add_large_body_orbits(connections, solutions));
        self.set.connections = connections;
        self.solutions.extend(solutions);
    }

    /// Makes room for so many more, so that a long list is not copied as it grows.
    pub fn reserve(&mut self, more: usize) {
        self.solutions.reserve(more);
        self.set.connections.reserve(more);
    }

    /// Says of the connections from this place in the list on that they lie on one of its surfaces.
    pub fn mark_piece(&mut self, first: usize, surface: usize) {
        let piece = self.request.scenario.piece.or((self.surfaces.len() > 1).then_some(surface + 1));
        self.set.connections[first..].iter_mut().for_each(|one| one.piece = piece);
    }

    /// Adds those that are not yet among the few that it holds.
    pub fn add_distinct<'a>(&mut self, solutions: impl IntoIterator<Item = &'a Solution>) {
        for solution in solutions {
            if !self.solutions.iter().any(|held| held.is_same_as(solution)) {
                self.add(&[*solution]);
            }
        }
    }

    pub fn retain(&mut self, keeps: impl Fn(&Solution, &Connection) -> bool) {
        let both =
            std::mem::take(&mut self.solutions).into_iter().zip(std::mem::take(&mut self.set.connections));
        (self.solutions, self.set.connections) =
            both.filter(|(solution, connection)| keeps(solution, connection)).unzip();
    }

    pub fn truncate(&mut self, length: usize) {
        self.solutions.truncate(length);
        self.set.connections.truncate(length);
    }

    /// A solution in the system's units and the result's frame.
    pub fn describe(&self, solution: &Solution) -> Connection {
        let mut connection = self.describe_briefly(solution);
        self.add_large_body_orbits(std::slice::from_mut(&mut connection), &[*solution]);
        connection
    }

    fn add_large_body_orbits(&self, connections: &mut [Connection], solutions: &[Solution]) {
        if !self.request.scenario.via.is_near() {
            let flown = solutions.iter().zip(paths(&self.problem, solutions));
            for (connection, (solution, path)) in connections.iter_mut().zip(flown) {
                let resonance = path.resonance(&self.problem.legs.flow.field);
                connection.large_body_orbit =
                    Some(KeplerOrbit::new(resonance, &solution.last_crossing, &self.request.system));
            }
        }
    }

    /// All that takes no flight to tell.
    pub fn describe_briefly(&self, solution: &Solution) -> Connection {
        let scale = self.request.system.scale();
        // Adding zero turns a negative zero into a plain one.
        let coordinates = |side| {
            let s = self.problem.formulation.coordinates(side, &solution.unknowns)?;
            Some((s * scale).add_scalar(0.0).into())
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
            polished: false,
            exact: false,
            departure_orbit: None,
            arrival_orbit: None,
            large_body_orbit: None,
            crossings: None,
            piece: None,
        }
    }

    /// The inverse of [`Self::describe`]. It is an error if one of them is no connection of this problem.
    pub fn solutions_of(&self, connections: &[Connection], progress: &Progress) -> Result<Vec<Solution>> {
        let found = self.problem.recover(&self.saved_ends(connections), progress)?;
        found.into_iter().collect::<Option<_>>().ok_or_else(|| {
            Error::Input("that connection does not belong to this set: its two ends do not meet".into())
        })
    }

    pub fn solution_of(&self, connection: &Connection) -> Result<Solution> {
        Ok(self.solutions_of(std::slice::from_ref(connection), &Progress::default())?[0])
    }

    pub(super) fn saved_ends(&self, connections: &[Connection]) -> Vec<SavedEnds> {
        let local = |s: [f64; 4]| Coordinates::from(s) / self.request.system.scale();
        let saved = |one: &Connection| SavedEnds {
            coordinates: one.departure.zip(one.arrival).map(|(from, to)| [local(from), local(to)]),
            last_crossing: self.request.to_local(one.last_crossing),
        };
        connections.iter().map(saved).collect()
    }

    /// The solutions of the first connections in the list.
    pub fn listed(&self, count: usize, progress: &Progress) -> Result<Cow<'_, [Solution]>> {
        require!(
            self.set.connections.iter().all(|one| one.crossings.is_none_or(|own| own == self.set.crossings)),
            "these routes differ in their crossings, so they are no one set to draw: select one to fly, or save those of one number with --crossings"
        );
        let count = count.min(self.set.connections.len());
        match self.solutions.get(..count) {
            Some(held) => Ok(held.into()),
            None => self.solutions_of(&self.set.connections[..count], progress).map(Cow::from),
        }
    }

    /// The solution of one connection in the list.
    pub fn solution_at(&self, index: usize) -> Result<Solution> {
        match self.solutions.get(index) {
            Some(held) => Ok(*held),
            None => self.solution_of(&self.set.connections[index]),
        }
    }

    /// The solutions of the planar connections.
    pub fn poles(&self) -> Result<Vec<Solution>> {
        self.set.planar().into_iter().map(|index| self.solution_at(index)).collect()
    }

    /// The vertices of all its surfaces.
    pub fn net(&self) -> Vec<Solution> {
        self.surfaces.iter().flat_map(|surface| &surface.vertices).copied().collect()
    }

    /// The connections that a picture shows. There are none before the set is traced.
    #[cfg(target_arch = "wasm32")]
    pub fn on_ribs(&self) -> &[Option<Solution>] {
        if self.surfaces.is_empty() {
            return &[];
        }
        let pieces: Vec<_> = self.surfaces.iter().map(|surface| &surface.ribs).collect();
        let find =
            || crate::connection::surface::drawn::on_ribs(&self.problem, &pieces, &Progress::default());
        self.on_ribs.get_or_init(|| find().unwrap_or_default())
    }

    /// All the orbits at one end.
    pub fn tori(&self, side: Side, progress: &Progress) -> Result<Arc<Tori>> {
        self.tori_around(self.problem.legs.points[side as usize], progress)
    }

    /// All the orbits around a point.
    pub fn tori_around(&self, point: Point, progress: &Progress) -> Result<Arc<Tori>> {
        let Legs { energy, flow, .. } = self.problem.legs;
        let kept = &self.tori[point as usize];
        if let Some(tori) = kept.get() {
            return Ok(tori.clone());
        }
        let tori = Tori::new(flow.field, point, energy, progress)?;
        Ok(kept.get_or_init(|| Arc::new(tori)).clone())
    }

    /// The series, or else a refusal of `what`.
    pub fn require_series(&self, what: &str) -> Result<&SeriesEnds> {
        self.request.scenario.require_near(what)?;
        match &self.series {
            Some(ends) => Ok(ends),
            None if self.request.scenario.method == Method::Fates => {
                Err(Error::Input(format!("{what} needs the series, and method fates does without them")))
            }
            None => Err(Shortfall(format!("{what} needs their coordinates")).refusal(&self.request)),
        }
    }
}
