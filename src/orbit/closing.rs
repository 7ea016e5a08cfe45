//! Moves a state that is nearly periodic, such as one rounded for print, to the nearest that is.
//!
//! It is flown half a period forward and half a period back, which magnifies its error only by the root of what a whole
//! turn would. Newton's method closes the gap between the two ends, always by the shortest step, so the orbit stays as
//! near to the one that was meant as its digits can tell.

use crate::flow::{Flight, Flow, Outcome, Tangents};
use crate::model::State;
use nalgebra::{Matrix6, SMatrix};

/// A gap this small is what the integrator's tolerance grows to in half a turn.
const CLOSED: f64 = 2e-12;
/// Three do from four decimals.
const ITERATIONS: usize = 10;
/// A change of the period counts this many times less than one of the state, so the state moves as little as it can.
const PERIOD_FREEDOM: f64 = 1e3;
/// Half periods are sought up to this, at this interval. No orbit around L1 or L2 within reach has one above 2.5.
const LONGEST_HALF_PERIOD: f64 = 4.0;
const LOOK_INTERVAL: f64 = 0.005;
/// The two ends nearly meet when their gap is under this share of the widest that it has been.
const NEARLY_MEETING: f64 = 0.3;

/// The state and the period of the periodic orbit next to `state`, from a guess of its period.
pub(crate) fn close(flow: &Flow, state: State, period: f64) -> Option<(State, f64)> {
    // While it mends a poor period, the state slides along its family. So it starts again with the better one.
    let (_, period) = newton(flow, state, period)?;
    newton(flow, state, period)
}

fn newton(flow: &Flow, mut state: State, period: f64) -> Option<(State, f64)> {
    let mut half = 0.5 * period;
    for _ in 0..ITERATIONS {
        let mut ends = [half, -half].map(|time| Flight::new(state, time).with_transition_matrix());
        flow.fly(&mut ends, Tangents::Exact(6));
        if ends.iter().any(|end| end.outcome != Outcome::Elapsed) {
            return None;
        }
        let [ahead, behind] = &ends;
        let gap = ahead.state - behind.state;
        if gap.amax() <= CLOSED {
            return Some((state, 2.0 * half));
        }
        let mut jacobian = SMatrix::<f64, 6, 7>::zeros();
        jacobian
            .fixed_columns_mut::<6>(0)
            .copy_from(&(Matrix6::from_columns(&ahead.tangents) - Matrix6::from_columns(&behind.tangents)));
        jacobian.set_column(
            6,
            &((flow.field.rate(&ahead.state) + flow.field.rate(&behind.state)) * PERIOD_FREEDOM),
        );
        // Both ends have one energy, so one equation follows from the rest: the one along which the energy changes most.
        let redundant = flow.field.energy_gradient(&ahead.state).iamax();
        let (jacobian, gap) = (jacobian.remove_row(redundant), gap.remove_row(redundant));
        let step = jacobian.tr_mul(&(jacobian * jacobian.transpose()).lu().solve(&gap)?);
        state -= step.fixed_rows::<6>(0);
        half -= step[6] * PERIOD_FREEDOM;
        // With no time at all, any state would close.
        if !(0.25 * period..period).contains(&half) {
            return None;
        }
    }
    None
}

/// Twice the first time at which a state's future and its past nearly meet.
pub(crate) fn rough_period(flow: &Flow, state: State) -> Option<f64> {
    let mut ends = [LONGEST_HALF_PERIOD, -LONGEST_HALF_PERIOD].map(|time| Flight::new(state, time));
    let flown = flow.fly_dense(&mut ends);
    let looks = (ends[0].time.min(-ends[1].time) / LOOK_INTERVAL) as usize;
    let gap = |look: usize| {
        let time = look as f64 * LOOK_INTERVAL;
        (flown[0].state_at(time) - flown[1].state_at(-time)).norm()
    };
    let mut widest: f64 = 0.0;
    for look in 1..looks {
        widest = widest.max(gap(look));
        if gap(look) < NEARLY_MEETING * widest && gap(look) < gap(look + 1) {
            return Some(2.0 * look as f64 * LOOK_INTERVAL);
        }
    }
    None
}
