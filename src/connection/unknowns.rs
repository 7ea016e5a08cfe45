//! The ten numbers that pin down a connection.
//!
//! What they mean is the formulation's business, and each has a view of them with named fields. The tracer knows only
//! what is here: there are five for each side, all of order 1, so that their Euclidean norm is a fair distance; and two
//! of each five change sign in the mirror z → −z.

use super::side::Side;
use nalgebra::{SMatrix, SVector, Vector5};

pub(crate) type Unknowns = SVector<f64, 10>;

/// The five unknowns of one side.
pub(crate) type Half = Vector5<f64>;

/// What is left of the eight equations.
pub(crate) type Defect = SVector<f64, 8>;

/// The derivatives of the eight equations by the ten unknowns.
pub(crate) type Jacobian = SMatrix<f64, 8, 10>;

/// The places of all the unknowns that change sign in the mirror.
pub(super) const VERTICAL: [usize; 4] = {
    let ([a, b], [c, d]) = (vertical_pair(Side::Departure), vertical_pair(Side::Arrival));
    [a, b, c, d]
};

/// The place of a side's first unknown. Its other four follow.
pub(super) const fn start_of(side: Side) -> usize {
    5 * side as usize
}

/// The places of a side's two unknowns that change sign in the mirror. Their angle is its vertical phase.
pub(super) const fn vertical_pair(side: Side) -> [usize; 2] {
    [start_of(side) + 2, start_of(side) + 3]
}

pub(super) fn half(unknowns: &Unknowns, side: Side) -> Half {
    unknowns.fixed_rows::<5>(start_of(side)).into()
}

/// From the departure's half and the arrival's.
pub(super) fn joined(halves: [Half; 2]) -> Unknowns {
    Unknowns::from_iterator(halves.iter().flatten().copied())
}

/// The unknowns of the mirror image.
pub(super) fn mirror(unknowns: &Unknowns) -> Unknowns {
    let mut image = *unknowns;
    for place in VERTICAL {
        image[place] = -image[place];
    }
    image
}
