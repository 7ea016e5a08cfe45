//! Joins three planar routes into one trajectory across the small body's orbit.
//!
//! Each route ends on the planar Lyapunov orbit from which the next begins, so with some turns of that orbit between them they
//! are nearly one flight already. The corrector closes the small gaps that are left. That such a flight exists for any number
//! of turns is what makes the motion of these comets chaotic.

use super::method::{Poles, poles};
use super::store::SeriesStore;
use crate::connection::{Path, paths};
use crate::error::{Error, Result};
use crate::flow::Flow;
use crate::itinerary::circular::{EnergyLevel, Guess};
use crate::itinerary::corrector::{CorrectionFailure, Give};
use crate::itinerary::listed_states;
use crate::model::{Field, State, Via};
use crate::orbit::{ClosedOrbit, OrbitFamily};
use crate::progress::{Progress, Stage};
use crate::scenario::{Journey, JourneyPart, JourneyQuery, KeplerOrbit, Request, Scenario};
use crate::study::periodic;

/// A route's end is placed on its orbit among this many phases, which leaves a gap like its distance from that.
const PHASES: usize = 512;
/// States in each step of the integrator, among which a part's farthest is sought.
const POINTS_PER_STEP: usize = 6;

pub(crate) fn find(scenario: &Scenario, query: &JourneyQuery, progress: &Progress) -> Result<Journey> {
    let requests = query.requests(scenario)?;
    let passage = &requests[1];
    let routes =
        requests.iter().map(|request| quickest_route(request, progress)).collect::<Result<Vec<Path>>>()?;

    let mut guess = Guess::default();
    let mut times = [[0.0; 2]; 3];
    for (index, route) in routes.iter().enumerate() {
        if index > 0 {
            let last = index - 1;
            let orbit =
                periodic::at_energy(passage, "neck", passage.points()[last], OrbitFamily::PlanarLyapunov)?;
            add_stay(&mut guess, passage.system.field(), orbit, [&routes[last], route], query.turns[last]);
        }
        times[index] = [guess.end, guess.end + route.duration];
        guess.add(route.duration, |time| route.state_at(time));
    }
    let end = guess.end;
    let nodes = guess.ending_at(routes[2].state_at(routes[2].duration));

    progress.report(Stage::Refine, 0.0)?;
    let system = &passage.system;
    let level = EnergyLevel::new(Flow::unbounded(system.field(), passage.keep_out()), passage.local_energy());
    let gives = Give::alike(nodes.len());
    let closed = level.close(nodes, &gives).map_err(not_joined)?;
    let steps: Vec<(f64, State)> = closed.arcs.iter().flat_map(|arc| arc.samples(POINTS_PER_STEP)).collect();
    let parts = [0, 1, 2].map(|index| part(&requests[index], times[index], &steps));
    let samples = listed_states(system, [0.0, end], |time| closed.state_at(time));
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
        min_distance: closed.closest_approach([0.0, end]) * system.scale(),
        defect: closed.defect * system.scale(),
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

/// Adds the way along an orbit from where one route reaches it to where the next leaves it, and so many whole turns.
fn add_stay(
    guess: &mut Guess,
    field: Field,
    orbit: ClosedOrbit,
    [reaches, leaves]: [&Path; 2],
    turns: usize,
) {
    let turn = orbit.turn(field);
    let phase_nearest = |state: State| {
        let phases = (0..PHASES).map(|i| orbit.period * i as f64 / PHASES as f64);
        let gap = |phase: f64| (turn.state_at(phase) - state).norm();
        phases.min_by(|&a, &b| gap(a).total_cmp(&gap(b))).unwrap_or_default()
    };
    let (first, last) =
        (phase_nearest(reaches.state_at(reaches.duration)), phase_nearest(leaves.state_at(0.0)));
    let duration = (last - first).rem_euclid(orbit.period) + turns as f64 * orbit.period;
    guess.add(duration, |time| turn.state_at((first + time).rem_euclid(orbit.period)));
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
