//! The formulation without series.
//!
//! Two of the eight equations are the distances to the two necks' borders, and their residual is a proven bound: two
//! trajectories of opposite fate lie that close. The other six only tie the [unknowns](super::unknowns) together.

use super::approach::{approaches, crossings_left};
use super::distance::{BorderDistance, carried, distances};
use super::shadow;
use super::timing::{fiber_times, fly_to_fibers};
use super::unknowns::{FateUnknowns, NeckCoordinates};
use crate::connection::course::Course;
use crate::connection::formulation::{
    Care, Evaluation, Failure, Formulation, Measures, SavedEnds, TubeHit, Tuning, Want,
};
use crate::connection::guess::{Effort, Guess};
use crate::connection::legs::Legs;
use crate::connection::problem::Problem;
use crate::connection::side::Side;
use crate::connection::solution::{Solution, TOLERANCE};
use crate::connection::unknowns::{Defect, Half, Jacobian, Unknowns, start_of};
use crate::error::Result;
use crate::flow::{Flight, Tangents};
use crate::model::{State, is_planar};
use crate::orbit::{Neck, TooHigh};
use crate::progress::Batch;
use crate::series::Coordinates;
use nalgebra::Matrix5;
use std::f64::consts::TAU;
use std::sync::Arc;

const TUNING: Tuning = Tuning {
    // No error is magnified on the way out from a fiber, so this is a tenth of the series' floor.
    error_floor: 2e-11,
    // What bisecting for the fibers leaves in the extrema between them.
    noise: 1e-7,
    // Polishing is recovery too, and a saved connection may have been polished.
    recovery: Effort::EXACT,
    is_costly: true,
    timing_error: Some(1e-4),
};

/// Fates also part where trajectories graze the section or the keep-out sphere, but abruptly. Only at the true border do
/// two of opposite fate stay in the neck until they are at least this far apart, a hundredth of δ.
const LEAST_SEPARATION: f64 = 1e-5;
/// The neck's coordinates magnify a change on the section a hundredfold or more, so their defects count this little.
const TIE_WEIGHT: f64 = 1e-3;
/// The tubes start this far along the monodromy's eigenvector. Its square is their error, which is plenty for guesses.
const LINEAR_OFFSET: f64 = 1e-5;
/// The unknowns are of order 1. An iterate with one this large is not coming back.
const LARGEST_UNKNOWN: f64 = 8.0;

/// The rows of the equations after the two distances: the one for the momentum across the section, and the five for the neck's coordinates.
const MOMENTUM_ROW: usize = 2;
const TIE_ROWS: usize = 3;

pub(crate) struct FateEnds {
    /// The departure's and the arrival's.
    necks: [Neck; 2],
    /// The coordinates of the neck whose phase labels the meridians.
    coordinates: NeckCoordinates,
    /// 1 if the legs run on the far side of their necks from the small body, and otherwise −1.
    outward: f64,
}

impl FateEnds {
    /// The problem of these legs, with its ends given by fates.
    pub fn problem(legs: Legs) -> Result<Problem, TooHigh> {
        let neck = |point| Neck::new(legs.flow.field, point, legs.energy, legs.inner_flow().keep_out);
        let necks = match rayon::join(|| neck(legs.points[0]), || neck(legs.points[1])) {
            (Ok(departure), Ok(arrival)) => [departure, arrival],
            (Err(a), Err(b)) => {
                return Err(TooHigh { highest_energy: a.highest_energy.min(b.highest_energy) });
            }
            (Err(too_high), Ok(_)) | (Ok(_), Err(too_high)) => return Err(too_high),
        };
        let coordinates = NeckCoordinates::new(&legs, &necks[legs.phase_side() as usize].basis);
        let outward = if legs.flow.via.is_near() { -1.0 } else { 1.0 };
        Ok(Problem { legs, formulation: Arc::new(Self { necks, coordinates, outward }) })
    }

