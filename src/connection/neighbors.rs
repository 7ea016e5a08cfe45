//! Which states on the section are closest to which (the paper's equation 21), by a k-d tree.
//!
//! Two lists of states go in. For each of the first comes out its nearest in the second, and how near that is.

use crate::error::{Error, Result};
use crate::model::State;
use crate::progress::{Progress, Stage};
use kiddo::{ImmutableKdTree, SquaredEuclidean};

/// The closest of the other states.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Neighbor {
    pub index: usize,
    pub distance: f64,
}

/// A state without x, which is zero.
fn on_section(state: &State) -> [f64; 5] {
    std::array::from_fn(|i| state[i + 1])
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
