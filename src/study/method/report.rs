//! Says how a computation went: a set's status, its message and its warnings.
//!
//! All the sentences that a set carries are here, apart from the work that they describe.

use super::choice::Reason;
use super::seed::Seeds;
use crate::connection::Solution;
use crate::connection::series::search::MeshFindings;
use crate::connection::surface::{Closure, Surface};
use crate::scenario::{KeplerOrbit, Method, Piece, SearchReport, Status, extent};
use crate::study::answer::SolvedSet;
use crate::text::{counted, grouped};

/// What became of the seeds that are not poles.
#[derive(Default)]
pub(super) struct Tally {
    /// How many lie on the surfaces through the poles.
    pub on_surface: usize,
    /// The surfaces that the remaining seeds began.
    pub further_surfaces: usize,
}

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

pub(super) fn traced(solved: &mut SolvedSet, seeds: &Seeds) {
    let pieces = solved.surfaces.len();
    let subject =
        if pieces == 1 { "The set".into() } else { format!("The set has {pieces} separate pieces. It") };
    let radii = solved.request.scenario.keep_out;
    let closure = solved.surfaces.iter().map(|surface| surface.closure).max().unwrap_or(Closure::Closed);
    let is_near = solved.request.scenario.via.is_near();
    let how = match closure {
        Closure::Closed => "from pole to pole, and checked to close".into(),
        Closure::Cut if is_near => {
            format!(
                "up to the keep-out sphere, {radii} radii from the small body's center, which removes the rest"
            )
        }
        Closure::Cut => {
            format!("up to a keep-out sphere, {radii} radii from a body's center, which removes the rest")
        }
        Closure::Grazing => {
            "up to where its trajectories graze the section, past which they have another number of crossings"
                .into()
        }
        Closure::Partial(reason) => format!("only in part: {reason}"),
    };
    let status = status_of(closure);
    solved.set.status = status;
    solved.set.message = format!("{subject} was traced {how}.");
    let net = solved.net();
    let is_left_out = |pole: &Solution| !net.iter().any(|vertex| vertex.is_same_as(pole));
    let bound = if seeds.late_poles.iter().any(is_left_out) {
        net.iter().map(Solution::time_of_flight).reduce(f64::max)
    } else {
        solved.spiral_bound().filter(|_| is_near)
    };
    if let Some(longest) = bound.filter(|_| status != Status::Partial) {
        solved.set.status = Status::Cut;
        solved.set.message += &format!(
            " Further pieces take longer, with more turns on the way: flights longer than {} are left out.",
            solved.request.system.spell_time(longest)
        );
    }
    if !is_near {
        solved.set.pieces = solved.surfaces.iter().filter_map(|surface| piece(solved, surface)).collect();
        solved.set.message += &resonances(solved);
    }
}

fn status_of(closure: Closure) -> Status {
    match closure {
        Closure::Closed => Status::Closed,
        Closure::Cut | Closure::Grazing => Status::Cut,
        Closure::Partial(_) => Status::Partial,
    }
}

/// A surface around the large body.
fn piece(solved: &SolvedSet, surface: &Surface) -> Option<Piece> {
    let system = &solved.request.system;
    let vertices = &surface.vertices;
    let first = vertices.iter().find(|vertex| vertex.is_planar()).or(vertices.first())?;
    let resonance = solved.describe(first).large_body_orbit?.resonance;
    let orbit = |vertex: &Solution| KeplerOrbit::new(resonance, &vertex.last_crossing, system);
    let range = |element: fn(KeplerOrbit) -> f64| extent(vertices.iter().map(orbit).map(element));
    Some(Piece {
        resonance,
        status: status_of(surface.closure),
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

fn search_report(findings: &MeshFindings, Tally { on_surface, further_surfaces }: Tally) -> SearchReport {
    let &MeshFindings { mesh_points, guesses, dropped, .. } = findings;
    let found = findings.solutions.len();
    SearchReport { mesh_points, guesses, dropped, found, on_surface, further_surfaces }
}

pub(super) fn nothing_found(solved: &mut SolvedSet, seeds: &Seeds) {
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
