//! Where each family of periodic orbits begins: its first orbit or its first few, with the direction in which the family goes on.
//!
//! | Family | Born |
//! | --- | --- |
//! | planar and vertical Lyapunov | as the linear oscillations about a libration point |
//! | halo, axial | from the planar orbits, where a small motion across the plane has their period too |
//! | butterfly | from the near-rectilinear halos, where a small motion has twice their period |
//! | distant retrograde | as circles around the small body |
//! | distant prograde | where the prograde orbits around the small body become unstable |
//!
//! The bodies are point masses here, so a family may be born inside one. The names are those of Doedel and others, "Elemental periodic
//! orbits associated with the libration points in the circular restricted 3-body problem", Int. J. Bifurcation and Chaos 17 (2007).
//! The last two are the families f and g of Hénon, "Numerical exploration of the restricted problem. V", Astron. Astrophys. 1 (1969).

use super::continuation::{Continuation, Segment};
use super::symmetric::{Held, Mirror, SymmetricOrbit, Symmetry, TIME, Unknowns};
use crate::model::{Eigenbasis, Field, Point, State};
use nalgebra::{Matrix3, Vector3};
use std::f64::consts::{FRAC_PI_2, PI};

/// The transition matrices that tell a bifurcation are no better than this.
const BIFURCATION_TOLERANCE: f64 = 1e-10;
/// A family that passes this near to the small body's center is followed no farther, in local units: 40 km at the Moon.
const DEEPEST: f64 = 1e-4;
/// No bifurcation that a family is born at lies farther along its parent than this.
const MOST_STEPS: usize = 100;
/// The butterflies' halo passes within this local distance. The doubling before it, which gives other orbits, is twice as far out.
const BUTTERFLY_PASS: f64 = 0.025;
/// A butterfly of this period has its wings well apart, and passes far from the small body.
const WIDE_BUTTERFLY_PERIOD: f64 = 3.4;
/// The mass ratio at which the butterflies are born some way from the small body's center has this scale. It is the Moon's.
const BUTTERFLY_SCALE: f64 = 1.0;
/// Within this local radius the small body's pull is a thousand times the tide, and an orbit is nearly a circle.
const CIRCULAR: f64 = 0.015;
/// In Hill's problem a prograde orbit of this period is well past the loss of its stability, and still far from the body.
const UNSTABLE_PROGRADE_PERIOD: f64 = 2.8;
/// The first distant prograde orbit has up to this much more than a stable orbit's trace. In Hill's problem two families cross at 0.
const BARELY_UNSTABLE: f64 = 1e-3;

/// Why a family has no first orbit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum NotBorn {
    /// L1 has no butterflies of its own.
    OnlyAtL2,
    /// Its bifurcation was not met, or its first orbit did not close.
    NotFound,
}

/// The planar Lyapunov orbits start at their larger local x.
pub(super) fn planar(field: Field, basis: &Eigenbasis) -> Option<SymmetricOrbit> {
    let widening: State = basis.vectors.column(0).into();
    let at = Symmetry::PLANE.unknowns([basis.origin; 2], PI / basis.planar_frequency);
    SymmetricOrbit::born(field, Symmetry::PLANE, at, Symmetry::PLANE.unknowns([widening, -widening], 0.0))
}

/// The vertical Lyapunov orbits start at their top.
pub(super) fn vertical(field: Field, basis: &Eigenbasis) -> Option<SymmetricOrbit> {
    let symmetry = Symmetry::FIGURE_EIGHT;
    let at = symmetry.unknowns([basis.origin; 2], FRAC_PI_2 / basis.vertical_frequency);
    let rising = [State::ith(2, 1.0), State::ith(5, -basis.vertical_frequency)];
    SymmetricOrbit::born(field, symmetry, at, symmetry.unknowns(rising, 0.0))
}

