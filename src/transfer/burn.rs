//! Makes a rough meeting of two tubes exact, and slides it along their curve to where the burn is least.
//!
//! There are four unknowns: on each tube, how near the orbit the leg starts, and how long it flies. Three equations say that
//! the legs end at one position. What is left is a direction along the curve, or two in the plane, in which Newton's method
//! seeks the least |Δv|². A burn that slides past a limit is held to it, by one more equation.

use super::tubes::{TubePoint, Tubes};
use crate::connection::Side;
use crate::flow::{Flight, Flow, Outcome, Tangents};
use crate::model::{State, from_velocities, to_velocities};
use nalgebra::{Matrix2, Matrix4, Matrix4x2, Matrix6x4, Vector2, Vector4};
use serde::{Deserialize, Serialize};

/// The legs' ends meet this closely, in local units: 0.8 m at the Moon.
const GAP_TOLERANCE: f64 = 2e-9;
/// The burn has found its place when the next step is this short. The cost is then right to the square of that.
const STEP_TOLERANCE: f64 = 1e-6;
/// Most take under ten, but a guess in a long flat valley has far to slide.
const ITERATIONS: usize = 60;
/// The longest step, as a distance in phase space: about the size of a mesh's quadrilaterals.
const LONGEST_STEP: f64 = 0.03;
/// Nor may a step be longer than this in time, or in the logarithm of the distance from the orbit.
const LONGEST_CHANGE: f64 = 0.3;
/// Second derivatives come from a neighbor this far away, which gives them three digits.
const NEIGHBOR_DISTANCE: f64 = 1e-4;
/// A valley flatter than this counts as this curved, so that noise sends no step along it. A free route is such a valley.
const LEAST_CURVATURE: f64 = 1e-5;
/// A burn is held this far inside a limit.
const MARGIN: f64 = 1e-7;

/// What keeps a transfer from being cheaper still.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Limit {
    /// It takes as long as it may.
    LongestFlight,
    /// It passes as low as it may.
    LeastAltitude,
    /// Its burn is right at the orbit that it leaves.
    DepartureOrbit,
    /// Or at the one that it reaches.
    ArrivalOrbit,
}

/// In local units.
#[derive(Debug, Clone, Copy)]
pub(crate) struct TubeTransfer {
    pub points: [TubePoint; 2],
    /// Just before it and just after.
    pub states: [State; 2],
    pub min_distance: f64,
    pub max_z: f64,
    /// `None` at a local minimum.
    pub limit: Option<Limit>,
}

impl TubeTransfer {
    pub fn cost(&self) -> f64 {
        to_velocities(&(self.states[1] - self.states[0])).fixed_rows::<3>(3).norm()
    }

    pub fn gap(&self) -> f64 {
        (self.states[1] - self.states[0]).xyz().norm()
    }

    pub fn time_of_flight(&self) -> f64 {
        self.points[0].time + self.points[1].time
    }
}

/// The end of a leg, as position and velocity in the true direction of time, with its derivatives by the leg's two unknowns.
struct LegEnd {
    flight: Flight,
    motion: State,
    first: [State; 2],
    second: [[State; 2]; 2],
    /// Those of its closest approach.
    closest: [f64; 2],
}

impl LegEnd {
    /// `neighbor` is the same leg with its first unknown larger by `change`.
    fn new(flow: &Flow, side: Side, [flight, neighbor]: [Flight; 2], change: f64) -> Self {
        let (state, tangent, rate) = (flight.state, flight.tangents[0], flow.field.rate(&flight.state));
        let rate_along = |direction: State| {
            let step = 1e-6 / direction.norm();
            (flow.field.rate(&(state + direction * step)) - flow.field.rate(&(state - direction * step)))
                / (2.0 * step)
        };
        let seen = |vector: State| to_velocities(&side.outward(&vector));
        let mixed = seen(rate_along(tangent));
        let is_closest_at_end = state.xyz().norm() < flight.min_distance * (1.0 + 1e-12);
        Self {
            flight,
            motion: seen(state),
            first: [seen(tangent), seen(rate)],
            second: [
                [seen((neighbor.tangents[0] - tangent) / change), mixed],
                [mixed, seen(rate_along(rate))],
            ],
            closest: [
                (neighbor.min_distance - flight.min_distance) / change,
                if is_closest_at_end { state.xyz().normalize().dot(&rate.xyz()) } else { 0.0 },
            ],
        }
    }
}

/// One burn on its way.
struct Descent {
    /// Its place among the guesses.
    index: usize,
    points: [TubePoint; 2],
    limit: Option<Limit>,
    /// How far each leg's end moves with its first unknown, as last seen.
    stretch: [f64; 2],
    last_slide: Vector4<f64>,
    longest_step: f64,
}

