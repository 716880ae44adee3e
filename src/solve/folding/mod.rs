//! Folding a crease pattern.

pub mod fold;
pub mod goals;
pub mod layout;