    fn neck(&self, side: Side) -> &Neck {
        &self.necks[side as usize]
    }

    fn unknowns_at(&self, legs: &Legs, meetings: &[State]) -> Batch<FateUnknowns> {
        FateUnknowns::at_states(legs, self.neck(legs.phase_side()), &self.coordinates, meetings)
    }

    fn guesses_at(&self, legs: &Legs, meetings: &[State]) -> Batch<Guess> {
        let guess = |(at, state): (&FateUnknowns, &State)| {
            let unknowns = at.unknowns(legs);
            if is_planar(state) { Guess::planar(unknowns) } else { Guess::new(unknowns) }
        };
        self.unknowns_at(legs, meetings).iter().zip(meetings).map(guess).collect()
    }

    /// The equations at one iterate, from its two distances. Its measures and its last crossing are still to come.
    fn equations(
        &self,
        legs: &Legs,
        unknowns: &FateUnknowns,
        [departure, arrival]: [&BorderDistance; 2],
    ) -> Result<Evaluation, Failure> {
        let (arrival_bracket, departure_bracket) = (arrival.bracket?, departure.bracket?);
        let derivative = unknowns.meeting_derivative(legs);
        let neck_side = legs.phase_side();
        let section_columns = start_of(legs.phase_side().other());
        let (mut defect, mut jacobian) = (Defect::zeros(), Jacobian::zeros());

        let mut bound = 0.0_f64;
        let mut is_true_border = true;
        for (side, distance, bracket) in
            [(Side::Departure, departure, departure_bracket), (Side::Arrival, arrival, arrival_bracket)]
        {
            let row = side as usize;
            defect[row] = -bracket.middle();
            let gradient = side.inward(&distance.normal).tr_mul(&derivative);
            jacobian.fixed_view_mut::<1, 5>(row, section_columns).copy_from(&gradient);
            bound = bound.max(bracket.bound());
            is_true_border &=
                distance.outlasts_growth || bracket.bound() * distance.growth >= LEAST_SEPARATION;
        }

        let (momentum_defect, momentum_gradient) = unknowns.momentum_equation(legs, &derivative);
        defect[MOMENTUM_ROW] = momentum_defect;
        jacobian.fixed_view_mut::<1, 5>(MOMENTUM_ROW, section_columns).tr_copy_from(&momentum_gradient);

        let in_neck = &[departure, arrival][neck_side as usize].in_neck;
        let columns = [0, 1, 2, 3, 4].map(|i| {
            let change = neck_side.inward(&derivative.column(i).into());
            self.coordinates.matrix * carried(legs, in_neck, &change) * TIE_WEIGHT
        });
        let ties = Matrix5::from_columns(&columns);
        jacobian.fixed_view_mut::<5, 5>(TIE_ROWS, section_columns).copy_from(&ties);
        jacobian.fixed_view_mut::<5, 5>(TIE_ROWS, start_of(neck_side)).fill_diagonal(-TIE_WEIGHT);
        let untied = self.coordinates.of(&in_neck.state) - unknowns.in_neck;
        defect.fixed_rows_mut::<5>(TIE_ROWS).copy_from(&(untied * TIE_WEIGHT));

        let residual = defect.amax().max(bound) * legs.defect_weight;
        Ok(Evaluation {
            defect: defect * legs.defect_weight,
            residual,
            jacobian: Some(jacobian * legs.defect_weight),
            last_crossing: unknowns.meeting(legs),
            measures: (residual <= TOLERANCE && !is_true_border).then_some(Err(Failure::FalseBorder)),
        })
    }