/// The burn that each guess leads to, if it converges. All are flown together, which fills the SIMD lanes.
pub(super) fn minimize(tubes: &Tubes, guesses: &[[TubePoint; 2]], burns: &mut [Option<TubeTransfer>]) {
    // Iterates may stray below the least altitude, so that it can be found from both sides.
    let flow = Flow { keep_out: 0.5 * tubes.flow.keep_out, ..tubes.flow };
    let begin = |(index, &points): (usize, &[TubePoint; 2])| Descent {
        index,
        points,
        limit: None,
        stretch: [10.0; 2],
        last_slide: Vector4::zeros(),
        longest_step: LONGEST_STEP,
    };
    let mut going: Vec<Descent> = guesses.iter().enumerate().map(begin).collect();
    for _ in 0..ITERATIONS {
        let mut flights: Vec<Flight> = going.iter().flat_map(|descent| descent.flights(tubes)).collect();
        flow.fly(&mut flights, Tangents::Rough(1));
        let mut fours = flights.chunks(4);
        going.retain_mut(|descent| {
            let Some(four) =
                fours.next().filter(|four| four.iter().all(|one| one.outcome == Outcome::Elapsed))
            else {
                return false;
            };
            let legs = Side::BOTH.map(|side| {
                let end = side as usize;
                LegEnd::new(&flow, side, [four[2 * end], four[2 * end + 1]], descent.change(end))
            });
            burns[descent.index] = descent.advance(tubes, &legs);
            burns[descent.index].is_none()
                && descent.points.iter().all(|point| point.time.abs() < 2.0 * tubes.longest_flight)
        });
    }
}

impl Descent {
    fn change(&self, end: usize) -> f64 {
        NEIGHBOR_DISTANCE / self.stretch[end]
    }

    /// Each leg, followed by its neighbor.
    fn flights(&self, tubes: &Tubes) -> [Flight; 4] {
        [(0, false), (0, true), (1, false), (1, true)].map(|(end, is_neighbor)| {
            let point = moved(self.points[end], if is_neighbor { self.change(end) } else { 0.0 }, 0.0);
            tubes.ends[end].flight(point.ray, point.time)
        })
    }

    /// Takes a step, or returns the burn if none is needed.
    fn advance(&mut self, tubes: &Tubes, legs: &[LegEnd; 2]) -> Option<TubeTransfer> {
        let limits = [Limit::LongestFlight, Limit::LeastAltitude, Limit::DepartureOrbit, Limit::ArrivalOrbit];
        let passed = limits.into_iter().find(|&limit| self.room(tubes, legs, limit).0 < 0.0);
        let gap = (legs[1].motion - legs[0].motion).xyz().norm();
        // Far from the curve, a limit may seem passed that is not.
        if gap < 0.1 * LONGEST_STEP {
            self.limit = self.limit.or(passed);
        }

        // Unknowns are scaled so that a step's length is about how far it moves the legs' ends.
        let least = LONGEST_STEP / LONGEST_CHANGE;
        let scales = Vector4::from_fn(|i, _| {
            legs[i / 2].first[i % 2].norm().max(if i % 2 == 0 {
                least * tubes.ends[i / 2].rate
            } else {
                least
            })
        });
        self.stretch = [scales[0], scales[2]];
        let held = self.limit.map(|limit| self.room(tubes, legs, limit));
        let Step { onto_curve, mut slide, is_convex } = newton_step(legs, held, &scales, tubes.are_planar());

        let is_still = onto_curve.norm() + slide.norm() < STEP_TOLERANCE;
        if is_still && is_convex && passed.is_none() {
            let burn = self.finish(legs, (onto_curve + slide).component_div(&scales));
            if burn.gap() < GAP_TOLERANCE {
                return Some(burn);
            }
        }
        let has_turned_back = slide.dot(&self.last_slide) < 0.0;
        self.longest_step = (self.longest_step * if has_turned_back { 0.4 } else { 1.25 }).min(LONGEST_STEP);
        slide = slide.cap_magnitude(self.longest_step);
        self.last_slide = slide;
        let step = (onto_curve.cap_magnitude(LONGEST_STEP) + slide).component_div(&scales);
        self.points = [0, 1].map(|end| moved(self.points[end], step[2 * end], step[2 * end + 1]));
        None
    }

    /// The burn after a last, tiny step. That is taken along the derivatives, since flying again would bring new noise: a long
    /// leg magnifies the rounding of its start up to some ten billion times.
    fn finish(&self, legs: &[LegEnd; 2], step: Vector4<f64>) -> TubeTransfer {
        let state = |end: usize| {
            let LegEnd { motion, first, .. } = &legs[end];
            from_velocities(&(motion + first[0] * step[2 * end] + first[1] * step[2 * end + 1]))
        };
        TubeTransfer {
            points: [0, 1].map(|end| moved(self.points[end], step[2 * end], step[2 * end + 1])),
            states: [0, 1].map(state),
            min_distance: legs[0].flight.min_distance.min(legs[1].flight.min_distance),
            max_z: legs[0].flight.max_z.max(legs[1].flight.max_z),
            limit: self.limit,
        }
    }

