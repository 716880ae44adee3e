//! Work off the frame, on Bevy's task pools. A job wakes the window when it ends.
//!
//! A solver never yields, so it holds its thread until it is done. The pools therefore have a thread for each job that
//! can run at once, not for each core, and the system shares the cores among them.

use super::wake;
use bevy::tasks::futures_lite::FutureExt;
use bevy::tasks::{AsyncComputeTaskPool, Task, TaskPool, TaskPoolBuilder};
use isomarch::Control;
use isomarch::front::workers::on_own_workers;
use std::panic::AssertUnwindSafe;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};
use std::time::Instant;

/// More than the window has kinds of background work. It runs at most one of each.
const BACKGROUND_THREADS: usize = 26;
/// An edit, a few files, and cancelled edits that have not yet noticed.
const FOREGROUND_THREADS: usize = 8;

#[derive(Clone, Copy)]
pub enum Pool {
    /// Edits and files. They have threads of their own, so that no count can keep them waiting.
    Foreground,
    /// Whatever is worked out about the document.
    Background,
}

impl Pool {
    fn get(self) -> &'static TaskPool {
        fn pool(name: &str, threads: usize) -> TaskPool {
            TaskPoolBuilder::new().thread_name(name.into()).num_threads(threads).build()
        }
        static FOREGROUND: LazyLock<TaskPool> = LazyLock::new(|| pool("Foreground", FOREGROUND_THREADS));
        match self {
            Self::Foreground => &FOREGROUND,
            Self::Background => AsyncComputeTaskPool::get_or_init(|| pool("Background", BACKGROUND_THREADS)),
        }
    }
}

/// Call this before adding Bevy's plugins, which on two cores would give the background pool a single thread.
pub fn size_pools() {
    Pool::Background.get();
}

static STARTED: AtomicUsize = AtomicUsize::new(0);
static ENDED: AtomicUsize = AtomicUsize::new(0);

/// How many jobs have been started so far, if all of those have ended.
pub fn all_ended() -> Option<usize> {
    let ended = ENDED.load(SeqCst);
    (STARTED.load(SeqCst) == ended).then_some(ended)
}

/// Counts a job from its start until it ends or is dropped.
struct Busy;

impl Busy {
    fn new() -> Self {
        STARTED.fetch_add(1, SeqCst);
        Self
    }
}

impl Drop for Busy {
    fn drop(&mut self) {
        ENDED.fetch_add(1, SeqCst);
        wake::now();
    }
}

/// Dropping a job cancels it: one that is waiting never starts, and one that is running is told to stop.
pub struct Job<T> {
    pub control: Control,
    pub started: Instant,
    /// Not the task's own output, which would be ready only after the window had been woken to look for it.
    outcome: Arc<Mutex<Option<std::thread::Result<T>>>>,
    _task: Task<()>,
}

impl<T: Send + 'static> Job<T> {
    pub fn spawn(pool: Pool, work: impl FnOnce(&Control) -> T + Send + 'static) -> Self {
        let control = Control::default();
        let shared = control.clone();
        Self::start(pool, control, Some(Busy::new()), async move { on_own_workers(move || work(&shared)) })
    }

    /// Waits for something, such as the system's file dialog, without holding a thread.
    pub fn awaiting(future: impl Future<Output = T> + Send + 'static) -> Self {
        Self::start(Pool::Foreground, Control::default(), None, future)
    }

    fn start(
        pool: Pool,
        control: Control,
        busy: Option<Busy>,
        future: impl Future<Output = T> + Send + 'static,
    ) -> Self {
        let outcome = Arc::new(Mutex::new(None));
        let slot = outcome.clone();
        let task = pool.get().spawn(async move {
            let result = AssertUnwindSafe(future).catch_unwind().await;
            *slot.lock().unwrap_or_else(PoisonError::into_inner) = Some(result);
            drop(busy);
            wake::now();
        });
        Self { control, started: Instant::now(), outcome, _task: task }
    }

    /// Empties the slot once the job is over, and gives its result. A job that panicked has none.
    pub fn finish(slot: &mut Option<Self>) -> Option<T> {
        let outcome = slot.as_ref()?.outcome.lock().unwrap_or_else(PoisonError::into_inner).take()?;
        *slot = None;
        outcome.ok()
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.control.cancel();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::mpsc;
    use std::time::Duration;

    const PATIENCE: Duration = Duration::from_secs(30);

    fn outcome<T: Send + 'static>(job: Job<T>) -> Option<T> {
        let started = job.started;
        let mut slot = Some(job);
        loop {
            let result = Job::finish(&mut slot);
            if slot.is_none() {
                return result;
            }
            assert!(started.elapsed() < PATIENCE, "the job never ended");
            std::thread::yield_now();
        }
    }

    #[test]
    fn a_full_background_does_not_hold_up_an_edit_and_stops_when_dropped() {
        let (sender, events) = mpsc::channel();
        let endless = |_| {
            let sender = sender.clone();
            Job::spawn(Pool::Background, move |control| {
                sender.send("started").unwrap();
                while !control.is_cancelled() {
                    std::thread::sleep(Duration::from_millis(1));
                }
                sender.send("stopped").unwrap();
            })
        };
        let counts: Vec<_> = (0..BACKGROUND_THREADS).map(endless).collect();
        let all = |event| (0..BACKGROUND_THREADS).all(|_| events.recv_timeout(PATIENCE) == Ok(event));
        assert!(all("started"));
        assert_eq!(outcome(Job::spawn(Pool::Foreground, |_| 7)), Some(7));
        drop(counts);
        assert!(all("stopped"));
    }

    #[test]
    fn a_job_that_fills_every_core_does_not_hold_up_the_parallel_work_of_another() {
        let (started, starts) = mpsc::channel();
        let _search = Job::spawn(Pool::Foreground, move |control| {
            rayon::broadcast(|_| {
                _ = started.send(());
                while !control.is_cancelled() {
                    std::thread::sleep(Duration::from_millis(1));
                }
            })
        });
        starts.iter().take(rayon::current_num_threads()).for_each(drop);
        assert_eq!(outcome(Job::spawn(Pool::Foreground, |_| rayon::join(|| 1, || 2))), Some((1, 2)));
    }

    #[test]
    fn a_job_that_panics_ends_without_a_result() {
        assert_eq!(outcome::<()>(Job::spawn(Pool::Foreground, |_| panic!("on purpose"))), None);
    }
}
