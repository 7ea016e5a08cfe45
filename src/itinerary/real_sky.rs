//! Carries an itinerary of the circular problem into the real sky: place its nodes, close the gaps, fly it, and check it.
//!
//! The itinerary and a sky go in. What comes out is ballistic between its burns and still the same route, or is the reason why not.

use super::corrector::{self, CorrectionFailure, Dynamics, Node};
use super::flight::{Itinerary, Part};
use super::model::TimedState;
use super::spacing::next_time;
use crate::ephemeris::{Bodies, Sky, TurningFrame, time_after};
use crate::model::{State, to_velocities};
use crate::text::amount;
use nalgebra::{Matrix6, Vector3};
use std::fmt;

/// An ideal itinerary comes with this many states in each step of the integrator, and nodes are chosen among them. With others, a
/// link would lead to another of the many real trajectories nearby.
pub(crate) const GUESS_POINTS_PER_STEP: usize = 4;
/// Nodes are at least this long apart. Each is put as far from the small body as can be, where an error in its time matters least.
const LEAST_SPACING: f64 = 0.2;
/// At the first try, nodes are at most this long apart.
const WIDEST_SPACING: f64 = 0.6;
/// Other nodes lead to another of the many trajectories nearby, so if the first try fails these widest spacings follow.
const OTHER_SPACINGS: [f64; 2] = [1.0, 0.4];
/// The circular problem's clock is followed in steps of this length.
const CLOCK_STEP: f64 = 0.4;
/// A trajectory whose nodes have moved farther than this, in local units, has become another: it is the distance to L1.
/// Between the nodes, a flyby that only comes early or late moves it farther.
const FARTHEST_MOVE: f64 = 0.15;
/// States are this many radians of the local motion apart. A polynomial through eight of them is then good to centimeters.
const SAMPLE_ANGLE: f64 = 0.04;
/// Dates are whole seconds, so a gap that is split in two must leave one for each half.
const LEAST_GAP_S: f64 = 2.0;
/// The local motion is taken to be at least this many radians a second: the Moon's around the Earth.
const SLOWEST_TURNING: f64 = 2.7e-6;
/// Twice the Moon's radius, which a route around the Earth must keep from it.
const MOON_KEEP_OUT_KM: f64 = 3474.0;

/// Why there is no such trajectory at an epoch.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum SkyFailure {
    OutOfSpan,
    Unconverged(CorrectionFailure),
    Strayed,
    OtherCrossings,
    TooClose { center: &'static str, distance_km: f64, least_km: f64 },
    HitsMoon,
}

impl fmt::Display for SkyFailure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&match *self {
            Self::OutOfSpan => "it would begin or end outside the table of the Sun and the Moon".into(),
            Self::Unconverged(cause) => {
                format!("no ballistic trajectory was found next to it, since {cause}")
            }
            Self::Strayed => "the nearest ballistic trajectory is too far off to be the same route".into(),
            Self::OtherCrossings => "the nearest ballistic trajectory has another number of crossings".into(),
            Self::TooClose { center, distance_km, least_km } => format!(
                "it would pass {} km from the {center}'s center, and must keep {} km away",
                amount(distance_km),
                amount(least_km)
            ),
            Self::HitsMoon => "it would pass within two radii of the Moon".into(),
        })
    }
}

/// Its times are whole seconds from the epoch, and its states are in km and km/s.
pub(crate) struct CorrectedFlight {
    pub coasts: Vec<Vec<TimedState>>,
    pub parts: Vec<Part>,
    pub arrival_time: f64,
    /// The farthest that it ever is from where the ideal flight is at that moment.
    pub moved_km: f64,
    pub position_defect_m: f64,
    pub velocity_defect_mm_s: f64,
    pub min_distance_km: f64,
    pub crossings: usize,
}

/// A moment of the real flight, in the sky's units.
struct Sample {
    time: f64,
    state: State,
    frame: TurningFrame,
    /// What the circular problem's clock reads.
    ideal_time: f64,
}

/// The nodes of a first guess, and the circular problem's time of each.
#[derive(Default)]
struct Guess {
    nodes: Vec<Node>,
    ideal_times: Vec<f64>,
}

impl Dynamics for Sky {
    fn fly(&self, state: State, times: [f64; 2]) -> Option<(State, Matrix6<f64>)> {
        self.coast_with_transition(state, times)
    }
}

/// If all tries fail, the reason is that of the first.
pub(crate) fn carry(sky: &Sky, ideal: &Itinerary) -> Result<CorrectedFlight, SkyFailure> {
    carry_with(sky, ideal, WIDEST_SPACING).or_else(|failure| {
        OTHER_SPACINGS.into_iter().find_map(|widest| carry_with(sky, ideal, widest).ok()).ok_or(failure)
    })
}

