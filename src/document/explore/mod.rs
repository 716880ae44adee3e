//! Other shapes than the one on screen: galleries, branches, loops and sequences.

pub mod album;
pub mod gallery;
pub mod known;
pub mod reel;
mod surprise;
pub mod sweep;
pub mod swing;
pub mod tree;
