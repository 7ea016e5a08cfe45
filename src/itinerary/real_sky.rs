//! Carries an itinerary of the circular problem into the real sky: place its nodes, close the gaps, fly it, and check it.
//!
//! The itinerary and a sky go in. What comes out is ballistic between its burns and still the same route, or joins the same orbits; or it is the reason why not.

use super::corrector::{self, ClosedArcs, CorrectionFailure, Dynamics, Node, Patience};
use super::description::{Course, MissionLeg, Stays};
use super::flight::{Itinerary, Part};
use super::model::TimedState;
use super::placement::Placement;
use super::real_coasts::{Sample, closest_approach, count_crossings, farthest_move, sample_coasts};
use super::real_course::{RealPlane, too_low};
use super::real_nodes::Chain;
use super::real_transfer;
use super::real_turns::{CLOSE_CURVE, GuessedTurns, IdealTurn, SAME_CURVE};
use super::replan;
use crate::ephemeris::{Bodies, Sky};
use crate::model::State;
use crate::text::amount;
use nalgebra::{Matrix6, Vector3};
use std::fmt;

/// An ideal itinerary comes with this many states in each step of the integrator, and nodes are chosen among them. With others, a
/// link would lead to another of the many real trajectories nearby.
pub(crate) const GUESS_POINTS_PER_STEP: usize = 4;
/// Nodes are at least this long apart. Each is put as far from the small body as can be, where an error in its time matters least.
const LEAST_SPACING: f64 = 0.2;
/// Nodes are at most this long apart. Other nodes lead to another of the many trajectories nearby, so each is tried in turn.
const SPACINGS: [f64; 3] = [0.6, 1.0, 0.4];
/// For a transfer, how it is laid over the real bodies and the widest spacing, in the order in which they are tried.
const TRANSFER_TRIES: [(Placement, f64); 4] = [
    (Placement::Pulsating, 0.6),
    (Placement::Steady, 0.6),
    (Placement::Pulsating, 0.35),
    (Placement::Even, 0.35),
];
/// A trajectory whose nodes have moved farther than this, in local units, has become another: it is the distance to L1.
/// Between the nodes, a flyby that only comes early or late moves it farther.
const FARTHEST_MOVE: f64 = 0.15;
/// Around the large body a craft keeps to its own ellipse, while the small body runs ahead and falls behind on another. So there a node
/// may move farther by this share of its distance from the small body.
const DRIFT: f64 = 0.5;
/// A guess at an orbit's turns that does not converge takes a second or so. After so many of them, the others are not tried.
const MOST_UNCONVERGED: usize = 2;
/// Twice the Moon's radius, which a route around the Earth must keep from it.
const MOON_KEEP_OUT_KM: f64 = 3474.0;

/// Why there is no such trajectory at an epoch.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum SkyFailure {
    OutOfSpan,
    Unconverged(CorrectionFailure),
    Strayed,
    OtherCrossings,
    OtherOrbit,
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
            Self::OtherOrbit => {
                "the nearest ballistic trajectory does not keep the orbit's size and shape".into()
            }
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
    /// For turns on one orbit, the closest approach of each.
    pub passes_km: Vec<f64>,
    /// With their real times.
    pub legs: Vec<MissionLeg>,
    pub planes: Vec<RealPlane>,
}

/// Real coasts with no gaps, which are yet to be judged.
struct Flown {
    placement: Placement,
    /// What was corrected, as times and local states.
    ideal_coasts: Vec<Vec<(f64, State)>>,
    coasts: Vec<Vec<Sample>>,
    /// The farthest that a node was moved.
    moved_at_nodes: f64,
    /// The same, less each node's [`DRIFT`].
    moved_beyond_drift: f64,
    /// The largest gaps that are left, in position and in velocity.
    defects: [f64; 2],
}

impl Dynamics for Sky {
    fn fly(&self, state: State, times: [f64; 2]) -> Option<(State, Matrix6<f64>)> {
        self.coast_with_transition(state, times)
    }
}

/// If all tries fail, the reason is that of the first.
pub(crate) fn carry(sky: &Sky, ideal: &Itinerary) -> Result<CorrectedFlight, SkyFailure> {
    if let Some(turns) = ideal.description.turns {
        return carry_turns(sky, ideal, &IdealTurn::new(ideal.model.system().field(), turns));
    }
    if let Some(course) = &ideal.description.course {
        return carry_course(sky, ideal, course);
    }
    if let Some(stays) = ideal.description.stays {
        let attempt = |(placement, widest)| carry_transfer(sky, ideal, stays, placement, widest);
        return attempt(TRANSFER_TRIES[0]).or_else(|failure| {
            TRANSFER_TRIES[1..].iter().find_map(|&other| attempt(other).ok()).ok_or(failure)
        });
    }
    carry_route(sky, ideal, SPACINGS[0]).or_else(|failure| {
        SPACINGS[1..].iter().find_map(|&widest| carry_route(sky, ideal, widest).ok()).ok_or(failure)
    })
}

