//! The frame that turns and pulsates with the two real primaries, in which they stand still as in the circular problem.
//!
//! Its unit of length is their present distance r, and its clock runs as a circular orbit of that radius would:
//! dt = √(r³/GM) dτ. A local state of the circular problem goes in, and a real one comes out.

use super::sky::Sky;
use crate::model::{State, to_velocities};
use nalgebra::{Matrix3, Vector3};

/// The frame at one moment.
pub(super) struct TurningFrame {
    /// The position and the velocity of the small primary.
    origin: [Vector3<f64>; 2],
    /// x toward the large one, and z along their orbit's pole.
    axes: Matrix3<f64>,
    /// Their distance as a share of the circular problem's, and how fast its logarithm grows.
    size: f64,
    swelling: f64,
    /// How fast the axes turn about z, and how fast τ runs.
    turning: f64,
    pub clock_rate: f64,
}

impl TurningFrame {
    pub fn at(sky: &Sky, time: f64) -> Self {
        let [origin, [line, line_rate]] = sky.primaries(time);
        let (distance, momentum) = (line.norm(), line.cross(&line_rate));
        let (x, z) = (line / distance, momentum.normalize());
        Self {
            origin,
            axes: Matrix3::from_columns(&[x, z.cross(&x), z]),
            size: distance * sky.bodies.system().scale(),
            swelling: x.dot(&line_rate) / distance,
            turning: momentum.norm() / distance.powi(2),
            clock_rate: (sky.total_mass() / distance.powi(3)).sqrt(),
        }
    }

    pub fn to_real(&self, local: &State) -> State {
        let (place, own) = (local.xyz(), to_velocities(local).fixed_rows::<3>(3) * self.clock_rate);
        let carried = place * self.swelling + Vector3::z().cross(&place) * self.turning;
        let position = self.origin[0] + self.axes * place * self.size;
        let velocity = self.origin[1] + self.axes * (own + carried) * self.size;
        State::from_iterator(position.iter().chain(&velocity).copied())
    }

    pub fn to_local(&self, position: Vector3<f64>) -> Vector3<f64> {
        self.axes.tr_mul(&(position - self.origin[0])) / self.size
    }
}

/// The real time that lies some of the circular problem's after another, or before it. The midpoint rule is plenty for a guess.
pub(super) fn time_after(sky: &Sky, time: f64, ideal: f64) -> f64 {
    let middle = time + 0.5 * ideal / TurningFrame::at(sky, time).clock_rate;
    time + ideal / TurningFrame::at(sky, middle).clock_rate
}
