//! The tube of a torus: all the trajectories that drift away from it.
//!
//! It is to a torus what [`OrbitTube`](super::OrbitTube) is to a periodic orbit, with one more angle. The torus's
//! [curve](super::steady_curve) is flown for a turn, and so is the direction that grows. [Fourier series](super::fourier) through
//! those give any state of the torus, and any fiber on either side of it.

use super::closed::Stability;
use super::fourier::{TorusFunction, Winding, grid};
use super::plane_crossing::{PlaneCrossing, unstable_directions};
use super::steady_curve::SteadyCurve;
use super::tori::Tori;
use super::torus::Torus;
use super::tube::{FIBER_OFFSET, Ray};
use crate::flow::{Flight, Flow, Tangents};
use crate::model::{Field, State};
use nalgebra::Vector1;
use rayon::prelude::*;

/// The times of a turn at which the series are fitted. The widest orbits of a neck need so many.
const TIMES: usize = 45;
/// Flights to the fibers start this far off the torus. Its square is their error, and the torus's own must be far below it.
const START_OFFSET: f64 = 1e-4;
/// The growing direction is the difference from a neighbor this far off.
const NEIGHBOR_OFFSET: f64 = 1e-7;
/// Smaller terms are left out of the series of states, and of the growth's.
const NEGLIGIBLE: f64 = 5e-8;
const NEGLIGIBLE_GROWTH: f64 = 1e-4;

pub(crate) struct TorusTube {
    pub winding: Winding,
    pub energy: f64,
    /// An offset grows as e to the power of this times the time.
    pub rate: f64,
    /// By how much the series' states miss the equations of motion at most, in a unit of time.
    pub error: f64,
    states: TorusFunction<6>,
    /// Toward the neck's exit, and toward the small body.
    fibers: [TorusFunction<6>; 2],
}

impl TorusTube {
    /// `None` if it is no Lissajous torus or quasi-halo, or its curve is not found.
    pub fn new(tori: &Tori, torus: &Torus) -> Option<Self> {
        let curve = SteadyCurve::new(&tori.map, tori.table(torus.family)?, torus.level)?;
        let winding = Winding { period: curve.period, rotation: curve.rotation };
        // The curve lies around the halo that rises on the spine. The other halo's torus sinks there.
        let is_rising = PlaneCrossing::of(tori, torus).place.y > 0.0;
        let turn = |(&place, &time)| one_turn(tori, PlaneCrossing { place, is_rising, time }, winding.period);
        let (states, directions): (Vec<State>, Vec<State>) =
            curve.places.par_iter().zip(&curve.delays).flat_map_iter(turn).unzip();
        let rays = grid(winding, curve.places.len(), TIMES);
        let field = tori.neck().flow.field;

        // A unit vector grows by fits and starts. Scaled so, it grows steadily, and the fibers are a ring around the tube.
        let growth_of = |(state, direction): (&State, &State)| {
            let change = field.rate(&(state + direction * NEIGHBOR_OFFSET)) - field.rate(state);
            Vector1::new(direction.dot(&change) / NEIGHBOR_OFFSET)
        };
        let growths: Vec<Vector1<f64>> = states.iter().zip(&directions).map(growth_of).collect();
        let growth = TorusFunction::fit(winding, &growths, TIMES, NEGLIGIBLE_GROWTH);
        let (rate, swing) = (growth.mean().x, growth.integral_of_quick_part());
        let offsets: Vec<State> = directions
            .iter()
            .zip(&rays)
            .map(|(direction, &ray)| direction * (START_OFFSET * swing.at(ray).x.exp()))
            .collect();

        let fibers_of = |side: f64| {
            let flight = |(state, offset): (&State, &State)| Flight {
                is_watched: false,
                ..Flight::new(state + offset * side, lead_time(rate))
            };
            let mut flights: Vec<Flight> = states.iter().zip(&offsets).map(flight).collect();
            Flow::free(field, 2).fly(&mut flights, Tangents::None);
            let ends: Vec<State> = flights.iter().map(|flight| flight.state).collect();
            TorusFunction::fit(winding, &ends, TIMES, NEGLIGIBLE)
        };
        let fibers = rayon::join(|| fibers_of(1.0), || fibers_of(-1.0)).into();
        let states = TorusFunction::fit(winding, &states, TIMES, NEGLIGIBLE);
        let energy = field.energy(&tori.neck().lyapunov.state);
        let error = largest_defect(&field, &states, winding);
        (rate > 0.0 && error.is_finite()).then_some(Self { winding, energy, rate, error, states, fibers })
    }

