//! Spreading work over threads, reporting how far it is, and cancelling it.
//!
//! Every long computation takes a [`Progress`] from its caller. Through it the computation names its [`Stage`] and
//! the fraction done, and learns whether it should stop. [`Progress::map_batches`] does both around a parallel
//! loop: a list of inputs goes in, and their outputs come out in the same order.

use crate::error::{Error, Result};
use rayon::prelude::*;
use serde::Serialize;
use std::sync::atomic::{AtomicBool, Ordering};

/// The most items that a thread takes at once. Their working state lies on its stack. It is eight of the widest
/// SIMD registers, chosen by eye: more would keep the lanes fuller, and take more stack.
pub(crate) const BATCH: usize = 64;

/// One value for each item of a batch, on the stack.
pub(crate) type Batch<T> = arrayvec::ArrayVec<T, BATCH>;

/// Batches a thread gets through between two reports. All threads wait for each report, so this trades their idle
/// time against a smooth progress bar. Chosen by eye.
const BATCHES_PER_REPORT: usize = 32;

/// A part of the computation.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Stage {
    /// Computing the series of a manifold.
    Expand,
    /// Intersecting the tubes of the planar Lyapunov orbits.
    Planar,
    /// Meshing the slices.
    Mesh,
    /// Propagating mesh points to the section.
    Propagate,
    /// Pairing the points that nearly meet there.
    Match,
    /// Turning guesses into connections by Newton's method.
    Refine,
    /// Following the set from pole to pole.
    Trace,
    /// Spreading checked connections over the traced set.
    Sample,
    /// Following orbits on a center manifold.
    Orbits,
    /// Trying a route in the real sky at other dates.
    Dates,
    /// Flying along a path that was read from a file.
    Track,
}

impl Stage {
    /// A few words for a progress bar.
    pub fn label(self) -> &'static str {
        match self {
            Self::Expand => "Expanding the manifolds",
            Self::Planar => "Finding the planar connections",
            Self::Mesh => "Meshing the slices",
            Self::Propagate => "Propagating to the section",
            Self::Match => "Matching close pairs",
            Self::Refine => "Refining the matches",
            Self::Trace => "Tracing the surface",
            Self::Sample => "Checking connections",
            Self::Orbits => "Following orbits",
            Self::Dates => "Trying other dates",
            Self::Track => "Following the path",
        }
    }
}

/// Listens to a computation and can stop it. The default does neither.
#[derive(Clone, Copy, Default)]
pub struct Progress<'a> {
    listener: Option<&'a dyn Fn(Stage, f64)>,
    cancelled: Option<&'a AtomicBool>,
}

impl<'a> Progress<'a> {
    /// Calls `listener`, on the calling thread, with the stage and the fraction of it that is done.
    pub fn with_listener(self, listener: &'a dyn Fn(Stage, f64)) -> Self {
        Self { listener: Some(listener), ..self }
    }

    /// Ends the computation with [`Error::Cancelled`] soon after `flag` becomes true.
    pub fn cancelled_by(self, flag: &'a AtomicBool) -> Self {
        Self { cancelled: Some(flag), ..self }
    }

    /// This one's cancellation without the reports, for small steps inside a stage.
    pub(crate) fn quiet(&self) -> Self {
        Self { listener: None, ..*self }
    }

    pub(crate) fn report(&self, stage: Stage, fraction: f64) -> Result<()> {
        if is_raised(self.cancelled) {
            return Err(Error::Cancelled);
        }
        self.announce(stage, fraction);
        Ok(())
    }

    /// Reports without looking for cancellation.
    pub(crate) fn announce(&self, stage: Stage, fraction: f64) {
        if let Some(listener) = self.listener {
            listener(stage, fraction);
        }
    }

    /// Maps `inputs` on all threads. `work` gets at most [`BATCH`] of them and fills as many outputs.
    ///
    /// No output may depend on which other inputs share its batch. That is what keeps results
    /// independent of the number of threads.
    pub(crate) fn map_batches<I: Sync, O: Send + Clone>(
        &self,
        stage: Stage,
        inputs: &[I],
        blank: O,
        work: impl Fn(&[I], &mut [O]) + Sync,
    ) -> Result<Vec<O>> {
        let threads = rayon::current_num_threads();
        let batch = batch_size(inputs.len(), threads);
        let round = batch * threads * BATCHES_PER_REPORT;
        let mut outputs = vec![blank; inputs.len()];
        for (index, (some, results)) in inputs.chunks(round).zip(outputs.chunks_mut(round)).enumerate() {
            self.report(stage, (index * round) as f64 / inputs.len() as f64)?;
            let batches = some.chunks(batch).zip(results.chunks_mut(batch));
            run_jobs(
                batches.map(|(batch, out)| Box::new(|| work(batch, out)) as Job).collect(),
                self.cancelled,
            );
        }
        self.report(stage, 1.0)?;
        Ok(outputs)
    }
}

type Job<'a> = Box<dyn FnOnce() + Send + 'a>;

/// It is not generic, so that rayon's code is compiled once and not for each of its callers.
fn run_jobs(jobs: Vec<Job>, cancelled: Option<&AtomicBool>) {
    jobs.into_par_iter().with_max_len(1).filter(|_| !is_raised(cancelled)).for_each(|job| job());
}

/// Equal batches, the same number for each thread, in whole SIMD registers where there is enough work.
fn batch_size(items: usize, threads: usize) -> usize {
    let batches = items.div_ceil(BATCH).max(1).next_multiple_of(threads);
    let size = items.div_ceil(batches).max(1);
    size.next_multiple_of(if size > 8 { 8 } else { 2 })
}

fn is_raised(flag: Option<&AtomicBool>) -> bool {
    flag.is_some_and(|flag| flag.load(Ordering::Relaxed))
}
