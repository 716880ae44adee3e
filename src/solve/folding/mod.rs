//! Folding a crease pattern.

mod branches;
pub mod flat_foldability;
pub mod fold;
mod folder;
pub mod goals;
pub mod layout;
pub mod report;
