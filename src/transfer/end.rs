//! One end of a transfer: a periodic orbit, a torus or a parking orbit, with time running away from it.
//!
//! A [`Ray`] names a place on it, or one trajectory of its tube. To a search it offers the [`Gate`] of each.

use super::gate::{GATE_NUMBERS, Gate};
use super::local::{rate_along, split_along_flow, toward_energy};
use super::parking_gate;
use super::precision::Precision;
use crate::flow::{DenseFlight, Flight, Flow, Tangents};
use crate::model::{Field, Scales, State, is_planar};
use crate::orbit::{ClosedOrbit, OrbitTube, Parking, Ray, TorusTube, time_to_leave};
use std::f64::consts::{PI, TAU};

/// The first order serves for a fiber that is ahead of its orbit, or behind, by no more than so many radians of the motion there.
const LONGEST_LEAD: f64 = 0.5;
/// A torus's tube is a volume. It is searched along those of so many of its orbits, and a descent finds the way between them.
const ORBITS_OF_TORUS: usize = 8;

/// A change of this much in a phase, or of so many radians across a torus, counts like a move of a state by its whole scale.
const PHASE_SCALE: f64 = 0.5;
const ACROSS_SCALE: f64 = 1.0;

pub(crate) struct End {
    field: Field,
    kind: Kind,
}

enum Kind {
    Periodic(PeriodicEnd),
    Torus(TorusTube),
    Parking(Parking),
}

struct PeriodicEnd {
    field: Field,
    orbit: ClosedOrbit,
    /// If a craft can drift along it.
    tube: Option<OrbitTube>,
    turn: DenseFlight,
}

impl End {
    pub fn periodic(field: Field, orbit: ClosedOrbit, tube: Option<OrbitTube>) -> Self {
        Self { field, kind: Kind::Periodic(PeriodicEnd { field, orbit, tube, turn: orbit.turn(field) }) }
    }

    /// A torus is its own image under time reversal, so it serves at either end as it is.
    pub fn torus(field: Field, tube: TorusTube) -> Self {
        Self { field, kind: Kind::Torus(tube) }
    }

    /// A parking orbit is its own image under time reversal, so it serves at either end as it is.
    pub fn parked(field: Field, parking: Parking) -> Self {
        Self { field, kind: Kind::Parking(parking) }
    }

    pub fn parking(&self) -> Option<&Parking> {
        match &self.kind {
            Kind::Parking(parking) => Some(parking),
            _ => None,
        }
    }

    /// The scale of each number of a ray's gate that can change.
    pub(super) fn gate_scales(&self, ray: Ray, is_planar: bool) -> [Option<f64>; GATE_NUMBERS] {
        if let Some(parking) = self.parking() {
            return parking_gate::scales(parking, is_planar);
        }
        let phase =
            self.rate().filter(|_| !ray.is_on_orbit()).map_or(PHASE_SCALE, |rate| rate.max(1.0).recip());
        [Some(phase), self.is_torus().then_some(ACROSS_SCALE), None, None]
    }

    pub fn is_torus(&self) -> bool {
        matches!(self.kind, Kind::Torus(_))
    }

    pub(super) fn is_planar(&self) -> bool {
        match &self.kind {
            Kind::Periodic(end) => is_planar(&end.orbit.state) && end.tube.iter().all(OrbitTube::is_planar),
            Kind::Torus(_) => false,
            Kind::Parking(parking) => parking.inclination.is_none() || parking.is_flat(),
        }
    }

    /// The time of a turn.
    pub fn period(&self) -> f64 {
        match &self.kind {
            Kind::Periodic(end) => end.orbit.period,
            Kind::Torus(tube) => tube.winding.period,
            Kind::Parking(parking) => parking.period(),
        }
    }

    /// The rate at which an offset grows, if it has a tube.
    pub(super) fn rate(&self) -> Option<f64> {
        match &self.kind {
            Kind::Periodic(end) => end.tube.as_ref().map(|tube| tube.rate),
            Kind::Torus(tube) => Some(tube.rate),
            Kind::Parking(_) => None,
        }
    }

    /// About how long after their gates the trajectories of its tube are well away, if it has one.
    pub fn time_to_leave(&self) -> Option<f64> {
        self.rate().map(time_to_leave)
    }

    /// From a tube's ray to its gate.
    fn lead_time(&self) -> f64 {
        match &self.kind {
            Kind::Periodic(end) => end.tube.as_ref().map_or(0.0, OrbitTube::lead_time),
            Kind::Torus(tube) => tube.lead_time(),
            Kind::Parking(_) => 0.0,
        }
    }

    /// Rings of rays that cover its tube, each of which cuts a turn into so many equal parts.
    pub(super) fn rings(&self, parts: usize) -> Vec<Vec<Ray>> {
        let ring = |side: f64, across: f64| {
            (0..=parts)
                .map(|i| Ray { side, phase: self.period() * i as f64 / parts as f64, across })
                .collect()
        };
        let orbits = if self.is_torus() { ORBITS_OF_TORUS } else { usize::from(self.rate().is_some()) };
        let both_sides =
            |orbit: usize| [1.0, -1.0].map(|side| ring(side, TAU * orbit as f64 / orbits as f64));
        (0..orbits).flat_map(both_sides).collect()
    }

