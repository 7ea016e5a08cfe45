//! A stay between two legs: from where one arrives, along the stop's orbit, until the place comes round from which the next leaves.

use crate::flow::{Flight, Flow};
use crate::itinerary::listed_states;
use crate::model::{Scales, State, System};
use crate::orbit::{Parking, Ray};
use crate::transfer::End;
use std::f64::consts::TAU;

/// On a torus both angles must come round, which they never quite do. The craft waits up to so many turns more than it must, and takes
/// one more if that brings it so many radians nearer.
const MOST_WAITED: usize = 30;
const RADIANS_PER_TURN: f64 = 0.012;
/// A parking orbit's plane stands still while the bodies turn, so it comes round within one turn of theirs. The craft waits for that, for
/// up to so many turns of its own. A unit of time more is worth this much, as a share of the orbit's scales.
const MOST_PARKED_TURNS: f64 = 500.0;
const MISS_PER_TIME: f64 = 0.01;
/// The next leg's first burn can take up a miss of this share.
const LARGEST_MISS: f64 = 0.15;
/// A place is first sought among so many along a turn, and on a torus so many across it.
const PLACES_ALONG: usize = 256;
const PLACES_ACROSS: usize = 24;

/// Times from 0 and local states, which end about where the next leg begins. `None` if on a parking orbit the craft never comes near there.
pub(super) fn between(
    system: &System,
    end: &End,
    [arrival, departure]: [State; 2],
    turns: usize,
) -> Option<Vec<(f64, State)>> {
    if let Some(parking) = end.parking() {
        return parked(system, parking, [arrival, departure], turns);
    }
    let (from, to) = (nearest_place(system, end, &arrival), nearest_place(system, end, &departure));
    let period = end.period();
    let duration = |more: usize| (to.phase - from.phase).rem_euclid(period) + (turns + more) as f64 * period;
    let penalty = |more: usize| {
        end.apart(from.later(duration(more)), to) * TAU / period + RADIANS_PER_TURN * more as f64
    };
    let more = (0..=MOST_WAITED).min_by(|&a, &b| penalty(a).total_cmp(&penalty(b)))?;
    Some(listed_states(system, [0.0, duration(more)], |time| end.state_at(from.later(time))))
}

/// Times from 0 and local states along one turn, which begins and ends beside a state.
pub(super) fn one_turn(system: &System, end: &End, beside: &State, is_before: bool) -> Vec<(f64, State)> {
    let first = nearest_place(system, end, beside).later(if is_before { -end.period() } else { 0.0 });
    listed_states(system, [0.0, end.period()], |time| end.state_at(first.later(time)))
}

fn distance_from(system: &System, state: &State) -> impl Fn(&State) -> f64 {
    let (state, scales) = (*state, Scales::at(&system.field(), state).of_state());
    move |other| (other - state).component_div(&scales).norm()
}

fn nearest_place(system: &System, end: &End, state: &State) -> Ray {
    let distance = distance_from(system, state);
    let nearest = |places: &mut dyn Iterator<Item = Ray>| {
        let measured = places.map(|place| (distance(&end.state_at(place)), place));
        measured.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(Ray::on_orbit(0.0), |(_, place)| place)
    };
    let (along, across) = if end.is_torus() { (PLACES_ALONG / 4, PLACES_ACROSS) } else { (PLACES_ALONG, 1) };
    let mut steps = [end.period() / along as f64, TAU / across as f64];
    let shifted = |place: Ray, [i, j]: [f64; 2], steps: [f64; 2]| Ray {
        side: 0.0,
        phase: place.phase + i * steps[0],
        across: place.across + j * steps[1],
    };
    let grid = (0..along * across).map(|index| [(index % along) as f64, (index / along) as f64]);
    let mut best = nearest(&mut grid.map(|shift| shifted(Ray::on_orbit(0.0), shift, steps)));
    // Ever finer grids around the best so far.
    for _ in 0..40 {
        let around = (0..9).map(|index| [f64::from(index % 3 - 1), f64::from(index / 3 - 1)]);
        best = nearest(&mut around.map(|shift| shifted(best, shift, steps)));
        steps = steps.map(|step| 0.75 * step);
    }
    best
}

fn parked(
    system: &System,
    parking: &Parking,
    [arrival, departure]: [State; 2],
    turns: usize,
) -> Option<Vec<(f64, State)>> {
    let period = parking.period();
    let shortest = (turns as f64).max(0.1) * period;
    let longest = shortest + (TAU + 2.0 * period).min(MOST_PARKED_TURNS * period);
    let flight = Flight { is_watched: false, ..Flight::new(arrival, longest) };
    let flown = Flow::unbounded(system.field(), 0.0).fly_dense(&mut [flight]).remove(0);
    let distance = distance_from(system, &departure);
    // From each quarter of a turn, the craft goes to where it is abreast of the departure.
    let abreast = |time: f64| {
        let own = parking.body.sees(&flown.state_at(time));
        let ahead = (parking.body.sees(&departure).position - own.position).dot(&own.velocity);
        (time + ahead / own.velocity.norm_squared()).clamp(shortest, longest)
    };
    let quarters = (0..).map(|index| shortest + 0.25 * period * f64::from(index));
    let times = quarters
        .take_while(|&time| Some(time) < flown.end_time())
        .map(|time| abreast(abreast(abreast(time))));
    let misses = times.map(|time| (distance(&flown.state_at(time)), time));
    let penalty = |(miss, time): &(f64, f64)| miss + MISS_PER_TIME * time;
    let (miss, duration) = misses.min_by(|a, b| penalty(a).total_cmp(&penalty(b)))?;
    (miss < LARGEST_MISS).then(|| listed_states(system, [0.0, duration], |time| flown.state_at(time)))
}
