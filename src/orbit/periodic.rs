//! Periodic orbits, corrected in the full equations from a guess and an energy.
//!
//! Each crosses the plane y = 0 at right angles twice, so half of it determines it.

use super::cycle::{Cycle, multiplier_sums};
use super::torus::PeriodicFamily;
use crate::flow::{Flight, Flow, Tangents};
use crate::model::{Eigenbasis, Field, Point, State, from_velocities, mirrored, to_velocities};
use nalgebra::{Matrix4, Matrix6, Vector4};
use std::f64::consts::{PI, SQRT_2};

/// Longer than any of these orbits' periods.
pub(super) const TIME_LIMIT: f64 = 8.0;

/// An energy above those at which a family of orbits could be followed.
#[derive(Debug, Clone, Copy)]
pub(crate) struct TooHigh {
    /// The highest at which it could, in local units.
    pub highest_energy: f64,
}

/// What picks one orbit out of its family, in local units.
#[derive(Debug, Clone, Copy)]
pub(super) enum Held {
    Energy(f64),
    /// Its z where it starts.
    Height(f64),
}

/// In local units.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Periodic {
    pub family: PeriodicFamily,
    /// Where it crosses y = 0: at the larger |z|, or for a planar orbit at the larger x.
    pub state: State,
    pub period: f64,
    /// ½(λ + 1/λ) of the monodromy matrix's two nontrivial pairs of eigenvalues, the hyperbolic one first.
    pub stability: [f64; 2],
}

impl Periodic {
    pub fn mirrored(&self) -> Self {
        Self { family: PeriodicFamily::SouthernHalo, state: mirrored(&self.state), ..*self }
    }

    /// The planar Lyapunov orbit with no series, followed up from the point's own energy while it `fits`.
    pub(super) fn planar(
        field: &Field,
        basis: &Eigenbasis,
        energy: f64,
        fits: impl Fn(&Self) -> bool,
    ) -> Result<Self, TooHigh> {
        let widening = basis.vectors.column(0) / (2.0 * basis.planar_frequency).sqrt();
        Self::continued(PeriodicFamily::PlanarLyapunov, field, basis, widening, energy, fits)
    }

    /// The planar or else the vertical Lyapunov orbit of a point, at a local energy above its own.
    pub fn lyapunov(field: Field, point: Point, is_planar: bool, energy: f64) -> Option<Self> {
        let basis = Eigenbasis::new(&field, point);
        if is_planar {
            Self::planar(&field, &basis, energy, |_| true).ok()
        } else {
            Self::vertical(&field, &basis, energy)
        }
    }

    /// The vertical Lyapunov orbit likewise.
    pub(super) fn vertical(field: &Field, basis: &Eigenbasis, energy: f64) -> Option<Self> {
        let rising = State::ith(2, SQRT_2 / basis.vertical_frequency);
        Self::continued(PeriodicFamily::VerticalLyapunov, field, basis, rising, energy, |_| true).ok()
    }

    /// A Lyapunov family whose start first moves away from the point at `state_rate`.
    fn continued(
        family: PeriodicFamily,
        field: &Field,
        basis: &Eigenbasis,
        mut state_rate: State,
        energy: f64,
        fits: impl Fn(&Self) -> bool,
    ) -> Result<Self, TooHigh> {
        /// In the root of the energy above the point's, which the orbit's size follows. Twenty reach the top.
        const STEP: f64 = 0.012;
        let own = field.energy(&basis.origin);
        let frequency = if family == PeriodicFamily::PlanarLyapunov {
            basis.planar_frequency
        } else {
            basis.vertical_frequency
        };
        // The last orbit: that root, its start and its half period. Then how the two change with the root.
        let (mut root, mut state, mut half_period) = (0.0, basis.origin, PI / frequency);
        let mut period_rate = 0.0;
        let mut longest = STEP;
        loop {
            let step = longest.min((energy - own).sqrt() - root);
            let is_last = step < longest;
            let next_energy = if is_last { energy } else { own + (root + step) * (root + step) };
            let (guess, guessed_half) = (state + state_rate * step, half_period + period_rate * step);
            let corrected = Self::corrected(family, *field, next_energy, guess, guessed_half);
            match corrected.filter(&fits) {
                Some(orbit) if is_last => return Ok(orbit),
                Some(orbit) => {
                    state_rate = (orbit.state - state) / step;
                    period_rate = (0.5 * orbit.period - half_period) / step;
                    (root, state, half_period) = (root + step, orbit.state, 0.5 * orbit.period);
                }
                None if 0.5 * step > STEP / 64.0 => longest = 0.5 * step,
                None => return Err(TooHigh { highest_energy: own + root * root }),
            }
        }
    }

