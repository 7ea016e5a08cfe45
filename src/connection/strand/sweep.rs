//! The linear equations of a strand: Newton's step, and the two changes that lead along the set.
//!
//! Each node moves at right angles to its motion, and its time takes up the rest. The changes that the departure allows form a space
//! of three dimensions, which is carried from node to node. It gets new orthonormal axes at each, or they would all turn into the one
//! that grows most. The arrival leaves two dimensions, which are then followed back.
//!
//! See Ascher, Mattheij and Russell, Numerical Solution of Boundary Value Problems for Ordinary Differential Equations (SIAM, 1995), on
//! the stabilized march.

use super::nodes::{Node, Strand};
use super::ties::Tie;
use crate::model::{Field, State, reversed};
use nalgebra::{Matrix2, Matrix3, Matrix6, Matrix6x3, SMatrix, SVector, Vector2, Vector3};

/// The flight from one node to the next.
#[derive(Clone, Copy, Default)]
pub(super) struct Arc {
    pub end: State,
    pub derivative: Matrix6<f64>,
}

/// The changes of one node that all before it allow: `base + axes · c`, for any c.
#[derive(Clone, Copy)]
struct Allowed {
    base: State,
    axes: Matrix6x3<f64>,
}

/// What one arc does with the c of the node that it starts from.
struct Passage {
    from: Allowed,
    /// The next node's c is `stretch · c + shift`.
    stretch: Matrix3<f64>,
    shift: Vector3<f64>,
    /// The arc's time grows by `delay + delays · c`.
    delay: f64,
    delays: Vector3<f64>,
}

/// The shortest step that meets the equations, and two changes that leave them as they are.
pub(super) fn solve(
    field: &Field,
    energy: f64,
    strand: &Strand,
    arcs: &[Arc],
    [departure, arrival]: &[Tie; 2],
) -> Option<(Strand, [Strand; 2])> {
    let first = strand.0[0].state;
    let (base, axes) = solutions::<6, 3>(&[
        (field.rate(&first), 0.0),
        (field.energy_gradient(&first), energy - field.energy(&first)),
        (reversed(&departure.normal), departure.offset),
    ]);
    let mut allowed = Allowed { base, axes };
    let mut passages = Vec::with_capacity(arcs.len());
    for (arc, next) in arcs.iter().zip(&strand.0[1..]) {
        let (passage, onward) = pass(field, allowed, arc, &next.state);
        passages.push(passage);
        allowed = onward;
    }
    let unmet = arrival.offset - arrival.normal.dot(&allowed.base);
    let (last, free) = solutions::<3, 2>(&[(allowed.axes.tr_mul(&arrival.normal), unmet)]);

    let step = back(&passages, &allowed, last, 1.0)?;
    let a = back(&passages, &allowed, free.column(0).into(), 0.0)?;
    let b = back(&passages, &allowed, free.column(1).into(), 0.0)?;
    let gram = Matrix2::new(a.dot(&a), a.dot(&b), a.dot(&b), b.dot(&b));
    let along = gram.try_inverse()? * Vector2::new(a.dot(&step), b.dot(&step));
    Some((step.plus(&a, -along.x).plus(&b, -along.y), [a, b]))
}

fn pass(field: &Field, from: Allowed, arc: &Arc, next: &State) -> (Passage, Allowed) {
    let (motion, across) = (field.rate(&arc.end), field.rate(next));
    let across = across / -across.dot(&motion);
    let (base, axes) = (arc.derivative * from.base + arc.end - next, arc.derivative * from.axes);
    let (delay, delays) = (across.dot(&base), axes.tr_mul(&across));
    let (base, carried) = (base + motion * delay, axes + motion * delays.transpose());
    let mut axes = carried;
    for column in 0..3 {
        for earlier in 0..column {
            let overlap = axes.column(earlier) * axes.column(earlier).dot(&axes.column(column));
            axes.set_column(column, &(axes.column(column) - overlap));
        }
        axes.column_mut(column).normalize_mut();
    }
    let shift = axes.tr_mul(&base);
    let passage = Passage { from, stretch: axes.tr_mul(&carried), shift, delay, delays };
    (passage, Allowed { base: base - axes * shift, axes })
}

/// The change of every node, from the last one's c. With a `share` of 0 the gaps are left as they are.
fn back(passages: &[Passage], last: &Allowed, mut c: Vector3<f64>, share: f64) -> Option<Strand> {
    let mut nodes = vec![Node { time: 0.0, state: last.base * share + last.axes * c }];
    let mut time = 0.0;
    for Passage { from, stretch, shift, delay, delays } in passages.iter().rev() {
        c = stretch.solve_upper_triangular(&(c - shift * share))?;
        time -= delay * share + delays.dot(&c);
        nodes.push(Node { time, state: from.base * share + from.axes * c });
    }
    nodes.reverse();
    Some(Strand(nodes))
}

/// The shortest x with row · x = value for each of some equations, and orthonormal axes of the `FREE` directions that they leave.
fn solutions<const N: usize, const FREE: usize>(
    equations: &[(SVector<f64, N>, f64)],
) -> (SVector<f64, N>, SMatrix<f64, N, FREE>) {
    let mut shortest = SVector::zeros();
    let mut projector = SMatrix::<f64, N, N>::identity();
    for (row, value) in equations {
        let new = projector * row;
        shortest += new * ((value - row.dot(&shortest)) / new.norm_squared());
        projector -= new * new.transpose() / new.norm_squared();
    }
    let axes: [SVector<f64, N>; FREE] = std::array::from_fn(|_| {
        let axis = projector.column(projector.diagonal().imax()).normalize();
        projector -= axis * axis.transpose();
        axis
    });
    (shortest, SMatrix::from_columns(&axes))
}
