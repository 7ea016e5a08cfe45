//! The free routes that begin at one crossing of the plane, and end around the other libration point.
//!
//! The trajectories that drift off an orbit there differ in one number, their offset. Some pass through the other neck and some
//! do not, and each border between the two is a route. It is found by bisection, and followed to where it is nearest to an orbit of
//! that neck. These are only guesses: they are good to about 1e-4, which the corrector mends.

use crate::error::Result;
use crate::flow::{DenseFlight, Flight, Flow, Leeway, Tangents};
use crate::model::{Point, State};
use crate::orbit::{Fan, PlaneCrossing, Tori, Torus};
use crate::progress::{Batch, Progress, Stage};
use crate::series::univariate::bisect;

/// So many halvings bring a route within some 3e-5 of its orbit.
const HALVINGS: usize = 22;
/// After so many, a trajectory beside a true border takes this much longer to pass than it did. Beside a graze or a crash it does not.
const FIRST_HALVINGS: usize = 8;
const LEAST_DELAY: f64 = 0.4;
/// A route must come this near to an orbit.
const NEAR_ORBIT: f64 = 1e-3;
/// The error of each step of a trial.
const STEP_ERROR: f64 = 1e-8;
/// A trial is given up after this time, and so much more for each crossing of the section.
const TIME_IN_NECKS: f64 = 16.0;
const TIME_PER_CROSSING: f64 = 1.5;

/// An orbit at one end of a chain.
#[derive(Debug, Clone, Copy)]
pub(crate) struct End {
    pub point: Point,
    pub torus: Torus,
}

/// The orbits around both points, and the limits on a route between them.
#[derive(Clone, Copy)]
pub(crate) struct Necks<'a> {
    /// Around L1 and around L2.
    pub tori: [&'a Tori; 2],
    pub keep_out: f64,
    pub most_crossings: u32,
}

/// One route, on a clock that reads 0 at its takeoff.
#[derive(Debug, Clone, Copy)]
pub(super) struct Hop {
    pub takeoff: PlaneCrossing,
    pub start: State,
    pub landing: PlaneCrossing,
    /// The orbit that it reaches.
    pub torus: Torus,
}

/// Two trajectories of a fan, of which the first passes the other neck after so many crossings, and the second does not.
#[derive(Clone, Copy)]
struct Border {
    fan: usize,
    shares: [f64; 2],
    crossings: u32,
    /// When the first has passed.
    exit_time: f64,
}

