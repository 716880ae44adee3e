//! Threads for parallel work that nothing else is using.
//!
//! Rayon's global pool will not do for a program that embeds the library. A long search on it keeps all other work waiting. And
//! a forked process has the pool without its threads, so that its first parallel call would wait for ever.

use rayon::{ThreadPool, ThreadPoolBuilder};
use std::sync::Mutex;

/// As much as a program's main thread has.
const STACK: usize = 8 << 20;

/// Pools that are not in use, each with the process that has its threads.
static IDLE: Mutex<Vec<(u32, ThreadPool)>> = Mutex::new(Vec::new());

/// Runs `work` on a pool of its own.
pub fn on_own_workers<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let process = std::process::id();
    // A fork may have copied the lock while it was held, so it is never waited for.
    let spare = IDLE.try_lock().ok().and_then(|mut idle| idle.pop_if(|pool| pool.0 == process));
    let pool = spare.map(|pool| pool.1).or_else(|| ThreadPoolBuilder::new().stack_size(STACK).build().ok());
    let Some(pool) = pool else { return work() };
    let result = pool.install(work);
    if let Ok(mut idle) = IDLE.try_lock() {
        idle.push((process, pool));
    }
    result
}
