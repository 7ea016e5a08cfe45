//! The periodic orbits of a slice: guessed from the series, then corrected in the full equations.
//!
//! Each crosses the plane y = 0 at right angles twice, so half of it determines it.

use super::CenterFlow;
use crate::flow::{Flight, Flow, Outcome, Tangents};
use crate::model::{Eigenbasis, Field, State, from_velocities, mirrored, to_velocities};
use crate::series::Coordinates;
use nalgebra::{Matrix4, Matrix6, Vector4};
use serde::{Deserialize, Serialize};
use std::f64::consts::{FRAC_PI_2, PI};

/// Longer than any of these orbits' periods.
const TIME_LIMIT: f64 = 8.0;
/// Halos are sought between these tilts from the plane. At the first the vertical motion is still linear.
const TILTS: [f64; 2] = [1e-4, 1.3];

/// A family of periodic orbits around a libration point.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum PeriodicFamily {
    /// The oval in the plane of the primaries.
    PlanarLyapunov,
    /// The figure eight across that plane.
    VerticalLyapunov,
    /// The halo that goes farthest above the plane.
    NorthernHalo,
    /// Its mirror image.
    SouthernHalo,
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
}

/// The full equations, with the section on an axis of one's choice and no keep-out sphere.
pub(super) fn free_flow(field: Field, section_axis: usize) -> Flow {
    Flow { section_axis, ..Flow::new(field, 0.0) }
}

impl CenterFlow {
    /// The two Lyapunov orbits, and both halos once they exist.
    pub fn periodic_orbits(&self) -> Vec<Periodic> {
        let halo = self.halo_tilt().and_then(|tilt| self.correct(PeriodicFamily::NorthernHalo, tilt));
        let lyapunov = [(PeriodicFamily::PlanarLyapunov, 0.0), (PeriodicFamily::VerticalLyapunov, FRAC_PI_2)];
        let lyapunov = lyapunov.into_iter().filter_map(|(family, tilt)| self.correct(family, tilt));
        lyapunov.chain(halo.into_iter().flat_map(|northern| [northern, northern.mirrored()])).collect()
    }

    /// Flights to their next crossing of the section, from the states of the slice that lie on y = 0 and move
    /// at right angles to it. Those have s₂ = s₃ = 0, and so form one curve.
    fn symmetric_flights(&self, tilts: &[f64], section_axis: usize) -> Vec<(State, Flight)> {
        let rays: Vec<Coordinates> =
            tilts.iter().map(|&tilt| self.slice.direction(tilt, 0.0, -FRAC_PI_2)).collect();
        let points: Vec<Coordinates> =
            self.on_slice(&rays).into_iter().zip(&rays).map(|(point, ray)| point.unwrap_or(*ray)).collect();
        let starts: Vec<State> =
            self.states(&points).iter().map(|s| State::new(s.x, 0.0, s.z, 0.0, s[4], 0.0)).collect();
        let mut flights: Vec<Flight> =
            starts.iter().map(|&state| Flight::to_crossing(state, 1, TIME_LIMIT)).collect();
        free_flow(self.slice.manifold.field, section_axis).fly(&mut flights, Tangents::None);
        starts.into_iter().zip(flights).collect()
    }

    /// ż after half a turn, for each unit of z at the start. A halo is where it vanishes.
    fn climbs(&self, tilts: &[f64]) -> Vec<f64> {
        let climb = |(start, flight): (State, Flight)| {
            if flight.outcome == Outcome::Section { flight.state[5] / start.z } else { f64::NAN }
        };
        self.symmetric_flights(tilts, 1).into_iter().map(climb).collect()
    }

    /// Whether the planar orbit has lost its vertical stability, which is when the halos branch off.
    pub fn has_halos(&self) -> bool {
        self.climbs(&TILTS[..1])[0] > 0.0
    }

    fn halo_tilt(&self) -> Option<f64> {
        const PARTS: usize = 15;
        let mut range = self.has_halos().then_some(TILTS)?;
        for _ in 0..4 {
            let tilts: Vec<f64> =
                (0..=PARTS).map(|i| range[0] + (range[1] - range[0]) * i as f64 / PARTS as f64).collect();
            let past = self.climbs(&tilts).iter().position(|&climb| climb <= 0.0)?.max(1);
            range = [tilts[past - 1], tilts[past]];
        }
        Some(range[1])
    }

