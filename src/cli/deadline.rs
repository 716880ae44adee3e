//! `--seconds`, for the commands that have nothing to give until they have finished.

use super::reporter::Reporter;
use crate::io::disk;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

/// Runs `work`, and ends the process with status 1 and no half-written file if that takes longer than so many `seconds`.
pub fn enforced<T>(seconds: Option<f64>, reporter: &Reporter, work: impl FnOnce() -> T) -> T {
    let Some(wait) = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()) else { return work() };
    let (running, ended) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            if ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                disk::stop_writing();
                reporter
                    .fail(&anyhow::anyhow!("it did not finish in the {} s that --seconds allows", wait.as_secs_f64()));
                std::process::exit(1);
            }
        });
        let _running = running;
        work()
    })
}
