//! Keeps the series between one scenario and the next.
//!
//! An expansion takes about a second to compute and serves every energy of its system, so it is kept until another
//! system is asked about. What comes out is its slice at one energy.

#[cfg(feature = "cache")]
use super::cache::SeriesSource;
use crate::error::{Error, Result};
use crate::manifold::{Expansion, Manifold};
use crate::model::{Point, System};
use crate::progress::Progress;
use crate::scenario::Request;
use crate::slice::Slice;
use std::sync::Arc;

#[derive(Clone, Default)]
pub(crate) struct SeriesStore {
    /// For L1 and L2, of the system last asked about.
    points: [Option<Stored>; 2],
    #[cfg(feature = "cache")]
    pub(super) source: SeriesSource,
}

#[derive(Clone)]
struct Stored {
    expansion: Arc<Expansion>,
    /// Made from it at the order last asked for.
    manifold: Option<Arc<Manifold>>,
}

/// What shows that the series do not serve at an energy, as a clause for a message.
#[derive(Debug, Clone)]
pub(crate) struct Shortfall(pub String);

impl Shortfall {
    /// The refusal for something that cannot do without them.
    pub fn refusal(&self, request: &Request) -> Error {
        Error::OutOfReach(format!(
            "{} is beyond the reach of the order-{} series: {}. Try one somewhat nearer to {}, where the neck opens",
            request.describe_energy(),
            request.scenario.order,
            self.0,
            request.spell(request.opening(), 6),
        ))
    }
}

impl SeriesStore {
    pub fn insert(&mut self, expansion: Expansion) {
        let slot = expansion.point() as usize;
        self.points[slot] = Some(Stored { expansion: Arc::new(expansion), manifold: None });
    }

    pub fn holds(&self, system: &System, point: Point, order: usize) -> bool {
        let stored = self.points[point as usize].as_ref();
        stored.is_some_and(|stored| stored.expansion.covers(system, point, order))
    }

    /// A point's center manifold at the energy of a request, if the series show one there.
    pub fn slice(
        &mut self,
        request: &Request,
        point: Point,
        progress: &Progress,
    ) -> Result<Result<Slice, Shortfall>> {
        request.check_neck(point)?;
        let order = request.scenario.order;
        let stored = self.stored(&request.system, point, order, progress)?;
        stored.manifold.take_if(|manifold| manifold.order != order);
        let manifold =
            stored.manifold.get_or_insert_with(|| Arc::new(Manifold::new(&stored.expansion, order)));
        let slice = Slice::new(manifold, request.local_energy());
        Ok(slice.ok_or_else(|| Shortfall(format!("they show no closed slice of {point}'s center manifold"))))
    }

    /// A point's center manifold at the energy of a request, for something that cannot do without it.
    pub fn required_slice(&mut self, request: &Request, point: Point, progress: &Progress) -> Result<Slice> {
        self.slice(request, point, progress)?.map_err(|shortfall| shortfall.refusal(request))
    }

    /// The expansion of a point, to at least this order.
    pub fn expansion(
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
        let stored = match &self.points[point as usize] {
            Some(stored) if stored.expansion.covers(system, point, order) => stored.clone(),
            _ => {
                #[cfg(feature = "cache")]
                let expansion = self.source.expansion(system, point, order, progress)?;
                #[cfg(not(feature = "cache"))]
                let expansion = Expansion::compute(system, point, order, progress)?;
                Stored { expansion: Arc::new(expansion), manifold: None }
            }
        };
        Ok(self.points[point as usize].insert(stored))
    }
}
