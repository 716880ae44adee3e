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
//! | Read a file or a built-in scene | [`open`], [`read`]; with its unit, view and formulas, [`Scene`] |
//! | Find a shape | [`solve()`], [`solve_with`] |
//! | Find the others | [`flip`], [`surprise`], [`count()`], [`for_each_embedding`], [`pick`] |
//! | Learn why it flexes, and leave it fewer shapes | [`analyse`], [`advise`] |
//! | Follow a shape to other lengths, or see how far errors move it | [`solve_from`], [`deviations`] |
//! | Pull a vertex, or drive bars and folds | [`pull`], [`drive`] |
//! | Find the barrier between two | [`path()`] |
//! | Find lengths that several shapes share | [`design()`] |
//! | Make a net, a sheet that swells, a solid or a kit of struts | [`make()`], [`flatten`] |
//! | Work in the plane, on a sphere, in hyperbolic space or in more dimensions | [`Framework::in_space`] |
//! | Write a mesh, a scene, a cut list, a picture or a film | [`write()`], [`render`], [`film`] |
//!
//! The repository's `examples` folder has whole programs. A call gives the same answer every time, unless its
//! [`Control`] is cancelled or was given a time.
//!
//! # Stability
//!
//! What this documentation shows keeps working in every later release. The hidden modules `front` and `internal`, and a few
//! hidden methods, exist so that the window and the tests can reach them. They are not part of the API, and may change in any release.
#![cfg_attr(not(test), warn(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::unreachable))]

#[allow(missing_docs)]
mod algebraic;
#[allow(missing_docs)]
mod analysis;
mod api;
#[allow(missing_docs)]
mod cli;
mod control;
#[allow(missing_docs)]
mod count;
#[allow(missing_docs)]
mod design;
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
mod motion;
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
mod use_cases;
#[allow(missing_docs)]
mod wording;
#[allow(missing_docs)]
mod work;
mod workers;

macro_rules! reveal {
    ($($folder:ident),*) => { $(pub mod $folder { pub use crate::$folder::*; })* };
}

/// What the window and the Python module reach: the use cases, and what their results are made of. It is not part of the API.
#[doc(hidden)]
pub mod front {
    reveal!(cli, document, generation, geometry, io, model, named, picture, use_cases, wording, work, workers);
}

/// Every folder, for the tests and the benchmarks. It is not part of the API.
#[doc(hidden)]
pub mod internal {
    pub use super::front::*;
    reveal!(algebraic, analysis, count, design, energy, make, motion, numerics, path, rigidity, solve, space);
}

pub use analysis::advice::Goal;
pub use analysis::report::{Finding, Mobility};
pub use api::analysing::{Advice, Deviations, Report, advise, analyse, deviations};
pub use api::designing::{Design, Snap, design};
pub use api::error::Error;
pub use api::files::{Contents, open, read, render, write};
pub use api::filming::{Film, Study, film, study};
pub use api::handling::{Motion, drive, pull};
pub use api::loading::{LoadPath, find_form, load};
pub use api::making::{Details, FlatSheet, Process, Product, Regrown, flatten, make};
pub use api::physical::{Path, path};
pub use api::proving::{Proof, certify};
pub use api::scene::{Scene, scenes};
pub use api::solving::{Solution, count, flip, for_each_embedding, pick, solve, solve_from, solve_with, surprise};
pub use control::Control;
pub use count::proof::Unproved;
pub use count::{Count, Uncountable};
pub use design::options::DesignOptions;
pub use design::states::{Separation, Stability};
pub use document::edit::refusal::FlipObstacle;
pub use document::explore::gallery::Pick;
pub use document::handling::pulling::Ending;
pub use document::study::Experiment;
pub use generation::Layout;
pub use generation::noise::NoiseOn;
pub use io::FileError;
pub use io::scene::view::Colouring;
pub use make::flatten::layers::Growth;
pub use make::units::Unit;
pub use model::{Edge, Embedding, Framework, FrameworkError, Loading, Material, Resemblance, Stock, Substance};
pub use motion::actuator::Drive;
pub use motion::loading::path::{CriticalKind, CriticalPoint, Equilibrium, Jump};
pub use rigidity::first_order::Rank;
pub use solve::{Completeness, Failure, Method, NoEmbedding, Options, Verdict};
pub use use_cases::filming::{Look, Subject};
pub use use_cases::loading::LoadOptions;
pub use use_cases::opening::SceneOptions;
