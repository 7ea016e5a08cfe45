//! The stepping loop: all lanes step together, and each is then looked after alone.
//!
//! Flights go in and are changed in place. Each round gives every empty SIMD lane a waiting flight, computes the
//! Taylor series of all lanes, chooses each lane's step, and looks inside it for crossings and extrema. A flight
//! ends when its time is up, at its final crossing, inside a keep-out sphere, or outside its region.

use super::events::{self, StepPolynomial};
use super::taylor::{Jet, ORDER, Terms, step_size, value_and_rate};
use super::variational::TangentJets;
use super::{Flight, Flow, Outcome, Step, Tangents};
use crate::model::{State, Via, from_velocities, to_velocities};
use crate::series::lanes::{Lanes, MAX_LANES, dispatch};
use pulp::{Simd, WithSimd};
use std::collections::VecDeque;

/// Nothing flies closer than this to the small body's center, whatever the keep-out sphere: steps shrink
/// without bound toward a collision. It is a round value, 400 m in the Earth–Moon system and so deep inside the body.
const SINGULARITY: f64 = 1e-6;

/// Receives each step with the index of its flight.
type Observer<'a> = Option<&'a mut dyn FnMut(usize, &Step)>;
/// Receives each flight at its end with its index, and says whether it is to be flown again.
type Again<'a> = Option<&'a mut dyn FnMut(usize, &mut Flight) -> bool>;

impl Flow {
    /// Flies each flight to its end. Its result does not depend on the others, to the last bit.
    pub fn fly(&self, flights: &mut [Flight], tangents: Tangents) {
        if !flights.is_empty() {
            dispatch(Run { flow: self, flights, tangents, observer: None, again: None });
        }
    }

    /// One flight at its end.
    pub fn flown(&self, mut flight: Flight, tangents: Tangents) -> Flight {
        self.fly(std::slice::from_mut(&mut flight), tangents);
        flight
    }

    /// Flies each flight to its end with dense output: `observer` gets every step, with the index of its flight.
    pub fn fly_observed(&self, flights: &mut [Flight], observer: &mut dyn FnMut(usize, &Step)) {
        dispatch(Run {
            flow: self,
            flights,
            tangents: Tangents::None,
            observer: Some(observer),
            again: None,
        });
    }

    /// Flies each flight again and again. `again` gets it at its end, with its index, and returns whether it has made a new start
    /// of it. No flight waits for another, so the lanes stay full.
    pub fn fly_repeatedly(&self, flights: &mut [Flight], again: &mut dyn FnMut(usize, &mut Flight) -> bool) {
        dispatch(Run { flow: self, flights, tangents: Tangents::None, observer: None, again: Some(again) });
    }
}

struct Run<'a, 'o> {
    flow: &'a Flow,
    flights: &'a mut [Flight],
    tangents: Tangents,
    observer: Observer<'o>,
    again: Again<'o>,
}

/// What a lane is flying.
#[derive(Clone, Copy)]
struct LaneFlight {
    flight: usize,
    is_above_section: bool,
    /// The least squared distance from the small body so far.
    min_square: f64,
    /// Set when the step under way is the flight's last.
    outcome: Option<Outcome>,
}

/// Position and velocity, by axis.
type Motion<S> = [[Lanes<S>; 2]; 3];

