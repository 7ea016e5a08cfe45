//! A center manifold without series: the border between the trajectories that pass through a neck and those that
//! turn back.
//!
//! Everything here runs forward in time, where that border is the center-stable manifold. Time reversal makes it
//! the center-unstable one.

use super::births;
use super::bracket::{Bracket, SearchLine};
use super::closed::ClosedOrbit;
use super::continuation::Continuation;
use super::symmetric::SymmetricOrbit;
use crate::flow::{DenseFlight, Flight, Flow, Leeway, Outcome, Step, Tangents};
use crate::model::{Eigenbasis, Field, Point, State};
use crate::progress::Batch;
use crate::series::Coordinates;

/// A trajectory has passed once it is this many times the point's distance from the small body: past the widest
/// orbit that [`LEAST_ALIGNMENT`] allows in the Earth–Moon system, and no farther, since each trial flies there.
const EXIT: f64 = 2.2;
/// The exit is no farther beyond the point than this share of the bodies' distance. Before it got farther, a
/// trajectory that has passed might swing round the large body and come back.
const LONGEST_WAY_OUT: f64 = 0.25;
/// The planar Lyapunov orbit, the widest of a neck, may reach this share of the way to the exit. A wider one could
/// not be told from a trajectory that passes.
const WIDEST: f64 = 0.8;
/// The share of the linear unstable coordinate that the true unstable direction must keep, all around that orbit.
/// It falls through zero at some energy, and this stops just short of there.
const LEAST_ALIGNMENT: f64 = 0.02;
/// Rounding alone drives a trajectory out of a neck sooner than this.
const LONGEST_STAY: f64 = 60.0;

/// An orbit is put back on the border each time that its distance may have grown this much. A bisection
/// then takes ten trials.
const GROWTH_PER_HOP: f64 = 1000.0;

/// The jumps that keep a drawn or exported orbit on its center manifold: 40 cm at the Moon.
const JUMP: f64 = 1e-9;
/// Points of an orbit are about this far apart in time: some seventy to a turn.
pub(crate) const ORBIT_INTERVAL: f64 = 0.04;

/// An energy above those at which a neck can be used.
#[derive(Debug, Clone, Copy)]
pub(crate) struct TooHigh {
    /// The highest at which it can, in local units.
    pub highest_energy: f64,
}

#[derive(Debug, Clone)]
pub(crate) struct Neck {
    pub point: Point,
    pub basis: Eigenbasis,
    /// The planar Lyapunov orbit.
    pub lyapunov: ClosedOrbit,
    /// It stops trajectories at the exit.
    pub flow: Flow,
}

impl Neck {
    /// The neck at an energy above the point's own. It is too high where the orbits have outgrown the neck.
    pub fn new(field: Field, point: Point, energy: f64, keep_out: f64) -> Result<Self, TooHigh> {
        let basis = Eigenbasis::new(&field, point);
        let lyapunov = Self::planar_orbit(field, point, &basis, energy)?;
        Ok(Self::around(field, point, &basis, lyapunov, keep_out).with_near_exit())
    }

    /// The planar orbit of an energy, if the neck is sound around it and around all smaller ones.
    fn planar_orbit(
        field: Field,
        point: Point,
        basis: &Eigenbasis,
        energy: f64,
    ) -> Result<ClosedOrbit, TooHigh> {
        let is_sound =
            |planar: &SymmetricOrbit| Self::around(field, point, basis, planar.closed(), 0.0).is_sound();
        let is_past = |planar: &SymmetricOrbit| planar.energy() >= energy || !is_sound(planar);
        let segment =
            births::planar(field, basis).and_then(|first| Continuation::after(first).until(is_past));
        let segment = segment.ok_or(TooHigh { highest_energy: field.energy(&basis.origin) })?;
        let found = (segment.0[1].energy() >= energy).then(|| segment.at_energy(energy)).flatten();
        match found.filter(is_sound) {
            Some(planar) => Ok(planar.closed()),
            None => Err(TooHigh { highest_energy: segment.last_to(is_sound).energy() }),
        }
    }

    fn around(field: Field, point: Point, basis: &Eigenbasis, lyapunov: ClosedOrbit, keep_out: f64) -> Self {
        let flow = Flow { escape_radius: EXIT * basis.origin.x.abs(), ..Flow::new(field, keep_out) };
        Self { point, basis: basis.clone(), lyapunov, flow }
    }

