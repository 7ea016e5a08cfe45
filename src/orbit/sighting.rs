//! Tells an orbit's family and size without series, by following it until it has shown the whole of its torus.
//!
//! A state on the center manifold goes in. Its family comes from the sense in which it crosses the plane, and its
//! amplitudes from how far it has reached by then.

use super::neck::Neck;
use super::torus::{Extent, OrbitFamily, Torus};
use crate::model::State;

/// Without series, an orbit is followed for some eighty turns at most, with jumps far smaller than its beat.
const LONGEST_SIGHTING: f64 = 250.0;
const JUMP: f64 = 1e-4;
/// The least change in the height of a turn, as a share of it, that counts as part of the beat.
const BEAT: f64 = 5e-3;

/// What has been seen of an orbit. On a torus the height of its turns swells and shrinks slowly, and half of such a
/// beat shows the whole of it.
#[derive(Clone)]
struct Sighting {
    extent: Extent,
    last_z: f64,
    /// The greatest height above the plane.
    top: f64,
    crossings: usize,
    /// Whether y and ż have been seen with opposite signs at a crossing, and with the same. A quasi-halo shows one.
    senses: [bool; 2],
    /// The least and the greatest z of the turn under way.
    turn: [f64; 2],
    /// The least and the greatest height of a turn since the beat last reversed.
    heights: [f64; 2],
    is_swelling: Option<bool>,
    reversals: usize,
}

impl Sighting {
    fn new(start: &State) -> Self {
        Self {
            extent: Extent::EMPTY,
            last_z: start.z,
            top: 0.0,
            crossings: 0,
            senses: [false; 2],
            turn: [0.0; 2],
            heights: [f64::MAX, 0.0],
            is_swelling: None,
            reversals: 0,
        }
    }

    fn see(&mut self, state: &State) {
        if state.z * self.last_z < 0.0 {
            self.senses[usize::from(state.y * state[5] > 0.0)] = true;
            self.crossings += 1;
            if self.crossings % 2 == 1 {
                let [low, high] = std::mem::take(&mut self.turn);
                if self.crossings > 1 {
                    self.end_turn(high - low);
                }
            }
        }
        self.turn = [self.turn[0].min(state.z), self.turn[1].max(state.z)];
        (self.last_z, self.top) = (state.z, self.top.max(state.z));
    }

    fn end_turn(&mut self, height: f64) {
        let [least, greatest] = self.heights;
        let (swells, shrinks) = (height > least * (1.0 + BEAT), height < greatest * (1.0 - BEAT));
        self.heights = [least.min(height), greatest.max(height)];
        if (swells && self.is_swelling != Some(true)) || (shrinks && self.is_swelling != Some(false)) {
            self.reversals += usize::from(self.is_swelling.is_some());
            (self.is_swelling, self.heights) =
                (Some(self.is_swelling.map_or(swells, |was| !was)), [height; 2]);
        }
    }

    fn torus(&self) -> Option<Torus> {
        let amplitudes = self.extent.amplitudes();
        let family = match self.senses {
            [false, false] => OrbitFamily::PlanarLyapunov,
            _ if self.is_swelling.is_some() && self.reversals < 2 => OrbitFamily::Irregular,
            [true, true] => OrbitFamily::Lissajous,
            _ if self.top == amplitudes[2] => OrbitFamily::NorthernQuasiHalo,
            _ => OrbitFamily::SouthernQuasiHalo,
        };
        (amplitudes[1] > 0.0).then_some(Torus { family, amplitudes })
    }
}

/// The orbits through states on the center manifold, told by following them.
pub(crate) fn sight_tori(neck: &Neck, starts: &[State]) -> Vec<Option<Torus>> {
    let mut sightings: Vec<Sighting> = starts.iter().map(Sighting::new).collect();
    neck.follow(starts, LONGEST_SIGHTING, JUMP, &mut |index, step| {
        let seen = &mut sightings[index];
        for state in seen.extent.cover(step) {
            seen.see(&state);
        }
        seen.reversals < 2 && (seen.crossings > 0 || step.start < neck.lyapunov.period)
    });
    sightings.iter().map(Sighting::torus).collect()
}
