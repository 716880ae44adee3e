//! The compiled part of the Python module: the documented Rust API, call for call, with plain arrays and dictionaries.
//! The classes that users see are in `python/isomarch`.

#![warn(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::unreachable)]

mod calls;
mod designing;
mod errors;
mod filming;
mod handling;
mod listing;
mod loading;
mod making;
mod model;
mod opening;
mod proving;
mod waiting;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::calls::{advise, analyse, count, deviations, flip, path, pick, solve, surprise};
    #[pymodule_export]
    use super::designing::design;
    #[pymodule_export]
    use super::filming::{Film, Study, render};
    #[pymodule_export]
    use super::handling::{Motion, drive, pull};
    #[pymodule_export]
    use super::listing::Listing;
    #[pymodule_export]
    use super::loading::{LoadPath, find_form, load};
    #[pymodule_export]
    use super::making::{Product, flatten};
    #[pymodule_export]
    use super::model::{Embedding, Framework};
    #[pymodule_export]
    use super::opening::{from_json, read, scenes, write};
    #[pymodule_export]
    use super::proving::Proof;
    use pyo3::prelude::*;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command line, and gives its exit status.
    #[pyfunction]
    fn command(py: Python<'_>, words: Vec<std::ffi::OsString>) -> u8 {
        super::waiting::run_to_its_end(py, || isomarch::front::cli::run(words, None))
    }
}
