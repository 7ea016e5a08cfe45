//! The members of a family that have a given amplitude, energy, period or closest approach.
//!
//! Each of these may turn back along a family, so several members may fit. So the turns that come near a size are found first.
//! Between them it only rises or only falls, and no member is missed.

use super::continuation::Segment;
use super::symmetric::SymmetricOrbit;

/// A size is met to this, or to this share of itself if it is above 1.
const TOLERANCE: f64 = 1e-13;

/// What a member's size is measured by. All are in local units.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Measure {
    /// The largest |z|.
    Height,
    /// The least distance from the small body's center.
    Closest,
    Period,
    Energy,
}

impl Measure {
    pub fn of(self, orbit: &SymmetricOrbit) -> f64 {
        match self {
            Self::Height => orbit.height,
            Self::Closest => orbit.closest,
            Self::Period => orbit.period(),
            Self::Energy => orbit.energy(),
        }
    }
}

/// The members of a size among a family's steps, in their order.
pub(super) fn fitting(steps: &[SymmetricOrbit], measure: Measure, size: f64) -> Vec<SymmetricOrbit> {
    let excess = |orbit: &SymmetricOrbit| measure.of(orbit) - size;
    let member = |segment: Segment| segment.root(excess, TOLERANCE * size.abs().max(1.0));
    segments_with(steps, measure, size).into_iter().map(member).collect()
}

/// The least and the greatest size that any member has.
pub(super) fn range(steps: &[SymmetricOrbit], measure: Measure) -> [f64; 2] {
    let sizes: Vec<f64> =
        with_turns(steps, |orbit| measure.of(orbit), None).iter().map(|orbit| measure.of(orbit)).collect();
    [
        sizes.iter().copied().fold(f64::INFINITY, f64::min),
        sizes.iter().copied().fold(f64::NEG_INFINITY, f64::max),
    ]
}

/// The segments that each hold one member of a size.
pub(super) fn segments_with(steps: &[SymmetricOrbit], measure: Measure, size: f64) -> Vec<Segment> {
    let is_below = |orbit: &SymmetricOrbit| measure.of(orbit) < size;
    let members = with_turns(steps, |orbit| measure.of(orbit), Some(size));
    let pairs = members.windows(2).filter(|pair| is_below(&pair[0]) != is_below(&pair[1]));
    pairs.map(|pair| Segment([pair[0], pair[1]])).collect()
}

/// The steps, and among them the members at which a measure turns back: all of those, or those that may reach a size.
pub(super) fn with_turns(
    steps: &[SymmetricOrbit],
    measure: impl Fn(&SymmetricOrbit) -> f64,
    size: Option<f64>,
) -> Vec<SymmetricOrbit> {
    let mut members = vec![steps[0]];
    for three in steps.windows(3) {
        let three = [three[0], three[1], three[2]];
        let [before, here, after] = three.each_ref().map(&measure);
        let [behind, ahead] = [0, 1].map(|side| Segment([three[side], three[side + 1]]).length());
        let sense = (here - before).signum();
        // It is taken to be nowhere steeper than on the steeper side.
        let reach = ((here - before).abs() / behind).max((here - after).abs() / ahead) * behind.max(ahead);
        let may_reach = size.is_none_or(|size| (0.0..reach).contains(&((size - here) * sense)));
        let mut next = vec![three[1]];
        if (here - before) * (after - here) < 0.0 && may_reach {
            let turn = turning_point(three, |orbit| measure(orbit) * sense);
            let is_later = (turn.unknowns - three[1].unknowns).dot(&three[1].tangent) > 0.0;
            next.insert(usize::from(is_later), turn);
        }
        members.extend(next);
    }
    members.push(steps[steps.len() - 1]);
    members
}

/// The member at which a function is greatest, given three of which the middle one is the highest. The top of the parabola through
/// them replaces one, again and again.
fn turning_point(
    mut three: [SymmetricOrbit; 3],
    function: impl Fn(&SymmetricOrbit) -> f64,
) -> SymmetricOrbit {
    const ITERATIONS: usize = 12;
    /// So near to its top, the function is within about the square of this.
    const NEAR_ENOUGH: f64 = 1e-6;
    for _ in 0..ITERATIONS {
        let [left, middle, right] = three;
        let sides = [Segment([left, middle]), Segment([middle, right])];
        let [behind, ahead] = sides.each_ref().map(Segment::length);
        let [rise, fall] = [left, right].map(|end| function(&middle) - function(&end));
        let to_top = 0.5 * (rise * ahead * ahead - fall * behind * behind) / (rise * ahead + fall * behind);
        if to_top.is_nan() || to_top.abs() < NEAR_ENOUGH {
            break;
        }
        let is_ahead = to_top > 0.0;
        let top = if is_ahead { sides[1].at(to_top / ahead) } else { sides[0].at(1.0 + to_top / behind) };
        let Some(top) = top else { break };
        three = match (is_ahead, function(&top) > function(&middle)) {
            (true, true) => [middle, top, right],
            (true, false) => [left, middle, top],
            (false, true) => [left, top, middle],
            (false, false) => [top, middle, right],
        };
    }
    three[1]
}
