//! Connections from the little that a result keeps of them, and from one way of stating them to the other.

use super::newton::{Effort, Guess};
use super::{Problem, Side, Solution, Unknowns};
use crate::error::Result;
use crate::flow::{Flight, Tangents};
use crate::model::State;
use crate::progress::{Progress, Stage};
use crate::series::Coordinates;

impl Problem {
    /// The connection that joins the fibers of each pair of points, if they are connected or very nearly.
    pub fn joining(&self, pairs: &[[Coordinates; 2]], progress: &Progress) -> Result<Vec<Option<Solution>>> {
        let [leaving, arriving] =
            Side::BOTH.map(|side| self.section_hits(side, pairs, |pair| pair[side as usize], progress));
        let unknowns = |(leaves, arrives)| Some(self.unknowns_of([leaves?, arrives?]));
        let guesses: Vec<Option<Unknowns>> =
            leaving?.into_iter().zip(arriving?).map(|hits: (Option<_>, Option<_>)| unknowns(hits)).collect();
        let guess = |unknowns: &Option<Unknowns>| Guess::new(unknowns.unwrap_or_default());
        self.refine_all(&guesses, guess, Effort::CHECK, (Stage::Refine, progress))
    }

    /// Without series, the connection at or next to each last crossing, as exact as the integrator allows.
    pub fn through(&self, last_crossings: &[State], progress: &Progress) -> Result<Vec<Option<Solution>>> {
        let back = self.leg_crossings(Side::Arrival) - 1;
        let limit = if back > 0 { self.time_limit(Side::Arrival) } else { 0.0 };
        progress.map_batches(Stage::Refine, last_crossings, None, |batch, solutions| {
            let on_section = |state: &State| State::from_fn(|i, _| if i == 0 { 0.0 } else { state[i] });
            let mut flights: Vec<Flight> =
                batch.iter().map(|state| Flight::to_crossing(on_section(state), back, limit)).collect();
            self.inner_flow().fly(&mut flights, Tangents::None);
            let states: Vec<State> = flights.iter().map(|flight| flight.state).collect();
            let guess = |(unknowns, state): (Unknowns, &State)| {
                if state.z == 0.0 && state[5] == 0.0 { Guess::planar(unknowns) } else { Guess::new(unknowns) }
            };
            self.refine(
                self.unknowns_at(&states).into_iter().zip(&states).map(guess),
                Effort::EXACT,
                |i, result| solutions[i] = result.ok().map(|found| found.solution),
            );
        })
    }
}
