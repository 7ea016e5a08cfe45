//! Where fibers meet the section, and which of them nearly meet each other there (equation 20).

use super::{Problem, Side, Unknowns};
use crate::error::{Error, Result};
use crate::flow::{Flight, Outcome, Tangents};
use crate::model::State;
use crate::progress::{Progress, Stage};
use crate::series::Coordinates;
use kiddo::{ImmutableKdTree, SquaredEuclidean};

/// A leg that reaches its crossing of the section.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Hit {
    pub coordinates: Coordinates,
    pub time: f64,
    pub state: State,
}

impl Hit {
    pub(super) fn of(coordinates: Coordinates, flight: &Flight) -> Option<Self> {
        (flight.outcome == Outcome::Section).then_some(Self {
            coordinates,
            time: flight.time,
            state: flight.state,
        })
    }
}

/// A state without x, which is zero.
fn on_section(state: &State) -> [f64; 5] {
    std::array::from_fn(|i| state[i + 1])
}

/// The closest hit of the other side.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Neighbor {
    pub index: usize,
    pub distance: f64,
}

impl Problem {
    /// A flight from a fiber, bound for its side's crossing of the section.
    pub fn toward_section(&self, side: Side, start: State) -> Flight {
        Flight::to_crossing(start, self.leg_crossings(side), self.time_limit(side))
    }

    /// The unknowns of two legs.
    pub(super) fn unknowns_of(&self, hits: [Hit; 2]) -> Unknowns {
        match self.necks {
            Some(_) => {
                let each = self.unknowns_at(&hits.map(|hit| hit.state));
                Unknowns::from_fn(|i, _| each[i / 5][i])
            }
            None => self.unknowns(hits.map(|hit| (hit.coordinates, hit.time))),
        }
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
            let mut flights = self.on_fibers(side, batch.iter().map(&coordinates));
            flights.iter_mut().for_each(|flight| *flight = self.toward_section(side, flight.state));
            self.flow.fly(&mut flights, Tangents::None);
            for ((hit, flight), point) in hits.iter_mut().zip(&flights).zip(batch) {
                *hit = Hit::of(coordinates(point), flight);
            }
        })
    }
}

/// For each of `states` on the section, the closest of `others`, which must not be empty.
pub(crate) fn nearest_neighbors(
    states: &[State],
    others: &[State],
    progress: &Progress,
) -> Result<Vec<Neighbor>> {
    let points: Vec<[f64; 5]> = others.iter().map(on_section).collect();
    let tree = ImmutableKdTree::new_from_slice(&points)
        .map_err(|cause| Error::Failed(format!("the k-d tree could not be built: {cause}")))?;
    progress.map_batches(Stage::Match, states, Neighbor::default(), |batch, neighbors| {
        for (neighbor, state) in neighbors.iter_mut().zip(batch) {
            let nearest = tree.query(&on_section(state)).nearest_one::<SquaredEuclidean<f64>>().execute();
            *neighbor = Neighbor { index: nearest.item as usize, distance: nearest.distance.sqrt() };
        }
    })
}