impl WithSimd for Run<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) {
        let zero = Lanes::splat(simd, 0.0);
        let mut jet = Jet::new(zero);
        let mut tangents = TangentJets::new(zero, self.tangents);
        let mut in_lanes = [None; MAX_LANES];
        let in_lanes = &mut in_lanes[..Lanes::<S>::COUNT];
        let mut waiting = 0..self.flights.len();
        let mut returning = VecDeque::new();
        // An empty lane takes steps of length zero from a harmless place.
        jet.position[1][0] = zero + 1.0;
        loop {
            for (lane, in_lane) in in_lanes.iter_mut().enumerate() {
                if in_lane.is_none()
                    && let Some(index) = waiting.next().or_else(|| returning.pop_front())
                {
                    *in_lane = Some(self.load_flight(index, lane, &mut jet, &mut tangents));
                }
            }
            if in_lanes.iter().all(Option::is_none) {
                return;
            }

            jet.expand(&self.flow.field);
            let mut step = self.choose_steps(&jet, in_lanes);
            let mut end = motion_at(&jet, step);
            if self.cross_section(&jet, &end, &mut step, in_lanes) {
                end = motion_at(&jet, step);
            }
            tangents.advance(&self.flow.field, &jet, step);
            self.record_step(&jet, &end, step, in_lanes);
            if !self.flow.via.is_near() {
                self.keep_to_region(&jet, &end, step, in_lanes);
            }
            for (terms, [position, velocity]) in jet.position.iter_mut().zip(end) {
                terms[0] = position;
                terms[1] = velocity;
            }

            for (lane, in_lane) in in_lanes.iter_mut().enumerate() {
                if let Some(LaneFlight { flight, min_square, outcome: Some(outcome), .. }) = *in_lane {
                    self.finish_flight(flight, outcome, min_square, lane, &jet, &tangents);
                    *in_lane = None;
                    if let Some(again) = &mut self.again
                        && again(flight, &mut self.flights[flight])
                    {
                        returning.push_back(flight);
                    }
                }
            }
        }
    }
}

impl Run<'_, '_> {
    /// Puts a waiting flight in an empty lane.
    #[inline(always)]
    fn load_flight<S: Simd>(
        &mut self,
        index: usize,
        lane: usize,
        jet: &mut Jet<S>,
        tangents: &mut TangentJets<S>,
    ) -> LaneFlight {
        let flight = &mut self.flights[index];
        write_lane(&mut jet.position, lane, &flight.state);
        for (series, tangent) in tangents.series[..tangents.count].iter_mut().zip(&flight.tangents) {
            write_lane(series, lane, tangent);
        }
        flight.max_z = flight.max_z.max(flight.state.z.abs());
        let axis = self.flow.section_axis;
        let height = flight.state[axis];
        let climb = to_velocities(&flight.state)[axis + 3] * (flight.end_time - flight.time);
        LaneFlight {
            flight: index,
            is_above_section: if height == 0.0 { climb > 0.0 } else { height > 0.0 },
            min_square: flight.min_distance.powi(2).min(flight.state.xyz().norm_squared()),
            outcome: None,
        }
    }

    /// Writes a lane's end back to its flight.
    #[inline(always)]
    fn finish_flight<S: Simd>(
        &mut self,
        index: usize,
        outcome: Outcome,
        min_square: f64,
        lane: usize,
        jet: &Jet<S>,
        tangents: &TangentJets<S>,
    ) {
        let flight = &mut self.flights[index];
        flight.outcome = outcome;
        flight.min_distance = min_square.sqrt();
        flight.state = read_lane(&jet.position, lane);
        for (series, tangent) in tangents.series[..tangents.count].iter().zip(&mut flight.tangents) {
            *tangent = read_lane(series, lane);
        }
        match outcome {
            Outcome::Section => flight.state[self.flow.section_axis] = 0.0,
            Outcome::Elapsed => flight.time = flight.end_time,
            Outcome::Collision | Outcome::Escape => {}
        }
    }

    #[inline(always)]
    fn choose_steps<S: Simd>(&self, jet: &Jet<S>, in_lanes: &mut [Option<LaneFlight>]) -> Lanes<S> {
        let [first, second] = jet.last_terms();
        let mut steps = first.constant(0.0);
        for (lane, in_lane) in in_lanes.iter_mut().enumerate() {
            let Some(in_lane) = in_lane else { continue };
            let flight = &self.flights[in_lane.flight];
            let remaining = flight.end_time - flight.time;
            let longest = step_size([first.lane(lane), second.lane(lane)]) * flight.leeway.at(flight.time);
            if longest < remaining.abs() {
                steps.set_lane(lane, longest.copysign(remaining));
            } else {
                steps.set_lane(lane, remaining);
                in_lane.outcome = Some(Outcome::Elapsed);
            }
        }
        steps
    }

