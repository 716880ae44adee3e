//! Undo, redo, and whether there is unsaved work.

use super::State;
use std::collections::VecDeque;
use std::sync::Arc;

/// Old steps are forgotten once the history holds this many vertices in all.
const MOST_VERTICES: usize = 8_000_000;

pub struct Document {
    current: Arc<State>,
    saved: Option<Arc<State>>,
    /// Each state with the name of the edit that left it.
    past: VecDeque<(Arc<State>, &'static str)>,
    future: Vec<(Arc<State>, &'static str)>,
}

impl Document {
    pub fn new(state: State) -> Self {
        let current = Arc::new(state);
        Self { saved: Some(current.clone()), current, past: VecDeque::new(), future: Vec::new() }
    }

    pub fn state(&self) -> &Arc<State> {
        &self.current
    }

    /// With `amends`, this continues the last edit of the same name, as the moves of one drag do.
    pub fn commit(&mut self, state: State, name: &'static str, amends: bool) {
        let left = std::mem::replace(&mut self.current, Arc::new(state));
        if !(amends && self.future.is_empty() && self.undo_name() == Some(name)) {
            self.past.push_back((left, name));
        }
        self.future.clear();
        while self.past.len() > 1
            && self.past.iter().map(|entry| entry.0.positions().len()).sum::<usize>() > MOST_VERTICES
        {
            self.past.pop_front();
        }
    }

    pub fn undo_name(&self) -> Option<&'static str> {
        self.past.back().map(|entry| entry.1)
    }

    pub fn redo_name(&self) -> Option<&'static str> {
        self.future.last().map(|entry| entry.1)
    }

    pub fn undo(&mut self) -> Option<&'static str> {
        let (state, name) = self.past.pop_back()?;
        self.future.push((std::mem::replace(&mut self.current, state), name));
        Some(name)
    }

    pub fn redo(&mut self) -> Option<&'static str> {
        let (state, name) = self.future.pop()?;
        self.past.push_back((std::mem::replace(&mut self.current, state), name));
        Some(name)
    }

    pub fn is_modified(&self) -> bool {
        self.saved.as_ref().is_none_or(|saved| !Arc::ptr_eq(saved, &self.current))
    }

    /// Records which state is on disk; `None` for recovered work, which is nowhere.
    pub fn mark_saved(&mut self, state: Option<Arc<State>>) {
        self.saved = state;
    }
}
