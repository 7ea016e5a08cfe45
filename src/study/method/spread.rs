//! Fills an answer's list from its traced surfaces: the closest and the highest connection, and then as many as were
//! asked for, spread by area. They come in growing installments, each of which covers the set and can be shown.

use super::report;
use crate::connection::surface::{Places, Surface, extremes};
use crate::connection::{Problem, Solution};
use crate::error::Result;
use crate::progress::{Progress, Stage};
use crate::study::answer::{Answer, SolvedSet};

/// The size of the first installment, which is as many as the page draws, and the growth from each to the next.
const FIRST_INSTALLMENT: usize = 4000;
const INSTALLMENT_GROWTH: usize = 4;
/// Near the keep-out sphere some places fail, and more are then asked for in proportion. That seldom takes a third try.
const ATTEMPTS: usize = 4;

/// Whoever waits for a set.
pub(super) struct Audience<'a> {
    pub progress: Progress<'a>,
    /// It gets ever finer answers on the way. Without it none are made.
    pub coarser: Option<&'a mut dyn FnMut(&Answer)>,
}

/// Shows the nets' vertices, which are connections too, but crowd around the poles and so are not kept.
pub(super) fn show_net(answer: &mut Answer, net: &[Solution], coarser: &mut dyn FnMut(&Answer)) {
    /// Taken at this stride, the first of the list already cover the net.
    const STRIDE: usize = 5;
    let kept = answer.0.solutions.len();
    let interleaved = (0..STRIDE).flat_map(|first| net.iter().skip(first).step_by(STRIDE));
    answer.0.add(&interleaved.filter(|vertex| !vertex.is_planar()).copied().collect::<Vec<_>>());
    coarser(answer);
    answer.0.truncate(kept);
}

/// Adds the surfaces' planar connections: those among the `seeds` in their order, and then any that the tubes were too tangled to show.
pub(super) fn add_poles(solved: &mut SolvedSet, seeds: &[Solution]) {
    let of_surface = |(index, surface): (usize, &Surface)| {
        surface.poles.iter().map(|&pole| (index, pole)).collect::<Vec<_>>()
    };
    let mut poles: Vec<(usize, Solution)> = solved.surfaces.iter().enumerate().flat_map(of_surface).collect();
    let rank = |pole: &Solution| seeds.iter().position(|seed| seed.is_same_as(pole));
    poles.sort_by_key(|(_, pole)| rank(pole).unwrap_or(usize::MAX));
    for (surface, pole) in poles {
        add_on(solved, surface, rank(&pole).map_or(&pole, |seed| &seeds[seed]));
    }
}

fn add_on(solved: &mut SolvedSet, surface: usize, solution: &Solution) {
    let first = solved.solutions.len();
    solved.add_distinct([solution]);
    solved.mark_piece(first, surface);
}

/// Adds the set's closest and its highest connection.
pub(super) fn add_extremes(solved: &mut SolvedSet) {
    /// Between its vertices a surface gets no nearer or higher than this many times.
    const MARGIN: f64 = 1.1;
    let SolvedSet { problem, surfaces, .. } = &*solved;
    let best_of = |merit: fn(&Solution) -> f64, search: fn(&Surface, &Problem) -> Option<Solution>| {
        let best = |surface: &Surface| surface.vertices.iter().map(merit).fold(0.0, f64::max);
        let overall = surfaces.iter().map(best).fold(0.0, f64::max);
        let hopeful = surfaces.iter().enumerate().filter(|(_, surface)| MARGIN * best(surface) >= overall);
        let found = hopeful.filter_map(|(index, surface)| Some((index, search(surface, problem)?)));
        found.max_by(|a, b| merit(&a.1).total_cmp(&merit(&b.1)))
    };
    let (closest, highest) = rayon::join(
        || best_of(|one| one.min_distance.recip(), extremes::closest),
        || best_of(|one| one.max_z, extremes::highest),
    );
    for (surface, solution) in closest.into_iter().chain(highest) {
        add_on(solved, surface, &solution);
    }
}

/// Spreads connections over the surfaces until there are as many as were asked for.
pub(super) fn fill(answer: &mut Answer, audience: &mut Audience) -> Result<()> {
    let kept = answer.0.solutions.len();
    let wanted = answer.0.request.scenario.count.saturating_sub(kept);
    if wanted == 0 {
        return Ok(());
    }
    let (mut asked, mut found) = (0, 0);
    for attempt in 0..ATTEMPTS {
        let more = if attempt == 0 {
            wanted
        } else {
            (1.1 * (wanted - found) as f64 * asked as f64 / found as f64) as usize + 2
        };
        add_places(answer, more, attempt, audience)?;
        (asked, found) = (asked + more, answer.0.solutions.len() - kept);
        if found >= wanted || 4 * found < asked {
            break;
        }
    }
    // Mirror pairs may overshoot.
    answer.0.truncate(kept + wanted);
    Ok(())
}

/// Adds the connections at so many places, which are others in each attempt.
fn add_places(answer: &mut Answer, count: usize, attempt: usize, audience: &mut Audience) -> Result<()> {
    let Audience { progress, coarser } = audience;
    let surfaces = answer.0.surfaces.clone();
    let problem = answer.0.problem.clone();
    let total_area: f64 = surfaces.iter().map(Surface::area).sum();
    let share = |surface: &Surface| (count as f64 * (surface.area() / total_area)).ceil() as usize;
    let lay_out = |surface| Places::new(surface, &problem, share(surface), attempt, progress);
    let layouts = surfaces.iter().map(lay_out).collect::<Result<Vec<_>>>()?;
    if layouts.iter().any(Places::interpolates_times) {
        report::interpolated_times(&mut answer.0);
    }
    answer.0.reserve(layouts.iter().map(|places| 2 * places.count()).sum());
    let mut done = 0;
    while done < count {
        let next = (INSTALLMENT_GROWTH * done).max(FIRST_INSTALLMENT).min(count);
        let overall = |_, fraction: f64| {
            progress.announce(Stage::Sample, (done as f64 + fraction * (next - done) as f64) / count as f64)
        };
        for (surface, places) in layouts.iter().enumerate() {
            let first = answer.0.solutions.len();
            let [start, end] =
                [done, next].map(|part| (places.count() as u64 * part as u64 / count as u64) as usize);
            answer.0.add(&places.connections(&problem, start..end, &progress.with_listener(&overall))?);
            answer.0.mark_piece(first, surface);
        }
        done = next;
        if let Some(coarser) = coarser.as_mut().filter(|_| done < count) {
            coarser(answer);
        }
    }
    Ok(())
}