    /// Counts crossings, and cuts the step of each lane that makes its final one. True if any was cut.
    #[inline(always)]
    fn cross_section<S: Simd>(
        &mut self,
        jet: &Jet<S>,
        end: &Motion<S>,
        step: &mut Lanes<S>,
        in_lanes: &mut [Option<LaneFlight>],
    ) -> bool {
        let axis = self.flow.section_axis;
        let height = &jet.position[axis];
        let length = step.abs();
        let mut drift = height[ORDER].abs();
        for term in height[1..ORDER].iter().rev() {
            drift = term.abs().plus_product(drift, length);
        }
        // No lane can cross while this is positive. The thousandth to spare covers rounding.
        let clearance = height[0].abs() - drift * length * 1.001;

        let mut any_cut = false;
        for (lane, in_lane) in in_lanes.iter_mut().enumerate() {
            let Some(in_lane) = in_lane else { continue };
            let may_cross = clearance.lane(lane) < 0.0;
            if !may_cross {
                continue;
            }
            let flight = &mut self.flights[in_lane.flight];
            let length = step.lane(lane);
            let sides = [in_lane.is_above_section, end[axis][0].lane(lane) > 0.0];
            in_lane.is_above_section = sides[1];
            if !self.flow.has_section_at(0.5 * (jet.position[0][0].lane(lane) + end[0][0].lane(lane))) {
                continue;
            }
            let found = events::crossings(&over_step(height, lane, length), sides, flight);
            flight.crossings += found.count;
            if let Some(fraction) = found.first {
                flight.first_crossing = dense_step(jet, lane, 0.0, length).state_at(fraction * length);
                flight.first_crossing[axis] = 0.0;
            }
            if let Some(fraction) = found.last {
                step.set_lane(lane, fraction * length);
                in_lane.outcome = Some(Outcome::Section);
                any_cut = true;
            }
        }
        any_cut
    }

    /// Updates each flight's time and extrema, and ends those that collide or escape.
    #[inline(always)]
    fn record_step<S: Simd>(
        &mut self,
        jet: &Jet<S>,
        end: &Motion<S>,
        step: Lanes<S>,
        in_lanes: &mut [Option<LaneFlight>],
    ) {
        let [[x, vx], [y, vy], [z, vz]] = *end;
        let (squares, heights) = (&jet.squared_distance[0], &jet.position[2]);
        let end_square = (x * x).plus_product(y, y).plus_product(z, z);
        // A turning point lies in the step where a slope changes sign. It can only beat the record so far
        // if the first slope, kept up for twice the step, would.
        let distance_turns = squares[1] * (x * vx).plus_product(y, vy).plus_product(z, vz);
        let lowest_square = squares[0].plus_multiple(squares[1] * step, 2.0);
        let height_turns = heights[1] * vz;
        let highest = heights[0].plus_multiple(heights[1] * step, 2.0).abs();
        let keep_out = self.flow.keep_out.max(SINGULARITY).powi(2);
        let escape = self.flow.escape_radius.powi(2);
        let far_keep_out = self.flow.far_keep_out.powi(2);

        for (lane, in_lane) in in_lanes.iter_mut().enumerate() {
            let Some(in_lane) = in_lane else { continue };
            let flight = &mut self.flights[in_lane.flight];
            let length = step.lane(lane);
            if let Some(observer) = &mut self.observer {
                observer(in_lane.flight, &dense_step(jet, lane, flight.time, length));
            }
            flight.time += length;
            let record = if flight.is_watched { in_lane.min_square } else { keep_out };
            if distance_turns.lane(lane) < 0.0 && lowest_square.lane(lane) < record {
                in_lane.min_square =
                    in_lane.min_square.min(events::extremum(&over_step(squares, lane, length)));
            }
            if flight.is_watched && height_turns.lane(lane) < 0.0 && highest.lane(lane) > flight.max_z {
                flight.max_z = flight.max_z.max(events::extremum(&over_step(heights, lane, length)).abs());
            }
            let (square, height) = (end_square.lane(lane), z.lane(lane).abs());
            in_lane.min_square = if square < in_lane.min_square { square } else { in_lane.min_square };
            flight.max_z = if height > flight.max_z { height } else { flight.max_z };
            if in_lane.min_square < keep_out || jet.squared_distance[1][0].lane(lane) < far_keep_out {
                in_lane.outcome = Some(Outcome::Collision);
            } else if square > escape || square.is_nan() {
                in_lane.outcome = Some(Outcome::Escape);
            }
        }
    }

