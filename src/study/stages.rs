//! The computation, stage by stage.

use super::text::{counted, grouped};
use super::{Answer, Method, Request, SearchReport, Status, reach};
use crate::connection::search::{Findings, search};
use crate::connection::{Closure, ErrorModel, Problem, Solution, Surface, planar, trace_all};
use crate::error::Result;
use crate::flow::Flow;
use crate::progress::{Progress, Stage};

/// The size of the first answer after the net, and the growth from each answer to the next.
const FIRST_DELIVERY: usize = 4000;
const DELIVERY_GROWTH: usize = 4;

/// Hidden poles are sought outside this share of the keep-out sphere, or outside this local radius if that is less.
const SMALLER_SPHERE: f64 = 0.25;
const SMALL_SPHERE: f64 = 0.004;

pub(super) fn answer(
    mut problem: Problem,
    request: Request,
    progress: &Progress,
    coarser: &mut dyn FnMut(&Answer),
) -> Result<Answer> {
    let (doubt, is_marginal) = match problem.necks {
        Some(_) => (None, false),
        None => reach::check_fibers(&request, &problem)?,
    };
    let (poles, findings) = find_family(&mut problem, &request, progress)?;
    // Tracing with series that will then be found wanting would be slow, and in vain.
    if is_marginal {
        reach::check_connections(&request, &ErrorModel::new(&problem, &poles, progress)?)?;
        reach::check_poles(&request, &problem, &poles, progress)?;
    }
    let mut answer = Answer::empty(problem, request);
    answer.set.warnings.extend(doubt);
    if poles.is_empty() && findings.solutions.is_empty() {
        answer.set.message = nothing_found(&answer);
        answer.set.search = (answer.request.scenario.method == Method::Mesh).then(|| report(&findings, 0, 0));
        return Ok(answer);
    }

    // Without series tracing takes long enough for its first meridians to be worth showing.
    let mut early = answer.problem.necks.is_some().then(|| answer.clone());
    if let Some(early) = &mut early {
        early.errors = ErrorModel::new(&early.problem, &poles, progress)?;
        (early.set.status, early.set.message) = (Status::Partial, "The set is still being traced.".into());
        early.add(&poles);
    }
    trace_all(&answer.problem, &mut answer.surfaces, &poles, progress, &mut |knots| {
        early.iter_mut().for_each(|early| deliver_net(early, knots, coarser))
    })?;
    let from_poles = answer.surfaces.len();
    let on_surface =
        trace_all(&answer.problem, &mut answer.surfaces, &findings.solutions, progress, &mut |_| {})?;
    let net: Vec<Solution> = answer.surfaces.iter().flat_map(|surface| &surface.vertices).copied().collect();
    answer.errors = ErrorModel::new(&answer.problem, &net, progress)?;
    if answer.problem.necks.is_none()
        && let Some(warning) = reach::check_connections(&answer.request, &answer.errors)?
    {
        answer.set.warnings = vec![warning];
    }

    // A surface may end at a planar connection that the tubes were too tangled to show.
    answer.add_distinct(poles.iter().chain(net.iter().filter(|vertex| vertex.is_planar())));
    match answer.request.scenario.method {
        Method::Mesh => {
            answer.add(&findings.solutions);
            let search = report(&findings, on_surface, answer.surfaces.len() - from_poles);
            (answer.set.status, answer.set.message) = (Status::Sampled, sampled(&answer, &search));
            answer.set.search = Some(search);
        }
        Method::Surface | Method::Fates => {
            (answer.set.status, answer.set.message) = traced(&answer);
            deliver_net(&mut answer, &net, coarser);
            add_extremes(&mut answer);
            fill(&mut answer, progress, coarser)?;
        }
    }
    if answer.request.scenario.polish {
        answer.polish_all(progress)?;
    }
    let (found, scenario) = (answer.solutions.len(), &answer.request.scenario);
    if found < scenario.count && scenario.match_tolerance.is_none() {
        let advice = if scenario.method == Method::Mesh { ": a finer mesh may give more" } else { "" };
        answer.set.warnings.push(format!(
            "Only {} of the {} wanted were found{advice}.",
            grouped(found),
            counted(scenario.count, "connection")
        ));
    }
    Ok(answer)
}

