//! The one place where a formulation is chosen: series where they serve, and fates where they do not.
//!
//! Series are quicker and give s₁…s₄, but hold only near the libration points. Fates hold much farther. A request
//! goes in, and its problem comes out with the reason for the choice.

use super::reach::{Fit, test_fibers};
use crate::connection::Problem;
use crate::connection::series::SeriesEnds;
use crate::error::Result;
use crate::progress::Progress;
use crate::scenario::{Method, Request};
use crate::study::answer::problem_without_series;
use crate::study::store::{SeriesStore, Shortfall};
use std::sync::Arc;

/// This far above its opening, in local units, a neck has orbits to speak of: some 800 km across at the Moon.
const JUST_OPEN: f64 = 1e-5;

/// What the formulation is wanted for.
pub(crate) enum Need {
    /// A whole set.
    Set,
    /// A whole set, after the series have failed a test on the way.
    SetAfter(Shortfall),
    /// Planar connections alone, which get no later test.
    Poles,
    /// The connections of a saved set, which have s₁…s₄ or not.
    Saved { has_coordinates: bool },
}

/// Why a formulation was chosen.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Reason {
    SeriesServe(Fit),
    /// It is the one that a saved set was found with.
    AsSaved,
    /// The scenario's method is `fates`.
    FatesAskedFor,
    /// The series' fibers face the small body, and the energies of interest, such as comet Oterma's, are at the end of their reach.
    AroundLargeBody,
    PastSeries,
    /// The series fail even where the necks have just opened.
    SeriesNeverServe,
}

pub(crate) struct Choice {
    /// The problem with the first number of crossings to try.
    pub problem: Problem,
    /// The problem's formulation, if it is the series, for what only they can do.
    pub series: Option<Arc<SeriesEnds>>,
    pub reason: Reason,
}

pub(crate) fn choose(
    store: &mut SeriesStore,
    request: &Request,
    need: Need,
    progress: &Progress,
) -> Result<Choice> {
    request.check_necks()?;
    if !request.scenario.via.is_near() {
        return fates(request, Reason::AroundLargeBody);
    }
    let method = request.scenario.method;
    let shortfall = match need {
        Need::Saved { has_coordinates: false } => return fates(request, Reason::AsSaved),
        Need::Saved { has_coordinates: true } => {
            let ends =
                series_ends(store, request, progress)?.map_err(|shortfall| shortfall.refusal(request))?;
            return Ok(series(request, ends, Reason::AsSaved));
        }
        Need::Poles => match tested_ends(store, request, progress)? {
            Ok((ends, Fit::Good)) => return Ok(series(request, ends, Reason::SeriesServe(Fit::Good))),
            Ok(_) | Err(_) => return fates(request, Reason::PastSeries),
        },
        Need::Set if method == Method::Fates => return fates(request, Reason::FatesAskedFor),
        Need::Set => match tested_ends(store, request, progress)? {
            Ok((ends, fit)) => return Ok(series(request, ends, Reason::SeriesServe(fit))),
            Err(shortfall) => shortfall,
        },
        Need::SetAfter(shortfall) => shortfall,
    };
    if method == Method::Mesh {
        return Err(shortfall.refusal(request));
    }
    let just_open = request.at(request.opening() + JUST_OPEN * request.system.scale().powi(2));
    match tested_ends(store, &just_open, progress)? {
        Ok((_, Fit::Good | Fit::Narrow)) => fates(request, Reason::PastSeries),
        Ok((_, Fit::Poor(_))) | Err(_) => fates(request, Reason::SeriesNeverServe),
    }
}

fn series_ends(
    store: &mut SeriesStore,
    request: &Request,
    progress: &Progress,
) -> Result<Result<SeriesEnds, Shortfall>> {
    let [from, to] = request.points();
    let (from, to) = (store.slice(request, from, progress)?, store.slice(request, to, progress)?);
    Ok(from.and_then(|from| Ok(SeriesEnds::new(&from, &to?))))
}

/// The series' ends, if they pass their first test.
fn tested_ends(
    store: &mut SeriesStore,
    request: &Request,
    progress: &Progress,
) -> Result<Result<(SeriesEnds, Fit), Shortfall>> {
    Ok(series_ends(store, request, progress)?
        .and_then(|ends| test_fibers(request, &ends).map(|fit| (ends, fit))))
}

fn series(request: &Request, ends: SeriesEnds, reason: Reason) -> Choice {
    let ends = Arc::new(ends);
    let problem = Problem { legs: request.legs(), formulation: ends.clone() };
    Choice { problem, series: Some(ends), reason }
}

fn fates(request: &Request, reason: Reason) -> Result<Choice> {
    Ok(Choice { problem: problem_without_series(request, request.legs())?, series: None, reason })
}
