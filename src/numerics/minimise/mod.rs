//! The minimisers.

pub mod conjugate_gradient;
pub mod lbfgs;
pub mod levenberg_marquardt;
pub mod trust_region;
