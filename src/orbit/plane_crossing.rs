//! The moments at which an orbit of a neck crosses the plane z = 0.
//!
//! The [return map](super::return_map) leads from each to the next, so an orbit can be followed for hundreds of turns without
//! being flown, and without falling off its saddle.

use super::dome::{Place, azimuth, place_at, reflected};
use super::portrait::on_side_of;
use super::tori::Tori;
use super::torus::{OrbitFamily, Torus};
use super::torus_family::spine;
use crate::flow::{Flight, Flow, Tangents};
use crate::model::{State, mirrored};

/// A tangent is carried along so many arcs to find the direction that grows. Each brings it some forty times nearer.
const ARCS_TO_ALIGN: usize = 3;
/// The step on the dome over which slopes are taken.
const PROBE: f64 = 1e-3;

#[derive(Debug, Clone, Copy)]
pub(crate) struct PlaneCrossing {
    /// Where it sinks, that of its mirror image.
    pub place: Place,
    pub is_rising: bool,
    pub time: f64,
}

impl PlaneCrossing {
    /// One crossing of a torus, or of the periodic orbit in the middle of its family, at time 0.
    pub fn of(tori: &Tori, torus: &Torus) -> Self {
        let place = match torus.family {
            OrbitFamily::VerticalLyapunov => Place::z(),
            family => on_side_of(tori, family, spine(&tori.map, torus.level)),
        };
        Self { place, is_rising: true, time: 0.0 }
    }

    /// So many that rise, spread over all the orbits of a neck. They crowd toward the planar one.
    pub fn all_over(count: usize) -> Vec<Self> {
        /// Steps of this angle fill a turn most evenly.
        const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;
        let crossing = |number: usize| {
            let height = ((number as f64 + 0.5) / count as f64).powf(1.5);
            Self { place: place_at(height.acos(), GOLDEN_ANGLE * number as f64), is_rising: true, time: 0.0 }
        };
        (0..count).map(crossing).collect()
    }

    /// The one that is nearest to a state on the plane.
    pub fn nearest(tori: &Tori, state: &State, time: f64) -> Self {
        Self { place: tori.map.dome.place(state), is_rising: state[5] > 0.0, time }
    }

    pub fn next(&self, tori: &Tori) -> Self {
        Self {
            place: tori.map.next(&self.place),
            is_rising: !self.is_rising,
            time: self.time + tori.map.duration(&self.place),
        }
    }

    pub fn previous(&self, tori: &Tori) -> Self {
        self.reversed().next(tori).reversed()
    }

    /// This one and all that follow.
    pub fn onward(self, tori: &Tori) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), move |last| Some(last.next(tori)))
    }

    /// Its mirror image in y, which runs backward. That lies on the same torus.
    pub fn reversed(&self) -> Self {
        Self { place: reflected(&self.place), is_rising: !self.is_rising, time: -self.time }
    }

    /// Its mirror image in z.
    pub fn mirrored(&self) -> Self {
        Self { is_rising: !self.is_rising, ..*self }
    }

    pub fn state(&self, tori: &Tori) -> State {
        let rising = tori.map.state(&self.place);
        if self.is_rising { rising } else { mirrored(&rising) }
    }

    pub fn torus(&self, tori: &Tori) -> Torus {
        tori.at_place(&self.place, self.is_rising)
    }

    /// Up to so many of the crossings that follow, spread all around their torus, each with how many come before it. Half of them
    /// rise. No more than `most_later` are looked at.
    pub fn all_around(self, tori: &Tori, count: usize, most_later: usize) -> Vec<(usize, Self)> {
        /// The slowest tori of a table come round in so many.
        const MOST_LOOKED_AT: usize = 4000;
        let mut spread = Vec::new();
        let all: Vec<(usize, Self)> =
            self.onward(tori).take(most_later.min(MOST_LOOKED_AT)).enumerate().collect();
        for own in [0, 1].map(|first| all.iter().skip(first).step_by(2).collect::<Vec<_>>()) {
            // Each next one is the farthest from all so far.
            let mut distances = vec![f64::INFINITY; own.len()];
            let mut chosen = 0;
            for _ in 0..own.len().min(count / 2) {
                spread.push(*own[chosen]);
                for (distance, (_, other)) in distances.iter_mut().zip(&own) {
                    *distance = distance.min((other.place - own[chosen].1.place).norm_squared());
                }
                chosen = (0..own.len()).max_by(|&a, &b| distances[a].total_cmp(&distances[b])).unwrap_or(0);
            }
        }
        spread
    }

    /// The direction in which its state moves along its torus's curve.
    pub fn along_torus(&self, tori: &Tori) -> State {
        let along =
            self.level_gradient(tori).cross(&self.place).try_normalize(0.0).unwrap_or_default() * PROBE;
        self.moved(along).state(tori) - self.moved(-along).state(tori)
    }

    /// The nearest crossing of a torus that lies next to it.
    pub fn onto(mut self, tori: &Tori, torus: &Torus) -> Self {
        const ITERATIONS: usize = 4;
        const LONGEST_STEP: f64 = 0.05;
        if torus.family.periodic().is_some() {
            let rising = Self::of(tori, torus);
            return Self { time: self.time, ..if self.is_rising { rising } else { rising.next(tori) } };
        }
        for _ in 0..ITERATIONS {
            let uphill = self.level_gradient(tori);
            let step = uphill * ((torus.level - self.torus(tori).level) / uphill.norm_squared().max(1e-9));
            self = self.moved(step.cap_magnitude(LONGEST_STEP));
        }
        self
    }

    fn level_gradient(&self, tori: &Tori) -> Place {
        let across = self.place.cross(&Place::x()).normalize();
        let slope = |axis: Place| {
            let [ahead, behind] = [PROBE, -PROBE].map(|step| self.moved(axis * step).torus(tori).level);
            axis * ((ahead - behind) / (2.0 * PROBE))
        };
        slope(across) + slope(self.place.cross(&across))
    }

    fn moved(&self, by: Place) -> Self {
        Self { place: (self.place + by).normalize(), ..*self }
    }

    /// Its angle around the vertical orbit.
    pub fn azimuth(&self) -> f64 {
        azimuth(&self.place)
    }
}

/// At each crossing, the unit vector along which an offset grows, toward the neck's exit.
pub(crate) fn unstable_directions(tori: &Tori, crossings: &[PlaneCrossing]) -> Vec<State> {
    let neck = tori.neck();
    let mut earlier = vec![crossings.to_vec()];
    for arc in 0..ARCS_TO_ALIGN {
        earlier.push(earlier[arc].iter().map(|crossing| crossing.previous(tori)).collect());
    }
    let mut directions = vec![neck.unstable_line(State::zeros(), 0.0).direction; crossings.len()];
    for arc in (0..ARCS_TO_ALIGN).rev() {
        let flight = |((from, to), direction): ((&PlaneCrossing, &PlaneCrossing), &State)| {
            let mut flight =
                Flight { is_watched: false, ..Flight::new(from.state(tori), to.time - from.time) };
            flight.tangents[0] = *direction;
            flight
        };
        let mut flights: Vec<Flight> =
            earlier[arc + 1].iter().zip(&earlier[arc]).zip(&directions).map(flight).collect();
        Flow::free(neck.flow.field, 2).fly(&mut flights, Tangents::Rough(1));
        directions = flights.iter().map(|flight| flight.tangents[0].normalize()).collect();
    }
    directions
}
