//! Keeps the series between one scenario and the next.

use super::{Answer, Request, Scenario, reach, stages};
use crate::connection::{End, Problem};
use crate::error::Result;
use crate::flow::Flow;
use crate::manifold::{Branch, Expansion, Manifold};
use crate::model::{Point, System};
use crate::progress::Progress;
use crate::slice::Slice;
use std::sync::Arc;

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
        stages::answer(self.problem(&request, progress)?, request, progress, coarser)
    }

    /// The shooting problem of a request, with the first number of crossings to try.
    pub(crate) fn problem(&mut self, request: &Request, progress: &Progress) -> Result<Problem> {
        request.check_necks()?;
        let [from, to] = request.points().map(|point| self.slice(request, point, progress));
        let (from, to) = (from?, to?);
        let ends = rayon::join(|| End::new(&from, Branch::Unstable), || End::new(&to, Branch::Stable));
        Ok(Problem {
            ends: Arc::new(ends.into()),
            flow: Flow::new(request.system.field(), request.keep_out()),
            crossings: request.crossings()[0],
            defect_weight: request.system.scale().max(1.0),
        })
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