fn carry_route(sky: &Sky, ideal: &Itinerary, widest_spacing: f64) -> Result<CorrectedFlight, SkyFailure> {
    let flown = fly(sky, Placement::Pulsating, ideal.local_coasts(), [LEAST_SPACING, widest_spacing], None)?;
    let moved = if ideal.description.large_keep_out.is_some() {
        flown.moved_beyond_drift
    } else {
        flown.moved_at_nodes
    };
    if moved > FARTHEST_MOVE {
        return Err(SkyFailure::Strayed);
    }
    if flown.crossings(ideal)
        != crossings(ideal, flown.ideal_coasts.iter().flatten().map(|&(_, state)| state))
    {
        return Err(SkyFailure::OtherCrossings);
    }
    flown.with_parts(sky, ideal, ideal.parts.clone())
}

/// How often some local states cross the section of an itinerary's route. Around the large body a crossing back undoes one, since the real
/// bodies' ellipses add loops to a lap.
fn crossings(ideal: &Itinerary, states: impl Iterator<Item = State>) -> usize {
    if ideal.description.large_keep_out.is_none() {
        return count_crossings(states.map(|state| state.x));
    }
    let (states, far_x): (Vec<State>, f64) = (states.collect(), ideal.model.system().field().far_x);
    let side = |state: &State| i32::from(state.y > 0.0);
    let beyond = states.windows(2).filter(|pair| pair[0].x > far_x);
    beyond.map(|pair| side(&pair[1]) - side(&pair[0])).sum::<i32>().unsigned_abs() as usize
}

fn carry_transfer(
    sky: &Sky,
    ideal: &Itinerary,
    stays: Stays,
    placement: Placement,
    widest_spacing: f64,
) -> Result<CorrectedFlight, SkyFailure> {
    let coasts = real_transfer::coasts_of(ideal);
    // The states of a stay are evenly spaced, and rounding should not decide on which side of a spacing one lies.
    let spacings = [LEAST_SPACING, widest_spacing].map(|spacing| spacing + 1e-9);
    let guess = Chain::guess(sky, placement, &coasts, spacings, &real_transfer::inner_ends(ideal))
        .ok_or(SkyFailure::OutOfSpan)?;
    let replanning = real_transfer::replanning(sky, placement, ideal, &guess);
    let passes = real_transfer::low_passes(&guess, &coasts, replanning.keep_out);
    let closed = replanning.least_burns(guess.nodes.clone(), passes).map_err(SkyFailure::Unconverged)?;
    if !real_transfer::keeps_its_orbits(sky, placement, ideal, &coasts, &guess.ideal_times, &closed.nodes) {
        return Err(SkyFailure::OtherOrbit);
    }
    let duration = (stays == Stays::OnlyHolding).then(|| ideal.arrival_time());
    let flown = Flown::new(sky, placement, coasts, guess, closed, duration)?;
    if flown.moved_at_nodes > FARTHEST_MOVE {
        return Err(SkyFailure::Strayed);
    }
    let parts = ideal.parts.iter().filter(|part| !part.is_stay || stays == Stays::Flown);
    flown.with_parts(sky, ideal, parts.cloned().collect())
}

