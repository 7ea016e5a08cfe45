//! Many flights away from one end, and how near each comes to a parking orbit at the other.
//!
//! A parking orbit is far too small a target for throws from both ends to meet. So all are thrown from the other end, and each pass of
//! the body is priced by what it would take to mend its angular momentum from afar. On the way to the large body, a flight may burn
//! once more at a close pass of the small one.

use super::chain::Node;
use super::local::{velocity_of, with_burn};
use super::precision::Precision;
use super::problem::Problem;
use super::throws::{DEEPEST, THROW_ERROR};
use crate::error::Result;
use crate::flow::{Flight, Leeway, Step};
use crate::model::{Body, Point, Relative, Scales, State};
use crate::orbit::{Parking, Ray};
use crate::progress::{Progress, Stage};
use arrayvec::ArrayVec;

/// A pass of the small body within this share of L1's distance is close enough for a burn there to pay.
const FLYBY_REACH: f64 = 0.3;
/// A flight that stays bound to a body is followed for so many turns around it.
const MOST_TURNS: f64 = 4.0;
/// A flight is flown down to this share of the least distance, so that even one that would crash has a periapsis to be judged by.
const LOWEST: f64 = 0.05;
/// The sine of the latitude at which a pass is aimed may be this much above that of the parking orbit's inclination.
const STEEPER: f64 = 0.1;
/// In radians around the parking orbit's body.
const LONGEST_STRIDE: f64 = 1.5;

/// A flight away from one end, in that end's direction of time.
#[derive(Clone)]
pub(super) struct Way {
    pub ray: Ray,
    /// How long it drifts along the tube. On the orbit itself that is 0.
    pub drift: f64,
    /// Each burn after that, with the coast that follows it.
    pub burns: ArrayVec<Node, 2>,
}

impl Way {
    pub fn cost(&self) -> f64 {
        self.burns.iter().filter_map(|node| node.burn).map(|burn| burn.norm()).sum()
    }

    pub fn duration(&self) -> f64 {
        self.drift + self.burns.iter().map(|node| node.duration).sum::<f64>()
    }

    /// With its last coast so much longer.
    pub fn longer(&self, time: f64) -> Self {
        let mut way = self.clone();
        *way.burns.last_mut().map_or(&mut way.drift, |node| &mut node.duration) += time;
        way
    }
}

/// A way, and the state at its end.
#[derive(Clone)]
pub(super) struct Underway {
    pub way: Way,
    pub state: State,
}

impl Underway {
    pub fn burning(&self, burn: nalgebra::Vector3<f64>) -> Self {
        let state = with_burn(&self.state, &burn);
        let mut way = self.way.clone();
        way.burns.push(Node { state, burn: Some(burn), duration: 0.0 });
        Self { way, state }
    }
}

/// A way that ends at a pass of the parking orbit's body, or at that orbit's own distance.
#[derive(Clone)]
pub(super) struct Approach {
    pub way: Way,
    /// Of its burns, with the one onto the parking orbit.
    pub cost: f64,
    /// About the speed that it would take to hit that.
    pub miss: f64,
    /// For a pass, how long before it the craft was farthest away, where that speed is least.
    pub fall_time: Option<f64>,
}

/// What some flights came by.
#[derive(Clone, Default)]
pub(super) struct Sightings {
    pub approaches: Vec<Approach>,
    /// Close passes of the small body, on the way to the large one.
    pub flybys: Vec<Underway>,
}

/// Flies each on until its whole way has taken `longest`.
pub(super) fn fly_on(
    problem: &Problem,
    parking: &Parking,
    starts: &[Underway],
    longest: f64,
    progress: &Progress,
) -> Result<Sightings> {
    let leeway = Leeway::new(THROW_ERROR, 0.0, 0.0);
    let flight = |start: &Underway| {
        let bound_coast = MOST_TURNS * problem.field.quickest_turn(&start.state);
        let coast = longest - start.way.duration();
        let coast = if start.way.burns.is_empty() { coast } else { coast.min(bound_coast) };
        Flight { leeway, ..Precision::Rough.flight(start.state, coast) }
    };
    let flyby_reach = FLYBY_REACH * problem.field.libration_x(Point::L1);
    let each = progress.map_batches(Stage::Propagate, starts, Sightings::default(), |batch, sightings| {
        let mut flights: Vec<Flight> = batch.iter().map(flight).collect();
        let mut lookouts: Vec<Lookout> =
            batch.iter().map(|start| Lookout::new(problem, parking, start, flyby_reach)).collect();
        problem.flow(LOWEST).fly_observed(&mut flights, &mut |index, step| lookouts[index].watch(step));
        for (sighting, lookout) in sightings.iter_mut().zip(lookouts) {
            *sighting = lookout.seen;
        }
    })?;
    let mut all = Sightings::default();
    for Sightings { approaches, flybys } in each {
        all.approaches.extend(approaches);
        all.flybys.extend(flybys);
    }
    Ok(all)
}

/// A piece of a step of the integrator, with the times and the states at its ends.
pub(super) struct Stride<'a> {
    step: &'a Step,
    pub times: [f64; 2],
    pub states: [State; 2],
}

/// A step in pieces that hold one pass at most. On a nearly circular orbit a single step may go all the way round.
pub(super) fn strides<'a>(step: &'a Step, body: &Body, start: State) -> impl Iterator<Item = Stride<'a>> {
    let own = body.sees(&start);
    let count = (step.length * own.velocity.norm() / own.position.norm() / LONGEST_STRIDE).ceil().max(1.0);
    (1..=count as usize).scan((step.start, start), move |last, index| {
        let time = step.start + step.length * index as f64 / count;
        let (earlier, before) = std::mem::replace(last, (time, step.state_at(time)));
        Some(Stride { step, times: [earlier, time], states: [before, last.1] })
    })
}

