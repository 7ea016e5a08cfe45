//! Connections that are found with no knowledge of their set, to check that all of it has been traced.
//!
//! Fans of trajectories drift off orbits all over each end's center manifold, the arrival's backward in time. Wherever two neighbors fare differently, one
//! between them is flown too. That closes in on each border of fates, and on the slivers beside it that linger in a neck and then
//! go on. A trajectory that stays in the arrival's neck after the right crossings is next to a connection.

use crate::connection::fates::to_mouth;
use crate::connection::strand::{Shooting, Strand};
use crate::error::Result;
use crate::flow::{Flight, Leeway, Outcome, Tangents};
use crate::model::State;
use crate::orbit::{FIBER_OFFSET, Fan, Neck, PlaneCrossing, Tori};
use crate::progress::{Batch, Progress, Stage};

/// The trajectories that each fan begins with.
const FIRST_TRIALS: usize = 24;
const MOST_HALVINGS: usize = 30;
/// Neighbors fare differently if one is this much later. Beside a border each halving adds about as much.
const DELAY: f64 = 0.3;
/// A gap is halved so often without a trajectory in it that lingers longer, and then left: it holds a crash or a graze.
const PATIENCE: u32 = 4;
/// A trajectory is on its fiber about this long after it has entered its neck, and is near enough to a connection if it stays for the second.
const TO_FIBER: f64 = 3.0;
const LONG_STAY: f64 = 6.0;
/// The error of each step of a trial.
const STEP_ERROR: f64 = 1e-10;

/// What becomes of one trajectory of a fan. Its clock reads 0 on its fiber.
#[derive(Clone, Copy, Default)]
struct Trial {
    share: f64,
    /// How far it gets: its crossings, whether it then enters the arrival's neck, and by which side it leaves.
    fate: (u32, bool, bool),
    /// When it enters that neck or is lost, and how long it then stays.
    time: f64,
    stay: f64,
}

/// Two neighbors of a fan.
#[derive(Clone, Copy)]
struct Gap {
    fan: usize,
    sides: [Trial; 2],
    patience: u32,
}

struct Search<'a> {
    shooting: &'a Shooting,
    fans: Vec<Fan>,
    /// No trajectory is followed that enters the arrival's neck later.
    latest: f64,
}

/// Guesses at connections that take up to about `longest_flight`, the quickest first. The tori of both ends share the `fans`.
///
/// A piece may leave from only a sliver of the departure's orbits, and yet reach many of the arrival's. So both ends are sounded, and
/// the two directions of a set get the same guesses.
pub(super) fn guesses(
    shooting: &Shooting,
    [departure, arrival]: [&Tori; 2],
    fans: usize,
    longest_flight: f64,
    progress: &Progress,
) -> Result<Vec<Strand>> {
    let [from, to] = shooting.legs.points;
    if from == to {
        return from_departure(shooting, departure, fans, longest_flight, progress);
    }
    let mut both = from_departure(shooting, departure, fans / 2, longest_flight, progress)?;
    let back = from_departure(&shooting.reversed(), arrival, fans / 2, longest_flight, progress)?;
    both.extend(back.iter().map(Strand::reversed));
    let duration = |strand: &Strand| strand.ends()[1].time - strand.ends()[0].time;
    both.sort_by(|a, b| duration(a).total_cmp(&duration(b)));
    Ok(both)
}

/// Along so many fans of the departure's `tori`.
fn from_departure(
    shooting: &Shooting,
    tori: &Tori,
    count: usize,
    longest_flight: f64,
    progress: &Progress,
) -> Result<Vec<Strand>> {
    let legs = &shooting.legs;
    let outward = if legs.flow.via.is_near() { -1.0 } else { 1.0 };
    let fans = Fan::from_each(tori, &PlaneCrossing::all_over(count), outward);
    let search = Search { shooting, fans, latest: (longest_flight - TO_FIBER).min(legs.longest_flight()) };

    let shares = (0..=FIRST_TRIALS).map(|trial| trial as f64 / FIRST_TRIALS as f64);
    let first: Vec<(usize, f64)> =
        (0..search.fans.len()).flat_map(|fan| shares.clone().map(move |share| (fan, share))).collect();
    let mut gaps = Vec::new();
    for (fan, trials) in search.fly(&first, progress)?.chunks(FIRST_TRIALS + 1).enumerate() {
        gaps.extend(trials.windows(2).map(|pair| Gap { fan, sides: [pair[0], pair[1]], patience: PATIENCE }));
    }
    let mut found: Vec<(usize, Trial)> = Vec::new();
    for halving in 0..MOST_HALVINGS {
        progress.report(Stage::Propagate, halving as f64 / MOST_HALVINGS as f64)?;
        found.extend(gaps.iter().filter_map(|gap| Some((gap.fan, gap.next_to_connection()?))));
        gaps.retain(|gap| gap.is_open(search.latest));
        let middles: Vec<(usize, f64)> =
            gaps.iter().map(|gap| (gap.fan, 0.5 * (gap.sides[0].share + gap.sides[1].share))).collect();
        gaps = gaps
            .iter()
            .zip(search.fly(&middles, progress)?)
            .flat_map(|(gap, middle)| gap.halves(middle))
            .collect();
    }
    found.sort_by(|a, b| a.1.time.total_cmp(&b.1.time));
    Ok(search.strands(&found))
}

