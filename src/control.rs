//! Cancelling and budgeting long work, and following its progress from another thread.

use nalgebra::Vector3;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// A handle on running work. Clones share one cancel flag and one progress figure.
#[derive(Clone, Debug, Default)]
pub struct Control {
    shared: Arc<Shared>,
    deadline: Option<Instant>,
    meter: Option<Arc<Meter>>,
    quiet: bool,
}

#[derive(Debug, Default)]
struct Shared {
    cancelled: AtomicBool,
    progress: AtomicU64,
    glimpse: Mutex<Option<Glimpse>>,
}

/// The best shape that a solver has reached so far.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Glimpse {
    pub shape: Arc<[Vector3<f64>]>,
    pub length_error: f64,
}

/// Work done against one budget. It counts towards every enclosing budget too.
#[derive(Debug)]
struct Meter {
    spent: AtomicU64,
    budget: u64,
    enclosing: Option<Arc<Meter>>,
}

impl Control {
    /// The same handle, which also stops once `seconds` have passed.
    #[must_use]
    pub fn within(&self, seconds: f64) -> Self {
        let end = Duration::try_from_secs_f64(seconds).ok().and_then(|wait| Instant::now().checked_add(wait));
        Self { deadline: self.deadline.into_iter().chain(end).min(), ..self.clone() }
    }

    /// Asks the work to stop and return what it has.
    pub fn cancel(&self) {
        self.shared.cancelled.store(true, Relaxed);
    }

    /// The part done so far, from 0 to 1.
    pub fn progress(&self) -> f64 {
        f64::from_bits(self.shared.progress.load(Relaxed))
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.shared.cancelled.load(Relaxed)
    }

    /// The same handle, which also stops after so much [work](crate::work).
    ///
    /// It heeds only what is left at this moment. So work on several threads stays reproducible, if each has its own
    /// budget from before they start.
    #[doc(hidden)]
    #[must_use]
    pub fn budgeted(&self, work: u64) -> Self {
        Self { meter: Some(self.meter_within(work.min(self.work_left()))), ..self.clone() }
    }

    /// The same handle with an equal part of the budget, for one of so many `jobs` that run side by side.
    pub(crate) fn share(&self, jobs: u64) -> Self {
        if self.is_budgeted() { self.budgeted(self.work_left() / jobs) } else { self.clone() }
    }

    /// A handle for short work that must be finished once begun. It is charged as usual.
    pub(crate) fn unstoppable(&self) -> Self {
        Self { meter: self.is_budgeted().then(|| self.meter_within(u64::MAX)), ..Self::default() }
    }

    /// The same for work that may be long, and so still heeds the time and a cancel.
    pub(crate) fn unbudgeted(&self) -> Self {
        Self { meter: self.unstoppable().meter, ..self.quiet() }
    }

    fn meter_within(&self, budget: u64) -> Arc<Meter> {
        Arc::new(Meter { spent: AtomicU64::new(0), budget, enclosing: self.meter.clone() })
    }

    pub(crate) fn is_budgeted(&self) -> bool {
        self.meter.is_some()
    }

    fn work_left(&self) -> u64 {
        self.meter.as_ref().map_or(u64::MAX, |meter| meter.budget.saturating_sub(meter.spent.load(Relaxed)))
    }

    /// Whether so much work on all cores would leave half the time, and some of the budget.
    pub(crate) fn affords(&self, work: u64) -> bool {
        let time = Duration::from_nanos(work.saturating_mul(2) / rayon::current_num_threads() as u64);
        work < self.work_left() && self.deadline.is_none_or(|end| time < end.saturating_duration_since(Instant::now()))
    }

    /// The same handle with three quarters of the time and the budget, for an attempt that may fail.
    pub(crate) fn sparing(&self) -> Self {
        let deadline = self.deadline.map(|end| end - end.saturating_duration_since(Instant::now()) / 4);
        Self { deadline, ..if self.is_budgeted() { self.budgeted(self.work_left() / 4 * 3) } else { self.clone() } }
    }

    /// The work done since [`budgeted`](Self::budgeted) gave this handle.
    pub(crate) fn spent(&self) -> u64 {
        self.meter.as_ref().map_or(0, |meter| meter.spent.load(Relaxed))
    }

    #[inline]
    pub(crate) fn spend(&self, work: u64) {
        for meter in std::iter::successors(self.meter.as_deref(), |meter| meter.enclosing.as_deref()) {
            meter.spent.fetch_add(work, Relaxed);
        }
    }

    /// The same handle for one part of a larger job, whose own progress would mislead.
    pub(crate) fn quiet(&self) -> Self {
        Self { quiet: true, ..self.clone() }
    }

    pub(crate) fn should_stop(&self) -> bool {
        self.is_cancelled() || self.work_left() == 0 || self.deadline.is_some_and(|end| Instant::now() >= end)
    }

    /// The best shape so far, if the work is a minimiser's.
    #[doc(hidden)]
    pub fn glimpse(&self) -> Option<Glimpse> {
        self.shared.glimpse.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Takes the place of the last glimpse, if it is better or of another framework.
    pub(crate) fn show(&self, glimpse: Glimpse) {
        let mut shown = self.shared.glimpse.lock().unwrap_or_else(PoisonError::into_inner);
        let is_beaten =
            |old: &Glimpse| old.shape.len() != glimpse.shape.len() || glimpse.length_error < old.length_error;
        if !self.quiet && shown.as_ref().is_none_or(is_beaten) {
            *shown = Some(glimpse);
        }
    }

    pub(crate) fn report(&self, done: usize, total: usize) {
        if !self.quiet {
            self.shared.progress.store((done as f64 / total.max(1) as f64).min(1.0).to_bits(), Relaxed);
        }
    }
}
