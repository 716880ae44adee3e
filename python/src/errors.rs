//! The library's errors as the exceptions of `isomarch.errors`, with the same causes.

use isomarch::front::named::Named;
use isomarch::{Error, Failure, FlipObstacle};
use pyo3::exceptions::{PyMemoryError, PyRuntimeError};
use pyo3::{PyErr, PyResult, import_exception};

import_exception!(isomarch.errors, InputError);
import_exception!(isomarch.errors, FileError);
import_exception!(isomarch.errors, NoEmbedding);
import_exception!(isomarch.errors, NoFlip);

pub fn input(why: impl ToString) -> PyErr {
    InputError::new_err(why.to_string())
}

/// The option that a `word` names. The error is led by the `argument`.
pub fn named<T: Named>(argument: &str, word: &str) -> PyResult<T> {
    let known = || T::ALL.iter().map(|option| format!("'{}'", option.key())).collect::<Vec<_>>().join(", ");
    T::from_key(word).ok_or_else(|| input(format!("{argument}: '{word}' is not one of {}", known())))
}

pub fn file(why: impl ToString) -> PyErr {
    FileError::new_err(why.to_string())
}

pub fn worker_lost() -> PyErr {
    PyRuntimeError::new_err("the work ended without a result, which is a fault in Isomarch")
}

pub fn no_embedding(why: isomarch::NoEmbedding) -> PyErr {
    let (failure, vertices) = match why.failure() {
        Failure::Impossible { vertices, .. } => ("impossible", vertices),
        Failure::Misapplied => ("misapplied", Vec::new()),
        _ => ("not-found", Vec::new()),
    };
    NoEmbedding::new_err((why.to_string(), failure, vertices, why.nearest_length_error()))
}

pub fn raised(error: Error) -> PyErr {
    match error {
        Error::NoFlip { obstacle, message, .. } => NoFlip::new_err((message, obstacle_name(obstacle))),
        Error::File(why) => file(why),
        Error::NoShape(why) => NoEmbedding::new_err((why, "not-found", Vec::<usize>::new(), None::<f64>)),
        Error::TooLarge => PyMemoryError::new_err(error.to_string()),
        other => input(other),
    }
}

fn obstacle_name(obstacle: FlipObstacle) -> &'static str {
    match obstacle {
        FlipObstacle::Held => "held",
        FlipObstacle::NoOtherSide => "no-other-side",
        FlipObstacle::Impossible => "impossible",
        FlipObstacle::OnlyStrained => "only-strained",
        _ => "not-found",
    }
}