impl Gap {
    fn longest_stay(&self) -> Trial {
        self.sides[usize::from(self.sides[1].stay > self.sides[0].stay)]
    }

    fn is_border(&self) -> bool {
        let [first, second] = self.sides.map(|side| side.fate);
        first.1 && second.1 && first.2 != second.2
    }

    fn next_to_connection(&self) -> Option<Trial> {
        Some(self.longest_stay()).filter(|trial| self.is_border() && trial.stay >= LONG_STAY)
    }

    fn is_open(&self, latest: f64) -> bool {
        let [first, second] = self.sides;
        let may_hide_more = first.fate != second.fate || (first.time - second.time).abs() > DELAY;
        may_hide_more
            && self.patience > 0
            && first.time.min(second.time) < latest
            && self.next_to_connection().is_none()
    }

    fn halves(&self, middle: Trial) -> [Self; 2] {
        let end = |trial: &Trial| trial.time + trial.stay;
        let lingers =
            self.sides.iter().any(|side| side.fate == middle.fate && end(&middle) > end(side) + 0.3 * DELAY);
        let is_new = self.sides.iter().all(|side| side.fate != middle.fate);
        let patience = if lingers { PATIENCE } else { self.patience - u32::from(!is_new) };
        [[self.sides[0], middle], [middle, self.sides[1]]].map(|sides| Self {
            fan: self.fan,
            sides,
            patience,
        })
    }
}

impl Search<'_> {
    fn start(&self, fan: usize, share: f64) -> Flight {
        let (fan, neck) = (&self.fans[fan], &self.shooting.necks[0]);
        let time = (fan.offset(share) / FIBER_OFFSET).ln() / neck.basis.exponent;
        let flight = Flight::to_crossing(fan.start(share), self.shooting.legs.crossings, self.latest);
        Flight { time, leeway: Leeway::new(STEP_ERROR, 0.0, 0.0), ..flight }
    }

    fn fly(&self, places: &[(usize, f64)], progress: &Progress) -> Result<Vec<Trial>> {
        let (legs, neck) = (&self.shooting.legs, &self.shooting.necks[1]);
        progress.quiet().map_batches(Stage::Propagate, places, Trial::default(), |batch, trials| {
            let mut flights: Batch<Flight> =
                batch.iter().map(|&(fan, share)| self.start(fan, share)).collect();
            let entering = if legs.flow.via.is_near() {
                legs.inner_flow().fly(&mut flights, Tangents::None);
                Outcome::Section
            } else {
                flights = to_mouth(legs, neck, &flights, legs.crossings, self.latest);
                Outcome::Elapsed
            };
            let leeway = Leeway::new(STEP_ERROR, 0.0, neck.basis.exponent);
            let onward = |flight: &Flight| Flight { leeway, ..Neck::trial(flight.state, 0) };
            let mut in_neck: Batch<Flight> =
                flights.iter().filter(|flight| flight.outcome == entering).map(onward).collect();
            neck.flow.fly(&mut in_neck, Tangents::None);
            let mut in_neck = in_neck.iter();
            for ((trial, flight), &(_, share)) in trials.iter_mut().zip(&flights).zip(batch) {
                let (fate, stay) = match (flight.outcome == entering).then(|| in_neck.next()).flatten() {
                    Some(rest) => ((legs.crossings, true, neck.has_passed(rest)), rest.time),
                    None => ((flight.crossings, false, flight.outcome == Outcome::Collision), 0.0),
                };
                *trial = Trial { share, fate, time: flight.time, stay };
            }
        })
    }

    /// Along the trials, from fiber to fiber.
    fn strands(&self, found: &[(usize, Trial)]) -> Vec<Strand> {
        let whole = |&(fan, trial): &(usize, Trial)| Flight {
            final_crossing: None,
            end_time: trial.time + TO_FIBER,
            ..self.start(fan, trial.share)
        };
        let mut flights: Vec<Flight> = found.iter().map(whole).collect();
        let starts: Vec<f64> = flights.iter().map(|flight| flight.time.max(0.0)).collect();
        let flown = self.shooting.flow.fly_dense(&mut flights);
        let strand = |i: usize| {
            self.shooting.along(|time| -> State { flown[i].state_at(time) }, [starts[i], flights[i].time])
        };
        (0..found.len()).map(strand).collect()
    }
}
