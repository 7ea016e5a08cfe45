//! Shows a set while it is still being traced.

use super::spread;
use crate::connection::surface::Surface;
use crate::connection::{ErrorModel, Solution};
use crate::progress::Progress;
use crate::scenario::{Status, extent};
use crate::study::answer::{Answer, SolvedSet};
use crate::text::counted;

/// A set is first shown when it has so many connections, and again whenever that has doubled or a piece is finished.
const FIRST_SHOWN: usize = 200;
/// No more of them are shown than this.
const MOST_SHOWN: usize = 800;

pub(super) struct Early<'a> {
    /// It has no connections yet.
    whole: &'a SolvedSet,
    /// The finished pieces and the connections that were last shown.
    shown: (usize, usize),
    errors: Option<ErrorModel>,
}

impl<'a> Early<'a> {
    pub fn new(whole: &'a SolvedSet) -> Self {
        Self { whole, shown: (0, 0), errors: None }
    }

    /// Gives `coarser` the `finished` pieces and the connections `so_far` of the next, if enough is new.
    pub fn show(&mut self, finished: &[Surface], so_far: &[Solution], coarser: &mut dyn FnMut(&Answer)) {
        let count = so_far.len() + finished.iter().map(|surface| surface.vertices.len()).sum::<usize>();
        if finished.len() == self.shown.0 && count < FIRST_SHOWN.max(2 * self.shown.1) {
            return;
        }
        self.shown = (finished.len(), count);
        let known: Vec<Solution> =
            finished.iter().flat_map(|surface| &surface.vertices).chain(so_far).copied().collect();
        let mut early = self.whole.clone();
        let few: Vec<Solution> = known.iter().step_by(known.len().div_ceil(4)).copied().collect();
        let measure = || ErrorModel::new(&early.problem, &few, &Progress::default()).unwrap_or_default();
        early.errors = self.errors.get_or_insert_with(measure).clone();
        early.set.status = Status::Partial;
        let [least, most] = extent(known.iter().map(Solution::time_of_flight))
            .unwrap_or_default()
            .map(|time| early.request.system.spell_time(time));
        let pieces = counted(finished.len() + usize::from(!so_far.is_empty()), "piece");
        early.set.message =
            format!("The set is still being traced: {pieces} so far, with flights of {least} to {most}.");
        early.add_distinct(known.iter().filter(|one| one.is_planar()));
        let some: Vec<Solution> = known.iter().step_by(count.div_ceil(MOST_SHOWN) | 1).copied().collect();
        spread::show_net(&mut Answer(early), &some, coarser);
    }
}
