//! The nodes of a flight that is replanned, and what holds each in its place.
//!
//! There is one at each burn, at each end of a part and at each low pass, and enough between those that no arc turns far.

use super::holds::Hold;
use crate::connection::Side;
use crate::itinerary::corrector::Node;
use crate::itinerary::description::{Course, Parked};
use crate::itinerary::flight::Itinerary;
use crate::model::{Body, Field, Scales, State};

/// An arc takes up to so many radians of the local motion. On a parking orbit, where nothing much can happen, it takes more.
const ARC_ANGLE: f64 = 1.3;
const PARKED_ARC_ANGLE: f64 = 4.0;
/// A pass within this many times its least distance may have to be held above that.
const LOW_PASS: f64 = 5.0;
/// A low pass within so many radians of another node is held by that one.
const SAME_PASS: f64 = 0.4;
/// States that are fewer radians apart than this are one.
const LEAST_ANGLE: f64 = 1e-4;
/// The weight of straying at each node between stays.
const WAY_WEIGHT: f64 = 0.004;
/// Within the first of these local distances from the small body a craft hardly feels how far away the large one is, and beyond the
/// second it follows that fully. Around the large body they are shares of the bodies' distance.
const NEAR_SMALL: [f64; 2] = [0.03, 0.15];
const NEAR_LARGE: [f64; 2] = [0.1, 0.6];

/// What stays the same about a node while it moves.
#[derive(Clone)]
pub(super) struct Site {
    /// What it should stay near.
    pub anchor: Node,
    pub weight: f64,
    /// For each component of its state, a change that counts as 1.
    pub scales: State,
    /// The nearer body, and from 0 to 1 how much the node belongs to that alone.
    pub body: Body,
    pub nearness: f64,
    pub hold: Option<Hold>,
    /// Whether it is a burn or the end of a part.
    pub is_mark: bool,
    /// A change of this much in its date counts like a move of its state by its whole scale. If it is 0, the date is fixed.
    pub date_scale: f64,
    /// Whether it lies on a stay on a periodic orbit or a torus.
    pub is_on_orbit: bool,
}

pub(super) struct Waypoints {
    /// With local states.
    pub nodes: Vec<Node>,
    pub sites: Vec<Site>,
}

/// One listed state of the flight, which may become a node.
struct Candidate {
    node: Node,
    /// How many arcs' worth of turning lies before it.
    progress: f64,
    is_parked: bool,
    is_mark: bool,
    hold: Option<Hold>,
}

impl Candidate {
    fn is_needed(&self) -> bool {
        self.is_mark || self.hold.is_some()
    }
}

impl Waypoints {
    /// The nodes of each stay share its `stay_weight`.
    pub fn along(ideal: &Itinerary, course: &Course, stay_weight: f64) -> Self {
        let field = ideal.model.system().field();
        let mut all = candidates(&field, ideal, course);
        mark(&mut all, ideal, course);
        hold_low_passes(&field, &mut all, course);
        let chosen = spaced(&all);
        let mut sites: Vec<Site> = chosen.iter().map(|one| site(&field, one)).collect();
        for stay in ideal.parts.iter().filter(|part| part.is_stay && !course.is_parked_from(part.times[0])) {
            let is_inside = |site: &&mut Site| {
                (stay.times[0]..=stay.times[1]).contains(&site.anchor.time) && site.anchor.burn.is_none()
            };
            let own: Vec<&mut Site> = sites.iter_mut().filter(is_inside).collect();
            let weight = stay_weight / own.len() as f64;
            for site in own {
                site.weight = weight;
                site.is_on_orbit = true;
            }
        }
        Self { nodes: chosen.iter().map(|one| one.node).collect(), sites }
    }
}

/// The two states at a burn become one.
fn candidates(field: &Field, ideal: &Itinerary, course: &Course) -> Vec<Candidate> {
    let mut all: Vec<Candidate> = Vec::new();
    for coast in ideal.local_coasts() {
        for (index, (time, state)) in coast.into_iter().enumerate() {
            let is_parked =
                ideal.part_at(time).is_some_and(|part| part.is_stay && course.is_parked_from(part.times[0]));
            let angle = if is_parked { PARKED_ARC_ANGLE } else { ARC_ANGLE };
            let mut progress = 0.0;
            if let Some(last) = all.last_mut() {
                if index == 0 {
                    let burn = (state - last.node.state_before()).fixed_rows::<3>(3).into();
                    last.node = Node { state, burn: Some(burn), ..last.node };
                    last.is_mark = true;
                    continue;
                }
                let turned = (time - last.node.time) * Scales::at(field, &state).turning;
                if turned < LEAST_ANGLE {
                    continue;
                }
                progress = last.progress + turned / angle;
            }
            all.push(Candidate {
                node: Node { time, state, burn: None },
                progress,
                is_parked,
                is_mark: false,
                hold: None,
            });
        }
    }
    all
}

