//! The method from top to bottom: choose a formulation, then seed, trace, estimate, sample, polish.
//!
//! A checked request goes in, and its answer comes out. The series are tested on the way, and if they fall short the
//! same steps are taken again without them.

use super::choice::{Choice, Need, Reason, choose};
use super::reach::{self, Fit};
use super::report::{self, Tally};
use super::seed::{Seeds, fewest_crossings, seed};
use super::spread::{self, Audience};
use crate::connection::surface::trace_all;
use crate::connection::{ErrorModel, Solution};
use crate::error::Result;
use crate::progress::Progress;
use crate::scenario::{ConnectionSet, Method, Request, Status};
use crate::study::answer::{Answer, SolvedSet, polish_all, restore_digits};
use crate::study::store::{SeriesStore, Shortfall};

/// The set of a request. `coarser` gets ever finer answers on the way.
pub(crate) fn connections(
    store: &mut SeriesStore,
    request: &Request,
    progress: &Progress,
    coarser: &mut dyn FnMut(&Answer),
) -> Result<Answer> {
    // This goes round twice at most: only series can fall short, and they are not chosen again.
    let mut need = Need::Set;
    let mut audience = Audience { progress: *progress, coarser };
    loop {
        match solve(request, choose(store, request, need, progress)?, &mut audience)? {
            Attempt::Solved(answer) => return Ok(*answer),
            Attempt::SeriesFellShort(shortfall) => need = Need::SetAfter(shortfall),
        }
    }
}

enum Attempt {
    Solved(Box<Answer>),
    SeriesFellShort(Shortfall),
}

/// The set by one formulation.
fn solve(request: &Request, choice: Choice, audience: &mut Audience) -> Result<Attempt> {
    let Choice { problem, series, reason } = choice;
    let progress = audience.progress;
    let (problem, seeds) = seed(request, &problem, series.as_deref(), &progress)?;
    // Tracing with series that will then be found wanting would be slow, and in vain.
    if reason == Reason::SeriesServe(Fit::Narrow)
        && let Some(shortfall) = reach::test_poles(request, &problem, &seeds.poles, &progress)?
    {
        return Ok(Attempt::SeriesFellShort(shortfall));
    }
    let mut answer = Answer(SolvedSet::empty(request.clone(), problem, series));
    answer.0.set.resonances.clone_from(&seeds.resonances);
    if let Reason::SeriesServe(Fit::Poor(warning)) = &reason {
        answer.0.set.warnings.push(warning.clone());
    }

    if seeds.is_empty() {
        report::nothing_found(&mut answer.0, &seeds);
    } else {
        let tally = trace(&mut answer, &seeds, audience)?;
        estimate(&mut answer.0, &progress)?;
        if let Some(shortfall) = test_series(&mut answer.0) {
            return Ok(Attempt::SeriesFellShort(shortfall));
        }
        sample(&mut answer, &seeds, tally, audience)?;
        if request.scenario.polish {
            polish_all(&mut answer.0, &progress)?;
        }
        report::warn_if_too_few(&mut answer.0);
    }
    answer.0.set.warnings.extend(request.scenario.unused());
    answer.0.set.message += report::formulation(&reason);
    Ok(Attempt::Solved(Box::new(answer)))
}

/// Traces a surface through each planar connection, a pole of the set, and then through each other seed that lies on none.
fn trace(answer: &mut Answer, seeds: &Seeds, audience: &mut Audience) -> Result<Tally> {
    let Audience { progress, coarser } = audience;
    let is_slow = answer.0.problem.formulation.tuning().is_costly;
    let mut early = if is_slow { Some(unfinished(answer, &seeds.poles, progress)?) } else { None };
    let SolvedSet { problem, surfaces, .. } = &mut answer.0;
    trace_all(problem, surfaces, &seeds.poles, progress, &mut |knots| {
        if let Some(early) = &mut early {
            spread::show_net(early, knots, coarser);
        }
    })?;
    let from_poles = surfaces.len();
    let on_surface = trace_all(problem, surfaces, seeds.others(), progress, &mut |_| {})?;
    Ok(Tally { on_surface, further_surfaces: surfaces.len() - from_poles })
}

