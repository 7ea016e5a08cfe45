//! Where an orbit leads, hop by hop.
//!
//! The first hops leave from all around the orbit. After each the craft may wait for any number of crossings, and so comes to
//! every phase of the torus that it has reached. The next hops leave from the quickest way to each small cell of the portrait that
//! is new, and from all around the outermost tori, since those lead farthest. So all that is reached has a chain, and a little more may have one.

use super::hops::{End, Hop, Necks};
use crate::error::Result;
use crate::model::Point;
use crate::orbit::{OrbitFamily, PlaneCrossing, Torus};
use crate::progress::Progress;
use rayon::prelude::*;
use std::collections::BTreeSet;

/// The places around a torus that its first hops leave from, and the trials from each place. A periodic orbit has only two places.
const FIRST_TAKEOFFS: usize = 128;
const TRIALS: usize = 32;
const PERIODIC_TRIALS: usize = 768;
/// The craft waits on an orbit between for so many crossings at most: forty turns, in which most tori come round.
pub(super) const LONGEST_WAIT: usize = 80;
/// The size of a cell, in height on the dome and in angle around it.
const CELL: [f64; 2] = [0.1, 0.35];
/// The hops from each outermost torus leave from so many places.
const OUTERMOST_TAKEOFFS: usize = 24;
/// Tori that are reached, and are no farther apart in level than this, are taken to have all between them reached too.
const WIDEST_GAP: f64 = 0.14;

/// A way from the first orbit to a crossing.
#[derive(Clone)]
pub(super) struct Way {
    /// Each with the crossings that the craft waits for before it.
    pub hops: Vec<(usize, Hop)>,
    /// The crossings that it has waited for since the last.
    pub wait: usize,
    /// Its time counts from the first takeoff.
    pub crossing: PlaneCrossing,
}

/// Tori of one family that are reached, with all between the two.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Reached {
    pub hops: usize,
    pub point: Point,
    /// By rising level.
    pub tori: [Torus; 2],
    /// The least and the greatest z amplitude.
    pub heights: [f64; 2],
}

pub(crate) struct Reach<'a> {
    pub(super) necks: Necks<'a>,
    pub(super) start: End,
    /// The hops so far.
    pub hops: usize,
    /// Those with that many hops, to their landings.
    pub(super) ways: Vec<Way>,
    pub reached: Vec<Reached>,
    /// The cells that hops have left from, around L1 and around L2.
    used: [BTreeSet<Cell>; 2],
}

type Cell = (i32, i32, bool);

fn cell(crossing: &PlaneCrossing) -> Cell {
    let tilt = crossing.place.z.acos();
    ((tilt / CELL[0]) as i32, (crossing.azimuth() / CELL[1]).floor() as i32, crossing.is_rising)
}

impl<'a> Reach<'a> {
    pub fn new(necks: Necks<'a>, start: End) -> Self {
        let count = if start.torus.family.periodic().is_some() { 2 } else { FIRST_TAKEOFFS };
        let tori = necks.at(start.point);
        let way = |(_, crossing)| Way {
            hops: Vec::new(),
            wait: 0,
            crossing: PlaneCrossing { time: 0.0, ..crossing },
        };
        let around = PlaneCrossing::of(tori, &start.torus).all_around(tori, count, usize::MAX);
        let ways = around.into_iter().map(way).collect();
        Self { necks, start, hops: 0, ways, reached: Vec::new(), used: Default::default() }
    }

    /// The point that the last hops end at.
    pub fn point(&self) -> Point {
        if self.hops.is_multiple_of(2) { self.start.point } else { self.start.point.other() }
    }

    /// Adds a hop.
    pub fn spread(&mut self, progress: &Progress) -> Result<()> {
        let family = self.start.torus.family;
        let is_first = self.hops == 0;
        let mut takeoffs = if is_first { std::mem::take(&mut self.ways) } else { self.takeoffs() };
        // What is its own mirror image in z has hops that are each other's.
        let is_symmetric = family == family.mirrored();
        if is_symmetric {
            takeoffs.retain(|way| way.crossing.is_rising);
        }
        let trials = if is_first && family.periodic().is_some() { PERIODIC_TRIALS } else { TRIALS };
        let crossings: Vec<PlaneCrossing> = takeoffs.iter().map(|way| way.crossing).collect();
        let hops = self.necks.hops(self.point(), &crossings, trials, progress)?;
        self.ways = hops.into_iter().map(|(index, hop)| takeoffs[index].then(hop)).collect();
        if is_symmetric {
            self.ways.extend(self.ways.iter().map(Way::mirrored).collect::<Vec<_>>());
        }
        self.hops += 1;
        self.note_reached();
        Ok(())
    }

