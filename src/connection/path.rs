//! The whole trajectory of a connection.

use super::{Problem, Side, Solution};
use crate::flow::Trajectory;
use crate::model::State;
use crate::progress::BATCH;

/// A connection from fiber to fiber. Its time starts at 0 on the departure's fiber.
pub(crate) struct Path {
    /// Each flown from its fiber to the section, the arrival's backward.
    legs: [Trajectory; 2],
    /// When the legs meet.
    pub meeting: f64,
    pub duration: f64,
}

impl Path {
    pub fn state_at(&self, time: f64) -> State {
        if time <= self.meeting {
            self.legs[0].state_at(time)
        } else {
            self.legs[1].state_at(time - self.duration)
        }
    }

    /// Times and states from start to end, closer together where the path bends.
    pub fn samples(&self, per_step: usize) -> impl Iterator<Item = (f64, State)> {
        let arriving =
            self.legs[1].samples(per_step).rev().skip(1).map(|(time, state)| (time + self.duration, state));
        self.legs[0].samples(per_step).chain(arriving)
    }
}

impl Problem {
    pub fn paths<'a>(&'a self, connections: &'a [Solution]) -> impl Iterator<Item = Path> + 'a {
        connections.chunks(BATCH).flat_map(|batch| {
            let [leaving, arriving] = Side::BOTH.map(|side| {
                let mut flights = self.on_fibers(
                    side,
                    batch.iter().map(|connection| self.coordinates(side, &connection.unknowns)),
                );
                flights
                    .iter_mut()
                    .zip(batch)
                    .for_each(|(flight, connection)| flight.end_time = side.time(&connection.unknowns));
                self.inner_flow().trajectories(&mut flights)
            });
            leaving.into_iter().zip(arriving).zip(batch).map(|(legs, connection)| Path {
                legs: legs.into(),
                meeting: Side::Departure.time(&connection.unknowns),
                duration: connection.time_of_flight(),
            })
        })
    }
}