    /// Times and measures the iterates that are connections.
    fn measure(
        &self,
        distances: &[Batch<BorderDistance>; 2],
        known_times: &[Option<[f64; 2]>],
        evaluations: &mut [Result<Evaluation, Failure>],
    ) {
        let is_connection = |one: &Evaluation| one.residual <= TOLERANCE && one.measures.is_none();
        let done: Batch<usize> =
            (0..evaluations.len()).filter(|&i| evaluations[i].as_ref().is_ok_and(is_connection)).collect();
        let [leaving, arriving] = Side::BOTH.map(|side| {
            let legs: Batch<BorderDistance> = done.iter().map(|&i| distances[side as usize][i]).collect();
            let known = |&i: &usize| Some((*known_times.get(i)?)?[side as usize].abs());
            fly_to_fibers(self.neck(side), &legs, done.iter().map(known).collect())
        });
        for ((&i, leaves), arrives) in done.iter().zip(&leaving).zip(&arriving) {
            match (&mut evaluations[i], leaves, arrives) {
                (Ok(evaluation), Some(leaves), Some(arrives)) => {
                    let times = [leaves.end_time, -arrives.end_time];
                    evaluation.measures = Some(Ok(Measures::of_legs(times, leaves, arrives)))
                }
                (evaluation, ..) => *evaluation = Err(Failure::NoFiber),
            }
        }
    }

    /// For up to a batch of connections, the state of the orbit that one side's leg shadows when it reaches its fiber,
    /// with time running into the neck.
    fn orbits_at_fibers(&self, legs: &Legs, side: Side, of: &[Solution]) -> Batch<State> {
        let distances =
            distances(legs, self.neck(side), side, &meetings(legs, of), TOLERANCE / legs.defect_weight);
        let fibers = fiber_times(self.neck(side), &distances);
        fibers.iter().zip(&distances).map(|(fiber, leg)| fiber.map_or(leg.line.state, |on| on.base)).collect()
    }
}

/// Where the legs of up to a batch of connections meet.
fn meetings(legs: &Legs, of: &[Solution]) -> Batch<State> {
    of.iter().map(|one| FateUnknowns::of(legs, &one.unknowns).meeting(legs)).collect()
}

/// Moves each evaluation's state from where the legs meet to the connection's last crossing.
fn fly_to_last_crossings(legs: &Legs, evaluations: &mut [Result<Evaluation, Failure>]) {
    let onward = legs.crossings_of(Side::Arrival) - 1;
    if onward == 0 {
        return;
    }
    let flight =
        |one: &Evaluation| Flight::to_crossing(one.last_crossing, onward, -legs.time_limit(Side::Arrival));
    let mut flights: Batch<Flight> = evaluations.iter().flatten().map(flight).collect();
    legs.inner_flow().fly(&mut flights, Tangents::None);
    for (evaluation, flight) in evaluations.iter_mut().flatten().zip(flights) {
        evaluation.last_crossing = flight.state;
    }
}

impl Formulation for FateEnds {
    fn tuning(&self) -> Tuning {
        TUNING
    }

    /// The derivatives come with the distances, so they are always given.
    fn evaluate(&self, legs: &Legs, at: &[Unknowns], want: Want) -> Batch<Result<Evaluation, Failure>> {
        let at: Batch<FateUnknowns> = at.iter().map(|unknowns| FateUnknowns::of(legs, unknowns)).collect();
        let meetings: Batch<State> = at.iter().map(|unknowns| unknowns.meeting(legs)).collect();
        let target = want.target / legs.defect_weight;
        let distances = Side::BOTH.map(|side| distances(legs, self.neck(side), side, &meetings, target));
        let equations = |i: usize| self.equations(legs, &at[i], [&distances[0][i], &distances[1][i]]);
        let mut evaluations: Batch<_> = (0..at.len()).map(equations).collect();
        self.measure(&distances, want.times, &mut evaluations);
        fly_to_last_crossings(legs, &mut evaluations);
        evaluations
    }

    fn is_in_range(&self, _: &Legs, unknowns: &Unknowns) -> bool {
        unknowns.amax() <= LARGEST_UNKNOWN
    }

