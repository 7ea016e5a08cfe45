//! Joins three planar routes into one trajectory across the small body's orbit.
//!
//! Each route ends on the planar Lyapunov orbit from which the next begins, so with some turns of that orbit between them they
//! are nearly one flight already. The corrector closes the small gaps that are left. That such a flight exists for any number
//! of turns is what makes the motion of these comets chaotic.

use super::method::{Poles, poles};
use super::store::SeriesStore;
use crate::connection::{Path, paths};
use crate::error::{Error, Result};
use crate::flow::{DenseFlight, Flight, Flow, Outcome, Tangents};
use crate::itinerary::corrector::{self, CorrectionFailure, Dynamics, Node, Patience};
use crate::itinerary::listed_states;
use crate::model::{Field, State, Via};
use crate::orbit::{ClosedOrbit, OrbitFamily};
use crate::progress::{Progress, Stage};
use crate::scenario::{Journey, JourneyPart, JourneyQuery, KeplerOrbit, Request, Scenario};
use crate::study::periodic;
use nalgebra::Matrix6;

/// Nodes are about this far apart in time, in which a neck no more than doubles an error or so.
const NODE_INTERVAL: f64 = 0.3;
/// A route's end is placed on its orbit among this many phases, which leaves a gap like its distance from that.
const PHASES: usize = 512;
/// States in each step of the integrator, among which a part's farthest is sought.
const POINTS_PER_STEP: usize = 6;

pub(crate) fn find(scenario: &Scenario, query: &JourneyQuery, progress: &Progress) -> Result<Journey> {
    let requests = query.requests(scenario)?;
    let passage = &requests[1];
    let routes =
        requests.iter().map(|request| quickest_route(request, progress)).collect::<Result<Vec<Path>>>()?;

    let mut chain = Chain::default();
    let mut times = [[0.0; 2]; 3];
    for (index, route) in routes.iter().enumerate() {
        if index > 0 {
            let last = index - 1;
            let orbit =
                periodic::at_energy(passage, "neck", passage.points()[last], OrbitFamily::PlanarLyapunov)?;
            chain.add_stay(passage.system.field(), orbit, [&routes[last], route], query.turns[last]);
        }
        times[index] = [chain.end, chain.end + route.duration];
        chain.add(route.duration, |time| route.state_at(time));
    }
    chain.nodes.push(Node { time: chain.end, state: routes[2].state_at(routes[2].duration), burn: None });

    progress.report(Stage::Refine, 0.0)?;
    let level = EnergyLevel::new(passage);
    let closed = corrector::close(chain.nodes, &level, Patience::FOR_ROUTES).map_err(not_joined)?;
    let (arcs, min_distance) = level.fly_whole(&closed.nodes);
    let steps: Vec<(f64, State)> = arcs.iter().flat_map(|arc| arc.samples(POINTS_PER_STEP)).collect();
    let system = &passage.system;
    let parts = [0, 1, 2].map(|index| part(&requests[index], times[index], &steps));
    let starts = &closed.nodes[1..arcs.len()];
    let state_at = |time: f64| arcs[starts.partition_point(|node| node.time <= time)].state_at(time);
    let samples = listed_states(system, [0.0, chain.end], state_at);
    let semimajor_axis = |state| system.field().ellipse(state).semimajor_axis * system.scale();
    Ok(Journey {
        format_version: Journey::FORMAT_VERSION,
        frame: scenario.frame,
        mass_ratio: system.mass_ratio(),
        energy: passage.energy,
        jacobi: -2.0 * passage.energy,
        scenario: scenario.clone(),
        turns: query.turns,
        parts,
        min_distance: min_distance * system.scale(),
        defect: closed.position_defect.max(closed.velocity_defect) * system.scale(),
        link: query.link(scenario),
        states: system.all_in_frame(scenario.frame, &samples),
        semimajor_axes: samples.iter().map(|(_, state)| semimajor_axis(state)).collect(),
    })
}

fn not_joined(failure: CorrectionFailure) -> Error {
    let advice = match failure {
        CorrectionFailure::Crash | CorrectionFailure::Blocked { .. } => "try a smaller keep-out",
        CorrectionFailure::Singular { .. } | CorrectionFailure::Stalled { .. } => {
            "try more turns in the necks"
        }
    };
    Error::OutOfReach(format!("the three routes could not be joined, since {failure}: {advice}"))
}

