//! These are my edge lengths; what shapes can they make?
//!
//! A [`Framework`] holds lengths and pins, and no shape. [`solve()`] finds its least bent embedding, and [`count()`]
//! says how many there are. With `default-features = false` the crate builds without Bevy.
//!
//! ```
//! use isomarch::{Completeness, Control, Framework};
//!
//! // A tripod: three pins, and a vertex one unit from each.
//! let pins = [(0, [0.0, 0.0, 0.0]), (1, [1.0, 0.0, 0.0]), (2, [0.0, 1.0, 0.0])];
//! let tripod = Framework::new(4, &pins, &[(0, 3, 1.0), (1, 3, 1.0), (2, 3, 1.0)], &[])?;
//!
//! let shape = isomarch::solve(&tripod, &Control::default())?;
//! assert!((shape.position(3).unwrap()[2].abs() - 0.5_f64.sqrt()).abs() < 1e-15);
//! assert!(shape.max_length_error() < 1e-15);
//!
//! let count = isomarch::count(&tripod, &Control::default().within(10.0))?;
//! assert_eq!((count.to_u64(), count.completeness()), (Some(2), Completeness::Exhaustive));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Call |
//! | --- | --- |
//! | Read a file or a built-in scene | [`open`], [`read`] |
//! | Find a shape | [`solve()`], [`solve_with`] |
//! | Find the others | [`flip`], [`count()`], [`for_each_embedding`] |
//! | Learn why it flexes, and leave it fewer shapes | [`analyse`], [`advise`] |
//! | Find the barrier between two, or the flat sheet that swells into one | [`path()`], [`flatten`] |
//! | Work in the plane, on a sphere, in hyperbolic space or in more dimensions | [`Framework::in_space`] |
//! | Write a mesh, a scene, a cut list or a picture | [`write()`], [`render`] |
//!
//! The repository's `examples` folder has whole programs. A call gives the same answer every time, unless its
//! [`Control`] is cancelled or was given a time.
//!
//! # Stability
//!
//! What this documentation shows keeps working in every later release. The hidden module `internal` and a few
//! hidden methods exist so that the `isomarch` binary can reach them. They are not part of the API, and may change in any release.
#![cfg_attr(not(test), warn(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::unreachable))]

#[allow(missing_docs)]
mod analysis;
mod api;
mod control;
#[allow(missing_docs)]
mod count;
#[allow(missing_docs)]
mod document;
#[allow(missing_docs)]
mod energy;
#[allow(missing_docs)]
mod generation;
#[allow(missing_docs)]
mod geometry;
#[allow(missing_docs)]
mod io;
#[allow(missing_docs)]
mod make;
#[allow(missing_docs)]
mod model;
#[allow(missing_docs)]
mod named;
#[allow(missing_docs)]
mod numerics;
#[allow(missing_docs)]
mod path;
#[allow(missing_docs)]
mod picture;
#[allow(missing_docs)]
mod rigidity;
#[allow(missing_docs)]
mod solve;
#[allow(missing_docs)]
mod space;
#[allow(missing_docs)]
mod wording;
#[allow(missing_docs)]
mod work;

/// What the `isomarch` binary, its tests and its benchmarks reach into. It is not part of the API.
#[doc(hidden)]
pub mod internal {
    macro_rules! reveal {
        ($($folder:ident),*) => { $(pub mod $folder { pub use crate::$folder::*; })* };
    }
    reveal!(
        analysis, count, document, energy, generation, geometry, io, make, model, named, numerics, path, picture,
        rigidity, solve, space, wording, work
    );
}

pub use analysis::advice::Goal;
pub use analysis::report::{Finding, Mobility};
pub use api::analysing::{Advice, Report, advise, analyse};
pub use api::error::Error;
pub use api::files::{Contents, open, read, render, write};
pub use api::physical::{FlatSheet, Path, flatten, path};
pub use api::solving::{Solution, count, flip, for_each_embedding, solve, solve_with};
pub use control::Control;
pub use count::{Count, Uncountable};
pub use document::edit::refusal::FlipObstacle;
pub use io::FileError;
pub use model::{Edge, Embedding, Framework, FrameworkError};
pub use rigidity::first_order::Rank;
pub use solve::{Completeness, Failure, Method, NoEmbedding, Options, Verdict};
