//! One connection flown out in full: from fiber to fiber, and on along the orbits at both ends.
//!
//! A connection from the set's list goes in, and its itinerary comes out, or its times and states.

use super::polish::exact_problem;
use super::select;
use super::solved::SolvedSet;
use crate::connection::{Path, Problem, Side, Solution, paths};
use crate::error::Result;
use crate::itinerary::real_sky::GUESS_POINTS_PER_STEP;
use crate::itinerary::{Description, Itinerary, TimedState, listed_states};
use crate::keys::Settings;
use crate::model::{Eigenbasis, Frame, State, System};
use crate::progress::Progress;
use crate::scenario::{Connection, ConnectionSet, JACOBI_CONVENTION, Selector, Trajectory};
use serde_json::json;
use std::f64::consts::TAU;

/// The orbits at the ends of a [`Trajectory`] are followed for about six turns.
const ORBIT_DURATION: f64 = 20.0;

/// A link finds its connection again to better than this.
const SAME_CONNECTION: f64 = 1e-5;

/// The ideal flight of the connection that the settings select, ready for the model that they ask for.
pub(crate) fn selected(solved: &SolvedSet, settings: &Settings) -> Result<Itinerary> {
    let SolvedSet { set, .. } = solved;
    let turns = settings.turns_for(&set.scenario)?;
    let selector = settings.values.select.unwrap_or(Selector::Highest);
    let connection = select::connection(solved, selector)?;
    let mut itinerary = itinerary(solved, &connection, settings.frame_or(set.frame), turns)?;

    let warnings = &mut itinerary.description.warnings;
    if let Selector::Near(wanted) = selector {
        let misses =
            connection.key(set.frame).into_iter().zip(wanted).map(|(found, wanted)| (found - wanted).abs());
        let miss = misses.fold(0.0, f64::max);
        if miss > SAME_CONNECTION {
            warnings.push(format!("the nearest connection is {miss:.1e} from the one asked for"));
        }
    }
    if set.scenario.polish && !connection.polished {
        warnings.push("this connection could not be polished: see its error estimate".into());
    }
    Ok(itinerary)
}

/// A connection from fiber to fiber, and so many `turns` on the orbit at each end if they are given. Those orbits belong to its
/// first solution, so with them it is flown as that even if it is polished.
pub(crate) fn itinerary(
    solved: &SolvedSet,
    connection: &Connection,
    frame: Frame,
    turns: Option<usize>,
) -> Result<Itinerary> {
    let solved = &*solved.holding(connection);
    let SolvedSet { request, problem, .. } = solved;
    let solution = solved.solution_of(connection)?;
    let between = match turns {
        Some(_) => paths(problem, &[solution]).flat_map(|path| path.samples(GUESS_POINTS_PER_STEP)).collect(),
        None => finest_path(solved, connection, solution)?,
    };
    let alone = ConnectionSet { connections: vec![connection.clone()], ..solved.set.without_connections() }
        .in_frame(frame);
    let mut itinerary =
        with_states(&alone, &alone.connections[0], request.system.all_in_frame(frame, &between))?;
    itinerary.keep_out = request.keep_out() * request.system.scale();
    let flow = problem.legs.flow;
    itinerary.description.large_keep_out = (!flow.via.is_near()).then_some(flow.far_keep_out);
    if let Some(turns @ 1..) = turns {
        let stay = |side: Side| {
            let basis = Eigenbasis::new(&request.system.field(), request.points()[side as usize]);
            let duration = turns as f64 * TAU / basis.planar_frequency;
            request.system.all_in_frame(frame, &end_orbit(problem, &solution, side, duration))
        };
        let (before, after) = rayon::join(|| stay(Side::Departure), || stay(Side::Arrival));
        itinerary.add_stays(before, after);
    }
    Ok(itinerary)
}

/// The itinerary of a connection whose states are at hand, in its set's frame.
pub(crate) fn with_states(
    set: &ConnectionSet,
    connection: &Connection,
    states: Vec<TimedState>,
) -> Result<Itinerary> {
    let ConnectionSet { energy, jacobi, from, to, crossings, .. } = *set;
    let description = Description {
        name: format!("{from}-TO-{to} CONNECTION"),
        link: set.link_to(connection),
        heading: set.heading()?,
        comment: format!("Energy h = {energy:?}, Jacobi constant {jacobi:?}; {JACOBI_CONVENTION}."),
        warnings: set.warnings.clone(),
        fields: json!({
            "energy": energy, "jacobi": jacobi, "from": from, "to": to, "crossings": crossings, "connection": connection,
        }),
        cells: vec![
            ("energy".into(), json!(energy)),
            ("jacobi".into(), json!(jacobi)),
            ("crossings".into(), json!(crossings)),
        ],
        ..Description::default()
    };
    Ok(Itinerary::circular(set.scenario.system()?, set.frame, "route", vec![states], description))
}

pub(crate) fn trajectory(solved: &SolvedSet, connection: &Connection) -> Result<Trajectory> {
    let solved = &*solved.holding(connection);
    let solution = solved.solution_of(connection)?;
    let in_frame =
        |samples: Vec<(f64, State)>| solved.request.system.all_in_frame(solved.set.frame, &samples);
    Ok(Trajectory {
        transfer: in_frame(finest_path(solved, connection, solution)?),
        departure_orbit: in_frame(end_orbit(&solved.problem, &solution, Side::Departure, ORBIT_DURATION)),
        arrival_orbit: in_frame(end_orbit(&solved.problem, &solution, Side::Arrival, ORBIT_DURATION)),
    })
}

/// A path's states for a file. Its last crossing, where its legs meet, is among them.
fn listed(system: &System, path: &Path) -> Vec<(f64, State)> {
    let [mut states, later] = [[0.0, path.meeting], [path.meeting, path.duration]]
        .map(|span| listed_states(system, span, |time| path.seamless_state_at(time)));
    states.extend(&later[1..]);
    states
}

/// A polished connection is flown from its own crossing, not from the series' fibers.
fn finest_path(solved: &SolvedSet, connection: &Connection, solution: Solution) -> Result<Vec<(f64, State)>> {
    let path = |problem: &Problem, solution: Solution| {
        paths(problem, &[solution]).flat_map(|path| listed(&solved.request.system, &path)).collect()
    };
    if connection.polished && solved.series.is_some() {
        let problem = exact_problem(solved)?;
        let ends = solved.saved_ends(std::slice::from_ref(connection));
        if let Some(exact) = problem.recover(&ends, &Progress::default())?[0] {
            return Ok(path(problem, Solution { times: solution.times, ..exact }));
        }
    }
    Ok(path(&solved.problem, solution))
}

/// The orbit that a connection leaves or reaches, by rising time on the connection's clock.
pub(crate) fn end_orbit(problem: &Problem, of: &Solution, side: Side, duration: f64) -> Vec<(f64, State)> {
    let orbit = problem.formulation.end_orbit(&problem.legs, side, of, duration).into_iter();
    match side {
        Side::Departure => orbit.rev().collect(),
        Side::Arrival => orbit.map(|(time, state)| (time + of.time_of_flight(), state)).collect(),
    }
}