/// Of the planar connections with the fewest crossings.
fn quickest_route(request: &Request, progress: &Progress) -> Result<Path> {
    let Poles { problem, poles, .. } = poles(&mut SeriesStore::default(), request, progress)?;
    let quickest = poles.into_iter().min_by(|a, b| a.time_of_flight().total_cmp(&b.time_of_flight()));
    paths(&problem, quickest.as_slice()).next().ok_or_else(|| {
        let route = match (request.scenario.via, request.scenario.resonance) {
            (Via::Near, _) => "passage by the small body".into(),
            (via, None) => format!("{via} route"),
            (via, Some(resonance)) => format!("{via} route in the {resonance} resonance"),
        };
        Error::OutOfReach(format!(
            "no planar {route} was found at {}, so there is no such journey",
            request.describe_energy()
        ))
    })
}

/// The nodes of a first guess, stretch by stretch.
#[derive(Default)]
struct Chain {
    nodes: Vec<Node>,
    end: f64,
}

impl Chain {
    fn add(&mut self, duration: f64, state_at: impl Fn(f64) -> State) {
        let count = (duration / NODE_INTERVAL).ceil();
        for time in (0..count as usize).map(|i| duration * i as f64 / count) {
            self.nodes.push(Node { time: self.end + time, state: state_at(time), burn: None });
        }
        self.end += duration;
    }

    /// Adds the way along an orbit from where one route reaches it to where the next leaves it, and so many whole turns.
    fn add_stay(&mut self, field: Field, orbit: ClosedOrbit, [reaches, leaves]: [&Path; 2], turns: usize) {
        let turn = orbit.turn(field);
        let phase_nearest = |state: State| {
            let phases = (0..PHASES).map(|i| orbit.period * i as f64 / PHASES as f64);
            let gap = |phase: f64| (turn.state_at(phase) - state).norm();
            phases.min_by(|&a, &b| gap(a).total_cmp(&gap(b))).unwrap_or_default()
        };
        let (first, last) =
            (phase_nearest(reaches.state_at(reaches.duration)), phase_nearest(leaves.state_at(0.0)));
        let duration = (last - first).rem_euclid(orbit.period) + turns as f64 * orbit.period;
        self.add(duration, |time| turn.state_at((first + time).rem_euclid(orbit.period)));
    }
}

/// The circular problem at one energy. Each arc is first moved onto that, so the corrector cannot drift to another.
struct EnergyLevel {
    flow: Flow,
    energy: f64,
}

impl EnergyLevel {
    fn new(request: &Request) -> Self {
        let flow = Flow::unbounded(request.system.field(), request.keep_out());
        Self { flow, energy: request.local_energy() }
    }

    /// The nearest state with the energy, to first order, and its derivative.
    fn nearest(&self, state: State) -> (State, Matrix6<f64>) {
        let uphill = self.flow.field.energy_gradient(&state);
        let step = uphill / uphill.norm_squared();
        let excess = self.flow.field.energy(&state) - self.energy;
        (state - step * excess, Matrix6::identity() - step * uphill.transpose())
    }

    /// The arcs between the nodes, and their closest approach to the small body.
    fn fly_whole(&self, nodes: &[Node]) -> (Vec<DenseFlight>, f64) {
        let arc = |from: &Node, to: &Node| Flight::between(self.nearest(from.state).0, [from.time, to.time]);
        let mut flights: Vec<Flight> = nodes.windows(2).map(|ends| arc(&ends[0], &ends[1])).collect();
        let arcs = self.flow.fly_dense(&mut flights);
        (arcs, flights.iter().map(|flight| flight.min_distance).fold(f64::INFINITY, f64::min))
    }
}

impl Dynamics for EnergyLevel {
    fn fly(&self, state: State, [start, end]: [f64; 2]) -> Option<(State, Matrix6<f64>)> {
        let (state, derivative) = self.nearest(state);
        let flight = Flight::new(state, end - start).with_transition_matrix();
        let Flight { state, tangents, outcome, .. } = self.flow.flown(flight, Tangents::Exact(6));
        (outcome == Outcome::Elapsed).then(|| (state, Matrix6::from_columns(&tangents) * derivative))
    }
}

fn part(request: &Request, times: [f64; 2], samples: &[(f64, State)]) -> JourneyPart {
    let system = &request.system;
    let via = request.scenario.via;
    let [start, end] = times.map(|limit| samples.partition_point(|(time, _)| *time < limit));
    let stretch = &samples[start..end];
    let farthest =
        stretch.iter().map(|(_, state)| state).max_by(|a, b| a.xyz().norm().total_cmp(&b.xyz().norm()));
    let orbit = |state| KeplerOrbit::new(system.field().resonance(stretch), state, system);
    JourneyPart { via, times, large_body_orbit: farthest.filter(|_| !via.is_near()).map(orbit) }
}
