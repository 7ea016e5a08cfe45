//! Keeps the series between one scenario and the next.

use super::{Answer, Connection, ConnectionSet, Method, Request, Scenario, reach, stages};
use crate::connection::{End, Problem};
use crate::error::{Error, Result};
use crate::flow::Flow;
use crate::manifold::{Branch, Expansion, Manifold};
use crate::model::{Point, System};
use crate::progress::Progress;
use crate::slice::Slice;
use std::sync::Arc;

/// This far above its opening, in local units, a neck has orbits to speak of.
const JUST_OPEN: f64 = 1e-5;

/// Answers scenarios. It computes the expansions that it lacks and keeps them, so use one study for many.
///
/// ```
/// use heteroclinic::{Progress, Scenario, Status, Study};
///
/// let mut scenario = Scenario::at_energy(-1.585);
/// scenario.order = 16;
/// let answer = Study::default().connections(&scenario, &Progress::default())?;
/// assert_eq!((answer.set().status, answer.set().crossings), (Status::Closed, 5));
/// # Ok::<(), heteroclinic::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Study {
    /// For L1 and L2, of the system last asked about.
    points: [Option<Stored>; 2],
}

#[derive(Clone)]
struct Stored {
    expansion: Arc<Expansion>,
    /// Made from it at the order last asked for.
    manifold: Option<Arc<Manifold>>,
}

impl Study {
    /// Supplies an expansion, such as one read from a file, in place of the one held for its point.
    pub fn insert(&mut self, expansion: Expansion) {
        let slot = expansion.point() as usize;
        self.points[slot] = Some(Stored { expansion: Arc::new(expansion), manifold: None });
    }

    /// Whether it holds that point's expansion up to that order.
    pub fn holds(&self, system: &System, point: Point, order: usize) -> bool {
        self.points[point as usize]
            .as_ref()
            .is_some_and(|stored| stored.expansion.covers(system, point, order))
    }

    /// The connections of a scenario. An empty set is an answer, not an error.
    pub fn connections(&mut self, scenario: &Scenario, progress: &Progress) -> Result<Answer> {
        self.connections_in_stages(scenario, progress, &mut |_| {})
    }

    /// The same, calling `coarser` on the way with ever finer answers. Their connections are checked too.
    pub fn connections_in_stages(
        &mut self,
        scenario: &Scenario,
        progress: &Progress,
        coarser: &mut dyn FnMut(&Answer),
    ) -> Result<Answer> {
        let request = Request::new(scenario)?;
        request.check_necks()?;
        if scenario.method != Method::Fates {
            let problem = self.problem(&request, progress);
            match problem.and_then(|problem| stages::answer(problem, request.clone(), progress, coarser)) {
                Err(Error::OutOfReach(_)) if scenario.method == Method::Surface => {}
                answered => return answered,
            }
        }
        let just_open = request.at(request.opening() + JUST_OPEN * request.system.scale().powi(2));
        let mut answer = stages::answer(problem_without_series(&request)?, request, progress, coarser)?;
        answer.set.message += if scenario.method == Method::Fates {
            " No series was used."
        } else if self.series_serve(&just_open, progress)? {
            " This energy is past the reach of the series, so none was used."
        } else {
            " At this mass ratio no energy is within the series' reach at both points, so none was used."
        };
        Ok(answer)
    }

    /// The answer behind a saved set, from which trajectories and figures can be had. The set is not computed again.
    pub fn reopen(&mut self, set: ConnectionSet, progress: &Progress) -> Result<Answer> {
        let request = set.request()?;
        let problem = match set.connections.first() {
            Some(Connection { departure: None, .. }) => problem_without_series(&request)?,
            Some(_) => self.problem(&request, progress)?,
            None => linearized(&request)?,
        };
        Ok(Answer { set, ..Answer::empty(problem, request) })
    }

