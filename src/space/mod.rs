//! Frameworks in other spaces: flat, spherical and hyperbolic, in any dimension d.
//!
//! The march is the same: d references leave two candidates, and one more decides. It stands beside the march of ordinary
//! space, which is tuned for three coordinates, and gives the same kinds of result.

pub mod analysis;
pub mod counting;
pub mod engine;
pub mod find;
pub mod flip;
pub mod motion;
pub mod order;
pub mod ranks;
pub mod step;
pub mod walk;
