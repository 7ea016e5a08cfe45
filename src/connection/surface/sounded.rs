//! Turns the guesses of the [soundings](super::soundings) into connections, but for those on a piece that is known.

use super::net::Surface;
use super::soundings::guesses;
use super::walker::{Foothold, Landing, Walker, axes_of, surveys};
use crate::connection::solution::Solution;
use crate::connection::strand::Surveyed;
use crate::error::Result;
use crate::orbit::Tori;
use crate::progress::{Progress, Stage};
use std::sync::atomic::{AtomicUsize, Ordering};

/// Soundings go this far beyond the longest flight, since theirs are only estimated, and no more than so many are refined.
const LOOK_BEYOND: f64 = 1.0;
const MOST_SOUNDINGS: usize = 600;

#[derive(Default)]
pub(crate) struct Sounded {
    /// How many lie well within the pieces that were known.
    pub known: usize,
    /// The others. Some take a little longer than the longest flight.
    pub found: Vec<Solution>,
    /// How many more closed as strands, but did not meet the problem's own equations. They may lie on further pieces.
    pub unchecked: usize,
}

/// Takes soundings from so many `fans`. `None` if the walker has no strands.
pub(super) fn sound(
    walker: &Walker,
    pieces: &[Surface],
    tori: [&Tori; 2],
    fans: usize,
    progress: &Progress,
) -> Result<Option<Sounded>> {
    let Some(shooting) = &walker.shooting else { return Ok(None) };
    let longest_flight = walker.longest_flight;
    let walker = Walker { longest_flight: f64::INFINITY, ..walker.clone() };
    let all = guesses(shooting, tori, fans, longest_flight + LOOK_BEYOND, progress)?;
    let some: Vec<_> = all.iter().step_by(all.len().div_ceil(MOST_SOUNDINGS).max(1)).cloned().collect();

    let known = AtomicUsize::new(0);
    let is_known = |one: &Surveyed| {
        let mut mosaics = pieces.iter().filter_map(Surface::by_strands);
        axes_of(one).is_some_and(|(axes, _)| mosaics.any(|mosaic| mosaic.surely_holds(&one.place, &axes)))
    };
    let landings = progress.map_batches(Stage::Refine, &some, Landing::Failed, |batch, landings| {
        let inside = surveys(shooting, shooting.close(batch.iter().cloned()), landings);
        let (old, new): (Vec<_>, Vec<_>) = inside.into_iter().partition(|(_, one)| is_known(one));
        known.fetch_add(old.len(), Ordering::Relaxed);
        walker.land(&new, landings);
    })?;
    let unchecked = landings.iter().filter(|landing| matches!(landing, Landing::Unchecked)).count();
    let footholds: Vec<Foothold> = landings.into_iter().filter_map(Landing::inside).collect();
    let mut found: Vec<Solution> = footholds.iter().map(|one| one.solution).collect();
    found.extend(hastened(&walker, footholds, longest_flight, progress)?);
    Ok(Some(Sounded { known: known.into_inner(), found, unchecked }))
}

/// Connections within the longest flight that lie downhill from some that take a little longer. Only a cap of a piece may be
/// within it, which is too small to be met by chance.
fn hastened(
    walker: &Walker,
    mut late: Vec<Foothold>,
    longest_flight: f64,
    progress: &Progress,
) -> Result<Vec<Solution>> {
    const STEPS: usize = 8;
    const LONGEST_STEP: f64 = 0.25;
    /// A step aims this far below the longest flight.
    const UNDERCUT: f64 = 0.05;
    let excess = |one: &Foothold| one.solution.time_of_flight() - longest_flight;
    let downhill = |one: &Foothold| {
        let slope = one.slope_of_time();
        (slope * (-(excess(one) + UNDERCUT) / slope.norm_squared())).cap_magnitude(LONGEST_STEP)
    };
    let mut in_time = Vec::new();
    for taken in 0..STEPS {
        // Those that could not get there at their present slope are left.
        let way_left = LONGEST_STEP * (STEPS - taken) as f64;
        late.retain(|one| 0.0 < excess(one) && excess(one) < one.slope_of_time().norm() * way_left);
        let steps: Vec<_> = late.iter().map(|one| (one, downhill(one))).collect();
        late = walker.step(&steps, progress)?.into_iter().filter_map(Landing::inside).collect();
        in_time.extend(late.iter().filter(|one| excess(one) <= 0.0).map(|one| one.solution));
    }
    Ok(in_time)
}
