//! Least squares, sparse matrices and roots, with no knowledge of frameworks.

pub mod conjugate_gradient;
pub mod digits;
pub mod hessian;
pub mod lbfgs;
pub mod least_squares;
pub mod roots;
pub mod sparse;
pub mod tolerances;
pub mod valley;
