//! What a connection is: two legs, from the fibers of two slices, that meet on the section.

use super::End;
use crate::flow::Flow;
use crate::manifold::Branch;
use crate::model::{State, reversed};
use crate::series::Coordinates;
use crate::slice::Neck;
use nalgebra::{SVector, Vector2};
use std::sync::Arc;

/// For the departure and then the arrival: s₁…s₄ in the end's unit, and the leg's time, which is negative for
/// the arrival. All ten are of order 1, so their Euclidean norm is a fair measure of distance. Without
/// series they are others of the same symmetry: see [`super::section`].
pub(crate) type Unknowns = SVector<f64, 10>;

/// Time allowed for leaving a fiber, and for each crossing. Connections take about 3 and 1; what takes
/// longer is lingering at a libration point, beside a connection with fewer crossings.
const TIME_TO_LEAVE: f64 = 7.0;
const TIME_PER_CROSSING: f64 = 2.5;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Departure,
    Arrival,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Departure, Self::Arrival];

    /// The index of this side's s₁ among the unknowns. Its other three coordinates and its time follow.
    pub fn first(self) -> usize {
        5 * self as usize
    }

    pub(super) fn time(self, unknowns: &Unknowns) -> f64 {
        unknowns[self.first() + 4]
    }

    pub fn branch(self) -> Branch {
        [Branch::Unstable, Branch::Stable][self as usize]
    }

    /// To and from the direction of time in which this side's leg runs into its neck.
    pub fn inward(self, state: &State) -> State {
        if self == Self::Departure { reversed(state) } else { *state }
    }

    /// This side's s₃ and s₄.
    pub fn vertical(self, unknowns: &Unknowns) -> Vector2<f64> {
        unknowns.fixed_rows::<2>(self.first() + 2).into()
    }
}

/// The unknowns that change sign under the z symmetry.
pub(super) const VERTICAL: [usize; 4] = [2, 3, 7, 8];

pub(super) fn mirror(unknowns: &Unknowns) -> Unknowns {
    let mut image = *unknowns;
    VERTICAL.into_iter().for_each(|i| image[i] = -image[i]);
    image
}

#[derive(Clone)]
pub(crate) struct Problem {
    pub ends: Arc<[End; 2]>,
    /// If there are any, they state the end conditions, and the `ends` are only the linearization.
    pub necks: Option<Arc<[Neck; 2]>>,
    /// It stops trajectories at the keep-out sphere.
    pub flow: Flow,
    /// Of the section, by the whole connection.
    pub crossings: u32,
    /// The local unit of length, where that is above 1. Defects count this much more, so that the tolerance
    /// holds in the system's own units too.
    pub defect_weight: f64,
}

impl Problem {
    pub fn end(&self, side: Side) -> &End {
        &self.ends[side as usize]
    }

    /// In local units.
    pub fn energy(&self) -> f64 {
        self.ends[0].slice.energy
    }

    /// The same problem without series, or the highest energy found at which it could be.
    pub fn without_series(&self) -> Result<Self, f64> {
        let neck = |end: &End| {
            Neck::new(self.flow.field, end.slice.manifold.point, self.energy(), self.inner_flow().keep_out)
        };
        match rayon::join(|| neck(&self.ends[0]), || neck(&self.ends[1])) {
            (Ok(departure), Ok(arrival)) => {
                Ok(Self { necks: Some(Arc::new([departure, arrival])), ..self.clone() })
            }
            (first, second) => Err(first.err().into_iter().chain(second.err()).fold(f64::MAX, f64::min)),
        }
    }

    /// The same problem between other ends.
    pub fn with_ends(&self, change: impl Fn(&End) -> End) -> Self {
        Self { ends: Arc::new(self.ends.each_ref().map(change)), ..self.clone() }
    }

    /// The crossing at which a leg ends. Both count the one where they meet, and share the rest evenly, which
    /// keeps the equations well conditioned.
    pub fn leg_crossings(&self, side: Side) -> u32 {
        match side {
            Side::Departure => self.crossings / 2 + 1,
            Side::Arrival => self.crossings.div_ceil(2),
        }
    }

    /// The time at which a leg that has not reached its crossing is given up.
    pub fn time_limit(&self, side: Side) -> f64 {
        self.end(side).branch.outward()
            * (TIME_TO_LEAVE + TIME_PER_CROSSING * f64::from(self.leg_crossings(side)))
    }

    pub fn coordinates(&self, side: Side, unknowns: &Unknowns) -> Coordinates {
        unknowns.fixed_rows::<4>(side.first()) * self.end(side).unit()
    }

    /// From the coordinates and the time of each leg.
    pub fn unknowns(&self, legs: [(Coordinates, f64); 2]) -> Unknowns {
        Unknowns::from_fn(|i, _| {
            if i % 5 == 4 { legs[i / 5].1 } else { legs[i / 5].0[i % 5] / self.ends[i / 5].unit() }
        })
    }
}