/// An answer with the poles alone, to show a slow set's first meridians in.
fn unfinished(answer: &Answer, poles: &[Solution], progress: &Progress) -> Result<Answer> {
    let mut early = answer.0.clone();
    early.errors = ErrorModel::new(&early.problem, poles, progress)?;
    early.set.status = Status::Partial;
    early.set.message = "The set is still being traced.".into();
    early.add(poles);
    Ok(Answer(early))
}

/// Measures the errors at the vertices of the traced surfaces.
fn estimate(solved: &mut SolvedSet, progress: &Progress) -> Result<()> {
    solved.errors = ErrorModel::new(&solved.problem, &solved.net(), progress)?;
    Ok(())
}

/// What the surfaces and their errors show against the series, if there are any.
fn test_series(solved: &mut SolvedSet) -> Option<Shortfall> {
    solved.series.as_ref()?;
    if let Some(shortfall) = reach::test_flybys(&solved.request, &solved.surfaces) {
        return Some(shortfall);
    }
    match reach::test_connections(&solved.request, &solved.errors) {
        Err(shortfall) => return Some(shortfall),
        // It says more than the first test's warning, and takes its place.
        Ok(Fit::Poor(warning)) => solved.set.warnings = vec![warning],
        Ok(Fit::Good | Fit::Narrow) => {}
    }
    None
}

/// Lists the planar connections, and then those that the mesh search found, or as many as are wanted from the surfaces.
fn sample(answer: &mut Answer, seeds: &Seeds, tally: Tally, audience: &mut Audience) -> Result<()> {
    // A surface may end at a planar connection that the tubes were too tangled to show.
    let net = answer.0.net();
    answer.0.add_distinct(seeds.poles.iter().chain(net.iter().filter(|vertex| vertex.is_planar())));
    if answer.0.request.scenario.method == Method::Mesh {
        answer.0.add(seeds.others());
        report::searched(&mut answer.0, seeds, tally);
        return Ok(());
    }
    report::traced(&mut answer.0, seeds);
    spread::show_net(answer, &net, audience.coarser);
    spread::add_extremes(&mut answer.0);
    spread::fill(answer, audience)
}

/// The planar connections of a request, and the problem that its whole set would begin with.
pub(crate) struct Poles {
    pub problem: crate::connection::Problem,
    pub poles: Vec<Solution>,
    #[cfg_attr(
        not(any(test, target_arch = "wasm32")),
        expect(dead_code, reason = "only the page's slider asks")
    )]
    pub has_series: bool,
}

/// The method as far as the planar connections.
pub(crate) fn poles(store: &mut SeriesStore, request: &Request, progress: &Progress) -> Result<Poles> {
    let mut need = Need::Set;
    loop {
        let Choice { problem, series, reason } = choose(store, request, need, progress)?;
        let (problem, poles) = if request.scenario.via.is_near() {
            fewest_crossings(request, &problem, progress)?
        } else {
            seed(request, &problem, None, progress).map(|(problem, seeds)| (problem, seeds.poles))?
        };
        if reason == Reason::SeriesServe(Fit::Narrow)
            && let Some(shortfall) = reach::test_poles(request, &problem, &poles, progress)?
        {
            need = Need::SetAfter(shortfall);
        } else {
            return Ok(Poles { problem, poles, has_series: series.is_some() });
        }
    }
}

/// The answer behind a saved set, which is not computed again.
pub(crate) fn reopen(store: &mut SeriesStore, set: ConnectionSet, progress: &Progress) -> Result<Answer> {
    let request = set.request()?;
    let need = match set.connections.first() {
        Some(first) => Need::Saved { has_coordinates: first.departure.is_some() },
        None => Need::Set,
    };
    let Choice { problem, series, .. } = choose(store, &request, need, progress)?;
    let mut solved = SolvedSet::empty(request, problem, series);
    solved.set = set;
    if solved.set.is_rounded {
        restore_digits(&mut solved, progress)?;
    }
    Ok(Answer(solved))
}
