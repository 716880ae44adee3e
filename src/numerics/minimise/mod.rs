//! The minimisers.

pub mod conjugate_gradient;
pub mod lbfgs;
pub mod levenberg_marquardt;
pub mod newton;
pub mod relaxation;
mod settings;
pub mod trust_region;

pub use settings::{SolverSettings, Stop, Watch};