    /// How far the transfer is within a limit, and the derivatives of that.
    fn room(&self, tubes: &Tubes, legs: &[LegEnd; 2], limit: Limit) -> (f64, Vector4<f64>) {
        let [leaving, arriving] = self.points.map(|point| point.time);
        match limit {
            Limit::LongestFlight => {
                (tubes.longest_flight - leaving - arriving, Vector4::new(1.0, -1.0, 1.0, -1.0))
            }
            Limit::DepartureOrbit => (leaving, Vector4::new(-1.0, 1.0, 0.0, 0.0)),
            Limit::ArrivalOrbit => (arriving, Vector4::new(0.0, 0.0, -1.0, 1.0)),
            Limit::LeastAltitude => {
                let lower = usize::from(legs[1].flight.min_distance < legs[0].flight.min_distance);
                let slopes =
                    Vector4::from_fn(|i, _| if i / 2 == lower { legs[lower].closest[i % 2] } else { 0.0 });
                (legs[lower].flight.min_distance - tubes.flow.keep_out, slopes)
            }
        }
    }
}

/// A leg that starts later along the orbit and ends as much sooner is the same leg begun nearer to the orbit.
fn moved(mut point: TubePoint, nearer: f64, longer: f64) -> TubePoint {
    point.ray.phase += nearer;
    point.time += longer - nearer;
    point
}

/// In scaled unknowns.
struct Step {
    /// The shortest step that meets the equations.
    onto_curve: Vector4<f64>,
    /// The step toward the least cost that keeps them met.
    slide: Vector4<f64>,
    /// Whether the cost curves upward in every such direction.
    is_convex: bool,
}

/// One step of sequential quadratic programming. `held` is the room within a limit that is to be used up, with its derivatives.
fn newton_step(
    legs: &[LegEnd; 2],
    held: Option<(f64, Vector4<f64>)>,
    scales: &Vector4<f64>,
    are_planar: bool,
) -> Step {
    // The jump from one leg to the other: the gap in position, and the burn.
    let (jump, sign) = (legs[1].motion - legs[0].motion, |i: usize| if i < 2 { -1.0 } else { 1.0 });
    let slopes =
        Matrix6x4::from_columns(&[0, 1, 2, 3].map(|i| legs[i / 2].first[i % 2] * (sign(i) / scales[i])));
    let (burn, burn_slopes) = (jump.fixed_rows::<3>(3), slopes.fixed_rows::<3>(3));
    let gradient = burn_slopes.tr_mul(&burn);

    let (mut defects, mut jacobian) = (jump.xyz().push(0.0), slopes.fixed_rows::<3>(0).insert_row(3, 0.0));
    if let Some((room, room_slopes)) = held {
        let row = room_slopes.component_div(scales);
        defects[3] = (room - MARGIN) / row.norm();
        jacobian.set_row(3, &row.normalize().transpose());
    }
    let freedom = 1 + usize::from(are_planar) - usize::from(held.is_some());
    let (inverse, free) = split_directions(&jacobian, freedom);
    let onto_curve = -inverse * jacobian.tr_mul(&defects);

    // The Hessian of the Lagrangian, which holds the bend of the curve as well as that of the cost.
    let multipliers = -jacobian * inverse * gradient;
    let weights = State::new(multipliers[0], multipliers[1], multipliers[2], burn[0], burn[1], burn[2]);
    let bend = |i: usize, j: usize| {
        if i / 2 == j / 2 {
            sign(i) * weights.dot(&legs[i / 2].second[i % 2][j % 2]) / (scales[i] * scales[j])
        } else {
            0.0
        }
    };
    let hessian = burn_slopes.tr_mul(&burn_slopes) + Matrix4::from_fn(bend);
    let valley = Matrix2::symmetric_eigen(free.tr_mul(&hessian) * free);
    let downhill = -valley.eigenvectors.tr_mul(&free.tr_mul(&(gradient + hessian * onto_curve)));
    let lengths = Vector2::from_fn(|i, _| downhill[i] / valley.eigenvalues[i].abs().max(LEAST_CURVATURE));
    Step {
        onto_curve,
        slide: free * valley.eigenvectors * lengths,
        is_convex: valley.eigenvalues.min() > -LEAST_CURVATURE,
    }
}

/// The pseudo-inverse of JᵀJ, and so many directions that leave the equations met. Columns to spare are zero.
fn split_directions(jacobian: &Matrix4<f64>, freedom: usize) -> (Matrix4<f64>, Matrix4x2<f64>) {
    let eigen = jacobian.tr_mul(jacobian).symmetric_eigen();
    let mut order = [0, 1, 2, 3];
    order.sort_by(|&a, &b| eigen.eigenvalues[a].total_cmp(&eigen.eigenvalues[b]));
    let (mut inverse, mut free) = (Matrix4::zeros(), Matrix4x2::zeros());
    for (rank, index) in order.into_iter().enumerate() {
        let direction = eigen.eigenvectors.column(index);
        if rank < freedom {
            free.set_column(rank, &direction);
        } else {
            inverse += direction * direction.transpose() / eigen.eigenvalues[index].max(1e-14);
        }
    }
    (inverse, free)
}
