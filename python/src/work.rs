//! Runs a long computation without holding up Python.
//!
//! The work goes to a thread of its own. The calling thread lets go of the interpreter, and takes it back now and then to report
//! progress and to look for Ctrl-C, which cancels the work.
//!
//! Each call has a pool of threads of its own, which ends with it. A pool that lasted would be inherited by a forked process without
//! its threads, and work given to it there would wait for ever.

use heteroclinic::{Error, Progress, Stage, Study};
use pyo3::exceptions::{PyKeyboardInterrupt, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use rayon::{ThreadBuilder, ThreadPoolBuilder};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

/// Short enough that Ctrl-C seems to act at once.
const LOOK_INTERVAL: Duration = Duration::from_millis(50);
/// A batch of trajectories lies on the stack. This is what a main thread has on Linux.
const STACK_BYTES: usize = 8 << 20;

/// The study of the last call. Copies share their series. Nothing waits for it, since a fork may have left it locked.
static LAST_STUDY: Mutex<Option<Study>> = Mutex::new(None);

pub fn to_python(error: Error) -> PyErr {
    match error {
        Error::Cancelled => PyKeyboardInterrupt::new_err(()),
        Error::Failed(message) => PyRuntimeError::new_err(message),
        other => PyValueError::new_err(other.to_string()),
    }
}

/// `report` is called with the name of the present stage and its share that is done.
pub fn run<T: Send>(
    report: &Bound<'_, PyAny>,
    work: impl FnOnce(&mut Study, &Progress) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let python = report.py();
    let caller = thread::current();
    let is_cancelled = AtomicBool::new(false);
    let is_done = AtomicBool::new(false);
    let latest = Mutex::new(None);
    let listener = |stage: Stage, fraction: f64| {
        if let Ok(mut latest) = latest.try_lock() {
            *latest = Some((stage.label(), fraction));
        }
    };
    thread::scope(|scope| {
        let worker = thread::Builder::new().spawn_scoped(scope, || {
            let result = in_own_pool(|| {
                let last_study = LAST_STUDY.try_lock().ok().and_then(|last| last.clone());
                let mut study = last_study.unwrap_or_else(Study::cached);
                let progress = Progress::default().with_listener(&listener).cancelled_by(&is_cancelled);
                let result = work(&mut study, &progress);
                if let Ok(mut last) = LAST_STUDY.try_lock() {
                    *last = Some(study);
                }
                result
            });
            is_done.store(true, Ordering::Release);
            caller.unpark();
            result
        })?;
        let mut outcome = Ok(());
        while outcome.is_ok() && !is_done.load(Ordering::Acquire) && !worker.is_finished() {
            python.detach(|| thread::park_timeout(LOOK_INTERVAL));
            let news = latest.lock().ok().and_then(|mut latest| latest.take());
            outcome = python
                .check_signals()
                .and_then(|()| news.map_or(Ok(()), |news| report.call1(news).map(drop)));
        }
        is_cancelled.store(outcome.is_err(), Ordering::Relaxed);
        let result = python.detach(|| worker.join());
        outcome?;
        result.map_err(|_| PyRuntimeError::new_err("the computation broke down"))?.map_err(to_python)
    })
}

fn in_own_pool<T: Send>(work: impl FnOnce() -> Result<T, Error> + Send) -> Result<T, Error> {
    let threads = ThreadPoolBuilder::new().stack_size(STACK_BYTES);
    let result = threads.build_scoped(ThreadBuilder::run, |pool| pool.install(work));
    result.map_err(|cause| Error::Failed(format!("no threads could be started: {cause}")))?
}
