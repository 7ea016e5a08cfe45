//! The end conditions without series: a state on the section is a connection if it lies on the border of fates of
//! the arrival's neck and, with time reversed, on that of the departure's.
//!
//! Two of the eight equations are the distances to those borders. They are taken within the energy level, since near
//! the small body the borders are almost parallel to it. The other six tie the [unknowns](super::section) together.

use super::newton::TOLERANCE;
use super::shooting::{Iterate, Jacobian, Shot};
use super::timing::{self, Timed};
use super::{Problem, Side, Unknowns};
use crate::flow::{Flight, Outcome, Tangents};
use crate::model::State;
use crate::progress::BATCH;
use crate::slice::{Neck, Nudge, Straddle};
use arrayvec::ArrayVec;
use nalgebra::{Matrix5, Matrix6, SVector};

/// The derivatives are taken this long before a trajectory's fate is known, while it is still near the border.
const LAG: f64 = 1.5;
/// About how far from the border it is then.
const LAST_DISTANCE: f64 = 0.03;
/// Fates also part where trajectories graze the section or the keep-out sphere. Only at the true border do two that
/// straddle it stay in the neck until they are at least this far apart.
const LEAST_SEPARATION: f64 = 1e-5;
/// Distances are bisected to this share of themselves, which is what a step of Newton's method then gains.
const RESOLUTION: f64 = 1e-3;

/// The neck's coordinates magnify a change on the section a hundredfold, so their defects count this little.
const TIE_WEIGHT: f64 = 1e-3;

/// How far a state is from one neck's border.
#[derive(Clone, Copy)]
pub(super) struct Verdict {
    /// Its direction is the border's unit normal within the section and the energy level.
    pub nudge: Nudge,
    /// When the state's fate is known, and how much it has been stretched [`LAG`] before.
    pub exit_time: f64,
    pub growth: f64,
    /// With its tangents, at the time when the neck's coordinates are taken.
    in_neck: Flight,
    straddle: Option<Straddle>,
    has_collided: bool,
}

impl Problem {
    /// Evaluates the equations at up to [`BATCH`] iterates. A distance is not bisected once it is known to be within
    /// `target`, and the residual is always a proven bound.
    #[inline(never)]
    pub(super) fn weigh<const NODES: usize>(
        &self,
        necks: &[Neck; 2],
        iterates: &[Iterate<NODES>],
        target: f64,
        receive: &mut dyn FnMut(usize, Shot<NODES>),
    ) {
        let verdicts = Side::BOTH.map(|side| {
            let places: ArrayVec<Unknowns, BATCH> = iterates.iter().map(|iterate| iterate.unknowns).collect();
            self.verdicts(&necks[side as usize], side, &places, target / self.defect_weight)
        });
        let mut shots: ArrayVec<Shot<NODES>, BATCH> = (iterates.iter().enumerate())
            .map(|(i, iterate)| self.equations(&iterate.unknowns, [&verdicts[0][i], &verdicts[1][i]]))
            .collect();

        let done: ArrayVec<usize, BATCH> = (0..shots.len())
            .filter(|&i| shots[i].residual <= TOLERANCE && shots[i].has_wanted_crossings)
            .collect();
        for side in Side::BOTH {
            let some: ArrayVec<Verdict, BATCH> = done.iter().map(|&i| verdicts[side as usize][i]).collect();
            for (&i, timed) in done.iter().zip(timing::legs(&necks[side as usize], &some)) {
                let shot = &mut shots[i];
                let Some(Timed { time, min_distance, max_z, .. }) = timed else {
                    shot.outcome = Outcome::Escape;
                    continue;
                };
                shot.times[side as usize] = side.branch().outward() * time;
                (shot.min_distance, shot.max_z) =
                    (shot.min_distance.min(min_distance), shot.max_z.max(max_z));
            }
        }

        let onward = self.leg_crossings(Side::Arrival) - 1;
        let to_last = |shot: &Shot<NODES>| {
            Flight::to_crossing(shot.last_crossing, onward, -self.time_limit(Side::Arrival))
        };
        let mut flights: ArrayVec<Flight, BATCH> = shots.iter().filter(|_| onward > 0).map(to_last).collect();
        self.inner_flow().fly(&mut flights, Tangents::None);
        shots.iter_mut().zip(flights).for_each(|(shot, flight)| shot.last_crossing = flight.state);
        shots.into_iter().enumerate().for_each(|(i, shot)| receive(i, shot));
    }

