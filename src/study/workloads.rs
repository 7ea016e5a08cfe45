//! The pieces of work that the benchmarks time, the same natively and in a browser. Not a stable interface.

use super::{Request, Scenario, Status, Study};
use crate::connection::{Problem, Side};
use crate::error::{Error, Result};
use crate::flow::{Flight, Outcome, Tangents};
use crate::manifold::Expansion;
use crate::model::{Point, System};
use crate::progress::{Progress, Stage};
use crate::slice::Mesher;

const SYSTEM: System = System::EARTH_MOON;
/// The paper's worked example.
const ENERGY: f64 = -1.585;
const MESH_POINTS: usize = 20_000;
/// The end states of this many flights are returned, to be held against a more precise integrator.
const CHECKED: usize = 128;

#[doc(hidden)]
pub struct Workloads {
    study: Study,
    problem: Problem,
    /// From L2's mesh to the section: those that get there.
    flights: Vec<Flight>,
}

impl Workloads {
    pub fn new(mut study: Study) -> Result<Self> {
        let progress = Progress::default();
        let problem = study.problem(
            &Request::new(&Scenario { crossings: Some(5), ..Scenario::at_energy(ENERGY) })?,
            &progress,
        )?;
        let (side, mesher) = (Side::Departure, Mesher::new(&problem.ends[0].slice));
        let mesh = mesher.mesh(mesher.spacing_for(MESH_POINTS), &progress)?;
        let hits = problem.section_hits(side, &mesh, |point| point.coordinates, &progress)?;
        let flight = |s| {
            Flight::to_crossing(
                problem.on_fibers(side, [s].into_iter())[0].state,
                problem.leg_crossings(side),
                problem.time_limit(side),
            )
        };
        let flights = hits.into_iter().flatten().map(|hit| flight(hit.coordinates)).collect();
        Ok(Self { study, problem, flights })
    }

    /// Does the work with this name. What the numbers that come back are depends on it.
    pub fn run(&mut self, name: &str, size: usize, energy: Option<f64>) -> Result<Vec<f64>> {
        let progress = Progress::default();
        let scenario = Scenario { count: size.max(1), ..Scenario::at_energy(energy.unwrap_or(ENERGY)) };
        match name {
            "section" => Ok(self
                .fly(size, Tangents::None)?
                .into_iter()
                .take(CHECKED)
                .flat_map(|(_, end)| end[..6].to_vec())
                .collect()),
            "variational" => Ok(self
                .fly(size, Tangents::Exact(6))?
                .into_iter()
                .take(CHECKED)
                .flat_map(|(_, end)| end)
                .collect()),
            // Each start, and the time that it takes.
            "section-starts" => {
                let flown = self.fly(size, Tangents::None)?.into_iter().zip(&self.flights);
                Ok(flown
                    .flat_map(|((time, _), start)| SYSTEM.to_paper(&start.state).into_iter().chain([time]))
                    .collect())
            }
            "connection-starts" => {
                let answer = self.study.connections(&scenario, &progress)?;
                let (problem, side) = (&answer.problem, Side::Departure);
                let start = |unknowns| {
                    problem.on_fibers(side, [problem.coordinates(side, unknowns)].into_iter())[0].state
                };
                Ok(answer
                    .solutions
                    .iter()
                    .flat_map(|s| {
                        SYSTEM.to_paper(&start(&s.unknowns)).into_iter().chain([s.time_of_flight()])
                    })
                    .collect())
            }
            // Their number, their largest residual, and whether the set is closed or cut.
            "connections" => {
                let set = self.study.connections(&scenario, &progress)?.into_set();
                let residual =
                    set.connections.iter().map(|connection| connection.residual).fold(0.0, f64::max);
                Ok(vec![
                    set.connections.len() as f64,
                    residual,
                    f64::from(set.status == Status::Closed),
                    f64::from(set.status == Status::Cut),
                ])
            }
            "mesh-L1" | "mesh-L2" => {
                let slice = self.study.slice(
                    &Request::new(&scenario)?,
                    if name == "mesh-L1" { Point::L1 } else { Point::L2 },
                    &progress,
                )?;
                let mesher = Mesher::new(&slice);
                Ok(vec![mesher.mesh(mesher.spacing_for(size), &progress)?.len() as f64])
            }
            "expand" => Ok(vec![Expansion::compute(&SYSTEM, Point::L1, size, &progress)?.order() as f64]),
            _ => Err(Error::Input(format!("there is no workload {name:?}"))),
        }
    }

    /// The time of each flight, and its end state followed by the columns of its transition matrix.
    fn fly(&self, count: usize, tangents: Tangents) -> Result<Vec<(f64, [f64; 42])>> {
        let flow = &self.problem.flow;
        Progress::default().map_batches(
            Stage::Propagate,
            &self.flights[..count.min(self.flights.len())],
            (0.0, [0.0; 42]),
            |batch, ends| {
                let mut flights: arrayvec::ArrayVec<Flight, { crate::progress::BATCH }> =
                    batch.iter().map(|flight| flight.with_transition_matrix()).collect();
                flow.fly(&mut flights, tangents);
                for (end, flight) in
                    ends.iter_mut().zip(flights.iter().filter(|flight| flight.outcome == Outcome::Section))
                {
                    let state = SYSTEM.to_paper(&flight.state);
                    *end = (
                        flight.time,
                        std::array::from_fn(
                            |i| if i < 6 { state[i] } else { flight.tangents[i / 6 - 1][i % 6] },
                        ),
                    );
                }
            },
        )
    }
}
