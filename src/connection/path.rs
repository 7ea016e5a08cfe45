//! The whole trajectory of a connection.

use super::{Problem, Side, Solution};
use crate::flow::Trajectory;
use crate::model::State;
use crate::progress::BATCH;

/// A connection from fiber to fiber. Its time starts at 0 on the departure's fiber.
pub(crate) struct Path {
    /// Each was flown from the end at which it is known: its fiber, or without series the section.
    legs: [Trajectory; 2],
    /// When the legs meet.
    pub meeting: f64,
    pub duration: f64,
}

impl Path {
    pub fn state_at(&self, time: f64) -> State {
        self.legs[usize::from(time > self.meeting)].state_at(time)
    }

    /// Times and states from start to end, closer together where the path bends.
    pub fn samples(&self, per_step: usize) -> Vec<(f64, State)> {
        let [mut samples, arriving] = self.legs.each_ref().map(|leg| {
            let mut samples: Vec<(f64, State)> = leg.samples(per_step).collect();
            samples.sort_by(|a, b| a.0.total_cmp(&b.0));
            samples
        });
        samples.extend(&arriving[1..]);
        // The sum of the steps may miss the ends by rounding.
        let last = samples.len() - 1;
        (samples[0].0, samples[last].0) = (0.0, self.duration);
        samples
    }
}

impl Problem {
    pub fn paths<'a>(&'a self, connections: &'a [Solution]) -> impl Iterator<Item = Path> + 'a {
        connections.chunks(BATCH).flat_map(|batch| {
            let [leaving, arriving] = Side::BOTH.map(|side| {
                let mut flights =
                    self.on_fibers(side, batch.iter().map(|one| self.coordinates(side, &one.unknowns)));
                for (flight, connection) in flights.iter_mut().zip(batch) {
                    let (at_fiber, at_section) =
                        ([0.0, connection.time_of_flight()][side as usize], connection.times[0]);
                    (flight.state, flight.time, flight.end_time) = match self.necks {
                        Some(_) => (self.meeting(&connection.unknowns), at_section, at_fiber),
                        None => (flight.state, at_fiber, at_section),
                    };
                }
                self.inner_flow().trajectories(&mut flights)
            });
            leaving.into_iter().zip(arriving).zip(batch).map(|(legs, connection)| Path {
                legs: legs.into(),
                meeting: connection.times[0],
                duration: connection.time_of_flight(),
            })
        })
    }
}