    fn in_plane(self: Arc<Self>) -> Arc<dyn Formulation> {
        self
    }

    fn truncated(self: Arc<Self>, _: usize) -> Arc<dyn Formulation> {
        self
    }

    fn planar_fibers(&self, side: Side, phases: &[f64]) -> Vec<Option<State>> {
        let shares: Batch<f64> = phases.iter().map(|phase| phase / TAU).collect();
        let directions = self.neck(side).planar_directions(&shares).into_iter();
        let offset = self.outward * LINEAR_OFFSET;
        directions.map(|(state, along)| Some(side.branch().state(&(state + along * offset)))).collect()
    }

    fn planar_unknowns(&self, legs: &Legs, side: Side, hit: &TubeHit) -> Option<Half> {
        Some(self.unknowns_at(legs, &[hit.state])[0].half(legs, side))
    }

    fn recover(&self, legs: &Legs, saved: &[SavedEnds]) -> Batch<Option<Guess>> {
        // From the last crossing back to the one where the legs meet.
        let back = legs.crossings_of(Side::Arrival) - 1;
        let limit = if back > 0 { legs.time_limit(Side::Arrival) } else { 0.0 };
        let mut flights: Batch<Flight> =
            saved.iter().map(|one| Flight::to_crossing(one.last_crossing, back, limit)).collect();
        for flight in &mut flights {
            flight.state[legs.flow.section_axis] = 0.0;
        }
        legs.inner_flow().fly(&mut flights, Tangents::None);
        let meetings: Batch<State> = flights.iter().map(|flight| flight.state).collect();
        self.guesses_at(legs, &meetings).into_iter().map(Some).collect()
    }

    fn guesses_along(&self, legs: &Legs, courses: &[&Course]) -> Batch<Guess> {
        let mut meetings: Batch<State> = courses.iter().map(|one| one.state_at(one.meeting(legs))).collect();
        for state in &mut meetings {
            state[legs.flow.section_axis] = 0.0;
        }
        self.guesses_at(legs, &meetings)
    }

    fn leg_flights(&self, legs: &Legs, side: Side, of: &[Solution]) -> Batch<Flight> {
        let flight = |(one, meeting): (&Solution, State)| {
            Flight::between(meeting, [one.times[0], one.time_on_fiber(side)])
        };
        of.iter().zip(meetings(legs, of)).map(flight).collect()
    }

    fn coordinates(&self, _: Side, _: &Unknowns) -> Option<Coordinates> {
        None
    }

    fn drawn_coordinates(&self, legs: &Legs, side: Side, of: &[Solution]) -> Batch<Coordinates> {
        let mut flights = self.leg_flights(legs, side, of);
        legs.inner_flow().fly(&mut flights, Tangents::None);
        flights.iter().map(|flight| self.neck(side).center_coordinates(&flight.state)).collect()
    }

    /// A departure's is flown backward, which keeps its torus.
    fn bases(&self, legs: &Legs, side: Side, of: &[Solution], care: Care) -> Batch<State> {
        let approaches = approaches(legs, self.neck(side), side, &meetings(legs, of), false);
        let leg =
            |(one, start): (&Solution, &Flight)| (start.state, one.times[side as usize].abs() - start.time);
        let starts: Batch<(State, f64)> = of.iter().zip(&approaches).map(leg).collect();
        match care {
            Care::Quick => shadow::nearest_to_orbits(self.neck(side), crossings_left(legs, side), &starts),
            Care::Exact => shadow::settled_on_orbits(self.neck(side), &starts),
        }
    }

    fn end_orbit(&self, legs: &Legs, side: Side, of: &Solution, duration: f64) -> Vec<(f64, State)> {
        let orbit = self.neck(side).orbit(self.orbits_at_fibers(legs, side, &[*of])[0], duration);
        let inward = -side.branch().outward();
        orbit.into_iter().map(|(time, state)| (inward * time, side.inward(&state))).collect()
    }
}