fn carry_with(sky: &Sky, ideal: &Itinerary, widest_spacing: f64) -> Result<CorrectedFlight, SkyFailure> {
    let ideal_coasts = ideal.local_coasts();
    let guess = guess(sky, &ideal_coasts, widest_spacing)?;
    let closed = corrector::close(guess.nodes.clone(), sky).map_err(SkyFailure::Unconverged)?;
    let coasts = sample_coasts(sky, &closed.nodes, &guess.ideal_times)
        .ok_or(SkyFailure::Unconverged(CorrectionFailure::Crash))?;
    let samples = || coasts.iter().flatten();

    let shifts = guess.nodes.iter().zip(&closed.nodes).map(|(old, new)| (new.state - old.state).xyz().norm());
    let moved_at_nodes = shifts.fold(0.0, f64::max);
    if moved_at_nodes > FARTHEST_MOVE {
        return Err(SkyFailure::Strayed);
    }
    let crossings = count_crossings(samples().map(|sample| sample.frame.to_local(&sample.state).x));
    if crossings != count_crossings(ideal_coasts.iter().flatten().map(|(_, state)| state.x)) {
        return Err(SkyFailure::OtherCrossings);
    }
    let distance_km =
        coasts.iter().map(|coast| closest_approach(coast)).fold(f64::INFINITY, f64::min) * sky.km;
    let least_km = ideal.keep_out / ideal.model.system().scale() * sky.km;
    if distance_km < least_km {
        return Err(SkyFailure::TooClose { center: sky.bodies.center(), distance_km, least_km });
    }
    let km_from_moon =
        |sample: &Sample| (sample.state.xyz() - sky.others(sample.time).companion).norm() * sky.km;
    if sky.bodies == Bodies::SunEarth && samples().any(|sample| km_from_moon(sample) < MOON_KEEP_OUT_KM) {
        return Err(SkyFailure::HitsMoon);
    }

    let seconds = |time: f64| (time * sky.seconds).round();
    let mut parts = ideal.parts.clone();
    for time in parts.iter_mut().flat_map(|part| &mut part.times) {
        *time = seconds(real_time(sky, *time)?);
    }
    let moves = coasts.iter().zip(&ideal_coasts).map(|(coast, ideal)| farthest_move(coast, ideal));
    let in_km = |sample: &Sample| (seconds(sample.time), sky.state_in_km(&sample.state));
    Ok(CorrectedFlight {
        coasts: coasts.iter().map(|coast| coast.iter().map(in_km).collect()).collect(),
        parts,
        arrival_time: seconds(real_time(sky, ideal.arrival_time())?),
        moved_km: moves.fold(moved_at_nodes, f64::max) * sky.km,
        position_defect_m: closed.position_defect * sky.km * 1e3,
        velocity_defect_mm_s: closed.velocity_defect * sky.km / sky.seconds * 1e6,
        min_distance_km: distance_km,
        crossings,
    })
}

/// When the circular problem's clock reads `ideal`.
fn real_time(sky: &Sky, ideal: f64) -> Result<f64, SkyFailure> {
    let steps = (ideal.abs() / CLOCK_STEP).ceil();
    let time = (0..steps as usize)
        .try_fold(0.0, |time, _| sky.covers(time).then(|| time_after(sky, time, ideal / steps)));
    time.map(|time| in_whole_seconds(sky, time)).filter(|&time| sky.covers(time)).ok_or(SkyFailure::OutOfSpan)
}

/// The ideal coasts' nodes, stretched and turned to fit the real bodies.
fn guess(sky: &Sky, coasts: &[Vec<(f64, State)>], widest_spacing: f64) -> Result<Guess, SkyFailure> {
    let mut guess = Guess::default();
    for coast in coasts {
        // The end of the coast before gives way to this one's start, with the difference as a burn.
        let mut before_burn = guess.nodes.pop();
        guess.ideal_times.pop();
        for (ideal_time, local) in spaced_nodes(coast, widest_spacing) {
            let time = real_time(sky, ideal_time)?;
            let state = TurningFrame::at(sky, time).to_real(&local);
            let burn = before_burn.take().map(|before| (state - before.state).fixed_rows::<3>(3).into());
            guess.nodes.push(Node { time, state, burn });
            guess.ideal_times.push(ideal_time);
        }
    }
    Ok(guess)
}

/// The first and the last of a coast's samples, and some between them.
fn spaced_nodes(samples: &[(f64, State)], widest_spacing: f64) -> Vec<(f64, State)> {
    let last = samples[samples.len() - 1];
    let mut nodes = vec![samples[0]];
    loop {
        let previous = nodes[nodes.len() - 1].0;
        let later = &samples[samples.partition_point(|(time, _)| *time < previous + LEAST_SPACING)..];
        let within = later.partition_point(|(time, _)| *time < previous + widest_spacing).max(1);
        match later.iter().take(within).max_by(|a, b| a.1.xyz().norm().total_cmp(&b.1.xyz().norm())) {
            Some(next) if last.0 - previous > widest_spacing && last.0 - next.0 > 0.25 * LEAST_SPACING => {
                nodes.push(*next)
            }
            _ => break,
        }
    }
    nodes.push(last);
    nodes
}