    /// The place on the orbit that a ray's gate is on or beside.
    pub fn beside(&self, ray: Ray) -> Ray {
        let phase = if ray.is_on_orbit() { ray.phase } else { ray.phase + self.lead_time() };
        Ray { side: 0.0, phase: if self.is_torus() { phase } else { phase.rem_euclid(self.period()) }, ..ray }
    }

    /// The ray on a side of the tube whose gate is beside a place on the orbit.
    pub(super) fn ray_beside(&self, side: f64, place: Ray) -> Ray {
        Ray { side, phase: place.phase - self.lead_time(), ..place }
    }

    /// How far apart two rays begin, as a time along the orbit. A whole turn across a torus counts as one along it.
    pub fn apart(&self, first: Ray, second: Ray) -> f64 {
        let period = self.period();
        let Kind::Torus(tube) = &self.kind else {
            let apart = (first.phase - second.phase).rem_euclid(period);
            return apart.min(period - apart);
        };
        let [first, second] = [first, second].map(|ray| tube.winding.angles(ray));
        let [along, across] =
            [0, 1].map(|angle| ((first[angle] - second[angle] + PI).rem_euclid(TAU) - PI).abs());
        along.max(across) * period / TAU
    }

    /// The state at a place on the orbit.
    pub fn state_at(&self, place: Ray) -> State {
        match &self.kind {
            Kind::Periodic(end) => end.state_at(place.phase),
            Kind::Torus(tube) => tube.state(place),
            Kind::Parking(parking) => parking.state(
                TAU * place.phase / parking.period(),
                place.across,
                parking.inclination.unwrap_or(0.0),
            ),
        }
    }

    pub(super) fn gate(&self, ray: Ray, precision: Precision) -> Gate {
        match &self.kind {
            Kind::Periodic(end) => end.gate(ray, precision),
            Kind::Torus(tube) => torus_gate(&self.field, tube, ray),
            Kind::Parking(parking) => parking_gate::gate(parking, &self.state_at(ray)),
        }
    }
}

fn torus_gate(field: &Field, tube: &TorusTube, ray: Ray) -> Gate {
    // What the series miss of the energy would otherwise take a burn, or stand in for one.
    let state = toward_energy(field, &tube.state(ray), tube.energy);
    let uphill = field.energy_gradient(&state).normalize();
    let (slopes, mut bends) = tube.derivatives(ray);
    let mut slopes = slopes.map(|slope| slope - uphill * uphill.dot(&slope));
    if !ray.is_on_orbit() {
        slopes[0] -= field.rate(&state);
        let mixed = bends[0][1] - rate_along(field, &state, &slopes[1]);
        bends = [[slopes[0] * -tube.rate, mixed], [mixed, bends[1][1]]];
    }
    Gate::new(state, slopes, bends)
}

impl PeriodicEnd {
    fn state_at(&self, phase: f64) -> State {
        self.turn.state_at(phase.rem_euclid(self.orbit.period))
    }

    fn gate(&self, ray: Ray, precision: Precision) -> Gate {
        let gate = |state: State, slope: State, bend: State| Gate::new(state, [slope], [[bend]]);
        let Some(tube) = self.tube.as_ref().filter(|_| !ray.is_on_orbit()) else {
            let state = self.state_at(ray.phase);
            let slope = self.field.rate(&state);
            return gate(state, slope, rate_along(&self.field, &state, &slope));
        };
        let rough = match precision {
            Precision::Rough => self.near_fiber(tube, ray, &self.state_at(tube.phase_at_fiber(ray))),
            Precision::Exact => None,
        };
        let (state, slope) = rough.unwrap_or_else(|| self.flown_to_fiber(tube, ray));
        gate(state, slope, slope * -tube.rate)
    }

    /// A fiber's state and slope, by a flight from the orbit.
    fn flown_to_fiber(&self, tube: &OrbitTube, ray: Ray) -> (State, State) {
        let flow = Flow::unbounded(self.field, 0.0);
        let flown = flow.flown(Flight { is_watched: false, ..tube.flight(ray, 0.0) }, Tangents::Rough(1));
        (flown.state, flown.tangents[0])
    }

    /// The same to first order, which is much quicker. `None` at a pass that is too close for that.
    fn near_fiber(&self, tube: &OrbitTube, ray: Ray, on_orbit: &State) -> Option<(State, State)> {
        // At a close pass the offset is large, but nearly all of it is a lead along the orbit.
        let (lead, rest) = split_along_flow(&self.field, on_orbit, &tube.offset_at_fiber(ray));
        if lead.abs() * Scales::at(&self.field, on_orbit).turning > LONGEST_LEAD {
            return None;
        }
        let beside = self.state_at(tube.phase_at_fiber(ray) + lead);
        let rest = rest + rate_along(&self.field, on_orbit, &rest) * lead;
        let offset = self.field.rate(&beside) * lead + rest;
        let energy = self.field.energy(on_orbit);
        let mut state = beside + rest;
        for _ in 0..3 {
            state = toward_energy(&self.field, &state, energy);
        }
        Some((state, offset * -tube.rate))
    }
}
