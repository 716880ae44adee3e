//! Embeddings one at a time. A worker finds each and waits until it is taken, so the search is never more than one ahead.

use crate::calls::word;
use crate::model::{Embedding, Framework};
use crate::{errors, waiting};
use isomarch::{Completeness, Control};
use pyo3::prelude::*;
use std::sync::mpsc::{self, Receiver};
use std::sync::{Mutex, OnceLock};

#[pyclass(frozen)]
pub struct Listing {
    /// The last to come is how complete the list was.
    found: Mutex<Receiver<Result<isomarch::Embedding, Completeness>>>,
    end: OnceLock<Completeness>,
    control: Control,
}

#[pymethods]
impl Listing {
    #[new]
    fn new(framework: &Framework, seconds: Option<f64>) -> PyResult<Self> {
        let control = waiting::limited(seconds);
        let (sender, found) = mpsc::sync_channel(0);
        let framework = framework.0.clone();
        let own = control.clone();
        waiting::spawn(move || {
            let completeness =
                isomarch::for_each_embedding(framework.framework(), &own, |shape| sender.send(Ok(shape)).is_ok());
            _ = sender.send(Err(completeness));
        })?;
        Ok(Self { found: found.into(), end: OnceLock::new(), control })
    }

    fn next(&self, py: Python<'_>) -> PyResult<Option<Embedding>> {
        match waiting::next(py, &self.found, &self.control)? {
            Some(Ok(shape)) => return Ok(Some(Embedding(shape))),
            Some(Err(completeness)) => _ = self.end.set(completeness),
            None if self.end.get().is_none() => return Err(errors::worker_lost()),
            None => {}
        }
        Ok(None)
    }

    fn completeness(&self) -> String {
        word(self.end.get().unwrap_or(&Completeness::LowerBound))
    }
}

impl Drop for Listing {
    fn drop(&mut self) {
        self.control.cancel();
    }
}