impl<'a> Necks<'a> {
    pub fn at(&self, point: Point) -> &'a Tori {
        self.tori[point as usize]
    }

    /// The routes from some crossings around a point, each with the index of its own. So many `trials` are flown from each, and
    /// two routes that lie between the same two trials are missed.
    pub(super) fn hops(
        &self,
        from: Point,
        takeoffs: &[PlaneCrossing],
        trials: usize,
        progress: &Progress,
    ) -> Result<Vec<(usize, Hop)>> {
        let fans = Fan::from_each(self.at(from), takeoffs, -1.0);
        let share = |trial: usize| (trial % (trials + 1)) as f64 / trials as f64;
        let starts: Vec<State> =
            (0..fans.len() * (trials + 1)).map(|i| fans[i / (trials + 1)].start(share(i))).collect();
        let fates = progress.map_batches(Stage::Propagate, &starts, None, |batch, fates| {
            fates.copy_from_slice(&self.fates(from, batch))
        })?;
        let mut borders = Vec::new();
        for first in (0..fates.len()).filter(|&trial| share(trial) < 1.0) {
            for [own, other] in [[first, first + 1], [first + 1, first]] {
                if let Some((crossings, exit_time)) = fates[own]
                    && fates[other].is_none_or(|(others, _)| others != crossings)
                {
                    borders.push(Border {
                        fan: first / (trials + 1),
                        shares: [share(own), share(other)],
                        crossings,
                        exit_time,
                    });
                }
            }
        }
        let found = progress.map_batches(Stage::Refine, &borders, None, |batch, hops| {
            for (index, border) in self.narrowed(from, &fans, batch) {
                hops[index] =
                    self.hop_along(from, &fans[border.fan], border.shares[0]).map(|hop| (border.fan, hop));
            }
        })?;
        Ok(found.into_iter().flatten().collect())
    }

    fn flow(&self, from: Point) -> Flow {
        Flow { keep_out: self.keep_out, ..self.at(from.other()).neck().flow }
    }

    fn trial(&self, start: State) -> Flight {
        let time_limit = TIME_IN_NECKS + TIME_PER_CROSSING * f64::from(self.most_crossings);
        let leeway = Leeway::new(STEP_ERROR, 0.0, 0.0);
        Flight { leeway, ..Flight::to_crossing(start, self.most_crossings + 1, time_limit) }
    }

    /// For each of up to a batch of starts that passes the other neck, its crossings of the section and when it has passed.
    fn fates(&self, from: Point, starts: &[State]) -> Batch<Option<(u32, f64)>> {
        let mut trials: Batch<Flight> = starts.iter().map(|&start| self.trial(start)).collect();
        self.flow(from).fly(&mut trials, Tangents::None);
        let neck = self.at(from.other()).neck();
        trials.iter().map(|trial| neck.has_left(trial).then_some((trial.crossings, trial.time))).collect()
    }

    /// Bisects up to a batch of borders. Those that are true come out, each with its index.
    fn narrowed(&self, from: Point, fans: &[Fan], borders: &[Border]) -> Batch<(usize, Border)> {
        let mut open: Batch<(usize, Border)> = borders.iter().copied().enumerate().collect();
        let middle = |border: &Border| 0.5 * (border.shares[0] + border.shares[1]);
        for halving in 1..=HALVINGS {
            let starts: Batch<State> =
                open.iter().map(|(_, border)| fans[border.fan].start(middle(border))).collect();
            for ((_, border), fate) in open.iter_mut().zip(self.fates(from, &starts)) {
                match fate.filter(|&(crossings, _)| crossings == border.crossings) {
                    Some((_, exit_time)) => {
                        border.shares[0] = middle(border);
                        border.exit_time = exit_time;
                    }
                    None => border.shares[1] = middle(border),
                }
            }
            if halving == FIRST_HALVINGS {
                open.retain(|(index, border)| border.exit_time > borders[*index].exit_time + LEAST_DELAY);
            }
        }
        open
    }

    /// `None` if the trajectory comes near no orbit.
    fn hop_along(&self, from: Point, fan: &Fan, share: f64) -> Option<Hop> {
        let (start, tori) = (fan.start(share), self.at(from.other()));
        let mut trial = [self.trial(start)];
        let flown = self.flow(from).fly_dense(&mut trial).remove(0);
        let crossings = crossings_in_neck(tori, |time| flown.state_at(time), [0.0, trial[0].time]);
        let (landing, offset) = crossings.into_iter().min_by(|a, b| a.1.total_cmp(&b.1))?;
        (offset < NEAR_ORBIT).then(|| Hop {
            takeoff: fan.takeoff,
            start,
            landing,
            torus: landing.torus(tori),
        })
    }

    /// A hop from its takeoff to past its landing.
    pub(super) fn flown(&self, from: Point, hop: &Hop) -> DenseFlight {
        self.flow(from).fly_dense(&mut [self.trial(hop.start)]).remove(0)
    }
}

impl Hop {
    /// Its mirror image in z.
    pub fn mirrored(&self) -> Self {
        Self {
            takeoff: self.takeoff.mirrored(),
            start: crate::model::mirrored(&self.start),
            landing: self.landing.mirrored(),
            torus: Torus { family: self.torus.family.mirrored(), ..self.torus },
        }
    }
}

/// A flight's crossings of the plane within a span of time, on a neck's side of the small body, and how far each is from an orbit.
pub(super) fn crossings_in_neck(
    tori: &Tori,
    state_at: impl Fn(f64) -> State,
    [start, end]: [f64; 2],
) -> Vec<(PlaneCrossing, f64)> {
    /// Crossings in a neck are over twice as far apart.
    const LOOK_INTERVAL: f64 = 0.5;
    const HALVINGS: usize = 24;
    let looks = ((end - start) / LOOK_INTERVAL).ceil();
    let time = |look: usize| start + (end - start) * look as f64 / looks;
    let crossing = |look: usize| {
        let [before, after] = [look, look + 1].map(|look| state_at(time(look)));
        let is_in_neck = before.x * tori.neck().point.side() > 0.0;
        if !is_in_neck || before.z * after.z > 0.0 {
            return None;
        }
        let [moment, _] =
            bisect([time(look), time(look + 1)], HALVINGS, |moment| state_at(moment).z * before.z < 0.0);
        let crossing = PlaneCrossing::nearest(tori, &state_at(moment), moment);
        Some((crossing, (state_at(moment) - crossing.state(tori)).norm()))
    };
    (0..looks as usize).filter_map(crossing).collect()
}