/// About the time and the state within a stride at which a measure changes its sign, by the rule of false position.
pub(super) fn sign_change(
    &Stride { step, times, ref states }: &Stride,
    measure: impl Fn(&State) -> f64,
) -> (f64, State) {
    let mut ends = [0, 1].map(|end| (times[end], measure(&states[end])));
    let mut found = (step.start, State::zeros());
    for _ in 0..3 {
        let [(early, first), (late, second)] = ends;
        let time = early + (late - early) * first / (first - second);
        found = (time, step.state_at(time));
        let value = measure(&found.1);
        ends[usize::from((value < 0.0) != (first < 0.0))] = (time, value);
    }
    found
}

/// By how much a pass's angular momentum differs from the nearest that would have its periapsis on the parking orbit.
pub(super) fn momentum_miss(parking: &Parking, pass: &Relative) -> nalgebra::Vector3<f64> {
    let momentum = pass.angular_momentum();
    momentum
        - parking.nearest_pole(&momentum) * (parking.radius * parking.body.speed_at(pass, parking.radius))
}

/// By how much a level burn at a distance changes that miss, for each unit of its size. It changes the momentum that is wanted too, which
/// counts just above the parking orbit.
pub(super) fn lever(parking: &Parking, distance: f64) -> f64 {
    distance - parking.radius.powi(2) / distance
}

/// A burn turns a flight's plane only about the line to the body, so that must be no steeper than the plane that is wanted.
fn can_aim_from(parking: &Parking, state: &State) -> bool {
    parking.inclination.is_none_or(|inclination| {
        state.z.abs() <= (inclination.sin() + STEEPER) * parking.body.distance(state)
    })
}

/// Follows one flight, step by step.
struct Lookout<'a> {
    problem: &'a Problem,
    parking: &'a Parking,
    start: &'a Underway,
    flyby_reach: f64,
    last: State,
    /// Since the last pass of either body, the greatest distance from the parking orbit's at which it could be aimed, and when that was.
    farthest: f64,
    farthest_time: f64,
    has_crashed: bool,
    seen: Sightings,
}

impl<'a> Lookout<'a> {
    fn new(problem: &'a Problem, parking: &'a Parking, start: &'a Underway, flyby_reach: f64) -> Self {
        Self {
            problem,
            parking,
            start,
            flyby_reach,
            last: start.state,
            farthest: if can_aim_from(parking, &start.state) {
                parking.body.distance(&start.state)
            } else {
                0.0
            },
            farthest_time: 0.0,
            has_crashed: false,
            seen: Sightings::default(),
        }
    }

    fn watch(&mut self, step: &Step) {
        if self.has_crashed {
            return;
        }
        for stride in strides(step, &self.parking.body, self.last) {
            if !self.has_crashed {
                self.watch_stride(&stride);
            }
        }
    }

    fn watch_stride(&mut self, stride: &Stride) {
        let ([_, end], [before, after]) = (stride.times, stride.states);
        self.last = after;
        let height = |state: &State| self.parking.body.distance(state) - self.parking.radius;
        if !self.parking.is_entry && height(&before) * height(&after) < 0.0 {
            self.see_crossing(sign_change(stride, height));
        }
        let field = &self.problem.field;
        for (body, keep_out) in
            [Body::small(field), Body::large(field)].into_iter().zip(&self.problem.keep_outs)
        {
            let climb = |state: &State| body.sees(state).climb();
            let climbs = [climb(&before), climb(&after)];
            let matters = || {
                body == self.parking.body
                    || body.distance(&after) < 2.0 * self.flyby_reach.max(keep_out.radius)
            };
            if climbs[0] < 0.0 && climbs[1] >= 0.0 && matters() {
                let (time, state) = sign_change(stride, climb);
                self.has_crashed = body.distance(&state) < DEEPEST * keep_out.radius;
                if body == self.parking.body {
                    self.see_pass(time, &state);
                } else if body.is_small() && body.distance(&state) < self.flyby_reach && !self.has_crashed {
                    self.seen.flybys.push(Underway { way: self.start.way.longer(time), state });
                    self.farthest = 0.0;
                }
            }
        }
        let (time, state) = match before.z * after.z < 0.0 && !can_aim_from(self.parking, &after) {
            true => sign_change(stride, |state| state.z),
            false => (end, after),
        };
        let distance = self.parking.body.distance(&state);
        if distance > self.farthest && can_aim_from(self.parking, &state) {
            (self.farthest, self.farthest_time) = (distance, time);
        }
    }

    fn see_pass(&mut self, time: f64, state: &State) {
        let parking = self.parking;
        let pass = parking.body.sees(state);
        let too_fast = parking.body.speed_at(&pass, parking.radius) - parking.speed();
        if too_fast > 0.0 && self.farthest > parking.radius {
            self.seen.approaches.push(Approach {
                way: self.start.way.longer(time),
                cost: self.start.way.cost() + if parking.is_entry { 0.0 } else { too_fast },
                miss: momentum_miss(parking, &pass).norm() / lever(parking, self.farthest),
                fall_time: Some(time - self.farthest_time),
            });
        }
        self.farthest = 0.0;
    }

    fn see_crossing(&mut self, (time, state): (f64, State)) {
        let on_orbit = self.parking.nearest(&state);
        self.seen.approaches.push(Approach {
            way: self.start.way.longer(time),
            cost: self.start.way.cost() + (velocity_of(&on_orbit) - velocity_of(&state)).norm(),
            miss: (on_orbit - state).xyz().norm() * Scales::at(&self.problem.field, &state).turning,
            fall_time: None,
        });
    }
}
