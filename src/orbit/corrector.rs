//! Newton's method for periodic orbits: from a state and a period that nearly close, to ones that do.
//!
//! The state is flown half a period forward and half a period back, which magnifies its error only by the root of what a
//! whole turn would, and the gap between the two ends is closed. Orbits come in families, so what is [`Held`] picks one.
//!
//! For symmetric orbits this is the correction of Howell, "Three-dimensional, periodic, 'halo' orbits", Celestial
//! Mechanics 32 (1984).

use super::closed::{ClosedOrbit, StabilityIndices};
use crate::flow::{Flight, Flow, Outcome, Tangents};
use crate::model::{State, reversed};
use nalgebra::{Matrix4, Matrix6, SMatrix, SVector, Vector4};

/// A gap this small is what the integrator's tolerance grows to in half a turn.
const CLOSED: f64 = 2e-12;
/// The halves of a symmetric orbit share their errors, so they can meet more closely. What is held is met to half of this.
const SYMMETRIC_CLOSED: f64 = 4e-13;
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

/// What picks one orbit out of its family, in local units.
#[derive(Debug, Clone, Copy)]
pub(super) enum Held {
    /// The energy of a symmetric orbit: one that starts on the plane y = 0, at right angles to it.
    Energy(f64),
    /// The z at which a symmetric orbit starts.
    Height(f64),
    /// Each step is the shortest, so the orbit stays as near to the guess as it can. It need not be symmetric.
    Nothing,
}

/// An orbit that closes, and what its last flight showed.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Corrected {
    pub orbit: ClosedOrbit,
    pub indices: StabilityIndices,
    /// Its state after half a period.
    pub halfway: State,
}

/// The derivatives of the gap by the six components of the start and by the half period.
type GapSlopes = SMatrix<f64, 6, 7>;

/// The periodic orbit next to a guess, unless an iterate leaves the flow's region or the steps do not converge.
pub(super) fn correct(flow: &Flow, guess: ClosedOrbit, held: Held) -> Option<Corrected> {
    let field = &flow.field;
    let is_symmetric = !matches!(held, Held::Nothing);
    let mut orbit = guess;
    if is_symmetric {
        orbit.state = on_mirror(&guess.state);
    }
    let mut last_step = f64::INFINITY;
    for iteration in 1..=ITERATIONS {
        if orbit.turns_too_often(*field) {
            return None;
        }
        let [ahead, behind] = halves(flow, &orbit, is_symmetric)?;
        let gap = ahead.state - behind.state;
        let (excess, gradient) = match held {
            Held::Energy(energy) => {
                (field.energy(&orbit.state) - energy, field.energy_gradient(&orbit.state))
            }
            Held::Height(height) => (orbit.state.z - height, State::z()),
            Held::Nothing => (0.0, State::zeros()),
        };
        let is_closed = if is_symmetric {
            gap.amax().max(2.0 * excess.abs()) <= SYMMETRIC_CLOSED
        } else {
            gap.amax() <= CLOSED
                || (iteration == ITERATIONS && last_step <= LAST_STEP && gap.amax() <= ROUNDED_GAP)
        };
        if is_closed {
            let monodromy = symplectic_inverse(&behind.transition) * ahead.transition;
            let indices = StabilityIndices::of(&monodromy);
            return Some(Corrected { orbit, indices, halfway: ahead.state });
        }
        let mut slopes = (ahead.transition - behind.transition).insert_column(6, 0.0);
        slopes.set_column(6, &(field.rate(&ahead.state) + field.rate(&behind.state)));
        let step = if is_symmetric {
            symmetric_step(&slopes, &gap, excess, &gradient)?
        } else {
            // Both ends have one energy, so one equation follows from the rest: the one along which the energy changes most.
            shortest_step(slopes, gap, field.energy_gradient(&ahead.state).iamax())?
        };
        orbit.state -= step.fixed_rows::<6>(0);
        orbit.period -= 2.0 * step[6];
        last_step = step.amax();
        if !is_symmetric && (orbit.state - guess.state).amax() > FARTHEST_MOVE {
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
    let period = correct(flow, guess, Held::Nothing)?.orbit.period;
    Some(correct(flow, ClosedOrbit { period, ..guess }, Held::Nothing)?.orbit)
}

/// The nearest state that lies on the plane y = 0 and moves at right angles to it.
pub(super) fn on_mirror(state: &State) -> State {
    State::new(state.x, 0.0, state.z, 0.0, state[4], 0.0)
}

/// The end of half a turn.
struct HalfTurn {
    state: State,
    transition: Matrix6<f64>,
}

/// Half a turn forward and half a turn back. A symmetric orbit's second is the mirror image of its first, and is not flown.
fn halves(flow: &Flow, orbit: &ClosedOrbit, is_symmetric: bool) -> Option<[HalfTurn; 2]> {
    let mut flights =
        [0.5, -0.5].map(|share| Flight::new(orbit.state, share * orbit.period).with_transition_matrix());
    flow.fly(&mut flights[..if is_symmetric { 1 } else { 2 }], Tangents::Exact(6));
    let [ahead, mut behind] =
        flights.map(|end| HalfTurn { state: end.state, transition: Matrix6::from_columns(&end.tangents) });
    if is_symmetric {
        let reversal = Matrix6::from_diagonal(&reversed(&State::repeat(1.0)));
        behind =
            HalfTurn { state: reversed(&ahead.state), transition: reversal * ahead.transition * reversal };
    }
    flights.iter().all(|end| end.outcome == Outcome::Elapsed).then_some([ahead, behind])
}

/// Moves x, z, py and the half period, to close the gap in y, px and pz and to remove the excess of what is held.
fn symmetric_step(slopes: &GapSlopes, gap: &State, excess: f64, gradient: &State) -> Option<SVector<f64, 7>> {
    let equations = |gap: State, held: f64| Vector4::new(gap.y, gap[3], gap[5], held);
    let columns =
        [0, 2, 4, 6].map(|unknown| equations(slopes.column(unknown).into(), gradient.push(0.0)[unknown]));
    let [x, z, py, half_period] =
        Matrix4::from_columns(&columns).lu().solve(&equations(*gap, excess))?.into();
    Some([x, 0.0, z, 0.0, py, 0.0, half_period].into())
}

/// The shortest step that closes the gap in all components but a redundant one.
fn shortest_step(mut slopes: GapSlopes, gap: State, redundant: usize) -> Option<SVector<f64, 7>> {
    slopes.column_mut(6).scale_mut(PERIOD_FREEDOM);
    let slopes = slopes.remove_row(redundant);
    let mut step = slopes.tr_mul(&(slopes * slopes.transpose()).lu().solve(&gap.remove_row(redundant))?);
    step[6] *= PERIOD_FREEDOM;
    Some(step)
}

/// J Mᵀ Jᵀ, which loses no digits.
fn symplectic_inverse(matrix: &Matrix6<f64>) -> Matrix6<f64> {
    let form = Matrix6::from_fn(|i, j| f64::from(j == i + 3) - f64::from(i == j + 3));
    form * matrix.transpose() * form.transpose()
}
