//! Values that follow a key, and are worked out again in the background when it changes.

use super::jobs::{Job, Pool};
use super::wake;
use isomarch::Control;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

/// Equal when it is the very same allocation, which makes a cheap key for something large.
pub struct Same<T: ?Sized>(pub Arc<T>);

impl<T: ?Sized> Same<T> {
    pub fn of(shared: &Arc<T>) -> Self {
        Self(shared.clone())
    }
}

impl<T: ?Sized> Clone for Same<T> {
    fn clone(&self) -> Self {
        Self::of(&self.0)
    }
}

impl<T: ?Sized> PartialEq for Same<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

/// A value that follows its key: it is worked out again, in the background, whenever the key changes.
pub struct Derived<K, T> {
    key: Option<K>,
    value: Option<Arc<T>>,
    job: Option<Job<T>>,
}

impl<K, T> Default for Derived<K, T> {
    fn default() -> Self {
        Self { key: None, value: None, job: None }
    }
}

impl<K: PartialEq, T: Send + 'static> Derived<K, T> {
    /// The value for `key`, once it is ready.
    pub fn get(&mut self, key: K, work: impl FnOnce(&Control) -> T + Send + 'static) -> Option<Arc<T>> {
        if self.key.as_ref() != Some(&key) {
            *self = Self { key: Some(key), value: None, job: Some(Job::spawn(Pool::Background, work)) };
        }
        self.poll()
    }

    /// The value for the last key, once it is ready.
    pub fn poll(&mut self) -> Option<Arc<T>> {
        self.value = Job::finish(&mut self.job).map(Arc::new).or(self.value.take());
        self.value.clone()
    }

    /// The same, for work so `small` that a frame's delay would show more than doing it now.
    pub fn get_soon(
        &mut self,
        key: K,
        small: bool,
        work: impl FnOnce(&Control) -> T + Send + 'static,
    ) -> Option<Arc<T>> {
        if small && self.key.as_ref() != Some(&key) {
            *self = Self { key: Some(key), value: Some(Arc::new(work(&Control::default()))), job: None };
            return self.value.clone();
        }
        self.get(key, work)
    }

    /// The running job's control.
    pub fn running(&self) -> Option<&Control> {
        self.job.as_ref().map(|job| &job.control)
    }
}

/// A list that a worker fills while the window reads it.
pub struct Feed<T>(Arc<Mutex<Vec<T>>>);

impl<T> Default for Feed<T> {
    fn default() -> Self {
        Self(Arc::default())
    }
}

impl<T> Clone for Feed<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Feed<T> {
    pub fn push(&self, item: T) {
        /// Items that arrive within this time of each other share a frame.
        const GATHER: Duration = Duration::from_millis(250);
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push(item);
        wake::after(GATHER);
    }

    /// What has arrived since the last call.
    pub fn drain(&self) -> Vec<T> {
        std::mem::take(&mut *self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

/// Like [`Derived`], for a list whose items are worth showing before the last has arrived.
pub struct Stream<K, T, End> {
    pub items: Vec<T>,
    pub end: Derived<K, End>,
    feed: Feed<T>,
}

impl<K, T, End> Default for Stream<K, T, End> {
    fn default() -> Self {
        Self { items: Vec::new(), end: Derived::default(), feed: Feed::default() }
    }
}

impl<K: PartialEq, T: Send + 'static, End: Send + 'static> Stream<K, T, End> {
    /// Gives the work's own result once it is over.
    pub fn follow(&mut self, key: K, work: impl FnOnce(&Control, Feed<T>) -> End + Send + 'static) -> Option<Arc<End>> {
        if self.end.key.as_ref() != Some(&key) {
            (self.items, self.feed) = Default::default();
        }
        let feed = self.feed.clone();
        let end = self.end.get(key, move |control| work(control, feed));
        self.items.extend(self.feed.drain());
        end
    }
}
