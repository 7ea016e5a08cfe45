//! Newton's method for periodic orbits: from a state and a period that nearly close, to ones that do.
//!
//! The state is flown half a period forward and half a period back, which magnifies its error only by the root of what a
//! whole turn would, and the gap between the two ends is closed. The orbit need not be symmetric. Orbits come in families, so each step
//! is the shortest, and the orbit stays as near to the guess as it can.

use super::closed::ClosedOrbit;
use crate::flow::{Flight, Flow, Outcome, Tangents};
use crate::model::State;
use nalgebra::{Matrix6, SMatrix, SVector};

/// A gap this small is what the integrator's tolerance grows to in half a turn.
const CLOSED: f64 = 2e-12;
/// Three do from four decimals.
const ITERATIONS: usize = 12;
/// A change of the period counts this many times less than one of the state, so the state moves as little as it can.
const PERIOD_FREEDOM: f64 = 1e3;
/// A state that has been moved this far is on its way to some other orbit than the one next to the guess.
const FARTHEST_MOVE: f64 = 0.1;
/// A pass close to a body leaves more rounding in the gap than [`CLOSED`]. If the last step is this short and the gap this small,
/// that is all there is.
const LAST_STEP: f64 = 1e-10;
const ROUNDED_GAP: f64 = 1e-5;

/// The derivatives of the gap by the six components of the start and by the half period.
type GapSlopes = SMatrix<f64, 6, 7>;

/// The periodic orbit next to a guess, unless an iterate leaves the flow's region or the steps do not converge.
fn correct(flow: &Flow, guess: ClosedOrbit) -> Option<ClosedOrbit> {
    let field = &flow.field;
    let mut orbit = guess;
    let mut last_step = f64::INFINITY;
    for iteration in 1..=ITERATIONS {
        if orbit.turns_too_often(*field) {
            return None;
        }
        let [ahead, behind] = halves(flow, &orbit)?;
        let gap = ahead.state - behind.state;
        if gap.amax() <= CLOSED
            || (iteration == ITERATIONS && last_step <= LAST_STEP && gap.amax() <= ROUNDED_GAP)
        {
            return Some(orbit);
        }
        let mut slopes = (ahead.transition - behind.transition).insert_column(6, 0.0);
        slopes.set_column(6, &(field.rate(&ahead.state) + field.rate(&behind.state)));
        // Both ends have one energy, so one equation follows from the rest: the one along which the energy changes most.
        let step = shortest_step(slopes, gap, field.energy_gradient(&ahead.state).iamax())?;
        orbit.state -= step.fixed_rows::<6>(0);
        orbit.period -= 2.0 * step[6];
        last_step = step.amax();
        if (orbit.state - guess.state).amax() > FARTHEST_MOVE {
            return None;
        }
        // With no time at all, any state would close.
        if !(0.5 * guess.period..2.0 * guess.period).contains(&orbit.period) {
            return None;
        }
    }
    None
}

/// The periodic orbit nearest to one that nearly closes, such as one rounded for print.
pub(super) fn nearest(flow: &Flow, guess: ClosedOrbit) -> Option<ClosedOrbit> {
    // While it mends a poor period, the state slides along its family. So it starts again with the better one.
    let period = correct(flow, guess)?.period;
    correct(flow, ClosedOrbit { period, ..guess })
}

/// The end of half a turn.
struct HalfTurn {
    state: State,
    transition: Matrix6<f64>,
}

/// Half a turn forward and half a turn back.
fn halves(flow: &Flow, orbit: &ClosedOrbit) -> Option<[HalfTurn; 2]> {
    let mut flights =
        [0.5, -0.5].map(|share| Flight::new(orbit.state, share * orbit.period).with_transition_matrix());
    flow.fly(&mut flights, Tangents::Exact(6));
    let ends =
        flights.map(|end| HalfTurn { state: end.state, transition: Matrix6::from_columns(&end.tangents) });
    flights.iter().all(|end| end.outcome == Outcome::Elapsed).then_some(ends)
}

/// The shortest step that closes the gap in all components but a redundant one.
fn shortest_step(mut slopes: GapSlopes, gap: State, redundant: usize) -> Option<SVector<f64, 7>> {
    slopes.column_mut(6).scale_mut(PERIOD_FREEDOM);
    let slopes = slopes.remove_row(redundant);
    let mut step = slopes.tr_mul(&(slopes * slopes.transpose()).lu().solve(&gap.remove_row(redundant))?);
    step[6] *= PERIOD_FREEDOM;
    Some(step)
}
