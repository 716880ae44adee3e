//! Potentials, minimisers, continuation, sparse matrices and roots, with no knowledge of frameworks.
//!
//! The unknowns are a list of points. Those that may move come first, and the rest are held.

mod constraints;
pub mod continuation;
pub mod digits;
pub mod hessian;
pub mod laplacian;
pub mod levelled;
pub mod minimise;
pub mod potential;
pub mod residuals;
pub mod roots;
pub mod sparse;
pub mod tolerances;