    /// From a ray's start to its fiber.
    pub fn lead_time(&self) -> f64 {
        lead_time(self.rate)
    }

    /// A ray's fiber; or with no side, the state of the torus itself.
    pub fn state(&self, ray: Ray) -> State {
        self.series(ray).at(ray)
    }

    /// The derivatives of that state by the ray's phase and by its angle across, and those of both in turn.
    pub fn derivatives(&self, ray: Ray) -> ([State; 2], [[State; 2]; 2]) {
        self.series(ray).derivatives(ray)
    }

    /// How many times the angle across counts in the phase of the motion in the plane: ±1 on a Lissajous torus, and 0 on a quasi-halo.
    pub fn shear(&self) -> f64 {
        self.states.main_harmonic_across(1).into()
    }

    /// Its least and its greatest distance from the small body's center, to about 0.1%.
    pub fn distances(&self) -> [f64; 2] {
        let distances = grid(self.winding, TIMES, TIMES).into_iter().map(|ray| self.state(ray).xyz().norm());
        distances.fold([f64::MAX, 0.0], |[least, most], distance| [least.min(distance), most.max(distance)])
    }

    /// How much an offset grows in a turn.
    pub fn stability(&self) -> Stability {
        Stability::Saddle { multiplier: (self.rate * self.winding.period).exp() }
    }

    fn series(&self, ray: Ray) -> &TorusFunction<6> {
        if ray.is_on_orbit() { &self.states } else { &self.fibers[usize::from(ray.side < 0.0)] }
    }
}

fn lead_time(rate: f64) -> f64 {
    (FIBER_OFFSET / START_OFFSET).ln() / rate
}

/// The states of the orbit through a crossing at even times from 0, each with the unit vector that grows. Each is flown from the
/// nearest crossing, since the saddle magnifies the map's error.
fn one_turn(tori: &Tori, mut first: PlaneCrossing, period: f64) -> Vec<(State, State)> {
    let reach = 0.5 * period;
    while first.time > 0.0 {
        first = first.previous(tori);
    }
    let crossings: Vec<PlaneCrossing> = first
        .onward(tori)
        .skip_while(|one| one.time < -reach)
        .take_while(|one| one.time < period + reach)
        .collect();
    let mut flights = Vec::new();
    for (crossing, direction) in crossings.iter().zip(unstable_directions(tori, &crossings)) {
        let state = crossing.state(tori);
        for end in [crossing.time - reach, crossing.time + reach] {
            let both = [state, state + direction * NEIGHBOR_OFFSET];
            flights.extend(
                both.map(|start| Flight {
                    is_watched: false,
                    ..Flight::between(start, [crossing.time, end])
                }),
            );
        }
    }
    let flown = Flow::free(tori.neck().flow.field, 2).fly_dense(&mut flights);
    let at = |index: usize| {
        let time = period * index as f64 / TIMES as f64;
        let nearest =
            crossings.windows(2).take_while(|pair| pair[0].time + pair[1].time < 2.0 * time).count();
        let own = 4 * nearest + 2 * usize::from(time > crossings[nearest].time);
        let state = flown[own].state_at(time);
        (state, (flown[own + 1].state_at(time) - state).normalize())
    };
    (0..TIMES).map(at).collect()
}

/// The largest difference between the series' rate of change and the vector field, at some rays all over the torus.
fn largest_defect(field: &Field, states: &TorusFunction<6>, winding: Winding) -> f64 {
    let defect = |ray: Ray| (states.derivatives(ray).0[0] - field.rate(&states.at(ray))).norm();
    grid(winding, 7, 7).into_iter().map(defect).fold(0.0, f64::max)
}