    /// Ends the flights around the large body that come too near it, or cross the small body's orbit.
    #[inline(always)]
    fn keep_to_region<S: Simd>(
        &self,
        jet: &Jet<S>,
        end: &Motion<S>,
        step: Lanes<S>,
        in_lanes: &mut [Option<LaneFlight>],
    ) {
        let Flow { field, via, far_keep_out, .. } = self.flow;
        let [[x, vx], [y, vy], [z, vz]] = *end;
        let squares = &jet.squared_distance[1];
        let x = x - field.far_x;
        let end_square = (x * x).plus_product(y, y).plus_product(z, z);
        let distance_turns = squares[1] * (x * vx).plus_product(y, vy).plus_product(z, vz);
        let lowest_square = squares[0].plus_multiple(squares[1] * step, 2.0);
        let keep_out = far_keep_out.max(SINGULARITY).powi(2);

        for (lane, in_lane) in in_lanes.iter_mut().enumerate() {
            let Some(in_lane) = in_lane else { continue };
            let dips_in = distance_turns.lane(lane) < 0.0
                && lowest_square.lane(lane) < keep_out
                && events::extremum(&over_step(squares, lane, step.lane(lane))) < keep_out;
            let is_inside_orbit = end_square.lane(lane) < field.far_x.powi(2);
            if dips_in || end_square.lane(lane) < keep_out {
                in_lane.outcome = Some(Outcome::Collision);
            } else if is_inside_orbit != (*via == Via::Interior) {
                in_lane.outcome = Some(Outcome::Escape);
            }
        }
    }
}

#[inline(always)]
fn motion_at<S: Simd>(jet: &Jet<S>, time: Lanes<S>) -> Motion<S> {
    let [x, y, z] = &jet.position;
    [value_and_rate(x, time), value_and_rate(y, time), value_and_rate(z, time)]
}

/// Puts a state in a lane, as the first two terms of each axis's series: position and velocity.
fn write_lane<S: Simd>(series: &mut [Terms<S>; 3], lane: usize, state: &State) {
    let motion = to_velocities(state);
    for (axis, terms) in series.iter_mut().enumerate() {
        terms[0].set_lane(lane, motion[axis]);
        terms[1].set_lane(lane, motion[axis + 3]);
    }
}

fn read_lane<S: Simd>(series: &[Terms<S>; 3], lane: usize) -> State {
    let [x, y, z] = series.each_ref().map(|terms| terms[0].lane(lane));
    let [vx, vy, vz] = series.each_ref().map(|terms| terms[1].lane(lane));
    from_velocities(&State::new(x, y, z, vx, vy, vz))
}

/// One lane's series as a function of the fraction of the step.
fn over_step<S: Simd>(terms: &Terms<S>, lane: usize, length: f64) -> StepPolynomial {
    let mut power = 1.0;
    std::array::from_fn(|k| {
        let term = terms[k].lane(lane) * power;
        power *= length;
        term
    })
}

fn dense_step<S: Simd>(jet: &Jet<S>, lane: usize, start: f64, length: f64) -> Step {
    let position = jet.position.each_ref().map(|terms| std::array::from_fn(|k| terms[k].lane(lane)));
    Step { start, length, position }
}