/// The northern halos start at their top. They branch off where a lift in z leaves no ż after half a turn.
pub(super) fn halo(field: Field, point: Point) -> Option<SymmetricOrbit> {
    let parent = first_root(planar(field, &Eigenbasis::new(&field, point))?, |one| one.transition[(5, 2)])?;
    let mut ends = parent.ends();
    let mut lift = parent.transition[(2, 2)];
    if lift.abs() > 1.0 {
        ends.reverse();
        lift = lift.recip();
    }
    let direction = Symmetry::PLANE.unknowns([State::z(), State::z() * lift], 0.0);
    let at = Symmetry::PLANE.unknowns(ends, parent.unknowns[TIME]);
    SymmetricOrbit::born(field, Symmetry::PLANE, at, direction)
}

/// The axial orbits start on the x axis, rising. They branch off where a push in z leaves no height after half a turn.
pub(super) fn axial(field: Field, point: Point) -> Option<SymmetricOrbit> {
    let parent = first_root(planar(field, &Eigenbasis::new(&field, point))?, |one| one.transition[(2, 5)])?;
    let push = State::ith(5, 1.0);
    let direction = Symmetry::AXIAL.unknowns([push, push * parent.transition[(5, 5)]], 0.0);
    let at = Symmetry::AXIAL.unknowns(parent.ends(), parent.unknowns[TIME]);
    SymmetricOrbit::born(field, Symmetry::AXIAL, at, direction)
}

/// The first northern butterflies, which start at the tip of a wing. If they are born within a body of this local `radius`, the
/// first is any there.
///
/// The smaller the mass ratio, the nearer to the body's center they are born, and in Hill's problem from an orbit that falls right
/// into it. So a wide one is then taken from a heavier system, carried over to the true field, and followed back into the body.
pub(super) fn butterfly(field: Field, radius: f64) -> Option<Vec<SymmetricOrbit>> {
    if field.scale() > 0.99 * BUTTERFLY_SCALE {
        return Some(vec![doubled_halo(field)?]);
    }
    let heavy = field.at_scale(BUTTERFLY_SCALE);
    let wide = Continuation::after(doubled_halo(heavy)?)
        .take(MOST_STEPS)
        .find(|one| one.period() > WIDE_BUTTERFLY_PERIOD)?;
    let wide = carried(wide, field)?;
    let mut steps = Vec::new();
    for orbit in std::iter::once(wide).chain(Continuation::after(wide)).take(MOST_STEPS) {
        steps.insert(0, orbit.turned_back());
        if orbit.closest < radius {
            return Some(steps);
        }
        // The wings have changed places, so their birth has been passed outside the body.
        if orbit.ends()[0].x < orbit.ends()[1].x {
            break;
        }
    }
    Some(vec![doubled_halo(field)?])
}

/// The halo of L2 at which an offset within the mirror has nothing left within it after half a turn, and so comes back reversed after
/// a whole one. Flown twice, it is the first butterfly.
fn doubled_halo(field: Field) -> Option<SymmetricOrbit> {
    let kept = Mirror::Plane.kept();
    let within_mirror = |halo: &SymmetricOrbit| Matrix3::from_fn(|i, j| halo.transition[(kept[i], kept[j])]);
    let is_low = |halo: &SymmetricOrbit| halo.closest < BUTTERFLY_PASS;
    let low = Continuation::after(halo(field, Point::L2)?).take(MOST_STEPS).find(is_low)?;
    let parent = first_root(low, |halo| within_mirror(halo).determinant())?;

    // What a singular matrix takes to 0 is at right angles to all its rows.
    let rows: Vec<Vector3<f64>> = within_mirror(&parent).row_iter().map(|row| row.transpose()).collect();
    let normals = (0..3).map(|i| rows[i].cross(&rows[(i + 1) % 3]));
    let offset = normals.max_by(|a, b| a.norm().total_cmp(&b.norm()))?;
    // The wing on the large body's side comes first.
    let offset = offset * offset.x.signum();
    let direction = Unknowns::from_iterator(offset.iter().chain(&-offset).copied().chain([0.0]));
    let at = Symmetry::BUTTERFLY.unknowns([parent.ends()[0]; 2], parent.period());
    SymmetricOrbit::born(field, Symmetry::BUTTERFLY, at, direction)
}

/// The distant retrograde orbits start on the large body's side. The first is smaller than a body of this local `radius`.
pub(super) fn retrograde(field: Field, radius: f64) -> Option<SymmetricOrbit> {
    circle(field, CIRCULAR.min(0.9 * radius).max(DEEPEST), -1.0)
}

