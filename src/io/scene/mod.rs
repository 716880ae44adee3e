//! Isomarch's own file, and the scenes that are built in.

pub mod catalogue;
pub mod contents;
pub mod file;
pub mod json;
mod mechanics;
pub mod starters;
pub mod view;

pub use contents::{Added, Places, Scene, Shape};