    pub fn cycle(&self) -> Cycle {
        Cycle { state: self.state, period: self.period }
    }

    /// The orbit of a local energy that lies next to a guess.
    pub(super) fn corrected(
        family: PeriodicFamily,
        field: Field,
        energy: f64,
        guess: State,
        half_period: f64,
    ) -> Option<Self> {
        Self::holding(family, field, Held::Energy(energy), guess, half_period)
    }

    /// Newton's method on x, z, ẏ and the half period, for y = ẋ = ż = 0 after it.
    pub(super) fn holding(
        family: PeriodicFamily,
        field: Field,
        held: Held,
        guess: State,
        half_period: f64,
    ) -> Option<Self> {
        const ITERATIONS: usize = 12;
        let flow = Flow::free(field, 1);
        let state_of = |v: &Vector4<f64>| from_velocities(&State::new(v.x, 0.0, v.y, 0.0, v.z, 0.0));
        let conditions =
            |state: &State, excess: f64| Vector4::new(state.y, to_velocities(state)[3], state[5], excess);
        let mut unknowns = Vector4::new(guess.x, guess.z, to_velocities(&guess)[4], half_period);
        for _ in 0..ITERATIONS {
            let start = state_of(&unknowns);
            let mut flight = [Flight::new(start, unknowns.w).with_transition_matrix()];
            flow.fly(&mut flight, Tangents::Exact(6));
            let (end, transition) = (flight[0].state, Matrix6::from_columns(&flight[0].tangents));
            let (excess, gradient) = match held {
                Held::Energy(energy) => (field.energy(&start) - energy, field.energy_gradient(&start)),
                Held::Height(height) => (start.z - height, State::z()),
            };
            let defect = conditions(&end, excess);
            if defect.amax() < 2e-13 {
                return Some(Self::from_half(family, [start, end], unknowns.w, &transition));
            }
            let column = |i: usize| {
                let change = state_of(&Vector4::ith(i, 1.0));
                conditions(&(transition * change), gradient.dot(&change))
            };
            let by_time = conditions(&field.rate(&end), 0.0);
            unknowns -=
                Matrix4::from_columns(&[column(0), column(1), column(2), by_time]).lu().solve(&defect)?;
            if !(0.0..TIME_LIMIT).contains(&unknowns.w) {
                break;
            }
        }
        None
    }

    fn from_half(
        family: PeriodicFamily,
        [start, end]: [State; 2],
        half_period: f64,
        transition: &Matrix6<f64>,
    ) -> Self {
        // The second half is the first reversed, and the inverse of a symplectic matrix is J Mᵀ Jᵀ.
        let reversal = Matrix6::from_diagonal(&crate::model::reversed(&State::repeat(1.0)));
        let form = Matrix6::from_fn(|i, j| f64::from(j == i + 3) - f64::from(i == j + 3));
        let monodromy = reversal * form * transition.transpose() * form.transpose() * reversal * transition;
        let (sum, discriminant) = multiplier_sums(&monodromy);
        let spread = discriminant.max(0.0).sqrt();
        let state = match family {
            PeriodicFamily::NorthernHalo if end.z.abs() > start.z.abs() => {
                State::new(end.x, 0.0, end.z.abs(), 0.0, end[4], 0.0)
            }
            _ => start,
        };
        Self {
            family,
            state,
            period: 2.0 * half_period,
            stability: [0.25 * (sum + spread), 0.25 * (sum - spread)],
        }
    }
}
