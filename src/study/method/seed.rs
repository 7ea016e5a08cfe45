//! Finds the first connections, from which the rest are traced, and with them the number of crossings.
//!
//! The planar connections are the usual way in. If there are none outside the keep-out sphere, spatial ones may still
//! clear it: with series a coarse mesh search looks for those, and without, the set is traced from inside the sphere.

use crate::connection::fates::FateEnds;
use crate::connection::series::SeriesEnds;
use crate::connection::series::search::{MeshFindings, Settings, search};
use crate::connection::surface::Tracer;
use crate::connection::{Problem, Solution, paths, planar};
use crate::error::Result;
use crate::model::Resonance;
use crate::progress::Progress;
use crate::scenario::{MAX_MESH_POINTS, Method, Request, Scenario};

/// Left to itself, the mesh search takes this many points a slice, which cover the set at the paper's energies; or this
/// many for each connection wanted.
const USUAL_MESH_POINTS: usize = 20_000;
const MESH_POINTS_PER_CONNECTION: usize = 4;
/// A search that only looks for seeds needs one on each piece of the set, and takes about as long as tracing one.
const SEED_SEARCH: Settings = Settings { mesh_points: 1500, match_tolerance: None, count: 8 };

/// Hidden poles are sought outside this share of the keep-out sphere, or outside this local radius if that is less: about
/// the Moon's own. Nearer in, the tubes are too tangled to be worth it.
const SMALLER_SPHERE: f64 = 0.25;
const SMALL_SPHERE: f64 = 0.004;

#[derive(Default)]
pub(super) struct Seeds {
    pub poles: Vec<Solution>,
    /// What a mesh search found, if one was made.
    pub findings: Option<MeshFindings>,
    /// Otherwise, where there are no poles, the connections that were found from inside the keep-out sphere or by soundings.
    pub spatial: Vec<Solution>,
    /// Around the large body, the resonances of all the planar connections, wanted or not.
    pub resonances: Vec<Resonance>,
}

impl Seeds {
    /// The seeds that are not poles.
    pub fn others(&self) -> &[Solution] {
        self.findings.as_ref().map_or(&self.spatial, |findings| &findings.solutions)
    }

    pub fn is_empty(&self) -> bool {
        self.poles.is_empty() && self.others().is_empty()
    }
}

/// The problem with the fewest crossings that has seeds, or else with the most that were tried; and those seeds.
pub(super) fn seed(
    request: &Request,
    problem: &Problem,
    series: Option<&SeriesEnds>,
    progress: &Progress,
) -> Result<(Problem, Seeds)> {
    if !request.scenario.via.is_near() {
        return seed_around(request, problem, progress);
    }
    let (problem, poles) = fewest_crossings(request, problem, progress)?;
    let findings = match series {
        Some(ends) if poles.is_empty() => return seed_by_mesh(request, problem, ends, progress),
        None if poles.is_empty() => return seed_from_hidden_poles(request, problem, progress),
        Some(ends) if request.scenario.method == Method::Mesh => {
            Some(search(&problem, ends, search_settings(request), progress)?)
        }
        _ => None,
    };
    Ok((problem, Seeds { poles, findings, ..Seeds::default() }))
}

/// Around the large body the seeds are the planar connections that have the resonance asked for.
fn seed_around(request: &Request, problem: &Problem, progress: &Progress) -> Result<(Problem, Seeds)> {
    let mut problem = problem.clone();
    let mut seeds = Seeds::default();
    for crossings in request.crossings() {
        problem.legs.crossings = crossings;
        let mut poles = planar::connections(&problem, progress)?;
        poles.sort_by(|a, b| a.time_of_flight().total_cmp(&b.time_of_flight()));
        let mut wanted = Vec::new();
        for (pole, path) in poles.iter().zip(paths(&problem, &poles)) {
            let resonance = path.resonance(&problem.legs.flow.field);
            if !seeds.resonances.contains(&resonance) {
                seeds.resonances.push(resonance);
            }
            if request.scenario.resonance.is_none_or(|asked| asked == resonance) {
                wanted.push(*pole);
            }
        }
        seeds.poles = wanted;
        if !seeds.poles.is_empty() {
            break;
        }
    }
    Ok((problem, seeds))
}

/// The problem with the fewest crossings that has planar connections, or else with the most that were tried; and those.
pub(super) fn fewest_crossings(
    request: &Request,
    problem: &Problem,
    progress: &Progress,
) -> Result<(Problem, Vec<Solution>)> {
    let mut problem = problem.clone();
    for crossings in request.crossings() {
        problem.legs.crossings = crossings;
        let poles = planar::connections(&problem, progress)?;
        if !poles.is_empty() {
            return Ok((problem, poles));
        }
    }
    Ok((problem, Vec::new()))
}

fn seed_by_mesh(
    request: &Request,
    mut problem: Problem,
    ends: &SeriesEnds,
    progress: &Progress,
) -> Result<(Problem, Seeds)> {
    let mut seeds = Seeds::default();
    for crossings in request.crossings() {
        problem.legs.crossings = crossings;
        seeds.findings = Some(search(&problem, ends, search_settings(request), progress)?);
        if !seeds.is_empty() {
            break;
        }
    }
    Ok((problem, seeds))
}

/// Traces the first family that has poles outside a smaller sphere.
fn seed_from_hidden_poles(
    request: &Request,
    mut problem: Problem,
    progress: &Progress,
) -> Result<(Problem, Seeds)> {
    let mut legs = problem.legs;
    legs.flow.keep_out = (SMALLER_SPHERE * legs.flow.keep_out).min(SMALL_SPHERE);
    let Ok(mut relaxed) = FateEnds::problem(legs) else { return Ok((problem, Seeds::default())) };
    for crossings in request.crossings() {
        problem.legs.crossings = crossings;
        relaxed.legs.crossings = crossings;
        let poles = planar::connections(&relaxed, progress)?;
        if !poles.is_empty() {
            let mut tracer = Tracer::new(&relaxed, f64::INFINITY);
            tracer.trace(&poles, progress, &mut |_, _| {})?;
            let surfaces = tracer.surfaces;
            let clear =
                surfaces.iter().flat_map(|surface| &surface.vertices).filter(|vertex| problem.allows(vertex));
            let emerging = clear.max_by(|a, b| a.min_distance.total_cmp(&b.min_distance)).copied();
            return Ok((problem, Seeds { spatial: emerging.into_iter().collect(), ..Seeds::default() }));
        }
    }
    Ok((problem, Seeds::default()))
}

fn search_settings(request: &Request) -> Settings {
    let Scenario { method, count, mesh_points, match_tolerance, .. } = request.scenario;
    if method != Method::Mesh {
        return SEED_SEARCH;
    }
    let usual = (MESH_POINTS_PER_CONNECTION * count).clamp(USUAL_MESH_POINTS, MAX_MESH_POINTS);
    Settings {
        mesh_points: mesh_points.unwrap_or(usual),
        match_tolerance: match_tolerance.map(|tolerance| tolerance / request.system.scale()),
        count,
    }
}