    /// The problem of a request: with series where they pass their first test with ease, and else without.
    pub(super) fn sound_problem(&mut self, request: &Request, progress: &Progress) -> Result<Problem> {
        match self
            .problem(request, progress)
            .and_then(|problem| Ok((reach::check_fibers(request, &problem)?, problem)))
        {
            Ok(((None, false), problem)) => Ok(problem),
            Ok(_) | Err(Error::OutOfReach(_)) => problem_without_series(request),
            Err(error) => Err(error),
        }
    }

    /// Whether the series pass their first test at a request's energy.
    fn series_serve(&mut self, request: &Request, progress: &Progress) -> Result<bool> {
        match self.problem(request, progress).and_then(|problem| reach::check_fibers(request, &problem)) {
            Ok((warning, _)) => Ok(warning.is_none()),
            Err(Error::OutOfReach(_)) => Ok(false),
            Err(error) => Err(error),
        }
    }

    /// The shooting problem of a request, with the first number of crossings to try.
    pub(crate) fn problem(&mut self, request: &Request, progress: &Progress) -> Result<Problem> {
        request.check_necks()?;
        let [from, to] = request.points().map(|point| self.slice(request, point, progress));
        Ok(between(request, &from?, &to?))
    }

    /// A point's center manifold at the energy of a request.
    pub(crate) fn slice(&mut self, request: &Request, point: Point, progress: &Progress) -> Result<Slice> {
        request.check_neck(point)?;
        let manifold = self.manifold(&request.system, point, request.scenario.order, progress)?;
        Slice::new(&manifold, request.system.local_energy(request.energy))
            .ok_or_else(|| reach::no_slice(request, point))
    }

    /// The expansion of a point, to at least this order.
    pub(crate) fn expansion(
        &mut self,
        system: &System,
        point: Point,
        order: usize,
        progress: &Progress,
    ) -> Result<Arc<Expansion>> {
        Ok(self.stored(system, point, order, progress)?.expansion.clone())
    }

    fn stored(
        &mut self,
        system: &System,
        point: Point,
        order: usize,
        progress: &Progress,
    ) -> Result<&mut Stored> {
        let slot = &mut self.points[point as usize];
        let held = slot.as_ref().filter(|stored| stored.expansion.covers(system, point, order)).cloned();
        let computed = || {
            Ok(Stored {
                expansion: Arc::new(Expansion::compute(system, point, order, progress)?),
                manifold: None,
            })
        };
        Ok(slot.insert(held.map_or_else(computed, Ok)?))
    }

    pub(crate) fn manifold(
        &mut self,
        system: &System,
        point: Point,
        order: usize,
        progress: &Progress,
    ) -> Result<Arc<Manifold>> {
        let stored = self.stored(system, point, order, progress)?;
        stored.manifold.take_if(|manifold| manifold.order != order);
        Ok(stored.manifold.get_or_insert_with(|| Arc::new(Manifold::new(&stored.expansion, order))).clone())
    }
}

fn between(request: &Request, from: &Slice, to: &Slice) -> Problem {
    let ends = rayon::join(|| End::new(from, Branch::Unstable), || End::new(to, Branch::Stable));
    Problem {
        ends: Arc::new(ends.into()),
        necks: None,
        flow: Flow::new(request.system.field(), request.keep_out()),
        crossings: request.crossings()[0],
        defect_weight: request.system.scale().max(1.0),
    }
}

/// The problem of a request with its end conditions stated by fates.
fn problem_without_series(request: &Request) -> Result<Problem> {
    linearized(request)?.without_series().map_err(|highest| reach::too_high(request, highest))
}

fn linearized(request: &Request) -> Result<Problem> {
    request.check_necks()?;
    let [from, to] = request.points().map(|point| {
        let linear = Manifold::new(&Expansion::compute(&request.system, point, 2, &Progress::default())?, 2);
        Slice::linearized(&Arc::new(linear), request.system.local_energy(request.energy))
            .ok_or_else(|| reach::no_slice(request, point))
    });
    Ok(between(request, &from?, &to?))
}
