//! The compiled part of the Python module: the documented Rust API, call for call, with plain arrays and dictionaries.
//! The classes that users see are in `python/isomarch`.

#![warn(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::unreachable)]

mod calls;
#[path = "../../src/cli/mod.rs"]
mod cli;
mod errors;
mod listing;
mod model;
mod waiting;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::calls::{advise, analyse, count, flatten, flip, path, read, render, solve, write};
    #[pymodule_export]
    use super::listing::Listing;
    #[pymodule_export]
    use super::model::{Embedding, Framework};
    use pyo3::prelude::*;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command line, and gives its exit status.
    #[pyfunction]
    fn command(py: Python<'_>, words: Vec<std::ffi::OsString>) -> u8 {
        py.detach(|| super::cli::run(words))
    }
}