/// So that a file's dates are exact.
fn in_whole_seconds(sky: &Sky, time: f64) -> f64 {
    (time * sky.seconds).round() / sky.seconds
}

/// Samples from each burn to the next. `None` if the craft falls into a body.
fn sample_coasts(sky: &Sky, nodes: &[Node], ideal_times: &[f64]) -> Option<Vec<Vec<Sample>>> {
    let mut coasts = Vec::new();
    let mut first = 0;
    for last in (1..nodes.len()).filter(|&index| nodes[index].burn.is_some() || index + 1 == nodes.len()) {
        coasts.push(sample_coast(sky, &nodes[first..=last], &ideal_times[first..=last])?);
        first = last;
    }
    Some(coasts)
}

/// Samples from the first node to the last, each flown from the sample or the node before it.
fn sample_coast(sky: &Sky, nodes: &[Node], ideal_times: &[f64]) -> Option<Vec<Sample>> {
    let at_node = |index: usize| {
        let Node { time, state, .. } = nodes[index];
        Sample { time, state, frame: TurningFrame::at(sky, time), ideal_time: ideal_times[index] }
    };
    let end = nodes[nodes.len() - 1].time;
    let mut samples = vec![at_node(0)];
    let mut next_node = 1;
    while let Some(last) = samples.last().filter(|last| last.time < end) {
        let gap =
            SAMPLE_ANGLE / sky.turning(last.time, last.state.xyz()).hypot(SLOWEST_TURNING * sky.seconds);
        let time =
            in_whole_seconds(sky, next_time(last.time, gap, LEAST_GAP_S / sky.seconds, [nodes[0].time, end]));
        let mut passed_node = None;
        while next_node + 1 < nodes.len() && nodes[next_node].time <= time {
            passed_node = Some(at_node(next_node));
            next_node += 1;
        }
        let from = passed_node.as_ref().unwrap_or(last);
        let frame = TurningFrame::at(sky, time);
        let ideal_time =
            from.ideal_time + (time - from.time) * 0.5 * (from.frame.clock_rate + frame.clock_rate);
        let state = sky.coast(from.state, [from.time, time])?;
        samples.push(Sample { time, state, frame, ideal_time });
    }
    Some(samples)
}

fn count_crossings(heights: impl Iterator<Item = f64>) -> usize {
    let sides: Vec<bool> = heights.map(|height| height > 0.0).collect();
    sides.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

/// From the center. Where the distance turns between two samples, its rate is taken to change evenly.
fn closest_approach(samples: &[Sample]) -> f64 {
    let distance = |sample: &Sample| sample.state.xyz().norm();
    let climb = |sample: &Sample| sample.state.xyz().dot(&sample.state.fixed_rows::<3>(3)) / distance(sample);
    let turns =
        samples.windows(2).filter(|pair| climb(&pair[0]) < 0.0 && climb(&pair[1]) > 0.0).map(|pair| {
            let falling = climb(&pair[0]);
            let rising = climb(&pair[1]);
            distance(&pair[0]) - 0.5 * falling * falling * (pair[1].time - pair[0].time) / (rising - falling)
        });
    turns.chain(samples.iter().map(distance)).fold(f64::INFINITY, f64::min)
}

/// The farthest that a real coast is from the ideal one at the same moment.
fn farthest_move(real: &[Sample], ideal: &[(f64, State)]) -> f64 {
    let distance = |sample: &Sample| {
        (sample.state.xyz() - sample.frame.real_position(position_at(ideal, sample.ideal_time))).norm()
    };
    real.iter().map(distance).fold(0.0, f64::max)
}

/// On the cubic that has the positions and the velocities of the samples before and after a time.
fn position_at(samples: &[(f64, State)], time: f64) -> Vector3<f64> {
    let next = samples.partition_point(|(sample_time, _)| *sample_time <= time);
    let (start, before) = samples[next.saturating_sub(1)];
    let Some(&(end, after)) = samples.get(next).filter(|_| next > 0) else { return before.xyz() };
    let share = (time - start) / (end - start);
    let chord = after.xyz() - before.xyz();
    let bulge = |state: &State| to_velocities(state).fixed_rows::<3>(3) * (end - start) - chord;
    before.xyz() + (chord + (bulge(&before) * (1.0 - share) - bulge(&after) * share) * (1.0 - share)) * share
}
