//! Runs a long computation without holding up Python.
//!
//! The work goes to a thread of its own. The calling thread lets go of the interpreter, and takes it back now and then to report
//! progress and to look for Ctrl-C, which cancels the work.

use heteroclinic::{Error, Progress, Stage};
use pyo3::exceptions::{PyKeyboardInterrupt, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

/// Short enough that Ctrl-C seems to act at once.
const LOOK_INTERVAL: Duration = Duration::from_millis(50);
/// A batch of trajectories lies on the stack. This is what a main thread has on Linux.
const STACK_BYTES: usize = 8 << 20;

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
    work: impl FnOnce(&Progress) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let (python, caller) = (report.py(), thread::current());
    let (is_cancelled, is_done, latest) = (AtomicBool::new(false), AtomicBool::new(false), Mutex::new(None));
    let listener = |stage: Stage, fraction: f64| {
        if let Ok(mut latest) = latest.try_lock() {
            *latest = Some((stage.label(), fraction));
        }
    };
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || {
            let result = work(&Progress::default().with_listener(&listener).cancelled_by(&is_cancelled));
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