    fn takeoffs(&mut self) -> Vec<Way> {
        let point = self.point();
        let tori = self.necks.at(point);
        self.ways.sort_by(|a, b| a.crossing.time.total_cmp(&b.crossing.time));
        let mut landed = BTreeSet::new();
        let quickest: Vec<&Way> = self.ways.iter().filter(|way| landed.insert(cell(&way.crossing))).collect();
        let waiting = |&way: &&'_ Way| way.crossing.onward(tori).take(LONGEST_WAIT).collect::<Vec<_>>();
        let mut later: Vec<(&Way, usize, PlaneCrossing)> = Vec::new();
        for (way, crossings) in quickest.iter().zip(quickest.par_iter().map(waiting).collect::<Vec<_>>()) {
            later.extend(crossings.into_iter().enumerate().map(|(wait, crossing)| (*way, wait, crossing)));
        }
        later.sort_by(|a, b| a.2.time.total_cmp(&b.2.time));
        later.retain(|(_, _, crossing)| self.used[point as usize].insert(cell(crossing)));

        let levels = self.reached.iter().filter(|one| one.hops == self.hops).flat_map(|one| one.tori);
        for outermost in levels {
            let is_on = |way: &&Way| {
                way.torus().is_some_and(|own| own.level == outermost.level && own.family == outermost.family)
            };
            if let Some(way) = self.ways.iter().find(is_on).filter(|_| !self.was_reached_before(&outermost)) {
                let around = way.crossing.all_around(tori, OUTERMOST_TAKEOFFS, LONGEST_WAIT);
                later.extend(around.into_iter().map(|(wait, crossing)| (way, wait, crossing)));
            }
        }
        later
            .into_iter()
            .map(|(way, wait, crossing)| Way { hops: way.hops.clone(), wait, crossing })
            .collect()
    }

    /// Whether fewer hops reach a torus around the present point.
    fn was_reached_before(&self, torus: &Torus) -> bool {
        let earlier = self.reached.iter().filter(|one| one.hops < self.hops && one.point == self.point());
        earlier.into_iter().any(|one| one.holds(torus))
    }

    fn note_reached(&mut self) {
        for (_, family) in OrbitFamily::NAMED {
            let mut tori: Vec<Torus> =
                self.ways.iter().filter_map(Way::torus).filter(|torus| torus.family == family).collect();
            tori.sort_by(|a, b| a.level.total_cmp(&b.level));
            // A periodic orbit's few routes reach single tori.
            let is_whole = self.hops > 1 || self.start.torus.family.periodic().is_none();
            let widest_gap = if is_whole { WIDEST_GAP } else { 1e-4 };
            for run in tori.chunk_by(|a, b| b.level - a.level <= widest_gap) {
                let heights = run.iter().map(|torus| torus.amplitudes[2]);
                let heights = heights
                    .fold([f64::MAX, 0.0], |[least, most], height| [least.min(height), most.max(height)]);
                self.reached.push(Reached {
                    hops: self.hops,
                    point: self.point(),
                    tori: [run[0], run[run.len() - 1]],
                    heights,
                });
            }
        }
    }
}

impl Reached {
    pub fn holds(&self, torus: &Torus) -> bool {
        let [first, last] = self.tori;
        torus.family == first.family && (first.level..=last.level).contains(&torus.level)
    }
}

impl Way {
    /// This way, and then a hop from its end.
    fn then(&self, hop: Hop) -> Self {
        let hops = self.hops.iter().copied().chain([(self.wait, hop)]).collect();
        Self {
            hops,
            wait: 0,
            crossing: PlaneCrossing { time: self.crossing.time + hop.landing.time, ..hop.landing },
        }
    }

    fn mirrored(&self) -> Self {
        let hops = self.hops.iter().map(|(wait, hop)| (*wait, hop.mirrored())).collect();
        Self { hops, wait: self.wait, crossing: self.crossing.mirrored() }
    }

    /// The orbit that its last hop reaches.
    pub fn torus(&self) -> Option<Torus> {
        self.hops.last().map(|(_, hop)| hop.torus)
    }
}
