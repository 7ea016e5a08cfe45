//! The method from top to bottom: choose a formulation, then seed, trace, estimate, sample, polish.
//!
//! A checked request goes in, and its answer comes out. The series are tested on the way, and if they fall short the
//! same steps are taken again without them.

use super::choice::{Choice, Need, Reason, choose};
use super::evidence::Evidence;
use super::reach::{self, Fit};
use super::report;
use super::seed::{Seeds, fewest_crossings, seed};
use super::spread::{self, Audience};
use super::tracing::{sound_for_seeds, trace};
use crate::connection::{ErrorModel, Solution};
use crate::error::Result;
use crate::progress::Progress;
use crate::scenario::{ConnectionSet, Method, Request};
use crate::study::answer::{Answer, SolvedSet, polish_all, restore_digits};
use crate::study::store::{SeriesStore, Shortfall};

/// The set of a request. `coarser` gets ever finer answers on the way.
pub(crate) fn connections<'a>(
    store: &mut SeriesStore,
    request: &Request,
    progress: &Progress<'a>,
    coarser: Option<&'a mut dyn FnMut(&Answer)>,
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
    let (problem, mut seeds) = seed(request, &problem, series.as_deref(), &progress)?;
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

    let is_sounded = seeds.is_empty() && sound_for_seeds(&mut answer.0, &mut seeds, &progress)?;
    let evidence = if seeds.is_empty() { None } else { Some(trace(&mut answer, &seeds, audience)?) };
    if let Some(evidence) = evidence.as_ref().filter(|_| !answer.0.surfaces.is_empty()) {
        if let Some(shortfall) =
            answer.0.series.as_ref().and(reach::test_surfaces(request, &answer.0.surfaces, evidence))
        {
            return Ok(Attempt::SeriesFellShort(shortfall));
        }
        estimate(&mut answer.0, &progress)?;
        if let Some(shortfall) = test_series(&mut answer.0) {
            return Ok(Attempt::SeriesFellShort(shortfall));
        }
        sample(&mut answer, &seeds, evidence, audience)?;
        if request.scenario.polish {
            polish_all(&mut answer.0, &progress)?;
        }
        report::warn_if_too_few(&mut answer.0);
    } else if let Some(evidence) = &evidence {
        report::none_in_time(&mut answer.0, evidence);
    } else {
        report::nothing_found(&mut answer.0, &seeds, is_sounded);
    }
    answer.0.set.warnings.extend(request.scenario.unused());
    answer.0.set.message += report::formulation(&reason);
    Ok(Attempt::Solved(Box::new(answer)))
}

/// Measures the errors at the vertices of the traced surfaces.
fn estimate(solved: &mut SolvedSet, progress: &Progress) -> Result<()> {
    solved.errors = ErrorModel::new(&solved.problem, &solved.net(), progress)?;
    Ok(())
}

/// What the errors show against the series, if there are any.
fn test_series(solved: &mut SolvedSet) -> Option<Shortfall> {
    solved.series.as_ref()?;
    match reach::test_connections(&solved.request, &solved.errors) {
        Err(shortfall) => return Some(shortfall),
        // It says more than the first test's warning, and takes its place.
        Ok(Fit::Poor(warning)) => solved.set.warnings = vec![warning],
        Ok(Fit::Good | Fit::Narrow) => {}
    }
    None
}

/// Lists the planar connections, and then those that the mesh search found, or as many as are wanted from the surfaces.
fn sample(answer: &mut Answer, seeds: &Seeds, evidence: &Evidence, audience: &mut Audience) -> Result<()> {
    spread::add_poles(&mut answer.0, &seeds.poles);
    if answer.0.request.scenario.method == Method::Mesh {
        let in_time = seeds.others().iter().filter(|one| one.time_of_flight() <= evidence.longest_flight);
        answer.0.add(&in_time.copied().collect::<Vec<_>>());
        report::searched(&mut answer.0, seeds, evidence.others);
        return Ok(());
    }
    report::traced(&mut answer.0, evidence);
    if let Some(coarser) = &mut audience.coarser {
        let net = answer.0.net();
        spread::show_net(answer, &net, coarser);
    }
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