/// Settles the number of crossings, and finds the first connections with it: the planar ones, and those of a
/// mesh search if that is the method or there is no other way in.
fn find_family(
    problem: &mut Problem,
    request: &Request,
    progress: &Progress,
) -> Result<(Vec<Solution>, Findings)> {
    let mut findings = Findings::default();
    for crossings in request.crossings() {
        problem.crossings = crossings;
        let poles = planar::connections(problem, progress)?;
        if !poles.is_empty() {
            if request.scenario.method == Method::Mesh {
                findings = search(problem, request.search_settings(), progress)?;
            }
            return Ok((poles, findings));
        }
    }
    // A set can clear the keep-out sphere when neither of its poles does.
    if problem.necks.is_some() {
        findings.solutions = beyond_hidden_poles(problem, request, progress)?;
        return Ok((Vec::new(), findings));
    }
    for crossings in request.crossings() {
        problem.crossings = crossings;
        findings = search(problem, request.search_settings(), progress)?;
        if !findings.solutions.is_empty() {
            break;
        }
    }
    Ok((Vec::new(), findings))
}

/// Without series there is no mesh to search. Instead the first family that has poles outside a smaller sphere is
/// traced from those, for its connection that best clears the real one.
fn beyond_hidden_poles(
    problem: &mut Problem,
    request: &Request,
    progress: &Progress,
) -> Result<Vec<Solution>> {
    let flow = Flow { keep_out: (SMALLER_SPHERE * problem.flow.keep_out).min(SMALL_SPHERE), ..problem.flow };
    let Ok(mut relaxed) = Problem { flow, ..problem.clone() }.without_series() else { return Ok(Vec::new()) };
    for crossings in request.crossings() {
        (problem.crossings, relaxed.crossings) = (crossings, crossings);
        let (poles, mut surfaces) = (planar::connections(&relaxed, progress)?, Vec::new());
        trace_all(&relaxed, &mut surfaces, &poles, progress, &mut |_| {})?;
        if !poles.is_empty() {
            let clear =
                surfaces.iter().flat_map(|surface| &surface.vertices).filter(|vertex| problem.allows(vertex));
            return Ok(clear
                .max_by(|a, b| a.min_distance.total_cmp(&b.min_distance))
                .copied()
                .into_iter()
                .collect());
        }
    }
    Ok(Vec::new())
}

/// Shows the nets' vertices, which are connections too, but crowd around the poles and so are not kept.
fn deliver_net(answer: &mut Answer, net: &[Solution], coarser: &mut dyn FnMut(&Answer)) {
    const STRIDE: usize = 5;
    let kept = answer.solutions.len();
    let interleaved = (0..STRIDE).flat_map(|first| net.iter().skip(first).step_by(STRIDE));
    answer.add(&interleaved.filter(|vertex| !vertex.is_planar()).copied().collect::<Vec<_>>());
    coarser(answer);
    answer.truncate(kept);
}

/// Adds each surface's closest and highest connection.
fn add_extremes(answer: &mut Answer) {
    let of = |surface: &Surface| {
        rayon::join(|| surface.closest(&answer.problem), || surface.highest(&answer.problem))
    };
    let extremes: Vec<Solution> = answer.surfaces.iter().map(of).flat_map(<[_; 2]>::from).flatten().collect();
    answer.add_distinct(&extremes);
}

