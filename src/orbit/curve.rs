//! One torus, as the closed curve that its crossings of the plane fill.
//!
//! An orbit is followed on the [`ReturnMap`] until it has gone all around its family's middle. If its crossings then lie on
//! one smooth curve, that is a torus, and how fast they went round is its rotation number.

use super::dome::{Place, azimuth, reflected};
use super::return_map::ReturnMap;
use std::f64::consts::{PI, TAU};

/// A curve is kept as its radius in so many directions, and is full once it has a crossing between every other two.
const DIRECTIONS: usize = 256;
/// An orbit is followed for at least this many turns around the libration point, and at most this many.
const LEAST_TURNS: usize = 150;
const MOST_TURNS: usize = 8000;
/// An orbit must go around its curve this often, which gives chaos time to show. One that is slow need do so only once.
const LAPS: f64 = 8.0;
const SLOW_TURNS: usize = 1000;
/// An orbit that has not filled its curve after this many laps is caught in a resonance.
const MOST_LAPS: f64 = 150.0;
/// Along a smooth curve the radius rises and falls a few times. Among scattered crossings it does so all the time.
const MOST_SWINGS: f64 = 8.0;
const ROUND_ENOUGH: f64 = 0.02;

/// What a family's curves go around. Each ray from there crosses each of them once.
#[derive(Debug, Clone, Copy)]
pub(super) enum Middle {
    /// The vertical orbit, at the top of the dome.
    Vertical,
    /// The halo with a positive azimuth. Its island is about round in the squared height and this multiple of the azimuth.
    Halo { place: Place, stretch: f64 },
}

impl Middle {
    /// The direction of a place, from −π to π, and its distance. Around a halo, mirror images count as one.
    pub fn polar(&self, place: &Place) -> (f64, f64) {
        match self {
            Self::Vertical => (azimuth(place), place.xy().norm().atan2(place.z)),
            Self::Halo { place: halo, stretch } => {
                let across = (azimuth(place).abs() - azimuth(halo)) * stretch;
                let up = place.z * place.z - halo.z * halo.z;
                (up.atan2(across), (up * up + across * across).sqrt())
            }
        }
    }
}

/// The change from one angle to another, the shorter way round.
pub(super) fn angle_between(from: f64, to: f64) -> f64 {
    (to - from + PI).rem_euclid(TAU) - PI
}

#[derive(Clone)]
pub(super) struct InvariantCurve {
    radii: Vec<f64>,
    /// The mean angle from one upward crossing to the next.
    pub rotation: f64,
}

impl InvariantCurve {
    /// The curve with one radius in every direction.
    pub fn circle(radius: f64, rotation: f64) -> Self {
        Self { radii: vec![radius; DIRECTIONS], rotation }
    }

    /// The curve through a place, and its crossings by rising direction. `None` if the orbit fills no curve around `middle`.
    pub fn through(map: &ReturnMap, middle: &Middle, start: Place) -> Option<(Self, Vec<(f64, Place)>)> {
        let (mut crossings, rotation) = follow(map, middle, start)?;
        crossings.sort_by(|a, b| a.direction.total_cmp(&b.direction));
        let radii = || crossings.iter().map(|crossing| crossing.radius);
        let (least, most) = (radii().fold(f64::MAX, f64::min), radii().fold(0.0, f64::max));
        let swung: f64 = radii().zip(radii().skip(1)).map(|(a, b)| (b - a).abs()).sum();
        if swung > MOST_SWINGS * (most - least).max(ROUND_ENOUGH * most) {
            return None;
        }
        let radius = |index: usize| {
            let direction = TAU * index as f64 / DIRECTIONS as f64 - PI;
            let next = crossings.partition_point(|crossing| crossing.direction < direction);
            let [before, after] = [next + crossings.len() - 1, next].map(|i| &crossings[i % crossings.len()]);
            let gap = angle_between(before.direction, after.direction).max(f64::MIN_POSITIVE);
            before.radius + (after.radius - before.radius) * angle_between(before.direction, direction) / gap
        };
        let curve = Self { radii: (0..DIRECTIONS).map(radius).collect(), rotation };
        Some((curve, crossings.iter().map(|crossing| (crossing.direction, crossing.place)).collect()))
    }

    pub fn radius(&self, direction: f64) -> f64 {
        let position = (direction + PI) / TAU * DIRECTIONS as f64;
        let [before, after] = [0, 1].map(|i| self.radii[(position as usize + i) % DIRECTIONS]);
        before + (after - before) * position.fract()
    }
}

struct Crossing {
    place: Place,
    direction: f64,
    radius: f64,
}

/// An orbit's crossings until they are dense, and its rotation number.
fn follow(map: &ReturnMap, middle: &Middle, start: Place) -> Option<(Vec<Crossing>, f64)> {
    let crossing = |place: Place| {
        let (direction, radius) = middle.polar(&place);
        Crossing { place, direction, radius }
    };
    let mut crossings = vec![crossing(start)];
    let mut rising = start;
    let mut direction = crossings[0].direction;
    let mut is_visited = [false; DIRECTIONS / 2];
    let mut turned = 0.0_f64;
    let mut rotation = 0.0;
    for turn in 1..=MOST_TURNS {
        let sinking = map.next(&rising);
        rising = map.next(&sinking);
        let known = crossings.len();
        match middle {
            Middle::Vertical => {
                crossings.extend([rising, sinking, reflected(&rising), reflected(&sinking)].map(crossing))
            }
            // It has left its island.
            Middle::Halo { .. } if rising.y < 0.0 => return None,
            Middle::Halo { .. } => crossings.extend([rising, reflected(&sinking)].map(crossing)),
        }
        for new in &crossings[known..] {
            is_visited[((new.direction + PI) / TAU * is_visited.len() as f64) as usize % is_visited.len()] =
                true;
        }

        let step = angle_between(direction, crossings[known].direction);
        direction = crossings[known].direction;
        // On a torus the crossings never turn back.
        if step * turned < 0.0 || step.is_nan() {
            return None;
        }
        let laps_before = (turned.abs() / TAU).floor();
        turned += step;
        let laps = (turned.abs() / TAU).floor();
        if laps > laps_before {
            rotation = laps * TAU / (turn as f64 - (turned.abs() - laps * TAU) / step.abs());
        }
        let is_long_enough = turn >= LEAST_TURNS && (laps >= LAPS || (laps >= 1.0 && turn >= SLOW_TURNS));
        if is_long_enough && !is_visited.contains(&false) {
            return Some((crossings, rotation));
        }
        if laps > MOST_LAPS {
            break;
        }
    }
    None
}

/// Whether the crossings of the orbit through a place swing to and fro beside a halo, rather than go around the dome.
pub(super) fn is_in_island(map: &ReturnMap, start: Place) -> bool {
    let mut place = start;
    let mut turned = 0.0_f64;
    for _ in 0..MOST_TURNS {
        let next = map.next(&map.next(&place));
        let step = angle_between(azimuth(&place), azimuth(&next));
        if step * turned < 0.0 {
            return true;
        }
        place = next;
        turned += step;
        if turned.abs() > PI {
            return false;
        }
    }
    true
}
