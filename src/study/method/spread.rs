//! Fills an answer's list from its traced surfaces: the closest and the highest connection, and then as many as were
//! asked for, spread by area. They come in growing installments, each of which covers the set and can be shown.

use super::report;
use crate::connection::Solution;
use crate::connection::surface::{Places, Surface, extremes};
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
    /// It gets ever finer answers on the way.
    pub coarser: &'a mut dyn FnMut(&Answer),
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

/// Adds each surface's closest and highest connection.
pub(super) fn add_extremes(solved: &mut SolvedSet) {
    let problem = &solved.problem;
    let mut found = Vec::new();
    for surface in &solved.surfaces {
        let (closest, highest) =
            rayon::join(|| extremes::closest(surface, problem), || extremes::highest(surface, problem));
        found.extend(closest.into_iter().chain(highest));
    }
    solved.add_distinct(&found);
}

/// Spreads connections over the surfaces until there are as many as were asked for.
pub(super) fn fill(answer: &mut Answer, audience: &mut Audience) -> Result<()> {
    let kept = answer.0.solutions.len();
    let wanted = answer.0.request.scenario.count.saturating_sub(kept);
    if wanted == 0 {
        return Ok(());
    }
    let mut asked = wanted;
    for _ in 0..ATTEMPTS {
        answer.0.truncate(kept);
        add_places(answer, asked, audience)?;
        let found = answer.0.solutions.len() - kept;
        if found >= wanted || 4 * found < asked {
            break;
        }
        asked = (1.01 * asked as f64 * wanted as f64 / found as f64) as usize + 2;
    }
    // Mirror pairs may overshoot.
    answer.0.truncate(kept + wanted);
    Ok(())
}

/// Adds the connections at so many places.
fn add_places(answer: &mut Answer, count: usize, audience: &mut Audience) -> Result<()> {
    let Audience { progress, coarser } = audience;
    let surfaces = answer.0.surfaces.clone();
    let problem = answer.0.problem.clone();
    let total_area: f64 = surfaces.iter().map(Surface::area).sum();
    let share = |surface: &Surface| (count as f64 * (surface.area() / total_area)).ceil() as usize;
    let lay_out = |surface| Places::new(surface, &problem, share(surface), progress);
    let layouts = surfaces.iter().map(lay_out).collect::<Result<Vec<_>>>()?;
    if layouts.iter().any(Places::interpolates_times) {
        report::interpolated_times(&mut answer.0);
    }
    let mut done = 0;
    while done < count {
        let next = (INSTALLMENT_GROWTH * done).max(FIRST_INSTALLMENT).min(count);
        let overall = |_, fraction: f64| {
            progress.announce(Stage::Sample, (done as f64 + fraction * (next - done) as f64) / count as f64)
        };
        for places in &layouts {
            let [start, end] =
                [done, next].map(|part| (places.count() as u64 * part as u64 / count as u64) as usize);
            answer.0.add(&places.connections(&problem, start..end, &progress.with_listener(&overall))?);
        }
        done = next;
        if done < count {
            coarser(answer);
        }
    }
    Ok(())
}
