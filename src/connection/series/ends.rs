//! The formulation with series: a [`SeriesLeg`] on each side, and the shooting equations between them.
//!
//! The unknowns are where each leg leaves its center manifold and how long it flies. The series turn the first into a
//! state, and the integrator does the rest.

use super::end::{SeriesEnd, SeriesLeg};
use super::multiple::{self, NODES};
use super::shooting::{Iterate, is_in_range, shoot};
use crate::connection::course::Course;
use crate::connection::formulation::{
    Care, Evaluation, Failure, Formulation, SavedEnds, TubeHit, Tuning, Want,
};
use crate::connection::guess::{Effort, Guess};
use crate::connection::legs::Legs;
use crate::connection::side::Side;
use crate::connection::solution::Solution;
use crate::connection::unknowns::{Half, Unknowns, half, joined};
use crate::error::Result;
use crate::flow::{Flight, Outcome, Tangents};
use crate::model::State;
use crate::orbit::ORBIT_INTERVAL;
use crate::progress::Batch;
use crate::series::Coordinates;
use crate::slice::Slice;
use std::sync::Arc;

const TUNING: Tuning = Tuning {
    // A step's tolerance, 1e-14, grows some ten thousand times between a fiber and the section.
    error_floor: 2e-10,
    // The tolerance of the equations.
    noise: 1e-10,
    // Saved coordinates read back exactly, so only the times are new.
    recovery: Effort::CHECK,
    is_costly: false,
    timing_error: None,
};

/// The departure's end and the arrival's.
pub(crate) struct SeriesEnds(pub(super) [SeriesEnd; 2]);

/// A leg that reaches its crossing of the section.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Hit {
    pub leg: SeriesLeg,
    pub state: State,
}

impl SeriesEnds {
    pub fn new(from: &Slice, to: &Slice) -> Self {
        let end = |slice, side: Side| SeriesEnd::new(slice, side.branch());
        Self(rayon::join(|| end(from, Side::Departure), || end(to, Side::Arrival)).into())
    }

    pub fn end(&self, side: Side) -> &SeriesEnd {
        &self.0[side as usize]
    }

    pub fn leg(&self, side: Side, unknowns: &Unknowns) -> SeriesLeg {
        self.end(side).leg(&half(unknowns, side))
    }

    /// The unknowns of the departure's leg and the arrival's.
    pub fn unknowns(&self, legs: [SeriesLeg; 2]) -> Unknowns {
        joined(Side::BOTH.map(|side| self.end(side).unknowns(&legs[side as usize])))
    }

    /// Flies the fibers of up to a batch of places to the section. `None` where one collides, escapes or lingers.
    pub fn hits(&self, legs: &Legs, side: Side, places: &[Coordinates]) -> Batch<Option<Hit>> {
        let mut flights = self.end(side).on_fibers(places.iter().copied());
        for flight in &mut flights {
            *flight = legs.toward_section(side, flight.state);
        }
        legs.flow.fly(&mut flights, Tangents::None);
        let hit = |(flight, &s): (&Flight, &Coordinates)| {
            let hit = Hit { leg: SeriesLeg { s, time: flight.time }, state: flight.state };
            (flight.outcome == Outcome::Section).then_some(hit)
        };
        flights.iter().zip(places).map(hit).collect()
    }
}

impl Formulation for SeriesEnds {
    fn tuning(&self) -> Tuning {
        TUNING
    }

    fn evaluate(&self, legs: &Legs, at: &[Unknowns], want: Want) -> Batch<Result<Evaluation, Failure>> {
        let iterates: Batch<Iterate<0>> =
            at.iter().map(|&unknowns| Iterate { unknowns, nodes: [[]; 2] }).collect();
        let mut evaluations = Batch::new();
        shoot(&self.0, legs, &iterates, want.derivatives, &mut |shot| {
            evaluations.push(shot.map(|shot| shot.evaluation))
        });
        evaluations
    }

    fn is_in_range(&self, legs: &Legs, unknowns: &Unknowns) -> bool {
        is_in_range(&self.0, legs, unknowns)
    }

    fn in_plane(self: Arc<Self>) -> Arc<dyn Formulation> {
        Arc::new(Self(self.0.each_ref().map(SeriesEnd::planar)))
    }

