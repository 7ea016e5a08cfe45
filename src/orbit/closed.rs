//! Any periodic orbit, symmetric or not: its size and its stability.
//!
//! A small offset from such an orbit is multiplied by a matrix in each turn, the monodromy. Its eigenvalues, the
//! multipliers, tell whether a craft drifts away by itself, and so whether it can leave or arrive for free.

use crate::flow::{DenseFlight, Flight, Flow, Tangents};
use crate::model::{Field, State, mirrored, reversed};
use nalgebra::{Complex, ComplexField, Matrix6, Vector3};

/// Longer than a turn of any orbit in a neck.
pub(super) const TIME_LIMIT: f64 = 8.0;
/// The most turns around a body in one period.
pub(super) const MOST_TURNS: f64 = 100.0;
/// Places in each step of the integrator at which an orbit is looked at for its farthest points.
const LOOKS_PER_STEP: usize = 4;

/// A periodic orbit, by any one of its states. In local units.
#[derive(Debug, Clone, Copy)]
pub(crate) struct ClosedOrbit {
    pub state: State,
    pub period: f64,
}

/// What the largest multiplier λ is like.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Stability {
    /// All lie on the unit circle.
    Stable,
    /// It is real, so what drifts away forms a surface, the orbit's tube.
    Saddle { multiplier: f64 },
    /// It is complex, so what drifts away spirals through three dimensions.
    Spiral { modulus: f64 },
}

impl Stability {
    pub fn of(monodromy: &Matrix6<f64>) -> Self {
        let (sum, discriminant) = multiplier_sums(monodromy);
        let larger = (Complex::from(discriminant).sqrt() * sum.signum() + sum) / 2.0;
        let root = (larger * larger - 4.0).sqrt();
        let modulus = (larger + root).modulus().max((larger - root).modulus()) / 2.0;
        if discriminant < 0.0 {
            Self::Spiral { modulus }
        } else if larger.re.abs() <= 2.0 {
            Self::Stable
        } else {
            Self::Saddle { multiplier: modulus.copysign(larger.re) }
        }
    }

    /// ½(|λ| + 1/|λ|), as in JPL's catalog.
    pub fn index(self) -> f64 {
        let modulus = match self {
            Self::Stable => 1.0,
            Self::Saddle { multiplier } => multiplier.abs(),
            Self::Spiral { modulus } => modulus,
        };
        0.5 * (modulus + 1.0 / modulus)
    }
}

/// ½(λ + 1/λ) for the two pairs of multipliers that are not 1. Each lies within ±1 if its pair is stable.
#[derive(Debug, Clone, Copy)]
pub(crate) struct StabilityIndices {
    /// Around L1 and L2, that of the saddle.
    pub larger: f64,
    /// Around L1 and L2, that of the motion within the center manifold.
    pub smaller: f64,
}

impl StabilityIndices {
    pub fn of(monodromy: &Matrix6<f64>) -> Self {
        let (sum, discriminant) = multiplier_sums(monodromy);
        let spread = discriminant.max(0.0).sqrt();
        Self { larger: 0.25 * (sum + spread), smaller: 0.25 * (sum - spread) }
    }
}

/// Two multipliers are 1, and the rest are two pairs λ and 1/λ. This is the sum of the two values of λ + 1/λ, and the
/// square of their difference, which the traces give.
pub(super) fn multiplier_sums(monodromy: &Matrix6<f64>) -> (f64, f64) {
    let (sum, squares) = (monodromy.trace() - 2.0, (monodromy * monodromy).trace() + 2.0);
    (sum, 2.0 * squares - sum * sum)
}

/// How far an orbit reaches.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Shape {
    /// Half its extent in x, and its largest |y| and |z|.
    pub amplitudes: [f64; 3],
    /// Its least and its greatest distance from the small body's center.
    pub distances: [f64; 2],
}

/// The flow in which nothing stops a periodic orbit.
pub(super) fn boundless(field: Field) -> Flow {
    Flow { escape_radius: f64::INFINITY, ..Flow::free(field, 2) }
}

impl ClosedOrbit {
    /// Its mirror image in y, which runs backward. What leaves that orbit is the mirror image of what reaches this one.
    pub fn reversed(&self) -> Self {
        Self { state: reversed(&self.state), ..*self }
    }

    /// Its mirror image in z.
    pub fn mirrored(&self) -> Self {
        Self { state: mirrored(&self.state), ..*self }
    }

    /// Whether it lies so deep in a body that flying it for its period would take for ever.
    pub fn turns_too_often(&self, field: Field) -> bool {
        self.period > MOST_TURNS * field.quickest_turn(&self.state)
    }

    pub fn monodromy(&self, field: Field) -> Matrix6<f64> {
        let start = Flight::new(self.state, self.period).with_transition_matrix();
        Matrix6::from_columns(&boundless(field).flown(start, Tangents::Exact(6)).tangents)
    }

    /// Its monodromy at the state where it moves most slowly. At a close pass the matrix is so large that its traces lose their digits.
    pub fn calm_monodromy(&self, field: Field) -> Matrix6<f64> {
        let haste = |state: &State| field.rate(state).norm();
        let calmest =
            self.turn(field).samples(1).map(|(_, state)| state).min_by(|a, b| haste(a).total_cmp(&haste(b)));
        let is_worth_moving = |state: &State| haste(state) < 0.1 * haste(&self.state);
        Self { state: calmest.filter(is_worth_moving).unwrap_or(self.state), ..*self }.monodromy(field)
    }

    /// One turn, from time 0.
    pub fn turn(&self, field: Field) -> DenseFlight {
        boundless(field).fly_dense(&mut [Flight::new(self.state, self.period)]).remove(0)
    }

    pub fn shape(&self, field: Field) -> Shape {
        let mut flight = [Flight::new(self.state, self.period)];
        let turn = boundless(field).fly_dense(&mut flight).remove(0);
        let mut places: Vec<(f64, Vector3<f64>)> =
            turn.samples(LOOKS_PER_STEP).map(|(time, state)| (time, state.xyz())).collect();
        // The turn goes on into the next, so that a farthest point beside its start is seen too.
        places.push((self.period + places[1].0, places[1].1));
        let most = |of: fn(Vector3<f64>) -> f64| {
            let mut most = of(places[0].1);
            for three in places.windows(3).filter(|three| of(three[1].1) > of(three[0].1).max(of(three[2].1)))
            {
                let at = |time: f64| of(turn.state_at(time % self.period).xyz());
                most = most.max(at(lowest_between(|time| -at(time), three[0].0, three[2].0, 1e-4)));
            }
            most
        };
        Shape {
            amplitudes: [0.5 * (most(|at| at.x) + most(|at| -at.x)), most(|at| at.y.abs()), flight[0].max_z],
            distances: [flight[0].min_distance, most(|at| at.norm())],
        }
    }
}

/// Where a function with one valley is lowest, by cutting a third off the interval until a `share` of it is left.
pub(crate) fn lowest_between(function: impl Fn(f64) -> f64, mut low: f64, mut high: f64, share: f64) -> f64 {
    for _ in 0..share.log(2.0 / 3.0) as usize {
        let third = (high - low) / 3.0;
        if function(low + third) < function(high - third) {
            high -= third;
        } else {
            low += third;
        }
    }
    0.5 * (low + high)
}
