//! Makes a rough meeting of two tubes exact, and slides it along their curve to where the burn is least.
//!
//! There are four unknowns: on each tube, how near the orbit the leg starts, and how long it flies. Three equations say that
//! the legs end at one position. What is left is a direction along the curve, or two in the plane, in which Newton's method
//! seeks the least |Δv|². A burn that slides past a limit is held to it, by one more equation.
//!
//! This is sequential quadratic programming by the null-space method: Nocedal and Wright, Numerical Optimization, chapter 18.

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
/// The longest step in time, or in the logarithm of the distance from the orbit.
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
    /// Its burn is right at the orbit that it reaches.
    ArrivalOrbit,
}

const LIMITS: [Limit; 4] =
    [Limit::LongestFlight, Limit::LeastAltitude, Limit::DepartureOrbit, Limit::ArrivalOrbit];

/// Two legs along the tubes, and the burn between them. In local units.
#[derive(Debug, Clone, Copy)]
pub(crate) struct TubeTransfer {
    pub points: [TubePoint; 2],
    /// Just before the burn and just after.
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

/// A number for each of a leg's two unknowns: a step in them, or the derivatives by them.
#[derive(Clone, Copy, Default)]
struct LegUnknowns {
    /// Starting later along the orbit and ending as much sooner gives the same leg, begun nearer to the orbit.
    nearer: f64,
    longer: f64,
}

impl LegUnknowns {
    /// The four unknowns, from the departure's two and the arrival's.
    fn join([leaving, arriving]: [Self; 2]) -> Vector4<f64> {
        Vector4::new(leaving.nearer, leaving.longer, arriving.nearer, arriving.longer)
    }

    fn split(all: Vector4<f64>) -> [Self; 2] {
        [all.xy(), all.fixed_rows::<2>(2).into()].map(|leg| Self { nearer: leg[0], longer: leg[1] })
    }

    fn applied_to(self, mut point: TubePoint) -> TubePoint {
        point.ray.phase += self.nearer;
        point.time += self.longer - self.nearer;
        point
    }
}

/// The end of a leg, as position and velocity in the true direction of time, with its derivatives by the leg's unknowns.
struct LegEnd {
    flight: Flight,
    motion: State,
    by_nearer: State,
    by_longer: State,
    by_nearer_twice: State,
    by_both: State,
    by_longer_twice: State,
    /// The derivatives of the leg's closest approach.
    closest: LegUnknowns,
}

impl LegEnd {
    /// `neighbor` is the same leg begun nearer by `change`.
    fn new(flow: &Flow, side: Side, [flight, neighbor]: [Flight; 2], change: f64) -> Self {
        let Flight { state, tangents: [tangent, ..], .. } = flight;
        let rate = flow.field.rate(&state);
        let rate_along = |direction: State| {
            let step = 1e-6 / direction.norm();
            (flow.field.rate(&(state + direction * step)) - flow.field.rate(&(state - direction * step)))
                / (2.0 * step)
        };
        let seen = |vector: State| to_velocities(&side.outward(&vector));
        let is_closest_at_end = state.xyz().norm() < flight.min_distance * (1.0 + 1e-12);
        Self {
            flight,
            motion: seen(state),
            by_nearer: seen(tangent),
            by_longer: seen(rate),
            by_nearer_twice: seen((neighbor.tangents[0] - tangent) / change),
            by_both: seen(rate_along(tangent)),
            by_longer_twice: seen(rate_along(rate)),
            closest: LegUnknowns {
                nearer: (neighbor.min_distance - flight.min_distance) / change,
                longer: if is_closest_at_end { state.xyz().normalize().dot(&rate.xyz()) } else { 0.0 },
            },
        }
    }

