//! Says how a computation went: a set's status, its message and its warnings.
//!
//! All the sentences that a set carries are here, apart from the work that they describe.

use super::choice::Reason;
use super::evidence::{Evidence, Tally};
use super::seed::Seeds;
use crate::connection::Solution;
use crate::connection::series::search::MeshFindings;
use crate::connection::surface::{Edge, Surface};
use crate::scenario::{KeplerOrbit, Method, Piece, Scenario, SearchReport, Status, extent};
use crate::study::answer::SolvedSet;
use crate::text::{counted, grouped};
use std::collections::BTreeSet;

/// A sentence to end the message with, if the series were not used.
pub(super) fn formulation(reason: &Reason) -> &'static str {
    match reason {
        Reason::SeriesServe(_) | Reason::AsSaved | Reason::AroundLargeBody => "",
        Reason::FatesAskedFor => " No series was used.",
        Reason::PastSeries => " This energy is past the reach of the series, so none was used.",
        Reason::SeriesNeverServe => {
            " At this mass ratio no energy is within the series' reach at both points, so none was used."
        }
    }
}

pub(super) fn traced(solved: &mut SolvedSet, evidence: &Evidence) {
    let subject = match (solved.request.scenario.piece, evidence.pieces) {
        (_, 1) => "The set".into(),
        (Some(piece), pieces) => format!("This is piece {piece} of the set's {pieces}. It"),
        (None, pieces) => format!("The set has {pieces} separate pieces. It"),
    };
    let edges: BTreeSet<Edge> = solved.surfaces.iter().flat_map(|surface| &surface.edges).copied().collect();
    let (failures, met): (Vec<Edge>, Vec<Edge>) = edges.iter().partition(|edge| edge.is_failure());
    let named = |edges: &[Edge]| {
        let mut names: Vec<String> = edges.iter().map(|&edge| name_edge(solved, edge, evidence)).collect();
        names.dedup();
        names.join("; and ")
    };
    let how = match (&failures[..], &met[..]) {
        ([], []) if solved.surfaces.iter().all(Surface::is_sphere) => {
            "from pole to pole, and checked to close".into()
        }
        ([], []) => "until it closed".into(),
        ([], _) => named(&met),
        _ => format!("only in part: {}", named(&failures)),
    };
    let later_flight = evidence.later_flight.filter(|_| solved.request.scenario.piece.is_none());
    solved.set.status = match (failures.is_empty(), met.is_empty() && later_flight.is_none()) {
        (false, _) => Status::Partial,
        (true, true) => Status::Closed,
        (true, false) => Status::Cut,
    };
    solved.set.message = format!("{subject} was traced {how}.");
    let spell = |time: f64| solved.request.system.spell_time(time);
    if evidence.longest_flight.is_finite() && !edges.contains(&Edge::LongestFlight) {
        let longest = spell(evidence.longest_flight);
        solved.set.message += &match later_flight {
            Some(later) => format!(
                " Flights longer than {longest} are left out, such as one of {} on a further piece.",
                spell(later)
            ),
            None if evidence.soundings.is_some() => {
                format!(" Flights longer than {longest} were not sought.")
            }
            None => String::new(),
        };
    }
    solved.set.message += &evidence.soundings.map(soundings).unwrap_or_default();
    if evidence.unchecked > 0 {
        let more = grouped(evidence.unchecked);
        solved.set.message +=
            &format!(" It met {more} more that could not be refined, and may lie elsewhere.");
    }
    if !solved.request.scenario.via.is_near() {
        solved.set.pieces = solved.surfaces.iter().filter_map(|surface| piece(solved, surface)).collect();
        solved.set.message += &resonances(solved);
    }
}

fn name_edge(solved: &SolvedSet, edge: Edge, evidence: &Evidence) -> String {
    let Scenario { keep_out, via, .. } = solved.request.scenario;
    match edge {
        Edge::KeepOut if via.is_near() => format!("up to the keep-out sphere, {keep_out} radii from the small body's center"),
        Edge::KeepOut => format!("up to a keep-out sphere, {keep_out} radii from a body's center"),
        Edge::Graze(_) => format!("up to where its trajectories graze the section, past which they have {}", beyond_grazes(solved)),
        Edge::LongestFlight => format!("up to its longest flight, {}", solved.request.system.spell_time(evidence.longest_flight)),
        Edge::Rounding => "its slower connections are too sensitive to be checked in double precision, so lower the longest flight".into(),
        Edge::Stuck => "there are places where Newton's method does not converge".into(),
        Edge::Unfinished => "it is so intricate that the search gave up".into(),
    }
}

/// As in `1 crossing or 5 crossings`.
fn beyond_grazes(solved: &SolvedSet) -> String {
    let numbers: BTreeSet<u32> = solved.surfaces.iter().flat_map(Surface::crossings_beyond_grazes).collect();
    let names: Vec<String> = numbers.iter().map(|&number| counted(number as usize, "crossing")).collect();
    if names.is_empty() { "another number of crossings".into() } else { names.join(" or ") }
}

/// What the check by another way has shown.
fn soundings(Tally { tested, further_surfaces, .. }: Tally) -> String {
    let search = " A separate search from orbits of all sizes found";
    let found = counted(tested, "connection");
    match (tested, further_surfaces) {
        (0, _) => format!("{search} no other piece, but was too coarse to meet this one."),
        (_, 0) => format!("{search} {found}, and none off it."),
        _ => format!(
            "{search} {found}. All lie on these pieces, {further_surfaces} of which it was the first to find."
        ),
    }
}

