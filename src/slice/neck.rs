//! A center manifold without series: the border between the trajectories that pass through a neck and those that
//! turn back.
//!
//! Everything here runs forward in time, where that border is the center-stable manifold. Time reversal makes it
//! the center-unstable one.

use super::Periodic;
use crate::flow::{Flight, Flow, Outcome, Step, Tangents};
use crate::model::{Eigenbasis, Field, Point, State, from_velocities, to_velocities};
use crate::progress::BATCH;
use arrayvec::ArrayVec;

/// A trajectory has passed once it is this many times the point's distance from the small body.
const EXIT: f64 = 2.2;
/// The planar Lyapunov orbit, the widest of a neck, may reach this share of the way to the exit. A wider one could
/// not be told from a trajectory that passes.
const WIDEST: f64 = 0.8;
/// The share of the linear unstable coordinate that the true unstable direction must keep, all around that orbit.
const LEAST_ALIGNMENT: f64 = 0.02;
/// Rounding alone drives a trajectory out of a neck sooner than this.
const LONGEST_STAY: f64 = 60.0;
/// A border is sought up to this far from a state, in steps that grow by this factor.
const FARTHEST: f64 = 0.1;
const WIDENING: f64 = 4.0;
/// An orbit is put back on the border each time that its distance may have grown this much.
const GROWTH_PER_HOP: f64 = 1000.0;

#[derive(Debug, Clone)]
pub(crate) struct Neck {
    pub point: Point,
    pub basis: Eigenbasis,
    pub lyapunov: Periodic,
    /// It stops trajectories at the exit.
    pub flow: Flow,
}

/// A line of states that crosses the border.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Nudge {
    pub state: State,
    /// Toward those that pass.
    pub direction: State,
    /// The crossings of the section that lie before the neck.
    pub crossings: u32,
    /// About how many times `direction` the border is away.
    pub reach: f64,
    /// Whether `state` itself passes, if that is known.
    pub passes: Option<bool>,
    /// If given, the line is bent to keep this energy. Beside the small body a straight one leaves it at once.
    pub energy: Option<f64>,
}

impl Nudge {
    fn at(&self, multiple: f64, field: &Field) -> State {
        let state = self.state + self.direction * multiple;
        let Some(energy) = self.energy else { return state };
        let mut moving = to_velocities(&state);
        let speed = (2.0 * (energy + field.potential(&state.xyz()))).sqrt();
        moving.fixed_rows_mut::<3>(3).set_magnitude(speed);
        from_velocities(&moving)
    }
}

/// Two multiples of a nudge's direction: one that turns back, and a larger one that passes.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Straddle([f64; 2]);

impl Straddle {
    pub fn middle(self) -> f64 {
        0.5 * (self.0[0] + self.0[1])
    }

    pub fn width(self) -> f64 {
        self.0[1] - self.0[0]
    }

    /// The border is no farther than this.
    pub fn bound(self) -> f64 {
        self.0[0].abs().max(self.0[1].abs())
    }

    /// The multiple to try next: farther out while one side is unknown, and then halfway.
    fn next(self, reach: f64) -> f64 {
        match self.0.map(f64::is_finite) {
            [false, false] => 0.0,
            [true, false] => reach.max(WIDENING * self.0[0]),
            [false, true] => (-reach).min(WIDENING * self.0[1]),
            [true, true] => self.middle(),
        }
    }
}

impl Neck {
    /// The neck at an energy above the point's own. Where its orbits have outgrown it, the error is the highest
    /// energy found at which they have not.
    pub fn new(field: Field, point: Point, energy: f64, keep_out: f64) -> Result<Self, f64> {
        let basis = Eigenbasis::new(&field, point);
        let flow = Flow { escape_radius: EXIT * basis.origin.x.abs(), ..Flow::new(field, keep_out) };
        let with = |lyapunov| Self { point, basis: basis.clone(), lyapunov, flow };
        Periodic::planar(&field, &basis, energy, |&orbit| with(orbit).is_sound()).map(with)
    }

    /// The highest energy at which both necks can be used.
    pub fn ceiling(field: Field) -> f64 {
        let top = |point| Self::new(field, point, f64::MAX, 0.0).err().unwrap_or(f64::MAX);
        let (first, second) = rayon::join(|| top(Point::L1), || top(Point::L2));
        first.min(second)
    }

    /// Whether the planar orbit keeps clear of the section and the exit, and the linear unstable coordinate still
    /// measures the distance along its fibers. Fates are steered by that coordinate, and s₅ is defined by it.
    fn is_sound(&self) -> bool {
        const PHASES: usize = 32;
        let mut flight = [Flight::to_crossing(self.lyapunov.state, 1, self.lyapunov.period)];
        Flow { escape_radius: WIDEST * self.flow.escape_radius, keep_out: 0.0, ..self.flow }
            .fly(&mut flight, Tangents::None);
        let least = LEAST_ALIGNMENT * self.outward(&self.nudge(State::zeros(), 0.0).direction.normalize());
        let fibers =
            self.planar_directions(&std::array::from_fn::<_, PHASES, _>(|i| i as f64 / PHASES as f64));
        flight[0].outcome == Outcome::Elapsed && fibers.iter().all(|(_, along)| self.outward(along) > least)
    }

    /// A state's linear unstable coordinate, signed so that it grows toward the exit.
    pub fn outward(&self, change: &State) -> f64 {
        self.point.side() * self.basis.inverse.row(4).tr_dot(change)
    }