    /// The second derivatives of a weighted sum of its components.
    fn hessian(&self, weights: &State) -> Matrix2<f64> {
        let mixed = weights.dot(&self.by_both);
        Matrix2::new(weights.dot(&self.by_nearer_twice), mixed, mixed, weights.dot(&self.by_longer_twice))
    }
}

/// How far a transfer is within a limit, and the derivatives of that by the four unknowns.
struct Room {
    left: f64,
    slopes: Vector4<f64>,
}

/// One burn on its way.
struct Descent {
    /// Its place among the guesses.
    index: usize,
    points: [TubePoint; 2],
    limit: Option<Limit>,
    /// How much nearer to its orbit each leg's neighbor begins.
    changes: [f64; 2],
    last_slide: Vector4<f64>,
    longest_step: f64,
}

/// The burn that each guess leads to, if it converges. All are flown together, which fills the SIMD lanes.
pub(super) fn minimize(tubes: &Tubes, guesses: &[[TubePoint; 2]], burns: &mut [Option<TubeTransfer>]) {
    // Iterates may stray below the least altitude, so that it can be found from both sides.
    let flow = Flow { keep_out: 0.5 * tubes.flow.keep_out, ..tubes.flow };
    let mut going: Vec<Descent> =
        guesses.iter().enumerate().map(|(i, &points)| Descent::new(i, points)).collect();
    for _ in 0..ITERATIONS {
        let mut flights: Vec<_> = going.iter().map(|descent| descent.flights(tubes)).collect();
        flow.fly(flights.as_flattened_mut().as_flattened_mut(), Tangents::Rough(1));
        let mut flown = flights.iter();
        going.retain_mut(|descent| {
            let Some(legs) = flown.next().and_then(|flown| descent.leg_ends(&flow, flown)) else {
                return false;
            };
            burns[descent.index] = descent.advance(tubes, &legs);
            burns[descent.index].is_none()
                && descent.points.iter().all(|point| point.time.abs() < 2.0 * tubes.longest_flight)
        });
    }
}

impl Descent {
    fn new(index: usize, points: [TubePoint; 2]) -> Self {
        // Until it has been flown, a leg's end is taken to move ten times as far as its start changes.
        let changes = [NEIGHBOR_DISTANCE / 10.0; 2];
        Self { index, points, limit: None, changes, last_slide: Vector4::zeros(), longest_step: LONGEST_STEP }
    }

    /// Each leg with its neighbor.
    fn flights(&self, tubes: &Tubes) -> [[Flight; 2]; 2] {
        [0, 1].map(|end| {
            let neighbor =
                LegUnknowns { nearer: self.changes[end], longer: 0.0 }.applied_to(self.points[end]);
            [self.points[end], neighbor].map(|point| tubes.ends[end].flight(point.ray, point.time))
        })
    }

    /// The ends of its flights, unless one has crashed or escaped.
    fn leg_ends(&self, flow: &Flow, flown: &[[Flight; 2]; 2]) -> Option<[LegEnd; 2]> {
        let end = |side: Side| LegEnd::new(flow, side, flown[side as usize], self.changes[side as usize]);
        flown.as_flattened().iter().all(|one| one.outcome == Outcome::Elapsed).then(|| Side::BOTH.map(end))
    }

    fn points_after(&self, step: Vector4<f64>) -> [TubePoint; 2] {
        let steps = LegUnknowns::split(step);
        [0, 1].map(|end| steps[end].applied_to(self.points[end]))
    }

    /// Takes a step, or returns the burn if none is needed.
    fn advance(&mut self, tubes: &Tubes, legs: &[LegEnd; 2]) -> Option<TubeTransfer> {
        let passed = LIMITS.into_iter().find(|&limit| self.room(tubes, legs, limit).left < 0.0);
        let gap = (legs[1].motion - legs[0].motion).xyz().norm();
        // Far from the curve, a limit may seem passed that is not.
        if gap < 0.1 * LONGEST_STEP {
            self.limit = self.limit.or(passed);
        }

        // Unknowns are scaled so that a step's length is about how far it moves the legs' ends.
        let least = LONGEST_STEP / LONGEST_CHANGE;
        let scales = [0, 1].map(|end| LegUnknowns {
            nearer: legs[end].by_nearer.norm().max(least * tubes.ends[end].rate),
            longer: legs[end].by_longer.norm().max(least),
        });
        self.changes = scales.map(|scale| NEIGHBOR_DISTANCE / scale.nearer);
        let scales = LegUnknowns::join(scales);
        let held = self.limit.map(|limit| self.room(tubes, legs, limit));
        let SplitStep { onto_curve, mut slide, is_convex } =
            newton_step(legs, held, &scales, tubes.are_planar());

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
        self.points =
            self.points_after((onto_curve.cap_magnitude(LONGEST_STEP) + slide).component_div(&scales));
        None
    }

