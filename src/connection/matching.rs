//! Where fibers meet the section, and which of them nearly meet each other there (equation 20).

use super::{Problem, Side};
use crate::error::{Error, Result};
use crate::flow::{Flight, Outcome, Tangents};
use crate::model::State;
use crate::progress::{BATCH, Progress, Stage};
use crate::series::Coordinates;
use arrayvec::ArrayVec;
use kiddo::{ImmutableKdTree, SquaredEuclidean};

/// A leg that reaches its crossing of the section.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Hit {
    pub coordinates: Coordinates,
    pub time: f64,
    pub state: State,
}

impl Hit {
    /// The state without x, which is zero.
    fn on_section(&self) -> [f64; 5] {
        std::array::from_fn(|i| self.state[i + 1])
    }
}

/// The closest hit of the other side.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Neighbor {
    pub index: usize,
    pub distance: f64,
}

impl Problem {
    /// Flights from the fibers of up to [`BATCH`] points, bound for their side's crossing of the section.
    pub fn toward_section(
        &self,
        side: Side,
        points: impl Iterator<Item = Coordinates>,
    ) -> ArrayVec<Flight, BATCH> {
        let mut flights = self.on_fibers(side, points);
        flights.iter_mut().for_each(|flight| {
            *flight = Flight::to_crossing(flight.state, self.leg_crossings(side), self.time_limit(side))
        });
        flights
    }

    /// Flies the fiber of each point to the section. `None` where it collides, escapes or lingers.
    pub fn section_hits<P: Sync>(
        &self,
        side: Side,
        points: &[P],
        coordinates: impl Fn(&P) -> Coordinates + Sync,
        progress: &Progress,
    ) -> Result<Vec<Option<Hit>>> {
        progress.map_batches(Stage::Propagate, points, None, |batch, hits| {
            let mut flights = self.toward_section(side, batch.iter().map(&coordinates));
            self.flow.fly(&mut flights, Tangents::None);
            for ((hit, flight), point) in hits.iter_mut().zip(&flights).zip(batch) {
                *hit = (flight.outcome == Outcome::Section).then(|| Hit {
                    coordinates: coordinates(point),
                    time: flight.time,
                    state: flight.state,
                });
            }
        })
    }
}

/// For each of `hits`, the closest of `others`, which must not be empty.
pub(super) fn nearest_neighbors(hits: &[Hit], others: &[Hit], progress: &Progress) -> Result<Vec<Neighbor>> {
    let points: Vec<[f64; 5]> = others.iter().map(Hit::on_section).collect();
    let tree = ImmutableKdTree::new_from_slice(&points)
        .map_err(|cause| Error::Failed(format!("the k-d tree could not be built: {cause}")))?;
    progress.map_batches(Stage::Match, hits, Neighbor::default(), |batch, neighbors| {
        for (neighbor, hit) in neighbors.iter_mut().zip(batch) {
            let nearest = tree.query(&hit.on_section()).nearest_one::<SquaredEuclidean<f64>>().execute();
            *neighbor = Neighbor { index: nearest.item as usize, distance: nearest.distance.sqrt() };
        }
    })
}
