//! The error in the orbit, e_O (equation 19): how far the reduced flow, seen through W, strays from the true one.
//!
//! A series that is cut off is only nearly right. To measure how nearly, a point is moved for about one period in
//! two ways: by the series' own equations ṡ = f(s), and by the integrator. Points s₁…s₄ go in, and for each the
//! largest distance between the two comes out.

use super::Expansion;
use super::prepared::FIBER_OFFSET;
use crate::error::Result;
use crate::flow::{Flight, Flow, Outcome, Tangents, extrapolated_step};
use crate::model::{Eigenbasis, State};
use crate::progress::{Progress, Stage};
use crate::series::{Coordinates, Evaluator, MAX_FIBER_DEGREE, Polynomial, Region, Series};
use nalgebra::Matrix5xX;

/// The paper's |T|, about one period. Time runs backward, toward the center manifold.
const DURATION: f64 = 3.0;
/// The two flows are compared after each of these. Each is one step of extrapolation for the reduced flow,
/// whose error is then below what the saddle makes of rounding, about 1e-12.
const STEPS: usize = 20;
/// The extrapolation's tries in a step, which make it of order ten.
const TRIES: usize = 5;
/// Terms that add less than this are left out: a few times the rounding of a state near 1.
const NEGLIGIBLE: f64 = 1e-15;

/// s₁…s₅ of a point in each column.
type Places = Matrix5xX<f64>;

/// W and f up to one order, as polynomials in ŝ for each power of s₅/δ.
pub(crate) struct ReducedFlow {
    flow: Flow,
    basis: Eigenbasis,
    fiber: f64,
    order: usize,
    pub map: Vec<Polynomial>,
    field: Vec<Polynomial>,
}

impl ReducedFlow {
    pub fn new(expansion: &Expansion, order: usize) -> Self {
        let field = expansion.system.field();
        let fiber = -expansion.point.side() * FIBER_OFFSET;
        let by_power = |components: &[Series]| {
            let truncated: Vec<_> = components.iter().map(|series| &series[..=order]).collect();
            let only = |wanted| move |j: usize| if j == wanted { fiber.powi(j as i32) } else { 0.0 };
            (0..=MAX_FIBER_DEGREE).map(|wanted| Polynomial::new(&truncated, only(wanted))).collect()
        };
        let (map, reduced) =
            rayon::join(|| by_power(&expansion.series.map), || by_power(&expansion.series.reduced_field));
        let basis = Eigenbasis::new(&field, expansion.point);
        Self { flow: Flow::new(field, 0.0), basis, fiber, order, map, field: reduced }
    }

    /// e_O from the fiber over each point, all of which lie in `region`. It is infinite where an orbit is lost.
    pub fn errors(&self, region: Region, points: &[Coordinates], progress: &Progress) -> Result<Vec<f64>> {
        let within = |parts: &[Polynomial]| {
            parts.iter().map(|part| part.within(region, self.order, NEGLIGIBLE)).collect::<Vec<_>>()
        };
        let (map, field) = (within(&self.map), within(&self.field));
        progress.map_batches(Stage::Orbits, points, 0.0, |batch, errors| {
            let states = |places: &Places| {
                self.evaluate(&map, places).iter().map(|y| self.basis.state(y)).collect::<Vec<_>>()
            };
            let rates = |_, places: &Places| {
                let rates = self.evaluate(&field, places);
                Places::from_fn(rates.len(), |row, point| rates[point][row])
            };
            let mut places = Places::from_fn(batch.len(), |row, point| batch[point].push(self.fiber)[row]);
            let mut flights: Vec<Flight> =
                states(&places).into_iter().map(|state| Flight::new(state, 0.0)).collect();
            for _ in 0..STEPS {
                (places, _) = extrapolated_step(&rates, &places, 0.0, -DURATION / STEPS as f64, TRIES);
                for flight in &mut flights {
                    flight.end_time -= DURATION / STEPS as f64;
                }
                self.flow.fly(&mut flights, Tangents::None);
                for ((error, flight), state) in errors.iter_mut().zip(&flights).zip(states(&places)) {
                    let gap = (flight.state - state).norm();
                    let is_followed = gap.is_finite() && flight.outcome == Outcome::Elapsed;
                    *error = if is_followed { gap.max(*error) } else { f64::INFINITY };
                }
            }
        })
    }

    /// A series at each place, by Horner's rule in s₅/δ.
    fn evaluate(&self, by_power: &[Evaluator], places: &Places) -> Vec<State> {
        let bases: Vec<Coordinates> = places.column_iter().map(|s| s.fixed_rows::<4>(0).into()).collect();
        let mut sums = vec![State::zeros(); bases.len()];
        for part in by_power.iter().rev() {
            part.evaluate(&bases, &mut |i, values| {
                sums[i] *= places[(4, i)] / self.fiber;
                for (sum, value) in sums[i].iter_mut().zip(values) {
                    *sum += value;
                }
            });
        }
        sums
    }
}
