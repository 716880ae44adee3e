//! Least squares, sparse matrices and roots, with no knowledge of frameworks.

pub mod digits;
pub mod hessian;
pub mod levelled;
pub mod minimise;
pub mod roots;
pub mod sparse;
pub mod tolerances;