    /// The burn after a last, tiny step. That is taken along the derivatives, since flying again would bring new noise: a long
    /// leg magnifies the rounding of its start up to some ten billion times.
    fn finish(&self, legs: &[LegEnd; 2], step: Vector4<f64>) -> TubeTransfer {
        let state = |end: usize| {
            let LegUnknowns { nearer, longer } = LegUnknowns::split(step)[end];
            from_velocities(&(legs[end].motion + legs[end].by_nearer * nearer + legs[end].by_longer * longer))
        };
        TubeTransfer {
            points: self.points_after(step),
            states: [0, 1].map(state),
            min_distance: legs[0].flight.min_distance.min(legs[1].flight.min_distance),
            max_z: legs[0].flight.max_z.max(legs[1].flight.max_z),
            limit: self.limit,
        }
    }

    fn room(&self, tubes: &Tubes, [departure, arrival]: &[LegEnd; 2], limit: Limit) -> Room {
        let [leaving, arriving] = self.points.map(|point| point.time);
        // The derivatives of a leg's time, and of what does not depend on a leg.
        let time = LegUnknowns { nearer: -1.0, longer: 1.0 };
        let none = LegUnknowns::default();
        let room = |left: f64, slopes| Room { left, slopes: LegUnknowns::join(slopes) };
        let altitude = |leg: &LegEnd| leg.flight.min_distance - tubes.flow.keep_out;
        match limit {
            Limit::LongestFlight => Room {
                left: tubes.longest_flight - leaving - arriving,
                slopes: -LegUnknowns::join([time, time]),
            },
            Limit::DepartureOrbit => room(leaving, [time, none]),
            Limit::ArrivalOrbit => room(arriving, [none, time]),
            Limit::LeastAltitude if altitude(arrival) < altitude(departure) => {
                room(altitude(arrival), [none, arrival.closest])
            }
            Limit::LeastAltitude => room(altitude(departure), [departure.closest, none]),
        }
    }
}

/// A step in the scaled unknowns, in two parts.
struct SplitStep {
    /// The shortest step that meets the equations.
    onto_curve: Vector4<f64>,
    /// The step toward the least cost that keeps them met.
    slide: Vector4<f64>,
    /// Whether the cost curves upward in every such direction.
    is_convex: bool,
}

/// One step of sequential quadratic programming. `held` is the room within a limit that is to be used up.
fn newton_step(legs: &[LegEnd; 2], held: Option<Room>, scales: &Vector4<f64>, are_planar: bool) -> SplitStep {
    let [departure, arrival] = legs;
    // The jump from one leg to the other: the gap in position, and the burn.
    let jump = arrival.motion - departure.motion;
    let columns = [-departure.by_nearer, -departure.by_longer, arrival.by_nearer, arrival.by_longer];
    let slopes = Matrix6x4::from_columns(&columns) * Matrix4::from_diagonal(&scales.map(f64::recip));
    let (burn, burn_slopes) = (jump.fixed_rows::<3>(3), slopes.fixed_rows::<3>(3));
    let gradient = burn_slopes.tr_mul(&burn);

    let (mut defects, mut jacobian) = (jump.xyz().push(0.0), slopes.fixed_rows::<3>(0).insert_row(3, 0.0));
    if let Some(room) = &held {
        let row = room.slopes.component_div(scales);
        defects[3] = (room.left - MARGIN) / row.norm();
        jacobian.set_row(3, &row.normalize().transpose());
    }
    let freedom = 1 + usize::from(are_planar) - usize::from(held.is_some());
    let (inverse, free) = split_directions(&jacobian, freedom);
    let onto_curve = -inverse * jacobian.tr_mul(&defects);

    // The Hessian of the Lagrangian, which holds the bend of the curve as well as that of the cost.
    let multipliers = -jacobian * inverse * gradient;
    let weights = State::new(multipliers[0], multipliers[1], multipliers[2], burn[0], burn[1], burn[2]);
    let mut bend = Matrix4::zeros();
    bend.fixed_view_mut::<2, 2>(0, 0).copy_from(&-departure.hessian(&weights));
    bend.fixed_view_mut::<2, 2>(2, 2).copy_from(&arrival.hessian(&weights));
    let hessian = burn_slopes.tr_mul(&burn_slopes) + bend.component_div(&(scales * scales.transpose()));
    let valley = Matrix2::symmetric_eigen(free.tr_mul(&hessian) * free);
    let downhill = -valley.eigenvectors.tr_mul(&free.tr_mul(&(gradient + hessian * onto_curve)));
    let lengths = Vector2::from_fn(|i, _| downhill[i] / valley.eigenvalues[i].abs().max(LEAST_CURVATURE));
    SplitStep {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Point, System};
    use crate::orbit::{OrbitTube, Ray, halo};

    #[test]
    fn the_derivatives_of_the_legs_and_the_limits_match_finite_differences() {
        const STEP: f64 = 1e-4;
        let field = System::EARTH_MOON.field();
        let tube = |point| OrbitTube::new(field, halo::with_height(field, point, 0.05).unwrap()).unwrap();
        let flow = Flow { escape_radius: f64::INFINITY, ..Flow::new(field, 0.0) };
        let tubes = Tubes { ends: Point::BOTH.map(tube), flow, longest_flight: 10.0 };
        let fly = |points| {
            let descent = Descent::new(0, points);
            let mut flights = descent.flights(&tubes);
            flow.fly(flights.as_flattened_mut(), Tangents::Rough(1));
            let legs = descent.leg_ends(&flow, &flights).unwrap();
            (LIMITS.map(|limit| descent.room(&tubes, &legs, limit)), legs)
        };
        // Each leg is in turn the lower one, both while it still nears the small body and after its flyby.
        for (side, times) in [1.0, -1.0]
            .into_iter()
            .flat_map(|side| [[2.0, 0.5], [3.5, 0.5], [0.5, 2.4], [0.5, 4.0]].map(|times| (side, times)))
        {
            let start = Descent::new(0, times.map(|time| TubePoint { ray: Ray { side, phase: 0.7 }, time }));
            let (rooms, legs) = fly(start.points);
            for direction in [0, 1, 2, 3].map(|unknown| Vector4::ith(unknown, 1.0)) {
                let [(rooms_ahead, ahead), (rooms_behind, behind)] =
                    [STEP, -STEP].map(|step| fly(start.points_after(direction * step)));
                for (end, LegUnknowns { nearer, longer }) in
                    LegUnknowns::split(direction).into_iter().enumerate()
                {
                    let check =
                        |value: fn(&LegEnd) -> State, by_nearer: State, by_longer: State, tolerance: f64| {
                            let difference = (value(&ahead[end]) - value(&behind[end])) / (2.0 * STEP);
                            let miss = (by_nearer * nearer + by_longer * longer - difference).norm();
                            assert!(
                                miss <= tolerance * difference.norm(),
                                "{side} {times:?}: {miss:e} of {difference}"
                            );
                        };
                    check(|leg| leg.motion, legs[end].by_nearer, legs[end].by_longer, 5e-5);
                    check(|leg| leg.by_nearer, legs[end].by_nearer_twice, legs[end].by_both, 5e-4);
                    check(|leg| leg.by_longer, legs[end].by_both, legs[end].by_longer_twice, 5e-5);
                }
                for (i, room) in rooms.iter().enumerate() {
                    let difference = (rooms_ahead[i].left - rooms_behind[i].left) / (2.0 * STEP);
                    let miss = (room.slopes.dot(&direction) - difference).abs();
                    assert!(
                        miss <= 2e-4 * difference.abs() + 1e-7,
                        "{:?}, {side} {times:?}: {miss:e}",
                        LIMITS[i]
                    );
                }
            }
        }
    }
}