    fn equations<const NODES: usize>(&self, unknowns: &Unknowns, verdicts: [&Verdict; 2]) -> Shot<NODES> {
        let (derivative, section) = (self.meeting_derivative(unknowns), self.section_side().first());
        let (mut defect, mut jacobian) = (SVector::<f64, 8>::zeros(), Jacobian::zeros());
        let (mut bound, mut outcome, mut is_true_border) = (0.0_f64, Outcome::Elapsed, true);
        for (side, verdict) in Side::BOTH.into_iter().zip(verdicts) {
            let row = side as usize;
            jacobian
                .fixed_view_mut::<1, 5>(row, section)
                .copy_from(&side.inward(&verdict.nudge.direction).tr_mul(&derivative));
            match verdict.straddle {
                Some(straddle) => {
                    (defect[row], bound) = (-straddle.middle(), bound.max(straddle.bound()));
                    is_true_border &= straddle.bound() * verdict.growth >= LEAST_SEPARATION;
                }
                None if verdict.has_collided => outcome = Outcome::Collision,
                None => outcome = Outcome::Escape,
            }
        }
        let (px_defect, px_row) = self.px_equation(unknowns, &derivative);
        defect[2] = px_defect;
        jacobian.fixed_view_mut::<1, 5>(2, section).tr_copy_from(&px_row);

        let (side, (map, origin)) = (self.phase_side(), self.neck_map());
        let Flight { state, tangents, .. } = &verdicts[side as usize].in_neck;
        let column = |i: usize| {
            let change = side.inward(&derivative.column(i).into());
            map * (0..5).map(|k| tangents[k] * change[k + 1]).sum::<State>() * TIE_WEIGHT
        };
        jacobian
            .fixed_view_mut::<5, 5>(3, section)
            .copy_from(&Matrix5::from_columns(&[0, 1, 2, 3, 4].map(column)));
        jacobian.fixed_view_mut::<5, 5>(3, side.first()).fill_diagonal(-TIE_WEIGHT);
        let untied = map * (state - origin) - unknowns.fixed_rows::<5>(side.first());
        defect.fixed_rows_mut::<5>(3).copy_from(&(untied * TIE_WEIGHT));

        let weight = self.defect_weight;
        Shot {
            defect: defect * weight,
            residual: if outcome == Outcome::Elapsed {
                defect.amax().max(bound) * weight
            } else {
                f64::INFINITY
            },
            jacobian: Some(jacobian * weight),
            node_maps: [[Matrix6::zeros(); NODES]; 2],
            outcome,
            has_wanted_crossings: is_true_border,
            times: [0.0; 2],
            last_crossing: self.meeting(unknowns),
            min_distance: f64::INFINITY,
            max_z: 0.0,
        }
    }

    /// The verdict of one side's neck on each of up to [`BATCH`] places.
    pub(super) fn verdicts(
        &self,
        neck: &Neck,
        side: Side,
        places: &[Unknowns],
        target: f64,
    ) -> ArrayVec<Verdict, BATCH> {
        let starts: ArrayVec<State, BATCH> =
            places.iter().map(|place| side.inward(&self.meeting(place))).collect();
        let crossings = self.leg_crossings(side) - 1;
        let mut trials: ArrayVec<Flight, BATCH> =
            starts.iter().map(|&state| Neck::trial(state, crossings)).collect();
        neck.flow.fly(&mut trials, Tangents::None);

        // x is fixed, so the five tangents are the other components.
        let stretching = |&state: &State| Flight {
            tangents: std::array::from_fn(|i| State::ith((i + 1) % 6, 1.0)),
            is_watched: false,
            ..Flight::new(state, self.neck_time(side))
        };
        let mut flights: ArrayVec<Flight, BATCH> = starts.iter().map(stretching).collect();
        neck.flow.fly(&mut flights, Tangents::Rough(5));
        let in_neck = flights.clone();
        flights
            .iter_mut()
            .zip(&trials)
            .for_each(|(flight, trial)| flight.end_time = flight.time.max(trial.time - LAG));
        neck.flow.fly(&mut flights, Tangents::Rough(5));

        let verdict = |i: usize| {
            let (state, trial, flight) = (starts[i], &trials[i], &flights[i]);
            // After so long, all tangents point one way, and their lengths that way are the leading singular vector.
            let tangents = &flight.tangents[..5];
            let longest = tangents.iter().fold(&tangents[0], |a, b| if b.norm() > a.norm() { b } else { a });
            let along = longest.normalize() * neck.outward(longest).signum();
            let gradient = State::from_fn(|i, _| if i == 0 { 0.0 } else { tangents[i - 1].dot(&along) });
            let mut uphill = neck.flow.field.energy_gradient(&state);
            uphill.x = 0.0;
            let gradient = gradient - uphill * (uphill.dot(&gradient) / uphill.norm_squared());
            let (growth, passes) = (gradient.norm(), Some(neck.has_passed(trial)));
            let reach = (LAST_DISTANCE / growth).max(0.5 * target);
            Verdict {
                nudge: Nudge {
                    state,
                    direction: gradient / growth,
                    crossings,
                    reach,
                    passes,
                    energy: Some(self.energy()),
                },
                exit_time: trial.time,
                growth,
                in_neck: in_neck[i],
                straddle: None,
                has_collided: trial.outcome == Outcome::Collision,
            }
        };
        let mut verdicts: ArrayVec<Verdict, BATCH> = (0..starts.len()).map(verdict).collect();
        let nudges: ArrayVec<Nudge, BATCH> = verdicts.iter().map(|verdict| verdict.nudge).collect();
        let is_narrow = |straddle: Straddle| {
            straddle.bound() <= target
                || straddle.width() <= (RESOLUTION * straddle.bound()).max(0.25 * target)
        };
        verdicts
            .iter_mut()
            .zip(neck.straddles(&nudges, is_narrow))
            .for_each(|(verdict, found)| verdict.straddle = found);
        verdicts
    }
}
