//! What a file says about a mesh's faces besides their lengths: where they are creased, and which are one polygon.

pub mod creases;
pub mod panels;

pub use creases::{Assignment, Crease, Pattern};
pub use panels::Panels;