    fn truncated(self: Arc<Self>, dropped_orders: usize) -> Arc<dyn Formulation> {
        Arc::new(Self(self.0.each_ref().map(|end| end.truncated(dropped_orders))))
    }

    fn planar_fibers(&self, side: Side, phases: &[f64]) -> Vec<Option<State>> {
        let places = self.end(side).planar_places(phases);
        let mut flights = self.end(side).on_fibers(places.iter().flatten().copied()).into_iter();
        places.iter().map(|place| place.and_then(|_| flights.next()).map(|flight| flight.state)).collect()
    }

    fn planar_unknowns(&self, _: &Legs, side: Side, hit: &TubeHit) -> Option<Half> {
        let s = self.end(side).planar_places(&[hit.phase])[0]?;
        Some(self.end(side).unknowns(&SeriesLeg { s, time: hit.time }))
    }

    fn recover(&self, legs: &Legs, saved: &[SavedEnds]) -> Batch<Option<Guess>> {
        let [leaving, arriving] = Side::BOTH.map(|side| {
            let places: Batch<Coordinates> =
                saved.iter().filter_map(|one| Some(one.coordinates?[side as usize])).collect();
            self.hits(legs, side, &places)
        });
        let mut hits = leaving.into_iter().zip(arriving);
        let guess = |one: &SavedEnds| {
            let (leaves, arrives) = one.coordinates.and_then(|_| hits.next())?;
            Some(Guess::new(self.unknowns([leaves?.leg, arrives?.leg])))
        };
        saved.iter().map(guess).collect()
    }

    fn guesses_along(&self, legs: &Legs, courses: &[&Course]) -> Batch<Guess> {
        let fibers = Side::BOTH.map(|side| {
            let times: Batch<f64> = courses.iter().map(|course| course.span[side as usize]).collect();
            self.end(side).fibers_along(|i, time| courses[i].state_at(time), &times)
        });
        let iterate = |(i, course): (usize, &&Course)| {
            let meeting = course.meeting(legs);
            let leg = |(s, time): (Coordinates, f64)| SeriesLeg { s, time: meeting - time };
            let nodes = |(_, start): (Coordinates, f64)| {
                std::array::from_fn(|node| {
                    course.state_at(start + (meeting - start) * (node + 1) as f64 / (NODES + 1) as f64)
                })
            };
            let both = [fibers[0][i], fibers[1][i]];
            Iterate { unknowns: self.unknowns(both.map(leg)), nodes: both.map(nodes) }
        };
        // The series' fibers are a little off the true ones, which a whole leg would magnify too much.
        let starts: Batch<Iterate<NODES>> = courses.iter().enumerate().map(iterate).collect();
        let refined = multiple::refine(&self.0, legs, &starts, &mut |_, _| {});
        starts.iter().zip(refined).map(|(start, found)| Guess::new(found.unwrap_or(start.unknowns))).collect()
    }

    fn leg_flights(&self, _: &Legs, side: Side, of: &[Solution]) -> Batch<Flight> {
        let mut flights = self.end(side).on_fibers(of.iter().map(|one| self.leg(side, &one.unknowns).s));
        for (flight, connection) in flights.iter_mut().zip(of) {
            flight.time = connection.time_on_fiber(side);
            flight.end_time = connection.times[0];
        }
        flights
    }

    fn coordinates(&self, side: Side, unknowns: &Unknowns) -> Option<Coordinates> {
        Some(self.leg(side, unknowns).s)
    }

    fn drawn_coordinates(&self, _: &Legs, side: Side, of: &[Solution]) -> Batch<Coordinates> {
        of.iter().map(|one| self.leg(side, &one.unknowns).s).collect()
    }

    fn bases(&self, legs: &Legs, side: Side, of: &[Solution], _: Care) -> Batch<State> {
        self.end(side).center().states(&self.drawn_coordinates(legs, side, of)).into_iter().collect()
    }

    fn end_orbit(&self, _: &Legs, side: Side, of: &Solution, duration: f64) -> Vec<(f64, State)> {
        let start = self.leg(side, &of.unknowns).s;
        self.end(side).center().orbit(start, -side.branch().outward() * duration, ORBIT_INTERVAL)
    }
}