    /// Brings the exit in where the bodies are alike in mass, as far as the planar orbit allows.
    fn with_near_exit(mut self) -> Self {
        let near = self.basis.origin.x.abs() + LONGEST_WAY_OUT * self.flow.field.far_x;
        if near < self.flow.escape_radius {
            let turn = self.lyapunov.turn(self.flow.field);
            let reach = turn.samples(2).map(|(_, state)| state.xyz().norm()).fold(0.0, f64::max);
            self.flow.escape_radius = near.max(reach / WIDEST).min(self.flow.escape_radius);
        }
        self
    }

    /// The highest energy at which both necks can be used.
    pub fn ceiling(field: Field) -> f64 {
        let top = |point| {
            let outgrown = Self::planar_orbit(field, point, &Eigenbasis::new(&field, point), f64::INFINITY);
            outgrown.err().map_or(f64::INFINITY, |limit| limit.highest_energy)
        };
        let (first, second) = rayon::join(|| top(Point::L1), || top(Point::L2));
        first.min(second)
    }

    /// Whether the planar orbit keeps clear of the section and the exit, and the linear unstable coordinate still
    /// measures the distance along its fibers. Fates are steered by that coordinate, and s₅ is defined by it.
    fn is_sound(&self) -> bool {
        const PHASES: usize = 32;
        let flow = Flow { escape_radius: WIDEST * self.flow.escape_radius, keep_out: 0.0, ..self.flow };
        let turn =
            flow.flown(Flight::to_crossing(self.lyapunov.state, 1, self.lyapunov.period), Tangents::None);
        let least =
            LEAST_ALIGNMENT * self.outward(&self.unstable_line(State::zeros(), 0.0).direction.normalize());
        let fibers =
            self.planar_directions(&std::array::from_fn::<_, PHASES, _>(|i| i as f64 / PHASES as f64));
        turn.outcome == Outcome::Elapsed && fibers.iter().all(|(_, along)| self.outward(along) > least)
    }

    /// A state's linear unstable coordinate, signed so that it grows toward the exit.
    pub fn outward(&self, change: &State) -> f64 {
        self.point.side() * self.basis.inverse.row(4).tr_dot(change)
    }

    /// A state's four linear coordinates along the center manifold.
    pub fn center_coordinates(&self, state: &State) -> Coordinates {
        self.basis.inverse.fixed_rows::<4>(0) * (state - self.basis.origin)
    }

    /// A line along the linear unstable direction, for a state that is in the neck.
    pub fn unstable_line(&self, state: State, reach: f64) -> SearchLine {
        let direction = self.basis.vectors.column(4) * self.point.side();
        let leeway = Leeway::new(0.0, 0.0, self.basis.exponent);
        SearchLine { state, direction, crossings: 0, reach, passes: None, energy: None, leeway }
    }

    /// A flight that ends when its fate is known.
    pub fn trial(state: State, crossings: u32) -> Flight {
        Flight::to_crossing(state, crossings + 1, LONGEST_STAY)
    }

    pub fn has_passed(&self, trial: &Flight) -> bool {
        self.has_left(trial) && trial.final_crossing == Some(trial.crossings + 1)
    }

    /// Whether a flight has ended at the exit, after however many crossings.
    pub fn has_left(&self, flight: &Flight) -> bool {
        flight.outcome == Outcome::Escape && flight.state.x * self.point.side() > 0.0
    }

    /// Bisects along up to a batch of lines until each bracket `is_narrow`. `None` where all nearby share one fate.
    pub fn brackets(
        &self,
        lines: &[SearchLine],
        is_narrow: impl Fn(Bracket) -> bool,
    ) -> Batch<Option<Bracket>> {
        let mut brackets: Batch<Option<Bracket>> =
            lines.iter().map(|line| Some(Bracket::new(line))).collect();
        // The next multiple to try on a line, if any. A bracket that cannot be narrowed is given up.
        let next = |line: &SearchLine, slot: &mut Option<Bracket>| {
            let bracket = slot.filter(|&bracket| !(bracket.width().is_finite() && is_narrow(bracket)))?;
            let multiple = bracket.next(line.reach);
            *slot = multiple.and(*slot);
            multiple
        };
        let trial = |line: &SearchLine, multiple: f64| Flight {
            leeway: line.leeway,
            ..Self::trial(line.at(multiple, &self.flow.field), line.crossings)
        };
        let mut tried: Batch<(usize, f64)> =
            (0..lines.len()).filter_map(|i| Some((i, next(&lines[i], &mut brackets[i])?))).collect();
        let mut trials: Batch<Flight> =
            tried.iter().map(|&(i, multiple)| trial(&lines[i], multiple)).collect();
        self.flow.fly_repeatedly(&mut trials, &mut |index, flown| {
            let (i, multiple) = &mut tried[index];
            if let Some(bracket) = &mut brackets[*i] {
                bracket.learn(*multiple, self.has_passed(flown));
            }
            let Some(further) = next(&lines[*i], &mut brackets[*i]) else { return false };
            (*multiple, *flown) = (further, trial(&lines[*i], further));
            true
        });
        brackets
    }

