//! The tube of a periodic orbit: all the trajectories that drift away from it.
//!
//! They start a hair's breadth off the orbit, along the direction that grows, on either side. A side and a phase go in,
//! and a flight comes out whose clock reads 0 when it has drifted to δ, where a connection's time begins too.

use super::closed::{ClosedOrbit, Stability, boundless};
use crate::flow::{DenseFlight, Flight};
use crate::model::{Field, State, is_planar};
use nalgebra::Matrix6;

/// δ: a leg's time is counted from when it is this far from its orbit in phase space, averaged over a turn.
pub(crate) const FIBER_OFFSET: f64 = 1e-3;
/// Flights start this far off. Its square is how far they miss the true tube, and rounding over it is their noise; here
/// both are some 1e-11.
const START_OFFSET: f64 = 4e-6;
/// A leg has left its orbit when it has drifted this many times δ.
const LEFT: f64 = 100.0;
/// The growing direction is the difference of two neighbors that end a turn this far off the orbit: good to 1e-7.
const NEIGHBOR_OFFSET: f64 = 1e-5;

/// Which trajectory of a tube.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Ray {
    /// 1 or −1; or 0 for the orbit itself.
    pub side: f64,
    /// The time along the orbit at which it starts. It may lie outside the first turn.
    pub phase: f64,
    /// On a torus, which of its orbits that is: the angle across it at phase 0. A periodic orbit has no use for it.
    pub across: f64,
}

impl Ray {
    pub fn on_orbit(phase: f64) -> Self {
        Self { side: 0.0, phase, across: 0.0 }
    }

    /// The same orbit's ray so much later.
    pub fn later(self, time: f64) -> Self {
        Self { phase: self.phase + time, ..self }
    }

    pub fn is_on_orbit(self) -> bool {
        self.side == 0.0
    }
}

pub(crate) struct OrbitTube {
    pub orbit: ClosedOrbit,
    multiplier: f64,
    /// An offset grows as e to the power of this times the time.
    pub rate: f64,
    /// One turn flown backward, so that its errors lie in the direction that shrinks.
    turn: DenseFlight,
    /// One turn on each side, and what turns their difference into a direction of unit size.
    neighbors: Vec<DenseFlight>,
    to_unit: f64,
}

impl OrbitTube {
    /// The error says why the orbit has none.
    pub fn new(field: Field, orbit: ClosedOrbit) -> Result<Self, Stability> {
        let monodromy = orbit.monodromy(field);
        let multiplier = match Stability::of(&monodromy) {
            Stability::Saddle { multiplier } => multiplier,
            other => return Err(other),
        };
        let mut offset = eigenvector(&monodromy, multiplier) * (NEIGHBOR_OFFSET / multiplier.abs());
        if is_planar(&orbit.state) && offset.z.hypot(offset[5]) < 0.5 * offset.norm() {
            (offset.z, offset[5]) = (0.0, 0.0);
        }
        let flow = boundless(field);
        let mut tube = Self {
            orbit,
            multiplier,
            rate: multiplier.abs().ln() / orbit.period,
            turn: flow.fly_dense(&mut [Flight::new(orbit.state, -orbit.period)]).remove(0),
            neighbors: flow
                .fly_dense(&mut [offset, -offset].map(|by| Flight::new(orbit.state + by, orbit.period))),
            to_unit: 1.0,
        };
        const PHASES: u32 = 32;
        let size = |i: u32| tube.direction(orbit.period * f64::from(i) / f64::from(PHASES)).norm().ln();
        tube.to_unit = (-(0..PHASES).map(size).sum::<f64>() / f64::from(PHASES)).exp();
        Ok(tube)
    }

    /// The growing direction within the first turn, less its growth.
    fn direction(&self, phase: f64) -> State {
        let difference = self.neighbors[0].state_at(phase) - self.neighbors[1].state_at(phase);
        difference * (self.to_unit * (-self.rate * phase).exp())
    }

    /// On each side in turn, rays that cut a turn into so many equal parts. Both ends of the turn are among them.
    pub fn rays(&self, parts: usize) -> Vec<Ray> {
        let ring = |side| {
            (0..=parts).map(move |i| Ray {
                side,
                phase: self.orbit.period * i as f64 / parts as f64,
                across: 0.0,
            })
        };
        ring(1.0).chain(ring(-1.0)).collect()
    }

    pub fn stability(&self) -> Stability {
        Stability::Saddle { multiplier: self.multiplier }
    }

    /// Whether it lies in the plane z = 0.
    pub fn is_planar(&self) -> bool {
        is_planar(&self.orbit.state) && is_planar(&self.direction(0.0))
    }

    /// From a flight's start to its time 0.
    pub fn lead_time(&self) -> f64 {
        (FIBER_OFFSET / START_OFFSET).ln() / self.rate
    }

    /// The time along the orbit at which a trajectory's clock reads 0.
    pub fn phase_at_fiber(&self, ray: Ray) -> f64 {
        (ray.phase + self.lead_time()).rem_euclid(self.orbit.period)
    }

    /// To first order, how far off the orbit a trajectory is when its clock reads 0.
    pub fn offset_at_fiber(&self, ray: Ray) -> State {
        self.offset(Ray { phase: ray.phase + self.lead_time(), ..ray }, FIBER_OFFSET)
    }

    /// The offset of a size from the orbit, on a ray's side and at its phase.
    fn offset(&self, ray: Ray, size: f64) -> State {
        let turns = ray.phase.div_euclid(self.orbit.period);
        // With a negative multiplier the tube is a Möbius band, and changes sides in each turn.
        let side = if self.multiplier < 0.0 && turns % 2.0 != 0.0 { -ray.side } else { ray.side };
        self.direction(ray.phase.rem_euclid(self.orbit.period)) * (side * size)
    }

    /// One trajectory, ready to fly until `end_time`. Its first tangent is how it changes with its phase, if its end comes
    /// that much sooner: it then only starts nearer to the orbit.
    pub fn flight(&self, ray: Ray, end_time: f64) -> Flight {
        let phase = ray.phase.rem_euclid(self.orbit.period);
        let offset = self.offset(ray, START_OFFSET);
        let start = self.turn.state_at(phase - self.orbit.period) + offset;
        let mut flight = Flight::between(start, [-self.lead_time(), end_time]);
        flight.tangents[0] = offset * -self.rate;
        flight
    }
}

/// About how long after time 0 a tube's trajectories are well away from their orbit, if an offset grows at a rate.
pub(crate) fn time_to_leave(rate: f64) -> f64 {
    LEFT.ln() / rate
}

/// By inverse iteration, which gains nine digits a round.
fn eigenvector(matrix: &Matrix6<f64>, eigenvalue: f64) -> State {
    let factors = (matrix - Matrix6::identity() * (eigenvalue * (1.0 + 1e-9))).lu();
    let mut vector = State::new(1.0, 0.7, 0.5, 0.3, 0.2, 0.1);
    for _ in 0..3 {
        vector = factors.solve(&vector).unwrap_or(vector).normalize();
    }
    vector
}