/// Of a set whose connections all take longer than was asked for.
pub(super) fn none_in_time(solved: &mut SolvedSet, evidence: &Evidence) {
    let spell = |time: f64| solved.request.system.spell_time(time);
    let quickest =
        evidence.later_flight.map(|time| format!(": the quickest takes {}", spell(time))).unwrap_or_default();
    let crossings = counted(solved.set.crossings as usize, "crossing");
    solved.set.message = format!(
        "No connections with {crossings} were found within {}{quickest}.",
        spell(evidence.longest_flight)
    );
}

fn status_of(surface: &Surface) -> Status {
    match (surface.is_partial(), surface.edges.is_empty()) {
        (true, _) => Status::Partial,
        (false, true) => Status::Closed,
        (false, false) => Status::Cut,
    }
}

/// A surface around the large body.
fn piece(solved: &SolvedSet, surface: &Surface) -> Option<Piece> {
    let system = &solved.request.system;
    let vertices = [&surface.vertices[..], &surface.poles].concat();
    let first = vertices.iter().find(|vertex| vertex.is_planar()).or(vertices.first())?;
    let resonance = solved.describe(first).large_body_orbit?.resonance;
    let orbit = |vertex: &Solution| KeplerOrbit::new(resonance, &vertex.last_crossing, system);
    let range = |element: fn(KeplerOrbit) -> f64| extent(vertices.iter().map(orbit).map(element));
    Some(Piece {
        resonance,
        status: status_of(surface),
        semimajor_axis: range(|orbit| orbit.semimajor_axis)?,
        eccentricity: range(|orbit| orbit.eccentricity)?,
        inclination_deg: range(|orbit| orbit.inclination_deg)?,
        time_of_flight: extent(vertices.iter().map(Solution::time_of_flight))?,
    })
}

/// A sentence on the resonances that were met, if any.
fn resonances(solved: &SolvedSet) -> String {
    let names: Vec<String> = solved.set.resonances.iter().map(ToString::to_string).collect();
    let crossings = counted(solved.set.crossings as usize, "crossing");
    match &names[..] {
        [] => String::new(),
        [name] => format!(" The only resonance found with {crossings} is {name}."),
        _ => format!(" The resonances found with {crossings} are {}.", names.join(", ")),
    }
}

pub(super) fn interpolated_times(solved: &mut SolvedSet) {
    const SENTENCE: &str = " Times of flight are interpolated between measured ones, to about 1e-4.";
    if !solved.set.message.contains(SENTENCE) {
        solved.set.message += SENTENCE;
    }
}

pub(super) fn searched(solved: &mut SolvedSet, seeds: &Seeds, tally: Tally) {
    let Some(search) = seeds.findings.as_ref().map(|findings| search_report(findings, tally)) else { return };
    let further = match search.further_surfaces {
        0 => String::new(),
        count => format!(" The others lie on {}.", counted(count, "further surface")),
    };
    solved.set.status = Status::Sampled;
    solved.set.message = format!(
        "The mesh search refined {} to {}, and dropped {}. {} of them lie on what was traced from the {}.{further}",
        counted(search.guesses, "close pair"),
        counted(search.found, "distinct connection"),
        grouped(search.dropped),
        grouped(search.on_surface),
        counted(solved.set.planar().len(), "planar connection"),
    );
    solved.set.search = Some(search);
}

fn search_report(findings: &MeshFindings, Tally { on_surface, further_surfaces, .. }: Tally) -> SearchReport {
    let &MeshFindings { mesh_points, guesses, dropped, .. } = findings;
    let found = findings.solutions.len();
    SearchReport { mesh_points, guesses, dropped, found, on_surface, further_surfaces }
}

pub(super) fn nothing_found(solved: &mut SolvedSet, seeds: &Seeds, is_sounded: bool) {
    let scenario = &solved.request.scenario;
    let legs = &solved.problem.legs;
    if scenario.method == Method::Mesh {
        solved.set.search = seeds.findings.as_ref().map(|findings| search_report(findings, Tally::default()));
    }
    let enclosed =
        legs.points.into_iter().find(|&point| legs.flow.field.libration_x(point).abs() < legs.flow.keep_out);
    solved.set.message = match enclosed {
        Some(point) => format!(
            "There are no connections: {point} itself lies inside the keep-out sphere of {} radii.",
            scenario.keep_out
        ),
        None if !scenario.via.is_near() => format!(
            "No {} connections {} were found outside the keep-out spheres at this energy: the planar tubes do not meet there.{}",
            scenario.via,
            match (scenario.resonance, scenario.crossings) {
                (Some(resonance), _) => format!("in the {resonance} resonance"),
                (None, Some(crossings)) => format!("with {}", counted(crossings, "crossing")),
                (None, None) => format!("with up to {} crossings", legs.crossings),
            },
            resonances(solved)
        ),
        None => format!(
            "No connections with {}{} were found outside the keep-out sphere at this energy: the planar tubes do not meet there, {}.",
            if scenario.crossings.is_some() { "" } else { "up to " },
            counted(legs.crossings as usize, "crossing"),
            match seeds.findings {
                Some(_) => "and a mesh search found none either",
                None => "and nothing traced from inside it comes out",
            }
        ),
    };
    if is_sounded && enclosed.is_none() {
        solved.set.message += " Nor did a search from orbits of all sizes find any.";
    }
}

pub(super) fn warn_if_too_few(solved: &mut SolvedSet) {
    let found = solved.solutions.len();
    let scenario = &solved.request.scenario;
    if found < scenario.count && scenario.match_tolerance.is_none() {
        let advice = if scenario.method == Method::Mesh { ": a finer mesh may give more" } else { "" };
        let wanted = counted(scenario.count, "connection");
        let found = grouped(found);
        solved.set.warnings.push(format!("Only {found} of the {wanted} wanted were found{advice}."));
    }
}
