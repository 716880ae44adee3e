//! From the shapes that one wants to lengths that have them all.

pub mod differences;
pub mod flex;
pub mod gap;
pub mod options;
pub mod sharing;
pub mod snap;
pub mod states;
pub mod symmetry;
pub mod targets;
pub mod tuning;
