//! Long work, with the interpreter's lock released.
//!
//! Python sees Ctrl+C only when it is asked. So the work goes to a thread of its own, and the caller's thread waits, asks, and
//! cancels the work if need be. No work goes to rayon's global pool, which a forked process cannot use.

use isomarch::Control;
use isomarch::front::workers::on_own_workers;
use pyo3::prelude::*;
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

/// Between looks for Ctrl+C: too short for a person to notice.
const LOOK_EVERY: Duration = Duration::from_millis(40);

pub fn limited(seconds: Option<f64>) -> Control {
    seconds.map_or_else(Control::default, |seconds| Control::default().within(seconds))
}

pub fn spawn(work: impl FnOnce() + Send + 'static) -> PyResult<()> {
    std::thread::Builder::new().spawn(move || on_own_workers(work))?;
    Ok(())
}

/// What a worker sends next, or `None` if it has ended.
pub fn next<T: Send>(py: Python<'_>, results: &Mutex<Receiver<T>>, control: &Control) -> PyResult<Option<T>> {
    loop {
        match py.detach(|| {
            results.lock().map_or(Err(RecvTimeoutError::Disconnected), |results| results.recv_timeout(LOOK_EVERY))
        }) {
            Ok(result) => return Ok(Some(result)),
            Err(RecvTimeoutError::Disconnected) => return Ok(None),
            Err(RecvTimeoutError::Timeout) => py.check_signals().inspect_err(|_| control.cancel())?,
        }
    }
}

/// After Ctrl+C it returns at once, and leaves the work to wind down.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    seconds: Option<f64>,
    work: impl FnOnce(&Control) -> T + Send + 'static,
) -> PyResult<T> {
    let control = limited(seconds);
    let (sender, results) = mpsc::channel();
    let own = control.clone();
    spawn(move || _ = sender.send(work(&own)))?;
    next(py, &Mutex::new(results), &control)?.ok_or_else(crate::errors::worker_lost)
}

/// For work that Ctrl+C must wait for, such as writing a file.
pub fn run_to_its_end<T: Send>(py: Python<'_>, work: impl FnOnce() -> T + Send) -> T {
    py.detach(|| on_own_workers(work))
}