/// A flight with parking orbits or several legs. Its way between its stops may change as much as it likes.
fn carry_course(sky: &Sky, ideal: &Itinerary, course: &Course) -> Result<CorrectedFlight, SkyFailure> {
    let system = ideal.model.system();
    let course = &course.stretched(system.length_km().unwrap_or(1.0) * system.scale() / sky.km);
    let replanned =
        replan::in_sky(sky, ideal, course).ok_or(SkyFailure::OutOfSpan)?.map_err(SkyFailure::Unconverged)?;
    if replanned.stray_of_stays > SAME_CURVE {
        return Err(SkyFailure::OtherOrbit);
    }
    let span = if ideal.description.stays == Some(Stays::Flown) {
        ideal.span()
    } else {
        [0.0, ideal.arrival_time()]
    };
    let coasts = replanned.coasts(sky, span).ok_or(SkyFailure::Unconverged(CorrectionFailure::Crash))?;
    if let Some((center, distance_km, least_km)) = too_low(sky, &coasts, course) {
        return Err(SkyFailure::TooClose { center, distance_km, least_km });
    }
    let flown = Flown {
        placement: Placement::Pulsating,
        ideal_coasts: vec![ideal.local_coasts().concat(); coasts.len()],
        coasts,
        moved_at_nodes: 0.0,
        moved_beyond_drift: 0.0,
        defects: [replanned.arcs.position_defect, replanned.arcs.velocity_defect],
    };
    let seconds = |time: f64| replanned.seconds_at(sky, time);
    let parts = ideal.parts.iter().filter(|part| part.times[0] >= span[0] && part.times[1] <= span[1]);
    let dated =
        |leg: &MissionLeg| MissionLeg { times: leg.times.map(|times| times.map(seconds)), ..leg.clone() };
    Ok(CorrectedFlight {
        parts: parts.map(|part| Part { times: part.times.map(seconds), ..part.clone() }).collect(),
        arrival_time: seconds(ideal.arrival_time()),
        legs: ideal.description.legs.iter().map(dated).collect(),
        planes: replanned.planes(sky, course),
        ..flown.checked(sky, ideal)?
    })
}

/// Of the guesses, the first that stays close to the orbit, or else the one that stays closest.
fn carry_turns(sky: &Sky, ideal: &Itinerary, turn: &IdealTurn) -> Result<CorrectedFlight, SkyFailure> {
    let attempt = |guess: GuessedTurns| {
        let spacings = [LEAST_SPACING, SPACINGS[0]].map(|spacing| spacing * guess.pace());
        let flown = fly(sky, guess.placement, vec![guess.padded_coast()], spacings, Some(guess.duration()))?;
        let departure = guess.departure_from_curve(&flown.coasts[0]);
        if departure > SAME_CURVE {
            return Err(SkyFailure::OtherOrbit);
        }
        let passes_km = guess.passes(&flown.coasts[0]).iter().map(|pass| pass * sky.km).collect();
        Ok((departure, CorrectedFlight { passes_km, ..flown.checked(sky, ideal)? }))
    };
    let guesses = turn.guesses(sky);
    let is_unconverged = |tried: &Result<_, _>| usize::from(matches!(tried, Err(SkyFailure::Unconverged(_))));
    let mut best = attempt(guesses[0]);
    let mut unconverged = is_unconverged(&best);
    for &guess in &guesses[1..] {
        let to_beat = best.as_ref().map_or(f64::INFINITY, |(departure, _)| *departure);
        if to_beat < CLOSE_CURVE || unconverged == MOST_UNCONVERGED {
            break;
        }
        let tried = attempt(guess);
        unconverged += is_unconverged(&tried);
        if tried.as_ref().is_ok_and(|(departure, _)| *departure < to_beat) {
            best = tried;
        }
    }
    best.map(|(_, corrected)| corrected)
}

/// Corrects ideal coasts, with nodes between a least and a widest spacing. Given a `duration`, only so much from time 0 on is kept.
fn fly(
    sky: &Sky,
    placement: Placement,
    ideal_coasts: Vec<Vec<(f64, State)>>,
    spacings: [f64; 2],
    duration: Option<f64>,
) -> Result<Flown, SkyFailure> {
    let guess = Chain::guess(sky, placement, &ideal_coasts, spacings, &[]).ok_or(SkyFailure::OutOfSpan)?;
    let patience = if duration.is_some() { Patience::FOR_TURNS } else { Patience::FOR_ROUTES };
    let closed = corrector::close(guess.nodes.clone(), sky, patience).map_err(SkyFailure::Unconverged)?;
    Flown::new(sky, placement, ideal_coasts, guess, closed, duration)
}

impl Flown {
    /// Flies the corrected nodes of a guess. Given a `duration`, only so much from time 0 on is kept.
    fn new(
        sky: &Sky,
        placement: Placement,
        ideal_coasts: Vec<Vec<(f64, State)>>,
        guess: Chain,
        closed: ClosedArcs,
        duration: Option<f64>,
    ) -> Result<Self, SkyFailure> {
        const CRASH: SkyFailure = SkyFailure::Unconverged(CorrectionFailure::Crash);
        let shifts =
            guess.nodes.iter().zip(&closed.nodes).map(|(old, new)| (new.state - old.state).xyz().norm());
        let is_kept = |time: f64| duration.is_none_or(|duration| (0.0..=duration).contains(&time));
        let kept_shifts = shifts.zip(&guess.ideal_times).filter(|(_, time)| is_kept(**time));
        let moved_at_nodes = kept_shifts.map(|(shift, _)| shift).fold(0.0, f64::max);
        let beyond_drift = |(old, new): (&Node, &Node)| {
            (new.state - old.state).xyz().norm() - DRIFT * old.state.xyz().norm()
        };
        let moved_beyond_drift = guess.nodes.iter().zip(&closed.nodes).map(beyond_drift).fold(0.0, f64::max);
        let chain = Chain { nodes: closed.nodes, ..guess };
        let (nodes, ideal_times) = match duration {
            Some(duration) => {
                let end = placement.real_time(sky, duration).ok_or(SkyFailure::OutOfSpan)?;
                chain.between(sky, [(0.0, 0.0), (duration, end)]).ok_or(CRASH)?
            }
            None => (chain.nodes, chain.ideal_times),
        };
        let coasts = sample_coasts(sky, placement, &nodes, &ideal_times).ok_or(CRASH)?;
        let defects = [closed.position_defect, closed.velocity_defect];
        Ok(Self { placement, ideal_coasts, coasts, moved_at_nodes, moved_beyond_drift, defects })
    }