    /// A nudge along the linear unstable direction, for a state that is in the neck.
    pub fn nudge(&self, state: State, reach: f64) -> Nudge {
        let direction = self.basis.vectors.column(4) * self.point.side();
        Nudge { state, direction, crossings: 0, reach, passes: None, energy: None }
    }

    /// A flight that ends when its fate is known.
    pub fn trial(state: State, crossings: u32) -> Flight {
        Flight::to_crossing(state, crossings + 1, LONGEST_STAY)
    }

    pub fn has_passed(&self, trial: &Flight) -> bool {
        trial.outcome == Outcome::Escape
            && trial.final_crossing == Some(trial.crossings + 1)
            && trial.state.x * self.point.side() > 0.0
    }

    /// Bisects along up to [`BATCH`] lines until each straddle `is_narrow`. `None` where all nearby share one fate.
    pub fn straddles(
        &self,
        nudges: &[Nudge],
        is_narrow: impl Fn(Straddle) -> bool,
    ) -> ArrayVec<Option<Straddle>, BATCH> {
        let start = |nudge: &Nudge| {
            let mut sides = [f64::NEG_INFINITY, f64::INFINITY];
            nudge.passes.into_iter().for_each(|passes| sides[usize::from(passes)] = 0.0);
            Some(Straddle(sides))
        };
        let mut straddles: ArrayVec<_, BATCH> = nudges.iter().map(start).collect();
        loop {
            let mut open: ArrayVec<(usize, f64), BATCH> = ArrayVec::new();
            for (i, slot) in straddles.iter_mut().enumerate() {
                let Some(straddle) = slot.filter(|&found| !(found.width().is_finite() && is_narrow(found)))
                else {
                    continue;
                };
                match straddle.next(nudges[i].reach) {
                    multiple if multiple.abs() <= FARTHEST && !straddle.0.contains(&multiple) => {
                        open.push((i, multiple))
                    }
                    _ => *slot = None,
                }
            }
            if open.is_empty() {
                return straddles;
            }
            let trial = |&(i, multiple): &(usize, f64)| {
                Self::trial(nudges[i].at(multiple, &self.flow.field), nudges[i].crossings)
            };
            let mut trials: ArrayVec<Flight, BATCH> = open.iter().map(trial).collect();
            self.flow.fly(&mut trials, Tangents::None);
            for (&(i, multiple), trial) in open.iter().zip(&trials) {
                straddles[i]
                    .iter_mut()
                    .for_each(|sides| sides.0[usize::from(self.has_passed(trial))] = multiple);
            }
        }
    }

    /// Follows up to [`BATCH`] orbits from states near the border, with jumps of about `jump` that keep them on it.
    /// `visit` gets each step with the index of its orbit, and says whether to go on. An orbit that loses the border
    /// ends early too.
    pub fn follow(
        &self,
        starts: &[State],
        duration: f64,
        jump: f64,
        visit: &mut dyn FnMut(usize, &Step) -> bool,
    ) {
        let hops = (duration * self.basis.exponent / GROWTH_PER_HOP.ln()).ceil();
        let mut orbits: ArrayVec<(usize, Flight), BATCH> =
            starts.iter().map(|&state| Flight::new(state, 0.0)).enumerate().collect();
        for hop in 1..=hops as usize {
            let nudges: ArrayVec<Nudge, BATCH> =
                orbits.iter().map(|(_, flight)| self.nudge(flight.state, 0.5 * jump)).collect();
            let straddles = self.straddles(&nudges, |straddle| straddle.width() <= jump / GROWTH_PER_HOP);
            let (mut indices, mut flights) = (ArrayVec::<usize, BATCH>::new(), ArrayVec::<_, BATCH>::new());
            for ((&(index, flight), nudge), straddle) in orbits.iter().zip(&nudges).zip(straddles) {
                let Some(straddle) = straddle else { continue };
                let state = nudge.state + nudge.direction * straddle.middle();
                indices.push(index);
                flights.push(Flight { state, end_time: duration * hop as f64 / hops, ..flight });
            }
            let mut goes_on = [true; BATCH];
            self.flow
                .fly_observed(&mut flights, &mut |i, step| goes_on[indices[i]] = visit(indices[i], step));
            orbits = indices.into_iter().zip(flights).filter(|&(index, _)| goes_on[index]).collect();
        }
    }

    /// The planar orbit at up to [`BATCH`] shares of its period, and the direction of its unstable fiber there, toward
    /// the exit. That is the monodromy's leading eigenvector, found by flying round twice.
    pub fn planar_directions(&self, shares: &[f64]) -> ArrayVec<(State, State), BATCH> {
        let Periodic { state, period, .. } = self.lyapunov;
        let flow = Flow { keep_out: 0.0, ..self.flow };
        let mut around = Flight::new(state, period);
        around.tangents[0] = self.nudge(state, 0.0).direction;
        for _ in 0..2 {
            let mut flight = [around];
            flow.fly(&mut flight, Tangents::Exact(1));
            around.tangents[0] = flight[0].tangents[0].normalize();
        }
        let mut flights: ArrayVec<Flight, BATCH> = shares.iter().map(|_| around).collect();
        flights.iter_mut().zip(shares).for_each(|(flight, share)| flight.end_time = share * period);
        flow.fly(&mut flights, Tangents::Rough(1));
        flights.iter().map(|flight| (flight.state, flight.tangents[0].normalize())).collect()
    }
}