/// The first few distant prograde orbits, which start on the far side of the small body.
///
/// Only in Hill's problem do they grow out of circles: any mass ratio breaks that family in two where it loses its stability. So one
/// is found there, carried over to the true field, and followed back to that loss.
pub(super) fn prograde(field: Field) -> Option<Vec<SymmetricOrbit>> {
    let small = circle(field.at_scale(0.0), -4.0 * CIRCULAR, 1.0)?;
    let unstable =
        Continuation::after(small).take(MOST_STEPS).find(|one| one.period() > UNSTABLE_PROGRADE_PERIOD)?;
    // Two of the four multipliers in the plane are 1, and the sum of the others is 2 where they leave the unit circle.
    let in_plane_trace =
        |one: &SymmetricOrbit| [0, 1, 3, 4].map(|i| one.monodromy()[(i, i)]).iter().sum::<f64>();
    let excess = |one: &SymmetricOrbit| in_plane_trace(one) - 4.0 - 0.5 * BARELY_UNSTABLE;
    let mut steps = vec![carried(unstable, field)?];
    let mut back = Continuation::after(steps[0]);
    while excess(&steps[0]) > 0.5 * BARELY_UNSTABLE && steps.len() < MOST_STEPS {
        let segment = Segment([steps[0], back.next()?]);
        let [before, after] = segment.0.each_ref().map(excess);
        steps.insert(0, if after > 0.0 { segment.0[1] } else { segment.root(excess, 0.5 * BARELY_UNSTABLE) });
        // With a small mass ratio the stable families pass very near, so each step goes only part of the way that is left.
        back.shorten(0.7 * segment.length() * (after / (before - after)).abs());
    }
    Some(steps.into_iter().map(SymmetricOrbit::turned_back).collect())
}

/// The orbit of the same period in another field, found by changing the mass ratio in stages. Its tangent points to shorter periods.
fn carried(mut orbit: SymmetricOrbit, to: Field) -> Option<SymmetricOrbit> {
    const STAGES_PER_UNIT: f64 = 6.0;
    let from = orbit.field.scale();
    let stages = (STAGES_PER_UNIT * (to.scale() - from).abs()).ceil().max(1.0) as u32;
    let same_period = Held::Across(-Unknowns::ith(TIME, 1.0));
    let mut drift = Unknowns::zeros();
    for stage in 1..=stages {
        let share = f64::from(stage) / f64::from(stages);
        let field = if stage == stages { to } else { to.at_scale(from + share * (to.scale() - from)) };
        let next = SymmetricOrbit::correct(field, orbit.symmetry, orbit.unknowns + drift, same_period)?;
        drift = next.unknowns - orbit.unknowns;
        orbit = next;
    }
    Some(orbit)
}

/// The orbit next to Kepler's circle through a local `x`, as the first of a growing family. Its `sense` is 1 if it is prograde, else −1.
fn circle(field: Field, x: f64, sense: f64) -> Option<SymmetricOrbit> {
    let rate = sense * (field.near_mass / x.abs().powi(3)).sqrt();
    let start = State::new(x, 0.0, 0.0, 0.0, rate * x, 0.0);
    // The frame itself turns at unit rate.
    let guess = Symmetry::PLANE.unknowns([start, -start], PI / (rate - 1.0).abs());
    SymmetricOrbit::correct(field, Symmetry::PLANE, guess, Held::Across(Unknowns::ith(0, x.signum())))
}

/// The first member of a family at which a function changes its sign, unless the family ends before.
fn first_root(first: SymmetricOrbit, function: impl Fn(&SymmetricOrbit) -> f64) -> Option<SymmetricOrbit> {
    let has_changed = |one: &SymmetricOrbit| (function(one) > 0.0) != (function(&first) > 0.0);
    let mut steps = 0;
    let segment = Continuation::after(first).until(|one| {
        steps += 1;
        has_changed(one) || one.closest < DEEPEST || steps > MOST_STEPS
    })?;
    has_changed(&segment.0[1]).then(|| segment.root(&function, BIFURCATION_TOLERANCE))
}
