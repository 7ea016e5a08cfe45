//! Routes between chosen orbits, and the connections nearest to an imported one, as the page shows them.
//!
//! Either way the answer is a highlight: a few connections to stand out in the scene and the portraits, and the same
//! in words for a table.

use super::boundary::{Floats, Keys, OnProgress, settings, to_js, watched};
use super::ends::{loop_of, orbit_at};
use super::engine::Engine;
use super::picture::{Curve, MARKS, amplitudes, curves, marks};
use crate::connection::{Side, Solution};
use crate::error::{Error, Result};
use crate::keys::Command;
use crate::model::State;
use crate::progress::Progress;
use crate::scenario::{Connection, OrbitRange};
use crate::study::answer::{SolvedSet, label, orbit_routes, routes, select};
use crate::study::portrait::Portrait;
use crate::study::{imported, torus_routes};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

/// So many of a highlight's routes are given in words, and as curves.
const ROWS: usize = 40;
const CURVES: usize = 100;

/// Some connections of the set, to stand out from the rest.
#[derive(Serialize, Tsify)]
pub struct Highlight {
    message: String,
    /// Eleven numbers for each connection, laid out as a picture's marks.
    marks: Floats,
    amplitudes: Floats,
    curves: Vec<Curve>,
    /// s₁ and s₂ of the orbit that they were chosen by, in each portrait.
    dots: [Floats; 2],
    /// x, y and z along an imported orbit.
    orbit: Option<Floats>,
    /// The first few in words.
    rows: Vec<RouteRow>,
}

#[derive(Serialize, Tsify)]
struct RouteRow {
    /// What a link stores of it.
    key: [f64; 4],
    /// Its number of crossings, if that is not the set's.
    crossings: Option<u32>,
    /// Whether it leaves or reaches exactly the periodic orbit that was chosen.
    exact: bool,
    /// Its time of flight, its closest approach, and the orbits that it leaves and reaches.
    cells: [String; 4],
}

impl Highlight {
    fn new(
        answer: &SolvedSet,
        message: String,
        connections: &[Connection],
        solutions: &[Solution],
        dots: [Vec<[f64; 2]>; 2],
    ) -> Self {
        // The list is sorted, so its first few would not cover it.
        let spread: Vec<usize> =
            (0..solutions.len()).step_by(solutions.len().div_ceil(CURVES).max(1)).collect();
        let others = (0..solutions.len()).filter(|i| spread.binary_search(i).is_err());
        let shown = spread.iter().copied().chain(others).take(MARKS);
        let (shown_connections, shown_solutions): (Vec<Connection>, Vec<Solution>) =
            shown.map(|i| (connections[i].clone(), solutions[i])).unzip();
        Self {
            message,
            marks: marks(answer, &shown_solutions),
            amplitudes: amplitudes(&shown_connections),
            curves: curves(answer, &spread.iter().map(|&i| solutions[i]).collect::<Vec<_>>()),
            dots: dots.map(|dots| dots.into_iter().flatten().collect()),
            orbit: None,
            rows: connections.iter().take(ROWS).map(|connection| RouteRow::new(answer, connection)).collect(),
        }
    }

    /// The exact routes of a periodic orbit, followed by some `others` of the set that is shown. Routes that do not lie on that set, as
    /// with more crossings, are shown alone.
    fn of_exact(
        answer: &SolvedSet,
        exact: &SolvedSet,
        message: String,
        others: (&[Connection], &[Solution]),
        dots: [Vec<[f64; 2]>; 2],
    ) -> Self {
        let connections = &exact.set.connections;
        let on_set = connections.iter().map(|one| {
            orbit_routes::on_set(answer, one).filter(|_| exact.set.crossings == answer.set.crossings)
        });
        if let Some(solutions) = on_set.collect::<Option<Vec<Solution>>>() {
            let connections = [connections, others.0].concat();
            return Self::new(answer, message, &connections, &[&solutions, others.1].concat(), dots);
        }
        let mut highlight = Self::new(exact, message, connections, &exact.solutions, dots);
        for row in &mut highlight.rows {
            row.crossings = Some(exact.set.crossings);
        }
        highlight
    }

    /// These routes, and then those of another.
    fn joined(mut self, other: Self) -> Self {
        self.marks = self.marks.joined(&other.marks);
        self.amplitudes = self.amplitudes.joined(&other.amplitudes);
        self.curves.extend(other.curves);
        self.rows.extend(other.rows);
        self
    }
}

impl RouteRow {
    fn new(answer: &SolvedSet, connection: &Connection) -> Self {
        let cells = answer.request.system.spell_route(connection);
        Self { key: connection.key(answer.set.frame), crossings: None, exact: connection.exact, cells }
    }
}

/// A periodic orbit's place in the portrait of each end that it is at.
fn dots_of(answer: &SolvedSet, states: &[State]) -> [Vec<[f64; 2]>; 2] {
    Side::BOTH.map(|side| {
        let is_here = answer.request.points()[side as usize].side() * states[0].x > 0.0;
        let portrait = Portrait::of_set(answer, side, &Progress::default()).ok().filter(|_| is_here);
        portrait.map(|portrait| portrait.points(&in_portrait(states).collect::<Vec<_>>())).unwrap_or_default()
    })
}

fn curve_of(states: &[State]) -> Option<Floats> {
    Some(states.iter().flat_map(|state| [state.x, state.y, state.z]).collect())
}

