//! What is particular to turns on one periodic orbit in the real sky: the guesses to try, and whether a result is still that orbit.

use super::description::Turns;
use super::placement::Placement;
use super::real_coasts::{Sample, closest_approach};
use crate::ephemeris::{Sky, months_since_full_moon};
use crate::model::{Field, State};
use crate::orbit::ClosedOrbit;

/// States of the guess in each step of the integrator.
const POINTS_PER_STEP: usize = 8;
/// An orbit of a shorter period is too quick to follow the bodies' distance as that changes.
const QUICK_PERIOD: f64 = 2.0;
/// An orbit of a shorter period hardly feels the large body.
const CLOSE_PERIOD: f64 = 0.7;
/// The real orbit of a given shape has a slightly other period, mostly for the Sun's tide. Where the period hardly changes along a
/// family, holding the ideal one would change the shape instead. So these multiples of it are tried.
const STRETCHES: [f64; 3] = [1.0, 0.99, 1.01];
/// A real turn is the same orbit if it passes within this factor of the ideal one's distance, either way.
const SAME_PASS: f64 = 1.5;
/// A real flight is the same orbit if it is never farther off the ideal curve than this share of that curve's farthest distance.
pub(super) const SAME_CURVE: f64 = 0.25;
/// If it stays within this share, no other guess is tried.
pub(super) const CLOSE_CURVE: f64 = 0.12;

/// One turn, with its times counted from its state.
pub(super) struct IdealTurn {
    turns: Turns,
    samples: Vec<(f64, State)>,
    /// The least and the greatest distance from the small body.
    distances: [f64; 2],
    /// When it is that near and that far.
    closest_time: f64,
    farthest_time: f64,
}

/// One way to guess at the real turns.
#[derive(Clone, Copy)]
pub(super) struct GuessedTurns<'a> {
    ideal: &'a IdealTurn,
    pub placement: Placement,
    /// The time along the orbit at the epoch.
    phase: f64,
    /// The real period, as a multiple of the ideal one.
    stretch: f64,
}

impl IdealTurn {
    pub fn new(field: Field, turns: Turns) -> Self {
        let orbit = ClosedOrbit { state: turns.state.into(), period: turns.period };
        let mut samples: Vec<(f64, State)> = orbit.turn(field).samples(POINTS_PER_STEP).collect();
        samples.pop();
        let by_distance =
            |a: &&(f64, State), b: &&(f64, State)| a.1.xyz().norm().total_cmp(&b.1.xyz().norm());
        let closest_time = samples.iter().min_by(by_distance).map_or(0.0, |sample| sample.0);
        let farthest_time = samples.iter().max_by(by_distance).map_or(0.0, |sample| sample.0);
        Self { turns, samples, distances: orbit.shape(field).distances, closest_time, farthest_time }
    }

    /// The likeliest first.
    pub fn guesses(&self, sky: &Sky) -> Vec<GuessedTurns<'_>> {
        let period = self.turns.period;
        let usual = match period {
            ..CLOSE_PERIOD => Placement::Even,
            ..QUICK_PERIOD => Placement::Steady,
            _ => Placement::Pulsating,
        };
        let guess = |placement, phase, stretch| GuessedTurns { ideal: self, placement, phase, stretch };
        if let Some(phase) = self.resonant_phase(sky) {
            // Only a steady clock keeps a resonance.
            return [Placement::Steady, Placement::Even].map(|placement| guess(placement, phase, 1.0)).into();
        }
        let mut guesses: Vec<_> = STRETCHES.map(|stretch| guess(usual, 0.0, stretch)).into();
        guesses.extend([0.25, 0.5, 0.75].map(|share| guess(usual, share * period, 1.0)));
        guesses.push(guess(
            if usual == Placement::Steady { Placement::Even } else { Placement::Steady },
            0.0,
            1.0,
        ));
        guesses
    }

    /// The time along a resonant orbit at a sky's epoch.
    ///
    /// With p turns in q synodic months, the full Moons fall on q phases of the orbit, for ever. The closest pass is put midway between
    /// two of them, which keeps it farthest from the Earth's shadow.
    fn resonant_phase(&self, sky: &Sky) -> Option<f64> {
        let resonance = self.turns.resonance?;
        let [turns, months] = [resonance.craft, resonance.body].map(f64::from);
        let since_pass = (months_since_full_moon(sky.epoch) * turns + 0.5) / months;
        Some((self.closest_time + since_pass * self.turns.period).rem_euclid(self.turns.period))
    }
}

impl GuessedTurns<'_> {
    /// How long all the turns take.
    pub fn duration(&self) -> f64 {
        self.ideal.turns.count as f64 * self.ideal.turns.period * self.stretch
    }

    /// The share of a route's spacing that its nodes have. With many nodes on each turn of a close orbit, rounding stalls the corrector.
    pub fn pace(&self) -> f64 {
        let period = self.ideal.turns.period;
        (if period < CLOSE_PERIOD { 2.0 * period } else { period / QUICK_PERIOD }).min(1.0)
    }

    /// The ideal flight, with time 0 at the epoch. It goes on at both ends for over a turn, to the orbit's farthest point, since the
    /// corrector moves the free ends of a flight the most.
    pub fn padded_coast(&self) -> Vec<(f64, State)> {
        let IdealTurn { turns: Turns { period, count, .. }, ref samples, farthest_time, .. } = *self.ideal;
        let turns_before = if self.phase < farthest_time { 2 } else { 1 };
        let first = samples.partition_point(|&(time, _)| time < farthest_time);
        let sample = |index: usize| {
            let (time, state) = samples[index % samples.len()];
            let turn = (index / samples.len()) as f64 - f64::from(turns_before);
            ((time + turn * period - self.phase) * self.stretch, state)
        };
        (first..=first + (count + 3) * samples.len()).map(sample).collect()
    }

    /// The closest approach of each real turn, within half a turn of the ideal one.
    pub fn passes(&self, samples: &[Sample]) -> Vec<f64> {
        let Turns { period, count, .. } = self.ideal.turns;
        let first_pass = (self.ideal.closest_time - self.phase).rem_euclid(period);
        let pass = |turn: usize| {
            let span = [-0.5, 0.5].map(|half| (first_pass + (turn as f64 + half) * period) * self.stretch);
            let [first, last] = span.map(|time| samples.partition_point(|sample| sample.ideal_time < time));
            closest_approach(&samples[first..last])
        };
        (0..count).map(pass).collect()
    }

    /// How far a real flight gets off the ideal curve, as a share of that curve's farthest distance. It may run ahead of the ideal craft
    /// or behind. It is infinite if a pass is too low or too high.
    pub fn departure_from_curve(&self, samples: &[Sample]) -> f64 {
        let [closest, farthest] = self.ideal.distances;
        if self.passes(samples).iter().any(|pass| !(closest / SAME_PASS..closest * SAME_PASS).contains(pass))
        {
            return f64::INFINITY;
        }
        let off_curve = |sample: &Sample| {
            let place = sample.frame.to_local(&sample.state).xyz();
            self.ideal
                .samples
                .iter()
                .map(|(_, ideal)| (ideal.xyz() - place).norm())
                .fold(f64::INFINITY, f64::min)
        };
        samples.iter().step_by(4).map(off_curve).fold(0.0, f64::max) / farthest
    }
}