    /// It with some of the ideal flight's parts, at their real times.
    fn with_parts(
        &self,
        sky: &Sky,
        ideal: &Itinerary,
        mut parts: Vec<Part>,
    ) -> Result<CorrectedFlight, SkyFailure> {
        let seconds = |time: f64| {
            Ok((self.placement.real_time(sky, time).ok_or(SkyFailure::OutOfSpan)? * sky.seconds).round())
        };
        for time in parts.iter_mut().flat_map(|part| &mut part.times) {
            *time = seconds(*time)?;
        }
        Ok(CorrectedFlight {
            parts,
            arrival_time: seconds(ideal.arrival_time())?,
            ..self.checked(sky, ideal)?
        })
    }

    fn local_states(&self) -> impl Iterator<Item = State> {
        self.coasts.iter().flatten().map(|sample| sample.frame.to_local(&sample.state))
    }

    fn crossings(&self, ideal: &Itinerary) -> usize {
        crossings(ideal, self.local_states())
    }

    /// It in km and seconds, as all one part, if it keeps clear of the bodies.
    fn checked(&self, sky: &Sky, ideal: &Itinerary) -> Result<CorrectedFlight, SkyFailure> {
        let distance_km =
            self.coasts.iter().map(|coast| closest_approach(coast)).fold(f64::INFINITY, f64::min) * sky.km;
        let least_km = ideal.keep_out / ideal.model.system().scale() * sky.km;
        if distance_km < least_km {
            return Err(SkyFailure::TooClose { center: sky.bodies.center(), distance_km, least_km });
        }
        if let Some(keep_out) = ideal.description.large_keep_out {
            let large = Vector3::x() * ideal.model.system().field().far_x;
            let distance =
                self.local_states().map(|state| (state.xyz() - large).norm()).fold(f64::INFINITY, f64::min);
            if distance < keep_out {
                let center = if sky.bodies == Bodies::SunEarth { "Sun" } else { "Earth" };
                return Err(SkyFailure::TooClose {
                    center,
                    distance_km: distance * sky.km,
                    least_km: keep_out * sky.km,
                });
            }
        }
        let km_from_moon =
            |sample: &Sample| (sample.state.xyz() - sky.others(sample.time).companion).norm() * sky.km;
        if sky.bodies == Bodies::SunEarth
            && self.coasts.iter().flatten().any(|sample| km_from_moon(sample) < MOON_KEEP_OUT_KM)
        {
            return Err(SkyFailure::HitsMoon);
        }

        let in_km = |sample: &Sample| ((sample.time * sky.seconds).round(), sky.state_in_km(&sample.state));
        let coasts: Vec<Vec<TimedState>> =
            self.coasts.iter().map(|coast| coast.iter().map(in_km).collect()).collect();
        let times = [coasts[0].first(), coasts[coasts.len() - 1].last()]
            .map(|end| end.map_or(0.0, |&(time, _)| time));
        let moves =
            self.coasts.iter().zip(&self.ideal_coasts).map(|(coast, ideal)| farthest_move(coast, ideal));
        Ok(CorrectedFlight {
            coasts,
            parts: vec![Part { times, ..ideal.parts[0].clone() }],
            arrival_time: times[1],
            moved_km: moves.fold(self.moved_at_nodes, f64::max) * sky.km,
            position_defect_m: self.defects[0] * sky.km * 1e3,
            velocity_defect_mm_s: self.defects[1] * sky.km / sky.seconds * 1e6,
            min_distance_km: distance_km,
            crossings: self.crossings(ideal),
            passes_km: Vec::new(),
            legs: Vec::new(),
            planes: Vec::new(),
        })
    }
}