    fn correct(&self, family: PeriodicFamily, tilt: f64) -> Option<Periodic> {
        // The figure eight is timed by its crossing of z = 0, a quarter of the way round.
        let (axis, to_half) = if family == PeriodicFamily::VerticalLyapunov { (2, 2.0) } else { (1, 1.0) };
        let (start, flight) = self.symmetric_flights(&[tilt], axis)[0];
        Periodic::corrected(
            family,
            self.slice.manifold.field,
            self.slice.energy,
            start,
            to_half * flight.time,
        )
    }
}

impl Periodic {
    /// The planar Lyapunov orbit with no series, followed up from the point's own energy while it `fits`. The error
    /// is the last energy at which it did.
    pub(super) fn planar(
        field: &Field,
        basis: &Eigenbasis,
        energy: f64,
        fits: impl Fn(&Self) -> bool,
    ) -> Result<Self, f64> {
        /// In the root of the energy above the point's, which the orbit's size follows.
        const STEP: f64 = 0.012;
        let own = field.energy(&basis.origin);
        // The start and the half period, and how they change with that root.
        let mut last = (0.0, basis.origin, PI / basis.planar_frequency);
        let mut slope = (basis.vectors.column(0) / (2.0 * basis.planar_frequency).sqrt(), 0.0);
        let mut longest = STEP;
        loop {
            let step = longest.min((energy - own).sqrt() - last.0);
            let (root, guess, half) = (last.0 + step, last.1 + slope.0 * step, last.2 + slope.1 * step);
            let next = if step < longest { energy } else { own + root * root };
            let Some(orbit) =
                Self::corrected(PeriodicFamily::PlanarLyapunov, *field, next, guess, half).filter(&fits)
            else {
                longest = Some(0.5 * step).filter(|&half| half > STEP / 64.0).ok_or(own + last.0 * last.0)?;
                continue;
            };
            if step < longest {
                return Ok(orbit);
            }
            slope = ((orbit.state - last.1) / step, (0.5 * orbit.period - last.2) / step);
            last = (root, orbit.state, 0.5 * orbit.period);
        }
    }

    /// Newton's method on x, z, ẏ and the half period, for y = ẋ = ż = 0 after it, at a local energy.
    fn corrected(
        family: PeriodicFamily,
        field: Field,
        energy: f64,
        guess: State,
        half_period: f64,
    ) -> Option<Self> {
        const ITERATIONS: usize = 12;
        let flow = free_flow(field, 1);
        let state_of = |v: &Vector4<f64>| from_velocities(&State::new(v.x, 0.0, v.y, 0.0, v.z, 0.0));
        let conditions =
            |state: &State, energy: f64| Vector4::new(state.y, to_velocities(state)[3], state[5], energy);
        let mut unknowns = Vector4::new(guess.x, guess.z, to_velocities(&guess)[4], half_period);
        for _ in 0..ITERATIONS {
            let start = state_of(&unknowns);
            let mut flight = [Flight::new(start, unknowns.w).with_transition_matrix()];
            flow.fly(&mut flight, Tangents::Exact(6));
            let (end, transition) = (flight[0].state, Matrix6::from_columns(&flight[0].tangents));
            let defect = conditions(&end, field.energy(&start) - energy);
            if defect.amax() < 2e-13 {
                return Some(Self::from_half(family, [start, end], unknowns.w, &transition));
            }
            let column = |i: usize| match state_of(&Vector4::ith(i, 1.0)) {
                _ if i == 3 => conditions(&field.rate(&end), 0.0),
                change => conditions(&(transition * change), field.energy_gradient(&start).dot(&change)),
            };
            unknowns -= Matrix4::from_columns(&[0, 1, 2, 3].map(column)).lu().solve(&defect)?;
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
        // The two values of λ + 1/λ have a known sum and sum of squares.
        let (sum, squares) = (monodromy.trace() - 2.0, (monodromy * monodromy).trace() + 2.0);
        let spread = (2.0 * squares - sum * sum).max(0.0).sqrt();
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