#[wasm_bindgen]
impl Engine {
    /// The routes that a link's keys ask for.
    pub fn routes(&self, query: Ts<Keys>, on_progress: &OnProgress) -> Result<Ts<Highlight>> {
        let answer = self.answer()?;
        let query = settings(Command::Routes, query)?.routes().clone();
        if let Some((side, family, size)) = query.own_tube() {
            let (routes, exact) = watched(on_progress, |progress| {
                orbit_routes::find(answer, &query, (side, family, size), progress)
            })?;
            let orbit = orbit_routes::periodic_orbit(&answer.request, side, family, size)?;
            let states: Vec<State> =
                orbit.turn(answer.request.system.field()).samples(40).map(|(_, state)| state).collect();
            let nearest =
                if routes.nearest.is_some() { " This is its route that comes nearest." } else { "" };
            let message = routes.set.message + nearest;
            let highlight =
                Highlight::of_exact(answer, &exact, message, (&[], &[]), dots_of(answer, &states));
            return to_js(&Highlight { orbit: curve_of(&states), ..highlight });
        }
        let dots = Side::BOTH.map(|side| {
            let tori = routes::choose(answer, &query, side, &Progress::default()).ok()?;
            let portrait = Portrait::of_set(answer, side, &Progress::default()).ok()?;
            Some(tori.iter().flat_map(|torus| loop_of(&portrait, torus)).collect())
        });
        let dots = dots.map(Option::unwrap_or_default);
        let mut from_tubes = None;
        if query.joins_tori() && answer.request.scenario.via.is_near() {
            let search = watched(on_progress, |progress| torus_routes::find(answer, &query, 1.0, progress))?;
            let message = [&[search.routes.set.message][..], &search.routes.set.warnings].concat().join(" ");
            let of_set =
                |exact| Highlight::of_exact(answer, exact, message.clone(), (&[], &[]), dots.clone());
            match search.sets.iter().map(of_set).reduce(Highlight::joined) {
                Some(highlight) => return to_js(&highlight),
                None => from_tubes = Some(message),
            }
        }
        let (routes, solutions) = watched(on_progress, |progress| routes::find(answer, &query, progress))?;
        let mut message =
            from_tubes.filter(|_| routes.set.connections.is_empty()).unwrap_or(routes.set.message.clone());
        for (verb, chosen, ranges) in [
            ("leave", routes.departure_orbit, &routes.departures),
            ("reach", routes.arrival_orbit, &routes.arrivals),
        ] {
            let spelled = |range: &OrbitRange| {
                let [least, most] = range.z_amplitude.map(|size| answer.request.system.spell_length(size));
                let sizes = if least == most { least } else { format!("{least} to {most}") };
                format!("{} ({sizes})", range.family)
            };
            if chosen.is_none() && !ranges.is_empty() {
                message += &format!(
                    " They {verb} these orbits: {}.",
                    ranges.iter().map(spelled).collect::<Vec<_>>().join(", ")
                );
            }
        }
        message +=
            if routes.nearest.is_some() { " This is the nearest pair of orbits that has one." } else { "" };
        let connections: Vec<Connection> = routes.set.connections.into_iter().chain(routes.nearest).collect();
        to_js(&Highlight::new(answer, message, &connections, &solutions, dots))
    }

    /// The orbit through a point of the departure's portrait, 0, or the arrival's, 1, as a link spells it.
    #[wasm_bindgen(js_name = orbitAt)]
    pub fn orbit_at(&self, side: usize, s1: f64, s2: f64) -> Result<Option<String>> {
        let (answer, Some(Some(portrait))) = (self.answer()?, self.portraits.get(side)) else {
            return Ok(None);
        };
        Ok(orbit_at(portrait, &answer.request.system, [s1, s2]))
    }

    /// A periodic orbit, given by its state in the `jpl` frame and its period, with its exact routes and those nearest to it.
    pub fn visit(&self, orbit: &[f64]) -> Result<Ts<Highlight>> {
        let answer = self.answer()?;
        let progress = Progress::default();
        let &[x, y, z, vx, vy, vz, period] = orbit else {
            return Err(Error::Input("an orbit is seven numbers".into()));
        };
        let states = imported::states(&answer.request.system, [x, y, z, vx, vy, vz], period)?;
        let nearest = select::nearest_to_states(answer, &states, &progress)?;
        let solutions: Vec<Solution> = nearest.iter().map(|&(solution, _)| solution).collect();
        let connections = label::describe_fully(answer, &solutions, false, &progress)?;
        let dots = dots_of(answer, &states);
        let message = if solutions.is_empty() {
            "No routes were found at this orbit’s energy."
        } else {
            "These routes come nearest to the orbit."
        };
        let nearest = |message, dots| Highlight::new(answer, message, &connections, &solutions, dots);
        let highlight = match orbit_routes::of_listed(answer, [x, y, z, vx, vy, vz], period, &progress) {
            Ok(Some(exact)) if exact.solutions.is_empty() => {
                nearest(format!("{} {message}", exact.set.message), dots)
            }
            Ok(Some(exact)) => {
                let message = exact.set.message.clone();
                Highlight::of_exact(answer, &exact, message, (&connections, &solutions), dots)
            }
            Ok(None) => nearest(message.into(), dots),
            Err(error) => nearest(format!("{message} No exact routes were sought: {error}."), dots),
        };
        to_js(&Highlight { orbit: curve_of(&states), ..highlight })
    }
}

/// Where an orbit rises through the plane; or all of it, if it lies there.
fn in_portrait(states: &[State]) -> impl Iterator<Item = State> {
    let is_planar = states.iter().all(|state| state.z.abs() < 1e-12);
    let around = states.iter().zip(states.iter().cycle().skip(1));
    around
        .filter(move |(before, after)| is_planar || (before.z <= 0.0 && after.z > 0.0))
        .map(|(before, _)| *before)
}