    /// Times and states along the orbit through a state near the border.
    pub fn orbit(&self, start: State, duration: f64) -> Vec<(f64, State)> {
        let mut orbit = Vec::new();
        self.follow(&[start], duration, &mut |_, step| {
            let last = ((step.start + step.length) / ORBIT_INTERVAL) as usize;
            for time in (orbit.len()..=last).map(|index| index as f64 * ORBIT_INTERVAL) {
                orbit.push((time, step.state_at(time)));
            }
        });
        orbit
    }

    /// The orbit through a state near the border, with its small jumps. `None` if it loses the border.
    pub fn dense_orbit(&self, start: State, duration: f64) -> Option<DenseFlight> {
        let mut orbit = DenseFlight::default();
        self.follow(&[start], duration, &mut |_, step| orbit.push(step));
        (orbit.end_time()? > (1.0 - 1e-9) * duration).then_some(orbit)
    }

    /// Where up to a batch of orbits from states near the border are after a time.
    pub fn after(&self, starts: &[State], duration: f64) -> Batch<State> {
        let mut ends: Batch<State> = starts.iter().copied().collect();
        self.follow(starts, duration, &mut |index, step| {
            ends[index] = step.state_at(step.start + step.length)
        });
        ends
    }

    /// Follows up to a batch of orbits from states near the border, with small jumps that keep them on it.
    /// `visit` gets each step with the index of its orbit. An orbit that loses the border ends early.
    fn follow(&self, starts: &[State], duration: f64, visit: &mut dyn FnMut(usize, &Step)) {
        let hops = (duration * self.basis.exponent / GROWTH_PER_HOP.ln()).ceil();
        let mut orbits: Batch<(usize, Flight)> =
            starts.iter().map(|&state| Flight::new(state, 0.0)).enumerate().collect();
        for hop in 1..=hops as usize {
            let lines: Batch<SearchLine> =
                orbits.iter().map(|(_, flight)| self.unstable_line(flight.state, 0.5 * JUMP)).collect();
            let brackets = self.brackets(&lines, |bracket| bracket.width() <= JUMP / GROWTH_PER_HOP);
            let (mut indices, mut flights) = (Batch::<usize>::new(), Batch::<_>::new());
            for ((&(index, flight), line), bracket) in orbits.iter().zip(&lines).zip(brackets) {
                let Some(bracket) = bracket else { continue };
                let state = line.state + line.direction * bracket.middle();
                indices.push(index);
                flights.push(Flight { state, end_time: duration * hop as f64 / hops, ..flight });
            }
            self.flow.fly_observed(&mut flights, &mut |i, step| visit(indices[i], step));
            orbits = indices.into_iter().zip(flights).collect();
        }
    }

    /// The planar orbit at up to a batch of shares of its period, and the direction of its unstable fiber there, toward
    /// the exit. That is the monodromy's leading eigenvector, found by flying round twice.
    pub fn planar_directions(&self, shares: &[f64]) -> Batch<(State, State)> {
        let ClosedOrbit { state, period } = self.lyapunov;
        let flow = Flow { keep_out: 0.0, ..self.flow };
        let mut around = Flight::new(state, period);
        around.tangents[0] = self.unstable_line(state, 0.0).direction;
        for _ in 0..2 {
            around.tangents[0] = flow.flown(around, Tangents::Exact(1)).tangents[0].normalize();
        }
        let mut flights: Batch<Flight> = shares.iter().map(|_| around).collect();
        for (flight, share) in flights.iter_mut().zip(shares) {
            flight.end_time = share * period;
        }
        flow.fly(&mut flights, Tangents::Rough(1));
        flights.iter().map(|flight| (flight.state, flight.tangents[0].normalize())).collect()
    }
}