/// Spreads connections over the surfaces, by area, until there are as many as were asked for.
fn fill(answer: &mut Answer, progress: &Progress, coarser: &mut dyn FnMut(&Answer)) -> Result<()> {
    const ATTEMPTS: usize = 4;
    let (surfaces, problem, kept) = (answer.surfaces.clone(), answer.problem.clone(), answer.solutions.len());
    let wanted = answer.request.scenario.count.saturating_sub(kept);
    let total_area: f64 = surfaces.iter().map(Surface::area).sum();
    let mut asked = wanted;
    for _ in 0..if wanted > 0 { ATTEMPTS } else { 0 } {
        answer.truncate(kept);
        let share = |surface: &Surface| (asked as f64 * (surface.area() / total_area)).ceil() as usize;
        let places = surfaces
            .iter()
            .map(|surface| surface.places(&problem, share(surface), progress))
            .collect::<Result<Vec<_>>>()?;
        let mut done = 0;
        while done < asked {
            let next = (DELIVERY_GROWTH * done).max(FIRST_DELIVERY).min(asked);
            let overall = |_, fraction: f64| {
                progress
                    .announce(Stage::Sample, (done as f64 + fraction * (next - done) as f64) / asked as f64)
            };
            for places in &places {
                let [start, end] =
                    [done, next].map(|part| (places.count() as u64 * part as u64 / asked as u64) as usize);
                answer.add(&places.connections(&problem, start..end, &progress.with_listener(&overall))?);
            }
            done = next;
            if done < asked {
                coarser(answer);
            }
        }
        // Near the keep-out sphere some places fail. Then ask for more, in proportion.
        match answer.solutions.len() - kept {
            found if found >= wanted || 4 * found < asked => break,
            found => asked = (1.01 * asked as f64 * wanted as f64 / found as f64) as usize + 2,
        }
    }
    Ok(())
}

fn report(findings: &Findings, on_surface: usize, further_surfaces: usize) -> SearchReport {
    let &Findings { mesh_points, guesses, dropped, .. } = findings;
    SearchReport {
        mesh_points,
        guesses,
        dropped,
        found: findings.solutions.len(),
        on_surface,
        further_surfaces,
    }
}

fn traced(answer: &Answer) -> (Status, String) {
    let pieces = answer.surfaces.len();
    let subject =
        if pieces == 1 { "The set".into() } else { format!("The set has {pieces} separate pieces. It") };
    match answer.surfaces.iter().map(|surface| surface.closure).max().unwrap_or(Closure::Closed) {
        Closure::Closed => {
            (Status::Closed, format!("{subject} was traced from pole to pole, and checked to close."))
        }
        Closure::Cut => {
            let radii = answer.request.scenario.keep_out;
            (
                Status::Cut,
                format!(
                    "{subject} was traced up to the keep-out sphere, {radii} radii from the small body's center, which removes the rest."
                ),
            )
        }
        Closure::Partial(reason) => {
            (Status::Partial, format!("{subject} was traced only in part: {reason}."))
        }
    }
}

fn sampled(answer: &Answer, search: &SearchReport) -> String {
    let further = match search.further_surfaces {
        0 => String::new(),
        count => format!(" The others lie on {}.", counted(count, "further surface")),
    };
    format!(
        "The mesh search refined {} to {}, and dropped {}. {} of them lie on what was traced from the {}.{further}",
        counted(search.guesses, "close pair"),
        counted(search.found, "distinct connection"),
        grouped(search.dropped),
        grouped(search.on_surface),
        counted(answer.solutions.iter().filter(|solution| solution.is_planar()).count(), "planar connection"),
    )
}

fn nothing_found(answer: &Answer) -> String {
    let (scenario, problem) = (&answer.request.scenario, &answer.problem);
    let enclosed = answer
        .request
        .points()
        .into_iter()
        .find(|&point| problem.flow.field.libration_x(point).abs() < problem.flow.keep_out);
    if let Some(point) = enclosed {
        return format!(
            "There are no connections: {point} itself lies inside the keep-out sphere of {} radii.",
            scenario.keep_out
        );
    }
    let bound = if scenario.crossings.is_some() { "" } else { "up to " };
    format!(
        "No connections with {bound}{} were found outside the keep-out sphere at this energy: the planar tubes do not meet there, {}.",
        counted(problem.crossings as usize, "crossing"),
        match problem.necks {
            Some(_) => "and nothing traced from inside it comes out",
            None => "and a mesh search found none either",
        }
    )
}
