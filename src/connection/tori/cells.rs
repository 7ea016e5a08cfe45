//! Rectangles of a tube's two angles, and what nine trajectories show of each.
//!
//! Where the cut is smooth, a quadratic is laid through them. It is torn wherever trajectories crash, leave by a neck or graze the
//! section, and beside those tears it is stretched without end.

use super::cut::{Angles, Hit};
use nalgebra::{Vector2, Vector4};
use std::f64::consts::TAU;

/// The first cells in each angle, and how often each can be halved.
const FIRST_CELLS: [u32; 2] = [24, 16];
const MOST_HALVINGS: u32 = 14;
/// Between trajectories that are lost in different ways there may be a sliver that is not. It is sought in cells down to this share.
const SMALLEST_LOST: f64 = 5e-4;
/// A smooth cell bends by no more than this share of its size, and than this. Across a tear it bends by all of its size.
const MOST_RELATIVE_BEND: f64 = 0.3;
const MOST_BEND: f64 = 0.1;
/// Trajectories that linger in a neck come round again and again, which nine of them would not show. Their times do.
const MOST_DELAY: f64 = 1.0;
/// The bends of a cell count this many times over, for all that a quadratic leaves out.
pub(super) const CAUTION: f64 = 1.5;

/// A point of the lattice of angles that cells have their trajectories on.
pub(super) type Node = [u32; 2];

#[derive(Debug, Clone, Copy)]
pub(super) struct Cell {
    middle: Node,
    /// From there to its sides.
    reach: Node,
}

pub(super) fn angles_at(node: Node) -> Angles {
    Cell { middle: node, reach: [0; 2] }.angles(Vector2::zeros())
}

impl Cell {
    /// By rows of the first angle.
    pub fn nodes(self) -> [Node; 9] {
        std::array::from_fn(|index| {
            let steps = [index as u32 / 3, index as u32 % 3];
            [0, 1].map(|axis| {
                (self.middle[axis] - self.reach[axis] + steps[axis] * self.reach[axis]) % turn(axis)
            })
        })
    }

    /// The angles at a place within it, from −1 to 1 each way.
    pub fn angles(&self, within: Vector2<f64>) -> Angles {
        Angles::from_fn(|axis, _| {
            (f64::from(self.middle[axis]) + within[axis] * f64::from(self.reach[axis])) * TAU
                / f64::from(turn(axis))
        })
    }

    /// Its share of the whole tube.
    pub fn share(&self) -> f64 {
        (0..2).map(|axis| 2.0 * f64::from(self.reach[axis]) / f64::from(turn(axis))).product()
    }

    /// `None` if it is as narrow as can be.
    pub fn halves(&self, axis: usize) -> Option<[Self; 2]> {
        let mut half = *self;
        half.reach[axis] /= 2;
        let mut both = [half; 2];
        both[0].middle[axis] -= half.reach[axis];
        both[1].middle[axis] += half.reach[axis];
        (half.reach[axis] > 0).then_some(both)
    }

    /// The axis with the larger of two measures. It is the cell's longer one if they are alike.
    fn worse_axis(&self, measures: [f64; 2]) -> usize {
        let [first, second] = [0, 1].map(|axis| measures[axis] * f64::from(self.reach[axis]).powf(0.25));
        usize::from(second > first)
    }
}

/// The steps of the lattice in a whole turn of an angle.
pub(super) fn turn(axis: usize) -> u32 {
    FIRST_CELLS[axis] << (MOST_HALVINGS + 1)
}

/// A cell on which the cut is a quadratic, in coordinates that run from −1 to 1.
#[derive(Debug, Clone, Copy)]
pub(super) struct Facet {
    pub cell: Cell,
    pub middle: Vector4<f64>,
    pub slopes: [Vector4<f64>; 2],
    /// The terms in the square of each coordinate, and in their product.
    pub bends: [Vector4<f64>; 2],
    pub twist: Vector4<f64>,
    /// How far from its middle it may reach along each axis.
    pub reach: Vector4<f64>,
}

impl Facet {
    fn new(cell: Cell, places: [Vector4<f64>; 9]) -> Self {
        let middle = places[4];
        let sides = [[places[1], places[7]], [places[3], places[5]]];
        let slopes = sides.map(|[low, high]| 0.5 * (high - low));
        let bends = sides.map(|[low, high]| 0.5 * (high + low) - middle);
        let twist = 0.25 * (places[0] - places[2] - places[6] + places[8]);
        let farthest = places.iter().fold(Vector4::zeros(), |most, place| most.sup(&(place - middle).abs()));
        let reach = farthest + (bends[0].abs() + bends[1].abs() + twist.abs()) * (CAUTION - 1.0);
        Self { cell, middle, slopes, bends, twist, reach }
    }

    /// The axis to halve, by what each of its two bends and its twist is found to weigh.
    pub fn worse_axis(&self, bends: [f64; 2], twist: f64) -> usize {
        self.cell.worse_axis(bends.map(|bend| bend + 0.5 * twist))
    }
}

/// What nine trajectories show of a cell.
#[expect(clippy::large_enum_variant, reason = "most cells are smooth")]
pub(super) enum Finding {
    Smooth(Facet),
    /// It should be halved along this axis. So large a share of the tube lies in it, and reaches the section.
    Rough {
        axis: usize,
        share: f64,
    },
    /// None of them reaches the section within the limits.
    Empty,
}

/// A denser search begins with smaller ones.
pub(super) fn first_cells(density: f64) -> Vec<Cell> {
    let halvings = (density.log(16.0).floor().max(0.0) as u32).min(MOST_HALVINGS);
    let reach = 1 << (MOST_HALVINGS - halvings);
    let middles = |axis: usize| (reach..turn(axis)).step_by(2 * reach as usize);
    middles(0)
        .flat_map(|first| middles(1).map(move |second| Cell { middle: [first, second], reach: [reach; 2] }))
        .collect()
}

pub(super) fn judge(cell: Cell, hits: [Hit; 9]) -> Finding {
    let differ = |a: Hit, b: Hit| match (a, b) {
        (Hit::At { time: first, .. }, Hit::At { time: second, .. }) => {
            (first - second).abs() > 0.5 * MOST_DELAY
        }
        _ => a != b,
    };
    // Neighbors along the first angle are three apart in the list, and those along the second are next to each other.
    let tears = [[0, 1, 2, 3, 4, 5].map(|i| [i, i + 3]), [0, 1, 3, 4, 6, 7].map(|i| [i, i + 1])]
        .map(|pairs| pairs.into_iter().filter(|&[a, b]| differ(hits[a], hits[b])).count() as f64);
    let allowed = hits.iter().filter(|hit| hit.is_allowed()).count();
    let share = cell.share() * allowed as f64 / hits.len() as f64;
    if tears != [0.0; 2] && (allowed > 0 || cell.share() > SMALLEST_LOST) {
        return Finding::Rough { axis: cell.worse_axis(tears), share };
    }
    if allowed == 0 {
        return Finding::Empty;
    }
    let facet = Facet::new(cell, hits.map(|hit| hit.place().unwrap_or_default()));
    let (bends, twist) = (facet.bends.map(|bend| bend.norm()), facet.twist.norm());
    let size = facet.slopes[0].norm().max(facet.slopes[1].norm());
    if bends[0].max(bends[1]).max(twist) <= MOST_BEND.min(MOST_RELATIVE_BEND * size) {
        Finding::Smooth(facet)
    } else {
        Finding::Rough { axis: facet.worse_axis(bends, twist), share }
    }
}