/// Marks the ends of the flight and of its parts, and holds its parking orbits.
fn mark(all: &mut [Candidate], ideal: &Itinerary, course: &Course) {
    let nearest = |all: &[Candidate], time: f64| {
        let later = all.partition_point(|one| one.node.time < time).min(all.len() - 1);
        later - usize::from(later > 0 && time - all[later - 1].node.time < all[later].node.time - time)
    };
    for time in ideal.parts.iter().flat_map(|part| part.times).chain(ideal.span()) {
        all[nearest(all, time)].is_mark = true;
    }
    for (index, parked) in course.parked.iter().enumerate() {
        let is_same_size = |before: &Parked| {
            before.side == Side::Departure
                && before.time > 0.0
                && (before.parking.body, before.parking.radius)
                    == (parked.parking.body, parked.parking.radius)
        };
        // After a stay the craft leaves from wherever that orbit has taken it.
        if parked.side == Side::Arrival || parked.time == 0.0 {
            let hold = &mut all[nearest(all, parked.time)].hold;
            *hold = Some(match *hold {
                Some(Hold::Parked(before, _)) => Hold::Between([before, parked.parking]),
                _ if course.parked[..index].last().is_some_and(is_same_size) => Hold::Turned(parked.parking),
                _ => Hold::Parked(parked.parking, parked.side),
            });
        }
    }
}

fn hold_low_passes(field: &Field, all: &mut [Candidate], course: &Course) {
    for (body, least) in [Body::small(field), Body::large(field)].into_iter().zip(course.least_distances) {
        for index in 1..all.len() - 1 {
            let [before, own, after] =
                [index - 1, index, index + 1].map(|one| body.distance(&all[one].node.state));
            // One that is well below its least distance already belongs to a parking orbit.
            if own > before || own >= after || !(0.999 * least..LOW_PASS * least).contains(&own) {
                continue;
            }
            let is_near =
                |other: &usize| (all[*other].progress - all[index].progress).abs() * ARC_ANGLE < SAME_PASS;
            let earlier = (0..index).rev().take_while(is_near);
            let around: Vec<usize> = (index..all.len()).take_while(is_near).chain(earlier).collect();
            if around.iter().all(|&other| !all[other].is_parked && all[other].hold.is_none()) {
                let holder = around.into_iter().find(|&other| all[other].is_mark).unwrap_or(index);
                all[holder].hold = Some(Hold::Above(body, least));
            }
        }
    }
}

/// Those that are needed, and between each two of them as few others as will do, evenly.
fn spaced(all: &[Candidate]) -> Vec<&Candidate> {
    let needed: Vec<usize> = (0..all.len()).filter(|&index| all[index].is_needed()).collect();
    let mut indices = vec![0];
    for ends in needed.windows(2) {
        let [start, end] = [ends[0], ends[1]].map(|index| all[index].progress);
        let arcs = (end - start).ceil();
        let between = (1..arcs as usize).map(|arc| start + (end - start) * arc as f64 / arcs);
        indices.extend(between.map(|progress| all.partition_point(|one| one.progress < progress)));
        indices.push(ends[1]);
    }
    indices.dedup();
    indices.into_iter().map(|index| &all[index]).collect()
}

fn site(field: &Field, candidate: &Candidate) -> Site {
    let Candidate { node, hold, is_mark, is_parked, .. } = *candidate;
    let (small, large) = (Body::small(field), Body::large(field));
    let fading =
        |distance: f64, [near, far]: [f64; 2]| ((far / distance).ln() / (far / near).ln()).clamp(0.0, 1.0);
    let to_large =
        if large.mass > 0.0 { fading(large.distance(&node.state) / large.x, NEAR_LARGE) } else { 0.0 };
    let (body, nearness) = match hold {
        Some(hold) => (hold.body(), 1.0),
        None if to_large > 0.0 => (large, to_large),
        None => (small, fading(small.distance(&node.state), NEAR_SMALL)),
    };
    Site {
        anchor: node,
        weight: WAY_WEIGHT,
        scales: Scales::at(field, &node.state).of_state(),
        body,
        nearness: if is_parked { 1.0 } else { nearness },
        hold,
        is_mark,
        date_scale: 0.0,
        is_on_orbit: false,
    }
}
